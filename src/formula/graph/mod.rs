//! Expressions as nodes of one graph without cycles, in which equal subexpressions are the same node.

mod angle;
mod arena;
mod collect;
mod derivative;
mod expr;
mod factor;
mod identity;
mod jets;
mod rewrite;
mod simplify;
mod special;
mod spelling;
mod terms;

pub(super) use arena::{Id, Node};
pub use expr::{Expr, Graph};
pub use spelling::Listing;
pub(super) use spelling::{Dialect, Speller};
