//! What patterns and the lines around them mean, and what is said of malformed ones.

use regeq::{ErrorKind, Grammar};

use crate::common::assert_snapshot;
use crate::*;

/// The input, with each token in angle brackets and each unmatched byte as it is.
fn bracketed(head: &str, pattern: &str, input: &[u8]) -> String {
    let lexer = parse(format!("{head}\n%%\n{pattern} return T;\n")).lexer().unwrap();
    let tokens = lexer.tokens(input).map(|token| match token.kind() {
        Some(_) => format!("<{}>", token.bytes().escape_ascii()),
        None => token.bytes().escape_ascii().to_string(),
    });
    tokens.collect()
}

#[test]
fn patterns_mean_what_they_do_to_flex() {
    let cases: &[(&str, &str, &[u8], &str)] = &[
        ("", r#""a*"+"#, b"a*a*a", "<a*a*>a"),
        ("", "ab{2,3}", b"ababbbb", "ab<abbb>b"),
        ("", r"\101\x42\q\0\777", b"ABq\0\xFF", r"<ABq\x00\xff>"),
        ("", r"[\200-\377]+", "aé".as_bytes(), r"a<\xc3\xa9>"),
        ("", "é+", b"\xC3\xA9\xA9", r"<\xc3\xa9\xa9>"),
        ("", ".", b"\xFF\n", r"<\xff>\n"),
        ("", "(?s:.)", b"\n", r"<\n>"),
        ("", "[^a]", b"a\n", r"a<\n>"),
        ("", "[]a-]+", b"]a-b", "<]a->b"),
        ("", "[^]-]", b"]-b", "]-<b>"),
        ("", "[[:digit:][:^alnum:]]+", b"1+a", "<1+>a"),
        ("", "[a-z]{-}[aeiou]{+}[e]", b"abe", "a<b><e>"),
        ("", "(?i:a(?-i:b))", b"AbAB", "<Ab>AB"),
        ("", "(?x: a # /* c */\n b [ ] \" \" )(?# c )", b"a#b  ", "<a#b  >"),
        ("", "a<b>^$c", b"a<b>^$c", "<a<b>^$c>"),
        ("", "^a|b", b"ab\nb", r"<a>b\n<b>"),
        ("", "a|b$", b"ab\na", r"a<b>\na"),
        ("", "a+/b", b"aab aa", "<aa>b aa"),
        ("", "a/b+c", b"abbc ab", "<a>bbc ab"),
        ("D a|b", "x{D}+", b"xab", "<xab>"),
        ("D {E}b\nE a", "(?i:{D})", b"AB", "<AB>"),
        ("unused (", "a", b"a", "<a>"),
        // No parentheses go around an anchored definition, or one that ends trailing context.
        ("D ^a|b", "{D}c", b"a\nbc", r"<a>\n<bc>"),
        ("D a|b$", "x{D}", b"xa\nb\n", r"<xa>\n<b>\n"),
        ("D a|b", "x/y{D}", b"xb xyb", "<x>b xyb"),
        ("%option caseless", "[a-c]x[^y]", b"BXz bxY", "<BXz> bxY"),
        ("%option case-insensitive", "[[:upper:]]", b"a", "<a>"),
        ("%option nocaseful", r"\x41", b"a", "<a>"),
        ("%OPTION noCase-Sensitive", "\"a\"", b"A", "<A>"),
        ("%option caseless nocaseless", "a", b"A", "A"),
        ("%option caseless", "[Z-a]+", b"Z_azA", "<Z_a>zA"),
        ("%option posix-compat", "ab{2}", b"abab abb", "<abab> abb"),
        ("%option lex-compat\nD ab", "{D}+", b"abbab", "<abb><ab>"),
        ("%option 7bit", ".", b"a\x80", r"<a>\x80"),
        ("%option full", "[^a]", b"\x80", r"\x80"),
        ("%option full 8bit", "[^a]", b"\x80", r"<\x80>"),
    ];
    for &(head, pattern, input, expected) in cases {
        assert_eq!(bracketed(head, pattern, input), expected, "{head} {pattern}");
    }
}

#[test]
fn a_byte_that_is_not_utf8_is_itself() {
    let grammar = parse(b"/* caf\xE9 */\n%%\n\xE9|\r  { /* \xFF */ return E; }\n");
    let lexer = grammar.lexer().unwrap();
    let names: Vec<_> = lexer.tokens(b"\xE9\r\xC3").map(|token| token.name()).collect();
    assert_eq!(names, [Some("E"), Some("E"), None]);
}

#[test]
fn malformed_files_are_explained() {
    let rules = [
        "(a x;",
        "a) x;",
        "[a x;",
        "\"a x;",
        "a| x;",
        "*a x;",
        "a{2 x;",
        "a{3,2} x;",
        "a{0} x;",
        "a{99999999999} x;",
        "[b-a] x;",
        "[a-c-e] x;",
        "[[:word:]] x;",
        "{digits} x;",
        "{digit x;",
        "{loop} x;",
        "{noted} x;",
        "a{line} x;",
        "a/b/c x;",
        "a/b$ x;",
        "(a/b) x;",
        "(?i)a x;",
        "(?x: a",
        "(?# a",
        "{digit}{-}[0] x;",
        "[a]{+}[^b] x;",
        "a<<EOF>> x;",
        "<STRNG>a x;",
        "<STRING, INITIAL>a x;",
        "<STRING> a x;",
        "<STRING>{\na x;",
        "<STRING>",
        "}",
        "a { x;",
        "a x; }",
        "a /* x",
        "a %{ x;",
        "a |",
        "/* c */",
        "%class Lexer",
    ];
    let head =
        "%x STRING\ndigit [0-9]\nloop a{again}\nagain {loop}\nnoted a /* one */\nline ^a\n%%\n";
    let others = [
        "",
        "a b\n",
        "a\n%%",
        "a b\na c\n%%",
        "%x\n%%",
        "%x A A\n%%",
        "%x A,B\n%%",
        "%union {\n%%",
        "%option caseles\n%%",
        "%option prefix=p\n%%",
        "%{\nint x;\n %}\n%%",
        "%top{\n%%",
        "/* a\n%%",
        "// a\n%%",
        "%option 7bit\n%%\n\\200 x;",
    ];
    let texts = rules.iter().map(|rule| format!("{head}{rule}")).chain(others.map(String::from));
    let reports = texts.map(|text| {
        let error = Grammar::parse_flex(&text).expect_err(&text);
        assert!(error.span().is_some(), "{text}");
        format!("{}: {error}\n\n", error.kind())
    });
    assert_snapshot("flex-errors", &reports.collect::<String>());
}

#[test]
fn damaged_files_never_panic() {
    let mut rng = fastrand::Rng::with_seed(3);
    let (mut read, mut refused) = (0, 0);
    for fixture in [DATABASE, FILTER, RECIPES].repeat(200) {
        let mut bytes = fixture.as_bytes().to_vec();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..bytes.len());
            match rng.u8(..8) {
                0 => bytes.truncate(at + 1),
                1..4 => _ = bytes.drain(at + 1..bytes.len().min(at + rng.usize(2..12))),
                _ => bytes.insert(at, *rng.choice(b"{}()[]<>\"'\\/*%|^$#;,\n \xE9").unwrap()),
            }
        }
        match Grammar::parse_flex(&bytes) {
            Ok(_) => read += 1,
            Err(error) => {
                assert!(error.span().is_some(), "{error}");
                refused += 1;
            }
        }
    }
    assert!(read > 50 && refused > 50);
}

#[test]
fn any_run_of_c_tokens_is_an_action() {
    let mut rng = fastrand::Rng::with_seed(4);
    let words = "( ) ( ) [ ] {} , ; ; # ## :: if else do while switch break return goto BEGIN S F F \
        x yy_push_state yy_pop_state define \n# \n#define \n#if \n#endif \n";
    let words: Vec<_> = words.split(' ').collect();
    for _ in 0..3000 {
        let [head, action] = [0; 2].map(|_| {
            let chosen = (0..rng.usize(..9)).map(|_| *rng.choice(&words).unwrap());
            chosen.collect::<Vec<_>>().join(" ")
        });
        parse(format!("%{{\n#define F{head}\n%}}\n%x S\n%%\na %{{ {action} %}}\n%%\n{head}"));
    }
}

#[test]
fn deep_nesting_is_refused_or_read_without_overflow() {
    let n = 20_000;
    let chain: String = (0..300).map(|i| format!("D{i} {{D{}}}\n", i + 1)).collect();
    let too_deep = [
        format!("%%\n{}a{} x;", "(".repeat(n), ")".repeat(n)),
        format!("%%\na{} x;", "{2}*".repeat(n)),
        format!("{chain}D300 a\n%%\n{{D0}} x;"),
    ];
    for text in too_deep {
        assert_eq!(Grammar::parse_flex(text).unwrap_err().kind(), ErrorKind::Limit);
    }
    let (open, close) = ("{".repeat(2000), "}".repeat(2000));
    for action in [format!("{open} x; {close}"), "if (x) ".repeat(n) + "x;"] {
        assert_eq!(parse(format!("%%\na {action}")).lexer().unwrap().tokens("a").count(), 1);
    }
}
