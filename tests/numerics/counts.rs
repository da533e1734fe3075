//! The work that the benchmark's problems take, in counts that no clock disturbs.

use crate::problems::{assert_near, quiet};

const HEATING: &str = "domain.y = [0, 1]; equation = { a = '1 + u^2', f = 20 }; output.points = [[0.5, 0.5]]; \
    time = { end = 0.2, step = 0.01, theta = 1, initial = 0 }";

#[test]
fn an_interior_shock_takes_a_few_small_meshes() {
    let report = quiet(
        "domain.x = [-1, 1]; equation = { a = 1e-3, b = '-x', c = 1, f = 'auto' }; boundary.all.value = exact; \
         equation.exact = cos(pi x) + erf(x/sqrt(2e-3)); method = { name = 'collocation', degree = 12, cells = 8, tolerance = 1e-6 }",
    );
    assert!(report.figures.errors.unwrap().max < 1e-8);
    assert!(report.factorisations <= 4 && report.unknowns <= 350, "{} and {}", report.factorisations, report.unknowns);
}

#[test]
fn a_high_degree_leaves_only_the_edges_in_one_system() {
    let report = quiet(
        "domain.y = [0, 1]; equation = { a = '1 + x^2 + y/2', c = '1 + x y', f = 'auto' }; \
         equation.exact = exp(x + 2y) sin(3 pi x) sin(2 pi y); method.shape = quad; method.degree = 12; method.cells = 2",
    );
    assert!(report.figures.errors.unwrap().l2 < 1e-8);
    assert_eq!((report.unknowns, report.factorisations), (45, 1));
}

#[test]
fn a_march_keeps_its_factors_and_still_solves_each_step() {
    let report = quiet(&format!("{HEATING}; method.cells = 32"));
    assert_near(report.figures.points[0], 1.0642, 1e-4);
    assert!(
        report.factorisations <= 5 && report.iterations <= 170,
        "{} and {}",
        report.factorisations,
        report.iterations
    );

    let [kept, picard] =
        ["newton", "picard"].map(|kind| quiet(&format!("{HEATING}; method.cells = 4; method.nonlinear = {kind}")));
    assert_near(kept.figures.points[0], picard.figures.points[0], 1e-9);
}

#[test]
fn old_factors_do_not_freeze_a_part_whose_reaction_has_stopped() {
    let quenched = "domain.y = [0, 1]; equation = { c = 'if(t < 0.035 and x < 0.5, 1e9, 0)', f = '20 + u^2' }; \
        method.cells = 4; time = { end = 0.06, step = 0.01, theta = 1, initial = 0 }; method.nonlinear_tolerance = 1e-5";
    let [kept, picard] =
        ["newton", "picard"].map(|kind| crate::problems::solved(&format!("{quenched}; method.nonlinear = {kind}")));
    assert_near(kept.figures.integral, picard.figures.integral, 1e-4);
}
