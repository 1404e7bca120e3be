//! A random pattern and an edit of it, against what the engines find in every short text.

use std::collections::BTreeMap;

use fastrand::Rng;
use regeq::{ErrorKind, Language, Limits, MatchComparison, Syntax};

use crate::common::strings;
use crate::engines::{Answer, Call, Case, Spans, ask, spans_of};
use crate::patterns::Vocabulary;

const LONGEST_TEXT: usize = 5;

/// The characters, in witness order, and the flags of one series of pairs.
type Setting = (&'static str, &'static str);

const SETTINGS: [Setting; 4] = [("ab ", ""), ("ab", ""), ("abA", "i"), ("ab😀", "")];

struct Series {
    syntaxes: [Syntax; 2],
    setting: Setting,
    /// In witness order.
    texts: Vec<String>,
}

#[derive(Debug, Default)]
struct Tally {
    same: usize,
    differ: usize,
    refused: BTreeMap<String, usize>,
    wrong: Vec<String>,
}

impl Series {
    fn new(syntaxes: [Syntax; 2], setting: Setting) -> Self {
        Self { syntaxes, setting, texts: strings(setting.0, LONGEST_TEXT) }
    }

    /// Two dialects are compared on one pattern.
    fn pair(&self, rng: &mut Rng) -> [String; 2] {
        let vocabulary = Vocabulary::of(self.syntaxes[0]);
        let left = vocabulary.sketch(rng.u32(2..=4), rng);
        let mut right = left.clone();
        if self.syntaxes[0] == self.syntaxes[1] {
            vocabulary.edit(&mut right, rng);
        }
        let is_posix = self.syntaxes[0] == Syntax::Posix;
        [left, right]
            .map(|sketch| sketch.to_string().replace("(?:", if is_posix { "(" } else { "(?:" }))
    }

    fn parse(
        &self,
        side: usize,
        pattern: &str,
        call: Call,
        is_plain: bool,
    ) -> Result<Language, regeq::Error> {
        let (characters, flags) = self.setting;
        let options = call.options().syntax(self.syntaxes[side]).flags(flags).plain(is_plain);
        options
            .alphabet(&format!("[{characters}]"))
            .limits(Limits::new().max_memory(8 << 20))
            .parse(pattern)
    }

    fn compare(
        &self,
        pair: &[String; 2],
        call: Call,
        with_groups: bool,
        is_plain: bool,
    ) -> Result<MatchComparison, regeq::Error> {
        let (left, right) =
            (self.parse(0, &pair[0], call, is_plain)?, self.parse(1, &pair[1], call, is_plain)?);
        if with_groups { left.compare_groups(&right) } else { left.compare_matches(&right) }
    }

    fn check(&self, pairs: &[[String; 2]], tally: &mut Tally) {
        let questions = || Call::ALL.into_iter().flat_map(|call| [(call, false), (call, true)]);
        let ours: Vec<Vec<_>> = pairs
            .iter()
            .map(|pair| {
                questions()
                    .map(|(call, with_groups)| self.compare(pair, call, with_groups, false))
                    .collect()
            })
            .collect();
        // The witnesses follow the short texts, since some are longer.
        let texts_of = |index: usize| {
            let witnesses =
                ours[index].iter().flatten().filter_map(|answer| Some(answer.text()?.to_owned()));
            self.texts.iter().cloned().chain(witnesses).collect::<Vec<_>>()
        };
        let theirs = [0, 1].map(|side| {
            let case = |index: usize| Case {
                pattern: pairs[index][side].clone(),
                flags: self.setting.1.into(),
                texts: texts_of(index),
            };
            ask(self.syntaxes[side], &(0..pairs.len()).map(case).collect::<Vec<_>>())
        });
        for (index, pair) in pairs.iter().enumerate() {
            let (answers, texts) = ([&theirs[0][index], &theirs[1][index]], texts_of(index));
            if answers.iter().any(|answer| answer.error.is_some()) {
                continue;
            }
            for ((call, with_groups), ours) in questions().zip(&ours[index]) {
                let fault = match ours {
                    Err(error)
                        if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Limit) =>
                    {
                        *tally.refused.entry(error.message().into()).or_default() += 1;
                        continue;
                    }
                    Err(error) => Err(format!("only regeq says {}", error.message())),
                    Ok(ours) => {
                        *(if ours.is_same() { &mut tally.same } else { &mut tally.differ }) += 1;
                        let question = Question {
                            call,
                            width: if with_groups { usize::MAX } else { 1 },
                            texts: &texts,
                            answers,
                        };
                        let plain = self.compare(pair, call, with_groups, true);
                        self.check_finding(&pair[0], &question, index)
                            .and_then(|()| self.check_answer(ours, &question))
                            .and_then(|()| agree("--plain", plain.as_ref().unwrap_or(ours), ours))
                    }
                };
                if let Err(fault) = fault {
                    tally.wrong.push(format!(
                        "{pair:?} {:?} {call:?}, groups {with_groups}: {fault}",
                        self.setting
                    ));
                    break;
                }
            }
        }
    }

    fn check_answer(&self, ours: &MatchComparison, question: &Question) -> Result<(), String> {
        let found = |text: usize| {
            question.answers.map(|answer| answer.matches(text, question.call, question.width))
        };
        let first = (0..question.texts.len()).find(|&text| found(text)[0] != found(text)[1]);
        // The engines also tell a longer witness from none, once it is among their texts.
        let expected = first.filter(|&text| text < self.texts.len()).or_else(|| {
            question
                .texts
                .iter()
                .position(|text| Some(text.as_str()) == ours.text())
                .filter(|&text| found(text)[0] != found(text)[1])
        });
        agree(
            "the witness",
            ours.text(),
            expected.or(first).map(|text| question.texts[text].as_str()),
        )?;
        let spans =
            [spans_of(ours.left(), self.syntaxes[0]), spans_of(ours.right(), self.syntaxes[1])];
        expected.map_or(Ok(()), |text| agree("the spans", spans, found(text)))
    }

    /// What the left pattern finds in a sample of the texts, and whether they are among its strings.
    fn check_finding(
        &self,
        pattern: &str,
        question: &Question,
        offset: usize,
    ) -> Result<(), String> {
        let language = self.parse(0, pattern, question.call, false).unwrap();
        for (index, text) in question.texts.iter().enumerate().skip(offset % 11).step_by(11) {
            let found =
                if question.width == 1 { language.find(text) } else { language.captures(text) };
            let (Ok(found), Ok(matches)) = (found, language.matches(text)) else { break };
            let theirs: Vec<Spans> =
                question.answers[0].matches(index, question.call, question.width);
            agree(&format!("matching {text:?}"), matches, !theirs.is_empty())?;
            agree(&format!("on {text:?}"), spans_of(&found, self.syntaxes[0]), theirs)?;
        }
        Ok(())
    }
}

struct Question<'a> {
    call: Call,
    /// How many spans of a match count.
    width: usize,
    texts: &'a [String],
    answers: [&'a Answer; 2],
}

fn agree<T: PartialEq + std::fmt::Debug>(what: &str, ours: T, theirs: T) -> Result<(), String> {
    if ours == theirs { Ok(()) } else { Err(format!("{what}: {ours:?}, but {theirs:?}")) }
}

fn check(syntaxes: [Syntax; 2], pairs_in_a_series: usize) {
    let seed = crate::common::seed(12);
    let mut rng = Rng::with_seed(seed);
    let mut tally = Tally::default();
    // JavaScript counts a character as two, and the POSIX driver as four. Java searches within one.
    let counts_alike = !matches!(syntaxes[0], Syntax::Posix | Syntax::Java17 | Syntax::Java25)
        && (syntaxes[0] == syntaxes[1] || !syntaxes.contains(&Syntax::Js));
    for setting in SETTINGS.into_iter().filter(|setting| counts_alike || setting.0.is_ascii()) {
        let series = Series::new(syntaxes, setting);
        let pairs: Vec<_> = (0..pairs_in_a_series).map(|_| series.pair(&mut rng)).collect();
        pairs.chunks(200).for_each(|pairs| series.check(pairs, &mut tally));
    }
    let mut wrong = std::mem::take(&mut tally.wrong);
    wrong.sort_by_key(String::len);
    println!("{syntaxes:?}: {tally:?}");
    assert!(
        wrong.is_empty(),
        "{} wrong:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(12)].join("\n")
    );
    assert!(tally.same > pairs_in_a_series && tally.differ > 0, "{tally:?}");
}

#[test]
fn rust_agrees_with_the_regex_crate() {
    check([Syntax::Rust; 2], 8);
}

#[test]
#[ignore = "is slow unless optimised"]
fn rust_agrees_with_the_regex_crate_at_length() {
    check([Syntax::Rust; 2], 400);
}

#[test]
#[ignore = "needs node"]
fn js_agrees_with_node() {
    check([Syntax::Js; 2], 250);
    check([Syntax::Js2025; 2], 250);
}

#[test]
#[ignore = "needs python3"]
fn python_agrees_with_re() {
    check([Syntax::Python; 2], 300);
    check([Syntax::Python314; 2], 100);
}

#[test]
#[ignore = "needs python3 and PCRE2"]
fn pcre_agrees_with_pcre2() {
    check([Syntax::Pcre1042; 2], 300);
}

#[test]
#[ignore = "needs go"]
fn go_agrees_with_regexp() {
    check([Syntax::Go; 2], 400);
}

#[test]
#[ignore = "needs python3 and glibc"]
fn posix_agrees_with_regexec() {
    check([Syntax::Posix; 2], 200);
}

#[test]
#[ignore = "needs node, python3 and PCRE2"]
fn two_dialects_agree_with_their_engines() {
    check([Syntax::Js, Syntax::Python], 150);
    check([Syntax::Rust, Syntax::Pcre1042], 150);
}

#[test]
#[ignore = "needs java"]
fn java_agrees_with_its_patterns() {
    check([Syntax::Java17; 2], 300);
    check([Syntax::Java25; 2], 150);
}

#[test]
#[ignore = "needs ruby"]
fn ruby_agrees_with_onigmo() {
    check([Syntax::Ruby; 2], 200);
}
