//! The examples of Ochoa Toledo (2001) as the gallery holds them.

use crate::collocation::{DIRECT, method, warns};
use crate::support::{assert_table, document, report};
use malla::{Files, WarningCode, gallery};

fn example(number: usize) -> &'static str {
    gallery::example(&format!("ochoa-{number}")).unwrap().text
}

/// The largest error at the vertices with cubics, unless the method refuses.
fn nodal_error(number: usize, name: &str, cells: usize) -> Option<f64> {
    let solution = malla::solve(&document(example(number), &[&method(name, 3, cells)]), &Files::new());
    solution.ok().map(|solution| solution.report.figures.errors.unwrap().nodal)
}

#[test]
fn the_printed_errors_are_reproduced() {
    let printed = [
        (1, "collocation", [6.10e-2, 5.73e-3]),
        (1, "overlapping", [6.10e-2, 5.73e-3]),
        (1, "trefftz-herrera", [5.71e-2, 5.56e-3]),
        (2, "collocation", [4.94e-2, 4.21e-3]),
        (2, "overlapping", [4.94e-2, 4.21e-3]),
        (2, "trefftz-herrera", [4.94e-2, 4.21e-3]),
        (3, "overlapping", [1.84e-3, 3.84e-4]),
        (4, "collocation", [1.78e-8, 1.11e-9]),
        (4, "overlapping", [1.78e-8, 1.11e-9]),
    ];
    for (number, name, errors) in printed {
        for (cells, error) in [10, 20].into_iter().zip(errors) {
            let found = nodal_error(number, name, cells).unwrap();
            assert_eq!(format!("{found:.2e}"), format!("{error:.2e}"), "example {number}, {name}, {cells} cells");
        }
    }
}

#[test]
fn the_documented_examples_hold() {
    let mut rows = vec!["Example | Cells | `collocation` | `overlapping` | `trefftz-herrera`".to_owned()];
    for number in 1..=4 {
        for &cells in if number < 4 { &[10, 20, 50, 100, 200][..] } else { &[10, 20, 30] } {
            let shown =
                |name| nodal_error(number, name, cells).map_or("refused".into(), |error| format!("{error:.2e}"));
            rows.push(format!("{number} | {cells} | {}", DIRECT.map(shown).join(" | ")));
        }
    }
    assert_table("collocation.md", &rows);
}

#[test]
fn the_documented_degrees_hold() {
    let mut rows = vec!["Degree | Unknowns of `collocation` | Error at the vertices | Largest error".to_owned()];
    for degree in [3, 4, 5, 6, 7] {
        let report = report(example(2), &[&method("collocation", degree, 10)]);
        let errors = report.figures.errors.unwrap();
        rows.push(format!("{degree} | {} | {:.1e} | {:.1e}", report.unknowns, errors.nodal, errors.max));
    }
    assert_table("collocation.md", &rows);
}

#[test]
fn a_slope_at_the_left_end_restores_the_order_of_example_3() {
    let [coarse, fine] = [20, 40].map(|cells| {
        let changes = ["boundary.left = { slope = '15/8' }", &method("collocation", 3, cells)];
        report(example(3), &changes).figures.errors.unwrap().nodal
    });
    assert!(((coarse / fine).log2() - 4.0).abs() < 0.25, "{coarse:e}, {fine:e}");
}

#[test]
fn example_3_is_never_a_quiet_answer() {
    for method in
        ["{}", "{ tolerance = 1e-6 }", "{ name = 'collocation', tolerance = 1e-6 }", "{ name = 'overlapping' }"]
    {
        assert!(warns(&report(example(3), &[&format!("method = {method}")]), WarningCode::Unresolved), "{method}");
    }
}
