//! Lists as people save them.

use regeq::{ListFormat, Options, RuleList};

use crate::common::{Workspace, saved_forms};

const LISTS: [(&str, &str); 6] = [
    ("list.txt", "[0-9]+\n\n  \n[\"']é\n1\n"),
    ("list.jsonl", "\"[0-9]+\"\n\n{\"pattern\": \"[\\\"']é\", \"other\": [1]}\n\"1\"\n"),
    ("list.json", "[\n  \"[0-9]+\",\n  {\n    \"pattern\": \"[\\\"']é\"\n  },\n  \"1\"\n]\n"),
    ("array", "[\"[0-9]+\", \"[\\\"']é\", \"1\"]\n"),
    (
        "rows",
        "{\"pattern\": \"[0-9]+\"}\n{\"pattern\": \"[\\\"']é\"}\n{\"pattern\": \"1\", \"id\": null}\n",
    ),
    (
        "pretty",
        "{\n \"pattern\": \"[0-9]+\"\n}\n{\n \"pattern\": \"[\\\"']é\"\n}\n{\"pattern\": \"1\"}\n",
    ),
];

fn patterns(list: &RuleList) -> Vec<&str> {
    list.rules().iter().map(|rule| rule.pattern()).collect()
}

#[test]
fn every_form_reads_the_same() {
    let workspace = Workspace::new();
    for (name, text) in LISTS {
        for (form, bytes) in saved_forms(text) {
            let list =
                RuleList::read(workspace.write(name, bytes).path().join(name), &Options::new())
                    .unwrap();
            assert_eq!(patterns(&list), ["[0-9]+", "[\"']é", "1"], "{name}, {form}");
            assert_eq!(list.rules()[2].id(), 3.into());
        }
    }
}

#[test]
fn an_empty_list_gets_a_note() {
    let check = RuleList::read_str("\n", &Options::new()).unwrap().check().unwrap();
    assert_eq!(check.notes[0].message, "the list has no rules");
}

#[test]
fn a_pattern_may_look_like_json() {
    for text in [
        r#"["a"]"#,
        "[0]",
        "[1, 2]",
        r#""[^"]*""#,
        r#""a""#,
        "[{}]",
        "[]",
        "{}",
        "{",
        r#"{"a":1}"#,
        "a ",
    ] {
        assert_eq!(patterns(&RuleList::read_str(text, &Options::new()).unwrap()), [text]);
    }
    let as_json = RuleList::read_str(r#"["a"]"#, &Options::new().list_format(ListFormat::Json));
    assert_eq!(patterns(&as_json.unwrap()), ["a"]);
}

#[test]
fn a_bad_row_is_an_error_with_its_line() {
    let rows = [
        (r#"{"pattern": "b""#, "this is not JSON"),
        (r#"{"pattern": "\d"}"#, "this is not JSON"),
        (r#"{"regex": "b"}"#, "no `pattern`"),
        (r#"{"pattern": 1}"#, "has to be a string"),
        (r#"{"pattern": "b", "id": 1.5}"#, "a whole number"),
        (r#"{"pattern": "b", "syntax": "pyton"}"#, "pyton"),
        ("7", "a rule is a string"),
    ];
    for (row, reason) in rows {
        let text = format!("{{\"pattern\": \"a\"}}\n\n{row}\n{{\"pattern\": \"c\"}}\n");
        let error = RuleList::read_str(&text, &Options::new()).unwrap_err();
        assert!(error.message().contains(reason), "{error}");
        assert_eq!(error.location().unwrap().line, 3, "{error}");
    }
    let twice = RuleList::read_str(
        "{\"pattern\": \"a\"}\n{\"pattern\": \"b\", \"id\": \"1\"}",
        &Options::new(),
    );
    assert_eq!(twice.unwrap_err().message(), r#"the rules on lines 1 and 2 both have the id "1""#);
}
