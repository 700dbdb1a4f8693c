//! The trait for a set of inference rules.

use crate::Info;
use headform_syntax::Term;

/// A big-step semantics. Given a goal and the results of its premises so far, it says what comes next.
///
/// A rule is thus a match arm, rules that begin alike share their first premises, and no depth
/// of derivation overflows the host's stack.
pub trait BigStep: Send + Sync + Sized + 'static {
    /// What stands to the left of `⇓`, with the judgment that is meant.
    type Goal: Clone + PartialEq;
    /// What stands to the right.
    type Value: Clone + PartialEq;
    /// What is threaded through the whole derivation, such as a heap; `()` if nothing is.
    type Store: Clone + PartialEq + Default;
    /// A rule, which converts to its position in [`Info::rules`].
    type Rule: Into<usize>;

    /// Its names, source and rules.
    fn info(&self) -> Info;

    /// The goal for `term`.
    fn load(&self, term: &Term) -> Self::Goal;

    /// What to do for `goal`, when its first premises have given `known`.
    fn next(&self, goal: &Self::Goal, known: &[Self::Value], store: &mut Self::Store) -> Next<Self>;

    /// Sestoft's context: the term of `goal`, with `known` in the places of its first premises and
    /// `inner` in the place of the next.
    fn around(&self, goal: &Self::Goal, known: &[Self::Value], inner: Term, store: &Self::Store) -> Term;

    /// The term that a goal stands for.
    fn goal_term(&self, goal: &Self::Goal, store: &Self::Store) -> Term;

    /// The term that a value stands for.
    fn value_term(&self, value: &Self::Value, store: &Self::Store) -> Term;

    /// A judgment up to and including its `⇓`.
    fn show_goal(&self, goal: &Self::Goal, store: &Self::Store) -> String;

    /// The rest of a judgment.
    fn show_value(&self, value: &Self::Value, store: &Self::Store) -> String {
        self.value_term(value, store).to_string()
    }

    /// The named parts of the store. See [`Semantics::registers`](crate::Semantics::registers).
    fn registers(&self, _store: &Self::Store) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Whether a trace shows the goal or value at hand, environments and all, and not the whole term.
    fn shows_judgments(&self) -> bool {
        false
    }
}

/// What a [`BigStep`] semantics does next.
#[non_exhaustive]
pub enum Next<B: BigStep> {
    /// Derive this premise, and ask again.
    Premise(B::Goal),
    /// The same, for a premise that comes of a step of its own, such as a β-step. This rule names the step.
    Step(B::Rule, B::Goal),
    /// The next premise is known to give this value, with no β-step. Only a tree spells it out.
    Known(B::Goal, B::Value),
    /// The rule applies, and its result is that of this last premise. It takes no stack.
    Last(B::Rule, B::Goal),
    /// The rule applies, with this result.
    Conclude(B::Rule, B::Value),
    /// No rule applies, for this reason.
    Stuck(String),
}
