//! The mesh with the numbers that its nodes and its cells have in the matrices.

use super::{draw_mesh, picked_dot};
use crate::basis::{Point, between, distance};
use crate::figure::Layout;
use crate::figure::axes::{Key, Plot};
use crate::figure::drawing::{Align, Dot, Drawing, width_of};
use crate::figure::{mesh::breadth, scale::Span};
use crate::solve::inside::Inside;

/// More cells than these have no room for their numbers.
const MOST_NUMBERED: usize = 72;
/// Labels keep clear of the edges of no more cells than these.
const MOST_AVOIDED: usize = 128;

/// The middle of a node's label: inside the frame and, of those places, the first that is clearest of the edges.
fn beside(plot: &Plot, [x, y]: Point, reach: f64, edges: &[[Point; 2]]) -> Point {
    let gap = |at: Point, &[from, to]: &[Point; 2]| {
        let along = (0..2).map(|axis| (at[axis] - from[axis]) * (to[axis] - from[axis])).sum::<f64>()
            / distance(from, to).powi(2);
        distance(at, between(from, to, along.clamp(0.0, 1.0)))
    };
    let ways = [[1.0, 1.0], [1.0, 0.0], [0.0, 1.4], [2.0, 0.8], [0.9, 2.0]].into_iter();
    let all = ways.flat_map(|[i, j]| [[i, -j], [-i, -j], [i, j], [-i, j]]).map(|[i, j]| [x + i * reach, y + j * 10.0]);
    let clearance = |at: Point| edges.iter().map(|edge| gap(at, edge)).fold(7.0, f64::min);
    let inside = all.filter(|&at| plot.point_at(at).is_some());
    inside.min_by(|&a, &b| clearance(b).total_cmp(&clearance(a))).unwrap_or([x, y])
}

pub fn draw(drawing: &mut Drawing, inside: &Inside, window: [Span; 2]) -> Layout {
    let (mesh, palette, has_cells) = (inside.solution.mesh(), drawing.palette, !inside.matrix.entries.is_empty());
    let line = mesh.dimension() == 1;
    let plot = draw_mesh(drawing, inside, window, [(drawing.size[1] / 2.0 - 50.0).max(30.0), 76.0]);
    let free = Dot { ink: palette.text, fill: palette.text, radius: 3.5 };
    let (held, mut taken) = (Dot { fill: palette.paper, ..free }, Vec::<Point>::new());
    let cells =
        (0..mesh.cells.len()).filter(|&cell| !line && (mesh.cells.len() <= MOST_AVOIDED || cell == inside.cell));
    let rims = cells.map(|cell| mesh.corners(cell).map(|corner| plot.place(corner)).collect::<Vec<_>>());
    let edges: Vec<[Point; 2]> =
        rims.flat_map(|rim| (0..rim.len()).map(move |k| [rim[k], rim[(k + 1) % rim.len()]])).collect();
    let nodes = inside.numbers.iter().flat_map(|numbers| &numbers.nodes);
    let is_shown =
        |at: Point| (0..mesh.dimension()).all(|axis| (-1e-9..1.0 + 1e-9).contains(&window[axis].fraction(at[axis])));
    for &(number, at, is_free) in nodes.filter(|node| is_shown(node.1)) {
        let (place, label) = (plot.place(at), number.to_string());
        drawing.dots(&[place], if is_free { free } else { held });
        let reach = 6.0 + width_of(&label) / 2.0;
        let middle = beside(&plot, place, reach, &edges);
        if taken
            .iter()
            .all(|other| (other[0] - middle[0]).abs() > 2.0 * reach - 7.0 || (other[1] - middle[1]).abs() > 11.0)
        {
            drawing.label(&label, middle, Align::Center);
            taken.push(middle);
        }
    }
    for cell in (0..mesh.cells.len()).filter(|_| has_cells && mesh.cells.len() <= MOST_NUMBERED) {
        let [x, y] = plot.place(mesh.centre(cell));
        if is_shown(mesh.centre(cell)) && breadth(&plot, mesh, cell) > if line { 30.0 } else { 48.0 } {
            drawing.label(&format!("({})", cell + 1), [x, y + if line { 22.0 } else { 0.0 }], Align::Center);
        }
    }
    if !has_cells {
        drawing.dots(&[plot.place(inside.nodes[inside.node])], picked_dot(drawing));
    }
    drawing.clip = None;
    plot.legend(drawing, &[(text!("free"), Key::Dot(free)), (text!("set by a condition"), Key::Dot(held))]);
    Layout::Map(plot)
}
