//! Token rules, whatever file they were read from.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::action_text::{is_made_up, summary};
use super::ids::{KindId, ModeId, RuleId};
use super::modes::ModeChange;
use super::source::Excerpt;
use super::surroundings::Surroundings;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::limits::Allowance;
use crate::base::named::{named_enum, unknown_name};
use crate::base::phrase::Phrase;
use crate::base::prose::clipped;
use crate::syntax::{Expr, Tree, Unit};

/// The name of the mode in which scanning starts.
pub(crate) const MAIN_MODE: &str = "main";

/// The kind of the rules that are passed over and have no name of their own.
pub(crate) const SKIP: &str = "skip";

/// A longer pattern is cut short where it serves as a name.
pub(crate) const WIDEST_PATTERN: usize = 36;

/// If more rules than this all have the same fault, and no others exist, they are not listed.
const MOST_RULES_WITH_ONE_FAULT: usize = 3;

/// The rules of a lexer. They are tried together: the longest match wins, then the earlier rule.
///
/// ```
/// let grammar = regeq::Grammar::parse(r#"
///     rules = [
///       { name = "SPACE", regex = ' +', skip = true },
///       { name = "IF",    literal = "if" },
///       { name = "NAME",  regex = '[a-z]+' },
///     ]
/// "#)?;
/// let lexer = grammar.lexer()?;
/// let kinds: Vec<_> = lexer.tokens("if iffy").map(|token| token.name()).collect();
/// assert_eq!(kinds, [Some("IF"), Some("NAME")]);
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) rules: Vec<TokenRule>,
    /// The names of the kinds, in order of first appearance.
    pub(crate) kinds: Vec<String>,
    /// [`MAIN_MODE`] first.
    pub(crate) modes: Vec<Mode>,
    /// Names for parts of the patterns. They serve only to write the patterns legibly.
    pub(crate) fragments: Vec<(String, Expr)>,
    pub(crate) encoding: Encoding,
    pub(crate) host: ScannerHost,
    pub(crate) recovery: Recovery,
    /// `None` for a format that holds nothing but rules.
    pub(crate) surroundings: Option<Surroundings>,
    /// The file's name, for messages.
    pub(crate) origin: Option<String>,
    pub(crate) allowance: Allowance,
}

/// The tool whose scanner a grammar is written for. It decides how much some findings matter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ScannerHost {
    Regeq,
    #[cfg_attr(not(feature = "logos"), allow(dead_code))]
    Logos,
    Antlr,
    Flex {
        /// Under `nodefault`, the bytes that the scanner reads. It dies where no rule matches.
        jams_on: Option<CharSet>,
    },
}

/// How much of the input is given up where no rule matches. It is at least one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recovery {
    Character,
    /// All that some match begins with, as in logos.
    Prefix,
    /// That and the character after it, as in ANTLR.
    PastPrefix,
}

named_enum!(Recovery, "recovery", {
    Character => "character",
    Prefix => "prefix",
    PastPrefix => "past-prefix",
});

/// What the members of a rule's character sets are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// Characters, which the input holds as UTF-8.
    Text,
    /// Bytes, as the code points below 256.
    Bytes,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub(crate) name: String,
    /// Code outside the rules may switch to it, so it is never reported as unreachable.
    pub(crate) is_entered_by_code: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct TokenRule {
    pub(crate) kind: KindId,
    /// `None` for a rule about the end of the input, which scanners ignore and the diff compares.
    pub(crate) pattern: Option<RulePattern>,
    /// Not empty.
    pub(crate) modes: Vec<ModeId>,
    pub(crate) skip: bool,
    /// Its text becomes the beginning of the next token. It is not skipped.
    pub(crate) more: bool,
    pub(crate) change: ModeChange<ModeId>,
    /// Stands for whatever else is done with the token. Scanners ignore it; the diff compares it.
    pub(crate) action: Option<String>,
    pub(crate) code: Option<ActionCode>,
    pub(crate) unknown: Option<Unknown>,
    /// In logos, which rejects a tie. The rules are sorted by it.
    pub(crate) priority: Option<usize>,
    /// The line of the file on which the rule starts.
    pub(crate) line: usize,
    /// Its pattern in the file.
    pub(crate) written: Option<Excerpt>,
}

/// The texts of an action, for showing an edit.
#[derive(Clone, Debug)]
pub(crate) struct ActionCode {
    /// What the rule's `action` is the summary of.
    pub(crate) compared: Arc<str>,
    /// With its return and its change of mode.
    pub(crate) whole: Arc<str>,
}

/// Its expressions hold no assertions. The token may read the end of the input.
#[derive(Clone, Debug)]
pub(crate) struct RulePattern {
    pub(crate) token: Expr,
    /// Must follow the token. It counts toward the longest match, and is then scanned again.
    pub(crate) followed_by: Option<Expr>,
    /// The rule applies only at the start of the input and after `\n`.
    pub(crate) line_start: bool,
    pub(crate) reach: MatchLength,
    /// The token as it was written, if it has a lazy repeat or its reach needs that.
    pub(crate) lazy: Option<Arc<Tree>>,
}

/// Which of a pattern's matches at one place count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MatchLength {
    /// All, so that the longest wins.
    Longest,
    /// Only the first to end, with its trailing context.
    Shortest,
    /// Those that its [lazy repeats](super::laziness) leave, which are then in `lazy`.
    Lazy,
}

/// What a rule does that no scanner of ours can follow.
#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    /// Completes "the rule ...", as in "calls yyless".
    pub(crate) reason: String,
    /// The next token need not begin where this one ends.
    pub(crate) moves_input: bool,
    /// The next rule that matches may get its turn, as after flex's `REJECT`.
    pub(crate) may_reject: bool,
    pub(crate) fidelity: Fidelity,
    /// The modes that it may switch to.
    pub(crate) may_enter: Vec<ModeId>,
}

/// How the strings of a rule's pattern stand to those that it really matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fidelity {
    Exact,
    /// They are more. So the rule may reject, and its action holds its whole text.
    Wider,
    /// As `Wider`, because the rule is not regular.
    Recursive,
}

impl Unknown {
    /// For a rule that surely takes its token.
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
            moves_input: false,
            may_reject: false,
            fidelity: Fidelity::Exact,
            may_enter: Vec::new(),
        }
    }

    /// The rule may not match all that its pattern does.
    pub(crate) fn wider(reason: impl Into<String>, fidelity: Fidelity) -> Self {
        Self { moves_input: true, may_reject: true, fidelity, ..Self::new(reason) }
    }
}

/// How much of a match is the token, in characters or bytes as the grammar counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cut {
    Whole,
    DropLast(u32),
    KeepFirst(u32),
}

impl Encoding {
    pub(crate) fn unit(self) -> Unit {
        match self {
            Self::Text => Unit::Char,
            Self::Bytes => Unit::Byte,
        }
    }

    pub(crate) fn universe(self) -> CharSet {
        match self {
            Self::Text => CharSet::ALL,
            Self::Bytes => CharSet::range(0u8, 0xFFu8),
        }
    }
}

impl Cut {
    /// Snapshots hold this text for rules that follow a rejection, so it must stay as it is.
    pub(crate) fn describe(self) -> String {
        match self {
            Self::Whole => String::new(),
            Self::DropLast(count) => format!(" without the last {count}"),
            Self::KeepFirst(count) => format!(" of the first {count}"),
        }
    }
}

impl RulePattern {
    pub(crate) fn plain(token: Expr) -> Self {
        Self {
            token,
            followed_by: None,
            line_start: false,
            reach: MatchLength::Longest,
            lazy: None,
        }
    }
}

impl TokenRule {
    /// A rule that gives a token and does nothing else.
    pub(crate) fn plain(
        kind: KindId,
        pattern: Option<RulePattern>,
        modes: Vec<ModeId>,
        line: usize,
    ) -> Self {
        let change = ModeChange::Stay;
        Self {
            kind,
            pattern,
            modes,
            skip: false,
            more: false,
            priority: None,
            change,
            action: None,
            code: None,
            unknown: None,
            line,
            written: None,
        }
    }

    /// Sets the text of its action, if there is any.
    pub(crate) fn with_action(self, text: &str) -> Self {
        if text.is_empty() {
            return self;
        }
        let whole = Arc::<str>::from(text);
        Self {
            action: Some(summary(text)),
            code: Some(ActionCode { compared: Arc::clone(&whole), whole }),
            ..self
        }
    }

    pub(crate) fn fidelity(&self) -> Fidelity {
        self.unknown.as_ref().map_or(Fidelity::Exact, |unknown| unknown.fidelity)
    }

    /// "line 3", or "line 3 of Base.g4" in a file that the grammar imports.
    pub(crate) fn place(&self) -> String {
        match self.written.as_ref().and_then(|written| written.source.name.as_ref()) {
            Some(file) => format!("line {} of {file}", self.line),
            None => format!("line {}", self.line),
        }
    }

    pub(crate) fn may_reject(&self) -> bool {
        self.unknown.as_ref().is_some_and(|unknown| unknown.may_reject)
    }

    /// Why no scanner can follow the rule. It completes "the rule ...".
    pub(crate) fn obstacle(&self) -> Option<&str> {
        match (&self.unknown, self.cut()) {
            (Some(unknown), _) => Some(&unknown.reason),
            (None, None) => Some("has variable trailing context: both of its parts vary in length"),
            (None, Some(_)) => None,
        }
    }

    /// `None` if both the token and what follows it vary in length.
    pub(crate) fn cut(&self) -> Option<Cut> {
        let Some(RulePattern { token, followed_by: Some(context), .. }) = &self.pattern else {
            return Some(Cut::Whole);
        };
        match context.fixed_length() {
            Some(0) => Some(Cut::Whole),
            Some(length) => Some(Cut::DropLast(length)),
            None => token.fixed_length().map(Cut::KeepFirst),
        }
    }
}

impl Grammar {
    pub(crate) fn rule(&self, rule: RuleId) -> &TokenRule {
        &self.rules[rule.index()]
    }

    pub(crate) fn numbered_rules(&self) -> impl Iterator<Item = (RuleId, &TokenRule)> + Clone {
        (0..).map(RuleId::new).zip(&self.rules)
    }

    pub(crate) fn kind_name(&self, kind: KindId) -> &str {
        &self.kinds[kind.index()]
    }

    pub(crate) fn mode_ids(&self) -> impl Iterator<Item = ModeId> + Clone + use<> {
        ModeId::all(self.modes.len())
    }

    pub(crate) fn mode_name(&self, mode: ModeId) -> &str {
        &self.modes[mode.index()].name
    }

    pub(crate) fn mode_named(&self, name: &str) -> Result<ModeId> {
        let found = self.mode_ids().find(|&mode| self.mode_name(mode) == name);
        let known = || self.mode_ids().map(|mode| self.mode_name(mode)).collect_vec();
        found.ok_or_else(|| unknown_name("mode", name, &known(), &[]))
    }

    /// What people know a rule by: its token, or where it has none, its pattern as it is written.
    pub(crate) fn rule_name(&self, rule: &TokenRule) -> RuleName {
        let kind = self.kind_name(rule.kind);
        match &rule.written {
            Some(written) if is_made_up(kind) || rule.skip && kind == SKIP => {
                RuleName::Pattern(written.text().split_whitespace().join(" "))
            }
            _ => RuleName::Kind(kind.to_owned()),
        }
    }

    /// A rule as messages name it.
    pub(crate) fn describe_rule(&self, rule: &TokenRule) -> String {
        format!("{} ({})", self.rule_name(rule), rule.place())
    }

    /// Fails, naming each one, if there are rules that a scanner cannot follow.
    pub(crate) fn require_scannable(&self) -> Result<()> {
        let rules = || self.rules.iter().filter(|rule| rule.pattern.is_some());
        let faults: Vec<_> = match rules().map(TokenRule::obstacle).all_equal_value() {
            Ok(Some(reason)) if rules().count() > MOST_RULES_WITH_ONE_FAULT => {
                vec![format!("every rule {reason}")]
            }
            _ => rules()
                .filter_map(|r| Some(format!("rule {} {}", self.describe_rule(r), r.obstacle()?)))
                .collect(),
        };
        let mut faults = faults.into_iter().unique();
        let Some(first) = faults.next() else { return Ok(()) };
        let error = Error::unsupported(format!("no exact scanner can be built: {first}"));
        let error = faults.fold(error, |error, fault| error.with_help(format!("also, {fault}")));
        let help = Phrase::new(|to| {
            let others = to.pick("`check`, `diff`", "`lexer check`, `lexer diff`");
            format!("{others} and `snapshot` still work")
        });
        let remedy = Phrase::new(|to| {
            format!(
                "{} builds a scanner that runs the code of a flex file",
                to.pick("`FlexBuild`", "`regeq-flex`")
            )
        });
        let is_flex = matches!(self.host, ScannerHost::Flex { .. });
        let error = if is_flex { error.with_help(remedy) } else { error };
        Err(self.blame(error.with_help(help)))
    }

    /// Names a rule in an error.
    pub(crate) fn about_rule(&self, error: Error, rule: &TokenRule) -> Error {
        error.about(&format!("rule {}", self.describe_rule(rule)))
    }

    /// Names the grammar's file in an error.
    pub(crate) fn blame(&self, error: Error) -> Error {
        match &self.origin {
            Some(origin) => error.in_source(origin),
            None => error,
        }
    }
}

/// What people know a rule by.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleName {
    Kind(String),
    Pattern(String),
    /// All that a snapshot knows of a rule without a token.
    Action(String),
}

impl RuleName {
    /// A pattern or an action is cut short if it is long.
    pub(crate) fn text(&self) -> String {
        match self {
            Self::Kind(name) => name.clone(),
            Self::Pattern(pattern) => clipped(pattern, WIDEST_PATTERN),
            Self::Action(code) => format!("{{{}}}", clipped(code, WIDEST_PATTERN)),
        }
    }
}

impl fmt::Display for RuleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Kind(name) => f.write_str(name),
            _ => write!(f, "`{}`", self.text()),
        }
    }
}
