//! A solution as files that other programs read.
//!
//! ```
//! let text = "
//!     domain.x = [0, 1]
//!     boundary = { left.value = 1, right.value = 3 }
//!     method = { name = 'fem', degree = 1, cells = 1 }
//! ";
//! let solution = malla::solve(&malla::Document::parse(text)?, &malla::Files::new())?;
//! assert_eq!(solution.to_csv(), "x,u\n0,1\n1,3\n");
//! # Ok::<(), malla::Error>(())
//! ```

mod csv;
mod nodes;
mod picture;
mod scikit;
mod vtu;

pub(crate) use csv::table;
pub use picture::Picture;
pub use scikit::to_scikit_fem;

use crate::field::{Exact, Field};
use crate::formula::Variables;
use crate::solve::Solution;

/// A field, with what is known about it.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub field: &'a Field,
    /// The other unknowns of a system, and the exact solution of each.
    pub others: &'a [Field],
    pub exact_others: &'a [Option<Exact>],
    /// Nothing, in a steady problem.
    pub time: Option<f64>,
    pub exact: Option<&'a Exact>,
    pub variables: &'a Variables,
    /// Theta, on a polar domain.
    pub angle: Option<&'a Exact>,
    /// Each component of `output.fields`.
    pub derived: &'a [(String, Field)],
}

impl Subject<'_> {
    /// The highest of any unknown.
    fn degree(&self) -> usize {
        self.others.iter().map(|field| field.space().degree()).fold(self.field.space().degree(), usize::max)
    }
}

impl Solution {
    fn subject(&self) -> Subject<'_> {
        Subject {
            field: &self.field,
            others: &self.others,
            exact_others: &self.exact_others,
            time: self.report.time,
            exact: self.exact.as_ref(),
            variables: &self.variables,
            angle: self.angle.as_ref(),
            derived: &self.derived.0,
        }
    }

    /// Each unknown at each node, with the exact solution and the error where those are known, and the derived fields. A jump has
    /// a row for each side.
    pub fn to_csv(&self) -> String {
        self.subject().csv()
    }

    /// The mesh and the unknowns as a VTK unstructured grid, whose cells have the degree and the curved edges of the solution's.
    pub fn to_vtu(&self) -> String {
        self.subject().vtu()
    }
}
