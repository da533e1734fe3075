//! Deltas in the source and in the initial data, against Green's functions and heat kernels.

use crate::problems::{assert_converges, assert_covered, assert_near, problem, quiet, refused, solved, warned};
use malla::{ErrorCode, Files, Report, WarningCode};
use std::f64::consts::PI;

/// The unit disk with a source at (0.5, 0), by the method of images.
const DISK: &str = "domain = { circle = { radius = 1 } }; equation.text = -Δu = delta(x - 0.5) delta(y); \
                    equation.exact = log(((x/2 - 1)^2 + y^2/4)/((x - 0.5)^2 + y^2))/(4pi)";

const KERNEL: &str = "domain.x = [-12, 12]; equation = { text = 'u_t = u_xx', exact = 'exp(-(x - 0.3)^2/(4t))/sqrt(4pi t)' }; \
                      time = { end = 1, initial = 'delta(x - 0.3)' }";

#[track_caller]
fn assert_estimated(report: &Report, cap: f64) {
    let (error, estimate) = (report.figures.errors.unwrap().relative, report.estimate.unwrap());
    assert!(error <= estimate && estimate < cap, "error {error:e}, estimate {estimate:e}");
}

#[test]
fn every_method_of_an_interval_has_the_order_of_a_smooth_problem() {
    let green = "equation.text = -u'' + u = 2 delta(0.5 - 2x); \
                 equation.exact = sinh(min(x, 0.25)) sinh(1 - max(x, 0.25))/sinh(1)";
    assert_converges(green, 8, 3.0, 1e-6);
    for name in ["collocation", "overlapping", "trefftz-herrera"] {
        assert_converges(&format!("{green}; method.name = {name}"), 8, 4.0, 1e-7);
    }
}

#[test]
fn a_sink_takes_its_part_of_the_balance() {
    let asked = "output.values = { middle = 'u(0.5)', out = 'flux(all)' }";
    for name in ["fem", "collocation"] {
        for (terms, middle, out) in
            [("c = '4 delta(x - 0.5)', f = 1", 0.0625, -0.75), ("f = '4 - 16 u^2 delta(x - 0.5)'", 0.25, -3.0)]
        {
            let values = quiet(&format!("equation = {{ {terms} }}; method.name = {name}; {asked}")).figures.values;
            assert_near(values["middle"], middle, 1e-10);
            assert_near(values["out"], out, 1e-10);
        }
    }
    // It also fixes the level of u.
    let sealed = quiet(&format!("boundary = {{}}; equation.text = -u'' + 2 delta(x - 0.5) u = 1; {asked}"));
    assert_near(sealed.figures.values["middle"], 0.5, 1e-10);
}

#[test]
fn deltas_stand_in_series_in_definitions_and_on_interfaces() {
    let middle = |settings: &str| quiet(&format!("{settings}; output.points = [[0.5]]")).figures.points[0];
    assert_near(middle("definitions.loads = sum(delta(x - n/4), n, 1, 3); equation.f = loads"), 0.5, 1e-12);
    assert_near(middle("equation.f = delta(x - 0.5); interfaces = [{ x = 0.5, flux_jump = -3 }]"), 1.0, 1e-12);
}

#[test]
fn a_line_of_the_plane_is_an_interface() {
    for name in ["fem", "optimal"] {
        let report = quiet(&format!(
            "domain.y = [0, 2]; boundary = {{ left = 'u = 0', right = 'u = 0' }}; equation.f = delta(x - 0.3); \
             method = {{ name = '{name}', cells = 4 }}; output.values = {{ peak = 'u(0.3, 1)', out = 'flux(left)' }}"
        ));
        assert_near(report.figures.values["peak"], 0.21, 1e-10);
        assert_near(report.figures.values["out"], -1.4, 1e-10);
    }
}

#[test]
fn greens_function_of_a_disk_is_within_its_estimates() {
    let report =
        quiet(&format!("{DISK}; method = {{}}; output.values = {{ centre = 'u(0, 0)', out = 'flux(outer)' }}"));
    assert_estimated(&report, 1e-3);
    assert_covered(&report, "centre", 2f64.ln() / (2.0 * PI), 1e-4);
    assert_near(report.figures.values["out"], -1.0, 1e-10);
    assert!(report.figures.errors.unwrap().h1.is_infinite());
}

#[test]
fn a_point_limits_a_uniform_mesh_to_first_order() {
    let free = "domain.y = [0, 1]; boundary.all.value = exact; equation.exact = -log((x - 0.5)^2 + (y - 0.25)^2)/(4pi); \
                equation.f = 2 delta(x + y - 0.75, x - y - 0.25)";
    assert_converges(free, 8, 1.0, 2.5e-3);
    warned(&format!("{free}; equation.f = 2 delta(x - 0.5, y - 0.25)"), &[WarningCode::ExactMismatch]);
}

#[test]
fn a_point_that_is_no_vertex_is_refined_too() {
    let report = quiet(
        "domain = { circle = { radius = 1 } }; equation.f = delta(x - 0.985, y); method = {}; \
         output.values = { centre = 'u(0, 0)', out = 'flux(all)' }",
    );
    assert_covered(&report, "centre", -0.985f64.ln() / (2.0 * PI), 1e-5);
    assert_near(report.figures.values["out"], -1.0, 1e-10);
}

#[test]
fn a_ring_has_the_weight_of_its_radius() {
    let ring = quiet(
        "domain = { r = [0, 1], z = [0, 1] }; equation.text = -Δu = delta(r - 0.5, z - 0.5); method.cells = 4; \
         output.values = { out = 'flux(all)', top = 'flux(top)', bottom = 'flux(bottom)' }; method.shape = quad; \
         boundary = { top = 'u = 0', bottom = 'u = 0' }",
    );
    for (name, known) in [("out", -PI), ("top", -PI / 2.0), ("bottom", -PI / 2.0)] {
        assert_near(ring.figures.values[name], known, 1e-10);
    }
}

#[test]
fn sealed_sides_need_sources_that_balance() {
    let sealed = "domain.y = [0, 1]; boundary = {}; method.cells = 4; equation.f = delta(x - 0.3, y - 0.4)";
    assert_eq!(refused(sealed).code, ErrorCode::NoSolution);
    warned(&format!("{sealed} - 1"), &[WarningCode::Floating]);
}

#[test]
fn a_value_at_the_point_is_warned_of_and_has_no_digits() {
    let report = solved(&format!(
        "{DISK}; method = {{ size = 0.2, degree = 4 }}; output.points = [[0, 0], [0.5, 0]]; output.values = {{ at = 'u(0.5, 0)', \
         most = 'maximum(u)', least = 'minimum(u)', energy = 'integral(u_x^2)', amount = 'integral(u)', twice = '2 at' }}"
    ));
    let warned = report.warnings.iter().filter(|warning| warning.code == WarningCode::Unresolved);
    let fields: Vec<_> =
        warned.map(|warning| warning.field.as_deref().unwrap().trim_start_matches("output.")).collect();
    assert_eq!(fields, ["points.1", "values.at", "values.most", "values.energy", "values.twice"]);
    assert!(report.figures.estimates["at"] >= report.figures.values["at"]);
    assert_covered(&report, "amount", 0.1875, 1e-2);
    crate::problems::warned("equation.f = delta(x - 0.3); output.values.slope = u'(0.3)", &[WarningCode::Unresolved]);
}

#[test]
fn the_heat_kernel_is_within_its_estimates() {
    let asked = "method = {}; output.values = { peak = 'u(0.3)', amount = 'integral(u)' }";
    for more in [
        "",
        "; domain.x = ['-inf', 'inf']; boundary = {}; time.initial = u(x, 0) = delta(x - 0.3)",
        "; time.step = 0.02",
    ] {
        let report = quiet(&format!("{KERNEL}; {asked}{more}"));
        assert_estimated(&report, 1e-3);
        assert_covered(&report, "peak", (4.0 * PI).sqrt().recip(), 1e-4);
        assert!(report.steps < 300, "{}", report.steps);
    }
}

#[test]
fn at_the_start_only_the_amount_has_a_value() {
    let asked = "method = {}; output = { times = [0], values = { peak = 'u(0.3)', amount = 'integral(u)' } }";
    let report = warned(&format!("{KERNEL}; equation = {{}}; {asked}"), &[WarningCode::Unresolved]);
    assert_eq!(report.warnings[0].field.as_deref(), Some("output.values.peak"));
    assert_near(report.times[0].figures.values["amount"], 1.0, 1e-6);
}

#[test]
fn an_initial_delta_keeps_the_order_of_a_fixed_mesh() {
    let centred = "domain.x = [-11.7, 12.3]; time.tolerance = 1e-8";
    assert_converges(&format!("{KERNEL}; {centred}"), 48, 3.0, 1e-4);
}

#[test]
fn an_initial_delta_far_out_is_found_and_weighted_by_d() {
    let report = quiet(
        "domain.x = ['-inf', 'inf']; boundary = {}; method = {}; equation.text = 2 u_t = 2 u_xx; \
         time = { end = 1, initial = '3 delta(x - 50)' }; output.values.amount = integral(u)",
    );
    assert_near(report.figures.values["amount"], 3.0, 1e-6);
}

#[test]
fn a_nonlinear_march_starts_from_a_delta() {
    // Burgers's single hump, by the Cole-Hopf transform.
    let report = quiet(
        "domain.x = [-10, 10]; method = {}; equation.text = u_t + u u_x = u_xx; time = { end = 1, initial = 'delta(x)' }; \
         output.values.middle = u(0)",
    );
    let rise = 0.5f64.exp_m1();
    assert_covered(&report, "middle", rise / PI.sqrt() / (1.0 + rise / 2.0), 1e-4);
}

#[test]
fn in_the_plane_a_march_takes_points_and_lines() {
    let plane = "domain = { x = [-8, 8], y = [-8, 8] }; boundary = {}; method = { cells = 12, degree = 4 }; \
                 time = { end = 1, step = 0.025, initial = 0 }; output.values = { near = 'u(2, 0)', amount = 'integral(u)' }";
    let kernel = (-1f64).exp() / (4.0 * PI);
    // The last is Theis's well, with the exponential integral of 1.
    for (settings, near, amount) in [
        ("time.initial = delta(x, y)", kernel, 1.0),
        ("time.initial = delta(x)", kernel * (4.0 * PI).sqrt(), 16.0),
        ("equation.f = delta(x, y)", 0.219_383_934_4 / (4.0 * PI), 1.0),
    ] {
        let report = solved(&format!("{plane}; {settings}"));
        assert_covered(&report, "near", near, 0.2 * near);
        assert_near(report.figures.values["near"], near, 5e-3);
        assert_near(report.figures.values["amount"], amount, 1e-9);
    }
}

#[test]
fn a_delta_outside_is_passed_over_with_a_warning() {
    for settings in
        ["equation.f = delta(x - 2)", "domain = { circle = { radius = 1 } }; equation.f = delta(x - 0.9, y - 0.9)"]
    {
        assert_eq!(warned(settings, &[WarningCode::Ignored]).figures.max, 0.0);
    }
}

#[test]
fn what_has_no_meaning_is_refused_at_its_key() {
    const MARCH: &str = "time = { end = 1, initial = 0 }";
    for (more, key, text, words) in [
        ("", "equation.f", "delta(x - 0.5)^2", "no square"),
        ("", "equation.f", "exp(delta(x - 0.5))", "no square"),
        ("", "equation.f", "delta(x - 0.5) + sign(delta(x - 0.5))", "no square"),
        ("", "equation.f", "delta(x^2 - 0.5)", "must be linear"),
        ("", "equation.f", "delta(u)", "must be linear"),
        ("", "equation.f", "delta(x)", "on the boundary"),
        ("", "equation.f", "delta(x - 0.5)/(x - 0.5)", "not a finite number"),
        ("", "equation.f", "u_x delta(x - 0.5)", "derivative"),
        ("", "equation.a", "1 + delta(x - 0.5)", "only in the source"),
        ("", "equation.text", "-u'' + (delta(x - 0.5) u)' = 1", "derivative"),
        ("; equation.exact = x", "equation.text", "-u'' + delta(x - 0.5) = auto", "beside a delta"),
        ("; domain.y = [0, 1]", "equation.f", "delta(x - y)", "oblique"),
        ("; domain.y = [0, 1]", "equation.c", "delta(x - 0.5, y - 0.5)", "infinite"),
        ("; domain.y = [0, 1]; method.name = optimal", "equation.f", "delta(x - 0.5, y - 0.5)", "Use fem"),
        ("; domain = { circle = { radius = 1 } }", "equation.f", "delta(x - 0.6, y - 0.8)", "on the boundary"),
        (&format!("; {MARCH}"), "equation.f", "delta(x - t)", "cannot move"),
        (
            &format!("; {MARCH}; interfaces = [{{ x = 0.5, resistance = 1 }}]"),
            "time.initial",
            "delta(x - 0.5)",
            "either side",
        ),
        (&format!("; {MARCH}; equation.d = if(x < 0.5, 1, 2)"), "time.initial", "delta(x - 0.5)", "either side"),
        (&format!("; {MARCH}"), "equation.text", "(1 + delta(x - 0.5)) u_t = u''", "derivative"),
        (&format!("; {MARCH}; method.name = collocation"), "time.initial", "delta(x - 0.5)", "Use fem"),
    ] {
        let error = refused(&format!("title = t{more}; {key} = {text}"));
        assert!(error.field.as_deref() == Some(key) && error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn nothing_is_written_out_without_its_delta() {
    let document = problem("parameters.Q = 2; equation.text = -u'' = 1 + Q delta(x - 0.5)");
    let typeset = malla::typeset(&document, &Files::new()).unwrap();
    assert!(typeset.coefficients.is_none() && typeset.equation.contains('δ'), "{typeset:?}");
    let error = malla::to_scikit_fem(&document, &Files::new()).unwrap_err();
    assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some("equation.text")));
}

#[test]
fn a_point_in_polar_coordinates_has_their_jacobian() {
    let disk = "domain = { r = [0, 1], theta = [0, '2 pi'] }; boundary = { outer = 'u = 0' }; method = {}";
    let source = "equation.text = -Δu = delta(r - 0.5) delta(theta - 4)/r";
    let report = quiet(&format!("{disk}; {source}; output.values = {{ near = 'u(0.25, 4)', out = 'flux(outer)' }}"));
    // The image of the source lies at r = 2.
    assert_covered(&report, "near", 3.5f64.ln() / (2.0 * PI), 1e-3);
    assert_near(report.figures.values["out"], -1.0, 1e-10);
}
