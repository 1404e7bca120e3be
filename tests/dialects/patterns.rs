//! Seeded random patterns: well-formed ones, and jumbles of every dialect's pieces.

use fastrand::Rng;
use regeq::Syntax;

use crate::programs::engine_of;

/// Those that have an engine to be asked.
pub const DIALECTS: [Syntax; 13] = [
    Syntax::Js2023,
    Syntax::Js2025,
    Syntax::Python311,
    Syntax::Python314,
    Syntax::Pcre1042,
    Syntax::Pcre1047,
    Syntax::Go119,
    Syntax::Go127,
    Syntax::Java17,
    Syntax::Java25,
    Syntax::Ruby,
    Syntax::Posix,
    Syntax::PosixBasic,
];

const PIECES: &str = r"a a b b A k s i é ſ 😀 0 1 7 8 _ - - , . : = ! < > # & ' / ^ $ | * + ? ( ( ) ) ) [ [ [^ ] ] ] { } \
    {2} {1,2} {,2} {2,} {,} {} {0} {2,1} {01} {1, *? *+ ++ ?+ \( \) \| \{ \} \{2\} \{,1\} \+ \? \< \> \` \' \- \] \\ \. \/ \_ \é \😀 \
    (?: (?= (?! (?<= (?<! (?> (?| (?# (?<n> (?P<n> (?'n' (?<1> (?i) (?-i) (?i: (?-i: (?s) (?m) (?x) (?xx) (?U) (?u) (?^) (? (?J) \
    (*F) (*UCP) (*pla: \d \D \w \W \s \S \b \B \A \z \Z \G \K \h \H \v \V \R \N \Q \E \Q \E \a \e \f \n \r \t \c \cA \cj \c1 \k \k<n> \g \
    \0 \1 \01 \12 \18 \141 \400 \8 \x \x6 \x61 \x{61} \x{1F600} \u \u0061 \u{61} \uD83D \uDE00 \U0001F600 \o{141} \N{U+61} \
    \p \pL \p{L} \p{Lu} \P{Ll} \p{^Lu} \p{Ogham} \p{sc=Latn} \p{lu} [:alpha:] [:^digit:] [:upper:] [:word:] [:foo:] [: :] [.a.] [.-.] [=a=] a-z A-z Z-a";

/// What the newer versions and the newer dialects add.
const NEWER_PIECES: &str = r"&& && -- [a] [^a] [a-c&&[^b]] [\w--\d] \q{ab|c} \q{} \q{K} !! \& \! (?<n>a)| (?s-i: (?ii: (?-: (?m: \
    (?[ ]) (?[[a]|\d]) (?[![a]&\w]) (?a) (?aD) (?aW) (?aP) (?-aT) (?r) (?d) (?c) (*UTF8) (*LF) (?1) (?-1) (?+1) (?&n) \g<1> \g<n> \g{-1} (?(DEFINE) \
    \N{EM␣DASH} \N{LF} \N{nope} \p{Letter} \p{lc} \p{ASCII} \p{Alpha} \p{IsAlpha} \p{IsLatin} \p{InOgham} \p{Bidi_M} \p{javaLetter} \
    \0141 \C-a \k'n' [[:<:]] [[:>:]] ss ß {2}+ {2}? {1,2}+ (a) (a)";

const ATOMS: &str =
    r"a a a b b b c A k s é 😀 . . [ab] [^a] [a-c] [^\W_] [😀b] [[:alpha:]] \w \W \s \S \d";
const ANCHORS: &str = r"^ $ \b \B";

pub fn flags(syntax: Syntax, rng: &mut Rng) -> String {
    let letters = match engine_of(syntax) {
        _ if syntax == Syntax::Js2025 && rng.bool() => {
            return ["v", "v", "iv", "msv"][rng.usize(..4)].into();
        }
        _ if syntax == Syntax::Pcre1047 => "iimrsuuxADU",
        Syntax::Java => "diimsuxU",
        Syntax::Ruby => "imx",
        Syntax::Js => "imsuuy",
        Syntax::Python => "aimsx",
        Syntax::Pcre => "imsuxADU",
        Syntax::Go => "imsU",
        _ => "i",
    };
    let mut chosen: Vec<char> = letters.chars().filter(|_| rng.u32(..4) == 0).collect();
    chosen.dedup();
    chosen.into_iter().collect()
}

fn pick(words: &'static str, rng: &mut Rng) -> &'static str {
    rng.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
}

/// A few pieces in any order, often within a bracket or a group.
pub fn jumble(rng: &mut Rng) -> String {
    let pieces = (0..rng.usize(1..6)).map(|_| match rng.u32(..24) {
        0 => " ",
        1 => "\n",
        2..6 => pick(ATOMS, rng),
        6..10 => pick(NEWER_PIECES, rng),
        _ => pick(PIECES, rng),
    });
    let body = pieces.collect::<String>().replace('␣', " ");
    match rng.u32(..8) {
        0 | 1 => format!("[{body}]"),
        2 => format!("[^{body}]"),
        3 => format!("{}{body})", pick("( (?: (?<= (?i:", rng)),
        4 => format!("a{body}"),
        _ => body,
    }
}

/// A pattern that is mostly valid in `syntax`, and nests what it has.
pub fn well_formed(syntax: Syntax, depth: u32, rng: &mut Rng) -> String {
    let (openings, suffixes, extras) = match engine_of(syntax) {
        _ if syntax == Syntax::Js2025 => (
            "( (?: (?= (?! (?<= (?<! (?i: (?-i: (?ms: (?<n>",
            "?",
            r"[^] \n \1 \k<n> [\q{ab|A}k] [\w--[a-b]] [^\P{Lu}&&\w]",
        ),
        Syntax::Java => (
            "( (?: (?= (?! (?<= (?<! (?> (?i: (?iu: (?-i: (?m: (?d:",
            "? +",
            r"\A \Z \z \R \h \n \r (?i) \1 [a-c&&[^b]]",
        ),
        Syntax::Ruby => (
            "( (?: (?= (?! (?<= (?<! (?> (?i: (?-i: (?m: (?a: (?u:",
            "? +",
            r"\A \Z \z \R \h \n (?i) \K \1 \g<1> [a-c&&[^b]]",
        ),
        Syntax::Js => {
            ("( (?: (?= (?! (?<= (?<!", "?", r"\uD83D \uDE00 [^] [\uDC00-\uDFFF] \n \1 \1")
        }
        Syntax::Python => {
            ("( (?: (?= (?! (?<= (?<! (?> (?> (?i: (?-i: (?m: (?=)(?a:", "? +", r"\A \Z \n \1")
        }
        Syntax::Pcre => (
            "( (?: (?= (?! (?<= (?<! (?> (?> (?i: (?| (?m: ((?U)",
            "? +",
            r"\A \Z \z \R \h \n (?i) \K \1 \1 (?1) [[:<:]]",
        ),
        Syntax::Go => ("( (?: (?i: (?-i: (?m: (?s:", "?", r"\A \z \n (?i) \pL"),
        _ => ("(", "", r"\< \> [^[:lower:]]"),
    };
    let spelled = |text: &str| match syntax {
        Syntax::PosixBasic => text
            .chars()
            .map(|c| if "(){}|+?".contains(c) { format!(r"\{c}") } else { c.into() })
            .collect(),
        _ => text.to_owned(),
    };
    let mut pattern = String::new();
    for index in 0..rng.usize(1..4) {
        if index > 0 && rng.u32(..4) == 0 {
            pattern += &spelled("|");
        }
        match rng.u32(..10) {
            0 => {
                pattern += pick(if rng.bool() { ANCHORS } else { extras }, rng);
                continue;
            }
            1..5 if depth > 0 => {
                pattern += &spelled(pick(openings, rng));
                pattern += &well_formed(syntax, depth - 1, rng);
                pattern += &spelled(")");
            }
            _ => pattern += pick(ATOMS, rng),
        }
        if rng.u32(..5) < 2 {
            pattern += &spelled(pick("* + ? * + ? {2} {0,2} {1,3} {2,} {0}", rng));
            if !suffixes.is_empty() && rng.u32(..3) == 0 {
                pattern += pick(suffixes, rng);
            }
        }
    }
    pattern
}
