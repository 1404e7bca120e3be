//! Keeps those of the enums in `enums.txt`, one to a line, that logos accepts.

fn main() {
    println!("cargo::rerun-if-changed=enums.txt");
    let (mut modules, mut scanners) = (String::new(), String::new());
    for (number, source) in std::fs::read_to_string("enums.txt").unwrap().lines().enumerate() {
        if logos_codegen::generate(source.parse().unwrap()).to_string().contains("compile_error") {
            scanners += "None,\n";
        } else {
            modules += &format!("mod m{number} {{ use logos::Logos; {source} }}\n");
            let input = if source.contains("utf8 = false") { "input.as_bytes()" } else { "input" };
            scanners += &format!("Some(|input| show(m{number}::Token::lexer({input}))),\n");
        }
    }
    let code = format!("{modules}const SCANNERS: &[Option<fn(&str) -> String>] = &[{scanners}];");
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/enums.rs", code).unwrap();
}
