//! What the topics share.

use malla::{Document, Files, Report};

/// A document with dotted keys set on top of it, as in `["method.cells = 8"]`.
pub fn document(text: &str, changes: &[&str]) -> Document {
    let mut document = Document::parse(text).unwrap();
    for (key, value) in changes.iter().map(|change| change.split_once('=').unwrap()) {
        document.set(key.trim(), value.trim()).unwrap();
    }
    document
}

#[track_caller]
pub fn report(text: &str, changes: &[&str]) -> Report {
    match malla::solve(&document(text, changes), &Files::new()) {
        Ok(solution) => solution.report,
        Err(error) => panic!("{changes:?}: {error}"),
    }
}

/// Halves the cells once, and asserts the order that a measure falls with and a cap on its last value.
#[track_caller]
pub fn assert_order(
    text: &str,
    changes: &[&str],
    cells: usize,
    measure: fn(malla::Errors) -> f64,
    order: f64,
    cap: f64,
) {
    let [coarse, fine] = [cells, 2 * cells].map(|cells| {
        let cells = format!("method.cells = {cells}");
        measure(report(text, &[changes, &[&cells]].concat()).figures.errors.unwrap())
    });
    let observed = (coarse / fine).log2();
    assert!((observed - order).abs() < 0.25, "{changes:?}: order {observed:.2}, not {order}");
    assert!(fine < cap, "{changes:?}: error {fine:.2e}, over {cap:e}");
}
