//! Reads a list of rules: a pattern on each line, or JSON.

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use crate::base::error::{Error, Result};
use crate::base::json::reason_of;
use crate::base::named::named_enum;
use crate::base::phrase::Phrase;
use crate::compare::{ListRule, RuleId};

/// Files that hold lists among other things, and whose lines are no patterns.
const FOREIGN_EXTENSIONS: [&str; 16] = [
    "yaml", "yml", "toml", "xml", "csv", "py", "js", "ts", "rb", "rs", "go", "php", "l", "ll",
    "lex", "g4",
];

/// How a list of rules is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ListFormat {
    /// A pattern on each line
    Lines,
    /// JSON Lines or an array, of strings or of rows with a `pattern`
    #[cfg_attr(feature = "cli", value(alias = "jsonl"))]
    Json,
}

named_enum!(ListFormat, "format of lists", {
    Lines => "lines",
    Json => "json" | "jsonl",
});

#[derive(Deserialize)]
struct RuleRow {
    pattern: Option<Value>,
    id: Option<Value>,
    flags: Option<Value>,
    syntax: Option<Value>,
    raw: Option<Value>,
    result: Option<Value>,
}

/// `text` has been decoded, and `extension` is its file's.
pub(crate) fn read_rules(
    text: &str,
    extension: &str,
    format: Option<ListFormat>,
) -> Result<Vec<ListRule>> {
    // Files joined end to end leave byte-order marks in the middle.
    let text = &text.replace("\n\u{FEFF}", "\n");
    match format.map_or_else(|| format_of(text, extension), Ok)? {
        ListFormat::Json => JsonRules { text, line: 1, offset: 0 }.read(),
        ListFormat::Lines => {
            let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
            Ok(lines
                .map(|(number, line)| ListRule { line: Some(number), ..ListRule::new(line) })
                .collect())
        }
    }
}

/// Many a pattern begins with a bracket, so without an extension the signs have to be plain.
fn format_of(text: &str, extension: &str) -> Result<ListFormat> {
    if FOREIGN_EXTENSIONS.contains(&extension) {
        let help = Phrase::new(|to| {
            format!(
                "{} takes each line for a pattern all the same",
                to.pick("ListFormat::Lines", "--from lines")
            )
        });
        let error = Error::input(format!(
            "a .{extension} file is no list of rules, which is a pattern on each line, or JSON"
        ));
        return Err(error
            .with_help("docs/rules.md tells how to get a list out of YAML or a program")
            .with_help(help));
    }
    let first_line = text.trim_start().lines().next().unwrap_or_default().trim_end();
    let is_row = (first_line == "{"
        || first_line.trim_start_matches(['[', ' ']).starts_with("{\"")
        || first_line.starts_with("{ \""))
        && text.contains("\"pattern\"");
    let is_array = serde_json::from_str::<Vec<Value>>(text).is_ok_and(|items| match *items {
        [] | [Value::String(_)] => text.trim().contains('\n'),
        _ => items.iter().all(|item| item.is_string() || item.get("pattern").is_some()),
    });
    let is_json = ["json", "jsonl", "ndjson"].contains(&extension)
        || ["[", "[{"].contains(&first_line)
        || is_row
        || is_array;
    Ok(if is_json { ListFormat::Json } else { ListFormat::Lines })
}

/// Any run of JSON values, each a rule or an array of rules.
struct JsonRules<'t> {
    text: &'t str,
    /// The line on which `offset` lies.
    line: usize,
    offset: usize,
}

impl JsonRules<'_> {
    fn read(mut self) -> Result<Vec<ListRule>> {
        let mut rules = Vec::new();
        let mut values = serde_json::Deserializer::from_str(self.text).into_iter::<&RawValue>();
        while let Some(value) = values.next() {
            let value = value.map_err(|error| self.malformed(&error, values.byte_offset()))?;
            for item in serde_json::from_str(value.get()).unwrap_or_else(|_| vec![value]) {
                let item: &RawValue = item;
                let start = item.get().as_ptr() as usize - self.text.as_ptr() as usize;
                self.line += self.text[self.offset..start].matches('\n').count();
                self.offset = start;
                let rule = rule_of(item.get())
                    .map_err(|error| error.at(self.text, start..start + item.get().len()))?;
                rules.push(ListRule { line: Some(self.line), ..rule });
            }
        }
        Ok(rules)
    }

    /// A row that lacks its end is at fault itself, though that shows only on a later line.
    fn malformed(&self, error: &serde_json::Error, value_start: usize) -> Error {
        let lines_before = self.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let mut at = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let row = self.text[value_start..].trim_start();
        if let Some(line) =
            row.lines().next().filter(|line| line.starts_with('{') && line.trim_end() != "{")
        {
            at = at.min(self.text.len() - row.len() + line.len());
        }
        Error::input(format!("this is not JSON: {}", reason_of(error))).at(self.text, at..at + 1)
    }
}

fn rule_of(json: &str) -> Result<ListRule> {
    let unreadable = |error| Error::input(reason_of(&error));
    let row: RuleRow = match json.as_bytes()[0] {
        b'"' => return serde_json::from_str::<String>(json).map(ListRule::new).map_err(unreadable),
        b'{' => serde_json::from_str(json).map_err(unreadable)?,
        _ => return Err(Error::input("a rule is a string, or an object with a `pattern`")),
    };
    let text = |value: Option<Value>, name: &str| match value {
        None => Ok(None),
        Some(Value::String(text)) => Ok(Some(text)),
        Some(_) => Err(Error::input(format!("the `{name}` of a rule has to be a string"))),
    };
    let pattern =
        text(row.pattern, "pattern")?.ok_or_else(|| Error::input("this rule has no `pattern`"))?;
    let id = |id: Value| {
        let id = id.as_i64().map(RuleId::from).or_else(|| id.as_str().map(RuleId::from));
        id.ok_or_else(|| Error::input("the `id` of a rule has to be a string or a whole number"))
    };
    let is_raw = |raw: Value| {
        raw.as_bool().ok_or_else(|| Error::input("the `raw` of a rule has to be true or false"))
    };
    Ok(ListRule {
        own_id: row.id.map(id).transpose()?,
        flags: text(row.flags, "flags")?,
        syntax: text(row.syntax, "syntax")?.map(|name| name.parse()).transpose()?,
        is_raw: row.raw.map(is_raw).transpose()?,
        result: row.result,
        ..ListRule::new(pattern)
    })
}
