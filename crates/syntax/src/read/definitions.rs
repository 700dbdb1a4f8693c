//! Definitions are abbreviations: each is expanded where it is used, and captures nothing.

use super::items::Item;
use super::{Diagnostic, PRELUDE, Reading, Severity, Source};
use crate::{Name, Term};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    all: Vec<(Name, Term)>,
    latest: FxHashMap<Name, usize>,
}

/// The names that a source has used without a definition, each with its first place.
#[derive(Default)]
pub(super) struct Undefined(FxHashMap<Name, Range<usize>>);

impl Definitions {
    pub(super) fn get(&self, name: Name) -> Option<&Term> {
        self.latest.get(&name).map(|at| &self.all[*at].1)
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = (Name, &Term)> {
        let current = self.all.iter().enumerate().filter(|(at, (name, _))| self.latest[name] == *at);
        current.map(|(_, (name, term))| (*name, term))
    }

    /// Expands `item`, and keeps it here if it is a definition, and in `reading` if not.
    pub(super) fn add(
        &mut self,
        item: Item,
        source: &Source,
        undefined: &mut Undefined,
        reading: &mut Reading,
    ) -> Result<(), Diagnostic> {
        let mut values = Vec::new();
        for (x, span) in item.free {
            let value = self.get(x);
            if let Some(name) =
                item.defines.filter(|name| *name == x || value.is_some_and(|v| v.has_free(*name)))
            {
                let through = if name == x { String::new() } else { format!(", through `{x}`") };
                let help =
                    format!("a definition is only an abbreviation; recur with Y: `{name} = Y (λ{name}. …)`");
                return Err(source
                    .error(span, format!("`{name}` is defined in terms of itself{through}"))
                    .with_help(help));
            }
            match value {
                Some(value) => values.push((x, value.clone())),
                None => _ = undefined.0.entry(x).or_insert(span),
            }
        }
        let term = item.term.subst_all(&values);
        let Some(name) = item.defines else {
            reading.terms.push((term, item.line));
            return Ok(());
        };
        if let Some(span) = undefined.0.remove(&name) {
            let message = format!(
                "`{name}` is a free variable here: its definition comes later, on line {}",
                item.line
            );
            reading
                .warnings
                .push(source.report(Severity::Warning, span, message).with_help("move the definition up"));
        }
        self.latest.insert(name, self.all.len());
        self.all.push((name, term));
        Ok(())
    }
}

impl Undefined {
    /// A hint for each of the names that the prelude defines.
    pub(super) fn hints(&self, source: &Source) -> impl Iterator<Item = Diagnostic> {
        let names =
            PRELUDE.lines().filter(|_| !self.0.is_empty()).filter_map(|line| Some(line.split_once(" = ")?.0));
        let used: FxHashMap<String, _> =
            self.0.iter().map(|(name, span)| (name.to_string(), span.clone())).collect();
        names.filter_map(move |name| {
            let hint = source.report(
                Severity::Hint,
                used.get(name)?.clone(),
                format!("`{name}` is a free variable here"),
            );
            Some(hint.with_help("pass `--prelude` to give it its usual definition"))
        })
    }
}
