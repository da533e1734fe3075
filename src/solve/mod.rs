//! From a document to its solution: choose a method, run it, refine if that was left open, and check the answer.

mod adapt;
mod answers;
pub(crate) mod branch;
mod checks;
mod clock;
mod extent;
mod extremes;
mod functionals;
mod guess;
pub mod inside;
mod log;
mod newton;
mod oblique;
mod pass;
mod plan;
mod recipe;
mod report;
mod run;
mod steady;
mod stepper;
mod tableau;
mod task;
mod transient;
pub(crate) mod trial;
mod used;

pub use answers::ByName;
pub(crate) use extent::finite_problem;
pub use extent::{solve, solve_with};
pub use functionals::{Functionals, Moment, Summary};
pub use log::{Event, Iteration, Series};
pub(crate) use plan::Plan;
pub(crate) use recipe::solve_problem;
pub use recipe::{Options, Solution};
pub use report::Report;
pub(crate) use tableau::Tableau;
pub use used::Used;
