//! The commands on flex files.

use std::process::Command;

use crate::common::{Run, Workspace, assert_snapshot, saved_forms, transcript};
use crate::*;

#[test]
fn large_scanners_are_checked_compared_and_run() {
    let workspace = Workspace::new();
    workspace.write("database.l", DATABASE).write("filter.l", FILTER).write("recipes.l", RECIPES);
    workspace.write("filter.txt", FILTER_INPUT).write("recipes.txt", RECIPES_INPUT);
    let edited =
        DATABASE.replace("\"::\"  ", "\"::\"|\":=\"").replace("yyless(2); }", "yyless(1); }");
    workspace.write("edited.l", edited);
    let commands: [&[&str]; 6] = [
        &["lexer", "run", "filter.l", "filter.txt"],
        &["lexer", "run", "recipes.l", "recipes.txt"],
        &["lexer", "diff", "database.l", "edited.l"],
        &["lexer", "run", "database.l", "filter.txt"],
        &["lexer", "build", "database.l", "-o", "database.toml"],
        &["snapshot", "--accept", "database.l"],
    ];
    assert_snapshot("flex-commands", &transcript(&workspace, &commands));
    assert!(!workspace.path().join("database.toml").exists());
    assert_eq!(workspace.run(&["snapshot", "database.l"]).code, 0);
    for name in ["database.l", "filter.l", "recipes.l"] {
        let run = workspace.run(&["lexer", "check", name]);
        assert!(!run.stdout.contains("[shadowed]") && !run.stdout.contains("[unreachable-mode]"));
        assert!(run.stdout.contains(" notes"), "{}", run.stderr);
    }
}

#[test]
fn the_two_c_grammars_are_equal() {
    let workspace = Workspace::new();
    workspace.write("c.l", C_FLEX).write("c.toml", C_TOML);
    assert_eq!(workspace.run(&["lexer", "build", "c.l", "-o", "converted.toml"]).code, 0);
    for other in ["c.toml", "converted.toml"] {
        let run = workspace.run(&["lexer", "diff", "c.l", other]);
        assert_eq!((run.code, run.stdout.as_str()), (0, "no change in meaning\n"));
    }
}

#[test]
fn a_flex_file_is_known_by_its_name_or_its_content() {
    let workspace = Workspace::new();
    let text = "%%\n\n[a-z]+ return WORD;\n";
    for name in ["a.l", "b.LL", "c.Lex", "d.flex", "e.lpp", "XyZ_scan", "-"] {
        let run = workspace.write(name, text).write("input", "ab");
        let run = run.run_with_input(&["lexer", "run", name, "input", "--json"], text);
        let token = &run.json_lines()[0];
        assert_eq!((&token["kind"], &token["rule_line"]), (&"WORD".into(), &3.into()), "{name}");
    }
    workspace.write("percent", "rules = [{ name = 'P', literal = '''\n%%''' }]");
    assert_eq!(workspace.run_with_input(&["lexer", "run", "percent"], "%%").code, 0);
    let run = workspace.write("wrong.toml", text).run(&["lexer", "check", "wrong.toml"]);
    assert!(run.stderr.contains("invalid TOML"));
    let run = workspace.write("bad.l", "%%\n\n(a x;\n").run(&["lexer", "check", "bad.l"]);
    assert!(run.code == 2 && run.stderr.starts_with("error: bad.l:3:1: unclosed group"));
}

#[test]
fn the_way_a_file_was_saved_changes_nothing() {
    let expected = parse(RECIPES).snapshot().unwrap();
    let mut forms = saved_forms(RECIPES);
    forms.push(("CR", RECIPES.replace('\n', "\r").into()));
    for (form, bytes) in forms {
        assert_eq!(parse(bytes).snapshot().unwrap(), expected, "{form}");
    }
}

#[test]
fn definitions_and_macros_that_double_meet_the_limits() {
    let workspace = Workspace::new();
    let doubling =
        |line: fn(usize, usize) -> String| (0..60).map(|i| line(i, i + 1)).collect::<String>();
    let definitions = doubling(|i, j| format!("D{i} {{D{j}}}{{D{j}}}\n")) + "D60 a\n%%\n{D0} ;";
    let macros =
        doubling(|i, j| format!(" #define M{i} M{j} M{j}\n")) + " #define M60 return;\n%%\na M0";
    for text in [definitions, macros] {
        let run =
            workspace.write("a.l", text).run(&["lexer", "check", "a.l", "--max-memory", "4M"]);
        assert_eq!(run.code, 3, "{}", run.stderr);
    }
}

#[test]
fn a_file_without_rules_gives_a_scanner_that_compiles() {
    let workspace = Workspace::new();
    assert_eq!(
        workspace.write("cat.l", "%%").run(&["lexer", "build", "cat.l", "-o", "cat.h"]).code,
        0
    );
    let mut cc = Command::new("cc");
    cc.args(["-std=c99", "-pedantic-errors", "-fsyntax-only", "cat.h"])
        .current_dir(workspace.path());
    assert_eq!(Run::of(&mut cc, b"").code, 0);
}
