//! Every reduction path from a term, up to renaming.

use crate::Diagram;
use headform_semantics::{Engine, Limits};
use headform_syntax::{Term, meter};
use rustc_hash::FxHashMap;
use std::fmt;

/// The terms that a term reduces to, the nearest first. `Display` gives it as text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Graph {
    /// The terms. The first is the one that was given.
    pub terms: Vec<Term>,
    /// The steps between them, in the order of their terms.
    pub edges: Vec<Edge>,
    /// How many of the terms have all their steps here. If that is not all of them, the graph is cut off.
    pub explored: usize,
    /// The strategy whose path is marked.
    pub strategy: Option<String>,
}

/// A step. Two redexes that give one term by one rule make one edge.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The position of the term before.
    pub from: usize,
    /// The position of the term after.
    pub to: usize,
    /// The rule.
    pub rule: String,
    /// Whether the strategy takes it.
    pub marked: bool,
    /// Whether some path leads back from its end to its start.
    pub in_cycle: bool,
}

/// A term that is larger than this, and than the first, cuts the graph off.
const LARGEST: u64 = 2000;

impl Graph {
    /// The graph of at most `most` terms, for the rewriting relation `relation`, or else for β.
    pub fn new(relation: Option<&Engine>, term: &Term, most: usize, limits: &Limits) -> Graph {
        let mut graph = Graph::default();
        // A relation first translates the term into its own forms.
        let mut first = term.clone();
        if let Some(engine) = relation {
            engine.trace(term, limits, |step| {
                first = step.term();
                meter::stop(meter::Spent::Interrupted);
            });
        }
        graph.terms.push(first.clone());
        _ = meter::within(limits.budget(term.size()), || {
            let mut known = FxHashMap::from_iter([(first.clone(), 0)]);
            while let Some(term) = graph.terms.get(graph.explored) {
                let reducts = match relation.and_then(|engine| engine.reducts(term)) {
                    Some(reducts) => {
                        Vec::from_iter(reducts.into_iter().map(|(rule, reduct)| (&*rule.name, reduct)))
                    }
                    None => Vec::from_iter(term.reducts().into_iter().map(|reduct| ("beta", reduct))),
                };
                let (from, start) = (graph.explored, graph.edges.len());
                for (rule, reduct) in reducts {
                    if reduct.size() > LARGEST.max(2 * first.size())
                        || (graph.terms.len() >= most && !known.contains_key(&reduct))
                    {
                        return;
                    }
                    let to = *known.entry(reduct.clone()).or_insert(graph.terms.len());
                    graph.terms.extend((to == graph.terms.len()).then_some(reduct));
                    let edge = Edge { from, to, rule: rule.to_owned(), marked: false, in_cycle: false };
                    if !graph.edges[start..].contains(&edge) {
                        graph.edges.push(edge);
                    }
                }
                graph.explored += 1;
            }
        });
        graph.find_cycles();
        graph
    }

    /// Marks the steps that `strategy` takes, for as long as they stay in the graph.
    pub fn mark(&mut self, strategy: &Engine, limits: &Limits) {
        self.strategy = Some(strategy.name().to_owned());
        let (mut at, mut taken) = (0, 0);
        strategy.trace(&self.terms[0].clone(), limits, |step| {
            let term = step.term();
            if step.contracts() || term != self.terms[at] {
                let edge = self.edges.iter_mut().find(|edge| edge.from == at && self.terms[edge.to] == term);
                let Some(edge) = edge.filter(|_| taken <= 2 * self.terms.len()) else {
                    meter::stop(meter::Spent::Interrupted)
                };
                (edge.marked, at, taken) = (true, edge.to, taken + 1);
            }
        });
    }

    /// Whether the term at this position is known to have no step.
    pub fn is_normal(&self, at: usize) -> bool {
        at < self.explored && self.leaving(at).is_empty()
    }

    /// What to tell a reader, if the graph is cut off.
    pub fn note(&self) -> Option<String> {
        let (shown, open) = (self.terms.len(), self.terms.len() - self.explored);
        (open > 0)
            .then(|| format!("cut off at {shown} terms: {open} of them may have steps that are not shown"))
    }

    /// The graph as a picture.
    pub fn diagram(&self) -> Diagram {
        let mut diagram = Diagram::default();
        for (at, term) in self.terms.iter().enumerate() {
            let more = if at < self.explored { "" } else { " …" };
            diagram.node(format!("{term}{more}"), self.is_normal(at));
        }
        for edge in &self.edges {
            diagram.edge(edge.from, edge.to, if edge.rule == "beta" { "" } else { &edge.rule }, edge.marked);
        }
        let path = self.strategy.as_ref().map(|strategy| format!("the thick path is that of {strategy}"));
        diagram.caption(Vec::from_iter(path.into_iter().chain(self.note())).join("; "));
        diagram
    }

    fn leaving(&self, at: usize) -> &[Edge] {
        &self.edges[self.edges.partition_point(|edge| edge.from < at)
            ..self.edges.partition_point(|edge| edge.from <= at)]
    }

    /// Every cycle has an edge that goes no further from the first term, so only such edges start a search.
    fn find_cycles(&mut self) {
        let mut component = Vec::from_iter(0..self.terms.len());
        for back in self.edges.iter().filter(|edge| edge.to < edge.from) {
            if component[back.from] != component[back.to] {
                let ahead = self.reached(back.to, |edge| (edge.from, edge.to));
                let behind = self.reached(back.to, |edge| (edge.to, edge.from));
                (0..behind.len())
                    .filter(|at| ahead[*at] && behind[*at])
                    .for_each(|at| component[at] = back.to);
            }
        }
        self.edges.iter_mut().for_each(|edge| edge.in_cycle = component[edge.from] == component[edge.to]);
    }

    fn reached(&self, start: usize, ends: fn(&Edge) -> (usize, usize)) -> Vec<bool> {
        let mut seen = vec![false; self.terms.len()];
        seen[start] = true;
        let mut spread = |(from, to): (usize, usize)| seen[from] && !std::mem::replace(&mut seen[to], true);
        while self.edges.iter().chain(self.edges.iter().rev()).filter(|edge| spread(ends(edge))).count() > 0 {
        }
        seen
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = (self.terms.len() - 1).to_string().len();
        for (at, term) in self.terms.iter().enumerate() {
            let note = if self.is_normal(at) {
                "   -- normal form"
            } else if at < self.explored {
                ""
            } else {
                "   -- not explored"
            };
            writeln!(f, "{at:width$}: {term}{note}")?;
            for edge in self.leaving(at) {
                let (mark, cycle) =
                    (if edge.marked { '*' } else { ' ' }, if edge.in_cycle { ", in a cycle" } else { "" });
                writeln!(f, "{:width$}  {mark}→ {} ({}{cycle})", "", edge.to, edge.rule)?;
            }
        }
        self.strategy.iter().try_for_each(|strategy| writeln!(f, "-- * marks the path of {strategy}"))?;
        self.note().iter().try_for_each(|note| writeln!(f, "-- {note}"))
    }
}
