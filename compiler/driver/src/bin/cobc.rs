fn main() -> std::process::ExitCode {
    ferrocob::cobc::main()
}
