//! Tells a pattern from an automaton, and one format of automata from another.
//!
//! Nearly any text is a valid pattern, so a machine that is taken for one gives a wrong answer
//! and no error. Hence a text is a pattern only if it bears no sign of being anything else.

use serde::de::IgnoredAny;

use crate::base::error::{Error, Result};
use crate::base::named::named_enum;
use crate::base::phrase::{Phrase, Setting};
use crate::formats::read::marks::{self, Marks};
use crate::formats::read::{dot, forlan, listed, table, typed};
use crate::syntax::{Notation, Syntax};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum InputFormat {
    /// One pattern, in the chosen syntax
    #[cfg_attr(feature = "cli", value(alias = "regex"))]
    Pattern,
    /// A transition table: CSV, TSV, Markdown, aligned text or regeq's own
    #[cfg_attr(feature = "cli", value(aliases = ["csv", "tsv", "markdown", "md"]))]
    Table,
    /// regeq's own JSON
    Json,
    /// A finite automaton as Forlan writes it
    Forlan,
    /// A JFLAP file with a finite automaton or a regular expression
    #[cfg_attr(feature = "cli", value(alias = "jff"))]
    Jflap,
    /// A graph for Graphviz, with double circles and an arrow to the start
    Dot,
    /// A flowchart for Mermaid, as regeq writes it
    Mermaid,
    /// A picture that regeq drew
    Svg,
    /// A list of transitions such as δ(p,0) = q, with the start and the final states in words
    List,
}

named_enum!(InputFormat, "input format", {
    Pattern => "pattern" | "regex",
    Table => "table" | "csv" | "tsv" | "markdown" | "md",
    Json => "json",
    Forlan => "forlan",
    Jflap => "jflap" | "jff",
    Dot => "dot",
    Mermaid => "mermaid",
    Svg => "svg",
List => "list",
});

/// A text to be read, and what is known about it.
pub(crate) struct FileText<'a> {
    pub(crate) text: &'a str,
    /// In lower case; empty if there is none.
    pub(crate) extension: &'a str,
    pub(crate) format: Option<InputFormat>,
    pub(crate) notation: Notation<'a>,
    pub(crate) marks: &'a Marks,
}

const PATTERN_EXTENSIONS: [&str; 5] = ["reg", "re", "regex", "regexp", "pattern"];

fn automaton_format(extension: &str) -> Option<InputFormat> {
    match extension {
        "fa" | "efa" | "nfa" | "dfa" | "forlan" => Some(InputFormat::Forlan),
        "csv" | "tsv" | "md" | "markdown" | "table" => Some(InputFormat::Table),
        "jff" | "jflap" => Some(InputFormat::Jflap),
        "dot" | "gv" => Some(InputFormat::Dot),
        "mmd" | "mermaid" => Some(InputFormat::Mermaid),
        "svg" => Some(InputFormat::Svg),
        "json" => Some(InputFormat::Json),
        _ => None,
    }
}

pub(crate) fn names_automaton(extension: &str) -> bool {
    automaton_format(extension).is_some()
}

pub(crate) fn format_by_extension(extension: &str) -> Option<InputFormat> {
    let is_pattern = PATTERN_EXTENSIONS.contains(&extension);
    automaton_format(extension).or(is_pattern.then_some(InputFormat::Pattern))
}

/// Whether most files with this extension are something else than automata.
pub(crate) fn is_general_extension(extension: &str) -> bool {
    matches!(extension, "md" | "markdown" | "json" | "csv" | "tsv")
}

pub(crate) fn format(input: &FileText) -> Result<InputFormat> {
    let FileText { text, extension, notation: Notation { flags, .. }, .. } = *input;
    if PATTERN_EXTENSIONS.contains(&extension) {
        return Ok(InputFormat::Pattern);
    } else if let Some(format) = by_signature(text) {
        return Ok(format);
    }
    let is_table = || {
        typed::has_start_row(text) || typed::has_column_of_marks(text) || !input.marks.is_empty()
    };
    match automaton_format(extension) {
        // Tables get saved as .dfa too.
        Some(InputFormat::Forlan) if !text.contains("{trans") && is_table() => {
            return Ok(InputFormat::Table);
        }
        Some(format) => return Ok(format),
        None if !text.trim().contains('\n') => return Ok(InputFormat::Pattern),
        None => {}
    }
    let ambiguous = |what: &str| {
        Error::input(format!("this could be a pattern of several lines or {what}")).with_help(
            Phrase::new(|to| {
                let [pattern, table] = [InputFormat::Pattern, InputFormat::Table]
                    .map(|format| to.choice(Setting::InputFormat, format));
                format!("say which with {pattern} or {table}")
            }),
        )
    };
    match (is_table(), is_verbose(text, flags)) {
        (true, false) => Ok(InputFormat::Table),
        (true, true) => Err(ambiguous("a transition table")),
        (false, false) if typed::has_linked_rows(text) => {
            Err(marks::with_remedy(ambiguous("a transition table in which no `->` marks the start")))
        }
        (false, false) if speaks_of_automaton(text) => Err(Error::input(
            "this looks like an automaton, but is in none of the formats that regeq reads",
        )
        .with_help("give a table with -> at the start and * at the accepting states, or lines such as `start: p`, `final: q` and `δ(p,0) = q`")
        .with_help(say_it_is_a_pattern())),
        (false, _) => Ok(InputFormat::Pattern),
    }
}

/// Names and labels can hold any signature, so those at the head of the text go first.
fn by_signature(text: &str) -> Option<InputFormat> {
    let head = text.trim();
    let opens = |word: &str| head.starts_with(word) && head.contains('\n');
    // A pattern in ECMAScript may begin with a brace too, but is then no JSON.
    let is_json = || head.starts_with('{') && serde_json::from_str::<IgnoredAny>(text).is_ok();
    Some(if table::has_signature(text) {
        InputFormat::Table
    } else if dot::has_signature(text) {
        InputFormat::Dot
    } else if opens("flowchart ") || opens("stateDiagram") {
        InputFormat::Mermaid
    } else if opens("<") && head.contains("<svg") {
        InputFormat::Svg
    } else if head.starts_with('<') && head.contains("<structure") {
        InputFormat::Jflap
    } else if head.contains("\"regeq-automaton\"") || is_json() {
        InputFormat::Json
    } else if forlan::has_signature(text) {
        InputFormat::Forlan
    } else if listed::has_signature(text) {
        InputFormat::List
    } else {
        return None;
    })
}

/// Whether lines have the words, the arrows or the shape that automata are written with.
fn speaks_of_automaton(text: &str) -> bool {
    const WORDS: [&str; 12] = [
        "state",
        "states",
        "start",
        "initial",
        "final",
        "accept",
        "accepting",
        "transition",
        "transitions",
        "alphabet",
        "dfa",
        "nfa",
    ];
    let lines = || text.lines().take(1000).map(str::to_lowercase);
    let is_telling = |line: &String| {
        let words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let is_state = |word: &str| {
            word.strip_prefix(['q', 's']).is_some_and(|index| index.parse::<u16>().is_ok())
        };
        let is_triple = words.clone().count() == 3
            && line.chars().all(|c| c.is_alphanumeric() || " \t,".contains(c))
            && words.clone().any(|word| word.len() == 1);
        line.contains(['δ', '→'])
            || line.contains("->")
            || is_triple
            || words.clone().count() > 1
                && words.clone().any(|word| WORDS.contains(&word) || is_state(word))
    };
    lines().filter(is_telling).nth(1).is_some()
}

/// Whether the flag `x` is on, with which patterns do run over several lines.
pub(crate) fn is_verbose(text: &str, flags: &str) -> bool {
    let turns_on =
        |flags: &str| flags.chars().take_while(char::is_ascii_alphabetic).any(|c| c == 'x');
    turns_on(flags) || text.split("(?").skip(1).any(turns_on)
}

/// Whether a text is a pattern or an automaton by more than being nothing else.
pub(crate) fn is_plainly_language(input: &FileText) -> bool {
    input.format.is_some()
        || !input.text.trim().contains('\n')
        || is_verbose(input.text, input.notation.flags)
        || format(input).is_ok_and(|format| format != InputFormat::Pattern)
}

pub(crate) fn say_it_is_a_pattern() -> Phrase {
    Phrase::new(|to| {
        let pattern = to.choice(Setting::InputFormat, InputFormat::Pattern);
        format!("if the file holds a pattern, say {pattern}")
    })
}

/// Forlan keeps its expressions in `.reg` files.
pub(crate) fn syntax_by_extension(extension: &str) -> Option<Syntax> {
    (extension == "reg").then_some(Syntax::Textbook)
}
