//! Set algebra, counts, examples and patterns, against the regex crate.

use regeq::{ErrorKind, Format, Language, Options};

use super::common::strings;
use super::model::{self, Model};
use super::{dfa_of, read};

fn oracle(pattern: &str) -> regex::Regex {
    regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap()
}

fn regex_of(language: &Language) -> String {
    language.minimal_dfa().unwrap().render(Format::Regex).unwrap().trim_end().into()
}

#[test]
fn set_algebra_agrees_string_by_string() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (texts, options) = (strings("abc", 4), Options::new().alphabet("[abc]"));
    for _ in 0..100 {
        let patterns = [(); 2].map(|()| model::pattern(&mut rng, 2));
        let [x, y] = patterns.each_ref().map(|pattern| options.parse(pattern).unwrap());
        let results = [
            x.intersection(&y),
            x.union(&y),
            x.difference(&y),
            x.symmetric_difference(&y),
            x.complement(),
        ];
        let results = results.map(|result| result.unwrap().minimal_dfa().unwrap());
        let oracles = patterns.each_ref().map(|pattern| oracle(pattern));
        for text in &texts {
            let [x, y] = oracles.each_ref().map(|oracle| oracle.is_match(text));
            let answers = results.each_ref().map(|result| result.matches(text));
            assert_eq!(answers, [x && y, x || y, x && !y, x != y, !x], "{patterns:?} on {text}");
        }
        assert!(!results[4].matches("d"));
    }
}

#[test]
fn a_complement_keeps_to_the_symbols_of_the_automaton() {
    let complement = read("state,a,b\n->*P,P,-").complement().unwrap();
    assert_eq!(complement.minimal_dfa().unwrap(), dfa_of("a*b[ab]*"));
    assert_eq!(complement.complement().unwrap().minimal_dfa().unwrap(), dfa_of("a*"));
}

#[test]
fn examples_and_facts_agree_with_enumeration() {
    let mut rng = fastrand::Rng::with_seed(2);
    let texts = strings("abc", 5);
    for _ in 0..150 {
        let pattern = model::pattern(&mut rng, 2);
        let (dfa, oracle) = (dfa_of(&pattern), oracle(&pattern));
        let short: Vec<_> = texts.iter().filter(|text| oracle.is_match(text)).cloned().collect();
        let examples = dfa.examples(short.len() + 1).unwrap();
        assert_eq!(examples[..short.len()], short, "{pattern}");
        let facts = dfa.facts().unwrap();
        assert_eq!(facts.min_length(), Some(examples[0].len()));
        match examples.get(short.len()) {
            Some(longer) => {
                assert!(longer.len() > 5 && oracle.is_match(longer));
                assert!(facts.max_length().is_none_or(|max| max >= longer.len()));
            }
            None => {
                assert_eq!(facts.count(), Some(&*short.len().to_string()));
                assert_eq!(facts.max_length(), short.last().map(String::len));
            }
        }
    }
}

#[test]
fn counts_are_exact_and_examples_follow_the_witness_order() {
    let count = |pattern| dfa_of(pattern).facts().unwrap().count().map(str::to_owned);
    assert_eq!(count("[0-9]{100}"), Some(format!("1{}", "0".repeat(100))));
    assert_eq!(count("(?s).").as_deref(), Some("1112064"));
    assert_eq!((count(r"[^\s\S]").as_deref(), count("ab*")), (Some("0"), None));
    let examples = dfa_of(r"[\n éZz9\x{A0}]|[\x{D7FF}-\x{E000}]x?").examples(20).unwrap();
    assert_eq!(
        examples,
        ["9", "z", "Z", " ", "é", "\u{D7FF}", "\u{E000}", "\n", "\u{A0}", "\u{D7FF}x", "\u{E000}x"]
    );
    assert_eq!(dfa_of(r"\w{300}").examples(2).unwrap()[1], "0".repeat(299) + "1");
}

#[test]
fn patterns_come_back_as_a_person_would_write_them() {
    for (pattern, expected) in [
        ("gray|grey", "gr[ae]y"),
        ("(a|b)*abb", "[ab]*abb"),
        ("true|false", "false|true"),
        ("aaaaaaaaa*", "a{8,}"),
        ("1*(01*01*)*", "(01*0|1)*"),
    ] {
        assert_eq!(regex_of(&pattern.parse().unwrap()), expected);
    }
    for pattern in [
        "[0-9]{4}-[0-9]{2}",
        "[ab]*a[ab]{6}",
        ".*foo.*",
        r".+@.+\..+",
        "https?://.+",
        "debug|error|fatal|info|trace|warn",
        r"([0-9]{1,3}\.){3}[0-9]{1,3}",
        r#""([^"\\]|\\.)*""#,
        r"/\*([^*]|\*+[^*/])*\*+/",
        r"-?(0|[1-9][0-9]*)(\.[0-9]+)?",
        "x{1,2500}",
    ] {
        assert_eq!(regex_of(&pattern.parse().unwrap()), pattern);
    }
    let names = Language::parse("[a-z]+").unwrap().difference(&"if".parse().unwrap()).unwrap();
    assert!(regex_of(&names).len() < 50);
}

#[test]
fn the_regex_crate_reads_each_pattern_as_the_machine() {
    let mut rng = fastrand::Rng::with_seed(3);
    let texts = strings("ab", 5);
    for _ in 0..40 {
        let model = if rng.bool() { Model::dfa(&mut rng, 5) } else { Model::nfa(&mut rng, 3) };
        let pattern = regex_of(&read(&model.csv()));
        let oracle = oracle(&pattern);
        assert!(
            texts.iter().all(|text| oracle.is_match(text) == model.accepts_from(0, text)),
            "{pattern}"
        );
        assert_eq!(regex_of(&pattern.parse().unwrap()), pattern);
    }
}

/// A wrong simplification shows as a pattern that fails regeq's own check.
#[test]
#[ignore = "needs an optimised build"]
fn thousands_of_patterns_pass_their_check() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..5000 {
        let pattern = model::pattern(&mut rng, 3);
        let result = dfa_of(&pattern).render(Format::Regex);
        assert!(
            result.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Limit),
            "{pattern}"
        );
    }
}

#[test]
#[ignore = "needs an optimised build"]
fn a_language_with_no_short_pattern_is_refused() {
    let row = |n: usize| {
        format!("{}{n},{},{}\n", if n == 0 { "->*" } else { "" }, 2 * n % 101, (2 * n + 1) % 101)
    };
    let multiples = read(&format!("state,0,1\n{}", (0..101).map(row).collect::<String>()));
    let error = multiples.minimal_dfa().unwrap().render(Format::Regex).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
