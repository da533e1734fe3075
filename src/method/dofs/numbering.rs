//! The rows of the global matrix. The unknowns of a node lie together, so that the band stays narrow.

use super::DofMap;
use crate::basis::{Element, Shape, distance};
use crate::linalg::{NONE, Pattern};
use crate::mesh::Grid;
use std::sync::Arc;

/// Which dofs are unknowns of the global system, and how they are coupled.
pub struct Numbering {
    /// Whether the dofs inside cells are left out.
    pub condensed: bool,
    /// The row of each dof, or `NONE`.
    pub rows: Vec<u32>,
    /// The rows of each cell, one cell after another, and where each cell's start. Its own are followed by those that
    /// ties and contacts lead to. A tied dof shows the row of its first master.
    cells: Vec<u32>,
    starts: Vec<usize>,
    /// How many are its own.
    counts: Vec<u32>,
    pub pattern: Arc<Pattern>,
}

/// For each node of one element, the nearest node of another of the same shape.
fn nearest(shape: Shape, [from, to]: [usize; 2]) -> Vec<usize> {
    let targets = &Element::of(shape, to).nodes;
    let of = |&node| {
        let closer = |best: usize, next: usize| distance(targets[next], node) < distance(targets[best], node);
        (1..targets.len()).fold(0, |best, next| if closer(best, next) { next } else { best })
    };
    Element::of(shape, from).nodes.iter().map(of).collect()
}

/// All dofs in the order of the nodes of the richest space, each at the node that is nearest to its own.
fn by_node(dofs: &DofMap) -> Vec<u32> {
    let spaces = &dofs.continuous;
    if spaces.len() == 1 {
        return (0..dofs.size() as u32).collect();
    }
    let richest = spaces.iter().max_by_key(|space| space.degree()).expect("there is an unknown");
    let mut keys = vec![0u64; dofs.size()];
    for (unknown, space) in spaces.iter().enumerate() {
        let mut tables: [Option<Vec<usize>>; 2] = [None, None];
        for (cell, shape) in space.mesh.cells.iter().map(|cell| cell.shape).enumerate() {
            let degrees = [space.degree(), richest.degree()];
            let table = tables[usize::from(shape == Shape::Quad)].get_or_insert_with(|| nearest(shape, degrees));
            for (&node, &near) in space.nodes(cell).iter().zip(table.iter()) {
                let dof = dofs.start(unknown) + node as usize;
                keys[dof] = u64::from(richest.nodes(cell)[near]) << 32 | dof as u64;
            }
        }
    }
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}

/// All dofs in the order of a function that is linear in each cell and has these values at the vertices.
fn by_rank(dofs: &DofMap, ranks: &[f64]) -> Vec<u32> {
    let mut keys = vec![0.0; dofs.size()];
    for (unknown, space) in dofs.continuous.iter().enumerate() {
        let element = space.element(0);
        let hats = Element::of(element.shape, 1).values_at(&element.nodes);
        for (cell, vertices) in space.mesh.cells.iter().map(|cell| cell.vertices()).enumerate() {
            for (&node, hats) in space.nodes(cell).iter().zip(hats.chunks(vertices.len())) {
                let parts = vertices.iter().zip(hats).map(|(&vertex, hat)| hat * ranks[vertex as usize]);
                keys[dofs.start(unknown) + node as usize] = parts.sum::<f64>();
            }
        }
    }
    let mut order: Vec<u32> = (0..dofs.size() as u32).collect();
    order.sort_by(|&a, &b| keys[a as usize].total_cmp(&keys[b as usize]));
    order
}

impl Numbering {
    pub fn new(dofs: &DofMap, condensed: bool) -> Self {
        let (mesh, mut rows) = (&dofs.continuous[0].mesh, vec![NONE; dofs.size()]);
        let (mut cells, mut starts, mut own) = (Vec::new(), vec![0], Vec::new());
        let mut counts = Vec::with_capacity(mesh.cells.len());
        for cell in 0..mesh.cells.len() {
            let outer = dofs.of_cell(cell, &mut own);
            let kept = &own[..if condensed { outer } else { own.len() }];
            let first = |dof: usize| dofs.ties.masters(dof).and_then(|it| it.first()).map_or(dof, |master| master.0);
            cells.extend(kept.iter().map(|&dof| first(dof) as u32));
            let masters: Vec<usize> =
                kept.iter().filter_map(|&dof| dofs.ties.masters(dof)).flatten().map(|it| it.0).collect();
            cells.extend(masters.iter().copied().chain(dofs.linked(&masters)).map(|dof| dof as u32));
            cells.extend(dofs.linked(kept).map(|dof| dof as u32));
            counts.push(kept.len() as u32);
            starts.push(cells.len());
        }
        cells.iter().for_each(|&dof| rows[dof as usize] = 0);
        dofs.constrained().chain(dofs.ties.tied()).for_each(|dof| rows[dof] = NONE);
        let mut size = 0;
        let folded = mesh.folded_order(&dofs.problem.domain.periods);
        for dof in folded.map_or_else(|| by_node(dofs), |ranks| by_rank(dofs, &ranks)) {
            if rows[dof as usize] != NONE {
                (rows[dof as usize], size) = (size, size + 1);
            }
        }
        cells.iter_mut().for_each(|dof| *dof = rows[*dof as usize]);
        let blocks = starts.windows(2).map(|ends| &cells[ends[0]..ends[1]]);
        let pattern = Pattern::from_cells(size as usize, blocks, mesh.grid.as_ref().map(Grid::dissection));
        Self { condensed, rows, cells, starts, counts, pattern }
    }

    /// The rows of a cell's dofs, without those that are eliminated.
    pub fn of_cell(&self, cell: usize) -> &[u32] {
        &self.cells[self.starts[cell]..][..self.counts[cell] as usize]
    }

    /// Whether ties or contacts lead from a cell's dofs to other rows.
    pub fn reaches_out(&self, cell: usize) -> bool {
        self.starts[cell + 1] - self.starts[cell] > self.counts[cell] as usize
    }
}
