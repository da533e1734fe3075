//! One cell, with its numbered nodes and the points at which the method looks at the equation.

use super::{outline, picked_dot, strip};
use crate::basis::{Point, distance};
use crate::figure::Layout;
use crate::figure::axes::{Key, Plot};
use crate::figure::drawing::{Align, Dot, Drawing, Pen};
use crate::figure::scale::Span;
use crate::solve::inside::Inside;

/// The numbers of more nodes than these would hide each other.
const MOST_NUMBERED: usize = 49;

pub fn draw(drawing: &mut Drawing, inside: &Inside) -> Layout {
    let (mesh, palette, [width, height]) = (inside.solution.mesh(), drawing.palette, drawing.size);
    let (rim, line) = (outline(mesh, inside.cell), mesh.dimension() == 1);
    let spans =
        [0, 1].map(|axis| Span::of(rim.iter().map(|point| point[axis]))).map(|it| Span(it.at(-0.12), it.at(1.12)));
    let plot = if line {
        strip(drawing, spans[0], [48.0, height / 2.0 - 45.0, (width - 72.0).max(24.0), 80.0])
    } else {
        let plot = Plot::of_plane(drawing, spans, 0.0);
        plot.over_domain(drawing, &plot.ticks(), None, false);
        plot
    };
    let placed = |points: &[Point]| points.iter().map(|&point| plot.place(point)).collect::<Vec<_>>();
    drawing.fill(&placed(&rim), palette.wash);
    drawing.lines(&placed(&rim), Pen::solid(palette.axis, 1.5));

    let (nodes, numbered) = (placed(&inside.nodes), inside.nodes.len() <= MOST_NUMBERED);
    let node = Dot { ink: palette.text, fill: palette.text, radius: if numbered { 4.0 } else { 2.0 } };
    let point =
        Dot { ink: palette.first, fill: palette.paper, radius: if inside.points.len() <= 64 { 3.0 } else { 1.5 } };
    drawing.dots(&nodes, node);
    drawing.dots(&[nodes[inside.node]], picked_dot(drawing));
    drawing.dots(&placed(&inside.points), point);
    let centre = plot.place(mesh.centre(inside.cell));
    for (index, &at) in nodes.iter().enumerate().filter(|_| numbered) {
        let reach = distance(centre, at);
        let away = if line || reach < 8.0 { [0.0, -1.0] } else { [0, 1].map(|axis| (at[axis] - centre[axis]) / reach) };
        drawing.label(&(index + 1).to_string(), [0, 1].map(|axis| at[axis] + 15.0 * away[axis]), Align::Center);
    }
    plot.legend(drawing, &[(text!("nodes"), Key::Dot(node)), (text!("Gauss points"), Key::Dot(point))]);
    Layout::Map(plot)
}
