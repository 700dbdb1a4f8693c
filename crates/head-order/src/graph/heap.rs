//! The cells of section 7.1: the static graph, suspensions, and the environment of linked frames.

use super::copy::Copies;
use crate::expr::{Expr, Hint, Node};
use headform_syntax::{Name, Shared, meter};
use std::cell::RefCell;

#[derive(Clone)]
pub(super) struct Graph(pub(super) Shared<(Cell, u32)>);

pub(super) enum Cell {
    /// `#i`
    Index(u32),
    Free(Name),
    /// `[Λ, n, p]`, with a hint for each of its `n` variables.
    Lambs(Vec<Hint>, Graph),
    /// `[@, ph, pt]`
    App(Graph, Graph),
    /// A tail that head normalisation left over, under this many Λs more than its ULC.
    Tail(Suspension, u32),
}

/// `[sus, pE, pe]`. It stands for an expression under `ulc` unapplied Λs.
#[derive(Clone)]
pub(super) struct Suspension(Shared<(RefCell<Contents>, u32)>);

#[derive(Clone)]
pub(super) enum Contents {
    Delayed(Env, Graph),
    HeadNormal(Graph),
}

/// An entry of a frame or of the trace stack.
#[derive(Clone, PartialEq)]
pub(super) enum Entry {
    Suspended(Suspension),
    Ulc(u32),
}

#[derive(Clone, PartialEq)]
pub(super) enum Env {
    /// `u : … : 2 : 1 : nil`, which changes no index.
    Ulcs(u32),
    /// The oldest so many entries of a frame, and those that it is linked to.
    Frames(Shared<Frame>, u32),
}

pub(super) struct Frame {
    pub(super) link: Env,
    /// The highest ULC in this frame or below it.
    ulc: u32,
    /// The ULCs at the bottom of the environment.
    base: u32,
    /// The outermost variable's first.
    pub(super) entries: Vec<Entry>,
    _held: meter::Held,
}

impl Graph {
    pub(super) fn new(cell: Cell) -> Graph {
        let open = match &cell {
            Cell::Index(i) => i + 1,
            Cell::Free(_) => 0,
            Cell::Lambs(lambs, body) => body.open().saturating_sub(lambs.len() as u32),
            Cell::App(head, tail) => head.open().max(tail.open()),
            Cell::Tail(tail, deeper) => {
                if tail.ulc() == 0 {
                    0
                } else {
                    tail.ulc() + deeper
                }
            }
        };
        Graph(Shared::new((cell, open)))
    }

    pub(super) fn of(e: &Expr) -> Graph {
        Graph::new(meter::deep(|| match e.node() {
            Node::Index(i) => Cell::Index(*i),
            Node::Free(x) => Cell::Free(*x),
            Node::App(head, tail) => Cell::App(Graph::of(head), Graph::of(tail)),
            _ => {
                let (mut lambs, mut body) = (Vec::new(), e);
                while let Node::Lam(x, inner) = body.node() {
                    lambs.push(*x);
                    body = inner;
                }
                Cell::Lambs(lambs, Graph::of(body))
            }
        }))
    }

    pub(super) fn cell(&self) -> &Cell {
        &self.0.0
    }

    /// No free index is as high as this.
    fn open(&self) -> u32 {
        self.0.1
    }
}

impl Suspension {
    pub(super) fn ulc(&self) -> u32 {
        self.0.1
    }

    pub(super) fn contents(&self) -> Contents {
        self.0.0.borrow().clone()
    }

    pub(super) fn overwrite(&self, spine: Graph) {
        self.0.0.replace(Contents::HeadNormal(spine));
    }

    pub(super) fn address(&self) -> usize {
        (&raw const *self.0).addr()
    }
}

impl Entry {
    /// The entry for the tail `graph` in `env`. A tail that is a variable gets no suspension of its own.
    pub(super) fn new(graph: &Graph, env: &Env, copies: &mut Copies) -> Entry {
        match graph.cell() {
            Cell::Index(i) => env.lookup(*i),
            Cell::Tail(tail, deeper) => {
                copies.entry(&Entry::Suspended(tail.clone()), env, tail.ulc() + deeper)
            }
            _ if graph.open() == 0 => Entry::delayed(Env::Ulcs(0), graph.clone()),
            _ => Entry::delayed(env.clone(), graph.clone()),
        }
    }

    pub(super) fn delayed(env: Env, graph: Graph) -> Entry {
        let ulc = env.ulc();
        Entry::Suspended(Suspension(Shared::new((RefCell::new(Contents::Delayed(env, graph)), ulc))))
    }

    pub(super) fn ulc(&self) -> u32 {
        match self {
            Entry::Suspended(suspension) => suspension.ulc(),
            Entry::Ulc(u) => *u,
        }
    }

    /// The entry as a graph under `u` unapplied Λs.
    pub(super) fn graph(self, u: u32) -> Graph {
        let deeper = u - self.ulc();
        Graph::new(if let Entry::Suspended(tail) = self {
            Cell::Tail(tail, deeper)
        } else {
            Cell::Index(deeper)
        })
    }
}

impl Env {
    /// This environment with one more frame.
    pub(super) fn with(&self, entries: Vec<Entry>) -> Env {
        let size = entries.len() as u32;
        if let Env::Ulcs(u) = self
            && entries.iter().zip(u + 1..).all(|(entry, next)| matches!(entry, Entry::Ulc(u) if *u == next))
        {
            return Env::Ulcs(u + size);
        }
        let (ulc, mut held) =
            (entries.iter().map(Entry::ulc).fold(self.ulc(), u32::max), meter::Held::default());
        held.set(size_of_val(&*entries));
        Env::Frames(
            Shared::new(Frame { link: self.clone(), ulc, base: self.base(), entries, _held: held }),
            size,
        )
    }

    /// The outermost so many variables stand for themselves.
    pub(super) fn base(&self) -> u32 {
        match self {
            Env::Ulcs(u) => *u,
            Env::Frames(frame, _) => frame.base,
        }
    }

    pub(super) fn ulc(&self) -> u32 {
        match self {
            Env::Ulcs(u) => *u,
            Env::Frames(frame, _) => frame.ulc,
        }
    }

    /// This environment without its newest `n` entries.
    pub(super) fn skip(&self, mut n: u32) -> Env {
        let mut env = self;
        loop {
            meter::tick(1);
            (env, n) = match env {
                Env::Ulcs(u) => return Env::Ulcs(u.saturating_sub(n)),
                Env::Frames(frame, size) if n < *size => return Env::Frames(frame.clone(), size - n),
                Env::Frames(frame, size) => (&frame.link, n - size),
            };
        }
    }

    pub(super) fn lookup(&self, i: u32) -> Entry {
        match self.skip(i) {
            Env::Ulcs(u) => Entry::Ulc(u),
            Env::Frames(frame, size) => frame.entries[size as usize - 1].clone(),
        }
    }
}

impl PartialEq for Suspension {
    fn eq(&self, other: &Suspension) -> bool {
        self.0.is(&other.0)
    }
}

impl PartialEq for Frame {
    fn eq(&self, other: &Frame) -> bool {
        self.entries == other.entries && self.link == other.link
    }
}
