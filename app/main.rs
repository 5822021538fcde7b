//! The `harelkit` binary.

fn main() -> std::process::ExitCode {
    harelkit::cli::main()
}
