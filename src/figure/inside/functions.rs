//! A node's functions: in 1D all of a kind as curves, and in 2D one as a surface.

use super::picked_dot;
use crate::basis::Point;
use crate::figure::axes::{Key, Plot};
use crate::figure::drawing::{Dot, Drawing, LIFT, Pen};
use crate::figure::scale::Span;
use crate::figure::sheet::{Plan, Sheet};
use crate::figure::{Layout, Request, Snapshot, View, surface};
use crate::method::Role;
use crate::solve::inside::{Function, Inside};
use std::rc::Rc;

fn symbol(role: Role) -> &'static str {
    match role {
        Role::Basis => "φ",
        Role::Weight => "w",
        Role::Base | Role::Local => "v",
    }
}

fn curves(drawing: &mut Drawing, inside: &Inside, functions: &[&Function], across: Span) -> Layout {
    const PARTS: usize = 64;
    let trace = |function: &&Function| -> Vec<Point> {
        let snapshot = Snapshot::of(&function.field);
        snapshot.along(&snapshot.cells_in(&[]), PARTS, false).iter().map(|it| [it.position[0], it.u]).collect()
    };
    let traces: Vec<Vec<Point>> = functions.iter().map(trace).collect();
    let scale = Span::of(traces.iter().flatten().map(|point| point[1]).chain([0.0])).for_values(false);
    let plot = Plot::fit(drawing, [across, Span(scale.at(-0.06), scale.at(1.06))], None, 0.0);
    plot.over_domain(drawing, &plot.ticks(), Some(symbol(functions[0].role)), true);

    let (palette, mut keys) = (drawing.palette, Vec::new());
    let pens = [
        Pen::solid(palette.first, 2.25),
        Pen::solid(palette.second, 2.25),
        Pen { dash: 5.0, ..Pen::solid(palette.text, 1.75) },
    ];
    for ((function, trace), pen) in functions.iter().zip(&traces).zip(pens) {
        // A patch's solutions are not 0 outside it: they end there.
        let is_shown = |cell: &&[Point]| function.role != Role::Local || cell.iter().any(|point| point[1] != 0.0);
        let cells = trace.chunks(PARTS + 1).filter(is_shown);
        drawing.lines(
            &cells.flat_map(|cell| cell.iter().map(|&point| plot.place(point)).chain([LIFT])).collect::<Vec<_>>(),
            pen,
        );
        let name = &function.name;
        keys.push((
            if function.role == Role::Local { text!("{name}", name) } else { text!("for {name}", name) },
            Key::Line(pen),
        ));
    }
    // Lagrange elements have nodes inside their cells too, and Hermite elements only at the vertices.
    if inside.nodes.len() > 2 {
        let nodes: Vec<Point> =
            functions[0].field.space().positions().into_iter().map(|node| plot.place(node)).collect();
        drawing.dots(&nodes, Dot { ink: palette.text, fill: palette.paper, radius: 2.5 });
    }
    let vertices: Vec<Point> = functions[0].field.mesh().vertices.iter().map(|&vertex| plot.place(vertex)).collect();
    drawing.dots(&vertices, Dot { ink: palette.text, fill: palette.text, radius: 2.5 });
    drawing.dots(&[plot.place(inside.nodes[inside.node])], picked_dot(drawing));
    plot.legend(drawing, if functions.len() > 1 { &keys } else { &[] });
    Layout::Curve(plot)
}

pub fn draw(drawing: &mut Drawing, request: &Request, inside: &Inside, role: Role) -> Layout {
    let functions: Vec<&Function> = inside.functions.iter().filter(|function| function.role == role).collect();
    let [low, high] = functions[0].field.mesh().bounds();
    let whole = [0, 1].map(|axis| Span(low[axis], high[axis]));
    if inside.solution.mesh().dimension() == 1 {
        return curves(drawing, inside, &functions, whole[0]);
    }
    let function = functions.get(request.view.function - 1).unwrap_or(&functions[0]);
    let plan = Plan { window: whole, time: Some(0.0), error: false, quick: request.quick };
    let sheet = Rc::new(Sheet::over_plane(&Snapshot::of(&function.field), &plan));
    let view = View { range: None, contours: false, mesh: true, ..request.view.clone() };
    surface::draw(drawing, &Request { view, ..Request::default() }, sheet, whole, symbol(role), None)
}
