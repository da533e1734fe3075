//! Finite elements on linear steady problems.

use crate::support::assert_order;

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
