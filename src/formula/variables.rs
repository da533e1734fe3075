//! What a problem calls its coordinates and its unknowns.

use crate::text::rounded;
use serde::{Deserialize, Serialize};

/// The user's names for the variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Variables {
    /// The axes of the mesh, which on a polar domain are x and y.
    pub axes: Vec<String>,
    /// The unknowns, in their order.
    pub unknowns: Vec<String>,
    /// Whether points are given by r and theta.
    pub polar: bool,
    /// Whether t is the time. In a steady problem it is a free name.
    pub transient: bool,
    /// What the equation calls the time. The name t stays open to it.
    pub time: String,
}

impl Variables {
    /// What books call a time that has been scaled or reversed.
    pub(crate) const OTHER_TIMES: [&str; 2] = ["tau", "Fo"];

    /// x, y, t and u.
    pub fn usual(dimension: usize) -> Self {
        let axes = ["x", "y"][..dimension].iter().map(|&name| name.to_owned()).collect();
        Self { axes, unknowns: vec!["u".to_owned()], polar: false, transient: true, time: "t".to_owned() }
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
        let parts = self.coordinates().into_iter().zip(own).map(|(axis, at)| format!("{axis} = {}", rounded(at, 6)));
        parts.collect::<Vec<_>>().join(", ")
    }
}
