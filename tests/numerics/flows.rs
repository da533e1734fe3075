//! Flows of Stokes, Navier-Stokes, Brinkman and Darcy, and boundary layers.

use crate::problems::assert_near;
use crate::systems_support::{SQUARE, assert_orders, assert_values, errors_of, halved, quiet, refused, warned};
use malla::{ErrorCode, WarningCode};
use std::f64::consts::PI;

const CHANNEL: &str = "domain = { x = [0, 1], y = [0, 1] }
    equation.text = ['-Δu + ∇p = 0', '∇·u = 0']
    boundary = { top = 'u = 0', bottom = 'u = 0' }";

#[test]
fn taylor_hood_has_its_orders() {
    // No side fixes the pressure, so its error is measured up to the constant 5.
    let exact = "equation.exact = { u = '[sin(2x) cos(2y), -cos(2x) sin(2y)]', p = '5 + 50 cos(3x + 2y)' }";
    for (inertia, degree, shape, cells, cap) in
        [("", 2, "triangle", 8, 5e-3), ("", 3, "quad", 6, 2e-4), ("(u·∇)u", 2, "quad", 8, 5e-3)]
    {
        let equations = format!("equation.text = ['∇·u = 0', '{inertia} - 50 Δu + ∇p = auto']");
        let method = format!("method = {{ name = 'fem', degree = {degree}, shape = '{shape}' }}");
        let (velocity, pressure) = (f64::from(degree + 1), f64::from(degree));
        let reports = halved(SQUARE, &[&equations, exact, "boundary.all = u = auto", &method], cells);
        assert_orders(&reports, &[("u_1", velocity), ("u_2", velocity), ("p", pressure)], cap);
    }
}

#[test]
fn an_unstable_pair_is_refused_with_the_reason() {
    for degrees in ["{ u = 1, p = 1 }", "{ u = 2, p = 2 }", "{ u = 2, p = 3 }", "1"] {
        let error = refused(CHANNEL, &[&format!("method.degree = {degrees}")]);
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some("method.degree")));
        assert!(error.message.to_string().contains("inf-sup"), "{error}");
    }
}

#[test]
fn a_channel_is_driven_by_an_inflow_a_pressure_or_a_force() {
    let known = [("u_1(0.5, 0.5)", 1.0), ("flux(u_1, top)", -4.0)];
    let ends = ["boundary.left = p = 8", "boundary.right = p = 0"];
    assert_values(CHANNEL, &ends, &known[..1], 1e-8);
    assert_values(CHANNEL, &["boundary.left = u = [4y (1 - y), 0]"], &[known[0], ("p(0, 0.5)", 8.0)], 1e-8);
    let force = ["equation.text = ['-Δu + ∇p = [8, 0]', '∇·u = 0']", "boundary.left = periodic"];
    assert_values(CHANNEL, &force, &known, 1e-8);
    // A lid that slips is the middle of a channel twice as wide.
    assert_values(CHANNEL, &[ends[0], ends[1], "boundary.top = u·n = 0"], &[("u_1(0.5, 1)", 4.0)], 1e-8);
    let porous = [ends[0], ends[1], "equation.text = ['-Δu + 4u + ∇p = 0', '∇·u = 0']"];
    assert_values(CHANNEL, &porous, &[("u_1(0.5, 0.5)", 2.0 - 2.0 / 1.0_f64.cosh())], 1e-4);
}

#[test]
fn a_pipe_carries_the_flow_of_hagen_and_poiseuille() {
    let changes =
        ["domain = { r = [0, 1], z = [0, 2] }", "boundary = { right = 'u = 0', bottom = 'p = 8', top = 'p = 0' }"];
    assert_values(CHANNEL, &changes, &[("u_2(0, 1)", 1.0), ("integral(u·n, top)", PI / 2.0)], 1e-8);
}

#[test]
fn a_closed_box_has_a_pressure_of_mean_zero_and_must_keep_its_mass() {
    let changes = ["equation.text = ['-Δu + ∇p = [0, -1]', '∇·u = 0']", "boundary.all = u = 0"];
    assert_values(CHANNEL, &changes, &[("p(0.5, 0)", 0.5)], 1e-8);
    let filled = ["boundary.left = u = [4y (1 - y), 0]", "boundary.right = u = 0"];
    assert_eq!(refused(CHANNEL, &filled).code, ErrorCode::NoSolution);
}

#[test]
fn conditions_that_say_too_much_or_too_little_of_the_pressure_are_named() {
    for (side, condition, code) in
        [("top", "u = 0, dp/dn = 0", WarningCode::Ignored), ("right", "du/dn = 0", WarningCode::Ambiguous)]
    {
        let inflow = "boundary.left = u = [4y (1 - y), 0]";
        let found = warned(CHANNEL, &[inflow, &format!("boundary.{side} = {condition}")], &[code]);
        assert_eq!(found.warnings[0].field, Some(format!("boundary.{side}")));
        assert_near(found.fields["p"].max, 8.0, 1e-9);
    }
}

#[test]
fn the_estimate_covers_the_flow_of_kovasznay() {
    let text = r#"domain = { x = [-0.5, 1], y = [-0.5, 0.5] }
        parameters.k = "20 - sqrt(400 + 4 pi^2)"
        definitions.U = "[1 - exp(k x) cos(2 pi y), k exp(k x) sin(2 pi y)/(2 pi)]"
        equation = { text = ["(u·∇)u - Δu/40 + ∇p = 0", "div(u) = 0"], exact = { u = "U", p = "(1 - exp(2 k x))/2" } }
        boundary.all = "u = U"
        method.tolerance = 1e-3"#;
    let found = quiet(text, &[]);
    let (estimate, worst) =
        (found.estimate.unwrap(), errors_of(&found, "u_1").relative.max(errors_of(&found, "p").relative));
    assert!(worst <= estimate && estimate <= 1e-3, "{worst:e} for {estimate:e}");
}

#[test]
fn a_heated_cavity_has_the_nusselt_number_of_de_vahl_davis() {
    let changes = [
        "equation.text = ['(u·∇)u + ∇p = 0.71 Δu + [0, 710 T]', '∇·u = 0', 'u·∇T = ΔT']",
        "boundary = { left = 'T = 1', right = 'T = 0', all = 'u = 0' }",
        "output.values.nusselt = flux(T, left)",
        "method = { name = 'fem', degree = 3, cells = 6 }",
    ];
    assert_near(quiet(SQUARE, &changes).figures.values["nusselt"], 1.118, 5e-4);
}

#[test]
fn a_darcy_velocity_is_put_into_the_balance_of_mass() {
    let changes = [
        "definitions.k = if(x < 0.5, 1, 10)",
        "equation.text = ['u/k + ∇p = 0', '∇·u = 0']",
        "boundary = { left = 'p = 1', right = 'p = 0', all = 'u·n = 0' }",
    ];
    assert_values(SQUARE, &changes, &[("u_1(0.25, 0.5)", 1.0 / 0.55), ("p(0.5, 0.5)", 1.0 / 11.0)], 1e-8);
}

#[test]
fn a_stream_function_takes_both_conditions_and_its_vorticity_none() {
    let changes = [
        "equation.text = ['Δpsi = -omega', 'psi_y omega_x - psi_x omega_y = Δomega']",
        "boundary = { top = 'psi = 1, psi_y = 0', bottom = 'psi = 0, dpsi/dn = 0' }",
    ];
    assert_values(SQUARE, &changes, &[("psi_y(0.5, 0.5)", 1.5), ("omega(0.5, 0)", -6.0)], 1e-7);
}

#[test]
fn boundary_layers_have_the_wall_shear_of_falkner_and_skan() {
    let text = r#"domain.eta = [0, inf]
        equation.text = "f''' + f f'' + beta (1 - f'^2) = 0"
        boundary = { left = "f = 0, f' = 0", right = "f' = 1" }
        output.values.shear = "f''(0)""#;
    // Below 0 there is a second solution, with reversed flow.
    for (beta, shear) in [(1.0, 1.232_588), (0.5, 0.927_680), (0.0, 0.469_600), (-0.1, 0.319_270)] {
        assert_near(quiet(text, &[&format!("parameters.beta = {beta}")]).figures.values["shear"], shear, 2e-6);
    }
}

#[test]
fn rest_is_doubted_only_where_the_lighter_fluid_lies_below() {
    let text = format!(
        "{SQUARE}\nequation.text = ['u·∇T = ΔT', '(u·∇)u + ∇p = 0.71 Δu + [0, 7100 T]', '∇·u = 0']
        method = {{ name = 'fem', degree = 3, cells = 6 }}"
    );
    let heated =
        |side: &str, other: &str| format!("boundary = {{ {side} = 'T = 1', {other} = 'T = 0', all = 'u = 0' }}");
    quiet(&text, &[&heated("top", "bottom")]);
    warned(&text, &[&heated("bottom", "top")], &[WarningCode::Ambiguous]);
    // A guess that moves finds the roll, whose Nusselt number is 2.158 (Ouertatani and others 2008).
    let roll = "equation.guess = { u = '20 [sin(pi x)^2 sin(2 pi y), -sin(2 pi x) sin(pi y)^2]', \
                T = '1 - y - 0.3 cos(pi x) sin(pi y)' }";
    let found = quiet(&text, &[&heated("bottom", "top"), roll, "output.values.Nu = flux(T, bottom)"]);
    assert!((found.figures.values["Nu"] - 2.158).abs() < 0.01, "{:?}", found.figures.values);
}
