//! The schemes in time, and the words for them.

use super::reader::Node;
use crate::error::Result;

/// Rudomin's choice, which is Galerkin's method in time.
const THETA: f64 = 2.0 / 3.0;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Scheme {
    Sdirk4,
    Sdirk2,
    /// With the weight of the new time.
    Theta(f64),
    /// The trapezoidal rule for a wave and its velocity.
    Newmark,
    /// Five of its steps in one, of order 4.
    Newmark4,
    /// The explicit scheme of transport. It has no name of its own, since its steps must adapt.
    Ssprk4,
    Rk4,
    Bdf2,
    /// The central difference in time, of the first derivative or of the second.
    Leapfrog,
    /// These two are explicit Euler steps, to which the method `differences` adds terms that depend on the step.
    LaxFriedrichs,
    LaxWendroff,
}

/// Each scheme with its word, and then the other words that courses have for it.
const WORDS: [(Scheme, &[&str]); 13] = [
    (Scheme::Sdirk2, &["sdirk2"]),
    (Scheme::Theta(THETA), &["theta"]),
    (Scheme::Sdirk4, &["sdirk4"]),
    (Scheme::Newmark, &["newmark"]),
    (Scheme::Newmark4, &["newmark4"]),
    (Scheme::Theta(0.0), &["explicit-euler", "explicit", "forward-euler", "euler", "ftcs", "euler-explicit"]),
    (Scheme::Theta(1.0), &["backward-euler", "implicit", "implicit-euler", "btcs", "euler-implicit"]),
    (Scheme::Theta(0.5), &["crank-nicolson", "crank-nicholson", "cn", "trapezoidal"]),
    (Scheme::Bdf2, &["bdf2", "bdf-2"]),
    (Scheme::Rk4, &["rk4", "rk-4", "runge-kutta", "runge-kutta-4"]),
    (Scheme::Leapfrog, &["leapfrog", "leap-frog", "verlet", "central", "ctcs"]),
    (Scheme::LaxFriedrichs, &["lax-friedrichs", "lax-friedrich"]),
    (Scheme::LaxWendroff, &["lax-wendroff"]),
];

impl Scheme {
    pub(super) fn read(node: &Node) -> Result<Self> {
        if node.says("upwind") {
            return Err(node.error(text!(
                "upwind is a difference in space. Set method.convection = \"upwind\", and here explicit-euler."
            )));
        }
        Ok(WORDS[node.choice_among(&WORDS.map(|it| it.1))?].0)
    }

    /// The power of the step with which the estimate of its error falls.
    pub fn error_order(self) -> i32 {
        if self.is_high() || self == Self::Rk4 { 4 } else { 2 }
    }

    /// Whether it is one of those of order 4 that Malla chooses itself.
    pub fn is_high(self) -> bool {
        matches!(self, Self::Sdirk4 | Self::Newmark4 | Self::Ssprk4)
    }

    pub fn is_lax(self) -> bool {
        matches!(self, Self::LaxFriedrichs | Self::LaxWendroff)
    }

    /// Whether its steps must be of one size.
    pub fn is_fixed(self) -> bool {
        self.is_lax() || matches!(self, Self::Bdf2 | Self::Leapfrog)
    }

    /// The weight of the new time, if a step is one of the theta method.
    pub fn theta(self) -> Option<f64> {
        if let Self::Theta(theta) = self { Some(theta) } else { self.is_lax().then_some(0.0) }
    }

    /// Whether it moves the unknowns along their own rates, and solves with nothing but the mass matrix.
    pub fn steps_rates(self) -> bool {
        matches!(self, Self::Rk4 | Self::Leapfrog)
    }

    /// Whether a fixed step can be too long to be stable.
    pub fn has_limit(self) -> bool {
        self.theta().is_some_and(|theta| theta < 0.5) || self.steps_rates()
    }
}
