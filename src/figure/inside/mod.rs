//! The inside of a method: the mesh with what was picked on it, beside one part of what the method has there.

mod blocks;
mod cell;
mod functions;
mod matrix;
mod part;

pub use part::Part;

use super::axes::Plot;
use super::drawing::{Area, Dot, Drawing, LIFT, Pen};
use super::scale::Span;
use super::{Layout, Request, Snapshot, mesh};
use crate::basis::Point;
use crate::mesh::Mesh;
use crate::solve::inside::Inside;

/// A cell's outline in the plane, closed.
fn outline(mesh: &Mesh, cell: usize) -> Vec<Point> {
    const PARTS: usize = 24;
    let (map, shape) = (mesh.map(cell), mesh.cells[cell].shape);
    let at = |k: usize| map.at(shape.on_facet(k / PARTS % shape.corners().len(), (k % PARTS) as f64 / PARTS as f64));
    (0..=PARTS * shape.corners().len()).map(at).collect()
}

fn picked_dot(drawing: &Drawing) -> Dot {
    Dot { ink: drawing.palette.paper, fill: drawing.palette.second, radius: 5.5 }
}

/// A strip of cells, with no upright axis.
fn strip(drawing: &mut Drawing, span: Span, area: Area) -> Plot {
    let plot = Plot { area: area.map(f64::round), spans: [span, Span(-1.0, 1.0)], shows_values: false };
    let mut ticks = plot.ticks();
    ticks[1].marks.clear();
    plot.over_domain(drawing, &ticks, Some(""), false);
    plot
}

fn locate(drawing: &mut Drawing, inside: &Inside, window: [Span; 2]) -> Layout {
    let (mesh, palette, snapshot) = (inside.solution.mesh(), drawing.palette, Snapshot::of(&inside.solution));
    let (plot, corners) = if mesh.dimension() == 1 {
        let plot = strip(drawing, window[0], [48.0, 8.0, (drawing.size[0] - 72.0).max(24.0), 22.0]);
        let shown = mesh.vertices.iter().step_by(mesh.vertices.len().div_ceil(4000));
        let walls: Vec<Point> = shown.flat_map(|&[x, _]| [plot.place([x, -1.0]), plot.place([x, 1.0]), LIFT]).collect();
        drawing.clip = Some(plot.area);
        drawing.lines(&walls, Pen::solid(palette.axis, 1.0));
        let Span(from, to) = Span::of(mesh.corners(inside.cell).map(|corner| corner[0]));
        (plot, vec![[from, -1.0], [to, -1.0], [to, 1.0], [from, 1.0], [from, -1.0]])
    } else {
        let plot = Plot::of_plane(drawing, window, 0.0);
        mesh::draw_edges(drawing, &plot, &snapshot, &snapshot.cells_in(&window));
        (plot, outline(mesh, inside.cell))
    };
    let corners: Vec<Point> = corners.into_iter().map(|corner| plot.place(corner)).collect();
    drawing.clip = plot.surroundings();
    drawing.fill(&corners, palette.band);
    drawing.lines(&corners, Pen::solid(palette.second, 1.5));
    drawing.dots(&[plot.place(inside.nodes[inside.node])], picked_dot(drawing));
    drawing.clip = None;
    Layout::Map(plot)
}

/// The areas of the mesh and of the part.
fn split([width, height]: Point, line: bool) -> [Area; 2] {
    if !line && width > 1.1 * height {
        let left = (0.38 * width).round();
        return [[0.0, 0.0, left, height], [left, 0.0, width - left, height]];
    }
    let top = (height - if line { 80.0 } else { 0.42 * height }).round().max(1.0);
    [[0.0, top, width, height - top], [0.0, 0.0, width, top]]
}

pub(super) fn draw(drawing: &mut Drawing, request: &Request, inside: &Inside, window: [Span; 2]) -> Layout {
    let [small, large] = split(drawing.size, inside.solution.mesh().dimension() == 1);
    let parts = Part::all_of(inside);
    let part = request.view.part.filter(|part| parts.contains(part)).unwrap_or(parts[0]);
    let mut panels = vec![(small, drawing.panel(small, |drawing| locate(drawing, inside, window)))];
    let detail = drawing.panel(large, |drawing| match part {
        Part::Functions(role) => Some(functions::draw(drawing, request, inside, role)),
        Part::Cell => Some(cell::draw(drawing, inside)),
        Part::Blocks => {
            inside.blocks.iter().for_each(|own| blocks::draw(drawing, own));
            None
        }
        Part::Matrix => {
            matrix::draw(drawing, &inside.system);
            None
        }
    });
    panels.extend(detail.map(|layout| (large, layout)));
    Layout::Panels(panels)
}
