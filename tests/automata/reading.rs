//! Forlan, JFLAP and regeq's own formats, and telling what a file holds.

use regeq::{ErrorKind, Format, InputFormat, Language, Limits, Options, Relation};

use super::common::{Workspace, saved_forms};
use super::{assert_reads_as, assert_refused, dfa_of, read};

const FORLAN: &str = "{states} P, <Q,<1>> # two\n{start state} P\n{accepting states} <Q,<1>>\n\
                      {transitions} P, 01 -> P | <Q,<1>>; <Q,<1>>, % -> P\n";
const TABLE: &str = "state,0,1\n->P,Q,-\nQ,-,R\n*R,Q,-\n";

/// From the start to the accepting state, a transition for each label.
fn jflap(labels: &[&str]) -> String {
    let transition =
        |label| format!("<transition><from>7</from><to>3</to><read>{label}</read></transition>\n");
    format!(
        "<?xml version=\"1.0\"?>\n<structure><type>fa</type><automaton>\n\
         <state id=\"7\" name=\"q\"><initial/></state><state id=\"3\" name=\"q\"><final/></state>\n\
         {}</automaton></structure>\n",
        labels.iter().map(transition).collect::<String>()
    )
}

fn jflap_expression(expression: &str) -> String {
    format!("<structure><type>re</type>\n<expression>{expression}</expression></structure>")
}

#[test]
fn forlan_is_free_in_spacing_and_case() {
    assert_reads_as(FORLAN, "(01)+");
    assert_reads_as(
        "# c\n{ STATES }A,< B , C >{Start  State}A{acceptingstates}<B,C>{transitions}A,0 1- ><B,C>;",
        "01",
    );
    assert_reads_as("{states} A {start state} A {accepting states} {transitions}", r"[^\s\S]");
}

#[test]
fn forlan_faults_have_their_places() {
    for (from, to, cause) in [
        ("-> P |", "-> X |", ":4:24: the state `X` is not declared"),
        ("01", "<a,<b>>", ":4:18: the input symbol `<a,<b>>` is not a single character"),
        ("01", "", ":4:19: expected a label"),
        (";", "", "expected `;` or the end of the file"),
        ("{start state} P\n", "", ":2:1: expected `{start state}`"),
        ("% -> P\n", "% -> <P", "expected `>`, but the file ends"),
    ] {
        assert_refused("m.fa", &FORLAN.replace(from, to), cause);
    }
}

#[test]
fn jflap_labels_mean_what_they_do_to_jflap() {
    assert_reads_as(&jflap(&["", "ab", "[0-9]", "&lt;", " "]), "|ab|[0-9]|<| ");
    assert_reads_as(&jflap(&["λ"]).replace("<automaton>", "").replace("</automaton>", ""), "");
    let listed = read(&jflap(&["a", "a,b", "a,b"]));
    assert_eq!(listed.minimal_dfa().unwrap(), dfa_of("a|a,b"));
    let [warning] = listed.warnings() else { panic!("{:?}", listed.warnings()) };
    assert!(warning.starts_with("line 5: the label `a,b` is read as 3 characters"));
    assert_reads_as(&jflap_expression("(a+!)b*+λ+cø"), "a?b*");
}

#[test]
fn jflap_faults_name_their_causes() {
    let file = jflap(&["a"]);
    for (text, cause) in [
        (file.replace(">fa<", ">pda<"), "holds a pushdown automaton"),
        (file.replace(">fa<", ">turing<"), "holds a Turing machine"),
        (file.replace("<initial/>", ""), "has no initial state"),
        (file.replace("<final/>", "<initial/>"), "more than one initial state"),
        (file.replace("<to>3", "<to>4"), ":4:27: no state has the id `4`"),
        (file.replace("id=\"3\"", "id=\"7\""), "two states have the id `7`"),
        (file.replace("</read>", "</red>"), ":4:44: the XML is malformed"),
        (file[..150].into(), "the XML is malformed"),
        (jflap(&["[a-zA-Z]"]), "is not one range"),
        (format!("<structure>{}", "<a b='/>'>".repeat(100_000)), "nests more than"),
        (jflap_expression("!+a)"), ":2:16: unopened group"),
        (jflap_expression("a|b"), "`|` is a plain symbol to JFLAP"),
    ] {
        assert_refused("m.jff", &text, cause);
    }
}

#[test]
fn own_formats_refuse_what_they_cannot_vouch_for() {
    let render = |format| dfa_of(r"a\d").render(format).unwrap();
    let (table, json) = (render(Format::Table), render(Format::Json));
    for (text, cause) in [
        (table.replace("v1", "v2"), "version 2 of regeq's table"),
        (table.replace("Unicode ", "Unicode 9"), "the classes are those of Unicode 9"),
        (table.replace("  * 2\n", ""), "announces 3 states, but the table has 2"),
        (table.replace(r"\d", "word"), ":4:12: expected one character"),
        (
            json.replace("\"version\":1", "\"version\":2,\"states\":[]"),
            "version 2 of regeq-automaton",
        ),
        (json.replace("\"start\":0", "\"start\":3"), "\"start\" has the state 3"),
        (json.replace("[97,97]", "[98,97]"), "no range of characters"),
        (json.replace("[1,1,2]", "[1,2,2]"), "the class 2"),
        ("{\"name\": 1}".into(), "this JSON is no automaton"),
        (render(Format::Mermaid).replace("| s2", "| q2"), ":8:3: a picture is read only as regeq"),
        (render(Format::Mermaid).replace("\"a\"", "\"a,b\""), "expected one character"),
        (render(Format::Svg).replace("metadata", "desc"), "only an SVG picture that regeq wrote"),
    ] {
        assert_refused("m", &text, cause);
    }
}

#[test]
fn every_format_is_recognised_however_it_is_saved() {
    let expected = dfa_of("(01)+");
    let own =
        [Format::Table, Format::Json, Format::Jflap].map(|format| expected.render(format).unwrap());
    let files = [
        ("fa", FORLAN),
        ("csv", TABLE),
        ("dfa", TABLE),
        ("txt", &own[0]),
        ("json", &own[1]),
        ("JFF", &own[2]),
        ("re", "(01)+\n"),
    ];
    let workspace = Workspace::new();
    for (extension, text) in files {
        for (way, bytes) in saved_forms(text) {
            for name in ["m".into(), format!("m.{extension}")] {
                let language =
                    Options::new().read(workspace.write(&name, &bytes).path().join(&name));
                assert_eq!(language.unwrap().minimal_dfa().unwrap(), expected, "{name}, {way}");
            }
        }
    }
    let textbook =
        Options::new().read(workspace.write("m.reg", "01 (01)* + $\n").path().join("m.reg"));
    assert_eq!(textbook.unwrap().minimal_dfa().unwrap(), expected);
}

#[test]
fn a_pattern_is_never_taken_for_a_table_nor_a_table_for_a_pattern() {
    for pattern in ["->a,b", "a|b\nc|d", "(?x) a | b # a\n | a b\n", r"<\?xml.*"] {
        assert_reads_as(pattern, pattern);
    }
    assert_refused("m.txt", &TABLE.replace("->", ""), "could be a pattern of several lines");
    assert_refused("m.txt", "(?x) a\n-> b", "could be a pattern of several lines");
    assert_refused("m.txt", "a\n->b,c", "say --from pattern");
    let as_pattern =
        Options::new().input_format(InputFormat::Pattern).read_str("a\n->b,c").unwrap();
    assert!(as_pattern.matches("a\n->b,c").unwrap());
}

#[test]
fn options_apply_exactly_or_are_refused() {
    let searching = Options::new().search(true);
    let found = searching.read_str(TABLE).unwrap().compare(&searching.parse("01").unwrap());
    assert_eq!(found.unwrap().relation(), Relation::Equal);
    let narrowed = Options::new().alphabet("[0x]").read_str(TABLE).unwrap();
    assert_eq!(narrowed.complement().unwrap().minimal_dfa().unwrap(), dfa_of("0*"));
    assert_eq!(
        Options::new().flags("i").read_str(TABLE).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    let huge = r#"{"format":"regeq-automaton","version":1,"states":4000000000,"start":0,"accepting":[],"classes":[],"edges":[]}"#;
    assert_eq!(Options::new().read_str(huge).unwrap_err().kind(), ErrorKind::Limit);
    let tight = Options::new().limits(Limits::new().max_memory(100));
    assert_eq!(tight.read_str(FORLAN).unwrap_err().kind(), ErrorKind::Limit);
}

/// A damaged file may be read or refused, but must not bring a panic.
#[test]
fn damaged_files_fail_cleanly() {
    let own = [Format::Table, Format::Json].map(|format| dfa_of("[a b]c*").render(format).unwrap());
    let (aligned, framed) = ("    a   ε\n→ P {P} Q\n* Q     P", "| δ | a |\n|--|--|\n| →*P | P |");
    let samples = [
        FORLAN,
        TABLE,
        aligned,
        framed,
        &own[0],
        &own[1],
        &jflap(&["a", "[0-9]"]),
        &jflap_expression("a+ø"),
    ];
    let noise: Vec<_> = "\n\t ,;|\"{}<>[]*->#\\→é│0P".chars().collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut outcomes = [0, 0];
    for sample in samples.iter().cycle().take(6000) {
        let mut chars: Vec<_> = sample.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..chars.len());
            chars.splice(
                at..at + rng.usize(..2),
                rng.bool().then(|| noise[rng.usize(..noise.len())]),
            );
        }
        let language = Options::new().read_str(&String::from_iter(chars));
        let outcome = language.as_ref().map(Language::minimal_dfa).map_err(ToString::to_string);
        outcomes[usize::from(outcome.is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}
