//! Equations of first order, against their characteristics and the solutions of Riemann problems.

use crate::problems::{assert_covered, assert_near};
use crate::support::report;
use crate::systems_support::{LINE, SQUARE, assert_orders, assert_values, halved, quiet, refused, warned};
use malla::{ErrorCode, WarningCode};

/// u is `left` and `right` on the two sides of 0 at the start, and the ends are too far off to matter.
fn riemann(equation: &str, [left, right]: [f64; 2], end: f64) -> String {
    format!(
        "domain.x = [-1, 1]\nequation.text = {equation:?}\nboundary.left = 'u = {left}'\n\
         time = {{ end = {end}, initial = 'if(x < 0, {left}, {right})' }}"
    )
}

#[test]
fn degree_k_has_order_k_plus_one() {
    let line = [
        "equation = { text = 'u_t + ((2 + cos(2 pi x)) u)_x = auto', exact = '2 + sin(2 pi (x - t))' }",
        "boundary.all = periodic",
        "time = { end = 0.2, initial = 'exact', tolerance = 1e-9 }",
    ];
    let plane = [
        "equation = { text = '(1 + y) u_x + u_y + u = auto', exact = 'sin(2x + 3y)' }",
        "boundary = { left = 'u = exact', bottom = 'u = exact' }",
    ];
    for (degree, cap) in [(1, 3e-3), (2, 1e-4), (3, 1e-5)] {
        let (method, orders) =
            (format!("method = {{ name = 'dg', degree = {degree} }}"), [("u", f64::from(degree + 1))]);
        assert_orders(&halved(LINE, &[&line[..], &[&method]].concat(), 32), &orders, cap);
        assert_orders(&halved(SQUARE, &[&plane[..], &[&method]].concat(), 12), &orders, cap);
    }
}

#[test]
fn shocks_move_at_the_speed_of_rankine_and_hugoniot_and_hardly_overshoot() {
    let cases = [
        ("u_t + (u^2/2)_x = 0", [1.0, 0.0], 0.5),
        ("u_t + (u^2/2)_x = 0", [2.0, 1.0], 1.5),
        // The same smooth solutions, but another quantity is conserved.
        ("(u^2/2)_t + (u^3/3)_x = 0", [2.0, 1.0], 14.0 / 9.0),
        ("u_t + (u (1 - u))_x = 0", [0.1, 0.4], 0.5),
        ("(u + u/(1 + u))_t + u_x = 0", [1.0, 0.0], 2.0 / 3.0),
        ("u_t + u_x = 0", [1.0, 0.0], 1.0),
    ];
    for (equation, [left, right], speed) in cases {
        let place = format!("output.values.place = root(u = {})", (left + right) / 2.0);
        let found = quiet(&riemann(equation, [left, right], 0.5), &[&place]);
        assert_covered(&found, "place", speed / 2.0, 0.02);
        assert!((found.figures.values["place"] - speed / 2.0).abs() < 3e-3, "{equation}");
        assert!(found.figures.max - found.figures.min < 1.02 * f64::abs(left - right), "{equation}");
    }
}

#[test]
fn a_product_is_read_as_a_conservation_law_and_says_so_once_that_matters() {
    let changes = ["output.values.place = root(u = 1.5)"];
    let found = warned(&riemann("u_t + u u_x = 0", [2.0, 1.0], 0.5), &changes, &[WarningCode::Ambiguous]);
    assert!(found.warnings[0].message.to_string().contains("(u^2/2)_x"));
    assert_covered(&found, "place", 0.75, 0.02);
    let smooth =
        ["equation.text = u_t + u u_x = 0", "boundary.left = u = 1/(1 + t)", "time = { end = 1, initial = '1 + x' }"];
    assert_values(LINE, &smooth, &[("u(0.5)", 0.75)], 1e-3);
}

#[test]
fn fans_open_through_a_sonic_point_and_behind_a_shock() {
    let fan = ["equation.text = u_t + (u^2/2)_x = 0", "time = { end = 0.5, initial = 'if(x < 0, -1, 1)' }"];
    assert_values("domain.x = [-1, 1]", &fan, &[("u(0.1)", 0.2), ("u(-0.3)", -0.6)], 0.1);
    // Buckley and Leverett's front has the speed of Welge's tangent.
    let flood = riemann("u_t + (u^2/(u^2 + (1 - u)^2/2))_x = 0", [1.0, 0.0], 0.5);
    assert_values(&flood, &[], &[("root(u = 0.3)", (1.0 + 3.0_f64.sqrt()) / 4.0)], 0.02);
}

#[test]
fn a_dam_breaks_as_stoker_found_and_warns_where_nothing_is_conserved() {
    let dam =
        "domain.x = [-1, 1]\nboundary.all = 'u = 0'\ntime = { end = 0.5, initial = { h = 'if(x < 0, 2, 1)', u = 0 } }";
    let laws = "equation.text = ['h_t + (h u)_x = 0', '(h u)_t + (h u^2 + h^2/2)_x = 0']";
    let known = [("h(0.1)", 1.453_840_892_4), ("root(h = 1.2)", 0.667_784_98), ("integral(h)", 3.0)];
    assert_near(assert_values(dam, &[laws], &known, 0.02).figures.values["answer2"], 3.0, 1e-12);
    warned(dam, &["equation.text = ['h_t + (h u)_x = 0', 'u_t + u u_x + h_x = 0']"], &[WarningCode::Ambiguous]);
}

#[test]
fn sods_tube_has_its_plateaus() {
    let tube = [
        "equation.text = ['rho_t + (rho u)_x = 0', '(rho u)_t + (rho u^2 + p)_x = 0', 'E_t + (u (E + p))_x = 0']",
        "definitions.p = 0.4 (E - rho u^2/2)",
        "boundary.all = u = 0",
        "time = { end = 0.2, initial = { rho = 'if(x < 0.5, 1, 0.125)', u = 0, E = 'if(x < 0.5, 2.5, 0.25)' } }",
    ];
    assert_values(LINE, &tube, &[("p(0.6)", 0.303_130), ("u(0.6)", 0.927_453), ("rho(0.78)", 0.265_574)], 0.02);
}

#[test]
fn sound_is_reflected_by_a_wall_and_leaves_through_a_matched_end() {
    let pipe = [
        "equation.text = ['p_t + 2.2e9 u_x = 0', '1000 u_t + p_x = 0']",
        "boundary = { left = 'u = 0', right = 'p = sqrt(2.2e12) u' }",
        "time = { end = '1/sqrt(2.2e6)', initial = { u = 0, p = '1e5 exp(-100 (x - 0.5)^2)' } }",
    ];
    assert_values(LINE, &pipe, &[("p(0.5)", 5e4)], 2e-3);
    assert_eq!(refused(LINE, &[&pipe[..], &["boundary = { left = 'u = 0' }"]].concat()).code, ErrorCode::Input);
}

#[test]
fn a_value_is_needed_where_the_flow_comes_in_and_passed_over_elsewhere() {
    let pulse = ["equation.text = u_t + u_x = 0", "time = { end = 0.5, initial = 'exp(-100 (x - 0.5)^2)' }"];
    let both = ["boundary = { left = 'u = 0', right = 'u = 0' }", "output.values.peak = u(1)"];
    let found = warned(LINE, &[pulse, both].concat(), &[WarningCode::Ignored]);
    assert_eq!(found.warnings[0].field.as_deref(), Some("boundary.right"));
    assert_covered(&found, "peak", 1.0, 1e-2);
    let missing = [
        (LINE, [&pulse[..], &["boundary.right = u = 0"]].concat(), "left"),
        (SQUARE, vec!["equation.text = u_x + u_y = 0", "boundary.left = u = 1"], "bottom"),
        (SQUARE, vec!["equation.text = T_x = T_yy", "boundary.top = T = 1"], "left"),
    ];
    for (domain, changes, side) in missing {
        let error = refused(domain, &changes);
        assert!(error.message.to_string().contains(&format!("side {side}")), "{error}");
        assert_eq!(error.field, Some(format!("boundary.{side}")));
    }
}

#[test]
fn a_heated_pipe_decays_as_the_first_mode_of_graetz() {
    let pipe =
        ["equation.text = (1 - r^2) T_z = 1/r d/dr(r dT/dr)", "boundary = { bottom = 'T = 1 - r^2', right = 'T = 0' }"];
    assert_values("domain = { r = [0, 1], z = [0, 0.6] }", &pipe, &[("10 log(T(0, 0.4)/T(0, 0.5))", 7.313_587)], 5e-3);
}

#[test]
fn a_diffusivity_of_zero_leaves_transport() {
    let changes = [
        "equation.text = u_t + u_x = D u_xx",
        "parameters.D = 0",
        "boundary.left = u = 0",
        "time = { end = 0.3, initial = 'exp(-100 (x - 0.4)^2)' }",
    ];
    assert_values(LINE, &changes, &[("u(0.7)", 1.0)], 1e-3);
}

#[test]
fn a_stream_is_carried_past_a_solid_that_conducts() {
    let bed = [
        "equation.text = ['T_t + T_x + T - S = auto', 'S_t - S_xx + S - T = auto']",
        "equation.exact = { T = 'cos(3x - t)', S = 'sin(x + t)' }",
        "boundary = { left = 'T = exact, S = exact', right = 'S = exact' }",
        "time = { end = 1, initial = 'exact' }",
    ];
    assert_values(LINE, &bed, &[("T(1)", 2.0_f64.cos()), ("S(0.5)", 1.5_f64.sin())], 2e-3);
}

#[test]
fn an_equation_with_no_derivative_is_a_projection() {
    // The best line to x² on [0, 1] is x - 1/6.
    let changes =
        ["equation.text = u = x^2", "method = { name = 'fem', degree = 1, cells = 1 }", "output.points = [[0], [1]]"];
    let found = report(LINE, &changes).figures.points;
    assert_near(found[0], -1.0 / 6.0, 1e-12);
    assert_near(found[1], 5.0 / 6.0, 1e-12);
}

#[test]
fn continuous_elements_warn_of_a_shock_and_what_is_not_transport_is_refused() {
    let shock = riemann("u_t + (u^2/2)_x = 0", [1.0, 0.0], 0.1);
    let found = report(&shock, &["method = { name = 'fem', cells = 16 }"]);
    assert!(found.warnings.iter().any(|it| it.message.to_string().contains("dg")), "{:?}", found.warnings);
    for (domain, changes) in [
        (SQUARE, &["equation.text = ['u_x = v_y', 'u_y = -v_x']", "boundary.all = u = x"][..]),
        (LINE, &["equation.text = u_t + abs(u_x) = 0", "boundary.all = periodic", "time = { end = 1, initial = 0 }"]),
        (LINE, &["equation.text = -u'' = 1", "boundary.all = u = 0", "method.name = dg"]),
    ] {
        assert_eq!(refused(domain, changes).code, ErrorCode::Unsupported, "{changes:?}");
    }
}
