//! Samples a solution cell by cell, so that a jump stays a jump and a curved cell stays curved.

use super::scale::Span;
use crate::basis::{Point, Rule, Shape};
use crate::field::{CellBatch, Exact, Field, Mapping, Samples};
use crate::mesh::bounds;
use std::borrow::Cow;

/// Samples keep this far inside the reference cell. There a formula with `if` takes the cell's own branch, and the
/// gradient at a square-root wall is a number.
const MARGIN: f64 = 1e-7;

/// The solution at one point.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub position: Point,
    pub u: f64,
    pub gradient: Point,
    /// Not a number where there is no exact solution.
    pub exact: f64,
}

impl Sample {
    pub fn value(&self, error: bool) -> f64 {
        if error { self.u - self.exact } else { self.u }
    }
}

/// The points that cut each edge of a reference cell into `parts`, row by row.
pub fn lattice(shape: Shape, parts: usize) -> Vec<Point> {
    let rows = if shape == Shape::Interval { 0 } else { parts };
    let row = |j: usize| (0..=if shape == Shape::Triangle { parts - j } else { parts }).map(move |i| [i, j]);
    (0..=rows).flat_map(row).map(|place| place.map(|index| index as f64 / parts as f64)).collect()
}

/// The solution at one time.
pub struct Snapshot<'a> {
    /// The computed u.
    pub field: Cow<'a, Field>,
    /// The time, which is 0 in a steady problem.
    pub time: f64,
    /// The exact u.
    pub exact: Option<&'a Exact>,
}

impl<'a> Snapshot<'a> {
    /// A field by itself.
    pub(super) fn of(field: &'a Field) -> Self {
        Self { field: Cow::Borrowed(field), time: 0.0, exact: None }
    }

    /// The cells that may reach into a window, which has a span for each axis that it cuts.
    pub(super) fn cells_in(&self, window: &[Span]) -> Vec<usize> {
        let mesh = self.field.mesh();
        let [low, high] = bounds(mesh.vertices.iter().copied());
        let whole = window.iter().enumerate().all(|(axis, span)| span.0 <= low[axis] && span.1 >= high[axis]);
        let reaches = |cell: &usize| {
            let [low, high] = bounds(mesh.geometry_nodes(*cell));
            window.iter().enumerate().all(|(axis, span)| span.overlaps(Span(low[axis], high[axis])))
        };
        (0..mesh.cells.len()).filter(|cell| whole || reaches(cell)).collect()
    }

    /// Hands `visit` each cell with its samples at reference points. Cells of one kind come together.
    pub(super) fn sample(
        &self,
        cells: &[usize],
        points: &dyn Fn(Shape) -> Vec<Point>,
        with_exact: bool,
        visit: &mut dyn FnMut(usize, &[Sample]),
    ) {
        let rule = |shape: Shape| Rule::at(points(shape).into_iter().map(|point| shape.clamp(point, MARGIN)));
        let (mut mapping, mut samples, mut all) = (Mapping::default(), Samples::default(), Vec::new());
        for batch in CellBatch::over_cells(self.field.space(), cells.iter().copied(), rule) {
            batch.place(self.field.space(), &mut mapping);
            self.field.sample(&batch, &mapping, &mut samples);
            let exact = self
                .exact
                .filter(|_| with_exact)
                .map(|exact| exact.at(&(0..batch.size()).map(|q| mapping.point(q)).collect::<Vec<_>>(), self.time));
            all.clear();
            all.extend((0..batch.size()).map(|q| Sample {
                position: mapping.point(q),
                u: samples.u[q],
                gradient: [samples.gradient[0][q], samples.gradient[1][q]],
                exact: exact.as_ref().map_or(f64::NAN, |values| values[q]),
            }));
            batch.spans().for_each(|(cell, span)| visit(cell, &all[span]));
        }
    }

    /// In 1D, `parts + 1` samples of each of these cells, in the order of the cells.
    pub(super) fn along(&self, cells: &[usize], parts: usize, with_exact: bool) -> Vec<Sample> {
        let (mesh, mut all) = (self.field.mesh(), Vec::new());
        for alike in cells.chunk_by(|&one, &next| mesh.geometry(one).degree == mesh.geometry(next).degree) {
            self.sample(alike, &|shape| lattice(shape, parts), with_exact, &mut |_, samples| all.extend(samples));
        }
        all
    }

    /// The solution at a point, if that is in the mesh.
    pub(super) fn at(&self, point: Point) -> Option<Sample> {
        let (location, mut found) = (self.field.mesh().locate(point)?, None);
        self.sample(&[location.cell], &|_| vec![location.reference], true, &mut |_, samples| found = Some(samples[0]));
        found
    }

    /// The span of u at the nodes and, with an exact solution, that of the error between them.
    pub fn spans(&self) -> (Span, Option<Span>) {
        let errors = self.exact.map(|_| {
            let (parts, mut span) = (self.field.space().degree() + 3, Span(0.0, 0.0));
            self.sample(&self.cells_in(&[]), &|shape| lattice(shape, parts), true, &mut |_, samples| {
                span = span.union(Span::of(samples.iter().map(|sample| sample.value(true))));
            });
            span
        });
        (Span::of(self.field.values()), errors)
    }
}
