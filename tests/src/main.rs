//! The `headform` command, built here so that Cargo tells the tests where it is.

fn main() -> std::process::ExitCode {
    headform::main(std::env::args_os())
}
