//! The evaluation contexts `E ::= □ | E v`, which all four figures have.

use headform_syntax::{Term, View::*, meter};

/// `□ vₙ … v₁`, with the outermost argument first.
pub(crate) struct Context<'a>(Vec<&'a Term>);

/// The one way to write `term` as `E[r]` in which `r` is a β-redex, or else is no application.
pub(crate) fn decompose(mut term: &Term) -> (Context<'_>, &Term) {
    let mut arguments = Vec::new();
    while let App(v, w) = term.view()
        && !v.is_lambda()
    {
        meter::tick(1);
        arguments.push(w);
        term = v;
    }
    (Context(arguments), term)
}

impl Context<'_> {
    /// `E[v]`
    pub(crate) fn plug(&self, v: Term) -> Term {
        self.0.iter().rev().fold(v, |v, w| Term::app(v, (*w).clone()))
    }
}
