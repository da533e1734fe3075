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
fn refinement_tells_a_resonance_from_an_eigenvalue_nearby() {
    // u = J0(10 r)/J0(10), and 100 is 1.3% from an eigenvalue.
    let disk = "domain = { circle.radius = 1 }; equation.c = -100; boundary.all.value = 1; output.points = [[0, 0]]";
    for (tolerance, degree) in [(1e-4, ""), (1e-2, "; method.degree = 3")] {
        let centre = quiet(&format!("{disk}; method = {{ tolerance = {tolerance} }}{degree}")).figures.points[0];
        assert_near(centre, -1.0 / 0.2459357644513483, tolerance);
    }
    for (c, method) in
        [("-2 pi^2", "{}"), ("-10 pi^2", "{ tolerance = 1e-6 }"), ("-2 pi^2", "{ tolerance = 1e-3, degree = 1 }")]
    {
        let found = warned(
            &format!("domain.y = [0, 1]; equation = {{ c = '{c}', f = 1 }}; method = {method}"),
            &[Tolerance, IllConditioned],
        );
        assert!(found.unknowns < 20_000, "{c}, {method}: {}", found.unknowns);
    }
}

#[test]
fn waves_get_a_high_degree() {
    let wave = "equation = { c = -400, exact = 'sin(12x + 16y + 0.3)' }; boundary.all.value = exact";
    let found = quiet(&format!("domain.y = [0, 1]; {wave}; method = {{ tolerance = 1e-4 }}"));
    assert!(found.figures.errors.unwrap().relative < 1e-4 && found.unknowns < 4000, "{}", found.unknowns);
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
fn a_guess_is_tried_on_a_mesh_that_resolves_it() {
    // Carrier's problem has many solutions, and the guess picks the one with a spike in the middle.
    let carrier = "domain.x = [-1, 1]; equation.text = 0.01 u'' + 2 (1 - x^2) u + u^2 = 1; output.points = [[0]]; \
                   equation.guess = 2 (x^2 - 1) (1 - 2/(1 + 20 x^2))";
    let fine = quiet(&format!("{carrier}; method.degree = 8; method.cells = 64")).figures.points[0];
    for method in ["{}", "{ name = 'fem', tolerance = 1e-7 }", "{ name = 'collocation', tolerance = 1e-7 }"] {
        assert_near(quiet(&format!("{carrier}; method = {method}")).figures.points[0], fine, 1e-5);
    }
    // A soliton, far narrower than the first cells, beside the solution u = 0.
    for width in [0.02, 1e-5] {
        let soliton = format!(
            "parameters.w = {width}; equation.text = w^2 u'' = u - u^2; equation.guess = 1.4 sech((x - 0.5)/(2w))^2"
        );
        let half = "domain.x = [0.5, 1.5]; boundary = { right.value = 0 }; method = {}";
        assert_near(quiet(&format!("{soliton}; {half}")).figures.max, 1.5, 1e-6);
    }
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
            ("equation.f = 4/pi(1 + x)", "equation.f = 4/pi (1 + x)"),
            (
                "parameters = { h = 2, k = 3 }; boundary.right.slope = h/k(25 - u)",
                "boundary.right.slope = h/k (25 - u)",
            ),
        ],
    );
}

#[test]
fn r_is_not_the_radius_of_a_body_of_revolution() {
    let body = "domain = { x = [0, 1], y = [-1, 1], symmetry = 'cylinder' }; boundary = { right.value = 0 }";
    assert_due(
        Ambiguous,
        &[
            (&format!("{body}; equation.f = 1 - r^2"), "equation.f = 1 - x^2"),
            (&format!("{body}; equation.text = -laplacian(u) = r"), "definitions.r = x"),
            (&format!("{body}; definitions.g = r; boundary.top.flux = g"), "domain.symmetry = none"),
            (&format!("{body}; time = {{ end = 1, step = 0.5, initial = '1 - r^2' }}"), "time.initial = 1 - x^2"),
        ],
    );
    quiet("domain.symmetry = sphere; boundary = { right.value = 0 }; equation.f = 1 - r^2");
}

#[test]
fn theta_is_never_negative() {
    let doubts = |test: &str| {
        let disk = "domain = { circle.radius = 1 }; method.size = 0.5; parameters.w = 0.5; definitions.phi = theta - w";
        solved(&format!("{disk}; equation.f = {test}")).warnings.iter().filter(|it| it.code == Ambiguous).count()
    };
    for test in [
        "if(-pi/2 < theta < pi/2, 1, 0)",
        "theta > -w",
        "abs(theta) < w",
        "abs(phi) < 1",
        "180 theta/pi + 30 >= 0",
        "2 (theta < 0)",
        "if(theta > 0, 1, -1)",
        "sign(theta)",
    ] {
        assert_eq!(doubts(test), 1, "{test}");
    }
    for test in [
        "if(0 < theta < pi, 1, 0)",
        "if(theta >= 0 and theta < w, 1, 0)",
        "abs(theta - pi/2) < pi/2",
        "phi > -0.2",
        "cos(theta) > -0.5",
        "abs(atan2(y, x)) < w",
    ] {
        assert_eq!(doubts(test), 0, "{test}");
    }
}

#[test]
fn a_sealed_side_may_have_the_value_that_u_takes_anyway() {
    let put = "domain.x = [0, 400]; equation.text = u_t = 0.02 x^2 u_xx + 0.05 x u_x - 0.05 u; \
               time = { end = 1, initial = 'max(100 - x, 0)' }; output.points = [[100]]";
    let discounted = "boundary.left.value = 100 exp(-0.05 t)";
    // The formula of Black and Scholes, for a put at the money.
    assert_near(quiet(&format!("{put}; {discounted}; method = {{}}")).figures.points[0], 5.573526, 1e-3);
    let wire = "domain.symmetry = cylinder; equation.f = 4; boundary.left.value = 0.95";
    let rod =
        "domain = { x = [0, 1], y = [0, 1], symmetry = 'cylinder' }; equation.f = 4; boundary.all.value = y + 1 - x^2";
    assert_due(
        Unresolved,
        &[
            (&format!("{put}; boundary.left.value = 100; method = {{}}"), discounted),
            (&format!("{put}; boundary.left.value = 100; method.cells = 64"), discounted),
            (wire, "boundary.left.value = 1"),
            (&format!("{wire}; method = {{}}"), "boundary.left.value = 1"),
            (&format!("{rod}; boundary.left.value = 1 + y^2"), "boundary.left.value = 1 + y"),
            // u = x, and the value at the first of the two sealed ends is right.
            ("equation = { a = 'x(1 - x)', c = 1, f = '3x - 1' }", "boundary.right.value = 1"),
        ],
    );
}

#[test]
fn a_source_without_an_integral_is_named() {
    let names_pole = |settings: &str| {
        let warnings = solved(&format!("domain.x = [0, 2]; {settings}")).warnings;
        warnings.iter().any(|it| it.code == Unresolved && it.message.to_string().contains("no integral"))
    };
    for settings in [
        "equation.text = -u'' + u = 1/(x - 1)^2; method = {}",
        "equation.f = tan(x)^2; method = {}",
        "equation.f = 1/abs(x - 0.7)",
        "equation.f = 1/x^2",
        "equation.f = 1/x; boundary.left.flux = 0",
    ] {
        assert!(names_pole(settings), "{settings}");
    }
    for settings in [
        "equation.f = 1/sqrt(abs(x - 0.7))",
        "equation.f = x^-1.5",
        "equation.f = 1/(1e-8 + (x - 0.7)^2)",
        "equation = { c = '1/x^2', f = '1/x^2' }; boundary.left.value = 1",
        "equation.f = 1/x^2; domain.symmetry = sphere; boundary = { right.value = 0 }",
    ] {
        assert!(!names_pole(settings), "{settings}");
    }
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
