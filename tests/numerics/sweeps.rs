//! An output against a parameter.

use crate::problems::assert_near;
use crate::studies::studied;

#[test]
fn a_linear_sweep_matches_its_closed_form() {
    let study = studied(
        "parameters.k = { value = 1, min = 0.1, max = 10, scale = 'log' }; equation = { c = 'k^2', f = 1 }; method = {}; \
         study = { output = 'point', at = [0.5], points = 5 }",
    );
    let ks: Vec<f64> = study.rows().map(|row| row.parameter.unwrap()).collect();
    assert_eq!([ks[0], ks[2], ks[4]], [0.1, 1.0, 10.0]);
    for (row, k) in study.rows().zip(ks) {
        assert_near(row.value.unwrap(), (1.0 - 1.0 / (k / 2.0).cosh()) / (k * k), 1e-8);
    }
}

#[test]
fn the_two_sides_of_a_resonance_are_not_joined() {
    let study = studied(
        "parameters.k = 1; equation = { c = '-k', f = 1 }; study = { from = 5, to = 15, points = 11, output = 'integral' }",
    );
    for row in study.rows() {
        assert_eq!(row.branch, Some(if row.parameter.unwrap() < std::f64::consts::PI.powi(2) { 1 } else { 2 }));
    }
}

#[test]
fn bratus_branch_is_followed_round_its_fold() {
    let study = studied(
        "parameters.k = 1; equation.f = k exp(u); method.degree = 6; study = { from = 0.5, to = 4, output = 'max' }",
    );
    let folds: Vec<f64> = study.rows().filter(|row| row.fold).map(|row| row.parameter.unwrap()).collect();
    assert_eq!(folds.len(), 1);
    assert_near(folds[0], 3.513_830_719, 1e-6);
    // The peak is 2 log cosh q where k = 8 (q / cosh q)^2.
    for row in study.rows() {
        let q = (row.value.unwrap() / 2.0).exp().acosh();
        assert_near(row.parameter.unwrap(), 8.0 * (q / q.cosh()).powi(2), 1e-6);
    }
    for branch in [1, 2] {
        assert!(study.rows().any(|row| row.branch == Some(branch) && row.parameter.unwrap() < 1.0), "{branch}");
    }
}
