//! Which parts of a nonlinear branch a sweep calls stable.

use crate::problems::{assert_near, problem};
use crate::studies::studied;
use malla::{Files, Picture, Study};
use std::f64::consts::PI;

const BRATU: &str = "parameters.k = 1; equation.f = k exp(u); study = { from = 0.5, to = 4, points = 12 }";

/// The course of a branch, with a letter for each stretch: stable, unstable, a fold, or unknown.
fn course(study: &Study) -> String {
    let mut letters: Vec<char> = (study.rows())
        .map(|row| match (row.fold, row.stable) {
            (true, None) => 'F',
            (false, Some(true)) => 's',
            (false, Some(false)) => 'u',
            _ => '?',
        })
        .collect();
    letters.dedup();
    letters.into_iter().collect()
}

/// Asserts that a branch is stable below this value of the parameter and unstable above, and that a note says so.
#[track_caller]
fn assert_threshold(study: &Study, threshold: f64) {
    assert_eq!(course(study), "su");
    for row in study.rows() {
        assert_eq!(row.stable, Some(row.parameter.unwrap() < threshold), "{:?}", row.parameter);
    }
    assert_eq!(study.notes.iter().filter(|note| note.contains("The stability changes")).count(), 1);
}

#[test]
fn bratus_lower_branch_is_stable_up_to_the_fold() {
    let turned = "equation = { text = \"u'' + k exp(u) = 0\" }";
    for change in ["method = {}", "method.name = fem", "method.name = trefftz-herrera", turned] {
        let study = studied(&format!("{BRATU}; {change}"));
        assert_eq!(course(&study), "sFu", "{change}");
        // The peak at the fold is 1.18684.
        study.rows().for_each(|row| assert!(row.fold || row.stable == Some(row.value.unwrap() < 1.18684), "{change}"));
        assert!(study.notes.iter().all(|note| !note.contains("The stability changes")));
    }
    let plane = "domain.y = [0, 1]; method.cells = 4; study = { from = 4, to = 7, points = 5 }";
    assert_eq!(course(&studied(&format!("{BRATU}; {plane}"))), "sFu");
}

#[test]
fn the_middle_of_an_s_is_unstable() {
    let study = studied("parameters.k = 1; equation.f = k exp(u/(1 + u/5)); study = { from = 1, to = 6, points = 15 }");
    assert_eq!(course(&study), "sFuFs");
}

#[test]
fn the_state_of_rest_loses_its_stability_at_the_first_eigenvalue() {
    assert_threshold(&studied("parameters.k = 1; equation.f = k u - u^3; study = { from = 1, to = 60 }"), PI * PI);
}

#[test]
fn each_unknown_of_a_system_has_a_rate_with_a_factor_of_one() {
    let brusselator = |first: f64, second: f64, to: f64| {
        studied(&format!(
            "parameters.b = 2; boundary = {{}}; equation.guess = {{ u = 2, v = 1 }}; study = {{ from = 2, to = {to} }}; \
             equation.text = [\"-{first} u'' = 2 - (b + 1) u + u^2 v\", \"{second} v'' + b u - u^2 v = 0\"]"
        ))
    };
    // With equal diffusivities it begins to oscillate at b = 1 + 2².
    assert_threshold(&brusselator(1.0, 1.0, 7.1), 5.0);
    // Otherwise cos(3πx) grows first, by Turing's instability.
    let square = 9.0 * PI * PI;
    assert_threshold(&brusselator(0.01, 0.1, 4.0), (1.0 + 0.01 * square) * (4.0 + 0.1 * square) / (0.1 * square));
}

#[test]
fn an_enclosed_flow_is_followed_and_is_stable() {
    let study = studied(
        "parameters.Re = 10; domain.y = [0, 1]; equation.text = ['(u·∇)u - Δu/Re + ∇p = 0', '∇·u = 0']; \
         boundary = { top = 'u = [16 x^2 (1 - x)^2, 0]', all = 'u = 0' }; method.cells = 4; \
         study = { from = 10, to = 50, points = 4 }",
    );
    assert_eq!(course(&study), "s", "{}", study.table());
    assert_near(study.rows().last().unwrap().parameter.unwrap(), 50.0, 1e-12);
}

#[test]
fn nothing_is_said_of_a_linear_problem_or_of_a_higher_order() {
    let beam = "equation = { text = 'w_xxxx = k exp(w)' }; boundary.all = w = 0, w_xx = 0";
    for change in ["equation.f = k", beam] {
        let study = studied(&format!("{BRATU}; {change}"));
        assert_eq!(course(&study), "?");
        assert!(study.rows().all(|row| row.value.is_some()) && !study.to_csv().contains("stable"));
    }
}

#[test]
fn the_tables_and_the_figure_tell_the_two_apart() {
    let study = studied(BRATU);
    let (csv, table) = (study.to_csv(), study.table());
    let mut last: Vec<&str> = csv.lines().map(|line| line.rsplit(',').next().unwrap()).collect();
    last.dedup();
    assert_eq!(last, ["stable", "true", "", "false"]);
    assert_eq!([&table.rows[0], table.rows.last().unwrap()].map(|row| &row[4]), ["stable", "unstable"]);
    assert!(study.to_latex().contains("& unstable"));

    let figure = |study: &Study| Picture::new(&problem(BRATU), &Files::new()).unwrap().of_study(study).unwrap();
    let (folded, lower) = (figure(&study), figure(&studied(&format!("{BRATU}; study.to = 2"))));
    assert!(folded.contains(">stable<") && folded.contains(">unstable<") && !lower.contains(">unstable<"));
    // The upper branch, and its key in the legend.
    assert_eq!(folded.matches("stroke-dasharray").count(), lower.matches("stroke-dasharray").count() + 2);
}
