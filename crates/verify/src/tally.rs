//! The counts that one thread keeps.

use crate::{Finding, Verdict};
use headform_semantics::Run;
use headform_syntax::Term;

/// What the runs on one family of terms came to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    pub(crate) terms: u64,
    pub(crate) runs: u64,
    pub(crate) beta: u64,
    pub(crate) renamings: u64,
    pub(crate) no_result: u64,
}

impl Work {
    pub(crate) fn count(&mut self, run: &Run) {
        self.add(Work {
            terms: 0,
            runs: 1,
            beta: run.beta,
            renamings: run.renamings,
            no_result: u64::from(!run.is_done()),
        });
    }

    pub(crate) fn add(&mut self, other: Work) {
        self.terms += other.terms;
        self.runs += other.runs;
        self.beta += other.beta;
        self.renamings += other.renamings;
        self.no_result += other.no_result;
    }
}

/// Where a counterexample was found. The least is the one to show: whether it is open, its size, its family, and its index.
pub(crate) type Position = [u64; 4];

/// What the terms have said about one claim.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) closed: u64,
    pub(crate) terms: u64,
    pub(crate) vacuous: u64,
    pub(crate) inconclusive: u64,
    pub(crate) failures: u64,
    pub(crate) first: Option<Position>,
}

impl Counts {
    pub(crate) fn count(&mut self, verdict: &Verdict, term: &Term, closed: bool, family: usize, index: u64) {
        self.terms += 1;
        self.closed += u64::from(closed);
        match verdict {
            Ok(()) => {}
            Err(Finding::Vacuous) => self.vacuous += 1,
            Err(Finding::Inconclusive) => self.inconclusive += 1,
            Err(Finding::Fails(_)) => {
                let first = Some([u64::from(!term.is_closed()), term.size(), family as u64, index]);
                self.add(Counts { failures: 1, first, ..Counts::default() });
            }
        }
    }

    pub(crate) fn add(&mut self, other: Counts) {
        self.closed += other.closed;
        self.terms += other.terms;
        self.vacuous += other.vacuous;
        self.inconclusive += other.inconclusive;
        self.failures += other.failures;
        self.first = self.first.into_iter().chain(other.first).min();
    }
}
