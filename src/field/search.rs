//! The peak and the first zero of a formula of the solution, from a lattice that closes in on them.

use super::CellValues;
use super::integral::{Patch, Region};
use super::snapshot::{Quantity, Snapshot};
use crate::basis::Rule;
use crate::mesh::Location;

/// Enough cells for those round a vertex, and for a few peaks of like height.
const CANDIDATES: usize = 8;
/// About this many points are looked at first, along a line and in the plane.
const LEAST_POINTS: [usize; 2] = [2000, 4000];
/// Each round leaves a third of the box, so these leave 1e-6 of the first spacing, and 1e-12 of a smooth peak.
const ROUNDS: usize = 12;

fn lattice(count: usize) -> Vec<(f64, f64)> {
    (0..count).map(|k| (k as f64 / (count - 1) as f64, 1.0)).collect()
}

impl Snapshot {
    /// The points along each direction of a cell.
    fn first_lattice(&self, patches: usize, dimension: usize) -> usize {
        let even = if dimension == 2 { (LEAST_POINTS[1] / patches).isqrt() } else { LEAST_POINTS[0] / patches };
        even.max(self.field.space.degree() + 2)
    }

    /// The greatest value of a quantity times `sign`, and where it is taken.
    pub fn peak(&self, quantity: &Quantity, region: &Region, sign: f64) -> Option<(f64, Location)> {
        let (mesh, patches, mut cell_values) = (self.field.mesh(), region.patches(), CellValues::default());
        let count = self.first_lattice(patches.len(), patches.first()?.dimension(mesh));
        let highest = |values: &mut dyn Iterator<Item = f64>| {
            values.map(|value| sign * value).zip(0..).filter(|it| !it.0.is_nan()).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        // The box of the lattice's neighbours round its k-th point.
        let round = |patch: Patch, k: usize, count: usize| {
            let range = |axis: usize, k: usize| {
                let [from, to] = patch.ranges[axis];
                [-1.0, 1.0].map(|step| (from + (to - from) * (k as f64 + step) / (count - 1) as f64).clamp(0.0, 1.0))
            };
            Patch { ranges: [range(0, k % count), range(1, k / count)], ..patch }
        };
        let mut peaks = Vec::new();
        for batch in region.batches(self, &lattice(count)) {
            self.evaluate(quantity, &batch, &mut cell_values);
            for (cell, span) in batch.spans() {
                let Some((height, k)) = highest(&mut cell_values.outputs.row(0)[span].iter().copied()) else {
                    continue;
                };
                let patch = round(Patch { cell, facet: batch.rule.facet, ranges: [[0.0, 1.0]; 2] }, k, count);
                peaks.push((height, Location { cell, reference: batch.rule.points[k] }, patch));
            }
        }
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        peaks.truncate(CANDIDATES);
        for (height, location, patch) in peaks.iter_mut().filter(|peak| peak.2.dimension(mesh) > 0) {
            for _ in 0..ROUNDS {
                let rule = Rule { touches_facets: true, ..patch.rule(mesh.cells[patch.cell].shape, &lattice(7)) };
                let Some((found, k)) = highest(&mut self.in_cell(quantity, patch.cell, &rule).iter().map(|it| it.0))
                else {
                    break;
                };
                if found >= *height {
                    (*height, location.reference) = (found, rule.points[k]);
                }
                *patch = round(*patch, k, 7);
            }
        }
        peaks.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(height, location, _)| (sign * height, location))
    }

    /// The first place at which a quantity is 0 or changes its sign, in some cells of an interval.
    pub fn first_zero(&self, quantity: &Quantity, mut cells: Vec<usize>) -> Option<Location> {
        let mesh = self.field.mesh();
        cells.sort_by(|&a, &b| mesh.centre(a)[0].total_cmp(&mesh.centre(b)[0]));
        let (count, mut sign) = (self.first_lattice(cells.len().max(1), 1), None);
        for cell in cells {
            // The last point before the zero, and the first after it.
            let mut bracket = |[from, to]: [f64; 2], count: usize| {
                let rule = Rule::at(lattice(count).into_iter().map(|(s, _)| [from + s * (to - from), 0.0]));
                let is_past =
                    |&(value, _): &(f64, _)| !value.is_nan() && value * *sign.get_or_insert(value.signum()) <= 0.0;
                let past = self.in_cell(quantity, cell, &rule).iter().position(is_past)?;
                Some([past.saturating_sub(1), past].map(|k| rule.points[k][0]))
            };
            let Some(first) = bracket([0.0, 1.0], count) else { continue };
            let last = (0..ROUNDS).fold(first, |ends, _| bracket(ends, 17).unwrap_or(ends));
            return Some(Location { cell, reference: [last[1], 0.0] });
        }
        None
    }
}
