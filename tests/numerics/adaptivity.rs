//! Finite elements on shapes, adaptivity in 2D, and the estimates of the error.

use crate::support::{document, report};
use malla::{Event, Files, Options, Report, Treatment, WarningCode};

const DISK: &str = r#"
    domain.circle = { center = [0, 0], radius = 1 }
    equation = { f = "auto", exact = "cos(3x) exp(y) (1 - r^2)" }
    boundary.all.value = 0
"#;

pub const L_SHAPE: &str = r#"
    domain.polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]
    equation.exact = "r^(2/3) sin(2 theta/3)"
    boundary.all.value = "exact"
"#;

/// Kellogg's chequerboard, in which u grows like r^0.1.
const CHEQUERBOARD: &str = r#"
    parameters = { R = 161.4476387975881, p = 0.1, q = "pi/4", w = -14.92256510455152 }
    domain = { x = [-1, 1], y = [-1, 1] }
    boundary.all.value = "exact"
    [equation]
    a = "if(x y > 0, R, 1)"
    exact = """r^p if(theta <= pi/2, cos((pi/2 - w) p) cos((theta - pi/2 + q) p),
        if(theta <= pi, cos(q p) cos((theta - pi + w) p),
        if(theta <= 3pi/2, cos(w p) cos((theta - pi - q) p), cos((pi/2 - q) p) cos((theta - 3pi/2 - w) p))))"""
"#;

const SQUARE: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { f = "auto", exact = "exp(x) sin(3y) cos(2x)" }
    boundary.all.value = "exact"
"#;

fn relative(report: &Report) -> f64 {
    report.figures.errors.unwrap().relative
}

#[test]
fn degree_k_keeps_order_k_plus_one_on_a_disk() {
    for (degree, cap) in [(1, 4e-2), (2, 1e-3), (3, 4e-5), (5, 3e-8)] {
        let degree_key = format!("method.degree = {degree}");
        let [coarse, fine] = ["method.refine = 1", "method.refine = 2"]
            .map(|refine| relative(&report(DISK, &["method.name = fem", "method.size = 0.5", &degree_key, refine])));
        let order = (coarse / fine).log2();
        assert!((order - f64::from(degree + 1)).abs() < 0.3 && fine < cap, "degree {degree}: order {order}, {fine:e}");
    }
}

#[test]
fn adaptivity_has_the_rate_of_a_smooth_solution_at_an_inner_corner() {
    let [coarse, fine] = ["method.tolerance = 1e-4", "method.tolerance = 2e-6"]
        .map(|goal| report(L_SHAPE, &["method.degree = 2", goal]));
    let rate = (relative(&coarse) / relative(&fine)).ln() / (fine.unknowns as f64 / coarse.unknowns as f64).ln();
    // Quadratics can reach N^-1.5, and on uniform meshes reach N^-0.67.
    assert!((1.3..1.9).contains(&rate), "rate {rate}");
    assert!(relative(&fine) < 2e-6 && fine.unknowns < 20_000, "{} unknowns", fine.unknowns);
}

#[test]
fn a_tolerance_is_met_and_the_estimate_is_a_close_bound() {
    let needle = "equation.exact = x y + exp(-((x - 0.31)^2 + (y - 0.57)^2)/0.004^2)";
    let lid = ["domain.x = [-1, 1]", "equation.exact = theta", "equation.f = 0", "interfaces = [{ x = 0 }]"];
    let problems: [(&str, &[&str], f64); 8] = [
        (SQUARE, &[], 1e-8),
        (SQUARE, &[needle], 1e-3),
        (SQUARE, &lid, 1e-4),
        (DISK, &["equation.a = 1 + u^2"], 1e-5),
        (L_SHAPE, &[], 1e-5),
        (CHEQUERBOARD, &[], 9e-2),
        (CHEQUERBOARD, &[], 6e-2),
        (CHEQUERBOARD, &[], 1e-2),
    ];
    for (text, changes, tolerance) in problems {
        let solved = report(text, &[changes, &[&format!("method.tolerance = {tolerance}")]].concat());
        let (error, estimate) = (relative(&solved), solved.estimate.unwrap());
        assert!(
            error <= estimate && estimate <= tolerance && estimate < 10.0 * error,
            "{changes:?}: {error:e}, {estimate:e}"
        );
        assert!(solved.warnings.is_empty(), "{:?}", solved.warnings);
    }
}

#[test]
fn a_hot_lid_keeps_to_the_range_of_its_sides() {
    let lid = "domain = { x = [0, 1], y = [0, 1] }\nboundary = { top.value = '1 + x', all.value = 0 }";
    for method in ["method.tolerance = 1e-4", "method = { name = 'fem', degree = 2, cells = 128 }"] {
        let solved = report(lid, &[method]);
        let (min, max) = (solved.figures.min, solved.figures.max);
        assert!(min.abs() < 2e-3 && (max - 2.0).abs() < 2e-3, "{method}: from {min} to {max}");
        assert!(solved.warnings.is_empty(), "{method}: {:?}", solved.warnings);
    }
}

#[test]
fn a_tolerance_below_rounding_is_owned_up_to() {
    let solved = report(SQUARE, &["equation.exact = 1 + x y", "method.tolerance = 1e-18"]);
    assert_eq!(solved.warnings.iter().map(|warning| warning.code).collect::<Vec<_>>(), [WarningCode::Tolerance]);
}

#[test]
fn with_no_method_named_every_solve_has_an_estimate() {
    let heat = ["equation.exact = exp(-t) sin(2x) cos(y)", "time = { end = 1, initial = \"exact\" }"];
    let coarse_steps = [heat[0], heat[1], "time.step = 0.25", "time.theta = 1", "method.cells = 6"];
    let problems: [(&str, &[&str]); 6] = [
        (SQUARE, &[]),
        (SQUARE, &["method.cells = 4"]),
        (DISK, &[]),
        (L_SHAPE, &["method.size = 0.3"]),
        (SQUARE, &heat),
        (SQUARE, &coarse_steps),
    ];
    for (text, changes) in problems {
        let solved = report(text, changes);
        let (error, estimate) = (relative(&solved), solved.estimate.unwrap());
        assert!(error <= 1.1 * estimate && estimate < 30.0 * error, "{changes:?}: {error:e}, {estimate:e}");
    }
}

#[test]
fn a_curved_square_root_wall_is_accurate_by_default() {
    let solved = report(DISK, &["equation = { a = \"u\", f = 2, exact = \"sqrt(max(0, 1 - r^2))\" }"]);
    assert_eq!(solved.method.treatment, Some(Treatment::Kirchhoff));
    assert!(relative(&solved) < 1e-4 && solved.warnings.is_empty(), "{:e} {:?}", relative(&solved), solved.warnings);
}

#[test]
fn a_disk_cools_at_the_rate_of_its_first_bessel_mode() {
    let mode = ["equation = { exact = \"exp(-j^2 t) besselj0(j r)\" }", "parameters.j = 2.404825557695773"];
    let solved = report(DISK, &[mode[0], mode[1], "time = { end = 0.2, initial = \"exact\" }"]);
    assert!(relative(&solved) < 1e-3, "{:e}", relative(&solved));
}

#[test]
fn a_break_that_no_region_follows_is_warned_of() {
    let core = ["equation = { a = \"if(r < 0.5, 10, 1)\", f = 1 }", "method = { name = \"fem\", size = 0.3 }"];
    let codes =
        |changes: &[&str]| report(DISK, changes).warnings.iter().map(|warning| warning.code).collect::<Vec<_>>();
    assert_eq!(codes(&core), [WarningCode::Unresolved]);
    assert_eq!(codes(&[core[0], core[1], "domain.regions = [{ circle = { center = [0, 0], radius = 0.5 } }]"]), []);
    assert_eq!(codes(&[core[0], core[1], "equation.a = if(x < 0.3, 10, 1)"]), []);
}

#[test]
fn what_needs_a_grid_is_refused_on_a_shape() {
    for (change, field) in [("name = optimal", "name"), ("treatment = mapped", "treatment"), ("grid.x = s^2", "grid")] {
        let error = malla::solve(&document(DISK, &[&format!("method.{change}")]), &Files::new()).err().unwrap();
        assert_eq!((error.code, error.field), (malla::ErrorCode::Unsupported, Some(format!("method.{field}"))));
    }
}

#[test]
fn each_mesh_is_announced_and_the_last_is_the_solution() {
    let mut sizes = Vec::new();
    let mut observer = |event: Event| {
        if let Event::Approximation { field, .. } = event {
            sizes.push(field.mesh().cells.len());
        }
    };
    let options = Options { observer: Some(&mut observer), ..Options::default() };
    let solution = malla::solve_with(&document(L_SHAPE, &["method.tolerance = 1e-4"]), &Files::new(), options).unwrap();
    assert!(sizes.len() > 2 && sizes.is_sorted(), "{sizes:?}");
    assert_eq!(sizes.last(), Some(&solution.report.method.elements));
}

#[test]
fn small_cells_gather_at_the_corner_alone() {
    let problem = document(L_SHAPE, &["method.degree = 2", "method.tolerance = 1e-3"]);
    let field = malla::solve(&problem, &Files::new()).unwrap().field;
    for cell in 0..field.mesh().cells.len() {
        let corners: Vec<_> = field.mesh().corners(cell).collect();
        let (size, reach) = (malla::basis::distance(corners[0], corners[1]), corners[0][0].hypot(corners[0][1]));
        assert!(size > reach / 10.0, "a cell of size {size} at {:?}", corners[0]);
    }
}
