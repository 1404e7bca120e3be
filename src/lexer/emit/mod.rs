//! Scanners, tables and grammars as text.

mod blueprint;
mod byte_set;
mod c;
mod c_automaton;
mod c_direct;
mod exit;
mod json;
mod keywords;
mod names;
mod packed;
mod picture;
mod plan;
mod regex;
mod rust;
mod rust_runs;
mod template;
mod toml;
pub(crate) mod yylex;

use self::blueprint::Blueprint;
use super::grammar::Grammar;
use super::ids::KindId;
use super::lanes::Lanes;
use super::tables::{Detail, Tables};
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::named::named_enum;
use crate::formats::Format;

/// Beyond this many states, direct code is slow to compile and too large for the caches.
const MOST_STATES_FOR_DIRECT: usize = 2000;

/// What [`Grammar::emit`] is to write.
#[derive(Clone, Debug)]
#[must_use]
pub struct Emit {
    target: Target,
    prefix: Option<String>,
    style: Option<Style>,
    tells_rules: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    Json,
    Rust,
    C,
    Toml,
    Picture(Format),
}

/// How a generated scanner holds its automaton. Both have the same interface and results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Style {
    /// States as code: the faster, and the default up to 2,000 states
    Direct,
    /// States as rows of a table: the smaller
    Table,
}

named_enum!(Style, "style", {
    Direct => "direct",
    Table => "table",
});

impl Emit {
    fn new(target: Target) -> Self {
        Self { target, prefix: None, style: None, tells_rules: false }
    }

    /// Versioned tables, for a scanner in any language.
    pub fn json() -> Self {
        Self::new(Target::Json)
    }

    /// One Rust file that needs only `core`, for `mod` or `include!`.
    pub fn rust() -> Self {
        Self::new(Target::Rust)
    }

    /// One C99 header.
    pub fn c() -> Self {
        Self::new(Target::C)
    }

    /// The grammar itself in TOML, with the same meaning: the way to convert a flex file.
    ///
    /// ```
    /// use regeq::{Emit, Grammar};
    ///
    /// let toml = Grammar::parse_flex("%%\n[[:digit:]]+  return NUMBER;")?.emit(&Emit::toml())?;
    /// assert!(toml.contains(r#"{ name = "NUMBER", regex = '[0-9]+' }"#));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn toml() -> Self {
        Self::new(Target::Toml)
    }

    /// A picture of the automaton, with its kinds and modes.
    pub fn svg() -> Self {
        Self::new(Target::Picture(Format::Svg))
    }

    /// The same picture in Graphviz's language.
    pub fn dot() -> Self {
        Self::new(Target::Picture(Format::Dot))
    }

    /// The same picture in Mermaid's language.
    pub fn mermaid() -> Self {
        Self::new(Target::Picture(Format::Mermaid))
    }

    /// Makes the scanner tell which rule matched. Its automaton then keeps rules apart, and not
    /// only kinds.
    pub fn rule_numbers(self, tells_rules: bool) -> Self {
        Self { tells_rules, ..self }
    }

    /// Sets what the generated names begin with: by default `scanner` in C and nothing in Rust.
    pub fn prefix(self, prefix: &str) -> Self {
        Self { prefix: Some(prefix.to_owned()), ..self }
    }

    /// Sets the style, rather than leave it to the automaton's size. [`Style::Table`] also leaves
    /// out the window in which long input is read.
    pub fn style(self, style: Style) -> Self {
        Self { style: Some(style), ..self }
    }

    pub(crate) fn write(&self, grammar: &Grammar, budget: &Budget) -> Result<String> {
        if let Some(prefix) = self.prefix.as_deref().filter(|prefix| !names::is_prefix(prefix)) {
            return Err(Error::input(format!(
                "the prefix {prefix:?} must be an ASCII letter, and then letters, digits and `_`"
            )));
        }
        let detail = if self.tells_rules { Detail::Rules } else { Detail::Actions };
        let mut tables = match self.target {
            Target::Toml => return toml::write(grammar, budget),
            Target::Picture(format) => return picture::write(grammar, format, detail, budget),
            _ => Tables::build(grammar, detail, budget)?,
        };
        let _text = budget.reserve(24 * tables.next.len())?;
        if self.target == Target::Json {
            return Ok(json::write(grammar, &tables));
        }
        for action in &mut tables.actions {
            action.kind = action.rule.map_or(action.kind, |rule| KindId::new(rule.index()));
        }
        let fits = tables.state_count() <= MOST_STATES_FOR_DIRECT;
        let plan = match self.style.unwrap_or(if fits { Style::Direct } else { Style::Table }) {
            Style::Direct => plan::Plan::new(&tables, usize::MAX, budget)?,
            Style::Table => None,
        };
        let scanner = Blueprint {
            grammar,
            lanes: if self.style == Some(Style::Table) { None } else { Lanes::new(&tables) },
            plan: plan.filter(|plan| !plan.nodes.is_empty()),
            tables,
            tells_rules: self.tells_rules && !grammar.rules.is_empty(),
        };
        Ok(match self.target {
            Target::Rust => rust::write(&scanner, self.prefix.as_deref().unwrap_or("")),
            _ => c::write(&scanner, self.prefix.as_deref().unwrap_or("scanner")),
        })
    }
}
