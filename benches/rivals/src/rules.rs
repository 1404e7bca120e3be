//! A grammar file's rules, for handing to the rivals. Modes are not needed here.

pub struct Rules {
    pub rules: Vec<Rule>,
    pub bytes: bool,
}

pub struct Rule {
    pub kind: usize,
    /// In Rust syntax, with fragments written out.
    pub regex: String,
    pub skip: bool,
}

pub fn read(text: &str) -> Rules {
    let grammar: toml::Table = text.parse().unwrap();
    let fragments = grammar.get("fragments").and_then(toml::Value::as_table);
    let mut kinds = Vec::new();
    let rules = grammar["rules"].as_array().unwrap().iter().map(|rule| {
        let field = |name| rule.get(name).and_then(toml::Value::as_str);
        let mut regex = field("literal")
            .map_or_else(|| field("regex").unwrap().to_owned(), regex_syntax::escape);
        for (name, body) in fragments.into_iter().flatten() {
            regex =
                regex.replace(&format!("(?&{name})"), &format!("(?:{})", body.as_str().unwrap()));
        }
        let kind = kinds.iter().position(|&kind| kind == field("name")).unwrap_or_else(|| {
            kinds.push(field("name"));
            kinds.len() - 1
        });
        Rule { kind, regex, skip: rule.get("skip").is_some() }
    });
    Rules { rules: rules.collect(), bytes: grammar.contains_key("bytes") }
}

/// The grammars on which scanners race, from the benchmark's folder.
pub const GRAMMARS: [(&str, &str); 4] = [
    ("c", "../../examples/grammars/c.toml"),
    ("json", "../../examples/grammars/json.toml"),
    ("sql", "grammars/sql.toml"),
    ("python", "grammars/python.toml"),
];

/// A grammar as the contestants get it. Its last rule takes any character, because they differ in
/// how much they give up where no rule matches: logos gives up all that it has read.
pub fn for_racing(text: &str, skips: bool) -> String {
    let mut grammar: toml::Table = text.parse().unwrap();
    let rules = grammar["rules"].as_array_mut().unwrap();
    rules.push("name = 'OTHER'\nregex = '(?s:.)'".parse::<toml::Table>().unwrap().into());
    for rule in rules.iter_mut().filter(|_| !skips) {
        rule.as_table_mut().unwrap().remove("skip");
    }
    grammar.to_string()
}
