//! A dozen telling terms under every semantics. After a change, read the diff before you accept it.

use crate::support::{CATALOG, engine, term, trace};
use headform_render::{Document, TextStyle, View};
use headform_semantics::{Limits, Style};
use headform_syntax::Language;

const PURE: [&str; 12] = [
    "x",
    r"\x.x",
    r"(\x.x) y z",
    r"\x.(\y.y) x",
    r"\x.\y.x y",
    r"(\x.\y.x) y",
    r"\x.(\y.\x.y) x",
    r"\x.x ((\y.y) x)",
    r"(\x.x x) (\y.y)",
    r"(\x.(\y.y) z) ((\u.u) v)",
    r"(\x.y) ((\x.x x) (\x.x x))",
    r"(\x.x x) (\x.x x)",
];

const ARITHMETIC: [&str; 7] = [
    "1 + 2",
    r"(\x.x + x) ((\y.y) 1)",
    r"(\x.1) (1 2)",
    r"(\x.\y.x) (1 + 2)",
    r"(\f.f (f 1)) (\x.x + 2)",
    r"1 + (\x.x)",
    "y",
];

const CONTROL: [&str; 7] = [
    r"\x.(\y.y) x",
    "μα.⟨x ‖ y · α⟩",
    "μ[(x · α).⟨x ‖ α⟩]",
    "μα.⟨(μβ.⟨x ‖ α⟩) y ‖ α⟩",
    "μα.⟨λx.μβ.⟨x ‖ α⟩ ‖ α⟩",
    "λx.μα.⟨x (μβ.⟨x ‖ α⟩) ‖ α⟩",
    "μα.⟨x ‖ β⟩",
];

#[test]
fn traces() {
    for engine in CATALOG.semantics() {
        let terms: &[&str] = match engine.info().language {
            Language::Arithmetic => &ARITHMETIC,
            Language::Control => &CONTROL,
            _ => &PURE,
        };
        let traces = terms.iter().map(|text| trace(engine, &term(text), 4, &View::default()));
        insta::assert_snapshot!(engine.name(), Vec::from_iter(traces).join("\n"));
    }
}

#[test]
fn trees() {
    let mut document = Document::new("");
    for engine in CATALOG
        .semantics()
        .iter()
        .filter(|engine| engine.info().style == Style::BigStep && !engine.info().file.contains("added"))
    {
        let input = if engine.info().language == Language::Pure {
            r"(\x.\y.x y) (\z.z)"
        } else {
            r"(\x.x + x) (1 + 2)"
        };
        document.heading(engine.name());
        document.tree(engine.derivation(&term(input), &Limits::default()).1.unwrap(), engine.info());
    }
    insta::assert_snapshot!(document.text(TextStyle::default()));
    assert!(engine("krivine").derivation(&term("x"), &Limits::default()).1.is_none());
}
