//! What is made of C code: kinds, changes of mode, and what cannot be followed.

use regeq::Emit;

use crate::common::Workspace;
use crate::parse;

fn file(code: &str, action: &str) -> String {
    format!("%{{\n{code}\n%}}\n%x S T\n%%\na {action}\n<S,T>z return Z;\n")
}

/// The rule's fields in TOML less its pattern, or why it cannot be followed.
fn reading(code: &str, action: &str) -> String {
    match parse(file(code, action)).emit(&Emit::toml()) {
        Ok(toml) => {
            let rule = toml.lines().find_map(|line| line.strip_prefix("  { name = ")).unwrap();
            let (name, rest) =
                rule.strip_suffix(" },").unwrap().split_once("literal = \"a\"").unwrap();
            format!("{}{rest}", name.trim_end_matches([' ', ',']).trim_matches('"'))
        }
        Err(error) => error.message().split_once(") ").unwrap().1.to_owned(),
    }
}

fn meaning(text: &str) -> String {
    parse(text).snapshot().unwrap()
}

#[test]
fn plain_returns_and_changes_of_mode_are_followed() {
    let cases = [
        ("return IF;", "IF"),
        ("{ return ( (IF) ) ; /* } */ }", "IF"),
        ("return '}';", "'}'"),
        ("return -1;", "-1"),
        ("return yy::parser::token::IF;", r#"IF, action = "yy::parser::token::""#),
        ("{ return IF; break; } // {", "IF"),
        ("{ n = atoi ( yytext ); return N; }", r#"N, action = "n=atoi(yytext);""#),
        (r#"{ f("} /* ", '{'); return N; }"#, r#"N, action = '''f("} /* ",'{');'''"#),
        ("{ int n = a - -b; { return N; } }", r#"N, action = "int n=a- -b;""#),
        ("{ while (f()) break; return N; }", r#"N, action = "while(f())break;""#),
        ("", "skip, skip = true"),
        ("{ ; {} } /* nothing */", "skip, skip = true"),
        ("BEGIN S;", r#"skip, skip = true, goto = "S""#),
        ("BEGIN(2);", r#"skip, skip = true, goto = "T""#),
        ("BEGIN(INITIAL);", r#"skip, skip = true, goto = "main""#),
        ("{ BEGIN 0; return A; }", r#"A, goto = "main""#),
        ("yy_push_state(T, yyscanner); return A;", r#"A, push = "T""#),
        (
            "{ if (x) f(); else g(); yy_pop_state(); return A; }",
            r#"A, pop = true, action = "if(x)f();else g();""#,
        ),
        (
            "{ s = YY_START; BEGIN(S); return A; }",
            r#"A, goto = "S", action = "s=YY_START;BEGIN(S);""#,
        ),
        (
            r#"{ f("BEGIN(S)"); /* REJECT */ s.input(); return A; }"#,
            r#"A, action = 'f("BEGIN(S)");s.input();'"#,
        ),
    ];
    for (action, expected) in cases {
        assert_eq!(reading("", action), expected, "{action}");
    }
}

/// The hashes are the start of what `printf %s 'lines++;' | sha256sum` prints.
#[test]
fn other_actions_get_names_that_never_change() {
    assert_eq!(reading("", "{ lines ++ ; }"), r#"lines_df7fa075, action = "lines++;""#);
    let long = format!("log({});", ["argument"; 8].join(", "));
    assert_eq!(
        reading("", &long),
        r#"log_argument_argument_9ef815c0, action = "log(argument,argument,argument,argument,... 9ef815c047a29712""#
    );
    for action in [
        "return yytext[0];",
        "return x ? A : B;",
        "return (A) + (B);",
        "{ if (x) return B; return A; }",
        "{ if (x) break; return A; }",
        "{ if (x) yyterminate(); return A; }",
        "{ int Kind = find(); return Kind; }",
        "{\n#ifdef X\nreturn A;\n#endif\n}",
    ] {
        let reading = reading("", action);
        let (name, rest) = reading.split_once(", ").unwrap();
        assert!(name.len() > 9 && rest.contains("return"), "{reading}");
    }
}

#[test]
fn what_cannot_be_known_is_not_followed() {
    let cases = [
        ("REJECT;", "uses REJECT"),
        ("yyless(0);", "calls yyless"),
        ("yymore();", "calls yymore"),
        ("unput('x');", "calls unput"),
        ("while (input() != '\\n');", "calls input"),
        ("yy_set_bol(1);", "calls yy_set_bol"),
        ("return yylex();", "calls yylex"),
        ("yypush_buffer_state(b);", "may switch input with yypush_buffer_state"),
        ("if (x) BEGIN(S);", "changes mode conditionally"),
        ("if (x) f(); else { yy_pop_state(); }", "changes mode conditionally"),
        ("for (;;) yy_push_state(S);", "changes mode conditionally"),
        ("x && (BEGIN(S));", "changes mode conditionally"),
        ("{ if (x) return A; BEGIN(S); }", "changes mode conditionally"),
        ("do { if (x) break; BEGIN(S); } while (0);", "changes mode conditionally"),
        ("{ again: f(); yy_push_state(S); if (x) goto again; }", "changes mode conditionally"),
        ("{\n#if X\nf();\nBEGIN(S);\n#endif\n}", "changes mode conditionally"),
        ("BEGIN(saved);", "switches to a computed mode"),
        ("BEGIN(S) + 1;", "switches to a computed mode"),
        ("BEGIN(x ? S : T);", "switches to a computed mode"),
        ("{ yy_pop_state(); yy_push_state(S); }", "may change mode more than once"),
        ("{ BEGIN(S); if (x) BEGIN(T); }", "may change mode more than once"),
        ("ENTER(S);", "passes the start condition S to ENTER"),
        ("goto elsewhere;", "jumps out to the label elsewhere"),
    ];
    for (action, expected) in cases {
        assert_eq!(reading("", action), expected, "{action}");
    }
}

#[test]
fn macros_and_functions_hide_nothing() {
    let cases = [
        ("#define IF 258", "return IF;", "IF"),
        ("#define GIVE(t) { n++; return (t); }", "GIVE(A)", r#"A, action = "n++;""#),
        ("#define KEY(t) f(#t); \\\n return K_ ## t", "KEY(A);", r#"K_A, action = 'f("A");'"#),
        ("#define GO(s) do { BEGIN(s); } while (0)", "GO(S);", r#"skip, skip = true, goto = "S""#),
        ("#define GO BEGIN\n#define OUT (0)", "GO T;", r#"skip, skip = true, goto = "T""#),
        ("#define yyterminate() return END", "yyterminate();", "END"),
        ("#define CHECK if (x) return B", "CHECK; BEGIN(S);", "changes mode conditionally"),
        ("#define GO BEGIN(S)", "if (x) GO;", "changes mode conditionally"),
        ("#define BACK yyless(1); BACK", "BACK;", "calls yyless"),
        ("#if X\n#define GO BEGIN(S)\n#else\n#define GO\n#endif", "GO;", "changes mode through GO"),
        ("#if X\n#define OUT return 0\n#endif", "OUT; BEGIN(S);", "changes mode conditionally"),
        ("void f(void) { g(); }\nvoid g(void) { unput(1); }", "f();", "calls unput through f"),
        ("f(a) int a; { BEGIN(S); }", "f(1);", "changes mode through f"),
        ("namespace n { void L::f() const { BEGIN(S); } }", "f();", "changes mode through f"),
        (
            "int f(void) PURE;\nvoid g(void) { BEGIN(S); }",
            "f(); return A;",
            r#"A, action = "f();""#,
        ),
        (
            "int f(void) { return 1; }",
            "f(); BEGIN(S); return A;",
            r#"A, goto = "S", action = "f();""#,
        ),
        (
            "#define LOW(c) c | 32\nvoid g(void) { BEGIN(S); }",
            "LOW(c); return A;",
            r#"A, action = "LOW(c);""#,
        ),
        ("#define YY_DECL int next(State *s)", "return next(s);", "calls next"),
        ("#if X\n#define FAIL goto bad\n#endif", "FAIL;", "jumps out to the label bad"),
        ("#define PUT unput", "PUT(c);", "calls unput"),
        ("#define YY_USER_ACTION column += yyleng;", "return A;", "A"),
        (
            "#define YY_USER_ACTION if (x) BEGIN(S);",
            "return A;",
            "depends on YY_USER_ACTION, which changes mode",
        ),
        (
            "#define YY_USER_ACTION if (x) break;",
            "return A;",
            "depends on YY_USER_ACTION, which may pass over the action",
        ),
        ("#define YY_USER_INIT yyin = f(); BEGIN(INITIAL);", "return A;", "A"),
        (
            "#define YY_USER_INIT BEGIN(S);",
            "return A;",
            "depends on YY_USER_INIT, which changes mode",
        ),
        ("int main() { yyin = f(); yylex(); }", "return A;", "A"),
        ("int main() { BEGIN(S); yylex(); }", "return A;", "depends on main, which changes mode"),
        (
            "#define YY_BREAK",
            "f();",
            "may run on into the next action, since YY_BREAK is redefined",
        ),
        ("#define YY_BREAK", "{ break; }", "skip, skip = true"),
    ];
    for (code, action, expected) in cases {
        assert_eq!(reading(code, action), expected, "{code} {action}");
    }
    let error = parse("%x S\n%%\n  BEGIN(S);\na\nb\nc\nd\n").lexer().unwrap_err();
    assert!(
        error
            .message()
            .ends_with("every rule depends on the code before the first rule, which changes mode")
    );
    let error = parse("%%\n  if (pending) return DEDENT;\na return A;\n").lexer().unwrap_err();
    assert!(error.message().ends_with("which may return a token of its own"));
    let error = parse("%option prefix=\"my\"\n%%\na myrestart(f);").lexer().unwrap_err();
    assert!(error.message().ends_with("may switch input with myrestart"));
}

#[test]
fn a_changed_action_is_a_change_and_a_reformatted_one_is_not() {
    let same = [
        ("{ f(1); return A; }", "{\n  f ( 1 ) ;  // one\n  return (A);\n}"),
        ("f(); BEGIN(S);", "{ { BEGIN S; } f(); ; }"),
        ("if (x) yyless(1);", "%{ if(x) /* back */\n yyless( 1 ); %}"),
    ];
    for (old, new) in same {
        assert_eq!(meaning(&file("", old)), meaning(&file("", new)), "{new}");
    }
    let long = "f(a_long_argument, a_long_argument, a_long_argument, a_long_argument, @);";
    let edits = [
        ("", "{ f(@); return A; }", "1", "2"),
        ("", "f(\"a@b\");", " ", "  "),
        ("", "x = a@b;", "+ +", "++"),
        ("", long, "1", "2"),
        ("", "{ yyless(1); return @; }", "A", "B"),
        ("", "{ yyless(1); BEGIN(@); }", "S", "T"),
        ("", "if (x) BEGIN(@);", "S", "T"),
        ("", "@", "s = YY_START; BEGIN(S);", "BEGIN(S); s = YY_START;"),
        ("", "@", "{ int n; } f(n);", "int n; f(n);"),
        ("#define GIVE return @", "GIVE;", "A", "B"),
        ("#if X\n#define GIVE return @\n#endif", "GIVE;", "A", "B"),
        ("void f(void) { BEGIN(@); }", "f();", "S", "T"),
        ("#define YY_USER_INIT BEGIN(@);", "return A;", "S", "T"),
        ("#define NEXT @", "BEGIN(NEXT);", "S", "T"),
        ("int next(void) { return @; }", "BEGIN(next());", "S", "T"),
        ("#define ECHO return @", "return X;", "A", "B"),
        ("#define yyterminate() return @", "return X;", "A", "B"),
        ("", "return @::X;", "a", "b"),
        ("", "{ // c:@\n return B;\n return A; }", "\\", ""),
        ("", r#"f(R"(a " c@d ")");"#, " ", "  "),
    ];
    for (code, action, old, new) in edits {
        let [old, new] = [old, new].map(|word| file(code, action).replace('@', word));
        assert_ne!(meaning(&old), meaning(&new), "{new}");
    }
    assert_eq!(meaning("%%\na f();\nb { f(); }\nc g();"), meaning("%%\nc g();\nb |\na f();"));
}

#[test]
fn warnings_are_never_false() {
    let workspace = Workspace::new();
    let warnings = |text: &str| {
        let run = workspace.write("scan.l", text).run(&["lexer", "check", "scan.l", "--json"]);
        let report = run.json_lines().remove(0);
        let findings = report["findings"].as_array().unwrap().iter();
        let warnings = findings.filter(|finding| finding["severity"] == "warning");
        let [kind, mode] = ["kind", "mode"];
        itertools::join(warnings.map(|w| format!("{} {}", w[kind], w[mode]).replace('"', "")), ", ")
    };
    let unreachable = [
        ("", "return A;", "unreachable-mode S, unreachable-mode T"),
        ("", "if (YY_START == T) BEGIN(S);", "unreachable-mode T"),
        ("", "{ yyless(0); yy_push_state(T); }", "unreachable-mode S"),
        ("", "BEGIN(next);", ""),
        ("", "{ next = T; RESUME; }", "unreachable-mode S"),
        ("", "{ enter(S); driver.enter(1, T); }", ""),
        ("", "return A;\n<<EOF>> if (x) BEGIN(S);", "unreachable-mode T"),
        ("void for_the_parser(void) { BEGIN(T); }", "return A;", "unreachable-mode S"),
        ("#define GO(s) BEGIN(s)", "GO(S);", "unreachable-mode T"),
        ("#define YY_USER_INIT BEGIN(S)", "return A;", "unreachable-mode T"),
    ];
    for (code, action, expected) in unreachable {
        assert_eq!(warnings(&file(code, action)), expected, "{code} {action}");
    }
    assert_eq!(warnings("%%\n[a-z] f();\na g();"), "shadowed main");
    assert_eq!(warnings("%%\n[a-z] if (x) REJECT;\na g();"), "");
    assert_eq!(warnings(" #define NEXT REJECT\n%%\n[a-z] NEXT;\na g();"), "");
    assert_eq!(warnings("%%\na*/b f();\nb g();"), "shadowed main, empty-match main");
}

#[test]
fn end_of_input_rules_get_their_modes_as_in_flex() {
    let text = "%s S\n%x T U\n%%\n<T><<EOF>> return 1;\n<<EOF>> return 2;\n<U><<EOF>> return 3;\na |\n<<EOF>> return 4;";
    let toml = r#"rules = [
        { name = "1", end_of_input = true, modes = ["T"] },
        { name = "2", end_of_input = true, modes = ["main", "S", "U"] },
        { name = "4", literal = "a", modes = ["main", "S"] },
    ]"#;
    assert_eq!(meaning(text), regeq::Grammar::parse(toml).unwrap().snapshot().unwrap());
}
