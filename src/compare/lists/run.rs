//! Which rule wins one text.

use itertools::Itertools;
use serde::Serialize;
use serde::ser::Serializer;

use super::rule::{ListRule, RuleId};
use super::table::RuleTable;
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::placed::PlacedText;

/// The rule that wins a text. It serialises as `regeq rules run --json` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Winner {
    /// The text.
    pub text: PlacedText,
    /// The first rule that is known to match it, if any is.
    pub rule: Option<ListRule>,
    /// The undecided rules before that one, which may match too.
    pub rests_on: Vec<RuleId>,
}

/// The rows of `table` are `rules`.
pub(crate) fn run(rules: &[ListRule], table: &RuleTable, text: PlacedText) -> Result<Winner> {
    let (mut rule, mut rests_on) = (None, Vec::new());
    let is_text = CharSet::of(&text.text).is_subset(&table.settings.universe);
    let rows = (0..rules.len()).filter(|_| is_text).collect_vec();
    for row in table.likely_takers(&rows, &text) {
        let takes = table.takes(row, &text, &table.settings.allowance.start());
        match takes.or_else(|error| table.reason(error).map(|_| None))? {
            Some(true) => {
                rule = Some(rules[row].clone());
                break;
            }
            Some(false) => {}
            None => rests_on.push(rules[row].id()),
        }
    }
    Ok(Winner { text, rule, rests_on })
}

#[derive(Serialize)]
struct WinnerFields<'a> {
    text: &'a str,
    rule: Option<RuleId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<&'a serde_json::Value>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rests_on: &'a [RuleId],
}

impl Serialize for Winner {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let rule = self.rule.as_ref();
        let result = rule.and_then(|rule| rule.result.as_ref());
        WinnerFields {
            text: &self.text.text,
            rule: rule.map(ListRule::id),
            result,
            rests_on: &self.rests_on,
        }
        .serialize(serializer)
    }
}
