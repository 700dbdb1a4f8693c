//! Comparing machines state by state.

use headform_semantics::RuleKind;
use headform_syntax::{Language, Term, View::*, meter};
use headform_verify::{Case, Verdict, ensure};

/// A state as a term, with the rule that led to it. The initial state has the rule `""`.
pub(super) struct State<'a> {
    pub(super) rule: &'a str,
    pub(super) kind: RuleKind,
    pub(super) term: Term,
}

/// The states of a run that are terms, those of the readback too; and whether the run was decided.
pub(super) fn states<'a>(case: &Case<'a>, name: &str) -> (Vec<State<'a>>, Verdict) {
    let (rules, mut states) = (&case.engine(name).info().rules, Vec::with_capacity(16));
    let run = case.watch(name, |step| {
        let (rule, kind) =
            step.rule_index().map_or(("", RuleKind::Plain), |at| (&*rules[at].name, rules[at].kind));
        states.extend(step.reify().inspect(|term| meter::admit(term.size())).map(|term| State {
            rule,
            kind,
            term,
        }));
    });
    (states, run.outcome.limit().map_or(Ok(()), |limit| Err(limit.into())))
}

/// Two lists of states agree, rule by rule, as far as both go. `a` and `b` name them.
pub(super) fn in_step((a, left): (&str, &[State]), (b, right): (&str, &[State])) -> Verdict {
    left.iter().zip(right).enumerate().try_for_each(|(step, (l, r))| {
        ensure(l.rule == r.rule && l.term == r.term, || {
            format!("step {step} is `{}` to {} in {a}, and `{}` to {} in {b}", l.rule, l.term, r.rule, r.term)
        })
    })
}

/// With `cdr(… cdr(tp))` for each `dropⁿ(tp)`, and `car` of that for each `pickⁿ(tp)`.
pub(super) fn unfold(term: &Term) -> Term {
    let drop = |n| (0..n).fold(Term::new(Tp), |s, _| Term::new(Cdr(s)));
    match term.view() {
        _ if term.is_in(Language::Control) => term.clone(),
        Drop(n) => drop(*n),
        Pick(n) => Term::new(Car(drop(*n))),
        _ => term.map(unfold),
    }
}
