//! What a run found. This is the JSON of `verify`, and what shards are merged from.

use crate::claim::Expected;
use crate::tally::{Counts, Position, Work};
use crate::{Claim, Plan, Shard};
use headform_semantics::Rule;
use serde::{Deserialize, Serialize};

/// The version of the JSON. A later one may only add to it.
pub(crate) const FORMAT: u32 = 1;

/// What a run found. `Display` gives it as text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub format: u32,
    /// Whether every claim came out as expected, and every rule fired that should.
    pub passed: bool,
    /// What was run.
    pub settings: Settings,
    /// The claims, in the order in which they were given.
    pub claims: Vec<ClaimReport>,
    /// The rules of each semantics that ran.
    pub rules: Vec<RuleReport>,
    /// The families of terms.
    pub sources: Vec<SourceReport>,
}

/// The parts of a [`Plan`] that a report depends on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The version of Headform.
    pub version: String,
    /// [`Plan::size`].
    pub size: usize,
    /// [`Plan::random`].
    pub random: u64,
    /// [`Plan::seed`].
    pub seed: u64,
    /// [`Plan::fuel`].
    pub fuel: Option<u64>,
    /// A fingerprint of [`Plan::corpus`].
    pub corpus: String,
    /// [`Plan::fail_fast`].
    pub fail_fast: bool,
    /// Whether a rule that never fires, or a premise that never holds, is a failure of the whole run.
    pub coverage: bool,
    /// [`Plan::shard`].
    pub shard: Option<Shard>,
}

/// How a claim came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// No term speaks against it. If it says that some term exists, there is one.
    Holds,
    /// It did not come out as expected.
    Fails,
    /// It is known to be false, and its counterexample was confirmed.
    Refuted,
}

/// What the terms said about one claim.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ClaimReport {
    /// [`Claim::id`].
    pub id: String,
    /// How it came out.
    pub status: Status,
    /// The exhaustively enumerated closed terms that it was checked on.
    pub closed: u64,
    /// All the terms that it was checked on.
    pub terms: u64,
    /// Those on which a limit was met first.
    pub inconclusive: u64,
    /// Those of which its premise does not hold.
    pub vacuous: u64,
    /// Those on which its check failed. A stored counterexample is not among them.
    pub found: u64,
    /// A term of which it is false.
    pub counterexample: Option<String>,
    /// That term with its explanation; or, if the claim is that some term exists, such a term.
    pub witness: Option<Witness>,
    /// Why it fails, if no counterexample says.
    pub problem: Option<String>,
    /// [`Claim::source`].
    pub source: String,
    /// [`Claim::statement`].
    pub statement: String,
    /// [`Claim::about`].
    pub about: Vec<String>,
    /// Whether the claim is that some term exists.
    pub existential: bool,
}

/// A term on which a check fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Witness {
    /// The term, shrunk.
    pub term: String,
    /// What is wrong.
    pub message: String,
    /// A command that checks the claim on it alone.
    pub replay: String,
    /// Two runs side by side, if the claim compares two.
    pub parting: Option<Parting>,
    /// Where the search found the term that this was shrunk from. A stored one has no place.
    pub(crate) position: Option<Position>,
}

/// The whole term after each β-step of two semantics, up to the step at which they part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parting {
    /// Their names.
    pub semantics: [String; 2],
    /// The β-step of the first row. Step 0 is the term itself.
    pub first_step: u64,
    /// A row for each step. Where a run has ended, its column says how.
    pub rows: Vec<[String; 2]>,
}

/// How often a rule fired.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleReport {
    /// The semantics.
    pub semantics: String,
    /// The rule.
    pub rule: String,
    /// How often.
    pub fired: u64,
    /// Why it can never fire, if it is declared dead.
    pub dead: Option<String>,
}

/// How much work one family of terms did, over all the runs that the claims made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SourceReport {
    /// The family.
    pub source: String,
    /// Its terms.
    pub terms: u64,
    /// The runs of some semantics on them.
    pub runs: u64,
    /// The β-steps of those runs.
    pub beta: u64,
    /// The binders that they renamed.
    pub renamings: u64,
    /// The runs that had no result.
    pub no_result: u64,
}

impl Report {
    pub(crate) fn new(
        settings: Settings,
        mut claims: Vec<ClaimReport>,
        rules: Vec<RuleReport>,
        sources: Vec<SourceReport>,
    ) -> Report {
        let whole = settings.shard.is_none();
        for claim in &mut claims {
            let untested = claim.terms == claim.vacuous + claim.inconclusive && !claim.existential;
            if settings.coverage && whole && untested && claim.status == Status::Holds {
                (claim.status, claim.problem) =
                    (Status::Fails, Some("no term met its premise and was decided".to_owned()));
            }
        }
        // A shard keeps every rule, so that its list is that of the other shards.
        let ran = |rule: &&RuleReport| {
            !whole || rules.iter().any(|other| other.semantics == rule.semantics && other.fired > 0)
        };
        let rules = rules.iter().filter(ran).cloned().collect();
        let mut report = Report { format: FORMAT, passed: false, settings, claims, rules, sources };
        report.passed = report.claims.iter().all(|claim| claim.status != Status::Fails)
            && report.faulty_rules().next().is_none();
        report
    }

    /// The rules that fired although they are declared dead, and those that never fired in a run that asks for coverage.
    pub fn faulty_rules(&self) -> impl Iterator<Item = &RuleReport> {
        let coverage = self.settings.coverage && self.settings.shard.is_none();
        self.rules.iter().filter(move |rule| {
            if rule.dead.is_some() { rule.fired > 0 } else { coverage && rule.fired == 0 }
        })
    }

    /// The report on the claim `id`.
    pub fn claim(&self, id: &str) -> Option<&ClaimReport> {
        self.claims.iter().find(|claim| claim.id == id)
    }
}

impl Settings {
    pub(crate) fn new(plan: &Plan, coverage: bool) -> Settings {
        let bytes = plan.corpus.iter().flat_map(|term| term.bytes().chain([b'\n']));
        let fnv = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        let Plan { size, random, seed, fuel, shard, fail_fast, .. } = *plan;
        let usual = Plan::default();
        let coverage =
            coverage && size >= usual.size && random >= usual.random && fuel.is_none() && !fail_fast;
        let version = env!("CARGO_PKG_VERSION").to_owned();
        Settings {
            version,
            size,
            random,
            seed,
            fuel,
            corpus: format!("{fnv:016x}"),
            fail_fast,
            coverage,
            shard,
        }
    }
}

impl ClaimReport {
    /// `confirmed` says whether the check fails on the term that is stored with the claim.
    pub(crate) fn new(
        claim: &Claim,
        counts: Counts,
        witness: Option<Witness>,
        confirmed: bool,
    ) -> ClaimReport {
        let (status, problem) = match &claim.expected {
            Expected::Holds => (if counts.failures == 0 { Status::Holds } else { Status::Fails }, None),
            Expected::Refuted(_) if confirmed => (Status::Refuted, None),
            Expected::Witnessed(_) if confirmed => (Status::Holds, None),
            Expected::Refuted(term) | Expected::Witnessed(term) => {
                (Status::Fails, Some(format!("its stored witness {term} no longer shows what it did")))
            }
        };
        let existential = matches!(claim.expected, Expected::Witnessed(_));
        ClaimReport {
            id: claim.id.clone(),
            status,
            closed: counts.closed,
            terms: counts.terms,
            inconclusive: counts.inconclusive,
            vacuous: counts.vacuous,
            found: counts.failures,
            counterexample: witness.as_ref().filter(|_| !existential).map(|witness| witness.term.clone()),
            witness,
            problem,
            source: claim.source.clone(),
            statement: claim.statement.clone(),
            about: claim.about.clone(),
            existential,
        }
    }
}

impl RuleReport {
    pub(crate) fn new(semantics: &str, rule: &Rule, fired: u64) -> RuleReport {
        RuleReport {
            semantics: semantics.to_owned(),
            rule: rule.name.to_string(),
            fired,
            dead: rule.dead.map(str::to_owned),
        }
    }
}

impl SourceReport {
    pub(crate) fn new(source: &str, work: Work) -> SourceReport {
        let Work { terms, runs, beta, renamings, no_result } = work;
        SourceReport { source: source.to_owned(), terms, runs, beta, renamings, no_result }
    }
}
