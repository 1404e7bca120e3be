//! Just enough of C++'s types to tell a variable from a call, and one class's method from another's.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::lexer::frontends::flex::c_text::{
    CToken, DIRECTIVE, DIRECTIVE_END, after_group, at, is_callable, is_identifier,
};

/// A longer type, or head of a class, is read only so far.
const LONGEST_TYPE: usize = 48;

/// These may stand before a name without being its type.
const NOT_TYPES: [&str; 6] = ["new", "delete", "throw", "goto", "not", "co_return"];

#[derive(Default)]
pub(super) struct Classes {
    /// For each variable, the words of all the types that it is declared with.
    types: FxHashMap<CToken, FxHashSet<CToken>>,
    /// The words that stand together in the head of a class, a `typedef`, a `using` or a `#define`.
    relatives: Vec<FxHashSet<CToken>>,
}

impl Classes {
    pub(super) fn new<'c>(
        all: impl Iterator<Item = &'c [CToken]>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut classes = Self::default();
        for code in all {
            budget.spend(code.len())?;
            for (index, token) in code.iter().enumerate() {
                if matches!(token.as_str(), "class" | "struct" | "typedef" | "using" | "define") {
                    let head = code[index + 1..].iter().take(LONGEST_TYPE);
                    let head =
                        head.take_while(|word| !matches!(word.as_str(), ";" | "{" | DIRECTIVE_END));
                    classes
                        .relatives
                        .push(head.filter(|word| is_identifier(word)).cloned().collect());
                }
                if matches!(token.as_str(), "class" | "struct") && at(code, index + 2) == "{" {
                    budget.spend(code.len() - index)?;
                    let variable = at(code, after_group(code, index + 2));
                    classes.declare(variable, &code[index + 1..index + 2]);
                }
                classes.declare(token, declared_type(code, index));
            }
        }
        Ok(classes)
    }

    fn declare(&mut self, name: &str, words: &[CToken]) {
        if is_identifier(name) && !words.is_empty() {
            let words = words.iter().filter(|word| is_identifier(word)).cloned();
            self.types.entry(name.to_owned()).or_default().extend(words);
        }
    }

    /// Whether the name at `index` may be the method of `owner`. Only a plain receiver rules it out.
    pub(super) fn may_be_method_of(&self, owner: &str, code: &[CToken], index: usize) -> bool {
        let [.., receiver, access] = &code[..index] else { return true };
        let words = match (access.as_str(), self.types.get(receiver)) {
            ("::", _) if is_identifier(receiver) => vec![receiver],
            ("." | "->", Some(words)) => words.iter().collect(),
            _ => return true,
        };
        // A chain of aliases or of base classes may lead from one to the other.
        let mut related: FxHashSet<&str> = words.into_iter().map(String::as_str).collect();
        let mut unused: Vec<_> = self.relatives.iter().collect();
        while let Some(at) = unused.iter().position(|group| {
            group.iter().any(|word| is_telling(word) && related.contains(&**word))
        }) {
            related.extend(unused.swap_remove(at).iter().map(String::as_str));
        }
        related.contains(owner) || related.contains("auto")
    }
}

/// Whether two declarations that share this word may be about one type.
fn is_telling(word: &str) -> bool {
    !matches!(
        word,
        "std" | "const" | "static" | "struct" | "class" | "public" | "private" | "protected"
    )
}

/// The type that the name at `index` is declared with there; empty if that is no declaration.
pub(super) fn declared_type(code: &[CToken], index: usize) -> &[CToken] {
    let is_type_word = |word: &str| is_callable(word) && !NOT_TYPES.contains(&word);
    let is_part = |word: &&CToken| {
        is_type_word(word) || matches!(word.as_str(), "::" | "<" | ">" | ">>" | "*" | "&")
    };
    let length = code[..index].iter().rev().take(LONGEST_TYPE).take_while(is_part).count();
    let words = &code[index - length..index];
    let count = |sign| words.concat().matches(sign).count();
    let before = (index - length).checked_sub(1).map_or("", |before| at(code, before));
    let begins_declaration =
        matches!(before, "" | ";" | "{" | "}" | "(" | "," | ":" | DIRECTIVE_END);
    let is_type =
        is_type_word(at(words, 0)) && !matches!(words.last().map(String::as_str), Some("::" | "<"));
    if begins_declaration && is_type && count('<') == count('>') { words } else { &[] }
}

/// For each token, the class within whose braces it stands.
pub(super) fn enclosing_classes(code: &[CToken]) -> Vec<Option<&str>> {
    let (mut open, mut named, mut classes) = (Vec::new(), None, Vec::with_capacity(code.len()));
    for (index, token) in code.iter().enumerate() {
        classes.push(open.last().copied().flatten());
        match token.as_str() {
            "class" | "struct" => {
                named = Some(at(code, index + 1)).filter(|name| is_identifier(name))
            }
            "{" => open.push(named.take()),
            "}" => _ = open.pop(),
            ";" | "(" | DIRECTIVE => named = None,
            _ => {}
        }
    }
    classes
}
