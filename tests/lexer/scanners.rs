//! The library's scanner, the command and the tables against the naive tokeniser.

use std::io::Read;
use std::process::Command;
use std::sync::LazyLock;

use fastrand::Rng;
use regeq::{Emit, ErrorKind, Grammar, Limits};
use serde_json::Value;

use crate::common::{Run, Workspace};
use crate::model::{Change, MODES, Model, Rule, Token};

pub struct Case {
    pub model: Model,
    /// Each with its tokens.
    pub inputs: Vec<(Vec<u8>, Vec<Token>)>,
}

/// Runs of one piece are what make scans run far and fail.
fn random_input(rng: &mut Rng) -> Vec<u8> {
    let pieces: [&[u8]; 12] = [
        b"a",
        b"a",
        b"b",
        b"b",
        b"ab",
        b"c",
        b"\n",
        "é".as_bytes(),
        "😀".as_bytes(),
        b"\xC3",
        b"\xFF",
        b"\xED\xA0\x80",
    ];
    let mut input = Vec::new();
    for _ in 0..rng.usize(..8) {
        let count = if input.len() < 20 && rng.u32(..8) == 0 { rng.usize(30..45) } else { 1 };
        input.extend(pieces[rng.usize(..if count > 1 { 5 } else { pieces.len() })].repeat(count));
    }
    input
}

/// The shape that direct code has shortcuts for: keywords, names and spaces.
fn with_keywords(rng: &mut Rng) -> Model {
    let keywords = (0..14).map(|index| {
        let length = [1, 2, 2, 3, 7, 8, 9, 16, 17][rng.usize(..if index == 0 { 9 } else { 8 })];
        let word: String = (0..length).map(|_| rng.char('a'..='f')).collect();
        Rule { skip: index == 1, ..Rule::new(&format!("K{index}"), &word) }
    });
    let mut rules: Vec<_> = keywords.collect();
    rules.push(Rule::new("NAME", ["[a-f]+", "[a-gé][a-f0é]*"][rng.usize(..2)]));
    rules.push(Rule::new("QUOTED", "b![^!]*!"));
    rules.push(Rule { skip: rng.bool(), ..Rule::new("SPACE", r"[ \n]+") });
    Model { rules, bytes: false }
}

fn near_keywords(model: &Model, rng: &mut Rng) -> Vec<u8> {
    let words = (0..10).map(|_| {
        let word = &model.rules[rng.usize(..14)].regex;
        let end = [" ", " ", " ", "  \n", "a ", "0", "é", "!", "\0"][rng.usize(..9)];
        word[..word.len() - usize::from(rng.u32(..5) == 0)].to_owned() + end
    });
    words.collect::<String>().into()
}

pub fn cases(seed: u64, count: usize) -> Vec<Case> {
    let atoms = ["a", "b", "[ab]", "a", "b", "c", "é", ".", "[^a]", r"\n", "[a-c0-9_]", "😀"];
    let mut rng = Rng::with_seed(seed);
    let mut models: Vec<_> = (0..count).map(|_| Model::random(&mut rng, &atoms)).collect();
    models.extend((0..count / 3).map(|_| Model::random(&mut rng, &atoms).extended(&mut rng)));
    let rule = Rule::new;
    let context =
        |regex, context: &str| Rule { followed_by: Some(context.into()), ..rule("C", regex) };
    let fixed = [
        vec![rule("A", "a"), rule("B", "a*b"), rule("C", "(aa)*c"), rule("D", "(ab)*é")],
        vec![context("a", "[ab]*c"), context("é+", "é"), context("b", "b"), rule("B", "b*a")],
        vec![
            rule("self", "ab"),
            rule("Self", "abc"),
            rule("*/ \"??/\n@p@", "c"),
            rule("1", r"\w+"),
        ],
        vec![
            Rule { change: Change::Push(0), ..rule("P", "a") },
            Rule { change: Change::Pop, ..rule("Q", "b") },
        ],
        vec![rule("TEXT", r"[^\x00-\x1Fb]+"), rule("LONG", "b[^c]*c")],
        vec![rule("NOTHING", "[a&&b]")],
    ];
    models.extend(fixed.map(|rules| Model { rules, bytes: false }));
    models.push(Model {
        rules: vec![rule("TEXT", r"[^\x00-\x1Fb]+"), rule("LONG", "b[^c]*c")],
        bytes: true,
    });
    models.extend((0..count / 8).map(|_| with_keywords(&mut rng)));
    let cases = models.into_iter().map(|model| {
        let mut inputs: Vec<_> = (0..12).map(|_| random_input(&mut rng)).collect();
        if model.rules[0].name == "P" {
            inputs.push([b"bb".as_slice(), &[b'a'; 258], b"baa"].concat());
        }
        if model.rules[0].name == "K0" {
            inputs.extend((0..6).map(|_| near_keywords(&model, &mut rng)));
        }
        let oracle = model.oracle();
        let tokens = |input: &[u8]| {
            oracle.scan(input, 0, true).reported().map(|scanned| scanned.token.clone()).collect()
        };
        let inputs = inputs.into_iter().map(|input| (input.clone(), tokens(&input))).collect();
        Case { model, inputs }
    });
    cases.collect()
}

pub static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| cases(1, 25));

impl Case {
    pub fn toml(&self) -> String {
        // The awkward name needs a string that can hold a line break.
        self.model.toml().replace("'*/ \"??/\n@p@'", "'''*/ \"??/\n@p@'''")
    }

    pub fn grammar(&self) -> Grammar {
        Grammar::parse(&self.toml()).unwrap()
    }
}

/// Gives one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn the_library_agrees_in_memory_and_streaming() {
    for case in &cases(2, 200) {
        let (lexer, oracle) = (case.grammar().lexer().unwrap(), case.model.oracle());
        let plain = |token: &regeq::Token| {
            (token.name().map(str::to_owned), token.span().start, token.span().end)
        };
        for (input, expected) in &case.inputs {
            let (tokens, places): (Vec<_>, Vec<_>) =
                lexer.tokens(input).located().map(|(t, at)| (plain(&t), at)).unzip();
            assert_eq!(&tokens, expected, "{}{}", case.toml(), input.escape_ascii());
            let mut stream = lexer.stream(Trickle(input));
            for (expected, place) in expected.iter().zip(places) {
                let (token, at) = stream.next_token().unwrap().unwrap();
                assert_eq!(
                    (&plain(&token), token.bytes(), at),
                    (expected, &input[token.span()], place)
                );
                assert_eq!(
                    at.line,
                    1 + input[..expected.1].iter().filter(|&&byte| byte == b'\n').count()
                );
            }
            assert!(stream.next_token().unwrap().is_none());
            let scan = oracle.scan(input, 0, true);
            assert_eq!(stream.open_mode(), scan.open_mode.map(|mode| MODES[mode]));
            assert!(
                lexer
                    .tokens(input)
                    .map(|token| token.rule())
                    .eq(scan.reported().map(|token| token.rule))
            );
        }
    }
}

/// Only input in memory is read in windows. A stream is held against the naive tokeniser above.
#[test]
fn long_input_gives_the_same_tokens_in_windows() {
    let mut rng = Rng::with_seed(6);
    for case in &cases(6, 100) {
        let lexer = case.grammar().lexer().unwrap();
        let mut input = Vec::new();
        while input.len() < 7000 {
            input.extend(rng.choice(&case.inputs).unwrap().0.iter().take(rng.usize(1..60)));
        }
        let (mut tokens, mut stream) = (lexer.tokens(&input), lexer.stream(&input[..]));
        let keeps_skipped_from = rng.usize(..2000);
        for count in 0.. {
            if count == keeps_skipped_from {
                (tokens, stream) = (tokens.with_skipped(), stream.with_skipped());
            }
            if rng.u32(..50) == 0 {
                let mode = rng.choice(MODES).unwrap();
                assert_eq!(tokens.set_mode(mode).is_ok(), stream.set_mode(mode).is_ok());
            }
            let plain = |token: regeq::Token| (token.rule(), token.span());
            let expected = stream.next_token().unwrap().map(|(token, _)| plain(token));
            assert_eq!(tokens.next().map(plain), expected, "{}", case.toml());
            assert_eq!((tokens.mode(), tokens.depth()), (stream.mode(), stream.depth()));
            if expected.is_none() {
                break;
            }
        }
    }
}

#[test]
fn a_stream_holds_only_its_look_ahead() {
    let rules = "rules = [{ name = 'A', regex = 'a{1,999}' }, { name = 'B', regex = 'b+c' }]";
    let lexer =
        Grammar::parse(rules).unwrap().limits(Limits::new().max_memory(1 << 19)).lexer().unwrap();
    let mut stream = lexer.stream(std::io::repeat(b'a').take(999 * 1000));
    assert_eq!(std::iter::from_fn(|| stream.next_token().unwrap().map(drop)).count(), 1000);
    let error = lexer.stream(std::io::repeat(b'b')).next_token().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn the_command_agrees() {
    let workspace = Workspace::new();
    for case in CASES.iter() {
        let (input, expected) = case.inputs.iter().max_by_key(|input| input.0.len()).unwrap();
        let run = workspace
            .write("g.toml", case.toml())
            .run_with_input(&["lexer", "run", "g.toml", "--json"], input);
        assert_eq!(&tokens_of(&run), expected, "{}", case.toml());
        assert_eq!(run.code, i32::from(expected.iter().any(|token| token.0.is_none())));
    }
}

fn tokens_of(run: &Run) -> Vec<Token> {
    let offset = |value: &Value| value.as_u64().unwrap() as usize;
    let token =
        |t: Value| (t["kind"].as_str().map(str::to_owned), offset(&t["start"]), offset(&t["end"]));
    run.json_lines().into_iter().map(token).collect()
}

/// Moore's rounds on the JSON tables leave every state apart, and no two byte classes are alike.
#[test]
fn the_tables_are_minimal() {
    for case in CASES.iter().filter(|case| case.model.rules.iter().all(|rule| !rule.input_end)) {
        let tables: Value =
            serde_json::from_str(&case.grammar().emit(&Emit::json()).unwrap()).unwrap();
        let next: Vec<Vec<usize>> = serde_json::from_value(tables["next"].clone()).unwrap();
        let accept: Vec<Option<usize>> = serde_json::from_value(tables["accept"].clone()).unwrap();
        let mut class: Vec<_> =
            accept.iter().map(|action| action.map_or(0, |action| action + 1)).collect();
        let mut count = 0;
        loop {
            let signature = |state: usize| {
                (class[state], next[state].iter().map(|&to| class[to]).collect::<Vec<_>>())
            };
            let mut distinct = indexmap::IndexSet::new();
            class = (0..next.len()).map(|state| distinct.insert_full(signature(state)).0).collect();
            if std::mem::replace(&mut count, distinct.len()) == distinct.len() {
                break;
            }
        }
        assert_eq!(count, next.len(), "{}", case.toml());
        let columns =
            (0..next[0].len()).map(|class| next.iter().map(|row| row[class]).collect::<Vec<_>>());
        assert_eq!(columns.collect::<std::collections::HashSet<_>>().len(), next[0].len());
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_scanner_in_the_docs_agrees() {
    let docs = include_str!("../../docs/scanners.md");
    let script =
        docs.split_once("```python file=scan.py\n").unwrap().1.split_once("```").unwrap().0;
    let driver = "import json, sys, scan\ntables = json.load(open('t.json'))\nfor data in json.load(sys.stdin):\n    \
        print(json.dumps(list(scan.tokens(tables, bytes(data)))))";
    let workspace = Workspace::new();
    workspace.write("scan.py", script);
    for case in &cases(5, 60) {
        let tables = case.grammar().emit(&Emit::json()).unwrap();
        if !workspace.write("t.json", tables).read("t.json").contains(r#""version":1"#) {
            continue;
        }
        let (inputs, expected): (Vec<_>, Vec<_>) = case.inputs.iter().cloned().unzip();
        let mut python = Command::new("python3");
        python.args(["-c", driver]).current_dir(workspace.path());
        let run = Run::of(&mut python, &serde_json::to_vec(&inputs).unwrap());
        assert_eq!(
            Value::from(run.json_lines()),
            serde_json::json!(expected),
            "{}{}",
            case.toml(),
            run.stderr
        );
    }
}
