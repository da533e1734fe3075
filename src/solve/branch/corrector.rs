//! Brings a predicted place onto the branch, by the same Newton iteration as any other solve.

use super::family::{Family, Found, Place};
use crate::error::Result;
use crate::field::Sizes;
use crate::linalg::{axpy, dot};
use crate::solve::newton::{Damping, Equations, Solver, Stop};
use std::cell::RefCell;

/// The problem's equations, and one that holds u and p on a plane. An iterate is u, then p in the units of u.
pub struct Corrector<'a> {
    pub family: &'a Family<'a>,
    /// A place on the plane.
    pub guess: &'a Place,
    /// The plane's normal, whose parts multiply changes of u and of p.
    pub normal: Place,
    /// The change of u that counts as much as the whole range of p.
    pub scale: f64,
    /// The last linearisation, which has the slope.
    pub last: RefCell<Option<Found>>,
}

impl Corrector<'_> {
    fn place(&self, iterate: &[f64]) -> Place {
        let (p, u) = iterate.split_last().expect("an iterate ends with p");
        Place { u: u.to_vec(), p: self.guess.p + p / self.scale }
    }

    pub fn solve(mut self) -> Result<Found> {
        let (start, mut floors) = ([self.guess.u.as_slice(), &[0.0]].concat(), Sizes::default());
        floors[0] = self.scale;
        let (all, stop) = (0..start.len(), Stop { tolerance: 1e-9, floors, iterations: 12 });
        // Where the full step fails, a shorter prediction is the better remedy.
        let damping = Damping::LineSearch { least: 1.0, steep_at_zero: false };
        let iterate = Solver { equations: &mut self, unknowns: &[all], stop, damping }.solve(start)?;
        let mut found = self.last.take().expect("each residual linearises");
        found.place = self.place(&iterate);
        Ok(found)
    }
}

/// The method and its factors change with p, so none are kept: the residual is already minus the Newton correction.
impl Equations for Corrector<'_> {
    fn residual(&self, iterate: &[f64]) -> Result<Vec<f64>> {
        let mut place = self.place(iterate);
        let found = self.family.linearise(&place)?;
        let off = found.place.moved(-1.0, self.guess);
        let dp = -(dot(&off.u, &self.normal.u) + off.p * self.normal.p)
            / (dot(&found.slope, &self.normal.u) + self.normal.p);
        axpy(&mut place.u, -1.0, &found.place.u);
        axpy(&mut place.u, -dp, &found.slope);
        place.u.push(-dp * self.scale);
        self.last.replace(Some(found));
        Ok(place.u)
    }

    fn factor(&mut self, _: &[f64]) -> Result<()> {
        Ok(())
    }

    fn correct(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        Ok(residual.iter().map(|entry| -entry).collect())
    }
}
