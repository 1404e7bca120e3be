//! Counts, lists and long texts, as sentences have them.

use itertools::Itertools;

/// "1 note", "2 notes"
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "A", "A and B", or "A, B, C and 4 more". An item that repeats is given once.
pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    list_up_to(3, items)
}

/// As [`list`]. One more than `most` is shown too, since counting it would take as much room.
pub(crate) fn list_up_to(most: usize, items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter().unique().collect_vec();
    if items.len() > most + 1 {
        let more = items.len() - most;
        items.truncate(most);
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// At most `width` characters: if `text` has more, its two ends with "..." between them.
pub(crate) fn clipped(text: &str, width: usize) -> String {
    let length = text.chars().count();
    if length <= width {
        return text.to_owned();
    }
    let tail = (width - "...".len()) / 3;
    let head = text.chars().take(width - "...".len() - tail);
    head.chain("...".chars()).chain(text.chars().skip(length - tail)).collect()
}
