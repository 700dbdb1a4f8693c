//! The four normal forms: Figures 2 and 5 of the main paper, and Sestoft's table.

use crate::View::*;
use crate::{Term, meter};
use std::fmt;

/// A class of results, by whether bodies and arguments are reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NormalForm {
    /// `W ::= λx.v | x v₁ … vₙ` (Figure 2)
    WeakHead,
    /// `H ::= λx.H | x v₁ … vₙ` (Figure 5)
    Head,
    /// `W ::= λx.v | x W₁ … Wₙ`
    Weak,
    /// `N ::= λx.N | x N₁ … Nₙ`
    Full,
}

impl Term {
    /// Whether this is a pure term in the normal form `form`.
    pub fn is_normal(&self, form: NormalForm) -> bool {
        let bodies = matches!(form, NormalForm::Head | NormalForm::Full);
        let arguments = matches!(form, NormalForm::Weak | NormalForm::Full);
        meter::tick(1);
        self.deep(|| match self.view() {
            Var(_) => true,
            Lam(_, v) => !bodies || v.is_normal(form),
            App(v, w) => !v.is_lambda() && v.is_normal(form) && (!arguments || w.is_normal(form)),
            _ => false,
        })
    }
}

impl fmt::Display for NormalForm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            NormalForm::WeakHead => "weak head normal form",
            NormalForm::Head => "head normal form",
            NormalForm::Weak => "weak normal form",
            NormalForm::Full => "normal form",
        })
    }
}
