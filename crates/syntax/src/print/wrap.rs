//! Wrapping a term to a width.

use super::Style;
use super::walk::{Sink, Walk};
use crate::Term;
use pretty::{Arena, DocAllocator, DocBuilder};
use std::fmt;

pub(super) fn write(term: &Term, style: Style, width: usize, f: &mut fmt::Formatter) -> fmt::Result {
    let arena = Arena::new();
    let layout = Layout { arena: &arena, group: arena.nil(), outer: Vec::new(), deepest: width / 8 };
    let mut walk = Walk::new(layout, style);
    walk.term(term, None)?;
    walk.sink.group.nest(2).render_fmt(width, f)
}

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

struct Layout<'a> {
    arena: &'a Arena<'a>,
    group: Doc<'a>,
    outer: Vec<Doc<'a>>,
    /// Groups deeper than this fill lines at one indentation, or the output would be quadratic.
    deepest: usize,
}

impl<'a> Layout<'a> {
    fn push(&mut self, doc: Doc<'a>) {
        self.group = std::mem::replace(&mut self.group, self.arena.nil()).append(doc);
    }
}

impl Sink for Layout<'_> {
    fn text(&mut self, text: &str) -> fmt::Result {
        self.push(self.arena.text(text.to_owned()));
        Ok(())
    }

    fn space(&mut self) -> fmt::Result {
        self.push(if self.outer.len() > self.deepest { self.arena.softline() } else { self.arena.line() });
        Ok(())
    }

    fn gap(&mut self) {
        self.push(self.arena.softline_());
    }

    fn open(&mut self) {
        self.outer.push(std::mem::replace(&mut self.group, self.arena.nil()));
    }

    fn close(&mut self) {
        let outer = self.outer.pop().unwrap_or_else(|| self.arena.nil());
        let inner = std::mem::replace(&mut self.group, outer);
        let indent = if (1..self.deepest).contains(&self.outer.len()) { 2 } else { 0 };
        self.push(inner.nest(indent).group());
    }
}
