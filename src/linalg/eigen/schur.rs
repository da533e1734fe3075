//! All the eigenvalues and eigenvectors of a small matrix, from nalgebra's real Schur form.

use nalgebra::{Complex, DMatrix, Schur};

pub type Number = Complex<f64>;

/// Eigenvalues that differ by less than this share count as one, and their vectors are kept apart.
pub const EQUAL: f64 = 1e-9;

pub fn size(number: Number) -> f64 {
    libm::hypot(number.re, number.im)
}

/// A = Q T Qᴴ with T triangular, both by rows.
pub struct Triangular {
    order: usize,
    q: Vec<Number>,
    t: Vec<Number>,
}

impl Triangular {
    /// Nothing, if the QR iteration does not converge.
    pub fn new(matrix: &DMatrix<f64>) -> Option<Self> {
        let order = matrix.nrows();
        let (q, t) = [f64::EPSILON, 1e-14, 1e-12]
            .into_iter()
            .find_map(|it| Schur::try_new(matrix.clone(), it, 60 * order))?
            .unpack();
        let [q, t] = [q, t].map(|it| it.transpose().iter().map(|&entry| Number::new(entry, 0.0)).collect());
        let mut form = Self { order, q, t };
        (1..order).for_each(|row| form.split(row - 1));
        Some(form)
    }

    /// Makes a block of two rows triangular, by a complex rotation.
    fn split(&mut self, k: usize) {
        let (n, t) = (self.order, &mut self.t);
        let [a, b, c, d] = [t[k * n + k], t[k * n + k + 1], t[(k + 1) * n + k], t[(k + 1) * n + k + 1]];
        if c.re == 0.0 {
            return;
        }
        let half = (a - d) / 2.0;
        let square = (half * half + b * c).re;
        let offset = half
            + if square < 0.0 { Number::new(0.0, (-square).sqrt()) } else { square.sqrt().copysign(half.re).into() };
        let length = libm::hypot(size(offset), c.re);
        let (cos, sin) = (offset / length, c.re / length);
        for column in k..n {
            let [upper, lower] = [t[k * n + column], t[(k + 1) * n + column]];
            [t[k * n + column], t[(k + 1) * n + column]] =
                [cos.conj() * upper + sin * lower, cos * lower - sin * upper];
        }
        for row in self.t.chunks_mut(n).take(k + 2).chain(self.q.chunks_mut(n)) {
            [row[k], row[k + 1]] = [cos * row[k] + sin * row[k + 1], cos.conj() * row[k + 1] - sin * row[k]];
        }
        self.t[(k + 1) * n + k] = 0.0.into();
    }

    pub fn value(&self, k: usize) -> Number {
        self.t[k * self.order + k]
    }

    /// Its vector, of length 1, by back substitution.
    pub fn vector(&self, k: usize) -> Vec<Number> {
        let product = |row: &[Number], y: &[Number]| row.iter().zip(y).map(|(a, b)| a * b).sum::<Number>();
        let (mut y, value) = (vec![Number::from(0.0); k + 1], self.value(k));
        y[k] = 1.0.into();
        for row in (0..k).rev() {
            let (gap, sum) = (value - self.value(row), product(&self.t[row * self.order + row + 1..], &y[row + 1..]));
            y[row] = if size(gap) > EQUAL * size(value) { sum / gap } else { 0.0.into() };
        }
        let length = y.iter().map(Number::norm_sqr).sum::<f64>().sqrt();
        self.q.chunks(self.order).map(|row| product(row, &y) / length).collect()
    }
}
