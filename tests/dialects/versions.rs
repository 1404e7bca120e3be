//! Names with and without a version, and the note on where versions differ.

use regeq::{ErrorKind, Limits, NoteKind, Options, Relation, Syntax};

use crate::common::{Workspace, assert_snapshot, regeq, transcript};

fn options(name: &str) -> Options {
    Options::new().syntax(name.parse().unwrap())
}

#[test]
fn a_bare_name_is_the_oldest_version_that_takes_the_pattern() {
    let rows = [
        ("pcre", "a{,2}", "pcre@10.42"),
        ("pcre", "(?<=b?)a{,2}", "pcre@10.43"),
        ("pcre", r"(?[\d])a{,2}", "pcre@10.47"),
        ("python", r"\B", "python@3.11"),
        ("python", r"\B\z", "python@3.14"),
        ("re2", r"\pC", "go@1.19"),
        ("go", r"\p{Other}", "go@1.27"),
        ("js", "(?i:a)", "js@2025"),
    ];
    for (bare, pattern, edition) in rows {
        let [left, right] = [bare, edition].map(|name| options(name).parse(pattern).unwrap());
        assert_eq!(left.compare(&right).unwrap().relation(), Relation::Equal, "{pattern}");
    }
}

#[test]
fn a_version_between_has_the_rules_of_its_day() {
    let takes = |name, pattern| options(name).parse(pattern).is_ok();
    assert!(
        takes("go@1.23", "(?<n>a)")
            && !takes("go@1.21", "(?<n>a)")
            && !takes("go@1.23", r"\p{Letter}")
    );
    assert!(takes("js@2024", "/a/v") && !takes("js@2023", "/a/v") && !takes("js@2024", "(?i:a)"));
    let long_name = format!("(?<{}>a)", "n".repeat(33));
    assert!(
        takes("pcre@10.44", &long_name)
            && !takes("pcre@10.43", &long_name)
            && !takes("pcre@10.44", r"(?[\d])")
    );
    assert!(!takes("python@3.13", r"\z"));
    let error = "pcre@10.30".parse::<Syntax>().unwrap_err();
    assert!(
        error
            .message()
            .ends_with("pcre@10.42, pcre@10.43, pcre@10.44, pcre@10.45, pcre@10.46, pcre@10.47")
    );
}

#[test]
fn the_note_is_made_only_where_versions_disagree() {
    let note = |name, flags, pattern| {
        let notes = options(name).flags(flags).parse(pattern).unwrap().notes();
        notes
            .into_iter()
            .find(|note| note.kind == NoteKind::VersionDiffers)
            .map(|note| note.example)
    };
    assert_eq!(note("pcre", "", r"\d{1, 3}"), Some(Some("0".into())));
    assert_eq!(note("pcre", "u", r"\w"), Some(Some("\u{300}".into())));
    assert_eq!(note("pcre", "", r"a\x"), Some(None));
    assert_eq!(note("python", "", r"\B"), Some(Some(String::new())));
    assert_eq!(note("js", "v", "a"), Some(None));
    for (name, pattern) in [
        ("pcre", r"\w{1,3}"),
        ("pcre@10.42", "a{,2}"),
        ("python", r"a\Bb"),
        ("js", "a{,2}"),
        ("ruby", "a"),
    ] {
        assert_eq!(note(name, "", pattern), None, "{pattern}");
    }
}

#[test]
fn flags_from_two_places_are_no_repetition() {
    assert_eq!(
        regeq(&["--syntax", "js", "-i", "--flags", "i", "--left-flags", "i", "/a/i", "a"]).code,
        0
    );
    assert_eq!(regeq(&["--syntax", "js", "--flags", "gg", "a", "a"]).code, 2);
    assert_eq!(regeq(&["--syntax", "js", "--flags", "uv", "a", "a"]).code, 2);
}

#[test]
fn calls_stay_within_the_limits() {
    let doubling: String = (2..60).map(|next| format!("((?{next})(?{next}))")).collect();
    let small = options("pcre").limits(Limits::new().max_memory(1 << 20));
    assert_eq!(small.parse(&(doubling + "(a)")).unwrap_err().kind(), ErrorKind::Limit);
    let chain: String = (2..2000).map(|next| format!("(a(?{next}))")).collect();
    assert_eq!(options("pcre").parse(&(chain + "(a)")).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn reports() {
    let commands: [&[&str]; 7] = [
        &["--syntax", "pcre", "a{,2}", r"a\{,2\}"],
        &["--left-syntax", "pcre@10.42", "--right-syntax", "pcre@10.47", "a{,2}", "a{,2}"],
        &["--syntax", "go", r"(?<word>\pL+)", r"\pL+"],
        &["--syntax", "python@3.11", r"a\z", "a"],
        &["--syntax", "python@2.7", "a", "a"],
        &["--syntax", "js", "/a/gg", r"\/a\/gg"],
        &["--syntax", "ruby", "--search", "^[0-9]+$", r"\A[0-9]+\Z"],
    ];
    assert_snapshot("versions", &transcript(&Workspace::new(), &commands));
}
