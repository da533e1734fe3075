mod modes;
mod systems;
mod views;
mod waves;

use super::colour::{SHADES, gradient};
use super::drawing::Primitive;
use super::*;
use crate::{Document, Files};
use serde_json::json;

const SQUARE: &str = "domain = { x = [0, 1], y = [0, 1] }\n";
const UNIT: [Span; 2] = [Span(0.0, 1.0); 2];

fn figure(text: &str) -> Figure {
    let document = Document::parse(text).unwrap();
    let solution = crate::solve(&document, &Files::new()).unwrap();
    Figure { frames: vec![(0.0, vec![solution.field])], ..Figure::new(solution.exact, solution.marks) }
}

/// The finite element solution whose exact one is given.
fn of_exact(exact: &str, method: &str) -> Figure {
    let equation = format!("equation = {{ f = 'auto', exact = '{exact}' }}\nboundary.all.value = 'exact'\n");
    figure(&format!("{SQUARE}{equation}method = {{ name = 'fem', {method} }}"))
}

fn draw(figure: &mut Figure, view: serde_json::Value) -> Drawing {
    figure.draw(&Request { view: View::read(&view).unwrap(), width: 640.0, height: 480.0, ..Request::default() })
}

fn sheet(figure: &mut Figure, error: bool, quick: bool) -> Rc<Sheet> {
    figure.sheet(Plan { window: UNIT, time: Some(0.0), error, quick })
}

fn plot(figure: &Figure) -> &Plot {
    let Some((Layout::Curve(plot) | Layout::Map(plot), ..)) = &figure.last else { panic!("no flat plot") };
    plot
}

fn area(sheet: &Sheet) -> f64 {
    let twice = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|vertex| sheet.vertices[vertex as usize].point);
        (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
    };
    sheet.triangles.iter().map(twice).sum::<f64>() / 2.0
}

#[test]
fn every_pixel_of_a_map_has_the_colour_of_its_value() {
    for shape in ["triangle", "quad"] {
        let mut figure = of_exact("x y^2", &format!("degree = 3, cells = 2, shape = '{shape}'"));
        let drawing = draw(&mut figure, json!({ "name": "map", "contours": false }));
        let Primitive::Image { columns, pixels, .. } = &drawing.primitives[0] else { panic!("no image") };
        assert_eq!(pixels.len(), 4 * columns * columns);
        for (index, pixel) in drawing.pixels[..columns * columns].iter().enumerate() {
            let [x, down] = [index % columns, index / columns].map(|count| (count as f64 + 0.5) / *columns as f64);
            let shade = (x * (1.0 - down).powi(2) * SHADES as f64) as usize;
            assert!(gradient(false)[shade.saturating_sub(1)..(shade + 2).min(SHADES)].contains(pixel), "{x} {down}");
        }
    }
}

#[test]
fn a_contour_inside_two_cells_is_a_quarter_circle() {
    let sheet = sheet(&mut of_exact("x^2 + y^2", "degree = 2, cells = 1"), false, false);
    let mut length = 0.0;
    contour::trace(&sheet, &[0.64], |ends| {
        let place = |vertex: usize| [0, 1].map(|axis| sheet.vertices[vertex].point[axis]);
        let [from, to] = ends.map(|(from, to, part)| crate::basis::between(place(from), place(to), part));
        assert!((from[0].hypot(from[1]) - 0.8).abs() < 1e-3);
        length += crate::basis::distance(from, to);
    });
    assert!((length - 0.4 * std::f64::consts::PI).abs() < 2e-3, "{length}");
}

#[test]
fn the_pointer_reads_the_near_side_of_a_surface() {
    let mut figure = of_exact("4 y (1 - y)", "degree = 2, cells = 2");
    draw(&mut figure, json!({ "azimuth": 0, "elevation": 5 }));
    let Some((Layout::Surface(camera, _), ..)) = &figure.last else { panic!("no surface") };
    let [x, y, _] = camera.project([0.3, 0.2, 0.64]);
    let read: Vec<f64> = figure.probe([x, y]).unwrap().values.iter().map(|value| value.1).collect();
    assert!([0.3, 0.2, 0.64, 0.0].iter().zip(&read).all(|(wanted, got)| (wanted - got).abs() < 2e-3), "{read:?}");
    assert!(figure.probe([1.0, 1.0]).is_none());
}

#[test]
fn a_jump_is_never_bridged() {
    let rest =
        "interfaces = [{ x = 0.5, jump = 1 }]\nboundary = { left.value = 0, right.value = 1 }\nmethod.name = 'fem'\n";
    for (cells, quick) in [(4, false), (120, true)] {
        let sheet =
            sheet(&mut figure(&format!("{SQUARE}{rest}method.degree = 1\nmethod.cells = {cells}")), false, quick);
        let step =
            |triangle: &[u32; 3]| Span::of(triangle.map(|vertex| sheet.vertices[vertex as usize].point[2])).length();
        assert!(sheet.triangles.iter().all(|triangle| step(triangle) < 1e-6));
        assert!((Span::of(sheet.values()).length() - 1.0).abs() < 1e-6);
    }
    let mut line = figure(&format!("domain.x = [0, 1]\n{rest}"));
    let drawing = draw(&mut line, json!({}));
    let curve = drawing.primitives.iter().find_map(|mark| match mark {
        Primitive::Lines { points, width: 2.25, .. } => Some(&drawing.points[points.clone()]),
        _ => None,
    });
    let heights: Vec<f32> = curve.unwrap().iter().skip(1).step_by(2).copied().collect();
    let pieces: Vec<&[f32]> = heights.split(|y| y.is_nan()).filter(|piece| !piece.is_empty()).collect();
    assert_eq!(pieces.len(), 2);
    for (piece, u) in pieces.into_iter().zip([0.0, 1.0]) {
        assert!(piece.iter().all(|&y| (f64::from(y) - plot(&line).place([0.0, u])[1]).abs() < 0.01));
    }
}

#[test]
fn a_large_mesh_is_thinned_and_keeps_its_outline() {
    let mut figure = of_exact("x + y^2", "degree = 1, cells = 200");
    let sheet = sheet(&mut figure, false, true);
    assert!(sheet.triangles.len() < 40_000, "{}", sheet.triangles.len());
    assert!((area(&sheet) - 1.0).abs() < 1e-5);
    assert!(
        sheet.vertices.iter().all(|vertex| (vertex.point[0] + vertex.point[1].powi(2) - vertex.point[2]).abs() < 1e-4)
    );
}

#[test]
fn the_error_of_small_cells_is_not_taken_from_their_nodes() {
    // Linear elements are exact at the nodes here, and off by h^2/4 between them.
    let sheet = sheet(&mut of_exact("x^2", "degree = 1, cells = 100"), true, false);
    assert!(sheet.values().all(|error| (2e-5..2.6e-5).contains(&error)));
}

#[test]
fn the_mesh_view_shows_a_quarter_point() {
    let mut figure = figure(
        "domain.x = [0, 1]\nequation = { a = 'u', f = 1 }\nboundary.left.value = 0\n\
         method = { name = 'fem', cells = 2, treatment = 'quarter' }",
    );
    let drawing = draw(&mut figure, json!({ "name": "mesh" }));
    let hollow = drawing.primitives.iter().find_map(|mark| match mark {
        Primitive::Dots { points, ink, fill, .. } if ink != fill => Some(&drawing.points[points.clone()]),
        _ => None,
    });
    let x = |dot: &[f32]| plot(&figure).point_at([dot[0].into(), dot[1].into()]).unwrap()[0];
    let Span(first, second) = Span::of(hollow.unwrap().chunks(2).map(x));
    assert!((first - 0.125).abs() < 1e-5 && (second - 0.75).abs() < 1e-5, "{first} {second}");
}

#[test]
fn odd_pages_and_views_draw() {
    let flat = "domain.x = [1e6, 1000000.5]\nboundary.left.value = 3";
    for mut figure in [figure(flat), of_exact("0", "cells = 1"), of_exact("1e100 x", "cells = 1")] {
        for name in ["curve", "surface", "map", "error", "mesh", "iterations"] {
            for (size, more) in
                [(1.0, json!({})), (300.0, json!({ "x": [5, 6], "range": [1e-9, 2e-9], "elevation": 90 }))]
            {
                let view = View { name: Some(name.to_owned()), ..View::read(&more).unwrap() };
                let drawing = figure.draw(&Request { view, width: size, height: size, ..Request::default() });
                let labelled = drawing.primitives.iter().any(|mark| matches!(mark, Primitive::Label { .. }));
                // A surface of one pixel has no room for labels.
                assert!(labelled || (size == 1.0 && !drawing.pixels.is_empty()), "{name} at {size}");
            }
        }
    }
}

#[test]
fn a_view_is_checked() {
    assert_eq!(View::read(&json!({ "azimuth": "180/4" })).unwrap().azimuth, 45.0);
    let message = |view| View::read(&view).unwrap_err().to_string();
    assert!(message(json!({ "contour": true })).ends_with("Did you mean \"contours\"?"));
    assert!(message(json!({ "range": [1, 0] })).starts_with("view.range: "));
}

#[test]
fn large_cells_of_a_graded_mesh_get_more_pieces_and_leave_no_crack() {
    let mut figure = of_exact("x^2 + y^2", "degree = 2, cells = 40, grid = { x = 's^6', y = 's^6' }");
    let sheet = sheet(&mut figure, false, true);
    assert!((area(&sheet) - 1.0).abs() < 1e-4);
    // With one lattice for all, the largest cell would be a single facet, 0.01 above u in its middle.
    let lift = |triangle: &[u32; 3]| {
        let [x, y, u] =
            [0, 1, 2].map(|k| triangle.iter().map(|&at| sheet.vertices[at as usize].point[k] / 3.0).sum::<f64>());
        (u - x * x - y * y).abs()
    };
    assert!(sheet.triangles.iter().map(lift).fold(0.0, f64::max) < 3e-3);
    // Two cells that meet agree on their edge, so the vertices at one place have one height.
    let mut heights = std::collections::BTreeMap::new();
    for vertex in &sheet.vertices {
        let [x, y, u] = vertex.point;
        let known = heights.entry([x, y].map(|at| (at * 1e6).round() as i64)).or_insert(u);
        assert!((*known - u).abs() < 1e-5);
    }
}

#[test]
fn frames_on_different_meshes_are_blended_and_joined() {
    let frame = |time: f64, grid: &str| {
        let equation = format!("equation = {{ f = 'auto', exact = '{time} + x^2' }}\nboundary.all.value = 'exact'");
        (
            time,
            figure(&format!("domain.x = [0, 1]\n{equation}\nmethod = {{ name = 'fem', {grid} }}")).frames.remove(0).1,
        )
    };
    let frames = vec![frame(0.0, "cells = 3"), frame(0.5, "cells = 3, grid.x = 's^2'"), frame(1.0, "cells = 7")];
    let mut figure = Figure { frames, ..Figure::new(None, Vec::new()) };
    for time in [0.2, 0.9] {
        assert!((figure.at(time).field.at([0.4, 0.0]).unwrap()[0] - time - 0.16).abs() < 1e-12);
    }
    let sheet = figure.sheet(Plan { window: UNIT, time: None, error: false, quick: false });
    assert!((area(&sheet) - 1.0).abs() < 1e-5);
    assert!(sheet.vertices.iter().map(|vertex| vertex.point).all(|[x, t, u]| (u - t - x * x).abs() < 1e-9));
}
