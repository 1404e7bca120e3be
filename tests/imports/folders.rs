//! Snapshots of a project's grammars, and the files of tools that are not read.

use regeq::Snapshots;

use crate::common::{Workspace, assert_snapshot, transcript};
use crate::logos::LEXER;

#[test]
fn a_folder_gives_these_grammars_only_once_they_are_asked_for() {
    let workspace = Workspace::new();
    workspace.write("date.regex", "[0-9]+\n").run(&["snapshot", "--accept", "."]);
    workspace
        .write("src/lexer.rs", LEXER)
        .write("src/main.rs", "// #[derive(Logos)] enum\nfn main() {}\n")
        .write("target/built.rs", LEXER);
    workspace
        .write("L.g4", "lexer grammar L; A : 'a' ;\n")
        .write("P.g4", "parser grammar P; s : A ;\n");
    let mut text = transcript(&workspace, &[&["snapshot", "."], &["snapshot", "--accept", "."]]);
    let second = "#[derive(Logos)] enum Part { #[token(\"x\")] X }\n";
    workspace.write("src/lexer.rs", LEXER.replace("var", "val") + second);
    text += &transcript(&workspace, &[&["snapshot", "src"], &["snapshot", "--accept", "src"]]);
    workspace.write("src/lexer.rs", second);
    text += &transcript(&workspace, &[&["snapshot", "src"]]);
    assert_snapshot("imports-folder", &text);
}

#[test]
fn the_library_call_takes_a_rust_file() {
    let workspace = Workspace::new();
    let (file, snapshots) = (
        workspace.path().join("lexer.rs"),
        Snapshots::new().folder(workspace.path().join("snapshots")),
    );
    workspace.write("lexer.rs", LEXER);
    snapshots.clone().accept(true).assert(&file);
    workspace.write("lexer.rs", LEXER.replace("enum Token", "enum Kind"));
    snapshots.assert(&file);
    workspace.write("lexer.rs", LEXER.replace("var", "val"));
    assert!(!snapshots.check(&[file]).unwrap().next().unwrap().passed);
}

#[test]
fn another_tools_file_is_named() {
    let workspace = Workspace::new();
    for (name, text, tool) in [
        ("a.flex", "package a;\nimport b.*;\n%%\n%class Lexer\n%%\n\"a\" { return 1; }\n", "JFlex"),
        ("a.mll", "{ open P }\nrule token = parse\n | 'a' { A }\n", "ocamllex"),
        ("a.txt", "rule token = parse\n | 'a' { A }\n", "ocamllex"),
        ("a.re", "int lex() {\n  /*!re2c\n  \"a\" { return 1; }\n  */\n}\n", "re2c"),
        ("grammar.js", "module.exports = grammar({\n  name: 'a',\n});\n", "tree-sitter"),
        ("P.g4", "parser grammar P;\ns : A ;\n", "ANTLR parser grammar"),
    ] {
        workspace.write(name, text);
        for command in
            [&["lexer", "check", name][..], &["lexer", "diff", name, name], &["snapshot", name]]
        {
            let run = workspace.run(command);
            assert!(
                run.code == 2 && run.stderr.contains(tool) && !run.stderr.contains("invalid TOML"),
                "{command:?}: {run:?}"
            );
        }
    }
}
