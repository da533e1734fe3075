//! Stencils, factors and eigenvalues against their closed forms.

use super::Analysis;
use crate::problem::{Document, Files};
use crate::solve::inside::{Detail, inside_with};
use std::f64::consts::PI;

fn analysis(equation: &str, sides: &str, method: &str, scheme: &str, step: f64) -> Analysis {
    let text = format!(
        "domain.x = [0, 1]\nequation.text = '{equation}'\nboundary.all = '{sides}'\nmethod = {{ cells = 10, {method} }}\n\
         time = {{ end = {}, step = {step}, scheme = '{scheme}', initial = 'sin(2 pi x)' }}",
        4.0 * step
    );
    inside_with(&Document::parse(&text).unwrap(), &Files::new(), None, Detail::Spectrum).unwrap().analysis
}

const DIFFERENCES: &str = "name = 'differences'";

#[track_caller]
fn assert_curve(angles: &[f64], values: &[f64], known: impl Fn(f64) -> f64) {
    assert!(angles.len() > 50);
    for (&angle, value) in angles.iter().zip(values) {
        assert!((value - known(angle)).abs() < 1e-7, "{value} for {} at {angle}", known(angle));
    }
}

#[test]
fn the_heat_equation_has_its_weights_its_factors_and_its_eigenvalues() {
    let found = analysis("u_t = u_xx", "u = 0", DIFFERENCES, "explicit", 0.006);
    let weights: Vec<_> =
        found.stencil.iter().map(|it| (it.time, [3, 4, 5].map(|at| (10.0 * it.weights[at]).round()))).collect();
    assert_eq!(weights, [(Some(1), [0.0, 10.0, 0.0]), (Some(0), [6.0, -2.0, 6.0])]);
    let (curve, sink) = (&found.curves[0], |angle: f64| 4.0 * (angle / 2.0).sin().powi(2));
    assert_curve(&curve.angles, &curve.factors, |angle| (1.0 - 0.6 * sink(angle)).abs());
    assert_curve(&curve.angles, &curve.exact, |angle| (-0.6 * angle * angle).exp());
    let mut spectrum = found.spectrum.unwrap();
    spectrum.values.sort_by(|a, b| b[0].total_cmp(&a[0]));
    assert!(spectrum.whole && spectrum.values.len() == 9 && !curve.travels());
    for (k, &z) in (1..).zip(&spectrum.values) {
        assert!((z[0] + 0.6 * sink(PI * f64::from(k) / 10.0)).abs() < 1e-9 && spectrum.holds(z) == (k < 8), "{z:?}");
    }
    let elements = analysis("u_t = u_xx", "u = 0", "name = 'fem', degree = 1", "crank-nicolson", 0.02);
    let half = |angle: f64| sink(angle) / (1.0 - sink(angle) / 6.0);
    assert_curve(&curve.angles, &elements.curves[0].factors, |angle| ((1.0 - half(angle)) / (1.0 + half(angle))).abs());
}

#[test]
fn waves_have_their_factors_and_their_phases() {
    let own = &analysis("u_t + u_x = 0", "periodic", DIFFERENCES, "lax-wendroff", 0.06).curves[0];
    let factor = |angle: f64| [1.0 - 0.36 * (1.0 - angle.cos()), 0.6 * angle.sin()];
    assert_curve(&own.angles, &own.factors, |angle| factor(angle)[0].hypot(factor(angle)[1]));
    assert_curve(&own.angles, &own.phases, |angle| factor(angle)[1].atan2(factor(angle)[0]));
    assert_curve(&own.angles, &own.exact_phases, |angle| 0.6 * angle);
    let own = &analysis("u_tt = u_xx", "u = 0", DIFFERENCES, "leapfrog", 0.08).curves[0];
    assert_curve(&own.angles, &own.factors, |_| 1.0);
    assert_curve(&own.angles, &own.phases, |angle| 2.0 * (0.8 * (angle / 2.0).sin()).asin());
    let upwind = analysis("u_t + u_x = 0", "periodic", "convection = 'upwind'", "explicit", 0.08).spectrum.unwrap();
    assert!(upwind.values.len() == 10 && upwind.values.iter().all(|z| ((z[0] + 0.8).hypot(z[1]) - 0.8).abs() < 1e-9));
}
