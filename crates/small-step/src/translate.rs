//! The translations of Theorem 4, between the terms of Figures 9 and 10.
//!
//! They are written by recursion on the term, apart from Figure 9's rules, so that the theorem compares two things.

use headform_syntax::{Name, Term, View::*};

/// `t*`: the top-level term `t` of Figure 9, with a name for each `λ.` and for its index.
pub fn star(t: &Term) -> Term {
    fn under(t: &Term, count: &Term) -> Term {
        let Top(inner) = t.view() else { return t.clone() };
        t.deep(|| under(inner, &Succ(count.clone()).into()))
            .bind(count, Name::at_depth(count.size() as usize - 1))
    }
    under(t, &Zero.into())
}

/// `v#`: the term `v`, with `λ.` and an index for each of its top-level λs.
pub fn sharp(v: &Term) -> Term {
    fn under(v: &Term, count: &Term) -> Term {
        let Lam(x, body) = v.view() else { return v.clone() };
        Top(v.deep(|| under(&body.subst(*x, count), &Succ(count.clone()).into()))).into()
    }
    under(v, &Zero.into())
}
