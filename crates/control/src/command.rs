//! The state `⟨v ‖ E⟩` of the machines with control.

use headform_syntax::print::Role;
use headform_syntax::{Name, Stack, Term, View};
use std::fmt;

#[derive(Clone)]
pub(crate) struct Command {
    pub(crate) v: Term,
    pub(crate) e: Term,
    /// What the user called the variable of each projection, the deepest first. Only the readback looks.
    pub(crate) names: Stack<Name>,
}

impl Command {
    pub(crate) fn new(v: Term, e: View) -> Command {
        Command { v, e: Term::new(e), names: Stack::new() }
    }

    pub(crate) fn reify(&self) -> Term {
        Term::new(View::Cut(self.v.clone(), self.e.clone()))
    }

    /// Goes on with the command `c`.
    pub(crate) fn run(&mut self, c: &Term) {
        let View::Cut(v, e) = c.view() else { unreachable!("the body of a μ is a command") };
        (self.v, self.e) = (v.clone(), e.clone());
    }
}

/// Notes that projection `n` is called `x`, unless it has been split off before.
pub(crate) fn remember(names: &mut Stack<Name>, n: u32, x: Name) {
    if names.len() == n as usize {
        names.push(x);
    }
}

/// Why a final state that stands for `term` is no answer, if it is none.
pub(crate) fn unbound(term: &Term) -> Option<String> {
    let free = term.free_names().into_iter().filter(|a| a.is_covariable()).map(|a| a.to_string()).min()?;
    Some(format!("the co-variable `{free}` is free: no μ binds it"))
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
