//! Steady nonlinear problems.

use crate::problems::{assert_accurate, assert_near, problem, quiet, refused, solved, warned};
use malla::{ErrorCode, Files, Options, Solution, WarningCode};

const FINE: &str = "method.degree = 6; output.points = [[0.5]]";

fn middle(settings: &str) -> f64 {
    quiet(&format!("{FINE}; {settings}")).figures.points[0]
}

fn restarted(settings: &str, start: Option<&Solution>) -> Solution {
    let options = Options { start: start.map(|start| &start.field), ..Options::default() };
    malla::solve_with(&problem(settings), &Files::new(), options).unwrap()
}

#[test]
fn bratu_has_two_solutions_up_to_its_fold_and_none_beyond() {
    // u(1/2) = 2 log cosh(θ/4), where θ = sqrt(2λ) cosh(θ/4).
    assert_near(middle("equation.f = exp(u)"), 0.1405392144, 1e-9);
    assert_near(middle("equation.f = exp(u); equation.guess = 16x(1 - x)"), 4.09146724618926, 1e-6);
    assert_near(middle("equation.f = 3.5138307 exp(u)"), 1.186842, 2e-4);
    let error = refused("equation.f = 3.52 exp(u); method.cells = 8");
    assert!(error.code == ErrorCode::NoConvergence && error.to_string().contains("99.8%"), "{error}");
}

#[test]
fn a_stiff_penalty_finds_where_a_membrane_meets_an_obstacle() {
    // The membrane lies on the plane u = 0 within r = 1/2.
    for penalty in ["1e8 max(-u, 0)", "if(u < 0, -1e8 u, 0)"] {
        let report = solved(&format!(
            "domain = {{ x = [-1, 1], y = [-1, 1] }}; method = {{ name = 'fem', degree = 4, cells = 8 }}; \
             equation.f = {penalty} - 2; boundary.all.value = (r^2 - 1/4)/2 - log(2r)/4; output.points = [[0, 0], [0.8, 0]]"
        ));
        assert!(report.figures.points[0].abs() < 1e-4, "{:?}", report.figures.points);
        assert_near(report.figures.points[1], 0.195 - libm::log(1.6) / 4.0, 1e-3);
    }
}

#[test]
fn published_values_are_met() {
    let troesch = "equation.f = -5 sinh(5u); boundary.right.value = 1; method.cells = 64";
    assert_near(middle(troesch), 0.0554374, 1e-6);
    // NAFEMS T2.
    let bar = "domain.x = [0, 0.1]; equation.a = 55.563; boundary.left.value = 1000; \
               boundary.right.flux = 0.98 * 5.67e-8 (300^4 - u^4)";
    assert_near(quiet(bar).figures.min, 926.970745368368, 1e-10);
}

#[test]
fn the_solver_finds_its_own_start() {
    for (settings, cap) in [
        ("equation = { a = 'exp(u)', exact = 'log(1 + 5x)' }", 1e-8),
        ("equation = { a = '1/u', exact = 'exp(x)' }", 1e-12),
        ("equation = { a = '-(1 + u^2)', f = '2x', exact = 'x' }", 1e-12),
        ("equation = { a = 'abs(u_x)', f = 1, exact = '(0.5^1.5 - abs(x - 0.5)^1.5)/1.5' }", 1e-4),
        ("equation = { a = 'abs(u_x)^-0.5', f = 1, exact = '(0.125 - abs(x - 0.5)^3)/3' }", 1e-9),
        ("equation = { a = '1/sqrt(1 + u_x^2)', f = 1, exact = 'sqrt(1 - (x - 0.5)^2)' }", 1e-11),
        ("equation = { a = 0.05, b = 'u/2', exact = '-tanh(10(x - 0.5))' }", 1e-6),
        ("equation = { f = '-100 sqrt(u)', exact = 'max(0, 1 - 5x/sqrt(3))^4' }", 1e-6),
        ("equation = { f = 2, exact = '1 + x(1 - x)' }; boundary = { all.flux = '-u^4' }", 1e-12),
    ] {
        assert_accurate(&format!("{FINE}; boundary.all.value = exact; {settings}"), cap);
    }
}

#[test]
fn a_pole_is_not_stepped_over() {
    // Michaelis and Menten's uptake also has a solution below the pole at u = -0.01.
    let report = quiet("equation.f = -100u/(0.01 + u); boundary.all.value = 1; method.cells = 64");
    assert!(report.figures.min > -1e-4, "{}", report.figures.min);
}

#[test]
fn an_unstable_zero_gives_way_to_the_stable_solution() {
    assert_near(warned("equation.f = 20u(1 - u)", &[WarningCode::Ambiguous]).figures.max, 0.5887, 1e-3);
    for stays in ["equation.f = 9u(1 - u)", "equation.f = u^3", "equation.f = 20u(1 - u); equation.guess = 0"] {
        assert_eq!(quiet(stays).figures.max, 0.0);
    }
    let extinct = restarted("equation.f = 9u(1 - u)", None);
    assert_near(restarted("equation.f = 20u(1 - u)", Some(&extinct)).report.figures.max, 0.5887, 1e-3);
}

#[test]
fn a_layer_that_could_stand_anywhere_is_found() {
    let layer = format!("domain.x = [-1, 1]; boundary.all.value = exact; {FINE}; method.cells = 32");
    let shock = format!("{layer}; equation = {{ a = 0.02, b = 'u/2', exact = '-tanh(25x)' }}");
    let kink = format!("{layer}; equation = {{ a = 0.002, f = 'u - u^3', exact = 'tanh(x/sqrt(0.004))' }}");
    for report in [warned(&shock, &[WarningCode::IllConditioned]), solved(&kink)] {
        assert!(report.figures.errors.unwrap().relative < 1e-4);
    }
}

#[test]
fn a_nonlinear_problem_can_float() {
    let settings = "equation = { a = '1 + u_x^2', f = 'auto', exact = 'cos(pi x)' }; boundary = {}; method.degree = 6";
    assert!(warned(settings, &[WarningCode::Floating]).figures.errors.unwrap().relative < 1e-7);
}

#[test]
fn newton_converges_quadratically_in_few_iterations() {
    let counts = ["equation.f = exp(u)", "equation = { a = 'u', f = 1 }; method.treatment = mapped"].map(|settings| {
        let report = quiet(settings);
        (report.iterations, report.factorisations)
    });
    assert_eq!(counts, [(3, 4), (4, 6)]);
    let history = quiet("equation.f = 3 exp(u)").history;
    assert!(history.windows(2).skip(1).all(|pair| pair[1].update < pair[0].update.powi(2)), "{history:?}");
}

#[test]
fn picard_needs_damping_on_a_wall() {
    let wall = "equation = { a = 'u', f = 1, guess = 0.3 }; method.treatment = mapped; method.nonlinear = picard";
    assert!(refused(wall).to_string().contains("method.damping"));
    let report = quiet(&format!("{wall}; method.damping = 0.5"));
    assert_near(report.figures.max, 0.5, 1e-5);
    assert_eq!(report.iterations, 32);
}

#[test]
fn a_restart_saves_iterations_and_may_be_the_solution_already() {
    for method in ["method.treatment = mapped", "method.treatment = kirchhoff"] {
        let settings = |heat: f64| format!("equation = {{ a = 'u', c = 1, f = {heat} }}; {method}");
        let first = restarted(&settings(1.0), None);
        let same = restarted(&settings(1.0), Some(&first));
        assert!(same.report.iterations <= 1 && same.report.warnings.is_empty());
        assert_near(same.report.figures.max, first.report.figures.max, 1e-10);
        assert!(restarted(&settings(1.001), Some(&first)).report.iterations < first.report.iterations);
    }
    // A start from another domain is passed over.
    let elsewhere = restarted("domain.x = [5, 6]; equation.f = exp(u)", None);
    assert_near(restarted("equation.f = exp(u)", Some(&elsewhere)).report.figures.max, 0.1405392, 1e-6);
}

#[test]
fn starts_and_stops_hold_in_any_units() {
    for equation in
        ["{ a = 'u/(S + u)', f = 'S/L^2' }", "{ f = '3.5 S exp(u/S)/L^2' }", "{ a = '(u/S)^3', f = 'S/L^2' }"]
    {
        let run = |size: f64, length: f64| {
            let units = format!("parameters = {{ S = {size:e}, L = {length:e} }}; domain.x = [0, 'L']");
            let report = solved(&format!("{units}; equation = {equation}"));
            (report.figures.max / size, report.iterations)
        };
        let (height, iterations) = run(1.0, 1.0);
        for (found, count) in [run(1e-12, 1e6), run(1e12, 1e-6)] {
            assert_near(found, height, 1e-9);
            assert!(count.abs_diff(iterations) <= 1, "{equation}: {count} against {iterations}");
        }
    }
}

#[test]
fn a_source_that_is_singular_on_a_side_is_not_blamed_for_its_flux() {
    // The flux has no slope at the first start, u = 0. The solution has u(0) = s², with s² + s = 4/3.
    let settings = "equation.f = 1/sqrt(x); boundary.left.flux = -sqrt(u); output.points = [[0]]; method.cells = 4000";
    let root = ((1.0 + 16.0 / 3.0f64).sqrt() - 1.0) / 2.0;
    assert_near(crate::problems::solved(settings).figures.points[0], root * root, 1e-2);
}
