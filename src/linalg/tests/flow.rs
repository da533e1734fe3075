//! The matrices of Stokes and Oseen flow with P2-P1 elements (Taylor and Hood, 1973).

use super::*;

/// Flow in the unit square, with the velocity given on all sides but perhaps the right.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    pub cells: usize,
    pub viscosity: f64,
    pub wind: [f64; 2],
    /// The width of the first cell, from which the others grow geometrically. They are even if it is 0.
    pub smallest: f64,
    pub enclosed: bool,
    /// Whether the pattern has a nested dissection.
    pub dissected: bool,
    /// The factors of the equations, and of the unknowns.
    pub units: [[f64; 3]; 2],
}

pub const STOKES: Flow = Flow {
    cells: 16,
    viscosity: 1.0,
    wind: [0.0; 2],
    smallest: 0.0,
    enclosed: false,
    dissected: true,
    units: [[1.0; 3]; 2],
};

/// The unknown of each of a cell's rows.
const UNKNOWNS: [usize; 15] = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2];

impl Flow {
    /// The matrix, and the unknown of each row.
    pub fn assemble(&self) -> (Matrix, Vec<usize>) {
        let (n, side) = (self.cells, 2 * self.cells + 1);
        let (mut numbers, mut unknowns) = (vec![[NONE; 3]; side * side], Vec::new());
        for (node, numbers) in numbers.iter_mut().enumerate() {
            let (i, j) = (node % side, node / side);
            let free = i > 0 && j > 0 && j < 2 * n && (i < 2 * n || !self.enclosed);
            for unknown in (0..3).filter(|&unknown| if unknown < 2 { free } else { i % 2 == 0 && j % 2 == 0 }) {
                numbers[unknown] = unknowns.len() as u32;
                unknowns.push(unknown);
            }
        }
        let halves = |i, j| [[[i, j], [i + 1, j], [i, j + 1]], [[i + 1, j + 1], [i, j + 1], [i + 1, j]]];
        let triangles: Vec<[[usize; 2]; 3]> = (0..n * n).flat_map(|k| halves(k % n, k / n)).collect();
        let rows = |corners: &[[usize; 2]; 3]| {
            let between = |a: usize, b: usize| corners[a][0] + corners[b][0] + side * (corners[a][1] + corners[b][1]);
            let nodes = [between(0, 0), between(1, 1), between(2, 2), between(1, 2), between(2, 0), between(0, 1)];
            std::array::from_fn::<u32, 15, _>(|row| numbers[nodes[row % 6]][UNKNOWNS[row]])
        };
        let cells: Vec<_> = triangles.iter().map(rows).collect();
        let ways = self.dissected.then(|| (0..2 * n * n).map(|k| way([k / 2 % n, k / 2 / n], n)).collect());
        let mut matrix = Matrix::zeros(Pattern::from_cells(unknowns.len(), cells.iter().map(|cell| &cell[..]), ways));
        for (corners, rows) in triangles.iter().zip(&cells) {
            matrix.add_block(rows, rows, self.cell(corners.map(|corner| corner.map(|i| self.line(i)))).as_flattened());
        }
        (matrix, unknowns)
    }

    fn line(&self, index: usize) -> f64 {
        match index {
            _ if self.smallest == 0.0 => index as f64 / self.cells as f64,
            0 => 0.0,
            _ => self.smallest.powf((self.cells - index) as f64 / (self.cells - 1) as f64),
        }
    }

    /// By the rule of degree 4 of Dunavant (1985).
    fn cell(&self, corners: [[f64; 2]; 3]) -> [[f64; 15]; 15] {
        let edge = |k: usize| [0, 1].map(|axis| corners[(k + 2) % 3][axis] - corners[(k + 1) % 3][axis]);
        let twice = edge(0)[0] * edge(1)[1] - edge(0)[1] * edge(1)[0];
        let slopes = [0, 1, 2].map(|k| [-edge(k)[1] / twice, edge(k)[0] / twice]);
        let rule = [(0.445948490915965, 0.223381589678011), (0.091576213509771, 0.109951743655322)];
        let mut block = [[0.0; 15]; 15];
        for ((a, weight), point) in rule.into_iter().flat_map(|orbit| [0, 1, 2].map(|point| (orbit, point))) {
            let l = [0, 1, 2].map(|k| if k == point { 1.0 - 2.0 * a } else { a });
            let shapes: [(f64, [f64; 2]); 6] = std::array::from_fn(|k| match (k, (k + 1) % 3, (k + 2) % 3) {
                (0..3, ..) => (l[k] * (2.0 * l[k] - 1.0), slopes[k].map(|slope| (4.0 * l[k] - 1.0) * slope)),
                (_, p, q) => (4.0 * l[p] * l[q], [0, 1].map(|d| 4.0 * (l[p] * slopes[q][d] + l[q] * slopes[p][d]))),
            });
            for (i, j) in (0..15).flat_map(|i| (0..15).map(move |j| (i, j))) {
                let ((test, test_slope), (_, slope)) = (shapes[i % 6], shapes[j % 6]);
                let value = match (UNKNOWNS[i], UNKNOWNS[j]) {
                    (2, 2) | (0, 1) | (1, 0) => 0.0,
                    (axis, 2) => -test_slope[axis] * l[j % 6],
                    (2, axis) => -slope[axis] * l[i % 6],
                    _ => self.viscosity * dot(&test_slope, &slope) + test * dot(&self.wind, &slope),
                };
                block[i][j] += weight * twice / 2.0 * value * (self.units[0][UNKNOWNS[i]] * self.units[1][UNKNOWNS[j]]);
            }
        }
        block
    }
}

/// The way to a square of the grid through halves, as [`Pattern::from_cells`] takes it.
fn way(at: [usize; 2], cells: usize) -> u32 {
    let mut ranges = [0..cells, 0..cells];
    (0..32).fold(0, |way, level| {
        let range = &mut ranges[level % 2];
        let middle = range.start + range.len() / 2;
        let high = at[level % 2] >= middle;
        *range = if high { middle..range.end } else { range.start..middle };
        way << 1 | u32::from(high)
    })
}
