//! `fast` against `graph`, `normal-order`, the crate `lambda_calculus` and a plain evaluator.

use crate::{engine, job, plain, race, term};
use headform_semantics::Limits;
use headform_syntax::{Op, Term};
use std::hint::black_box;

macro_rules! scott {
    ($program:literal) => {
        concat!(
            r"let nought = \z s.z; next = \n z s.s n; fix = Y;
                  plus = fix (\plus m n.m n (\p.next (plus p n)));
                  times = fix (\times m n.m nought (\p.plus n (times p n)));
                  same = fix (\same m n.m (n true (\q.false)) (\p.n false (same p)));
                  below = fix (\below m n.n false (\q.m true (\p.below p q)));
                  scott = \c.c next nought in ",
            $program
        )
    };
}

/// 12 × 7 × 5, in two ways.
pub(crate) const SCOTT: &str = scott!(
    "same (times (scott 12) (times (scott 7) (scott 5))) (times (times (scott 5) (scott 12)) (scott 7))"
);

/// Each program, and whether the three that substitute or copy can finish it in seconds.
const PROGRAMS: [(&str, &str, bool); 7] = [
    ("Scott products", SCOTT, true),
    ("factorial of 6, by Y", "fact 6", true),
    (
        "insertion sort",
        scott!(
            r"(\insert.12 (\k n l.k (next n) (insert n l)) (\n l.l) nought (\e c.e))
                (fix (\insert x l.l (\e c.c x l) (\h t.below x h (\e c.c x l) (\e c.c h (insert x t)))))"
        ),
        true,
    ),
    ("deep: 3⁹", "pow 3 9", true),
    ("wide: 2¹⁴ arguments", r"\f a.pow 2 14 (\g.g a) f", true),
    ("a tree of 2²⁰ leaves", r"20 (\t l n.n (t l n) (t l n)) (\l n.l)", false),
    ("2²² negations", "pow 2 22 not true", false),
];

pub(crate) fn run() {
    println!(
        "{:22} {:>9} {:>9} | times as long: {:>8} {:>8} {:>12} {:>15}",
        "", "nodes", "fast, ms", "plain Rc", "graph", "normal-order", "lambda_calculus"
    );
    for (name, text, is_small) in PROGRAMS {
        let (term, [fast, graph, normal]) = (&term(text), ["fast", "graph", "normal-order"].map(engine));
        let (size, code) = (fast.measure(term, &Limits::unlimited()).size(), plain::Code::new(term));
        let mut plain = || assert_eq!(Some(black_box(code.normalize()).len() as u64), size);
        let times = if is_small {
            race([
                &mut job(&fast, term),
                &mut plain,
                &mut job(&graph, term),
                &mut job(&normal, term),
                &mut peer(term),
            ])
            .to_vec()
        } else {
            race([&mut job(&fast, term), &mut plain]).to_vec()
        };
        let [plain, graph, normal, peer] = [1, 2, 3, 4]
            .map(|at| times.get(at).map_or("–".to_owned(), |time| format!("{:.1}", time / times[0])));
        println!(
            "{name:22} {:9} {:9.3} | {plain:>23} {graph:>8} {normal:>12} {peer:>15}",
            size.unwrap_or(0),
            times[0]
        );
    }
}

/// Normal order in the crate `lambda_calculus`, on a closed term.
pub(crate) fn peer(term: &Term) -> impl FnMut() {
    fn convert(ops: &mut impl Iterator<Item = Op>) -> lambda_calculus::Term {
        match ops.next() {
            Some(Op::Index(i)) => lambda_calculus::Var(i as usize + 1),
            Some(Op::Lam(_)) => lambda_calculus::abs(convert(ops)),
            Some(Op::App) => lambda_calculus::app(convert(ops), convert(ops)),
            _ => panic!("the term is not closed"),
        }
    }
    let theirs = convert(&mut term.to_ops().expect("it is pure").into_iter());
    move || _ = black_box(lambda_calculus::beta(theirs.clone(), lambda_calculus::NOR, 0))
}
