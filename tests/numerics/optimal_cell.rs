//! The optimal functions of the unit cell for -Δu = f, against values worked out apart from the library.
//!
//! With one cell and a value on every side, the solution is a base function or the particular solution. Its twist
//! u_xy at a corner is the coefficient of that corner's product of slope functions, and its energy is a diagonal
//! entry of the cell's matrix.

use crate::support::document;

const CELL: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    method = { name = "optimal", cells = 1 }
"#;
const OF_VALUE: &str = "boundary.all.value = (1 - 3x^2 + 2x^3) (1 - 3y^2 + 2y^3)";
const OF_SLOPE: &str = "boundary.all.value = x (1 - x)^2 (1 - 3y^2 + 2y^3)";

/// The twists at the lower left, lower right, upper left and upper right corners, and the energy.
fn cell(variant: &str, local: &str, data: &[&str]) -> ([f64; 4], f64) {
    let method = [format!("method.variant = {variant}"), format!("method.local = {local}")];
    let changes = [data, &[&method[0], &method[1]]].concat();
    let solution = malla::solve(&document(CELL, &changes), &Default::default()).unwrap();
    let twist = |[x, y]: [f64; 2]| {
        // This difference is exact for a cubic.
        let step = (1.0 - 2.0 * y) / 3.0;
        let slope = |n: f64| solution.field.at([x, y + n * step]).unwrap()[1];
        (-11.0 * slope(0.0) + 18.0 * slope(1.0) - 9.0 * slope(2.0) + 2.0 * slope(3.0)) / (6.0 * step)
    };
    ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(twist), solution.report.figures.energy)
}

#[track_caller]
fn assert_cell(variant: &str, local: &str, twists: [[f64; 4]; 3], diagonal: [f64; 2]) {
    let cells = [&[OF_VALUE][..], &[OF_SLOPE], &["boundary.all.value = 0", "equation.f = 1"]];
    let found = cells.map(|data| cell(variant, local, data));
    for ((found, _), known) in found.iter().zip(twists) {
        assert!(found.iter().zip(known).all(|(found, known)| (found - known).abs() < 1e-11), "{found:?} {known:?}");
    }
    for ((_, energy), known) in found.iter().zip(diagonal) {
        assert!((energy - known).abs() < 1e-9, "{energy} {known}");
    }
}

/// The twists of a multiple of x (1 - x) y (1 - y).
fn bubble(multiple: f64) -> [f64; 4] {
    [multiple, -multiple, -multiple, multiple]
}

#[test]
fn four_interior_functions_by_galerkin() {
    let (value, slope) = ([-111.0, -58.5, -58.5, -6.0], [-50.0, -12.0, -7.5, -2.0]);
    let twists = [value.map(|it| it / 13.0), slope.map(|it| it / 13.0), bubble(1.25)];
    assert_cell("hermite-4", "fem", twists, [0.785549451, 0.034481074]);
}

#[test]
fn four_interior_functions_by_collocation() {
    let twists = [[-8.5, -4.0, -4.0, 0.5], [-4.0, -0.75, -0.25, 0.0], bubble(1.5)];
    assert_cell("hermite-4", "collocation", twists, [0.786904762, 0.034980159]);
}

#[test]
fn one_bubble_by_galerkin() {
    assert_cell("hermite-1", "fem", [0.0, -0.625, 1.25].map(bubble), [0.891428571, 0.052271825]);
}

#[test]
fn one_bubble_by_collocation() {
    assert_cell("hermite-1", "collocation", [0.0, -0.5, 1.5].map(bubble), [0.891428571, 0.052619048]);
}
