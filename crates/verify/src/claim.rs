//! A statement about every term, and what one term can say about it.

use crate::Case;
use headform_semantics::Limit;
use headform_syntax::Language;
use std::fmt;
use std::sync::Arc;

/// What a term says about a claim: `Ok` if the claim holds of it. Chain the parts of a claim with `?`.
pub type Verdict<T = ()> = Result<T, Finding>;

/// Why a term is no evidence for a claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Finding {
    /// The claim's premise does not hold of it.
    Vacuous,
    /// A limit was met before anything was decided.
    Inconclusive,
    /// The claim is false of it.
    Fails(Failure),
}

/// How a claim is false of a term.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) message: String,
    /// The two semantics whose steps show it.
    pub(crate) between: Option<[String; 2]>,
}

impl Finding {
    /// A failure, for this reason.
    pub fn fails(message: impl fmt::Display) -> Finding {
        Finding::Fails(Failure { message: message.to_string(), between: None })
    }
}

impl From<Limit> for Finding {
    fn from(_: Limit) -> Finding {
        Finding::Inconclusive
    }
}

/// The claim fails, with this message, unless `condition` holds.
pub fn ensure(condition: bool, message: impl FnOnce() -> String) -> Verdict {
    if condition { Ok(()) } else { Err(Finding::fails(message())) }
}

/// The claim says nothing of this term unless `condition` holds.
pub fn premise(condition: bool) -> Verdict {
    if condition { Ok(()) } else { Err(Finding::Vacuous) }
}

/// A statement about terms, with its source and a way to check it on one.
#[derive(Clone)]
#[non_exhaustive]
pub struct Claim {
    /// The name that `--claim` takes.
    pub id: String,
    /// Where it is stated.
    pub source: String,
    /// What it says.
    pub statement: String,
    /// The terms that it is about.
    pub language: Language,
    /// The semantics that it relates.
    pub about: Vec<String>,
    pub(crate) expected: Expected,
    pub(crate) largest: u64,
    pub(crate) one_in: u64,
    pub(crate) check: Arc<dyn Fn(&Case) -> Verdict + Send + Sync>,
}

#[derive(Clone)]
pub(crate) enum Expected {
    Holds,
    /// It is false, as this term shows.
    Refuted(String),
    /// It says that `check` fails for some term, such as this one.
    Witnessed(String),
}

impl Claim {
    /// The claim that `check` holds of every pure term.
    pub fn new(
        id: &str,
        source: &str,
        statement: &str,
        check: impl Fn(&Case) -> Verdict + Send + Sync + 'static,
    ) -> Claim {
        Claim {
            id: id.to_owned(),
            source: source.to_owned(),
            statement: statement.to_owned(),
            language: Language::Pure,
            about: Vec::new(),
            expected: Expected::Holds,
            largest: u64::MAX,
            one_in: 1,
            check: Arc::new(check),
        }
    }

    /// The claim that the semantics `a` and `b` contract the same redexes in the same order, and end alike.
    pub fn same_steps(id: &str, source: &str, a: &str, b: &str) -> Claim {
        let (statement, names) =
            (format!("{a} and {b} make the same β-steps and end alike"), [a, b].map(str::to_owned));
        Claim::new(id, source, &statement, move |case| case.same_steps(&names[0], &names[1])).about(&[a, b])
    }

    /// The claim that the semantics `a` and `b` end alike.
    pub fn same_results(id: &str, source: &str, a: &str, b: &str) -> Claim {
        let (statement, names) = (format!("{a} and {b} have the same results"), [a, b].map(str::to_owned));
        Claim::new(id, source, &statement, move |case| case.same_results(&names[0], &names[1])).about(&[a, b])
    }

    /// For the terms of `language`.
    #[must_use]
    pub fn language(self, language: Language) -> Claim {
        Claim { language, ..self }
    }

    /// As a relation between the first of these semantics and each of the others.
    #[must_use]
    pub fn about(self, semantics: &[&str]) -> Claim {
        Claim { about: semantics.iter().map(|name| (*name).to_owned()).collect(), ..self }
    }

    /// For a check that is slow: only on enumerated terms of up to `nodes` nodes, and on one random term in `one_in`.
    /// A plan that is larger than the default adds as much to `nodes`.
    #[must_use]
    pub fn sparingly(self, nodes: u64, one_in: u64) -> Claim {
        Claim { largest: nodes, one_in: one_in.max(1), ..self }
    }

    /// As a published claim that is false of `counterexample`. Its status is `refuted` for as long as that is so.
    #[must_use]
    pub fn refuted_by(self, counterexample: &str) -> Claim {
        Claim { expected: Expected::Refuted(counterexample.to_owned()), ..self }
    }

    /// As the claim that the check fails for *some* term, such as `witness`.
    #[must_use]
    pub fn witnessed_by(self, witness: &str) -> Claim {
        Claim { expected: Expected::Witnessed(witness.to_owned()), ..self }
    }
}

impl fmt::Debug for Claim {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.id)
    }
}
