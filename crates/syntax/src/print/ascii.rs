//! ASCII spellings of the notation.

use crate::Term;
use unicode_normalization::UnicodeNormalization;

#[rustfmt::skip]
const SPELLINGS: &[(char, &str)] = &[
    ('λ', "\\"), ('Λ', "/\\"), ('μ', "mu"), ('⟨', "<"), ('⟩', ">"), ('‖', "||"), ('·', "::"), ('□', "[]"),
    ('→', "->"), ('↦', "|->"), ('↪', "~>"), ('⇓', "=>"), ('≡', "=="), ('≠', "/="), ('≤', "<="), ('≥', ">="),
    ('′', "'"), ('’', "'"), ('″', "''"), ('…', "..."), ('∘', "o"), ('×', "x"), ('−', "-"), ('–', "-"),
    ('∅', "{}"), ('∈', "in"), ('∉', "not in"), ('⊢', "|-"), ('─', "-"), ('│', "|"), ('├', "|"), ('└', "`"),
    ('◁', "<|"), ('⇒', "=>"), ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "eps"),
    ('η', "eta"), ('κ', "kappa"), ('θ', "theta"), ('ρ', "rho"), ('σ', "sigma"), ('Ω', "Omega"), ('ω', "omega"),
];

/// `text` with the notation's symbols spelled in ASCII. Letters of other scripts stay as they are.
pub fn ascii(text: &str) -> String {
    let (mut spelled, mut previous) = (String::with_capacity(text.len()), ' ');
    for c in text.chars() {
        if let Some((_, spelling)) = SPELLINGS.iter().find(|(symbol, _)| !c.is_ascii() && *symbol == c) {
            spelled.push_str(spelling);
        } else if is_raised(c) || ('₀'..='ₜ').contains(&c) || "ᵢᵣ".contains(c) {
            if is_raised(c) && !is_raised(previous) {
                spelled.push('^');
            }
            spelled.extend(c.nfkd().map(|plain| if plain == '−' { '-' } else { plain }));
        } else {
            if previous == 'μ' && c.is_alphabetic() {
                spelled.push(' ');
            }
            spelled.push(c);
        }
        previous = c;
    }
    spelled
}

fn is_raised(c: char) -> bool {
    "¹²³ᵏʲʳ".contains(c) || ('⁰'..='ⁿ').contains(&c)
}

/// The same term, with an ASCII name for each binder.
pub(super) fn binders(term: &Term) -> Term {
    // Inner binders go first, so that one which must then make way gets an ASCII name too.
    term.map(binders).rebind(|x, body| {
        let text = Some(x.to_string()).filter(|text| !text.is_ascii())?;
        let kept: String =
            ascii(&text).nfkd().filter(|c| c.is_ascii_alphanumeric() || "_'".contains(*c)).collect();
        let usable =
            kept.starts_with(|c: char| c.is_ascii_alphabetic()) && !["let", "in", "tp"].contains(&&*kept);
        Some(x.respelled(if usable { &kept } else { "x" }).unless(|y| body.has_free(y)))
    })
}
