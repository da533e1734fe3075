//! What every kind of domain has: named sides, and the ranges of its coordinates.

use super::{context::Context, reader::Node};
use crate::error::Result;

/// The word for every outer edge that has no condition of its own.
pub const ALL: &str = "all";

/// A part of the boundary, or a curve inside a file's mesh, that can be given a condition.
pub struct Side {
    pub name: String,
    /// What it can be called too: the number of a file's group, or `inner` and `outer` at the ends of a radius.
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

/// An end that is a word for infinity, unless the user has that name.
fn infinite(node: &Node, context: &Context) -> Option<f64> {
    let text: String = node.text().ok()?.split_whitespace().collect();
    let word = text.strip_prefix(['+', '-', '−']).unwrap_or(&text);
    let is_infinite = ["inf", "infinity", "infinito", "∞", r"\infty", "oo"].contains(&&*word.to_lowercase());
    (is_infinite && context.scope.read("", word, &[]).is_err()).then_some(if text.starts_with(['-', '−']) {
        -f64::INFINITY
    } else {
        f64::INFINITY
    })
}

pub(super) fn range(node: &Node, context: &Context) -> Result<[f64; 2]> {
    match open_range(node, context)? {
        (range, [false, false]) => Ok(range),
        _ => {
            Err(node.error(text!("Only an interval or a rectangle without holes can be infinite. End this far away.")))
        }
    }
}

/// A range, and whether each end is infinite. Such an end gets a place for the time being.
pub(super) fn open_range(node: &Node, context: &Context) -> Result<([f64; 2], [bool; 2])> {
    let [from, to] =
        node.pair("[0, 1]")?.map(|end| infinite(&end, context).map_or_else(|| end.number(&context.scope), Ok));
    let (from, to) = (from?, to?);
    let (cut, reach) = ([from, to].map(f64::is_infinite), |end: f64| if end == 0.0 { 1.0 } else { end.abs() });
    if from >= to {
        return Err(node.error(text!("The second end must be above the first, as in [0, 1].")));
    }
    let (from, to) = match cut {
        [true, true] => (-1.0, 1.0),
        [true, false] => (to - reach(to), to),
        [false, true] => (from, from + reach(from)),
        [false, false] => (from, to),
    };
    if !(1e-50..1e50).contains(&(to - from)) || to - from < 1e-10 * from.abs().max(to.abs()) {
        return Err(node.error(text!(
            "A range of this size and position cannot be computed on accurately. Shift it towards 0, or change the units."
        )));
    }
    Ok(([from, to], cut))
}
