//! A node's shape functions, a cell's matrix with its terms on sides, and the blocks of a system's matrix.

use super::Fem;
use crate::basis::Point;
use crate::error::Result;
use crate::field::ranges;
use crate::linalg::{Blocks, NONE};
use crate::mesh::Location;
use crate::method::State;
use crate::method::inspection::{
    CellMatrix, Inspection, Role, at_node, by_degree, by_equation, by_unknown, nearest_node,
};

impl Fem<'_> {
    /// The nearest node at which an unknown has a dof, by its number in the cell and in the unknown's space.
    fn nearest_dof(&self, unknown: usize, place: Location) -> (usize, usize) {
        let space = &self.dofs.spaces[unknown];
        let nodes = &space.own_element(place.cell).nodes;
        let free: Vec<usize> =
            (0..nodes.len()).filter(|&node| !self.dofs.is_dependent(unknown, place.cell, node)).collect();
        let points: Vec<Point> = free.iter().map(|&node| nodes[node]).collect();
        let node = free[nearest_node(&space.mesh, place, &points)];
        (node, self.dofs.constraints[unknown].dofs(place.cell)[node] as usize)
    }

    pub(super) fn inspection_at(&self, state: &State, place: Location) -> Result<Inspection> {
        let (problem, dofs, (node, shared)) = (self.form.problem, &self.dofs, self.nearest_dof(0, place));
        let name = |own: String| if problem.system.is_some() { own } else { "u".to_owned() };
        let function = |(unknown, names): (usize, String)| {
            (Role::Basis, name(names), dofs.function_of(dofs.start(unknown) + self.nearest_dof(unknown, place).1))
        };

        let (mut own, mut places, mut columns) = (Vec::<f64>::new(), Vec::new(), Vec::new());
        self.cell_matrices(state, &mut |cell, matrix| own.extend(matrix.iter().filter(|_| cell == place.cell)))?;
        for unknown in 0..dofs.spaces.len() {
            for (node, at) in dofs.places(place.cell, unknown).enumerate() {
                places.push(at);
                columns.push(at_node(&name(problem.name_of(unknown)), node));
            }
        }
        let all = places.iter().flat_map(|row| places.iter().map(move |column| (row, column)));
        let entries: Vec<f64> = all.map(|(row, column)| own[row * places.len() + column]).collect();
        Ok(Inspection {
            nodes: dofs.spaces[0].own_element(place.cell).nodes.clone(),
            node,
            prescribed: dofs.constraints[0].constrained[shared],
            functions: by_degree(problem, &dofs.spaces).into_iter().map(function).collect(),
            matrix: CellMatrix { rows: columns.clone(), columns, entries },
        })
    }

    /// The nodes inside the cells are kept, since their elimination would fill the blocks that are 0.
    pub(super) fn blocks_at(&self, state: &State) -> Result<Blocks> {
        let assembly = self.assemble_matrix(state, false)?.expect("only elimination can fail");
        let (numbering, matrix) = assembly.global();
        let mut of = vec![0; numbering.pattern.size()];
        for (unknown, range) in ranges(&self.dofs.continuous).enumerate() {
            numbering.rows[range].iter().filter(|&&row| row != NONE).for_each(|&row| of[row as usize] = unknown);
        }
        Ok(matrix.blocks(&by_equation(self.form.problem, of.clone()), &by_unknown(self.form.problem, of)))
    }
}
