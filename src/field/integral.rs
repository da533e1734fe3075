//! The integral of a formula of the solution, by adaptive quadrature: Gauss's rule, checked by Lobatto's.

use super::snapshot::{Quantity, Snapshot};
use super::{CellBatch, CellValues, Enclosure};
use crate::basis::{Rule, Shape, closed_rule, distance, gauss};
use crate::formula::{Expr, Program};
use crate::mesh::{Facet, Mesh};
use std::slice::from_ref;

/// The share of the integral of its size that the errors may sum to.
const TOLERANCE: f64 = 1e-12;
/// The most parts that are divided. Enough for a few jumps on a line, and for four digits at a curve in the plane.
const MOST_DIVISIONS: usize = 400;
/// A formula that may have a narrow peak is looked at in about this many parts at least.
const LEAST_PARTS: usize = 256;
/// The share of a cell's integral that is in doubt where a jump is followed, since that is placed by bisection.
const MISPLACED: f64 = 1e-8;

/// Cells, or facets.
#[derive(Clone)]
pub enum Region {
    /// By their numbers.
    Cells(Vec<usize>),
    /// In ascending order.
    Facets(Vec<Facet>),
}

/// The outcome of a quadrature.
#[derive(Clone, Copy, Default)]
pub struct Integral {
    /// The integral.
    pub value: f64,
    /// That of the formula's absolute value.
    pub gross: f64,
    /// The estimated error.
    pub error: f64,
}

impl Integral {
    /// From the sum and the gross sum by a rule and by its check. That may meet a pole on an edge, and then the whole is
    /// in doubt.
    pub fn compared([value, gross]: [f64; 2], [other, _]: [f64; 2]) -> Self {
        Self { value, gross, error: if other.is_finite() { (value - other).abs() } else { gross } }
    }
}

impl std::iter::Sum for Integral {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let add = |sum: Self, it: Self| Self {
            value: sum.value + it.value,
            gross: sum.gross + it.gross,
            error: sum.error + it.error,
        };
        parts.fold(Self::default(), add)
    }
}

/// A box in the square that is mapped onto a cell, or a range along a facet.
#[derive(Clone, Copy)]
pub struct Patch {
    /// The cell.
    pub cell: usize,
    /// Its facet, if the patch lies on one.
    pub facet: Option<usize>,
    /// The ends of each reference coordinate.
    pub ranges: [[f64; 2]; 2],
}

impl Region {
    /// Each cell or facet as a whole.
    pub fn patches(&self) -> Vec<Patch> {
        let whole = |cell, facet| Patch { cell, facet, ranges: [[0.0, 1.0]; 2] };
        match self {
            Self::Cells(cells) => cells.iter().map(|&cell| whole(cell, None)).collect(),
            Self::Facets(facets) => facets.iter().map(|facet| whole(facet.cell, Some(facet.local))).collect(),
        }
    }

    /// Batches with a rule on [0, 1] along each direction.
    pub fn batches(&self, snapshot: &Snapshot, line: &[(f64, f64)]) -> Vec<CellBatch> {
        let (space, whole) = (&snapshot.field.space, Patch { cell: 0, facet: None, ranges: [[0.0, 1.0]; 2] });
        match self {
            Self::Cells(cells) => CellBatch::over_cells(space, cells.iter().copied(), |shape| whole.rule(shape, line)),
            Self::Facets(facets) => CellBatch::over_facets(space, facets.iter().copied(), line),
        }
    }
}

impl Patch {
    /// The number of directions in which it extends.
    pub fn dimension(&self, mesh: &Mesh) -> usize {
        mesh.dimension() - usize::from(self.facet.is_some())
    }

    /// A rule on [0, 1], along each of those directions. A triangle is a square with one side collapsed.
    pub fn rule(&self, shape: Shape, line: &[(f64, f64)]) -> Rule {
        let along =
            |[from, to]: [f64; 2]| line.iter().map(move |(s, weight)| (from + s * (to - from), weight * (to - from)));
        if let Some(facet) = self.facet {
            return Rule::on_facet(shape, facet, &along(self.ranges[0]).collect::<Vec<_>>());
        }
        let across: Vec<_> = if shape == Shape::Interval { vec![(0.0, 1.0)] } else { along(self.ranges[1]).collect() };
        let row = |(t, outer): (f64, f64)| {
            let width = if shape == Shape::Triangle { 1.0 - t } else { 1.0 };
            along(self.ranges[0]).map(move |(s, inner)| ([s * width, t], inner * outer * width))
        };
        let (points, weights) = across.into_iter().flat_map(row).unzip();
        Rule { points, weights, touches_facets: line[0].0 == 0.0, ..Rule::default() }
    }

    fn parts(self, mesh: &Mesh, count: usize) -> Vec<Self> {
        let counts = [0, 1].map(|axis| if axis < self.dimension(mesh) { count } else { 1 });
        let range = |axis: usize, k: usize| {
            let [from, to] = self.ranges[axis];
            [k, k + 1].map(|k| from + (to - from) * k as f64 / counts[axis] as f64)
        };
        (0..counts[0] * counts[1])
            .map(|k| Self { ranges: [range(0, k % counts[0]), range(1, k / counts[0])], ..self })
            .collect()
    }
}

struct Integrator<'a> {
    snapshot: &'a Snapshot,
    quantity: Quantity,
    weighted: bool,
    cell_values: CellValues,
}

impl Integrator<'_> {
    /// The integral over each cell or facet of some batches, and that of the absolute value.
    fn sums(&mut self, batches: &[CellBatch]) -> Vec<(Patch, [f64; 2])> {
        let (mesh, mut sums) = (self.snapshot.field.mesh(), Vec::new());
        for batch in batches {
            self.snapshot.evaluate(&self.quantity, batch, &mut self.cell_values);
            let CellValues { mapping, outputs, .. } = &self.cell_values;
            for (cell, span) in batch.spans() {
                // An axis has no weight to divide by, but it is straight.
                let chord = batch.rule.facet.map_or(0.0, |local| match mesh.facet_ends(Facet { cell, local }) {
                    [from, to] if mesh.dimension() == 2 => distance(from, to),
                    _ => 1.0,
                });
                let part = |(q, own): (usize, &f64)| match mesh.symmetry.weight(mapping.position[0][q]) {
                    _ if self.weighted && mapping.weight[q] == 0.0 => 0.0,
                    _ if self.weighted => outputs.row(0)[q] * mapping.weight[q],
                    0.0 => outputs.row(0)[q] * own * chord,
                    weight => outputs.row(0)[q] * mapping.weight[q] / weight,
                };
                let sum = span
                    .zip(&batch.rule.weights)
                    .map(part)
                    .fold([0.0; 2], |[sum, gross], it| [sum + it, gross + it.abs()]);
                sums.push((Patch { cell, facet: batch.rule.facet, ranges: [[0.0, 1.0]; 2] }, sum));
            }
        }
        sums
    }

    fn by_rules(&mut self, cell: usize, [rule, check]: [Rule; 2]) -> Integral {
        let space = &self.snapshot.field.space;
        let [own, other] =
            [rule, check].map(|rule| self.sums(&CellBatch::over_cells(space, [cell], |_| rule.clone()))[0].1);
        Integral::compared(own, other)
    }

    fn over_patch(&mut self, patch: Patch, lines: &[Vec<(f64, f64)>; 2]) -> (Patch, Integral) {
        let shape = self.snapshot.field.mesh().cells[patch.cell].shape;
        (patch, self.by_rules(patch.cell, lines.each_ref().map(|line| patch.rule(shape, line))))
    }
}

impl Snapshot {
    /// The integral of a formula, with the weight of the symmetry or without.
    pub fn integral(&self, formula: &Expr, region: &Region, weighted: bool) -> Integral {
        let (mesh, count) = (self.field.mesh(), self.field.space.degree() + 4);
        let (quantity, cell_values) = (Quantity::new(from_ref(formula)), CellValues::default());
        let (mut integrator, lines) =
            (Integrator { snapshot: self, quantity, weighted, cell_values }, [gauss(count), closed_rule(count + 1)]);
        let [own, check] = lines.each_ref().map(|line| integrator.sums(&region.batches(self, line)));
        let mut parts: Vec<_> = own
            .into_iter()
            .zip(check)
            .map(|((patch, own), (_, other))| (patch, Integral::compared(own, other)))
            .collect();

        let is_narrow =
            formula.peaks().iter().any(|peak| peak[0].is_placed()) || formula.switches().iter().any(Expr::is_placed);
        let dimension = parts.first().map_or(0, |part| part.0.dimension(mesh));
        let each = if dimension == 2 { (LEAST_PARTS / parts.len()).isqrt() } else { LEAST_PARTS / parts.len().max(1) };
        // Jumps on fixed lines are followed exactly.
        let switches =
            formula.switches().into_iter().filter(Expr::is_placed).map(|it| it.abs()).reduce(|sum, it| sum + it);
        let switches = switches.map(|sum| Program::new(&[sum]));
        let mut followed = Vec::new();
        for (patch, whole) in if is_narrow && dimension > 0 { std::mem::take(&mut parts) } else { Vec::new() } {
            let between = |count| {
                let enclosure = Enclosure::new(mesh, patch.cell, patch.facet);
                let rule = enclosure.rule_between_breaks(switches.as_ref()?, self.time, count)?;
                Some(Rule { facet: patch.facet, touches_facets: patch.facet.is_some(), ..rule })
            };
            match between(count).zip(between(count + 1)).map(|rules| integrator.by_rules(patch.cell, rules.into())) {
                Some(cut) if cut.error <= 1e-6 * cut.gross => {
                    followed.push(Integral { error: cut.error + MISPLACED * cut.gross, ..cut })
                }
                _ if each > 1 => {
                    parts.extend(patch.parts(mesh, each).into_iter().map(|it| integrator.over_patch(it, &lines)))
                }
                _ => parts.push((patch, whole)),
            }
        }

        let followed: Integral = followed.into_iter().sum();
        let total = |parts: &[(Patch, Integral)]| parts.iter().map(|part| part.1).chain([followed]).sum::<Integral>();
        for _ in (0..MOST_DIVISIONS).filter(|_| dimension > 0) {
            let (sum, worst) =
                (total(&parts), (0..parts.len()).max_by(|&a, &b| parts[a].1.error.total_cmp(&parts[b].1.error)));
            // Errors that are spread thinly over many cells would take more divisions than there are.
            let is_due = |&worst: &usize| {
                sum.error > TOLERANCE * sum.gross && parts[worst].1.error * MOST_DIVISIONS as f64 > sum.error
            };
            let Some(worst) = worst.filter(is_due) else { break };
            let halves = parts.swap_remove(worst).0.parts(mesh, 2);
            parts.extend(halves.into_iter().map(|half| integrator.over_patch(half, &lines)));
        }
        total(&parts)
    }
}
