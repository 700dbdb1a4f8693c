//! Several semantics on one term.

use headform_semantics::{Engine, Limits, Run};
use headform_syntax::Term;

/// One semantics' run in a comparison.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The semantics.
    pub semantics: String,
    /// Its run.
    pub run: Run,
}

/// The runs of `engines` on `term`, grouped by result. Those with none are grouped by outcome, and come last.
pub fn compare(engines: &[Engine], term: &Term, limits: &Limits) -> Vec<Vec<Entry>> {
    let mut groups = Vec::<Vec<Entry>>::new();
    let key = |run: &Run| (run.outcome.to_string(), run.term().cloned());
    for engine in engines {
        let entry = Entry { semantics: engine.name().to_owned(), run: engine.run(term, limits) };
        match groups.iter_mut().find(|group| key(&group[0].run) == key(&entry.run)) {
            Some(group) => group.push(entry),
            None => groups.push(vec![entry]),
        }
    }
    groups.sort_by_key(|group| !group[0].run.is_done());
    groups
}

/// For each β-step, each different whole term that `engines` have after it, with the semantics that have it.
pub fn aligned(engines: &[Engine], term: &Term, limits: &Limits) -> Vec<Vec<(Term, Vec<String>)>> {
    let mut steps = Vec::<Vec<(Term, Vec<String>)>>::new();
    for engine in engines {
        let mut at = 0;
        engine.trace(term, limits, |step| {
            if step.rule().is_some() && !step.contracts() {
                return;
            }
            let (term, name) = (step.term(), engine.name().to_owned());
            // The term will be printed, so it counts as work now.
            headform_syntax::meter::tick(term.size());
            steps.resize_with(steps.len().max(at + 1), Vec::new);
            match steps[at].iter_mut().find(|(known, _)| *known == term) {
                Some((_, names)) => names.push(name),
                None => steps[at].push((term, vec![name])),
            }
            at += 1;
        });
    }
    steps
}
