//! Runs claims over the families of terms, on several threads.

use crate::case::{Bench, Case};
use crate::claim::Expected;
use crate::report::{ClaimReport, Report, RuleReport, Settings, SourceReport};
use crate::tally::{Counts, Work};
use crate::terms::{Family, families};
use crate::{Claim, Error, Plan, Registry, witness};
use headform_semantics::Limits;
use headform_syntax::{Language, Term, meter};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Checks `claims` on the terms of `plan`. `progress` hears how many terms are done, and of how many.
///
/// With `coverage`, and a plan no smaller than the default, it is also a failure if some rule of a
/// semantics that ran never fires, or if the premise of some claim never holds.
pub fn verify(
    registry: &Registry,
    claims: &[Claim],
    plan: &Plan,
    coverage: bool,
    progress: impl Fn(u64, u64) + Sync,
) -> Result<Report, Error> {
    claims.iter().flat_map(|claim| &claim.about).try_for_each(|name| registry.get(name).map(drop))?;
    let mut families = families(plan)?;
    for family in &mut families {
        if claims.iter().all(|claim| family.language.is_some_and(|language| language != claim.language)) {
            family.len = 0;
        }
    }
    let jobs = if plan.fail_fast { Some(1) } else { plan.jobs };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0).min(1024)).build();
    let pool = pool.map_err(|error| Error::Plan(format!("the threads could not be started: {error}")))?;
    let harness = Harness {
        registry,
        claims,
        plan,
        families: &families,
        next: AtomicU64::new(0),
        done: AtomicU64::new(0),
    };
    let mut tallies = pool.broadcast(|_| harness.work(&progress)).into_iter();
    let first = tallies.next().expect("a pool has a thread")?;
    harness.report(tallies.try_fold(first, |sum, tally| tally.map(|tally| sum.plus(tally)))?, coverage)
}

struct Harness<'a> {
    registry: &'a Registry,
    claims: &'a [Claim],
    plan: &'a Plan,
    families: &'a [Family<'a>],
    /// The next piece of work. The families take turns, so that a fault shows early whichever finds it.
    next: AtomicU64,
    done: AtomicU64,
}

struct Tally {
    claims: Vec<Counts>,
    families: Vec<Work>,
    fired: Vec<Vec<u64>>,
}

impl Harness<'_> {
    fn work(&self, progress: &impl Fn(u64, u64)) -> Result<Tally, Error> {
        let bench = Bench::new(self.registry);
        let (mut claims, mut families) =
            (vec![Counts::default(); self.claims.len()], vec![Work::default(); self.families.len()]);
        let (part, parts) = self.plan.shard.map_or((0, 1), |shard| (shard.part - 1, shard.parts));
        let (turns, total) =
            (self.families.len() as u64, self.families.iter().map(|family| family.len / parts).sum());
        let rounds = self.families.iter().map(|family| family.len.div_ceil(family.chunk)).max().unwrap_or(0);
        loop {
            let piece = self.next.fetch_add(1, Relaxed);
            let (round, at) = (piece / turns, (piece % turns) as usize);
            let failed = |(claim, counts): (&Claim, &Counts)| {
                counts.failures > 0 && matches!(claim.expected, Expected::Holds)
            };
            if round >= rounds || (self.plan.fail_fast && self.claims.iter().zip(&claims).any(failed)) {
                return Ok(Tally { claims, families, fired: bench.fired.take() });
            }
            // Shards take single terms in turn, so that each gets its share of the costly ones.
            let family = &self.families[at];
            let indices = round * family.chunk..family.len.min((round + 1) * family.chunk);
            let mut terms = 0;
            for index in indices.filter(|index| (index + at as u64) % parts == part) {
                self.check(&bench, at, index, &mut claims)?;
                terms += 1;
            }
            if terms > 0 {
                families[at].add(Work { terms, ..bench.work.take() });
                progress(self.done.fetch_add(terms, Relaxed) + terms, total);
            }
        }
    }

    fn check(&self, bench: &Bench, at: usize, index: u64, counts: &mut [Counts]) -> Result<(), Error> {
        let family = &self.families[at];
        let term = family.term(index, self.plan.seed)?;
        let every = [Language::Pure, Language::Arithmetic, Language::Control];
        for language in
            every.into_iter().filter(|language| family.language.is_none_or(|own| own == *language))
        {
            let Some(case): Option<Case> =
                in_language(&term, language).map(|term| bench.case(term, family.fuel))
            else {
                continue;
            };
            for (claim, counts) in self.claims.iter().zip(&mut *counts) {
                if claim.language == language && family.offers(claim, &term, index, self.plan) {
                    counts.count(&case.judge(claim), &term, family.is_closed(), at, index);
                }
            }
        }
        Ok(())
    }

    fn report(&self, tally: Tally, coverage: bool) -> Result<Report, Error> {
        let bench = Bench::new(self.registry);
        let claim = |(claim, counts): (&Claim, Counts)| {
            let found = match counts.first {
                Some(position @ [.., family, index]) => {
                    let family = &self.families[family as usize];
                    let term = in_language(&family.term(index, self.plan.seed)?, claim.language);
                    term.and_then(|term| witness::shrunk(claim, &bench.case(term, family.fuel), position))
                }
                None => witness::stored(claim, &bench)?,
            };
            let confirmed = witness::stored(claim, &bench)?.is_some();
            Ok(ClaimReport::new(claim, counts, found, confirmed))
        };
        let rules = self.registry.engines().iter().zip(&tally.fired).flat_map(|(engine, fired)| {
            engine
                .info()
                .rules
                .iter()
                .zip(fired)
                .map(|(rule, fired)| RuleReport::new(engine.name(), rule, *fired))
        });
        let sources = self.families.iter().zip(&tally.families).filter(|(family, _)| family.len > 0);
        let report = Report::new(
            Settings::new(self.plan, coverage),
            self.claims.iter().zip(tally.claims).map(claim).collect::<Result<_, Error>>()?,
            rules.collect(),
            sources.map(|(family, work)| SourceReport::new(family.name, *work)).collect(),
        );
        Ok(report)
    }
}

/// `term` as a claim about `language` takes it, if it is in that language and its numerals are not enormous.
pub(crate) fn in_language(term: &Term, language: Language) -> Option<Term> {
    if language == Language::Arithmetic || !term.has_numbers() {
        return term.is_in(language).then(|| term.clone());
    }
    meter::within(Limits::default().budget(0), || term.with_numerals())
        .ok()
        .filter(|term| term.is_in(language))
}

impl Tally {
    fn plus(mut self, other: Tally) -> Tally {
        self.claims.iter_mut().zip(other.claims).for_each(|(sum, counts)| sum.add(counts));
        self.families.iter_mut().zip(other.families).for_each(|(sum, work)| sum.add(work));
        self.fired
            .iter_mut()
            .flatten()
            .zip(other.fired.into_iter().flatten())
            .for_each(|(sum, fired)| *sum += fired);
        self
    }
}
