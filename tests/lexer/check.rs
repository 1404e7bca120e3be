//! `regeq lexer check`

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::{Workspace, assert_snapshot, strings, transcript};
use crate::model::{MODES, Model};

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
    workspace.write("c.toml", include_str!("../../examples/grammars/c.toml"));
    workspace.write("script.toml", include_str!("../../examples/grammars/script.toml"));
    let commands: [&[&str]; 4] = [
        &["lexer", "check", "faults.toml"],
        &["lexer", "check", "faults.toml", "--json"],
        &["lexer", "check", "c.toml"],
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
