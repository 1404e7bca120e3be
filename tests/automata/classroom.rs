//! Automata as they are typed, copied and drawn for a course.

use regeq::{Format, Language, Options, Working};
use unicode_width::UnicodeWidthStr;

use super::common::{Workspace, regeq, saved_forms};
use super::model::Model;
use super::{assert_reads_as, assert_refused, dfa_of, read};

const ODD: &str = "a(aa)*";

const LIST: &str = "start: p\nfinal: q\nδ(p,a) = q\nδ(q,a) = p\n";

const DRAWN: &str = "// An odd length\ndigraph odd {\n  rankdir=LR; in [shape=point];\n  node [shape=doublecircle]; q;\n  node [shape=circle];\n  in -> p;\n  p -> q [label=a]; q -> p [label=\"a\"];\n}\n";

const COLUMNS: &str = "State,a,Start,Accepting\neven,odd,yes,no\nodd,even,no,yes\n";

fn jflap_8(label: &str) -> String {
    let state = |tag: &str, id: u8| format!("<{tag}><name>q{id}</name><id>{id}</id></{tag}>");
    let edge = |from, input: &str, to| {
        format!("<fsa_trans>{input}{}{}</fsa_trans>\n", state("from", from), state("to", to))
    };
    let part = |kind: &str, content: String| {
        format!("<structure type=\"{kind}\">\n{content}</structure>\n")
    };
    let edges = edge(0, "<input>a</input>", 1)
        + &edge(1, &format!("<input>{label}</input>"), 2)
        + &edge(2, "<input/>", 0);
    let fsa = [
        part("transition_set", edges),
        part("input_alph", "<symbol>a</symbol>".into()),
        part("state_set", (0..3).map(|id| state("state", id)).collect()),
        part("final_states", state("state", 1)),
        part("start_state", state("state", 0)),
    ];
    part(
        "editor_panel",
        part("transition_graph", part("fsa", fsa.concat()) + "<state_point_map/>") + "<note_map/>",
    )
}

#[test]
fn lists_of_transitions_are_read() {
    for text in [
        LIST,
        "Q = {q0, q1}\nΣ = {a}\nq₀ is the start state\nF = {q_1}\nδ: Q × Σ → Q\nδ(q0, a) = q1, δ(q1, a) = q0.",
        "M = ({p, q}, {a}, δ, p, {q})\n- delta(p, a) = {q}\n- delta(q, a) = {p}\n- delta(q, ε) = ∅",
        "M = (Q, Σ, δ, q0, F)\nThe initial state is A.\nAccepting states: B\nTransitions:\n(A, a) -> B\n(B, a) -> A",
        "start p\naccept q and r\np, a → q\nq --a--> p\nr -a-> r",
        "# From the notes\n$\\delta(q_{0}, a) = q_{1}$\n$\\delta(q_{1}, a) = q_{0}$\ns = q_0\n$F = \\{q_1\\}$",
        "start: {A}; final: {A,B}; δ({A},a) = {A,B}; δ({A,B},a) = {A}",
    ] {
        assert_reads_as(text, ODD);
    }
    assert_reads_as(
        "start: p\nfinal: r\nδ(p,0,1) = p\nδ(p,1) = q, r\nδ(q,λ) = r\nδ(q,0) = q",
        "[01]*10*",
    );
    assert_refused("m.txt", &format!("{LIST}also r accepts\n"), "m.txt:5:1: expected a transition");
    assert_refused(
        "m.txt",
        &LIST.replace("final: q", "final: r"),
        "2:8: the state `r` is not declared",
    );
    assert_refused("m.txt", &format!("Q = {{p}}\n{LIST}"), "the state `q` is not declared");
    assert_refused("m.txt", &format!("{LIST}start: q"), "exactly one start");
    assert_refused("m.txt", &LIST.replace("start: p", ""), "--start");
    assert_refused("m.txt", &LIST.replace("p,a", "p,ab"), "3:5: expected a symbol");
}

#[test]
fn tables_may_have_columns_of_marks_and_markup() {
    for text in [
        COLUMNS,
        "Start,Final?,State,a\nx,,p,q\n,✓,q,p",
        "| state | a | Accepting |\n|---|---|---|\n| →p | q | no |\n| q | p | yes |",
        "state  a  start  accept\np      q  1      0\nq      p  0      1",
        "\t<i>a</i>\n$\\to q_0$\t$q_{1}$\n$*q_1$\t<i>q</i><sub>0</sub>",
        "| δ | $a$ | $\\epsilon$ |\n|---|---|---|\n| → q₀ | $\\{q_1\\}$ | $\\emptyset$ |\n| *q₁ | q0 | ∅ |",
        "\\begin{tabular}{c|c}\n & $a$ \\\\ \\hline\n$\\rightarrow p$ & $q$ \\\\\n$*q$ & $p$ \\\\\n\\hline\n\\end{tabular}",
    ] {
        assert_reads_as(text, ODD);
    }
    assert_refused("m.csv", &COLUMNS.replace("yes,no", "yes,maybe"), "2:14: expected yes or no");
    assert_refused("m.csv", &COLUMNS.replace("no,yes", "yes,yes"), "more than one row");
}

#[test]
fn options_name_the_states_that_a_file_does_not_mark() {
    let options = Options::new().start_state("p").accepting_states(["q"]);
    for text in [
        "state,a\np,q\nq,p",
        "  a\nq p\np q",
        "δ(p,a) = q\nδ(q,a) = p",
        "digraph { p -> q -> p [label=a] }",
    ] {
        let language = options.read_str(text).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!((language.minimal_dfa().unwrap(), language.warnings()), (dfa_of(ODD), &[][..]));
    }
    let marked = options.read_str("state,a\n*p,q\n->q,p").unwrap();
    assert_eq!(marked.warnings().len(), 2);
    assert!(
        options
            .read_str("state,a\nx,y\ny,x")
            .unwrap_err()
            .message()
            .contains("`p` is not declared")
    );
    assert_eq!(regeq(&["dfa", "--start", "p", "m.csv"]).code, 2);
}

#[test]
fn graphs_are_read_as_graphviz_draws_them() {
    for text in [
        DRAWN,
        "digraph{\"\"[shape=none] \"\"->0 1[peripheries=2] 0->1->0[label=a]}",
        "strict digraph G {\n start -> p [label=start]\n /* b is replaced */ p -> q [label=b]\n p -> q [label=a]\n q -> r [label=ε]\n p -> r [label=a, dir=back]\n {node [shape=doublecircle] z} q [shape=doublecircle] }",
        "digraph {\n node [shape=doublecircle]; q, r;\n node [shape=circle]; edge [label=a]\n i [style=invis]\n i -> p:w [label=\"\"]\n p -> {q r}\n q -> p\n p -> p [style=invis]\n p [label=<p<SUB>0</SUB>>] }",
    ] {
        assert_reads_as(text, ODD);
    }
    assert_reads_as(&DRAWN.replace("=a]", r#"="0, 1\n&lambda;"]"#), "[01]?(a[01]?)*");
    assert_refused("m.dot", &DRAWN.replace("[label=a]", ""), "7:5: this edge has no label");
    assert_refused("m.dot", &DRAWN.replace("=a]", "=\"a/0\"]"), "7:17: expected a symbol");
    assert_refused("m.dot", &DRAWN.replace("in -> p", "in -> {p q}"), "more than one arrow");
    assert_refused("m.dot", &DRAWN.replace("in -> p;", ""), "no arrow marks the start");
    assert_refused("m.dot", "graph { a -- b }", "expected `digraph`");
    assert!(Options::new().read_str(&format!("digraph\n{}", "{".repeat(9999))).is_err());
}

#[test]
fn the_tools_own_output_is_read() {
    assert_reads_as(&jflap_8("a"), ODD);
    let lambda = read(&jflap_8("λ"));
    assert_eq!(lambda.minimal_dfa().unwrap(), dfa_of("a+"));
    assert!(lambda.warnings()[0].contains("to JFLAP it is a symbol"));
    assert_refused("m.jflap", &jflap_8("a").replace("\"fsa\"", "\"pda\""), "type `pda`");
    assert_refused("m.jflap", &jflap_8("a").replace("<symbol>a", "<symbol>if"), "not a single");
    assert_reads_as(
        "<structure type=\"regex\"><structure type=\"exp\"><exp>a(aa+λ)*</exp></structure></structure>",
        ODD,
    );

    let forlan =
        "{states} A, B {start state} A {accepting states} B\n{transitions} A, a -> B; B, a -> A";
    assert_reads_as(&format!("- DFA.output(\"\", dfa);\n{forlan}\nval it = () : unit\n- "), ODD);
    assert_reads_as(&format!("@ {}\n@ .\nval dfa = - : dfa", forlan.replace('\n', "\n@ ")), ODD);
    let workspace = Workspace::new();
    workspace.write("odd.reg", "# An odd length (é)\na(aa)* # and no more\nval it = () : unit\n");
    assert_eq!(workspace.run(&["-f", "odd.reg", ODD]).stdout, "equal\n");
}

#[test]
fn each_form_reads_the_same_however_it_was_saved() {
    let workspace = Workspace::new();
    for text in [LIST, DRAWN, COLUMNS, &jflap_8("a")] {
        for (way, bytes) in saved_forms(text) {
            let language =
                Options::new().read(workspace.write("m.txt", bytes).path().join("m.txt"));
            assert_eq!(language.unwrap().minimal_dfa().unwrap(), dfa_of(ODD), "{way}: {text}");
        }
    }
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let mut rng = fastrand::Rng::with_seed(5);
    let pieces = [
        "δ", "(", ")", "{", "}", ",", "->", "\n", "$", "\\", "\"", "<", ">", "=", ":", " ", "é",
        "&", ";", "/*", "_{",
    ];
    for text in [LIST, DRAWN, COLUMNS, "M = ({p}, {a}, δ, p, {p})\np -a-> p"].repeat(400) {
        let mut chars: Vec<String> = text.chars().map(String::from).collect();
        for _ in 0..3 {
            let at = rng.usize(..chars.len());
            chars.splice(
                at..at + rng.usize(..2),
                rng.choice(pieces).filter(|_| rng.bool()).map(String::from),
            );
        }
        let options = if rng.bool() { Options::new().start_state("p") } else { Options::new() };
        if let Err(error) = options.read_str(&chars.concat()) {
            assert!(!error.to_string().is_empty());
        }
    }
}

#[test]
fn what_looks_like_an_automaton_is_not_read_as_a_pattern() {
    for text in [
        "\t<i>a</i>\t<i>b</i>\n$S_0$\t$S_1$\t$S_0$\n$*S_1$\t$S_0$\t$S_1$\n",
        "q0 0 q1\nq2 1 q3\n",
        "states: A B\nstart: A\nA goes to B on 0\n",
        "A -> B on 0\nC -> D on 1\n",
        "q0: 0=q1 1=q2\nq3: accept\n",
    ] {
        assert_refused("m.txt", text, "--from");
    }
}

#[test]
fn a_hint_names_no_other_state() {
    let help = |declared: &str, used: &str| {
        let error = Options::new().read_str(&format!("state,a\n->*{declared},{used}")).unwrap_err();
        error.help().any(|help| help.contains("there is a state"))
    };
    for (declared, used) in [
        ("S_1", "S_2"),
        ("q10", "q11"),
        ("q1", "q12"),
        ("q_a", "q_b"),
        ("ABC", "ABCD"),
        ("statea", "stateb"),
    ] {
        assert!(!help(declared, used), "{used}");
    }
    for (declared, used) in [("q0", "Q0"), ("q0", "qO"), ("even", "evne"), ("start", "strt")] {
        assert!(help(declared, used), "{used}");
    }
}

#[test]
fn what_is_written_suits_the_program_that_it_is_for() {
    let workspace = Workspace::new();
    assert_eq!(workspace.run(&["dfa", "ab*", "-o", "m.dfa"]).stderr, "");
    let written = read(&workspace.read("m.dfa"));
    assert_eq!(written.minimal_dfa().unwrap(), dfa_of("ab*"));
    let structure = written.structure().unwrap().unwrap();
    assert!(structure.deterministic && structure.complete && structure.minimal);
    assert!(
        workspace.run(&["dfa", "ab*", "--stage", "nfa", "-o", "m.dfa"]).stderr.contains("FA.input")
    );

    let mermaid = |pattern| regeq(&["dfa", "--format", "mermaid", pattern]).stderr;
    assert!(mermaid("a{499}").is_empty() && mermaid("a{500}").contains("maxEdges"));
    assert!(
        workspace.run(&["dfa", "ab*", "-o", "m.png"]).stderr.contains("a table is written; .svg")
    );
    assert!(dfa_of("λ").render(Format::Dot).unwrap().contains("\"λ\""));
}

#[test]
fn the_working_fits_a_narrow_terminal_and_loses_nothing() {
    let language: Language = read(&Model::dfa(&mut fastrand::Rng::with_seed(6), 14).csv());
    let wide: Language = "(a|b)*a(a|b){3}".parse().unwrap();
    for working in [Working::Partition, Working::Table, Working::Classes, Working::Subset] {
        for explanation in [&language, &wide].map(|language| language.explain(working).unwrap()) {
            let narrow = explanation.to_text(50);
            assert!(narrow.lines().all(|line| line.width() <= 50), "{narrow}");
            let whole = explanation.to_string();
            let count = |text: &str, c: char| text.matches(c).count();
            assert!(
                whole.chars().all(|c| c.is_whitespace() || count(&narrow, c) >= count(&whole, c)),
                "{narrow}"
            );
        }
    }
}
