//! Writes a set of characters for one engine, with that engine's own named classes.
//!
//! What a name holds is asked of the parser, in each version of the engine, so no table can go stale.

use std::cell::OnceCell;

use itertools::Itertools;

use super::spelling::EngineSpelling;
use crate::base::charset::{CharSet, CodePoint};
use crate::base::class_name::{ClassNamer, PROPERTIES};
use crate::base::error::{Error, Result};
use crate::base::escape::is_invisible;
use crate::base::limits::Budget;
use crate::base::phrase::{Phrase, Setting};
use crate::base::prose::clipped;
use crate::syntax::{self, Expr, Notation, Syntax};

/// Properties are tried only for a set with more ranges than this.
const FEW_RANGES: usize = 12;
const WIDEST_SHOWN: usize = 60;
const MOST_NAMES: usize = 12;

/// So many characters may be listed one by one, where an engine has no ranges for them.
const MOST_LISTED: u32 = 256;

/// A named class as it stands within brackets.
struct EngineClass {
    name: String,
    set: CharSet,
}

pub(super) struct ClassWriter<'a> {
    syntax: Syntax,
    spelling: EngineSpelling,
    /// JavaScript without `u`, where a class tells no characters above U+FFFF apart.
    is_over_units: bool,
    universe: &'a CharSet,
    dot: Option<CharSet>,
    usual: Vec<EngineClass>,
    properties: OnceCell<Vec<EngineClass>>,
    budget: &'a Budget,
}

impl<'a> ClassWriter<'a> {
    pub(super) fn new(
        syntax: Syntax,
        universe: &'a CharSet,
        has_flag_u: bool,
        budget: &'a Budget,
    ) -> Self {
        let (spelling, is_over_units) =
            (EngineSpelling::of(syntax), syntax.engine() == Syntax::Js && !has_flag_u);
        let mut writer = Self {
            syntax,
            spelling,
            is_over_units,
            universe,
            dot: None,
            usual: Vec::new(),
            properties: OnceCell::new(),
            budget,
        };
        let names = match writer.spelling.code {
            Some(_) => r"\d \s \w \D \S \W",
            None => {
                "[:alnum:] [:alpha:] [:blank:] [:cntrl:] [:graph:] [:lower:] [:print:] [:punct:] [:space:] [:upper:]"
            }
        };
        writer.usual = names.split(' ').filter_map(|name| writer.named(name.to_owned())).collect();
        writer.dot = writer.meaning(".");
        writer
    }

    /// The characters that a pattern of one class matches, if all versions agree.
    fn meaning(&self, pattern: &str) -> Option<CharSet> {
        let flags = if self.syntax.engine() == Syntax::Js { "u" } else { "" };
        let set = |syntax| match syntax::parse(
            pattern,
            Notation { syntax, flags, ..Notation::default() },
            self.budget,
        )
        .ok()?
        .expr
        {
            Some(Expr::Set(set)) => Some(set),
            _ => None,
        };
        self.syntax.editions().map(set).all_equal_value().ok()?
    }

    fn named(&self, name: String) -> Option<EngineClass> {
        Some(EngineClass { set: self.meaning(&format!("[{name}]"))?, name })
    }

    fn properties(&self) -> &[EngineClass] {
        let named = |property| {
            ["", "sc=", "Is"]
                .iter()
                .find_map(|prefix| self.named(format!(r"\p{{{prefix}{property}}}")))
        };
        let has_them = !self.is_over_units
            && self.spelling.code.is_some()
            && self.syntax.engine() != Syntax::Python;
        self.properties.get_or_init(|| {
            PROPERTIES
                .split(' ')
                .chain(["Nd", "Join_Control"])
                .filter(|_| has_them)
                .filter_map(named)
                .collect()
        })
    }

    /// A pattern that matches one character of `set`, and within the universe no other.
    pub(super) fn write(&self, set: &CharSet) -> Result<String> {
        if self.syntax == Syntax::Rust {
            return if Some(set) == self.dot.as_ref() {
                Ok(".".into())
            } else {
                ClassNamer::default().pattern(set, self.budget)
            };
        }
        self.budget.spend(64 * set.heap_bytes())?;
        let widened = || self.exactly(&set.union(&self.universe.complement()));
        self.exactly(set).or_else(widened).ok_or_else(|| {
            let shown = clipped(
                &ClassNamer::default().pattern(set, self.budget).unwrap_or_default(),
                WIDEST_SHOWN,
            );
            let message = format!("{} syntax has no way to write the class {shown}", self.syntax);
            let help = Phrase::new(|to| {
                format!(
                    "{} narrows the characters that matter, as to [ -~] for printable ASCII",
                    to.setting(Setting::Alphabet)
                )
            });
            Error::unsupported(message).with_help(help)
        })
    }

    fn exactly(&self, set: &CharSet) -> Option<String> {
        let astral = CharSet::range(0x1_0000u32, char::MAX);
        let is_negated_only = self.is_over_units && !set.intersection(&astral).is_empty();
        if self.syntax == Syntax::Textbook {
            let letters = listed(set)?
                .into_iter()
                .map(|c| Some(c).filter(|&c| c.is_alphanumeric() && !"ελΣ".contains(c)));
            return Some(letters.collect::<Option<Vec<_>>>()?.into_iter().join("+"));
        } else if is_negated_only && !astral.is_subset(set) {
            return None;
        } else if let Some(c) = set.as_char() {
            return self.character(c.into(), self.spelling.special);
        } else if Some(set) == self.dot.as_ref() {
            return Some(".".into());
        } else if *set == CharSet::ALL {
            return Some(r"[\s\S]".into());
        }
        let is_bare = |class: &&EngineClass| class.set == *set && class.name.starts_with('\\');
        let bare = self.usual.iter().find(is_bare).map(|class| class.name.clone());
        let positive = self
            .members(set)
            .filter(|_| !is_negated_only)
            .map(|members| self.bracket("", &members));
        let negative = self.members(&set.complement()).map(|members| self.bracket("^", &members));
        let is_right = |text: &String| self.meaning(text).as_ref() == Some(set);
        [bare, positive, negative]
            .into_iter()
            .flatten()
            .filter(is_right)
            .min_by_key(|text| text.chars().count())
    }

    /// One property needs no brackets.
    fn bracket(&self, negation: &str, members: &str) -> String {
        match members.strip_prefix(r"\p{").filter(|rest| rest.find('}') == Some(rest.len() - 1)) {
            Some(rest) => format!(r"\{}{{{rest}", if negation.is_empty() { 'p' } else { 'P' }),
            None => format!("[{negation}{members}]"),
        }
    }

    /// Greedily takes the name that leaves the least to list.
    fn members(&self, set: &CharSet) -> Option<String> {
        let properties =
            if set.wide().ranges().len() > FEW_RANGES { self.properties() } else { &[] };
        let mut fitting = self
            .usual
            .iter()
            .chain(properties)
            .filter(|class| class.set.is_subset(set))
            .collect_vec();
        // PCRE2 before 10.45 misreads a negated class beside a property.
        if !properties.is_empty() {
            fitting.retain(|class| !matches!(&*class.name, r"\D" | r"\S" | r"\W"));
        }
        let (mut names, mut rest) = (String::new(), set.clone());
        for _ in 0..MOST_NAMES {
            let cost =
                |class: &&&EngineClass| class.name.len() + list_cost(&rest.difference(&class.set));
            match fitting.iter().min_by_key(cost).filter(|class| cost(class) < list_cost(&rest)) {
                Some(class) => (names, rest) = (names + &class.name, rest.difference(&class.set)),
                None => break,
            }
        }
        if self.spelling.code.is_none() {
            posix_list(&rest, &names)
        } else {
            Some(names + &self.list(&rest)?)
        }
    }

    fn list(&self, set: &CharSet) -> Option<String> {
        let mut ranges = set.ranges();
        if !self.is_over_units {
            let joined = |a: (CodePoint, CodePoint), b: (CodePoint, CodePoint)| {
                if (a.1, b.0) == (0xD7FF, 0xE000) { Ok((a.0, b.1)) } else { Err((a, b)) }
            };
            ranges = ranges.into_iter().coalesce(joined).collect();
        }
        // A long list is no text to be read, and scripts that run from the right would jumble it.
        let code = self.spelling.code.filter(|_| set.wide().ranges().len() > FEW_RANGES);
        let member = |c| {
            code.filter(|_| c >= 0x80)
                .map(|code| code(c))
                .or_else(|| self.character(c, self.spelling.special_in_bracket))
        };
        let range = |(first, last): (CodePoint, CodePoint)| match last - first {
            0 => member(first),
            1 => Some(member(first)? + &member(last)?),
            _ => Some(format!("{}-{}", member(first)?, member(last)?)),
        };
        ranges.into_iter().map(range).collect()
    }

    fn character(&self, code: CodePoint, special: &str) -> Option<String> {
        let c = char::from_u32(code)?;
        Some(match (c, self.spelling.code) {
            _ if special.contains(c) => format!(r"\{c}"),
            _ if !is_invisible(c) => c.into(),
            ('\t', None) => c.into(),
            (_, None) => return None,
            ('\t', _) => r"\t".into(),
            ('\n', _) => r"\n".into(),
            ('\r', _) => r"\r".into(),
            // Above this, Ruby's would be a byte.
            _ if code < 0x80 => format!(r"\x{code:02X}"),
            (_, Some(escape)) => escape(code),
        })
    }
}

/// About the characters that it takes to list a set.
fn list_cost(set: &CharSet) -> usize {
    let width = |c: CodePoint| if (0x20..0x7F).contains(&c) { 1 } else { 4 };
    set.ranges()
        .into_iter()
        .map(
            |(first, last)| {
                if first == last { width(first) } else { width(first) + 1 + width(last) }
            },
        )
        .sum()
}

fn listed(set: &CharSet) -> Option<Vec<char>> {
    let codes = set.ranges().into_iter().flat_map(|(first, last)| first..=last);
    (set.len() <= MOST_LISTED).then(|| codes.filter_map(char::from_u32).collect())
}

/// POSIX has no escapes within brackets, so `]` comes first, `^` not first and `-` last. A range
/// has to be ASCII.
fn posix_list(set: &CharSet, names: &str) -> Option<String> {
    let chars = listed(set).filter(|chars| chars.iter().all(|&c| c == '\t' || !is_invisible(c)))?;
    let placed = |wanted: &str| wanted.chars().filter(|c| chars.contains(c)).collect::<String>();
    let mut text = placed("]") + names;
    let plain = chars.iter().copied().filter(|&c| !"]^-[".contains(c)).collect_vec();
    for run in plain.chunk_by(|&a, &b| b.is_ascii() && u32::from(a) + 1 == u32::from(b)) {
        match run {
            [first, _, .., last] => text.extend([*first, '-', *last]),
            _ => text.extend(run),
        }
    }
    text += &placed("[");
    Some(if text.is_empty() { placed("-^") } else { text + &placed("^-") })
}
