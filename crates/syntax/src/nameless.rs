//! Pure terms as flat nameless code, and back again with as few renamings as possible.

use crate::scope::Scope;
use crate::{Name, Term, View, meter};

/// One node of a pure term in prefix order, with de Bruijn indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Op {
    /// An abstraction, with the name that its variable would like. The body follows.
    Lam(Name),
    /// An application. The operator follows, and then the argument.
    App,
    /// A bound variable, by the number of binders between it and its own.
    Index(u32),
    /// A free variable.
    Free(Name),
}

const NOWHERE: u32 = u32::MAX;

/// What [`Term::from_ops`] works out for each op, and for each free variable.
#[derive(Clone, Copy)]
struct Place {
    /// Where the subterm ends.
    end: u32,
    /// For a binder, the next occurrence of its variable; for an occurrence, the one after it.
    next: u32,
    /// For an occurrence, its binder; for a binder, its last occurrence so far.
    link: u32,
    name: Name,
}

impl Term {
    /// The nodes in prefix order, if the term has only variables, abstractions and applications.
    pub fn to_ops(&self) -> Option<Vec<Op>> {
        meter::admit(self.size());
        let mut held = meter::Held::default();
        held.set(self.size() as usize * size_of::<Op>());
        let mut ops = Vec::with_capacity(self.size() as usize);
        self.emit(&mut Scope::new(), &mut ops).map(|()| ops)
    }

    fn emit(&self, scope: &mut Scope, ops: &mut Vec<Op>) -> Option<()> {
        self.deep(|| {
            match self.view() {
                View::Var(x) => {
                    ops.push(
                        scope.level(*x).map_or(Op::Free(*x), |l| Op::Index((scope.len() - 1 - l) as u32)),
                    );
                }
                View::Lam(x, v) => {
                    ops.push(Op::Lam(*x));
                    scope.push(*x);
                    v.emit(scope, ops)?;
                    scope.pop();
                }
                View::App(v, w) => {
                    ops.push(Op::App);
                    v.emit(scope, ops)?;
                    w.emit(scope, ops)?;
                }
                _ => return None,
            }
            Some(())
        })
    }

    /// The term with these nodes, if they are exactly one term and every index has a binder.
    /// Each binder has the name that it would like, unless that would capture. It takes linear time.
    pub fn from_ops(ops: &[Op]) -> Option<Term> {
        let mut held = meter::Held::default();
        held.set(ops.len() * size_of::<Place>());
        let mut places = extents(ops)?;
        let mut scope = link_occurrences(ops, &mut places)?;
        choose_names(ops, &mut places, &mut scope);
        Some(build(ops, &places))
    }
}

fn extents(ops: &[Op]) -> Option<Vec<Place>> {
    let blank = Place { end: NOWHERE, next: NOWHERE, link: NOWHERE, name: Name(0) };
    let mut places = vec![blank; ops.len()];
    for (at, op) in ops.iter().enumerate().rev() {
        places[at].end = match op {
            Op::Lam(_) => places.get(at + 1)?.end,
            Op::App => places.get(places.get(at + 1)?.end as usize)?.end,
            Op::Index(_) | Op::Free(_) => u32::try_from(at + 1).ok()?,
        };
    }
    (places.first()?.end as usize == ops.len()).then_some(places)
}

/// Chains the occurrences of each variable. A free variable gets a place after those of the ops,
/// and a level in the scope that is returned.
fn link_occurrences(ops: &[Op], places: &mut Vec<Place>) -> Option<Scope> {
    let (mut free, mut binders) = (Scope::new(), Vec::<u32>::with_capacity(16));
    for (op, at) in ops.iter().zip(0..) {
        while binders.pop_if(|binder| places[*binder as usize].end <= at).is_some() {}
        let binder = match *op {
            Op::App => continue,
            Op::Lam(_) => {
                places[at as usize].link = at;
                binders.push(at);
                continue;
            }
            Op::Index(index) => *binders.iter().nth_back(index as usize)? as usize,
            Op::Free(name) => free.level(name).map(|level| ops.len() + level).unwrap_or_else(|| {
                free.push(name);
                places.push(Place { end: NOWHERE, next: NOWHERE, link: places.len() as u32, name });
                places.len() - 1
            }),
        };
        let last = std::mem::replace(&mut places[binder].link, at);
        places[last as usize].next = at;
        places[at as usize].link = binder as u32;
    }
    Some(free)
}

/// A name captures if the innermost variable that has it next occurs inside the new binder's body.
fn choose_names(ops: &[Op], places: &mut [Place], scope: &mut Scope) {
    let mut binders = Vec::with_capacity(16);
    binders.extend(ops.len()..places.len());
    for (at, op) in ops.iter().enumerate() {
        while binders.pop_if(|binder| places[*binder].end as usize <= at).is_some() {
            scope.pop();
        }
        match *op {
            Op::App => {}
            Op::Lam(hint) => {
                let captures =
                    |x: &Name| scope.level(*x).is_some_and(|l| places[binders[l]].next < places[at].end);
                // After a few small numbers, skip to those that the binders around cannot all have.
                let numbered = (1..10).chain(binders.len().max(10) as u32..).map(|n| hint.numbered(n));
                places[at].name =
                    std::iter::once(hint).chain(numbered).find(|x| !captures(x)).unwrap_or(hint);
                scope.push(places[at].name);
                binders.push(at);
            }
            Op::Index(_) | Op::Free(_) => {
                let binder = places[at].link as usize;
                (places[binder].next, places[at].name) = (places[at].next, places[binder].name);
            }
        }
    }
}

fn build(ops: &[Op], places: &[Place]) -> Term {
    let mut leaf = Term::var(places[ops.len() - 1].name);
    let (mut term, mut pending) = (leaf.clone(), Vec::with_capacity(16));
    for (op, place) in ops.iter().zip(places).rev().skip(1) {
        term = match op {
            Op::Lam(_) => Term::lam(place.name, term),
            Op::App => pending.pop().into_iter().fold(term, Term::app),
            Op::Index(_) | Op::Free(_) => {
                pending.push(term);
                if !matches!(leaf.view(), View::Var(x) if *x == place.name) {
                    leaf = Term::var(place.name);
                }
                leaf.clone()
            }
        };
    }
    term
}
