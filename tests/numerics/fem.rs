//! Finite elements on linear steady problems.

use crate::support::{assert_order, assert_table, report};

const SQUARE: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { a = "1 + x y", c = 1, f = "auto", exact = "exp(x) sin(3y)" }
    boundary.all.value = "exact"
    method.name = "fem"
"#;

#[test]
fn quadratic_triangles_have_order_three() {
    assert_order(SQUARE, &[], 8, |errors| errors.l2, 3.0, 1e-4);
}

#[test]
fn the_documented_errors_and_sizes_hold() {
    let mut rows = vec!["Degree | Triangles: unknowns | L2 error | Quadrilaterals: unknowns | L2 error".to_owned()];
    for degree in [1, 2, 3, 4, 6, 8] {
        let [triangles, quads] = ["triangle", "quad"].map(|shape| {
            let method = format!("method = {{ name = 'fem', cells = 4, degree = {degree}, shape = '{shape}' }}");
            let report = report(SQUARE, &[&method]);
            format!("{} | {:.1e}", report.unknowns, report.figures.errors.unwrap().l2)
        });
        rows.push(format!("{degree} | {triangles} | {quads}"));
    }
    assert_table("finite-elements.md", &rows);
}
