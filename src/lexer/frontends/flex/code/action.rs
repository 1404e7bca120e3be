//! What an action comes to: a kind, a change of mode, and the rest as text to compare.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::classes::Classes;
use super::effects::{Effects, Scope};
use super::helpers::{CodePlace, Helpers};
use super::macros::Expander;
use super::outside;
use super::statements::{self, Part};
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::lexer::action_text::NAME_DIGITS;
use crate::lexer::frontends::flex::c_text::{self, CToken, at, is_identifier, without_parentheses};
use crate::lexer::frontends::flex::declarations::Declarations;
use crate::lexer::frontends::flex::rules::RuleSection;
use crate::lexer::grammar::{SKIP, Unknown};
use crate::lexer::ids::ModeId;
use crate::lexer::modes::ModeChange;
use crate::lexer::surroundings::{Surroundings, digest};

const PROLOGUE: &str = "the code before the first rule";

// Snapshots hold the names that this length shapes, so it can never change.
const NAME_PREFIX: usize = 24;

pub(crate) struct FlexAction {
    pub(crate) kind: String,
    pub(crate) skip: bool,
    pub(crate) change: ModeChange<ModeId>,
    /// What is done besides the plain return and `change`.
    pub(crate) rest: Option<Arc<str>>,
    /// All that is done, with the code elsewhere that steers the scanner on the way.
    pub(crate) whole: Option<Arc<str>>,
    /// By its names it steers, even if it can be followed. Snapshots then hold `whole`.
    pub(crate) seems_to_steer: bool,
    pub(crate) unknown: Option<Unknown>,
}

/// All the code of a file.
pub(crate) struct FlexProgram {
    /// In the order of `RuleSection::actions`.
    pub(crate) actions: Vec<FlexAction>,
    /// What the end of the input does without an `<<EOF>>` rule, if the file redefines that.
    pub(crate) default_end: Option<FlexAction>,
    /// The modes that code outside the actions may switch to.
    pub(crate) entered_by_code: BTreeSet<ModeId>,
    pub(crate) surroundings: Surroundings,
}

/// Code that runs without any action asking for it, and that steers the scanner.
struct Hook {
    /// Completes "the rule ...". `None` if it only seems to steer.
    reason: Option<String>,
    effects: Effects,
    code: Vec<CToken>,
}

impl FlexProgram {
    pub(crate) fn new(
        declarations: &Declarations,
        rules: &RuleSection,
        budget: &Budget,
    ) -> Result<Self> {
        let head = c_text::tokens_of_all(declarations.code.iter().map(|block| block.text));
        let prologue = c_text::tokens_of_all(rules.prologue.iter().copied());
        let tail = c_text::tokens_of_all(
            rules.interludes.iter().map(|&(_, code)| code).chain([rules.epilogue]),
        );
        let actions: Vec<_> = rules.actions.iter().map(|code| c_text::tokens(code)).collect();
        let all_outside = [&*head, &tail].concat();
        let whole_prologue = prologue.as_slice();
        let mut helpers = Helpers::default();
        let head = helpers.add_macros(&head, CodePlace::BeforeActions);
        let prologue = helpers.add_macros(&prologue, CodePlace::BeforeActions);
        for code in &actions {
            helpers.add_macros(code, CodePlace::Elsewhere);
        }
        let tail = helpers.add_macros(&tail, CodePlace::Elsewhere);
        helpers.add_functions(&head, budget)?;
        helpers.add_functions(&tail, budget)?;
        // Besides the hooks, flex's own code uses macros such as `YY_INPUT` and `yywrap`.
        let used_by_flex =
            helpers.by_name.keys().filter(|name| name.to_lowercase().starts_with("yy"));
        let used_by_flex: Vec<CToken> = used_by_flex.map(|&name| name.to_owned()).collect();
        let outside = [&*head, &prologue, &tail, &used_by_flex].concat();

        let all_code = actions.iter().chain([&all_outside]).map(Vec::as_slice);
        let classes = Classes::new(all_code.chain([whole_prologue]), budget)?;
        let scope = Scope::new(helpers, classes, declarations, budget)?;
        let hooks = hooks(&scope, &prologue)?;
        let mut entered_by_code = scope.effects(&outside)?.may_enter;
        // A mode that is stored may be entered by code that another file holds.
        let pairs = actions.iter().chain([&outside]).flat_map(|code| code.windows(2));
        let stored = pairs.filter(|pair| pair[0] == "=");
        entered_by_code.extend(
            stored.filter_map(|pair| scope.conditions.get_index_of(&*pair[1])).map(ModeId::new),
        );
        let surroundings =
            outside::surroundings(&all_outside, whole_prologue, &actions.concat(), &scope)?;
        let mut expander = Expander::new(&scope)?;
        let mut action =
            |code: &Vec<CToken>| FlexAction::new(&expander.expand(code)?, &scope, &hooks);
        let actions = actions.iter().map(&mut action).collect::<Result<_>>()?;
        let redefines_end = scope.helpers.by_name.contains_key("yyterminate");
        let default_end =
            redefines_end.then(|| action(&c_text::tokens(b"yyterminate();"))).transpose()?;
        Ok(Self { actions, default_end, entered_by_code, surroundings })
    }
}

fn hooks(scope: &Scope, prologue: &[CToken]) -> Result<Vec<Hook>> {
    let mut hooks = Vec::new();
    for name in ["YY_USER_ACTION", "YY_USER_INIT", "YY_BREAK", "ECHO", "main", PROLOGUE] {
        let code = match scope.helpers.by_name.get(name) {
            Some(helper) => helper.bodies().flatten().cloned().collect(),
            None if name == PROLOGUE => prologue.to_vec(),
            None => continue,
        };
        let may_leave = scope.may_leave(&code)?;
        let effects = scope.effects(&code)?;
        if hook_cause(name, &effects, may_leave).is_some() {
            let exact = scope.exact_effects(&code)?;
            let cause = hook_cause(name, &exact, may_leave);
            let reason = cause.map(|cause| format!("depends on {name}, which {cause}"));
            let definitions = scope.steering_definitions(&code)?;
            hooks.push(Hook { reason, effects, code: [code, definitions].concat() });
        }
    }
    Ok(hooks)
}

/// How the hook of this name steers the scanner, if it does.
fn hook_cause<'e>(name: &str, effects: &'e Effects, may_leave: bool) -> Option<&'e str> {
    let leaves_main = effects.may_enter.iter().any(|&mode| mode != ModeId::MAIN);
    match name {
        // These two are where input is set up, and `main` calls `yylex` too.
        "main" => leaves_main.then_some("changes mode"),
        "YY_USER_INIT" => effects.moves_input.as_deref().or(leaves_main.then_some("changes mode")),
        _ if effects.changes_mode.is_some() => Some("changes mode"),
        _ if effects.reason().is_some() => effects.reason().map(String::as_str),
        "YY_USER_ACTION" if may_leave => Some("may pass over the action"),
        // `ECHO` is the default rule's action.
        "ECHO" | PROLOGUE if may_leave => Some("may return a token of its own"),
        _ => None,
    }
}

impl FlexAction {
    fn new(code: &[CToken], scope: &Scope, hooks: &[Hook]) -> Result<Self> {
        let mut parts = statements::split(code, scope.budget)?;
        let last = |parts: &[Part]| parts.iter().rposition(|part| !part.tokens().is_empty());
        let is_break = |part: Part| matches!(&*part.tokens().concat(), "break;" | "continue;");
        let final_break = last(&parts).filter(|&at| is_break(parts[at]));
        if let Some(at) = final_break {
            parts.remove(at);
        }
        let mut whole = statements::reassemble(&parts);

        // The statements up to and including this one always run.
        let mut first_exit = parts.len();
        for (index, part) in parts.iter().enumerate().rev() {
            if scope.may_leave(part.tokens())? {
                first_exit = index;
            }
        }
        let mut returned = None;
        if last(&parts) == Some(first_exit) {
            returned = returned_token(parts[first_exit], code);
        }
        if returned.is_some() {
            parts.remove(first_exit);
        }
        let (token, qualifier) = returned.unzip();
        let (change, rest, mut effects) = follow_change(&parts, first_exit, scope)?;
        whole.extend(scope.steering_definitions(code)?);
        let mut exact = if effects.reason().is_some() {
            scope.exact_effects(&rest)?
        } else {
            Effects::default()
        };
        if exact.changes_mode.is_some() {
            exact.changes_mode.clone_from(&effects.changes_mode);
        }
        for effects in [&mut effects, &mut exact] {
            note_jumps(&whole, scope, effects);
            if token.is_none() && final_break.is_none() && runs_on(scope) {
                let cause = "may run on into the next action, since YY_BREAK is redefined";
                effects.moves_input.get_or_insert_with(|| cause.to_owned());
            }
        }

        let seems_to_steer = !hooks.is_empty() || effects.reason().is_some();
        let reason = hooks.iter().find_map(|hook| hook.reason.as_ref()).or(exact.reason()).cloned();
        let steering = hooks.iter().filter(|hook| hook.reason.is_some()).map(|hook| &hook.effects);
        let moves_input = steering
            .chain([&exact])
            .any(|own| own.moves_input.is_some() || own.switches_buffer.is_some());
        for hook in hooks {
            scope.budget.spend(hook.code.len())?;
            whole.extend_from_slice(&hook.code);
            effects.may_reject |= hook.effects.may_reject;
            effects.may_enter.extend(&hook.effects.may_enter);
        }
        // A macro that could not be written out may still decide what is returned.
        let compared =
            [rest.clone(), scope.steering_definitions(&rest)?, qualifier.unwrap_or_default()]
                .concat();
        let Effects { may_reject, may_enter, .. } = effects;
        let may_enter = may_enter.into_iter().collect();
        Ok(Self {
            skip: token.is_none() && rest.is_empty(),
            kind: token.unwrap_or_else(|| name(&rest)),
            change,
            rest: text(&compared),
            whole: text(&whole),
            seems_to_steer,
            unknown: reason.map(|reason| Unknown {
                moves_input,
                may_reject,
                may_enter,
                ..Unknown::new(reason)
            }),
        })
    }
}

/// The one change of mode that is always made, the code besides it, and what that code may do.
fn follow_change(
    parts: &[Part],
    first_exit: usize,
    scope: &Scope,
) -> Result<(ModeChange<ModeId>, Vec<CToken>, Effects)> {
    let all = statements::reassemble(parts);
    let mut certain = parts.iter().take(first_exit).enumerate();
    let plain = certain.find_map(|(index, part)| Some((index, scope.plain_change(part.plain()?)?)));
    // A jump back may repeat the change.
    let Some((index, change)) = plain.filter(|_| all.iter().all(|token| token != "goto")) else {
        return scope.effects(&all).map(|effects| (ModeChange::Stay, all, effects));
    };
    let others = statements::reassemble(&[&parts[..index], &parts[index + 1..]].concat());
    let effects = scope.effects(&others)?;
    if effects.changes_mode.is_some() {
        let changes_mode = Some("may change mode more than once".to_owned());
        let effects = Effects { changes_mode, ..scope.effects(&all)? };
        return Ok((ModeChange::Stay, all, effects));
    }
    Ok((change, if effects.reads_mode { all } else { others }, effects))
}

/// A `goto` to a label in another action may lead to anything.
fn note_jumps(code: &[CToken], scope: &Scope, effects: &mut Effects) {
    let labels: BTreeSet<_> = code.windows(2).filter(|w| w[1] == ":").map(|w| &w[0]).collect();
    if let Some(jump) = code.windows(2).find(|w| w[0] == "goto" && !labels.contains(&w[1])) {
        effects.moves_input.get_or_insert_with(|| format!("jumps out to the label {}", jump[1]));
        effects.may_enter.extend(ModeId::all(scope.conditions.len()));
        effects.may_reject = true;
    }
}

/// Whether the file has taken the `break` from the end of the actions.
fn runs_on(scope: &Scope) -> bool {
    let Some(helper) = scope.helpers.by_name.get("YY_BREAK") else { return false };
    helper.macro_bodies().any(|body| !body.concat().trim_end_matches(';').ends_with("break"))
}

/// The token in `return X;`, `return 'x';`, `return -1;` or `return a::b::X;`, and its qualifier.
fn returned_token(statement: Part, action: &[CToken]) -> Option<(String, Vec<CToken>)> {
    let (first, value) = statement.plain()?.split_first()?;
    let is_number = |token: &str| token.starts_with(|c: char| c.is_ascii_digit());
    let value = without_parentheses(value);
    let qualifier = &value[..value.iter().rposition(|token| token == "::").map_or(0, |at| at + 1)];
    let token = match value {
        _ if first != "return" => None,
        [constant] if constant.starts_with('\'') || is_number(constant) => Some(constant.clone()),
        [minus, number] if minus == "-" && is_number(number) => Some(format!("-{number}")),
        [name] if is_variable(name, action) => None,
        [path @ .., name] if is_identifier(name) => {
            let mut steps = path.rchunks(2).map(|step| (at(step, 0), at(step, step.len() - 1)));
            let is_path =
                steps.all(|(scope, last)| last == "::" && (is_identifier(scope) || scope == "::"));
            is_path.then(|| name.clone())
        }
        _ => None,
    };
    Some((token?, qualifier.to_vec()))
}

/// Whether the action assigns to `name`, or uses it twice and it has no capital.
fn is_variable(name: &str, action: &[CToken]) -> bool {
    let uses = action.iter().filter(|&token| token == name).count();
    action.windows(2).any(|pair| pair[0] == name && pair[1] == "=")
        || uses > 1 && !name.contains(char::is_uppercase)
}

/// The first words of the code and a hash of all of it, as in `line_count_5f0c7a1e`.
fn name(code: &[CToken]) -> String {
    if code.is_empty() {
        return SKIP.to_owned();
    }
    let telling = code.iter().enumerate().filter(|(index, _)| at(code, index + 1) != "::");
    let words = telling.flat_map(|(_, token)| token.split(|c: char| !c.is_ascii_alphanumeric()));
    let mut name = String::new();
    for word in words.filter(|word| word.len() > 1) {
        if !name.is_empty() && name.len() + word.len() > NAME_PREFIX {
            break;
        }
        name = name + &word[..word.len().min(NAME_PREFIX)] + "_";
    }
    let prefix = if name.is_empty() { "action_" } else { &name };
    format!("{prefix}{}", digest(&c_text::join(code), NAME_DIGITS))
}

fn text(code: &[CToken]) -> Option<Arc<str>> {
    (!code.is_empty()).then(|| c_text::join(code).into())
}
