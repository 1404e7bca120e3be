//! `regeq lexer diff`

use std::collections::BTreeMap;

use fastrand::Rng;
use regeq::Grammar;
use serde_json::{Value, json};

use crate::common::{Workspace, assert_snapshot, strings, transcript};
use crate::model::{Change, MODES, Model, Oracle, Rule, pattern};

const ATOMS: [&str; 5] = ["a", "b", "[ab]", "a", r"\n"];
const LETTERS: &str = "ab\n";
const LONGEST: usize = 5;

fn snapshot(model: &Model) -> String {
    Grammar::parse(&model.toml()).unwrap().snapshot().unwrap()
}

/// Rewrites a grammar in one of the ways that cannot change its meaning.
fn respell(model: &mut Model, rng: &mut Rng) {
    let at = rng.usize(..model.rules.len());
    let rule = model.rules[at].clone();
    let with = |regex: String| Rule { regex, ..rule.clone() };
    match rng.u32(..6) {
        0 => {
            model.rules[at] = with(rule.regex.replace("[ab]", "(b|a)").replace("{0,2}", "{0,1}{2}"))
        }
        1 => model.rules.push(Rule { name: "SHADOWED".into(), ..rule }),
        2 => {
            _ = model.rules.splice(
                at..=at,
                rule.modes.iter().rev().map(|&m| Rule { modes: vec![m], ..rule.clone() }),
            )
        }
        3 => model.rules.insert(at, Rule { line_start: true, ..rule }),
        // Splitting the context by length turns "keep the first" into "drop the last".
        4 if !rule.shortest
            && rule
                .followed_by
                .as_ref()
                .is_some_and(|c| c.ends_with(")+") && c.matches('(').count() == 1) =>
        {
            let once = rule.followed_by.as_ref().unwrap().trim_end_matches('+').to_owned();
            model.rules.insert(at, Rule { followed_by: Some(once), ..rule });
        }
        _ => {
            let apart = |other: &Rule| other.modes.iter().all(|mode| !rule.modes.contains(mode));
            let alike = |other: &Rule| {
                (&other.name, other.skip, other.change, &other.followed_by, &rule.followed_by)
                    == (&rule.name, rule.skip, rule.change, &None, &None)
            };
            if model.rules.get(at + 1).is_some_and(|next| apart(next) || alike(next)) {
                model.rules.swap(at, at + 1);
            }
        }
    }
}

#[test]
fn edits_that_keep_the_meaning_keep_the_snapshot() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..300 {
        let original = Model::random(&mut rng, &ATOMS);
        let mut edited = Model { bytes: rng.bool(), ..original.clone() };
        (0..4).for_each(|_| respell(&mut edited, &mut rng));
        assert_eq!(snapshot(&original), snapshot(&edited), "{}{}", original.toml(), edited.toml());
    }
}

#[test]
fn how_trailing_context_is_divided_among_rules_does_not_matter() {
    let with = |pairs: &[(&str, &str)]| {
        let rule = |&(regex, context): &(&str, &str)| Rule {
            followed_by: Some(context.into()),
            ..Rule::new("A", regex)
        };
        snapshot(&Model { rules: pairs.iter().map(rule).collect(), bytes: false })
    };
    assert_eq!(with(&[("a", "b|cd")]), with(&[("a", "b"), ("a", "cd")]));
    assert_eq!(with(&[("a", "b*")]), with(&[("a", ""), ("a", "b"), ("a", "bb+")]));
    assert_ne!(with(&[("a", "bc")]), with(&[("ab", "c")]));
}

fn alter(model: &mut Model, rng: &mut Rng) {
    let (at, other) = (rng.usize(..model.rules.len()), rng.usize(..model.rules.len()));
    let rule = &mut model.rules[at];
    match rng.u32(..9) {
        0 => rule.name = ["A", "E"][rng.usize(..2)].into(),
        1 => rule.skip ^= true,
        2 => rule.line_start ^= true,
        3 => rule.change = if rule.change == Change::Pop { Change::Push(0) } else { Change::Pop },
        4 => (rule.regex, rule.followed_by) = (pattern(rng, &ATOMS, 2), None),
        5 => match rule.followed_by.take() {
            Some(context) => rule.regex = format!("({})({context})", rule.regex),
            None => rule.followed_by = Some("a".into()),
        },
        6 => model.rules.swap(at, other),
        7 => rule.shortest ^= true,
        _ => model.rules.insert(at, Rule::new("NEW", &pattern(rng, &ATOMS, 2))),
    }
}

type Key = (String, Value, Value);

/// For each mode and pair of kinds, the short strings that go from one to the other.
fn brute_force(sides: [(&Model, &Oracle); 2], texts: &[String]) -> BTreeMap<String, Vec<String>> {
    let mut found = BTreeMap::<String, Vec<String>>::new();
    for (text, mode, line) in itertools::iproduct!(texts, 0..MODES.len(), [false, true]) {
        let [old, new] = sides.map(|(model, oracle)| {
            let (rule, length) = oracle.matches(text.as_bytes(), mode, line).next()?;
            Some((
                &model.rules[rule].name,
                model.rules[rule].skip,
                model.rules[rule].change,
                length,
            ))
        });
        if old != new {
            let key: Key = (MODES[mode].into(), json!(old.map(|o| o.0)), json!(new.map(|n| n.0)));
            let texts = found.entry(format!("{key:?}")).or_default();
            texts.extend((texts.last() != Some(text)).then(|| text.clone()));
        }
    }
    found
}

#[test]
fn the_entries_are_those_that_brute_force_finds() {
    let mut rng = Rng::with_seed(10);
    let (workspace, texts) = (Workspace::new(), strings(LETTERS, LONGEST));
    let mut entry_count = 0;
    for round in 0..150 {
        let old = Model::random(&mut rng, &ATOMS);
        let mut new = old.clone();
        (0..rng.u32(1..3)).for_each(|_| alter(&mut new, &mut rng));
        // Every other round, the old side is read back from its snapshot.
        workspace.write("old", if round % 2 == 0 { old.toml() } else { snapshot(&old) });
        let run =
            workspace.write("new", new.toml()).run(&["lexer", "diff", "old", "new", "--json"]);
        let context = format!("{}{}{}", old.toml(), new.toml(), run.stdout);
        assert_eq!(run.code, i32::from(snapshot(&old) != snapshot(&new)), "{context}");

        let oracles = [old.oracle(), new.oracle()];
        let mut expected = brute_force([(&old, &oracles[0]), (&new, &oracles[1])], &texts);
        for change in run.json_lines()[0]["changes"].as_array().unwrap() {
            let mode_name = change["mode"].as_str().unwrap();
            let key: Key = (mode_name.into(), change["old"].clone(), change["new"].clone());
            let short = expected.remove(&format!("{key:?}")).unwrap_or_default();
            let example = change["example"].as_str().unwrap();
            assert_eq!(
                short.first().map(String::as_str),
                Some(example).filter(|e| e.len() <= LONGEST),
                "{context}"
            );
            if let Some(listed) = change["strings"].as_array() {
                let listed = listed.iter().map(|text| text.as_str().unwrap());
                assert_eq!(
                    listed.filter(|text| text.len() <= LONGEST).collect::<Vec<_>>(),
                    short,
                    "{context}"
                );
            }

            let mode = MODES.iter().position(|&name| name == mode_name).unwrap();
            for (oracle, field) in oracles.iter().zip(["old_tokens", "new_tokens"]) {
                let tokens =
                    oracle.scan(example.as_bytes(), mode, change["place"] != "within-line").tokens;
                assert_eq!(
                    change[field],
                    json!(tokens.iter().map(|t| &t.token.0).collect::<Vec<_>>()),
                    "{context}"
                );
            }
            if let Some(prefix) = change["prefix"].as_str() {
                assert!(
                    oracles
                        .iter()
                        .any(|oracle| oracle.scan(prefix.as_bytes(), 0, true).mode == mode),
                    "{context}"
                );
            }
            entry_count += 1;
        }
        assert_eq!(expected, BTreeMap::new(), "{context}");
    }
    assert!(entry_count > 150);
}

#[test]
fn changes_read_as_sentences() {
    let old = include_str!("../../examples/grammars/script.toml");
    let add = |rule: &str| old.replacen("rules = [", &format!("rules = [\n{{ {rule} }},"), 1);
    let edits = [
        add("name = 'ASYNC', literal = 'async'"),
        add("name = 'ARROW', literal = '->'"),
        add("name = 'TICK`|', regex = '`{1,2}', line_start = true"),
        add("name = 'NAME', regex = 'f', followed_by = 'oo'"),
        add("name = 'CALL', regex = 'f', followed_by = '[(]'"),
        add("name = 'RAW', literal = \"'\", modes = ['main', 'raw'], goto = 'raw'"),
        add("name = 'EOF', end_of_input = true, modes = ['string']"),
        old.replace("nrt]", "nr0]").replace("[0-9][0-9_]*", "[0-9]+"),
        old.replace("\"NAME\"", "\"IDENT\"").replace("\"string\"", "\"text\""),
        old.replace(r"'\s+', skip = true", r"'\s+'")
            .replace("push = \"string\"", "goto = \"string\""),
        old.replace("(?&digits)", "[0-9][0-9_]*").replace("true|false", "(fals|tru)e"),
    ];
    let workspace = Workspace::new();
    workspace.write("old.toml", old);
    let diff = |options: &[&str]| {
        transcript(&workspace, &[&[&["lexer", "diff", "old.toml", "new.toml"], options].concat()])
    };
    let mut text = String::new();
    for (index, new) in edits.iter().enumerate() {
        workspace.write("new.toml", new);
        text += &diff(&[]);
        if [2, 7].contains(&index) {
            text += &(diff(&["--format", "markdown"]) + &diff(&["--json"]));
        }
    }
    assert_snapshot("lexer-diff", &text);
}

#[test]
fn text_and_bytes_are_compared_as_bytes() {
    let workspace = Workspace::new();
    workspace.write("text.toml", "rules = [{ name = 'E', regex = '[éè]' }]");
    workspace.write(
        "same.toml",
        r"bytes = true
        rules = [{ name = 'E', regex = '\xC3[\xA8\xA9]' }]",
    );
    workspace.write(
        "latin.toml",
        r"bytes = true
        rules = [{ name = 'E', regex = '[\xE8\xE9]' }]",
    );
    assert_eq!(workspace.run(&["lexer", "diff", "text.toml", "same.toml"]).code, 0);
    let changes = &workspace
        .run(&["lexer", "diff", "text.toml", "latin.toml", "--json"])
        .json_lines()[0]["changes"];
    assert_eq!((&changes[0]["example"], &changes[1]["bytes"]), (&json!("è"), &json!([0xE8])));
}

#[test]
fn files_without_a_telling_name_are_not_misread() {
    let workspace = crate::common::Workspace::new();
    workspace
        .write("union.reg", "a+b\n")
        .write("faulty", "rule = [{ name = 'A', regex = 'a+' }]\n");
    assert_eq!(workspace.run_with_input(&["lexer", "diff", "-", "union.reg"], "a+b\n").code, 0);
    assert_eq!(workspace.run_with_input(&["lexer", "diff", "-", "-"], "a\n").code, 2);
    assert_eq!(workspace.run(&["lexer", "diff", "faulty", "faulty"]).code, 2);
    for pattern in [r"regeq snapshot \d+", r#""rules" = [0-9]+"#] {
        workspace.write("alike.txt", pattern);
        let run = workspace.run(&["snapshot", "--accept", "--from", "pattern", "alike.txt"]);
        assert_eq!(run.code, 0, "{run:?}");
    }
}

#[test]
fn the_second_version_of_snapshots_reads_back() {
    let (mut rng, mut second_versions) = (Rng::with_seed(14), 0);
    for _ in 0..100 {
        let model = Model::random(&mut rng, &["a", "b", "(?s:.)", r"\w"]).extended(&mut rng);
        let grammar = Grammar::parse(&model.toml()).unwrap();
        let text = grammar.snapshot().unwrap();
        assert_eq!(regeq::Meaning::from_snapshot(&text).unwrap().snapshot().unwrap(), text);
        second_versions += usize::from(text.starts_with("regeq snapshot 2"));
        let mut edited = model.clone();
        alter(&mut edited, &mut rng);
        if let Ok(new) = Grammar::parse(&edited.toml()) {
            assert_eq!(
                grammar.diff(&new).unwrap().is_empty(),
                new.snapshot().unwrap() == text,
                "{}",
                edited.toml()
            );
        }
    }
    assert!(second_versions > 50);
}
