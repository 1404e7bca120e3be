//! Random grammars, and a naive tokeniser for them that is built on the regex crate.

use fastrand::Rng;
use regex::bytes::{Regex, RegexBuilder};

pub const MODES: [&str; 3] = ["main", "one", "two"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Stay,
    Push(usize),
    Pop,
    Goto(usize),
    Unwind(u8, Option<usize>),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub regex: String,
    pub followed_by: Option<String>,
    pub line_start: bool,
    pub shortest: bool,
    pub input_end: bool,
    pub more: bool,
    pub modes: Vec<usize>,
    pub skip: bool,
    pub change: Change,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub rules: Vec<Rule>,
    pub bytes: bool,
}

/// Kind, start and end.
pub type Token = (Option<String>, usize, usize);

impl Rule {
    fn applies(&self, mode: usize, at_line_start: bool) -> bool {
        self.modes.contains(&mode) && (at_line_start || !self.line_start)
    }

    pub fn new(name: &str, regex: &str) -> Self {
        let (name, regex) = (name.to_owned(), regex.to_owned());
        Self {
            name,
            regex,
            followed_by: None,
            line_start: false,
            shortest: false,
            input_end: false,
            more: false,
            modes: vec![0],
            skip: false,
            change: Change::Stay,
        }
    }
}

pub fn pattern(rng: &mut Rng, atoms: &[&str], depth: u32) -> String {
    let kind = if depth == 0 { 0 } else { rng.u32(..10) };
    let mut part = || pattern(rng, atoms, depth - 1);
    match kind {
        1..=4 => format!("{}{}", part(), part()),
        5 => format!("({}|{})", part(), part()),
        6 => format!("({})*{}", part(), part()),
        7 => format!("({})+", part()),
        8 => format!("({}){{0,2}}", part()),
        _ => atoms[rng.usize(..atoms.len())].to_owned(),
    }
}

impl Model {
    pub fn random(rng: &mut Rng, atoms: &[&str]) -> Self {
        let mode_count = [1, 1, 2, 3][rng.usize(..4)];
        let has_context = rng.u32(..3) == 0;
        let rules = (0..rng.usize(mode_count..mode_count + 5)).map(|index| {
            let mut rule = Rule::new(["A", "B", "C", "D"][rng.usize(..4)], &pattern(rng, atoms, 3));
            rule.modes =
                (0..mode_count).filter(|&mode| mode == index % mode_count || rng.bool()).collect();
            rule.skip = rng.u32(..6) == 0;
            let target = rng.usize(..mode_count);
            rule.change = match rng.u32(..7) {
                0 if mode_count > 1 => Change::Push(target),
                1 if mode_count > 1 => Change::Pop,
                2 if mode_count > 1 => Change::Goto(target),
                _ => Change::Stay,
            };
            rule.line_start = has_context && rng.u32(..4) == 0;
            rule.shortest = rng.u32(..6) == 0;
            // One of the two parts has a fixed length.
            match rng.u32(..5) {
                0 if has_context => {
                    rule.followed_by = Some(pattern(rng, &atoms[..3], 0).repeat(rng.usize(1..3)))
                }
                1 if has_context => {
                    let token = pattern(rng, &atoms[..3], 0).repeat(rng.usize(1..3));
                    rule.followed_by = Some(std::mem::replace(&mut rule.regex, token));
                }
                _ => {}
            }
            rule
        });
        Self { rules: rules.collect(), bytes: rng.u32(..4) == 0 }
    }

    /// Adds what ANTLR's grammars have: continued tokens, the end of the input, and several pops.
    pub fn extended(mut self, rng: &mut Rng) -> Self {
        for rule in &mut self.rules {
            rule.more = !rule.skip && rng.u32(..3) == 0;
            rule.input_end = !rule.shortest && rule.followed_by.is_none() && rng.u32(..4) == 0;
            rule.change = match rule.change {
                Change::Pop => Change::Unwind(2, None),
                Change::Goto(mode) if rng.bool() => Change::Unwind(1, Some(mode)),
                Change::Stay if rng.u32(..4) == 0 => Change::Push(rule.modes[0]),
                other => other,
            };
        }
        self
    }

    pub fn toml(&self) -> String {
        let mut text = format!("bytes = {}\nrules = [\n", self.bytes);
        for Rule {
            name,
            regex,
            followed_by,
            line_start,
            shortest,
            input_end,
            more,
            modes,
            skip,
            change,
        } in &self.rules
        {
            let modes: Vec<_> = modes.iter().map(|&mode| MODES[mode]).collect();
            let context =
                followed_by.as_ref().map_or(String::new(), |c| format!(", followed_by = '{c}'"));
            let change = match *change {
                Change::Stay => String::new(),
                Change::Push(mode) => format!(", push = '{}'", MODES[mode]),
                Change::Pop => ", pop = true".into(),
                Change::Unwind(pops, None) => format!(", pop = {pops}"),
                Change::Unwind(pops, Some(mode)) => {
                    format!(", pop = {pops}, goto = '{}'", MODES[mode])
                }
                Change::Goto(mode) => format!(", goto = '{}'", MODES[mode]),
            };
            text += &format!(
                "{{ name = '{name}', regex = '{regex}', modes = {modes:?}, skip = {skip}, \
                 line_start = {line_start}, shortest = {shortest}, input_end = {input_end}, more = {more}{context}{change} }},\n"
            );
        }
        text + "]\n"
    }

    pub fn oracle(&self) -> Oracle<'_> {
        let whole = |pattern: &str| {
            RegexBuilder::new(&format!(r"\A(?:{pattern})\z")).unicode(!self.bytes).build().unwrap()
        };
        let compile = |rule: &Rule| (whole(&rule.regex), rule.followed_by.as_deref().map(whole));
        Oracle { model: self, regexes: self.rules.iter().map(compile).collect() }
    }
}

pub struct Scanned {
    pub token: Token,
    pub rule: Option<usize>,
    pub is_skipped: bool,
}

pub struct Scan {
    /// With the skipped ones.
    pub tokens: Vec<Scanned>,
    /// At the end.
    pub mode: usize,
    pub open_mode: Option<usize>,
}

impl Scan {
    pub fn reported(&self) -> impl Iterator<Item = &Scanned> {
        self.tokens.iter().filter(|token| !token.is_skipped)
    }
}

pub struct Oracle<'m> {
    model: &'m Model,
    regexes: Vec<(Regex, Option<Regex>)>,
}

impl Oracle<'_> {
    /// The rules that match all of `text`, each with the length of its token.
    pub fn matches(
        &self,
        text: &[u8],
        mode: usize,
        at_line_start: bool,
    ) -> impl Iterator<Item = (usize, usize)> {
        let rules = self.model.rules.iter().zip(&self.regexes).enumerate();
        rules.filter_map(move |(index, (rule, (token, context)))| {
            let applies = rule.applies(mode, at_line_start) && !rule.input_end;
            let length = |text: &[u8]| match context {
                _ if !applies || text.is_empty() => None,
                None => token.is_match(text).then_some(text.len()),
                Some(context) => (1..=text.len())
                    .find(|&at| token.is_match(&text[..at]) && context.is_match(&text[at..])),
            };
            let whole = length(text)?;
            let is_too_long =
                rule.shortest && (1..text.len()).any(|end| length(&text[..end]).is_some());
            (!is_too_long).then_some((index, whole))
        })
    }

    pub fn scan(&self, input: &[u8], mut mode: usize, mut at_line_start: bool) -> Scan {
        let (mut tokens, mut stack, mut start) = (Vec::new(), Vec::new(), 0);
        let mut token_start = 0;
        while token_start < input.len() {
            let rest = &input[start..];
            let takes_all = |(rule, (token, _)): (&Rule, &(Regex, _))| {
                rule.input_end && rule.applies(mode, at_line_start) && token.is_match(rest)
            };
            let last = self
                .model
                .rules
                .iter()
                .zip(&self.regexes)
                .position(takes_all)
                .map(|index| (index, rest.len()));
            let longest = last.or_else(|| {
                (1..=rest.len())
                    .rev()
                    .find_map(|end| self.matches(&rest[..end], mode, at_line_start).next())
            });
            let character =
                rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
            let unmatched =
                character.filter(|_| !self.model.bytes).map_or(rest.len().min(1), char::len_utf8);
            let mut rule = longest.map(|(index, _)| &self.model.rules[index]);
            match rule.map_or(Change::Stay, |rule| rule.change) {
                Change::Stay => {}
                Change::Push(_) if stack.len() == 256 => rule = None,
                Change::Push(next) => stack.push(std::mem::replace(&mut mode, next)),
                Change::Pop => mode = stack.pop().unwrap_or(mode),
                Change::Goto(next) => mode = next,
                Change::Unwind(pops, next) => {
                    (0..pops).for_each(|_| mode = stack.pop().unwrap_or(mode));
                    mode = next.unwrap_or(mode);
                }
            }
            let end = start + longest.map_or(unmatched, |(_, length)| length);
            if end == start || rule.is_none_or(|rule| !rule.more) {
                let rule = rule.filter(|rule| !rule.more);
                tokens.push(Scanned {
                    token: (rule.map(|rule| rule.name.clone()), token_start, end),
                    rule: rule.and(longest).map(|(index, _)| index),
                    is_skipped: rule.is_some_and(|rule| rule.skip),
                });
                token_start = end;
            }
            (start, at_line_start) = (end, input[end - 1] == b'\n');
        }
        let open_mode =
            stack.iter().chain([&mode]).rfind(|&&mode| mode != 0).or(stack.last()).copied();
        Scan { tokens, mode, open_mode }
    }
}
