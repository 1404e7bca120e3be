//! The minimisers, the working and isomorphism, against naive answers.

use itertools::Itertools;
use regeq::{Algorithm, ErrorKind, Limits, Options, Relation, Working};

use super::common::strings;
use super::model::{self, Model};
use super::read;

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Hopcroft, Algorithm::Partition, Algorithm::Table];

#[test]
fn all_algorithms_give_the_language_of_the_machine() {
    let mut rng = fastrand::Rng::with_seed(1);
    let texts = strings("ab", 4);
    for round in 0..300 {
        let size = rng.usize(1..30);
        let model = if round % 3 == 0 {
            Model::nfa(&mut rng, size / 4 + 1)
        } else {
            Model::dfa(&mut rng, size)
        };
        let (table, pattern) = (model.csv(), model::pattern(&mut rng, 3));
        let results = ALGORITHMS.map(|algorithm| {
            let options = Options::new().algorithm(algorithm);
            [options.read_str(&table), options.parse(&pattern)]
                .map(|language| language.unwrap().minimal_dfa().unwrap())
        });
        assert!(results.iter().all_equal(), "{table}\n{pattern}");
        for text in texts.iter().filter(|_| model.next.len() < 10) {
            assert_eq!(results[0][0].matches(text), model.accepts_from(0, text), "{table}");
        }
    }
}

/// In a DFA of n states, strings shorter than n reach every state and tell any two apart.
#[test]
fn states_merge_exactly_when_no_string_tells_them_apart() {
    let mut rng = fastrand::Rng::with_seed(2);
    let texts = strings("ab", 5);
    for _ in 0..120 {
        let model = Model::dfa(&mut rng, 6);
        let step = |state: usize, c: u8| model.next[state][usize::from(c - b'a')].first().copied();
        let reachable = texts
            .iter()
            .filter_map(|text| text.bytes().try_fold(0, step))
            .sorted()
            .dedup()
            .collect_vec();
        let answers = (0..6)
            .map(|state| texts.iter().map(|text| model.accepts_from(state, text)).collect_vec())
            .collect_vec();
        let live = reachable.iter().filter(|&&state| answers[state].contains(&true));
        let groups = live.map(|&state| (&answers[state], format!("q{state}"))).into_group_map();
        let expected = groups.into_values().sorted().collect_vec();

        let language = read(&model.csv());
        assert_eq!(
            language.merged_states().unwrap().unwrap().into_iter().sorted().collect_vec(),
            expected
        );
        let listed = expected.iter().map(|names| format!("<{}>", names.join(","))).join(", ");
        let conclusion =
            if expected.is_empty() { "has 0 states.".into() } else { format!(": {listed}.") };
        let [partition, table] = [Working::Partition, Working::Table]
            .map(|working| language.explain(working).unwrap().to_string());
        assert!(
            partition.contains(&conclusion) && table.contains(&conclusion),
            "{partition}{table}"
        );

        let triangle = table.split("or = if none does.").nth(1).unwrap_or_default();
        for (index, &p) in reachable.iter().enumerate().skip(1) {
            let cell =
                |&q: &usize| match (0..texts.len()).find(|&at| answers[p][at] != answers[q][at]) {
                    Some(at) => format!("{} {:?}", texts[at].len(), texts[at]),
                    None => "=".into(),
                };
            let row = format!("q{p} {}", reachable[..index].iter().map(cell).join(" "));
            assert!(
                triangle.lines().any(|line| line.split_whitespace().join(" ") == row),
                "{row}\n{table}"
            );
        }
        let classes = language.explain(Working::Classes).unwrap().to_string();
        let rows = classes.lines().filter(|line| line.starts_with("  \""));
        assert!(rows.map(|row| row.split_whitespace().skip(2).join(" ")).all_unique(), "{classes}");
    }
}

#[test]
fn the_deciding_pair_has_the_witness_of_the_comparison() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (left, right) =
            (read(&Model::nfa(&mut rng, 3).csv()), read(&Model::dfa(&mut rng, 4).csv()));
        let (comparison, text) =
            (left.compare(&right).unwrap(), left.explain_comparison(&right).unwrap().to_string());
        assert_eq!(text.contains("are equal"), comparison.relation() == Relation::Equal);
        for (side, witness) in
            [("left", comparison.only_left()), ("right", comparison.only_right())]
        {
            let claimed = text
                .split_once(&format!("only {side} accepts \""))
                .and_then(|(_, rest)| rest.split('"').next());
            assert_eq!(claimed, witness, "{text}");
        }
    }
}

#[test]
fn isomorphism_agrees_with_trying_every_mapping() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut outcomes = [0, 0];
    for _ in 0..300 {
        let left = Model::dfa(&mut rng, 5);
        let mut numbers = [0, 1, 2, 3, 4];
        rng.shuffle(&mut numbers[1..]);
        let mut right = left.renumbered(&numbers);
        if rng.bool() {
            right.next[rng.usize(..5)][rng.usize(..2)] = vec![rng.usize(..5)];
        }
        let fits =
            |numbers: &[usize]| numbers[0] == 0 && left.renumbered(numbers).csv() == right.csv();
        let answer = read(&left.csv()).isomorphism(&read(&right.csv())).unwrap();
        match answer.mapping() {
            Some(pairs) => {
                assert!(fits(&pairs.iter().map(|pair| pair.1[1..].parse().unwrap()).collect_vec()))
            }
            None => {
                assert!(!(0..5).permutations(5).any(|numbers| fits(&numbers)), "{left:?} {right:?}")
            }
        }
        outcomes[usize::from(answer.obstacle().is_some())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 80), "{outcomes:?}");
}

/// Every state of these cycles has the same surroundings, so only guessing tells them apart.
#[test]
fn unreachable_cycles_are_matched_by_backtracking() {
    let cycles = |lengths: &[usize]| {
        let rows = lengths.iter().enumerate().flat_map(|(cycle, &length)| {
            (0..length).map(move |at| format!("c{cycle}_{at},c{cycle}_{}\n", (at + 1) % length))
        });
        read(&format!("state,a\n->*S,S\n{}", rows.collect::<String>()))
    };
    assert!(cycles(&[2, 4, 3]).isomorphism(&cycles(&[3, 4, 2])).unwrap().mapping().is_some());
    assert!(cycles(&[3, 3]).isomorphism(&cycles(&[6])).unwrap().mapping().is_none());
}

#[test]
fn the_table_algorithm_refuses_a_triangle_past_the_memory_limit() {
    let options = Options::new().limits(Limits::new().max_memory(8 << 20));
    let minimize =
        |algorithm| options.clone().algorithm(algorithm).parse("a{15000}").unwrap().minimal_dfa();
    assert_eq!(minimize(Algorithm::Hopcroft).unwrap().state_count(), 15_001);
    let error = minimize(Algorithm::Table).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("the triangle for 15001 states"));
}
