//! Small inputs with known answers.

use crate::support::{engine, run, term};
use headform_semantics::{Limit, Limits, Outcome};

#[test]
fn results_and_beta_steps() {
    for (name, input, result, beta) in [
        ("normal-order", r"(\a b.a b) b", r"\c.b c", 1),
        ("normal-order", r"(\x y.x y z) (\x.x y) z", "z y z", 3),
        ("normal-order", r"(\y x.x x) (\x.x x)", r"\x.x x", 1),
        ("call-by-name", r"(\y.z) Omega", "z", 1),
        ("call-by-name", r"\x.Omega x", r"\x.Omega x", 0),
        ("head-step", "add 2 2", r"\f x.f (f ((\f x.f (f x)) f x))", 4),
        ("normal-order", "add 2 2", r"\f x.f (f (f (f x)))", 6),
        ("head-step", r"\x.(\y.(\z.z) y) x", "I", 2),
        ("head-spine", r"\x.(\y.(\z.z) y) x", "I", 2),
        ("call-by-value", r"(\x.I) (\y.Omega)", "I", 1),
        ("fn-secd", "ΛΛ@@ΛΛΛ@@Λ#4#3#2#1#0", "ΛΛΛ@#1#2", 3),
        ("fn-semcd", "ΛΛ@@ΛΛΛ@@Λ#4#3#2#1#0", "ΛΛΛ@#1#2", 3),
        ("lam-thunks", r"(\x -> 1) (1 2)", "1", 1),
        ("lam-thunks", r"(\x -> x + x) ((\y -> y) 1)", "2", 3),
        ("lam-lazy", r"(\x -> x + x) ((\y -> y) 1)", "2", 2),
        ("lam-closures", r"(\x -> \y -> x + y) 1", r"\y.1 + y", 1),
        ("lam-big", "99999999999999999999999999999 + 1", "100000000000000000000000000000", 0),
    ] {
        let run = run(name, input);
        assert_eq!((run.term(), run.beta), (Some(&term(result)), beta), "{name} on {input}");
    }
}

#[test]
fn no_result() {
    for (name, input) in [
        ("call-by-value", r"(\y.z) Omega"),
        ("applicative-order", "K I Omega"),
        ("head-step", r"\x.Omega x"),
        ("hybrid-applicative", r"(\x.I) (\y.Omega)"),
        ("lam-big", "1 + Omega"),
    ] {
        assert_eq!(run(name, input).outcome, Outcome::Loops, "{name} on {input}");
    }
}

#[test]
fn the_kinds_of_bad_are_told_apart() {
    for name in ["lam-step", "lam-big", "lam-closures", "lam-thunks", "lam-lazy"] {
        for (input, words) in
            [("1 2", "applies the number 1"), (r"1 + (\x.x)", "adds a function"), ("1 + y", "`y` is free")]
        {
            assert!(
                matches!(run(name, input).outcome, Outcome::Stuck(why) if why.contains(words)),
                "{name} on {input}"
            );
        }
    }
    assert!(matches!(run("lam-closures", r"(\x -> 1) (1 2)").outcome, Outcome::Stuck(_)));
}

#[test]
fn lam_step_gives_every_reduct() {
    let reducts = engine("lam-step").reducts(&term(r"(\x.x + 1) (2 + 3)")).unwrap();
    assert_eq!(
        Vec::from_iter(reducts.into_iter().map(|(_, reduct)| reduct)),
        [term("(2 + 3) + 1"), term(r"(\x.x + 1) 5")]
    );
}

#[test]
fn fuel_counts_beta_steps_and_shows_the_term_reached() {
    for name in
        ["head-step", "krivine-env", "coalesced", "head-big", "normal-order", "fn-semcd", "lam-lazy", "graph"]
    {
        let [short, enough] = [2, 3]
            .map(|fuel| engine(name).run(&term(r"(\a.a) (\b.b) (\c.c) (\d.d d)"), &Limits::with_fuel(fuel)));
        assert_eq!(
            (&short.outcome, short.beta, short.term()),
            (&Outcome::OutOfFuel(Limit::Fuel), 2, None),
            "{name}"
        );
        assert_eq!(short.reached(), Some(&term(r"(\c.c) (\d.d d)")), "{name}");
        assert_eq!(enough.term(), Some(&term(r"\d.d d")), "{name}");
    }
}
