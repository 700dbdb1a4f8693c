//! The binders around a place in a term, with look-up in constant time at any depth.

use crate::Name;
use rustc_hash::FxHashMap;

/// This many outermost binders are searched; only those inside them need the table.
const SEARCHED: usize = 16;

pub(crate) struct Scope {
    len: usize,
    outer: [Name; SEARCHED],
    /// Each of the other binders, with the level in `levels` that it hides.
    inner: Vec<(Name, Option<usize>)>,
    levels: FxHashMap<Name, usize>,
}

impl Scope {
    pub(crate) fn new() -> Scope {
        Scope { len: 0, outer: [Name(0); SEARCHED], inner: Vec::new(), levels: FxHashMap::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn push(&mut self, x: Name) {
        match self.outer.get_mut(self.len) {
            Some(slot) => *slot = x,
            None => self.inner.push((x, self.levels.insert(x, self.len))),
        }
        self.len += 1;
    }

    #[inline]
    pub(crate) fn pop(&mut self) {
        self.len -= 1;
        match self.inner.pop() {
            Some((x, Some(hidden))) => self.levels.insert(x, hidden),
            Some((x, None)) => self.levels.remove(&x),
            None => None,
        };
    }

    /// How many binders are outside the innermost binder of `x`.
    #[inline]
    pub(crate) fn level(&self, x: Name) -> Option<usize> {
        let inner = if self.len > SEARCHED { self.levels.get(&x).copied() } else { None };
        inner.or_else(|| self.outer[..self.len.min(SEARCHED)].iter().rposition(|y| *y == x))
    }
}
