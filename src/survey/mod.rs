//! What the data show on a plain mesh, before any method is chosen.
//!
//! Every problem has a [`Sampler`], which finds its breaks and the ranges of its formulas. A scalar problem also has a
//! [`Survey`] of its coefficients, which finds its walls, its layers and its scales.

mod breaks;
mod coefficients;
pub mod contacts;
mod coverage;
mod deltas;
mod events;
pub mod features;
pub mod inflow;
pub mod layers;
mod rise;
mod sampler;
mod seams;
pub mod shapes;
pub mod smoothness;
mod walls;
mod zeros;

pub use coefficients::Survey;
pub use coverage::{Balance, Coverage, Gap, RoughData, Verdict, Window};
pub use events::{Events, LEAST_STEPS};
pub use sampler::Sampler;
pub use walls::roots as wall_roots;
pub use zeros::{Line, jumps_across, zeros};
