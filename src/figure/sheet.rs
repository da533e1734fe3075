//! A solution as flat triangles, within a budget.

mod bulk;
mod cluster;

use super::frames::carried;
use super::parts::Parts;
use super::sample::{Sample, Snapshot, lattice};
use super::scale::Span;
use crate::basis::{Point, Shape};
use crate::field::Space;
use crate::mesh::Facet;
use cluster::Clusters;
use std::{borrow::Cow, sync::Arc};

/// What a sheet is made of.
#[derive(Clone, Copy, PartialEq)]
pub struct Plan {
    pub window: [Span; 2],
    /// Nothing, for a solution in 1D laid out over x and t.
    pub time: Option<f64>,
    pub error: bool,
    pub quick: bool,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    /// x, y or t, and the value.
    pub point: [f64; 3],
    /// The gradient of the value, by which it is lit.
    pub slope: Point,
}

impl Vertex {
    fn of(sample: &Sample, value: f64) -> Self {
        Self { point: [sample.position[0], sample.position[1], value], slope: sample.gradient }
    }
}

#[derive(Clone, Default)]
pub struct Sheet {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    /// The pieces of the cells' edges.
    pub edges: Vec<[u32; 2]>,
    /// About how many cells lie side by side.
    pub across: f64,
}

/// The value of largest size among some samples.
fn peak(samples: &[Sample]) -> f64 {
    let span = Span::of(samples.iter().map(|sample| sample.value(true)));
    if -span.0 > span.1 { span.0 } else { span.1 }
}

/// The index of a point of [`lattice`].
fn index(shape: Shape, parts: usize, [i, j]: [usize; 2]) -> usize {
    j * (parts + 1) + i - if shape == Shape::Triangle { j * j.saturating_sub(1) / 2 } else { 0 }
}

fn corner(shape: Shape, parts: usize, which: usize) -> usize {
    index(shape, parts, shape.corners()[which].map(|end| end as usize * parts))
}

impl Plan {
    /// The most that a sheet over x and t has.
    pub fn rows_and_columns(&self) -> (usize, usize) {
        if self.quick { (48, 160) } else { (240, 400) }
    }
}

impl Sheet {
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.vertices.iter().map(|vertex| vertex.point[2])
    }

    /// Joins the lattice of a cell, whose vertices are about to be added.
    fn join(&mut self, shape: Shape, parts: usize) {
        let first = self.vertices.len();
        let at = |i: usize, j: usize| (first + index(shape, parts, [i, j])) as u32;
        for j in 0..parts {
            let length = if shape == Shape::Triangle { parts - j } else { parts };
            for i in 0..length {
                self.triangles.push([at(i, j), at(i + 1, j), at(i, j + 1)]);
                if shape == Shape::Quad || i + 1 < length {
                    self.triangles.push([at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]);
                }
            }
            self.edges.extend([[at(j, 0), at(j + 1, 0)], [at(0, j), at(0, j + 1)]]);
            match shape {
                Shape::Quad => self.edges.extend([[at(j, parts), at(j + 1, parts)], [at(parts, j), at(parts, j + 1)]]),
                _ => self.edges.push([at(length, j), at(length - 1, j + 1)]),
            }
        }
    }

    /// Straightens an edge of the last cell into the fewer `pieces` that its neighbour has, which closes the crack.
    fn straighten(&mut self, first: usize, shape: Shape, parts: usize, facet: usize, pieces: usize) {
        let place =
            |k: usize| shape.on_facet(facet, k as f64 / parts as f64).map(|s| (s * parts as f64).round() as usize);
        let (at, step) = (|k: usize| first + index(shape, parts, place(k)), parts / pieces);
        for k in (0..parts).filter(|k| k % step > 0) {
            let [from, to] = [0, step].map(|end| self.vertices[at(k - k % step + end)].point);
            let gone = (k % step) as f64 / step as f64;
            self.vertices[at(k)].point = [0, 1, 2].map(|axis| from[axis] + gone * (to[axis] - from[axis]));
        }
    }

    /// A solution in 2D. Neighbours meet without cracks.
    pub fn over_plane(snapshot: &Snapshot, plan: &Plan) -> Self {
        let (mesh, degree) = (snapshot.field.mesh(), snapshot.field.space().degree());
        let cells = snapshot.cells_in(&plan.window);
        let halves: usize = cells.iter().map(|&cell| mesh.cells[cell].vertices().len() - 2).sum();
        let (budget, most_parts, bins) = if plan.quick { (10_000, 24, 100) } else { (80_000, 48, 300) };
        let most = most_parts.min(12 * degree);
        let least = (budget / halves.max(1)).isqrt().clamp(1, most);
        // An error is least at the nodes. Where the lattice can't follow it between them, a cell shows its largest.
        let is_flat = |parts: usize| plan.error && parts < degree + 2;
        let sampled = |parts: usize| if is_flat(parts) { degree + 2 } else { parts };
        let vertex = |parts: usize, cell: usize, which: usize, samples: &[Sample]| {
            let sample = &samples[corner(mesh.cells[cell].shape, sampled(parts), which)];
            Vertex::of(sample, if is_flat(parts) { peak(samples) } else { sample.u })
        };
        if halves > 2 * bins * bins {
            let points = |shape: Shape| lattice(shape, sampled(least));
            let vertex = |cell: usize, which: usize, samples: &[Sample]| vertex(least, cell, which, samples);
            return Clusters::new(&snapshot.field, &cells, plan.window, bins)
                .sheet(snapshot, &points, plan.error, &vertex);
        }
        let mut sheet = Self { across: (halves as f64 / 2.0).sqrt(), ..Self::default() };
        let mut cuts = Parts { mesh, window: plan.window, least, most, pitch: 3.0 / bins as f64 };
        for (parts, cells) in cuts.groups(&cells, 2 * budget + halves) {
            snapshot.sample(&cells, &|shape| lattice(shape, sampled(parts)), plan.error, &mut |cell, samples| {
                let (shape, first) = (mesh.cells[cell].shape, sheet.vertices.len());
                sheet.join(shape, if is_flat(parts) { 1 } else { parts });
                if is_flat(parts) {
                    let order: &[usize] = if shape == Shape::Quad { &[0, 1, 3, 2] } else { &[0, 1, 2] };
                    return sheet.vertices.extend(order.iter().map(|&which| vertex(parts, cell, which, samples)));
                }
                sheet.vertices.extend(samples.iter().map(|sample| Vertex::of(sample, sample.value(plan.error))));
                // An error is only ever drawn flat, where nothing can crack.
                for local in (0..shape.corners().len()).filter(|_| parts > least && !plan.error) {
                    sheet.straighten(first, shape, parts, local, cuts.of_edge(Facet { cell, local }));
                }
            });
        }
        sheet
    }

    /// A solution in 1D over x and t, with a row for each frame. Its edges are the frames. Those on different meshes
    /// are sampled in a `common` space.
    pub fn over_time(frames: &[Snapshot], common: Option<Arc<Space>>, plan: &Plan) -> Self {
        let (most_rows, most_columns) = plan.rows_and_columns();
        // So many frames are kept only of a wave that fewer would alias.
        let is_long = !plan.quick && frames.len() > 2 * most_rows + 2;
        let (most_rows, most_columns) =
            if is_long { (5 * most_rows, most_columns / 2) } else { (most_rows, most_columns) };
        let stride = frames.len().div_ceil(most_rows);
        let mut sheet = Self { across: frames.len().div_ceil(stride) as f64, ..Self::default() };
        let mut below = 0..0;
        for (_, frame) in frames.iter().enumerate().filter(|(row, _)| row % stride == 0 || row + 1 == frames.len()) {
            let moved =
                common.as_ref().map(|space| Snapshot { field: Cow::Owned(carried(&frame.field, space)), ..*frame });
            let frame = moved.as_ref().unwrap_or(frame);
            let (first, cells) = (sheet.vertices.len(), frame.cells_in(&plan.window[..1]));
            let (parts, skip) =
                ((most_columns / cells.len().max(1)).max(1), cells.len().div_ceil(2 * most_columns).max(1));
            let chosen: Vec<usize> =
                cells.iter().step_by(skip).chain(cells.last().filter(|_| skip > 1)).copied().collect();
            let row = frame.along(&chosen, parts, false);
            sheet.vertices.extend(
                row.iter().map(|sample| {
                    Vertex::of(&Sample { position: [sample.position[0], frame.time], ..*sample }, sample.u)
                }),
            );
            for column in 0..row.len() {
                let (here, under) = (first + column, below.start + column);
                // Cells are joined only where some between them were skipped, so a jump stays open.
                let joined = column > 0 && (skip > 1 || column % (parts + 1) > 0);
                sheet.edges.extend(joined.then(|| [here as u32 - 1, here as u32]));
                if below.len() == row.len() {
                    let [to, from] = [here, under].map(|vertex| sheet.vertices[vertex].point);
                    let rate = (to[2] - from[2]) / (to[1] - from[1]);
                    sheet.vertices[here].slope[1] = rate;
                    let earlier = &mut sheet.vertices[under].slope[1];
                    *earlier = if below.start == 0 { rate } else { (*earlier + rate) / 2.0 };
                    let [here, under] = [here as u32, under as u32];
                    sheet.triangles.extend(
                        joined.then(|| [[under - 1, under, here - 1], [under, here, here - 1]]).into_iter().flatten(),
                    );
                }
            }
            below = first..sheet.vertices.len();
        }
        sheet
    }
}
