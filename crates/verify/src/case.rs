//! One term, and what each semantics does with it.

use crate::tally::Work;
use crate::{Claim, Finding, Registry, Verdict};
use headform_semantics::{Engine, Limits, Outcome, Run, Step};
use headform_syntax::{Term, meter};
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

/// One term, for a claim to look at. Each semantics runs on it once, however many claims ask.
pub struct Case<'a> {
    term: Term,
    limits: Limits,
    bench: &'a Bench<'a>,
    records: RefCell<Vec<(usize, Rc<Record>)>>,
}

/// What the cases of one thread share.
pub(crate) struct Bench<'a> {
    pub(crate) registry: &'a Registry,
    /// How often each rule of each semantics has fired.
    pub(crate) fired: RefCell<Vec<Vec<u64>>>,
    pub(crate) work: RefCell<Work>,
}

/// A run, with the whole term after each of its β-steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// How it ended.
    pub run: Run,
    /// The terms.
    pub terms: Vec<Term>,
    /// From [`Case::states`]: each state that is a term, readback included, with the position of the rule that led to it.
    pub states: Vec<(Option<usize>, Term)>,
    detail: Detail,
}

/// How much of a run is kept. Each has all that the one before has.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Detail {
    Outcome,
    Terms,
    States,
}

impl<'a> Bench<'a> {
    pub(crate) fn new(registry: &'a Registry) -> Bench<'a> {
        let fired = registry.engines().iter().map(|engine| vec![0; engine.info().rules.len()]).collect();
        Bench { registry, fired: RefCell::new(fired), work: RefCell::default() }
    }

    pub(crate) fn case(&'a self, term: Term, fuel: u64) -> Case<'a> {
        let mut limits = Limits::default();
        (limits.fuel, limits.work) = (Some(fuel), Some(fuel.saturating_mul(1000).max(10_000)));
        (limits.size, limits.memory) =
            (fuel.saturating_mul(10).max(1000).saturating_add(term.size()), 256 << 20);
        Case { term, limits, bench: self, records: RefCell::default() }
    }
}

impl<'a> Case<'a> {
    /// The term.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The case of another term, with the same limits.
    pub fn with(&self, term: Term) -> Case<'a> {
        Case { term, records: RefCell::default(), ..*self }
    }

    /// The case of the same term, with this much fuel.
    pub fn with_fuel(&self, fuel: u64) -> Case<'a> {
        self.bench.case(self.term.clone(), fuel)
    }

    /// The β-steps that a run may take.
    pub fn fuel(&self) -> u64 {
        self.limits.fuel.unwrap_or(u64::MAX)
    }

    /// The semantics called `name`. If there is none, the claim fails.
    pub fn engine(&self, name: &str) -> &'a Engine {
        &self.bench.registry.engines()[self.position(name)]
    }

    /// The run of the semantics called `name`, with the term after each β-step.
    pub fn record(&self, name: &str) -> Rc<Record> {
        self.remember(self.position(name), Detail::Terms)
    }

    /// The same, with its states too. Ask for it first, and the semantics runs only once.
    pub fn states(&self, name: &str) -> Rc<Record> {
        self.remember(self.position(name), Detail::States)
    }

    /// The run alone, which is quicker where whole terms are large.
    pub fn run(&self, name: &str) -> Run {
        self.remember(self.position(name), Detail::Outcome).run.clone()
    }

    /// The result, or `None` if it is known that there is none. Otherwise the claim is inconclusive.
    pub fn result(&self, name: &str) -> Verdict<Option<Term>> {
        let run = self.run(name);
        run.outcome.limit().map_or(Ok(run.term().cloned()), |limit| Err(limit.into()))
    }

    /// Runs it again, and checks each step. The verdict is the first that is not `Ok`, or else inconclusive if the
    /// run met a limit.
    pub fn each_step(&self, name: &str, mut check: impl FnMut(&Step) -> Verdict) -> Verdict<Run> {
        let mut verdict = Ok(());
        let run = self.trace(self.position(name), |step| {
            if verdict.is_ok() {
                verdict = check(step);
            }
        });
        verdict?;
        run.outcome.limit().map_or(Ok(run), |limit| Err(limit.into()))
    }

    /// What this term says about `claim`. A panic is a failure.
    pub(crate) fn judge(&self, claim: &Claim) -> Verdict {
        let mut budget = self.limits.budget(self.term.size());
        budget.work = budget.work.map(|work| work.saturating_mul(40));
        match panic::catch_unwind(AssertUnwindSafe(|| meter::within(budget, || (claim.check)(self)))) {
            Ok(verdict) => verdict.unwrap_or(Err(Finding::Inconclusive)),
            Err(payload) => {
                let message =
                    payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
                Err(Finding::fails(format_args!("a panic: {}", message.unwrap_or("with no message"))))
            }
        }
    }

    fn position(&self, name: &str) -> usize {
        self.bench.registry.position(name).unwrap_or_else(|| panic!("there is no semantics called `{name}`"))
    }

    fn remember(&self, at: usize, detail: Detail) -> Rc<Record> {
        let serves = |(known, record): &&(usize, Rc<Record>)| {
            *known == at && (record.detail == detail || (record.detail > detail && !record.was_cut_short()))
        };
        if let Some((_, record)) = self.records.borrow().iter().find(serves) {
            return record.clone();
        }
        let (mut terms, mut states) =
            (Vec::new(), Vec::with_capacity(if detail == Detail::States { 32 } else { 0 }));
        let admitted = |term: Term| {
            meter::admit(term.size());
            term
        };
        let run = self.trace(at, |step| {
            if detail >= Detail::Terms && step.contracts() {
                terms.push(admitted(step.term()));
            }
            if detail == Detail::States {
                states.extend(step.reify().map(|state| (step.rule_index(), admitted(state))));
            }
        });
        // With no β-step, there was no term to leave out.
        let detail = if detail == Detail::Outcome && run.beta == 0 { Detail::Terms } else { detail };
        let record = Rc::new(Record { run, terms, states, detail });
        self.records.borrow_mut().push((at, record.clone()));
        record
    }

    fn trace(&self, at: usize, mut watch: impl FnMut(&Step)) -> Run {
        let run = self.bench.registry.engines()[at].trace(&self.term, &self.limits, |step| {
            if let Some(rule) = step.rule_index() {
                self.bench.fired.borrow_mut()[at][rule] += 1;
            }
            watch(step);
        });
        self.bench.work.borrow_mut().count(&run);
        run
    }
}

impl Record {
    /// Whether working out the terms may be what ended the run.
    fn was_cut_short(&self) -> bool {
        use headform_semantics::Limit::Work;
        matches!(self.run.outcome, Outcome::TooLarge(_) | Outcome::OutOfFuel(Work))
    }
}
