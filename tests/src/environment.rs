//! Figure 17 again, with a switch for each fault.

use Fault::*;
use headform_semantics::{Engine, Info, Semantics, Style, rules};
use headform_syntax::{Name, Stack, Term, View::*, meter};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    DynamicScope,
    ClosureForgetsItsEnvironment,
    OldestBindingWins,
    SplitBindsNothing,
    ArgumentsUnloadInTheWrongEnvironment,
    UnloadsOneVariableAtATime,
}

#[rustfmt::skip]
pub(crate) const FAULTS: [Fault; 6] = [
    DynamicScope, ClosureForgetsItsEnvironment, OldestBindingWins, SplitBindsNothing, ArgumentsUnloadInTheWrongEnvironment,
    UnloadsOneVariableAtATime,
];

rules! {
    Other step "other" "",
    Beta  beta "beta"  "",
}

pub(crate) fn engine(fault: Option<Fault>) -> Engine {
    Engine::new(Machine(fault))
}

struct Machine(Option<Fault>);

#[derive(Clone, PartialEq)]
struct Closure(Term, Stack<(Name, Closure)>);

#[derive(Clone, PartialEq)]
struct State(Closure, Stack<Closure>, u32);

impl Machine {
    fn unload(&self, Closure(v, env): &Closure) -> Term {
        meter::deep(|| match self.0 {
            Some(UnloadsOneVariableAtATime) => {
                env.iter().fold(v.clone(), |v, (x, t)| v.subst(*x, &self.unload(t)))
            }
            _ => v.close(env.iter().map(|(x, t)| (*x, t)), |t| self.unload(t)),
        })
    }
}

impl Semantics for Machine {
    type State = State;
    type Rule = Rule;

    fn info(&self) -> Info {
        Info::new("coalesced-env", "a test", "A machine with a planted fault", Style::Machine, RULES)
    }

    fn load(&self, v: &Term) -> State {
        State(Closure(v.clone(), Stack::new()), Stack::new(), 0)
    }

    fn step(&self, State(focus, e, n): &mut State) -> Option<Rule> {
        let (Closure(v, env), has) = (focus.clone(), |fault| self.0 == Some(fault));
        let rule = if v.is_lambda() && !e.is_empty() { Rule::Beta } else { Rule::Other };
        *focus = match v.view() {
            App(v, w) => {
                e.push(Closure(
                    w.clone(),
                    if has(ClosureForgetsItsEnvironment) { Stack::new() } else { env.clone() },
                ));
                Closure(v.clone(), env)
            }
            Lam(x, v) if let Some(t) = e.pop() => Closure(v.clone(), env.with((*x, t))),
            Lam(x, v) => {
                *n += 1;
                Closure(
                    v.clone(),
                    if has(SplitBindsNothing) {
                        env
                    } else {
                        env.with((*x, Closure(Pick(*n - 1).into(), Stack::new())))
                    },
                )
            }
            Var(x) => {
                let mut bindings = env.iter().filter(|(y, _)| y == x).map(|(_, t)| t.clone());
                let Closure(v, own) = if has(OldestBindingWins) { bindings.last() } else { bindings.next() }?;
                Closure(v, if has(DynamicScope) { env.clone() } else { own })
            }
            _ => return None,
        };
        Some(rule)
    }

    fn unload(&self, State(focus, e, n): &State) -> Term {
        let wrong = self.0 == Some(ArgumentsUnloadInTheWrongEnvironment);
        let argument =
            |t: &Closure| self.unload(&if wrong { Closure(t.0.clone(), focus.1.clone()) } else { t.clone() });
        let applied = e.iter().map(argument).fold(self.unload(focus), Term::app);
        (0..*n).rfold(applied, |v, level| v.bind(&Pick(level).into(), Name::new("x")))
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.0.fmt(f)
    }
}
