//! β-reduction on flat nameless code. It shares nothing with the figures, not even substitution,
//! so it would notice a fault that they all had.

use headform_syntax::{Op, Term, meter};
use headform_verify::{Case, Verdict, ensure};

/// Each β-step of `name` contracts the redex that `choose` finds, and it ends when there is none.
pub(super) fn follows(case: &Case, name: &str, choose: fn(&[Op]) -> Option<usize>) -> Verdict {
    let (record, mut code) = (case.record(name), ops(case.term()));
    for (term, step) in record.terms.iter().zip(1..) {
        let expected = choose(&code).map(|at| contract(&code, at));
        code = ops(term);
        ensure(expected.as_deref().is_some_and(|expected| alike(expected, &code)), || {
            let expected = expected.and_then(|code| Term::from_ops(&code));
            format!(
                "β-step {step} of {name} gives {term}, and not {}",
                expected.map_or("an end".to_owned(), |term| term.to_string())
            )
        })?;
    }
    record.run.outcome.limit().map_or(Ok(()), Err)?;
    let Some(result) = record.run.term() else {
        return ensure(choose(&code).is_some(), || format!("{name} has no result"));
    };
    ensure(choose(&code).is_none() && alike(&code, &ops(result)), || {
        format!("{name} ends too soon, or wrongly, with {result}")
    })
}

/// Barendregt's head redex: `(λx.v) w` in `λx₁ … xₙ.(λx.v) w w₁ … wₘ`.
pub(super) fn head_redex(code: &[Op]) -> Option<usize> {
    leftmost_redex(code).filter(|at| code[..*at].iter().all(|op| matches!(op, Op::Lam(_) | Op::App)))
}

/// The same, if no λ is in front of it.
pub(super) fn weak_head_redex(code: &[Op]) -> Option<usize> {
    leftmost_redex(code).filter(|at| code[..*at].iter().all(|op| *op == Op::App))
}

/// The leftmost-outermost redex, which in prefix order is the first.
pub(super) fn leftmost_redex(code: &[Op]) -> Option<usize> {
    code.windows(2).position(|pair| matches!(pair, [Op::App, Op::Lam(_)]))
}

fn ops(term: &Term) -> Vec<Op> {
    term.to_ops().expect("a pure semantics gives pure terms")
}

fn alike(left: &[Op], right: &[Op]) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|pair| matches!(pair, (Op::Lam(_), Op::Lam(_))) || pair.0 == pair.1)
}

fn contract(code: &[Op], at: usize) -> Vec<Op> {
    let body = &code[at + 2..];
    let argument = &body[subterm(body).count()..];
    let mut new = code[..at].to_vec();
    for (op, depth) in subterm(body) {
        match op {
            Op::Index(i) if i == depth => new.extend(subterm(argument).map(|(op, inner)| match op {
                Op::Index(j) if j >= inner => Op::Index(j + depth),
                _ => op,
            })),
            Op::Index(i) if i > depth => new.push(Op::Index(i - 1)),
            _ => new.push(op),
        }
    }
    new.extend(&argument[subterm(argument).count()..]);
    new
}

/// The nodes of the term that `code` begins with, each with the number of that term's λs around it.
fn subterm(code: &[Op]) -> impl Iterator<Item = (Op, u32)> {
    let mut depths = vec![0];
    code.iter().map_while(move |op| {
        meter::tick(1);
        let depth = depths.pop()?;
        match op {
            Op::Lam(_) => depths.push(depth + 1),
            Op::App => depths.extend([depth, depth]),
            _ => {}
        }
        Some((*op, depth))
    })
}
