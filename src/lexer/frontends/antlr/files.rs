//! All that a grammar and those that it imports say about tokens.

use std::path::Path;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::characters;
use super::rules::{AntlrRule, read_rule};
use super::words::{AntlrWord, WordCursor, WordKind, code_text};
use crate::base::charset::CodePoint;
use crate::base::error::{Error, Result};
use crate::base::file::InputFile;
use crate::base::limits::{Budget, Reservation};
use crate::lexer::source::{Excerpt, SourceText};

/// What the words and the rules take at most, for each byte of a file.
const BYTES_PER_BYTE: usize = 96;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GrammarType {
    Lexer,
    Parser,
    Combined,
}

/// Of two rules with one name, the one that was read first holds.
#[derive(Default)]
pub(super) struct AntlrFiles {
    pub(super) rules: IndexMap<String, AntlrRule>,
    pub(super) modes: IndexSet<String>,
    /// The literals in parser rules, by their spelling: where each first stands, and its characters.
    pub(super) literals: IndexMap<String, (Excerpt, Vec<CodePoint>)>,
    /// The code for the lexer outside its rules, by what a note calls it.
    pub(super) code: IndexMap<String, String>,
    /// Only the importing grammar's options count.
    pub(super) ignores_case: bool,
    parser_rules: IndexSet<String>,
}

/// Reads `lexer grammar NAME;` or the like.
pub(super) fn read_heading(cursor: &mut WordCursor) -> Result<GrammarType> {
    let grammar_type = match (cursor.eat("lexer")?, cursor.eat("parser")?) {
        (true, _) => GrammarType::Lexer,
        (_, true) => GrammarType::Parser,
        _ => GrammarType::Combined,
    };
    cursor.expect("grammar")?;
    cursor.take_kind(WordKind::Name, "the grammar's name")?;
    cursor.expect(";").map(|()| grammar_type)
}

impl AntlrFiles {
    pub(super) fn read(
        text: String,
        path: Option<&Path>,
        memory: &mut Reservation,
        budget: &Budget,
    ) -> Result<Self> {
        let mut files = Self::default();
        let own_name =
            path.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
        let mut seen = IndexSet::<String>::from_iter(own_name);
        let (mut next, mut pending) = (Some(SourceText::new(None, text)), Vec::new());
        while let Some(source) = next.take() {
            memory.grow(source.text.len().saturating_mul(BYTES_PER_BYTE))?;
            pending.extend(files.read_one(&source, budget)?.into_iter().rev());
            while let Some(import) = pending.pop_if(|_| next.is_none()) {
                if seen.insert(import.text().to_owned()) {
                    next = Some(imported(&import, path)?);
                }
            }
        }
        Ok(files)
    }

    /// Gives the names of the grammars that it imports.
    fn read_one(&mut self, source: &Arc<SourceText>, budget: &Budget) -> Result<Vec<Excerpt>> {
        let cursor = &mut WordCursor::new(source);
        let (grammar_type, is_root) = (read_heading(cursor)?, source.name.is_none());
        if is_root && grammar_type == GrammarType::Parser {
            return Err(refuse_parser_grammar(cursor));
        }
        let (mut imports, mut mode, mut own_rules) = (Vec::new(), None, IndexSet::new());
        loop {
            let start = cursor.at;
            let word = cursor.take()?;
            match word.text {
                "" => return Ok(imports),
                "options" => {
                    let options = read_options(cursor)?;
                    if is_root {
                        self.apply_options(&options, grammar_type);
                    }
                }
                "tokens" | "channels" if cursor.peek()?.kind == WordKind::Braces => {
                    _ = cursor.take()?
                }
                "import" => read_imports(cursor, &mut imports)?,
                "@" => self.read_code(grammar_type, cursor)?,
                "mode" if grammar_type == GrammarType::Lexer => {
                    let name = cursor.take_kind(WordKind::Name, "the name of a mode")?.text;
                    cursor.expect(";")?;
                    mode = (name != "DEFAULT_MODE").then(|| name.to_owned());
                    self.modes.extend(mode.clone());
                }
                _ => {
                    let name = self.read_any_rule(word, mode.as_deref(), grammar_type, cursor)?;
                    if !own_rules.insert(name.text) {
                        return Err(cursor.error(
                            name.span(),
                            format!("the rule {} is defined twice", name.text),
                        ));
                    }
                }
            }
            budget.spend(cursor.at - start)?;
        }
    }

    fn apply_options(&mut self, options: &IndexMap<&str, &str>, grammar_type: GrammarType) {
        self.ignores_case |= options.get("caseInsensitive") == Some(&"true");
        // In a combined grammar it is the parser's.
        if let Some(class) =
            options.get("superClass").filter(|_| grammar_type == GrammarType::Lexer)
        {
            self.code.insert("the option superClass".to_owned(), (*class).to_owned());
        }
    }

    /// Reads `@header {...}` or `@lexer::members {...}`, after the `@`.
    fn read_code(&mut self, grammar_type: GrammarType, cursor: &mut WordCursor) -> Result<()> {
        let mut name = cursor.take_kind(WordKind::Name, "a name")?.text;
        let mut is_for_lexer = grammar_type != GrammarType::Parser;
        if cursor.eat("::")? {
            is_for_lexer = name == "lexer";
            name = cursor.take_kind(WordKind::Name, "a name")?.text;
        }
        let code = code_text(cursor.take_kind(WordKind::Braces, "code in braces")?);
        if is_for_lexer {
            *self.code.entry(format!("the code in @{name}")).or_default() += &code;
        }
        Ok(())
    }

    /// Reads a rule from its first word on, and gives its name.
    fn read_any_rule<'s>(
        &mut self,
        first: AntlrWord<'s>,
        mode: Option<&str>,
        grammar_type: GrammarType,
        cursor: &mut WordCursor<'s>,
    ) -> Result<AntlrWord<'s>> {
        let has_modifier = matches!(first.text, "fragment" | "public" | "private" | "protected")
            && cursor.peek()?.kind == WordKind::Name;
        let name = if has_modifier { cursor.take()? } else { first };
        if name.kind != WordKind::Name
            || !name.is_token_name() && grammar_type == GrammarType::Lexer
        {
            return Err(cursor.unexpected(
                name,
                if name.kind == WordKind::Name {
                    "a lexer rule, whose name begins with a capital"
                } else {
                    "a rule"
                },
            ));
        }
        if !name.is_token_name() {
            return self.read_parser_rule(name, cursor).map(|()| name);
        }
        let options = if cursor.eat("options")? { Some(read_options(cursor)?) } else { None };
        let own_choice = options.as_ref().and_then(|options| options.get("caseInsensitive"));
        let rule = read_rule(
            name,
            own_choice.map_or(self.ignores_case, |&value| value == "true"),
            cursor,
        )?;
        let is_fragment = first.text == "fragment";
        let alias = rule.alias.filter(|_| !is_fragment && options.is_none());
        self.rules.entry(rule.name.clone()).or_insert(AntlrRule {
            mode: mode.map(str::to_owned),
            is_fragment,
            alias,
            ..rule
        });
        Ok(name)
    }

    /// Only its literals matter.
    fn read_parser_rule(&mut self, name: AntlrWord, cursor: &mut WordCursor) -> Result<()> {
        let counts = self.parser_rules.insert(name.text.to_owned());
        cursor.is_in_parser_rule = true;
        loop {
            cursor.skip_element_options()?;
            let word = cursor.take()?;
            match word.kind {
                WordKind::End => {
                    return Err(
                        cursor.error(name.span(), format!("the rule {} has no `;`", name.text))
                    );
                }
                WordKind::Literal if counts && !self.literals.contains_key(word.text) => {
                    let literal =
                        (cursor.source.excerpt(word.span()), characters::literal(word, cursor)?);
                    self.literals.insert(word.text.to_owned(), literal);
                }
                _ if word.text == ";" => break,
                _ => {}
            }
        }
        while cursor.eat("catch")? || cursor.eat("finally")? {
            if cursor.peek()?.kind == WordKind::Brackets {
                cursor.take()?;
            }
            cursor.take_kind(WordKind::Braces, "code in braces")?;
        }
        cursor.is_in_parser_rule = false;
        Ok(())
    }
}

/// Reads `{ name = value; ... }`.
fn read_options<'s>(cursor: &mut WordCursor<'s>) -> Result<IndexMap<&'s str, &'s str>> {
    let braces = cursor.take_kind(WordKind::Braces, "options in braces")?;
    let mut inside = WordCursor { at: braces.start + 1, ..cursor.clone() };
    let mut options = IndexMap::new();
    while !inside.sees("}")? {
        let name = inside.take_kind(WordKind::Name, "the name of an option")?;
        inside.expect("=")?;
        let first = inside.take()?;
        while !matches!(inside.peek()?.text, ";" | "}" | "") {
            inside.take()?;
        }
        options
            .insert(name.text, cursor.source.text.get(first.start..inside.at).unwrap_or_default());
        inside.expect(";")?;
    }
    Ok(options)
}

fn read_imports(cursor: &mut WordCursor, imports: &mut Vec<Excerpt>) -> Result<()> {
    loop {
        let mut name = cursor.take_kind(WordKind::Name, "the name of a grammar")?;
        if cursor.eat("=")? {
            name = cursor.take_kind(WordKind::Name, "the name of a grammar")?;
        }
        imports.push(cursor.source.excerpt(name.span()));
        if !cursor.eat(",")? {
            return cursor.expect(";");
        }
    }
}

fn imported(name: &Excerpt, importer: Option<&Path>) -> Result<Arc<SourceText>> {
    let fault =
        |why: String| name.blame(Error::input(format!("cannot import {}: {why}", name.text())));
    let importer = importer
        .ok_or_else(|| fault("the grammar is no file, so it lies in no folder".to_owned()))?;
    let path = importer.with_file_name(format!("{}.g4", name.text()));
    if !path.is_file() {
        return Err(fault(format!("there is no file {}", path.display())));
    }
    let file = InputFile::read(&path)?;
    Ok(SourceText::new(Some(file.name.clone()), file.text()?))
}

fn refuse_parser_grammar(cursor: &mut WordCursor) -> Error {
    let error = Error::unsupported("this is an ANTLR parser grammar, which defines no tokens");
    while cursor.take().is_ok_and(|word| !matches!(word.text, "options" | "")) {}
    match read_options(cursor).ok().and_then(|options| options.get("tokenVocab").copied()) {
        Some(lexer) => error.with_help(format!("its lexer is {lexer}.g4")),
        None => error.with_help("give the lexer grammar that goes with it"),
    }
}
