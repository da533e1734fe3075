//! Coupled scalar unknowns: finite elements of unlike degrees, collocation of mixed order, and what is refused.

use crate::problems::assert_near;
use crate::systems_support::{LINE, SQUARE, assert_orders, assert_values, errors_of, halved, quiet, refused, warned};
use malla::{ErrorCode, Report, WarningCode};
use std::f64::consts::PI;

/// u is given on the left, and v on the right. All other sides have a Robin condition in both unknowns. The unknown V is
/// v in other units.
fn coupled(domain: &str, [u, v]: [&str; 2], is_timed: bool) -> String {
    let [u_t, v_t] = if is_timed { ["u_t", "V_t/units"] } else { [""; 2] };
    let [of_u, of_v] = ["(1 + v^2) du/dn + u + v/4 = auto", "dV/dn/units + du/dn/2 + v - u/4 = auto"];
    format!(
        r#"{domain}
        parameters.units = 1
        definitions.v = "V/units"
        equation.text = [
            "{u_t} - div((1 + v^2) grad(u)) + u v = auto",
            "{v_t} - div(grad(v) + grad(u)/2) + v - u^2 + u_x = auto",
        ]
        equation.exact = {{ u = "{u}", V = "units ({v})" }}
        boundary = {{ left = "u = auto, {of_v}", right = "V = auto, {of_u}"{others} }}"#,
        others = if domain == LINE { String::new() } else { format!(r#", all = "{of_u}, {of_v}""#) }
    )
}

const ON_LINE: [&str; 2] = ["sin(3x) + x", "cos(2x)"];
const ON_SQUARE: [&str; 2] = ["sin(2x + y) + x", "cos(x - 2y)"];

fn worst(report: &Report) -> f64 {
    errors_of(report, "u").relative.max(errors_of(report, "V").relative)
}

#[test]
fn each_unknown_converges_at_the_order_of_its_own_degree() {
    // The error of the lower degree reaches the other unknown only in a weaker norm, at twice that degree.
    for (shape, degree, cells, cap) in
        [("", 3, 8, 1e-4), ("", 5, 4, 1e-7), ("triangle", 3, 6, 2e-4), ("quad", 5, 2, 1e-6)]
    {
        let (text, shape) = match shape {
            "" => (coupled(LINE, ON_LINE, false), String::new()),
            _ => (coupled(SQUARE, ON_SQUARE, false), format!(", shape = '{shape}'")),
        };
        let method = format!("method = {{ name = 'fem', degree = {{ u = {degree}, V = {} }}{shape} }}", degree - 1);
        let reports = halved(&text, &[&method], cells);
        // In the plane, one factorisation serves for several iterations.
        let work = if shape.is_empty() { reports[1].iterations } else { reports[1].factorisations };
        assert!(work <= 7, "Newton's method took {work}");
        assert_orders(&reports, &[("u", f64::from(degree + 1)), ("V", f64::from(degree))], cap);
    }
}

#[test]
fn the_steps_keep_their_order_in_both_unknowns() {
    let text = coupled(LINE, ["sin(3x) + x cos(3t)", "cos(2x) + (1 - x) sin(2t)"], true);
    for (scheme, order, cap) in [("scheme = 'sdirk2'", 2.0, 2e-4), ("theta = 0.5", 2.0, 2e-4), ("theta = 1", 1.0, 2e-2)]
    {
        let reports = [0.025, 0.0125].map(|step| {
            let time = format!("time = {{ end = 0.5, initial = 'exact', step = {step}, {scheme} }}");
            quiet(&text, &[&time, "method = { name = 'fem', degree = 6, cells = 4 }"])
        });
        assert_orders(&reports, &[("u", order), ("V", order)], cap);
    }
}

#[test]
fn a_tolerance_holds_for_both_unknowns() {
    // The peak is in the second unknown alone, so its indicators must be the ones that mark.
    let peak = ["x + y", "exp(-200((x - 0.3)^2 + (y - 0.6)^2))"];
    let timed = coupled(LINE, ["sin(3x) exp(-t)", "cos(2x + 4t)"], true) + "\ntime = { end = 0.3, initial = 'exact' }";
    for (text, method, tolerance) in [
        (coupled(LINE, ON_LINE, false), "method = { name = 'fem', degree = 3 }", 1e-6),
        (coupled(LINE, ON_LINE, false), "method.degree = 3", 1e-6),
        (timed, "method = {}", 1e-4),
        (coupled(SQUARE, peak, false), "method = {}", 1e-3),
    ] {
        let found = quiet(&text, &[method, &format!("method.tolerance = {tolerance}")]);
        let (estimate, worst) = (found.estimate.unwrap(), worst(&found));
        assert!(worst <= estimate && estimate <= tolerance && estimate < 100.0 * worst, "{worst:e} for {estimate:e}");
    }
}

#[test]
fn the_estimate_covers_the_unknown_of_the_lower_degree() {
    let text = coupled(LINE, ["1 + x", "cos(5x)"], false);
    let found = quiet(&text, &["method = { degree = { u = 2, V = 1 }, cells = 16 }"]);
    assert!(found.method.degree == 2 && found.estimate >= Some(worst(&found)), "{found:?}");
}

#[test]
fn the_units_of_an_unknown_change_nothing() {
    // u is at rest, so only the small unknown can set the steps and end the iterations.
    let text = coupled(LINE, ["1 + x", "cos(2x + 9t)"], true);
    let [usual, small, large] = [1.0, 1e-9, 1e9].map(|units| {
        let method = "method = { name = 'fem', degree = { u = 4, V = 3 }, cells = 8 }";
        let units = format!("parameters.units = {units:e}");
        let found = quiet(&text, &[method, "time = { end = 0.5, initial = 'exact' }", &units]);
        (found.steps, found.iterations, errors_of(&found, "V").relative)
    });
    assert!(usual.0 > 20 && usual.2 < 1e-3, "{usual:?}");
    for other in [small, large] {
        assert_eq!((other.0, other.1), (usual.0, usual.1));
        assert_near(other.2, usual.2, 1e-3);
    }
}

#[test]
fn the_unknowns_of_a_node_lie_together() {
    // Numbered one unknown after the other, this band would need 7 GiB.
    let method = "method = { name = 'fem', degree = { u = 1, V = 2 }, cells = 8000, solver = 'band-lu' }";
    let found = quiet(&coupled(LINE, ON_LINE, false), &[method]);
    assert!(found.unknowns == 24_000 && worst(&found) < 1e-7, "{found:?}");
}

#[test]
fn collocation_gives_each_unknown_the_order_of_its_own_equation() {
    // With k Gauss points, an unknown of order m converges as k + m (Ascher, Christiansen and Russell 1979).
    let text = r#"domain.x = [0, 1]
        equation.text = ["-u'' + u v + w = auto", "v' + v - u = auto", "w'''' + u = auto"]
        equation.exact = { u = "sin(3x) + x", v = "2 + cos(4x)", w = "exp(x) sin(4x)" }
        boundary = { left = "u = auto, u' = auto, w = auto, w' = auto", right = "v = auto, w = auto, w'' = auto" }"#;
    for (points, cells, cap) in [(3, 8, 1e-5), (4, 4, 1e-5)] {
        let method = format!("method = {{ name = 'collocation', degree = {} }}", points + 1);
        // w is solved as two unknowns of second order.
        let orders = [("u", 2), ("v", 1), ("w", 2)].map(|(unknown, order)| (unknown, f64::from(points + order)));
        assert_orders(&halved(text, &[&method], cells), &orders, cap);
    }
}

#[test]
fn overlapping_collocation_finds_the_same_polynomials_from_the_vertices_alone() {
    let text = coupled(LINE, ON_LINE, false);
    for (degree, cells, cap) in [(3, 8, 1e-5), (5, 4, 1e-7)] {
        let [standard, overlapping] = ["collocation", "overlapping"]
            .map(|name| halved(&text, &[&format!("method = {{ name = '{name}', degree = {degree} }}")], cells));
        assert_orders(&overlapping, &["u", "V"].map(|unknown| (unknown, f64::from(degree + 1))), cap);
        assert_eq!(overlapping[0].unknowns, 2 * (cells + 1));
        for unknown in ["u", "V"] {
            assert_near(errors_of(&overlapping[0], unknown).l2, errors_of(&standard[0], unknown).l2, 1e-5);
        }
    }
}

#[test]
fn a_counterflow_exchanger_has_its_effectiveness() {
    let changes = [
        r#"equation.text = ["Th' = -2 (Th - Tc)", "Tc' = -(Th - Tc)"]"#,
        "boundary = { left = 'Th = 100', right = 'Tc = 30' }",
    ];
    let decay = (-1.0_f64).exp();
    assert_values(LINE, &changes, &[("(100 - Th(1))/70", (1.0 - decay) / (1.0 - decay / 2.0))], 1e-8);
}

#[test]
fn a_catalyst_pellet_has_its_closed_form() {
    let changes = ["equation.text = ['ΔA = 4A', 'ΔB = -4A']", "boundary.right = A = 1, B = 0"];
    let uptake = 4.0 * PI * (2.0 / 2.0_f64.tanh() - 1.0);
    let known = [("B(0)", 1.0 - 2.0 / 2.0_f64.sinh()), ("flux(A, right)", uptake), ("flux(B, right)", -uptake)];
    assert_values("domain = { r = [0, 1], symmetry = 'sphere' }", &changes, &known, 1e-8);
}

#[test]
fn a_soil_consolidates_as_in_the_series_of_terzaghi() {
    let changes = [
        "equation.text = ['u_xx - p_x = 0', 'u_xt - p_xx = 0']",
        "boundary = { left = 'p = 0, u_x = -1', right = 'u = 0, p_x = 0' }",
        "time = { end = 0.5, initial.u = 0 }",
    ];
    let term = |odd: f64| 4.0 / (PI * odd) * (-(PI * odd).powi(2) / 8.0).exp();
    assert_values(LINE, &changes, &[("p(1)", term(1.0) - term(3.0))], 1e-3);
}

#[test]
fn all_fills_in_the_unknowns_that_a_side_leaves_unsaid() {
    let changes = ["equation.text = ['Δu = 0', 'Δv = -u']", "boundary = { right = 'u = 1', all = 'u = 0, v = 0' }"];
    assert_values(LINE, &changes, &[("u(0.5)", 0.5), ("v(0.5)", 1.0 / 16.0)], 1e-8);
}

#[test]
fn a_value_may_depend_on_another_unknown() {
    let sides = "boundary = { left = 'u = 1, v = 0', right = 'u = 2, v = 3u' }";
    let found = quiet(SQUARE, &["equation.text = ['Δu = 0', 'Δv = 0']", sides]);
    assert_near(found.fields["v"].integral, 3.0, 1e-8);
}

#[test]
fn a_condition_on_an_unknown_with_no_derivative_in_space_is_passed_over() {
    let changes = [
        "equation.text = ['u_t = u_xx', 'w_t = u']",
        "boundary.all = u = 1, w = 0",
        "time = { end = 2, initial = { u = 1, w = 0 } }",
    ];
    let found = warned(LINE, &changes, &[WarningCode::Ignored]);
    assert_near(found.fields["w"].min, 2.0, 1e-9);
}

#[test]
fn an_exact_solution_that_misses_an_equation_or_a_side_is_named() {
    let text = format!("{LINE}\nequation.text = ['Δu = v', 'Δv = 0']\nboundary.all = 'u = x^3, v = 6x'");
    quiet(&text, &["equation.exact = { u = 'x^3', v = '6x' }"]);
    for (u, field) in [("x^2", "equation.exact"), ("x^3 + 1", "boundary.all")] {
        let exact = format!("equation.exact = {{ u = '{u}', v = '6x' }}");
        assert_eq!(warned(&text, &[&exact], &[WarningCode::ExactMismatch]).warnings[0].field.as_deref(), Some(field));
    }
}

#[test]
fn sixteen_unknowns_are_solved_and_no_more() {
    // A chain of reactions, whose concentrations are the Poisson distribution.
    let chain = |count: usize| {
        let name = |place: usize| format!("C{}", char::from(b'A' + place as u8));
        let feed = |place: usize| place.checked_sub(1).map_or("0".to_owned(), name);
        let equations: Vec<_> = (0..count).map(|it| format!("{0}' = {1} - {0}", name(it), feed(it))).collect();
        let inlet: Vec<_> = (0..count).map(|it| format!("{} = {}", name(it), u8::from(it == 0))).collect();
        format!("domain.x = [0, 10]\nequation.text = {equations:?}\nboundary.left = {:?}", inlet.join(", "))
    };
    let last = (1..16).fold((-10.0_f64).exp(), |share, k| share * 10.0 / f64::from(k));
    assert_values(&chain(16), &[], &[("CP(10)", last)], 1e-6);
    assert_eq!(refused(&chain(17), &[]).code, ErrorCode::Limit);
}

#[test]
fn what_a_system_cannot_take_is_refused_at_its_key() {
    use ErrorCode::{Input, Unsupported};
    const TIME: &str = "time = { end = 1, initial = { u = 0, v = 0 } }";
    const EXACT: &str = "equation.exact = { u = 1, v = 0 }";
    const HEAT: &str = "equation.text = ['u_t = Δu + v', 'v_t = Δv']";
    let text = format!("{LINE}\nequation.text = ['Δu = v', 'Δv = u^3']\nboundary.all = 'u = 1, v = 0'");
    let cases: &[(&[&str], _, _)] = &[
        (&["method.name = trefftz-herrera"], Unsupported, "method.name"),
        (&["domain.y = [0, 1]", "method.name = collocation"], Unsupported, "method.name"),
        (&["method = { name = 'collocation', degree = 2 }"], Unsupported, "method.degree"),
        (&["method.treatment = mapped"], Unsupported, "method.treatment"),
        (&["method.nonlinear = picard"], Unsupported, "method.nonlinear"),
        (&["interfaces = [{ x = 0.5, slope_jump = 1 }]"], Unsupported, "interfaces.0.slope_jump"),
        (&["equation.text = ['Δu + delta(x - 0.5) = auto', 'Δv = 0']", EXACT], Unsupported, "equation.text.0"),
        (&["equation.text = Δu + Δv = 1"], Input, "equation.text"),
        (&["equation.exact = { u = 1, w = 0 }"], Input, "equation.exact.w"),
        (&["boundary.left = u = auto"], Input, "boundary.left"),
        (&["boundary.left = u = 1, v = 0, u_x = 0"], Input, "boundary"),
        (&[HEAT, TIME, "time.lumped = true"], Unsupported, "time.lumped"),
        (&[HEAT, TIME, "time.initial = { u = 0 }"], Input, "time.initial"),
        (&[HEAT, TIME, "time.initial.u = delta(x - 0.5)"], Unsupported, "time.initial.u"),
        (&[HEAT, TIME, "time.initial.u_t = 1"], Input, "time.initial.u_t"),
        (&["equation.text = ['u_t = Δu', 'v_tt + v_x = u']", TIME], Unsupported, "equation.text.1"),
        (&["equation.text = ['Δu = v', 'v_x = u']", "domain.y = [0, 1]"], Unsupported, "equation.text.1"),
    ];
    for &(changes, code, field) in cases {
        let error = refused(&text, changes);
        assert_eq!((error.code, error.field.as_deref()), (code, Some(field)), "{changes:?}: {error}");
    }
}
