//! Each dialect against its engine. Opt-in: see docs/dialects.md.

use std::collections::BTreeSet;

use fastrand::Rng;
use regeq::{ErrorKind, Limits, Options, Syntax};

use crate::common::{json_lines, strings, test_data};
use crate::engines::{Case, Texts, ask, check};
use crate::patterns::{self, DIALECTS};
use crate::programs::engine_of;
use crate::texts::{TELLING, is_stable};

fn corpus(name: &str) -> Vec<String> {
    let text = std::fs::read_to_string(test_data(&format!("corpus/{name}.jsonl"))).unwrap();
    json_lines(&text).iter().map(|row| row["pattern"].as_str().unwrap().to_owned()).collect()
}

fn case(syntax: Syntax, pattern: &str, flags: &str) -> Case {
    // Behind an empty group, slashes are plain text to regeq as they are to `new RegExp`.
    let guard =
        if engine_of(syntax) == Syntax::Js && pattern.starts_with('/') { "(?:)" } else { "" };
    Case::new(&format!("{guard}{pattern}"), flags, vec![String::new()])
}

/// By how much to thin out the patterns. grep needs a process for each, so it gets a fifth of
/// them unless `REGEQ_THOROUGH` is set.
fn stride(syntax: Syntax) -> usize {
    let is_grep = matches!(syntax, Syntax::Posix | Syntax::PosixBasic);
    if is_grep && std::env::var_os("REGEQ_THOROUGH").is_none() { 5 } else { 1 }
}

fn check_corpus(syntax: Syntax) {
    // Nothing stops Pyodide where it backtracks without end.
    if syntax == Syntax::Python314 {
        return;
    }
    let patterns: BTreeSet<_> =
        ["regexlib", "schemastore", "uap"].into_iter().flat_map(corpus).collect();
    let mut cases: Vec<_> =
        patterns.iter().step_by(stride(syntax)).map(|pattern| case(syntax, pattern, "")).collect();
    if matches!(engine_of(syntax), Syntax::Js | Syntax::Pcre) {
        cases.extend(corpus("schemastore").iter().map(|pattern| case(syntax, pattern, "u")));
    }
    let tally = check("corpus", syntax, cases, Texts::Drawn);
    assert!(tally.compared > 4000 / stride(syntax));
    assert!(tally.matches.min(tally.mismatches) > 5 * tally.compared);
}

/// `REGEQ_SEED` picks other patterns.
fn check_random(syntax: Syntax) {
    let count = 5000 / stride(syntax);
    let mut rng = Rng::with_seed(crate::common::seed(1));
    let cases = (0..count).map(|index| {
        let pattern = match index % 3 {
            0 => patterns::well_formed(syntax, 2, &mut rng),
            _ => patterns::jumble(&mut rng),
        };
        let mut case = case(syntax, &pattern, &patterns::flags(syntax, &mut rng));
        case.texts = match index % 3 {
            0 => strings("ab", 3),
            _ => TELLING
                .chars()
                .chain(pattern.chars())
                .map(String::from)
                .chain([pattern.clone()])
                .collect(),
        };
        case
    });
    let tally = check("random patterns", syntax, cases.collect(), Texts::Drawn);
    assert!(tally.compared > count / 3 && tally.rejected_by_both > count / 20);
}

/// All characters, but for the long runs that are alike: ideographs, Hangul and private use.
fn characters() -> impl Iterator<Item = char> {
    let runs = [
        '\0'..='\u{3410}',
        '\u{4DB0}'..='\u{4E10}',
        '\u{9FF0}'..='\u{AC10}',
        '\u{D7A0}'..='\u{E010}',
        '\u{F8F0}'..='\u{12010}',
        '\u{16A00}'..='\u{17010}',
        '\u{1BC00}'..='\u{20010}',
        '\u{E0000}'..='\u{F0010}',
    ];
    runs.into_iter().flatten().filter(|&c| is_stable(c))
}

fn check_classes(syntax: Syntax) {
    let posix = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit";
    let posix = posix.split(' ').map(|name| format!("[[:{name}:]]")).collect::<Vec<_>>().join(" ");
    let groups: &[(&str, &str)] = match engine_of(syntax) {
        Syntax::Js => &[
            ("", r". \w \s \d"),
            ("i", r"[^\W] [\u0100-\u2000]"),
            ("iu", r"\W \P{Lu} [^\p{Ll}]"),
            ("u", r"\p{L} \p{sc=Grek}"),
        ],
        Syntax::Python => &[
            ("", r". \w \s \d"),
            ("a", r"\s"),
            ("i", r"[\Wk] [\u0200-\U00010410] [h-\u0100]"),
            ("ai", r"[\u0100-\U00010410]"),
        ],
        Syntax::Pcre => &[
            ("", r"\w \s \h \v \p{Xuc} \p{Xsp} \p{Han} \p{L&} \p{Bidi_M}"),
            ("u", r"\w \s \d"),
            ("u", &posix),
            ("i", r"[[:upper:]] \p{Lu}"),
        ],
        Syntax::Go => {
            &[("", r". \s \pC \p{Greek}"), ("i", r"\W \p{Lu} \P{Ll} \p{Greek} \pM [[:^upper:]]")]
        }
        Syntax::Java => &[
            (
                "",
                r". \w \s \h \b.+ \p{Punct} \p{IsPunct} \p{IsGraph} \p{IsPrint} \p{IsXDigit} \p{javaWhitespace} \p{IsGreek} \p{C}",
            ),
            ("U", r"\w \s \d \p{Alnum} \p{Blank} \p{Lower}"),
            ("iu", r"\p{Lu} \p{IsUppercase} \p{Lower} [h-\u0100] [\u1F00-\u1F8F]"),
        ],
        Syntax::Ruby => &[
            ("", r". \w \s \h \b.+ (?u)[\w] (?u)\s \p{Word} \p{Punct} \p{Greek}"),
            ("", &posix),
            ("i", r"[\W] [^a-z] \p{L}"),
        ],
        Syntax::Posix => &[("", r". \w \s"), ("", &posix), ("i", "[[:upper:]] [^a-z]")],
        _ => &[("", r"\W \S")],
    };
    let texts: Vec<String> = characters().map(String::from).collect();
    let cases = groups.iter().flat_map(|&(flags, classes)| {
        classes.split(' ').map(|class| Case::new(class, flags, texts.clone())).collect::<Vec<_>>()
    });
    assert!(check("classes", syntax, cases.collect(), Texts::Given).refused.is_empty());
}

/// Each letter against all that any chain of case mappings links it to.
fn check_case_folding(syntax: Syntax) {
    let root =
        |c: char| c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase).next();
    let mut letters: Vec<char> =
        characters().filter(|&c| c.to_uppercase().ne([c]) || c.to_lowercase().ne([c])).collect();
    letters.sort_by_key(|&c| root(c));
    // A plain pair of capital and small letter is the same everywhere, and grep is slow to start.
    let families = letters.chunk_by(|&a, &b| root(a) == root(b)).enumerate();
    let families = families.filter(|(index, family)| family.len() != 2 || index % 8 == 0);
    let flag_sets: &[&str] = if engine_of(syntax) == Syntax::Js { &["i", "iu"] } else { &["i"] };
    let mut cases = Vec::new();
    for (_, family) in families {
        let texts: Vec<String> = family.iter().map(char::to_string).collect();
        if matches!(engine_of(syntax), Syntax::Js | Syntax::Python | Syntax::Pcre) {
            let pairs = crate::common::strings(&texts.concat(), 2);
            let twice = format!(r"([{}])\1", texts.concat());
            cases.extend(flag_sets.iter().map(|flags| Case::new(&twice, flags, pairs.clone())));
        }
        for (letter, flags) in
            texts.iter().flat_map(|letter| flag_sets.iter().map(move |f| (letter, f)))
        {
            cases.push(Case::new(letter, flags, texts.clone()));
            cases.push(Case::new(&format!("[^{letter}0]"), flags, texts.clone()));
        }
    }
    assert!(check("case folding", syntax, cases, Texts::Given).compared > 1000);
}

#[test]
#[ignore = "needs the engines and the test data"]
fn corpus_patterns_mean_what_the_engines_say() {
    for_each_dialect(check_corpus);
}

#[test]
#[ignore = "needs the engines"]
fn random_patterns_mean_what_the_engines_say() {
    for_each_dialect(check_random);
}

#[test]
#[ignore = "needs the engines"]
fn classes_hold_the_engines_characters() {
    for_each_dialect(check_classes);
}

#[test]
#[ignore = "needs the engines"]
fn case_is_ignored_as_the_engines_ignore_it() {
    for_each_dialect(check_case_folding);
}

/// Goes on after a failure, so that one run reports on all the engines. `REGEQ_DIALECTS` picks some.
fn for_each_dialect(check: fn(Syntax)) {
    let mut failed = DIALECTS.to_vec();
    if let Ok(wanted) = std::env::var("REGEQ_DIALECTS") {
        failed.retain(|syntax| wanted.split(',').any(|name| syntax.to_string().starts_with(name)));
    }
    failed.retain(|&syntax| std::panic::catch_unwind(|| check(syntax)).is_err());
    assert_eq!(failed, []);
}

/// The share of `patterns` that get a minimal DFA. The others are printed.
fn coverage(name: &str, patterns: &[String], options: &Options) -> f64 {
    let options = options.clone().syntax(Syntax::Js).limits(Limits::new().max_memory(64 << 20));
    let mut answered = 0;
    for pattern in patterns {
        match options.parse(pattern).and_then(|language| language.minimal_dfa()) {
            Ok(_) => answered += 1,
            Err(error) => println!("{name}: {pattern:.200}: {}", error.message()),
        }
    }
    println!("{name}: {answered} of {} get a minimal DFA", patterns.len());
    f64::from(answered) / patterns.len() as f64
}

#[test]
#[ignore = "needs node and the test data"]
fn nearly_all_real_javascript_patterns_get_a_dfa() {
    assert!(coverage("schemastore", &corpus("schemastore"), &Options::new().search(true)) >= 0.995);

    let all = corpus("regexlib");
    let cases: Vec<_> = all.iter().map(|pattern| Case::new(pattern, "", Vec::new())).collect();
    let has_back_reference = |pattern: &str| {
        let parsed = Options::new().syntax(Syntax::Js).parse(pattern);
        parsed.is_err_and(|e| {
            e.kind() == ErrorKind::Unsupported && e.message().starts_with("back-ref")
        })
    };
    let accepted = all
        .into_iter()
        .zip(ask(Syntax::Js2023, &cases))
        .filter(|(_, answer)| answer.error.is_none());
    let regular: Vec<_> =
        accepted.map(|(pattern, _)| pattern).filter(|p| !has_back_reference(p)).collect();
    assert!(regular.len() > 2800);
    assert!(coverage("regexlib", &regular, &Options::new()) >= 0.99);
}
