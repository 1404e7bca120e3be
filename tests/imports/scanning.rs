//! What the tests of both formats share.

use std::path::{Path, PathBuf};

use regeq::{Emit, Grammar};

/// Kind, start and end.
pub type Token = (Option<String>, usize, usize);

pub fn tokens(grammar: &Grammar, inputs: &[impl AsRef<[u8]>]) -> Vec<Vec<Token>> {
    let lexer = grammar.lexer().unwrap();
    let plain = |token: regeq::Token| {
        (token.name().map(str::to_owned), token.span().start, token.span().end)
    };
    inputs.iter().map(|input| lexer.tokens(input.as_ref()).map(plain).collect()).collect()
}

/// Each token as `KIND:text`, with `?` for no kind.
pub fn shown(grammar: &Grammar, input: &str) -> String {
    let show = |(kind, start, end): Token| {
        format!("{}:{}", kind.as_deref().unwrap_or("?"), &input[start..end])
    };
    itertools::join(tokens(grammar, &[input]).concat().into_iter().map(show), " ")
}

/// The grammar by way of TOML, which must mean the same.
pub fn converted(grammar: &Grammar) -> Grammar {
    let text = grammar.emit(&Emit::toml()).unwrap();
    let converted = Grammar::parse(&text).unwrap();
    assert_eq!(converted.snapshot().unwrap(), grammar.snapshot().unwrap(), "{text}");
    converted
}

pub fn seed() -> u64 {
    crate::common::seed(1)
}

/// A copy of one of the `drivers`, where what it builds or installs is kept between runs.
pub fn driver_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    for entry in
        std::fs::read_dir(format!("{}/tests/imports/drivers/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    {
        let entry = entry.unwrap();
        std::fs::copy(
            entry.path(),
            folder.join(entry.file_name().to_str().unwrap().trim_end_matches(".in")),
        )
        .unwrap();
    }
    folder
}
