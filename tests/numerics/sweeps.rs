//! An output against a parameter.

use crate::problems::assert_near;
use crate::studies::studied;
use malla::study::{Extremum, Row, Study};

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

/// A wire in insulation, whose loss is greatest at the radius k/h.
const WIRE: &str = "parameters = { ri = 0.005, ro = 0.02, k = 0.05, h = 5 }; method = {}; \
                    domain = { r = ['ri', 'ro'], symmetry = 'cylinder' }; equation.text = div(k grad(T)) = 0; \
                    boundary = { left = 'T = 100', right = '-k dT/dr = h T' }; \
                    output.values = { heat = 'flux(left)', within = 'T(0.015)', max = '-heat' }; \
                    study = { kind = 'sweep', parameter = 'ro', from = 0.006, to = 0.04, points = 9 }";

/// The parameter and the value at the only extremum.
#[track_caller]
fn extremum(study: &Study, kind: Extremum) -> [f64; 2] {
    let marked: Vec<&Row> = study.rows().filter(|row| row.extremum.is_some()).collect();
    assert!(marked.len() == 1 && marked[0].extremum == Some(kind), "{}", study.table());
    [marked[0].parameter.unwrap(), marked[0].value.unwrap()]
}

#[test]
fn the_critical_radius_of_insulation_is_located() {
    let heat = |ro: f64| 200.0 * std::f64::consts::PI / ((ro / 0.005).ln() / 0.05 + 1.0 / (5.0 * ro));
    let study = studied(&format!("{WIRE}; study.output = heat"));
    // The other value has no point to be taken at in the first rows, which must not spoil them.
    study.rows().for_each(|row| assert_near(row.value.unwrap(), heat(row.parameter.unwrap()), 1e-8));
    assert!(study.rows().count() == 10 && study.rows().map(|row| row.parameter).is_sorted());
    assert_near(extremum(&study, Extremum::Maximum)[0], 0.01, 1e-6);
    assert_eq!(study.notes, ["heat has a maximum of 18.5548 at ro = 0.01."]);
    assert!(study.to_csv().starts_with("ro,heat,branch,remarks\n"));
}

#[test]
fn a_released_word_hides_a_value_unless_that_is_named_in_full() {
    assert_eq!(studied(&format!("{WIRE}; study.output = max; study.from = 0.02")).table().head[1], "greatest T");
    let study = studied(&format!("{WIRE}; study.output = values.max"));
    assert_near(extremum(&study, Extremum::Minimum)[0], 0.01, 1e-6);
    assert!(study.to_csv().starts_with("ro,values.max,"));
    let error = malla::study(&crate::problems::problem(&format!("{WIRE}; study.output = haet")), &malla::Files::new());
    assert!(
        error.is_err_and(|it| it.field.as_deref() == Some("study.output") && it.to_string().contains("values.heat"))
    );
}

#[test]
fn a_value_is_followed_along_a_branch_whose_domain_moves() {
    // With a conductivity k (1 + T/100), the critical radius is that of the surface over h.
    let nonlinear = "equation.text = div(k (1 + T/100) grad(T)) = 0; boundary.right = -k (1 + T/100) T' = h T";
    let study = studied(&format!("{WIRE}; {nonlinear}; study.output = values.heat"));
    let [ro, heat] = extremum(&study, Extremum::Maximum);
    let surface = heat / (std::f64::consts::TAU * ro * 5.0);
    assert_near(ro, 0.01 * (1.0 + surface / 100.0), 1e-5);
}

#[test]
fn solutions_on_meshes_that_jump_are_joined_by_a_test() {
    let moving = "parameters.s = 0.3; equation = { c = 'u', f = 'delta(x - s)' }; output.values.peak = u(s); \
                  study = { from = 0.1, to = 0.8, points = 6 }";
    assert_near(extremum(&studied(&format!("{moving}; method = {{}}")), Extremum::Maximum)[0], 0.5, 1e-5);
}

#[test]
fn a_value_is_followed_on_an_infinite_domain() {
    let study = studied(
        "parameters.m = 1; domain.x = [0, 'inf']; equation.c = m^2; boundary = { left = 'u = 1' }; method = {}; \
         output.values.share = m u(1); study = { from = 0.3, to = 3, points = 7 }",
    );
    let [m, share] = extremum(&study, Extremum::Maximum);
    assert_near(m, 1.0, 1e-4);
    assert_near(share, (-1f64).exp(), 1e-7);
}

#[test]
fn the_time_of_an_event_is_followed_where_it_comes() {
    let study = studied(
        "parameters.k = 1; equation.a = k; method = {}; time = { initial = 'sin(pi x)', until = 'u(0.5) = 0.5', end = 0.1 }; \
         study = { points = 4, output = 'time' }",
    );
    assert_eq!(study.series[0].rows[0].value, None);
    for row in study.rows().skip(1) {
        assert_near(row.value.unwrap(), 2f64.ln() / (row.parameter.unwrap() * std::f64::consts::PI.powi(2)), 1e-4);
    }
}

#[test]
fn neither_rounding_nor_a_resonance_is_taken_for_an_extremum() {
    for settings in [
        "equation = { a = 'k', f = 1 }; output.values.out = flux(all)",
        "equation = { c = '-k', f = 1 }; output.values.square = integral(u^2)",
    ] {
        let study = studied(&format!("parameters.k = 6; {settings}; study = {{ from = 5, to = 15, points = 11 }}"));
        assert!(study.rows().all(|row| row.value.is_some() && row.extremum.is_none()), "{}", study.table());
    }
}
