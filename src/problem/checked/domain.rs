//! Where the problem lives.

use super::side::{Side, range};
use super::{Document, Files, Problem, context::Context, mesh_file, reader::Node, reader::Table, shapes};
use crate::error::Result;
use crate::formula::Coordinates;
use crate::mesh::{Geometry, SIDES, Symmetry};

pub const KEYS: [&str; 9] = ["x", "y", "symmetry", "polygon", "circle", "curves", "holes", "regions", "mesh"];

/// An interval, a rectangle, a shape or the mesh of a file.
pub struct Domain {
    /// The ends of x, and in 2D of y: for a shape or a file, those of the box round it.
    pub ranges: Vec<[f64; 2]>,
    /// What the coordinates stand for.
    pub symmetry: Symmetry,
    /// Nothing for an interval, or for a rectangle without holes or regions.
    pub geometry: Option<Geometry>,
    /// The sides, in the order of their indices in a mesh.
    pub named: Vec<Side>,
}

impl Domain {
    /// The domain of a problem.
    pub fn of(document: &Document, files: &Files) -> Result<Self> {
        Ok(Problem::read(document, files)?.domain)
    }

    /// The names of the sides, in the order of their indices in a mesh.
    pub fn sides(&self) -> Vec<&str> {
        self.named.iter().map(|side| side.name.as_str()).collect()
    }

    /// The coordinates in which derivatives are taken.
    pub(crate) fn coordinates(&self) -> Coordinates {
        Coordinates { dimension: self.ranges.len(), power: self.symmetry.power() }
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
    let kind = table.one_of(&["x", "polygon", "circle", "curves", "mesh"])?;
    table.one_of(&["y", "polygon", "circle", "curves", "mesh"])?;
    let is_cut = ["holes", "regions"].iter().any(|key| table.get(key).is_some_and(|node| !node.list().is_empty()));
    let (ranges, geometry, named) = if kind.is_none_or(|kind| kind.0 == 0) && !is_cut {
        let mut ranges = vec![range(table.require("x", "[0, 1]")?, context)?];
        if context.dimension == 2 {
            ranges.push(range(table.require("y", "[0, 1]")?, context)?);
        }
        let named = SIDES[..2 * ranges.len()].iter().map(|name| Side::outer(name)).collect();
        (ranges, None, named)
    } else {
        let (geometry, named) = match table.get("mesh") {
            Some(node) => mesh_file::read(table, node, context)?,
            None => shapes::read(table, context)?,
        };
        let [low, high] = geometry.bounds();
        // A side on the axis may miss it by rounding.
        let left = if low[0].abs() < 1e-12 * high[0] { 0.0 } else { low[0] };
        (vec![[left, high[0]], [low[1], high[1]]], Some(geometry), named)
    };
    let symmetry = table.read("symmetry", |node| symmetry(node, &ranges))?.unwrap_or_default();
    Ok(Domain { ranges, symmetry, geometry, named })
}

fn symmetry(node: &Node, ranges: &[[f64; 2]]) -> Result<Symmetry> {
    let symmetry =
        [Symmetry::Cylinder, Symmetry::Sphere, Symmetry::Plane][node.choice(&["cylinder", "sphere", "none"])?];
    if symmetry == Symmetry::Sphere && ranges.len() == 2 {
        return Err(
            node.error(text!("Spherical symmetry leaves one dimension. Give domain.x alone, or use \"cylinder\"."))
        );
    }
    if symmetry != Symmetry::Plane && ranges[0][0] < 0.0 {
        return Err(node.error(text!("With a symmetry x is the radius, so the domain must start at x = 0 or above.")));
    }
    Ok(symmetry)
}
