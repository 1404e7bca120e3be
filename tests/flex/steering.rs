//! Random files whose actions steer the scanner, built by flex and by regeq-flex.

use fastrand::Rng;

use crate::common::Workspace;
use crate::compile::{Generator, STRICT, build, run};
use crate::random::{self, pattern, pick, whole_pattern};

/// Logs each match. An input comes as a line with its length, and is read in pieces of a given size.
const HEAD: &str = r#"
%{
#include <setjmp.h>
static char text[1 << 12];
static int length, taken, piece, fuel, depth;
static jmp_buf spent;
#define YY_INPUT(into, result, most) { \
    int count = length - taken < piece ? length - taken : piece; \
    if (count > (int)(most)) count = (int)(most); \
    memcpy(into, text + taken, (size_t)count); taken += count; result = count; }
#define YY_USER_ACTION { \
    printf("%d<%d,%d,%d>", yy_act, YY_START, yylineno, YY_AT_BOL()); \
    for (int i = 0; i < yyleng; i++) printf("%02x", (unsigned char)yytext[i]); \
    printf(" "); \
    if (--fuel == 0) longjmp(spent, 1); }
#define ECHO
#ifdef __cplusplus
#define INPUT yyinput
#else
#define INPUT input
#endif
#ifdef REENTRANT
#define ONLY yyscanner
#define ALSO , yyscanner
#else
#define ONLY
#define ALSO
#endif
%}
%s SOFT
%x HARD DEEP IDLE
ONE [bc]
EITHER a|b{ONE}
WORD ab
%%
"#;

const TAIL: &str = r#"
<HARD><<EOF>>  { printf("end "); BEGIN(SOFT); }
%%
#ifdef REENTRANT
static yyscan_t yyscanner;
#endif
int main(void) {
    while (scanf("%d %d", &length, &piece) == 2 && getchar() && fread(text, 1, (size_t)length, stdin)) {
        int token;
        taken = depth = 0;
        fuel = 200;
#ifdef REENTRANT
        yylex_init(&yyscanner);
#endif
        if (!setjmp(spent)) while ((token = yylex(ONLY)) != 0) printf("=%d ", token);
        yylex_destroy(ONLY);
        puts("");
    }
    return 0;
}
"#;

/// What a file's actions may do. In flex some of these are undefined together.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Rejecting,
    Pushing,
    Appending,
}

fn action(family: Family, is_array: bool, rng: &mut Rng) -> String {
    let mode = pick(rng, "INITIAL SOFT HARD DEEP");
    match (rng.u8(..14), family) {
        (0, _) => format!("if (yyleng % 2) BEGIN({mode});"),
        (1, _) => format!("{{ yy_push_state({mode} ALSO); depth++; }}"),
        (2, _) => {
            "if (depth > 0) { printf(\"%d \", yy_top_state(ONLY)); depth--; yy_pop_state(ONLY); }"
                .into()
        }
        (3, _) => "yy_set_bol(yyleng % 2)".into(),
        (4, Family::Appending) if is_array => "yymore();".into(),
        (4, _) => "{ yyless((yyleng + 1) / 2); printf(\"%zu \", strlen(yytext)); }".into(),
        (5, Family::Pushing | Family::Rejecting) => format!("{{ yyless(0); BEGIN({mode}); }}"),
        (6..9, Family::Rejecting) => "if (fuel % 3) REJECT".into(),
        (6..9, Family::Appending) => "yymore();".into(),
        (6, Family::Pushing) => "if (fuel % 2) { unput('a'); unput('\\n'); unput('b'); }".into(),
        (7, Family::Pushing) => {
            "{ int c = INPUT(ONLY); printf(\"%d \", c); if (c == 'a') unput('b'); }".into()
        }
        (8, Family::Pushing) => "{ int c; do c = INPUT(ONLY); while (c != 0 && c != 'b'); }".into(),
        (9, _) => ";".into(),
        _ => format!("return {};", rng.u8(1..)),
    }
}

fn specification(rng: &mut Rng) -> String {
    let family = [Family::Rejecting, Family::Pushing, Family::Appending][rng.usize(..3)];
    let is_array = rng.u8(..4) == 0;
    let mut text = String::from("%option stack noyywrap\n");
    text += if is_array { "%array\n" } else { "" };
    text += if rng.bool() { "%option yylineno\n" } else { "" };
    // flex's yylex_destroy forgets to clear what yymore keeps in an array.
    let is_reentrant = rng.bool() || is_array && family == Family::Appending;
    text += if is_reentrant { "%option reentrant\n%top{\n#define REENTRANT\n}\n" } else { "" };
    // flex cannot grow the buffer of a scanner that rejects or has variable trailing context.
    let is_small = family == Family::Appending && rng.bool();
    text += if is_small { "%top{\n#define YY_BUF_SIZE 4\n}\n" } else { "" };
    text += HEAD;
    for _ in 0..rng.usize(2..10) {
        let conditions =
            if rng.bool() { pick(rng, "<SOFT> <HARD> <DEEP,INITIAL> <*> <*>") } else { "" };
        let pattern = match rng.u8(..8) {
            0 if !is_small && family != Family::Appending => {
                format!("{}/({})c*", pick(rng, "a+ [ab]+ ab? (a|bb)+ b*a"), pattern(rng, 1))
            }
            1 => pick(rng, r#"[a-c]+ [a-c]+ a[^c]*c [\x20\n]+ a*/b"#).to_owned(),
            2 => {
                ["aa", "ab", "abc", "ba", "bb", "cab"]
                    .map(|word| format!("{word}  return '{}';\n", &word[..1]))
                    .concat()
                    + "[a-c]+"
            }
            _ => whole_pattern(rng, 2),
        };
        // With an array, flex drops what yymore kept if the next rule has trailing context.
        let has_context = pattern.ends_with('$') || pattern.replace("/* or */", "").contains('/');
        if has_context && is_array && family == Family::Appending {
            continue;
        }
        text += &format!("{conditions}{pattern}  {}\n", action(family, is_array, rng));
    }
    // Many states make the scanner a table, and very many a packed one.
    let padding = [0, 0, 0, 30, 400][rng.usize(..5)];
    let words = (0..padding).map(|_| (0..8).map(|_| rng.alphanumeric()).collect::<String>());
    text += &if padding > 0 {
        format!("<IDLE>{}  ;\n", words.collect::<Vec<_>>().join("|"))
    } else {
        String::new()
    };
    text + TAIL
}

#[test]
#[ignore = "needs flex and g++"]
fn steering_actions_print_the_same_as_with_flex() {
    let seed = crate::common::seed(13);
    std::thread::scope(|scope| {
        for half in 0..2 {
            scope.spawn(move || compare_files(&mut Rng::with_seed(2 * seed + half), 45));
        }
    });
}

fn compare_files(rng: &mut Rng, count: usize) {
    let workspace = Workspace::new();
    for index in 0..count {
        let text = specification(rng);
        // flex cuts what yymore keeps in an array at the first NUL.
        let avoids_nul = text.contains("%array") && text.contains("yymore");
        let mut input = || {
            let bytes = random::input(rng)
                .into_iter()
                .map(|byte| if avoids_nul { byte.max(1) } else { byte });
            (bytes.collect::<Vec<_>>(), pick(rng, "1 1 2 7 4096 4096"))
        };
        let inputs: Vec<_> = (0..120).map(|_| input()).collect();
        let framed = inputs.iter().map(|(input, piece)| {
            [format!("{} {piece}\n", input.len()).as_bytes(), input].concat()
        });
        let framed = framed.collect::<Vec<_>>().concat();
        workspace.write("scan.l", &text);
        let compiler = if index % 4 == 0 { "g++ -x c++" } else { "cc -std=c99" };
        build(&workspace, Generator::Flex, "scan.l", "cc -w");
        let theirs = run(&workspace, &framed);
        build(
            &workspace,
            Generator::Regeq,
            "scan.l",
            &format!("{compiler} {STRICT} -fsanitize=address,undefined -fno-sanitize-recover"),
        );
        let ours = run(&workspace, &framed);
        assert_eq!((ours.code, ours.stderr.as_str()), (0, ""), "with\n{text}");
        let shown = text.replace(HEAD, "%%\n").replace(TAIL, "");
        for ((ours, theirs), (input, piece)) in
            ours.stdout.lines().zip(theirs.stdout.lines()).zip(&inputs)
        {
            let input = input.escape_ascii();
            assert_eq!(ours, theirs, "on \"{input}\" in pieces of {piece} with\n{shown}");
        }
        assert_eq!(
            (theirs.code, ours.stdout.lines().count()),
            (0, inputs.len()),
            "{} with\n{shown}",
            theirs.stderr
        );
    }
}
