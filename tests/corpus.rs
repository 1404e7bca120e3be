//! Public corpora with known answers. Opt-in: see docs/testing.md.

mod common;

use std::collections::BTreeMap;

use common::{json_lines, regeq, test_data};
use regeq::{ErrorKind, Options};

/// Runs a batch, checks every `expect`, and returns the rows that got no answer, by error kind.
fn check_batch(file: &str, command: &[&str]) -> BTreeMap<String, usize> {
    let path = test_data(file);
    let rows = json_lines(&std::fs::read_to_string(&path).unwrap());
    let run = regeq(&[command, &["--batch", path.to_str().unwrap()]].concat());
    let answers = run.json_lines();
    assert_eq!((answers.len(), run.stderr.as_str()), (rows.len(), ""));
    let mut refusals = BTreeMap::new();
    for (row, answer) in rows.iter().zip(&answers) {
        for (field, value) in row["expect"].as_object().into_iter().flatten() {
            assert_eq!(answer.get(field), Some(value), "{row} gave {answer}");
        }
        if let Some(kind) = answer["error"]["kind"].as_str() {
            *refusals.entry(kind.to_owned()).or_default() += 1;
        }
    }
    println!("{file}: {} rows, refused {refusals:?}", rows.len());
    refusals
}

#[test]
#[ignore = "needs the test data"]
fn pairs_get_their_known_answers() {
    for file in [
        "cases/pairs.jsonl",
        "corpus/regexlib-pairs.jsonl",
        "corpus/uap-edits.jsonl",
        "corpus/boolean.jsonl",
    ] {
        assert_eq!(check_batch(file, &["compare"]), BTreeMap::new());
    }
}

/// Some rows are in another dialect or have back-references that are not regular. No more than those may be refused.
#[test]
#[ignore = "needs the test data"]
fn patterns_get_their_known_state_counts() {
    let corpora: [(&str, &[(&str, usize)]); 3] = [
        ("uap", &[("limit", 7)]),
        ("regexlib", &[("limit", 2), ("syntax", 58), ("unsupported", 63)]),
        ("schemastore", &[]),
    ];
    for (name, allowed) in corpora {
        // Little memory keeps the few hopeless rows short.
        let command = ["dfa", "--stats", "--max-memory", "64M"];
        for (kind, count) in check_batch(&format!("corpus/{name}.jsonl"), &command) {
            let most = allowed.iter().find(|row| row.0 == kind).map_or(0, |row| row.1);
            assert!(count <= most, "{name}: {count} rows were refused as {kind}");
        }
    }
}

/// Why a test of the regex crate is not about whether UTF-8 text matches, if it is not.
fn reason_to_skip(test: &toml::Value, haystack: &[u8]) -> Option<&'static str> {
    let bounds = test.get("bounds").map(|bounds| {
        let end = |index: usize, name| bounds.get(index).or(bounds.get(name)).unwrap().as_integer();
        (end(0, "start").unwrap() as usize, end(1, "end").unwrap() as usize)
    });
    if std::str::from_utf8(haystack).is_err() {
        Some("the haystack is not UTF-8")
    } else if bounds.is_some_and(|bounds| bounds != (0, haystack.len())) {
        Some("it searches a part of the haystack")
    } else if test.get("line-terminator").is_some() {
        Some("it sets another line terminator")
    } else if test.get("compiles").and_then(toml::Value::as_bool) == Some(false) {
        Some("it is about a pattern that must not compile")
    } else {
        None
    }
}

fn unescape(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        let (byte, length) = match rest {
            [b'\\', b'x', high, low, ..] => {
                (u8::from_str_radix(std::str::from_utf8(&[*high, *low]).unwrap(), 16).unwrap(), 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            _ => (rest[0], 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}

/// Checks one test, or says why it does not apply.
fn check_regex_test(test: &toml::Value) -> Result<(), &'static str> {
    let flag = |name| test.get(name).and_then(toml::Value::as_bool);
    let text = test["haystack"].as_str().unwrap();
    let haystack = if flag("unescape") == Some(true) { unescape(text) } else { text.into() };
    reason_to_skip(test, &haystack).map_or(Ok(()), Err)?;
    let haystack = String::from_utf8(haystack).unwrap();

    let case = if flag("case-insensitive") == Some(true) { "i" } else { "" };
    let unicode = if flag("unicode") == Some(false) { "-u" } else { "" };
    let options = Options::new().search(true).flags(&format!("{case}{unicode}"));
    let anchor = if flag("anchored") == Some(true) { r"\A" } else { "" };
    let patterns = test["regex"].as_array().cloned().unwrap_or_else(|| vec![test["regex"].clone()]);
    let mut matches = false;
    for pattern in patterns.iter().map(|pattern| pattern.as_str().unwrap()) {
        let pattern =
            if anchor.is_empty() { pattern.into() } else { format!("{anchor}(?:{pattern})") };
        let language = match options.parse(&pattern) {
            Err(error) if error.kind() == ErrorKind::Unsupported && flag("utf8") == Some(false) => {
                return Err("the pattern matches bytes, and is refused");
            }
            parsed => parsed.unwrap(),
        };
        let by_nfa = language.matches(&haystack).unwrap();
        assert_eq!(language.minimal_dfa().unwrap().matches(&haystack), by_nfa, "{test}");
        matches |= by_nfa;
    }
    let spans = test["matches"].as_array().unwrap();
    let splits_character = |span: &toml::Value| {
        let start = span.get(0).and_then(toml::Value::as_integer);
        start.is_some_and(|start| !haystack.is_char_boundary(start as usize))
    };
    if !spans.is_empty() && spans.iter().all(splits_character) {
        return Err("its only matches are inside a character");
    }
    assert_eq!(matches, !spans.is_empty(), "{test}");
    Ok(())
}

#[test]
#[ignore = "needs the test data"]
fn the_regex_crates_own_tests_agree() {
    let mut outcomes: BTreeMap<&str, usize> = BTreeMap::new();
    for folder in ["corpus/regex-testdata", "corpus/regex-testdata/fowler"] {
        let paths =
            std::fs::read_dir(test_data(folder)).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.is_file()) {
            let file: toml::Table = std::fs::read_to_string(&path).unwrap().parse().unwrap();
            for test in file["test"].as_array().unwrap() {
                let outcome = match path.ends_with("regex-lite.toml") {
                    true => Err("it is for regex-lite, which has no Unicode"),
                    false => check_regex_test(test),
                };
                *outcomes.entry(outcome.err().unwrap_or("agrees")).or_default() += 1;
            }
        }
    }
    println!("{outcomes:#?}");
    assert!(outcomes["agrees"] > 900);
}
