//! Transition tables as people type them.

use super::{assert_reads_as, assert_refused, read};

#[test]
fn one_table_typed_in_many_ways() {
    for text in [
        "state,a,b\n->P,Q,-\n*Q,-,P",
        ",a,b\n→P,Q,\nQ*,,P",
        "δ, a, b\n-> P, Q, ∅\n* Q, {}, {P}",
        "Q;a;b\n*R;;P\n->P;R;",
        "My automaton, second try\n\nsep=;\nstate;a;b\n;;\n->P;Q;-\n*Q;-;P\n;;",
        "Exercise 3,,\nM,a,b\n->P,Q,-\n*Q,-,P",
        "State,Input,\n,a,b\n->P,Q,-\n*Q,-,P",
        "\"state\",\"a\",\"b\"\n\"->P\",\"Q\",\"\"\n\"*Q\",\"\",\"P\"",
        ",state,a,b,,\n->,P,Q,-,,\n*,Q,-,P,,",
        ",,,a,b\n,->,P,Q,-\n,*,Q,-,P",
        "state,a,b\n->not seen,seen it,-\n*seen it,-,not seen",
        "state\ta\tb\n->P\tQ\n*Q\t\tP",
        "\t\ta\tb\n->\tP\tQ\t-\n*\tQ\t-\tP",
        "state\t\ta\t\tb\n->P\t\tQ\t\t-\n*Q\t\t-\t\tP",
        "# A title\n\nFor a(ba)*, or (a|b).\n\n| δ | a | b |\n|:--|:-:|--:|\n| →P | Q | |\n| \\*Q | | P |\n\nThat is all.",
        "|   |   | `a` | `b` |\n|-|-|-|-|\n| → | **P** | Q | – |\n| * | **Q** | – | P |",
        "    | a | b\n----+---+---\n->P | Q |\n *Q |   | P",
        "    | a  b\n====+=====\n->P | Q  -\n *Q | -  P",
        "┌────┬───┬───┐\n│    │ a │ b │\n├────┼───┼───┤\n│ →P │ Q │ - │\n│ *Q │ - │ P │\n└────┴───┴───┘",
        "```\nEnds in a\nstate a b\n-> P Q -\n*  Q - P\n```",
        "       a   b\n-> P   Q\n*  Q       P",
        "a b\n->P Q -\n*Q - P",
        "Table 1\nM    a  b\n->P  Q  -\n// a comment\n*Q   -  P",
        "state,a,b\n->1,2,-\n*2,-,1\n02,1,1",
        "state,a,b\n->{P},{P, Q},∅\n*{P,Q},∅,{P}\n∅,∅,∅",
    ] {
        assert_reads_as(text, "a(ba)*");
        assert_eq!(read(text).warnings(), [""; 0], "{text}");
    }
}

#[test]
fn cells_hold_sets_and_a_column_may_be_epsilon() {
    for text in [
        "state,a,b,ε\n->P,{P,Q},P,-\nQ,-,-,R\n*R,,,",
        "state,a,b,eps\n->P,\"P, Q\",P,-\nQ,-,-,R\n*R,,,",
        "state;a;b;λ\n->P;P,Q;P;-\nQ;-;-;R\n*R;;;",
        "state  a       b  ε\n->P    {P, Q}  P  ∅\nQ      ∅       ∅  {R}\n*R     ∅       ∅  ∅",
        "state  a    b\n->P    P,Q  P\n*Q     -    -",
        "|   | a | b |\n|---|---|---|\n|→P| P Q | P |\n|*Q| | |",
    ] {
        assert_reads_as(text, "[ab]*a");
    }
}

#[test]
fn a_heading_is_a_character_a_list_or_a_class() {
    assert_reads_as("state,.,*,+,-,(,),#\n->P,Q,Q,Q,Q,Q,Q,Q\n*Q,,,,,,,", r"[.*+\-()#]");
    assert_reads_as(
        "state,0-7,\"x,y\",[α-γ],' ',\"\"\"\"\n->P,Q,Q,Q,Q,Q\n*Q,,,,,",
        "[0-7xyα-γ \"]",
    );
}

#[test]
fn faults_are_reported_with_their_lines() {
    for (text, cause) in [
        ("state,a\n->P,Q\n*Q,R", ":3:4: the state `R` is not declared"),
        ("title\n\nstate,a\n->P,{P,q}\n*Q,P", "there is a state `Q`"),
        ("state,a,b\nA,x,y\n->B,B,B", ":2:3: the state `x` is not declared"),
        ("state,a\n->P,P\n*P,P", ":3:2: the state `P` has a row already, on line 2"),
        ("state,a\n->P,Q\n->*Q,P", ":3:4: more than one row is marked as the start"),
        ("state,a\nP,Q\n*Q,P", "no row is marked as the start"),
        ("->P,Q\n*Q,P", ":1:1: expected a header"),
        ("state,digit,dot\nA,B,B\n->*B,B,B", ":1:7: the heading `digit` is not an input symbol"),
        ("state,a,[a-c]\n->*P,P,P", ":1:9: the heading `[a-c]` repeats a symbol"),
        ("state,a,b\n->P,Q,Q\n*Q,P", ":3:1: the row of `Q` has 1 cell, but the header has 2"),
        ("state,a,b\n->P,P,Q,Q\n*Q,P,P", ":2:1: the row of `P` has 3 cells"),
        ("Q a b\n->P P R R\n*R P P", ":2:1: the row of `P` has 3 cells"),
        ("state a b\n->P Q Q\n*Q P", ":3:1: the row of `Q` has 1 cell"),
        ("state,a,,b\n->*P,P,P,P", ":2:8: this cell's column has no heading"),
        ("state,a\n->*P,P\n,P", ":3:1: this row names no state"),
        ("", "the file holds no table"),
    ] {
        assert_refused("m.csv", text, cause);
    }
}

#[test]
fn doubtful_tables_get_a_warning() {
    assert!(read("state,a\n->P,P").warnings()[0].contains("no row is marked as accepting"));
    assert!(read("A,B,C\n->B,C,C\n*C,B,B").warnings()[0].contains("it could be a row"));
    assert!(read("a b\n->P Q\n*Q P").warnings()[0].contains("it could be a symbol"));
}
