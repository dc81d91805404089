fn main() -> std::process::ExitCode {
    dehn::run_command_line()
}
