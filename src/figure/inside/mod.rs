//! The inside of a method: the mesh with what was picked on it, beside one part of what the method has there.

mod blocks;
mod cell;
mod functions;
mod matrix;
mod modes;
mod nodes;
mod part;
mod region;
mod stencil;

pub use part::Part;
#[cfg(target_arch = "wasm32")]
pub(crate) use stencil::equations;

use super::axes::Plot;
use super::drawing::{Area, Dot, Drawing, LIFT, Pen};
use super::scale::Span;
use super::{Layout, Request, Snapshot, curve, mesh};
use crate::basis::Point;
use crate::field::Exact;
use crate::mesh::Mesh;
use crate::solve::inside::Inside;

/// A cell's outline in the plane, closed.
pub(super) fn outline(mesh: &Mesh, cell: usize) -> Vec<Point> {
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

/// The mesh, with the picked cell if the method has cells. A strip lies so far from the top, and is so high.
fn draw_mesh(drawing: &mut Drawing, inside: &Inside, window: [Span; 2], [top, height]: Point) -> Plot {
    let (mesh, palette, snapshot) = (inside.solution.mesh(), drawing.palette, Snapshot::of(&inside.solution));
    let (plot, mut corners) = if mesh.dimension() == 1 {
        let plot = strip(drawing, window[0], [48.0, top, (drawing.size[0] - 72.0).max(24.0), height]);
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
    corners.retain(|_| !inside.matrix.entries.is_empty());
    let corners: Vec<Point> = corners.into_iter().map(|corner| plot.place(corner)).collect();
    drawing.clip = plot.surroundings();
    drawing.fill(&corners, palette.band);
    drawing.lines(&corners, Pen::solid(palette.second, 1.5));
    plot
}

fn locate(drawing: &mut Drawing, inside: &Inside, window: [Span; 2]) -> Layout {
    let plot = draw_mesh(drawing, inside, window, [8.0, 22.0]);
    drawing.dots(&[plot.place(inside.nodes[inside.node])], picked_dot(drawing));
    drawing.clip = None;
    Layout::Map(plot)
}

/// The areas of the mesh, which beside the part has this share of the width, and of the part.
fn split([width, height]: Point, line: bool, share: f64) -> [Area; 2] {
    if !line && width > 1.1 * height {
        let left = (share * width).round();
        return [[0.0, 0.0, left, height], [left, 0.0, width - left, height]];
    }
    let top = (height - if line { 80.0 } else { 0.42 * height }).round().max(1.0);
    [[0.0, top, width, height - top], [0.0, 0.0, width, top]]
}

/// `exact` comes with the time at which the solution stands.
pub(super) fn draw(
    drawing: &mut Drawing,
    request: &Request,
    inside: &Inside,
    (exact, time): (Option<&Exact>, f64),
    window: [Span; 2],
) -> Layout {
    let (parts, line) = (Part::all_of(inside), inside.solution.mesh().dimension() == 1);
    let part = request.view.part.filter(|part| parts.contains(part)).unwrap_or(parts[0]);
    if part == Part::Numbers {
        return Layout::Panels(vec![([0.0; 4], nodes::draw(drawing, inside, window))]);
    }
    // What a scheme does to the modes is seen beside what it does to the solution.
    let shows_solution = line && matches!(part, Part::Amplification | Part::Phase | Part::Spectrum);
    let [small, large] = split(drawing.size, line && !shows_solution, if shows_solution { 0.5 } else { 0.38 });
    // A narrow panel has no room for a legend.
    let exact = exact.filter(|_| small[2] > 260.0);
    let beside = |drawing: &mut Drawing| match shows_solution {
        true => {
            let own = Request { view: request.view.clone(), ..Request::default() };
            curve::draw(
                drawing,
                &own,
                &Snapshot { exact, time, ..Snapshot::of(&inside.solution) },
                None,
                window[0],
                false,
            )
        }
        false => locate(drawing, inside, window),
    };
    let mut panels = vec![(small, drawing.panel(small, beside))];
    let detail = drawing.panel(large, |drawing| match part {
        Part::Functions(role) => Some(functions::draw(drawing, request, inside, role)),
        Part::Cell => Some(cell::draw(drawing, inside)),
        Part::Blocks => {
            inside.blocks.iter().for_each(|own| blocks::draw(drawing, own));
            None
        }
        Part::Matrix | Part::Numbers => {
            matrix::draw(drawing, &inside.system);
            None
        }
        Part::Stencil => {
            stencil::draw(drawing, inside);
            None
        }
        Part::Amplification => Some(modes::amplification(drawing, &inside.analysis.curves)),
        Part::Phase => Some(modes::phase(drawing, &inside.analysis.curves)),
        Part::Spectrum => inside.analysis.spectrum.as_ref().map(|own| region::draw(drawing, own)),
    });
    panels.extend(detail.map(|layout| (large, layout)));
    Layout::Panels(panels)
}
