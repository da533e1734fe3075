//! Studies and exports of eigenproblems, of waves and of transport, and the gallery's examples of those.

use crate::problems::{assert_near, problem};
use crate::studies::studied;
use crate::support::report;
use base64::{Engine, engine::general_purpose::STANDARD};
use malla::study::{Extremum, Measured, Norm, Spoilt};
use malla::{ErrorCode, Files, Picture, Report, Study, gallery};
use std::f64::consts::PI;

const STRING: &str = "equation.text = -u_xx = lambda u";
const WAVE: &str =
    "equation = { text = 'u_tt = u_xx', exact = 'sin(pi x) cos(pi t)' }; time = { end = 1.2, initial = 'exact' }";
const RING: &str = "equation = { text = 'u_t + u_x = 0', exact = 'sin(2 pi (x - t))' }; boundary.all = periodic; \
                    time = { end = 1, initial = 'exact' }; method.name = dg";

#[track_caller]
fn assert_order(found: Measured, order: f64) {
    assert!((found.order.unwrap() - order).abs() < 0.15 && found.spoilt.is_none(), "{found:?}, not {order}");
}

fn last_l2(study: &Study) -> Measured {
    study.rows().last().unwrap().errors[&Norm::L2]
}

#[test]
fn eigenvalues_have_twice_the_degree_as_their_order() {
    for degree in 1..=3 {
        let study = studied(&format!("{STRING}; method.degree = {degree}; study.cells = [8, 16]"));
        let last = study.rows().last().unwrap();
        assert_eq!(study.shown.values, ["lambda_1", "lambda_2", "lambda_3", "lambda_4"]);
        for (name, number) in study.shown.values.iter().zip(1..) {
            assert_order(last.value_errors[name], 2.0 * f64::from(degree));
            assert_near(last.value_errors[name].error, last.values[name] - (f64::from(number) * PI).powi(2), 0.01);
        }
    }
    let square =
        studied(&format!("{STRING}; equation.text = -Δu = lambda u; domain.y = [0, 1]; study.cells = [8, 16]"));
    assert_order(square.rows().last().unwrap().value_errors["lambda_2"], 4.0);
}

#[test]
fn an_eigenvalue_that_is_lost_in_rounding_is_marked() {
    let study = studied(&format!("{STRING}; boundary = {{}}; method.degree = 4; study.cells = [4, 8, 64]"));
    let marks = |name: &str| study.rows().map(|row| row.value_errors[name].spoilt).collect::<Vec<_>>();
    assert_eq!(marks("lambda_2"), [None, None, Some(Spoilt::Rounding)]);
    // The first is 0.
    assert!(marks("lambda_1").iter().all(Option::is_some));
}

#[test]
fn the_tables_and_the_chart_have_the_eigenvalues_that_are_asked_for() {
    let settings = "equation.text = -u_xx = mu u; eigen = { name = 'mu', count = 2 }; method = {}; \
                    study = { norms = ['mu_2'], cells = [16, 32] }";
    let study = studied(settings);
    assert!(study.to_csv().starts_with("cells,h,unknowns,mu_2,mu_2_error,mu_2_order,mu_2_spoilt,seconds,reference\n"));
    assert!(study.to_latex().contains(r"error of mu\_2"));
    let chart = Picture::new(&problem(settings), &Files::new()).unwrap().of_study(&study).unwrap();
    assert!(chart.contains("μ₂: order 3.99"));
    let beyond = malla::study(&problem(&format!("{settings}; study.norms = ['mu_3']")), &Files::new()).unwrap_err();
    assert_eq!(beyond.field.as_deref(), Some("study.norms.0"));
}

#[test]
fn a_sweep_follows_an_eigenvalue() {
    let sweep = "parameters.k = 1; equation.text = -u_xx + (k - 1)^2 u = lambda u; method = {}; \
                 study = { from = 0, to = 2.5, points = 4 }";
    for (output, number) in [("", 1.0), ("; study.output = lambda_3", 3.0)] {
        let study = studied(&format!("{sweep}{output}"));
        for row in study.rows() {
            let exact = (number * PI).powi(2) + (row.parameter.unwrap() - 1.0).powi(2);
            assert!((row.value.unwrap() - exact).abs() <= row.estimate.unwrap() && row.estimate < Some(1e-5));
        }
        let least = study.rows().find(|row| row.extremum == Some(Extremum::Minimum)).unwrap();
        assert_near(least.parameter.unwrap(), 1.0, 1e-3);
    }
    let drift = "equation.text = -u_xx + k u_x = lambda u; boundary.all = periodic; study.from = 1";
    assert!(studied(&format!("{sweep}; {drift}")).notes.iter().any(|note| note.contains("real parts")));
}

#[test]
fn waves_and_transport_have_one_more_than_the_degree_as_their_order() {
    for (text, degree) in [WAVE, RING].into_iter().flat_map(|text| [1, 2, 3].map(|degree| (text, degree))) {
        let cells = [48 / degree, 96 / degree];
        let study =
            studied(&format!("{text}; method.degree = {degree}; time.tolerance = 1e-10; study.cells = {cells:?}"));
        assert_order(last_l2(&study), f64::from(degree + 1));
    }
    for text in [WAVE, RING] {
        assert_order(last_l2(&studied(&format!("{text}; method = {{}}"))), 3.0);
        let study = studied(&format!("{text}; method.cells = 8; study.degrees = [2, 3, 4]"));
        let errors: Vec<f64> = study.rows().map(|row| row.errors[&Norm::L2].error).collect();
        assert!(errors.windows(2).all(|pair| pair[1] < pair[0] / 15.0), "{errors:?}");
    }
}

#[test]
fn each_scheme_for_waves_has_its_order_with_no_exact_solution() {
    let study = studied(
        "equation.text = u_tt = u_xx; time = { end = 1.2, initial = 'sin(pi x)' }; method.degree = 6; \
         study = { kind = 'compare', steps = [0.05, 0.025] }",
    );
    let orders = [("SDIRK2", 2.0), ("newmark", 2.0), ("SDIRK4", 4.0), ("newmark4", 4.0)];
    assert_eq!(study.series.len(), orders.len());
    for (series, (label, order)) in study.series.iter().zip(orders) {
        assert_eq!(series.label, label);
        assert_order(series.rows[1].errors[&Norm::L2], order);
    }
}

#[test]
fn the_step_of_transport_is_refined_unless_it_must_follow_the_mesh() {
    let steps = format!("{RING}; method.degree = 6; study.steps = [0.02, 0.01]");
    assert_order(last_l2(&studied(&steps)), 2.0);
    let burgers = format!("{steps}; equation = {{ text = 'u_t + u u_x = 0' }}; time.initial = sin(2 pi x)");
    let error = malla::study(&problem(&burgers), &Files::new()).unwrap_err();
    assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some("study.vary")));
}

/// The numbers of an array in a VTU file.
fn array(vtu: &str, name: &str) -> Vec<f64> {
    let line = vtu.lines().find(|line| line.contains(&format!("Name=\"{name}\""))).unwrap();
    let bytes = STANDARD.decode(line.split(['>', '<']).nth(2).unwrap()).unwrap();
    bytes[8..].chunks(8).map(|bytes| f64::from_le_bytes(bytes.try_into().unwrap())).collect()
}

#[test]
fn exports_hold_every_mode() {
    let solve = |settings: &str| malla::solve(&problem(settings), &Files::new()).unwrap();
    let solution = solve(&format!("{STRING}; eigen.count = 3; method.degree = 6"));
    let (csv, vtu) = (solution.to_csv(), solution.to_vtu());
    assert!(csv.starts_with("x,u,mode1,mode2,mode3\n") && csv.lines().count() == 98);
    let is_mode = |value: f64, number: f64, x: f64| (value - 2f64.sqrt() * (number * PI * x).sin()).abs() < 1e-6;
    for line in csv.lines().skip(1) {
        let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        assert!((1..=3).all(|number| is_mode(cells[1 + number], number as f64, cells[0])), "{line}");
    }
    assert_eq!(array(&vtu, "eigenvalues"), solution.report.eigenvalues);
    let (third, points) = (array(&vtu, "mode3"), array(&vtu, "Points"));
    assert!(third.len() == 97 && third.iter().zip(points.chunks(3)).all(|(&value, at)| is_mode(value, 3.0, at[0])));

    let solid = solve(
        "domain.y = [0, 1]; equation.text = -div(sym(grad(u))) = lambda u; boundary.all = u = 0; eigen.count = 2; \
         method.cells = 2",
    );
    assert!(solid.to_csv().starts_with("x,y,u_1,u_2,mode1_u_1,mode1_u_2,mode2_u_1,mode2_u_2\n"));
    assert!(solid.to_vtu().contains("Name=\"mode2_u\" NumberOfComponents=\"3\""));
}

#[test]
fn the_script_refuses_each_by_name() {
    let graetz = "domain.y = [0, 1]; equation.text = u_x = u_yy; boundary = { left = 'u = 1', top = 'u = 0' }";
    for (settings, word) in [(STRING, "eigenproblems"), (WAVE, "waves"), (RING, "transport"), (graetz, "one axis")] {
        let error = malla::to_scikit_fem(&problem(settings), &Files::new()).unwrap_err();
        assert!(error.code == ErrorCode::Unsupported && error.to_string().contains(word), "{error}");
    }
}

#[test]
#[cfg(feature = "cli")]
fn the_command_prints_only_the_digits_of_an_eigenvalue_that_are_right() {
    let printed = |link: &str| {
        let output =
            std::process::Command::new(env!("CARGO_BIN_EXE_malla")).args(["solve", link, "--lang", "en"]).output();
        let text = String::from_utf8(output.unwrap().stdout).unwrap();
        let value =
            |line: &str| Some(line.strip_prefix("lambda_")?.split_once(' ')?.1.split('±').next()?.trim().to_owned());
        text.lines().filter_map(value).collect::<Vec<_>>()
    };
    for (digits, decimals) in [(2, 0), (4, 2)] {
        let membrane = printed(&format!("#example=l-membrane&parameters.digits={digits}"));
        let shown = membrane[2].split_once('.').map_or(0, |it| it.1.len());
        assert!(membrane.len() == 6 && (decimals..=decimals + 2).contains(&shown), "{membrane:?}");
        assert!(
            (membrane[2].parse::<f64>().unwrap() - 2.0 * PI * PI).abs() < 0.1f64.powi(shown as i32),
            "{membrane:?}"
        );
    }
    let ring = problem("equation.text = -u_xx + u_x = lambda u; boundary.all = periodic; eigen.count = 3; method = {}");
    let ring = printed(&ring.to_link());
    assert!(ring[0] == "0" && ring[1].starts_with("39.47841") && ring[2].contains(" - 6.28318"), "{ring:?}");
}

fn example(id: &str, changes: &[&str]) -> Report {
    report(gallery::example(id).unwrap().text, changes)
}

#[test]
fn the_examples_of_waves_do_what_their_notes_say() {
    let string = example("plucked-string", &["time.end = 1", "output.points = [[0.35]]"]).figures;
    assert_near(string.values["energy"], 1.0 / 0.42, 1e-6);
    assert_near(string.points[0], -0.5, 3e-3);

    let pulse = example("slower-medium", &[]).figures.values;
    assert_near(pulse["passed"], 2.0 / 3.0, 1e-4);
    assert_near(pulse["echo"], -1.0 / 3.0, 1e-4);

    let jam = example("traffic-jam", &["time.end = 1", "output.values.tail = root(rho - 0.65)"]);
    assert_near(jam.figures.values["tail"], -1.1, 3e-3);

    // Each is moved by log((2 + 1)/(2 - 1)), over half the root of its speed.
    let places = format!("output.points = [[{}], [{}]]", 10.0 + 3f64.ln(), 1.0 - 2.0 * 3f64.ln());
    let heights = example("solitons", &[&places]).figures.points;
    assert_near(heights[0], 2.0, 0.01);
    assert_near(heights[1], 0.5, 0.01);
}

#[test]
fn the_examples_of_modes_do_what_their_notes_say() {
    let membrane = example("l-membrane", &[]).eigenvalues;
    assert_near(membrane[0], 9.639_723_8, 1e-4);
    assert_near(membrane[2], 2.0 * PI * PI, 1e-4);

    let drum = |s: f64| example("isospectral-drums", &[&format!("parameters.s = {s}")]).eigenvalues;
    let [one, between, other] = [0.0, 0.5, 1.0].map(drum);
    one.iter().zip(other).for_each(|(&one, other)| assert_near(one, other, 1e-4));
    assert_near(one[0], 2.537_944, 1e-4);
    assert!(between[0] < 0.9 * one[0]);

    // A fourth state is bound from V = (3π/2)², which is 22.2.
    let bound = |depth: f64| example("quantum-well", &["eigen.count = 6", &format!("parameters.V = {depth}")]);
    assert_eq!([20.0, 24.0].map(|depth| bound(depth).eigenvalues.len()), [3, 4]);

    let [free, laden] = [&[][..], &["parameters.m = 1"]].map(|change| example("cantilever-modes", change).eigenvalues);
    for ((free, laden), frequency) in free.into_iter().zip(laden).zip([3.516, 22.03, 61.70, 120.9]) {
        assert_near(free.sqrt(), frequency, 3e-4);
        assert!(laden < free);
    }
}
