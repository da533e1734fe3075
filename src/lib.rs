//! Malla solves `d u_t - div(a grad u) + div(b u) + c u = f` in one and two dimensions.

#[macro_use]
pub mod text;

#[doc(hidden)]
pub mod basis;
pub mod error;
#[doc(hidden)]
pub mod field;
#[doc(hidden)]
pub mod figure;
#[doc(hidden)]
pub mod formula;
#[doc(hidden)]
pub mod linalg;
#[doc(hidden)]
pub mod mesh;
mod method;
mod problem;
mod solve;
#[cfg(target_arch = "wasm32")]
mod web;

pub use error::{Error, ErrorCode, Result, Warning, WarningCode};
pub use field::{Errors, Exact, Field};
#[doc(hidden)]
pub use problem::Domain;
pub use problem::{Diagonal, Local, Name, Nonlinear, Treatment, Variant};
pub use problem::{Document, Files, Parameter, Scale, Statement, Typeset, gallery, typeset};
pub use solve::{Event, Figures, Iteration, Moment, Options, Report, Series, Solution, Used, solve, solve_with};
pub use text::{Language, language, set_language};
