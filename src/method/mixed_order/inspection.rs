//! A node's functions, a cell's equations at its Gauss points, and the blocks of the global matrix.

use super::{MixedOrder, Overlapping};
use crate::error::Result;
use crate::field::{node_count, ranges};
use crate::linalg::Blocks;
use crate::mesh::Location;
use crate::method::State;
use crate::method::inspection::{
    CellMatrix, Inspection, Role, at_node, by_degree, by_equation, by_unknown, nearest_node,
};

impl MixedOrder<'_> {
    pub(super) fn inspection_at(&self, state: &State, place: Location) -> Result<Inspection> {
        let (problem, spaces, mut blocks) = (self.form.problem, &self.spaces, Vec::new());
        let nodes = |unknown: usize| &spaces[unknown].element(place.cell).nodes;
        let nearest = |unknown: usize| nearest_node(&spaces[0].mesh, place, nodes(unknown));
        let function = |(unknown, names): (usize, String)| {
            let (mut values, own) = (vec![0.0; node_count(spaces)], ranges(spaces).nth(unknown).unwrap_or_default());
            values[own][spaces[unknown].nodes(place.cell)[nearest(unknown)] as usize] = 1.0;
            (Role::Basis, names, values)
        };
        self.pieces[0].add_blocks(self, state, &mut blocks)?;
        let columns =
            |unknown: usize| (0..nodes(unknown).len()).map(move |node| at_node(&problem.name_of(unknown), node));
        let row = |row: usize| format!("{} {}", problem.name_of(row % spaces.len()), at_node("G", row / spaces.len()));
        let matrix = CellMatrix {
            rows: (0..self.count * spaces.len()).map(row).collect(),
            columns: (0..spaces.len()).flat_map(columns).collect(),
            entries: blocks.into_iter().filter(|it| it.cell == place.cell).flat_map(|block| block.entries).collect(),
        };
        let functions = by_degree(problem, spaces).into_iter().map(function).collect();
        Ok(Inspection { nodes: nodes(0).clone(), node: nearest(0), prescribed: false, functions, matrix })
    }

    /// The rows that belong to no one equation are a last group of their own.
    pub(super) fn blocks_at(&self, state: &State) -> Result<Blocks> {
        let (problem, count, (blocks, units)) = (self.form.problem, self.spaces.len(), self.jacobian(state)?);
        let grouped = |rows: Vec<usize>, last: String| {
            let mut groups = by_equation(problem, rows);
            groups.names.push(last);
            groups
        };
        if let Some(overlapping) = self.overlaps.then(|| Overlapping::new(self, &blocks, units)).flatten() {
            let (size, inner) = ((self.cells() + 1) * count, (self.cells() - 1) * count);
            let row =
                |row: usize| row.checked_sub(self.leading).filter(|&it| it < inner).map_or(count, |it| it % count);
            let rows = grouped((0..size).map(row).collect(), text!("ends").to_string());
            let columns = by_unknown(problem, (0..size).map(|column| column % count).collect());
            return Ok(overlapping?.factors.matrix().blocks(&rows, &columns));
        }
        let size = self.cells() * self.width;
        let (mut rows, mut columns) = (vec![count; size], vec![0; size]);
        let in_cell: Vec<usize> = (0..count).flat_map(|own| vec![own; self.spaces[own].degree() + 1]).collect();
        for cell in 0..self.cells() {
            (0..self.count * count)
                .for_each(|row| rows[self.folded(self.first_row(cell) + row) as usize] = row % count);
            self.columns(cell).into_iter().zip(&in_cell).for_each(|(column, &own)| columns[column as usize] = own);
        }
        let rows = grouped(rows, text!("joints and ends").to_string());
        Ok(self.whole(&blocks, units, Vec::new())?.factors.matrix().blocks(&rows, &by_unknown(problem, columns)))
    }
}
