fn main() -> std::process::ExitCode {
    ferrocob::cobfile::main()
}
