//! The stored quantity, the integral of d du, where the capacity d depends on its unknown.
//!
//! A step of d(u) u_t can pass over a narrow peak of d. A step of the integral cannot, so latent heat and water
//! content are conserved at any step (Celia, Bouloutas and Zarba 1990).

use super::antiderivative::Antiderivative;
use crate::field::CellValues;
use crate::formula::{Expr, Program, Var};

/// The capacity as a sum of products, each of a factor in position and time and a function of the unknown.
pub struct Stored {
    pub capacity: Expr,
    factors: Program,
    integrals: Vec<Antiderivative>,
    /// The factors, if all are constants.
    constants: Option<Vec<f64>>,
}

/// Whether finite elements step the integral of a scalar problem's capacity.
pub fn has_stored_quantity(capacity: &Expr) -> bool {
    Stored::new(capacity, Var::U, &Expr::clone).is_some()
}

impl Stored {
    /// Nothing, if the capacity is not such a sum. `earlier` takes a factor to the time at which a stage wants it.
    pub(super) fn new(capacity: &Expr, var: Var, earlier: &dyn Fn(&Expr) -> Expr) -> Option<Self> {
        let terms = capacity.depends_on(&[var]).then(|| capacity.separated(var))??;
        let factors: Vec<Expr> = terms.iter().map(|[factor, _]| factor.clone()).collect();
        (!factors.iter().any(Expr::depends_on_unknowns)).then_some(())?;
        let factors: Vec<Expr> = factors.iter().map(earlier).collect();
        let products = factors.iter().zip(&terms).map(|(factor, [_, own])| factor * own);
        Some(Self {
            capacity: products.reduce(|sum, product| sum + product)?,
            factors: Program::new(&factors),
            integrals: terms.iter().map(|[_, own]| Antiderivative::new(own, var)).collect(),
            constants: factors.iter().map(Expr::as_constant).collect(),
        })
    }

    /// Whether it is the same function of the unknown everywhere and always.
    pub fn is_uniform(&self) -> bool {
        self.constants.is_some()
    }

    /// What a uniform one gains between two values.
    pub fn gain(&self, from: f64, to: f64) -> f64 {
        self.constants.iter().flatten().zip(&self.integrals).map(|(factor, it)| factor * it.integral(from, to)).sum()
    }

    /// Adds `weight` times what is gained at each of the present points, between two values of the unknown there.
    pub fn add_gains(&self, cell_values: &mut CellValues, weight: f64, [from, to]: [&[f64]; 2], sums: &mut [f64]) {
        let factors = cell_values.run(&self.factors);
        for (term, integral) in self.integrals.iter().enumerate() {
            for (q, &factor) in factors.row(term).iter().enumerate().filter(|(_, factor)| **factor != 0.0) {
                sums[q] += weight * factor * integral.integral(from[q], to[q]);
            }
        }
    }
}
