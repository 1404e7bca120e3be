//! What copying from a web page or from LaTeX leaves around names and symbols.

use std::borrow::Cow;

const WRAPPERS: [(&str, &str); 13] = [
    ("$$", "$$"),
    ("$", "$"),
    (r"\(", r"\)"),
    ("<i>", "</i>"),
    ("<b>", "</b>"),
    ("<em>", "</em>"),
    ("<strong>", "</strong>"),
    ("<code>", "</code>"),
    (r"\texttt{", "}"),
    (r"\textbf{", "}"),
    (r"\text{", "}"),
    (r"\mathtt{", "}"),
    (r"\mathbf{", "}"),
];

const REPLACEMENTS: [(&str, &str); 21] = [
    ("<i>", ""),
    ("</i>", ""),
    ("<b>", ""),
    ("</b>", ""),
    ("<sub>", "_"),
    ("</sub>", ""),
    (r"\{", "{"),
    (r"\}", "}"),
    (r"\emptyset", "∅"),
    (r"\varnothing", "∅"),
    (r"\epsilon", "ε"),
    (r"\varepsilon", "ε"),
    (r"\lambda", "λ"),
    (r"\Lambda", "Λ"),
    (r"\delta", "δ"),
    (r"\Sigma", "Σ"),
    ("&epsilon;", "ε"),
    ("&lambda;", "λ"),
    ("&empty;", "∅"),
    ("&nbsp;", ""),
    (r"\_", "_"),
];

/// A text without the markup that encloses all of it.
pub(super) fn unwrapped(mut text: &str) -> &str {
    let within = |text, (open, close): (&str, &str)| {
        let inner = str::strip_prefix(text, open)?.strip_suffix(close)?.trim();
        Some(inner).filter(|inner| !inner.is_empty() && !inner.contains(close))
    };
    while let Some(inner) = WRAPPERS.iter().find_map(|&wrapper| within(text, wrapper)) {
        text = inner;
    }
    text
}

/// `q_{10}` and `<i>q</i><sub>10</sub>` become `q_10`, and `\epsilon` becomes `ε`.
pub(super) fn plain(text: &str) -> Cow<'_, str> {
    let is_marked_up = text.contains(['\\', '&'])
        || text.contains("</")
        || text.contains("_{")
        || text.matches('$').nth(1).is_some();
    if !is_marked_up {
        return text.into();
    }
    let mut text = unwrapped(text).to_owned();
    for (markup, meaning) in REPLACEMENTS {
        // Alone, these are names as Forlan writes them.
        if text.contains("</") || !["<i>", "<b>", "<sub>"].contains(&markup) {
            text = text.replace(markup, meaning);
        }
    }
    if text.len() > 2 && text.matches('$').count().is_multiple_of(2) {
        text = text.replace('$', "");
    }
    let mut pieces = text.split("_{");
    let head = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(head, |name, piece| format!("{name}_{}", piece.replacen('}', "", 1))).into()
}
