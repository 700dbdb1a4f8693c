//! Smaller terms to try in place of a counterexample.

use crate::Grammar;
use headform_syntax::{Name, Path, Term, View::*};
use quickcheck::{Arbitrary, Gen};
use std::ops::ControlFlow::{Break, Continue};

/// A term for `quickcheck`. A random one is closed, pure and full of redexes.
///
/// Any term shrinks, to terms of its language with no new free variable.
#[derive(Clone, Debug)]
pub struct Sample(pub Term);

/// Only this many places are tried, the outermost and leftmost.
const PLACES: usize = 500;

impl Arbitrary for Sample {
    fn arbitrary(source: &mut Gen) -> Sample {
        let seed = <[u8; 8]>::arbitrary(source);
        Sample(Grammar::redexes().grow(
            2 + usize::from(seed[0]) % source.size().clamp(1, 40),
            0,
            u64::from_le_bytes(seed),
        ))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Sample>> {
        let (whole, mut places) = (self.0.clone(), Vec::<Path>::new());
        whole.visit(|_, path| {
            places.push(path.clone());
            if places.len() < PLACES { Continue(()) } else { Break(()) }
        });
        let renamed =
            Some(with_distinct_names(&whole, 0)).filter(|renamed| renamed.to_string() != whole.to_string());
        let smaller = places.into_iter().flat_map(move |path| {
            let wholes =
                whole.at(&path).map(smaller).into_iter().flatten().map(|part| whole.with(&path, &part));
            Vec::from_iter(wholes.filter(|new| new.free_names().into_iter().all(|x| whole.has_free(x))))
        });
        Box::new(smaller.chain(renamed).map(Sample))
    }
}

/// What might stand in the place of `term`, the smallest first.
fn smaller(term: &Term) -> Vec<Term> {
    let mut found = Vec::from_iter(term.parts().cloned());
    for generation in 0..2 {
        let deeper = Vec::from_iter(found.iter().flat_map(Term::parts).cloned());
        found.extend(deeper.into_iter().take(8 << generation));
    }
    let (x, mut names) = (Name::new("x"), term.free_names());
    names.sort_by_key(Name::to_string);
    found.extend(names.into_iter().map(|x| Term::new(if x.is_covariable() { Covar(x) } else { Var(x) })));
    found.extend([Term::var(x), Term::var(Name::new("y")), Term::lam(x, Term::var(x))]);
    found.extend(term.contract());
    found.extend(term.has_numbers().then(|| Term::new(Num(Box::new(1_u8.into())))));
    let sort = |term: &Term| {
        (matches!(term.view(), Cut(..)), matches!(term.view(), Covar(_) | Tp | Cons(..) | Cdr(_)))
    };
    found.retain(|part| sort(part) == sort(term) && part.size() < term.size());
    found.sort_by_key(Term::size);
    found.dedup();
    found
}

/// The same term, with `x`, `y`, `z` and so on for its λs from the outside in, where that captures nothing.
fn with_distinct_names(term: &Term, depth: usize) -> Term {
    let Lam(old, body) = term.view() else { return term.map(|part| with_distinct_names(part, depth)) };
    let x = Name::at_depth(depth).unless(|x| term.has_free(x));
    Term::lam(x, term.deep(|| with_distinct_names(&body.subst(*old, &Term::var(x)), depth + 1)))
}
