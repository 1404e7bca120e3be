//! What a snapshot's header tells of a grammar's code.
//!
//! That is no part of the meaning, so it stays out of the body, which tests compare byte for byte.
//! insta keeps whatever stands under `info`.

use crate::base::error::{Error, Result};
use crate::lexer::surroundings::{Surrounding, Surroundings};

// Each key ends in the version of the list that follows it.
/// Its items are `NAME DIGEST`, or `NAME DIGEST compared`.
const PARTS: &str = "surroundings-1:";
const LONG_ACTIONS: &str = "long-actions-1:";

const COMPARED: &str = " compared";

/// Lines of YAML.
pub(super) fn info(surroundings: &Surroundings) -> String {
    let parts = surroundings.parts.iter().map(|(name, part)| {
        format!("{name} {}{}", part.digest, if part.is_compared { COMPARED } else { "" })
    });
    let actions = surroundings.long_actions.iter().map(ToString::to_string);
    format!("info:\n{}{}", list(PARTS, parts), list(LONG_ACTIONS, actions))
}

fn list(key: &str, items: impl Iterator<Item = String>) -> String {
    // A JSON string is a YAML string too.
    let items: String =
        items.map(|item| format!("\n    - {}", serde_json::Value::from(item))).collect();
    format!("  {key}{}\n", if items.is_empty() { " []" } else { &items })
}

/// From the trimmed lines of a header. `None` if it does not tell.
pub(super) fn surroundings(header: &[&str]) -> Result<Option<Surroundings>> {
    let Some(parts) = items(header, PARTS) else { return Ok(None) };
    let damaged = |item| Error::input(format!("the snapshot's header is damaged at `{item}`"));
    let parts = parts.iter().map(|item| part(item).ok_or_else(|| damaged(item)));
    let long_actions = items(header, LONG_ACTIONS).into_iter().flatten().map(Into::into).collect();
    Ok(Some(Surroundings { parts: parts.collect::<Result<_>>()?, long_actions }))
}

/// insta takes the quotes from a string that does not need them.
fn items(header: &[&str], key: &str) -> Option<Vec<String>> {
    let start = header.iter().position(|line| line.starts_with(key))? + 1;
    let items = header[start..].iter().map_while(|line| line.strip_prefix("- "));
    Some(items.map(|item| serde_json::from_str(item).unwrap_or_else(|_| item.to_owned())).collect())
}

fn part(item: &str) -> Option<(String, Surrounding)> {
    let bare = item.strip_suffix(COMPARED);
    let (name, digest) = bare.unwrap_or(item).rsplit_once(' ')?;
    let part = Surrounding { text: None, digest: digest.to_owned(), is_compared: bare.is_some() };
    Some((name.to_owned(), part))
}
