//! Example inputs, and how the shortest ones are found.

use std::fmt::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::grammar::Encoding;
use crate::base::charset::{CodePoint, INPUT_END};
use crate::base::escape::quoted;
use crate::base::graph::StateId;
use crate::dfa::Dfa;

/// A piece of a scanner's input, which for a grammar over bytes need not be UTF-8.
///
/// It displays as a string literal, with `\xFF` for what is not UTF-8, and serialises as a string,
/// with U+FFFD for that. Where the input has to end after it, `<EOF>` is displayed there.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Example {
    bytes: Vec<u8>,
    is_last: bool,
}

impl Example {
    pub(crate) fn of(units: &[CodePoint], encoding: Encoding) -> Self {
        let text = units.strip_suffix(&[INPUT_END]).unwrap_or(units);
        let bytes = match encoding {
            Encoding::Bytes => text.iter().map(|&byte| byte as u8).collect(),
            Encoding::Text => {
                text.iter().filter_map(|&c| char::from_u32(c)).collect::<String>().into()
            }
        };
        Self { bytes, is_last: text.len() < units.len() }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn of_bytes(bytes: &[u8]) -> Self {
        Self { bytes: bytes.to_vec(), is_last: false }
    }

    /// As a grammar with this encoding reads it.
    pub(crate) fn units(&self, encoding: Encoding) -> Vec<CodePoint> {
        let mut units: Vec<_> = match (encoding, self.as_str()) {
            (Encoding::Text, Some(text)) => text.chars().map(CodePoint::from).collect(),
            _ => self.bytes.iter().copied().map(CodePoint::from).collect(),
        };
        units.extend(self.is_last.then_some(INPUT_END));
        units
    }

    /// Whether the input has to end after it, as for an ANTLR rule with `EOF`.
    pub fn is_last(&self) -> bool {
        self.is_last
    }

    /// The input.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The input, if it is UTF-8.
    pub fn as_str(&self) -> Option<&str> {
        std::str::from_utf8(&self.bytes).ok()
    }
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for chunk in self.bytes.utf8_chunks() {
            let text = quoted(chunk.valid());
            f.write_str(&text[1..text.len() - 1])?;
            for byte in chunk.invalid() {
                write!(f, "\\x{byte:02X}")?;
            }
        }
        f.write_str(if self.is_last { "\"<EOF>" } else { "\"" })
    }
}

impl Serialize for Example {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&String::from_utf8_lossy(&self.bytes))
    }
}

/// The JSON fields for some input: `name` with its text, and where that is not UTF-8 and so has
/// been altered, `bytes` with its bytes.
pub(crate) struct InputFields<'a> {
    pub(crate) name: &'static str,
    pub(crate) input: Option<&'a [u8]>,
}

impl Serialize for InputFields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry(self.name, &self.input.map(String::from_utf8_lossy))?;
        if let Some(bytes) = self.input.filter(|bytes| std::str::from_utf8(bytes).is_err()) {
            fields.serialize_entry("bytes", bytes)?;
        }
        fields.end()
    }
}

/// The first string, in witness order, that leads from some roots to each state of a DFA.
pub(crate) struct FirstStrings {
    /// The states that can be reached, in the order of their strings.
    pub(crate) order: Vec<StateId>,
    steps: Vec<Option<Step>>,
}

#[derive(Clone, Copy)]
struct Step {
    /// Dead for a root.
    from: StateId,
    unit: CodePoint,
    length: u32,
}

impl FirstStrings {
    pub(crate) fn new(dfa: &Dfa, roots: &[StateId]) -> Self {
        Self::entering(dfa, roots, |_| true)
    }

    /// Only the strings that enter no other states than the `allowed` ones.
    pub(crate) fn entering(
        dfa: &Dfa,
        roots: &[StateId],
        allowed: impl Fn(StateId) -> bool,
    ) -> Self {
        let firsts: Vec<_> = dfa.classes.iter().map(|class| class.first().unwrap_or(0)).collect();
        let mut found = Self { order: Vec::new(), steps: vec![None; dfa.graph.state_count()] };
        for &root in roots {
            found.reach(root, Step { from: StateId::DEAD, unit: 0, length: 0 });
        }
        let mut next = 0;
        while let Some(&from) = found.order.get(next) {
            next += 1;
            let length = found.length(from) + 1;
            for edge in dfa.graph.edges(from).iter().filter(|edge| allowed(edge.to)) {
                found.reach(edge.to, Step { from, unit: firsts[edge.label.index()], length });
            }
        }
        found
    }

    fn reach(&mut self, state: StateId, step: Step) {
        if let Some(unreached @ None) = self.steps.get_mut(state.index()) {
            *unreached = Some(step);
            self.order.push(state);
        }
    }

    pub(crate) fn length(&self, state: StateId) -> u32 {
        self.steps[state.index()].map_or(0, |step| step.length)
    }

    /// The string of a state that was reached, and the root from which it leads there.
    pub(crate) fn path(&self, mut state: StateId) -> (StateId, Vec<CodePoint>) {
        debug_assert!(self.steps[state.index()].is_some());
        let mut units = Vec::new();
        while let Some(step) = self.steps[state.index()].filter(|step| step.length > 0) {
            units.push(step.unit);
            state = step.from;
        }
        units.reverse();
        (state, units)
    }

    pub(crate) fn units(&self, state: StateId) -> Vec<CodePoint> {
        let (_, units) = self.path(state);
        units
    }
}

/// A key that sorts strings in witness order.
pub(crate) fn witness_key(units: &[CodePoint]) -> (usize, Vec<u32>) {
    (units.len(), units.iter().map(|&unit| crate::base::charset::order::rank(unit)).collect())
}
