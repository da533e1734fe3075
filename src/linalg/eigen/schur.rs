//! All the eigenvalues and eigenvectors of a small matrix, from nalgebra's real Schur form.

use crate::linalg::complex::{Complex, modulus, square_root};
use nalgebra::{DMatrix, Schur};

/// Eigenvalues that differ by less than this share count as one, and their vectors are kept apart.
pub const EQUAL: f64 = 1e-9;
/// The QR steps that one eigenvalue may take.
const MOST_STEPS: usize = 100;

/// A = Q T Qᴴ with T triangular, both by rows.
pub struct Triangular {
    order: usize,
    q: Vec<Complex>,
    t: Vec<Complex>,
}

impl Triangular {
    /// Nothing, if the QR iteration does not converge.
    pub fn new(matrix: &DMatrix<f64>) -> Option<Self> {
        let order = matrix.nrows();
        // The real iteration is faster, but its double shift is blurred by a cluster (Watkins 1996).
        let real = Schur::try_new(matrix.clone(), f64::EPSILON, 10 * order);
        let (q, t) = real.map_or_else(|| matrix.clone().hessenberg().unpack(), Schur::unpack);
        let [q, t] = [q, t].map(|it| it.transpose().iter().map(|&entry| Complex::new(entry, 0.0)).collect());
        let mut form = Self { order, q, t };
        (1..order).rev().all(|row| form.deflate(row)).then_some(form)
    }

    /// The eigenvalues alone of a complex matrix, which is first brought to Hessenberg's form by rotations.
    pub fn values_of(t: Vec<Complex>) -> Option<Vec<Complex>> {
        let order = t.len().isqrt();
        let mut form = Self { order, q: Vec::new(), t };
        for (column, row) in (0..order).flat_map(|column| (column + 2..order).rev().map(move |row| (column, row))) {
            form.rotate_within(row - 1, [row - 1, row].map(|it| form.t[it * order + column]), [column, order]);
            form.t[row * order + column] = 0.0.into();
        }
        (1..order).rev().all(|row| form.deflate(row)).then(|| (0..order).map(|k| form.value(k)).collect())
    }

    /// Clears the entry before the diagonal in a row, by complex QR steps with the shift of Wilkinson (1965).
    fn deflate(&mut self, last: usize) -> bool {
        let n = self.order;
        for step in 1..=MOST_STEPS {
            let is_negligible = |&k: &usize| {
                modulus(self.t[k * n + k - 1]) <= f64::EPSILON * (modulus(self.value(k)) + modulus(self.value(k - 1)))
            };
            let first = (1..=last).rfind(is_negligible).unwrap_or(0);
            if first > 0 {
                self.t[first * n + first - 1] = 0.0.into();
            }
            if first == last {
                return true;
            }
            let (below, above) = (self.t[last * n + last - 1], self.t[(last - 1) * n + last]);
            let half = (self.value(last - 1) - self.value(last)) / 2.0;
            let root = square_root(half * half + above * below);
            let nearer = if modulus(half + root) < modulus(half - root) { half + root } else { half - root };
            // An occasional other shift breaks a cycle.
            let shift = self.value(last) + if step % 10 == 0 { modulus(below).into() } else { nearer };
            self.rotate(first, [self.value(first) - shift, self.t[(first + 1) * n + first]]);
            for k in first + 1..last {
                self.rotate(k, [self.t[k * n + k - 1], self.t[(k + 1) * n + k - 1]]);
                self.t[(k + 1) * n + k - 1] = 0.0.into();
            }
        }
        false
    }

    /// Changes the basis in the places k and k + 1, by the rotation that takes a vector to the first of them.
    fn rotate(&mut self, k: usize, vector: [Complex; 2]) {
        self.rotate_within(k, vector, [k.saturating_sub(1), k + 3]);
    }

    /// The same, where those rows are 0 before a column, and those columns from a row on.
    fn rotate_within(&mut self, k: usize, vector: [Complex; 2], [first, rows]: [usize; 2]) {
        let (n, t, length) = (self.order, &mut self.t, libm::hypot(modulus(vector[0]), modulus(vector[1])));
        let [cos, sin] = if length > 0.0 { vector.map(|it| it / length) } else { return };
        for column in first..n {
            let [upper, lower] = [t[k * n + column], t[(k + 1) * n + column]];
            [t[k * n + column], t[(k + 1) * n + column]] =
                [cos.conj() * upper + sin.conj() * lower, cos * lower - sin * upper];
        }
        for row in self.t.chunks_mut(n).take(rows).chain(self.q.chunks_mut(n)) {
            [row[k], row[k + 1]] = [cos * row[k] + sin * row[k + 1], cos.conj() * row[k + 1] - sin.conj() * row[k]];
        }
    }

    pub fn value(&self, k: usize) -> Complex {
        self.t[k * self.order + k]
    }

    /// Its vector, of length 1, by back substitution.
    pub fn vector(&self, k: usize) -> Vec<Complex> {
        let product = |row: &[Complex], y: &[Complex]| row.iter().zip(y).map(|(a, b)| a * b).sum::<Complex>();
        let (mut y, value) = (vec![Complex::from(0.0); k + 1], self.value(k));
        y[k] = 1.0.into();
        for row in (0..k).rev() {
            let (gap, sum) = (value - self.value(row), product(&self.t[row * self.order + row + 1..], &y[row + 1..]));
            y[row] = if modulus(gap) > EQUAL * modulus(value) { sum / gap } else { 0.0.into() };
        }
        let length = y.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        self.q.chunks(self.order).map(|row| product(row, &y) / length).collect()
    }
}
