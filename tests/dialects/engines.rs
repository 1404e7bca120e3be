//! Asks the real engines, and holds regeq's answers against theirs.
//!
//! A driver reads a [`Case`] from each line, and writes a line with either `error`, or the lists
//! `whole` and `search`, which have a verdict for each text. Where the engine ran out of time a
//! verdict is null or the list is short.

use std::collections::BTreeMap;

use fastrand::Rng;
use regeq::{ErrorKind, Language, Limits, MinimalDfa, Options, Syntax};
use serde::{Deserialize, Serialize};

use crate::common::ask_driver;
use crate::programs::{engine_of, launcher};
use crate::texts;

#[derive(Clone, Debug, Serialize)]
pub struct Case {
    pub pattern: String,
    pub flags: String,
    pub texts: Vec<String>,
}

impl Case {
    pub fn new(pattern: &str, flags: &str, texts: Vec<String>) -> Self {
        Self { pattern: pattern.into(), flags: flags.into(), texts }
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Answer {
    pub error: Option<String>,
    pub whole: Vec<Option<bool>>,
    pub search: Vec<Option<bool>>,
}

pub fn ask(syntax: Syntax, cases: &[Case]) -> Vec<Answer> {
    let driver: &[&str] = match engine_of(syntax) {
        Syntax::Js => &["node.js"],
        Syntax::Go => &["regexp.go"],
        Syntax::Python => &["engines.py", "python"],
        Syntax::Pcre => &["engines.py", "pcre"],
        Syntax::Posix => &["engines.py", "-E"],
        Syntax::PosixBasic => &["engines.py", "-G"],
        _ => &["verdicts"],
    };
    let mut words = launcher(syntax);
    words.extend(driver.iter().map(|&word| word.to_owned()));
    ask_driver("dialects", &words, cases)
}

/// One reading of a pattern. A few have a DFA too large to be worth building here.
struct Reading {
    language: Language,
    dfa: Option<MinimalDfa>,
}

fn read(syntax: Syntax, case: &Case) -> Result<[Reading; 2], regeq::Error> {
    let options = Options::new().syntax(syntax).flags(&case.flags);
    let read = |search| {
        let options = options.clone().search(search);
        let language =
            options.clone().limits(Limits::new().max_memory(16 << 20)).parse(&case.pattern)?;
        let small = options.limits(Limits::new().max_memory(1 << 19)).parse(&case.pattern);
        Ok(Reading { language, dfa: small.and_then(|small| small.minimal_dfa()).ok() })
    };
    Ok([read(false)?, read(true)?])
}

/// What a comparison with an engine came to.
#[derive(Debug, Default)]
pub struct Tally {
    pub compared: usize,
    pub rejected_by_both: usize,
    /// The patterns that only the engine takes, by regeq's reason.
    pub refused: BTreeMap<String, usize>,
    pub matches: usize,
    pub mismatches: usize,
    disagreements: Vec<String>,
}

impl Tally {
    fn add(&mut self, case: &Case, ours: &Result<[Reading; 2], regeq::Error>, theirs: &Answer) {
        let name = format!("{:?} with flags {:?}", case.pattern, case.flags);
        match (ours, &theirs.error) {
            (Err(_), Some(_)) => self.rejected_by_both += 1,
            (Ok(_), Some(error)) => {
                self.disagreements.push(format!("{name}: only the engine says {error:?}"))
            }
            (Err(error), None)
                if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Limit) =>
            {
                *self.refused.entry(error.message().into()).or_default() += 1;
            }
            (Err(error), None) => {
                self.disagreements.push(format!("{name}: only regeq says {:?}", error.message()))
            }
            (Ok([whole, search]), None) => {
                self.compared += 1;
                self.add_verdicts(&format!("{name}, whole"), whole, &case.texts, &theirs.whole);
                self.add_verdicts(&format!("{name}, search"), search, &case.texts, &theirs.search);
            }
        }
    }

    fn add_verdicts(
        &mut self,
        name: &str,
        ours: &Reading,
        texts: &[String],
        theirs: &[Option<bool>],
    ) {
        let mut wrong = Vec::new();
        for (text, verdict) in texts.iter().zip(theirs) {
            let Some(verdict) = *verdict else { continue };
            let Ok(by_nfa) = ours.language.matches(text) else {
                *self.refused.entry("no automaton within 16 MiB".into()).or_default() += 1;
                break;
            };
            *(if verdict { &mut self.matches } else { &mut self.mismatches }) += 1;
            if by_nfa != verdict
                || ours.dfa.as_ref().is_some_and(|dfa| dfa.matches(text) != verdict)
            {
                wrong.push(format!("{} on \"{}\"", verdict, text.escape_default()));
            }
        }
        if !wrong.is_empty() {
            self.disagreements.push(format!(
                "{name}: the engine says {}",
                wrong[..wrong.len().min(80)].join(", ")
            ));
        }
    }
}

/// Which texts a case is tried on.
#[derive(Clone, Copy, PartialEq)]
pub enum Texts {
    Given,
    /// Also those drawn from inside, outside and near the edge of regeq's languages.
    Drawn,
}

/// Panics unless regeq and the engine agree on every pattern and text.
pub fn check(title: &str, syntax: Syntax, mut cases: Vec<Case>, texts: Texts) -> Tally {
    let mut rng = Rng::with_seed(7);
    let readings: Vec<_> = cases.iter().map(|case| read(syntax, case)).collect();
    for (case, readings) in cases.iter_mut().zip(&readings).filter(|_| texts == Texts::Drawn) {
        for dfa in readings.iter().flatten().filter_map(|reading| reading.dfa.as_ref()) {
            case.texts.extend(texts::draw(dfa, &mut rng));
        }
        case.texts.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        case.texts.dedup();
    }
    let mut tally = Tally::default();
    for ((case, ours), theirs) in cases.iter().zip(&readings).zip(ask(syntax, &cases)) {
        tally.add(case, ours, &theirs);
    }
    let mut disagreements = std::mem::take(&mut tally.disagreements);
    disagreements.sort_by_key(String::len);
    println!("{syntax:?}, {title}: {tally:?}");
    assert!(
        disagreements.is_empty(),
        "{syntax:?}, {title}:\n{}",
        disagreements[..disagreements.len().min(40)].join("\n")
    );
    tally
}
