//! Steady finite elements with a tolerance: single cells of an interval, and a degree for each triangle.

use crate::adaptivity::L_SHAPE;
use crate::support::{document, report};
use malla::{Files, Report, WarningCode};

const LINE: &str = r#"
    domain.x = [0, 1]
    equation.f = "auto"
    boundary.all.value = "exact"
    method.name = "fem"
"#;

pub fn relative(report: &Report) -> f64 {
    report.figures.errors.unwrap().relative
}

/// Solves to a tolerance, and asserts that the estimate lies between it and the error, with no warning.
#[track_caller]
pub fn vouched(text: &str, changes: &[&str], tolerance: f64) -> Report {
    let solved = report(text, &[changes, &[&format!("method.tolerance = {tolerance:e}")]].concat());
    let (error, estimate) = (relative(&solved), solved.estimate.unwrap());
    assert!(error <= estimate && estimate <= tolerance, "{changes:?}: {error:e}, {estimate:e}");
    assert!(solved.warnings.is_empty(), "{changes:?}: {:?}", solved.warnings);
    solved
}

#[test]
fn a_root_on_an_interval_has_the_order_of_a_smooth_solution() {
    for degree in [1, 2] {
        let root = ["equation.exact = x^0.7", &format!("method.degree = {degree}")];
        let [coarse, fine] = [1e-4, 1e-7].map(|tolerance| vouched(LINE, &root, tolerance));
        let order = (relative(&coarse) / relative(&fine)).ln() / (fine.unknowns as f64 / coarse.unknowns as f64).ln();
        assert!(order > f64::from(degree) + 0.7, "degree {degree}: order {order}");
    }
}

#[test]
fn layers_fronts_and_kinks_on_an_interval_take_few_cells() {
    let outflow = ["equation.a = 1e-6", "equation.b = 1", "equation.exact = x - exp(1e6 (x - 1))"];
    let problems: [&[&str]; 5] = [
        &outflow,
        &[outflow[0], outflow[1], outflow[2], "method.streamline = true"],
        &["equation.exact = tanh(300 (x - 0.337))"],
        &["equation.exact = abs(x - 0.3137)^1.7"],
        &["equation.exact = atan(100 (x - 0.41))", "equation.a = 1 + u^2"],
    ];
    for changes in problems {
        let solved = vouched(LINE, &[changes, &["method.degree = 5"]].concat(), 1e-7);
        assert!(solved.unknowns < 400, "{changes:?}: {} unknowns", solved.unknowns);
    }
}

#[test]
fn a_solution_that_is_even_in_each_cell_does_not_fool_the_estimate() {
    vouched(LINE, &["equation.exact = sin(16 pi x)", "method.cells = 16"], 1e-4);
}

#[test]
fn a_corner_converges_exponentially() {
    let runs = [1e-3, 1e-5, 1e-8].map(|tolerance| vouched(L_SHAPE, &[], tolerance));
    // An error of exp(-b N^(1/3)) has an order that keeps rising, where degree 3 alone would stay at 2.
    let order =
        |a: &Report, b: &Report| (relative(a) / relative(b)).ln() / (b.unknowns as f64 / a.unknowns as f64).ln();
    let (early, late) = (order(&runs[0], &runs[1]), order(&runs[1], &runs[2]));
    assert!(late > early.max(4.0) && runs[2].unknowns < 4500, "{early}, {late}, {} unknowns", runs[2].unknowns);
    assert!(runs[2].method.degree > 6);
}

#[test]
fn the_degree_rises_only_where_it_is_needed() {
    let peak = ["equation.f = auto", "equation.exact = x y + exp(-20 ((x + 0.5)^2 + (y + 0.5)^2))"];
    let problem = document(L_SHAPE, &[peak[0], peak[1], "method.tolerance = 1e-5"]);
    let [far, near] = [[0.9, 0.8], [-0.45, -0.4]].map(|at| malla::inside(&problem, &Files::new(), Some(at)).unwrap());
    assert!(far.nodes.len() <= 15 && near.nodes.len() >= 21, "{} and {}", far.nodes.len(), near.nodes.len());
    assert_eq!(near.matrix.entries.len(), near.nodes.len().pow(2));
    for (node, &point) in near.nodes.iter().enumerate().filter(|&(node, _)| node < 3 || node == near.node) {
        let value = near.functions[0].field.at(point).unwrap()[0];
        assert!((value - f64::from(node == near.node)).abs() < 1e-9, "node {node}: {value}");
    }
}

#[test]
fn cells_of_different_degrees_take_every_kind_of_term() {
    let disk = "domain.circle.radius = 1\nequation.f = 'auto'\nboundary.all.value = 'exact'";
    let peak = "equation.exact = exp(-30 ((x - 0.5)^2 + y^2)) + x y";
    let problems: [(&str, &[&str]); 4] = [
        (disk, &[peak, "equation.a = 1 + u^2"]),
        (disk, &[peak, "equation.a = 0.001", "equation.b = [1, 0.5]", "method.streamline = true"]),
        (disk, &["equation.exact = max(x - 0.3y - 0.5, 0)^4 + exp(3y)"]),
        (L_SHAPE, &["equation.c = 1", "equation.f = auto", "boundary.all = { flux = 'auto' }"]),
    ];
    for (text, changes) in problems {
        assert!(vouched(text, changes, 1e-5).method.degree > 4, "{changes:?}");
    }
}

#[test]
fn grading_that_outruns_rounding_ends_with_a_warning() {
    let pole = ["domain.x = [-1, 1]", "equation.f = abs(x)^-0.8", "equation.exact = (1 - abs(x)^1.2)/0.24"];
    let solved = report(LINE, &[&pole[..], &["method.tolerance = 1e-4"]].concat());
    assert!(relative(&solved) < solved.estimate.unwrap().min(0.02), "{:?}", (relative(&solved), solved.estimate));
    assert!(solved.warnings.iter().any(|warning| warning.code == WarningCode::Tolerance));
}

#[test]
fn what_quadrature_misses_of_a_pole_counts_in_the_estimate() {
    let square = "domain = { x = [-1, 1], y = [-1, 1] }\nequation.f = 'auto'\nboundary.all.value = 'exact'";
    let solved = report(square, &["equation.exact = cos(y) + max(x, 0)^1.1"]);
    let (error, estimate) = (relative(&solved), solved.estimate.unwrap());
    assert!(error < estimate && estimate < 10.0 * error, "{error:e}, {estimate:e}");
    assert!(solved.warnings.iter().any(|warning| warning.code == WarningCode::Tolerance));
}

#[test]
fn a_degree_that_is_given_holds() {
    assert_eq!(vouched(L_SHAPE, &["method.degree = 3"], 1e-6).method.degree, 3);
}

#[test]
fn a_narrow_flux_that_one_mesh_sees_by_chance_is_not_lost_on_the_next() {
    for (centre, width) in [(0.654723, 3.897e-4), (0.5386992, 1.929e-4), (0.4908648, 1.238e-3), (0.3794088, 5.043e-4)] {
        let flux = format!("boundary.bottom.flux = exp(-((x - {centre})/{width})^2)/({width} sqrt(pi))");
        let solved = report("domain = { x = [0, 1], y = [0, 1] }\nboundary.top.value = 1", &[&flux]);
        let integral = solved.figures.integral;
        assert!((integral - 1.5).abs() < 1e-3 && solved.warnings.is_empty(), "{flux}: {integral}");
    }
}
