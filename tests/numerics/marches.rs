//! The default march: its scheme of order 4, its stored quantity, and its mesh that adapts as it goes.

use crate::problems::{self, assert_near, problem};
use malla::{Errors, Event, Files, Options, Report, WarningCode};

const DECAY: &str = "equation.exact = exp(-pi^2 t) sin(pi x); time = { end = 0.5, initial = 'exact' }";
const MELTING: &str = "boundary = {}; equation = { d = '1 + 5 exp(-(u/0.01)^2)/(0.01 sqrt(pi))', f = 1 }; \
                       time = { end = 10, initial = -1 }";

/// Leaves the method to Malla.
fn open(settings: &str) -> String {
    format!("method = {{}}; {settings}")
}

#[track_caller]
fn solved(settings: &str) -> Report {
    problems::solved(&open(settings))
}

#[track_caller]
fn quiet(settings: &str) -> Report {
    problems::quiet(&open(settings))
}

fn errors(settings: &str) -> Errors {
    solved(settings).figures.errors.unwrap()
}

/// The time, the number of cells and u at a point, in each frame of the last march.
fn frames(settings: &str, x: f64) -> Vec<(f64, usize, f64)> {
    let mut frames: Vec<(f64, usize, f64)> = Vec::new();
    let mut observer = |event: Event| {
        if let Event::Frame { time, field, .. } = event {
            frames.retain(|frame| frame.0 < time);
            frames.push((time, field.mesh().cells.len(), field.at([x, 0.0]).unwrap()[0]));
        }
    };
    malla::solve_with(&problem(&open(settings)), &Files::new(), Options { start: None, observer: Some(&mut observer) })
        .unwrap();
    frames
}

#[test]
fn the_scheme_has_order_4() {
    let nonlinear = "boundary = {}; equation = { d = '(1 + t) (1 + u^2)', f = 'auto', exact = 'exp(t)' }; \
                     time = { end = 0.5, initial = 'exact' }";
    for settings in [DECAY, nonlinear] {
        let [coarse, fine] = [0.025, 0.0125].map(|step| {
            errors(&format!("{settings}; time.scheme = sdirk4; time.step = {step}; method.degree = 10; method.cells = 2; method.nonlinear_tolerance = 1e-13")).l2
        });
        assert!(((coarse / fine).log2() - 4.0).abs() < 0.15, "{settings}: {coarse:e}, {fine:e}");
    }
}

#[test]
fn a_tolerance_shortens_the_steps() {
    for (tolerance, most) in [(1e-5, 60), (1e-8, 400)] {
        let report = quiet(&format!("{DECAY}; method.tolerance = {tolerance}"));
        let (error, estimate) = (report.figures.errors.unwrap().relative, report.estimate.unwrap());
        assert!(error < estimate && estimate < tolerance && report.steps < most, "{error:e}, {} steps", report.steps);
    }
    // On one mesh too, however loose the steps' own tolerance is.
    assert!(
        errors(&format!("{DECAY}; time.scheme = sdirk2; time.tolerance = 0.01; method.tolerance = 1e-5")).relative
            < 1e-5
    );
}

#[test]
fn the_mass_matrix_may_be_singular() {
    let settings = "equation = { d = 'if(x < 0.5, 1, 0)', f = 'auto', exact = 'cos(3t) sin(pi x)' }; \
                    time = { end = 1, initial = 'exact' }; method.tolerance = 1e-6";
    assert!(quiet(settings).figures.errors.unwrap().relative < 1e-6);
}

#[test]
fn long_steps_are_filled_in_for_an_observer() {
    let frames = frames(DECAY, 0.5);
    assert!(frames.len() > 50.max(solved(DECAY).steps + 1));
    for (time, _, u) in frames {
        assert_near(u, (-std::f64::consts::PI.powi(2) * time).exp(), 2e-4);
    }
}

#[test]
fn latent_heat_is_conserved_at_any_step() {
    let steps =
        ["time.step = 10", "time.step = 3; time.theta = 0.5", "time.step = 5; time.lumped = true; method.degree = 1"];
    for more in steps.into_iter().chain(["title = adaptive", "time.scheme = sdirk2"]) {
        assert_near(solved(&format!("{MELTING}; method.max_iterations = 200; {more}")).figures.max, 4.0, 1e-8);
    }
    // Two materials, which melt at different temperatures, even out at the one that their heat gives.
    let two = "equation.d = if(x < 0.5, 1 + if(0 < u < 0.1, 30, 0), 2 + if(1 < u < 1.01, 100, 0)); \
               equation.f = if(t < 1, 9.5, 0)";
    assert_near(quiet(&format!("{MELTING}; {two}; equation.a = 10")).figures.max, 4.0, 1e-6);
}

#[test]
fn latent_heat_that_could_be_lost_is_warned_of() {
    for more in ["method.name = collocation", "equation.d = 1 + 50 exp(-((u - x)/0.01)^2); method.cells = 2"] {
        let report = solved(&format!("{MELTING}; time.step = 2.5; {more}"));
        let about_d =
            |it: &malla::Warning| it.code == WarningCode::Unresolved && it.field.as_deref() == Some("equation.d");
        assert!(report.warnings.iter().any(about_d), "{more}");
    }
}

#[test]
fn stefans_front_is_where_neumann_found_it() {
    // With latent heat 1 and these temperatures the front is at 2 λ √t, where λ exp(λ²) erf(λ) = 1/√π.
    let settings = "domain.x = [0, 2]; boundary = { left.value = 1 }; equation.d = 1 + if(-0.002 < u < 0, 500, 0); \
                    time = { end = 0.25, initial = -0.002 }; output.points = [[0.31003]]";
    let (lambda, report) = (0.620_062_633, quiet(settings));
    assert_near(report.figures.points[0], 1.0 - libm::erf(0.31003) / libm::erf(lambda), 3e-3);
}

#[test]
fn the_mesh_is_refined_and_coarsened_and_keeps_the_integral() {
    let pulse = "domain.x = [-15, 15]; boundary = {}; time = { end = 1, initial = 'if(abs(x) < 1, 1, 0)' }; \
                 output = { points = [[0]], times = [0.01] }";
    let (report, frames) = (quiet(pulse), frames(pulse, 0.0));
    assert_near(report.figures.points[0], libm::erf(0.5), 1e-4);
    assert_near(report.figures.integral, 2.0, 1e-11);
    assert!(frames[0].1 > 3 * frames[frames.len() - 1].1 / 2, "{:?}", frames[0]);

    let disk = "domain = { x = [0, 1], y = [0, 1] }; boundary = {}; equation.d = 2; \
                time = { end = 1, initial = 'if((x - 0.4)^2 + (y - 0.55)^2 < 0.04, 1, 0)', tolerance = 1e-3 }";
    assert_near(quiet(disk).figures.integral, 0.04 * std::f64::consts::PI, 1e-5);
}

#[test]
fn a_front_is_followed_with_few_cells() {
    let report = quiet(
        "equation = { a = 0.002, b = 'u/2', exact = '(1 - tanh((x - 0.2 - t/2)/0.008))/2' }; boundary.all.value = exact; \
         time = { end = 1, initial = 'exact' }",
    );
    let error = report.figures.errors.unwrap().relative;
    assert!(error < report.estimate.unwrap() && error < 1e-4 && report.method.elements < 50, "{error:e}");
}

#[test]
fn errors_ahead_of_fishers_front_do_not_grow() {
    // The wave of Ablowitz and Zeppetella (1979).
    let report = quiet(
        "domain.x = [-20, 130]; equation = { f = 'u (1 - u)', exact = '1/(1 + exp((x - 5t/sqrt(6))/sqrt(6)))^2' }; \
         boundary.all.value = exact; time = { end = 40, initial = 'exact' }",
    );
    assert!(report.figures.errors.unwrap().relative < report.estimate.unwrap().min(1e-3));
}

#[test]
fn a_decay_is_followed_until_it_grows_back() {
    let report = quiet("boundary = {}; equation.c = 60 (1 - t); time = { end = 2, initial = 1 }");
    assert!((report.figures.max - 1.0).abs() < report.estimate.unwrap().min(1e-3));
}

#[test]
fn a_nonlinear_decay_keeps_its_digits() {
    // The cubic term soon stops mattering, and the first mode is left.
    let cubic = "equation.f = -u^3; time = { end = 2, initial = 'sin(pi x)' }; output.points = [[0.5]]";
    let [early, late] = [1, 2].map(|end| quiet(&format!("{cubic}; time.end = {end}")).figures.points[0]);
    assert_near(late / early / libm::exp(-std::f64::consts::PI.powi(2)), 1.0, 1e-3);
}

#[test]
fn a_solution_that_has_died_out_is_said_to() {
    for settings in [
        "boundary = {}; time = { end = 5, initial = 'cos(pi x)' }",
        "boundary = {}; equation.f = -sqrt(u); time = { end = 3, initial = 1 }",
        "time = { end = 100, initial = 'sin(pi x)' }",
    ] {
        let report = solved(settings);
        let fields: Vec<_> = report.warnings.iter().map(|warning| (warning.code, warning.field.as_deref())).collect();
        assert_eq!(fields, [(WarningCode::Tolerance, Some("time.end"))], "{settings}");
        assert!(report.figures.max.max(-report.figures.min) < 1e-9 && report.steps < 2000, "{settings}");
    }
}

#[test]
fn what_a_fixed_mesh_or_step_cannot_see_is_warned_of() {
    let fixed = "method = { name = 'fem', cells = 8 }; time = { end = 1, initial = 1 }; boundary = {}";
    for (more, field) in [
        ("equation.f = x + 1e5 exp(-((x - 0.413)/1e-6)^2)", "equation.f"),
        ("time.initial = 1 + 1e5 exp(-((x - 0.413)/1e-6)^2)", "time.initial"),
        ("equation.f = 1e6 exp(-((x - 1e4 (t - 0.337))/0.1)^2); time.step = 0.1", "time.step"),
    ] {
        let warnings = solved(&format!("{fixed}; {more}")).warnings;
        let found = warnings.iter().any(|it| it.code == WarningCode::Unresolved && it.field.as_deref() == Some(field));
        assert!(found, "{more}: {warnings:?}");
    }
}

#[test]
fn a_source_is_integrated_up_to_a_jump_that_no_cell_follows() {
    let report = quiet(
        "domain = { x = [-1, 1], y = [-1, 1] }; equation.f = if(r < 0.5, 4, 0); boundary.all.value = exact; \
         equation.exact = if(r < 0.5, 0.25 - r^2, -log(2r)/2); method.tolerance = 1e-4",
    );
    assert!(report.figures.errors.unwrap().relative < 1e-4);
}

#[test]
fn a_box_pulse_is_shown_as_given_and_then_hardly_overshoots() {
    let problem =
        crate::support::document("domain.x = [-5, 5]\ntime = { end = 1, initial = 'if(|x| < 1, 1, 0)' }", &[]);
    let mut excesses = Vec::new();
    let mut observer = |event: Event| {
        if let Event::Frame { time, field, .. } = event {
            let at = |k: i32| field.at([1.0 + 1e-6 * f64::from(k).powi(3), 0.0]).unwrap()[0];
            excesses.push((time, (-99..99).map(|k| (at(k) - 0.5).abs() - 0.5).fold(0.0, f64::max)));
        }
    };
    malla::solve_with(&problem, &Files::new(), Options { start: None, observer: Some(&mut observer) }).unwrap();
    assert!(excesses[0].1 < 1e-12 && excesses.iter().all(|frame| frame.1 < 0.02), "{excesses:?}");
}

#[test]
fn a_narrow_box_in_the_plane_keeps_its_centroid() {
    let (a, centre) = (0.064, 0.41125);
    let report = crate::support::report(
        "domain = { x = [0, 1], y = [0, 1] }\noutput.points = [[0, 0.5], [1, 0.5]]\ntime.end = 1",
        &[
            &format!("equation.a = {a}"),
            &format!("time.initial = if(abs(x - {centre}) < 0.005, 100, 0) max(0, 1 - abs(y - 0.5322)/0.0067)/0.0067"),
        ],
    );
    // The cosine series of a unit mass, with the transform of its shape.
    let series = |at: f64, centre: f64, transform: &dyn Fn(f64) -> f64| {
        let term = |k: f64| 2.0 * transform(k) * (k * centre).cos() * (k * at).cos() * (-a * k * k).exp();
        1.0 + (1..20).map(|mode| term(f64::from(mode) * std::f64::consts::PI)).sum::<f64>()
    };
    let across = series(0.5, 0.5322, &|k| ((0.00335 * k).sin() / (0.00335 * k)).powi(2));
    for (x, &found) in [0.0, 1.0].into_iter().zip(&report.figures.points) {
        assert_near(found, across * series(x, centre, &|k| (0.005 * k).sin() / (0.005 * k)), 5e-4);
    }
}
