//! The spectrum and the modes, against closed forms.

use super::*;
use crate::problem::Problem;
use serde_json::Value;
use std::f64::consts::PI;

const STRING: &str = "domain.x = [0, 1]\nequation.text = \"-u'' = lambda u\"\nboundary.all = 'u = 0'\n";
const MEMBRANE: &str = "domain = { x = [0, 2], y = [0, 1] }
    equation.text = '-Δu = lambda u'
    boundary.all = 'u = 0'
    eigen.count = 3
    method = { degree = 7, cells = 4 }";

fn try_of(text: &str, view: &Value) -> crate::Result<Figure> {
    let (document, files) = (Document::parse(text)?, Files::new());
    let mut figure = Figure::of(Rc::new(Formulas::of(&Problem::read(&document, &files)?)), Vec::new());
    let solution = crate::solve(&document, &files)?;
    figure.take_spectrum(&solution, &View::read(view)?)?;
    figure.frames.push(last_frame(&solution));
    Ok(figure)
}

fn of(text: &str) -> Figure {
    try_of(text, &json!({})).unwrap()
}

fn captions(drawing: &Drawing) -> Vec<(String, Point)> {
    let caption = |primitive: &Primitive| match primitive {
        Primitive::Label { text, at, .. } if text.contains(" = ") => Some((text.clone(), *at)),
        _ => None,
    };
    drawing.primitives.iter().filter_map(caption).collect()
}

#[test]
fn eigenvalues_have_only_the_digits_that_their_estimate_allows() {
    let listed = |eigenvalues: &[f64], imaginary: &[f64], estimate: Option<f64>| {
        let (eigenvalues, imaginary) = (eigenvalues.to_vec(), imaginary.to_vec());
        let spectrum = Spectrum { name: "lambda".to_owned(), eigenvalues, imaginary, estimate, mode: 0 };
        spectrum.listed().into_iter().map(|pair| pair.join(" ")).collect::<Vec<_>>()
    };
    assert_eq!(listed(&[-3e-13, 9.869604, 40.0], &[], Some(1e-5)), ["λ₁ 0", "λ₂ 9.870", "λ₃ 40.000"]);
    assert_eq!(listed(&[12.36236, 89135.4], &[], Some(1e-3)), ["λ₁ 12.4", "λ₂ 8.9×10⁴"]);
    assert_eq!(listed(&[-PI], &[], Some(0.1)), ["λ₁ −3.1 ± 0.3"]);
    assert_eq!(listed(&[PI], &[], Some(0.0)), ["λ₁ 3.1415927"]);
    assert_eq!(listed(&[88.83], &[], Some(0.011)), ["λ₁ 89 ± 1"]);
    assert_eq!(listed(&[PI], &[], None), ["λ₁ 3.142"]);
    assert_eq!(listed(&[3.0, 3.0], &[4.0, -4.0], Some(5e-4)), ["λ₁ 3.00 + 4.00i", "λ₂ 3.00 − 4.00i"]);
}

#[test]
fn the_view_chooses_the_mode_that_is_read_with_its_own_eigenvalue() {
    let mut figure = of(&format!("{STRING}output.fields.load = 'lambda u'"));
    for (view, factor) in [(json!({ "mode": 3 }), 1.0), (json!({ "mode": 3, "field": "load" }), 9.0 * PI * PI)] {
        draw(&mut figure, view);
        let values = figure.probe(plot(&figure).place([0.1, 0.0])).unwrap().values;
        assert!((values[1].1 / factor - 2f64.sqrt() * (0.3 * PI).sin()).abs() < 1e-4, "{values:?}");
    }
}

#[test]
fn a_vibrating_mode_keeps_its_scale() {
    let (mut figure, mut scales) = (of(STRING), Vec::new());
    for phase in [0.0, 1.0, PI] {
        figure.draw(&Request { width: 640.0, height: 480.0, phase: Some(phase), ..Request::default() });
        let middle = figure.probe(plot(&figure).place([0.5, 0.0])).unwrap().values[1].1;
        assert!((middle - 2f64.sqrt() * phase.cos()).abs() < 1e-4, "{middle}");
        scales.push(plot(&figure).spans[1]);
    }
    assert!(scales.iter().all(|scale| *scale == scales[0]) && scales[0].0 < -1.41, "{scales:?}");
}

#[test]
fn nodal_lines_are_found_along_the_edges_of_cells_and_inside_them() {
    let mut figure = of(MEMBRANE);
    for (mode, wanted) in [(1, vec![]), (2, vec![1.0]), (3, vec![2.0 / 3.0, 4.0 / 3.0])] {
        assert!(draw(&mut figure, json!({ "name": "map", "mode": mode })).diverging);
        let plan = Plan { window: [Span(0.0, 2.0), Span(0.0, 1.0)], time: Some(0.0), error: false, quick: true };
        // In the last row of samples a line turns to follow the wall, which is 0 too.
        let is_inner = |at: &Point| (0.02..1.98).contains(&at[0]) && (0.02..0.98).contains(&at[1]);
        let (lines, mut length) = (nodal::lines(&figure.sheet(plan)), 0.0);
        for piece in lines.chunks(3).filter(|piece| piece[..2].iter().all(is_inner)) {
            // Interpolation over a rectangle of samples is out by a quarter of its area over the distance to the wall.
            let allowed = 1e-3 + 1.1e-4 / piece[0][1].min(1.0 - piece[0][1]);
            assert!(wanted.iter().any(|x| (piece[0][0] - x).abs() < allowed), "{piece:?}");
            length += crate::basis::distance(piece[0], piece[1]);
        }
        assert!((length - 0.96 * wanted.len() as f64).abs() < 0.06, "{length}");
    }
}

#[test]
fn a_curve_has_a_node_at_each_change_of_sign() {
    let curve: Vec<Point> = (0..=300).map(|k| f64::from(k) / 300.0).map(|x| [x, (3.0 * PI * x).sin()]).collect();
    let nodes: Vec<f64> = nodal::points(&curve).iter().map(|node| (300.0 * node[0]).round()).collect();
    assert_eq!(nodes, [100.0, 200.0]);
}

#[test]
fn a_sheet_has_each_mode_over_its_value_and_turns_to_the_page_of_the_one_chosen() {
    let mut figure = of(STRING);
    let all = captions(&draw(&mut figure, json!({ "name": "modes" })));
    assert!(all.len() == 6 && all[1].0.starts_with("λ₂ = 39.478"), "{all:?}");
    assert!(all.iter().zip(1..).all(|(caption, number)| figure.mode_at(caption.1) == Some(number)));
    let view = View::read(&json!({ "name": "modes", "mode": 6 })).unwrap();
    let small = figure.print(Request { view, width: 260.0, height: 190.0, ..Request::default() });
    assert_eq!(captions(&small).iter().map(|it| &it.0[..5]).collect::<Vec<_>>(), ["λ₅", "λ₆"]);
    assert!(small.to_svg("").contains("Modes 5 to 6 of 6"));
}

#[test]
fn each_row_of_the_spectrum_picks_its_mode() {
    let mut figure = of(MEMBRANE);
    let drawing = draw(&mut figure, json!({ "name": "spectrum", "mode": 2 }));
    assert!(captions(&drawing)[0].0.starts_with("λ₂ = 19.7392"), "{:?}", captions(&drawing));
    let mut picked: Vec<usize> = (0..480).filter_map(|y| figure.mode_at([200.0, f64::from(y)])).collect();
    picked.dedup();
    assert_eq!(picked, [3, 2, 1]);
}

#[test]
fn a_mode_that_is_not_there_is_refused() {
    let field = |text: &str, view: Value| try_of(text, &view).err().and_then(|error| error.field);
    assert_eq!(field(STRING, json!({ "mode": 6 })), None);
    for mode in [json!(7), json!(0), json!(1.5)] {
        assert_eq!(field(STRING, json!({ "mode": mode })).as_deref(), Some("view.mode"));
    }
    assert_eq!(field(&STRING.replace("lambda u", "1"), json!({ "name": "modes" })).as_deref(), Some("view.name"));
}
