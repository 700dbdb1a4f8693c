//! Rules that may be applied anywhere in a term.

use crate::{Info, Semantics};
use headform_syntax::{Path, Term};
use std::fmt;
use std::ops::ControlFlow::{Break, Continue};

/// A rewriting relation. Its engine gives every reduct of a term, and a run follows the leftmost-outermost.
pub trait Rewriting: Send + Sync + 'static {
    /// A rule, which converts to its position in [`Info::rules`].
    type Rule: Into<usize>;

    /// Its names, source and rules.
    fn info(&self) -> Info;

    /// `term` in the forms that the rules know. A second translation must change nothing.
    fn load(&self, term: &Term) -> Term {
        term.clone()
    }

    /// The rule that applies at the root of `term`, and what it gives.
    fn contract(&self, term: &Term) -> Option<(Self::Rule, Term)>;

    /// Why a normal form is no answer, if it is none.
    fn stuck(&self, normal: &Term) -> Option<String>;
}

pub(crate) struct Rewrites<R>(pub(crate) R);

#[derive(Clone)]
pub(crate) struct State {
    term: Term,
    site: Option<Path>,
}

impl<R: Rewriting> Semantics for Rewrites<R> {
    type State = State;
    type Rule = R::Rule;

    fn info(&self) -> Info {
        self.0.info()
    }

    fn load(&self, term: &Term) -> State {
        State { term: self.0.load(term), site: None }
    }

    fn step(&self, state: &mut State) -> Option<R::Rule> {
        let first = |term: &Term, path: &Path| {
            self.0.contract(term).map_or(Continue(()), |found| Break((found, path.clone())))
        };
        let ((rule, reduct), path) = state.term.visit(first)?;
        *state = State { term: state.term.with(&path, &reduct), site: Some(path) };
        Some(rule)
    }

    fn unload(&self, state: &State) -> Term {
        state.term.clone()
    }

    fn stuck(&self, state: &State) -> Option<String> {
        self.0.stuck(&state.term)
    }

    fn site(&self, state: &State) -> Option<Path> {
        state.site.clone()
    }

    fn reducts(&self, term: &Term) -> Option<Vec<(R::Rule, Term)>> {
        let (whole, mut reducts) = (self.0.load(term), Vec::new());
        whole.visit(|term, path| {
            reducts.extend(self.0.contract(term).map(|(rule, reduct)| (rule, whole.with(path, &reduct))));
            Continue::<()>(())
        });
        Some(reducts)
    }
}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        self.term == other.term
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.term.fmt(f)
    }
}
