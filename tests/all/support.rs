//! What the tests share.

use headform_catalog::Catalog;
use headform_render::{TextStyle, View, rows};
use headform_semantics::{Engine, Limits, Run};
use headform_syntax::{Reader, Source, Term};
use headform_verify::{Plan, Report, verify};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

pub(crate) static CATALOG: LazyLock<Catalog> = LazyLock::new(Catalog::standard);

pub(crate) const OMEGA: &str = r"(\x.x x) (\x.x x)";

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

pub(crate) fn engine(name: &str) -> &'static Engine {
    CATALOG.get(name).unwrap()
}

/// The terms of `text`, which may use the prelude.
pub(crate) fn terms(text: &str) -> Vec<Term> {
    let reading = Reader::with_prelude()
        .read(&Source::new("test", text))
        .unwrap_or_else(|errors| panic!("{}", errors[0]));
    reading.terms.into_iter().map(|(term, _)| term).collect()
}

pub(crate) fn term(text: &str) -> Term {
    terms(text).pop().unwrap()
}

pub(crate) fn example(file: &str) -> String {
    std::fs::read_to_string(root().join("examples").join(file)).unwrap()
}

pub(crate) fn run(name: &str, text: &str) -> Run {
    engine(name).run(&term(text), &Limits::with_fuel(1000))
}

/// The rule and the state of each step.
pub(crate) fn steps(name: &str, text: &str) -> Vec<(String, String)> {
    let mut steps = Vec::new();
    engine(name).trace(&term(text), &Limits::default(), |step| {
        steps.push((
            step.rule().map_or(String::new(), |rule| rule.name.to_string()),
            step.state().to_string(),
        ));
    });
    steps
}

/// A trace as `headform trace` prints it.
pub(crate) fn trace(engine: &Engine, term: &Term, fuel: u64, view: &View) -> String {
    let (mut text, width) = (String::new(), TextStyle::label_width(engine.info()));
    let run = rows(engine, term, &Limits::with_fuel(fuel), view, |row| {
        text += &TextStyle::default().row(&row, width)
    });
    format!("{text}-- {}, β-steps: {}\n", run.outcome, run.beta)
}

pub(crate) fn check(ids: &[&str], plan: &Plan) -> Report {
    let (registry, claims) = CATALOG.claims(ids).unwrap();
    verify(&registry, &claims, plan, false, |_, _| {}).unwrap()
}

pub(crate) struct Output {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Output {
    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

/// The command with these arguments, which are split as a shell would split them, in the repository's root.
pub(crate) fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_headform-tests"));
    command
        .args(shlex::split(arguments).unwrap())
        .current_dir(root())
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub(crate) fn finish(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Output { status: output.status.code().unwrap(), out, err }
}

pub(crate) fn headform(arguments: &str) -> Output {
    finish(&mut command(arguments), b"")
}
