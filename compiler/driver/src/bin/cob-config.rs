fn main() -> std::process::ExitCode {
    ferrocob::cob_config::main()
}
