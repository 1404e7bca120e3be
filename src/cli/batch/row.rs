//! One line of a batch.

use std::borrow::Cow;
use std::str::FromStr;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::base::error::{Error, Result};
use crate::base::json::reason_of;
use crate::cli::reading::{Reading, Sides};
use crate::syntax::Syntax;

/// Fields are read on demand, so that those a command does not use can be anything.
pub(crate) struct Row<'a> {
    fields: FxHashMap<Cow<'a, str>, &'a RawValue>,
    number: usize,
}

impl<'a> Row<'a> {
    pub(super) fn parse(line: &'a str, number: usize) -> Result<Self> {
        // Files joined end to end leave byte-order marks in the middle.
        let line = line.trim_start_matches('\u{FEFF}').trim_end();
        let fields = serde_json::from_str(line).map_err(|error| {
            if line.contains('\r') {
                return Error::input(format!(
                    "line {number} holds bare CRs; end the rows with LF or CRLF"
                ));
            }
            let (reason, column) = (reason_of(&error), error.column());
            Error::input(format!(
                "line {number} is not a JSON object: {reason}, at column {column}"
            ))
        })?;
        Ok(Self { fields, number })
    }

    pub(super) fn id(&self) -> Option<&'a RawValue> {
        self.fields.get("id").copied()
    }

    /// A null counts as missing.
    pub(crate) fn optional<T: Deserialize<'a>>(&self, name: &str) -> Result<Option<T>> {
        let Some(value) = self.fields.get(name) else { return Ok(None) };
        serde_json::from_str(value.get()).map_err(|error| self.bad(name, &reason_of(&error)))
    }

    pub(crate) fn text(&self, name: &str) -> Result<String> {
        self.optional(name)?.ok_or_else(|| self.bad(name, "it is missing"))
    }

    /// A field that holds what an option's value would.
    pub(crate) fn parsed<T: FromStr<Err = Error>>(&self, name: &str) -> Result<Option<T>> {
        let text = self.optional::<String>(name)?;
        text.map(|text| text.parse().map_err(|error: Error| self.bad(name, error.message())))
            .transpose()
    }

    /// The command line's options, with those that the row sets in their place.
    pub(crate) fn reading(&self, defaults: &Reading) -> Result<Reading> {
        let mut reading = defaults.clone();
        reading.search = self.optional("search")?.unwrap_or(reading.search);
        reading.raw = self.optional("raw")?.unwrap_or(reading.raw);
        reading.alphabet = self.optional("alphabet")?.or(reading.alphabet);
        reading.syntax = self.parsed("syntax")?.or(reading.syntax);
        if let Some(flags) = self.optional("flags")? {
            (reading.flags, reading.ignore_case) = (Some(flags), false);
        }
        Ok(reading)
    }

    pub(crate) fn sides(&self, defaults: &Sides) -> Result<Sides> {
        let both = self.parsed::<Syntax>("syntax")?;
        Ok(Sides {
            left_syntax: self.parsed("left_syntax")?.or(both).or(defaults.left_syntax),
            right_syntax: self.parsed("right_syntax")?.or(both).or(defaults.right_syntax),
            left_flags: self.optional("left_flags")?.or_else(|| defaults.left_flags.clone()),
            right_flags: self.optional("right_flags")?.or_else(|| defaults.right_flags.clone()),
            ..defaults.clone()
        })
    }

    fn bad(&self, name: &str, reason: &str) -> Error {
        Error::input(format!("line {}, field `{name}`: {reason}", self.number))
    }
}
