//! Follows the stability of fixed steps through a march, and warns of a step that is past its limit.

use super::march::March;
use crate::error::{Error, Result, Warning, WarningCode};
use crate::field::node_count;
use crate::linalg::max_norm;
use crate::problem::{MOST_STEPS, Problem};
use crate::solve::stability::Stability;
use crate::text::{Text, rounded};

/// A step that Malla chooses is at most this share of the longest stable one.
const MARGIN: f64 = 0.9;
/// If the limit can change, it is found again so many times, and whenever the solution has grown by this factor.
const LOOKS: usize = 6;
const GROWN: f64 = 1.2;
const MOST_LOOKS: usize = 40;
/// An unstable march ends before it passes these sizes, if it is not linear and if it is. Results then still exist.
const TOO_LARGE: [f64; 2] = [1e30, 1e100];

pub struct Watch {
    pub step: f64,
    pub stability: Stability,
    /// The size of the solution at the last look, and the number of looks.
    size: f64,
    looks: usize,
}

fn size(march: &March, all: &[f64]) -> f64 {
    max_norm(&all[..node_count(march.newton.spaces())])
}

impl Watch {
    /// With a `share`, the step is no longer than that much of a stable one.
    pub fn new(march: &March, mut step: f64, share: Option<f64>) -> Result<Self> {
        let (time, at) =
            (march.time, |step: f64| Stability::at(march.newton, march.time, (&march.u, march.time.start), step));
        let mut stability = at(step.min(time.end - time.start));
        let longest = share.zip(stability.step).map(|(share, longest)| share * MARGIN * longest);
        if let Some(longest) = longest.filter(|&longest| longest > 0.0 && longest < step) {
            if time.count(longest) > MOST_STEPS as f64 {
                let message = text!(
                    "On this mesh the scheme would take more than 1,000,000 stable steps. Use fewer cells, or an implicit scheme."
                );
                return Err(Error::limit("time.scheme", message));
            }
            step = (time.end - time.start) / time.count(longest);
            stability = at(step);
        }
        Ok(Self { step, stability, size: size(march, &march.u), looks: 0 })
    }

    /// Looks again after so many steps, if that is due.
    pub fn follow(&mut self, march: &March, [done, count]: [usize; 2]) {
        let (form, now) = (march.task.form, size(march, &march.u));
        let is_due = done.is_multiple_of(count.div_ceil(LOOKS)) || now > GROWN * self.size && self.looks < MOST_LOOKS;
        if is_due && done < count && !self.stability.unstable && !(form.linear && form.autonomous) {
            let own = Stability::at(march.newton, march.time, (&march.u, march.progress.now), self.step);
            (self.stability, self.size, self.looks) = (self.stability.worse(own), now, self.looks + 1);
        }
    }

    /// Whether an unstable march can go on to an iterate.
    pub fn admits(&self, march: &March, next: Option<&[f64]>) -> bool {
        let most = TOO_LARGE[usize::from(march.task.form.linear)];
        !self.stability.unstable || march.progress.steps == 0 || next.is_some_and(|next| size(march, next) < most)
    }

    pub fn warning(&self, problem: &Problem, abandoned: Option<f64>) -> Option<Warning> {
        let longest = self.stability.step.filter(|_| self.stability.unstable)?;
        let message = if longest > 0.0 {
            text!(
                "This step is past the limit of stability, so errors grow with each one. On this mesh the longest stable step \
                 is {longest}. Use a shorter step, fewer cells, or an implicit scheme such as crank-nicolson.",
                longest = rounded_down(longest)
            )
        } else {
            text!(
                "For this equation the scheme is unstable at every step, so errors grow with each one. {remedy}",
                remedy = remedy(problem)
            )
        };
        let message = match abandoned {
            Some(now) => text!(
                "{message} The numbers grew too large to go on, so the result is that of t = {now}.",
                message,
                now = rounded(now, 6)
            ),
            None => message,
        };
        Some(Warning::new(WarningCode::Undershoot, message).at("time.step"))
    }
}

/// To four digits, of which the last is not raised.
fn rounded_down(step: f64) -> String {
    let unit = libm::exp10(libm::log10(step).floor() - 3.0);
    rounded((step / unit + 1e-6).floor() * unit, 4)
}

fn remedy(problem: &Problem) -> Text {
    match () {
        () if problem.is_of_second_order() => text!("Use the scheme leapfrog, or rk4."),
        () if problem.transport().is_some() && problem.time.is_some_and(|time| time.theta().is_some()) => {
            text!("Use the method differences with convection = \"upwind\", or the scheme lax-wendroff or rk4.")
        }
        () => text!("Use the scheme rk4, or crank-nicolson."),
    }
}
