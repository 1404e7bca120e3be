//! The automaton of a flex file whose code is run: it tells which rule matched, and no more.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::base::error::Result;
use crate::base::graph::Tag;
use crate::base::limits::{Allowance, Budget};
use crate::lexer::automaton;
use crate::lexer::builder::GrammarBuilder;
use crate::lexer::emit::template::{switch, wrapped};
use crate::lexer::frontends::flex::specification::Specification;
use crate::lexer::grammar::{Cut, Encoding, Grammar, RulePattern, TokenRule, Unknown};
use crate::lexer::ids::{KindId, ModeId, TableState};
use crate::lexer::modes::ModeChange;
use crate::lexer::tables::{Action, Tables};
use crate::syntax::Expr;

/// Rules count from 1, as in `yy_act`. The last one is the default rule.
pub(crate) struct RuleAutomaton {
    /// A kind is a rule's number, and so is an entry of `accept` unless there are `choices`.
    pub(crate) tables: Tables,
    /// Under `REJECT`, all rules that each entry of `accept` stands for.
    choices: Vec<Vec<Tag>>,
    /// By number less one.
    pub(crate) rules: Vec<NumberedRule>,
    /// Some rule has a `^`. Otherwise, as in flex, the start of a line is not kept track of.
    pub(super) has_line_starts: bool,
}

pub(crate) struct NumberedRule {
    pub(crate) line: usize,
    pub(crate) token_end: RuleEnd,
    counts_lines: bool,
    /// It gets a turn on some text.
    pub(crate) can_match: bool,
}

/// Where a token ends within its match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RuleEnd {
    Fixed(Cut),
    /// At the last place where the automaton accepts, if it is run from the first of these states.
    /// From the second it reads the trailing context.
    Found([TableState; 2]),
}

impl RuleAutomaton {
    pub(crate) fn new(specification: &Specification, budget: &Budget) -> Result<Self> {
        let may_reject = specification.options.is_on("reject");
        let (grammar, count) = as_grammar(specification);
        let rules = &grammar.rules[..count];
        let mut choices = IndexSet::new();
        let mut can_match = vec![false; count];
        let choose_tag = |matching: &[Tag]| {
            if matching[0].index() >= count {
                return Some(Tag::new(0));
            }
            let chosen = if may_reject { matching } else { &matching[..1] };
            for rule in chosen {
                can_match[rule.index()] = true;
            }
            Some(if may_reject {
                Tag::new(choices.insert_full(chosen.to_vec()).0)
            } else {
                chosen[0]
            })
        };
        let dfa = automaton::minimal(&grammar, choose_tag, budget)?;

        let action = |rule: Tag| {
            // All that the tables need to know of a cut is that there is one.
            let cut = rules[rule.index()].cut().unwrap_or(Cut::KeepFirst(0));
            Action {
                kind: KindId::new(rule.index() + 1),
                skip: false,
                more: false,
                change: ModeChange::Stay,
                cut,
                rule: None,
            }
        };
        let actions = match may_reject {
            true => choices.iter().map(|rules| action(rules[0])).collect(),
            false => (0..count).map(Tag::new).map(action).collect(),
        };
        let mut tables = Tables::lay_out(&dfa.to_nfa(), actions, Encoding::Bytes, budget)?;
        let part_starts = tables.starts.split_off(2 * specification.conditions.len());
        let mut part_starts =
            part_starts.chunks(4).map(|starts| RuleEnd::Found([starts[0], starts[2]]));
        let written = specification.section.rules.iter().filter(|rule| rule.pattern.is_some());
        let counts_lines = written.map(|rule| rule.counts_lines).chain([false]);

        let numbered = itertools::izip!(rules, counts_lines, can_match).map(
            |(rule, counts_lines, can_match)| NumberedRule {
                line: rule.line,
                token_end: rule
                    .cut()
                    .map(RuleEnd::Fixed)
                    .or_else(|| part_starts.next())
                    .expect("its parts have modes"),
                counts_lines,
                can_match,
            },
        );
        Ok(Self {
            rules: numbered.collect(),
            tables,
            choices: choices.into_iter().collect(),
            has_line_starts: rules
                .iter()
                .filter_map(|rule| rule.pattern.as_ref())
                .any(|pattern| pattern.line_start),
        })
    }

    /// The values of the templates that depend on the rules.
    pub(super) fn values(&self) -> Vec<(&'static str, String)> {
        let by_number = |value: fn(&NumberedRule) -> usize| {
            wrapped([0].into_iter().chain(self.rules.iter().map(value)))
        };
        let cuts = (1..).zip(&self.rules).filter_map(|(number, rule)| {
            let statement = match rule.token_end {
                RuleEnd::Fixed(Cut::Whole) => return None,
                RuleEnd::Fixed(Cut::DropLast(count)) => format!("return length - {count};"),
                RuleEnd::Fixed(Cut::KeepFirst(count)) => format!("return {count};"),
                RuleEnd::Found([token, _]) => format!("state = {token}; break;"),
            };
            Some(format!("    case {number}: {statement}"))
        });
        let (mut choices, mut first_choices) = (vec![0], vec![0]);
        for rules in &self.choices {
            first_choices.push(choices.len());
            choices.extend(rules.iter().map(|rule| rule.index() + 1).chain([0]));
        }
        vec![
            ("rule_count", self.rules.len().to_string()),
            ("line_start", switch(self.has_line_starts)),
            ("cuts", cuts.format("\n").to_string()),
            (
                "is_whole",
                by_number(|rule| usize::from(rule.token_end == RuleEnd::Fixed(Cut::Whole))),
            ),
            ("counts_lines", by_number(|rule| usize::from(rule.counts_lines))),
            ("rule_lines", by_number(|rule| rule.line)),
            ("choices", wrapped(choices)),
            ("first_choices", wrapped(first_choices)),
        ]
    }
}

/// The file's rules and the default rule, whose number is given too. Where both parts of a rule
/// vary in length, each follows as a rule in a mode of its own.
fn as_grammar(specification: &Specification) -> (Grammar, usize) {
    let mut grammar = GrammarBuilder::new(Encoding::Bytes);
    let kind = grammar.kind("action");
    let mut modes = vec![ModeId::MAIN];
    modes.extend(
        (1..specification.conditions.len()).map(|number| grammar.mode(&number.to_string())),
    );
    let rule = |pattern: RulePattern, modes: Vec<ModeId>, line: usize| {
        let unknown = Some(Unknown::new("runs its code"));
        TokenRule { unknown, ..TokenRule::plain(kind, Some(pattern), modes, line) }
    };
    let plain = RulePattern::plain;
    let written = specification.section.rules.iter();
    let mut rules = written
        .filter_map(|own| Some(rule(own.pattern.clone()?, own.modes.clone(), own.line)))
        .collect_vec();
    let last_line = specification.section.rules.last().map_or(1, |last| last.line);
    rules.push(rule(plain(Expr::Set(Encoding::Bytes.universe())), modes, last_line));
    let count = rules.len();
    for index in 0..count {
        let (None, Some(pattern)) = (rules[index].cut(), rules[index].pattern.clone()) else {
            continue;
        };
        for (name, part) in [("token", Some(pattern.token)), ("context", pattern.followed_by)] {
            let mode = grammar.mode(&format!("{name} {index}"));
            rules.extend(part.map(|part| rule(plain(part), vec![mode], rules[index].line)));
        }
    }
    for rule in rules {
        grammar.add_rule(rule);
    }
    (grammar.finish(None, Allowance::default()), count)
}
