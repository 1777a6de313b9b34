fn main() -> std::process::ExitCode {
    netmend::cli::main()
}
