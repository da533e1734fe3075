//! Malla solves `d u_t - div(a grad u) + div(b u) + c u = f` in one and two dimensions, by finite elements,
//! collocation and optimal functions. It also solves systems, equations of up to fourth order, and ordinary equations,
//! all from their text: see the manual's `docs/systems.md`.
//!
//! A problem is a [`Document`], read from TOML, JSON or a link. Its keys are in the manual's `docs/problem.md`.
//! [`solve()`] turns it into a [`Solution`]: a [`Report`] of figures and warnings, and the computed [`Field`].
//! That is the first unknown of a system, and [`Solution::others`] has the rest.
//!
//! ```
//! use malla::{Document, ErrorCode, Files, solve};
//!
//! let mut problem = Document::parse(
//!     r#"
//!     domain.circle = { center = [0, 0], radius = 1 }
//!     equation.f = 4
//!     boundary.outer.value = 0
//!     method.tolerance = 1e-5
//!     "#,
//! )?;
//! let solution = solve(&problem, &Files::new())?;
//! assert!(solution.report.warnings.is_empty());
//!
//! // The solution is 1 - x^2 - y^2.
//! let [u, u_x, _] = solution.field.at([0.5, 0.0]).expect("the point is inside");
//! assert!((u - 0.75).abs() < 1e-4 && (u_x + 1.0).abs() < 1e-3);
//!
//! // A mistake is an error that names its key.
//! problem.set("equation.f", "4 +")?;
//! let error = solve(&problem, &Files::new()).err().expect("the formula is unfinished");
//! assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Input, Some("equation.f")));
//! # Ok::<(), malla::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Read a problem and its mesh from disk | [`Document::open`], [`Document::files_in`] |
//! | Make or open a link | [`Document::to_link`], [`Document::from_link`] |
//! | Follow time steps and iterations | [`solve_with`], [`Event`] |
//! | Export | [`Solution::to_csv`], [`Solution::to_vtu`], [`Picture`], [`to_scikit_fem`] |
//! | Refine, compare and sweep | [`study()`] |
//! | See a method's functions and matrices | [`inside()`], [`matrices()`] |
//! | See where the error lies | [`indicators()`] |
//! | Start from an example | [`gallery`] |
//!
//! The feature `cli`, which is on by default, builds the command `malla`. The library does not need it.

#[macro_use]
pub mod text;

#[doc(hidden)]
pub mod basis;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
pub mod error;
mod export;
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
pub mod study;
mod survey;
#[cfg(target_arch = "wasm32")]
mod web;

pub use error::{Error, ErrorCode, Result, Warning, WarningCode};
pub use export::{Picture, to_scikit_fem};
pub use field::{Errors, Exact, Field};
pub use formula::Variables;
pub use linalg::{Blocks, SparsityPattern, SparsityPattern as Portrait, Spot};
pub use method::{CellMatrix, Role};
#[doc(hidden)]
pub use problem::Domain;
pub use problem::{Convection, Diagonal, Local, Name, Nonlinear, Treatment, Variant};
pub use problem::{Document, Files, Parameter, Scale, Source, Statement, Typeset, gallery, typeset};
pub use solve::indicators::{Indicators, indicators};
pub use solve::inside::{Function, Inside, inside};
pub use solve::matrices::{DegreeOfFreedom, Matrices, MatrixTerm, SparseMatrix, matrices};
pub use solve::{
    ByName, Event, Functionals, Functionals as Figures, Iteration, Moment, Options, Report, Series, Solution,
    Stability, Summary, Used, solve, solve_with,
};
pub use study::{Study, study, study_with};
pub use text::{Language, language, set_language};
