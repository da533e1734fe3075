//! The values that a problem asks of its solution, and the estimates of their errors.

mod estimates;
pub mod exact;
mod flux;
mod line;
mod reading;
mod sides;
pub mod singular;

pub use estimates::{Doubts, SHARED, shortfalls};
pub use reading::Reading;
pub use sides::{angle_of, inflows};

use crate::mesh::Location;
use crate::problem::Problem;
use serde::{Serialize, Serializer};
use std::ops::Index;

/// One measure, as it was found.
#[derive(Clone, Copy, Default)]
pub struct Found {
    /// Not a number, if there is none.
    pub value: f64,
    /// How large it would be if nothing in it cancelled or were 0 by chance.
    pub size: f64,
    /// The error that a second solution may share, such as that of its quadrature.
    pub noise: f64,
    /// Where it was taken, if at one place.
    pub location: Option<Location>,
}

/// What a study can follow: the values, then the time of an event unless a value has its name.
pub fn followed(problem: &Problem, reading: &Reading) -> ByName<f64> {
    let mut all = reading.values(problem);
    if problem.output.questions.until.is_some() && all.get("time").is_none() {
        all.0.push(("time".to_owned(), reading.snapshot.time));
    }
    all
}

/// Things under the user's names, in the order given.
#[derive(Clone, Debug, PartialEq)]
pub struct ByName<T>(pub(crate) Vec<(String, T)>);

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> ByName<T> {
    /// The one with this name.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Each, with its name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, item)| (name.as_str(), item))
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Index<&str> for ByName<T> {
    type Output = T;

    fn index(&self, name: &str) -> &T {
        self.get(name).unwrap_or_else(|| panic!("nothing is called {name}"))
    }
}

impl<T: Serialize> Serialize for ByName<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
