//! Many files against one solution.

use serde_json::json;

use super::common::{Workspace, assert_snapshot, transcript};
use super::read;

/// Answers to "the strings that end in 1".
fn class() -> Workspace {
    let workspace = Workspace::new();
    workspace
        .write("solution.csv", "state,0,1\n->A,A,B\n*B,A,B\n")
        .write("answers/ada.txt", "start: p\nfinal: q\nδ(p,0) = p\nδ(p,1) = p, q\n")
        .write("answers/=bo+1.csv", "state,0,1\n->*A,B,A\nB,B,C\n*C,B,C\n")
        .write("answers/cy.csv", "state,0,1\n->A,A,X\n")
        .write("answers/di.reg", "(0 U 1)*1")
        .write("answers/late/ed.reg", "Σ*1")
        .write("answers/late/photo.png", b"\x89PNG\r\n\x1a\n\0\0\xff")
        .write("answers/.DS_Store", "?");
    workspace
}

#[test]
fn each_file_gets_a_row() {
    let commands: [&[&str]; 5] = [
        &["compare", "-f", "solution.csv", "--against", "answers", "missing.jff"],
        &[
            "compare",
            "solution.csv",
            "--against",
            "answers/ada.txt",
            "solution.csv",
            "--format",
            "csv",
        ],
        &["compare", "-f", "solution.csv", "a", "--against", "answers"],
        &["info", "-f", "answers/=bo+1.csv"],
        &["info", "--json", "-f", "answers/ada.txt"],
    ];
    assert_snapshot("automata_marking", &transcript(&class(), &commands));
}

#[test]
fn json_has_the_fields_of_a_comparison() {
    let run =
        class().run(&["--json", "[01]*1", "--against", "answers/=bo+1.csv", "answers/cy.csv"]);
    let rows = run.json_lines();
    let expected = json!({
        "file": "answers/=bo+1.csv", "relation": "subset", "only_left": null, "only_right": "", "both": "1",
        "deterministic": true, "complete": true, "states": 3, "minimal": false, "notes": [], "warnings": [],
    });
    assert_eq!((&rows[0], &rows[1]["error"]["line"], run.code), (&expected, &json!(2), 2));
}

#[test]
fn a_file_name_stays_text_in_a_spreadsheet() {
    let workspace = Workspace::new();
    workspace.write("=1+1,\"x\".re", "a");
    let sheet = workspace.run(&["b", "--against", "=1+1,\"x\".re", "--format", "csv"]).stdout;
    let row = csv::Reader::from_reader(sheet.as_bytes()).into_records().next().unwrap().unwrap();
    assert_eq!([&row[0], &row[2], &row[3]], ["'=1+1,\"x\".re", "\"a\"", "\"b\""]);
}

#[test]
fn minimal_allows_one_dead_state_where_it_completes_the_dfa() {
    let cases = [
        ("state,a,b\n->A,B,-\n*B,-,-", [true, false, true]),
        ("state,a,b\n->A,B,D\n*B,D,D\nD,D,D", [true, true, true]),
        ("state,a,b\n->A,B,D\n*B,-,-\nD,D,D", [true, false, false]),
        ("state,a\n->*A,A\nU,A", [true, true, false]),
        ("state,a\n->A,A", [true, true, true]),
        ("state,a\n->A,{A,B}\n*B,B", [false, true, false]),
        (
            "{states} A {start state} A {accepting states} A {transitions} A, aa -> A",
            [false, true, false],
        ),
    ];
    for (text, expected) in cases {
        let own = read(text).structure().unwrap().unwrap();
        assert_eq!([own.deterministic, own.complete, own.minimal], expected, "{text}");
    }
}
