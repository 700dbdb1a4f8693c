//! The one loop that runs a semantics: fuel, limits, loop detection and tracing.

use crate::step::Snapshot;
use crate::{Info, Limit, Limits, Outcome, RuleKind, Run, Semantics, Step};
use headform_syntax::{Term, meter};

/// Runs `semantics` on `term`. With a `watch` that does nothing, no code for tracing is left.
pub(crate) fn drive<S: Semantics>(
    semantics: &S,
    info: &Info,
    term: &Term,
    limits: &Limits,
    mut watch: impl FnMut(&Step),
) -> Run {
    let mut show = |rule: Option<usize>, state: &dyn Snapshot| {
        watch(&Step { rule: rule.map(|index| (index, &info.rules[index])), state });
    };
    let (mut run, budget) = (Run::new(Outcome::Done, 0, 0), limits.budget(term.size()));
    let last = meter::within(budget, || transitions(semantics, info, term, limits.fuel, &mut run, &mut show));
    let mut state = match last {
        Ok(state) => state,
        Err(spent) => return Run { outcome: spent.into(), ..run },
    };
    let term = meter::within(budget, || {
        if !run.is_done() {
            return Some(semantics.term(&state)).filter(|term| term.size() <= limits.size);
        }
        while let Some(rule) = semantics.read_back(&mut state) {
            meter::tick(1);
            show(Some(rule.into()), &(semantics, &state));
        }
        let term = semantics.unload(&state);
        meter::admit(term.size());
        if let Some(exit) = info.rules.iter().rposition(|rule| rule.kind == RuleKind::Exit) {
            show(Some(exit), &term);
        }
        Some(term)
    });
    match term {
        Ok(Some(term)) => run.with_term(term),
        Err(meter::Spent::Work) if run.is_done() => Run { outcome: Outcome::TooLarge(Limit::Work), ..run },
        Err(spent) if run.is_done() => Run { outcome: spent.into(), ..run },
        _ => run,
    }
}

/// Makes transitions while it may, counts them in `run`, and returns the state reached.
fn transitions<S: Semantics>(
    semantics: &S,
    info: &Info,
    term: &Term,
    fuel: Option<u64>,
    run: &mut Run,
    show: &mut impl FnMut(Option<usize>, &dyn Snapshot),
) -> S::State {
    let mut state = semantics.load(term);
    show(None, &(semantics, &state));
    // A step cannot be undone, so keep the state at which the fuel ran out.
    let mut spent = (fuel == Some(0)).then(|| state.clone());
    let mut cycle = Cycle::default();
    loop {
        let renamings = meter::renamings();
        let Some(rule) = semantics.step(&mut state).map(Into::into) else {
            run.outcome = semantics.stuck(&state).map_or(Outcome::Done, Outcome::Stuck);
            return state;
        };
        let contracts = info.rules[rule].kind == RuleKind::Beta;
        if contracts {
            if let Some(reached) = spent {
                run.outcome = Outcome::OutOfFuel(Limit::Fuel);
                return reached;
            }
            run.beta += 1;
            spent = (fuel == Some(run.beta)).then(|| state.clone());
        }
        run.renamings += meter::renamings() - renamings;
        run.steps += 1;
        meter::tick(1);
        show(Some(rule), &(semantics, &state));
        if cycle.closes(&state, contracts) {
            run.outcome = Outcome::Loops;
            return state;
        }
    }
}

/// Brent's cycle detection, on the states after the first β-steps, and otherwise on every 32nd.
///
/// Closures can make a comparison take exponential time, so comparing gets only a share of the work.
struct Cycle<T> {
    /// An earlier state, with the memory that was held then.
    saved: Option<(T, u64)>,
    sampled: u64,
    unsampled: u32,
    /// The meter's reading at the start, moved on by a multiple of the work that comparing has taken.
    resume_at: u64,
}

impl<T> Default for Cycle<T> {
    fn default() -> Cycle<T> {
        Cycle { saved: None, sampled: 0, unsampled: 0, resume_at: meter::work() }
    }
}

impl<T: Clone + PartialEq> Cycle<T> {
    /// The work that comparing may take whatever the length of the run, and its share beyond that.
    const FREE: u64 = 5000;
    const SHARE: u64 = 8;
    /// A saved state is let go once memory has grown by this many bytes.
    const GROWTH: u64 = 256 << 10;

    fn closes(&mut self, state: &T, contracts: bool) -> bool {
        self.unsampled += 1;
        // A long run is sampled at a fixed stride, which meets a cycle all the same.
        if self.unsampled < 32 && !(contracts && self.sampled < 256) {
            return false;
        }
        (self.sampled, self.unsampled) = (self.sampled + 1, 0);
        // If its cells are being overwritten, an old state keeps alive all that comes of them.
        self.saved.take_if(|(_, held)| meter::held() > *held + Self::GROWTH);
        let now = meter::work();
        if let Some((saved, _)) = self.saved.as_ref().filter(|_| now + Self::FREE >= self.resume_at) {
            let mut budget = meter::Budget::default();
            budget.work = Some(Self::FREE + now.saturating_sub(self.resume_at));
            if meter::within(budget, || saved == state) == Ok(true) {
                return true;
            }
            self.resume_at += Self::SHARE * (meter::work() - now);
        }
        if self.sampled.is_power_of_two() {
            self.saved = Some((state.clone(), meter::held()));
        }
        false
    }
}
