//! Eigenproblems, against closed forms and published values.

use crate::problems::assert_near;
use crate::support::report;
use crate::systems_support::{DISK, LINE, SQUARE, assert_values, quiet, refused, warned};
use malla::{ErrorCode, Report, WarningCode};
use std::f64::consts::PI;

const PI2: f64 = PI * PI;
const WHOLE_LINE: &str = "domain.x = [-inf, inf]";
const STRING: &str = "-u'' = lambda u";
const MEMBRANE: &str = "-Δu = lambda u";

fn posed(domain: &str, equation: &str, conditions: &str) -> String {
    let boundary = if conditions.is_empty() { String::new() } else { format!("boundary.all = {conditions:?}") };
    format!("{domain}\nequation.text = {equation:?}\n{boundary}")
}

/// The largest relative error, with an eigenvalue of 0 measured against the largest.
fn error(found: &Report, known: &[f64]) -> f64 {
    assert_eq!(found.eigenvalues.len(), known.len());
    let largest = known.iter().fold(0.0, |most: f64, it| most.max(it.abs()));
    let of = |(found, &known): (&f64, &f64)| (found - known).abs() / if known == 0.0 { largest } else { known.abs() };
    found.eigenvalues.iter().zip(known).map(of).fold(0.0, f64::max)
}

/// Solves without a warning. The estimate covers the error, but for the digits that are published, and is below a cap.
#[track_caller]
fn assert_spectrum(text: &str, changes: &[&str], known: &[f64], cap: f64) {
    let found = quiet(text, &[changes, &[&format!("eigen.count = {}", known.len())]].concat());
    let (error, estimate) = (error(&found, known), found.estimate.unwrap());
    assert!(error <= estimate + 1e-8 && estimate < cap, "{text}: {:?} ± {estimate:e}", found.eigenvalues);
}

#[test]
fn degree_k_has_order_two_k() {
    let line = (posed(LINE, STRING, "u = 0"), [PI2, 4.0 * PI2, 9.0 * PI2]);
    let square = (posed(SQUARE, MEMBRANE, "u = 0"), [2.0 * PI2, 5.0 * PI2, 5.0 * PI2]);
    for ((text, known), degree) in
        [&line, &square].into_iter().flat_map(|case| (1..=4).map(move |degree| (case, degree)))
    {
        let [coarse, fine] = [8, 16].map(|cells| {
            let found = quiet(
                text,
                &["eigen.count = 3", &format!("method = {{ name = 'fem', degree = {degree}, cells = {cells} }}")],
            );
            // Rayleigh and Ritz: conforming elements err upwards.
            assert!(found.eigenvalues[2] > known[2]);
            error(&found, known)
        });
        let observed = (coarse / fine).log2();
        assert!((observed - f64::from(2 * degree)).abs() < 0.2, "{text}: order {observed:.2} at degree {degree}");
    }
}

#[test]
fn every_method_has_eigenvalues() {
    for name in ["collocation", "overlapping", "trefftz-herrera", "schwarz"] {
        let method = format!("method = {{ name = '{name}', degree = 4, cells = 16 }}");
        let found = quiet(&posed(LINE, STRING, "u = 0"), &["eigen.count = 2", &method]);
        assert!(error(&found, &[PI2, 4.0 * PI2]) < 1e-5, "{name}: {:?}", found.eigenvalues);
    }
    for name in ["collocation", "optimal"] {
        let method = format!("method = {{ name = '{name}', degree = 3, cells = 8 }}");
        let found = quiet(&posed(SQUARE, MEMBRANE, "u = 0"), &["eigen.count = 3", &method]);
        assert!(error(&found, &[2.0 * PI2, 5.0 * PI2, 5.0 * PI2]) < 1e-3, "{name}: {:?}", found.eigenvalues);
    }
}

#[test]
fn the_problems_of_sturm_and_liouville() {
    let squares = |shift: f64| [1.0, 4.0, 9.0].map(|it| shift + it * PI2);
    let cases = [
        (LINE, "X'' + λX = 0", "X = 0", squares(0.0)),
        (LINE, "u'' = lambda u", "u = 0", [-9.0 * PI2, -4.0 * PI2, -PI2]),
        (LINE, STRING, "", [0.0, PI2, 4.0 * PI2]),
        (LINE, STRING, "periodic", [0.0, 4.0 * PI2, 4.0 * PI2]),
        (LINE, "-u'' + 20u' = lambda u", "u = 0", squares(100.0)),
        ("domain.x = [1, 'e']", "x^2 u'' + x u' + lambda u = 0", "u = 0", squares(0.0)),
        ("domain.x = [-1, 1]", "((1 - x^2) u')' + lambda u = 0", "", [0.0, 2.0, 6.0]),
        (WHOLE_LINE, "-u'' + x^2 u = lambda u", "", [1.0, 3.0, 5.0]),
        (WHOLE_LINE, "y'' - 2x y' + lambda y = 0", "", [0.0, 2.0, 4.0]),
        (WHOLE_LINE, "(exp(-x^2) y')' + lambda exp(-x^2) y = 0", "", [0.0, 2.0, 4.0]),
        (WHOLE_LINE, "u'' + (x u)' + lambda u = 0", "", [0.0, 1.0, 2.0]),
        (WHOLE_LINE, "-u'' + 25 (exp(-2x) - 2 exp(-x)) u = lambda u", "", [-20.25, -12.25, -6.25]),
        ("domain.x = [0, inf]", "x y'' + (1 - x) y' + lambda y = 0", "", [0.0, 1.0, 2.0]),
        ("domain.x = [0, inf]", "-u'' - 2u/x = lambda u", "u = 0", [-1.0, -1.0 / 4.0, -1.0 / 9.0]),
    ];
    for (domain, equation, conditions, known) in cases {
        assert_spectrum(&posed(domain, equation, conditions), &[], &known, 1e-5);
    }
    let window = [30.0, 31.0, 32.0, 33.0].map(|n| n * n * PI2);
    assert_spectrum(&posed(LINE, STRING, "u = 0"), &["eigen.near = 1e4"], &window, 1e-5);
}

#[test]
fn no_member_of_a_cluster_is_missed() {
    let torus: Vec<f64> = [0, 4, 4, 4, 4, 8, 8, 8, 8, 16, 16, 16, 16].iter().map(|&it| f64::from(it) * PI2).collect();
    assert_spectrum(&posed(SQUARE, MEMBRANE, "periodic"), &[], &torus, 1e-3);
    let zeros = [2.404_825_557_7, 3.831_705_970_2, 3.831_705_970_2, 5.135_622_301_8, 5.135_622_301_8, 5.520_078_110_3];
    assert_spectrum(&posed(DISK, MEMBRANE, "u = 0"), &[], &zeros.map(|it| it * it), 1e-3);
    // Six equal strings, which is more than the iteration starts from.
    let strings =
        "equation.text = ['-a_xx = λ a', '-b_xx = λ b', '-c_xx = λ c', '-p_xx = λ p', '-q_xx = λ q', '-s_xx = λ s']";
    let changes = [
        strings,
        "boundary.all = a = 0, b = 0, c = 0, p = 0, q = 0, s = 0",
        "method = { name = 'fem', tolerance = 1e-6 }",
    ];
    assert_spectrum(LINE, &changes, &[PI2, PI2, PI2, PI2, PI2, PI2, 4.0 * PI2], 1e-6);
}

#[test]
fn the_mesh_adapts_to_the_corner_of_the_l_shaped_membrane() {
    // Trefethen and Betcke (2006).
    let shape = "domain.polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]";
    let known = [9.639_723_844, 15.197_251_927, 2.0 * PI2];
    assert_spectrum(&posed(shape, MEMBRANE, "u = 0"), &["method.tolerance = 1e-6"], &known, 1e-6);
}

#[test]
fn beams_plates_and_flows_vibrate_and_buckle() {
    let free = [0.0, 0.0, 4.730_040_744_862_704_f64.powi(4)];
    assert_spectrum(&posed(LINE, "w'''' = lambda w", "w'' = 0, w''' = 0"), &[], &free, 1e-5);
    let flagpole = ["eigen.name = P", "boundary.left = w = 0, w' = 0"];
    assert_spectrum(
        &posed(LINE, "w'''' + P w'' = 0", "w'' = 0, w''' + P w' = 0"),
        &flagpole,
        &[PI2 / 4.0, 9.0 * PI2 / 4.0],
        1e-5,
    );
    // Bjørstad and Tjøstheim (1999). The load that buckles a clamped plate is also the first eigenvalue of Stokes.
    let clamped = "w = 0, dw/dn = 0";
    assert_spectrum(&posed(SQUARE, "Δ²w = lambda w", clamped), &[], &[1_294.933_979_6], 1e-3);
    assert_spectrum(&posed(SQUARE, "Δ²w + lambda Δw = 0", clamped), &[], &[52.344_691_168], 1e-3);
    assert_spectrum(&posed(SQUARE, "-Δu + ∇p = lambda u\ndiv(u) = 0", "u = 0"), &[], &[52.344_691_168], 1e-3);
}

#[test]
fn the_eigenvalue_may_stand_in_a_condition() {
    assert_spectrum(&posed(DISK, "Δu = 0", "du/dn = lambda u"), &[], &[0.0, 1.0, 1.0, 2.0, 2.0], 1e-3);
}

#[test]
fn of_a_conjugate_pair_the_positive_one_comes_first() {
    let found = quiet(&posed(LINE, "-u'' + 3u' = lambda u", "periodic"), &["eigen.count = 3"]);
    assert!(error(&found, &[0.0, 4.0 * PI2, 4.0 * PI2]) < 1e-7);
    assert_near(found.imaginary[1], 6.0 * PI, 1e-7);
    assert_near(found.imaginary[2], -6.0 * PI, 1e-7);
}

#[test]
fn values_are_of_the_first_mode_which_has_unit_norm() {
    let known = [("integral(u^2)", 1.0), ("u(0.5)", 2.0_f64.sqrt()), ("sqrt(lambda)", PI)];
    assert_values(&posed(LINE, STRING, "u = 0"), &[], &known, 1e-5);
}

#[test]
fn a_well_holds_only_so_many_states() {
    let well = posed(WHOLE_LINE, "-u'' - 12 sech(x)^2 u = lambda u", "");
    assert!(error(&warned(&well, &[], &[WarningCode::Ignored]), &[-9.0, -4.0, -1.0]) < 1e-6);
    assert_eq!(refused(&posed(WHOLE_LINE, STRING, ""), &[]).code, ErrorCode::NoSolution);
}

#[test]
fn a_mesh_has_only_so_many_eigenvalues_and_a_given_lambda_gets_a_hint() {
    let string = posed(LINE, STRING, "u = 0");
    let found = warned(&string, &["method = { name = 'fem', degree = 1, cells = 2 }"], &[WarningCode::Ignored]);
    assert!(error(&found, &[12.0]) < 1e-12);
    let found = report(&string, &["parameters.lambda = 3"]);
    assert!(found.eigenvalues.is_empty() && found.warnings[0].message.to_string().contains("eigenvalue"));
}

#[test]
fn what_is_no_eigenproblem_is_refused_with_a_remedy() {
    let cases = [
        ("u'' + lambda exp(u) = 0", "u = 0", "parameter"),
        ("-u'' = lambda u + 1", "u = 0", "no source"),
        (STRING, "u = 1", "no other value"),
        ("u'' + lambda^2 u = 0", "u = 0", "first power"),
    ];
    for (equation, conditions, words) in cases {
        let error = refused(&posed(LINE, equation, conditions), &["eigen.count = 2"]);
        assert!(error.field.is_some() && error.message.to_string().contains(words), "{equation}: {error}");
    }
}
