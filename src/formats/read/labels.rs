//! The labels of edges, as regeq writes them and as people do.

use rustc_hash::FxHashMap;

use super::markup;
use crate::base::charset::{CharSet, unicode};
use crate::base::error::{Error, Result};
use crate::base::graph::LabelId;
use crate::formats::machine::MachineBuilder;

pub(super) fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}

/// The characters of a label as `ClassNamer::label` writes it.
pub(super) fn class_of_label(label: &str) -> Option<CharSet> {
    match only_char(label) {
        Some(c) => Some(CharSet::single(c)),
        None if label == "any" => Some(CharSet::ALL),
        None if label.starts_with(['[', '\\']) => unicode::try_class(label),
        None => None,
    }
}

/// Reads the labels that regeq writes, and each class only once.
#[derive(Default)]
pub(super) struct LabelReader<'t>(FxHashMap<&'t str, LabelId>);

impl<'t> LabelReader<'t> {
    pub(super) fn get(
        &mut self,
        text: &'t str,
        builder: &mut MachineBuilder,
        place: impl Fn(Error) -> Error,
    ) -> Result<LabelId> {
        if text == "ε" {
            return Ok(LabelId::EPSILON);
        } else if let Some(&label) = self.0.get(text) {
            return Ok(label);
        }
        let unknown = || place(Error::input("expected one character, a class, `any` or `ε`"));
        let label = builder.label(&class_of_label(text).ok_or_else(unknown)?)?;
        Ok(*self.0.entry(text).or_insert(label))
    }
}

/// What people write on an edge, or above a column.
#[derive(Clone, PartialEq)]
pub(super) enum TypedLabel {
    Symbols(CharSet),
    Epsilon,
}

impl TypedLabel {
    /// A name of the empty string, a symbol, a range, a class, or a list of the last three.
    pub(super) fn parse(text: &str) -> Option<Self> {
        const EPSILONS: [&str; 8] = ["ε", "ϵ", "ɛ", "λ", "Λ", "eps", "epsilon", "lambda"];
        let plain = markup::plain(text);
        if EPSILONS.iter().any(|name| name.eq_ignore_ascii_case(&plain)) {
            return Some(Self::Epsilon);
        }
        let one = |text: &str| symbols(text).or_else(|| symbols(&markup::plain(text)));
        let listed = || {
            let parts: Option<Vec<_>> = text.split(',').map(|part| one(part.trim())).collect();
            Some(CharSet::union_of(&parts?))
        };
        one(text).or_else(listed).map(Self::Symbols)
    }

    /// The labels of a list such as `a, b, ε`, whose parts may be lines too.
    pub(super) fn parse_list(text: &str) -> Option<Vec<Self>> {
        let is_list = text.len() > 1 && class_of_label(text).is_none();
        let parts = text.split(|c| is_list && matches!(c, ',' | '|' | '\n')).map(str::trim);
        parts
            .filter(|part| !part.is_empty())
            .map(Self::parse)
            .collect::<Option<Vec<_>>>()
            .filter(|labels| !labels.is_empty())
    }

    pub(super) fn id(&self, builder: &mut MachineBuilder) -> Result<LabelId> {
        match self {
            Self::Symbols(set) => builder.label(set),
            Self::Epsilon => Ok(LabelId::EPSILON),
        }
    }
}

/// `a`, `'a'`, `a-z` or a class.
fn symbols(text: &str) -> Option<CharSet> {
    match *text.chars().take(4).collect::<Vec<_>>() {
        ['\'', c, '\''] => Some(CharSet::single(c)),
        [first, '-', last] if first.is_alphanumeric() && last.is_alphanumeric() && first < last => {
            Some(CharSet::range(first, last))
        }
        _ => class_of_label(text),
    }
}
