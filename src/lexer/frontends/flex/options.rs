//! flex's options, from `%option` lines or from its command line.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::source::Cursor;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::escape::printable;
use crate::base::suggest::suggest;
use crate::lexer::grammar::Encoding;

/// Each may have `no` before it.
const SWITCHES: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array \
    backup batch bison-bridge bison-locations c++ case-insensitive case-sensitive caseful caseless \
    debug default ecs fast full input interactive lex-compat line main meta-ecs never-interactive \
    perf-report pointer posix-compat read reentrant reject stack stdinit stdout tables-verify \
    unistd unput verbose warn yy_pop_state yy_push_state yy_scan_buffer yy_scan_bytes \
    yy_scan_string yy_top_state yyalloc yyfree yyget_column yyget_debug yyget_extra yyget_in \
    yyget_leng yyget_lineno yyget_lloc yyget_lval yyget_out yyget_text yylineno yymore yyrealloc \
    yyset_column yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc yyset_lval yyset_out \
    yywrap";

/// Each is followed by `="value"`.
const SETTINGS: &str = "extra-type header header-file outfile prefix tables-file yyclass";

/// The switches that are on unless they are turned off, besides those that name a function.
const USUAL: [&str; 7] = ["default", "ecs", "input", "line", "unistd", "unput", "warn"];

/// The options whose effect is all in the patterns, or in how the scanner is built and packaged.
const WITHOUT_BEHAVIOUR: &str = "7bit 8bit align ansi-definitions ansi-prototypes backup \
    case-insensitive case-sensitive caseful caseless ecs fast full header header-file input line \
    meta-ecs outfile perf-report pointer posix-compat stdout tables-verify unistd unput verbose warn";

/// By the names that they have in `%option`. Of two opposites, only one is kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct FlexOptions {
    switches: FxHashMap<&'static str, bool>,
    settings: FxHashMap<&'static str, String>,
    /// Where each option of the file was last given.
    places: FxHashMap<&'static str, Range<usize>>,
}

impl FlexOptions {
    pub(crate) fn switch_names() -> impl Iterator<Item = &'static str> + Clone {
        SWITCHES.split(' ')
    }

    pub(crate) fn setting_names() -> impl Iterator<Item = &'static str> + Clone {
        SETTINGS.split(' ')
    }

    /// Reads the rest of an `%option` line.
    pub(super) fn read_line(&mut self, cursor: &mut Cursor) -> Result<()> {
        loop {
            cursor.skip_blanks();
            if cursor.eat("\n") {
                return Ok(());
            }
            let start = cursor.at;
            let word = cursor.take_while(|byte| !b" \t\n=".contains(&byte));
            let word = String::from_utf8_lossy(word).to_ascii_lowercase();
            let is_setting =
                Self::setting_names().any(|known| known == word.trim_start_matches("no"));
            let value = is_setting.then(|| read_value(cursor, &word)).transpose()?;
            let name = self
                .apply(&word, value)
                .map_err(|error| cursor.source.mark(error, start..cursor.at.max(start + 1)))?;
            self.places.insert(name, start..cursor.at);
        }
    }

    /// Sets a switch such as `noyywrap`, or a setting with its `value`. Returns the option's name.
    pub(crate) fn apply(&mut self, word: &str, value: Option<String>) -> Result<&'static str> {
        let bare = word.trim_start_matches("no");
        let is_on = (word.len() - bare.len()).is_multiple_of(2 * "no".len());
        let find = |names: &'static str| names.split(' ').find(|&name| name == bare);
        match (find(SWITCHES), find(SETTINGS), value) {
            (Some(name), _, None) => {
                self.set(name, is_on);
                Ok(name)
            }
            (_, Some(name), Some(value)) => {
                let name = if name == "header" { "header-file" } else { name };
                self.settings.insert(name, value);
                Ok(name)
            }
            (Some(name), _, Some(_)) => {
                Err(Error::input(format!("the option `{name}` takes no value")))
            }
            (_, Some(name), None) => {
                Err(Error::input(format!("the option `{name}` needs a value")))
            }
            (None, None, _) => {
                let error = Error::input(format!("flex 2.6 has no option `{}`", printable(bare)));
                let known = Self::switch_names().chain(Self::setting_names());
                Err(suggest(error, bare, known.filter(|name| strsim::jaro(name, bare) > 0.8)))
            }
        }
    }

    pub(crate) fn set(&mut self, name: &'static str, is_on: bool) {
        let changes: &[(&str, bool)] = match name {
            "case-insensitive" => &[("caseless", is_on)],
            "caseful" | "case-sensitive" => &[("caseless", !is_on)],
            "8bit" => &[("7bit", !is_on)],
            "pointer" => &[("array", !is_on)],
            "main" => &[("main", is_on), ("yywrap", !is_on)],
            "bison-locations" if is_on => &[("bison-locations", true), ("bison-bridge", true)],
            // flex takes no notice of a `no` before these.
            "full" | "fast" => &[("full", true), ("ecs", false), ("read", true)],
            _ => &[(name, is_on)],
        };
        self.switches.extend(changes.iter().copied());
    }

    /// What a switch was set to, if it was.
    pub(crate) fn choice(&self, name: &str) -> Option<bool> {
        debug_assert!(Self::switch_names().any(|known| known == name), "{name}");
        self.switches.get(name).copied()
    }

    pub(crate) fn is_on(&self, name: &str) -> bool {
        match name {
            "array" | "yylineno" if self.is_on("lex-compat") => true,
            "yylineno" | "yymore" => self.choice(name) == Some(true),
            _ => self.choice(name).unwrap_or(name.starts_with("yy") || USUAL.contains(&name)),
        }
    }

    pub(crate) fn setting(&self, name: &str) -> Option<&str> {
        self.settings.get(name).map(String::as_str)
    }

    /// The options that differ from flex's defaults in a way that patterns do not show, each as it
    /// is written and with any value.
    pub(super) fn that_bear_on_behaviour(&self) -> impl Iterator<Item = (String, String)> {
        let bears = |name: &&str| !WITHOUT_BEHAVIOUR.split(' ').any(|known| known == *name);
        let usual = Self::default();
        let switches = Self::switch_names()
            .filter(bears)
            .filter(move |name| self.is_on(name) != usual.is_on(name));
        let written =
            |name| (format!("{}{name}", if self.is_on(name) { "" } else { "no" }), String::new());
        let settings = Self::setting_names().filter(bears);
        let with_value = |name: &str| Some((name.to_owned(), self.setting(name)?.to_owned()));
        switches.map(written).chain(settings.filter_map(with_value))
    }

    pub(super) fn place(&self, name: &str) -> Option<Range<usize>> {
        self.places.get(name).cloned()
    }

    /// A count repeats all that precedes it, and there is no `(?...)`.
    pub(super) fn has_posix_syntax(&self) -> bool {
        self.is_on("lex-compat") || self.is_on("posix-compat")
    }

    /// The bytes that the scanner can match.
    pub(super) fn alphabet(&self) -> CharSet {
        match self.choice("7bit").unwrap_or(self.is_on("full") && !self.is_on("ecs")) {
            true => CharSet::ASCII,
            false => Encoding::Bytes.universe(),
        }
    }
}

fn read_value(cursor: &mut Cursor, name: &str) -> Result<String> {
    let expect = |cursor: &mut Cursor, text| {
        cursor.skip_blanks();
        if !cursor.eat(text) {
            return Err(cursor.error(format!("this option is written {name}=\"value\"")));
        }
        Ok(())
    };
    expect(cursor, "=")?;
    expect(cursor, "\"")?;
    let value = cursor.take_while(|byte| byte != b'"' && byte != b'\n');
    expect(cursor, "\"")?;
    Ok(String::from_utf8_lossy(value).into_owned())
}
