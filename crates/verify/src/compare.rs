//! The two ways in which semantics can agree on a term.

use crate::{Case, Failure, Finding, Verdict};
use headform_semantics::{Limit, Outcome, Run};
use std::mem::discriminant;

/// How much more fuel a semantics gets when it alone has not ended.
const SECOND_WIND: u64 = 20;

impl Case<'_> {
    /// `a` and `b` give the same term after each β-step, and end alike. If neither ends, all the steps
    /// that the fuel allows are compared, and then the verdict is inconclusive.
    pub fn same_steps(&self, a: &str, b: &str) -> Verdict {
        let (left, right) = (self.record(a), self.record(b));
        let parted = |message| Err(parting(a, b, message));
        if let Some(at) = left.terms.iter().zip(&right.terms).position(|(v, w)| v != w) {
            return parted(format!(
                "β-step {} gives {} in {a}, and {} in {b}",
                at + 1,
                left.terms[at],
                right.terms[at]
            ));
        }
        for ((name, ended), (other, longer)) in [((a, &left), (b, &right)), ((b, &right), (a, &left))] {
            let steps =
                longer.terms.len() + usize::from(longer.run.outcome == Outcome::OutOfFuel(Limit::Fuel));
            if matches!(ended.run.outcome, Outcome::Done | Outcome::Stuck(_)) && steps > ended.terms.len() {
                return parted(format!(
                    "{name} {} after {} β-steps, and {other} goes on",
                    ending(&ended.run),
                    ended.terms.len()
                ));
            }
        }
        end_alike((a, &left.run), (b, &right.run))
    }

    /// `a` and `b` have the same result, or are both stuck, or both loop.
    pub fn same_results(&self, a: &str, b: &str) -> Verdict {
        let (mut left, mut right) = (self.run(a), self.run(b));
        let longer = |name| self.with_fuel(self.fuel().saturating_mul(SECOND_WIND)).run(name);
        match (left.outcome.limit(), right.outcome.limit()) {
            (Some(_), None) if right.outcome != Outcome::Loops => left = longer(a),
            (None, Some(_)) if left.outcome != Outcome::Loops => right = longer(b),
            _ => {}
        }
        end_alike((a, &left), (b, &right))
    }
}

fn end_alike((a, left): (&str, &Run), (b, right): (&str, &Run)) -> Verdict {
    if let Some(limit) = left.outcome.limit().or(right.outcome.limit()) {
        Err(limit.into())
    } else if discriminant(&left.outcome) == discriminant(&right.outcome) && left.term() == right.term() {
        Ok(())
    } else {
        Err(parting(a, b, format!("{a} {}, and {b} {}", ending(left), ending(right))))
    }
}

fn parting(a: &str, b: &str, message: String) -> Finding {
    Finding::Fails(Failure { message, between: Some([a, b].map(str::to_owned)) })
}

/// How a run ended, as the rest of a sentence.
pub(crate) fn ending(run: &Run) -> String {
    match (&run.outcome, run.term()) {
        (_, Some(result)) => format!("gives {result}"),
        (Outcome::Stuck(why), _) => format!("is stuck ({why})"),
        (Outcome::Loops, _) => "loops".to_owned(),
        (outcome, _) => format!("is {outcome}"),
    }
}
