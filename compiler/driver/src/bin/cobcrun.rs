fn main() -> std::process::ExitCode {
    ferrocob::cobcrun::main()
}
