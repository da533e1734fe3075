//! What the topics on systems share. A problem is a text, with dotted keys set on top of it.

use crate::problems::assert_covered;
use crate::support::{document, report};
use malla::{Error, Errors, Files, Report, WarningCode};

pub const LINE: &str = "domain.x = [0, 1]";
pub const SQUARE: &str = "domain = { x = [0, 1], y = [0, 1] }";
pub const DISK: &str = "domain.circle = { center = [0, 0], radius = 1 }";

/// The result, which must have just these warnings.
#[track_caller]
pub fn warned(text: &str, changes: &[&str], codes: &[WarningCode]) -> Report {
    let found = report(text, changes);
    let given: Vec<_> = found.warnings.iter().map(|warning| warning.code).collect();
    assert_eq!(given, codes, "{text}\n{changes:?}: {:?}", found.warnings);
    found
}

#[track_caller]
pub fn quiet(text: &str, changes: &[&str]) -> Report {
    warned(text, changes, &[])
}

#[track_caller]
pub fn refused(text: &str, changes: &[&str]) -> Error {
    let Err(error) = malla::solve(&document(text, changes), &Files::new()) else { panic!("{changes:?} was solved") };
    error
}

/// Solves without a warning. Each formula's estimate covers its error, and is below a share of its known value.
#[track_caller]
pub fn assert_values(text: &str, changes: &[&str], known: &[(&str, f64)], share: f64) -> Report {
    let name = |place: usize| format!("answer{place}");
    let ask = |(place, (formula, _)): (usize, &(&str, f64))| format!("output.values.{} = {formula:?}", name(place));
    let asked: Vec<String> = known.iter().enumerate().map(ask).collect();
    let found = quiet(text, &changes.iter().copied().chain(asked.iter().map(String::as_str)).collect::<Vec<_>>());
    for (place, (_, value)) in known.iter().enumerate() {
        assert_covered(&found, &name(place), *value, share * value.abs());
    }
    found
}

#[track_caller]
pub fn errors_of(report: &Report, unknown: &str) -> Errors {
    report.fields[unknown].errors.unwrap()
}

/// The order in L2 of each unknown from one result to another on half the cell or step, and a cap on its relative error.
#[track_caller]
pub fn assert_orders([coarse, fine]: &[Report; 2], orders: &[(&str, f64)], cap: f64) {
    for &(unknown, order) in orders {
        let [before, after] = [coarse, fine].map(|report| errors_of(report, unknown).relative);
        let observed = (before / after).log2();
        assert!((observed - order).abs() < 0.25, "{unknown}: order {observed:.2}, not {order}, by {:?}", fine.method);
        assert!(after < cap, "{unknown}: error {after:.2e}, over {cap:e}, by {:?}", fine.method);
    }
}

/// The results on some cells and on twice as many.
#[track_caller]
pub fn halved(text: &str, changes: &[&str], cells: usize) -> [Report; 2] {
    [cells, 2 * cells].map(|cells| quiet(text, &[changes, &[&format!("method.cells = {cells}")]].concat()))
}
