//! The Jacobian, by differences of the residual. Cells that have no neighbour in common are moved together (Curtis,
//! Powell and Reid 1974).

use super::Discontinuous;
use crate::error::Result;
use crate::linalg::{Factors, Matrix, Pattern, SparsityPattern, max_norm};
use crate::mesh::Location;
use crate::method::inspection::{CellMatrix, Inspection, Role, at_node, by_degree, nearest_node};
use crate::method::{FactoredJacobian, Method, State, Summary};

/// The relative change of a nodal value, in equations that are not linear and in those that are.
const NUDGES: [f64; 2] = [1e-7, 1e6];

pub struct Jacobian<'a, 'b> {
    method: &'a Discontinuous<'b>,
    factors: Factors,
}

impl<'b> Discontinuous<'b> {
    /// The places of a cell's nodal values in an iterate.
    fn places(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let (size, nodes) = (self.space().size(), self.mass.nodes(cell));
        (0..self.spaces.len()).flat_map(move |own| nodes.clone().map(move |node| own * size + node))
    }

    /// Their rows in the matrix, where they lie together.
    fn rows(&self, cell: usize) -> std::ops::Range<u32> {
        let (count, nodes) = (self.spaces.len(), self.mass.nodes(cell));
        (count * nodes.start) as u32..(count * nodes.end) as u32
    }

    /// Each cell's neighbours, with itself.
    fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut all: Vec<Vec<usize>> = (0..self.mass.volumes.len()).map(|cell| vec![cell]).collect();
        for [one, other] in self.shared.borrow().iter().flat_map(|run| &run.pairs).map(|pair| pair.map(|it| it.cell)) {
            if !all[one].contains(&other) {
                all[one].push(other);
                all[other].push(one);
            }
        }
        all
    }

    /// Visits each column of each cell, with the cell whose rows it has, and its entries there.
    fn columns(&self, state: &State, mut visit: impl FnMut([usize; 2], usize, &[f64])) -> Result<()> {
        let (neighbours, size, base) = (self.neighbours(), self.space().size(), self.residual(state)?);
        let mut colours = vec![usize::MAX; neighbours.len()];
        for cell in 0..neighbours.len() {
            let near: Vec<usize> =
                neighbours[cell].iter().flat_map(|&it| &neighbours[it]).map(|&it| colours[it]).collect();
            colours[cell] = (0..).find(|colour| !near.contains(colour)).unwrap_or_default();
        }
        let whole = Some(max_norm(state.u)).filter(|it| it.is_normal()).unwrap_or(1.0);
        let nudges: Vec<f64> = state
            .u
            .chunks(size)
            .map(|u| NUDGES[usize::from(self.form.linear)] * (max_norm(u) + 1e-3 * whole))
            .collect();
        let width = (0..neighbours.len()).map(|cell| self.rows(cell).len()).max().unwrap_or(0);
        for (colour, column) in
            (0..=colours.iter().copied().fold(0, usize::max)).flat_map(|it| (0..width).map(move |column| (it, column)))
        {
            let moved = (0..colours.len())
                .filter(|&cell| colours[cell] == colour)
                .filter_map(|cell| Some((cell, self.places(cell).nth(column)?)));
            let mut u = state.u.to_vec();
            moved.clone().for_each(|(_, place)| u[place] += nudges[place / size]);
            let residual = self.terms_of(&State { u: &u, ..*state }, false)?;
            for (cell, place, &near) in
                moved.flat_map(|(cell, place)| neighbours[cell].iter().map(move |near| (cell, place, near)))
            {
                let entries: Vec<f64> =
                    self.places(near).map(|row| (residual[row] - base[row]) / nudges[place / size]).collect();
                visit([near, cell], column, &entries);
            }
        }
        Ok(())
    }

    pub(super) fn factored(&self, state: &State) -> Result<Jacobian<'_, 'b>> {
        let rows: Vec<Vec<u32>> = (0..self.mass.volumes.len()).map(|cell| self.rows(cell).collect()).collect();
        let (neighbours, rows) = (self.neighbours(), &rows);
        let blocks = neighbours
            .iter()
            .enumerate()
            .flat_map(|(cell, near)| near.iter().map(move |&it| (&rows[cell][..], &rows[it][..])));
        let mut matrix = Matrix::zeros(Pattern::from_blocks(state.u.len(), blocks));
        self.columns(state, |[near, cell], column, entries| {
            rows[near]
                .iter()
                .zip(entries)
                .for_each(|(&row, &entry)| matrix.add(row as usize, rows[cell][column] as usize, entry));
        })?;
        Ok(Jacobian { method: self, factors: Factors::new(matrix, self.form.problem.method.solver)? })
    }

    pub(super) fn inspection_at(&self, state: &State, place: Location) -> Result<Inspection> {
        let (problem, nodes, size) =
            (self.form.problem, &self.space().element(place.cell).nodes, self.rows(place.cell).len());
        let (node, mut entries) = (nearest_node(&self.space().mesh, place, nodes), vec![0.0; size * size]);
        self.columns(state, |cells, column, own| {
            own.iter()
                .enumerate()
                .filter(|_| cells == [place.cell; 2])
                .for_each(|(row, &it)| entries[row * size + column] = it);
        })?;
        let columns: Vec<String> =
            (0..size).map(|at| at_node(&problem.name_of(at / nodes.len()), at % nodes.len())).collect();
        let function = (0..state.u.len()).map(|at| f64::from(at == self.mass.nodes(place.cell).start + node)).collect();
        Ok(Inspection {
            nodes: nodes.clone(),
            node,
            prescribed: false,
            functions: vec![(Role::Basis, by_degree(problem, &self.spaces).remove(0).1, function)],
            matrix: CellMatrix { rows: columns.clone(), columns, entries },
        })
    }
}

impl FactoredJacobian for Jacobian<'_, '_> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let places = || (0..self.method.mass.volumes.len()).flat_map(|cell| self.method.places(cell));
        let (solution, mut change) =
            (self.factors.solve(&places().map(|at| -residual[at]).collect::<Vec<_>>())?, vec![0.0; residual.len()]);
        places().zip(solution).for_each(|(at, value)| change[at] = value);
        Ok(change)
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn summary(&self) -> Summary {
        Summary::of(self.method.size().unknowns, &self.factors)
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        let rows: Vec<u32> = self.method.rows(cell).collect();
        Ok(self.factors.sparsity(&rows, &rows))
    }
}
