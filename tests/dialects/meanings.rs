//! What patterns mean in each dialect. An opt-in test holds the same rows against the engines.

use regeq::{ErrorKind, Options, Relation, Syntax};

use crate::engines::{Case, Texts, check};
use crate::programs::engine_of;

/// In each row: flags, a pattern, and then the same language in Rust syntax, or else `SYNTAX` or
/// `UNSUPPORTED` with the text that the error marks.
const TABLES: [(Syntax, &str); 13] = [
    (Syntax::Js2023, include_str!("meanings/js.txt")),
    (Syntax::Js2025, include_str!("meanings/js-2025.txt")),
    (Syntax::Python311, include_str!("meanings/python.txt")),
    (Syntax::Python314, include_str!("meanings/python-3.14.txt")),
    (Syntax::Pcre1042, include_str!("meanings/pcre.txt")),
    (Syntax::Pcre1047, include_str!("meanings/pcre-10.47.txt")),
    (Syntax::Go119, include_str!("meanings/go.txt")),
    (Syntax::Go127, include_str!("meanings/go-1.27.txt")),
    (Syntax::Java17, include_str!("meanings/java.txt")),
    (Syntax::Ruby, include_str!("meanings/ruby.txt")),
    (Syntax::Posix, include_str!("meanings/posix.txt")),
    (Syntax::PosixBasic, include_str!("meanings/posix-basic.txt")),
    (Syntax::Textbook, include_str!("meanings/textbook.txt")),
];

/// Two or more spaces part the columns. `-` is no flags, and `⏎` a newline.
fn rows(table: &str) -> impl Iterator<Item = [String; 3]> {
    table.lines().map(|line| {
        let cells = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
        let cells: Vec<_> = cells.map(|cell| cell.replace('⏎', "\n")).collect();
        let [flags, pattern, expected] = cells.try_into().expect(line);
        [flags.replace('-', ""), pattern, expected]
    })
}

fn check_table(syntax: Syntax, table: &str) {
    for [flags, pattern, expected] in rows(table) {
        let name = format!("{syntax:?} {pattern} with flags {flags:?}");
        let parsed = Options::new().syntax(syntax).flags(&flags).parse(&pattern);
        let (kind, marked) = match expected.split_once(' ') {
            Some(("SYNTAX", marked)) => (ErrorKind::Syntax, marked),
            Some(("UNSUPPORTED", marked)) => (ErrorKind::Unsupported, marked),
            _ => {
                let comparison =
                    parsed.expect(&name).compare(&expected.parse().expect(&name)).unwrap();
                assert_eq!(comparison.relation(), Relation::Equal, "{name}: {comparison:?}");
                continue;
            }
        };
        let error = parsed.expect_err(&name);
        assert_eq!((error.kind(), &pattern[error.span().expect(&name)]), (kind, marked), "{name}");
    }
}

#[test]
fn each_dialect_has_its_own_meaning() {
    TABLES.into_iter().for_each(|(syntax, table)| check_table(syntax, table));
}

#[test]
fn rust_syntax_names_what_it_refuses() {
    check_table(Syntax::Rust, include_str!("meanings/rust.txt"));
}

#[test]
#[ignore = "needs the engines"]
fn the_engines_agree_with_the_tables() {
    for (syntax, table) in TABLES.into_iter().filter(|&(syntax, _)| syntax != Syntax::Textbook) {
        let cases =
            rows(table).map(|[flags, pattern, _]| Case::new(&pattern, &flags, vec![String::new()]));
        assert!(check("known meanings", syntax, cases.collect(), Texts::Drawn).compared > 2);
    }
}

#[test]
fn a_javascript_literal_is_taken_as_pasted() {
    let js = Options::new().syntax(Syntax::Js).search(true);
    let same = |pattern: &str, rust: &str| {
        let rust = Options::new().search(true).parse(rust).unwrap();
        assert_eq!(
            js.parse(pattern).unwrap().compare(&rust).unwrap().relation(),
            Relation::Equal,
            "{pattern}"
        );
    };
    same(r"/a\/[/]/gi", "[aA]//");
    same("/a/dy", "^a");
    same("/^.$/su", "(?s)^.$");
    for no_literal in ["/usr/bin", "/a/b/", "/a/ii", "//", "/a"] {
        same(no_literal, no_literal);
    }
    same(r"\/a/", "/a/");
    assert_eq!(js.parse("/a(/i").unwrap_err().span(), Some(2..3));
    same(r"/[\w--\d]/gv", "[A-Za-z_]");
}

#[test]
fn flags_may_be_turned_off_and_repeated_except_in_javascript() {
    for (syntax, _) in TABLES {
        let matches_capital =
            |flags| Options::new().syntax(syntax).flags(flags).parse("a")?.matches("A");
        assert_eq!(matches_capital("i-i"), Ok(false));
        assert_eq!(matches_capital("ii").ok(), (engine_of(syntax) != Syntax::Js).then_some(true));
        assert_eq!(matches_capital("q").unwrap_err().kind(), ErrorKind::Input);
    }
}
