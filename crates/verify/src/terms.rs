//! The families of terms that a plan stands for.

use crate::plan::USUAL_SIZE;
use crate::{Claim, Error, Plan};
use headform_generate::{Grammar, Space};
use headform_syntax::{Language, Term};

/// A sequence of terms, any one of which can be made from its position.
pub(crate) struct Family<'a> {
    pub(crate) name: &'static str,
    /// A corpus has none: each of its terms goes to every claim whose language it is in.
    pub(crate) language: Option<Language>,
    pub(crate) len: u64,
    pub(crate) fuel: u64,
    /// How many terms make one piece of work.
    pub(crate) chunk: u64,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Closed(Space),
    Open(Space),
    Uniform(Space),
    Grown(&'static Grammar, std::ops::RangeInclusive<usize>, usize),
    Given(&'a [String]),
}

pub(crate) fn families(plan: &Plan) -> Result<Vec<Family<'_>>, Error> {
    use Language::*;
    let too_many = || Error::Plan(format!("there are too many terms of up to {} nodes to count", plan.size));
    let all = |name, language, grammar, fewer, free| {
        let space = Space::new(grammar, plan.size.saturating_sub(fewer), free).ok_or_else(too_many)?;
        let len = i64::try_from(space.len()).map_err(|_| too_many())? as u64;
        let kind = if free == 0 { Kind::Closed(space) } else { Kind::Open(space) };
        Ok(Family { name, language: Some(language), len, fuel: 30, chunk: 128, kind })
    };
    let some = |name, language, len, fuel, kind| Family {
        name,
        language: Some(language),
        len,
        fuel,
        chunk: 2000 / fuel,
        kind,
    };
    let (programs, uniform, fifth) = (plan.random / 100, plan.random / 2, plan.random / 5);
    let mut families = vec![
        all("closed", Pure, Grammar::pure(), 0, 0)?,
        all("open", Pure, Grammar::pure(), 4, 2)?,
        some(
            "uniform",
            Pure,
            uniform,
            60,
            Kind::Uniform(Space::new(Grammar::pure(), 30, 0).ok_or_else(too_many)?),
        ),
        some(
            "redexes",
            Pure,
            plan.random - uniform - programs,
            60,
            Kind::Grown(Grammar::redexes(), 8..=36, 2),
        ),
        some("programs", Pure, programs, 500, Kind::Grown(Grammar::programs(), 5..=16, 0)),
        all("arithmetic-typed", Arithmetic, Grammar::arithmetic(), 1, 0)?,
        all("arithmetic-untyped", Arithmetic, Grammar::untyped_arithmetic(), 5, 0)?,
        all("arithmetic-open", Arithmetic, Grammar::untyped_arithmetic(), 7, 1)?,
        some(
            "arithmetic-random",
            Arithmetic,
            fifth,
            100,
            Kind::Grown(Grammar::risky_arithmetic(), 8..=30, 0),
        ),
        all("control-closed", Control, Grammar::control(), 2, 0)?,
        all("control-open", Control, Grammar::control(), 5, 1)?,
        some("control-random", Control, fifth, 60, Kind::Grown(Grammar::jumps(), 8..=30, 1)),
        Family {
            name: "corpus",
            language: None,
            len: plan.corpus.len() as u64,
            fuel: 100,
            chunk: 1,
            kind: Kind::Given(&plan.corpus),
        },
    ];
    for family in &mut families {
        family.fuel = plan.fuel.unwrap_or(family.fuel);
    }
    Ok(families)
}

impl Family<'_> {
    /// Whether it is every closed term up to a size.
    pub(crate) fn is_closed(&self) -> bool {
        matches!(self.kind, Kind::Closed(_))
    }

    /// Whether `claim` wants `term`, which has this index.
    pub(crate) fn offers(&self, claim: &Claim, term: &Term, index: u64, plan: &Plan) -> bool {
        match self.kind {
            Kind::Closed(_) | Kind::Open(_) => {
                term.size().saturating_sub(plan.size.saturating_sub(USUAL_SIZE) as u64) <= claim.largest
            }
            Kind::Uniform(_) | Kind::Grown(..) => index.is_multiple_of(claim.one_in),
            Kind::Given(_) => term.size() <= 30 || index.is_multiple_of(claim.one_in),
        }
    }

    pub(crate) fn term(&self, index: u64, seed: u64) -> Result<Term, Error> {
        let mut rng = fastrand::Rng::with_seed(
            fastrand::Rng::with_seed(seed).u64(..) ^ fastrand::Rng::with_seed(!index).u64(..),
        );
        Ok(match &self.kind {
            Kind::Closed(space) | Kind::Open(space) => space.nth(index.into()),
            Kind::Uniform(space) => {
                space.uniform(rng.usize(13..=30), rng.u64(..)).expect("there are terms of each size")
            }
            // One term in four is open.
            Kind::Grown(grammar, sizes, free) => {
                grammar.grow(rng.usize(sizes.clone()), if rng.u8(..4) == 0 { *free } else { 0 }, rng.u64(..))
            }
            Kind::Given(texts) => {
                texts[index as usize].parse().map_err(|error| Error::Plan(format!("{error}")))?
            }
        })
    }
}
