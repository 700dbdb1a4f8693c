//! Results to standard output, and everything else to standard error.

use crate::args::Format;
use clap::ColorChoice;
use headform_render::{Document, TextStyle};
use headform_semantics::{Limit, Limits, Outcome, Run};
use headform_syntax::print::Style;
use headform_syntax::{Diagnostic, Term};
use serde_json::{Value, json};
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

/// Why a command could not be carried out. The exit status is 2.
pub(crate) enum Failure {
    Usage(String),
    Input(Vec<Diagnostic>),
}

impl From<headform_verify::Error> for Failure {
    fn from(error: headform_verify::Error) -> Failure {
        Failure::Usage(error.to_string())
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Input(vec![error])
    }
}

pub(crate) struct Out {
    stdout: BufWriter<Stdout>,
    pub(crate) style: TextStyle,
    pub(crate) is_terminal: bool,
    colours_errors: bool,
}

/// A term that is only shown on the way, and has more nodes than this, is given by its size.
const LARGEST_SHOWN: u64 = 100_000;

impl Out {
    pub(crate) fn new(ascii: bool, colour: ColorChoice) -> Out {
        let wanted = |auto| {
            if colour == ColorChoice::Auto {
                auto != anstream::ColorChoice::Never
            } else {
                colour == ColorChoice::Always
            }
        };
        let mut style = TextStyle::default();
        (style.ascii, style.colour) = (ascii, wanted(anstream::AutoStream::choice(&io::stdout())));
        let colours_errors = wanted(anstream::AutoStream::choice(&io::stderr()));
        Out {
            stdout: BufWriter::with_capacity(1 << 14, io::stdout()),
            style,
            is_terminal: io::stdout().is_terminal(),
            colours_errors,
        }
    }

    pub(crate) fn write(&mut self, text: impl Display) {
        written(write!(self.stdout, "{text}"));
        if self.is_terminal {
            self.flush();
        }
    }

    pub(crate) fn line(&mut self, text: impl Display) {
        self.write(format_args!("{text}\n"));
    }

    /// Text in the notation, which `--ascii` spells out.
    pub(crate) fn spelled(&mut self, text: impl Display) {
        self.write(self.style.spell(&text.to_string()));
    }

    pub(crate) fn flush(&mut self) {
        written(self.stdout.flush());
    }

    /// One value on one line. With `--ascii`, JSON's own escapes keep it as it is.
    pub(crate) fn json(&mut self, value: &Value) {
        self.line(self.escaped(value));
    }

    pub(crate) fn escaped(&self, value: &Value) -> String {
        let escape = |c: char| {
            if c.is_ascii() {
                c.to_string()
            } else {
                c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect()
            }
        };
        Some(value.to_string())
            .map(
                |text| {
                    if self.style.ascii && !text.is_ascii() {
                        text.chars().map(escape).collect()
                    } else {
                        text
                    }
                },
            )
            .unwrap_or_default()
    }

    pub(crate) fn document(&mut self, document: &Document, format: Format) {
        self.write(match format {
            Format::Latex => document.latex(),
            Format::Html => document.html(),
            _ => document.text(self.style),
        });
    }

    /// A line for standard error, after all the results so far.
    pub(crate) fn note(&mut self, text: impl Display) {
        self.flush();
        _ = writeln!(io::stderr(), "{}", self.style.spell(&text.to_string()));
    }

    pub(crate) fn diagnostic(&mut self, diagnostic: &Diagnostic) {
        self.flush();
        _ = writeln!(io::stderr(), "{}", diagnostic.render(self.colours_errors));
    }

    /// Reports `failure`, and gives the exit status.
    pub(crate) fn fail(&mut self, failure: &Failure) -> u8 {
        match failure {
            Failure::Usage(message) => self.note(format_args!("error: {message}")),
            Failure::Input(errors) => errors.iter().for_each(|error| self.diagnostic(error)),
        }
        2
    }

    /// How terms are printed: on one line, with names.
    pub(crate) fn terms(&self) -> Style {
        let mut style = Style::default();
        style.ascii = self.style.ascii;
        style
    }

    /// A term that is not itself the answer.
    pub(crate) fn brief(&self, term: &Term) -> String {
        if term.size() > LARGEST_SHOWN {
            format!("(a term of {} nodes)", term.size())
        } else {
            term.styled(self.terms()).to_string()
        }
    }

    /// The keys that every run has in JSON. `term` is the result as it is to be given.
    pub(crate) fn summary(&self, semantics: &str, run: &Run, term: Option<String>) -> Value {
        let mut object = json!({"semantics": semantics, "outcome": run.outcome.to_string(), "term": term, "beta": run.beta, "steps": run.steps});
        if let Some(limit) = run.outcome.limit() {
            object["limit"] = limit.to_string().into();
        }
        if let Outcome::Stuck(why) = &run.outcome {
            object["message"] = why.as_str().into();
        }
        if let Some(reached) =
            run.reached().filter(|reached| !run.is_done() && reached.size() <= LARGEST_SHOWN)
        {
            object["reached"] = self.brief(reached).into();
        }
        object
    }

    /// Says on standard error why `run` has no result, and what would let it go on.
    pub(crate) fn explain(&mut self, place: &str, run: &Run, limits: &Limits) {
        let why = match (&run.outcome, run.outcome.limit()) {
            (Outcome::Stuck(why), _) => why.clone(),
            (Outcome::Loops, _) => "a state recurred, so there is no end, whatever --fuel allows".to_owned(),
            (_, Some(Limit::Fuel)) => {
                "there is no end within the fuel; raise it with --fuel N, or --fuel unlimited".to_owned()
            }
            (_, Some(Limit::Work)) => {
                let work = limits.work.unwrap_or_default();
                format!(
                    "there is no end within the limit on work ({work}); raise it with --max-work N, or lift it with --fuel unlimited"
                )
            }
            (_, Some(Limit::Memory)) => format!(
                "it met the limit on memory ({} MB); raise it with --max-memory SIZE",
                limits.memory >> 20
            ),
            (_, Some(Limit::Size)) => format!(
                "a term has more nodes than the limit on size ({}); raise it with --max-size N",
                limits.size
            ),
            (_, Some(_)) => "it was interrupted".to_owned(),
            _ => return,
        };
        self.note(format_args!("{place}: {}: {why}", ending(run)));
        if let Some(reached) = run
            .reached()
            .filter(|_| matches!(run.outcome, Outcome::Stuck(_) | Outcome::OutOfFuel(Limit::Fuel)))
        {
            self.note(format_args!("  the term reached: {}", self.brief(reached)));
        }
    }
}

/// `loops after 2 β-steps`
pub(crate) fn ending(run: &Run) -> String {
    format!("{} after {} β-step{}", run.outcome, run.beta, if run.beta == 1 { "" } else { "s" })
}

/// A reader that has gone, as `head` does, ends the program quietly.
fn written(result: io::Result<()>) {
    match result {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => {
            _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
            std::process::exit(2)
        }
    }
}
