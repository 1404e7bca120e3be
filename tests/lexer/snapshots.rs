//! `regeq snapshot`, and snapshots through insta.

use regeq::{Grammar, Language};

use crate::common::{Run, Workspace, assert_snapshot, transcript};

const GRAMMAR: &str =
    "rules = [{ name = 'IF', literal = 'if' }, { name = 'ID', regex = '[a-z]+' }]";
const STORED: &str = include_str!("../released/v0.1/grammars/snapshots/snapshot-v1.snap");
const STORED_SOURCE: &str = include_str!("../released/v0.1/grammars/snapshot-v1.toml");

#[test]
fn the_example_grammars_keep_their_meanings() {
    for name in ["c", "json", "script"] {
        let lexer =
            Grammar::read(format!("examples/grammars/{name}.toml")).unwrap().lexer().unwrap();
        assert_snapshot(&format!("example-{name}"), &lexer.snapshot().unwrap());
    }
}

#[test]
fn a_language_has_a_snapshot_too() {
    assert_snapshot("language", &Language::parse("(a|b)*abb|").unwrap().snapshot().unwrap());
}

#[test]
fn a_change_is_explained_and_can_be_accepted() {
    let workspace = Workspace::new();
    let check =
        |arguments: &[&str]| transcript(&workspace, &[&[&["snapshot"], arguments].concat()]);
    let is_pending = || workspace.path().join("snapshots/g.snap.new").exists();
    workspace.write("g.toml", GRAMMAR);
    let mut text = check(&["g.toml"]);
    assert!(is_pending());
    text += &(check(&["g.toml", "--accept"]) + &check(&["g.toml"]));
    assert!(!is_pending());

    workspace.write("g.toml", GRAMMAR.replace("'if'", "'of'"));
    text += &(check(&["g.toml"]) + &check(&["g.toml", "--json"]));
    let pending = workspace.read("snapshots/g.snap.new");
    text += &check(&["--accept", "g.toml"]);
    assert_eq!(workspace.read("snapshots/g.snap"), pending);
    assert_snapshot("snapshot-command", &(text + &pending));
}

#[test]
fn under_ci_nothing_is_written() {
    let workspace = Workspace::new();
    let in_ci = || Run::of(workspace.command(&["snapshot", "g.toml"]).env("CI", "true"), b"").code;
    workspace.write("g.toml", GRAMMAR);
    assert_eq!(in_ci(), 1);
    assert!(!workspace.path().join("snapshots").exists());
    workspace.run(&["snapshot", "--accept", "g.toml"]);
    assert_eq!(in_ci(), 0);
    workspace.write("g.toml", GRAMMAR.replace('+', ""));
    assert_eq!(in_ci(), 1);
    assert_eq!(std::fs::read_dir(workspace.path().join("snapshots")).unwrap().count(), 1);
}

#[test]
fn a_folder_may_hold_namesakes_patterns_and_automata() {
    let workspace = Workspace::new();
    workspace.write("in/a/g.toml", GRAMMAR).write("in/b/g.toml", GRAMMAR.replace("ID", "NAME"));
    workspace.write("in/g.re", "ab+\n").write("in/even.csv", "state,a\n->*even,odd\nodd,even\n");
    workspace.write("in/Cargo.toml", "[package]\n").write("in/README.md", "# Notes\n");
    let mut text =
        transcript(&workspace, &[&["snapshot", "--accept", "in"], &["snapshot", "in/b/g.toml"]]);
    std::fs::remove_file(workspace.path().join("in/a/g.toml")).unwrap();
    workspace.write("in/g.re", "ab*\n").write("in/even.csv", "state,a\n->*even,lost\n");
    text += &transcript(&workspace, &[&["snapshot", "in"], &["snapshot", "in/b/g.toml"]]);
    assert_snapshot("snapshot-folder", &text);
}

#[test]
fn a_damaged_snapshot_is_named_and_left_alone() {
    let damages = [
        (STORED[..STORED.len() / 2].to_owned(), "truncated"),
        (String::new(), "truncated"),
        (STORED.replacen("state", "<<<<<<< HEAD\nstate", 1), "merge-conflict"),
        (STORED.replace("regeq snapshot 1", "regeq snapshot 99"), "version 99"),
        (STORED.replacen("-> \"", "-> \"?", 1), "no such state"),
        (STORED.replacen("[fg]", "[afg]", 1), "same character"),
    ];
    let workspace = Workspace::new();
    workspace.write("snapshot-v1.toml", STORED_SOURCE);
    for (damaged, cause) in damages {
        for options in [&[][..], &["--accept"]] {
            workspace.write("snapshots/snapshot-v1.snap", &damaged);
            let run = workspace.run(&[&["snapshot", "snapshot-v1.toml"], options].concat());
            assert!(run.code == 2 && run.stderr.contains(cause), "{cause}: {run:?}");
            assert_eq!(workspace.read("snapshots/snapshot-v1.snap"), damaged);
        }
    }
}

#[test]
fn no_cut_or_scrambled_snapshot_passes_or_panics() {
    let mut rng = fastrand::Rng::with_seed(11);
    let workspace = Workspace::new();
    workspace.write("g.toml", STORED_SOURCE);
    let diff = |text: &str| {
        workspace.write("old.snap", text).run(&["lexer", "diff", "old.snap", "g.toml"]).code
    };
    for _ in 0..60 {
        assert_eq!(diff(&STORED[..rng.usize(..STORED.len() - 1)]), 2);
        let mut words: Vec<_> = STORED.split(' ').collect();
        let (a, b) = (rng.usize(..words.len()), rng.usize(..words.len()));
        words.swap(a, b);
        assert!(diff(&words.join(" ")) <= 2);
    }
}

#[test]
fn a_failure_tells_of_another_unicode_version() {
    let workspace = Workspace::new();
    workspace
        .write("snapshots/snapshot-v1.snap", STORED.replace("unicode 16.0.0", "unicode 9.0.0"));
    let run =
        workspace.write("snapshot-v1.toml", STORED_SOURCE.replace('α', "")).run(&["snapshot", "."]);
    assert!(
        run.code == 1 && run.stdout.contains("the Unicode version differs, 9.0.0 against"),
        "{run:?}"
    );
}

#[test]
fn a_broken_grammar_is_not_taken_for_a_pattern_or_passed_over() {
    let workspace = Workspace::new();
    workspace
        .write("s.flex", "%%\n<X>a return A;\n")
        .write("g.lexer", GRAMMAR.replace("regex", "regx"));
    workspace.write("in/good.toml", GRAMMAR).write("in/bad.toml", "[[rule]]\nname = 'A'\n");
    let run =
        workspace.run(&["snapshot", "--accept", "--json", "s.flex", "none.toml", "g.lexer", "in"]);
    let statuses: Vec<_> = run.json_lines().iter().map(|line| line["status"].to_string()).collect();
    assert_eq!(
        (run.code, statuses.concat().replace('"', " ")),
        (2, " error  error  error  error  accepted ".into())
    );
}

#[test]
fn namesakes_that_wait_for_review_stay_apart() {
    let workspace = Workspace::new();
    for file in ["g/t.toml", "h/t.toml"] {
        workspace.write(file, GRAMMAR).run(&["snapshot", file]);
    }
    assert!(workspace.read("snapshots/t.snap.new").contains("g/t.toml"));
    assert!(workspace.read("snapshots/h__t.toml.snap.new").contains("h/t.toml"));
}

#[test]
fn the_diff_reads_whatever_has_a_snapshot() {
    let workspace = Workspace::new();
    let sources = [
        ("p.txt", "ab?", "ab"),
        ("verbose", "(?x) a\n b?", "(?x) a\n b"),
        ("table.txt", "state,a\n->*A,A\n", "state,a\n->*A,B\nB,A\n"),
        (
            "rules.txt",
            "rules = [{ name = 'A', regex = 'a' }]",
            "rules = [{ name = 'B', regex = 'a' }]",
        ),
        ("scanner", "%%\na return A;\n", "%%\nb return A;\n"),
    ];
    for (name, old, new) in sources {
        workspace.write(name, old).write("copy", old);
        assert_eq!(workspace.run(&["snapshot", "--accept", name]).code, 0);
        let stored = format!("snapshots/{}.snap", name.trim_end_matches(".txt"));
        let codes = || {
            [&stored, "copy", "/dev/null"]
                .map(|old| workspace.run(&["lexer", "diff", old, name]).code)
        };
        assert_eq!(codes(), [0, 0, 1], "{name}");
        workspace.write(name, new);
        assert_eq!(codes(), [1, 1, 1], "{name}");
    }
    // A faulty grammar does not pass for a pattern.
    workspace.write("faulty", "[[rule]]\nname = 'A'\n");
    for other in ["faulty", "rules.txt", "snapshots/rules.snap"] {
        assert!(workspace.run(&["lexer", "diff", other, "faulty"]).stderr.contains("unknown key"));
    }
}

#[test]
fn the_diff_takes_the_options_that_a_snapshot_was_made_with() {
    let workspace = Workspace::new();
    let options = ["--search", "--syntax", "python", "-i"];
    workspace
        .write("p.regex", r"ab\Z")
        .run(&[&["snapshot", "--accept", "p.regex"][..], &options].concat());
    let diff = |options: &[&str]| {
        workspace.run(&[&["lexer", "diff", "snapshots/p.snap", "p.regex"], options].concat()).code
    };
    assert_eq!([diff(&options), diff(&options[1..]), diff(&options[..3])], [0, 1, 1]);
}
