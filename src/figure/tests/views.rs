//! The numbers of the views, against closed forms.

use crate::figure::{Formulas, lettered};
use crate::problem::Problem;
use crate::{Document, Files, Options, Picture, Result, Solution};
use std::f64::consts::PI;

const RING: &str = "domain = { r = [1, 2], theta = [0, '2pi'] }
    equation.text = 'Δ T = 0'
    boundary = { inner = 'T = 1', outer = 'T = 0' }
    method.tolerance = 1e-6
    output.fields.spin = '[-y, x]'\n";
const ROD: &str = "domain.z = [0, 1]
    equation.text = 'C_t = C_zz'
    boundary.all = 'C = 0'
    method.tolerance = 1e-6
    time.initial = 'sin(pi z)'\n";

fn with_picture<T>(text: &str, write: impl FnOnce(Picture, Solution) -> Result<T>) -> Result<T> {
    let (document, files) = (Document::parse(text)?, Files::new());
    let mut picture = Picture::new(&document, &files)?;
    let options = Options { observer: Some(&mut |event| picture.observe(&event)), ..Options::default() };
    let solution = crate::solve_with(&document, &files, options)?;
    write(picture, solution)
}

/// The first line of a view's CSV, and its other rows.
fn table(text: &str) -> (String, Vec<Vec<f64>>) {
    let csv = with_picture(text, |picture, solution| picture.to_csv(&solution)).unwrap();
    let (head, rows) = csv.split_once('\n').unwrap();
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
    (head.to_owned(), rows.lines().map(row).collect())
}

#[track_caller]
fn near(got: f64, wanted: f64, slack: f64) {
    assert!((got - wanted).abs() <= slack, "{got} is not within {slack} of {wanted}");
}

#[test]
fn greek_is_written_in_letters() {
    let names = ["theta", "Psi_1", "sigma_12", "T_in", "Th", "eta(0.5)", "phi2", "thetas", "q_"];
    assert_eq!(names.map(lettered), ["θ", "Ψ₁", "σ₁₂", "T_in", "Th", "η(0.5)", "φ2", "thetas", "q_"]);
}

#[test]
fn heat_flows_along_the_radii_of_a_ring_and_stops_at_its_sides() {
    let (head, rows) = table(&format!("{RING}view.streamlines = true"));
    assert_eq!(head, "streamline,r,theta,x,y,T,flux_1,flux_2");
    let lines: Vec<_> = rows.chunk_by(|one, next| one[0] == next[0]).collect();
    assert!(lines.len() > 30, "{}", lines.len());
    for line in &lines {
        assert!(line.windows(2).all(|pair| pair[1][1] > pair[0][1]), "it runs from hot to cold");
        for row in *line {
            near(row[3] / row[1] * line[0][4] - row[4] / row[1] * line[0][3], 0.0, 1e-3);
            near(row[1], 1.5, 0.5 + 1e-5);
            near(row[6].hypot(row[7]), 1.0 / (row[1] * 2f64.ln()), 2e-3);
        }
        near(line[line.len() - 1][1], 2.0, 1e-3);
    }
    assert!(lines.iter().filter(|line| line[0][1] < 1.001).count() > 15);
}

#[test]
fn streamlines_of_a_rotation_are_closed_and_evenly_spaced() {
    let (_, rows) = table(&format!("{RING}view = {{ streamlines = true, vector = 'spin' }}"));
    let mut radii = Vec::new();
    for line in rows.chunk_by(|one, next| one[0] == next[0]) {
        line.iter().for_each(|row| near(row[1], line[0][1], 1e-5));
        assert_eq!(line[0], line[line.len() - 1]);
        assert!(line[0][3] * line[1][4] > line[0][4] * line[1][3], "it turns anticlockwise");
        radii.push(line[0][1]);
    }
    radii.sort_by(f64::total_cmp);
    assert!(radii.len() >= 4, "{radii:?}");
    radii.windows(2).for_each(|pair| near((pair[1] - pair[0]) / (radii[1] - radii[0]), 1.0, 0.02));
}

#[test]
fn arrows_show_the_flux_that_flows_however_the_equation_is_signed() {
    let cases = [("text = '3 Δu = 0'", 0.0), ("text = '-3 Δu = 0'", 0.0), ("a = -3", 0.0), ("a = 3, b = [0, 2]", 2.0)];
    for (equation, speed) in cases {
        let problem = format!("{}equation = {{ {equation} }}\nboundary.all.value = 'x'\n", super::SQUARE);
        let (head, rows) = table(&format!("{problem}view.arrows = true"));
        assert_eq!((head.as_str(), rows.len() > 100), ("x,y,u,flux_1,flux_2", true));
        for row in rows {
            near(row[3], -3.0, 1e-8);
            near(row[4], speed * row[0], 1e-8);
        }
    }
}

#[test]
fn a_constant_has_no_streamlines() {
    let (_, rows) = table(&format!("{}boundary.all.value = 0.3\nview.streamlines = true", super::SQUARE));
    assert!(rows.is_empty());
}

#[test]
fn a_profile_has_a_gap_exactly_where_it_crosses_a_hole() {
    let (head, rows) = table(&format!("{RING}view = {{ name = 'profile', line = [[2, 'pi'], [1.9, 0]] }}"));
    assert_eq!(head, "distance,r,theta,x,y,T");
    let (gap, inside): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row[5].is_nan());
    inside.iter().for_each(|row| near(row[5], 1.0 - row[1].log2(), 1e-4));
    near(gap[0][3], -1.0, 1e-4);
    near(gap[gap.len() - 1][3], 1.0, 1e-4);
    assert!(gap.iter().all(|row| row[1] < 1.0001) && inside.len() > 190);
}

#[test]
fn a_profile_of_a_derived_field_keeps_its_jump() {
    let (head, rows) = table(&format!(
        "{}equation.a = 'if(x < 0.3, 1, 7)'
        boundary = {{ left.value = 0, right.value = 0.4 }}
        output.fields.g = 'grad(u)'
        view = {{ name = 'profile', field = 'g_1', line = [[0, 0.1], [0.9, 0.8]] }}",
        super::SQUARE
    ));
    assert_eq!(head, "distance,x,y,g_1");
    let jump = rows.windows(2).find(|pair| pair[0][3] - pair[1][3] > 0.5).unwrap();
    jump.iter().for_each(|row| near(row[1], 0.3, 1e-6));
    for row in rows.iter().filter(|row| (row[1] - 0.3).abs() > 1e-6) {
        near(row[3], if row[1] < 0.3 { 1.0 } else { 1.0 / 7.0 }, 1e-7);
    }
}

#[test]
fn several_times_are_those_asked_for_or_else_round_ones() {
    let cases: [(_, &[f64]); 3] = [
        ("time.end = 0.3\noutput.times = [0.123, 0.007]", &[0.007, 0.123]),
        ("time.end = 0.3", &[0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]),
        ("time.until = 'C(0.5) = 0.5'", &[0.0, 0.02, 0.04, 0.06, 2f64.ln() / (PI * PI)]),
    ];
    for (keys, times) in cases {
        let (head, rows) = table(&format!("{ROD}{keys}\nview.name = 'times'"));
        assert!(head.starts_with(&format!("z,C(t={}),", times[0])) && rows[0].len() == times.len() + 1, "{head}");
        for (row, (column, time)) in rows.iter().flat_map(|row| (1..).zip(times).map(move |it| (row, it))) {
            near(row[column], (PI * row[0]).sin() * (-PI * PI * time).exp(), 2e-5);
        }
    }
}

#[test]
fn a_history_runs_from_the_start_to_the_event() {
    let asked = "output = { points = [[0.25]], values.total = 'integral(C)' }\nview.name = 'history'";
    let (head, rows) = table(&format!("{ROD}time.until = 'C(0.5) = 0.5'\n{asked}"));
    assert_eq!((head.as_str(), rows[0][0], rows.len() > 30), ("t,total,C(0.25)", 0.0, true));
    near(rows[rows.len() - 1][0], 2f64.ln() / (PI * PI), 1e-6);
    for row in rows {
        near(row[1], 2.0 / PI * (-PI * PI * row[0]).exp(), 1e-5);
        near(row[2], 0.5f64.sqrt() * (-PI * PI * row[0]).exp(), 1e-5);
    }
}

#[test]
fn the_flux_of_a_side_is_found_with_the_solution_and_roughly_without() {
    let problem = Problem::read(&Document::parse(RING).unwrap(), &Files::new()).unwrap();
    let solution = with_picture(RING, |_, solution| Ok(solution)).unwrap();
    let rough = Formulas::of(&problem).inflows(&solution.field, 0.0);
    for (name, sign) in [("inner", 1.0), ("outer", -1.0)] {
        let side = problem.domain.sides().iter().position(|&it| it == name).unwrap();
        near(solution.inflows[side], sign * 2.0 * PI / 2f64.ln(), 1e-5);
        near(rough[side], sign * 2.0 * PI / 2f64.ln(), 1e-2);
    }
}

#[test]
fn a_dear_flux_is_taken_only_if_a_value_asks_for_one() {
    let text =
        format!("{}equation.f = 'if(x < 0.5, 8, 0)'\nboundary.all.value = 0\nmethod.name = 'fem'\n", super::SQUARE);
    let inflows = |text: &str| with_picture(text, |_, solution| Ok(solution.inflows)).unwrap();
    assert!(inflows(&text).is_empty());
    near(inflows(&format!("{text}output.values.q = 'flux(top)'")).iter().sum(), -4.0, 1e-9);
}

#[test]
fn files_carry_the_names_and_the_derived_fields() {
    let text = "domain = { r = [1, 2], theta = ['pi', '3pi/2'] }
        equation = { text = 'Δ psi = 0', exact = 'theta' }
        boundary.all.value = 'exact'
        output.fields = { q = 'grad(psi)', error = '2 psi' }";
    let (head, rows) = table(text);
    assert_eq!(head, "r,theta,x,y,psi,exact,error,q_1,q_2,error_");
    for row in rows {
        near(row[4], row[1], 1e-3);
        near(row[7], -row[3] / (row[0] * row[0]), 2e-2);
        near(row[9], 2.0 * row[4], 1e-9);
    }
    let vtu = with_picture(text, |_, solution| Ok(solution.to_vtu())).unwrap();
    assert!(
        ["Scalars=\"psi\"", "Name=\"q_2\"", "Name=\"q\" NumberOfComponents=\"3\""].iter().all(|it| vtu.contains(it))
    );
}

#[test]
fn a_view_that_the_problem_lacks_names_its_key() {
    let march = format!("{ROD}time.end = 0.01\n");
    let cases = [
        (RING, "name = 'times'", "name"),
        (RING, "field = 'spun'", "field"),
        (RING, "vector = 'T'", "vector"),
        (RING, "line = [[1, 0], [1, 0]]", "line"),
        (RING, "line = [1, 2]", "line"),
        (&march, "name = 'profile'", "name"),
        (&march, "name = 'history'", "name"),
        (&march, "values = ['heat']", "values"),
        (&march, "field = 3", "field"),
    ];
    for (problem, keys, key) in cases {
        let error = with_picture(&format!("{problem}view.{keys}"), |picture, it| picture.to_svg(&it)).unwrap_err();
        assert_eq!(error.field, Some(format!("view.{key}")), "{keys}");
    }
}

#[test]
fn odd_views_are_drawn_without_a_panic() {
    let march = "time = { end = 0.1, initial = 'x y', step = 0.05 }\noutput.points = [[0, 0]]\n";
    let plane =
        format!("{}{march}output.fields = {{ bad = 'log(u - 9)', v = '[1/(x - 0.5), 1e300 y]' }}\n", super::SQUARE);
    let views = [
        "name = 'profile', line = [[-9e299, 0], [9e299, 1]]",
        "name = 'profile', line = [[0, 0], [1e-300, 0]], field = 'bad'",
        "name = 'times', line = [[5, 5], [6, 5]], arrows = true",
        "name = 'history', field = 'v', x = [0, 1e-9]",
        "name = 'map', arrows = true, streamlines = true, vector = 'v', x = [0.5, 0.500000001]",
        "field = 'bad'",
    ];
    for view in views {
        let both = |picture: Picture, it: Solution| Ok(picture.to_csv(&it)? + &picture.to_svg(&it)?);
        let files = with_picture(&format!("{plane}view = {{ {view} }}"), both).unwrap();
        assert!(files.ends_with("</svg>\n") && !files.contains("\"NaN"), "{view}");
    }
}
