//! What the topics share.

use malla::{Document, Files, Report};
use std::{env, fs, path::PathBuf, sync::Mutex};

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

fn page_path(page: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "docs", page].iter().collect()
}

/// A page under docs/.
pub fn page(name: &str) -> String {
    fs::read_to_string(page_path(name)).unwrap()
}

/// Asserts that a page under docs/ has a table with these rows, each written as `a | b | c`. The first row is the
/// head, by which the table is found. With `MALLA_UPDATE_DOCS` set, its rows are rewritten.
#[track_caller]
pub fn assert_table(page: &str, rows: &[String]) {
    // Tests run side by side, and two of them may rewrite one page.
    static PAGES: Mutex<()> = Mutex::new(());
    let _turn = PAGES.lock();
    let plain = |row: &str| row.trim_matches('|').split('|').map(str::trim).collect::<Vec<_>>().join(" | ");
    let text = fs::read_to_string(page_path(page)).unwrap();
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let head = lines.iter().position(|line| plain(line) == plain(&rows[0]));
    let first = 2 + head.unwrap_or_else(|| panic!("{page} has no table with the head {}", rows[0]));
    let count = lines[first..].iter().take_while(|line| line.starts_with('|')).count();
    let computed: Vec<String> = rows[1..].iter().map(|row| format!("| {} |", plain(row))).collect();
    let shown: Vec<String> =
        lines.splice(first..first + count, computed.clone()).map(|row| format!("| {} |", plain(&row))).collect();
    if env::var_os("MALLA_UPDATE_DOCS").is_some() {
        return fs::write(page_path(page), lines.join("\n") + "\n").unwrap();
    }
    assert!(shown == computed, "{page} is stale. Set MALLA_UPDATE_DOCS=1 to write:\n{}", computed.join("\n"));
}
