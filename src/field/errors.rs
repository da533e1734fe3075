//! How far a field is from the exact solution, or from one that stands for it.

use super::{CellBatch, CellValues, Field, Truth};
use crate::basis::{Element, Rule, Shape, between};
use crate::linalg::max_norm;
use crate::mesh::Facet;
use serde::Serialize;
use std::collections::BTreeSet;

/// The errors of a solution.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Errors {
    /// In the L2 norm.
    pub l2: f64,
    /// In the H1 seminorm. It is infinite where the exact solution has a square-root wall, whose own seminorm is.
    pub h1: f64,
    /// The largest at the points of the integrals and of the cells' edges.
    pub max: f64,
    /// `l2` over the L2 norm of the exact solution, or `l2` itself if that is 0.
    pub relative: f64,
    /// The largest at the corners of cells, from each side.
    pub nodal: f64,
    /// The largest at equally spaced points of an interval or a rectangle, as in Rudomin (1984).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max21: Option<f64>,
    /// The root mean square at the same points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rms21: Option<f64>,
}

/// What one cell adds to the errors.
#[derive(Clone, Copy, Default)]
struct Contribution {
    /// The integrals of the squares of the error, of its gradient and of the exact solution.
    squares: [f64; 3],
    max: f64,
    /// The largest error of the gradient, and the largest gradient.
    steepest: [f64; 2],
}

struct Comparison<'a> {
    field: &'a Field,
    exact: &'a dyn Truth,
    time: f64,
}

impl Comparison<'_> {
    /// Visits each point of the batches: its cell, its place in the rule, its weight, and both functions with their gradients.
    fn visit(&self, batches: &[CellBatch], visit: &mut dyn FnMut(usize, usize, f64, [f64; 3], [f64; 3])) {
        let mut cell_values = CellValues::default();
        for batch in batches {
            cell_values.place(&self.field.space, batch, self.time);
            self.field.sample(batch, &cell_values.mapping, &mut cell_values.samples);
            let exact = self.exact.jets(&mut cell_values, batch.rule.touches_facets);
            let computed = [&cell_values.samples.u, &cell_values.samples.gradient[0], &cell_values.samples.gradient[1]];
            for (cell, span) in batch.spans() {
                for (place, q) in span.enumerate() {
                    visit(cell, place, cell_values.mapping.weight[q], computed.map(|row| row[q]), exact[q]);
                }
            }
        }
    }

    fn accumulate(&self, batches: &[CellBatch], parts: &mut [Contribution]) {
        let grain = 8.0 * f64::EPSILON * max_norm(self.field.mesh().bounds().as_flattened());
        self.visit(batches, &mut |cell, _, weight, [u, ux, uy], [exact, ex, ey]| {
            let (own, slope) = (&mut parts[cell], (ux - ex).powi(2) + (uy - ey).powi(2));
            for (sum, square) in own.squares.iter_mut().zip([(u - exact).powi(2), slope, exact * exact]) {
                *sum += weight * square;
            }
            // On a wall a root magnifies the rounding of a point's position, which is no error of the field.
            if (u - exact).abs().max(1e-12 * exact.abs()) >= grain * (ex.abs() + ey.abs()) {
                own.max = own.max.max((u - exact).abs());
            }
            own.steepest = [own.steepest[0].max(slope), own.steepest[1].max(ex * ex + ey * ey)];
        });
    }

    /// The cells in which the gradient's error soars towards a corner, which a plain rule would miss.
    fn rough(&self, parts: &[Contribution]) -> BTreeSet<usize> {
        let near_corners =
            |shape: Shape| Rule::at(shape.corners().iter().map(|&corner| between(corner, shape.centre(), 1e-4)));
        let mut rough = BTreeSet::new();
        self.visit(&CellBatch::cover(&self.field.space, near_corners), &mut |cell, _, _, [_, ux, uy], [_, ex, ey]| {
            let [error, gradient] = parts[cell].steepest;
            rough.extend(((ux - ex).powi(2) + (uy - ey).powi(2) > 16.0 * error + 1e-16 * gradient).then_some(cell));
        });
        rough
    }

    /// Whether the square of the exact gradient grows like 1/d or faster towards a facet.
    fn has_wall(&self, facets: impl Iterator<Item = Facet>) -> bool {
        let (diameter, mut cell_values) = (self.field.mesh().diameter(), CellValues::default());
        CellBatch::over_facets(&self.field.space, facets, &[(0.5, 1.0)]).iter().any(|batch| {
            let [far, near] = [1e-7, 1e-9].map(|depth| {
                cell_values.place(&self.field.space, batch, self.time);
                cell_values.move_inwards(depth * diameter);
                self.exact
                    .jets(&mut cell_values, false)
                    .iter()
                    .map(|[_, ex, ey]| depth * (ex * ex + ey * ey))
                    .sum::<f64>()
            });
            far > 0.0 && near > 0.9 * far
        })
    }
}

impl Field {
    /// For each cell, the integral of the square of the gradient of its difference from another field.
    pub(crate) fn gradient_gaps(&self, other: &Self) -> Vec<f64> {
        let (comparison, space) = (Comparison { field: self, exact: other, time: 0.0 }, &*self.space);
        let mut parts = vec![Contribution::default(); self.mesh().cells.len()];
        // An even number of points leaves the middle out, where a halved cell has a kink.
        let points = (space.degree() + 3).next_multiple_of(2);
        comparison.accumulate(&CellBatch::cover(space, |shape| Rule::gauss(shape, points)), &mut parts);
        parts.iter().map(|own| own.squares[1]).collect()
    }

    /// `constrained` are the facets on which u is prescribed, and `samples` the points per axis of the sampled measures.
    pub(crate) fn errors(&self, exact: &dyn Truth, time: f64, constrained: &BTreeSet<Facet>, samples: usize) -> Errors {
        let (comparison, space, mesh) = (Comparison { field: self, exact, time }, &*self.space, self.mesh());
        // A small mesh can afford more points, which find the largest error better.
        let affordable = if mesh.dimension() == 1 { 14 } else { (20_000 / mesh.cells.len()).isqrt().min(14) };
        let mut parts = vec![Contribution::default(); mesh.cells.len()];
        comparison.accumulate(
            &CellBatch::cover(space, |shape| Rule::gauss(shape, affordable.max(space.degree() + 4))),
            &mut parts,
        );
        let rough = comparison.rough(&parts);
        rough.iter().for_each(|&cell| parts[cell].squares = [0.0; 3]);
        let clustered = |shape| Rule::clustered(shape, (3 * space.degree() + 5).max(14));
        comparison.accumulate(&CellBatch::over_cells(space, rough.iter().copied(), clustered), &mut parts);

        let [error, slope, size] = [0, 1, 2].map(|part| parts.iter().map(|own| own.squares[part]).sum::<f64>().sqrt());
        let wall =
            comparison.has_wall(mesh.boundary.iter().map(|entry| entry.0).filter(|facet| rough.contains(&facet.cell)));
        let [max21, rms21] =
            self.sampled_errors(exact, time, constrained, samples).map_or([None; 2], |measures| measures.map(Some));
        let relative = if size > 0.0 { error / size } else { error };
        let mut errors = Errors {
            l2: error,
            h1: if wall { f64::INFINITY } else { slope },
            relative,
            max21,
            rms21,
            ..Errors::default()
        };

        let constrained_vertex = |facet: &Facet| {
            let cell = &mesh.cells[facet.cell];
            cell.shape.facet_corners(facet.local).map(|corner| cell.vertices()[corner])
        };
        let on_wall: BTreeSet<u32> = constrained.iter().filter(|_| wall).flat_map(constrained_vertex).collect();
        let lattice = CellBatch::cover(space, |shape| Rule::at(Element::of(shape, 2).nodes.iter().copied()));
        comparison.visit(&lattice, &mut |cell, place, _, [u, ..], [exact, ..]| {
            let vertices = mesh.cells[cell].vertices();
            match vertices.get(place) {
                Some(vertex) if !on_wall.contains(vertex) => errors.nodal = errors.nodal.max((u - exact).abs()),
                None if !vertices.iter().any(|vertex| on_wall.contains(vertex)) => {
                    errors.max = errors.max.max((u - exact).abs())
                }
                _ => {}
            }
        });
        errors.max = parts.iter().map(|own| own.max).chain([errors.nodal]).chain(max21).fold(errors.max, f64::max);
        errors
    }
}

impl Errors {
    /// The errors of a difference that is so many times as large.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let [l2, h1, max, relative, nodal] =
            [self.l2, self.h1, self.max, self.relative, self.nodal].map(|it| factor * it);
        let [max21, rms21] = [self.max21, self.rms21].map(|error| error.map(|error| factor * error));
        Self { l2, h1, max, relative, nodal, max21, rms21 }
    }
}
