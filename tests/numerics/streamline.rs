//! Finite elements with the streamline term (SUPG).

use crate::support::{assert_order, report};
use malla::{Errors, Name, Report};

const LAYER: &str = r#"
    parameters = { eps = 1e-2, v = 1 }
    domain.x = [0, 1]
    equation = { a = "eps", b = "v", f = 2, exact = "2x/v + exp((v x - max(v, 0))/eps)" }
    boundary.all.value = "exact"
    method = { name = "fem", streamline = true, degree = 1, cells = 10 }
"#;

const SQUARE: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { a = 1e-7, b = ["2 + y", "1"], c = 1, f = "auto", exact = "exp(x) sin(3y)" }
    boundary.all.value = "exact"
    method = { name = "fem", streamline = true }
"#;

/// A layer on the half of the circle through which the flow leaves.
const DISK: &str = r#"
    domain.circle = { center = [0, 0], radius = 1 }
    equation = { a = 1e-5, b = [1, 0], f = 1 }
    boundary.all.value = 0
    output.points = [[0, 0], [-0.2, 0.6]]
"#;

fn l2(errors: Errors) -> f64 {
    errors.relative
}

fn errors(report: &Report) -> Errors {
    report.figures.errors.unwrap()
}

#[test]
fn linear_cells_are_exact_at_the_nodes_of_an_interval() {
    let cases: [&[&str]; 6] = [
        &[],
        &["parameters.eps = 10"],
        &["parameters.eps = 1e-9"],
        &["parameters.v = -3"],
        &["method.grid.x = s^2"],
        &["equation.a = -eps", "equation.b = -v", "equation.f = -2"],
    ];
    for changes in cases {
        let nodal = errors(&report(LAYER, changes)).nodal;
        assert!(nodal < 1e-12, "{changes:?}: {nodal:e}");
    }
    assert!(errors(&report(LAYER, &["method.streamline = false"])).nodal > 0.5);
}

#[test]
fn the_order_is_kept_whether_convection_or_diffusion_rules() {
    for shape in ["method.shape = quad", "method.shape = triangle"] {
        for a in ["equation.a = 1e-7", "equation.a = 0.1 (1 + x y)"] {
            for (degree, cap) in [(1, 6e-3), (2, 2e-4), (3, 3e-6)] {
                let changes = [shape, a, &format!("method.degree = {degree}")];
                assert_order(SQUARE, &changes, 16, l2, f64::from(degree + 1), cap);
            }
        }
    }
}

#[test]
fn curved_cells_keep_the_order() {
    let smooth =
        ["equation = { a = 0.05, b = [2, 1], f = 'auto', exact = 'exp(x) sin(2y)' }", "boundary.all.value = exact"];
    let method = "method = { name = 'fem', streamline = true, size = 0.5, degree = 3 }";
    let error = |more: &str| l2(errors(&report(DISK, &[smooth[0], smooth[1], method, more])));
    let order = (error("method.refine = 1") / error("method.refine = 2")).log2();
    assert!((order - 4.0).abs() < 0.3, "order {order}");
    // Curved cells hold a linear function, and find its second derivatives to be 0.
    assert!(error("equation.exact = 1 + 2x - y") < 1e-12);
}

#[test]
fn the_rate_is_part_of_the_residual() {
    let march = ["equation.exact = (1 + t) exp(x) sin(3y)", "time = { end = 1, step = 0.5, initial = 'exact' }"];
    assert_order(SQUARE, &[march[0], march[1], "method.shape = quad"], 8, l2, 3.0, 1e-4);
    let wave = [
        "equation = { a = 1e-8, b = 1, f = 'auto', exact = 'sin(4 (x - t))' }",
        "time = { end = 0.5, step = 5e-4, theta = 0.5, initial = 'exact' }",
    ];
    assert_order(LAYER, &[wave[0], wave[1], "method.degree = 2"], 16, l2, 3.0, 1e-4);
}

#[test]
fn newton_has_the_whole_jacobian() {
    let burgers = ["equation.a = 0.02 (1 + u^2)", "equation.b = ['1 + u/2', 'u']", "equation.exact = 1 + x sin(3y)"];
    let solved = report(SQUARE, &[&burgers[..], &["equation.guess = 1.1 + x sin(3y)", "method.cells = 3"]].concat());
    assert!(solved.iterations <= 6 && l2(errors(&solved)) < 1e-2, "{solved:?}");
}

#[test]
fn it_is_chosen_where_convection_dominates_and_no_method_is_named() {
    for changes in [&[][..], &["method.size = 0.1"]] {
        let solved = report(DISK, changes);
        assert_eq!((solved.method.name, solved.method.streamline), (Name::Fem, Some(true)));
        // Away from the layer, u is the distance that the flow has come.
        let points = &solved.figures.points;
        assert!((points[0] - 1.0).abs() < 1e-3 && (points[1] - 0.6).abs() < 1e-3, "{changes:?}: {points:?}");
    }
    assert_eq!(report(DISK, &["equation.a = 1"]).method.streamline, None);
    assert_eq!(report(DISK, &["method.name = fem"]).method.streamline, None);
    assert_eq!(report(LAYER, &["method = { cells = 10 }"]).method.streamline, Some(true));
}
