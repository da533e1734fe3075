//! The functions of a vertex or an edge: as polynomials, and made optimal by the local problems.

use super::Optimal;
use super::local::{Cell, Equations};
use crate::error::Result;
use crate::linalg::NONE;
use crate::mesh::Location;
use crate::method::State;
use crate::method::inspection::{CellMatrix, Inspection, Role, nearest_node};
use nalgebra::DMatrix;

impl Optimal<'_> {
    pub(super) fn inspection_at(&self, state: &State, place: Location) -> Result<Inspection> {
        let (family, dofs, carried) = (&self.family, &self.skeleton.dofs, &self.skeleton.carried.0);
        let (skeleton, cells) = (family.skeleton, self.space.mesh.cells.len());
        let (matrices, mut equations) = self.local_problems(state)?;
        let mut optimal = |cell: usize| {
            // Galerkin's method never needs its weights, but has them.
            let adjoint = || Equations::weak(&matrices[cell].transpose(), family).forward;
            equations[cell].adjoint.get_or_insert_with(adjoint);
            Cell::new(&matrices[cell], &equations[cell], family).ok_or_else(|| self.singular(cell))
        };

        let (nodes, unknowns) = family.tensor_basis.unknowns(skeleton);
        let node = nearest_node(&self.space.mesh, place, &nodes);
        let (mut functions, mut prescribed) = (Vec::new(), false);
        for (own, unknown) in dofs.of_cell(place.cell).zip(&unknowns).filter(|(_, unknown)| unknown.node == node) {
            let mut coefficients = [(); 3].map(|()| DMatrix::zeros(skeleton + family.interior, cells));
            for slot in (0..carried.len()).filter(|&slot| carried[slot] == carried[own]) {
                let (cell, n, scale) = (slot / skeleton, slot % skeleton, dofs.scales[slot]);
                let (Cell { base, weights, .. }, _) = optimal(cell)?;
                coefficients.iter_mut().for_each(|function| function[(n, cell)] = scale);
                for i in 0..family.interior {
                    coefficients[1][(skeleton + i, cell)] = scale * base[(i, n)];
                    coefficients[2][(skeleton + i, cell)] =
                        weights.as_ref().map_or(0.0, |weights| scale * weights[(n, i)]);
                }
            }
            prescribed |= functions.is_empty() && dofs.unknowns[own] == NONE;
            let roles = [Role::Basis, Role::Base, Role::Weight].into_iter().zip(&coefficients);
            functions.extend(roles.map(|(role, own)| (role, unknown.name.clone(), family.tensor_basis.values(own))));
        }

        let (condensed, scales) = (optimal(place.cell)?.1, &dofs.scales[dofs.of_cell(place.cell)]);
        let by_rows = DMatrix::from_fn(skeleton, skeleton, |j, i| scales[i] * scales[j] * condensed[(i, j)]);
        let columns: Vec<String> = unknowns.iter().map(ToString::to_string).collect();
        let matrix = CellMatrix { rows: columns.clone(), columns, entries: by_rows.data.into() };
        Ok(Inspection { nodes, node, prescribed, functions, matrix })
    }
}
