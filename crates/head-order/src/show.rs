//! The paper's notation for expressions, stacks and states.

use crate::expr::{Expr, Node::*};
use headform_syntax::print::Role;
use headform_syntax::{Stack, meter};
use std::fmt::{self, Display};

impl Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        prefix(self, &mut Before::Nothing, f)
    }
}

/// What has just been written. A name is set off by spaces; nothing else is.
#[derive(PartialEq)]
enum Before {
    Nothing,
    Symbol,
    Name,
}

fn prefix(e: &Expr, before: &mut Before, f: &mut fmt::Formatter) -> fmt::Result {
    meter::tick(1);
    let now = if let Free(_) = e.node() { Before::Name } else { Before::Symbol };
    if *before == Before::Name || (*before == Before::Symbol && now == Before::Name) {
        f.write_str(" ")?;
    }
    *before = now;
    meter::deep(|| match e.node() {
        Index(i) => write!(f, "#{i}"),
        Free(x) => write!(f, "{x}"),
        Lam(_, body) => f.write_str("Λ").and_then(|()| prefix(body, before, f)),
        App(e_f, e_a) => {
            f.write_str("@")?;
            prefix(e_f, before, f)?;
            prefix(e_a, before, f)
        }
        Sus(env, e) => write!(f, "[{} {e}]", list(env)),
        Ulc(u) => write!(f, "{u}"),
    })
}

/// `a : b : nil`
pub(crate) fn list<T: Display>(stack: &Stack<T>) -> impl Display {
    fmt::from_fn(|f| {
        stack.iter().try_for_each(|entry| write!(f, "{entry} : ")).and_then(|()| f.write_str("nil"))
    })
}

/// A dump, in which each context holds the next: `(before, (before, nil after) after)`.
pub(crate) fn nested<T>(dump: &Stack<T>, around: impl Fn(&T) -> (String, String)) -> String {
    let (before, after): (String, Vec<_>) = dump.iter().map(around).unzip();
    before + "nil" + &after.into_iter().rev().collect::<String>()
}

/// `(S, E, C, D)`, with `focus` and `stack` as the names of the registers that have those roles.
pub(crate) fn tuple(
    f: &mut fmt::Formatter,
    registers: &[(&str, String)],
    focus: &str,
    stack: &str,
) -> fmt::Result {
    for (at, (name, value)) in registers.iter().enumerate() {
        f.write_str(if at == 0 { "(" } else { ", " })?;
        match *name {
            name if name == focus => write!(f, "{}", Role::Focus.of(value)),
            name if name == stack => write!(f, "{}", Role::Stack.of(value)),
            _ => f.write_str(value),
        }?;
    }
    f.write_str(")")
}
