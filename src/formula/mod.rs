//! Formulas: read them, differentiate them, evaluate them in batches, typeset them.
//!
//! A [`Scope`] reads text into a syntax tree, which is kept for typesetting, and lowers the tree into an [`Expr`]: a
//! node of a [`Graph`] in which equal subexpressions are one node. A [`Program`] evaluates expressions over a
//! [`Batch`] of points. Only the parser recurses, and only on brackets, whose depth is limited.

mod batch;
mod dependence;
mod glossary;
mod graph;
mod interval;
mod lower;
mod mathml;
mod operation;
mod program;
mod read;
mod renaming;
mod scope;
mod statements;
mod symbolic;
mod systems;
#[cfg(test)]
mod tests;
mod var;
mod variables;
mod written;

pub use batch::{Batch, Values};
pub use glossary::Named;
pub use graph::{Expr, Graph, Listing};
pub use interval::Interval;
pub use mathml::{name as typeset_name, prime};
pub use program::Program;
pub use read::{Measured, is_name, plain_name};
pub use renaming::{Reading, Renaming};
pub use scope::{Formula, Scope};
pub use statements::{Sought, Stated, find_time, find_unknowns, is_free_name};
pub use symbolic::Symbolic;
pub use systems::{AUTO, Search, Typed, exact_name, has_space_derivative, too_many_unknowns};
pub use var::{AXES, Counts, Derivative, MOST_UNKNOWNS, SOLUTION, Var};
pub use variables::Variables;
pub use written::{Coefficients, Coordinates, Frame, Line, Measure, Place};
