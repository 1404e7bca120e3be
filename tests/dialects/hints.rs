//! What the command line tells someone who picked no dialect.

use crate::common::{Workspace, assert_snapshot, regeq, transcript};

#[test]
fn hints_read_well() {
    let workspace = Workspace::new();
    workspace.write("pasted.txt", "/ab+/i\n");
    let commands: &[&[&str]] = &[
        &[r"[\w-.]+", "a"],
        &[r"a\Z", "a"],
        &["a{,2}", "a"],
        &[r"\y", "y"],
        &[r"\(a\)\{2\}[\]", "a"],
        &["a(b", "a"],
        &["--json", "(?>a)", "a"],
        &["/[^]/g", "a"],
        &[r"\d+", "[0-9]+"],
        &["--json", r"\d+", "[0-9]+"],
        &["/ab+/i", "(?i)ab+"],
        &["--left-syntax", "js", "/ab+/i", "(?i)ab+"],
        &["match", "--syntax", "pcre", "/ab+/x", "ab"],
        &["match", "-f", "pasted.txt", "ab"],
        &["a*+a", "a+"],
        &["--syntax", "js", "--flags", "x", "a", "a"],
    ];
    assert_snapshot("dialect_hints", &transcript(&workspace, commands));
}

#[test]
fn there_is_no_note_where_none_is_due() {
    let commands: [&[&str]; 7] = [
        // The shortest difference is outside ASCII, but a longer one is within.
        &[r"\d|abc", "[0-9]"],
        &[r"\d", r"\d"],
        &["-q", r"\d", "[0-9]"],
        &["-q", "/a/i", "a"],
        &["--alphabet", "[0-9٣]", r"\d", "[0-9]"],
        &["/usr/lib/", "/usr/bin"],
        &[r"[*+]\++", "a"],
    ];
    for arguments in commands {
        assert_eq!(regeq(arguments).stderr, "", "{arguments:?}");
    }
    let row = r#"{"left": "/\\d/i", "right": "/[0-9]/i"}"#;
    let batch = Workspace::new().run_with_input(&["compare", "--batch", "-"], row);
    assert_eq!((batch.code, batch.stderr.as_str()), (1, ""));
}
