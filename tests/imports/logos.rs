//! The enums of logos.

use regeq::{ErrorKind, Grammar};

use crate::common::{Workspace, assert_snapshot, saved_forms, transcript};
use crate::scanning::{converted, shown};

pub const LEXER: &str = r##"use logos::{Lexer, Logos};

#[derive(Logos, Debug, PartialEq)]
#[logos(skip r"[ \n]+", extras = usize)]
#[logos(subpattern digits = "[0-9]+")]
pub enum Token<'s> {
    #[regex("[a-z]+")]
    Name(&'s str),
    #[token("let", ignore(case))]
    #[token("var")]
    Let,
    #[regex(r"(?&digits)(\.(?&digits))?", number)]
    Number(f64),
    #[regex("#[^\n]*", logos::skip, allow_greedy = true)]
    Comment,
}

fn number<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<f64> {
    lexer.slice().parse().ok()
}
"##;

fn grammar(variants: &str, items: &str) -> Grammar {
    Grammar::parse_logos(&format!("#[derive(Logos)] enum Token {{ {variants} }} {items}")).unwrap()
}

#[test]
fn an_enum_scans_as_it_is_written() {
    let grammar = Grammar::parse_logos(LEXER).unwrap();
    for grammar in [converted(&grammar), grammar] {
        assert_eq!(
            shown(&grammar, "LET lets 1.5 # x\nvar LE!"),
            "Let:LET Name:lets Number:1.5 Let:var ?:LE ?:!"
        );
    }
}

#[test]
fn older_spellings_are_read() {
    let old =
        grammar(r#"#[token("k", ignore(ascii_case))] K, #[error] #[regex(" ", skip)] Error"#, "");
    assert_eq!(shown(&old, "K k\u{212A}"), "K:K K:k ?:\u{212A}");
    assert!(grammar(r#"#[token(b"\xFF")] Byte"#, "").is_over_bytes());
}

#[test]
fn a_callback_is_followed_only_if_it_is_plain() {
    let items = "type Outcome = logos::Filter<()>;
        fn look(l: &mut Lexer<Token>) { l.extras += l.span().len(); }
        fn newline(l: &mut Lexer<Token>) -> Skip { look(l); Skip }
        fn eat(n: usize, lexer: &mut Lexer<Token>) { lexer.bump(n) }
        fn choose(_: &mut Lexer<Token>) -> Outcome { todo!() }
        fn other(_: &mut Lexer<Token>) -> Token { Token::B }";
    let rule = |callback: &str| {
        let grammar = grammar(&format!("#[token(\"a\", {callback})] A"), items);
        let rule = grammar.rules().next().unwrap();
        (rule.is_skipped(), rule.obstacle().map(str::to_owned))
    };
    for callback in [
        "look",
        "|_| true",
        "|lex| { look(lex); }",
        "|lex| u8::from_str_radix(lex.slice(), 16).is_ok()",
    ] {
        assert_eq!(rule(callback), (false, None), "{callback}");
    }
    for callback in [
        "logos::skip",
        "|_| Skip",
        "newline",
        "|lex| newline(lex)",
        "|lex| { lex.extras += 1; logos::Skip }",
    ] {
        assert_eq!(rule(callback), (true, None), "{callback}");
    }
    for (callback, reason) in [
        ("|lex| lex.bump(1)", "calls bump"),
        ("|lex| eat(1, lex)", "calls bump"),
        ("|lex| { *lex = lex.clone().morph::<B>().morph(); }", "hands its lexer"),
        ("|lex| { let same = &mut *lex; same.bump(1) }", "hands its lexer"),
        ("|lex| elsewhere::look(lex)", "hands its lexer"),
        ("elsewhere::look", "cannot be seen"),
        ("|lex| decide(lex.slice())", "cannot be seen"),
        ("choose", "may filter"),
        ("|lex| if lex.extras > 0 { Filter::Skip } else { Filter::Emit(()) }", "may filter"),
        ("other", "another token"),
    ] {
        assert!(
            rule(callback).1.is_some_and(|obstacle| obstacle.contains(reason)),
            "{callback}: {:?}",
            rule(callback)
        );
    }
}

#[test]
fn an_edit_of_a_callback_is_a_change_and_its_layout_is_not() {
    let (variants, items) = (
        r#"#[token("a", |lex| value(lex.slice(), 2))] A(u8)"#,
        "const BASE: u32 = 10; fn value(s: &str, n: u8) -> u8 { parse(s, BASE) }",
    );
    let old = grammar(variants, items);
    let reformatted = grammar(
        &variants.replace("2)", "\n2,\n)"),
        &format!("fn unused() {{}} {}", items.replace("fn ", "/// Doc.\npub fn ")),
    );
    assert!(old.diff(&reformatted).unwrap().is_strictly_empty());
    for (from, to) in [("2)", "3)"), ("10", "16"), ("parse(", "read(")] {
        assert!(
            !old.diff(&grammar(&variants.replace(from, to), &items.replace(from, to)))
                .unwrap()
                .is_empty(),
            "{to}"
        );
    }
}

#[test]
fn an_assertion_or_a_cfg_is_refused_by_name_and_hides_nothing() {
    for (first, name) in [
        (r#"#[regex("a$", priority = 9)] A"#, "assertion"),
        (r#"#[cfg(unix)] #[token("a")] A"#, "cfg"),
    ] {
        let old = grammar(&format!("{first}, #[token(\"a\")] B"), "");
        assert!(old.lexer().unwrap_err().message().contains(name));
        assert_eq!(old.check().unwrap().warnings().count(), 0);
        let edited = first.replace('$', r"(?m:$)").replace("unix", "windows");
        assert!(
            !old.diff(&grammar(&format!("{edited}, #[token(\"a\")] B"), "")).unwrap().is_empty()
        );
    }
}

#[test]
fn the_commands_point_into_the_users_file() {
    let workspace = Workspace::new();
    workspace.write("lexer.rs", LEXER).write(
        "edited.rs",
        LEXER
            .replace("parse().ok()", "trim().parse().ok()")
            .replace("\"var\"", "\"val\"")
            .replace("usize", "u32"),
    );
    workspace.write(
        "faulty.rs",
        LEXER.replace(
            "#[token(\"var\")]",
            "#[regex(\"[l-m]\")]\n    #[regex(\"<.*?>\")]\n    #[token(\"if\", priority = 1)]",
        ),
    );
    workspace
        .write(
            "two.rs",
            format!(
                "{LEXER}mod inner {{ #[derive(logos::Logos)] enum Part {{ #[token(\"x\")] X }} }}\n"
            ),
        )
        .write("none.rs", "fn main() {\n}\n");
    let commands: [&[&str]; 7] = [
        &["lexer", "check", "faulty.rs"],
        &["lexer", "diff", "lexer.rs", "edited.rs"],
        &["lexer", "build", "lexer.rs", "--emit", "toml"],
        &["lexer", "check", "two.rs"],
        &["lexer", "diff", "lexer.rs", "two.rs", "--enum", "Token"],
        &["lexer", "check", "two.rs", "--enum", "Prat"],
        &["lexer", "check", "none.rs"],
    ];
    assert_snapshot("logos-commands", &transcript(&workspace, &commands));
}

#[test]
fn a_malformed_enum_is_an_error_with_its_line() {
    let variants = [
        r#"#[regex("(")] A"#,
        r#"#[regex("(?&x)")] A"#,
        r#"#[regex("a(?=b)")] A"#,
        "#[token(1)] A",
        "#[token] A",
        r#"#[token = "a"] A"#,
        r#"#[token("a", priority = high)] A"#,
        r#"#[token("a", ignore(space))] A"#,
        r#"#[token("a", f, g)] A"#,
        "A B",
        r#"#[token("a)] A"#,
    ];
    let errors = variants.map(|variant| {
        let error = Grammar::parse_logos(&format!("#[derive(Logos)] enum Token {{\n{variant}\n}}"))
            .unwrap_err();
        assert_eq!(error.location().map(|at| at.line), Some(2), "{error}");
        format!("{error}\n\n")
    });
    assert_snapshot("logos-errors", &errors.concat());
}

#[test]
fn nesting_and_expansion_are_within_the_limits() {
    let doubling: String = (1..60)
        .map(|n| format!("#[logos(subpattern s{n} = \"(?&s{0})(?&s{0})\")]", n - 1))
        .collect();
    let read =
        |source: String| Grammar::parse_logos(&source).map(drop).map_err(|error| error.kind());
    assert_eq!(
        read(format!("#[derive(Logos)] #[logos(subpattern s0 = \"a\")] {doubling} enum T {{}}")),
        Err(ErrorKind::Limit)
    );
    let with_constant =
        |value: String| read(format!("#[derive(Logos)] enum T {{}} const C: u8 = {value};"));
    assert_eq!(
        with_constant(format!("{}1{}", "(".repeat(9999), ")".repeat(9999))),
        Err(ErrorKind::Limit)
    );
    assert_eq!(with_constant("!".repeat(99_999) + "1"), Err(ErrorKind::Limit));
    for value in [
        "!".repeat(2000) + "1",
        "|a, b| ".repeat(1000) + "1",
        format!("1 as {}u8{}", "A<u8, ".repeat(1000), ">".repeat(1000)),
    ] {
        assert_eq!(with_constant(value), Ok(()));
    }
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let (workspace, expected) =
        (Workspace::new(), Grammar::parse_logos(LEXER).unwrap().snapshot().unwrap());
    for (form, bytes) in saved_forms(LEXER) {
        let path = workspace.write("lexer.rs", bytes).path().join("lexer.rs");
        assert_eq!(Grammar::read(path).unwrap().snapshot().unwrap(), expected, "{form}");
    }
}
