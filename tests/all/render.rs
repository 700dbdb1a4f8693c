//! Traces, graphs and documents, and users' names in them.

use crate::support::{engine, term, trace};
use headform_render::{Document, Graph, View, describe, fold, rows};
use headform_semantics::Limits;
use headform_syntax::print::Role;
use headform_syntax::{Name, Term};

#[test]
fn the_redex_of_the_next_step_is_marked() {
    let first = |name| {
        let mut marked = Vec::new();
        rows(engine(name), &term(r"\x.(\y.(\z.z) y) x"), &Limits::default(), &View::default(), |row| {
            marked.extend(
                row.state
                    .spans()
                    .filter(|(role, _)| *role == Some(Role::Redex))
                    .map(|(_, text)| text.to_owned()),
            );
        });
        marked.remove(0)
    };
    assert_eq!([first("head-step"), first("head-spine")], ["(λy.(λz.z) y) x", "(λz.z) y"]);
}

#[test]
fn folding_shows_definitions_but_not_under_a_binder_of_their_name() {
    let definitions = vec![(Name::new("id"), term(r"\x.x"))];
    assert_eq!(fold(&term(r"(\y.y) (\id.\z.z)"), &definitions).to_string(), "id (λid.λz.z)");
    assert_eq!(
        [describe(&term(r"\a b.b"), &[]), describe(&term(r"\y.y"), &definitions)],
        [vec!["0", "false"], vec!["id"]]
    );
    let [add, append] = ["add", "append"].map(|name| (Name::new(name), term(name)));
    assert_eq!(fold(&add.1, &[add.clone(), append]).to_string(), "add");
    let mut view = View::default();
    view.fold = definitions;
    let text = trace(engine("krivine"), &term(r"(\f.f f) (\x.x)"), 9, &view);
    assert_eq!(
        Vec::from_iter(text.lines().map(str::trim)),
        ["(λf.f f) id", "beta  ↦ id id", "beta  ↦ id", "-- done, β-steps: 2"]
    );
}

#[test]
fn a_graph_has_its_cycles_its_normal_form_and_the_marked_path() {
    let mut graph = Graph::new(None, &term("K I Omega"), 100, &Limits::default());
    graph.mark(engine("applicative-order"), &Limits::default());
    let edges =
        Vec::from_iter(graph.edges.iter().map(|edge| (edge.from, edge.to, edge.marked, edge.in_cycle)));
    assert_eq!(edges, [(0, 1, true, false), (0, 0, false, true), (1, 2, false, false), (1, 1, true, true)]);
    assert!(graph.is_normal(2) && graph.terms[2] == term("I") && graph.note().is_none());

    // A → I A′ → A is a cycle of two terms.
    let graph = Graph::new(None, &term(r"(\x.I (x x)) (\x.I (x x))"), 30, &Limits::default());
    assert!(graph.terms.len() == 30 && graph.note().unwrap().contains("cut off at 30"));
    assert!(
        graph.edges.iter().any(|edge| edge.in_cycle && edge.from != edge.to)
            && graph.edges.iter().any(|edge| !edge.in_cycle)
    );
    let sums = Graph::new(Some(engine("lam-step")), &term("(1 + 2) + (3 + 4)"), 100, &Limits::default());
    assert_eq!((sums.terms.len(), sums.edges.len(), sums.terms.last()), (5, 5, Some(&term("10"))));
}

#[test]
fn names_stay_text_in_every_format() {
    // The reader takes no such name, but a file's name or a program's can be anything.
    let hostile = r#"</style><b>&"\input{x}%$_#"#;
    let term = Term::app(term("I"), Term::var(Name::new(hostile)));
    let (mut document, mut all) = (Document::new(hostile), Vec::new());
    rows(engine("krivine"), &term, &Limits::default(), &View::default(), |row| all.push(row));
    document.heading(hostile);
    document.trace(all);
    document.tree(engine("fig4").derivation(&term, &Limits::default()).1.unwrap(), engine("fig4").info());
    document.table(vec![vec![hostile.to_owned()]]);
    let diagram = Graph::new(None, &term, 9, &Limits::default()).diagram();
    assert!(document.picture(&diagram));
    let (html, latex) = (document.html(), document.latex());
    assert!(
        !html.contains("<b>")
            && html.matches("</style>").count() == 1
            && html.contains("&lt;b&gt;&amp;&quot;")
    );
    let body = latex.split_once(r"\begin{document}").unwrap().1;
    assert!(
        !body.contains(r"\input")
            && body.matches('%').count() == body.matches(r"\%").count()
            && body.matches('$').count() == body.matches(r"\$").count()
    );
    assert!(diagram.dot().contains(r#"label="</style><b>&amp;\"\\input{x}%$_#""#));
}
