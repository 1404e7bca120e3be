//! What a callback may do to the scan.
//!
//! Every judgement errs to one side: a callback can be followed only if all that it does with its
//! lexer is plainly to look at it, and if its result plainly decides no more than a token's value.

use indexmap::IndexSet;
use itertools::Itertools;

use super::code::{RustCode, enclosing_bracket, word_at};
use super::enums::Leaf;
use super::file::{RustFile, RustFunction};
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::lexer::grammar::Unknown;

/// The members of a lexer that leave its place as it is.
const HARMLESS_MEMBERS: [&str; 7] =
    ["slice", "span", "range", "source", "remainder", "extras", "clone"];

/// Functions under these are not the program's own, and know nothing of logos.
const STANDARD_PATHS: [&str; 19] = [
    "std", "core", "alloc", "str", "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16",
    "i32", "i64", "i128", "isize", "f32", "f64",
];

#[derive(Default)]
pub(super) struct CallbackEffect {
    pub(super) skip: bool,
    /// The callback, with the items of the file that it uses.
    pub(super) text: String,
    pub(super) unknown: Option<Unknown>,
}

/// What a callback's result does.
enum CallbackResult {
    Keeps,
    Skips,
    /// It completes "the rule ...".
    Unknown(String),
}

pub(super) struct Callbacks<'a> {
    pub(super) file: &'a RustFile,
    pub(super) enum_name: &'a str,
    pub(super) budget: &'a Budget,
}

impl<'a> Callbacks<'a> {
    pub(super) fn effect(&self, leaf: &'a Leaf) -> Result<CallbackEffect> {
        let skips = CallbackEffect { skip: true, ..CallbackEffect::default() };
        let Some(callback) = &leaf.definition.callback else {
            return Ok(if leaf.variant.is_none() { skips } else { CallbackEffect::default() });
        };
        let (steering, result) = match &*callback.0 {
            [bar, parameter, other_bar, body @ ..] if bar == "|" && other_bar == "|" => {
                if is_path_to("Skip", body) {
                    return Ok(skips);
                }
                (self.steering(parameter, body)?, self.result_of_body(body, leaf))
            }
            path if is_path_to("skip", path) && self.functions(path).is_empty() => {
                return Ok(skips);
            }
            path => {
                let functions = self.functions(path);
                let steerings = functions.iter().map(|function| self.steering_of(function, 0));
                let unseen = functions
                    .is_empty()
                    .then(|| format!("has the callback {}, which cannot be seen", callback.text()));
                (
                    steerings.collect::<Result<Vec<_>>>()?.into_iter().flatten().next().or(unseen),
                    self.result_of_functions(&functions, leaf),
                )
            }
        };
        let skip = leaf.variant.is_none() || matches!(result, CallbackResult::Skips);
        let unknown = match (steering, result) {
            (Some(reason), _) => Some(Unknown { moves_input: true, ..Unknown::new(reason) }),
            (None, CallbackResult::Unknown(reason)) if leaf.variant.is_some() => {
                Some(Unknown::new(reason))
            }
            _ => None,
        };
        Ok(CallbackEffect { skip, text: self.with_its_items(callback)?, unknown })
    }

    /// The text of some code, and of every item of the file that it names, directly or not.
    pub(super) fn with_its_items(&self, code: &RustCode) -> Result<String> {
        let reached = self.reached_items(&code.0)?;
        let items = reached
            .into_iter()
            .flat_map(|name| self.file.items[name].iter().map(move |item| (name, item)));
        let texts = items.map(|(name, item)| {
            if item.function.is_some() {
                item.code.text()
            } else {
                format!("{name}={};", item.code.text())
            }
        });
        Ok([code.text()].into_iter().chain(texts).join(" "))
    }

    fn reached_items(&self, words: &[String]) -> Result<IndexSet<&'a str>> {
        let known = |word: &String| Some(self.file.items.get_key_value(word)?.0.as_str());
        let (mut reached, mut next) = (words.iter().filter_map(known).collect::<IndexSet<_>>(), 0);
        while let Some(&name) = reached.get_index(next) {
            next += 1;
            for item in &self.file.items[name] {
                self.budget.spend(item.code.0.len())?;
                reached.extend(item.code.0.iter().filter_map(known));
            }
        }
        Ok(reached)
    }

    /// The functions of this file that a path may name. One through another module names none.
    fn functions(&self, path: &[String]) -> Vec<&'a RustFunction> {
        let path = &path[..path
            .iter()
            .position(|word| word == "<")
            .map_or(path.len(), |at| at.saturating_sub(1))];
        let is_local = |step: &String| {
            matches!(&**step, "self" | "::") || step.starts_with(char::is_uppercase)
        };
        match path {
            [steps @ .., name] if steps.iter().all(is_local) => self
                .file
                .items
                .get(name)
                .into_iter()
                .flatten()
                .filter_map(|item| item.function.as_ref())
                .collect(),
            _ => Vec::new(),
        }
    }

    fn steering_of(&self, function: &'a RustFunction, parameter: usize) -> Result<Option<String>> {
        match function.parameters.get(parameter) {
            Some(Some(name)) => self.steering(name, &function.body.0),
            _ => Ok(Some("has a callback whose lexer cannot be traced".to_owned())),
        }
    }

    /// How some code may move the lexer that it knows by `name`, itself or through its callees.
    fn steering(&self, name: &'a str, words: &'a [String]) -> Result<Option<String>> {
        let (mut pending, mut next) = (IndexSet::from([(name, words)]), 0);
        while let Some(&(name, words)) = pending.get_index(next) {
            next += 1;
            for index in words.iter().positions(|word| word == name && name != "_") {
                self.budget.spend(index)?;
                let before = index.checked_sub(1).map_or("", |at| &words[at]);
                match (before, word_at(words, index + 1), word_at(words, index + 2)) {
                    (_, ".", member) if HARMLESS_MEMBERS.contains(&member) => continue,
                    (_, ".", member) if before != "." => {
                        return Ok(Some(format!("has a callback that calls {member}")));
                    }
                    (".", ..) if word_at(words, index.saturating_sub(2)) != "." => continue,
                    _ => {}
                }
                let callees = self.callees(words, index);
                if callees.is_empty() {
                    return Ok(Some(
                        "has a callback that hands its lexer to code that cannot be seen"
                            .to_owned(),
                    ));
                }
                pending.extend(callees);
            }
        }
        Ok(None)
    }

    /// Where the word at `index` is a whole argument of a function of this file: what that calls it,
    /// and its body.
    fn callees(&self, words: &[String], index: usize) -> Vec<(&'a str, &'a [String])> {
        let Some((open, position)) = enclosing_bracket(words, index) else { return Vec::new() };
        if words[open] != "(" || !matches!(word_at(words, index + 1), "," | ")") {
            return Vec::new();
        }
        let callee = |function: &'a RustFunction| {
            Some((function.parameters.get(position)?.as_deref()?, &*function.body.0))
        };
        self.functions(path_before(words, open))
            .into_iter()
            .map(callee)
            .collect::<Option<_>>()
            .unwrap_or_default()
    }

    fn result_of_functions(&self, functions: &[&RustFunction], leaf: &Leaf) -> CallbackResult {
        if !functions.is_empty()
            && functions.iter().all(|function| is_path_to("Skip", &function.output.0))
        {
            return CallbackResult::Skips;
        }
        let outputs = functions.iter().flat_map(|function| &function.output.0);
        let aliases = outputs
            .clone()
            .filter_map(|word| self.file.items.get(word))
            .flatten()
            .filter(|item| item.function.is_none());
        self.result_by_names(outputs.chain(aliases.flat_map(|alias| &alias.code.0)), leaf)
    }

    fn result_of_body(&self, body: &[String], leaf: &Leaf) -> CallbackResult {
        let tail = tail_of(body);
        if is_path_to("Skip", tail) && !body.iter().any(|word| word == "return" || word == "?") {
            return CallbackResult::Skips;
        }
        let call = enclosing_bracket(tail, tail.len().saturating_sub(1))
            .filter(|_| tail.last().is_some_and(|last| last == ")"));
        let callee = call
            .map(|(open, _)| &tail[..open])
            .filter(|callee| path_before(callee, callee.len()) == *callee && !callee.is_empty());
        match (callee, callee.map(|callee| self.functions(callee)).unwrap_or_default()) {
            (Some(_), functions) if !functions.is_empty() => {
                match self.result_of_functions(&functions, leaf) {
                    CallbackResult::Keeps => self.result_by_names(body.iter(), leaf),
                    other => other,
                }
            }
            (Some(callee), _) if is_own_function(callee) => CallbackResult::Unknown(format!(
                "has a callback that returns what {} does, which cannot be seen",
                callee.concat()
            )),
            _ => {
                let called = body
                    .iter()
                    .filter_map(|word| self.file.items.get(word))
                    .flatten()
                    .filter_map(|item| item.function.as_ref());
                self.result_by_names(
                    body.iter().chain(called.flat_map(|function| &function.output.0)),
                    leaf,
                )
            }
        }
    }

    fn result_by_names<'w>(
        &self,
        words: impl Iterator<Item = &'w String>,
        leaf: &Leaf,
    ) -> CallbackResult {
        for word in words {
            if matches!(&**word, "Filter" | "FilterResult" | "Skip") {
                return CallbackResult::Unknown("has a callback that may filter".to_owned());
            } else if !leaf.has_value && (word == self.enum_name || word == "Self") {
                return CallbackResult::Unknown(
                    "has a callback that may return another token".to_owned(),
                );
            }
        }
        CallbackResult::Keeps
    }
}

/// Whether the words are `name`, or `logos::name`.
fn is_path_to(name: &str, words: &[String]) -> bool {
    words.concat().trim_start_matches("::").trim_start_matches("logos::") == name
}

/// The path that ends before `end`.
fn path_before(words: &[String], end: usize) -> &[String] {
    let is_name = |at: usize| words[at].starts_with(|c: char| c.is_alphabetic() || c == '_');
    let mut start = end;
    while start > 0
        && if (end - start).is_multiple_of(2) {
            is_name(start - 1)
        } else {
            words[start - 1] == "::"
        }
    {
        start -= 1;
    }
    &words[start..end]
}

/// Whether a path names a free function that is not of the standard library.
fn is_own_function(path: &[String]) -> bool {
    !STANDARD_PATHS.contains(&word_at(path, 0))
        && !path.iter().any(|step| step.starts_with(char::is_uppercase))
}

/// The expression whose value a closure's body has.
fn tail_of(body: &[String]) -> &[String] {
    let [open, inside @ .., close] = body else { return body };
    if open != "{"
        || close != "}"
        || enclosing_bracket(body, body.len() - 1).is_none_or(|(at, _)| at > 0)
    {
        return body;
    }
    let mut depth = 0isize;
    let last_semicolon = inside.iter().rposition(|word| {
        depth += isize::from(matches!(&**word, ")" | "]" | "}"))
            - isize::from(matches!(&**word, "(" | "[" | "{"));
        depth == 0 && word == ";"
    });
    &inside[last_semicolon.map_or(0, |at| at + 1)..]
}
