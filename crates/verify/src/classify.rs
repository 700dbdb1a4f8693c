//! How one semantics relates to others.

use crate::{Claim, ClaimReport, Error, Parting, Plan, Registry, ensure, verify};
use headform_semantics::Engine;
use headform_syntax::Language;
use serde::Serialize;
use std::fmt;

/// How alike two semantics are, the most alike first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Relation {
    /// They contract the same redexes in the same order.
    SameSteps,
    /// They have the same results.
    SameResults,
    /// They have not.
    Different,
}

/// The strongest relation between two semantics that no term speaks against. `Display` gives it as text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The relation.
    pub relation: Relation,
    /// The smallest term found on which the next stronger relation fails. A closed one is preferred.
    pub witness: Option<String>,
    /// The semantics that was asked about.
    pub with: String,
    /// The other.
    pub against: String,
    /// What the witness shows.
    pub message: Option<String>,
    /// The two runs on it.
    pub parting: Option<Parting>,
    /// The terms that were tried.
    pub terms: u64,
    /// Those on which a limit was met before the relation was decided.
    pub inconclusive: u64,
    /// If they have the same results wherever that was decided: a term on which only one of them ended within the fuel.
    pub doubt: Option<String>,
}

/// How `engine` relates to each of the `others`, the most alike first. They are compared on the terms that both take.
pub fn classify(
    engine: &Engine,
    others: &[Engine],
    plan: &Plan,
    progress: impl Fn(u64, u64) + Sync,
) -> Result<Vec<Comparison>, Error> {
    let mut claims = Vec::new();
    // Two engines may have one name, as a figure and a user's version of it do.
    let mut registry = Registry::default();
    registry.add_as(engine.name(), engine);
    for other in others {
        let (a, b) = (
            engine.name().to_owned(),
            if other.name() == engine.name() {
                format!("{}′", other.name())
            } else {
                other.name().to_owned()
            },
        );
        registry.add_as(&b, other);
        let language = Some(engine.info().language)
            .filter(|own| *own == other.info().language)
            .unwrap_or(Language::Pure);
        let pair = [Claim::same_steps("steps", "", &a, &b), Claim::same_results("results", "", &a, &b)];
        let lopsided = Claim::new("doubt", "", "", move |case| {
            let one_ends = case.run(&a).is_done() != case.run(&b).is_done();
            ensure(!one_ends || case.same_results(&a, &b).is_ok(), String::new)
        });
        claims.extend(pair.into_iter().chain([lopsided]).map(|claim| claim.language(language)));
    }
    let report = verify(&registry, &claims, plan, false, progress)?;
    let compare = |(other, [steps, results, doubt]): (&Engine, &[ClaimReport; 3])| {
        let (relation, shown, held) = match (steps.found, results.found) {
            (0, 0) => (Relation::SameSteps, None, steps),
            (_, 0) => (Relation::SameResults, steps.witness.clone(), results),
            _ => (Relation::Different, results.witness.clone(), results),
        };
        Comparison {
            relation,
            witness: shown.as_ref().map(|shown| shown.term.clone()),
            with: engine.name().to_owned(),
            against: other.name().to_owned(),
            message: shown.as_ref().map(|shown| shown.message.clone()),
            parting: shown.and_then(|shown| shown.parting),
            terms: held.terms,
            inconclusive: held.inconclusive,
            doubt: doubt.counterexample.clone().filter(|_| relation == Relation::SameResults),
        }
    };
    let mut comparisons = Vec::from_iter(others.iter().zip(report.claims.as_chunks().0).map(compare));
    comparisons.sort_by_key(|comparison| comparison.relation);
    Ok(comparisons)
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Relation::SameSteps => "same-steps",
            Relation::SameResults => "same-results",
            Relation::Different => "different",
        })
    }
}
