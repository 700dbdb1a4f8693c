//! Traces, trees, rules and graphs as text, LaTeX, HTML, SVG and DOT.
//!
//! A [`Document`] is a list of blocks that can be written in any of the first three. Whatever
//! names a user has chosen stay text in all of them.

mod compare;
mod diagram;
mod document;
mod fold;
mod graph;
mod html;
mod latex;
mod math;
mod text;
mod trace;

pub use compare::{Entry, aligned, compare};
pub use diagram::Diagram;
pub use document::Document;
pub use fold::{describe, fold};
pub use graph::{Edge, Graph};
pub use html::STYLE;
pub use text::TextStyle;
pub use trace::{Row, View, rows};
