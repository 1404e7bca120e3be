//! The command line, through the real binary.

mod common;

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use common::{Run, Workspace, assert_snapshot, regeq, saved_forms, transcript};
use serde_json::json;

fn snapshot(name: &str, commands: &[&[&str]]) {
    assert_snapshot(name, &transcript(&Workspace::new(), commands));
}

#[test]
fn compare_tells_the_relation_and_the_witnesses() {
    snapshot(
        "compare",
        &[
            &["gray|grey", "gr(a|e)y"],
            &["gr[ae]y", "gr[a-e]y"],
            &["compare", "a+", "aa", "--expect", "equal,superset"],
            &["[a-c]", "[b-d]", "--json"],
            &["--json", "a", "b"],
            &["-q", "a", "b"],
            &["--search", "^ab", "ab"],
            &["--alphabet", "[01]", ".*1", "[01]*1"],
            &["-i", "--left-flags", "s", "a.", "A."],
            &["--flags", "x", "a b", "ab"],
            &[r#"e\u{301}"\\\t\x1B\u{200B}\u{A0}"#, "é"],
        ],
    );
}

#[test]
fn operands_may_look_like_options_and_commands() {
    let code = |arguments: &[&str]| regeq(arguments).code;
    assert_eq!(code(&["-?[0-9]+", r"-?\d+", "--alphabet", "ascii", "-q"]), 0);
    assert_eq!(code(&["-foo", "-fo{2}"]), 0);
    assert_eq!(code(&["-", "[-]"]), 0);
    assert_eq!(code(&["--+", "-{2,}"]), 0);
    assert_eq!(code(&["", "()"]), 0);
    assert_eq!(code(&["--", "dfa", "df[a]"]), 0);
    assert_eq!(code(&["compare", "match", "match"]), 0);
    assert_eq!(code(&["compare", "--", "-q", "--json"]), 1);
    assert_eq!(code(&["--timeout", "5", "match", "-[0-9]", "-1", "-2"]), 0);
    assert_eq!(code(&["--jsno", "a"]), 2);
}

#[test]
fn dfa_writes_each_stage_and_format() {
    snapshot(
        "dfa",
        &[
            &["dfa", "(a|b)*abb"],
            &["dfa", r"[^a]\w|\.[\w--\d] ε"],
            &["dfa", "[a&&b]"],
            &["dfa", "--complete", "--alphabet", "[ab]", "ab*"],
            &["dfa", "--stage", "nfa", "ab*|c"],
            &["dfa", "--stage", "subset", "ab|cb"],
            &["dfa", "--stats", "ab|cb"],
            &["dfa", "--stats", "--json", "--complete", "ab|cb"],
            &["dfa", "--format", "json", "a[^b]"],
            &["dfa", "--format", "dot", r#"["\\]+&"#],
            &["dfa", "--format", "mermaid", r#"["<|]+`"#],
        ],
    );
}

#[test]
fn match_judges_each_text() {
    snapshot(
        "match",
        &[&["match", "[0-9]+", "42", "4\x1b2"], &["match", "--search", "-i", "b", "ABC", "--json"]],
    );
}

#[test]
fn bad_input_is_explained() {
    let long = format!("{}(?P<>a){}", "x".repeat(200), "y".repeat(200));
    snapshot(
        "errors",
        &[
            &["a(b", "a"],
            &["a", "日本[語", "--json"],
            &["dfa", "(?x) a\n b{2,1}"],
            &["dfa", "\x1b[31m"],
            &["dfa", &long],
            &["dfa", r"(a)\1"],
            &["dfa", r"(?-u:\xFF)"],
            &["dfa", "a{1000}{1000}{1000}"],
            &["dfa", "(a|b)*a(a|b){40}", "--max-memory", "1M", "--json"],
            &["dfa", "(a|b)*a(a|b){40}", "--timeout", "0.01"],
            &["a"],
            &["dfs", "a", "b"],
            &["match", "a"],
            &["a", "b", "--flags", "q"],
            &["a", "b", "--alphabet", "01"],
            &["a", "b", "--max-memory", "lots", "--json"],
            &["-f", "missing.re", "a"],
        ],
    );
}

#[test]
fn a_pattern_file_reads_the_same_however_it_was_saved() {
    let workspace = Workspace::new();
    for (form, bytes) in saved_forms("(?x) é+ # one\n b\n") {
        assert_eq!(
            workspace.write("p", &bytes).run(&["-f", "p", "é+b"]).stdout,
            "equal\n",
            "{form}"
        );
        assert_eq!(
            workspace.run_with_input(&["é+b", "-f", "-"], bytes).stdout,
            "equal\n",
            "{form}"
        );
    }
    let run = workspace.write("p", b"ok\ncaf\xE9").run(&["dfa", "-f", "p"]);
    assert!(
        run.code == 2 && run.stderr.contains("line 2 is not valid UTF-8 (byte 0xE9)"),
        "{run:?}"
    );
}

#[test]
fn operands_count_in_their_order() {
    let workspace = Workspace::new();
    workspace.write("p", "a");
    assert!(workspace.run(&["-f", "p", "a|b"]).stdout.starts_with("subset"));
    assert!(workspace.run(&["a|b", "-f", "p"]).stdout.starts_with("superset"));
}

const ROWS: &str = r#"{"id": 12345678901234567890123, "left": "a", "right": "A", "right_flags": "i", "note": [1]}
{"id": "Ċ上", "left": "a", "right": "a.*", "search": true}
not json
{"left": "(", "right": ""}
{"left": "a"}
{"left": "\\d", "right": "[0-9]", "alphabet": "ascii", "syntax": "rust", "flags": null}
{"left": "a", "right": "a", "search": "yes"}
"#;

#[test]
fn a_batch_answers_each_row_and_goes_on_after_errors() {
    let workspace = Workspace::new();
    workspace.write("pairs", ROWS).write("texts", r#"{"pattern": "a+", "text": "aa"}"#);
    workspace.write("patterns", "{\"pattern\": \"ab\"}\n{\"pattern\": \"a{1000}{1000}{1000}\"}\n");
    let commands: [&[&str]; 3] = [
        &["--batch", "pairs"],
        &["match", "--batch", "texts"],
        &["dfa", "--stats", "--batch", "patterns"],
    ];
    assert_snapshot("batch", &transcript(&workspace, &commands));
}

#[test]
fn a_batch_reads_the_same_however_it_was_saved() {
    let rows: String = ROWS.split_inclusive('\n').take(2).collect();
    let workspace = Workspace::new();
    let expected = workspace.run_with_input(&["--batch", "-"], &rows);
    for (form, bytes) in saved_forms(&rows) {
        assert_eq!(workspace.run_with_input(&["--batch", "-"], bytes), expected, "{form}");
    }
    assert!(
        workspace
            .run_with_input(&["--batch", "-"], rows.replace('\n', "\r"))
            .stdout
            .contains("bare CRs")
    );
    let answers = workspace
        .run_with_input(&["--batch", "-"], [b"\xE9\n", rows.as_bytes()].concat())
        .json_lines();
    assert!(
        answers.len() == 3
            && answers[0]["error"]["message"].as_str().unwrap().contains("not valid UTF-8")
    );
}

#[test]
fn a_batch_keeps_its_order_on_many_jobs() {
    let row = |id: usize| {
        json!({ "id": id, "pattern": format!("[ab]*a[ab]{{{}}}", id * 7 % 9) }).to_string() + "\n"
    };
    let rows: String = (0..200).map(row).collect();
    let answers = Workspace::new()
        .run_with_input(&["dfa", "--stats", "--batch", "-", "-j4"], rows)
        .json_lines();
    assert!(
        answers
            .iter()
            .map(|a| (a["id"].clone(), a["states"].clone()))
            .eq((0..200).map(|id| (json!(id), json!(2 << (id * 7 % 9)))))
    );
}

#[test]
fn a_batch_answers_a_row_before_the_next_arrives() {
    let workspace = Workspace::new();
    let mut child = workspace
        .command(&["--batch", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..3 {
        child.stdin.as_ref().unwrap().write_all(b"{\"left\": \"a\", \"right\": \"a\"}\n").unwrap();
        assert!(answers.next().unwrap().unwrap().contains("equal"));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let workspace = Workspace::new();
    let mut command = workspace.command(&["dfa", "[ab]*a[ab]{12}"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn an_output_file_is_replaced_or_left_as_it_was() {
    let workspace = Workspace::new();
    assert_eq!(workspace.write("out", "old").run(&["dfa", "(", "-o", "out"]).code, 2);
    assert_eq!(workspace.read("out"), "old");
    assert_eq!(workspace.run(&["dfa", "a", "-o", "out"]).stdout, "");
    assert_eq!(workspace.read("out"), regeq(&["dfa", "a"]).stdout);
    assert_eq!(std::fs::read_dir(workspace.path()).unwrap().count(), 1);
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    assert!(!regeq(&["a", "b"]).stdout.contains('\x1b'));
    assert!(regeq(&["a", "b", "--color", "always"]).stdout.contains('\x1b'));
    assert!(regeq(&["(", "b", "--color", "always"]).stderr.contains('\x1b'));
}

#[test]
fn help_completions_and_the_manual_cover_the_commands() {
    assert_snapshot("help", &transcript(&Workspace::new(), &[&["--help"], &["compare", "-h"]]));
    for arguments in
        [&["completions", "bash"][..], &["completions", "zsh"], &["completions", "fish"], &["man"]]
    {
        let Run { code, stdout, .. } = regeq(arguments);
        assert!(
            code == 0
                && ["expect", "stage", "emit", "accept"].iter().all(|flag| stdout.contains(flag))
        );
    }
}

#[test]
fn likely_slips_get_a_note() {
    let workspace = Workspace::new();
    workspace.write("empty", "").write("lines", "a\nb\n").write("space", "a \n");
    let cases: [(&[&str], &str); 6] = [
        (&["match", "-s", "a", "b"], "read as the pattern"),
        (&["match", "--syntax", "js", "/assets/img", "a"], "literal"),
        (&["dfa", "--syntax", "textbook", "--format", "regex", "00*1"], "Rust syntax"),
        (&["-f", "empty", ""], "the file is empty"),
        (&["-f", "lines", "a"], "one pattern"),
        (&["-f", "space", "a"], "white space at the end"),
    ];
    for (arguments, note) in cases {
        let run = workspace.run(arguments);
        assert!(run.code <= 1 && run.stderr.contains(note), "{run:?}");
    }
}

#[test]
fn an_output_file_is_written_as_its_name_says() {
    let workspace = Workspace::new();
    for name in ["o.csv", "o.svg", "o.jff", "o.dfa", "o.json", "o.regex", "o.md"] {
        assert_eq!(workspace.run(&["combine", "or", "ab", "b", "-o", name]).code, 0);
        assert_eq!(workspace.run(&["-f", name, "a?b"]).stdout, "equal\n", "{name}");
    }
    assert!(workspace.read("o.svg").contains("<svg"));
}

#[test]
fn a_flag_can_be_turned_off_for_one_side() {
    assert!(regeq(&["--flags", "i", "--left-flags", "-i", "a", "A"]).stdout.starts_with("subset"));
}

#[test]
fn a_long_explanation_keeps_to_the_memory_limit() {
    for operands in [&["a{900}"][..], &["a{900}", "a{900}"]] {
        let options = ["explain", "--max-states", "9999", "--max-memory", "1M"];
        assert_eq!(regeq(&[&options, operands].concat()).code, 3);
    }
}
