//! What `lexer check` and `lexer diff` say of flex files, and how much of it.

use std::process::Command;

use regeq::{FindingKind, Grammar, Severity};

use crate::common::{Run, Workspace, assert_snapshot, transcript};

fn revisions() -> Workspace {
    let workspace = Workspace::new();
    for entry in
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/flex/revisions")).unwrap()
    {
        let entry = entry.unwrap();
        workspace.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    workspace
}

fn grammar(text: &str) -> Grammar {
    Grammar::parse_flex(text).unwrap()
}

#[test]
fn each_revision_is_told_once_and_no_more_surely_than_it_is_known() {
    let workspace = revisions();
    workspace.write("lazy.l", "%%\n\"/*\"(.|\\n)*?\"*/\"\t;\n[0-9]+?\treturn NUMBER;\n.|\\n\t;\n");
    let mut text = String::new();
    for name in ["hole", "long-action", "macro", "mode-order", "rescan", "unused-mode"] {
        let [old, new] = ["old", "new"].map(|side| format!("{name}.{side}.l"));
        workspace.write("old.snap", grammar(&workspace.read(&old)).snapshot().unwrap());
        text += &transcript(
            &workspace,
            &[&["lexer", "diff", "--strict", &old, &new], &["lexer", "diff", "old.snap", &new]],
        );
    }
    let commands: [&[&str]; 7] = [
        &["lexer", "diff", "macro.old.l", "macro.new.l", "--json"],
        &["lexer", "diff", "macro.old.l", "macro.new.l", "--format", "markdown"],
        &["lexer", "check", "hole.new.l"],
        &["lexer", "check", "harmless-empty.l", "--notes"],
        &["lexer", "check", "lazy.l"],
        &["lexer", "build", "same-kind.l", "--emit", "dot"],
        &["lexer", "build", "harmless-empty.l", "--emit", "mermaid"],
    ];
    assert_snapshot("flex-reports", &(text + &transcript(&workspace, &commands)));
}

#[test]
fn one_edit_in_many_rules_and_modes_is_one_entry() {
    let file = |edit: &str, keywords: usize| {
        let rules = (0..40).map(|n| format!("<*>r{n}  {{ {edit} count({n}); }}\n"));
        let keywords = (0..keywords).map(|n| format!("<*>k{n}  return KEYWORD_{n};\n"));
        grammar(&format!(
            "%x A B\n%%\n{}<*>[a-z0-9]+  return NAME;\n",
            rules.chain(keywords).collect::<String>()
        ))
    };
    let text = file("", 0).diff(&file("mark();", 0)).unwrap().to_string();
    assert_eq!(text, "effect   `r0` (line 3), `r1` (line 4) and 38 more: `mark();` is new\n");
    let text = file("", 0).diff(&file("", 30)).unwrap().to_string();
    assert!(
        text.starts_with(
            "changed  in every mode, these were NAME, and now are: \"k0\" KEYWORD_0, "
        ),
        "{text}"
    );
    assert!(
        text.lines().count() <= 5 && (0..30).all(|n| text.contains(&format!("KEYWORD_{n}"))),
        "{text}"
    );
}

#[test]
fn no_line_is_long_whatever_the_file_holds() {
    let long = "x`".repeat(300);
    let file = |n: usize| {
        let name = "N".repeat(200 + n);
        grammar(&format!(
            "%x {name}\n%{{\n#define {name} \"{long}{n}\"\n%}}\n%%\n\"{long}\"  puts(\"{long}{n}\");\n<*>y{{{}}}  return {name};\n",
            300 + n
        ))
    };
    let diff = file(0).diff(&file(1)).unwrap();
    for text in [diff.to_string(), diff.to_markdown()] {
        assert!(
            text.lines().count() > 3 && text.lines().all(|line| line.chars().count() <= 158),
            "{text}"
        );
    }
}

#[test]
fn every_edit_around_the_rules_is_noted() {
    let old = "%{\n#include <a.h>\n#ifdef X\n#define YY_USER_ACTION column++;\n#endif\nint depth = 0;\n%}\n%%\n\
        \tint first = 1;\na  return value();\n%%\nint value(n) int n; { return 1; }\nint yywrap() { return 1; }\n";
    for (from, to, name) in [
        ("a.h", "b.h", "what is #included"),
        ("ifdef", "ifndef", "other code"),
        (
            "#define YY_USER_ACTION column++;\n#endif",
            "#endif\n#define YY_USER_ACTION column++;",
            "other code",
        ),
        ("column++", "column--", "the macro YY_USER_ACTION"),
        ("depth = 0", "depth = 1", "other code"),
        ("first = 1", "first = 0", "the code before the first rule"),
        ("int n;", "long n;", "the function value"),
        ("yywrap() { return 1", "yywrap() { return 0", "the function yywrap"),
        ("%{\n#inc", "%option yylineno\n%{\n#inc", "%option yylineno"),
    ] {
        let diff = grammar(old).diff(&grammar(&old.replace(from, to))).unwrap();
        assert!(
            diff.is_empty() && diff.notes.len() == 1 && diff.notes[0].message.starts_with(name),
            "{to}: {diff}"
        );
    }
    let respelled = old
        .replace("int depth", "/* nesting */ int\n  depth")
        .replace("%{\n#inc", "%option noinput 8bit\n%{\n#inc");
    assert_eq!(
        grammar(old).diff(&grammar(&respelled)).unwrap().to_string(),
        "no change in meaning\n"
    );
}

#[test]
fn a_snapshot_notes_what_changed_around_the_rules() {
    let workspace = revisions();
    let (old, new) = (workspace.read("macro.old.l"), workspace.read("macro.new.l"));
    let check = |text: &str, options: &[&str]| {
        workspace.write("s.l", text).run(&[&["snapshot", "s.l"], options].concat())
    };
    check(&old, &["--accept"]);
    assert_eq!(check(&old, &["--strict"]).stdout, "ok        s.l\n");
    let run = check(&new, &[]);
    assert!(run.code == 0 && run.stdout.contains("the macro VALUE changed"), "{run:?}");
    assert_eq!(check(&new, &["--strict"]).code, 1);

    let long_action = |side| workspace.read(&format!("long-action.{side}.l"));
    check(&long_action("old"), &["--accept"]);
    assert!(check(&long_action("new"), &[]).stdout.contains("NULL,10);` became `"));

    // One without that record passes and stays as it is, until a strict run accepts it.
    let bare = format!(
        "---\nsource: s.l\nexpression: regeq snapshot\n---\n{}",
        grammar(&old).snapshot().unwrap()
    );
    workspace.write("snapshots/s.snap", &bare);
    assert_eq!((check(&new, &["--strict"]).code, check(&new, &["--accept"]).code), (0, 0));
    assert_eq!(workspace.read("snapshots/s.snap"), bare);
    check(&new, &["--accept", "--strict"]);
    assert_eq!(check(&old, &["--strict"]).code, 1);
}

#[test]
fn a_namesake_does_not_steer() {
    let can_be_followed = |head: &str, action: &str| {
        let file = format!(
            "%{{\n{head}\n%}}\n%%\na  {{ {action} }}\n%%\nvoid Mine::parse() {{ yylex(); }}\n"
        );
        grammar(&file).lexer().is_ok()
    };
    for (head, action) in [
        ("", "std::string input(yytext);"),
        ("", "std::vector<char> input(yyleng);"),
        ("Other other;", "other.parse();"),
        ("static Other *other;", "other->parse();"),
        ("", "Other::parse();"),
    ] {
        assert!(can_be_followed(head, action), "{action}");
    }
    for (head, action) in [
        ("", "return input(yyscanner);"),
        ("", "n = a * input(yyscanner);"),
        ("", "if (a > input(yyscanner)) n++;"),
        ("", "parse();"),
        ("", "unseen.parse();"),
        ("Mine mine;", "mine.parse();"),
        ("std::unique_ptr<Mine> mine;", "mine->parse();"),
        ("struct Child : public Mine {}; typedef Child Alias; Alias child;", "child.parse();"),
        ("struct Mine : Base {}; Base *base;", "base->parse();"),
        ("", "auto &found = find(); found.parse();"),
    ] {
        assert!(!can_be_followed(head, action), "{action}");
    }
}

/// The first release took these for steering, and stored more of their code than it would of others.
#[test]
fn a_namesake_keeps_its_snapshot() {
    let workspace = revisions();
    for (file, stored) in [
        (
            "variable-named-input.l",
            r#"state "a" = return_width_yytext_a24ead16 action "return\x20width(yytext);{std::string\x20input(...\x2039a909ea9545197f""#,
        ),
        (
            "method-of-another-class.l",
            r#"state "a" = 1 action "other.parse();return\x201;{}{yylex();}""#,
        ),
    ] {
        let snapshot = grammar(&workspace.read(file)).snapshot().unwrap();
        assert!(snapshot.contains(stored), "{snapshot}");
    }
}

#[test]
#[ignore = "needs flex"]
fn unmatched_input_is_a_warning_where_flex_gives_one() {
    let patterns =
        [r"\\.", r"[^\\]", ".", r"\n", "^.", r"[^a]", "a/b", "a$", "a*", r"\\(.|\n)?", "a", "ab"];
    let (mut rng, workspace, mut warned) = (fastrand::Rng::with_seed(13), Workspace::new(), 0);
    for _ in 0..300 {
        let mut file = format!(
            "%option nodefault {}bit\n%{} A\n%%\n",
            7 + rng.u32(..2),
            ["s", "x"][rng.usize(..2)]
        );
        for _ in 0..rng.u32(2..9) {
            file += &format!(
                "{}{}  ;\n",
                ["", "<*>", "<*>", "<A>"][rng.usize(..4)],
                patterns[rng.usize(..patterns.len())]
            );
        }
        let mut flex = Command::new("flex");
        let run = Run::of(
            flex.args(["-o", "s.c", "s.l"]).current_dir(workspace.write("s.l", &file).path()),
            b"",
        );
        let findings = grammar(&file).check().unwrap().findings;
        let warns = findings.iter().any(|found| {
            (found.kind, found.severity) == (FindingKind::Unmatched, Severity::Warning)
        });
        assert_eq!(
            (run.code, run.stderr.contains("default rule can be matched")),
            (0, warns),
            "{file}"
        );
        warned += usize::from(warns);
    }
    assert!((50..250).contains(&warned), "{warned}");
}
