//! The stencils of some nodes, and the matrix as it is written by hand.

use super::Differences;
use crate::error::Result;
use crate::mesh::Location;
use crate::method::assembled::{Assembles, Block};
use crate::method::dofs::DofMap;
use crate::method::inspection::{CellMatrix, Inspection, nearest_node};
use crate::method::stencil::Stencil;
use crate::method::{Method, Piece, State};

impl Differences<'_> {
    pub(super) fn stencils_at(&self, state: &State, vertices: &[usize], frozen: bool) -> Result<Vec<Stencil>> {
        let (points, mut all) = (&self.space().mesh.vertices, Vec::new());
        for &vertex in vertices {
            let (node, mut stencil) = (self.lattice.node_at(points[vertex]), Stencil::zeros(self.form.rows.len()));
            let place = |kind: &&super::Kind| {
                kind.nodes.binary_search_by_key(&self.lattice.vertex(node), |&it| self.lattice.vertex(it)).is_ok()
            };
            if let Some((entries, weights)) = self.kinds.iter().find(place).and_then(|kind| kind.weights(Piece::Whole))
            {
                weights.run(&self.lattice, &[node], state, frozen, &mut |_, values| {
                    for (output, it) in entries.iter().enumerate() {
                        *stencil.at(it.row, it.unknown, it.offset) = values.row(output)[0];
                    }
                })?;
            }
            all.push(stencil);
        }
        Ok(all)
    }

    /// The method has no functions, and a cell has no matrix.
    pub(super) fn inspection_at(&self, place: Location) -> Inspection {
        let (space, nodes) = (self.space(), self.space().element(place.cell).nodes.clone());
        let node = nearest_node(&space.mesh, place, &nodes);
        Inspection {
            prescribed: self.dofs.constraints[0].constrained[space.nodes(place.cell)[node] as usize],
            functions: Vec::new(),
            matrix: CellMatrix { rows: Vec::new(), columns: Vec::new(), entries: Vec::new() },
            nodes,
            node,
        }
    }
}

impl Assembles for Differences<'_> {
    fn dofs(&self) -> &DofMap<'_> {
        &self.dofs
    }

    fn blocks(&self, state: &State, piece: Piece, visit: &mut dyn FnMut(Block)) -> Result<()> {
        self.weights(state, piece, &mut |[row, column], weight| {
            visit(Block { cell: None, rows: &[row], columns: &[column], entries: &[weight] })
        })
    }

    fn loads(&self, state: &State, _: Option<usize>) -> Result<Vec<f64>> {
        self.residual(state)
    }

    fn volumes(&self) -> Vec<f64> {
        let vertices = self.space().mesh.vertices.iter();
        vertices
            .map(|&at| self.lattice.volume(self.lattice.node_at(at)))
            .collect::<Vec<_>>()
            .repeat(self.form.rows.len())
    }
}
