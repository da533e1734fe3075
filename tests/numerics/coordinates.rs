//! Domains in their own coordinates: named, polar and infinite.

use crate::problems::{assert_converges, assert_covered, assert_near, quiet, refused, solved, warned};
use malla::{ErrorCode, WarningCode};
use std::f64::consts::PI;

#[test]
fn names_do_not_change_the_solution() {
    let integral = |[u, x, y]: [&str; 3]| {
        let domain = format!("domain = {{ '{x}' = [0, 1], '{y}' = [0, 2] }}");
        let equation = format!("equation.text = ∂²{u}/∂{x}² + 2 ∂²{u}/∂{y}² = {x} {u}");
        quiet(&format!("{domain}; {equation}; boundary = {{ left = '{u} = {y}' }}")).figures.integral
    };
    for names in [["T", "x", "z"], ["ψ", "xi", "eta"], ["x", "S", "t"], ["Th", "y", "u"]] {
        assert_near(integral(names), integral(["u", "x", "y"]), 1e-13);
    }
}

#[test]
fn a_metric_that_is_spelt_out_keeps_the_order_and_needs_no_condition_on_the_axis() {
    let ball =
        "domain = { r = [0, 1] }; equation.exact = sinh(r + 1e-300)/(r + 1e-300); boundary = { all = 'T = sinh(1)' }";
    for equation in ["1/r^2 d/dr(r^2 dT/dr) = T", "T'' + 2/r T' = T", "r^2 T'' + 2 r T' - r^2 T = 0"] {
        assert_converges(&format!("{ball}; equation.text = {equation}"), 4, 3.0, 1e-4);
    }
    let can =
        "domain = { z = [0, 1], r = [0, 1] }; equation.exact = besselj0(r) exp(z); boundary = { all = 'T = exact' }";
    for equation in ["ΔT = 0", "T_rr + T_r/r + T_zz = 0", "1/r ∂/∂r(r ∂T/∂r) + ∂²T/∂z² = 0"] {
        assert_converges(&format!("{can}; equation.text = {equation}"), 4, 3.0, 1e-4);
    }
}

#[test]
fn polar_domains_have_their_sides_and_their_points() {
    let laplace = "equation.text = u_rr + u_r/r + u_θθ/r^2 = 0; method = {}";
    let sector = "domain = { r = [1, 2], theta = [0, 'pi/2'] }; \
                  boundary = { inner = 'u_r = 2 sin(2θ)', outer = 'u = 4 sin(2θ)', start = 'u = 0', end = 'u_θ = -2 r^2' }";
    let asked = "output.values = { v = 'u(1.5, pi/8)', q = 'flux(start)' }";
    let report = quiet(&format!("{sector}; {laplace}; {asked}"));
    assert_covered(&report, "v", 2.25 * 0.5f64.sqrt(), 1e-3);
    assert_covered(&report, "q", -3.0, 1e-3);
    let disk = "domain = { r = [0, 2], theta = [0, '2pi'] }; boundary = { outer = 'u = 1 + 2 cos(θ)' }";
    assert_covered(&quiet(&format!("{disk}; {laplace}; output.values.v = u(1, pi/3)")), "v", 1.5, 1e-3);
}

#[test]
fn the_estimate_covers_the_cut_of_an_infinite_domain() {
    let half = "domain = { x = [0, 'inf'] }; boundary = { left = 'u = 1' }";
    let whole = "domain = { x = ['-inf', 'inf'] }; boundary = {}";
    let heat = "equation.text = u_t = u_xx; time.end = 1";
    let outside = "domain = { r = [1, 'inf'], symmetry = 'sphere' }; boundary = { left = 'u = 1', right = 'u = 0' }";
    let strip = "domain = { x = [0, 'inf'], y = [0, 1] }; boundary = { left = 'u = sin(pi y)', all = 'u = 0' }";
    for (settings, value, known, cap) in [
        (format!("{half}; equation.text = u'' = 1e6 u"), "flux(left)", 1e3, 1e-2),
        (format!("{half}; equation.text = u'' = 1e-6 u"), "integral(u)", 1e3, 1e-1),
        (format!("{half}; equation.text = u'' = 6 u^2"), "u(1)", 0.25, 1e-4),
        (format!("{half}; {heat}; time.initial = 0"), "flux(left)", PI.sqrt().recip(), 1e-3),
        (format!("{whole}; equation.text = u - u'' = 2 delta(x - 40)"), "u(41)", (-1f64).exp(), 1e-5),
        (format!("{whole}; {heat}; time.initial = exp(-x^2)"), "u(1)", (-0.2f64).exp() / 5f64.sqrt(), 1e-3),
        (format!("{whole}; {heat}; time.initial = sin(x)"), "u(1)", 1f64.sin() * (-1f64).exp(), 1e-3),
        (format!("{whole}; {heat}; time.initial = exp(x)"), "u(0)", 1f64.exp(), 2e-2),
        (format!("{outside}; equation.text = Δu = 0"), "flux(left)", 4.0 * PI, 1e-4),
        (format!("{strip}; equation.text = Δu = 0"), "u(0.5, 0.5)", (-PI / 2.0).exp(), 1e-3),
    ] {
        let report = quiet(&format!("{settings}; method = {{}}; output.values.v = {value}"));
        assert_covered(&report, "v", known, cap);
        assert!(report.drawn.is_some(), "{settings}");
    }
}

#[test]
fn a_named_method_solves_on_the_cut_domain() {
    let fin = "domain = { x = [0, 'inf'] }; boundary = { left = 'u = 1' }; equation.text = u'' = u; \
               output = { estimate = true, values = { v = 'u(1)' } }";
    for name in ["fem", "collocation", "overlapping"] {
        assert_covered(&solved(&format!("{fin}; method.name = {name}")), "v", (-1f64).exp(), 3e-2);
    }
}

#[test]
fn a_condition_at_infinity_that_no_solution_meets_is_refused() {
    let pipe = "domain = { r = [1, 'inf'], symmetry = 'cylinder' }; boundary = { left = 'u = 1', right = 'u = 0' }";
    assert_eq!(refused(&format!("{pipe}; equation.text = Δu = 0")).code, ErrorCode::NoSolution);
    let rod = "domain = { x = [0, 'inf'] }; boundary = { left = 'u = 1', right = 'u = 0' }";
    assert_eq!(refused(&format!("{rod}; equation.text = u'' = 0")).code, ErrorCode::NoSolution);
}

#[test]
fn a_solution_that_decays_as_a_power_is_found() {
    let line = "domain = { x = [0, 'inf'] }; boundary = { left = 'u = 1', right = 'u → 0' }; equation.text = u'' = u^4";
    let plane = "domain = { x = ['-inf', 'inf'], y = [0, 'inf'] }; boundary = { bottom = 'u = 1/(1 + x^2)' }; \
                 equation.text = Δu = 0";
    for (settings, value, known) in [(line, "flux(left)", 0.4f64.sqrt()), (plane, "u(0, 1)", 0.5)] {
        assert_covered(&quiet(&format!("{settings}; method = {{}}; output.values.v = {value}")), "v", known, 1e-3);
    }
}

#[test]
fn what_lies_beyond_the_cut_is_warned_of() {
    let ball = "domain = { r = [1, 'inf'], symmetry = 'sphere' }; equation.text = Δu = 0; method = {}";
    let cooled = format!("{ball}; boundary = {{ left = 'u = 1', right = 'u = 0' }}");
    let report = warned(&format!("{cooled}; output.values.v = ∫_1^∞ u^2 dr"), &[WarningCode::Ambiguous]);
    assert_covered(&report, "v", 1.0, 0.2);
    warned(&format!("{cooled}; output.values.v = minimum(u)"), &[WarningCode::Ambiguous]);
    let root = format!("{cooled}; output.values.v = root(u = 0.01)");
    warned(&root, &[WarningCode::Ignored, WarningCode::Ambiguous]);
    assert_covered(&quiet(&format!("{root}; output.points = [[200]]")), "v", 100.0, 1e-2);
    // Without a value at infinity, every c + (1 - c)/r is bounded.
    let report = warned(&format!("{ball}; boundary = {{ left = 'u = 1' }}"), &[WarningCode::Ambiguous]);
    assert_eq!(report.warnings[0].field.as_deref(), Some("boundary"));
}

#[test]
fn the_angle_that_is_typed_is_the_one_that_counts() {
    let disk = "domain = { r = [0, 1], theta = [0, '2 pi'] }; boundary = { outer = 'u = sin(theta)' }; method = {}; \
                equation.text = Δu = 0";
    for (value, known) in [
        ("u_r(0, pi/2)", 1.0),
        ("u_r(0, 4)", 4f64.sin()),
        ("∫ u_r(r, 1) dr", 1f64.sin()),
        ("∫_(-pi)^pi sin(theta) u(1, theta) dtheta", PI),
        ("∫_0^(2 pi) theta u(1, theta) dtheta", -2.0 * PI),
    ] {
        assert_covered(&quiet(&format!("{disk}; output.values.v = {value}")), "v", known, 1e-4);
    }
    let error = refused(&format!("{disk}; output.values.v = ∫_(-pi)^pi theta u(1, theta) dtheta"));
    assert_eq!(error.field.as_deref(), Some("output.values.v"));
}

#[test]
fn the_operator_of_a_sphere_may_differentiate_r_u_twice() {
    let ball = "domain = { r = [0, 1], symmetry = 'sphere' }; boundary = { outer = 'u = 20' }; method = {}";
    for equation in ["1/r d^2(r u)/dr^2 + 6 = 0", "(r u)'' = -6 r"] {
        let asked = "output.values = { centre = 'u(0)', heat = 'flux(outer)' }";
        let report = quiet(&format!("{ball}; equation.text = {equation}; {asked}"));
        assert_covered(&report, "centre", 21.0, 1e-9);
        assert_covered(&report, "heat", -8.0 * PI, 1e-9);
    }
}

#[test]
fn a_flux_of_an_equation_that_holds_its_area_is_warned_of() {
    let pipe = "domain = { r = [1, 2] }; boundary = { inner = 'u = 1', outer = 'u = 0' }; definitions.A = 2 pi r; \
                equation.text = d/dr(A du/dr) = 0; method = {}";
    warned(&format!("{pipe}; output.values.q = flux(inner)"), &[WarningCode::Ambiguous]);
    assert_covered(&quiet(&format!("{pipe}; output.values.q = -A u' at r = 1")), "q", 2.0 * PI / 2f64.ln(), 1e-6);
}

#[test]
fn a_message_gives_its_place_in_the_coordinates_of_the_domain() {
    let error = refused("domain = { z = [0, 1] }; equation.text = u'' = sqrt(z - 0.5)");
    assert!(error.message.to_string().contains("at z = 0."), "{error}");
    let ring = "domain = { r = [1, 2], theta = [0, 1] }; equation.text = Δu = 0";
    let error = refused(&format!("{ring}; output.values.v = u(3, 0.5)"));
    assert!(error.message.to_string().contains("r = 3, theta = 0.5"), "{error}");
}
