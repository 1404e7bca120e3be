//! ANTLR's grammars.

use regeq::{ErrorKind, FindingKind, Grammar};

use crate::common::{Workspace, assert_snapshot, saved_forms, transcript};
use crate::scanning::{converted, shown};

const TEMPLATE: &str = r#"/** Text with tags. */
lexer grammar Template;
options { caseInsensitive = true; }
tokens { STRING }

OPEN    : '<' -> pushMode(TAG) ;
COMMENT : '<!--' .*? '-->' -> channel(HIDDEN) ;
LINE    : '#' ~[\n]* ('\n' | EOF) -> skip ;
TEXT    : ~[<#]+ ;

mode TAG;
CLOSE   : '>' -> popMode ;
NAME    : LETTER (LETTER | '0'..'9')* ;
QUOTE   : '"' -> more, pushMode(QUOTED) ;
SPACE   : [ \t] -> skip ;
fragment LETTER : [a-z\p{InGreek_and_Coptic}] ;

mode QUOTED;
END     : '"' -> type(STRING), popMode ;
ABORT   : '>' -> popMode, popMode ;
ANY     : . -> more ;
"#;

fn grammar(rules: &str) -> Grammar {
    Grammar::parse_antlr(&format!("lexer grammar G; {rules}")).unwrap()
}

#[test]
fn a_lexer_grammar_scans_as_it_is_written() {
    let grammar = Grammar::parse_antlr(TEMPLATE).unwrap();
    for grammar in [converted(&grammar), grammar] {
        assert_eq!(
            shown(&grammar, "<!--a-->b--><Aλ \"x y\">#"),
            "COMMENT:<!--a--> TEXT:b--> OPEN:< NAME:Aλ STRING:\"x y\" CLOSE:>"
        );
        assert_eq!(shown(&grammar, "<\"a>b<\"c"), "OPEN:< ABORT:\"a> TEXT:b OPEN:< ?:\"c");
    }
}

#[test]
fn a_non_greedy_loop_stops_only_the_ways_that_came_through_it() {
    assert_eq!(
        shown(&grammar("S : '\"' .*? '\"' [a-z]* ; N : [a-z] ;"), r#""a"bc"d""#),
        r#"S:"a"bc S:"d""#
    );
    assert_eq!(shown(&grammar(r#"S : '"' ('\\"' | .)*? '"' ;"#), r#""a\"b""#), r#"S:"a\"b""#);
    assert_eq!(shown(&grammar("A : 'a'+? ; B : 'b' 'a'?? ;"), "aaba"), "A:a A:a B:b A:a");
    assert_eq!(shown(&grammar("A : 'abc' ; B : 'b' ;"), "abdb"), "?:abd B:b");
}

#[test]
fn the_literals_of_parser_rules_are_tokens() {
    let text = "grammar G; s[int[] a] returns [String b] : <assoc=right> 'if' { f(\"'}\"); } ('+' | NAME) # One ;
        catch [E e] { } NAME : [a-z]+ ; PLUS : '+' ;";
    assert_eq!(shown(&Grammar::parse_antlr(text).unwrap(), "if+iff"), "'if':if PLUS:+ NAME:iff");
}

#[test]
fn code_and_recursion_hide_no_rule_and_no_edit() {
    let rules = "WORD : [a-z]+ { isWord() }? ; STOP : 'stop' ; NESTED : '(' (NESTED | INNER)*? ')' ; PAIR : '()' ;
        fragment INNER : ~[()] ; COUNT : [0-9] { count++; } ; OUT : '!' -> pushMode(M) ; mode M; IN : 'x' ; BACK : -> popMode ;";
    let old = grammar(rules);
    let findings = old.check().unwrap();
    assert_eq!(findings.warnings().count(), 0, "{findings}");
    assert!(findings.findings.iter().any(|finding| finding.kind == FindingKind::Recursive));
    assert!(old.diff(&grammar(&rules.replace(" : ", "\n  : "))).unwrap().is_strictly_empty());
    for (from, to) in [
        ("isWord()", "isName()"),
        ("[a-z]+ { isWord() }?", "{ isWord() }? [a-z]+"),
        ("*?", "*"),
        ("~[()]", "~[()x]"),
        ("count++", "count--"),
        ("'stop'", "'halt'"),
        ("BACK : -> popMode", "BACK : -> popMode, more"),
        ("BACK : -> popMode ;", ""),
    ] {
        assert!(!old.diff(&grammar(&rules.replace(from, to))).unwrap().is_empty(), "{to}");
    }
}

#[test]
fn the_commands_point_into_the_users_files() {
    let workspace = Workspace::new();
    workspace
        .write("Template.g4", TEMPLATE)
        .write("New.g4", TEMPLATE.replace("('\\n' | EOF)", "'\\n'").replace("HIDDEN", "COMMENTS"));
    workspace.write("Toy.g4", "lexer grammar Toy;\nimport Base;\n@members { int n; }\nNAME : [a-z]+ ;\nLIST : '[' LIST* ']' ;\n");
    workspace.write(
        "Base.g4",
        "lexer grammar Base;\nimport Toy;\n\nSTOP : 'stop' ;\nNAME : 'overridden' ;\n",
    );
    workspace.write(
        "Edited.g4",
        workspace.read("Toy.g4").replace("LIST*", "LIST?").replace("int n", "long n"),
    );
    workspace
        .write("Parser.g4", "parser grammar Parser;\noptions { tokenVocab = Toy; }\ns : NAME ;\n");
    let commands: [&[&str]; 9] = [
        &["lexer", "check", "Toy.g4"],
        &["lexer", "diff", "Toy.g4", "Toy.g4", "--strict"],
        &["lexer", "diff", "Toy.g4", "Edited.g4"],
        &["lexer", "build", "Toy.g4"],
        &["lexer", "diff", "Template.g4", "New.g4"],
        &["lexer", "build", "Template.g4", "--emit", "toml"],
        &["snapshot", "--accept", "Template.g4"],
        &["lexer", "diff", "snapshots/Template.snap", "New.g4"],
        &["lexer", "check", "Parser.g4"],
    ];
    assert_snapshot("antlr-commands", &transcript(&workspace, &commands));
}

#[test]
fn a_malformed_grammar_is_an_error_with_its_line() {
    let rules = [
        "A : 'a ;",
        "A : [a ;",
        "A : 'a' { ;",
        "/* A",
        "A : 'a'\nB : 'b' ;",
        "A : B ;",
        "A : '' ;",
        "A : [] ;",
        r"A : '\q' ;",
        r"A : '\u12' ;",
        r"A : [\p{Nope}] ;",
        "A : [z-a] ;",
        "A : 'ab'..'c' ;",
        "A : ~B ; B : 'b' ;",
        "A : ('a' ;",
        "A : 'a' -> skp ;",
        "A : 'a' -> type ;",
        "A : 'a' | 'b' -> skip ;",
        "A : 'a' ; A : 'b' ;",
        "a : 'a' ;",
        "import Other;",
        "options { a }",
        "A : 'a'",
    ];
    let errors = rules.map(|rule| {
        let error = Grammar::parse_antlr(&format!("lexer grammar G;\n{rule}")).unwrap_err();
        assert!(error.location().is_some_and(|at| at.line >= 2), "{error}");
        format!("{error}\n\n")
    });
    assert_snapshot("antlr-errors", &errors.concat());
}

#[test]
fn no_damage_makes_it_panic() {
    let mut rng = fastrand::Rng::with_seed(15);
    for _ in 0..1500 {
        let mut text: Vec<char> = TEMPLATE.chars().collect();
        for _ in 0..3 {
            let at = rng.usize(..text.len());
            text.splice(
                at..text.len().min(at + rng.usize(..4)),
                rng.choice("'\\[]{}()<é;:|~.*?u\n".chars().collect::<Vec<_>>()),
            );
        }
        if let Err(error) = Grammar::parse_antlr(&String::from_iter(text)) {
            assert!(
                error.location().is_some() || error.message().contains("parser grammar"),
                "{error}"
            );
        }
    }
}

#[test]
fn nesting_and_expansion_are_within_the_limits() {
    let chain =
        |link: fn(usize) -> String| (0..2000).map(link).collect::<String>() + "F2000 : 'a' ;";
    for rules in [
        format!("A : {}'a'{} ;", "(".repeat(5000), ")+".repeat(5000)),
        chain(|n| format!("F{n} : F{} ;", n + 1)),
        (0..60).map(|n| format!("F{n} : F{0} F{0} ;", n + 1)).collect::<String>() + "F60 : 'a' ;",
    ] {
        assert_eq!(
            Grammar::parse_antlr(&format!("lexer grammar G; {rules}")).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let (workspace, text) =
        (Workspace::new(), format!("{TEMPLATE}CODE : 'c' {{\n    one();\n    two();\n}} ;\n"));
    let expected = Grammar::parse_antlr(&text).unwrap().snapshot().unwrap();
    for (form, bytes) in saved_forms(&text) {
        let path = workspace.write("T.g4", bytes).path().join("T.g4");
        assert_eq!(Grammar::read(path).unwrap().snapshot().unwrap(), expected, "{form}");
    }
}

#[test]
fn the_end_of_the_input_is_read_like_a_character() {
    let grammar = grammar(
        r"LINE : 'a'+ ('\n' | EOF) ; A : 'a' ; TWICE : 'b' EOF EOF ; NEVER : 'c' EOF 'c' ;",
    );
    assert_eq!(shown(&grammar, "aa\naab"), "LINE:aa\n A:a A:a TWICE:b");
    assert_eq!(shown(&grammar, "a"), "LINE:a");
    assert_eq!(
        grammar
            .check()
            .unwrap()
            .warnings()
            .map(|warning| &*warning.rules[0].name)
            .collect::<Vec<_>>(),
        ["NEVER"]
    );
}
