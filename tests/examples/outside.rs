//! A semantics of your own, in a crate of your own, checked against Headform's through its public API alone.
//!
//! It needs the packages `headform-catalog`, `headform-semantics`, `headform-syntax` and `headform-verify`.

use headform_catalog::Catalog;
use headform_semantics::{Engine, Info, Semantics, Style, rules};
use headform_syntax::Term;
use headform_verify::{Claim, Error, Plan, Relation, classify, verify};

rules! {
    First beta "first" "v ↦ v′ where v′ is the first reduct of v",
}

/// Contracts whichever redex comes first in the text.
struct FirstRedex;

impl Semantics for FirstRedex {
    type State = Term;
    type Rule = Rule;

    fn info(&self) -> Info {
        Info::new("first-redex", "this example", "Contracts the first redex", Style::SmallStep, RULES)
    }

    fn load(&self, term: &Term) -> Term {
        term.clone()
    }

    fn step(&self, term: &mut Term) -> Option<Rule> {
        *term = term.reducts().into_iter().next()?;
        Some(Rule::First)
    }

    fn unload(&self, term: &Term) -> Term {
        term.clone()
    }
}

fn main() -> Result<(), Error> {
    let (catalog, ours, plan) = (Catalog::standard(), Engine::new(FirstRedex), Plan::new(9, 200));

    // A claim of our own, over a registry that holds our semantics too.
    let (mut registry, _) = catalog.all_claims();
    registry.add(ours.clone());
    let claim = Claim::same_steps("is-normal-order", "this example", "first-redex", "normal-order");
    let report = verify(&registry, &[claim], &plan, false, |_, _| {})?;
    println!("{report}");
    assert!(report.passed);

    // Or a question: how does it relate to head reduction?
    let answers = classify(&ours, &[catalog.get("head-step")?.clone()], &plan, |_, _| {})?;
    println!("{}", answers[0]);
    assert_eq!(answers[0].relation, Relation::Different);
    Ok(())
}

#[test]
fn the_example_runs() {
    assert_eq!(main(), Ok(()));
}
