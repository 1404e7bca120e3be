//! Asks the real engines what they find.
//!
//! A driver reads a [`Case`] from each line. It writes a line with either `error` or `found`, which
//! has for each text a list of matches under each [`Call`].

use regeq::{Capture, Match, Options, Syntax};
use serde::{Deserialize, Serialize};

use crate::common::ask_driver;
use crate::programs::{engine_of, launcher};

#[derive(Clone, Debug, Serialize)]
pub struct Case {
    pub pattern: String,
    pub flags: String,
    pub texts: Vec<String>,
}

/// A match and then its groups: in UTF-16 units for JavaScript, and otherwise in characters.
pub type Spans = Vec<Option<[usize; 2]>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Whole,
    Search,
    Global,
}

impl Call {
    pub const ALL: [Self; 3] = [Self::Whole, Self::Search, Self::Global];

    pub fn options(self) -> Options {
        Options::new().search(self == Self::Search).global(self == Self::Global).raw(true)
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Answer {
    pub error: Option<String>,
    found: Vec<[Vec<Spans>; 3]>,
}

impl Answer {
    /// The matches in the text of that index, each cut to `width` spans.
    pub fn matches(&self, text: usize, call: Call, width: usize) -> Vec<Spans> {
        let matches = self.found[text][call as usize].iter();
        matches.map(|spans| spans.iter().copied().take(width).collect()).collect()
    }
}

/// regeq's matches, as the engine of `syntax` counts.
pub fn spans_of(matches: &[Match], syntax: Syntax) -> Vec<Spans> {
    let span = |capture: &Capture| {
        let range =
            if engine_of(syntax) == Syntax::Js { capture.utf16_span() } else { capture.span() };
        [range.start, range.end]
    };
    let spans = |found: &Match| {
        [Some(found.whole())].into_iter().chain(found.groups()).map(|part| part.map(span)).collect()
    };
    matches.iter().map(spans).collect()
}

pub fn ask(syntax: Syntax, cases: &[Case]) -> Vec<Answer> {
    // A bare name is asked of its oldest version.
    let (edition, driver): (_, &[&str]) = match syntax {
        Syntax::Rust => return cases.iter().map(ask_the_regex_crate).collect(),
        Syntax::Js => (Syntax::Js2023, &["spans.js"]),
        Syntax::Js2025 => (syntax, &["spans.js"]),
        Syntax::Go => (Syntax::Go119, &["spans.go"]),
        Syntax::Python => (Syntax::Python311, &["spans.py", "python"]),
        Syntax::Python314 => (syntax, &["spans.py", "python"]),
        Syntax::Pcre | Syntax::Pcre1042 => (Syntax::Pcre1042, &["spans.py", "pcre"]),
        Syntax::Posix => (syntax, &["spans.py", "posix"]),
        _ => (syntax, &["spans"]),
    };
    let mut words = launcher(edition);
    words.extend(driver.iter().map(|&word| word.to_owned()));
    ask_driver("matches", &words, cases)
}

fn ask_the_regex_crate(Case { pattern, flags, texts }: &Case) -> Answer {
    let pattern = format!("(?{flags}:{pattern})");
    let regex = match regex::Regex::new(&pattern) {
        Ok(regex) => regex,
        Err(error) => return Answer { error: Some(error.to_string()), found: Vec::new() },
    };
    let whole = regex::Regex::new(&format!(r"\A{pattern}\z")).unwrap();
    let find = |text: &String| {
        let span =
            |part: regex::Match| [part.start(), part.end()].map(|at| text[..at].chars().count());
        [(&whole, 1), (&regex, 1), (&regex, usize::MAX)].map(|(regex, most)| {
            let matches = regex.captures_iter(text).take(most);
            matches.map(|groups| groups.iter().map(|part| part.map(span)).collect()).collect()
        })
    };
    Answer { error: None, found: texts.iter().map(find).collect() }
}
