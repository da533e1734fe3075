//! The local problems of one cell, and what they leave of its matrix. S stands for the skeleton functions, and
//! P for the interior ones.

use super::family::Family;
use crate::linalg::max_norm;
use nalgebra::{DMatrix, Dyn, LU};

/// A local solution this much larger than its data has lost half of its digits.
const SINGULAR: f64 = 1e8;

/// Equations inside a cell, with a column for each function: a row for each interior function, and with
/// `one_bubble` a last one that the bubble alone is to meet.
pub struct Equations {
    /// Of the operator.
    pub forward: DMatrix<f64>,
    /// Of its adjoint. Galerkin's method needs none, since its residual inside is 0 under any weight.
    pub adjoint: Option<DMatrix<f64>>,
}

/// The optimal functions of a cell.
pub struct Cell {
    /// Of the equations in the columns P. They give the particular solution.
    pub factors: LU<f64, Dyn, Dyn>,
    /// The interior coefficients of the base functions, with a column for each of S.
    pub base: DMatrix<f64>,
    /// Those of the weights, with a row for each of S.
    pub weights: Option<DMatrix<f64>>,
    /// The weak form between the weights and P.
    pub coupling: DMatrix<f64>,
}

/// Solves for the interior coefficients of each skeleton function, unless the equations are singular.
fn extend(rows: &DMatrix<f64>, family: &Family) -> Option<(LU<f64, Dyn, Dyn>, DMatrix<f64>)> {
    let part = |left: usize, columns: usize| rows.view((0, left), (family.interior, columns)).into_owned();
    let (factors, mut extension) = (part(family.skeleton, family.interior).lu(), -part(0, family.skeleton));
    (factors.solve_mut(&mut extension) && max_norm(extension.as_slice()) <= SINGULAR).then_some((factors, extension))
}

/// What each skeleton function leaves of all the equations, once the bubble has been added to meet the last.
/// Taking this from their columns S makes the bubble alone solve them.
pub fn remainder(rows: &DMatrix<f64>, family: &Family) -> Option<DMatrix<f64>> {
    let (last, bubble) = (family.interior, family.skeleton);
    let multiples: Vec<f64> = (0..bubble).map(|n| -rows[(last, n)] / rows[(last, bubble)]).collect();
    let entry = |row, n| rows[(row, n)] + rows[(row, bubble)] * multiples[n];
    (max_norm(&multiples) <= SINGULAR).then(|| DMatrix::from_fn(last, bubble, entry))
}

impl Equations {
    /// The interior rows of a cell's weak form, and of its transpose.
    pub fn weak(matrix: &DMatrix<f64>, family: &Family) -> Self {
        let count = family.interior + usize::from(family.one_bubble);
        let test = |row: usize| family.skeleton + row % family.interior;
        Self {
            forward: DMatrix::from_fn(count, matrix.ncols(), |row, n| matrix[(test(row), n)]),
            adjoint: family
                .one_bubble
                .then(|| DMatrix::from_fn(count, matrix.ncols(), |row, n| matrix[(n, test(row))])),
        }
    }

    /// Takes away the [`remainder`] of other equations.
    pub fn relax(&mut self, other: &Self, family: &Family) -> Option<()> {
        let pairs = self.adjoint.iter_mut().zip(&other.adjoint).chain([(&mut self.forward, &other.forward)]);
        for (own, other) in pairs {
            let mut corner = own.view_mut((0, 0), (family.interior, family.skeleton));
            corner -= remainder(other, family)?;
        }
        Some(())
    }
}

impl Cell {
    /// With the weak form between its weights and its base functions. Nothing, if a local problem is singular.
    pub fn new(matrix: &DMatrix<f64>, equations: &Equations, family: &Family) -> Option<(Self, DMatrix<f64>)> {
        let (skeleton, interior) = (family.skeleton, family.interior);
        let (factors, base) = extend(&equations.forward, family)?;
        let (mut tested, mut weights) = (matrix.rows(0, skeleton).into_owned(), None);
        if let Some(adjoint) = &equations.adjoint {
            let inside = matrix.rows(skeleton, interior).into_owned();
            tested += &*weights.insert(extend(adjoint, family)?.1.transpose()) * inside;
        }
        let coupling = tested.columns(skeleton, interior).into_owned();
        let condensed = tested.columns(0, skeleton).into_owned() + &coupling * &base;
        Some((Self { factors, base, weights, coupling }, condensed))
    }

    /// How much larger the optimal functions are inside than on the edges, if the weak form does not correct that.
    pub fn growth(&self) -> f64 {
        self.weights
            .iter()
            .flat_map(|weights| [weights, &self.base])
            .map(|it| max_norm(it.as_slice()))
            .fold(0.0, f64::max)
    }
}
