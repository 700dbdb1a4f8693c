//! All the terms of a grammar up to a size, counted, so that each has a rank.

use crate::Grammar;
use crate::grammar::{Hole, Production, Slot};
use crate::naming::{DEEPEST, Draft};
use headform_syntax::Term;

/// The terms of a [`Grammar`] that have up to so many nodes, the smallest first.
#[derive(Clone, Debug)]
pub struct Space {
    grammar: &'static Grammar,
    largest: usize,
    free: usize,
    /// For each sort and scope, the number of terms of each size.
    counts: Vec<Vec<u128>>,
}

/// How many variables of each class are in scope.
type Scope = [usize; 2];

impl Space {
    /// The terms of up to `largest` nodes over `free` free variables, unless there are 2¹²⁸ or more.
    pub fn new(grammar: &'static Grammar, largest: usize, free: usize) -> Option<Space> {
        let side = largest.checked_add(free + 3).filter(|side| *side <= DEEPEST)?;
        let counts = vec![vec![0; largest + 1]; grammar.sorts.len() * side * side];
        let mut space = Space { grammar, largest, free, counts };
        for size in 1..=largest {
            // The binders round a subterm are nodes too.
            let most = largest - size;
            for scope in (free..=free + most).flat_map(|first| (0..=most).map(move |second| [first, second]))
            {
                for (sort, productions) in grammar.sorts.iter().enumerate() {
                    let count = productions
                        .iter()
                        .try_fold(0_u128, |sum, p| sum.checked_add(space.ways(p, size, scope)));
                    let row = space.row(sort, scope);
                    space.counts[row][size] = count.unwrap_or(u128::MAX);
                }
            }
        }
        (1..=largest).try_fold(1_u128, |sum, size| sum.checked_add(space.count(size))).map(|_| space)
    }

    /// How many terms have exactly `size` nodes.
    pub fn count(&self, size: usize) -> u128 {
        self.counts[self.row(0, [self.free, 0])].get(size).copied().unwrap_or(0)
    }

    /// How many terms there are.
    pub fn len(&self) -> u128 {
        (1..=self.largest).map(|size| self.count(size)).sum()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The term of this rank.
    ///
    /// # Panics
    /// If `rank` is not below [`len`](Self::len).
    pub fn nth(&self, mut rank: u128) -> Term {
        let size = (1..=self.largest).find(|size| falls_in(&mut rank, self.count(*size)));
        self.term(size.expect("the rank is that of a term"), rank)
    }

    /// One of the terms of exactly `size` nodes, each as likely as any other, if there are any.
    pub fn uniform(&self, size: usize, seed: u64) -> Option<Term> {
        let count = Some(self.count(size)).filter(|count| *count > 0)?;
        Some(self.term(size, fastrand::Rng::with_seed(seed).u128(..count)))
    }

    fn term(&self, size: usize, rank: u128) -> Term {
        let mut draft = Draft::new(self.free);
        self.unrank(0, size, rank, &mut draft);
        draft.finish((rank as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes())
    }

    fn unrank(&self, sort: usize, size: usize, mut rank: u128, draft: &mut Draft) {
        let (scope, productions) = (draft.scope(), &self.grammar.sorts[sort]);
        let (last, others) = productions.split_last().expect("a sort has a production");
        let production =
            others.iter().find(|p| falls_in(&mut rank, self.ways(p, size, scope))).unwrap_or(last);
        let (mut holes, mut left) = (&*production.holes, size - production.own());
        for slot in &production.slots {
            match *slot {
                Slot::Fixed(piece) => draft.push(piece),
                Slot::Variable(class) => draft.variable(class, rank as usize),
                Slot::Hole => {
                    let (hole, own, own_rank);
                    (hole, holes) = (&holes[0], &holes[1..]);
                    (own, own_rank, rank) = self.split(hole, holes, left, scope, rank);
                    draft.inside(hole, |draft| self.unrank(hole.sort, own, own_rank, draft));
                    left -= own;
                }
            }
        }
    }

    /// The size and the rank of what fills `hole`, and the rank of what fills the `later` ones.
    fn split(
        &self,
        hole: &Hole,
        later: &[Hole],
        size: usize,
        scope: Scope,
        mut rank: u128,
    ) -> (usize, u128, u128) {
        if later.is_empty() {
            return (size, rank, 0);
        }
        let counts = self.fillers(hole, scope);
        let own = if let [last] = later {
            let others = self.fillers(last, scope)[1..size].iter().rev();
            counts[1..size]
                .iter()
                .zip(others)
                .position(|(own, other)| falls_in(&mut rank, own * other))
                .map(|at| at + 1)
        } else {
            (1..size).find(|own| falls_in(&mut rank, counts[*own] * self.fillings(later, size - own, scope)))
        };
        let own = own.expect("the rank is that of a filling");
        (own, rank % counts[own], rank / counts[own])
    }

    #[inline]
    fn ways(&self, production: &Production, size: usize, scope: Scope) -> u128 {
        match production.slots[0] {
            Slot::Variable(class) => {
                if size == 1 {
                    scope[class] as u128
                } else {
                    0
                }
            }
            _ => match (size.checked_sub(production.own()), &*production.holes) {
                (None, _) => 0,
                (Some(left), [hole]) => self.fillers(hole, scope)[left],
                (Some(left), holes) => self.fillings(holes, left, scope),
            },
        }
    }

    /// The ways to fill `holes` with `size` nodes in all.
    #[inline]
    fn fillings(&self, holes: &[Hole], size: usize, scope: Scope) -> u128 {
        match holes {
            [] => (size == 0).into(),
            [hole] => self.fillers(hole, scope)[size],
            [hole, later @ ..] => (1..size).fold(0, |sum: u128, own| {
                sum.saturating_add(self.fillers(hole, scope)[own].saturating_mul(self.fillings(
                    later,
                    size - own,
                    scope,
                )))
            }),
        }
    }

    #[inline]
    fn fillers(&self, hole: &Hole, mut scope: Scope) -> &[u128] {
        hole.bound.iter().for_each(|class| scope[*class] += 1);
        &self.counts[self.row(hole.sort, scope)]
    }

    #[inline]
    fn row(&self, sort: usize, [first, second]: Scope) -> usize {
        let side = self.largest + self.free + 3;
        (sort * side + first) * side + second
    }
}

impl Production {
    /// The nodes that are in no hole.
    pub(crate) fn own(&self) -> usize {
        self.slots.len() - self.holes.len()
    }
}

/// Whether `rank` is among the next `count`. If not, it skips them.
fn falls_in(rank: &mut u128, count: u128) -> bool {
    rank.checked_sub(count).map(|beyond| *rank = beyond).is_none()
}
