//! Reads a flex file as it stands, C code and all.
//!
//! [`specification`] keeps the code as it is, for a scanner that runs it. The rest of this is about
//! reading the file as a grammar.
//!
//! The patterns mean what they do to flex 2.6, oddities included. The code is never run: [`code`]
//! finds the token that an action returns and the mode that it switches to, and says where it
//! cannot tell.

mod c_text;
pub(crate) mod code;
mod declarations;
pub(crate) mod options;
mod pattern;
mod rules;
pub(crate) mod source;
pub(crate) mod specification;

use std::sync::Arc;

use toml::de::DeTable;

use self::code::{FlexAction, FlexProgram};
use self::declarations::{Declarations, INITIAL};
use self::options::FlexOptions;
use self::pattern::FlexPatterns;
use self::rules::{RuleSection, WrittenRule};
use self::source::{Cursor, FlexSource};
use self::specification::TREE_BYTES_PER_BYTE;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::lexer::action_text::summary;
use crate::lexer::builder::GrammarBuilder;
use crate::lexer::grammar::{
    ActionCode, Encoding, MAIN_MODE, RulePattern, ScannerHost, TokenRule, Unknown,
};
use crate::lexer::ids::{KindId, ModeId};
use crate::lexer::source::SourceText;

/// Whether a file has a `%%` line, other than within TOML.
pub(super) fn recognises(file: &[u8]) -> bool {
    FlexSource::new(file).is_ok_and(|source| {
        let mut lines = source.bytes().split(|&byte| byte == b'\n');
        lines.any(|line| line.starts_with(b"%%"))
            && !str::from_utf8(source.bytes()).is_ok_and(|text| DeTable::parse(text).is_ok())
    })
}

pub(crate) fn read(file: &[u8], budget: &Budget) -> Result<GrammarBuilder> {
    let _trees = budget.reserve(file.len().saturating_mul(TREE_BYTES_PER_BYTE))?;
    let source = &FlexSource::new(file)?;
    let mut cursor = Cursor { source, at: 0 };
    let declarations = Declarations::read(&mut cursor, FlexOptions::default())?;
    let mut parser = FlexPatterns::new(source, &declarations, budget)?;
    let section = RuleSection::read(cursor, &declarations.conditions, &mut parser, budget)?;
    let FlexProgram { actions, default_end, entered_by_code, mut surroundings } =
        FlexProgram::new(&declarations, &section, budget)?;

    let mut grammar = GrammarBuilder::new(Encoding::Bytes);
    let options = &declarations.options;
    grammar.host =
        ScannerHost::Flex { jams_on: (!options.is_on("default")).then(|| options.alphabet()) };
    for (option, value) in options.that_bear_on_behaviour() {
        surroundings.add(format!("%option {option}"), value, false);
    }
    let modes: Vec<_> =
        declarations.conditions.keys().map(|name| grammar.mode(mode_name(name))).collect();
    for mode in entered_by_code {
        grammar.mark_entered_by_code(mode);
    }
    let has_end_rule = |mode: &ModeId| {
        section.rules.iter().any(|rule| rule.pattern.is_none() && rule.modes.contains(mode))
    };
    let modes = modes.into_iter().filter(|mode| !has_end_rule(mode)).collect();
    let mut written_rules = section.rules;
    if default_end.is_some() {
        written_rules.push(WrittenRule {
            pattern: None,
            modes,
            action: actions.len(),
            line: 1,
            span: 0..0,
            counts_lines: false,
        });
    }
    let actions: Vec<_> = actions.into_iter().chain(default_end).collect();
    let text = SourceText::new(None, source.shown());
    for written in written_rules.into_iter().filter(|rule| !rule.modes.is_empty()) {
        let action = &actions[written.action];
        let mut rule = rule(written, action, grammar.kind(&action.kind), &text);
        // No scanner runs an `<<EOF>>` action, so only where it may lead is of any concern.
        if rule.pattern.is_none()
            && let Some(unknown) = rule.unknown.take()
        {
            for mode in unknown.may_enter {
                grammar.mark_entered_by_code(mode);
            }
        }
        grammar.add_rule(rule);
    }
    grammar.surroundings = Some(surroundings);
    grammar.add_fragments(parser.into_fragments());
    Ok(grammar)
}

fn rule(
    written: WrittenRule,
    action: &FlexAction,
    kind: KindId,
    text: &Arc<SourceText>,
) -> TokenRule {
    let WrittenRule { pattern, modes, line, span, .. } = written;
    let unknown = action.unknown.clone().or_else(|| {
        pattern.as_ref().filter(|pattern| may_take_nothing(pattern)).map(|_| Unknown {
            moves_input: true,
            ..Unknown::new("may take no text before its trailing context")
        })
    });
    let is_whole = unknown.is_some() || action.seems_to_steer;
    let code = if is_whole { &action.whole } else { &action.rest };
    TokenRule {
        skip: action.skip,
        change: action.change,
        action: code.as_deref().map(summary),
        code: Some(ActionCode {
            compared: code.clone().unwrap_or_default(),
            whole: action.whole.clone().unwrap_or_default(),
        }),
        unknown,
        written: (!span.is_empty()).then(|| text.excerpt(span)),
        ..TokenRule::plain(kind, pattern, modes, line)
    }
}

/// flex then runs the action and scans the same text again, for ever unless the mode changes.
fn may_take_nothing(pattern: &RulePattern) -> bool {
    let has_context = pattern.followed_by.as_ref().is_some_and(|c| c.fixed_length() != Some(0));
    has_context && pattern.token.always_matches_empty()
}

fn mode_name(condition: &str) -> &str {
    match condition {
        INITIAL => MAIN_MODE,
        MAIN_MODE => "<main>",
        _ => condition,
    }
}
