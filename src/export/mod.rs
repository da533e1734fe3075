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
    /// Each component of `output.fields`, and of the modes.
    pub derived: &'a [(String, Field)],
}

impl Subject<'_> {
    /// The highest of any unknown.
    fn degree(&self) -> usize {
        self.others.iter().map(|field| field.space().degree()).fold(self.field.space().degree(), usize::max)
    }
}

/// Each unknown of each mode as a column: `mode1` and so on, or in a system `mode1_u`.
fn named_modes<'a>(variables: &'a Variables, modes: &'a [Vec<Field>]) -> impl Iterator<Item = (String, Field)> + 'a {
    let name = |number: usize, unknown: &str| match variables.unknowns.len() {
        1 => format!("mode{number}"),
        _ => format!("mode{number}_{unknown}"),
    };
    modes.iter().zip(1..).flat_map(move |(mode, number)| {
        variables.unknowns.iter().zip(mode).map(move |(unknown, field)| (name(number, unknown), field.clone()))
    })
}

impl Solution {
    /// The derived fields, then the modes.
    fn further_fields(&self) -> Vec<(String, Field)> {
        self.derived.0.iter().cloned().chain(named_modes(&self.variables, &self.modes)).collect()
    }

    fn subject<'a>(&'a self, derived: &'a [(String, Field)]) -> Subject<'a> {
        Subject {
            field: &self.field,
            others: &self.others,
            exact_others: &self.exact_others,
            time: self.report.time,
            exact: self.exact.as_ref(),
            variables: &self.variables,
            angle: self.angle.as_ref(),
            derived,
        }
    }

    /// Each unknown at each node, with the exact solution and the error where those are known, the derived fields and
    /// every mode. A jump has a row for each side.
    pub fn to_csv(&self) -> String {
        self.subject(&self.further_fields()).csv()
    }

    /// The mesh and the unknowns as a VTK unstructured grid, whose cells have the degree and the curved edges of the solution's.
    /// That of an eigenproblem has every mode, and the eigenvalues.
    pub fn to_vtu(&self) -> String {
        let further = self.further_fields();
        let subject = self.subject(&further);
        self.spectrum.as_ref().map_or_else(|| subject.vtu(), |spectrum| subject.vtu_with(&spectrum.values))
    }
}
