//! The trait that a figure implements.

use crate::{Derivation, Info};
use headform_syntax::{Path, Term};
use std::fmt::Display;

/// A deterministic transition system with a readback.
///
/// An implementation has no code for limits or for depth. Build states from `Term`, `Stack` and
/// `Shared`, which are counted and are safe at any depth; count other memory with `meter::Held`.
pub trait Semantics: Send + Sync + 'static {
    /// A state, which prints in the paper's notation. `==` must hold only between states that
    /// have the same future: the driver takes it as proof of a loop.
    type State: Clone + PartialEq + Display;
    /// A rule, which converts to its position in [`Info::rules`]. See [`rules!`](crate::rules).
    type Rule: Into<usize>;

    /// Its names, source and rules. It is asked for once.
    fn info(&self) -> Info;

    /// The initial state for `term`.
    fn load(&self, term: &Term) -> Self::State;

    /// Makes a transition, if a rule applies.
    fn step(&self, state: &mut Self::State) -> Option<Self::Rule>;

    /// Makes a step of the readback, if a rule applies. It must work from any state.
    fn read_back(&self, _state: &mut Self::State) -> Option<Self::Rule> {
        None
    }

    /// The term of a state from which [`read_back`](Self::read_back) can go no further.
    fn unload(&self, state: &Self::State) -> Term;

    /// Why a state with no transition is no answer, if it is none.
    fn stuck(&self, _state: &Self::State) -> Option<String> {
        None
    }

    /// The whole term that a state stands for.
    fn term(&self, state: &Self::State) -> Term {
        let mut state = state.clone();
        while self.read_back(&mut state).is_some() {}
        self.unload(&state)
    }

    /// The state itself as a term, if it is one, as a command is: claims compare such states.
    fn reify(&self, _state: &Self::State) -> Option<Term> {
        None
    }

    /// How the state breaks an invariant of the figure, if it does.
    fn violation(&self, _state: &Self::State) -> Option<String> {
        None
    }

    /// Where in the whole term the β-step that led to `state` was made. Without this, a trace
    /// marks the leftmost-outermost redex that explains the step.
    fn site(&self, _state: &Self::State) -> Option<Path> {
        None
    }

    /// The named parts of a state, for a trace that shows them one above another.
    fn registers(&self, _state: &Self::State) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Every term that `term` becomes in one step, if the semantics is one path through a relation.
    fn reducts(&self, _term: &Term) -> Option<Vec<(Self::Rule, Term)>> {
        None
    }

    /// The derivation for a term whose run is done, if the semantics has derivations.
    fn derivation(&self, _term: &Term) -> Option<Derivation> {
        None
    }
}
