//! Real patterns.

use std::path::Path;
use std::sync::mpsc;

use fastrand::Rng;
use regeq::{Limits, Options};
use regex_syntax::ast::{self, Ast, RepetitionKind};
use regexsolver::Term;
use regexsolver::execution_profile::ExecutionProfileBuilder;
use serde_json::Value;

use crate::inputs::rows;
use crate::measure::{best, geometric_mean, show_time};

/// regexsolver's time to the minimal DFA, and its number of states. A timeout makes it read the
/// clock, so a quick run is repeated without one.
pub fn time_rival(pattern: &str, bounds: ExecutionProfileBuilder) -> Option<(f64, usize)> {
    let states = || {
        let minimal = Term::from_pattern(pattern).ok()?.minimize().ok()?;
        Some(minimal.to_automaton().ok()?.number_of_states())
    };
    let (first, count) = bounds.build().run(|| best(1, 0.0, states));
    let count = count?;
    Some((if first < 0.02 { best(5, 0.02, states).0 } else { first }, count))
}

fn options(row: &Value) -> Options {
    Options::new().flags(row["flags"].as_str().unwrap_or("")).search(row["search"] == true)
}

/// For each pattern that both finish, the times of regeq, of regexsolver and of parsing alone.
///
/// They take turns row by row. regeq has a thread, and so a heap, of its own: otherwise each
/// would allocate among the other's leavings.
fn time_patterns<'p>(patterns: impl Iterator<Item = &'p str>) -> Vec<[f64; 3]> {
    let ((ask, asked), (answer, answered)) = (mpsc::channel::<&str>(), mpsc::channel());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let options = Options::new().flags("s").limits(Limits::new().max_threads(1));
            for pattern in asked {
                let own = best(5, 0.02, || {
                    Some(options.parse(pattern).ok()?.minimal_dfa().ok()?.state_count())
                });
                answer
                    .send((own, best(5, 0.02, || regex_syntax::parse(pattern).is_ok()).0))
                    .unwrap();
            }
        });
        let times = patterns.filter_map(move |pattern| {
            // regexsolver does not look at the clock while it merges states, which can take minutes.
            let bounded =
                ExecutionProfileBuilder::new().execution_timeout(1000).max_number_of_states(10_000);
            let (rival, expected) = time_rival(pattern, bounded)?;
            ask.send(pattern).unwrap();
            let ((own, states), parsing) = answered.recv().unwrap();
            if states?.max(1) != expected {
                eprintln!("regeq has {states:?} states and regexsolver {expected} for {pattern}");
            }
            Some([own, rival, parsing])
        });
        times.collect()
    })
}

/// Pattern to minimal DFA. Both get the same text, and `.` matches a newline for both.
pub fn everyday(corpus: &Path) {
    println!(
        "| corpus | rows both finish | regeq | regexsolver | ratio | parsing alone | regeq / parsing |"
    );
    println!("|---|---|---|---|---|---|---|");
    for name in ["uap", "regexlib", "schemastore"] {
        let rows = rows(corpus, name);
        let without_flags = rows.iter().filter(|row| row.get("flags").is_none());
        let times = time_patterns(without_flags.map(|row| row["pattern"].as_str().unwrap()));
        let [own, rival, parsing] =
            [0, 1, 2].map(|column| geometric_mean(times.iter().map(|row| row[column])));
        println!(
            "| {name} | {} of {} | {} | {} | {:.1} | {} | {:.2} |",
            times.len(),
            rows.len(),
            show_time(own),
            show_time(rival),
            rival / own,
            show_time(parsing),
            own / parsing
        );
    }
}

/// How many uap patterns get their minimal DFA within the default limits.
pub fn coverage(corpus: &Path) {
    let rows = rows(corpus, "uap");
    let (mut answered, mut largest) = (0, 0);
    for (index, row) in rows.iter().enumerate() {
        match options(row).parse(row["pattern"].as_str().unwrap()).and_then(|l| l.minimal_dfa()) {
            Ok(dfa) => (answered, largest) = (answered + 1, largest.max(dfa.state_count())),
            Err(error) => println!("line {}: {}", index + 1, error.message()),
        }
    }
    println!(
        "{answered} of {} get their minimal DFA; the largest has {largest} states",
        rows.len()
    );
}

/// Comparisons of near misses, each of which should take under a second.
pub fn edits(corpus: &Path) {
    println!("| pairs | within a second | median | slowest answered |\n|---|---|---|---|");
    let text = |row: &Value, field: &str| row[field].as_str().unwrap().to_owned();
    let real = rows(corpus, "uap-edits");
    time_pairs(
        "real uap edits",
        real.iter().map(|row| (options(row), text(row, "left"), text(row, "right"))),
    );
    let constraints = rows(corpus, "boolean");
    time_pairs(
        "Boolean constraints",
        constraints.iter().map(|row| (options(row), text(row, "left"), text(row, "right"))),
    );
    let uap = rows(corpus, "uap");
    for (title, search) in
        [("uap against an edit, search", true), ("uap against an edit, whole", false)]
    {
        let mut rng = Rng::with_seed(3);
        time_pairs(
            title,
            uap.iter().map(|row| {
                let pattern = text(row, "pattern");
                (options(row).search(search), edited(&pattern, &mut rng), pattern)
            }),
        );
    }
}

fn time_pairs(title: &str, pairs: impl Iterator<Item = (Options, String, String)>) {
    let limits = Limits::new().timeout(Some(std::time::Duration::from_secs(3)));
    let (mut times, mut count) = (Vec::new(), 0);
    for (options, left, right) in pairs {
        let options = options.limits(limits);
        let (time, answer) =
            best(1, 0.0, || options.parse(&left)?.compare(&options.parse(&right)?));
        count += 1;
        times.extend(answer.is_ok().then_some(time));
        if time > 1.0 {
            eprintln!(
                "{}: {}",
                show_time(time),
                serde_json::json!({ "left": left, "right": right })
            );
        }
    }
    times.sort_by(f64::total_cmp);
    let (quick, median, slowest) =
        (times.partition_point(|&t| t < 1.0), times[times.len() / 2], times[times.len() - 1]);
    println!("| {title} | {quick} of {count} | {} | {} |", show_time(median), show_time(slowest));
}

/// A copy with one upper count moved by one or, half of the time or if it has none, one letter changed.
pub fn edited(pattern: &str, rng: &mut Rng) -> String {
    #[derive(Default)]
    struct Sites {
        counts: Vec<(ast::Span, u32, u32)>,
        literals: Vec<ast::Span>,
    }
    impl ast::Visitor for Sites {
        type Output = Self;
        type Err = ();
        fn finish(self) -> Result<Self, ()> {
            Ok(self)
        }
        fn visit_pre(&mut self, node: &Ast) -> Result<(), ()> {
            match node {
                Ast::Literal(literal) => self.literals.push(literal.span),
                Ast::Repetition(repeat) => {
                    if let RepetitionKind::Range(ast::RepetitionRange::Bounded(min, max)) =
                        repeat.op.kind
                    {
                        self.counts.push((repeat.op.span, min, max));
                    }
                }
                _ => {}
            }
            Ok(())
        }
    }
    let sites =
        ast::visit(&ast::parse::Parser::new().parse(pattern).unwrap(), Sites::default()).unwrap();
    let (span, text) = match rng.choice(sites.counts).filter(|_| rng.bool()) {
        Some((span, min, max)) => {
            (span, format!("{{{min},{}}}", if max > min && rng.bool() { max - 1 } else { max + 1 }))
        }
        None => {
            let span = rng.choice(sites.literals).expect("every pattern has a literal");
            (span, if pattern[span.start.offset..].starts_with('q') { "z" } else { "q" }.into())
        }
    };
    format!("{}{text}{}", &pattern[..span.start.offset], &pattern[span.end.offset..])
}
