//! Where the problem lives.

use super::{context::Context, reader::Node, reader::Table};
use crate::error::{Error, Result};
use crate::mesh::{SIDES, Symmetry};

pub const KEYS: [&str; 9] = ["x", "y", "symmetry", "polygon", "circle", "curves", "holes", "regions", "mesh"];

/// An interval or a rectangle.
pub struct Domain {
    /// The ends of x, and in 2D of y.
    pub ranges: Vec<[f64; 2]>,
    pub symmetry: Symmetry,
}

impl Domain {
    /// The names of the sides, in the order of their indices in a mesh.
    pub fn sides(&self) -> Vec<&str> {
        SIDES[..2 * self.ranges.len()].to_vec()
    }

    /// The distance along an axis within which two coordinates count as one.
    pub fn resolution(&self, axis: usize) -> f64 {
        let [from, to] = self.ranges[axis];
        1e-11 * (to - from) + 16.0 * f64::EPSILON * from.abs().max(to.abs())
    }
}

pub fn dimension(table: &Table) -> usize {
    if table.keys().all(|key| key == "x" || key == "symmetry") && table.get("x").is_some() { 1 } else { 2 }
}

pub fn read(table: &Table, context: &Context) -> Result<Domain> {
    if let Some(key) = table.keys().find(|key| KEYS[3..].contains(key)) {
        let message =
            text!("This release solves on intervals and rectangles. Give domain.x, and for a rectangle domain.y.");
        return Err(Error::unsupported(&table.field(key), message));
    }
    let mut ranges = vec![range(table.require("x", "[0, 1]")?, context)?];
    ranges.extend(table.read("y", |node| range(node, context))?);
    let symmetry = table.read("symmetry", |node| symmetry(node, &ranges))?.unwrap_or_default();
    Ok(Domain { ranges, symmetry })
}

fn range(node: &Node, context: &Context) -> Result<[f64; 2]> {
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

fn symmetry(node: &Node, ranges: &[[f64; 2]]) -> Result<Symmetry> {
    let symmetry =
        [Symmetry::Cylinder, Symmetry::Sphere, Symmetry::Plane][node.choice(&["cylinder", "sphere", "none"])?];
    if symmetry == Symmetry::Sphere && ranges.len() == 2 {
        return Err(node.error(text!("Spherical symmetry leaves one dimension. Remove domain.y, or use \"cylinder\".")));
    }
    if symmetry != Symmetry::Plane && ranges[0][0] < 0.0 {
        return Err(node.error(text!("With a symmetry x is the radius, so the domain must start at x = 0 or above.")));
    }
    Ok(symmetry)
}
