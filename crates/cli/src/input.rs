//! Reading the terms that a command is to work on.

use crate::args::Input;
use crate::output::{Failure, Out};
use headform_catalog::Catalog;
use headform_semantics::Engine;
use headform_syntax::{Name, Reader, Source, Term};
use std::io::{self, IsTerminal, Read};
use std::path::Path;

pub(crate) struct Terms {
    /// Each term, with its file and line.
    pub(crate) terms: Vec<(Term, String)>,
    pub(crate) definitions: Vec<(Name, Term)>,
}

/// The text of a file, or of standard input for `-`.
pub(crate) fn source(path: &Path) -> Result<Source, Failure> {
    let (name, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("stdin".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    Ok(Source::decode(
        &name,
        &bytes.map_err(|error| Failure::Usage(format!("cannot read {name}: {error}")))?,
    )?)
}

/// Makes `reader` refuse the forms that `engine` lacks.
pub(crate) fn restrict(reader: &mut Reader, engine: &Engine, catalog: &Catalog) {
    reader.restrict(engine.info().language, engine.name(), |language| {
        let names = Vec::from_iter(catalog.of(language).map(|other| format!("`{}`", other.name())));
        format!("choose a semantics that has it with `--with`: {}", names.join(", "))
    });
}

/// Reads every source. If any has errors, they are all reported, and there are no terms.
pub(crate) fn read_all(
    reader: &mut Reader,
    sources: &[Source],
    out: &mut Out,
) -> Result<Vec<(Term, String)>, Failure> {
    let (mut terms, mut errors) = (Vec::new(), Vec::new());
    for source in sources {
        match reader.read(source) {
            Ok(reading) => {
                reading.warnings.iter().for_each(|warning| out.diagnostic(warning));
                terms.extend(
                    reading.terms.into_iter().map(|(term, line)| (term, format!("{}:{line}", source.name()))),
                );
            }
            Err(found) => errors.extend(found),
        }
    }
    if errors.is_empty() { Ok(terms) } else { Err(Failure::Input(errors)) }
}

impl Input {
    /// The terms, which may have only the forms of `engine`, if one is given.
    pub(crate) fn read(
        &self,
        engine: Option<&Engine>,
        catalog: &Catalog,
        out: &mut Out,
    ) -> Result<Terms, Failure> {
        let mut sources = self.files.iter().map(|path| source(path)).collect::<Result<Vec<_>, _>>()?;
        if let Some(path) =
            self.term.as_ref().filter(|term| term.ends_with(".lam") && Path::new(term).is_file())
        {
            return Err(Failure::Usage(format!("`{path}` is a file, and not a term: write `-f {path}`")));
        }
        sources.extend(self.term.as_ref().map(|text| Source::new("term", text)));
        if sources.is_empty() {
            if io::stdin().is_terminal() {
                out.note("reading terms from standard input, until Ctrl-D");
            }
            sources.push(source(Path::new("-"))?);
        }
        let mut reader = if self.prelude { Reader::with_prelude() } else { Reader::new() };
        reader.set_letters(self.letters);
        engine.into_iter().for_each(|engine| restrict(&mut reader, engine, catalog));
        let terms = read_all(&mut reader, &sources, out)?;
        if terms.is_empty() {
            out.note("warning: the input has no term");
        }
        Ok(Terms { terms, definitions: definitions(&reader) })
    }
}

pub(crate) fn definitions(reader: &Reader) -> Vec<(Name, Term)> {
    reader.definitions().map(|(name, term)| (name, term.clone())).collect()
}
