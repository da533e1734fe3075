//! The mesh: its cells with their true edges, its nodes, and the method's own points.

use super::Layout;
use super::axes::{Key, Plot};
use super::colour::pixel;
use super::drawing::{Dot, Drawing, LIFT, Pen};
use super::raster::Raster;
use super::sample::{Sample, Snapshot};
use super::scale::Span;
use crate::basis::{Element, Point, Shape};

/// Past this many cells, edges are painted into an image, which is quicker than handing them over as lines.
const MOST_TRACED: usize = 5000;

/// The nodes of some cells, on the page.
pub struct Nodes {
    pub corners: Vec<Point>,
    pub others: Vec<Point>,
}

impl Nodes {
    pub fn new(snapshot: &Snapshot, cells: &[usize], place: &dyn Fn(&Sample) -> Point) -> Self {
        let (space, mut nodes) = (snapshot.field.space(), Self { corners: Vec::new(), others: Vec::new() });
        let mut seen = vec![false; space.size()];
        snapshot.sample(
            cells,
            &|shape| Element::of(shape, space.degree()).nodes.clone(),
            true,
            &mut |cell, samples| {
                let corners = snapshot.field.mesh().cells[cell].vertices().len();
                for (local, (&node, sample)) in space.nodes(cell).iter().zip(samples).enumerate() {
                    if !std::mem::replace(&mut seen[node as usize], true) {
                        if local < corners { &mut nodes.corners } else { &mut nodes.others }.push(place(sample));
                    }
                }
            },
        );
        nodes
    }
}

/// Draws the nodes and the method's points, as far as there is room for them, and the legend.
fn points(drawing: &mut Drawing, plot: &Plot, snapshot: &Snapshot, cells: &[usize], marks: &[Point]) {
    let (palette, dimension) = (drawing.palette, snapshot.field.mesh().dimension());
    let place = |sample: &Sample| plot.place(sample.position);
    let spacing = |each_cell: usize| match (cells.len() * each_cell) as f64 {
        count if dimension == 1 => plot.area[2] / count,
        count => (plot.area[2] * plot.area[3] / count).sqrt(),
    };
    let degree = snapshot.field.space().degree();
    let triangles = snapshot.field.mesh().cells[0].shape == Shape::Triangle;
    let room = spacing(degree.pow(dimension as u32)) * if triangles { 1.4 } else { 1.0 };
    if room < if dimension == 1 { 4.0 } else { 7.0 } {
        return plot.legend(drawing, &[(text!("Zoom in to see the nodes."), Key::Remark)]);
    }
    let radius = (room / 9.0).clamp(if dimension == 1 { 2.0 } else { 1.3 }, 3.75);
    let corner = Dot { ink: palette.text, fill: palette.text, radius };
    let other = Dot { ink: palette.first, fill: palette.paper, radius };
    let mark = Dot { ink: palette.second, fill: palette.second, radius: 0.4 * radius };
    let (nodes, mut keys) = (Nodes::new(snapshot, cells, &place), vec![(text!("vertices"), Key::Dot(corner))]);
    keys.extend((degree > 1).then(|| (text!("mid-nodes"), Key::Dot(other))));
    drawing.clip = plot.surroundings();
    if !marks.is_empty() && spacing(marks.len()) > if dimension == 1 { 8.0 } else { 26.0 } {
        let mut all = Vec::new();
        snapshot.sample(cells, &|_| marks.to_vec(), false, &mut |_, samples| all.extend(samples.iter().map(place)));
        drawing.dots(&all, mark);
        keys.push((text!("Gauss points"), Key::Dot(mark)));
    }
    drawing.dots(&nodes.others, other);
    drawing.dots(&nodes.corners, corner);
    drawing.clip = None;
    plot.legend(drawing, &keys);
}

/// In 1D, each cell is a bar as high as it is wide, and the nodes lie along the foot of the bars.
pub fn draw_line(drawing: &mut Drawing, snapshot: &Snapshot, marks: &[Point], window: Span) -> Layout {
    let (mesh, cells) = (snapshot.field.mesh(), snapshot.cells_in(&[window]));
    let ends = |cell: &usize| Span::of(mesh.corners(*cell).map(|corner| corner[0]));
    let widest = Span::of(cells.iter().map(|cell| ends(cell).length())).1;
    let plot = Plot::fit(drawing, [window, Span(-0.2 * widest, 1.2 * widest)], Some(2.4), 0.0);
    let mut ticks = plot.ticks();
    ticks[1].marks.retain(|mark| mark.0 >= 0.0);
    plot.frame(drawing, &ticks, ["x", "h"], false);
    let bar = |Span(low, high): Span| [[low, 0.0], [low, high - low], [high, high - low], [high, 0.0]];
    let shown = cells.iter().step_by(cells.len().div_ceil(MOST_TRACED).max(1));
    let mut bars: Vec<Point> = shown.flat_map(|cell| bar(ends(cell))).map(|corner| plot.place(corner)).collect();
    bars.extend(bars.first().copied());
    drawing.clip = Some(plot.area);
    drawing.fill(&bars, drawing.palette.wash);
    drawing.lines(&bars, Pen::solid(drawing.palette.axis, 1.0));
    drawing.clip = None;
    points(drawing, &plot, snapshot, &cells, marks);
    Layout::Curve(plot)
}

pub fn draw_plane(drawing: &mut Drawing, snapshot: &Snapshot, marks: &[Point], window: [Span; 2]) -> Layout {
    let (mesh, cells) = (snapshot.field.mesh(), snapshot.cells_in(&window));
    let plot = Plot::of_plane(drawing, window, 0.0);
    if cells.len() > MOST_TRACED {
        let mut raster = Raster::new(drawing, plot.area);
        for &cell in &cells {
            let corners = mesh.corners(cell).map(|corner| plot.place(corner)).map(|[x, y]| [x, y, 0.0]);
            corners.clone().zip(corners.cycle().skip(1)).for_each(|(from, to)| raster.line(from, to, 0.5));
        }
        raster.ink(pixel(120, 130, 145), 0.9);
    } else {
        let curved = cells.iter().any(|&cell| mesh.geometry(cell).degree > 1);
        let parts = if curved { (MOST_TRACED / cells.len()).clamp(2, 32) } else { 1 };
        let edge =
            move |shape: Shape, facet: usize| (0..=parts).map(move |k| shape.on_facet(facet, k as f64 / parts as f64));
        let edges = |shape: Shape| (0..shape.corners().len()).flat_map(|facet| edge(shape, facet)).collect();
        let (mut lines, mut seen) = (Vec::new(), std::collections::BTreeSet::new());
        snapshot.sample(&cells, &edges, false, &mut |cell, samples| {
            let cell = &mesh.cells[cell];
            for (facet, edge) in samples.chunks(parts + 1).enumerate() {
                let [from, to] = cell.shape.facet_corners(facet).map(|corner| cell.vertices()[corner]);
                if seen.insert((from.min(to), from.max(to))) {
                    lines.extend(edge.iter().map(|sample| plot.place(sample.position)).chain([LIFT]));
                }
            }
        });
        drawing.clip = Some(plot.area);
        drawing.lines(&lines, Pen::solid(drawing.palette.axis, if cells.len() < 300 { 1.1 } else { 0.75 }));
        drawing.clip = None;
    }
    plot.frame(drawing, &plot.ticks(), ["x", "y"], false);
    points(drawing, &plot, snapshot, &cells, marks);
    Layout::Map(plot)
}
