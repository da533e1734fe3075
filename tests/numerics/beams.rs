//! Beams and plates, against closed forms and the series of Navier and Lévy.

use crate::systems_support::{DISK, LINE, SQUARE, assert_orders, assert_values, halved, quiet, refused, warned};
use malla::{ErrorCode, WarningCode};
use std::f64::consts::PI;

const CLAMPED: &str = "w = 0, w' = 0";
const PINNED: &str = "w = 0, w'' = 0";
const FREE: &str = "w'' = 0, w''' = 0";

fn beam(equation: &str, left: &str, right: &str) -> String {
    format!("{LINE}\nequation.text = {equation:?}\nboundary = {{ left = {left:?}, right = {right:?} }}")
}

#[test]
fn beams_bend_as_the_tables_say() {
    let stepped = "(if(x < 0.5, 2, 1) w'')'' = 0";
    let cases: &[(_, _, _, &[_])] = &[
        ("w'''' = 1", CLAMPED, CLAMPED, &[("maximum(w)", 1.0 / 384.0), ("w''(0)", 1.0 / 12.0)]),
        ("w'''' = 1", PINNED, PINNED, &[("w(0.5)", 5.0 / 384.0), ("w'(0)", 1.0 / 24.0)]),
        ("w'''' = 1", CLAMPED, FREE, &[("w(1)", 1.0 / 8.0)]),
        ("w'''' = 1", CLAMPED, PINNED, &[("w'''(1)", 3.0 / 8.0)]),
        ("w'''' = 0", CLAMPED, "w'' = 0, w''' = -1", &[("w(1)", 1.0 / 3.0)]),
        ("2e6 w'''' = 1000 delta(x - 0.5)", PINNED, PINNED, &[("w(0.5)", 1.0 / 96e3), ("2e6 w''(0.5)", -250.0)]),
        (stepped, CLAMPED, "w'' = 0, w''' = -1", &[("w(1)", 3.0 / 16.0)]),
        // A spring as stiff as the beam halves the sag, and an axial load raises it.
        ("w'''' + 48 delta(x - 0.5) w = 1", PINNED, PINNED, &[("w(0.5)", 5.0 / 768.0)]),
        ("w'''' + 4 w'' = 1", PINNED, PINNED, &[("w(0.5)", (1.0 / 1.0_f64.cos() - 1.5) / 16.0)]),
    ];
    for &(equation, left, right, known) in cases {
        assert_values(&beam(equation, left, right), &[], known, 1e-8);
    }
}

#[test]
fn a_rail_on_an_elastic_foundation_needs_no_conditions() {
    let changes = [r#"equation.text = "w'''' + 4w = delta(x)""#];
    assert_values("domain.x = [-inf, inf]", &changes, &[("w(0)", 1.0 / 8.0), ("w''(0)", -1.0 / 4.0)], 1e-6);
}

#[test]
fn a_timoshenko_beam_adds_its_shear() {
    let changes = [
        r#"equation.text = ["(100 (w' - phi))' + 1 = 0", "phi'' + 100 (w' - phi) = 0"]"#,
        "boundary.left = w = 0, phi = 0",
    ];
    assert_values(LINE, &changes, &[("w(1)", 1.0 / 8.0 + 1.0 / 200.0)], 1e-8);
    // Written out, the equation's default at the tip is w' = 0, which is no free end.
    let spelt = r#"equation.text = ["100 (w'' - phi') + 1 = 0", "phi'' + 100 (w' - phi) = 0"]"#;
    warned(LINE, &[spelt, changes[1]], &[WarningCode::Ambiguous]);
}

#[test]
fn a_beam_and_a_string_swing_at_their_own_frequencies() {
    let time = ["time = { end = 0.5, initial = { w = 'sin(pi x)', w_t = 'sin(pi x)' } }", "method.tolerance = 1e-3"];
    for (equation, ends, frequency) in [("w_tt + w_xxxx = 0", PINNED, PI * PI), ("w_tt = w_xx", "w = 0", PI)] {
        let (sin, cos) = (frequency / 2.0).sin_cos();
        assert_values(&beam(equation, ends, ends), &time, &[("w(0.5)", cos + sin / frequency)], 2e-3);
    }
}

#[test]
fn a_plucked_string_falls_as_its_two_waves_part() {
    let time = ["time = { end = 0.3, initial = 'min(x, 1 - x)' }"];
    assert_values(&beam("w_tt = w_xx", "w = 0", "w = 0"), &time, &[("w(0.5)", 0.2)], 5e-2);
}

#[test]
fn the_conditions_of_a_beam_are_counted_and_must_hold_it() {
    for (left, given) in [("w = 0", "3"), ("w = 0, w' = 0, w'' = 0", "5")] {
        let error = refused(&beam("w'''' = 1", left, CLAMPED), &[]);
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Input, Some("boundary")));
        assert!(["4", given].iter().all(|count| error.message.to_string().contains(count)), "{error}");
    }
    for left in [FREE, PINNED] {
        assert_eq!(refused(&beam("w'''' = 1", left, FREE), &[]).code, ErrorCode::NoSolution);
    }
}

/// The sag at the centre of a square plate under a load of 1, by Lévy's series. Two sides are simply supported, and
/// the others are so too, or clamped.
fn levy(is_clamped: bool) -> f64 {
    let term = |k: i32| {
        let wave = f64::from(2 * k + 1) * PI;
        let (a, sign) = (wave / 2.0, f64::from(1 - 2 * (k % 2)));
        let relief = match is_clamped {
            true => (a.sinh() + a * a.cosh()) / (a + a.sinh() * a.cosh()),
            false => (2.0 + a * a.tanh()) / (2.0 * a.cosh()),
        };
        4.0 * sign * relief / wave.powi(5)
    };
    5.0 / 384.0 - (0..20).map(term).sum::<f64>()
}

#[test]
fn square_plates_sag_as_their_series() {
    let supported = ["equation.text = Δ²w = 1", "boundary.all = w = 0, Δw = 0"];
    assert_values(SQUARE, &supported, &[("w(0.5, 0.5)", levy(false))], 1e-3);
    let spelt = [
        "equation.text = w_xxxx + 2 w_xxyy + w_yyyy = 1",
        "boundary = { left = 'w = 0, w_xx + 0.3 w_yy = 0', right = 'w = 0, w_xx = 0', all = 'w = 0, w_y = 0' }",
    ];
    assert_values(SQUARE, &spelt, &[("w(0.5, 0.5)", levy(true))], 1e-4);
    let bedded = ["equation.text = Δ²w + 100w = sin(pi x) sin(pi y)", supported[1]];
    assert_values(SQUARE, &bedded, &[("w(0.5, 0.5)", 1.0 / (4.0 * PI.powi(4) + 100.0))], 1e-4);
    let clamped = [supported[0], "boundary.all = w = 0, dw/dn = 0"];
    assert_values(SQUARE, &clamped, &[("w(0.5, 0.5)", 0.001_265_319_087)], 1e-3);
}

#[test]
fn round_plates_sag_as_their_closed_forms() {
    // With a Poisson's ratio of 0.3, a simple support leaves Δw = 0.7 dw/dn on the rim.
    for (rim, sag) in [("dw/dn = 0", 1.0 / 64.0), ("Δw = 0.7 dw/dn", 5.3 / 1.3 / 64.0)] {
        let changes = ["equation.text = Δ²w = 1", &format!("boundary.all = w = 0, {rim}")];
        assert_values(DISK, &changes, &[("w(0, 0)", sag)], 1e-4);
        assert_values("domain = { r = [0, 1], symmetry = 'cylinder' }", &changes, &[("w(0)", sag)], 1e-8);
    }
}

#[test]
fn a_simply_supported_plate_keeps_a_finite_energy_at_an_inner_corner() {
    let text = "domain.polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]";
    let supported = "w = 0, Δw = 0";
    // Two Poisson problems would miss this solution, whose Laplacian is unbounded at the corner.
    let singular = "w = r^(4/3) sin(2theta/3), Δw = 4/3 r^(-2/3) sin(2theta/3)";
    for (load, others, sag) in [("4 pi^4 sin(pi x) sin(pi y)", supported, -1.0), ("0", singular, 0.25_f64.cbrt())] {
        let sides = format!("boundary = {{ side1 = '{supported}', side6 = '{supported}', all = '{others}' }}");
        assert_values(text, &[&format!("equation.text = Δ²w = {load}"), &sides], &[("w(-0.5, 0.5)", sag)], 1e-3);
    }
}

#[test]
fn a_clamped_plate_converges_at_the_order_of_its_degree() {
    for (degree, cells, cap) in [(2, 8, 2e-4), (3, 4, 2e-5)] {
        let changes = [
            "equation = { text = 'Δ²w = auto', exact = 'sin(2x + y) + x' }",
            "boundary.all = w = auto, dw/dn = auto",
            &format!("method = {{ name = 'fem', degree = {degree} }}"),
        ];
        assert_orders(&halved(SQUARE, &changes, cells), &[("w", f64::from(degree + 1))], cap);
    }
}

#[test]
fn a_free_edge_and_an_orthotropic_plate_are_refused() {
    let text = format!("{SQUARE}\nequation.text = 'Δ²w = 1'\nboundary.all = 'w = 0, dw/dn = 0'");
    for (change, field) in [
        ("boundary.right = w_xx + 0.3 w_yy = 0, w_xxx + 1.7 w_xyy = 0", "boundary.right"),
        ("boundary.all = w = 0", "boundary.all"),
        ("equation.text = w_xxxx + 5 w_xxyy + 2 w_yyyy = 1", "equation.text"),
    ] {
        let error = refused(&text, &[change]);
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some(field)), "{error}");
    }
}

#[test]
fn the_estimate_covers_what_an_inner_corner_does_to_a_whole_plate() {
    let text = "domain.polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]
        equation = { text = 'Δ²w = 0', exact = 'r^(4/3) sin(2theta/3)' }
        boundary = { side1 = 'w = 0, Δw = 0', side6 = 'w = 0, Δw = 0', all = 'w = exact, Δw = auto' }";
    for (goal, most) in [("method = {}", 1e-3), ("method.tolerance = 1e-2", 1e-2), ("method.tolerance = 3e-3", 3e-3)] {
        let found = quiet(text, &[goal]);
        let (error, estimate) = (found.figures.errors.unwrap().relative, found.estimate.unwrap());
        assert!(error < estimate && estimate < most, "{goal}: {error:e}, estimated at {estimate:e}");
    }
}
