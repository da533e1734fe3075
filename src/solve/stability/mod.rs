//! The stability of steps of a fixed size.

mod amplification;
mod analysis;
mod fourier;
mod limit;
mod numbers;
mod spectrum;
#[cfg(test)]
mod tests;

pub use analysis::{Analysis, Curve, Level, Spectrum};

use super::{log::Log, newton::Newton};
use crate::field::node_count;
use crate::problem::{Problem, Time};
use limit::Modes;
use serde::Serialize;

/// A march is unstable if some mode grows by this factor on the way, beyond what the equations let it.
const NOTICEABLE: f64 = 1.01;

/// How long a fixed step is beside the mesh.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Stability {
    /// The speed times the step over the width of a cell, at its largest.
    pub courant: f64,
    /// The diffusivity times the step over the square of that width, at its largest.
    pub diffusion: f64,
    /// The longest stable step, if the scheme has one. It is 0 if no step is stable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    /// Whether the step is past that, by enough to show.
    pub unstable: bool,
}

impl Stability {
    /// That of a step from the iterate `all`, at the time `now`.
    pub(super) fn at(newton: &Newton, time: &Time, (all, now): (&[f64], f64), step: f64) -> Self {
        let fields = newton.fields(all[..node_count(newton.spaces())].to_vec());
        let [courant, diffusion] = numbers::of(newton.form, &fields, now, step);
        // Its factors are no part of the march.
        let mut log = Log::new(None, Vec::new());
        let modes =
            || Modes::new(&mut Newton::new(newton.form, newton.method, &mut log), time.scheme, (all, now), step);
        let modes = time.scheme.has_limit().then(modes).and_then(Result::ok);
        let longest = modes.as_ref().and_then(Modes::longest_step);
        let grows = |modes: &Modes| libm::pow(modes.growth(step), time.count(step)) > NOTICEABLE;
        let unstable =
            longest.is_some_and(|longest| step > longest * (1.0 + 1e-8)) && modes.as_ref().is_some_and(grows);
        Self { courant, diffusion, step: longest, unstable }
    }

    /// Whether a problem's own step would be past the limit if the cells were halved.
    pub(super) fn is_near_limit(&self, problem: &Problem) -> bool {
        let step = problem.time.filter(|time| !time.is_chosen).and_then(|time| time.step);
        step.zip(self.step).is_some_and(|(step, longest)| step * libm::exp2(problem.step_power()) > longest)
    }

    /// The worse of two in each respect.
    pub(super) fn worse(self, other: Self) -> Self {
        Self {
            courant: self.courant.max(other.courant),
            diffusion: self.diffusion.max(other.diffusion),
            step: self.step.into_iter().chain(other.step).reduce(f64::min),
            unstable: self.unstable || other.unstable,
        }
    }
}
