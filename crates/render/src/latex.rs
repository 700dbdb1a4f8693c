//! Documents for `pdflatex`.

use crate::document::{Block, DEEPEST, inference, is_small};
use crate::math::{math, words};
use crate::{Document, Row};
use headform_semantics::Derivation;
use headform_syntax::print::Role;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,mathpartir,ebproof,adjustbox,xcolor}
\newcommand{\gap}{\;\allowbreak}
\newcommand{\redex}[1]{\begingroup\color{red!70!black}#1\endgroup}
% A label in a column of this width, an arrow, and a formula that may run over several lines.
\newlength{\labelcolumn}
\newcommand{\step}[3]{\par\noindent\hangindent=\dimexpr\labelcolumn+3em\relax
  \makebox[\labelcolumn][l]{\small\textsf{#1}}\makebox[2em]{\(#2\)}\(#3\)\par\smallskip}
\setlength{\parindent}{0pt}
\raggedright
\pagestyle{empty}
\begin{document}
";

impl Document {
    /// The document as a whole LaTeX file. Its body needs only the few lines of its preamble.
    pub fn latex(&self) -> String {
        PREAMBLE.to_owned()
            + &self
                .blocks
                .iter()
                .map(|block| format!("\n{}\\medskip\n", self::block(block)))
                .collect::<String>()
            + "\n\\end{document}\n"
    }
}

fn block(block: &Block) -> String {
    let line = |text: &str| words(text).replace('\n', " ");
    match block {
        Block::Heading(text) => format!("\\subsection*{{{}}}\n", line(text)),
        Block::Words(text) => line(text) + "\\par\n",
        Block::Formulas(lines) => steps(lines.iter().map(|line| ("", "", formula(line)))),
        Block::Rules(rules, false) => steps(rules.iter().map(|rule| (&*rule.name, "", formula(&rule.text)))),
        Block::Rules(rules, true) => {
            let drawn = rules.iter().map(|rule| {
                let (premises, conclusion) = inference(rule);
                let above = Vec::from_iter(premises.into_iter().map(math)).join(r" \\ ");
                format!(
                    "\\inferrule*[right={{\\upshape\\textsf{{{}}}}}]{{{above} }}{{{}}}\n",
                    line(&rule.name),
                    math(conclusion)
                )
            });
            format!("\\begin{{mathpar}}\n{}\\end{{mathpar}}\n", Vec::from_iter(drawn).join("\\and\n"))
        }
        Block::Trace(rows) => steps(rows.iter().flat_map(row)),
        Block::Tree(derivation, names) => tree(derivation, names),
        Block::Table(rows) => {
            let columns = "l".repeat(rows.first().map_or(1, Vec::len));
            let rows = rows.iter().map(|row| {
                format!("{{}}{} \\\\\n", Vec::from_iter(row.iter().map(|cell| line(cell))).join(" & "))
            });
            format!(
                "\\adjustbox{{max width=\\linewidth}}{{\\begin{{tabular}}{{{columns}}}\n{}\\end{{tabular}}}}\\par\n",
                rows.collect::<String>()
            )
        }
        Block::Picture(_) => String::new(),
    }
}

/// A rule, with the words of its side condition upright.
fn formula(text: &str) -> String {
    const WORDS: [&str; 30] = [
        "where",
        "and",
        "is",
        "not",
        "an",
        "the",
        "of",
        "in",
        "has",
        "no",
        "each",
        "that",
        "as",
        "starts",
        "lambda",
        "variable",
        "application",
        "sum",
        "selects",
        "becomes",
        "normal",
        "form",
        "suspension",
        "nothing",
        "deeper",
        "projection",
        "spine",
        "counts",
        "passed",
        "by",
    ];
    let (rule, condition) =
        text.split_at(text.find(" where ").or(text.find(" starts as ")).unwrap_or(text.len()));
    let word = |word: &str| if WORDS.contains(&word) { format!(r"\textrm{{{word}}}") } else { math(word) };
    math(rule) + &Vec::from_iter(condition.split(' ').map(word)).join(r"\gap ")
}

fn row(row: &Row) -> Vec<(&str, &str, String)> {
    let spans = row.state.spans().map(|(role, text)| {
        if role == Some(Role::Redex) { format!(r"\redex{{{}}}", math(text)) } else { math(text) }
    });
    let registers = row.registers.iter().map(|(name, value)| ("", "", math(&format!("{name} = {value}"))));
    [(&*row.label, row.arrow, spans.collect())].into_iter().chain(registers).collect()
}

fn steps<'a>(steps: impl Iterator<Item = (&'a str, &'a str, String)>) -> String {
    let steps = Vec::from_iter(steps);
    let widest = steps.iter().map(|(label, ..)| label.chars().count()).max().unwrap_or(0).min(30);
    let step = |(label, arrow, formula): &(&str, &str, String)| {
        format!("\\step{{{}}}{{{}}}{{{formula}}}\n", words(label), math(arrow))
    };
    format!("\\setlength{{\\labelcolumn}}{{{:.1}em}}\n", 0.5 * widest as f64)
        + &steps.iter().map(step).collect::<String>()
}

/// A large tree would be wider than TeX can measure, so it becomes an indented list.
fn tree(derivation: &Derivation, names: &[String]) -> String {
    if !is_small(derivation) {
        let indented = |(depth, inference): (usize, &headform_semantics::Inference)| {
            (
                &*names[inference.rule],
                "",
                format!(
                    r"\hspace*{{{:.1}em}}{}",
                    0.6 * depth.min(DEEPEST) as f64,
                    math(&inference.conclusion)
                ),
            )
        };
        return steps(derivation.top_down().into_iter().map(indented));
    }
    let inferences = derivation.inferences().iter().map(|inference| {
        format!(
            "\\infer{{{}}}[{{\\scriptsize\\textsf{{{}}}}}]{{{}}}\n",
            inference.premises,
            words(&names[inference.rule]),
            math(&inference.conclusion)
        )
    });
    format!(
        "\\adjustbox{{max width=\\linewidth}}{{\\begin{{prooftree}}\n{}\\end{{prooftree}}}}\\par\n",
        inferences.collect::<String>()
    )
}
