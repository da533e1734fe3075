//! A computed u. Every method returns this one kind of field, so that norms and figures never ask which made it.

mod batch;
mod cell_values;
mod enclosure;
mod errors;
mod exact;
mod extremes;
mod integral;
mod integrand;
mod interpolate;
mod measure;
mod mixed;
mod output;
mod restrict;
mod sampled;
mod search;
mod snapshot;
mod space;
mod subspace;
mod transfer;
mod truth;

pub use batch::{CellBatch, Mapping, Samples};
pub use cell_values::CellValues;
pub use enclosure::Enclosure;
pub use errors::Errors;
pub use exact::Exact;
pub use integral::{Integral, Region};
pub use integrand::Integrand;
pub use interpolate::Limit;
pub use measure::{Measure, Span, integrals};
pub use mixed::{Sizes, difference, highest_degree, node_count, ranges};
pub use output::OutputMap;
pub use restrict::cells_within;
pub use snapshot::{Quantity, Snapshot};
pub use space::Space;
pub(crate) use subspace::Subspace;
pub use truth::Truth;

use crate::basis::{Point, Polynomial};
use crate::mesh::{Location, Mesh, invert_jacobian};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A function that is a polynomial on the reference cell of each cell of a mesh, or a root of one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Field {
    pub(crate) space: Arc<Space>,
    /// The polynomials' values at the nodes: of the computed variable, which `output` takes to u.
    pub(crate) coefficients: Vec<f64>,
    pub(crate) output: OutputMap,
}

impl Field {
    /// The piecewise polynomial with these values at the nodes.
    pub(crate) fn polynomial_of(space: Arc<Space>, coefficients: Vec<f64>) -> Self {
        Self { space, coefficients, output: OutputMap::default() }
    }

    /// The mesh.
    pub fn mesh(&self) -> &Mesh {
        &self.space.mesh
    }

    /// The nodes, and the cells that they belong to.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// u at each node.
    pub fn values(&self) -> Vec<f64> {
        self.coefficients.iter().map(|&w| self.output.apply(w)).collect()
    }

    /// u and its derivatives in x and y at a point, or nothing outside the mesh. On a jump, the lower side's.
    pub fn at(&self, point: Point) -> Option<[f64; 3]> {
        self.mesh().locate(point).map(|location| self.in_cell(location))
    }

    /// u and its derivatives in x and y at a point of one cell.
    pub(crate) fn in_cell(&self, Location { cell, reference }: Location) -> [f64; 3] {
        let [w, ws, wt] = self.polynomial(cell).at(reference);
        let (_, [s, t]) = invert_jacobian(self.mesh().cells[cell].shape, self.mesh().map(cell).jacobian(reference));
        self.output.jet([w, ws * s[0] + wt * t[0], ws * s[1] + wt * t[1]])
    }

    fn polynomial(&self, cell: usize) -> Polynomial {
        self.space.element(cell).polynomial(self.space.nodes(cell).iter().map(|&node| self.coefficients[node as usize]))
    }

    /// u and its gradient at the points of a batch, which `mapping` has been placed on.
    pub(crate) fn sample(&self, batch: &CellBatch, mapping: &Mapping, samples: &mut Samples) {
        batch.sample(&self.space, &self.coefficients, mapping, samples);
        if !self.output.is_identity() {
            let Samples { u, gradient: [ux, uy], .. } = samples;
            for q in 0..u.len() {
                [u[q], ux[q], uy[q]] = self.output.jet([u[q], ux[q], uy[q]]);
            }
        }
    }
}
