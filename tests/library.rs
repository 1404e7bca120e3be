//! The library as a whole: it gives what the command line gives, in its own words.

mod common;

use std::fmt::{Debug, Display};
use std::str::FromStr;

use common::{Workspace, regeq, strings};
use regeq::*;
use serde_json::{Value, json};

const OLD: &str = r#"rules = [
  { name = "SPACE", regex = ' +', skip = true },
  { name = "NAME", regex = '[a-z]+' },
  { name = "IF", literal = "if" },
  { name = "NUMBER", regex = '[0-9]+(\.[0-9]+)?' },
  { name = "OPEN", literal = "<", push = "tag", action = "open()" },
  { name = "CLOSE", literal = ">", followed_by = ' ', line_start = true, modes = ["tag"], pop = true },
  { name = "END", end_of_input = true },
]"#;

const TABLE: &str = "state,a,b\n->A,B,D\n*B,C,D\n*C,B,D\nD,D,D\nE,A,A\n";

fn new_grammar() -> String {
    OLD.replace("[a-z]+", "[a-y]+").replace("tag", "inner").replace("open()", "begin()")
}

fn language(pattern: &str) -> Language {
    Language::parse(pattern).unwrap()
}

#[test]
fn every_type_can_be_sent_and_shared() {
    fn check<T: Send + Sync>() {}
    macro_rules! check_all {
        ($($type:ty),+) => { $(check::<$type>();)+ };
    }
    check_all!(
        Algorithm,
        Backup,
        Cancellation,
        Capture,
        Change,
        ChangeKind,
        Comparison,
        DfaEdge,
        DfaState,
        Diff,
        EffectChange,
        Emit,
        Error,
        ErrorKind,
        Example,
        ExampleToken,
        Explanation,
        Facts,
        Finding,
        FindingKind,
        Findings,
        FlexBuild,
        FlexScanner,
        Format,
        Grammar,
        GrammarOptions,
        GroupPairs,
        Info,
        InputFormat,
        Isomorphism,
        Language,
        Lengths,
        Lexer,
        Limits,
        ListChange,
        ListCheck,
        ListDiff,
        ListFinding,
        ListFindingKind,
        ListFormat,
        ListRule,
        PlacedText,
        Reach,
        RuleId,
        RuleList,
        Sameness,
        Undecided,
        Winner,
        LocatedToken,
        Location,
        Match,
        MatchComparison,
        Meaning,
        Merging,
        MinimalDfa,
        ModeChange<&str>,
        ModeDifference,
        Note,
        NoteKind,
        Options,
        Place,
        Relation,
        Rendering,
        Rule,
        RuleMention,
        Severity,
        SnapshotCheck,
        SnapshotStatus,
        Snapshots,
        Stage,
        StateNames,
        Stats,
        Style,
        Syntax,
        Token,
        TokenStream<std::fs::File>,
        Tokens,
        UnicodeVersions,
        Working
    );
}

#[test]
fn walking_a_dfa_gives_its_language() {
    for pattern in ["(a|b)*abb", "[^a]b?", r"\w\b", r"[^\s\S]", ""] {
        let dfa = language(pattern).minimal_dfa().unwrap();
        let oracle = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        assert_eq!(dfa.states().len(), dfa.state_count());
        assert_eq!(dfa.state(dfa.state_count()), None);
        for text in strings("ab\u{D7FF}\u{E000}é", 4) {
            let mut state = dfa.start();
            for c in text.chars() {
                let mut edges = state.into_iter().flat_map(DfaState::edges);
                let edge = edges.find(|edge| edge.ranges().any(|range| range.contains(&c)));
                assert!(edge.is_none_or(|edge| edge.contains(c)));
                state = state.and_then(|state| state.step(c));
                assert_eq!(state, edge.map(DfaEdge::target));
            }
            assert_eq!(
                state.is_some_and(DfaState::is_accepting),
                oracle.is_match(&text),
                "{pattern} {text}"
            );
        }
    }
}

#[test]
fn results_serialise_as_the_command_line_prints_them() {
    let workspace = Workspace::new();
    workspace.write("old.toml", OLD).write("new.toml", new_grammar()).write("in", "if 1.?");
    let (old, new) = (Grammar::parse(OLD).unwrap(), Grammar::parse(&new_grammar()).unwrap());
    let (left, right) = (language("a|bc"), language("a+"));
    let lexer = old.lexer().unwrap();
    let tokens =
        lexer.tokens("if 1.?").with_skipped().located().map(|(token, at)| json!(token.at(at)));
    let cases: [(&[&str], Vec<Value>); 10] = [
        (&["a|bc", "a+"], vec![json!(left.compare(&right).unwrap())]),
        (&["dfa", "a|bc"], vec![json!(left.minimal_dfa().unwrap())]),
        (&["dfa", "--stats", "a|bc"], vec![json!(left.stats().unwrap())]),
        (&["info", "a|bc"], vec![json!(left.info().unwrap())]),
        (&["isomorphic", "a|bc", "a+"], vec![json!(left.isomorphism(&right).unwrap())]),
        (&["explain", "a+"], vec![json!(right.explain(Working::Partition).unwrap())]),
        (&["lexer", "check", "old.toml"], vec![json!(old.check().unwrap())]),
        (&["lexer", "diff", "old.toml", "new.toml"], vec![json!(old.diff(&new).unwrap())]),
        (&["lexer", "run", "--all", "old.toml", "in"], tokens.collect()),
        (
            &["dfa", "--alphabet", "[a", "a"],
            vec![json!({ "error": Options::new().alphabet("[a").parse("a").unwrap_err() })],
        ),
    ];
    for (arguments, mut expected) in cases {
        let mut printed = workspace.run(&[arguments, &["--json"]].concat()).json_lines();
        // Notes are asked for apart.
        for line in printed.iter_mut().chain(&mut expected) {
            line.as_object_mut().unwrap().remove("notes");
        }
        assert_eq!(printed, expected, "{arguments:?}");
    }
    let printed = workspace.run(&["lexer", "check", "old.toml", "--notes"]).stdout;
    assert!(old.check().unwrap().to_string().lines().all(|line| printed.contains(line)));
    assert_eq!(
        workspace.run(&["lexer", "diff", "old.toml", "new.toml"]).stdout,
        old.diff(&new).unwrap().to_string()
    );
}

#[test]
fn findings_and_changes_are_data() {
    let old = Grammar::parse(OLD).unwrap();
    let findings = old.check().unwrap();
    let [shadowed] = findings.warnings().collect::<Vec<_>>()[..] else { panic!("{findings}") };
    let rules: Vec<_> =
        shadowed.rules.iter().map(|rule| (rule.index, &*rule.name, rule.line)).collect();
    assert_eq!((shadowed.kind, rules), (FindingKind::Shadowed, vec![(2, "IF", 4), (1, "NAME", 3)]));
    assert!(findings.findings.iter().any(|finding| finding.backup == Some(Backup::AtMost(1))));

    let diff = old.diff(&Grammar::parse(&new_grammar()).unwrap()).unwrap();
    let [removed, effect] = &diff.changes[..] else { panic!("{diff}") };
    assert_eq!((removed.kind, removed.old.as_deref()), (ChangeKind::Removed, Some("NAME")));
    assert_eq!((removed.example.as_str(), &removed.count), (Some("z"), &None));
    assert_eq!(effect.effects[0].new, "push inner, action begin()");
    assert_eq!(
        (diff.modes[0].kind, diff.modes[0].new.as_deref()),
        (ChangeKind::Renamed, Some("inner"))
    );
    assert!(old.diff(&old).unwrap().is_empty());
}

#[test]
fn a_grammar_tells_its_rules() {
    let grammar = Grammar::parse(OLD).unwrap();
    assert!(grammar.modes().eq(["main", "tag"]) && !grammar.is_over_bytes());
    let [space, .., open, close, end] = grammar.rules().collect::<Vec<_>>()[..] else { panic!() };
    assert!(space.is_skipped() && !open.is_skipped() && end.is_for_end_of_input());
    assert_eq!((open.mode_change(), open.action()), (ModeChange::Push("tag"), Some("open()")));
    assert_eq!((&*grammar.kinds()[close.kind()], close.line()), ("CLOSE", 7));
    assert!(close.needs_line_start() && close.modes().eq(["tag"]));
    assert_eq!(space.language().unwrap().minimal_dfa(), language(" +").minimal_dfa());
    assert_eq!(close.followed_by().unwrap().unwrap().minimal_dfa(), language(" ").minimal_dfa());
    assert_eq!(end.language().unwrap().minimal_dfa().unwrap().state_count(), 0);

    let flex = Grammar::parse_flex("%%\na  yyless(0);\nb  return B;\n").unwrap();
    assert!(
        flex.is_over_bytes()
            && flex.rules().map(|rule| rule.obstacle().is_some()).eq([true, false])
    );
}

#[test]
fn skipped_tokens_come_on_request() {
    let lexer = Grammar::parse(OLD).unwrap().lexer().unwrap();
    let all: Vec<_> =
        lexer.tokens("a  1").with_skipped().map(|t| (t.span(), t.is_skipped())).collect();
    assert_eq!(all, [(0..1, false), (1..3, true), (3..4, false)]);
    let mut stream = lexer.stream(&b"a  1"[..]).with_skipped();
    for expected in all {
        let (token, _) = stream.next_token().unwrap().unwrap();
        assert_eq!((token.span(), token.is_skipped()), expected);
    }
}

#[test]
fn a_snapshot_fails_a_test_with_the_diff_of_meaning() {
    let workspace = Workspace::new();
    let file = workspace.write("tokens.toml", OLD).path().join("tokens.toml");
    let snapshots = Snapshots::new().folder(workspace.path().join("snapshots"));
    let failure = || {
        *std::panic::catch_unwind(|| snapshots.assert(&file))
            .unwrap_err()
            .downcast::<String>()
            .unwrap()
    };
    assert!(failure().contains("has no snapshot"));
    snapshots.clone().accept(true).assert(&file);
    snapshots.assert(workspace.path());
    assert_eq!(workspace.run(&["snapshot", "tokens.toml"]).code, 0);

    workspace.write("tokens.toml", new_grammar());
    let message = failure();
    assert!(
        message.contains(r#"removed  "z" was NAME, now no token"#) && !message.contains("--"),
        "{message}"
    );
    let check = snapshots.check(&[&file]).unwrap().next().unwrap();
    assert_eq!((check.status, check.passed), (SnapshotStatus::Changed, false));
    assert_eq!(check.diff, Some(Options::new().diff_files(&check.snapshot, &file).unwrap()));
}

#[test]
fn results_with_several_meanings_have_names() {
    let lengths = |pattern| language(pattern).minimal_dfa().unwrap().facts().unwrap().lengths();
    assert_eq!(lengths(r"[^\s\S]"), Lengths::Empty);
    assert_eq!(lengths("a{2,3}"), Lengths::Bounded { min: 2, max: 3 });
    assert_eq!(lengths("a+"), Lengths::Unbounded { min: 1 });

    let merging = |text: &str| Options::new().read_str(text).unwrap().merging().unwrap();
    assert_eq!(merging("a+"), Merging::NoAutomaton);
    assert_eq!(
        merging(TABLE),
        Merging::States(vec![vec!["A".into()], vec!["B".into(), "C".into()]])
    );
    let nfa = Rendering::new(Format::Json).stage(Stage::Nfa);
    assert_eq!(merging(&language("[ab]*a[ab]{14}").render(nfa).unwrap()), Merging::TooManySubsets);

    let is_equal = |right| language("a+").explain_comparison(&language(right)).unwrap().is_equal();
    assert_eq!([is_equal("aa*"), is_equal("a*")], [Some(true), Some(false)]);
}

#[test]
fn cancelling_stops_work_in_another_thread() {
    let cancellation = Cancellation::new();
    let endless = Limits::new().timeout(None).max_memory(usize::MAX);
    let hard = "(a|b)*a(a|b){40}";
    let rules = format!("rules = [{{ name = 'A', regex = '{hard}' }}]");
    let grammar =
        GrammarOptions::new().limits(endless).cancellation(&cancellation).parse(&rules).unwrap();
    let language = Options::new().limits(endless).parse(hard).unwrap().cancellation(&cancellation);
    std::thread::scope(|scope| {
        let workers =
            [scope.spawn(|| language.minimal_dfa().err()), scope.spawn(|| grammar.check().err())];
        std::thread::sleep(std::time::Duration::from_millis(20));
        cancellation.cancel();
        for worker in workers {
            assert_eq!(worker.join().unwrap().unwrap().kind(), ErrorKind::Cancelled);
        }
    });
    assert_eq!(language.matches("a").unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(language.cancellation(&Cancellation::new()).matches("a"), Ok(false));
}

#[test]
fn errors_name_methods_and_not_flags() {
    let within = |limits| Options::new().limits(limits).parse("(a|b)*a(a|b){40}")?.minimal_dfa();
    let read = |text| Options::new().read_str(text);
    let flex = Grammar::parse_flex("%%\na  yyless(0);\n").unwrap();
    let errors = [
        (within(Limits::new().max_memory(1 << 20)).unwrap_err(), "Limits::max_memory"),
        (
            within(Limits::new().timeout(Some(std::time::Duration::ZERO))).unwrap_err(),
            "Limits::timeout",
        ),
        (language("a{99999}{99999}").minimal_dfa().unwrap_err(), "Limits::max_memory"),
        (Language::parse(r"a\Z").unwrap_err(), "Syntax::Python, Pcre, Java or Ruby"),
        (Options::new().syntax(Syntax::Textbook).parse("[").unwrap_err(), "Syntax::Rust"),
        (language(".").render(Rendering::new(Format::Forlan)).unwrap_err(), "Options::alphabet"),
        (language("a{400}").render(Rendering::new(Format::Svg)).unwrap_err(), "Format::Dot"),
        (
            language("a").render(Rendering::new(Format::Regex).complete(true)).unwrap_err(),
            "Rendering::complete",
        ),
        (
            language("a").render(Rendering::new(Format::Regex).stage(Stage::Nfa)).unwrap_err(),
            "Format::Regex",
        ),
        (
            language("a").render(Rendering::default().names(StateNames::Always)).unwrap_err(),
            "StateNames::Always",
        ),
        (language("a{50}").explain(Working::Table).unwrap_err(), "_within"),
        (read("digraph {\n?\n}").unwrap_err(), "InputFormat::Pattern"),
        (Options::new().flags("i").read_str(TABLE).unwrap_err(), "no flags"),
        (flex.lexer().unwrap_err(), "`check`"),
    ];
    for (error, method) in errors {
        let text: String = error.help().chain([error.message()]).collect();
        assert!(text.contains(method) && !text.contains("--"), "{error}");
    }
    assert_eq!(
        read("a*+").unwrap().warnings(),
        ["in Rust syntax *+ repeats a repetition; Syntax::Pcre reads it as possessive"]
    );
}

#[test]
fn an_error_tells_its_place() {
    let workspace = Workspace::new();
    let file = workspace.write("g.toml", OLD.replace("skip", "skp")).path().join("g.toml");
    let error = Grammar::read(&file).unwrap_err();
    assert_eq!(error.origin(), file.to_str());
    assert_eq!(error.location().map(|at| (at.line, at.column)), Some((2, 35)));
    assert!(error.help().eq(["did you mean `skip`?"]));
}

/// `option` is the command's option for this enum, whose error lists the values.
fn check_names<T: FromStr<Err = Error> + Display + Debug>(option: &[&str], count: usize) {
    let complaint = regeq(&[option, &["?"]].concat()).stderr;
    let list = ["[possible values: ", "known here: "].map(|lead| complaint.split(lead).nth(1));
    let listed = list.iter().flatten().next().unwrap().split([']', '\n']).next().unwrap();
    for name in listed.split(", ") {
        assert_eq!(name.to_uppercase().parse::<T>().unwrap().to_string(), name);
    }
    assert_eq!(listed.split(", ").count(), count);
    assert_eq!("?".parse::<T>().unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn enums_have_the_names_of_the_command_line() {
    check_names::<Format>(&["dfa", "--format"], 9);
    check_names::<InputFormat>(&["dfa", "--from"], 9);
    check_names::<Algorithm>(&["dfa", "--algorithm"], 3);
    check_names::<Stage>(&["dfa", "--stage"], 3);
    check_names::<Syntax>(&["dfa", "--syntax"], 10);
    check_names::<Working>(&["explain", "--method"], 4);
    check_names::<Relation>(&["compare", "--expect"], 5);
    check_names::<Style>(&["lexer", "build", "--style"], 2);
    assert_eq!("javascript".parse(), Ok(Syntax::Js));
    assert_eq!("empty-match".parse(), Ok(FindingKind::EmptyMatch));
    assert!("pyton".parse::<Syntax>().unwrap_err().help().eq(["did you mean `python`?"]));
}
