//! Whether the solutions along a branch are stable, by the least eigenvalue of the linearisation about each.

use super::family::{Family, Place};
use crate::method::Form;
use crate::solve::{Solution, eigen, log::Log, newton::Newton};

#[derive(Clone, Copy)]
pub struct Stability<'a> {
    family: &'a Family<'a>,
    /// How the last solution's eigenvalues were found, which saves the search for a shift at the next.
    shift: Option<(f64, usize)>,
}

/// Whether the steady equations tell where the rates belong: each is a constraint, or a diffusion of its own unknown.
/// An output map would make the rate nonlinear in the nodal values.
fn implies_rates(form: &Form) -> bool {
    let unknowns = &form.problem.unknowns;
    !form.is_mapped()
        && unknowns.len() == form.problem.variables().unknowns.len()
        && (0..unknowns.len()).all(|own| form.problem.diffuses(own) || unknowns[own].structure.multiplier)
}

/// Gives each rate a factor of 1. A steady form sizes it by the diffusion, which would hide Turing's instability.
fn unit_rates(form: &mut Form) {
    for balance in form.rows.iter_mut().flat_map(|row| [&mut row.given, &mut row.computed]) {
        balance.capacity.iter_mut().for_each(|capacity| *capacity = capacity.sign());
    }
}

impl<'a> Stability<'a> {
    pub fn new(family: &'a Family<'a>) -> Self {
        Self { family, shift: None }
    }

    /// Whether the solution at p is stable, if that can be told. It must be next on the branch to the last one asked of.
    pub fn of(&mut self, p: f64, solution: &Solution) -> Option<bool> {
        let place = Place { u: solution.fields().into_iter().flat_map(|it| it.coefficients).collect(), p };
        let mut log = Log::new(None, Vec::new());
        log.shift = self.shift.take();
        let decay = self.family.with_changed_form(&place, unit_rates, |form, method| match implies_rates(form) {
            true => eigen::least_decay(&mut Newton::new(form, method, &mut log), &place.u),
            false => Ok(None),
        });
        let decay = decay.ok().flatten().filter(|decay| decay.is_finite())?;
        self.shift = log.shift;
        Some(decay > 0.0)
    }
}
