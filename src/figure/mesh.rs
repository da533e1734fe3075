//! The mesh: its cells with their true edges, its nodes, and the method's own points.

use super::axes::{Key, Plot};
use super::colour::pixel;
use super::drawing::{Dot, Drawing, LIFT, Pen};
use super::raster::Raster;
use super::sample::{Sample, Snapshot};
use super::scale::Span;
use super::{Layout, outline};
use crate::basis::{Element, Point, Shape, distance};
use crate::mesh::Mesh;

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

/// The width of a cell on the page or, in 2D, its least altitude.
pub fn breadth(plot: &Plot, mesh: &Mesh, cell: usize) -> f64 {
    let corners: Vec<Point> = mesh.corners(cell).map(|corner| plot.place(corner)).collect();
    if let [from, to] = corners[..] {
        return distance(from, to);
    }
    let edges = || corners.iter().zip(corners.iter().cycle().skip(1));
    let twice_area: f64 = edges().map(|(from, to)| from[0] * to[1] - from[1] * to[0]).sum();
    let longest = edges().map(|(from, to)| distance(*from, *to)).fold(0.0, f64::max);
    twice_area.abs() / longest / if corners.len() == 3 { 1.0 } else { 2.0 }
}

/// What a method has on its cells.
pub struct Points<'a> {
    /// Its Gauss points, on the reference cell of the first cell.
    pub quadrature: &'a [Point],
    /// Whether the nodes inside cells only store the solution, and so are not shown.
    pub stored: bool,
}

impl Points<'_> {
    /// Draws them on the cells that have room, so that the fine part of a graded mesh is no blot, and the legend.
    fn draw(&self, drawing: &mut Drawing, plot: &Plot, snapshot: &Snapshot, cells: &[usize]) {
        let (palette, mesh, quadrature) = (drawing.palette, snapshot.field.mesh(), self.quadrature);
        let (line, place) = (mesh.dimension() == 1, |sample: &Sample| plot.place(sample.position));
        let wider = |least: f64| -> Vec<usize> {
            cells.iter().copied().filter(|&cell| breadth(plot, mesh, cell) >= least).collect()
        };
        let degree = if self.stored { 1 } else { snapshot.field.space().degree() };
        let roomy = wider(degree as f64 * if line { 4.0 } else { 6.0 });
        // Nodes on a few patches would look like a property of those cells.
        let covered = |cells: &[usize]| -> f64 {
            cells.iter().map(|&cell| breadth(plot, mesh, cell).powi(mesh.dimension() as i32)).sum()
        };
        if covered(&roomy) <= 0.7 * covered(cells) {
            return plot.legend(drawing, &[(text!("Zoom in to see the nodes."), Key::Remark)]);
        }
        let room = roomy.iter().map(|&cell| breadth(plot, mesh, cell)).sum::<f64>() / (roomy.len() * degree) as f64;
        let radius = (room / 8.0).clamp(if line { 2.0 } else { 1.3 }, 3.75);
        let corner = Dot { ink: palette.text, fill: palette.text, radius };
        let other = Dot { ink: palette.first, fill: palette.paper, radius };
        let share = if self.stored { 0.65 } else { 0.4 };
        let mark = Dot { ink: palette.second, fill: palette.second, radius: share * radius };
        let (nodes, mut keys) = (Nodes::new(snapshot, &roomy, &place), vec![(text!("vertices"), Key::Dot(corner))]);
        drawing.clip = plot.surroundings();
        let (across, apart) =
            if line { (quadrature.len() as f64, 8.0) } else { ((quadrature.len() as f64).sqrt(), 20.0) };
        let mut marked = wider(across * if self.stored { 4.0 } else { apart });
        marked.retain(|&cell| mesh.cells[cell].shape == mesh.cells[0].shape);
        if degree > 1 {
            drawing.dots(&nodes.others, other);
            keys.push((text!("mid-nodes"), Key::Dot(other)));
        }
        if !quadrature.is_empty() && !marked.is_empty() && (self.stored || 2 * marked.len() > cells.len()) {
            let mut all = Vec::new();
            snapshot.sample(&marked, &|_| quadrature.to_vec(), false, &mut |_, samples| {
                all.extend(samples.iter().map(place))
            });
            drawing.dots(&all, mark);
            keys.push((text!("Gauss points"), Key::Dot(mark)));
        }
        drawing.dots(&nodes.corners, corner);
        drawing.clip = None;
        keys.extend(
            (roomy.len() < cells.len() && plot.area[2] > 440.0).then(|| (text!("Zoom in for more."), Key::Remark)),
        );
        plot.legend(drawing, &keys);
    }
}

/// In 1D, each cell is a bar as high as it is wide, and the nodes lie along the foot of the bars.
pub fn draw_line(drawing: &mut Drawing, snapshot: &Snapshot, points: &Points, window: Span) -> Layout {
    let (mesh, cells) = (snapshot.field.mesh(), snapshot.cells_in(&[window]));
    let ends = |cell: &usize| Span::of(mesh.corners(*cell).map(|corner| corner[0]));
    let widest = Span::of(cells.iter().map(|cell| ends(cell).length())).1;
    let plot = Plot::fit(drawing, [window, Span(-0.2 * widest, 1.2 * widest)], Some(2.4), 0.0);
    let mut ticks = plot.ticks();
    ticks[1].marks.retain(|mark| mark.0 >= 0.0);
    plot.over_domain(drawing, &ticks, Some("h"), false);
    let bar = |Span(low, high): Span| [[low, 0.0], [low, high - low], [high, high - low], [high, 0.0]];
    // Of cells that crowd into a pixel only some are drawn, but a wide one always is.
    let stride = cells.len().div_ceil(MOST_TRACED).max(1);
    let shown = cells.iter().filter(|&&cell| cell % stride == 0 || breadth(&plot, mesh, cell) > 0.5);
    let mut bars: Vec<Point> = shown.flat_map(|cell| bar(ends(cell))).map(|corner| plot.place(corner)).collect();
    bars.extend(bars.first().copied());
    drawing.clip = Some(plot.area);
    drawing.fill(&bars, drawing.palette.wash);
    drawing.lines(&bars, Pen::solid(drawing.palette.axis, 1.0));
    drawing.clip = None;
    points.draw(drawing, &plot, snapshot, &cells);
    Layout::Curve(plot)
}

pub fn draw_plane(drawing: &mut Drawing, snapshot: &Snapshot, points: &Points, window: [Span; 2]) -> Layout {
    let (cells, plot) = (snapshot.cells_in(&window), Plot::of_plane(drawing, window, 0.0));
    draw_edges(drawing, &plot, snapshot, &cells);
    points.draw(drawing, &plot, snapshot, &cells);
    Layout::Map(plot)
}

/// The edges of some cells, the boundary, and the frame.
pub fn draw_edges(drawing: &mut Drawing, plot: &Plot, snapshot: &Snapshot, cells: &[usize]) {
    let mesh = snapshot.field.mesh();
    if cells.len() > MOST_TRACED {
        let mut raster = Raster::new(drawing, plot.area);
        for &cell in cells {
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
        snapshot.sample(cells, &edges, false, &mut |cell, samples| {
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
    if mesh.grid.is_none() {
        outline::draw(drawing, plot, mesh, 1.75);
    }
    plot.over_domain(drawing, &plot.ticks(), None, false);
}
