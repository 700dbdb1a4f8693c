//! Every semantics in the catalog survives any term.

use crate::support::{CATALOG, OMEGA, engine, term};
use headform_semantics::{Limit, Limits, Outcome};
use headform_syntax::{Language, Name, Term};
use std::time::{Duration, Instant};

const DEEP: usize = 1_000_000;

/// A million λs, operators or arguments round `y`.
fn nested(direction: usize, y: &str) -> Term {
    let (x, y) = (Name::new("x"), Term::var(Name::new(y)));
    let wrap = |v| match direction {
        0 => Term::lam(x, v),
        1 => Term::app(v, y.clone()),
        _ => Term::app(y.clone(), v),
    };
    (0..DEEP).fold(y.clone(), |v, _| wrap(v))
}

fn survives(direction: usize) {
    let (body, expected) = (nested(direction, "y"), nested(direction, "z"));
    let input = Term::app(Term::lam(Name::new("y"), body), term("z"));
    assert!(input.to_string().parse::<Term>().unwrap() == input);
    for engine in CATALOG.semantics() {
        // These start again from the root at each step, as their figures do, so they need only stop in good order.
        let is_quadratic =
            ["projection-step", "projection-calculus", "sequent-calculus"].contains(&engine.name());
        let mut limits = Limits::default();
        limits.deadline = is_quadratic.then(|| Instant::now() + Duration::from_secs(1));
        let run = engine.run(&input, &limits);
        let may_stick = engine.info().language == Language::Arithmetic || engine.name() == "fn-semcd-printed";
        let survived = run.term() == Some(&expected)
            || is_quadratic
            || (may_stick && matches!(run.outcome, Outcome::Stuck(_)));
        assert!(survived, "{} is {}", engine.name(), run.outcome);
    }
}

#[test]
fn a_million_lambdas() {
    survives(0);
}

#[test]
fn a_million_operators() {
    survives(1);
}

#[test]
fn a_million_arguments() {
    survives(2);
}

#[test]
fn terms_with_no_end_meet_a_limit() {
    let mut limits = Limits::default();
    limits.work = Some(300_000);
    for engine in CATALOG.semantics() {
        let [omega, growing] =
            [OMEGA, r"(\x.x x x) (\x.x x x)"].map(|text| engine.run(&term(text), &limits).outcome);
        assert!(
            matches!(omega, Outcome::Loops | Outcome::OutOfFuel(Limit::Work)),
            "{}: {omega}",
            engine.name()
        );
        assert_eq!(growing, Outcome::OutOfFuel(Limit::Work), "{}", engine.name());
    }
    for name in [
        "weak-head-step",
        "krivine",
        "coalesced",
        "head-big",
        "normal-order",
        "control",
        "lam-step",
        "graph",
        "fast",
    ] {
        assert_eq!(engine(name).run(&term(OMEGA), &limits).outcome, Outcome::Loops, "{name}");
    }
}

#[test]
fn enormous_inputs_and_results_are_too_large() {
    let doubling: String = (1..=80).map(|n| format!("d{n} = d{0} d{0}\n", n - 1)).collect();
    let doubled = term(&format!("{doubling}d80"));
    // Forty β-steps leave a small state that stands for a term of 2⁴⁰ nodes.
    let small = term(
        &(r"(\x.".to_owned() + &r"(\x.".repeat(39) + r"\f.f x" + &r") (\g.g x x)".repeat(39) + r") (\g.g)"),
    );
    let mut limits = Limits::default();
    (limits.memory, limits.size, limits.work) = (64 << 20, 1_000_000, Some(5_000_000));
    for engine in CATALOG.semantics() {
        assert_eq!(
            engine.run(&doubled, &limits).outcome,
            Outcome::TooLarge(Limit::Size),
            "{}",
            engine.name()
        );
        let numeral = engine.run(&term("123456789012345678901234567890"), &limits);
        assert!(
            numeral.outcome == Outcome::TooLarge(Limit::Size)
                || engine.info().language == Language::Arithmetic,
            "{}",
            engine.name()
        );
        let outcome = engine.run(&small, &limits).outcome;
        assert!(
            outcome.limit().is_some() || engine.name() == "fn-semcd-printed",
            "{}: {outcome}",
            engine.name()
        );
    }
    for name in ["krivine", "krivine-env", "coalesced-env", "secd", "lam-lazy", "fast"] {
        assert!(matches!(engine(name).run(&small, &limits).outcome, Outcome::TooLarge(_)), "{name}");
    }
}

#[test]
fn memory_follows_the_live_state() {
    // 65,536 rounds, none of which needs anything from the one before.
    let counter = term(r"two = \f x.f (f x); two two two two (\b.b) (\t f.t)");
    let mut limits = Limits::unlimited();
    limits.memory = 1 << 20;
    for name in [
        "head-step",
        "krivine",
        "coalesced",
        "head-big",
        "normal-order",
        "control",
        "lam-big",
        "nameless-beta",
    ] {
        let run = engine(name).run(&counter, &limits);
        assert!(run.is_done() && run.beta > 65_536, "{name}: {}", run.outcome);
    }
    // This has no end, and at no time holds more than a few suspensions.
    (limits.fuel, limits.memory) = (Some(500_000), 4 << 20);
    for name in ["graph", "lam-lazy", "fast"] {
        let outcome = engine(name).run(&term(r"Y (\loop k.k loop k) I"), &limits).outcome;
        assert!(matches!(outcome, Outcome::Loops | Outcome::OutOfFuel(Limit::Fuel)), "{name}: {outcome}");
    }
    assert_eq!(
        engine("krivine").run(&term(r"(\x.x x x) (\x.x x x)"), &limits).outcome,
        Outcome::TooLarge(Limit::Memory)
    );
}
