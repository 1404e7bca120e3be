//! The code outside the actions, cut into the parts that a note can name.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::effects::Scope;
use super::statements::conditionals_after;
use crate::base::error::Result;
use crate::lexer::frontends::flex::c_text::{
    self, CToken, DIRECTIVE, after_directive, after_group, at, is_callable,
};
use crate::lexer::surroundings::{MODE_NUMBER, Surroundings};

const OTHER_CODE: &str = "other code outside the actions";

/// Every token of `outside` and `prologue` lies in some part, so no edit goes unnoticed.
pub(super) fn surroundings(
    outside: &[CToken],
    prologue: &[CToken],
    actions: &[CToken],
    scope: &Scope,
) -> Result<Surroundings> {
    let mut parts = Parts::default();
    parts.add_all(outside);
    if !prologue.is_empty() {
        parts.add("the code before the first rule".to_owned(), prologue);
    }
    let in_actions = scope.steering_names(actions)?;
    let compared: FxHashSet<_> =
        in_actions.flat_map(|name| [macro_name(name), function_name(name)]).collect();
    let mut surroundings = Surroundings::default();
    for (name, code) in parts.by_name {
        let is_compared = compared.contains(&name);
        surroundings.add(name, c_text::join(&code), is_compared);
    }

    let effects = scope.effects(&[outside, prologue, actions].concat())?;
    if effects.reads_mode || effects.computes_mode {
        for (number, name) in scope.conditions.keys().enumerate() {
            surroundings.add(format!("{MODE_NUMBER}{name}"), number.to_string(), false);
        }
    }
    Ok(surroundings)
}

fn macro_name(name: &str) -> String {
    format!("the macro {name}")
}

fn function_name(name: &str) -> String {
    format!("the function {name}")
}

#[derive(Default)]
struct Parts {
    by_name: IndexMap<String, Vec<CToken>>,
    open_conditionals: usize,
}

impl Parts {
    fn add(&mut self, name: String, code: &[CToken]) {
        // What an `#if` governs depends on where it stands.
        if self.open_conditionals > 0 && name != OTHER_CODE {
            let last_word = name.rsplit(' ').next().unwrap_or_default().to_owned();
            self.by_name.entry(OTHER_CODE.to_owned()).or_default().push(last_word);
        }
        self.by_name.entry(name).or_default().extend_from_slice(code);
        self.open_conditionals = conditionals_after(code, self.open_conditionals);
    }

    fn add_all(&mut self, mut code: &[CToken]) {
        while !code.is_empty() {
            let (name, length) = match (at(code, 0), at(code, 1)) {
                (DIRECTIVE, "define") => (macro_name(at(code, 2)), after_directive(code, 0)),
                (DIRECTIVE, "include") => {
                    ("what is #included".to_owned(), after_directive(code, 0))
                }
                (DIRECTIVE, _) => (OTHER_CODE.to_owned(), after_directive(code, 0)),
                _ => first_declaration(code),
            };
            self.add(name, &code[..length]);
            code = &code[length..];
        }
    }
}

/// The part that the first declaration belongs to, and its length.
fn first_declaration(code: &[CToken]) -> (String, usize) {
    let (mut index, mut function, mut has_initialiser) = (0, None, false);
    while index < code.len() && at(code, index) != DIRECTIVE {
        match (at(code, index), function) {
            (";", Some(_)) if declares_parameters(&code[index..]) => {}
            (";" | "}", _) => return (OTHER_CODE.to_owned(), index + 1),
            ("{", Some(name)) => return (function_name(name), after_group(code, index)),
            ("{", None) if matches!(at(code, 0), "namespace" | "extern") => {
                return (OTHER_CODE.to_owned(), index + 1);
            }
            ("=" | ":", _) => has_initialiser = true,
            (name, _) if is_callable(name) && at(code, index + 1) == "(" && !has_initialiser => {
                function = Some(name);
            }
            _ => {}
        }
        index = after_group(code, index);
    }
    (OTHER_CODE.to_owned(), index)
}

/// Whether only the declarations of old-style parameters lie between a semicolon and a body.
fn declares_parameters(rest: &[CToken]) -> bool {
    let next = rest.iter().position(|token| matches!(token.as_str(), "{" | "(" | "=" | DIRECTIVE));
    next.is_some_and(|next| rest[next] == "{" && rest[next - 1] == ";")
}
