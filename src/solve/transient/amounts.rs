//! Gives each cell the amount that it should store, after interpolation has changed it.

use super::centroids::{self, Moments};
use crate::basis::Rule;
use crate::field::{CellBatch, CellValues, Space};
use crate::formula::{Program, Var};
use crate::linalg::axpy;
use crate::method::Form;
use std::ops::Range;

/// The iterations for an amount that is not linear in its unknown.
const MOST_ITERATIONS: usize = 12;

/// The moments of a density that is given at some of the present points.
fn moments(cell_values: &CellValues, points: Range<usize>, density: &[f64]) -> Moments {
    let part = |(q, density): (usize, &f64)| (density * cell_values.mapping.weight[q], cell_values.mapping.point(q));
    let parts = points.zip(density).map(part);
    parts.fold([0.0; 3], |sum, (part, [x, y])| [sum[0] + part, sum[1] + part * x, sum[2] + part * y])
}

/// The stored quantity of one unknown, cell by cell.
pub struct Amounts<'a> {
    form: &'a Form<'a>,
    unknown: usize,
    /// Its derivative in the unknown.
    capacity: Program,
    time: f64,
}

/// Sets of cells whose amounts are kept, and in each a value of the unknown from which they are measured. That keeps
/// a constant where two meshes of a curved cell differ in area.
pub struct Groups<'a> {
    pub of_cell: &'a [usize],
    pub levels: &'a [f64],
}

impl<'a> Amounts<'a> {
    /// A capacity that has no stored quantity counts as 1.
    pub fn new(form: &'a Form<'a>, unknown: usize, time: f64) -> Self {
        let own = form.problem.capacity_of(unknown);
        let usable = form.rows[unknown].stored.is_some() || !own.depends_on_unknowns();
        let capacity = Program::new(&[if usable { own.clone() } else { form.problem.graph.constant(1.0) }]);
        Self { form, unknown, capacity, time }
    }

    /// Adds the amounts of a batch to those of their groups, given the unknown at its points.
    pub fn add(
        &self,
        batch: &CellBatch,
        cell_values: &mut CellValues,
        u: &[f64],
        groups: &Groups,
        sums: &mut [Moments],
    ) {
        let level = |(cell, span): (usize, Range<usize>)| span.map(move |_| groups.levels[groups.of_cell[cell]]);
        let (levels, mut gains): (Vec<f64>, _) = (batch.spans().flat_map(level).collect(), vec![0.0; u.len()]);
        if let Some(stored) = &self.form.rows[self.unknown].stored {
            stored.add_gains(cell_values, 1.0, [&levels, u], &mut gains);
        } else {
            let capacities = cell_values.run(&self.capacity).row(0);
            (0..u.len()).for_each(|q| gains[q] = capacities[q] * (u[q] - levels[q]));
        }
        for (cell, span) in batch.spans() {
            axpy(&mut sums[groups.of_cell[cell]], 1.0, &moments(cell_values, span.clone(), &gains[span]));
        }
    }

    /// The batches of the method's own rule, which decides what it conserves.
    pub fn batches(space: &Space, degree: usize) -> Vec<CellBatch> {
        CellBatch::cover(space, |shape| Rule::for_element(shape, degree))
    }

    /// What each group stores, with these nodal values of the computed variable.
    pub fn of(&self, space: &Space, batches: &[CellBatch], values: &[f64], groups: &Groups) -> Vec<Moments> {
        let (mut cell_values, mut sums) = (CellValues::default(), vec![[0.0; 3]; groups.levels.len()]);
        for batch in batches {
            let u = self.sample(space, batch, values, &mut cell_values);
            self.add(batch, &mut cell_values, &u, groups, &mut sums);
        }
        sums
    }

    fn sample(&self, space: &Space, batch: &CellBatch, values: &[f64], cell_values: &mut CellValues) -> Vec<f64> {
        cell_values.place(space, batch, self.time);
        batch.sample_values(space, values, &mut cell_values.samples);
        self.form.rows[self.unknown].output.apply_all(&mut cell_values.samples.u);
        cell_values.samples.u.clone()
    }

    /// For each cell, the nodes that take up its share of a correction, each with the amount that a unit there stores.
    /// They are those inside the cell if there are any, so that nothing moves from one cell to another.
    fn masses(&self, space: &Space, batches: &[CellBatch], values: &[f64]) -> Vec<(usize, usize, Moments)> {
        let (mut cell_values, mut masses) = (CellValues::default(), Vec::new());
        for batch in batches {
            let u = self.sample(space, batch, values, &mut cell_values);
            cell_values.variables.column_mut(Var::value(self.unknown)).copy_from_slice(&u);
            cell_values.run(&self.capacity);
            for (cell, span) in batch.spans() {
                let stored = |function: &[f64]| {
                    let capacities = &cell_values.outputs.row(0)[span.clone()];
                    let density: Vec<f64> = capacities.iter().zip(function).map(|(a, b)| a * b).collect();
                    moments(&cell_values, span.clone(), &density)
                };
                let (element, functions) = (space.element(cell), batch.basis.parts()[0].chunks(batch.basis.points));
                let firsts = [element.outer_nodes(), element.shape.corners().len(), 0];
                let first = firsts.into_iter().find(|&first| first < element.nodes.len()).unwrap_or(0);
                let own = space.nodes(cell).iter().zip(functions).skip(first);
                masses.extend(own.map(|(&node, function)| (cell, node as usize, stored(function))));
            }
        }
        masses
    }

    /// Changes the nodal values so that the groups store what is `wanted`. Under a linear equation they keep its first
    /// moments too. Those would deepen an undershoot, which a nonlinear one may not bear.
    pub fn restore(
        &self,
        space: &Space,
        batches: &[CellBatch],
        values: &mut [f64],
        groups: &Groups,
        wanted: &[Moments],
    ) {
        self.restore_amounts(space, batches, values, groups, wanted);
        let element = space.element(0);
        if self.form.linear && !self.form.is_mapped() && element.outer_nodes() < element.nodes.len() {
            let (mut lacks, mut nodes) = (wanted.to_vec(), vec![Vec::new(); wanted.len()]);
            lacks
                .iter_mut()
                .zip(self.of(space, batches, values, groups))
                .for_each(|(lack, own)| axpy(lack, -1.0, &own));
            for (cell, node, moments) in self.masses(space, batches, values) {
                nodes[groups.of_cell[cell]].push((node, moments));
            }
            for (nodes, lack) in nodes.iter().zip(lacks) {
                centroids::shift(nodes, lack, space.mesh.dimension(), values);
            }
        }
    }

    /// By Newton's method with a line search.
    fn restore_amounts(
        &self,
        space: &Space,
        batches: &[CellBatch],
        values: &mut [f64],
        groups: &Groups,
        wanted: &[Moments],
    ) {
        let (row, count) = (&self.form.rows[self.unknown], groups.levels.len());
        let lacks = |values: &[f64]| -> Vec<f64> {
            self.of(space, batches, values, groups).iter().zip(wanted).map(|(own, wanted)| wanted[0] - own[0]).collect()
        };
        let (mut lack, mut damping) = (lacks(values), vec![1.0; count]);
        let linear = row.stored.is_none() && row.output.is_identity();
        let has_inner_nodes = space.element(0).outer_nodes() < space.element(0).nodes.len();
        for _ in 0..if linear || !has_inner_nodes { 1 } else { MOST_ITERATIONS } {
            let masses = self.masses(space, batches, values);
            let [mut of_group, mut of_node, mut gains] = [count, values.len(), values.len()].map(|len| vec![0.0; len]);
            masses.iter().for_each(|&(cell, _, [mass, ..])| of_group[groups.of_cell[cell]] += mass);
            for &(cell, node, [mass, ..]) in &masses {
                let group = groups.of_cell[cell];
                let change = damping[group] * lack[group] / of_group[group];
                gains[node] += if change.is_finite() { change * mass } else { 0.0 };
                of_node[node] += mass;
            }
            let mut trial = values.to_vec();
            for node in (0..values.len()).filter(|&node| gains[node] != 0.0 && of_node[node] != 0.0) {
                trial[node] = row.output.invert(row.output.apply(values[node]) + gains[node] / of_node[node]);
            }
            if linear || (!has_inner_nodes && lacks(&trial).iter().all(|lack| lack.is_finite())) {
                return values.copy_from_slice(&trial);
            }
            let left = lacks(&trial);
            let better: Vec<bool> = left.iter().zip(&lack).map(|(left, lack)| left.abs() < lack.abs()).collect();
            let mut settled = true;
            for &(_, node, _) in masses.iter().filter(|(cell, ..)| better[groups.of_cell[*cell]]) {
                values[node] = trial[node];
            }
            for group in 0..count {
                (lack[group], damping[group]) =
                    if better[group] { (left[group], 1.0) } else { (lack[group], damping[group] / 4.0) };
                let rounding = 1e-12 * (wanted[group][0].abs() + (of_group[group] * groups.levels[group]).abs());
                settled &= lack[group].abs() <= rounding;
            }
            if settled {
                return;
            }
        }
    }
}
