//! A computed u. Every method returns this one kind of field, so that norms and figures never ask which made it.

mod batch;
mod cell_values;
mod errors;
mod exact;
mod extremes;
mod integrand;
mod interpolate;
mod measure;
mod sampled;
mod space;
mod transfer;
mod truth;

pub use batch::{CellBatch, Mapping, Samples};
pub use cell_values::CellValues;
pub use errors::Errors;
pub use exact::Exact;
pub use integrand::{Integrand, describe};
pub use interpolate::Limit;
pub use measure::{Measure, Span, integrals};
pub use space::Space;
pub use truth::Truth;

use crate::basis::{Point, Polynomial};
use crate::mesh::{Location, Mesh, invert_jacobian};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Kirchhoff's change of variable w = u |u|^m / (m + 1). With m = 0 it changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Kirchhoff(pub f64);

impl Kirchhoff {
    /// Below this size of u, du/dw stops growing.
    pub const LEAST_U: f64 = 1e-30;

    /// The w that stands for `u`.
    pub fn from_u(self, u: f64) -> f64 {
        if self.0 == 0.0 { u } else { u * libm::pow(u.abs(), self.0) / (self.0 + 1.0) }
    }

    /// The u that `w` stands for.
    pub fn to_u(self, w: f64) -> f64 {
        if self.0 == 0.0 { w } else { libm::pow((self.0 + 1.0) * w.abs(), 1.0 / (self.0 + 1.0)).copysign(w) }
    }

    /// The values of w for some values of u.
    pub fn unknowns(self, values: Vec<f64>) -> Vec<f64> {
        values.into_iter().map(|u| self.from_u(u)).collect()
    }

    /// Turns values of w into values of u.
    pub fn restore(self, values: &mut [f64]) {
        if self.0 != 0.0 {
            values.iter_mut().for_each(|value| *value = self.to_u(*value));
        }
    }

    /// du/dw, kept finite at 0.
    pub fn stretch(self, w: f64) -> f64 {
        libm::pow(self.to_u(w).abs().max(Self::LEAST_U), -self.0)
    }

    /// u and its gradient, from w and its gradient.
    fn jet(self, [w, wx, wy]: [f64; 3]) -> [f64; 3] {
        if self.0 == 0.0 {
            return [w, wx, wy];
        }
        let u = self.to_u(w);
        let chain = |slope: f64| if slope == 0.0 { 0.0 } else { slope / libm::pow(u.abs(), self.0) };
        [u, chain(wx), chain(wy)]
    }
}

/// A function that is a polynomial on the reference cell of each cell of a mesh, or a root of one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Field {
    pub(crate) space: Arc<Space>,
    /// The polynomials' values at the nodes: of u, or of Kirchhoff's w.
    pub(crate) coefficients: Vec<f64>,
    pub(crate) kirchhoff: Kirchhoff,
}

impl Field {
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
        self.coefficients.iter().map(|&w| self.kirchhoff.to_u(w)).collect()
    }

    /// u and its derivatives in x and y at a point, or nothing outside the mesh. On a jump, the lower side's.
    pub fn at(&self, point: Point) -> Option<[f64; 3]> {
        self.mesh().locate(point).map(|location| self.in_cell(location))
    }

    /// u and its derivatives in x and y at a point of one cell.
    pub(crate) fn in_cell(&self, Location { cell, reference }: Location) -> [f64; 3] {
        let [w, ws, wt] = self.polynomial(cell).at(reference);
        let (_, [s, t]) = invert_jacobian(self.mesh().cells[cell].shape, self.mesh().map(cell).jacobian(reference));
        self.kirchhoff.jet([w, ws * s[0] + wt * t[0], ws * s[1] + wt * t[1]])
    }

    fn polynomial(&self, cell: usize) -> Polynomial {
        self.space.element(cell).polynomial(self.space.nodes(cell).iter().map(|&node| self.coefficients[node as usize]))
    }

    /// u and its gradient at the points of a batch, which `mapping` has been placed on.
    pub(crate) fn sample(&self, batch: &CellBatch, mapping: &Mapping, samples: &mut Samples) {
        batch.sample(&self.space, &self.coefficients, mapping, samples);
        if self.kirchhoff != Kirchhoff::default() {
            let Samples { u, gradient: [ux, uy], .. } = samples;
            for q in 0..u.len() {
                [u[q], ux[q], uy[q]] = self.kirchhoff.jet([u[q], ux[q], uy[q]]);
            }
        }
    }
}
