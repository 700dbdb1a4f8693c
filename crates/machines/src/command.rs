//! The state `⟨v ‖ E⟩` of Figures 3, 8 and 14.

use headform_syntax::print::Role;
use headform_syntax::{Name, Stack, Term, View};
use std::fmt;

#[derive(Clone)]
pub(crate) struct Command {
    pub(crate) v: Term,
    pub(crate) e: Term,
    /// What the user called the λs that were split, for the readback to reuse. No rule depends on it.
    pub(crate) names: Stack<Name>,
}

impl Command {
    pub(crate) fn new(v: &Term, e: View) -> Command {
        Command { v: v.clone(), e: Term::new(e), names: Stack::new() }
    }

    pub(crate) fn reify(&self) -> Term {
        Term::new(View::Cut(self.v.clone(), self.e.clone()))
    }
}

impl PartialEq for Command {
    fn eq(&self, other: &Command) -> bool {
        self.e.size() == other.e.size() && self.v == other.v && self.e == other.e
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "⟨{} ‖ {}⟩", Role::Focus.of(&self.v), Role::Stack.of(&self.e))
    }
}
