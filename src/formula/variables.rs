//! What a problem calls its coordinates and its unknowns.

use crate::text::rounded;
use serde::{Deserialize, Serialize};

/// Before an unknown's name, it makes that of its exact solution.
pub(super) const EXACT_OF: &str = "exact_of_";

/// The user's names for the variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variables {
    /// The axes of the mesh, which on a polar domain are x and y. With no domain there is one, and it has no name.
    pub axes: Vec<String>,
    /// The unknowns, in their order. A vector u is there as u_1 and u_2.
    pub unknowns: Vec<String>,
    /// The vectors among them.
    #[serde(default)]
    pub vectors: Vec<String>,
    /// Whether the problem is a system, or any other that the keys a to f could not state.
    #[serde(default)]
    pub system: bool,
    /// Whether points are given by r and theta.
    pub polar: bool,
    /// Whether t is the time. In a steady problem it is a free name.
    pub transient: bool,
    /// What the equation calls the time. The name t stays open to it.
    pub time: String,
    /// What an eigenproblem calls its eigenvalue.
    #[serde(default)]
    pub eigenvalue: Option<String>,
}

impl Variables {
    /// What books call a time that has been scaled or reversed.
    pub(crate) const OTHER_TIMES: [&str; 2] = ["tau", "Fo"];

    /// x, y, t and u.
    pub fn usual(dimension: usize) -> Self {
        let axes = ["x", "y"][..dimension].iter().map(|&name| name.to_owned()).collect();
        let (unknowns, time) = (vec!["u".to_owned()], "t".to_owned());
        Self {
            axes,
            unknowns,
            vectors: Vec::new(),
            system: false,
            polar: false,
            transient: true,
            time,
            eigenvalue: None,
        }
    }

    pub(crate) fn with_eigenvalue(self, name: Option<&str>) -> Self {
        Self { eigenvalue: name.map(str::to_owned), ..self }
    }

    /// Whether there is no domain, so that the equations are ordinary ones in time.
    pub fn are_ordinary(&self) -> bool {
        self.axes[0].is_empty()
    }

    /// The places among the unknowns of a scalar, of a component, or of both components of a vector.
    pub fn places(&self, name: &str) -> Option<std::ops::Range<usize>> {
        let count = 1 + usize::from(self.vectors.iter().any(|vector| vector == name));
        let first = if count == 1 { name.to_owned() } else { format!("{name}_1") };
        self.unknowns.iter().position(|unknown| *unknown == first).map(|first| first..first + count)
    }

    /// The scalar or the vector that an unknown is or belongs to.
    pub fn whole(&self, unknown: usize) -> &str {
        let holds = |vector: &&String| self.places(vector).is_some_and(|places| places.contains(&unknown));
        self.vectors.iter().find(holds).unwrap_or(&self.unknowns[unknown])
    }

    /// Whether the axes and the unknown have their usual names.
    pub fn are_usual(&self) -> bool {
        *self == Self { transient: self.transient, ..Self::usual(self.axes.len()) }
    }

    /// The names of the coordinates in which points are given.
    pub fn coordinates(&self) -> Vec<&str> {
        if self.polar { vec!["r", "theta"] } else { self.axes.iter().map(String::as_str).collect() }
    }

    /// The position in the mesh of a point that is given in those coordinates.
    pub fn position(&self, [first, second]: [f64; 2]) -> [f64; 2] {
        if self.polar { [first * libm::cos(second), first * libm::sin(second)] } else { [first, second] }
    }

    /// A position in the mesh as it reads in a message.
    pub fn describe(&self, [x, y]: [f64; 2]) -> String {
        let own =
            if self.polar { [libm::hypot(x, y), libm::atan2(y, x).rem_euclid(std::f64::consts::TAU)] } else { [x, y] };
        let named = self.coordinates().into_iter().zip(own).filter(|(axis, _)| !axis.is_empty());
        let parts = named.map(|(axis, at)| format!("{axis} = {}", rounded(at, 6)));
        parts.collect::<Vec<_>>().join(", ")
    }
}
