use super::dense::Bearing;
use super::*;
use crate::base::limits::Limits;
use crate::dfa::testing;

#[test]
fn every_way_finds_what_the_plain_walk_does() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut relations = std::collections::HashSet::new();
    for (pattern, extent) in testing::patterns(4, 500) {
        // Near misses are the hard cases, so most right sides are small edits of the left.
        let edits =
            [("a", "b"), ("[ab]", "a"), (",3}", ",4}"), ("{1,", "{0,"), ("*", "+"), ("b", ".")];
        let (from, to) = edits[rng.usize(..edits.len())];
        let other = match rng.u32(..4) {
            0 => testing::pattern(&mut rng, 3),
            1 => format!("{pattern}|{}", testing::pattern(&mut rng, 2)),
            _ => pattern.replacen(from, to, 1).replace(r"\.", r"\b"),
        };
        let sides = |method| [&pattern, &other].map(|side| testing::nfa(side, extent, method));
        let [left, right] = sides(Method::Plain);
        let budget = &Limits::new().start();
        let plain = compare(&left, &right, Method::Plain, budget).unwrap();
        let [left, right] = sides(Method::Fast);
        let strategies = [0, 40].into_iter().flat_map(|walk| {
            [
                Strategy::Guided(walk),
                Strategy::Antichains(walk, Bearing::Forward),
                Strategy::Antichains(walk, Bearing::Backward),
            ]
        });
        for strategy in strategies.chain([Strategy::Walk]) {
            let fast = compare_by(&left, &right, Method::Fast, strategy, budget).unwrap();
            assert_eq!(fast, plain, "{pattern} against {other}, {extent:?}, {strategy:?}");
        }
        relations.insert(plain.relation());
    }
    assert_eq!(relations.len(), 5);
}
