//! Meshes that are all made by bisection from one first mesh, so that cells can be joined again as well as split.

use super::lineage::Lineage;
use super::{Axis, Grid, Mesh, Symmetry, Tiling};
use crate::error::Result;
use foldhash::HashMap;
use std::rc::Rc;

/// A cell of the first mesh is halved in size no more often than this.
const MOST_LEVELS: usize = 32;

#[derive(Clone)]
enum Cells {
    /// By their vertices.
    Intervals(Vec<f64>),
    Triangles(Tiling),
}

/// One such mesh. Of two cells of any two, either one holds the other or they do not overlap.
#[derive(Clone)]
pub struct Forest {
    roots: Rc<Cells>,
    cells: Rc<Cells>,
    leaves: Vec<Lineage>,
}

fn bisected(roots: &[f64], owed: &dyn Fn(Lineage) -> u8) -> (Vec<f64>, Vec<Lineage>) {
    let (mut vertices, mut leaves) = (vec![roots[0]], Vec::new());
    let mut waiting: Vec<_> =
        (1..roots.len()).rev().map(|end| (Lineage::root(end as u32 - 1), roots[end], 0)).collect();
    while let Some((cell, right, inherited)) = waiting.pop() {
        let (left, left_to_do) = (vertices[vertices.len() - 1], owed(cell).max(inherited));
        if left_to_do > 0 && right - left > 16384.0 * f64::EPSILON * left.abs().max(right.abs()) + 1e-100 {
            let [first, second] = cell.halves();
            waiting.extend([(second, right, left_to_do - 1), (first, left.midpoint(right), left_to_do - 1)]);
        } else {
            vertices.push(right);
            leaves.push(cell);
        }
    }
    (vertices, leaves)
}

impl Forest {
    fn new(cells: Cells, count: usize) -> Self {
        let cells = Rc::new(cells);
        Self { roots: cells.clone(), cells, leaves: (0..count as u32).map(Lineage::root).collect() }
    }

    pub fn of_intervals(vertices: &[f64]) -> Self {
        Self::new(Cells::Intervals(vertices.to_vec()), vertices.len() - 1)
    }

    pub fn of_triangles(tiling: &Tiling) -> Self {
        let triangles = tiling.triangles();
        let count = triangles.cells();
        Self::new(Cells::Triangles(triangles), count)
    }

    pub fn cells(&self) -> usize {
        self.leaves.len()
    }

    /// It is also the number of bisections that halve a cell's size.
    pub fn dimension(&self) -> usize {
        if let Cells::Intervals(_) = *self.roots { 1 } else { 2 }
    }

    /// The mesh whose curved cells have maps of this degree.
    pub fn mesh(&self, degree: usize, symmetry: Symmetry) -> Result<Mesh> {
        match &*self.cells {
            Cells::Intervals(vertices) => Ok(Grid::whole(vec![Axis::straight(vertices.clone())]).mesh(symmetry)),
            Cells::Triangles(tiling) => tiling.mesh(degree, symmetry),
        }
    }

    /// Bisects each cell as many times as its change says. A negative change undoes so many, if the other parts of the
    /// larger cell agree and no vertex would hang.
    pub fn adapted(&self, changes: &[i8]) -> Self {
        let (mut owed, deepest) = (HashMap::<Lineage, u8>::default(), (MOST_LEVELS * self.dimension()) as u8);
        for (leaf, &change) in self.leaves.iter().zip(changes) {
            if change > 0 {
                owed.insert(*leaf, change.unsigned_abs().min(deepest.saturating_sub(leaf.depth)));
            }
            for ancestor in leaf.ancestry().skip(1 + usize::from(change.min(0).unsigned_abs())) {
                if owed.insert(ancestor, 1).is_some() {
                    break;
                }
            }
        }
        let owed = |cell: Lineage| owed.get(&cell).copied().unwrap_or(0);
        let (cells, leaves) = match &*self.roots {
            Cells::Intervals(roots) => {
                let (vertices, leaves) = bisected(roots, &owed);
                (Cells::Intervals(vertices), leaves)
            }
            Cells::Triangles(roots) => {
                let (tiling, leaves) = roots.bisected(&owed);
                (Cells::Triangles(tiling), leaves)
            }
        };
        Self { roots: self.roots.clone(), cells: Rc::new(cells), leaves }
    }

    /// The forest whose first cells are the halves of this one's.
    pub fn halved(&self) -> Self {
        let finer = self.adapted(&vec![1; self.cells()]);
        Self::new(Cells::clone(&finer.cells), finer.cells())
    }

    /// Numbers the largest cells of two meshes, which together cover the domain once. Gives the one that holds each cell
    /// of this mesh, and each cell of the other.
    pub fn common_cells(&self, other: &Self) -> [Vec<usize>; 2] {
        let numbers = |forest: &Self, first: usize| forest.leaves.iter().copied().zip(first..).collect();
        let [own, others]: [HashMap<Lineage, usize>; 2] = [numbers(self, 0), numbers(other, self.cells())];
        let holder = |leaf: &Lineage, among: &HashMap<_, usize>, skipped: usize| {
            leaf.ancestry().skip(skipped).find_map(|cell| among.get(&cell).copied())
        };
        [
            self.leaves.iter().map(|leaf| holder(leaf, &others, 1).unwrap_or(own[leaf])).collect(),
            other.leaves.iter().map(|leaf| holder(leaf, &own, 0).unwrap_or(others[leaf])).collect(),
        ]
    }

    pub fn has_cells_of(&self, other: &Self) -> bool {
        let [own, others] = self.common_cells(other);
        self.cells() == other.cells() && own.iter().chain(&others).all(|&common| common < self.cells())
    }
}
