//! The macros and functions that a file defines, any of which may hide what an action does.

use indexmap::IndexMap;

use super::classes::enclosing_classes;
use super::statements::conditionals_after;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::lexer::frontends::flex::c_text::{
    self, CToken, DIRECTIVE, NO_PARAMETERS, after_directive, after_group, at, is_callable,
};

/// All that a name may stand for.
#[derive(Default)]
pub(super) struct Helper<'t> {
    pub(super) functions: Vec<Function<'t>>,
    pub(super) macros: Vec<Macro<'t>>,
    /// What the macro means in an action depends on `#if`, `#undef` or the action's place.
    is_in_doubt: bool,
}

pub(super) struct Function<'t> {
    /// The class or namespace that it belongs to.
    pub(super) owner: Option<&'t str>,
    pub(super) body: &'t [CToken],
}

pub(super) struct Macro<'t> {
    pub(super) parameters: Option<Vec<&'t [CToken]>>,
    pub(super) body: &'t [CToken],
    /// The whole directive.
    definition: &'t [CToken],
}

impl<'t> Helper<'t> {
    pub(super) fn macro_bodies(&self) -> impl Iterator<Item = &'t [CToken]> {
        self.macros.iter().map(|definition| definition.body)
    }

    pub(super) fn bodies(&self) -> impl Iterator<Item = &'t [CToken]> {
        self.macro_bodies().chain(self.functions.iter().map(|function| function.body))
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = &'t [CToken]> {
        self.macros
            .iter()
            .map(|m| m.definition)
            .chain(self.functions.iter().map(|function| function.body))
    }

    /// The macro that the name stands for in every action, if that is certain.
    pub(super) fn certain_macro(&self) -> Option<&Macro<'t>> {
        self.macros.first().filter(|_| self.macros.len() == 1 && !self.is_in_doubt)
    }
}

/// Where code stands in the scanner that flex writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CodePlace {
    BeforeActions,
    Elsewhere,
}

#[derive(Default)]
pub(super) struct Helpers<'t> {
    pub(super) by_name: IndexMap<&'t str, Helper<'t>>,
}

impl<'t> Helpers<'t> {
    /// Returns `code` without its directives.
    pub(super) fn add_macros(&mut self, mut code: &'t [CToken], place: CodePlace) -> Vec<CToken> {
        let (mut between, mut open_conditionals) = (Vec::new(), 0);
        while let Some(start) = code.iter().position(|token| token == DIRECTIVE) {
            let directive = &code[start..after_directive(code, start)];
            between.extend_from_slice(&code[..start]);
            code = &code[start + directive.len()..];
            open_conditionals = conditionals_after(directive, open_conditionals);
            match (at(directive, 1), at(directive, 2)) {
                ("define", name) if c_text::is_identifier(name) => {
                    let helper = self.by_name.entry(name).or_default();
                    helper.is_in_doubt |= open_conditionals > 0 || place == CodePlace::Elsewhere;
                    let has_parameters = at(directive, 3) != NO_PARAMETERS;
                    let body = after_group(directive, 3)..directive.len() - 1;
                    helper.macros.push(Macro {
                        parameters: has_parameters.then(|| c_text::arguments(directive, 3)),
                        body: directive.get(body).unwrap_or_default(),
                        definition: directive,
                    });
                }
                ("undef", name) => {
                    if let Some(helper) = self.by_name.get_mut(name) {
                        helper.is_in_doubt = true;
                    }
                }
                _ => {}
            }
        }
        between.extend_from_slice(code);
        between
    }

    /// What `YY_DECL` calls the function that scans, if it is not `yylex`.
    pub(super) fn scanning_function(&self) -> Option<&'t str> {
        let declaration = self.by_name.get("YY_DECL")?.macro_bodies().next()?;
        declaration.windows(2).find(|pair| pair[1] == "(").map(|pair| pair[0].as_str())
    }

    /// Looks at every depth, so that namespaces, classes and braces that `#if` has left unbalanced
    /// hide no function. To take something else for a function only adds caution.
    pub(super) fn add_functions(&mut self, code: &'t [CToken], budget: &Budget) -> Result<()> {
        let classes = enclosing_classes(code);
        for (index, name) in code.iter().enumerate() {
            if !is_callable(name) || at(code, index + 1) != "(" {
                continue;
            }
            let rest = &code[after_group(code, index + 1)..];
            budget.spend(code.len() - rest.len() - index)?;
            let next = at(rest, 0);
            if !(c_text::is_identifier(next) || matches!(next, "{" | ":" | "->")) {
                continue;
            }
            let open = rest.iter().position(|token| token == "{" || token == "}");
            let (head, rest) = rest.split_at(open.unwrap_or(rest.len()));
            budget.spend(head.len())?;
            // Only the declarations of old-style parameters put semicolons before a body.
            let is_prototype = head.iter().any(|t| t == ";") && at(head, head.len() - 1) != ";";
            if at(rest, 0) == "{" && !is_prototype {
                let body = &rest[..after_group(rest, 0)];
                budget.spend(body.len())?;
                let owner = match &code[..index] {
                    [.., owner, sign] if sign == "::" => {
                        Some(owner.as_str()).filter(|owner| c_text::is_identifier(owner))
                    }
                    _ => classes[index],
                };
                self.by_name.entry(name).or_default().functions.push(Function { owner, body });
            }
        }
        Ok(())
    }
}
