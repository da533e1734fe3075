//! Follows the solution of a steady nonlinear problem as a parameter changes, round folds too, by pseudo-arclength
//! continuation (Keller 1977).
//!
//! The parameter p runs from 0 to 1 over the range of interest. Each iteration takes from the method's own factors the
//! Newton correction a and the slope b = du/dp, and moves by a + b dp, with the dp that keeps it on a plane across the
//! branch. So no method needs a bordered matrix.

mod corrector;
mod family;
mod stability;
mod walk;

pub use family::Family;
pub use stability::Stability;
pub use walk::{End, Walk};
