//! Random terms, drawn by the weights of a grammar's productions.

use crate::Grammar;
use crate::grammar::{Production, Slot};
use crate::naming::Draft;
use fastrand::Rng;
use headform_syntax::Term;

impl Grammar {
    /// A term of roughly `size` nodes, which is at most 50, over at most three `free` variables.
    /// A definition of the prelude counts as one node.
    pub fn grow(&self, size: usize, free: usize, seed: u64) -> Term {
        let (mut rng, mut draft) = (Rng::with_seed(seed), Draft::new(free.min(3)));
        self.fill(0, size.min(50), &mut rng, &mut draft);
        draft.finish(rng.u64(..))
    }

    fn fill(&self, sort: usize, size: usize, rng: &mut Rng, draft: &mut Draft) {
        let (scope, productions) = (draft.scope(), &self.sorts[sort]);
        let fits = |p: &Production| !p.holes.is_empty() && p.slots.len() <= size && size > 1;
        let branches = productions.iter().any(fits);
        let weight = |p: &Production| match p.slots[0] {
            Slot::Variable(class) if scope[class] == 0 => 0,
            _ => p.weight * u32::from(if branches { fits(p) } else { p.holes.is_empty() }),
        };
        let mut lot = rng.u32(..productions.iter().map(weight).sum::<u32>().max(1));
        let drawn = productions.iter().find(|p| lot.checked_sub(weight(p)).map(|rest| lot = rest).is_none());
        // With no variable in scope and no other leaf, it takes one more binder.
        let binder = || productions.iter().find(|p| p.holes.len() == 1 && !p.holes[0].bound.is_empty());
        let production = drawn.or_else(binder).expect("each sort has a leaf or a binder");
        let (mut holes, mut left) = (production.holes.iter(), size.saturating_sub(production.own()));
        for slot in &production.slots {
            match *slot {
                Slot::Fixed(piece) => draft.push(piece),
                Slot::Variable(class) => draft.variable(class, rng.usize(..scope[class])),
                Slot::Hole => {
                    let hole = holes.next().expect("a production has a hole for each such slot");
                    let own = if holes.len() == 0 { left } else { rng.usize(1..=left - holes.len()) };
                    draft.inside(hole, |draft| self.fill(hole.sort, own, rng, draft));
                    left -= own;
                }
            }
        }
    }
}
