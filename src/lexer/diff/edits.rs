//! The parts in which two texts of code differ.

use itertools::Itertools;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::base::prose::clipped;

/// Longer texts are not searched for the statements that they share, which takes quadratic time.
const MOST_STATEMENTS: usize = 2000;

/// The most characters shown of one side of an edit, and of the text around what differs in it.
const WIDEST_PART: usize = 56;
const WIDEST_CONTEXT: usize = 18;

/// One or more statements that became others. If both sides are the same, they moved.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CodeEdit {
    /// What was taken out and what was put in, less all that is common to both.
    pub(super) essence: [String; 2],
    /// The same with some of the text around it, cut to fit a line. An absent side is empty.
    pub(super) shown: [String; 2],
}

pub(super) fn code_edits(old: &str, new: &str) -> Vec<CodeEdit> {
    let [old_statements, new_statements] = [old, new].map(statements);
    if old_statements.len().max(new_statements.len()) > MOST_STATEMENTS {
        return Vec::from_iter((old != new).then(|| CodeEdit::new(old, new)));
    }
    let mut edits = Vec::new();
    for operation in capture_diff_slices(Algorithm::Myers, &old_statements, &new_statements) {
        let (tag, was, is) = operation.as_tag_tuple();
        let (was, is) = (&old_statements[was], &new_statements[is]);
        match tag {
            DiffTag::Equal => {}
            _ if was.len() == is.len() => {
                edits.extend(was.iter().zip(is).map(|(was, is)| CodeEdit::new(was, is)))
            }
            _ => edits.push(CodeEdit::new(&was.concat(), &is.concat())),
        }
    }
    let mut edits = edits.into_iter().unique_by(|edit| edit.essence.clone()).collect_vec();
    let added = edits.iter().filter(|edit| edit.shown[0].is_empty()).cloned().collect_vec();
    for CodeEdit { essence: [_, text], shown: [_, shown] } in added {
        if let Some(removal) = edits.iter_mut().find(|edit| edit.essence == [&*text, ""]) {
            *removal =
                CodeEdit { essence: [text.clone(), text.clone()], shown: [shown.clone(), shown] };
            edits.retain(|edit| edit.essence != ["", &*text]);
        }
    }
    edits
}

fn statements(code: &str) -> Vec<&str> {
    code.split_inclusive([';', '{', '}', '\n']).collect()
}

/// Runs of letters and digits, and every other character by itself.
fn words(code: &str) -> Vec<&str> {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
    let (mut words, mut rest) = (Vec::new(), code);
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()).max(first.len_utf8());
        words.push(&rest[..length]);
        rest = &rest[length..];
    }
    words
}

impl CodeEdit {
    fn new(old: &str, new: &str) -> Self {
        let [was, is] = [old, new].map(words);
        let before = was.iter().zip(&is).take_while(|(a, b)| a == b).count();
        let ends = was[before..].iter().rev().zip(is[before..].iter().rev());
        let after = ends.take_while(|(a, b)| a == b).count();
        let essence = [&was, &is].map(|words| words[before..words.len() - after].concat());

        let fits = [old, new].iter().all(|text| text.chars().count() <= WIDEST_PART);
        let lead = fitting(was[..before].iter().rev());
        let trail = fitting(was[was.len() - after..].iter());
        let cut = |is_cut: bool| if is_cut { "..." } else { "" };
        let with_context = |essence: &String| {
            let (head, tail) =
                (was[before - lead..before].concat(), was[was.len() - after..][..trail].concat());
            let middle = clipped(essence, WIDEST_PART);
            format!("{}{head}{middle}{tail}{}", cut(lead < before), cut(trail < after))
        };
        let shown =
            if fits { [old, new].map(str::to_owned) } else { essence.each_ref().map(with_context) };
        Self {
            shown: shown.map(|text| text.split('\n').filter(|line| !line.is_empty()).join(" ")),
            essence,
        }
    }
}

/// How many of the words fit beside an edit.
fn fitting<'w>(words: impl Iterator<Item = &'w &'w str>) -> usize {
    let widths = words.scan(0, |width, word| {
        *width += word.chars().count();
        Some(*width)
    });
    widths.take_while(|&width| width <= WIDEST_CONTEXT).count()
}
