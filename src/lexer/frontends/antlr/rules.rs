//! A lexer rule as it is written.

use super::characters;
use super::words::{AntlrWord, WordCursor, WordKind, code_text};
use crate::base::charset::{CharSet, CodePoint, INPUT_END};
use crate::base::error::Result;
use crate::base::limits::{MAX_NESTING, nested_too_deep};
use crate::lexer::source::Excerpt;
use crate::syntax::shape::Counts;
use crate::syntax::tree::Greed;

pub(super) enum Element {
    Set(CharSet),
    Sequence(Vec<Element>),
    Choice(Vec<Element>),
    Repeat(Box<Element>, Counts, Greed),
    /// The name of another rule.
    Reference(Excerpt),
}

/// What follows `->`.
pub(super) struct RuleCommand {
    pub(super) name: Excerpt,
    pub(super) argument: Option<Excerpt>,
}

pub(super) struct AntlrRule {
    pub(super) name: String,
    /// From its name to its semicolon.
    pub(super) written: Excerpt,
    /// `None` for the default one.
    pub(super) mode: Option<String>,
    pub(super) is_fragment: bool,
    pub(super) body: Element,
    pub(super) commands: Vec<RuleCommand>,
    /// The words of its body, whatever their layout.
    pub(super) text: String,
    pub(super) references: Vec<Excerpt>,
    pub(super) actions: Vec<String>,
    /// Some action stands elsewhere than at the end of the only branch.
    pub(super) has_inner_action: bool,
    pub(super) has_predicate: bool,
    pub(super) reads_end: bool,
    /// The literal by which parser rules may name it.
    pub(super) alias: Option<String>,
}

/// Reads from the colon after a rule's name to its semicolon.
pub(super) fn read_rule(
    name: AntlrWord,
    ignores_case: bool,
    cursor: &mut WordCursor,
) -> Result<AntlrRule> {
    cursor.expect(":")?;
    let start = cursor.clone();
    let mut reader = BodyReader { cursor, ignores_case, references: Vec::new(), reads_end: false };
    let body = reader.choice(0)?;
    let BodyReader { references, reads_end, .. } = reader;
    let words = words_between(start, cursor.at)?;
    let commands = commands(matches!(body, Element::Choice(_)), cursor)?;
    cursor.expect(";")?;

    let is_predicate = |at: usize| words.get(at + 1).is_some_and(|next| next.text == "?");
    let code = || (0..words.len()).filter(|&at| words[at].kind == WordKind::Braces);
    let actions: Vec<_> =
        code().filter(|&at| !is_predicate(at) && !words[at].inside().trim().is_empty()).collect();
    let last_element = words.iter().rposition(|word| word.kind != WordKind::Braces);
    let is_alias = match words[..] {
        [_] => commands.len() <= 2,
        [_, code] => code.kind == WordKind::Braces && commands.is_empty(),
        [_, code, _] => code.kind == WordKind::Braces && is_predicate(1) && commands.is_empty(),
        _ => false,
    };
    let spell = |word: &AntlrWord| {
        if word.kind == WordKind::Braces {
            format!("{{{}}}", code_text(*word))
        } else {
            word.text.to_owned()
        }
    };
    Ok(AntlrRule {
        name: name.text.to_owned(),
        written: cursor.source.excerpt(name.start..cursor.at),
        mode: None,
        is_fragment: false,
        commands,
        text: itertools::join(
            words.iter().map(spell).chain(ignores_case.then(|| "(in any case)".to_owned())),
            " ",
        ),
        references,
        has_inner_action: actions
            .first()
            .is_some_and(|&first| Some(first) < last_element || matches!(body, Element::Choice(_))),
        actions: actions.into_iter().map(|at| spell(&words[at])).collect(),
        has_predicate: code().any(is_predicate),
        reads_end,
        alias: words
            .first()
            .filter(|word| is_alias && word.kind == WordKind::Literal)
            .map(|word| word.text.to_owned()),
        body,
    })
}

fn words_between<'s>(mut cursor: WordCursor<'s>, end: usize) -> Result<Vec<AntlrWord<'s>>> {
    let mut words = Vec::new();
    while cursor.at < end {
        words.push(cursor.take()?);
    }
    Ok(words)
}

fn commands(has_branches: bool, cursor: &mut WordCursor) -> Result<Vec<RuleCommand>> {
    let (arrow, mut commands) = (cursor.peek()?, Vec::new());
    while cursor.eat(if commands.is_empty() { "->" } else { "," })? {
        let name = cursor.take_kind(WordKind::Name, "a command")?;
        let mut argument = None;
        if cursor.eat("(")? {
            argument = Some(
                cursor
                    .source
                    .excerpt(cursor.take_kind(WordKind::Name, "a name or a number")?.span()),
            );
            cursor.expect(")")?;
        }
        commands.push(RuleCommand { name: cursor.source.excerpt(name.span()), argument });
    }
    if !commands.is_empty() && (has_branches || cursor.sees("|")?) {
        return Err(cursor
            .error(arrow.span(), "commands stand only after a rule's only branch")
            .with_help("put the branches in parentheses"));
    }
    Ok(commands)
}

struct BodyReader<'c, 's> {
    cursor: &'c mut WordCursor<'s>,
    ignores_case: bool,
    references: Vec<Excerpt>,
    reads_end: bool,
}

impl BodyReader<'_, '_> {
    fn choice(&mut self, depth: u32) -> Result<Element> {
        let mut branches = vec![self.sequence(depth)?];
        while self.cursor.eat("|")? {
            branches.push(self.sequence(depth)?);
        }
        Ok(if branches.len() == 1 { branches.swap_remove(0) } else { Element::Choice(branches) })
    }

    fn sequence(&mut self, depth: u32) -> Result<Element> {
        let mut items = Vec::new();
        while !matches!(self.cursor.peek()?.text, "|" | ")" | ";" | "->" | "") {
            if self.cursor.peek()?.kind == WordKind::Braces {
                self.cursor.take()?;
                self.cursor.eat("?")?;
                self.cursor.skip_element_options()?;
            } else {
                let atom = self.atom(depth)?;
                self.cursor.skip_element_options()?;
                items.push(self.repeated(atom)?);
            }
        }
        Ok(Element::Sequence(items))
    }

    fn repeated(&mut self, atom: Element) -> Result<Element> {
        let counts = match self.cursor.peek()?.text {
            "?" => Counts { min: 0, max: Some(1) },
            "*" => Counts { min: 0, max: None },
            "+" => Counts { min: 1, max: None },
            _ => return Ok(atom),
        };
        self.cursor.take()?;
        let greed = if self.cursor.eat("?")? { Greed::Lazy } else { Greed::Greedy };
        Ok(Element::Repeat(Box::new(atom), counts, greed))
    }

    fn atom(&mut self, depth: u32) -> Result<Element> {
        let mut word = self.cursor.take()?;
        // Older releases of ANTLR let an element have a label.
        if word.kind == WordKind::Name && self.cursor.eat("=")? {
            word = self.cursor.take()?;
        }
        Ok(match word.text {
            "." => Element::Set(CharSet::ALL),
            "~" => Element::Set(self.excluded()?.complement()),
            "(" if depth >= MAX_NESTING => {
                return Err(self.cursor.source.excerpt(word.span()).blame(nested_too_deep()));
            }
            "(" => {
                let inside = self.choice(depth + 1)?;
                self.cursor.expect(")")?;
                Element::Sequence(vec![inside])
            }
            "EOF" => {
                self.reads_end = true;
                Element::Set(CharSet::single(INPUT_END))
            }
            _ if word.is_token_name() && self.cursor.sees(":")? => {
                return Err(self
                    .cursor
                    .error(word.span(), "the rule before this one lacks its `;`"));
            }
            _ if word.is_token_name() => {
                let name = self.cursor.source.excerpt(word.span());
                self.references.push(name.clone());
                Element::Reference(name)
            }
            _ if word.kind == WordKind::Literal && !self.cursor.sees("..")? => {
                let units = characters::literal(word, self.cursor)?.into_iter();
                Element::Sequence(
                    units
                        .map(|unit| {
                            Element::Set(characters::range((unit, unit), self.ignores_case))
                        })
                        .collect(),
                )
            }
            _ => Element::Set(
                self.set(word, "a literal, a set, a group or the name of a lexer rule")?,
            ),
        })
    }

    /// What follows `~`.
    fn excluded(&mut self) -> Result<CharSet> {
        let (is_group, mut parts) = (self.cursor.eat("(")?, Vec::new());
        while parts.is_empty() || is_group && self.cursor.eat("|")? {
            let word = self.cursor.take()?;
            parts.push(
                self.set(word, "a character, a range or a set, since only those can follow `~`")?,
            );
            self.cursor.skip_element_options()?;
        }
        if is_group {
            self.cursor.expect(")")?;
        }
        Ok(CharSet::union_of(&parts))
    }

    fn set(&mut self, word: AntlrWord, expected: &str) -> Result<CharSet> {
        match word.kind {
            WordKind::Brackets => characters::set(word, self.ignores_case, self.cursor),
            WordKind::Literal => {
                let end = if self.cursor.eat("..")? {
                    self.cursor.take_kind(WordKind::Literal, "a character")?
                } else {
                    word
                };
                let (first, last) = (self.character(word)?, self.character(end)?);
                if first > last {
                    return Err(self
                        .cursor
                        .error(word.start..end.span().end, "this range runs backwards"));
                }
                Ok(characters::range((first, last), self.ignores_case))
            }
            _ => Err(self.cursor.unexpected(word, expected)),
        }
    }

    fn character(&self, word: AntlrWord) -> Result<CodePoint> {
        match *characters::literal(word, self.cursor)? {
            [only] => Ok(only),
            _ => Err(self.cursor.error(word.span(), "only one character can stand here")),
        }
    }
}
