//! The mesh with the numbers that its nodes and its cells have in the matrices.

use super::{draw_mesh, picked_dot};
use crate::figure::Layout;
use crate::figure::axes::Key;
use crate::figure::drawing::{Align, Dot, Drawing, width_of};
use crate::figure::{mesh::breadth, scale::Span};
use crate::solve::inside::Inside;

/// More cells than these have no room for their numbers.
const MOST_NUMBERED: usize = 72;

pub fn draw(drawing: &mut Drawing, inside: &Inside, window: [Span; 2]) -> Layout {
    let (mesh, palette, has_cells) = (inside.solution.mesh(), drawing.palette, !inside.matrix.entries.is_empty());
    let line = mesh.dimension() == 1;
    let plot = draw_mesh(drawing, inside, window, [(drawing.size[1] / 2.0 - 50.0).max(30.0), 76.0]);
    let free = Dot { ink: palette.text, fill: palette.text, radius: 3.5 };
    let (held, mut taken) = (Dot { fill: palette.paper, ..free }, Vec::<[f64; 2]>::new());
    let nodes = inside.numbers.iter().flat_map(|numbers| &numbers.nodes);
    let is_shown =
        |at: [f64; 2]| (0..mesh.dimension()).all(|axis| (-1e-9..1.0 + 1e-9).contains(&window[axis].fraction(at[axis])));
    for &(number, at, is_free) in nodes.filter(|node| is_shown(node.1)) {
        let ([x, y], label, [left, top, width, _]) = (plot.place(at), number.to_string(), plot.area);
        drawing.dots(&[[x, y]], if is_free { free } else { held });
        // A label keeps inside the frame, and off those before it.
        let reach = 5.0 + width_of(&label) / 2.0;
        let middle = [
            x + if x > left + width - 2.0 * reach { -reach } else { reach },
            y + if y < top + 18.0 { 11.0 } else { -10.0 },
        ];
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
