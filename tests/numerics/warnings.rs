//! Each warning is given where it is due, and not for the nearest problem that is sound.

use crate::problems::{assert_near, quiet, solved, warned};
use malla::WarningCode::{self, *};

/// Each case is a problem that gets the warning, and the settings that mend it.
#[track_caller]
fn assert_due(code: WarningCode, cases: &[(&str, &str)]) {
    for (settings, remedy) in cases {
        let warnings = solved(settings).warnings;
        assert!(warnings.iter().any(|warning| warning.code == code), "{settings}: {warnings:?}");
        quiet(&format!("{settings}; {remedy}"));
    }
}

#[test]
fn peclet() {
    assert_due(Peclet, &[("equation = { b = 200, f = 1 }", "method.cells = 200")]);
}

#[test]
fn peclet_comes_as_soon_as_a_layer_makes_wiggles() {
    for degree in 1..=6 {
        for peclet in [0.9, 1.0, 1.1, 1.7, 1.8, 2.0, 2.5, 3.5, 5.0] {
            let settings =
                format!("equation.b = {}; boundary.right.value = 1; method.degree = {degree}", 32.0 * peclet);
            let solution = malla::solve(&crate::problems::problem(&settings), &malla::Files::new()).unwrap();
            let dips = (0..400).any(|i| solution.field.at([f64::from(i) / 400.0, 0.0]).unwrap()[0] < -1e-3);
            let warns = solution.report.warnings.iter().any(|warning| warning.code == Peclet);
            assert!(warns == dips || (warns && degree > 2), "{settings}");
        }
    }
}

#[test]
fn floating() {
    assert_due(Floating, &[("equation.f = cos(pi x); boundary = {}", "equation.c = 1e-3")]);
    for (settings, cap) in [
        ("equation = { f = 'cos(pi x)', exact = 'cos(pi x)/pi^2' }; domain.y = [0, 1]; method.cells = 8", 1e-3),
        ("equation = { f = 6, exact = '0.6 - x^2' }; domain.symmetry = sphere; boundary.right.flux = -2", 1e-12),
        ("equation = { a = '1 - x^2', f = '2x', exact = 'x' }; domain.x = [-1, 1]", 1e-12),
        ("equation = { b = 5, f = 'auto', exact = 'cos(pi x)' }; method.degree = 1; method.cells = 4", 0.1),
    ] {
        let report = warned(&format!("boundary = {{}}; {settings}"), &[Floating]);
        assert!(report.figures.errors.unwrap().relative < cap, "{settings}");
    }
}

#[test]
fn ill_conditioned() {
    assert_due(
        IllConditioned,
        &[
            ("equation = { c = '-pi^2', f = 1 }", "equation.c = -9.8"),
            ("equation = { c = '-5 pi^2', f = 'x' }; domain.y = [0, 1]; method.cells = 8", "equation.c = -35"),
            ("equation = { a = 'if(abs(x - 0.5) < 0.2, 1e12, 1)', f = 1 }", "equation.a = if(x < 0.5, 1e-12, 1)"),
        ],
    );
}

#[test]
fn undershoot() {
    let first_step = "boundary.left.value = 1; time = { end = 1e-4, step = 1e-4, theta = 1, initial = 0 }";
    assert_due(
        Undershoot,
        &[
            ("equation = { a = 1e-8, c = 1 }; boundary.left.value = 1", "equation.a = 0.1"),
            (&format!("{first_step}; method.degree = 1"), "time.lumped = true"),
            ("equation = { a = 'u', f = -1 }", "equation.f = 1"),
            ("equation.f = -1 - sqrt(u)", "equation.f = 1 - sqrt(u)"),
            (
                "time = { end = 0.1, initial = 'sin(pi x)', theta = 0, step = 0.002 }; method.degree = 1",
                "time.step = 5e-4",
            ),
            ("equation = { d = 0, f = 2 }; time = { end = 1, initial = 0, theta = 0.5, step = 0.1 }", "time.theta = 1"),
        ],
    );
}

#[test]
fn no_bound_is_claimed_that_the_true_solution_passes() {
    for settings in [
        "equation.f = 1/u",
        "equation.f = -log(u)",
        "boundary.left.value = if(t > 0.9 and t < 0.903, 100, 0); time = { end = 1, initial = 0, tolerance = 1e-2 }",
    ] {
        assert!(quiet(settings).figures.max > 0.1);
    }
}

#[test]
fn fallback() {
    let settings = "equation = { a = 'u', f = 1, guess = 0 }; method.treatment = mapped";
    assert_due(Fallback, &[(settings, "equation.guess = 1")]);
    assert_near(solved(settings).figures.max, 0.5, 1e-5);
}

#[test]
fn tolerance() {
    assert_due(
        Tolerance,
        &[("equation.f = exp(x); method.tolerance = 1e-20; method.degree = 8", "method.tolerance = 1e-8")],
    );
}

#[test]
fn exact_mismatch() {
    assert_due(
        ExactMismatch,
        &[
            ("equation = { f = 2.0001, exact = 'x(1 - x)' }", "equation.f = 2"),
            ("equation.exact = x", "boundary.right.value = 1"),
            ("equation.exact = min(x, 1 - x); interfaces = [{ x = 0.5 }]", "interfaces.0.flux_jump = -2"),
            ("equation.exact = exp(-pi^2 t) sin(pi x); time = { end = 0.1, initial = 0 }", "time.initial = exact"),
        ],
    );
}

#[test]
fn ambiguous() {
    assert_due(
        Ambiguous,
        &[
            ("equation.f = 1/2x", "equation.f = x/2"),
            ("boundary.right.value = if(x >= 1, 1, 0)", "boundary.right.value = 1"),
        ],
    );
}

#[test]
fn ignored() {
    assert_due(
        Ignored,
        &[
            ("equation.d = 2", "time = { end = 1, initial = 0 }"),
            ("method.grading = 3", "method.treatment = graded"),
            ("equation.f = exp(u); method.damping = 0.5", "method.nonlinear = picard"),
            ("equation.guess = 1", "equation.f = exp(u)"),
            ("domain.symmetry = cylinder; boundary.left.flux = 1", "domain.x = [0.1, 1]"),
        ],
    );
}

#[test]
fn unresolved() {
    let spike = "exp(-((x - 0.513)/0.002)^2)";
    let steps = "time = { end = 1, initial = 0, step = 0.1 }; method.cells = 2";
    assert_due(
        Unresolved,
        &[
            (&format!("equation.f = {spike}"), "method.cells = 500"),
            (&format!("time = {{ end = 0.01, step = 0.001, initial = '{spike}' }}"), "method.cells = 500"),
            (&format!("{steps}; equation.f = if(t > 0.51 and t < 0.52, 1, 0)"), "time.step = 0.005"),
            (&format!("{steps}; equation.f = exp(-((t - 0.55)/0.01)^2)"), "equation.f = sin(6t)"),
            ("equation = { c = -1e4, f = 1 }", "method.degree = 12"),
            ("domain.y = [0, 1]; equation = { a = 'if(x < y, 1, 5)', f = 1 }", "equation.a = if(x < 0.3, 1, 5)"),
            ("domain.symmetry = cylinder; equation.f = 1", "boundary = { right.value = 0 }"),
        ],
    );
}

#[test]
fn bounds_are_judged_with_the_radial_term() {
    // div(b) is 0 under this symmetry, so u stays between its end values.
    let ring = "domain = { x = [1, 2], symmetry = 'cylinder' }; equation.b = 70/x; boundary.right.value = 1; method.degree = 1";
    let found = crate::problems::solved(&format!("{ring}; method.cells = 10"));
    assert!(found.figures.min < -0.1 && found.warnings.iter().any(|warning| warning.code == Undershoot));

    // Here it makes c + div(b) negative, and the true solution does dip below 0.
    let shell = "domain = { x = [0.05, 1], symmetry = 'sphere' }; equation = { b = '-2/x', c = '-1.9/x^2' }";
    let found =
        crate::problems::quiet(&format!("{shell}; boundary.left.value = 1; method.degree = 6; method.cells = 64"));
    assert!(found.figures.min < -0.18);
}
