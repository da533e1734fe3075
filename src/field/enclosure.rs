//! Bounds on a formula over parts of a cell or a facet, and a quadrature rule that follows its jumps.

use super::batch::facet_normal;
use crate::basis::{Point, Rule, Shape, between, distance, gauss};
use crate::formula::{Interval, Program, Var};
use crate::mesh::{CellMap, Mesh, bounds};
use std::collections::VecDeque;

/// How far inside a cell its bounds end.
const INSET: f64 = 1e-7;
/// A jump is located to this fraction of a cell.
const SHARPNESS: f64 = 1e-9;
/// The most bounds that are taken along one line.
const MOST_BOUNDS: usize = 1000;

/// A cell or a facet as the image of the unit square. A triangle is a square with one side collapsed.
pub struct Enclosure {
    map: CellMap,
    shape: Shape,
    facet: Option<usize>,
    curved: bool,
    region: f64,
}

impl Enclosure {
    pub fn new(mesh: &Mesh, cell: usize, facet: Option<usize>) -> Self {
        let (shape, region) = (mesh.cells[cell].shape, f64::from(mesh.cells[cell].region));
        Self { map: mesh.map(cell), shape, facet, curved: mesh.geometry(cell).degree > 1, region }
    }

    /// How many sides of the square matter.
    pub fn dimension(&self) -> usize {
        self.shape.dimension() - usize::from(self.facet.is_some())
    }

    fn reference(&self, [s, t]: Point) -> Point {
        match (self.facet, self.shape) {
            (Some(facet), shape) => shape.on_facet(facet, s),
            (None, Shape::Triangle) => [s * (1.0 - t), t],
            (None, Shape::Quad) => [s, t],
            (None, Shape::Interval) => [s, 0.0],
        }
    }

    /// The box round a part of the square, once that has been moved a `fraction` of the way to the cell's centre.
    fn extent(&self, part: [Interval; 2], fraction: f64) -> [Interval; 2] {
        let along = |side: Interval| {
            let count = if side.width() == 0.0 { 1 } else { 2 + usize::from(self.curved) };
            let inside = |at: f64| if at == 0.0 || at == 1.0 { at.clamp(INSET, 1.0 - INSET) } else { at };
            [side.low, side.high, side.middle()].map(inside).into_iter().take(count)
        };
        let lattice = along(part[0]).flat_map(|s| along(part[1]).map(move |t| self.reference([s, t])));
        let [low, high] = bounds(lattice.map(|point| self.map.at(between(point, self.shape.centre(), fraction))));
        [0, 1].map(|axis| Interval::new(low[axis], high[axis]))
    }

    /// Bounds over a part of the square, and a span of time. The edges are left out, since jumps may lie along them. On
    /// a facet the formula may be one-sided, and has the normal at the middle of the part.
    pub fn bound(&self, program: &Program, part: [Interval; 2], time: Interval) -> Interval {
        let ([x, y], region) = (self.extent(part, 0.0), Interval::point(self.region));
        let in_cell = [(Var::X, x), (Var::Y, y), (Var::T, time), (Var::Region, region)];
        let Some(facet) = self.facet else { return program.bound(&in_cell) };
        let normal = facet_normal(self.shape, facet, self.map.jacobian(self.reference(part.map(Interval::middle))));
        let [nx, ny] = normal.map(|component| Interval::point(component / distance([0.0; 2], normal)));
        let [inside_x, inside_y] = self.extent(part, 10.0 * INSET);
        let on_facet = [(Var::InsideX, inside_x), (Var::InsideY, inside_y), (Var::Nx, nx), (Var::Ny, ny)];
        program.bound(&[in_cell, on_facet].concat())
    }

    /// Whether the formula may have a pole in the cell or on the facet, or on its edge.
    pub fn may_be_unbounded(&self, program: &Program, time: Interval) -> bool {
        let extent = self.extent([Interval::new(0.0, 1.0); 2], 0.0);
        let margin = |side: Interval| 1e-5 * extent[0].width().max(extent[1].width()) + 1e-14 * side.size();
        let [x, y] = extent.map(|side| Interval::new(side.low - margin(side), side.high + margin(side)));
        let (region, unit) = (Interval::point(self.region), Interval::new(-1.0, 1.0));
        let place = [(Var::X, x), (Var::Y, y), (Var::InsideX, x), (Var::InsideY, y), (Var::T, time)];
        let rest = [(Var::Region, region), (Var::Nx, unit), (Var::Ny, unit)];
        program.bound(&[&place[..], &rest].concat()).width().is_infinite()
    }

    /// Gauss's rule on each piece of [0, 1] between the jumps along some lines, which are given by their bounds.
    /// The points crowd towards the ends if the formula is unbounded there, which tames an inverse root.
    fn line_rule(lines: &[&dyn Fn(Interval) -> Interval], count: usize) -> Vec<(f64, f64)> {
        let (mut breaks, mut unbounded) = (vec![0.0, 1.0], false);
        for bound in lines {
            let mut waiting = VecDeque::from([Interval::new(0.0, 1.0)]);
            for _ in 0..MOST_BOUNDS {
                let Some(part) = waiting.pop_front() else { break };
                match bound(part) {
                    values if !values.breaks => {}
                    _ if part.width() > SHARPNESS => waiting.extend(part.halves()),
                    values => {
                        breaks.push(part.middle());
                        unbounded |= values.width().is_infinite();
                    }
                }
            }
        }
        breaks.sort_by(f64::total_cmp);
        let crowded = |(a, weight): (f64, f64)| (a * a * (3.0 - 2.0 * a), 6.0 * a * (1.0 - a) * weight);
        let line: Vec<_> = if unbounded { gauss(2 * count).into_iter().map(crowded).collect() } else { gauss(count) };
        let pieces =
            breaks.windows(2).map(|ends| (ends[0], ends[1] - ends[0])).filter(|piece| piece.1 > 2.0 * SHARPNESS);
        pieces
            .flat_map(|(from, width)| line.iter().map(move |(s, weight)| (from + s * width, weight * width)))
            .collect()
    }

    /// A rule for a cell or a facet in which the formula may jump or have a kink, and nothing for any other. It integrates along lines from jump to
    /// jump, and across them between the places where a jump meets the cell's edges (Saye 2015).
    pub fn rule_between_breaks(&self, program: &Program, time: f64, count: usize) -> Option<Rule> {
        let bound = |part| self.bound(program, part, Interval::point(time));
        bound([Interval::new(0.0, 1.0); 2]).breaks.then_some(())?;
        let edge = |s: f64| move |part| bound([Interval::point(s), part]);
        let rows = match self.dimension() {
            1 => vec![(0.0, 1.0)],
            _ => Self::line_rule(&[&edge(INSET), &edge(1.0 - INSET)], count + 2),
        };
        let mut rule = Rule::default();
        for (t, outer) in rows {
            let width = if self.shape == Shape::Triangle { 1.0 - t } else { 1.0 };
            for (s, inner) in Self::line_rule(&[&|part| bound([part, Interval::point(t)])], count) {
                rule.points.push(self.reference([s, t]));
                rule.weights.push(inner * outer * width);
            }
        }
        Some(rule)
    }
}
