//! Patterns that are written for an engine.

use fastrand::Rng;
use regeq::{ErrorKind, Format, Language, Limits, Options, Relation, Rendering, Syntax};

use crate::common::{Workspace, assert_snapshot, seed, strings, transcript};
use crate::engines::{Case, ask};
use crate::patterns::{self, DIALECTS};
use crate::programs::engine_of;
use crate::texts;

fn ported(language: &Language, to: Syntax, search: bool) -> Result<String, regeq::Error> {
    let text = language.render(Rendering::new(Format::Regex).to(to).search(search))?;
    Ok(text.strip_suffix('\n').unwrap().to_owned())
}

#[test]
fn each_engine_gets_its_own_spelling() {
    let rows = [
        (r"\bcat\b", Syntax::Go, r"(?:^|\W)cat(?:\W|$)"),
        (r"\bcat\b", Syntax::PosixBasic, r"\(^\|[^0-9A-Z_a-z]\)cat\([^0-9A-Z_a-z]\|$\)"),
        (r"foo.*bar", Syntax::Python, "foo.*bar"),
        (r"^[a-z]+\z", Syntax::Python, r"^[a-z]+\Z"),
        (r"^[a-z]+$", Syntax::Ruby, r"\A[a-z]+\n?\z"),
        (r"^a/\d|b\z", Syntax::Js, r"b$|^a\/\d"),
        (r"^[^a]\z", Syntax::Js, "/^[^a]$/u"),
        (r"\p{sc:Greek}\x{200B}", Syntax::Java, r"\p{sc=Greek}\x{200B}"),
        (r"[]^-]", Syntax::Posix, "[]^-]"),
        (r"^a{2500}", Syntax::Go, "^a{1000}a{1000}a{500}"),
        ("", Syntax::Rust, "^"),
        ("a^", Syntax::Pcre, r"[^\s\S]"),
    ];
    for (pattern, to, expected) in rows {
        let language = Options::new().syntax(Syntax::Pcre).search(true).parse(pattern).unwrap();
        assert_eq!(ported(&language, to, true).unwrap(), expected);
    }
    assert_eq!(
        ported(&"(a|b){1,2}c+".parse().unwrap(), Syntax::Textbook, false).unwrap(),
        "(a+b)(a+b+ε)cc*"
    );
}

/// Seeded patterns of PCRE2, each with what is written for `to` unless that is refused.
fn seeded(to: Syntax, count: usize) -> Vec<(Language, bool, String)> {
    let mut rng = Rng::with_seed(seed(17));
    let port = |index: usize| {
        let (search, pattern) =
            (!index.is_multiple_of(3), patterns::well_formed(Syntax::Pcre, 1, &mut rng));
        let mut options = Options::new()
            .syntax(Syntax::Pcre1042)
            .search(search)
            .limits(Limits::new().max_memory(4 << 20));
        if matches!(to, Syntax::Posix | Syntax::PosixBasic) {
            options = options.alphabet("[ -~é]");
        }
        let language =
            options.flags(&patterns::flags(Syntax::Pcre, &mut rng)).parse(&pattern).ok()?;
        match ported(&language, to, search) {
            Ok(text) => Some((language, search, text)),
            Err(error) => {
                assert!(
                    error.kind() == ErrorKind::Limit || error.message().starts_with("back-ref"),
                    "{pattern} to {to}: {error}"
                );
                None
            }
        }
    };
    let ports: Vec<_> = (0..count).filter_map(port).collect();
    assert!(ports.len() > count / 2);
    ports
}

#[test]
fn the_regex_crate_reads_what_is_written_for_it() {
    let texts = strings("ab\né", 3);
    for (language, search, pattern) in seeded(Syntax::Rust, 25) {
        let regex =
            regex::Regex::new(&if search { pattern.clone() } else { format!("^(?:{pattern})$") })
                .unwrap();
        assert!(
            texts.iter().all(|text| regex.is_match(text) == language.matches(text).unwrap()),
            "{pattern}"
        );
        assert_eq!(
            Options::new()
                .search(search)
                .parse(&pattern)
                .unwrap()
                .compare(&language)
                .unwrap()
                .relation(),
            Relation::Equal
        );
    }
}

#[test]
#[ignore = "needs the engines"]
fn the_engines_take_what_is_written_for_them_and_give_the_same_verdicts() {
    for engine in DIALECTS {
        let (ports, mut rng) = (seeded(engine_of(engine), 120), Rng::with_seed(3));
        let case = |(language, _, pattern): &(Language, bool, String)| {
            let literal = pattern
                .strip_prefix('/')
                .and_then(|rest| rest.strip_suffix("/u"))
                .filter(|_| engine_of(engine) == Syntax::Js);
            let mut texts = texts::draw(&language.minimal_dfa().unwrap(), &mut rng);
            texts.extend(strings("ab ", 2));
            texts.retain(|text| {
                !matches!(engine, Syntax::Posix | Syntax::PosixBasic)
                    || text.chars().all(|c| matches!(c, ' '..='~' | 'é'))
            });
            Case::new(literal.unwrap_or(pattern), if literal.is_some() { "u" } else { "" }, texts)
        };
        let cases: Vec<_> = ports.iter().map(case).collect();
        let mut compared = 0;
        for (((language, search, pattern), case), answer) in
            ports.iter().zip(&cases).zip(ask(engine, &cases))
        {
            assert_eq!(answer.error, None, "{engine}: {pattern}");
            for (text, verdict) in
                case.texts.iter().zip(if *search { answer.search } else { answer.whole })
            {
                assert!(
                    verdict.is_none_or(|verdict| verdict == language.matches(text).unwrap()),
                    "{engine}: {pattern} on {text:?}"
                );
                compared += usize::from(verdict.is_some());
            }
        }
        assert!(compared > 10 * ports.len(), "{engine}");
    }
}

#[test]
fn reports() {
    let commands: [&[&str]; 8] = [
        &[
            "dfa",
            "--syntax",
            "pcre",
            "--search",
            "--format",
            "regex",
            "--to",
            "go",
            "^((?!cat).)*$",
        ],
        &[
            "combine",
            "minus",
            "--syntax",
            "go",
            "--search",
            "--to",
            "go",
            "^(app):[a-z]+$",
            ":dev$",
        ],
        &["dfa", "--syntax", "js", "--search", "--format", "regex", "a"],
        &["dfa", "--search", "--to", "python", "--json", "([0-9]+)x"],
        &["dfa", "--to", "posix", "a.b"],
        &["dfa", "--to", "posix", "--alphabet", r"[^\n]", "a.b"],
        &["dfa", "--to", "go", "--format", "dot", "a"],
        &["dfa", "--to", "textbook", "--search", "a"],
    ];
    assert_snapshot("porting", &transcript(&Workspace::new(), &commands));
}
