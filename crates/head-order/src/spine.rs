//! An expression, opened at the spine that the heads-first strategy of section 4.1 works on next.

use crate::expr::{Expr, Hint, Node::*};
use headform_syntax::{Stack, Term};
use std::{fmt, mem};

/// `context[@…@ head t₁ … tᵣ]`
#[derive(Clone, PartialEq)]
pub(crate) struct Spine {
    pub(crate) head: Expr,
    /// The tails of the *apps* sequence above the head, innermost first.
    pub(crate) tails: Stack<Expr>,
    context: Stack<Frame>,
}

#[derive(Clone, PartialEq)]
enum Frame {
    /// `Λ□`
    Body(Hint),
    /// `@…@ e □ t₁ … tᵣ`, where `e` is normal.
    Tail(Expr, Stack<Expr>),
}

impl Spine {
    pub(crate) fn new(term: &Term) -> Spine {
        Spine { head: Expr::new(term), tails: Stack::new(), context: Stack::new() }
    }

    /// Moves to the next *apps–lambs* corner, so that the head is a Λ and has a tail. Heads come
    /// first, and then tails from left to right. There is none if the expression is normal.
    pub(crate) fn next_corner(&mut self) -> Option<()> {
        loop {
            self.head = match self.head.node() {
                App(e_f, e_a) => {
                    self.tails.push(e_a.clone());
                    e_f.clone()
                }
                Lam(..) if !self.tails.is_empty() => return Some(()),
                Lam(x, e_b) => {
                    self.context.push(Frame::Body(*x));
                    e_b.clone()
                }
                _ => self.next_tail()?,
            };
        }
    }

    /// Goes up from a normal head to the first tail that has not been visited.
    fn next_tail(&mut self) -> Option<Expr> {
        loop {
            if let Some(tail) = self.tails.pop() {
                self.context.push(Frame::Tail(self.head.clone(), mem::take(&mut self.tails)));
                return Some(tail);
            }
            (self.head, self.tails) = match self.context.pop()? {
                Frame::Body(x) => (Lam(x, self.head.clone()).into(), Stack::new()),
                Frame::Tail(e, tails) => (Expr::app(e, self.head.clone()), tails),
            };
        }
    }

    pub(crate) fn whole(&self) -> Expr {
        self.context.iter().fold(applied(self.head.clone(), self.tails.iter()), |e, frame| match frame {
            Frame::Body(x) => Lam(*x, e).into(),
            Frame::Tail(operator, tails) => applied(Expr::app(operator.clone(), e), tails.iter()),
        })
    }
}

/// `@…@ head t₁ … tᵣ`
pub(crate) fn applied<'a>(head: Expr, tails: impl IntoIterator<Item = &'a Expr>) -> Expr {
    tails.into_iter().cloned().fold(head, Expr::app)
}

/// `Λ…Λ body`, with the outermost Λ first.
pub(crate) fn abstracted(lambs: &[Hint], body: Expr) -> Expr {
    lambs.iter().rfold(body, |e, x| Lam(*x, e).into())
}

impl fmt::Display for Spine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.whole().fmt(f)
    }
}
