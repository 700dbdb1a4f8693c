//! The command line.

use crate::output::Failure;
use crate::{compare, eval, graph, show, trace, verify};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use headform_semantics::Limits;
use std::path::PathBuf;

/// The semantics of the λ-calculus as papers print them: run, trace, compare and verify
#[derive(Parser)]
#[command(name = "headform", version, after_help = example(r"headform trace --with projection '\x. (\y. y) x'"))]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print only ASCII, except in the names of free variables
    #[arg(long, global = true)]
    pub(crate) ascii: bool,
    /// When to colour the output; `auto` respects NO_COLOR and pipes
    #[arg(long, global = true, alias = "colour", value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print the result of each term
    #[command(after_help = example("headform eval --prelude --as number 'fact 5'"))]
    Eval(eval::Args),
    /// Print every step
    #[command(after_help = example(r"headform trace --with krivine '(\x. x x) (\y. y)'"))]
    Trace(trace::Args),
    /// Run several semantics side by side
    #[command(after_help = example("headform compare --prelude --with call-by-name,call-by-value 'K I Omega'"))]
    Compare(compare::Args),
    /// Show every reduction path
    #[command(after_help = example("headform graph --prelude --with applicative-order 'K I Omega'"))]
    Graph(graph::Args),
    /// List the semantics and the claims
    #[command(after_help = example("headform list --format json"))]
    List(show::ListArgs),
    /// Show a semantics' rules and its source
    #[command(after_help = example("headform show fig14"))]
    Show(show::ShowArgs),
    /// Derive the machine that corresponds to a rule file, stage by stage
    #[command(after_help = example("headform derive examples/fig12.rules"))]
    Derive(show::DeriveArgs),
    /// Check the papers' claims, or find out how semantics relate
    #[command(after_help = example("headform verify --claim theorem-4 --size 10"))]
    Verify(verify::Args),
    /// Work with terms and definitions line by line
    #[cfg(feature = "repl")]
    #[command(after_help = example("echo 'add 2 2' | headform repl"))]
    Repl(crate::repl::Args),
    /// Serve the stepper page to this machine's browser
    #[cfg(feature = "web")]
    #[command(after_help = example("headform serve --port 8080"))]
    Serve {
        /// The port; 0 picks a free one
        #[arg(long, value_name = "N", default_value_t = 7171)]
        port: u16,
    },
    /// Print the completion script for a shell
    #[command(after_help = example("headform completions bash"))]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn example(command: &str) -> String {
    format!("Example:\n  {command}")
}

#[derive(Args)]
pub(crate) struct Input {
    /// A term, perhaps after definitions. With no term and no file, terms come from standard input
    pub(crate) term: Option<String>,
    /// A file of definitions and terms, read before TERM; `-` is standard input
    #[arg(short, long = "file", value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Define the usual combinators, booleans, pairs, lists and arithmetic
    #[arg(long)]
    pub(crate) prelude: bool,
    /// Make every letter a name, so that `λxy.xy` has two binders
    #[arg(long)]
    pub(crate) letters: bool,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Bounds {
    /// The β-steps that each term may take; `unlimited` lifts the bound on work too
    #[arg(long, value_name = "N|unlimited", value_parser = amount)]
    pub(crate) fuel: Option<Amount>,
    /// Transitions plus nodes built, for each term; the default allows about a second
    #[arg(long, value_name = "N|unlimited", value_parser = amount)]
    max_work: Option<Amount>,
    /// The memory that a run may hold, such as 500M or 8G; a bare number is megabytes [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<u64>,
    /// The nodes that a term may have, written out as a tree [default: 100000000]
    #[arg(long, value_name = "N")]
    max_size: Option<u64>,
}

/// A bound, or none.
#[derive(Clone, Copy)]
pub(crate) struct Amount(Option<u64>);

pub(crate) fn amount(text: &str) -> Result<Amount, String> {
    let number = || {
        text.replace('_', "")
            .parse()
            .map(Some)
            .map_err(|_| "expected a whole number, or `unlimited`".to_owned())
    };
    if text == "unlimited" { Ok(None) } else { number() }.map(Amount)
}

fn bytes(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim().to_uppercase().trim_end_matches("IB").trim_end_matches('B') {
        "" if !unit.is_empty() => Some(0),
        "K" => Some(10),
        "" | "M" => Some(20),
        "G" => Some(30),
        _ => None,
    };
    let size =
        number.parse().ok().zip(shift).map(|(number, shift): (u64, u32)| number.saturating_mul(1 << shift));
    size.ok_or_else(|| "expected a size such as 500M or 8G".to_owned())
}

impl Bounds {
    /// The limits, in which the work allowed by default is the usual divided by `share`.
    pub(crate) fn limits(&self, share: u64) -> Limits {
        let mut limits = match self.fuel {
            None => Limits::default(),
            Some(Amount(None)) => Limits::unlimited(),
            Some(Amount(Some(fuel))) => Limits::with_fuel(fuel),
        };
        let usual = limits.work.map(|work| if self.fuel.is_none() { work / share } else { work });
        limits.work = self.max_work.map_or(usual, |Amount(work)| work);
        limits.memory = self.max_memory.unwrap_or(limits.memory);
        limits.size = self.max_size.unwrap_or(limits.size);
        limits
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Latex,
    Html,
    Svg,
    Dot,
}

impl Format {
    /// A parser for `--format` that takes text, JSON and `others`.
    pub(crate) fn among(
        others: &'static [&'static str],
    ) -> impl clap::builder::TypedValueParser<Value = Format> {
        use clap::builder::{PossibleValuesParser, TypedValueParser};
        PossibleValuesParser::new(["text", "json"].iter().chain(others))
            .try_map(|name| Format::from_str(&name, false))
    }

    /// Refuses several terms where the format holds only one.
    pub(crate) fn check_count(self, terms: usize) -> Result<(), Failure> {
        let message = || Failure::Usage(format!("an SVG holds one graph, and the input has {terms} terms"));
        if self == Format::Svg && terms != 1 { Err(message()) } else { Ok(()) }
    }
}
