//! Characteristics, and the colours of waves.

use super::*;
use crate::problem::Problem;
use crate::solve::{Event, Options};

fn marched(text: &str) -> (Figure, Travel) {
    let (document, files) = (Document::parse(text).unwrap(), Files::new());
    let mut figure = Figure::of(Rc::new(Formulas::of(&Problem::read(&document, &files).unwrap())), Vec::new());
    let (mut gatherer, mut travel) = (Gatherer::default(), Travel::default());
    let mut observer = |event: Event| {
        if let (Some(fields), Event::Frame { time, progress, .. }) = (gatherer.take(&event), event) {
            travel.observe(progress, &fields[0]);
            figure.frames.retain(|frame| frame.0 < time);
            figure.frames.push((time, fields));
        }
    };
    crate::solve_with(&document, &files, Options { observer: Some(&mut observer), start: None }).unwrap();
    (figure, travel)
}

/// The two ends of each characteristic of a problem's map, the earlier first.
fn ends(text: &str) -> Vec<[Point; 2]> {
    let mut figure = marched(text).0;
    draw(&mut figure, json!({ "name": "map" }));
    let ends = |curve: Vec<Point>| {
        let (first, last) = (curve[0], curve[curve.len() - 1]);
        if first[1] < last[1] { [first, last] } else { [last, first] }
    };
    figure.traced.unwrap().1.into_iter().map(ends).collect()
}

fn speed([from, to]: &[Point; 2]) -> f64 {
    (to[0] - from[0]) / (to[1] - from[1])
}

fn string(equation: &str, initial: &str) -> String {
    format!(
        "domain.x = [0, 1]\nequation.text = '{equation}'\nboundary.all = 'u_x = 0'
        time = {{ end = 3, initial = '{initial}', step = 0.01 }}\nmethod = {{ degree = 3, cells = 6 }}"
    )
}

fn riemann(left: f64, right: f64) -> String {
    format!(
        "domain.x = [-1, 2]\nequation.text = 'u_t + u u_x = 0'\nboundary.left = 'u = {left}'
        time = {{ end = 1, initial = 'if(x < 0, {left}, {right})' }}\nmethod = {{ degree = 1, cells = 150 }}"
    )
}

#[test]
fn a_wave_has_two_families_of_its_own_speed() {
    let speeds: Vec<f64> = ends(&string("2 u_tt = 8 u_xx", "cos(pi x)")).iter().map(speed).collect();
    assert!(speeds.iter().all(|speed| (speed.abs() - 2.0).abs() < 1e-9), "{speeds:?}");
    let rising = speeds.iter().filter(|speed| **speed > 0.0).count();
    assert!((8..=14).contains(&rising) && speeds.len() == 2 * rising, "{speeds:?}");
}

#[test]
fn characteristics_end_in_a_shock() {
    let all = ends(&riemann(1.0, 0.2));
    let ended: Vec<_> = all.iter().filter(|[_, to]| to[1] < 0.97 && to[0] < 2.0).collect();
    assert!(ended.iter().all(|[_, to]| (to[0] - 0.6 * to[1]).abs() < 0.05), "{ended:?}");
    for own in [1.0, 0.2] {
        assert!(ended.iter().any(|ends| (speed(ends) - own).abs() < 0.05), "{ended:?}");
    }
}

#[test]
fn a_fan_is_filled_from_its_centre() {
    let all = ends(&riemann(0.1, 1.5));
    let fan: Vec<_> = all.iter().filter(|ends| (0.3..1.3).contains(&speed(ends))).collect();
    assert!(fan.len() >= 3 && fan.iter().all(|[from, _]| from[0].abs() < 0.06 && from[1] < 0.01), "{fan:?}");
}

#[test]
fn the_families_of_a_system_have_the_eigenvalues_of_its_matrix() {
    let text = "domain.x = [0, 1]\nboundary.all = 'periodic'\nmethod = { degree = 1, cells = 8 }
        equation.text = ['p_t + p_x + 4 v_x = 0', 'v_t + v_x + p_x = 0', 'w_t + w_x + p_x = 0']
        time = { end = 0.2, initial = { p = 'sin(2 pi x)', v = 0, w = 0 } }";
    let mut speeds: Vec<f64> = ends(text).iter().map(|ends| (1e5 * speed(ends)).round() / 1e5).collect();
    speeds.dedup();
    assert_eq!(speeds, [3.0, 1.0, -1.0]);
}

#[test]
fn only_a_wave_about_zero_has_colours_that_diverge() {
    let diverges = |equation: &str, initial: &str, view: serde_json::Value| {
        draw(&mut marched(&string(equation, initial)).0, view).diverging
    };
    assert!(diverges("u_tt = u_xx", "1 + cos(pi x)", json!({ "name": "map" })));
    assert!(!diverges("u_tt = u_xx", "100 + cos(pi x)", json!({ "name": "map" })));
    assert!(!diverges("u_tt = u_xx", "cos(pi x)", json!({ "name": "map", "range": [0, 1] })));
    assert!(!diverges("u_t = u_xx", "cos(pi x)", json!({ "name": "map" })));
}

#[test]
fn a_standing_wave_travels_four_in_each_period() {
    let travel = marched(&string("u_tt = 4 u_xx", "cos(pi x)")).1;
    assert!((travel.length - 12.0).abs() < 0.05, "{}", travel.length);
}
