//! `regeq lexer check`

use std::collections::BTreeSet;

use regeq::{FindingKind, Grammar};
use serde_json::Value;

use crate::common::{Workspace, assert_snapshot, strings, transcript};
use crate::model::{MODES, Model, Rule};

#[test]
fn each_kind_of_finding_is_explained() {
    let workspace = Workspace::new();
    workspace.write(
        "faults.toml",
        r#"rules = [
          { name = "NAME", regex = '[a-z]+' },
          { name = "NUMBER", regex = '[0-9]+(e\+?[0-9]+)?' },
          { name = "IF", literal = "if", push = "condition" },
          { name = "ATOM", regex = '[a-z]|[0-9]' },
          { name = "SPACE", regex = ' *', skip = true },
          { name = "NEVER", regex = '[a&&b]' },
          { name = "SLASH", literal = "/" },
          { name = "COMMENT", regex = '/\*([^*]|\*+[^*/])*\*+/' },
          { name = "ANY", regex = '(?s).', modes = ["condition", "lost"] },
          { name = "END", end_of_input = true },
          { name = "LATE", end_of_input = true },
        ]"#,
    );
    workspace.write(
        "lazy.toml",
        r#"rules = [
          { name = "COMMENT", regex = '(?s)/\*(?&text)\*/' },
          { name = "CURED", regex = '<.*?>', shortest = true },
          { name = "HARMLESS", regex = '"[^"]*?"[a-z]*' },
          { name = "SUFFIXED", regex = '`.*?`[a-z]*' },
          { name = "CONTEXT", regex = '#.*?#', followed_by = ' ' },
        ]
        fragments.text = '.*?'"#,
    );
    workspace.write(
        "hole.toml",
        "rules = [{ name = 'A', regex = '(?s)[^o].?' }, { name = 'B', regex = '(?s).[^k]' }]",
    );
    workspace.write("c.toml", include_str!("../../examples/grammars/c.toml"));
    workspace.write("script.toml", include_str!("../../examples/grammars/script.toml"));
    let commands: [&[&str]; 8] = [
        &["lexer", "check", "faults.toml", "--notes"],
        &["lexer", "check", "lazy.toml"],
        &["lexer", "check", "lazy.toml", "--allow", "lazy", "--deny", "unmatched"],
        &["lexer", "check", "lazy.toml", "--allow", "lasy"],
        &["lexer", "check", "hole.toml", "--notes"],
        &["lexer", "check", "faults.toml", "--json"],
        &["lexer", "check", "c.toml", "--notes"],
        &["lexer", "check", "script.toml"],
    ];
    assert_snapshot("lexer-check", &transcript(&workspace, &commands));
}

/// Findings come from the automaton; here they are held against trying every short string.
#[test]
fn findings_agree_with_brute_force() {
    const LONGEST: usize = 7;
    let mut rng = fastrand::Rng::with_seed(8);
    let (workspace, texts) = (Workspace::new(), strings("ab", LONGEST));
    let mut kinds_seen = BTreeSet::new();
    for _ in 0..120 {
        let model = Model::random(&mut rng, &["a", "b", "[ab]"]);
        let oracle = model.oracle();
        let run =
            workspace.write("g.toml", model.toml()).run(&["lexer", "check", "g.toml", "--json"]);
        let report = &run.json_lines()[0];
        let findings = report["findings"].as_array().unwrap();
        let of_kind =
            |kind: &'static str| findings.iter().filter(move |finding| finding["kind"] == kind);
        let rules = |finding: &Value| -> Vec<usize> {
            finding["lines"]
                .as_array()
                .unwrap()
                .iter()
                .map(|line| line.as_u64().unwrap() as usize - 3)
                .collect()
        };
        let contests: Vec<(&String, Vec<usize>)> =
            itertools::iproduct!(&texts, 0..MODES.len(), [false, true])
                .map(|(text, mode, line)| {
                    (text, oracle.matches(text.as_bytes(), mode, line).map(|m| m.0).collect())
                })
                .collect();

        for finding in of_kind("shadowed") {
            let rule = rules(finding)[0];
            assert!(
                contests.iter().all(|(_, rules)| rules.first() != Some(&rule)),
                "{}",
                model.toml()
            );
            let first =
                contests.iter().find(|(_, rules)| rules.contains(&rule)).map(|c| c.0.as_str());
            assert_eq!(
                finding["example"].as_str().filter(|example| example.len() <= LONGEST),
                first
            );
        }
        let name = |rule: usize| Value::from(model.rules[rule].name.as_str());
        for (text, matching) in &contests {
            for &loser in matching.iter().filter(|&&rule| name(rule) != name(matching[0])) {
                let is_reported = of_kind("overlap").any(|finding| {
                    let (last, winners) =
                        finding["rules"].as_array().unwrap().split_last().unwrap();
                    let example = finding["example"].as_str().unwrap();
                    *last == name(loser)
                        && winners.contains(&name(matching[0]))
                        && (example.len(), example) <= (text.len(), text)
                });
                assert!(is_reported, "{text} in {}", model.toml());
            }
        }
        for finding in of_kind("backtrack") {
            let mode = MODES.iter().position(|&mode| finding["mode"] == mode).unwrap();
            let example = finding["example"].as_str().unwrap().as_bytes();
            let backs_up = |line| {
                let winner = |text| oracle.matches(text, mode, line).next().map(|m| m.0);
                winner(example).is_none()
                    && winner(&example[..example.len() - 1]) == Some(rules(finding)[0])
            };
            assert!(backs_up(false) || backs_up(true), "{finding} in {}", model.toml());
        }
        assert_eq!(
            run.code,
            i32::from(findings.iter().any(|finding| finding["severity"] == "warning"))
        );
        kinds_seen.extend(findings.iter().map(|finding| finding["kind"].to_string()));
    }
    assert_eq!(kinds_seen.len(), 6);
}

#[test]
fn unmatched_input_is_the_first_that_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(11);
    // "0" stands for every other character.
    let (texts, mut counts) = (strings("0ab", 4), [0; 3]);
    for _ in 0..150 {
        let mut model = Model::random(&mut rng, &["a", "b", "(?s:.)", "[^a]", "[^ab]"]);
        model.rules.push(Rule::new("OTHER", "[^ab]"));
        let oracle = model.oracle();
        let findings = Grammar::parse(&model.toml()).unwrap().check().unwrap().findings;
        let reported = [FindingKind::Gap, FindingKind::Unmatched];
        let finding = findings
            .iter()
            .find(|finding| finding.mode == "main" && reported.contains(&finding.kind));
        let is_unmatched = |text: &str| {
            !text.is_empty() && oracle.scan(text.as_bytes(), 0, false).tokens[0].rule.is_none()
        };
        let is_hopeless =
            |text: &&String| texts.iter().all(|more| is_unmatched(&format!("{text}{more}")));
        let example = finding.map(|finding| finding.example.as_ref().unwrap().as_str().unwrap());
        assert_eq!(example.is_some(), ["a", "b"].into_iter().any(is_unmatched), "{}", model.toml());
        if let Some(example) = example {
            assert!(is_unmatched(example), "{example:?} in {}", model.toml());
            let shorter =
                texts.iter().filter(|text| text.len() < example.len().min(3)).find(is_hopeless);
            assert_eq!(shorter, None, "{example:?} in {}", model.toml());
        }
        counts[example.map_or(0, |example| example.len().min(2))] += 1;
    }
    assert!(counts.iter().all(|&count| count > 5), "{counts:?}");
}

/// Where nothing follows the closing text, a lazy repeat takes what the regex crate's does.
#[test]
fn laziness_is_reported_where_an_engine_would_stop_sooner() {
    let mut rng = fastrand::Rng::with_seed(12);
    let (texts, mut warned) = (strings("ab", 8), 0);
    for _ in 0..150 {
        let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
        let parts = [
            pick(&["a", "ab", "b"]),
            pick(&["a", "[ab]", "(ab)", "(a|bb)"]),
            pick(&["*?", "+?", "??", "{1,3}?"]),
            pick(&["a", "b", "ba", "bb"]),
        ];
        let pattern = parts.concat();
        let [first, whole] =
            ["", "$"].map(|end| regex::Regex::new(&format!("^{pattern}{end}")).unwrap());
        let expected = texts
            .iter()
            .find(|text| whole.is_match(text) && first.find(text).unwrap().end() < text.len());
        let grammar =
            Grammar::parse(&format!("rules = [{{ name = 'T', regex = '{pattern}' }}]")).unwrap();
        let findings = grammar.check().unwrap();
        let example =
            findings.warnings().next().and_then(|warning| warning.example.as_ref()?.as_str());
        assert_eq!(example, expected.map(String::as_str), "{pattern}");
        warned += usize::from(example.is_some());
    }
    assert!((30..120).contains(&warned));
}
