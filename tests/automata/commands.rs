//! The commands, as a user sees them.

use super::common::{Workspace, assert_snapshot, transcript};

/// Strings that end in `01`, with a state too many, a dead one and an unreachable one.
const DFA: &str = "state,0,1,x\n->A,B,C,T\nB,B,D,T\nC,B,C,T\n*D,B,C,T\nT,T,T,T\nU,A,D,T\n";
const NFA: &str = "{states} P, Q, R {start state} P {accepting states} R\n\
                   {transitions} P, 0 -> P | Q; P, 1 -> P; Q, 1 -> R\n";

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace
        .write("m.csv", DFA)
        .write("n.nfa", NFA)
        .write("other.csv", DFA.replace("*D,B,C", "*D,B,D"));
    workspace
}

fn assert_transcript(name: &str, commands: &[&str]) {
    let commands: Vec<Vec<_>> =
        commands.iter().map(|command| command.split(' ').collect()).collect();
    let commands: Vec<_> = commands.iter().map(Vec::as_slice).collect();
    assert_snapshot(name, &transcript(&workspace(), &commands));
}

#[test]
fn minimising() {
    assert_transcript(
        "automata_dfa",
        &[
            "dfa -f m.csv",
            "dfa -f m.csv --complete --names --format forlan",
            "dfa -f n.nfa --algorithm table",
            "dfa -f n.nfa --stage subset --names --format csv",
            "dfa -f m.csv --names --json",
            "dfa -f m.csv --format regex --json",
            "dfa --format jflap a?",
            "dfa --format forlan a.",
            "dfa --names a",
            "dfa --format regex --stage nfa a",
            "dfa --format regex a+b -o a.reg",
            "-f m.csv -f n.nfa",
            "-q m.csv a",
            "-i -f m.csv a",
            "--from table m.csv a",
            "--syntax textbook -f n.nfa (0+1)*01",
            "match -f n.nfa 001 10",
        ],
    );
}

#[test]
fn explaining() {
    assert_transcript(
        "automata_explain",
        &[
            "explain -f m.csv",
            "explain -f m.csv --method table --format markdown",
            "explain -f m.csv --method classes",
            "explain -f n.nfa --method subset",
            "explain ab? --method table",
            "explain -f m.csv -f n.nfa",
            "explain -f m.csv -f other.csv",
            "explain (a|b)*a(a|b){30}",
            "explain -f m.csv --max-states 4",
            "explain a b --method table",
            "isomorphic -f m.csv -f m.csv --json",
            "isomorphic -f m.csv -f other.csv",
            "isomorphic -f m.csv [01]*01",
            "isomorphic ab|ac a[bc]",
            "isomorphic ab ac",
            "isomorphic ab ab?",
            "isomorphic -f m.csv -f n.nfa",
        ],
    );
}

#[test]
fn computing() {
    assert_transcript(
        "automata_compute",
        &[
            "info [0-9a-f]{2,32}",
            "info -f n.nfa",
            "info --json -f n.nfa",
            "info --json a^",
            "examples -f n.nfa -n 3",
            "examples --reject -f n.nfa -n5 --json",
            r"examples -?\t",
            "combine minus [a-z]+ if",
            "combine and -?[0-9]+ .{2}",
            "combine or gray grey --json",
            "combine xor a* (aa)* --format table",
            "combine not -f n.nfa",
            "combine not --alphabet [ab] a* --complete",
            "combine not a b",
        ],
    );
}

#[test]
fn a_format_that_is_asked_for_depends_only_on_the_language() {
    let workspace = workspace();
    for format in ["table", "json", "dot", "mermaid", "svg", "csv", "forlan", "jflap", "regex"] {
        let run =
            |operand: &[&str]| workspace.run(&[&["dfa", "--format", format], operand].concat());
        let expected = run(&["(0|1)*01"]);
        assert_eq!(expected.code, 0);
        assert_eq!(run(&["-f", "m.csv", "--algorithm", "partition"]), expected);
        assert_eq!(run(&["-f", "n.nfa"]), expected);
    }
    let annotated = workspace.run(&["dfa", "-f", "m.csv"]).stdout;
    assert!(annotated.starts_with(&workspace.run(&["dfa", "(0|1)*01"]).stdout));
    assert_eq!(workspace.run_with_input(&["-f", "-", "(0|1)*01"], annotated).stdout, "equal\n");
}
