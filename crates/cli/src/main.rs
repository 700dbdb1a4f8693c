//! The `headform` command. `headform --help` says how to use it.

fn main() -> std::process::ExitCode {
    headform::main(std::env::args_os())
}
