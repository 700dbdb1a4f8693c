//! Finds the example rule files. A package holds them in `rules`, which in a checkout is a link,
//! or, where there are no links, a plain file.

fn main() {
    let folder = if std::path::Path::new("rules").is_dir() { "rules" } else { "../../examples" };
    println!("cargo::rustc-env=RULES={folder}");
    println!("cargo::rerun-if-changed=build.rs");
}
