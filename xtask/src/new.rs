//! `cargo xtask new`: one new file, and one line in the catalog.

use headform_catalog::Catalog;
use std::fs;
use std::path::Path;

const FOLDER: &str = "crates/catalog/src/added";
const TEMPLATE: &str = include_str!("template.rs.txt");

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn", "else", "enum",
    "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut",
    "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

pub(crate) fn create(name: &str) -> Result<(), String> {
    let here = std::env::current_dir().map_err(|error| error.to_string())?;
    let root = here
        .ancestors()
        .find(|folder| folder.join(FOLDER).is_dir())
        .ok_or("run this in Headform's workspace")?;
    let file = create_in(root, name)?;
    println!(
        "Wrote {file}, and added it to {FOLDER}/mod.rs. It is a weak head machine: make it yours. Then:\n"
    );
    println!("  cargo run -p headform -- trace --with {name} '(\\x. x x) (\\y. y)'");
    println!("  cargo xtask verify --with {name}");
    println!("  INSTA_UPDATE=always cargo test -p headform-tests snapshots   # and read the new snapshot");
    Ok(())
}

fn create_in(root: &Path, name: &str) -> Result<String, String> {
    let module = name.replace('-', "_");
    let is_plain =
        |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit());
    if !name.starts_with(|c: char| c.is_ascii_lowercase())
        || !name.split(['-', '_']).all(is_plain)
        || KEYWORDS.contains(&name)
    {
        return Err(format!(
            "`{name}` cannot name a module: use small letters, digits and hyphens, as in `my-machine`, and no keyword of Rust"
        ));
    }
    let (file, list) = (format!("{FOLDER}/{module}.rs"), root.join(FOLDER).join("mod.rs"));
    if Catalog::standard().get(name).is_ok() || root.join(&file).exists() {
        return Err(format!("there is already a semantics called `{name}`"));
    }
    let mut text =
        fs::read_to_string(&list).map_err(|error| format!("cannot read {}: {error}", list.display()))?;
    text.insert_str(
        text.rfind('}').ok_or("the list of added semantics has no end")?,
        &format!("    {module},\n"),
    );
    let written =
        fs::write(root.join(&file), TEMPLATE.replace("NAME", name)).and_then(|()| fs::write(&list, text));
    written.map(|()| file).map_err(|error| format!("cannot write to {FOLDER}: {error}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_one_file_and_one_line_and_refuses_bad_names() {
        let root = std::env::temp_dir().join(format!("headform-new-{}", std::process::id()));
        fs::create_dir_all(root.join(FOLDER)).unwrap();
        fs::write(root.join(FOLDER).join("mod.rs"), "added! {\n}\n").unwrap();
        let file = create_in(&root, "a-new-machine").unwrap();
        assert!(fs::read_to_string(root.join(file)).unwrap().contains("\"a-new-machine\""));
        for name in ["a-new-machine", "krivine", "fig3", "mod", "../up", "Big", "9", "", "two--hyphens"] {
            assert!(create_in(&root, name).is_err(), "{name}");
        }
        assert_eq!(
            fs::read_to_string(root.join(FOLDER).join("mod.rs")).unwrap(),
            "added! {\n    a_new_machine,\n}\n"
        );
        fs::remove_dir_all(root).unwrap();
    }
}
