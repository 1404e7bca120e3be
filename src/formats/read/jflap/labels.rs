//! The labels and the expressions, which JFLAP 7 and 8 write alike.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::xml::{File, content};
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::formats::machine::MachineBuilder;
use crate::syntax::{self, Notation, Pattern, Syntax};

impl File<'_> {
    /// Adds the transition that the element `read` labels. `has_ranges` if `[0-9]` is one.
    pub(super) fn transition(
        &mut self,
        [from, to]: [StateId; 2],
        read: Node,
        has_ranges: bool,
        builder: &mut MachineBuilder,
    ) -> Result<()> {
        let label = content(read);
        match *label.chars().collect::<Vec<_>>() {
            ['λ' | 'ε'] => builder.add_path(from, "", to)?,
            ['[', first, '-', last, ']'] if first <= last && has_ranges => {
                let range = builder.label(&CharSet::range(first, last))?;
                builder.add_edge(from, range, to)?;
            }
            [_, _, ..] if label.contains('[') => {
                let (fault, help) = match has_ranges {
                    true => (
                        "is not one range, such as [0-9]",
                        "JFLAP reads only a part of it; use a transition for each range",
                    ),
                    false => ("may be a range or a string", "use a transition for each symbol"),
                };
                let error = Error::unsupported(format!("the label `{label}` {fault}"));
                return Err(self.at(read, error.with_help(help)));
            }
            _ => builder.add_path(from, &label, to)?,
        }
        if let Some(doubt) = doubt_about(&label)
            && self.doubted.insert(label)
        {
            self.warn(read, &doubt);
        }
        Ok(())
    }

    /// JFLAP's operators are `+`, `*` and parentheses, and `!` is the empty string.
    pub(super) fn expression(
        &mut self,
        node: Node,
        notation: Notation,
        budget: &Budget,
    ) -> Result<Pattern> {
        let expression = content(node);
        if let Some(c) = expression.chars().find(|&c| "|∪∣%$^\\ΣΛ·⋅∘•⁺".contains(c))
        {
            let message = format!("`{c}` is a plain symbol to JFLAP, but an operator in textbooks");
            let help = "JFLAP writes union as + and the empty string as !";
            return Err(self.at(node, Error::unsupported(message).with_help(help)));
        }
        if expression.trim().contains(char::is_whitespace) {
            self.warn(node, "the spaces in the expression are ignored; to JFLAP they are symbols");
        }
        // Each replacement is as long as the original, which keeps the places of errors.
        let textbook = expression.replace('!', "%").replace('ø', "$ ");
        syntax::parse(&textbook, Notation { syntax: Syntax::Textbook, ..notation }, budget).map_err(
            |error| {
                let start = node.first_child().map_or(0, |inner| self.offset + inner.range().start);
                match (error.span(), error.origin()) {
                    (Some(span), None) if self.text[start..].starts_with(&expression) => {
                        error.at(self.text, start + span.start..start + span.end)
                    }
                    (_, None) => self.at(node, error),
                    _ => error,
                }
            },
        )
    }
}

/// Why a label may not mean what its author thought, if there is reason to think so.
fn doubt_about(label: &str) -> Option<String> {
    let length = label.chars().count();
    let letters: FxHashSet<_> = label.chars().filter(|c| c.is_alphabetic()).collect();
    let is_prose = letters.len() > 3 || !label.chars().all(char::is_alphanumeric);
    if label == "ε" || label == "λ" {
        Some(format!(
            "the label `{label}` is read as the empty string; to JFLAP it is a symbol, and an empty label is the empty string"
        ))
    } else if length > 1 && is_prose && !label.starts_with('[') {
        Some(format!(
            "the label `{label}` is read as {length} characters in a row, as JFLAP reads it; \
             a choice needs a transition for each symbol"
        ))
    } else {
        None
    }
}

pub(super) fn no_initial_state() -> Error {
    Error::input("the automaton has no initial state")
        .with_help("in JFLAP, right-click a state and choose Initial")
}
