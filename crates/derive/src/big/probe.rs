//! The mistakes in big-step rules that a term can show: two rules that overlap, and a premise that makes no progress.

use super::cps::{Obstacle, convert};
use super::{Inference, Premise, System};
use headform_generate::{Grammar, Space};
use headform_semantics::Limits;
use headform_syntax::{Diagnostic, Term, meter};

/// Terms of this size or less have no infinite reduction, and need no deep derivation.
const TERMINATING: usize = 6;
const DEEPEST: usize = 60;
/// The search for a term on which two rules overlap goes up to this size.
const SEARCHED: usize = 9;

enum Mistake<'a> {
    Overlap(&'a Inference, &'a Inference),
    Loop(&'a Premise),
    Stuck,
}

pub(super) fn check(system: &System) -> Result<(), Diagnostic> {
    let overlap = if let Err(Obstacle::Overlap(a, b)) = convert(system) {
        Some((&system.rules[a], &system.rules[b]))
    } else {
        None
    };
    let terms = Space::new(Grammar::pure(), if overlap.is_some() { SEARCHED } else { TERMINATING }, 1)
        .expect("there are few such terms");
    let mut budget = Limits::default().budget(0);
    budget.work = Some(2_000_000);
    let search = || {
        (0..terms.len()).map(|rank| terms.nth(rank)).find_map(|term| {
            match evaluate(system, &mut vec![(system.main, term.clone())]) {
                Err(Mistake::Overlap(a, b)) => {
                    Some(system.overlap(a, b, &format!("both apply on the way from {term}")))
                }
                Err(Mistake::Loop(premise)) if term.size() <= TERMINATING as u64 => {
                    let error = system.source.error(
                        premise.span.clone(),
                        format!("this premise makes no progress: the derivation for {term} never ends"),
                    );
                    Some(error.with_help(
                        "a premise should be about a smaller term, or the result of a substitution",
                    ))
                }
                _ => None,
            }
        })
    };
    let found = meter::within(budget, search).ok().flatten();
    found
        .or(overlap.map(|(a, b)| system.overlap(a, b, "no pattern or side condition tells them apart")))
        .map_or(Ok(()), Err)
}

impl System {
    pub(super) fn overlap(&self, a: &Inference, b: &Inference, why: &str) -> Diagnostic {
        let [first, second] = [a, b].map(|rule| &self.info.rules[rule.number].name);
        let error =
            self.source.error(b.span.clone(), format!("the rules `{first}` and `{second}` overlap: {why}"));
        error.with_help("tell them apart with a pattern, or with a side condition such as `M not lambda`")
    }
}

/// The result of the last of `goals`, each of which is waiting for the next.
fn evaluate<'a>(system: &'a System, goals: &mut Vec<(usize, Term)>) -> Result<Term, Mistake<'a>> {
    let (goal, mut known) = (goals[goals.len() - 1].clone(), Vec::new());
    loop {
        let moves = system.rules.iter().filter_map(|rule| {
            let (bound, premise) = (&mut Vec::new(), rule.premises.get(known.len()));
            system.applies(rule, &goal, &known, bound).then(|| {
                (rule, premise.map(|p| (p.judgment, p.from.fill(bound, None))), premise, bound.clone())
            })
        });
        let moves = Vec::from_iter(moves);
        let (rule, next, premise, bound) = moves.first().ok_or(Mistake::Stuck)?;
        if let Some((other, ..)) = moves[1..].iter().find(|(_, other, ..)| next.is_none() || other != next) {
            return Err(Mistake::Overlap(rule, other));
        }
        let Some((next, premise)) = next.clone().zip(*premise) else { return Ok(rule.to.fill(bound, None)) };
        if goals.len() > DEEPEST || goals.contains(&next) {
            return Err(Mistake::Loop(premise));
        }
        goals.push(next);
        let result = evaluate(system, goals)?;
        goals.pop();
        known.push(result);
    }
}
