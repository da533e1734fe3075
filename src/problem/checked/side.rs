//! What every kind of domain has: named sides, and the ranges of its coordinates.

use super::{context::Context, reader::Node};
use crate::error::Result;

/// The word for every outer edge that has no condition of its own.
pub const ALL: &str = "all";

/// A part of the boundary, or a curve inside a file's mesh, that can be given a condition.
pub struct Side {
    pub name: String,
    /// The number of a file's group, by which it can be called too.
    pub alias: Option<String>,
    /// Whether it has edges on the boundary.
    pub outer: bool,
    /// Whether it has edges inside the domain.
    pub inner: bool,
}

impl Side {
    pub(super) fn outer(name: &str) -> Self {
        Self { name: name.to_owned(), alias: None, outer: true, inner: false }
    }
}

pub(super) fn range(node: &Node, context: &Context) -> Result<[f64; 2]> {
    let [from, to] = node.pair("[0, 1]")?.map(|end| end.number(&context.scope));
    let (from, to) = (from?, to?);
    if from >= to {
        return Err(node.error(text!("The second end must be above the first, as in [0, 1].")));
    }
    if !(1e-50..1e50).contains(&(to - from)) || to - from < 1e-10 * from.abs().max(to.abs()) {
        return Err(node.error(text!(
            "A range of this size and position cannot be computed on accurately. Shift it towards 0, or change the units."
        )));
    }
    Ok([from, to])
}
