//! Problems that change with time.

use crate::problems::{assert_accurate, assert_near, errors, problem, quiet, refused, solved};
use crate::support::assert_table;
use malla::{ErrorCode, Event, Files, Options};

const DECAY: &str = "equation.exact = exp(-pi^2 t) sin(pi x); time = { end = 0.1, initial = 'exact' }";
/// With no flux through the ends and data that do not depend on x, u solves an ordinary differential equation.
const UNIFORM: &str = "boundary = {}; method.cells = 1; time = { end = 1, initial = 0 }";

#[test]
fn each_scheme_has_its_order() {
    let problems = [
        DECAY,
        "equation = { a = '1 + u^2', d = '1 + t + u^2', f = 'auto', exact = 'exp(-t) cos(x + t)' }; \
         boundary = { left.value = 'exact', right.flux = 'auto' }; time = { start = 1, end = 1.1, initial = 'exact' }",
    ];
    let schemes = [("scheme = sdirk2", 2.0), ("theta = 0.5", 2.0), ("scheme = theta", 1.0), ("theta = 1", 1.0)];
    for (problem, (scheme, order)) in problems.iter().flat_map(|problem| schemes.map(|scheme| (problem, scheme))) {
        let [coarse, fine] = [0.005, 0.0025].map(|step| {
            errors(&format!("{problem}; time.{scheme}; time.step = {step}; method.degree = 8; method.cells = 2")).l2
        });
        assert!(((coarse / fine).log2() - order).abs() < 0.1, "{problem}; {scheme}: {coarse:e}, {fine:e}");
        assert!(fine < 0.0025f64.powf(order) * 3.0, "{problem}; {scheme}: {fine:e}");
    }
}

#[test]
fn explicit_euler_with_lumping_is_the_difference_scheme() {
    let report = quiet(&format!(
        "{DECAY}; time.theta = 0; time.step = 0.004; time.lumped = true; method.degree = 1; method.cells = 10"
    ));
    let factor = 1.0 - 1.6 * (std::f64::consts::PI / 20.0).sin().powi(2);
    assert_near(report.figures.max, factor.powi(25), 1e-12);
    assert_eq!((report.steps, report.factorisations), (25, 1));
}

#[test]
fn the_documented_steps_and_errors_hold() {
    let mut rows = vec![
        "Tolerance | SDIRK4: steps | Relative error | SDIRK2: steps | Factorisations | Relative error | theta = 1: steps | Relative error".to_owned(),
    ];
    for tolerance in ["1e-2", "1e-3", "1e-4", "1e-5"] {
        let [high, own, euler] = ["scheme = sdirk4", "scheme = sdirk2", "theta = 1"].map(|scheme| {
            quiet(&format!("{DECAY}; time.end = 0.5; time.{scheme}; time.tolerance = {tolerance}; method.degree = 8; method.cells = 2"))
        });
        let [least, first, second] = [&high, &own, &euler].map(|report| report.figures.errors.unwrap().relative);
        rows.push(format!(
            "{tolerance} | {} | {least:.1e} | {} | {} | {first:.1e} | {} | {second:.1e}",
            high.steps, own.steps, own.factorisations, euler.steps
        ));
    }
    assert_table("nonlinear-and-time.md", &rows);
}

#[test]
fn a_nonlinear_march_takes_few_iterations_a_stage() {
    let report = quiet(
        "equation = { a = 'u', c = 1, f = 'pi^2 u^2/2', exact = 'exp(-t) sqrt(sin(pi x))' }; \
         time = { end = 1, initial = 'exact', scheme = 'sdirk2' }; method.treatment = mapped",
    );
    assert_eq!((report.steps, report.iterations), (49, 98));
    assert!(report.figures.errors.unwrap().relative < 1e-4);
}

#[test]
fn the_bar_of_nafems_t3_reaches_its_temperature() {
    let bar = "domain.x = [0, 0.1]; equation = { a = 35, d = '7200 * 440.5' }; boundary.left.value = 100 sin(pi t/40); \
               time = { end = 32, initial = 0 }; output.points = [[0.02]]; method.cells = 20";
    assert_near(solved(bar).figures.points[0], 36.603116, 2e-4);
}

#[test]
fn mass_is_conserved() {
    let mound = "domain.x = [-3, 3]; equation.a = u; boundary = {}; output.times = [0]; \
                 time = { end = 0.5, initial = 'max(0, 1 - x^2)', tolerance = 1e-2 }; method.nonlinear_tolerance = 1e-12";
    for variant in [
        "time.project = true",
        "time.lumped = true; method.degree = 1",
        "time.theta = 0.5",
        "method.treatment = kirchhoff; method.degree = 1; time.initial = 1 + exp(-x^2)",
        "equation.b = 1; boundary.all.total_flux = 0; equation.a = 1 + u",
        "domain.x = [0, 3]; domain.symmetry = sphere",
        "domain.y = [0, 1]; method.cells = [8, 2]",
    ] {
        let report = solved(&format!("{mound}; {variant}"));
        // Under Kirchhoff's treatment the integral is reported by a finer rule than the one that conserves it.
        let slack = if variant.contains("kirchhoff") { 1e-6 } else { 1e-11 };
        assert_near(report.figures.integral, report.times[0].figures.integral, slack);
    }
}

#[test]
fn projection_keeps_the_integral_that_interpolation_loses() {
    let mass = |project: bool| {
        let settings = "boundary = {}; time = { end = 0.01, initial = 'x^4' }; method.degree = 1; method.cells = 4";
        solved(&format!("{settings}; time.project = {project}")).figures.integral
    };
    assert_near(mass(true), 0.2, 1e-12);
    assert_near(mass(false), 113.0 / 512.0, 1e-12);
}

#[test]
fn no_pulse_is_stepped_over() {
    for pulse in [
        "equation.f = if(t > 0.5 and t < 0.5001, 1e4, 0)",
        "equation.f = exp(-((t - 0.5137)/1e-4)^2)/(1e-4 sqrt(pi))",
        "equation.f = exp(-((t - 0.5137)/1e-4)^2)/(1e-4 sqrt(pi)); time.initial = 1e-3",
        "equation.f = 1 + cos(100 pi t)",
        "equation.f = if(t < 0, 1, 0); time.start = -1",
        "equation.f = 0.5/sqrt(t)",
        "boundary.left.flux = if(abs(t - 0.3) < 0.001, 500, 0); method.cells = 4",
    ] {
        let report = quiet(&format!("{UNIFORM}; {pulse}"));
        assert_near(report.figures.integral, 1.0, 2e-3);
        assert!(report.steps < 2000, "{pulse}: {} steps", report.steps);
    }
}

#[test]
fn the_error_is_measured_against_what_changes() {
    let kelvin = quiet(&format!("{DECAY}; equation.exact = 300 + exp(-pi^2 t) sin(pi x); boundary.all.value = 300"));
    assert!(kelvin.figures.errors.unwrap().max < 3e-4);
    // By then u has fallen to 1e-11.
    assert_accurate(&format!("{DECAY}; time.end = 2.5"), 0.05);
    assert_accurate(
        &format!(
            "{UNIFORM}; equation = {{ f = 'u(1 - u)', exact = '1/(1 + 1e10 exp(-t))' }}; time = {{ end = 25, initial = 'exact' }}"
        ),
        1e-4,
    );
    assert!(quiet("equation.f = 2; time = { end = 1e12, initial = 0 }").steps < 20);
}

#[test]
fn awkward_starts_and_coefficients_are_marched_through() {
    for (settings, cap) in [
        ("equation.exact = erfc(x/(2 sqrt(t))); time.initial = 0", 2e-4),
        ("equation = { a = 'u', exact = 'max(t - x, 0)' }; method.cells = 32", 1e-3),
        ("equation = { d = 0, f = '2t', exact = 't x(1 - x)' }", 1e-12),
        ("equation = { d = 't', f = 'auto', exact = 'exp(-t) sin(pi x)' }", 1e-4),
        ("equation.exact = if(x < 0.5, 0, t); equation.f = auto; interfaces = [{ x = 0.5, jump = 't' }]", 1e-12),
        ("equation = { f = '-sqrt(u)', exact = 'max(0, 0.5 - t/2)^2' }; boundary = {}", 1e-3),
        ("equation.exact = exp(1e9 - t) sin(x); time.start = 1e9; time.end = 1e9 + 1", 1e-4),
    ] {
        let report =
            solved(&format!("boundary.all.value = exact; time = {{ end = 0.8, initial = 'exact' }}; {settings}"));
        assert!(report.figures.errors.unwrap().relative < cap, "{settings}: {:?}", report.figures.errors);
    }
}

#[test]
fn heating_from_rest_holds_in_any_units() {
    for treatment in ["mapped", "kirchhoff"] {
        for size in [1e-12, 1e12] {
            let settings =
                format!("parameters.S = {size:e}; equation = {{ a = '(u/S)^2', f = 'S' }}; method.degree = 3");
            let time = "time = { end = 5, initial = 0, tolerance = 1e-2 }; method.cells = 4";
            let report = solved(&format!("{settings}; {time}; method.treatment = {treatment}"));
            assert_near(report.figures.max / size, 0.375f64.cbrt(), 2e-3);
        }
    }
}

#[test]
fn output_times_are_met_in_the_order_given_and_change_nothing() {
    let (plain, report) = (quiet(DECAY), quiet(&format!("{DECAY}; output.times = [0.07, 0, 0.1, 0.03]")));
    assert_eq!((plain.steps, plain.figures.max), (report.steps, report.figures.max));
    assert_eq!(report.times.iter().map(|moment| moment.time).collect::<Vec<_>>(), [0.07, 0.0, 0.1, 0.03]);
    assert!(report.times.iter().all(|moment| moment.figures.errors.unwrap().relative < 1e-4));
}

#[test]
fn an_observer_sees_every_step() {
    let mut times = Vec::new();
    let mut observer = |event: Event| {
        if let Event::Frame { time, .. } = event {
            times.push(time);
        }
    };
    let options = Options { observer: Some(&mut observer), ..Options::default() };
    malla::solve_with(&problem(&format!("{DECAY}; time.step = 0.04")), &Files::new(), options).unwrap();
    assert_eq!(times, [0.0, 0.04, 0.08, 0.1]);
}

#[test]
fn a_march_that_cannot_go_on_says_when() {
    for (settings, when) in [
        ("equation.f = u^2; time.initial = 2", 0.5),
        ("equation.f = 1/(1 - u)", 0.5),
        ("equation.f = if(u < 0.25, 1, -1)", 0.25),
        ("equation.f = u^2; time.initial = 2; time.step = 0.001", 0.5),
    ] {
        let error = refused(&format!("{UNIFORM}; {settings}"));
        assert_eq!(error.code, ErrorCode::NoConvergence);
        assert_near(error.time.unwrap(), when, 1e-2);
    }
}
