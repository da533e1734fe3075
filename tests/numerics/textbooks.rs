//! Homework, typed as it is set.

use crate::support::report;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
struct Homework {
    known: BTreeMap<String, f64>,
    file: String,
}

#[test]
fn each_answer_is_right_to_within_its_estimate() {
    let all: BTreeMap<String, Vec<Homework>> = toml::from_str(include_str!("textbooks.toml")).unwrap();
    assert!(all["problem"].len() >= 16);
    for Homework { known, file } in &all["problem"] {
        let report = report(file, &[]);
        assert!(report.warnings.is_empty(), "{file}{:?}", report.warnings);
        for (name, known) in known {
            let found = report.figures.values.get(name).copied().or(report.time).unwrap();
            let estimate = report.figures.estimates[name];
            // The known values have ten digits.
            assert!((found - known).abs() <= estimate + 1e-9 * known.abs(), "{file}{name} is {found} ± {estimate:e}");
            assert!(estimate < 2e-3 * known.abs(), "{file}{name} is {found} ± {estimate:e}");
        }
    }
}
