//! Assembles each term of a solved problem, over all the degrees of freedom, and imposes the conditions on it.

use super::numbering::{Nodes, Rows};
use super::{MatrixTerm, SparseMatrix};
use crate::error::{Error, Result};
use crate::linalg::max_norm;
use crate::method::{Assembles, Form, Method, Piece, State};
use crate::solve::operators::{at_rest, storage};
use crate::solve::{run::Run, step::combined};

/// A shift beside which nothing else in an eigenproblem's matrix shows. It is a power of two.
const HUGE: f64 = (1u128 << 120) as f64;
/// The share of the largest that counts as rounding, in what is found as a difference.
const ROUNDING: f64 = 1e-13;

pub struct Assembly<'a> {
    pub form: &'a Form<'a>,
    pub method: &'a dyn Assembles,
    pub nodes: Nodes,
    /// The iterate at which the equations are linearised, and its time.
    u: Vec<f64>,
    time: f64,
}

impl<'a> Assembly<'a> {
    pub fn new(form: &'a Form<'a>, method: &'a dyn Method, run: &Run) -> Result<Self> {
        let refusal = || match form.problem.interfaces.iter().any(|it| it.resistance.is_some()) {
            true => Error::unsupported(
                "interfaces",
                text!("The matrices are not given for a contact resistance. Remove it."),
            ),
            false => Error::unsupported(
                "method.name",
                text!(
                    "Only finite elements and finite differences have these matrices. Use the method fem or differences."
                ),
            ),
        };
        let method = method.as_assembling().filter(|_| !form.problem.variables().are_ordinary()).ok_or_else(refusal)?;
        let nodes = Nodes::new(method.dofs(), form.problem.domain.typed.as_ref());
        Ok(Self { form, method, nodes, u: run.iterate(), time: run.time })
    }

    pub fn rows(&self, imposed: bool) -> Rows<'a> {
        Rows::new(self.method.dofs(), &self.nodes, imposed)
    }

    /// A piece of the Jacobian, or what one cell gives to it.
    fn piece(&self, state: &State, piece: Piece, cell: Option<usize>) -> Result<SparseMatrix> {
        let mut parts = Vec::new();
        self.method.blocks(state, piece, &mut |block| {
            let places =
                block.rows.iter().flat_map(|&row| block.columns.iter().map(move |&it| [row as u32, it as u32]));
            if cell.is_none() || cell == block.cell {
                parts.extend(places.zip(block.entries.iter().copied()).filter(|part| part.1 != 0.0));
            }
        })?;
        Ok(SparseMatrix::new(self.method.dofs().size(), parts))
    }

    /// The matrix of a backward Euler step of one over the shift, which is the sum if that is 0.
    pub fn shifted(&self, shift: f64) -> Result<SparseMatrix> {
        let state = State { shift, past: &[(shift, &self.u)], ..State::steady(&self.u, self.time) };
        self.piece(&if shift == 0.0 { at_rest(&self.u, self.time) } else { state }, Piece::Whole, None)
    }

    /// Each term that is not 0, and the sum.
    pub fn terms(&self, cell: Option<usize>) -> Result<Vec<(MatrixTerm, SparseMatrix)>> {
        let (problem, rest, mut all) = (self.form.problem, at_rest(&self.u, self.time), Vec::new());
        for (term, piece) in MatrixTerm::PIECES {
            all.push((term, self.piece(&rest, piece, cell)?));
        }
        let (jacobian, least) = (|state: &State| self.piece(state, Piece::Whole, cell), ROUNDING * all[0].1.largest());
        if problem.eigen.is_some() {
            let shifted = jacobian(&State { shift: HUGE, ..rest })?;
            all.push((MatrixTerm::Mass, SparseMatrix::sum(&[(1.0 / HUGE, &all[5].1), (-1.0 / HUGE, &shifted)])));
        } else if problem.time.is_some() || problem.system.is_none() {
            let [capacity, inertia] = storage((&self.u, self.time), 1.0, &jacobian, SparseMatrix::sum)?;
            all.extend(match problem.has_inertia() {
                true => vec![(MatrixTerm::Mass, inertia), (MatrixTerm::Damping, capacity)],
                false => vec![(MatrixTerm::Mass, capacity)],
            });
        }
        // The slight shift of a state at rest leaves entries that no problem has.
        all.iter_mut().for_each(|(_, matrix)| matrix.entries.retain(|entry| entry.1.abs() > 1e-150));
        let is_there =
            |term, largest| term == MatrixTerm::Sum || largest > f64::from(term == MatrixTerm::Convection) * least;
        all.retain(|(term, matrix)| is_there(*term, matrix.largest()));
        Ok(all)
    }

    /// The solution's degrees of freedom.
    pub fn solution(&self) -> Result<Vec<f64>> {
        self.method.dofs().values_of(&self.u, self.time)
    }

    /// The load that goes with a `sum` of all cells or of one: the part of the residual that it does not account for.
    pub fn load(&self, sum: &SparseMatrix, cell: Option<usize>) -> Result<Vec<f64>> {
        let (dofs, zeros) = (self.method.dofs(), vec![0.0; self.u.len()]);
        let u = if self.form.linear && dofs.are_nodal() { &zeros } else { &self.u };
        let values = dofs.values_of(u, self.time)?;
        let load = combined(&[(1.0, &sum.times(&values)), (-1.0, &self.method.loads(&at_rest(u, self.time), cell)?)]);
        Ok(tidied(load, sum.largest() * max_norm(&values)))
    }

    /// The load of some rows. What the conditions prescribe has been moved into it.
    pub fn load_of(&self, rows: &Rows, sum: &SparseMatrix) -> Result<Vec<f64>> {
        let solution = self.solution()?;
        let given = |dof: usize| {
            solution[dof] - rows.of(dof).map(|(row, it)| it * solution[rows.dofs[row as usize]]).sum::<f64>()
        };
        let moved = sum.times(&(0..solution.len()).map(given).collect::<Vec<_>>());
        let mut load = vec![0.0; rows.dofs.len()];
        for (dof, own) in combined(&[(1.0, &self.load(sum, None)?), (-1.0, &moved)]).into_iter().enumerate() {
            rows.of(dof).for_each(|(row, weight)| load[row as usize] += weight * own);
        }
        Ok(tidied(load, 0.0))
    }
}

/// Without what rounding has left of terms of a size.
fn tidied(values: Vec<f64>, size: f64) -> Vec<f64> {
    let least = 4.0 * f64::EPSILON * size.max(max_norm(&values));
    values.into_iter().map(|value| if value.abs() <= least { 0.0 } else { value }).collect()
}

/// Pᵀ A P, where P takes the values of some rows to those of all the degrees of freedom.
pub fn restricted(matrix: &SparseMatrix, rows: &Rows) -> SparseMatrix {
    let mut parts = Vec::new();
    for &([row, column], entry) in &matrix.entries {
        for (row, weight) in rows.of(row as usize) {
            parts.extend(rows.of(column as usize).map(|(column, own)| ([row, column], weight * entry * own)));
        }
    }
    SparseMatrix::new(rows.dofs.len(), parts)
}
