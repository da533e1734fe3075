//! Cells that are thin across a layer and long along it, on rectangles and on shapes.

use crate::local_refinement::{relative, vouched};
use crate::support::document;
use malla::{Files, Name};

const SQUARE: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    boundary.all.value = "exact"
"#;

const DISK: &str = r#"
    domain.circle = { center = [0, 0], radius = 1 }
    boundary.all.value = "exact"
"#;

#[test]
fn a_long_rectangle_is_as_easy_as_a_square() {
    let fins = [
        ["domain.x = [0, 1e4]", "equation.exact = sin(pi y) exp(-pi x)"],
        ["domain.y = [-1e6, 0]", "equation.exact = sin(pi x) exp(pi y)"],
        ["equation.a = [[1, 0], [0, 1e-8]]", "equation.exact = sin(pi x) exp(-1e4 pi y)"],
    ];
    for fin in fins {
        let solved = vouched(SQUARE, &fin, 1e-4);
        assert!(solved.unknowns < 2000, "{fin:?}: {} unknowns", solved.unknowns);
    }
}

#[test]
fn rows_are_not_divided_for_a_layer_between_columns() {
    let layer = "equation = { a = 1e-8, c = 1, f = 'auto', exact = '(1 - exp(-1e4 x)) sin(x + y)' }";
    let cells = vouched(SQUARE, &[layer], 1e-4).method.cells;
    assert!(cells[0] < 30 && cells[1] == 4, "{cells:?}");
}

#[test]
fn a_singular_side_has_the_order_of_a_smooth_solution() {
    let root = ["equation = { f = 'auto', exact = 'x^0.6' }", "method.degree = 2"];
    let [coarse, fine] = [1e-4, 1e-6].map(|tolerance| vouched(SQUARE, &root, tolerance));
    let columns = fine.method.cells[0] as f64 / coarse.method.cells[0] as f64;
    let order = (relative(&coarse) / relative(&fine)).ln() / columns.ln();
    assert!(order > 2.7 && fine.unknowns < 5000, "order {order}, {} unknowns", fine.unknowns);
}

#[test]
fn outflow_layers_meet_a_tolerance() {
    let layers = "equation = { a = 1e-6, b = [1, 1], exact = '(1 - exp(1e6 (x - 1))) (1 - exp(1e6 (y - 1)))' }";
    let solved = vouched(SQUARE, &[layers], 1e-4);
    assert_eq!((solved.method.name, solved.method.streamline), (Name::Fem, Some(true)));
    assert!(solved.unknowns < 5000, "{} unknowns", solved.unknowns);
}

#[test]
fn a_grid_sees_a_narrow_source_beside_its_layer() {
    let exact = "equation.exact = 1 - exp(-1000x) + exp(-((x - 0.31)^2 + (y - 0.57)^2)/0.004^2)";
    let problem = document(SQUARE, &["equation = { a = 1e-6, c = 1, f = 'auto' }", exact, "method.tolerance = 1e-3"]);
    let solution = malla::solve(&problem, &Files::new()).unwrap();
    let peak = solution.field.at([0.31, 0.57]).unwrap()[0];
    assert!(solution.field.mesh().grid.is_some() && (peak - 2.0).abs() < 0.1, "{peak}");
}

#[test]
fn thin_cells_follow_a_curved_boundary() {
    for width in ["parameters.w = 1e-3", "parameters.w = 1e-5"] {
        let layer = "equation = { a = 'w^2', c = 1, f = 'auto', exact = '1 - exp((r^2 - 1)/(2w))' }";
        let solved = vouched(DISK, &[width, layer], 1e-3);
        assert!(solved.unknowns < 3000, "{width}: {} unknowns", solved.unknowns);
    }
}

#[test]
fn thin_cells_line_a_polygon_and_fill_it() {
    let text = r#"
        domain.polygon = [[0, 0], [2, 0], [2, 1], [1, 1], [0.5, 2]]
        equation = { a = 1e-8, c = 1, f = 1 }
        boundary.all.value = 0
    "#;
    let solution = malla::solve(&document(text, &[]), &Files::new()).unwrap();
    let (report, inside) = (&solution.report, solution.field.at([0.8, 1e-4]).unwrap()[0]);
    assert!((inside - (1.0 - (-1f64).exp())).abs() < 5e-3 && report.warnings.is_empty(), "{inside} {report:?}");
    // The area, less the perimeter times the width of the layer.
    let integral = 2.25 - 1e-4 * (4.0 + 1.25f64.sqrt() + 4.25f64.sqrt());
    assert!((report.figures.integral - integral).abs() < 2e-6, "{}", report.figures.integral);
}
