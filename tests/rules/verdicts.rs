//! What check, diff and run say of lists with known answers.

use regeq::{
    Cancellation, ErrorKind, Limits, ListFindingKind, ListRule, Options, RuleList, Sameness, Syntax,
};
use serde_json::{Value, json};

use crate::engines::Way::{self, Prefix, Search, Whole};

fn checked(way: Way, syntax: Syntax, patterns: &[&str]) -> Value {
    serde_json::to_value(way.list(patterns, &Options::new().syntax(syntax)).check().unwrap())
        .unwrap()
}

/// The kind, the rules, the example and any branch of each finding.
fn findings(way: Way, syntax: Syntax, patterns: &[&str]) -> Value {
    let fields = |finding: &Value| {
        json!([finding["kind"], finding["rules"], finding["example"], finding["branch"]])
    };
    checked(way, syntax, patterns)["findings"].as_array().unwrap().iter().map(fields).collect()
}

fn changes(old: &str, new: &str, same: Sameness) -> Value {
    let [old, new] = [old, new].map(|text| RuleList::read_str(text, &Options::new()).unwrap());
    let diff = serde_json::to_value(old.diff(&new, same).unwrap()).unwrap();
    diff["changes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|change| json!([change["old"], change["new"], change["example"]]))
        .collect()
}

#[test]
fn a_shadowed_rule_names_rules_of_which_none_can_be_dropped() {
    let shadowed = |patterns| findings(Whole, Syntax::Rust, patterns);
    assert_eq!(
        shadowed(&["a", "x", "[ab]", "c", "[abc]"]),
        json!([["shadowed", [5, 3, 4], "a", null]])
    );
    assert_eq!(shadowed(&["a", "b", "[a-z]", "[ab]"]), json!([["shadowed", [4, 3], "a", null]]));
    assert_eq!(shadowed(&["a^b"]), json!([["never-matches", [1], null, null]]));
}

#[test]
fn at_a_position_look_behind_sees_what_came_before() {
    let check = checked(Prefix, Syntax::Python, &["(?<=x)a", "^a", r"\ba", "a", "(?<=x)ab"]);
    let examples: Value = check["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| json!([rule["example"], rule["at"]]))
        .collect();
    assert_eq!(examples, json!([["xa", 1], ["a", 0], [" a", 1], ["0a", 1], [null, null]]));
}

#[test]
fn at_a_position_the_search_starts_there() {
    for (syntax, sticky) in [(Syntax::Js, "/a/y"), (Syntax::Pcre, r"\Ga")] {
        assert_eq!(
            findings(Prefix, syntax, &[sticky, "a"]),
            json!([["shadowed", [2, 1], "a", null]])
        );
        assert_eq!(findings(Search, syntax, &[sticky, "a"]), json!([]));
    }
}

#[test]
fn dead_branches_follow_the_engine() {
    let dots = [r"\.\.|\.\.\."];
    assert_eq!(
        findings(Prefix, Syntax::Js, &dots),
        json!([["dead-branch", [1], "...", r"\.\.\."]])
    );
    assert_eq!(findings(Whole, Syntax::Js, &dots), json!([]));
    assert_eq!(findings(Prefix, Syntax::Posix, &dots), json!([]));
    assert_eq!(
        findings(Prefix, Syntax::Posix, &["a", "b|ab"]),
        json!([["dead-branch", [2, 1], "ab", "ab"]])
    );
    assert_eq!(
        findings(Whole, Syntax::Pcre, &["(?>a|ab++)c"]),
        json!([["dead-branch", [1], null, "ab++"]])
    );
    assert_eq!(findings(Whole, Syntax::Pcre, &["\r\n", r"\R", "(?!a|a)b"]), json!([]));
    assert_eq!(findings(Whole, Syntax::Js, &[r"(?:\ud83d|\ud83c)[\udc00-\udfff]"]), json!([]));
    assert_eq!(findings(Whole, Syntax::Textbook, &["a+a"]), json!([]));
}

#[test]
fn an_undecided_rule_spoils_no_other_verdict() {
    let check = checked(Whole, Syntax::Python, &[r"<(\w+)>\1", "(", "a+", "a", "<a>b"]);
    let kinds: Value = check["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| json!([finding["kind"], finding["rules"]]))
        .collect();
    assert_eq!(kinds, json!([["undecided", [1]], ["undecided", [2]], ["shadowed", [4, 3]]]));
    assert_eq!(check["rules"][2]["rests_on"], json!([2]));
    assert_eq!(check["rules"][4]["rests_on"], json!([1, 2]));

    // The first rule has no automaton, but it can be run on a text.
    let check = checked(Whole, Syntax::Python, &[r"(.)\1", "ab", "aa"]);
    assert_eq!(check["rules"][1], json!({"id": 2, "example": "ab", "at": 0}));
    assert_eq!(
        check["findings"][1]["message"],
        r#"rule 3 is undecided: rule 1 takes "aa", and it is not known what else"#
    );
}

#[test]
fn the_limits_apply_to_each_rule() {
    let options = Options::new().limits(Limits::new().max_memory(1 << 20));
    let check = Whole.list(&["a{1000}{1000}", "b", "b"], &options).check().unwrap();
    let kinds: Vec<_> = check.findings.iter().map(|finding| finding.kind).collect();
    assert_eq!(kinds, [ListFindingKind::Undecided, ListFindingKind::Shadowed]);
    assert_eq!(check.findings[0].error.as_ref().unwrap().kind(), ErrorKind::Limit);
}

#[test]
fn a_cancellation_is_no_verdict() {
    let cancellation = Cancellation::new();
    let lists = [["a", "b"], ["a", "c"]]
        .map(|rules| Whole.list(&rules, &Options::new().cancellation(&cancellation)));
    cancellation.cancel();
    assert_eq!(lists[0].check().unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(
        lists[0].diff(&lists[1], Sameness::Strings).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    assert_eq!(lists[0].run("a").unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn rules_are_paired_by_id_then_by_text_then_by_place() {
    let diff = |old, new| changes(old, new, Sameness::Strings);
    assert_eq!(diff("a\nb\nc", "c\na\nb"), json!([]));
    assert_eq!(diff("a\nb+\nc", "x\na\nbb*\nc"), json!([[null, 1, "x"]]));
    assert_eq!(diff("a\nword+\nc", "a\nx\nwordd*\nc"), json!([[null, 2, "x"]]));
    assert_eq!(
        diff(
            r#"[{"id":"p","pattern":"a"},{"id":"q","pattern":"b"}]"#,
            r#"[{"id":"q","pattern":"a"},{"id":"p","pattern":"b"}]"#
        ),
        json!([["p", "q", "a"], ["q", "p", "b"]])
    );
    assert_eq!(diff(r#"{"id":"p","pattern":"a"}"#, r#"{"id":"q","pattern":"a"}"#), json!([]));
    assert_eq!(
        diff(r#"{"id":"p","pattern":"a"}"#, r#"{"id":"q","pattern":"[a]"}"#),
        json!([["p", "q", "a"]])
    );
    assert_eq!(
        diff(r#"{"pattern":"a"}"#, r#"{"pattern":"a","flags":"i"}"#),
        json!([[null, 1, "A"]])
    );
}

#[test]
fn an_input_that_keeps_its_result_is_no_change() {
    let old =
        r#"[{"pattern":"(a)","result":{"x":1,"y":2}},{"pattern":"b","result":{"y":2,"x":1}}]"#;
    let merged = r#"{"pattern":"([ab])","result":{"x":1,"y":2}}"#;
    assert_eq!(changes(old, merged, Sameness::Match), json!([]));
    assert_eq!(changes(old, merged, Sameness::Groups), json!([[2, 1, "b"]]));
    assert_eq!(changes(old, &old.replacen('1', "3", 1), Sameness::Strings), json!([[1, 1, "a"]]));
}

#[test]
fn a_diff_says_what_rests_on_an_undecided_rule() {
    let diff = |old: &[&str], new: &[&str]| {
        let [old, new] = [old, new].map(|rules| Whole.list(rules, &Options::new()));
        old.diff(&new, Sameness::Strings).unwrap()
    };
    assert!(diff(&["(", "a+"], &["(", "aa*"]).is_empty());
    let behind = diff(&["(", "a"], &["(", "a+"]);
    assert_eq!((behind.changes[0].rests_on.clone(), behind.undecided.len()), (vec![1.into()], 1));
    let edited = diff(&["a", "("], &["a", "(("]);
    assert!(edited.changes.is_empty() && !edited.is_empty());
}

#[test]
fn lists_that_match_in_different_ways_are_not_compared() {
    let [whole, search] = [Whole, Search].map(|way| way.list(&["a"], &Options::new()));
    assert_eq!(whole.diff(&search, Sameness::Strings).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn the_first_rule_that_matches_wins() {
    let rules = [
        ListRule::new("(?<=x)A").with_syntax(Syntax::Js).with_flags("i").with_id("after"),
        ListRule::new("a"),
    ];
    let list = RuleList::new(rules, &Options::new()).unwrap().prefix(true);
    let winner = |text, at| list.run_at(text, at).unwrap().rule.map(|rule| rule.id().to_string());
    assert_eq!(
        [winner("éxab", 2), winner("ab", 0), winner("xa", 0)],
        [Some("after".into()), Some("2".into()), None]
    );
    assert_eq!(list.run_at("a", 2).unwrap_err().kind(), ErrorKind::Input);
}
