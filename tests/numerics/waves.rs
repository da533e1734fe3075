//! Equations of second order in time, against normal modes and the solution of d'Alembert.

use crate::problems::assert_near;
use crate::systems_support::{LINE, SQUARE, assert_orders, assert_values, errors_of, halved, quiet, refused, warned};
use malla::{ErrorCode, Report, WarningCode};
use std::f64::consts::PI;

const STRING: &str = "domain.x = [0, 1]\nequation.text = 'u_tt = u_xx'\nboundary.all = 'u = 0'";
const ENERGY: &str = "integral(u_t^2 + u_x^2)/2";

fn error(report: &Report) -> f64 {
    report.figures.errors.unwrap().relative
}

#[track_caller]
fn assert_estimated(report: &Report, unknown: &str, cap: f64) {
    let (error, estimate) = (errors_of(report, unknown).relative, report.estimate.unwrap());
    assert!(error <= estimate && estimate < cap, "{unknown}: error {error:.2e}, estimate {estimate:.2e}");
}

#[test]
fn each_scheme_has_its_order_in_time() {
    let forced = [
        "equation = { text = 'u_tt - u_xx + u^3 = auto', exact = 'x (1 - x) (2 + sin(3t))' }",
        "method = { name = 'fem', degree = 4, cells = 2, nonlinear_tolerance = 1e-13 }",
    ];
    let schemes = [
        ("", 2.0, 1e-3),
        (", scheme = 'newmark'", 2.0, 1e-3),
        (", scheme = 'newmark4'", 4.0, 1e-7),
        (", scheme = 'sdirk4'", 4.0, 1e-7),
        (", scheme = 'sdirk2'", 2.0, 1e-3),
        (", theta = 0.5", 2.0, 1e-3),
        (", theta = 1", 1.0, 3e-2),
    ];
    for (scheme, order, cap) in schemes {
        let reports = [0.01, 0.005].map(|step| {
            let time = format!("time = {{ end = 0.7, initial = 'exact', step = {step}{scheme} }}");
            quiet(STRING, &[&forced[..], &[&time]].concat())
        });
        assert_orders(&reports, &[("u", order)], cap);
    }
}

#[test]
fn every_method_keeps_its_order_in_space() {
    // The solution is quadratic in time, which the steps follow exactly.
    let time = "time = { end = 0.3, initial = 'exact', step = 0.01 }";
    let line = [time, "equation = { text = 'u_tt + u_t - u_xx = auto', exact = 'sin(3x) (1 + t + t^2)' }"];
    for name in ["fem", "collocation", "overlapping", "trefftz-herrera", "schwarz"] {
        let method = format!("method = {{ name = '{name}', degree = 3 }}");
        let reports = halved(LINE, &[&line[..], &["boundary.all = u = exact", &method]].concat(), 16);
        assert_orders(&reports, &[("u", 4.0)], 1e-5);
    }
    let plane = [time, "equation = { text = 'u_tt - Δu = auto', exact = 'sin(pi x) sin(pi y) (1 + t^2)' }"];
    for name in ["fem", "collocation", "optimal"] {
        let method = format!("method = {{ name = '{name}', degree = 3 }}");
        let reports = halved(SQUARE, &[&plane[..], &["boundary.all = u = 0", &method]].concat(), 4);
        assert_orders(&reports, &[("u", 4.0)], 1e-3);
    }
}

#[test]
fn a_string_keeps_its_energy_and_its_phase_for_a_hundred_periods() {
    // It ends where the first mode passes through 0, so that a lag shows in the first order.
    let time = "time = { end = 200.5, initial = 'sin(pi x) + sin(2 pi x)/2' }";
    let exact = "equation.exact = sin(pi x) cos(pi t) + sin(2 pi x) cos(2 pi t)/2";
    let found = assert_values(STRING, &[time, exact], &[(ENERGY, PI * PI / 2.0), ("u_t(0.5)", -PI)], 3e-3);
    assert_near(found.figures.values["answer0"], PI * PI / 2.0, 1e-8);
    assert_estimated(&found, "u", 2e-3);
}

#[test]
fn newmark_keeps_the_energy_of_a_plucked_string_to_rounding_with_any_step() {
    let plucked = "time = { end = 200, initial = 'min(4x, 4 (1 - x)/3)', step = 0.37 }";
    let changes = [plucked, "method = { name = 'fem', cells = 16 }", &format!("output.values.E = {ENERGY}")];
    let energy = |scheme: &str| {
        let scheme = format!("time.scheme = {scheme}");
        crate::support::report(STRING, &[&changes[..], &[&scheme]].concat()).figures.values["E"] * 3.0 / 8.0
    };
    assert!((energy("newmark") - 1.0).abs() < 1e-10 && (energy("newmark4") - 1.0).abs() < 1e-10);
    assert!(energy("sdirk2") < 0.1);
}

#[test]
fn a_shaken_end_sends_a_wave_out_through_an_absorbing_one() {
    let changes = ["boundary = { left = 'u = sin(10t)^3', right = 'u_x = -u_t' }", "time = { end = 3, initial = 0 }"];
    assert_values(STRING, &changes, &[("u(0.7)", 23.0_f64.sin().powi(3)), ("u(1)", 20.0_f64.sin().powi(3))], 5e-3);
}

#[test]
fn a_pulse_parts_at_a_slower_medium_as_the_impedances_say() {
    let changes = [
        "equation.text = u_tt = (if(x < 0, 1, 0.25) u_x)_x",
        "domain.x = [-4, 4]",
        "time = { end = 3, initial = { u = 'exp(-9 (x + 2)^2)', u_t = '18 (x + 2) exp(-9 (x + 2)^2)' } }",
    ];
    assert_values(STRING, &changes, &[("u(0.5)", 4.0 / 3.0), ("u(-1)", 1.0 / 3.0)], 5e-3);
}

#[test]
fn dampers_masses_beams_and_couplings_follow_their_closed_forms() {
    let cases: [(_, _, _, &[_]); 6] = [
        ("'u_tt + 2u_t = u_xx'", "'sin(pi x) exp(-t) cos(sqrt(pi^2 - 1) t)'", "{ all = 'u = 0' }", &["u"]),
        (
            "'u_tt = u_xx + 0.1 u_xxt'",
            "'sin(pi x) exp(-pi^2 t/20) cos(sqrt(pi^2 - pi^4/400) t)'",
            "{ all = 'u = 0' }",
            &["u"],
        ),
        (
            "'u_tt = u_xx'",
            "'sin(0.8603335890193798 x) cos(0.8603335890193798 t)'",
            "{ left = 'u = 0', right = 'u_tt = -u_x' }",
            &["u"],
        ),
        ("'u_tt = u_xx'", "'sin(2 pi (x - t))'", "{ all = 'periodic' }", &["u"]),
        ("'w_tt + w_xxxx = 0'", "'sin(pi x) cos(pi^2 t)'", "{ all = 'w = 0, w_xx = 0' }", &["w"]),
        (
            "['u_tt - u_xx + T_x = auto', 'T_t - T_xx + u_xt = auto']",
            "{ u = 'sin(x + t)', T = 'cos(2x - t)' }",
            "{ all = 'u = exact, T = exact' }",
            &["u", "T"],
        ),
    ];
    for (text, exact, boundary, unknowns) in cases {
        let problem = format!("{LINE}\nequation = {{ text = {text}, exact = {exact} }}\nboundary = {boundary}");
        let found = quiet(&problem, &["time = { end = 2, initial = 'exact' }"]);
        unknowns.iter().for_each(|unknown| assert_estimated(&found, unknown, 5e-3));
    }
}

#[test]
fn a_tolerance_is_met_by_a_kink_of_sine_gordon() {
    let changes = [
        "equation = { text = 'u_tt - u_xx + sin(u) = 0', exact = '4 atan(exp((x - 0.6t)/0.8))' }",
        "time = { end = 4, initial = 'exact' }",
        "method.tolerance = 1e-6",
    ];
    assert!(error(&quiet("domain.x = [-8, 8]\nboundary.all = 'u = exact'", &changes)) < 1e-6);
}

#[test]
fn a_string_that_stiffens_keeps_its_energy_while_it_is_smooth() {
    let changes = ["equation.text = u_tt = ((1 + u_x^2) u_x)_x", "time = { end = 2, initial = '0.1 sin(pi x)' }"];
    let energy = (0.1 * PI).powi(2) / 4.0 + (0.1 * PI).powi(4) * 3.0 / 32.0;
    assert_values(STRING, &changes, &[("integral(u_t^2/2 + u_x^2/2 + u_x^4/4)", energy)], 1e-3);
}

#[test]
fn a_string_rings_with_a_warning_if_its_shape_jumps() {
    let found =
        warned(STRING, &["time = { end = 0.2, initial = 'if(abs(x - 0.5) < 0.1, 1, 0)' }"], &[WarningCode::Tolerance]);
    assert!(found.estimate.unwrap() > 0.01);
}

#[test]
fn a_mesh_that_cannot_carry_a_pulse_gets_a_warning() {
    let changes = ["time = { end = 4, initial = 'exp(-400 (x - 0.5)^2)' }", "method.cells = 8"];
    warned(STRING, &changes, &[WarningCode::Unresolved]);
}

#[test]
fn what_is_no_wave_is_refused_by_its_field() {
    let time = "time = { end = 1, initial = 'sin(pi x)' }";
    let cases: [(&[_], _); 4] = [
        (&["equation.text = u_tt + u_xx = 0"], "equation.text"),
        (&["equation.text = u_t = u_xx", "time.scheme = newmark"], "time.scheme"),
        (&["equation.text = u_tt + u_t = u_xx", "time.scheme = newmark4"], "time.scheme"),
        (&["time.initial = delta(x - 0.5)"], "time.initial"),
    ];
    for (changes, field) in cases {
        let error = refused(STRING, &[&[time], changes].concat());
        assert!(
            error.field.as_deref() == Some(field) && error.code != ErrorCode::NoConvergence,
            "{changes:?}: {error:?}"
        );
    }
}
