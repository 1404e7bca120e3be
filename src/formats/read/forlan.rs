//! Forlan's finite automata: four headings, each followed by its part.

use itertools::Itertools;

use crate::base::error::{Error, Result};
use crate::base::graph::StateId;
use crate::base::limits::Budget;
use crate::formats::machine::{Machine, MachineBuilder};

pub(crate) fn has_signature(text: &str) -> bool {
    let has = |heading| {
        let mut openings = text.match_indices('{').take(16);
        openings.any(|(at, _)| ForlanCursor { text, at }.eat(heading))
    };
    ForlanCursor { text, at: 0 }.eat("{states}") || has("{start state}") || has("{transitions}")
}

/// The text with spaces in place of comments and of what Forlan's console adds: its prompts, the
/// commands typed at them, and its `val it = () : unit`. Every place stays as it was.
pub(crate) fn without_console(text: &str) -> String {
    let kept = |line: &str| {
        let own = line.trim();
        let is_answer = own.starts_with("val ") && own.contains(" = ") && own.contains(':');
        if is_answer || own.starts_with("- ") || ["-", ".", "@ ."].contains(&own) {
            return 0..0;
        }
        let start = if line.starts_with("@ ") { 2 } else { 0 };
        start..line.find('#').unwrap_or(line.len())
    };
    let blanked = |line: &str| {
        let kept = kept(line);
        format!(
            "{}{}{}",
            " ".repeat(kept.start),
            &line[kept.clone()],
            " ".repeat(line.len() - kept.end)
        )
    };
    text.split('\n').map(blanked).join("\n")
}

pub(crate) fn read(text: &str, budget: &Budget) -> Result<Machine> {
    let _copy = budget.reserve(text.len())?;
    read_parts(&without_console(text), budget).map_err(|error| match error.span() {
        Some(span) => error.at(text, span),
        None => error,
    })
}

fn read_parts(text: &str, budget: &Budget) -> Result<Machine> {
    let mut scanner = ForlanCursor { text, at: 0 };
    let mut builder = MachineBuilder::new(budget)?;
    let mut name = String::new();

    scanner.expect("{states}")?;
    // The states are a set, so naming one twice does no harm.
    scanner.list(",", |scanner| {
        scanner.name(&mut name)?;
        builder.declare(&name).map(drop)
    })?;
    scanner.expect("{start state}")?;
    builder.set_start(scanner.state(&builder, &mut name)?);
    scanner.expect("{accepting states}")?;
    scanner.list(",", |scanner| {
        builder.set_accepting(scanner.state(&builder, &mut name)?);
        Ok(())
    })?;
    scanner.expect("{transitions}")?;
    let mut word = String::new();
    scanner.list(";", |scanner| {
        let from = scanner.state(&builder, &mut name)?;
        scanner.expect(",")?;
        scanner.label(&mut word)?;
        scanner.expect("->")?;
        loop {
            let to = scanner.state(&builder, &mut name)?;
            builder.add_path(from, &word, to)?;
            if !scanner.eat("|") {
                return Ok(());
            }
        }
    })?;
    match scanner.peek() {
        None => Ok(builder.finish()),
        Some(_) => Err(scanner.expected("`;` or the end of the file")),
    }
}

struct ForlanCursor<'t> {
    text: &'t str,
    at: usize,
}

impl ForlanCursor<'_> {
    /// The next character, after white space and comments.
    fn peek(&mut self) -> Option<char> {
        loop {
            let rest = &self.text[self.at..];
            match rest.chars().next()? {
                '#' => self.at += rest.find('\n').unwrap_or(rest.len()),
                c if c.is_whitespace() => self.at += c.len_utf8(),
                c => return Some(c),
            }
        }
    }

    /// Passes an ASCII token if it comes next, in any case and with any spacing.
    fn eat(&mut self, token: &str) -> bool {
        let start = self.at;
        for wanted in token.chars().filter(|&c| c != ' ') {
            if !self.peek().is_some_and(|c| c.eq_ignore_ascii_case(&wanted)) {
                self.at = start;
                return false;
            }
            self.at += 1;
        }
        true
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&mut self, what: &str) -> Error {
        let end = self.text.trim_end().len();
        match self.peek() {
            Some(c) => Error::input(format!("expected {what}"))
                .at(self.text, self.at..self.at + c.len_utf8()),
            None => {
                Error::input(format!("expected {what}, but the file ends")).at(self.text, end..end)
            }
        }
    }

    /// Any number of items, up to the next heading or the end.
    fn list(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        while !matches!(self.peek(), None | Some('{')) {
            item(self)?;
            if !self.eat(separator) {
                break;
            }
        }
        Ok(())
    }

    /// A symbol. A run of letters and digits such as `q0` passes too, though Forlan refuses it.
    fn name(&mut self, name: &mut String) -> Result<()> {
        name.clear();
        if self.peek() != Some('<') {
            let rest = &self.text[self.at..];
            let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
            name.push_str(&rest[..length.unwrap_or(rest.len())]);
            self.at += name.len();
            return if name.is_empty() { Err(self.expected("a state")) } else { Ok(()) };
        }
        let mut depth = 0_usize;
        loop {
            let c = self.peek().filter(|&c| c.is_alphanumeric() || "<>,_".contains(c));
            let c = c.ok_or_else(|| self.expected("`>`"))?;
            name.push(c);
            self.at += c.len_utf8();
            depth = depth + usize::from(c == '<') - usize::from(c == '>');
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn state(&mut self, builder: &MachineBuilder, name: &mut String) -> Result<StateId> {
        self.peek();
        let start = self.at;
        self.name(name)?;
        builder.find(name).ok_or_else(|| builder.undeclared(name).at(self.text, start..self.at))
    }

    fn label(&mut self, word: &mut String) -> Result<()> {
        word.clear();
        if self.eat("%") {
            return Ok(());
        }
        while let Some(c) = self.peek().filter(char::is_ascii_alphanumeric) {
            word.push(c);
            self.at += 1;
        }
        if self.peek() == Some('<') {
            let start = self.at;
            self.name(word)?;
            let message = format!("the input symbol `{word}` is not a single character");
            return Err(Error::unsupported(message)
                .at(self.text, start..self.at)
                .with_help("regeq's strings are made of characters; use a letter or a digit"));
        }
        match word.is_empty() {
            true => Err(self.expected("a label: letters and digits, or `%` for the empty string")),
            false => Ok(()),
        }
    }
}
