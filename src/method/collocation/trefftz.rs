//! Trefftz-Herrera collocation. In each cell, collocation gives two weights w with L* w = 0, which are (1, 0) and
//! (0, 1) at its ends. With ρ the weight of a symmetry, Green's identity
//!
//! ```text
//! ∫ ρ w f  =  [ρ (a w' u + b w u - a w u')]
//! ```
//!
//! then gives the cell's end slopes in terms of its end values, and the conditions at the vertices are tridiagonal.

use super::linear::{Linear, SIGNS};
use super::local::{Local, slopes};
use super::tridiagonal::{self, Slopes};
use crate::error::Result;
use crate::linalg::{Factors, SparsityPattern, axpy, dot, max_norm};
use crate::mesh::Symmetry;
use crate::method::{FactoredJacobian, Summary};
use std::rc::Rc;

/// Green's identity in one cell, solved for its two slopes.
struct Green {
    slopes: Slopes,
    /// For each end, what the load at each Gauss point adds to the slope there.
    weights: [Vec<f64>; 2],
}

impl Green {
    /// `ends` holds a and b at the two ends.
    fn new(adjoint: &Linear, cell: usize, ends: [[f64; 2]; 2], symmetry: Symmetry) -> Option<Self> {
        let (basis, axis, local) = (adjoint.basis, adjoint.axis, Local::new(adjoint, cell..cell + 1)?);
        let conductance = [0, 1].map(|end| symmetry.weight(axis.vertices[cell + end]) * ends[end][0]);
        let slopes = [0, 1].map(|end| {
            let (w, [a, b]) = (slopes(&local.homogeneous[end]), ends[end]);
            [0, 1].map(|at| if at == end { w[at] + b / a } else { -w[at] * conductance[at] / conductance[end] })
        });
        let weights = [0, 1].map(|end| {
            let weigh = |(point, &(t, weight)): (usize, &(f64, f64))| {
                // In a very short time step w all but vanishes here, and only its equation gives it without cancellation.
                let [c0, c1, c2] = adjoint.operator[cell * basis.count() + point];
                let shortest = axis.width(cell) / basis.count().pow(2) as f64;
                let stiff = c0.abs() > (c1.abs() + c2.abs() / shortest) / shortest;
                let value = if stiff { [0.0, -c1 / c0, -c2 / c0] } else { [1.0, 0.0, 0.0] };
                let functions = basis.row(point, axis.width(cell), value);
                let w = dot(&functions[..basis.count() + 2], &local.homogeneous[end]);
                let measure = weight * axis.width(cell) * symmetry.weight(axis.coordinate(cell, t));
                SIGNS[end] * measure * w / conductance[end]
            };
            basis.gauss.iter().enumerate().map(weigh).collect()
        });
        max_norm(slopes.as_flattened()).is_finite().then_some(Self { slopes, weights })
    }

    /// Puts the value in the middle of a contact in place of u at one end, where u = by_middle m + by_slope u'.
    fn with_contact(mut self, (end, [by_middle, by_slope]): (usize, [f64; 2])) -> Self {
        let (other, pivot) = (1 - end, 1.0 - by_slope * self.slopes[end][end]);
        let carried = by_slope * self.slopes[other][end] / pivot;
        let own = self.weights[end].clone();
        axpy(&mut self.weights[other], carried, &own);
        self.weights[end].iter_mut().for_each(|weight| *weight /= pivot);
        self.slopes[other][other] += carried * self.slopes[end][other];
        self.slopes[end][other] /= pivot;
        self.slopes.iter_mut().for_each(|row| row[end] *= by_middle / pivot);
        self
    }
}

pub struct Trefftz<'a> {
    linear: Rc<Linear<'a>>,
    greens: Vec<Green>,
    /// The problems that give u between the vertices.
    cells: Vec<Local>,
    factors: Factors,
}

impl<'a> Trefftz<'a> {
    /// Nothing, if the problem of a cell is near resonance, or a is 0 at a vertex.
    pub fn new(
        linear: &Rc<Linear<'a>>,
        adjoint: &Linear,
        ends: &[[[f64; 2]; 2]],
        symmetry: Symmetry,
    ) -> Option<Result<Self>> {
        let green = |(cell, &ends): (usize, _)| {
            Some(linear.contacts_of(cell).fold(Green::new(adjoint, cell, ends, symmetry)?, Green::with_contact))
        };
        let greens: Vec<_> = ends.iter().enumerate().map(green).collect::<Option<_>>()?;
        let cells = Local::of_each_cell(linear)?;
        let row = |vertex: usize| tridiagonal::balance(linear, vertex, &|cell| greens[cell].slopes);
        let factors = tridiagonal::factor(&(0..=linear.cells()).map(row).collect::<Vec<_>>());
        Some(factors.map(|factors| Self { linear: linear.clone(), greens, cells, factors }))
    }
}

impl FactoredJacobian for Trefftz<'_> {
    /// The solution's own slopes do not meet the conditions, so it leaves a residual, and must be found as a whole.
    fn correction(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (linear, mut values) = (&*self.linear, self.linear.apply(u));
        axpy(&mut values, -1.0, residual);
        let (load, count) = (linear.load(&values), linear.basis.count());
        let loaded =
            |cell: usize| self.greens[cell].weights.each_ref().map(|it| dot(it, &load.points[cell * count..][..count]));
        let right = |vertex| tridiagonal::balance_load(linear, vertex, &|cell| self.greens[cell].slopes, &loaded, load);
        let means = self.factors.solve(&(0..=linear.cells()).map(right).collect::<Vec<_>>())?;
        let mut correction = tridiagonal::recover(linear, &self.cells, &means, load);
        axpy(&mut correction, -1.0, u);
        Ok(correction)
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        Ok(tridiagonal::sparsity(&self.factors, cell))
    }

    fn summary(&self) -> Summary {
        tridiagonal::summary(&self.linear)
    }
}
