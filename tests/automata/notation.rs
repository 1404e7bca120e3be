//! Expressions as books print them and students type them.

use regeq::{NoteKind, Options, Syntax};

use super::common::{Workspace, assert_snapshot, regeq, transcript};
use super::dfa_of;

fn textbook() -> Options {
    Options::new().syntax(Syntax::Textbook)
}

#[test]
fn each_spelling_has_its_one_meaning() {
    let cases = [
        (r"Λ+ϵ+\epsilon+\varepsilon+\lambda", ""),
        (r"a \cup \emptyset ∪ \varnothing b", "a"),
        (r"a^* b^{*} c∗ d^\ast e^{\star}", "a*b*c*d*e*"),
        ("a^+ b^{+} c⁺ + d", "a+b+c+|d"),
        ("a^3 b^{12} c² (ab)¹⁰ d^0", "a{3}b{12}c{2}(ab){10}"),
        ("0^2 1", "001"),
        (r"a·b ⋅ c \cdot d∘e \circ f*", "abcdef*"),
        (r"\left(a \mid b\right)^{*}\,\epsilon c", "[ab]*c"),
        (r"$(0+1)^*1$", "[01]*1"),
        ("(a^+)^*(b*)^2", "a*b*"),
        ("Σ = {0, 1}; Σ*1Σ", "[01]*1[01]"),
        ("\\Sigma = \\{a,b\\}\n\\Sigma^2", "[ab]{2}"),
    ];
    for (text, pattern) in cases {
        let language = textbook().parse(text).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(language.minimal_dfa().unwrap(), dfa_of(pattern), "{text}");
        assert_eq!(language.notes(), [], "{text}");
    }
}

#[test]
fn sigma_is_the_alphabet_that_is_given_or_told() {
    let given = textbook().alphabet("[abc]").parse("Σ*a").unwrap();
    assert_eq!(given.minimal_dfa().unwrap(), dfa_of("[abc]*a"));
    let beside = |other: &str| textbook().beside(&textbook().parse(other).unwrap()).parse("Σ*2");
    let told = beside("(0+1)*").unwrap();
    assert_eq!(told.minimal_dfa().unwrap(), dfa_of("[012]*2"));
    assert!(told.notes()[0].message.contains("{0,1,2}"));
    assert!(beside("2*").is_err() && textbook().parse("Σ*01").is_err());
}

#[test]
fn what_is_malformed_is_refused_at_its_place() {
    let cases = [
        ("a^n", 1),
        ("0^21", 1),
        ("a·", 1),
        ("·a", 0),
        ("a·+b", 3),
        (r"a\cdots b", 1),
        (r"\frac", 0),
        ("a^{}", 1),
        ("a^{99999999999}", 1),
        ("^*", 0),
        ("a/b", 1),
    ];
    for (text, start) in cases {
        assert_eq!(textbook().parse(text).unwrap_err().span().unwrap().start, start, "{text}");
    }
    assert!(textbook().parse(&format!("a{}", "^2".repeat(5000))).is_err());
}

#[test]
fn ordinary_patterns_get_no_note_on_notation() {
    for pattern in
        ["a+b", "gr(a|e)y", "a+ b", r"\d+(\.\d+)?", "(ab+c)*", "^a+$", "λόγος+", "x+y+", r"\w+@\w+"]
    {
        assert_eq!(Options::new().parse(pattern).unwrap().notes(), [], "{pattern}");
    }
    for text in ["hello", "(d+e+f)*", "TUV", "U", "%$+a", "Ua"] {
        let notes = textbook().parse(text).unwrap().notes();
        assert!(notes.iter().all(|note| note.kind != NoteKind::Notation), "{text}");
    }
    assert_eq!(regeq(&["batch", "[bm]atch"]).stderr, "");
}

#[test]
fn a_likely_slip_gets_a_note_with_the_other_reading() {
    let of_textbook = |left, right| ["--syntax", "textbook", left, right];
    let commands: [&[&str]; 17] = [
        &of_textbook("ε U bb*", "b*"),
        &of_textbook("$+11*", "1*"),
        &of_textbook("$+1", "1"),
        &of_textbook("e U aa*", "a*"),
        &of_textbook("aUb", "a"),
        &of_textbook("$(a+b)*$", "(a*b*)*"),
        &of_textbook("(a/b)*", "a"),
        &of_textbook("Σ*1", "(0+1)*1"),
        &of_textbook("Σ*1", "1Σ*"),
        &["info", "--syntax", "textbook", "(a U b)*"],
        &["(x+y)* y (x+y)*", "x* y (x+y)*"],
        &["a+b", "b+a"],
        &["dfa", "--format", "regex", "(0+1)*1"],
        &["dfa", r"(a+\epsilon)^*"],
        &["explian", "ab*"],
        &["minimse", "ab*", "--format", "svg"],
        &["lexr", "check", "tokens.toml"],
    ];
    assert_snapshot("automata_notation", &transcript(&Workspace::new(), &commands));
}
