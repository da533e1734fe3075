//! Expressions as nodes of one graph without cycles, in which equal subexpressions are the same node.

mod arena;
mod derivative;
mod expr;
mod rewrite;
mod simplify;

pub(super) use arena::{Id, Node};
pub use expr::{Expr, Graph};
