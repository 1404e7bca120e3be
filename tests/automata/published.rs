//! Other people's files, and the answers that their books give. Opt-in: see docs/testing.md.

use std::collections::BTreeMap;

use itertools::Itertools;
use regeq::{ErrorKind, Format, Language, Options, Relation};

use super::common::{json_lines, regeq, strings, test_data};
use super::dfa_of;

fn open(file: &str) -> Language {
    Options::new().read(test_data(file)).unwrap()
}

fn forlan(name: &str) -> Language {
    open(&format!("corpus/forlan/3.13-{name}"))
}

fn merged(language: &Language) -> Vec<String> {
    language
        .merged_states()
        .unwrap()
        .unwrap()
        .iter()
        .map(|names| names.join(","))
        .sorted()
        .collect()
}

fn complete_states(file: &str) -> serde_json::Value {
    let run =
        regeq(&["dfa", "--stats", "--json", "--complete", "-f", test_data(file).to_str().unwrap()]);
    run.json_lines()[0]["states"].clone()
}

#[test]
#[ignore = "needs the test data"]
fn the_known_answers_hold() {
    assert_eq!(merged(&open("cases/eight-states.csv")), ["S0,S4,S5", "S1", "S2,S7", "S6"]);
    assert_eq!(complete_states("cases/eight-states.csv"), 5);
    let abb = open("cases/ends-in-abb.md");
    assert_eq!(merged(&abb), ["A,C", "B", "D", "E"]);
    assert_eq!(abb.minimal_dfa().unwrap(), dfa_of("(a|b)*abb"));

    let (m, n) = (forlan("M.dfa"), forlan("N.dfa"));
    assert_eq!(m.compare(&n).unwrap().relation(), Relation::Equal);
    let working = m.explain_comparison(&n).unwrap().to_string();
    let pairs = working.split_whitespace().filter(|word| word.starts_with('('));
    assert_eq!(pairs.collect_vec(), ["(A,A)", "(B,B)", "(A,C)"]);
    assert_eq!(m.isomorphism(&n).unwrap().mapping(), None);
    let comparison = forlan("dfa3.dfa").compare(&forlan("dfa4.dfa")).unwrap();
    assert_eq!((comparison.only_left(), comparison.only_right()), (Some("11"), Some("110")));

    let input = forlan("minimize-input.dfa");
    assert_eq!(merged(&input), ["A", "B,D", "C", "E,F"]);
    let minimal = super::read(&input.minimal_dfa().unwrap().render(Format::Forlan).unwrap());
    assert!(minimal.isomorphism(&forlan("minimize-expected.dfa")).unwrap().mapping().is_some());
    assert_eq!(complete_states("corpus/forlan/3.13-nfa4-to-16.nfa"), 16);
}

/// A start, the accepting states, and transitions with whole strings as labels.
type Naive = (String, Vec<String>, Vec<[String; 3]>);

/// Good only for well-formed files, and shares nothing with the real readers.
fn naive_reading(text: &str) -> Naive {
    let captures = |pattern: &str, text: &str| {
        let groups = |found: regex::Captures| {
            found
                .iter()
                .skip(1)
                .map(|group| group.map_or("", |g| g.as_str()).to_owned())
                .collect_vec()
        };
        regex::Regex::new(pattern).unwrap().captures_iter(text).map(groups).collect_vec()
    };
    if text.contains("<structure") {
        let states = captures(r#"(?s)<state id="(\d+)"(.*?)</state>"#, text);
        let with = |tag| {
            states
                .iter()
                .filter(|state| state[1].contains(tag))
                .map(|state| state[0].clone())
                .collect_vec()
        };
        let label = |read: &str| read.replace("&lt;", "<").replace("&gt;", ">").replace('λ', "");
        let edges = captures(r"(?s)<from>(\d+).*?<to>(\d+).*?<read(?:/>|>([^<]*))", text);
        let edges = edges.iter().map(|edge| [edge[0].clone(), label(&edge[2]), edge[1].clone()]);
        return (with("<initial").remove(0), with("<final"), edges.collect());
    }
    let text = text.split_whitespace().join("");
    let parts = text.split('{').map(|part| part.split('}').next_back().unwrap()).collect_vec();
    let names = |list: &str| captures(r"(<[^>]*>|\w)", list).concat();
    let edges = captures(r"(<[^>]*>|\w),(\w+|%)->([^;]+)", parts[4]).into_iter().flat_map(|edge| {
        names(&edge[2]).into_iter().map(move |to| [edge[0].clone(), edge[1].replace('%', ""), to])
    });
    (parts[2].into(), names(parts[3]), edges.collect())
}

fn naively_accepts((start, accepting, edges): &Naive, text: &str) -> bool {
    let mut seen = indexmap::IndexSet::from([(start, text)]);
    let mut next = 0;
    while let Some(&(state, rest)) = seen.get_index(next) {
        let leaving = edges.iter().filter(|[from, ..]| from == state);
        seen.extend(leaving.filter_map(|[_, label, to]| Some((to, rest.strip_prefix(label)?))));
        next += 1;
    }
    seen.iter().any(|(state, rest)| rest.is_empty() && accepting.contains(state))
}

#[test]
#[ignore = "needs the test data"]
fn every_file_is_read_correctly_or_refused_with_its_cause() {
    let mut refusals = BTreeMap::from([
        ("jforlan-fa2.fa", "the input symbol `<<jkjkj>j>`"),
        ("jforlan-reg3.reg", "<...> symbols"),
        ("TMabc.jff", "Turing machine"),
        ("WwrPDA.jff", "pushdown automaton"),
        ("no-initial-state.jff", "no initial state"),
    ]);
    let expressions = BTreeMap::from([
        ("jforlan-reg1.reg", "hello"),
        ("jforlan-reg2.reg", "abcd"),
        ("jforlan-reg4.reg", "(hello|bye|then)*"),
        ("jforlan-reg5.reg", "ab|help"),
    ]);
    for folder in ["corpus/forlan", "corpus/jflap"] {
        for path in std::fs::read_dir(test_data(folder)).unwrap().map(|entry| entry.unwrap().path())
        {
            let (name, result) =
                (path.file_name().unwrap().to_str().unwrap(), Options::new().read(&path));
            if let Some(cause) = refusals.remove(name) {
                assert!(result.unwrap_err().message().contains(cause), "{name}");
                continue;
            }
            let language = result.unwrap();
            let dfa = language.minimal_dfa().unwrap();
            if let Some(pattern) = expressions.get(name) {
                assert_eq!(dfa, dfa_of(pattern));
                continue;
            }
            let naive = naive_reading(&std::fs::read_to_string(&path).unwrap());
            let letters: String =
                naive.2.iter().flat_map(|edge| edge[1].chars()).unique().collect();
            let length = 20_000_usize.ilog(letters.len().max(2)) as usize;
            let short =
                if letters.is_empty() { vec![String::new()] } else { strings(&letters, length) };
            for text in short.into_iter().chain(dfa.examples(500).unwrap()) {
                assert_eq!(
                    dfa.matches(&text),
                    naively_accepts(&naive, &text),
                    "{name} on {text:?}"
                );
            }
        }
    }
    assert_eq!(refusals, BTreeMap::new());
}

#[test]
#[ignore = "needs the test data"]
fn patterns_come_back_about_as_short_as_they_went_in() {
    let rows = json_lines(&std::fs::read_to_string(test_data("corpus/schemastore.jsonl")).unwrap());
    for search in [false, true] {
        let (mut ratios, mut refused) = (Vec::new(), 0);
        for pattern in rows.iter().map(|row| row["pattern"].as_str().unwrap()) {
            let dfa = Options::new()
                .search(search)
                .parse(pattern)
                .and_then(|language| language.minimal_dfa());
            match dfa.and_then(|dfa| dfa.render(Format::Regex)) {
                Ok(text) => ratios.push(
                    (text.chars().count() - 1) as f64 / pattern.chars().count().max(1) as f64,
                ),
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::Limit, "{pattern}: {error}");
                    refused += 1;
                }
            }
        }
        ratios.sort_by(f64::total_cmp);
        let [median, high] = [50, 95].map(|percent| ratios[ratios.len() * percent / 100]);
        println!(
            "search {search}: median {median:.2}, 95th percentile {high:.2}, {refused} of {} refused",
            rows.len()
        );
        assert!(median <= 1.2 && refused < 12);
    }
}
