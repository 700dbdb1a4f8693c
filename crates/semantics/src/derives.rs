//! Inference rules, run one rule at a time on a stack of unfinished inferences.

use crate::{BigStep, Derivation, Info, Next, Semantics};
use headform_syntax::{Path, Term, View, meter};
use std::fmt;
use std::sync::Arc;

pub(crate) struct Derives<B>(pub(crate) Arc<B>);

pub(crate) struct State<B: BigStep> {
    rules: Arc<B>,
    /// The unfinished goals, outermost first, each with where its results begin in `known`.
    goals: Vec<(B::Goal, usize)>,
    known: Vec<B::Value>,
    /// The result of the last inference, unless the innermost goal has yet to begin.
    value: Option<B::Value>,
    store: B::Store,
    stuck: Option<String>,
    held: meter::Held,
}

impl<B: BigStep> State<B> {
    #[inline]
    fn open(&mut self, goal: B::Goal) {
        if self.goals.len() == self.goals.capacity() {
            self.held.set(2 * (size_of_val(&*self.goals) + size_of_val(&*self.known)));
        }
        self.goals.push((goal, self.known.len()));
    }

    #[inline]
    fn close(&mut self) {
        self.known.truncate(self.goals.pop().map_or(0, |(_, base)| base));
    }

    /// The whole term, with `focus` of the term that is being evaluated, or has just been.
    fn plug(&self, focus: impl FnOnce(Term) -> Term) -> Term {
        let (inner, outer) = match (&self.value, self.goals.split_last()) {
            (None, Some(((goal, _), outer))) => (self.rules.goal_term(goal, &self.store), outer),
            (Some(value), _) => (self.rules.value_term(value, &self.store), &*self.goals),
            (None, None) => unreachable!("a state has a goal until it has a value"),
        };
        let (mut term, mut end) = (focus(inner), self.known.len());
        for (goal, base) in outer.iter().rev() {
            term = self.rules.around(goal, &self.known[*base..end], term, &self.store);
            end = *base;
        }
        term
    }
}

impl<B: BigStep> Semantics for Derives<B> {
    type State = State<B>;
    type Rule = B::Rule;

    fn info(&self) -> Info {
        self.0.info()
    }

    fn load(&self, term: &Term) -> State<B> {
        let mut goals = Vec::with_capacity(8);
        goals.push((self.0.load(term), 0));
        let (known, store, held) = Default::default();
        State { rules: self.0.clone(), goals, known, value: None, store, stuck: None, held }
    }

    fn step(&self, state: &mut State<B>) -> Option<B::Rule> {
        loop {
            let (goal, base) = state.goals.last()?;
            state.known.extend(state.value.take());
            meter::tick(1);
            match self.0.next(goal, &state.known[*base..], &mut state.store) {
                Next::Premise(goal) => state.open(goal),
                Next::Step(rule, goal) => {
                    state.open(goal);
                    return Some(rule);
                }
                Next::Known(_, value) => state.value = Some(value),
                Next::Last(rule, goal) => {
                    state.close();
                    state.open(goal);
                    return Some(rule);
                }
                Next::Conclude(rule, value) => {
                    state.close();
                    state.value = Some(value);
                    return Some(rule);
                }
                Next::Stuck(why) => {
                    state.value = if state.known.len() > *base { state.known.pop() } else { None };
                    state.stuck = Some(why);
                    return None;
                }
            }
        }
    }

    fn unload(&self, state: &State<B>) -> Term {
        state.plug(|term| term)
    }

    fn term(&self, state: &State<B>) -> Term {
        self.unload(state)
    }

    fn stuck(&self, state: &State<B>) -> Option<String> {
        state.stuck.clone()
    }

    fn site(&self, state: &State<B>) -> Option<Path> {
        state.plug(|_| Term::new(View::Hole)).hole()
    }

    fn registers(&self, state: &State<B>) -> Vec<(&'static str, String)> {
        self.0.registers(&state.store)
    }

    fn derivation(&self, term: &Term) -> Option<Derivation> {
        let mut tree = Derivation::default();
        derive(&*self.0, &self.0.load(term), &mut B::Store::default(), &mut tree).map(|_| tree)
    }
}

fn derive<B: BigStep>(
    rules: &B,
    goal: &B::Goal,
    store: &mut B::Store,
    tree: &mut Derivation,
) -> Option<B::Value> {
    let (left, mut known) = (rules.show_goal(goal, store), Vec::new());
    let mut held = meter::Held::default();
    held.set(left.len());
    let (rule, premises, value) = loop {
        meter::tick(1);
        let next = rules.next(goal, &known, store);
        let mut premise = |goal| meter::deep(|| derive(rules, &goal, store, tree));
        match next {
            Next::Premise(goal) | Next::Step(_, goal) | Next::Known(goal, _) => known.push(premise(goal)?),
            Next::Last(rule, goal) => break (rule, known.len() + 1, premise(goal)?),
            Next::Conclude(rule, value) => break (rule, known.len(), value),
            Next::Stuck(_) => return None,
        }
    };
    tree.infer(rule.into(), premises, format!("{left} {}", rules.show_value(&value, store)));
    Some(value)
}

impl<B: BigStep> Clone for State<B> {
    fn clone(&self) -> State<B> {
        State {
            rules: self.rules.clone(),
            held: self.held.clone(),
            goals: self.goals.clone(),
            known: self.known.clone(),
            value: self.value.clone(),
            store: self.store.clone(),
            stuck: self.stuck.clone(),
        }
    }
}

impl<B: BigStep> PartialEq for State<B> {
    fn eq(&self, other: &State<B>) -> bool {
        self.goals.len() == other.goals.len()
            && self.value == other.value
            && self.goals.iter().rev().eq(other.goals.iter().rev())
            && self.known == other.known
            && self.store == other.store
    }
}

impl<B: BigStep> fmt::Display for State<B> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.value, self.goals.last()) {
            (Some(value), _) if self.rules.shows_judgments() => {
                write!(f, "⇓ {}", self.rules.show_value(value, &self.store))
            }
            (_, Some((goal, _))) if self.rules.shows_judgments() => {
                f.write_str(&self.rules.show_goal(goal, &self.store))
            }
            _ => self.plug(|term| term).fmt(f),
        }
    }
}
