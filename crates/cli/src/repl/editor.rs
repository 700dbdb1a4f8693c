//! Where the REPL's lines come from: a terminal, with history and completion, or a pipe.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use std::io::{BufRead, IsTerminal};
use std::path::PathBuf;

pub(super) struct Lines(Option<Editor<Words, FileHistory>>);

struct Words(Vec<String>);

impl Lines {
    pub(super) fn new() -> rustyline::Result<Lines> {
        if !std::io::stdin().is_terminal() {
            return Ok(Lines(None));
        }
        let mut editor = Editor::with_config(
            Config::builder().auto_add_history(true).completion_type(CompletionType::List).build(),
        )?;
        // There is no history before the first use.
        _ = history().map(|path| editor.load_history(&path));
        Ok(Lines(Some(editor)))
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.0.is_some()
    }

    /// The next item, which goes on over lines while a bracket is open. Ctrl-C drops it.
    pub(super) fn next(&mut self, prompt: &str, words: impl FnOnce() -> Vec<String>) -> Option<String> {
        if let Some(editor) = &mut self.0 {
            editor.set_helper(Some(Words(words())));
        }
        let mut item = String::new();
        loop {
            match self.line(if item.is_empty() { prompt } else { "… " }) {
                Err(ReadlineError::Interrupted) => item.clear(),
                Err(_) => return Some(item).filter(|item| !item.is_empty()),
                Ok(line) => {
                    item += &line;
                    let code =
                        || item.lines().flat_map(|line| line.split("--").next().unwrap_or(line).chars());
                    let count = |bracket| code().filter(|c| *c == bracket).count();
                    // On a pipe nobody sees that more is wanted, so a mistake must not swallow the lines after it.
                    if line.trim().is_empty() || count('(') <= count(')') || !self.is_terminal() {
                        return Some(item);
                    }
                    item += "\n ";
                }
            }
        }
    }

    fn line(&mut self, prompt: &str) -> rustyline::Result<String> {
        let Some(editor) = &mut self.0 else {
            let mut bytes = Vec::new();
            let read = std::io::stdin().lock().read_until(b'\n', &mut bytes)?;
            return if read == 0 {
                Err(ReadlineError::Eof)
            } else {
                Ok(String::from_utf8_lossy(&bytes).trim_end().to_owned())
            };
        };
        let line = editor.readline(prompt)?;
        _ = history().map(|path| editor.append_history(&path));
        Ok(line)
    }
}

fn history() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".headform_history"))
}

impl Completer for Words {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":load ") {
            return FilenameCompleter::new().complete(line, at, context);
        }
        let word =
            line[..at].rsplit(|c: char| c.is_whitespace() || "().\\λ".contains(c)).next().unwrap_or_default();
        let fitting = self.0.iter().filter(|known| known.starts_with(word));
        Ok((
            at - word.len(),
            fitting.map(|known| Pair { display: known.clone(), replacement: known.clone() }).collect(),
        ))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}
