//! `regeq rules`

use serde_json::json;

use crate::common::{Workspace, assert_snapshot, regeq, transcript};

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace
        .write("tokens.txt", "[0-9]+\n[0-9]+e[0-9]+\n\\.\\.|\\.\\.\\.\n(?<=x)y\nif\nelse|if|z^\n")
        .write("odd.txt", "(\\w+) \\1\n[a-z ]{3}\n")
        .write("old.jsonl", r#"[{"id": "d`r\u001b", "pattern": "dr|draft"}, {"id": "n", "pattern": "(\\d)+", "result": "one"}]"#)
        .write("new.jsonl", r#"[{"id": "d`r\u001b", "pattern": "draft|dr"}, {"id": "n", "pattern": "(\\d+)", "result": "two"}]"#)
        .write("many.txt", "a\nb\nc\nd\ne\nf\ng\nh\n")
        .write("fewer.txt", "b\nc\nd\ne\nf\ng\nh\n")
        .write("paths.txt", "/files/\n")
        .write("list.yaml", "- a\n");
    workspace
}

#[test]
fn reports() {
    let commands: [&[&str]; 12] = [
        &["rules", "check", "--prefix", "--syntax", "python", "tokens.txt", "--examples"],
        &[
            "rules",
            "check",
            "--prefix",
            "--syntax",
            "python",
            "tokens.txt",
            "--allow",
            "dead-branch,shadowed",
        ],
        &["rules", "check", "--syntax", "js", "odd.txt", "--examples"],
        &["rules", "check", "--syntax", "js", "paths.txt"],
        &["rules", "check", "list.yaml"],
        &["rules", "diff", "--search", "--same", "groups", "old.jsonl", "new.jsonl"],
        &[
            "rules",
            "diff",
            "--search",
            "--same",
            "match",
            "old.jsonl",
            "new.jsonl",
            "--format",
            "markdown",
        ],
        &["rules", "diff", "--search", "many.txt", "fewer.txt"],
        &["rules", "diff", "many.txt", "many.txt"],
        &["rules", "diff", "--syntax", "js", "odd.txt", "paths.txt", "--raw"],
        &["rules", "run", "--syntax", "js", "odd.txt", "abc", "a a", "0"],
        &["rules", "run", "--prefix", "--at", "1", "--syntax", "js", "tokens.txt", "xy", "--json"],
    ];
    assert_snapshot("rules", &transcript(&workspace(), &commands));
}

#[test]
fn json_has_the_documented_fields() {
    let check =
        workspace().run(&["rules", "check", "--prefix", "--syntax", "js", "tokens.txt", "--json"]);
    let answer = &check.json_lines()[0];
    assert_eq!(check.code, 1);
    for (field, value) in [
        ("kind", json!("shadowed")),
        ("severity", json!("warning")),
        ("rules", json!([2, 1])),
        ("example", json!("0e0")),
    ] {
        assert_eq!(answer["findings"][0][field], value);
    }
    assert_eq!(answer["findings"][1]["span"], json!([5, 11]));
    assert_eq!(answer["rules"][3], json!({"id": 4, "example": "xy", "at": 1}));

    let diff = workspace().run(&["rules", "diff", "--json", "many.txt", "fewer.txt"]);
    assert_eq!(
        diff.json_lines()[0]["changes"],
        json!([{"old": 1, "new": null, "example": "a", "at": 0}])
    );
}

#[test]
fn texts_may_come_from_standard_input() {
    let run = workspace().run_with_input(&["rules", "run", "many.txt", "--json"], "b\r\n\nz");
    assert_eq!(
        run.json_lines(),
        [
            json!({"text": "b", "rule": 2}),
            json!({"text": "", "rule": null}),
            json!({"text": "z", "rule": null})
        ]
    );
    assert_eq!(run.code, 0);
}

#[test]
fn rules_is_still_a_pattern_before_anything_but_a_subcommand() {
    assert!(regeq(&["rules", "rules?"]).stdout.starts_with("subset"));
    assert_eq!(regeq(&["rules", "rules"]).code, 0);
    assert_eq!(regeq(&["--search", "rules", "--", "rules"]).code, 0);
    assert!(regeq(&["rules", "--help"]).stdout.contains("regeq rules"));
}
