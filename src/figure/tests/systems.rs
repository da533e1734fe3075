//! Flows, solids and other systems, against closed forms.

use super::*;
use crate::figure::together::smoothed;
use crate::problem::Problem;
use serde_json::Value;

const HOOKE: &str = "parameters = { mu = 400, lambda = 600 }
    definitions = { eps = 'sym(grad(u))', sigma = '2 mu eps + lambda trace(eps) identity' }
    method = { degree = 2, cells = 2 }\n";
const PULLED: &str = "domain = { x = [0, 2], y = [0, 1] }
    boundary = { left = 'u_1 = 0', bottom = 'u_2 = 0', right = 'sigma·n = [3, 0]' }\n";

/// The figure of a problem, once it has drawn a view.
fn shown(text: &str, view: Value) -> (Figure, Request) {
    let (document, files) = (Document::parse(text).unwrap(), Files::new());
    let formulas = Rc::new(Formulas::of(&Problem::read(&document, &files).unwrap()));
    let view = View::read_over(&view, formulas.usual_view()).unwrap();
    let mut figure = Figure::of(formulas, Vec::new());
    figure.frames.push(last_frame(&crate::solve(&document, &files).unwrap()));
    let request = Request { view, width: 640.0, height: 480.0, ..Request::default() };
    figure.draw(&request);
    (figure, request)
}

#[track_caller]
fn assert_uniform(figure: &Figure, name: &str, wanted: f64) {
    assert_eq!(figure.label(), name);
    let Span(low, high) = Span::of(figure.at(0.0).field.values());
    assert!((low - wanted).abs() < 1e-6 * wanted && (high - wanted).abs() < 1e-6 * wanted, "{low} to {high}");
}

#[test]
fn streamlines_of_a_flow_keep_to_its_stream_function() {
    let text = "definitions.U = '[sin(pi x) cos(pi y), -cos(pi x) sin(pi y)]'
        equation.text = ['-Δu + ∇p = 2 pi^2 U', 'div(u) = 0']
        boundary.all = 'u = U'
        method = { degree = 4, cells = 6 }";
    let (figure, request) = shown(&format!("{SQUARE}{text}"), json!({}));
    assert_eq!(figure.label(), "|u|");
    let (plot, stream) =
        (plot(&figure), |at: Point| at.map(|it| libm::sin(std::f64::consts::PI * it)).iter().product::<f64>());
    let lines = figure.flow.as_ref().unwrap().marks(plot, &request.view).lines;
    assert!(lines.len() >= 6, "{}", lines.len());
    for line in lines {
        let levels = Span::of(line.iter().filter_map(|&at| plot.point_at(at)).map(stream));
        assert!(levels.length() < 1e-3, "{levels:?}");
    }
}

#[test]
fn a_uniform_tension_is_its_own_von_mises_stress_and_is_read_on_the_deformed_shape() {
    let (figure, _) = shown(&format!("{HOOKE}{PULLED}equation.text = 'div(sigma) = 0'"), json!({}));
    assert_uniform(&figure, "von Mises", 3.0);
    // The strain is 3 (2 mu + lambda)/(4 mu (mu + lambda)), and so about 1/400.
    let (strain, factor) = (0.002625, figure.shape.as_ref().unwrap().factor);
    assert_eq!(factor, 50.0);
    let values = figure.probe(plot(&figure).place([1.9 * (1.0 + factor * strain), 0.5])).unwrap().values;
    let read = |name: &str| values.iter().find(|it| it.0 == name).unwrap().1;
    assert!((read("x") - 1.9).abs() < 1e-6 && (read("u₁") - 1.9 * strain).abs() < 1e-8, "{values:?}");
    assert!(figure.probe(plot(&figure).place([1.0, 0.99])).is_none(), "the body has narrowed");
}

#[test]
fn a_mixed_solid_is_in_plane_strain() {
    let text = "definitions.sigma = '800 sym(grad(u)) - p identity'
        equation.text = ['div(sigma) = 0', 'div(u) + p/600 = 0']
        method = { degree = 2, cells = 2 }";
    let (figure, _) = shown(&format!("{PULLED}{text}"), json!({}));
    assert!(figure.shape.is_some() && figure.flow.is_none());
    // Poisson's ratio is 0.3.
    assert_uniform(&figure, "von Mises", 3.0 * (1.0f64 - 0.3 + 0.09).sqrt());
}

#[test]
fn a_solid_of_revolution_has_its_hoop_stress() {
    // The radial stress and the hoop stress are both 3. Without the latter it would still be 3, so the ends pull too.
    let text = "domain = { r = [1, 2], z = [0, 1] }
        equation.text = 'div(sigma) = 0'
        boundary = { left = 'sigma·n = 3 n', right = 'sigma·n = 3 n', top = 'sigma·n = n', bottom = 'u_2 = 0' }";
    assert_uniform(&shown(&format!("{HOOKE}{text}"), json!({})).0, "von Mises", 2.0);
}

#[test]
fn a_flux_that_is_no_stress_is_not_called_one() {
    let text =
        "equation.text = 'Δu + 3 grad(div(u)) = [0, 0.01]'\nboundary.all = 'u = 0'\nmethod = { degree = 2, cells = 2 }";
    let (figure, _) = shown(&format!("{SQUARE}{text}"), json!({ "magnify": 7 }));
    assert_eq!((figure.label().as_str(), figure.shape.unwrap().factor), ("|u|", 7.0));
}

#[test]
fn a_small_unknown_is_magnified_beside_a_large_one_and_read_as_it_is() {
    let text = "domain.x = [0, 1]\nequation.text = [\"a'' = 0\", \"b'' = 0\"]
        boundary = { left = 'a = 0, b = 0.002', right = 'a = 5, b = 0' }";
    let (figure, _) = shown(text, json!({}));
    let Some((Layout::Chart(plot, chart, _), ..)) = &figure.last else { panic!("no chart") };
    assert_eq!(chart.traces.iter().flat_map(|it| it.key.clone()).collect::<Vec<_>>(), ["a", "b × 1000"]);
    let values = figure.probe(plot.place([0.1, 1.8])).unwrap().values;
    assert!(values[1].0 == "b" && (values[1].1 - 0.0018).abs() < 1e-6, "{values:?}");
}

#[test]
fn a_derived_field_of_a_plate_has_its_auxiliary_unknown() {
    let text = "equation.text = 'Δ²w = 0'\nboundary.all = 'w = x^2, Δw = 2'\noutput.fields.m = 'Δw'
        method = { degree = 2, cells = 2 }";
    assert_uniform(&shown(&format!("{SQUARE}{text}"), json!({ "field": "m" })).0, "m", 2.0);
}

#[test]
fn cubics_through_uneven_times_follow_a_wave_and_do_not_overshoot_a_step() {
    let times = || (0..=30).map(|k| 0.2 * f64::from(k) + 0.05 * f64::from(k % 2));
    let wave = smoothed(&times().map(|t| [t, libm::sin(t)]).collect::<Vec<_>>());
    assert!(wave.len() > 700 && wave.iter().all(|&[t, u]| (u - libm::sin(t)).abs() < 2e-3));
    let step = smoothed(&times().map(|t| [t, f64::from(t > 3.1)]).collect::<Vec<_>>());
    assert_eq!(Span::of(step.iter().map(|point| point[1])), Span(0.0, 1.0));
}

#[test]
fn the_colours_leave_out_a_spike_but_not_a_hill() {
    let span = |exact: &str| sheet(&mut of_exact(exact, "degree = 2, cells = 60"), false, false).bulk(&[(3e-3, 1.0)]);
    assert!(span("x + 9 exp(-10000 ((x - 0.5)^2 + (y - 0.5)^2))").1 < 1.1);
    assert!(span("x + 9 exp(-30 ((x - 0.5)^2 + (y - 0.5)^2))").1 > 9.4);
}
