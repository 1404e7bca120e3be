//! What real engines find.
//!
//! A driver reads lines of `pattern`, `flags`, `way` and `texts`, each text with its position. It
//! answers each with a list of the matches' spans or nulls, or with null for a bad pattern.

use regeq::{Options, RuleList, Syntax};
use serde::Serialize;

use crate::common::ask_driver;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Way {
    Whole,
    Search,
    Prefix,
}

pub const WAYS: [Way; 3] = [Way::Whole, Way::Search, Way::Prefix];

/// The match and then each group.
pub type Spans = Vec<Option<(usize, usize)>>;

#[derive(Serialize)]
pub struct Question<'a> {
    pub pattern: String,
    pub flags: &'a str,
    pub way: Way,
    pub texts: &'a [(String, usize)],
}

impl Way {
    pub fn list<P: AsRef<str>>(self, patterns: &[P], options: &Options) -> RuleList {
        let options = options.clone().search(self == Self::Search);
        RuleList::new(patterns.iter().map(P::as_ref), &options)
            .unwrap()
            .prefix(self == Self::Prefix)
    }
}

/// For each question, what is found in each text. Rust's syntax needs no program.
pub fn ask(syntax: Syntax, questions: &[Question]) -> Vec<Option<Vec<Option<Spans>>>> {
    match syntax {
        Syntax::Js => ask_driver("rules", &["node", "rules.js"], questions),
        Syntax::Python => ask_driver("rules", &["python3", "rules.py"], questions),
        _ => questions.iter().map(ask_regex_crate).collect(),
    }
}

fn ask_regex_crate(Question { pattern, way, texts, .. }: &Question) -> Option<Vec<Option<Spans>>> {
    let pattern = if *way == Way::Whole { format!(r"\A(?:{pattern})\z") } else { pattern.clone() };
    let regex = regex::bytes::RegexBuilder::new(&pattern).unicode(false).build().ok()?;
    let find = |(text, at): &(String, usize)| {
        let found = regex.captures_at(text.as_bytes(), *at)?;
        let spans = found.iter().map(|group| group.map(|group| (group.start(), group.end())));
        (*way != Way::Prefix || found.get_match().start() == *at).then(|| spans.collect())
    };
    Some(texts.iter().map(find).collect())
}
