//! The notation of every form, and where it needs brackets.
//!
//! Brackets go where the grammar needs them, and, as in the papers, round a λ or μ that is an operand.

use super::marked::END;
use super::{Role, Style, ascii, superscript};
use crate::View::*;
use crate::scope::Scope;
use crate::{Name, Term, meter};
use std::fmt::{self, Result};

/// Where printed text goes. Only a sink that wraps cares about groups and breaks.
pub(super) trait Sink {
    fn text(&mut self, text: &str) -> Result;
    fn name(&mut self, name: Name) -> Result {
        self.text(&name.to_string())
    }
    /// A space, or a new line if the innermost group does not fit.
    fn space(&mut self) -> Result {
        self.text(" ")
    }
    /// Nothing, or a new line if the line is full.
    fn gap(&mut self) {}
    fn open(&mut self) {}
    fn close(&mut self) {}
}

impl Sink for &mut fmt::Formatter<'_> {
    fn text(&mut self, text: &str) -> Result {
        self.write_str(text)
    }

    fn name(&mut self, name: Name) -> Result {
        fmt::Display::fmt(&name, self)
    }
}

/// How tightly a form holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Binder,
    Sum,
    Application,
    Atom,
}

fn tightness(term: &Term) -> Tightness {
    match term.view() {
        Lam(..) | Mu(..) | Case(..) | Top(_) | Cons(..) => Tightness::Binder,
        Add(..) => Tightness::Sum,
        App(..) => Tightness::Application,
        _ => Tightness::Atom,
    }
}

pub(super) fn is_atom(term: &Term) -> bool {
    tightness(term) == Tightness::Atom
}

/// The rest of the way to the redex, if it is at or below the term being printed.
type Mark<'a> = Option<&'a [u8]>;

fn below(mark: Mark<'_>, index: u8) -> Mark<'_> {
    mark?.strip_prefix(&[index])
}

pub(super) struct Walk<S> {
    pub(super) sink: S,
    style: Style,
    scope: Scope,
}

impl<S: Sink> Walk<S> {
    pub(super) fn new(sink: S, style: Style) -> Walk<S> {
        Walk { sink, style, scope: Scope::new() }
    }

    pub(super) fn term(&mut self, term: &Term, mark: Mark) -> Result {
        meter::admit(term.size());
        let grouped = matches!(term.view(), App(..) | Add(..) | Cut(..));
        if grouped {
            self.sink.open();
        }
        self.ungrouped(term, mark)?;
        if grouped {
            self.sink.close();
        }
        Ok(())
    }

    fn ungrouped(&mut self, term: &Term, mark: Mark) -> Result {
        meter::tick(1);
        if mark.is_some_and(<[u8]>::is_empty) {
            self.sink.text(Role::Redex.start().encode_utf8(&mut [0; 4]))?;
            self.ungrouped(term, None)?;
            return self.sink.text(END.encode_utf8(&mut [0; 4]));
        }
        let (first, second) = (below(mark, 0), below(mark, 1));
        term.deep(|| match term.view() {
            Var(x) => match self.scope.level(*x) {
                Some(level) => self.sink.text(&format!("#{}", self.scope.len() - 1 - level)),
                None => self.sink.name(*x),
            },
            Lam(x, v) if self.style.nameless => {
                self.symbol(if self.starts_with_name(v, *x) { "λ. " } else { "λ " })?;
                self.scope.push(*x);
                self.body(v, first)?;
                self.scope.pop();
                Ok(())
            }
            Lam(x, v) => self.binder("λ", *x, ".").and_then(|()| self.body(v, first)),
            App(v, w) => {
                self.left(v, Tightness::Application, first)?;
                self.sink.space()?;
                self.operand(w, Tightness::Atom, second)
            }
            _ => self.extension(term, first, second),
        })
    }

    /// The forms beyond the pure calculus.
    #[inline(never)]
    fn extension(&mut self, term: &Term, first: Mark, second: Mark) -> Result {
        match term.view() {
            Num(n) => self.sink.text(&n.to_string()),
            Add(v, w) => {
                self.left(v, Tightness::Sum, first)?;
                self.infix("+")?;
                self.operand(w, Tightness::Application, second)
            }
            Mu(a, c) => {
                self.binder(if self.style.ascii { "mu " } else { "μ" }, *a, ".")?;
                self.body(c, first)
            }
            // An index counts λs alone, so this variable keeps a name, which must not be one of theirs.
            Case(x, ..) if self.scope.level(*x).is_some() => {
                let renamed = term.avoiding(|y| self.scope.level(y).is_some());
                self.extension(&renamed, first, second)
            }
            Case(x, a, c) => {
                self.binder("μ[(", *x, " · ")?;
                self.binder("", *a, ").")?;
                self.body(c, first)?;
                self.sink.text("]")
            }
            Cut(v, e) => {
                self.symbol("⟨")?;
                self.term(v, first)?;
                self.infix("‖")?;
                self.term(e, second)?;
                self.symbol("⟩")
            }
            Cons(v, e) => {
                self.operand(v, Tightness::Application, first)?;
                self.infix("·")?;
                self.term(e, second)
            }
            Covar(a) => self.sink.name(*a),
            Tp => self.sink.text("tp"),
            Car(e) => self.bracketed("car(", e, first),
            Cdr(e) => self.bracketed("cdr(", e, first),
            Succ(i) => self.bracketed("succ(", i, first),
            Pick(n) => self.symbol(&format!("pick{}(tp)", superscript(n))),
            Drop(n) => self.symbol(&format!("drop{}(tp)", superscript(n))),
            Top(t) => self.symbol("λ.").and_then(|()| self.body(t, first)),
            Zero => self.sink.text("zero"),
            Level(n) => self.sink.text(&n.to_string()),
            _ => self.symbol("□"),
        }
    }

    /// Whether the body of `λx`, printed without names, would begin with what looks like a binder.
    fn starts_with_name(&self, mut body: &Term, x: Name) -> bool {
        loop {
            match body.view() {
                App(v, _) | Add(v, _) => body = v,
                Var(y) => return *y != x && self.scope.level(*y).is_none(),
                other => return matches!(other, Mu(..) | Case(..) | Car(_) | Num(_)),
            }
        }
    }

    fn binder(&mut self, before: &str, x: Name, after: &str) -> Result {
        self.symbol(before)?;
        self.sink.name(x)?;
        self.symbol(after)
    }

    fn body(&mut self, body: &Term, mark: Mark) -> Result {
        self.sink.gap();
        self.term(body, mark)
    }

    fn infix(&mut self, symbol: &str) -> Result {
        self.sink.space()?;
        self.symbol(symbol)?;
        self.sink.text(" ")
    }

    /// A left operand of the same form belongs to its parent's group: one group serves a whole spine.
    fn left(&mut self, term: &Term, wanted: Tightness, mark: Mark) -> Result {
        if tightness(term) == wanted { self.ungrouped(term, mark) } else { self.operand(term, wanted, mark) }
    }

    fn operand(&mut self, term: &Term, wanted: Tightness, mark: Mark) -> Result {
        if tightness(term) < wanted { self.bracketed("(", term, mark) } else { self.term(term, mark) }
    }

    fn bracketed(&mut self, open: &str, term: &Term, mark: Mark) -> Result {
        self.sink.text(open)?;
        self.term(term, mark)?;
        self.sink.gap();
        self.sink.text(")")
    }

    fn symbol(&mut self, symbol: &str) -> Result {
        if self.style.ascii { self.sink.text(&ascii(symbol)) } else { self.sink.text(symbol) }
    }
}
