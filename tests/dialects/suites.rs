//! The engines' own test suites.

use std::collections::BTreeMap;

use regeq::{Limits, Options, Syntax};

use crate::common::{json_lines, test_data};

/// The share of the cases that are answered. The causes of the rest are printed.
fn answered(suite: &str, syntax: Syntax) -> f64 {
    let rows = json_lines(
        &std::fs::read_to_string(test_data(&format!("corpus/engine-suites/{suite}.jsonl")))
            .unwrap(),
    );
    let options = Options::new()
        .syntax(syntax)
        .search(true)
        .raw(true)
        .limits(Limits::new().max_memory(64 << 20));
    let (mut causes, mut wrong) = (BTreeMap::<_, usize>::new(), Vec::new());
    for row in &rows {
        let text = |field| row[field].as_str().unwrap();
        match options
            .clone()
            .flags(text("flags"))
            .parse(text("pattern"))
            .and_then(|language| language.matches(text("text")))
        {
            Err(error)
                if !matches!(
                    error.kind(),
                    regeq::ErrorKind::Unsupported | regeq::ErrorKind::Limit
                ) =>
            {
                wrong.push(format!("{row}: {}", error.message()))
            }
            Err(error) => *causes.entry(error.message().to_owned()).or_default() += 1,
            Ok(verdict) if verdict != row["expect"]["matches"] => wrong.push(row.to_string()),
            Ok(_) => {}
        }
    }
    let count = rows.len() - causes.values().sum::<usize>();
    println!("{suite}: {count} of {} answered; {causes:#?}", rows.len());
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    count as f64 / rows.len() as f64
}

#[test]
#[ignore = "needs the test data"]
fn pcre2s_own_cases_get_no_wrong_answer() {
    assert!(answered("pcre2-10.47", Syntax::Pcre1047) >= 0.73);
}

#[test]
#[ignore = "needs the test data"]
fn those_of_test262_get_no_wrong_answer() {
    assert!(answered("test262", Syntax::Js2025) >= 0.96);
}
