//! One numbering for the unknowns and the equations.
//!
//! Along an axis of n cells, unknown 2i is the value at vertex i and 2i + 1 the slope. Equation 0 is at the low end,
//! 2i + 1 and 2i + 2 are at the Gauss points of cell i, and 2n + 1 is at the high end. The plane takes all pairs.

use crate::basis::Point;
use crate::mesh::Mesh;
use std::ops::Range;

pub struct Lattice {
    /// The cells along each axis.
    pub counts: [usize; 2],
    /// The column and the row of each cell.
    places: Vec<[usize; 2]>,
}

impl Lattice {
    pub fn new(mesh: &Mesh) -> Self {
        let grid = mesh.grid.as_ref().expect("collocation is planned only on grids");
        let (counts, mut places) = (grid.counts(), vec![[0; 2]; mesh.cells.len()]);
        (0..counts[0]).for_each(|i| (0..counts[1]).for_each(|j| places[grid.index([i, j])] = [i, j]));
        Self { counts, places }
    }

    pub fn size(&self) -> usize {
        4 * (self.counts[0] + 1) * (self.counts[1] + 1)
    }

    /// The shorter axis runs fastest, for a narrow band.
    fn number(&self, [r, s]: [usize; 2]) -> usize {
        let [nx, ny] = self.counts.map(|count| 2 * count + 2);
        if nx <= ny { s * nx + r } else { r * ny + s }
    }

    /// The sixteen unknowns of each cell in turn, those of x running fastest.
    pub fn unknowns(&self) -> Vec<u32> {
        let of_cell = |&[i, j]: &[usize; 2]| (0..16).map(move |n| self.number([2 * i + n % 4, 2 * j + n / 4]) as u32);
        self.places.iter().flat_map(of_cell).collect()
    }

    /// The equation at a Gauss point of a cell or of an outer edge, or at a corner of the domain.
    pub fn equation(&self, cell: usize, reference: Point) -> usize {
        let step = |t: f64| usize::from(t > 0.0) + usize::from(t > 0.5) + usize::from(t == 1.0);
        self.number([0, 1].map(|axis| 2 * self.places[cell][axis] + step(reference[axis])))
    }

    /// Whether a corner of a cell is one of the domain.
    pub fn is_corner(&self, cell: usize, corner: Point) -> bool {
        (0..2).all(|axis| self.places[cell][axis] == corner[axis] as usize * (self.counts[axis] - 1))
    }

    /// The equations and the unknowns of a block of cells, ascending. On an edge inside the domain, u is given.
    pub fn within(&self, cells: &[Range<usize>; 2]) -> [Vec<usize>; 2] {
        [false, true].map(|unknowns| {
            let [columns, rows] = [0, 1].map(|axis| {
                let Range { start, end } = cells[axis];
                let low = (start > 0).then_some(2 * start);
                let high = (end < self.counts[axis]).then_some(2 * end + usize::from(!unknowns));
                (2 * start..2 * end + 2).filter(move |&r| Some(r) != low && Some(r) != high)
            });
            let mut numbers: Vec<_> = rows.flat_map(|s| columns.clone().map(move |r| self.number([r, s]))).collect();
            numbers.sort_unstable();
            numbers
        })
    }
}
