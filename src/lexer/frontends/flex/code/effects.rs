//! What some code may do to the scanner, itself or through the file's macros and functions.

use std::collections::{BTreeSet, VecDeque};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Classes, declared_type};
use super::helpers::{Helper, Helpers};
use super::statements::breaks_out;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::lexer::frontends::flex::c_text::{
    self, CToken, after_group, arguments, at, is_callable, without_parentheses,
};
use crate::lexer::frontends::flex::declarations::{Conditions, Declarations};
use crate::lexer::ids::ModeId;
use crate::lexer::modes::ModeChange;

/// These read or put back input, but only where they are called: they are common words.
const INPUT_CALLS: [&str; 2] = ["input", "unput"];

/// These change which input comes next, or how it is matched.
const INPUT_NAMES: [&str; 11] = [
    "yyless",
    "yymore",
    "yyinput",
    "yyunput",
    "yylex",
    "yy_set_bol",
    "yy_at_bol",
    "yy_c_buf_p",
    "yy_cp",
    "yy_bp",
    "yy_hold_char",
];

/// These change where input comes from.
const BUFFER_NAMES: [&str; 14] = [
    "yyin",
    "yyset_in",
    "yyrestart",
    "YY_NEW_FILE",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_scan_string",
    "yy_scan_bytes",
    "yy_scan_buffer",
    "yy_flush_buffer",
    "YY_FLUSH_BUFFER",
    "yy_init_buffer",
    "switch_streams",
];

/// These change the mode, or the order in which actions run.
const CONTROL_NAMES: [&str; 6] =
    ["BEGIN", "yy_push_state", "yy_pop_state", "yy_start", "REJECT", "goto"];

/// Whether some code has a word by which it could steer the scanner.
pub(crate) fn may_steer(code: &str) -> bool {
    let lists = [&INPUT_CALLS[..], &INPUT_NAMES, &BUFFER_NAMES, &CONTROL_NAMES];
    c_text::tokens(code.as_bytes())
        .iter()
        .any(|word| lists.iter().any(|names| names.contains(&word.as_str())))
}

/// How a name in the code is matched with what it stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lookup {
    /// By its spelling. This decides which code an action's text takes in, which snapshots hold.
    ByName,
    /// As far as declarations tell. This decides whether an action can be followed.
    Exact,
}

/// The causes for which code cannot be followed. Each completes "the rule ...".
#[derive(Clone, Default)]
pub(super) struct Effects {
    pub(super) moves_input: Option<String>,
    pub(super) switches_buffer: Option<String>,
    pub(super) changes_mode: Option<String>,
    pub(super) may_reject: bool,
    pub(super) may_enter: BTreeSet<ModeId>,
    /// So it matters whether a change of mode comes before or after.
    pub(super) reads_mode: bool,
    pub(super) computes_mode: bool,
}

impl Effects {
    pub(super) fn reason(&self) -> Option<&String> {
        self.moves_input.as_ref().or(self.switches_buffer.as_ref()).or(self.changes_mode.as_ref())
    }
}

/// The names that mean something in a file's code.
pub(super) struct Scope<'t> {
    pub(super) helpers: Helpers<'t>,
    pub(super) conditions: &'t Conditions<'t>,
    classes: Classes,
    prefix: Option<&'t str>,
    /// flex defines `input`, as it does in C unless it is told not to.
    has_input: bool,
    /// The helpers that bear on the scan, themselves or through others. Few do.
    steering: FxHashSet<&'t str>,
    pub(super) budget: &'t Budget,
}

impl<'t> Scope<'t> {
    pub(super) fn new(
        helpers: Helpers<'t>,
        classes: Classes,
        declarations: &'t Declarations,
        budget: &'t Budget,
    ) -> Result<Self> {
        let Declarations { conditions, options, .. } = declarations;
        let scope = Self {
            helpers,
            conditions,
            classes,
            prefix: options.setting("prefix"),
            has_input: options.is_on("input") && !options.is_on("c++"),
            steering: FxHashSet::default(),
            budget,
        };
        Ok(Self { steering: scope.find_steering()?, ..scope })
    }

    fn find_steering(&self) -> Result<FxHashSet<&'t str>> {
        let (mut pending, mut leaving) = (Vec::new(), Vec::new());
        let mut users = FxHashMap::<&str, FxHashSet<&str>>::default();
        for (&name, helper) in &self.helpers.by_name {
            let mut effects = Effects::default();
            for body in helper.bodies() {
                self.note(body, "", Lookup::ByName, &mut effects)?;
                for used in
                    body.iter().filter(|token| self.helpers.by_name.contains_key(token.as_str()))
                {
                    users.entry(used).or_default().insert(name);
                }
            }
            let names_mode =
                helper.bodies().flatten().any(|token| self.conditions.contains_key(token.as_str()));
            if effects.reason().is_some() || effects.reads_mode || names_mode {
                pending.push(name);
            }
            if self.may_leave(&[name.to_owned()])? {
                leaving.push(name);
            }
        }
        let mut steering: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(name) = pending.pop() {
            for &user in users.get(name).into_iter().flatten() {
                if steering.insert(user) {
                    pending.push(user);
                }
            }
        }
        steering.extend(leaving);
        Ok(steering)
    }

    pub(super) fn is_steering(&self, name: &str) -> bool {
        self.steering.contains(name)
    }

    /// The steering helpers that `code` reaches, each with the one that `code` names on the way.
    fn reach(&self, code: &[CToken]) -> Result<IndexMap<&'t str, &'t str>> {
        let known = |token: &CToken| self.steering.get(token.as_str()).copied();
        let mut reached: IndexMap<_, _> = code.iter().filter_map(known).map(|n| (n, n)).collect();
        let mut next = 0;
        while let Some((&name, &first)) = reached.get_index(next) {
            next += 1;
            for body in self.helpers.by_name[name].bodies() {
                self.budget.spend(body.len())?;
                for used in body.iter().filter_map(known) {
                    reached.entry(used).or_insert(first);
                }
            }
        }
        Ok(reached)
    }

    pub(super) fn effects(&self, code: &[CToken]) -> Result<Effects> {
        let mut effects = Effects::default();
        self.note(code, "", Lookup::ByName, &mut effects)?;
        for (name, first) in self.reach(code)? {
            let through = format!(" through {first}");
            for body in self.helpers.by_name[name].bodies() {
                self.note(body, &through, Lookup::ByName, &mut effects)?;
            }
        }
        Ok(effects)
    }

    /// As [`effects`](Self::effects), less what only shares a name with something that steers.
    pub(super) fn exact_effects(&self, code: &[CToken]) -> Result<Effects> {
        let mut effects = Effects::default();
        let (mut pending, mut seen) = (VecDeque::from([(code, None)]), FxHashSet::default());
        while let Some((code, first)) = pending.pop_front() {
            let through = first.map_or(String::new(), |first| format!(" through {first}"));
            self.note(code, &through, Lookup::Exact, &mut effects)?;
            for (index, name) in code.iter().enumerate().filter(|(_, name)| self.is_steering(name))
            {
                let helper = &self.helpers.by_name[name.as_str()];
                self.budget.spend(64 * helper.functions.len())?;
                let functions = helper.functions.iter().filter(|function| {
                    function
                        .owner
                        .is_none_or(|owner| self.classes.may_be_method_of(owner, code, index))
                });
                let bodies = helper.macro_bodies().chain(functions.map(|function| function.body));
                let unseen = bodies.filter(|body| seen.insert(body.as_ptr_range()));
                pending.extend(unseen.map(|body| (body, first.or(Some(name)))));
            }
        }
        Ok(effects)
    }

    /// The helpers that `code` reaches and that steer the scanner.
    pub(super) fn steering_names(&self, code: &[CToken]) -> Result<impl Iterator<Item = &'t str>> {
        Ok(self.reach(code)?.into_keys())
    }

    /// The definitions of the helpers that `code` reaches and that steer the scanner.
    pub(super) fn steering_definitions(&self, code: &[CToken]) -> Result<Vec<CToken>> {
        let helpers = self.steering_names(code)?.map(|name| &self.helpers.by_name[name]);
        Ok(helpers.flat_map(Helper::definitions).flatten().cloned().collect())
    }

    /// Whether the statements after `code` may not run. A function's `return` is its own affair.
    pub(super) fn may_leave(&self, code: &[CToken]) -> Result<bool> {
        let (mut pending, mut seen) = (vec![code], BTreeSet::new());
        while let Some(code) = pending.pop() {
            let count = |brace| code.iter().filter(|&token| token == brace).count();
            let leaves =
                |t: &CToken| matches!(&**t, "return" | "goto" | "yyterminate" | "YY_BREAK");
            if code.iter().any(leaves) || count("{") != count("}") || breaks_out(code, self.budget)?
            {
                return Ok(true);
            }
            for token in code {
                if let Some(helper) = self.helpers.by_name.get(token.as_str())
                    && seen.insert(token)
                {
                    pending.extend(helper.macro_bodies());
                }
            }
        }
        Ok(false)
    }

    /// The change that a statement makes, if it does that and nothing else.
    pub(super) fn plain_change(&self, statement: &[CToken]) -> Option<ModeChange<ModeId>> {
        let is_call = at(statement, 1) == "(" && after_group(statement, 1) == statement.len();
        // A reentrant scanner is passed as the last argument.
        let takes = |count| {
            let arguments = arguments(statement, 1);
            arguments.len() <= count + 1 && arguments[count..].iter().all(|last| last.len() <= 1)
        };
        match at(statement, 0) {
            "BEGIN" => self.mode(&statement[1..]).map(ModeChange::Goto),
            "yy_push_state" if is_call && takes(1) => {
                self.mode(arguments(statement, 1)[0]).map(ModeChange::Push)
            }
            "yy_pop_state" if is_call && takes(0) => Some(ModeChange::Pop),
            _ => None,
        }
    }

    fn mode(&self, expression: &[CToken]) -> Option<ModeId> {
        match without_parentheses(expression) {
            // flex numbers the conditions as they are declared. A leading zero would mean octal.
            [number]
                if number == "0"
                    || number.starts_with(['1', '2', '3', '4', '5', '6', '7', '8', '9']) =>
            {
                number.parse().ok().filter(|&mode| mode < self.conditions.len()).map(ModeId::new)
            }
            [name] => self.conditions.get_index_of(name.as_str()).map(ModeId::new),
            _ => None,
        }
    }

    /// Adds what `code` itself does.
    fn note(
        &self,
        code: &[CToken],
        through: &str,
        lookup: Lookup,
        effects: &mut Effects,
    ) -> Result<()> {
        // What stands before each parenthesis that is open.
        let mut callees = Vec::new();
        let scanning_function = self.helpers.scanning_function();
        let moves_input =
            |name: &str| INPUT_CALLS.contains(&name) || scanning_function == Some(name);
        for (index, token) in code.iter().enumerate() {
            self.budget.spend(8)?;
            let before = |distance| index.checked_sub(distance).map_or("", |index| at(code, index));
            let (previous, next) = (before(1), at(code, index + 1));
            let is_member =
                matches!(previous, "." | "::") || previous == "->" && before(2) != "this";
            let unprefixed = self.prefix.and_then(|prefix| token.strip_prefix(prefix));
            let is_among = |names: &[&str]| {
                names.iter().any(|name| {
                    name == token || unprefixed.is_some() && name.strip_prefix("yy") == unprefixed
                })
            };
            let cause = |verb: &str| format!("{verb} {token}{through}");
            match token.as_str() {
                "(" => callees.push(previous),
                ")" => _ = callees.pop(),
                "YY_START" | "YYSTATE" | "yy_top_state" => effects.reads_mode = true,
                "REJECT" if !is_member => {
                    effects.may_reject = true;
                    effects.moves_input.get_or_insert_with(|| cause("uses"));
                }
                "BEGIN" if !is_member => {
                    let mut end = index + 1;
                    while !matches!(at(code, end), "" | ";" | "," | ")" | "}") {
                        end = after_group(code, end);
                    }
                    self.budget.spend(end - index)?;
                    self.note_entry(self.mode(&code[index + 1..end]), through, effects);
                }
                "yy_push_state" => {
                    self.budget.spend(after_group(code, index + 1) - index)?;
                    self.note_entry(self.mode(arguments(code, index + 1)[0]), through, effects);
                }
                "yy_pop_state" => self.note_entry(Some(ModeId::MAIN), through, effects),
                "yy_start" => self.note_entry(None, through, effects),
                // At the end of a macro, the parenthesis may come where the macro is used.
                name if moves_input(name)
                    && matches!(next, "(" | "")
                    && !is_member
                    && (lookup == Lookup::ByName || !self.is_namesake(code, index)) =>
                {
                    effects.moves_input.get_or_insert_with(|| cause("calls"));
                }
                _ if is_among(&INPUT_NAMES) => {
                    let verb = if next == "(" { "calls" } else { "uses" };
                    effects.moves_input.get_or_insert_with(|| cause(verb));
                }
                _ if is_among(&BUFFER_NAMES) => {
                    effects.switches_buffer.get_or_insert_with(|| cause("may switch input with"));
                }
                name if matches!((previous, next), ("(" | ",", ")" | ",")) => {
                    self.note_argument(name, callees.last().copied().unwrap_or(""), effects);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether what looks like a call of one of flex's functions, at `index`, is something else.
    fn is_namesake(&self, code: &[CToken], index: usize) -> bool {
        // `a * input()` is no declaration, and a macro before it may stand for anything.
        let is_type = |last: &CToken| {
            !matches!(&**last, "*" | "&") && !self.helpers.by_name.contains_key(&**last)
        };
        let is_variable =
            at(code, index + 2) != ")" && declared_type(code, index).last().is_some_and(is_type);
        is_variable || code[index] == "input" && !self.has_input
    }

    /// `None` stands for a mode that is computed, and so may be any.
    fn note_entry(&self, mode: Option<ModeId>, through: &str, effects: &mut Effects) {
        match mode {
            Some(mode) => effects.may_enter.extend([mode]),
            None => effects.may_enter.extend(ModeId::all(self.conditions.len())),
        }
        effects.computes_mode |= mode.is_none();
        effects.changes_mode.get_or_insert_with(|| match (mode, through) {
            (None, _) => format!("switches to a computed mode{through}"),
            (Some(_), "") => "changes mode conditionally".to_owned(),
            (Some(_), _) => format!("changes mode{through}"),
        });
    }

    /// What a header defines cannot be seen, but if it is given a mode it may well switch to it.
    fn note_argument(&self, name: &str, callee: &str, effects: &mut Effects) {
        let is_known = matches!(callee, "BEGIN" | "yy_push_state")
            || self.helpers.by_name.contains_key(callee);
        if let Some(mode) = self.conditions.get_index_of(name)
            && is_callable(callee)
            && !is_known
        {
            effects.may_enter.insert(ModeId::new(mode));
            let cause = || format!("passes the start condition {name} to {callee}");
            effects.changes_mode.get_or_insert_with(cause);
        }
    }
}
