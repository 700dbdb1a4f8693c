//! Figures 11 and 14 again, with their own substitution, and a switch for each fault.

use Fault::*;
use headform_semantics::{Engine, Info, Semantics, Style, rules};
use headform_syntax::{Name, Stack, Term, View::*};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    Captures,
    FreshNameCapturesInBody,
    FreshNameCapturesInArgument,
    IgnoresShadowing,
    RenamesOnlyTheBinder,
    SkipsLaterArguments,
    LevelOffByOne,
    DepthNotCounted,
    ReadbackSwapsApplication,
    ReadbackCountsFromInside,
    ReadbackCaptures,
    NoBetaUnderLambda,
    StopsUnderSixLambdas,
    WrongAfterFortySteps,
    Panics,
}

pub(crate) const IN_SUBSTITUTION: [Fault; 6] = [
    Captures,
    FreshNameCapturesInBody,
    FreshNameCapturesInArgument,
    IgnoresShadowing,
    RenamesOnlyTheBinder,
    SkipsLaterArguments,
];
#[rustfmt::skip]
pub(crate) const IN_THE_MACHINE: [Fault; 9] = [
    LevelOffByOne, DepthNotCounted, ReadbackSwapsApplication, ReadbackCountsFromInside, ReadbackCaptures, NoBetaUnderLambda,
    StopsUnderSixLambdas, WrongAfterFortySteps, Panics,
];

rules! {
    Push     step "push"     "",
    Beta     beta "beta"     "",
    Split    step "split"    "",
    Apply    back "apply"    "",
    Abstract back "abstract" "",
    Exit     exit "exit"     "",
}

/// With `named`, it keeps the variable of each λ that it passes, as Figure 11 does.
pub(crate) fn engine(name: &'static str, fault: Option<Fault>, named: bool) -> Engine {
    Engine::new(Machine { name, fault, named })
}

struct Machine {
    name: &'static str,
    fault: Option<Fault>,
    named: bool,
}

#[derive(Clone)]
struct State {
    v: Term,
    e: Term,
    names: Stack<Name>,
    beta: u32,
}

impl Machine {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn subst(&self, v: &Term, x: Name, w: &Term) -> Term {
        match v.view() {
            Var(y) if *y == x => w.clone(),
            App(f, a) if self.has(SkipsLaterArguments) && matches!(f.view(), App(..)) => {
                Term::app(self.subst(f, x, w), a.clone())
            }
            Lam(y, _) if *y == x && !self.has(IgnoresShadowing) => v.clone(),
            Lam(y, body) if w.has_free(*y) && body.has_free(x) && !self.has(Captures) => {
                let in_body = |z| body.has_free(z) && !self.has(FreshNameCapturesInBody);
                let z = y.unless(|z| {
                    z == *y
                        || z == x
                        || in_body(z)
                        || (w.has_free(z) && !self.has(FreshNameCapturesInArgument))
                });
                let renamed =
                    if self.has(RenamesOnlyTheBinder) { body.clone() } else { body.subst(*y, &Term::var(z)) };
                Term::lam(z, self.subst(&renamed, x, w))
            }
            _ => v.map(|part| self.subst(part, x, w)),
        }
    }
}

fn naively(v: &Term, pick: &Term, x: Name) -> Term {
    if v == pick { Term::var(x) } else { v.map(|part| naively(part, pick, x)) }
}

impl Semantics for Machine {
    type State = State;
    type Rule = Rule;

    fn info(&self) -> Info {
        Info::new(self.name, "a test", "A machine with a planted fault", Style::Machine, RULES)
    }

    fn load(&self, v: &Term) -> State {
        State { v: v.clone(), e: Drop(0).into(), names: Stack::new(), beta: 0 }
    }

    fn step(&self, c: &mut State) -> Option<Rule> {
        let rule;
        (rule, c.v, c.e) = match (c.v.view(), c.e.view()) {
            (App(v, w), _) => (Rule::Push, v.clone(), Cons(w.clone(), c.e.clone()).into()),
            (Lam(..), Cons(..)) if self.has(NoBetaUnderLambda) && !c.names.is_empty() => return None,
            (Lam(x, v), Cons(w, e)) => {
                c.beta += 1;
                assert!(!self.has(Panics) || c.beta < 3, "a third β-step");
                let w = if self.has(WrongAfterFortySteps) && c.beta > 40 { &c.v } else { w };
                (Rule::Beta, self.subst(v, *x, w), e.clone())
            }
            (Lam(..), Drop(6)) if self.has(StopsUnderSixLambdas) => return None,
            (Lam(x, v), Drop(n)) => {
                c.names.push(*x);
                let level =
                    if self.has(DepthNotCounted) { 0 } else { n + u32::from(self.has(LevelOffByOne)) };
                (
                    Rule::Split,
                    if self.named { v.clone() } else { self.subst(v, *x, &Pick(level).into()) },
                    Drop(n + 1).into(),
                )
            }
            _ => return None,
        };
        Some(rule)
    }

    fn read_back(&self, c: &mut State) -> Option<Rule> {
        let rule;
        (rule, c.v, c.e) = match c.e.view() {
            Cons(w, e) if self.has(ReadbackSwapsApplication) => {
                (Rule::Apply, Term::app(w.clone(), c.v.clone()), e.clone())
            }
            Cons(w, e) => (Rule::Apply, Term::app(c.v.clone(), w.clone()), e.clone()),
            Drop(n @ 1..) => {
                let inside = std::iter::successors(Some(&c.v), |v| {
                    if let Lam(_, body) = v.view() { Some(body) } else { None }
                })
                .count() as u32;
                let (x, pick) = (
                    c.names.pop()?,
                    Pick(if self.has(ReadbackCountsFromInside) { inside } else { *n } - 1).into(),
                );
                let v = if self.named || self.has(ReadbackCaptures) {
                    Term::lam(x, naively(&c.v, &pick, x))
                } else {
                    c.v.bind(&pick, x)
                };
                (Rule::Abstract, v, Drop(n - 1).into())
            }
            _ => return None,
        };
        Some(rule)
    }

    fn unload(&self, c: &State) -> Term {
        c.v.clone()
    }

    fn reify(&self, c: &State) -> Option<Term> {
        Some(Cut(c.v.clone(), c.e.clone()).into())
    }
}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        self.v == other.v && self.e == other.e
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "⟨{} ‖ {}⟩", self.v, self.e)
    }
}
