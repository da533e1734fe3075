//! Formulas of a computed solution: at points, and as fields of their own.

use super::{CellBatch, CellValues, Field, OutputMap, Space};
use crate::basis::{Element, MAX_DEGREE, Point, Rule};
use crate::formula::{Expr, Program, Var};
use crate::linalg::dot;
use crate::mesh::Location;
use nalgebra::DMatrix;
use std::sync::Arc;

/// A solution at one time.
#[derive(Clone)]
pub struct Snapshot {
    /// The first unknown.
    pub field: Field,
    /// The others.
    pub others: Vec<Field>,
    /// The derivative in time at the nodes of one after another, if that is known. A wave's acceleration follows.
    pub rate: Option<Vec<f64>>,
    /// The time, which is 0 in a steady problem.
    pub time: f64,
    /// The eigenvalue, if it is a mode.
    pub eigenvalue: f64,
}

/// Formulas that are ready to be taken of a [`Snapshot`], inside cells and on their edges.
pub struct Quantity {
    programs: [Program; 2],
    /// The unknowns and their derivatives in them.
    jets: Vec<Var>,
}

impl Quantity {
    /// Each expression is one output.
    pub fn new(exprs: &[Expr]) -> Self {
        let programs = [Program::new(exprs), Program::new(&exprs.iter().map(Expr::one_sided).collect::<Vec<_>>())];
        Self { programs, jets: exprs.iter().flat_map(Expr::jets).collect() }
    }
}

impl Snapshot {
    /// That of some fields, of which there is at least one.
    pub fn new(mut fields: Vec<Field>, rate: Option<Vec<f64>>, time: f64) -> Self {
        Self { field: fields.remove(0), others: fields, rate, time, eigenvalue: 0.0 }
    }

    /// The field of each unknown.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        [&self.field].into_iter().chain(&self.others)
    }

    /// Leaves a quantity at the points of a batch in the outputs of the cell values.
    pub fn evaluate(&self, quantity: &Quantity, batch: &CellBatch, cell_values: &mut CellValues) {
        cell_values.place(&self.field.space, batch, self.time);
        cell_values.variables.fill(Var::Shift, self.eigenvalue);
        let (size, mut end) = (self.fields().map(|field| field.space.size()).sum::<usize>(), 0);
        for (unknown, field) in self.fields().enumerate() {
            let (own, nodes) = (|var: &&Var| var.unknown() == Some(unknown), end..end + field.space.size());
            end = nodes.end;
            // A derivative in time is sampled in the place of the unknown, and then moved.
            for in_time in (0..3).rev() {
                let vars = || quantity.jets.iter().filter(own).copied().filter(|var| var.counts()[2] == in_time);
                let (Some(order), first) = (vars().map(Var::order).max(), size * usize::from(in_time.max(1) - 1))
                else {
                    continue;
                };
                let rates = self.rate.as_ref().and_then(|rate| rate.get(first + nodes.start..first + nodes.end));
                let Some(values) = (in_time == 0).then_some(&field.coefficients[..]).or(rates) else {
                    vars().for_each(|var| cell_values.variables.fill(var, f64::NAN));
                    continue;
                };
                let (batch, output) =
                    (&*batch.in_space(&field.space), if in_time == 0 { field.output } else { OutputMap::default() });
                if order == 2 {
                    Self::load_second_derivatives(unknown, (&field.space, values, output), batch, cell_values);
                }
                match in_time {
                    0 => field.sample(batch, &cell_values.mapping, &mut cell_values.samples),
                    _ => batch.sample(&field.space, values, &cell_values.mapping, &mut cell_values.samples),
                }
                cell_values.load_samples(unknown);
                for var in vars().filter(|_| in_time > 0) {
                    let [along, across, _] = var.counts();
                    let column = cell_values.variables.column(Var::derived(unknown, [along, across, 0])).to_vec();
                    cell_values.variables.column_mut(var).copy_from_slice(&column);
                }
            }
        }
        cell_values.run(&quantity.programs[usize::from(batch.rule.touches_facets)]);
    }

    /// By the chain rule, through the curved map of a cell and through the output map.
    fn load_second_derivatives(
        unknown: usize,
        (space, coefficients, output): (&Space, &[f64], OutputMap),
        batch: &CellBatch,
        cell_values: &mut CellValues,
    ) {
        let CellValues { mapping, samples, variables, .. } = cell_values;
        batch.sample(space, coefficients, mapping, samples);
        let (mut parts, bends) = (batch.second_derivatives(mapping, samples), batch.bends(space, mapping));
        for (q, &w) in samples.u.iter().enumerate() {
            let (gradient, slope) = (samples.gradient.each_ref().map(|part| part[q]), output.slope(w));
            let bending = if output.is_identity() { 0.0 } else { -output.power * slope * slope / output.apply(w) };
            for (part, (i, j)) in [(0, 0), (0, 1), (1, 1)].into_iter().enumerate() {
                let curved = bends.as_ref().map_or(0.0, |[x, y]| gradient[0] * x[part][q] + gradient[1] * y[part][q]);
                parts[part][q] = slope * (parts[part][q] - curved) + bending * gradient[i] * gradient[j];
            }
        }
        let second = [(0, 0), (0, 1), (1, 1)].map(|(one, other)| Var::second(unknown, one, other));
        second.into_iter().zip(parts).for_each(|(var, part)| variables.column_mut(var).copy_from_slice(&part));
    }

    /// The first output at the points of a rule in one cell, each with its position.
    pub fn in_cell(&self, quantity: &Quantity, cell: usize, rule: &Rule) -> Vec<(f64, Point)> {
        let (batches, mut cell_values) =
            (CellBatch::over_cells(&self.field.space, [cell], |_| rule.clone()), CellValues::default());
        self.evaluate(quantity, &batches[0], &mut cell_values);
        cell_values.outputs.row(0).iter().enumerate().map(|(q, &value)| (value, cell_values.mapping.point(q))).collect()
    }

    /// The first output at a point.
    pub fn at(&self, quantity: &Quantity, Location { cell, reference }: Location) -> f64 {
        self.in_cell(quantity, cell, &Rule::at([reference]))[0].0
    }

    /// A formula as a field: its projection in each cell, which needs no value on an axis or at a corner.
    pub fn projected(&self, formula: &Expr) -> Field {
        let (own, quantity) = (&self.field.space, Quantity::new(std::slice::from_ref(formula)));
        let degree = (self.fields().map(|it| it.space.degree()).fold(0, usize::max) + 1).min(MAX_DEGREE);
        let (space, mut cell_values) = (Space::broken(own.mesh.clone(), degree), CellValues::default());
        let (mut coefficients, mut projector) = (vec![0.0; space.size()], None);
        for batch in CellBatch::cover(own, |shape| Rule::gauss(shape, degree + 1)) {
            let element = space.element(batch.cells[0]);
            projector.take_if(|(shape, _)| *shape != element.shape);
            let (_, rows) = projector.get_or_insert_with(|| (element.shape, projection(element, &batch.rule)));
            self.evaluate(&quantity, &batch, &mut cell_values);
            for (cell, span) in batch.spans() {
                let (values, rows) = (&cell_values.outputs.row(0)[span], rows.chunks(batch.basis.points));
                space
                    .nodes(cell)
                    .iter()
                    .zip(rows)
                    .for_each(|(&node, row)| coefficients[node as usize] = dot(row, values));
            }
        }
        Field::polynomial_of(Arc::new(space), coefficients)
    }
}

/// The matrix, by rows, from values at the points of a rule to the nodal values of their L2 projection.
fn projection(element: &Element, rule: &Rule) -> Vec<f64> {
    let functions =
        DMatrix::from_column_slice(element.nodes.len(), rule.points.len(), &element.values_at(&rule.points));
    let weighted =
        DMatrix::from_fn(functions.nrows(), functions.ncols(), |row, q| functions[(row, q)] * rule.weights[q]);
    let rows = (&weighted * functions.transpose()).lu().solve(&weighted).expect("a mass matrix is regular");
    rows.transpose().data.into()
}
