//! Where the problem lives.

use super::layout::Layout;
use super::sector::Sector;
use super::side::{Side, open_range};
use super::{Document, Files, Problem, context::Context, mesh_file, shapes, typed_mesh};
use crate::error::{Error, Result};
use crate::formula::{Coordinates, Expr, Frame, Graph, Var};
use crate::mesh::{Geometry, Period, SIDES, Symmetry, Typed, gmsh};

/// An interval, a rectangle, a shape or the mesh of a file.
pub struct Domain {
    /// The ends of x, and in 2D of y: for a shape or a file, those of the box round it.
    pub ranges: Vec<[f64; 2]>,
    /// Whether each of those ends is a cut through a domain that goes on for ever.
    pub cut: [[bool; 2]; 2],
    /// The part that results describe, if it keeps a distance from the cuts.
    pub(crate) inner: Option<Vec<[f64; 2]>>,
    /// What the coordinates stand for.
    pub symmetry: Symmetry,
    /// Whether the symmetry was only recognised in the equation. Integrals are then reported without its weight.
    pub unweighted: bool,
    /// Nothing for an interval, or for a rectangle without holes or regions.
    pub geometry: Option<Geometry>,
    /// The sides, in the order of their indices in a mesh.
    pub named: Vec<Side>,
    /// The ranges of r and theta, if it is given by those.
    pub(super) sector: Option<Sector>,
    /// Whether it is a rectangle or an interval, with or without holes. Its first sides are then those of a grid.
    pub(super) is_box: bool,
    /// The pairs of sides that are joined.
    pub periods: Vec<Period>,
    /// The edges that a file says are opposite.
    pub(super) links: gmsh::Links,
    /// The nodes and the triangles, if they are typed.
    pub(crate) typed: Option<Typed>,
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

    /// Whether a side is joined to the opposite one.
    pub fn is_periodic(&self, side: usize) -> bool {
        self.periods.iter().any(|period| period.sides.contains(&side))
    }

    /// Whether it reaches the axis of its symmetry.
    pub(crate) fn has_axis(&self) -> bool {
        self.symmetry.power() > 0.0 && self.ranges[0][0] == 0.0
    }

    /// Whether a side lies at infinity, and so is where the domain is cut.
    pub(crate) fn is_cut(&self, side: usize) -> bool {
        self.line_of(side).is_some_and(|(_, at)| at.is_infinite())
    }

    /// The coordinates in which derivatives are taken.
    pub(crate) fn coordinates(&self) -> Coordinates {
        Coordinates::new(self.ranges.len(), self.symmetry.power())
    }

    /// What formulas need to know of it, beyond what its `layout` has told.
    pub(super) fn frame(&self, layout: Frame) -> Frame {
        let middle_angle = self.sector.map_or(layout.middle_angle, |it| it.angles[0].midpoint(it.angles[1]));
        Frame { middle_angle, ranges: [self.ranges[0], self.ranges[self.ranges.len() - 1]], ..layout }
    }

    /// The factor that takes the weight of a symmetry out of an integral, where it is to be left out.
    pub(crate) fn unweighting(&self, graph: &Graph) -> Expr {
        let weight = self.symmetry.weight(1.0) * graph.var(Var::X).powf(self.symmetry.power());
        if self.unweighted { 1.0 / weight } else { graph.constant(1.0) }
    }

    /// The ends along each axis of the part that results describe.
    pub(crate) fn drawn(&self) -> &[[f64; 2]] {
        self.inner.as_deref().unwrap_or(&self.ranges)
    }

    /// Whether every point within the ranges of its own coordinates is in it, or in one of its holes.
    pub(super) fn fills_its_coordinates(&self) -> bool {
        self.is_box || self.sector.is_some()
    }

    /// The ends of one of its coordinates, which are r and theta if `polar`. Those of a shape are of the box round it.
    pub(crate) fn ends(&self, axis: usize, polar: bool) -> [f64; 2] {
        let whole = [[0.0, self.ranges[0][1]], [0.0, std::f64::consts::TAU]];
        if polar { self.sector.map_or(whole, |it| [it.radii, it.angles])[axis] } else { self.drawn()[axis] }
    }

    /// Whether any end is infinite.
    pub(crate) fn is_infinite(&self) -> bool {
        self.cut.as_flattened().contains(&true)
    }

    /// Whether a coordinate lies between the ends of its axis.
    pub(crate) fn holds(&self, axis: usize, at: f64) -> bool {
        let ([from, to], [below, above], epsilon) = (self.ranges[axis], self.cut[axis], self.resolution(axis));
        (below || at > from + epsilon) && (above || at < to - epsilon)
    }

    /// The axis and the end that a side lies at, among the domain's own coordinates.
    fn end_of(&self, side: usize) -> Option<[usize; 2]> {
        let polar = || ["inner", "outer", "start", "end"].iter().position(|name| *name == self.named[side].name);
        let place = if self.sector.is_some() { polar() } else { Some(side).filter(|&side| self.is_box && side < 4) };
        place.map(|place| [place / 2, place % 2])
    }

    /// The coordinate that is constant along a side, and its value.
    pub(crate) fn line_of(&self, side: usize) -> Option<(usize, f64)> {
        let [axis, end] = self.end_of(side)?;
        let at = self.sector.map_or(self.ranges[axis], |sector| [sector.radii, sector.angles][axis])[end];
        Some((axis, if self.cut[axis][end] { [-f64::INFINITY, f64::INFINITY][end] } else { at }))
    }

    /// The outward normal of such a side.
    pub(super) fn normal_of(&self, side: usize, graph: &Graph) -> Option<[Expr; 2]> {
        let ([axis, end], [x, y]) = (self.end_of(side)?, Var::POSITION.map(|var| graph.var(var)));
        let radius = (x.powf(2.0) + y.powf(2.0)).sqrt();
        let normal = match self.sector {
            None => [0, 1].map(|own| graph.constant(f64::from(own == axis))),
            Some(_) if axis == 0 => [x / &radius, y / &radius],
            Some(_) => [-y / &radius, x / &radius],
        };
        Some(normal.map(|part| [-1.0, 1.0][end] * part))
    }

    /// The distance along an axis within which two coordinates count as one.
    pub fn resolution(&self, axis: usize) -> f64 {
        let [from, to] = self.ranges[axis];
        1e-11 * (to - from) + 16.0 * f64::EPSILON * from.abs().max(to.abs())
    }
}

pub fn read(layout: &Layout, context: &Context) -> Result<Domain> {
    let (table, mut cut, mut links) = (&layout.table, [[false; 2]; 2], Ok(Vec::new()));
    let is_cut = ["holes", "regions"].iter().any(|key| table.get(key).is_some_and(|node| !node.list().is_empty()));
    let (has_outline, mut typed) = (layout.has_outline(), None);
    let sector = layout.polar.then(|| Sector::read(layout, context)).transpose()?;
    let key = |axis: usize| layout.keys.get(axis).copied().unwrap_or(["x", "y"][axis]);
    let (ranges, geometry, named) = if !has_outline && !is_cut && sector.is_none() {
        let mut ranges = Vec::new();
        for (axis, cut) in cut.iter_mut().enumerate().take(context.dimension) {
            let range;
            // Ordinary equations are solved on one cell, over which nothing varies.
            (range, *cut) = match context.scope.variables().are_ordinary() {
                true => ([0.0, 1.0], [false; 2]),
                false => open_range(table.require(key(axis), "[0, 1]")?, context)?,
            };
            ranges.push(range);
        }
        let mut named: Vec<_> = SIDES[..2 * ranges.len()].iter().map(|name| Side::outer(name)).collect();
        if layout.axes[0] == "r" || layout.symmetry.is_some_and(|it| it != Symmetry::Plane) {
            named.iter_mut().zip(["inner", "outer"]).for_each(|(side, alias)| side.alias = Some(alias.to_owned()));
        }
        (ranges, None, named)
    } else {
        let (geometry, named) = match table.get("mesh") {
            Some(node) => {
                let (geometry, named);
                (geometry, named, links) = mesh_file::read(table, node, context)?;
                (geometry, named)
            }
            None if layout.is_typed => {
                let (geometry, named, lists) = typed_mesh::read(table, context)?;
                typed = Some(lists);
                (geometry, named)
            }
            None => shapes::read(table, [key(0), key(1)], sector, context)?,
        };
        let [low, high] = geometry.bounds();
        // A side on the axis may miss it by rounding.
        let left = if low[0].abs() < 1e-12 * high[0] { 0.0 } else { low[0] };
        (vec![[left, high[0]], [low[1], high[1]]], Some(geometry), named)
    };
    let symmetry = layout.symmetry.unwrap_or_default();
    if symmetry != Symmetry::Plane && (ranges[0][0] < 0.0 || cut[0][0]) {
        let message = text!(
            "With a symmetry {x} is the radius, so the domain must start at {x} = 0 or above.",
            x = layout.axes[0]
        );
        return Err(Error::input(
            &table.field(if table.get("symmetry").is_some() { "symmetry" } else { key(0) }),
            message,
        ));
    }
    let is_box = !has_outline && sector.is_none();
    let periods = Vec::new();
    Ok(Domain {
        ranges,
        cut,
        inner: None,
        symmetry,
        unweighted: false,
        geometry,
        named,
        sector,
        is_box,
        periods,
        links,
        typed,
    })
}
