//! The conditions at the vertices of a mesh. At most of them, u and its slope are simply continuous.

use super::equations::{Condition, Equations};
use super::hermite::Hermite;
use super::linear::SIGNS;
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Space};
use crate::mesh::{Axis, Facet};
use crate::method::{ScalarForm, State, resistance::Resistance};
use std::collections::BTreeSet;

/// For each end of a cell, the four parts of its [`Condition`].
type Parts = [[f64; 4]; 2];

pub struct Vertices<'a> {
    /// The other conditions, each with the ends of cells that it holds on.
    special: Vec<(&'a Condition, Vec<CellBatch>)>,
    /// The vertices that have a resistance, each with the end of the cell after it.
    contacts: Vec<(usize, Resistance<'a>, Vec<CellBatch>)>,
    orientation: f64,
}

impl<'a> Vertices<'a> {
    /// `breaks` are the vertices at which coefficients may jump.
    pub fn new(form: ScalarForm<'a>, equations: &'a Equations, space: &Space, axis: &Axis, breaks: &[f64]) -> Self {
        let vertex = |at: f64| axis.vertices.partition_point(|&x| x < at);
        let both_sides = |vertex: usize| [0, 1].map(|local| Facet { cell: vertex - local, local });
        let batches = |facets: &[Facet]| CellBatch::over_facets(space, facets.to_vec(), &[]);
        let end =
            |local: usize| (&equations.ends[local], batches(&[Facet { cell: local * (axis.cells() - 1), local }]));
        let (mut special, mut contacts) = (vec![end(0), end(1)], Vec::new());
        let mut plain: BTreeSet<usize> = breaks.iter().map(|&at| vertex(at)).collect();
        for (line, condition) in form.problem.whole.interfaces.iter().zip(&equations.interfaces) {
            if line.data().next().is_some() {
                plain.remove(&vertex(line.at));
                special.push((condition, batches(&both_sides(vertex(line.at)))));
            }
            if let Some(formula) = &line.resistance {
                let (at, resistance) = (vertex(line.at), Resistance::new(form.problem.whole, formula));
                contacts.push((at, resistance, batches(&both_sides(at)[..1])));
            }
        }
        let plain: Vec<_> = plain.into_iter().flat_map(both_sides).collect();
        special.extend(equations.conservation.iter().map(|condition| (condition, batches(&plain))));
        Self { special, contacts, orientation: form.orientation }
    }

    /// The vertices that have a resistance, each with half of it, under the sign of a.
    pub fn contacts(&self, space: &Space, time: f64) -> Result<Vec<(usize, f64)>> {
        let half = |(vertex, resistance, batches): &(usize, Resistance, Vec<CellBatch>)| {
            Ok((*vertex, self.orientation / 2.0 * resistance.at(space, batches, time)?[0]))
        };
        self.contacts.iter().map(half).collect()
    }

    fn parts(&self, space: &Space, axis: &Axis, state: &State) -> Result<Vec<Parts>> {
        let (basis, mut cell_values) = (Hermite::of(space.degree()), CellValues::default());
        let continuity = |(cell, values): (usize, &[f64])| {
            [0, 1].map(|end| [values[end], basis.coefficient(basis.end(end) + 1, axis.width(cell), values), 0.0, 1.0])
        };
        let mut parts: Vec<Parts> = state.u.chunks(space.degree() + 1).enumerate().map(continuity).collect();
        if !state.constrained {
            parts.fill(Parts::default());
        }
        // Conditions hold in full at every stage of a time step. Only beside added diffusion does a weight count.
        let weight = if state.artificial == 0.0 { 1.0 } else { state.weight };
        let full = State { weight, target: None, ..*state };
        for (condition, batches) in self.special.iter().filter(|it| state.constrained || it.0.is_equation) {
            for batch in batches {
                (if condition.is_equation { state } else { &full }).sample(space, batch, &mut cell_values);
                condition.parts.run(&mut cell_values)?;
                for (slot, Facet { cell, local }) in batch.facets().enumerate() {
                    parts[cell][local] = [0, 1, 2, 3].map(|part| cell_values.outputs.row(part)[slot]);
                }
            }
        }
        Ok(parts)
    }

    /// What a state leaves of the two conditions at each vertex.
    pub fn defects(&self, space: &Space, axis: &Axis, state: &State) -> Result<Vec<[f64; 2]>> {
        let mut defects = vec![[0.0; 2]; axis.cells() + 1];
        for (cell, ends) in self.parts(space, axis, state)?.into_iter().enumerate() {
            for (end, parts) in ends.into_iter().enumerate() {
                (0..2).for_each(|which| defects[cell + end][which] += SIGNS[end] * parts[which]);
            }
        }
        Ok(defects)
    }

    /// The derivatives of the second condition in u and u', at both ends of each cell.
    pub fn linearise(&self, space: &Space, axis: &Axis, state: &State) -> Result<Vec<[[f64; 2]; 2]>> {
        let parts = self.parts(space, axis, &State { constrained: true, ..*state })?;
        Ok(parts.into_iter().map(|ends| ends.map(|[.., r, p]| [r, p])).collect())
    }
}
