//! All the eigenvalues of a small matrix, or of a pair of them.

use super::schur::Triangular;
use crate::linalg::complex::{Complex, modulus};
use crate::linalg::{dot, max_norm};
use nalgebra::DMatrix;

/// An eigenvalue beyond this is an infinite one, seen through rounding.
const INFINITE: f64 = 1e6;
/// A shift of the size of the eigenvalues that matter, which is unlikely to be one.
const SHIFT: f64 = 0.773;

/// A⁻¹ B, by Gauss and Jordan's elimination with scaled partial pivoting. All are by rows.
fn quotient(a: &[Complex], b: &[Complex]) -> Option<Vec<Complex>> {
    let order = a.len().isqrt();
    let joined = |(a, b): (&[Complex], &[Complex])| {
        let largest = a.iter().map(|&it| modulus(it)).fold(f64::MIN_POSITIVE, f64::max);
        a.iter().chain(b).map(|it| it / largest).collect()
    };
    let mut rows: Vec<Vec<Complex>> = a.chunks(order).zip(b.chunks(order)).map(joined).collect();
    for column in 0..order {
        let size = |row: &usize| rows[*row][column].norm_sqr();
        let place = (column..order).max_by(|a, b| size(a).total_cmp(&size(b))).filter(|row| size(row) > 0.0)?;
        rows.swap(column, place);
        let pivot: Vec<Complex> = rows[column].iter().map(|it| it / rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, it)| *entry -= factor * it);
        }
        rows[column] = pivot;
    }
    Some(rows.iter().flat_map(|row| &row[order..]).copied().collect())
}

/// The finite z for which A + z B is singular, where those that matter are of about the size 1.
pub fn of_pencil(a: &[Complex], b: &[Complex]) -> Option<Vec<Complex>> {
    if let ([a], [b]) = (a, b) {
        return Some(Some(-a / b).into_iter().filter(|it| modulus(*it).is_finite()).collect());
    }
    let shifted: Vec<Complex> = a.iter().zip(b).map(|(a, b)| a + b * SHIFT).collect();
    let inverses = Triangular::values_of(quotient(&shifted, b)?)?;
    Some(inverses.into_iter().filter(|&it| modulus(it) * INFINITE > 1.0).map(|it| SHIFT - 1.0 / it).collect())
}

/// A similar matrix in which mirrored entries have one size, along a spanning tree. Convection makes the eigenvalues of
/// the matrix itself too sensitive to be computed (Reddy and Trefethen 1994).
fn symmetrised(matrix: &[f64]) -> Vec<f64> {
    const APART: f64 = 1e-30;
    let order = matrix.len().isqrt();
    let (mut logs, mut queue) = (vec![f64::NAN; order], std::collections::VecDeque::new());
    for root in 0..order {
        if logs[root].is_nan() {
            logs[root] = 0.0;
            queue.push_back(root);
        }
        while let Some(i) = queue.pop_front() {
            for j in 0..order {
                let [there, back] = [matrix[i * order + j].abs(), matrix[j * order + i].abs()];
                if logs[j].is_nan() && there + back > 0.0 {
                    logs[j] = logs[i] + libm::log(back.max(APART * there) / there.max(APART * back)) / 2.0;
                    queue.push_back(j);
                }
            }
        }
    }
    let entry = |(at, &entry): (usize, &f64)| {
        if entry == 0.0 { 0.0 } else { entry * libm::exp(logs[at % order] - logs[at / order]) }
    };
    matrix.iter().enumerate().map(entry).collect()
}

/// Those of a real matrix. Nothing, if the iteration fails.
pub fn of_matrix(matrix: &[f64]) -> Option<Vec<Complex>> {
    let (order, largest) = (matrix.len().isqrt(), max_norm(matrix).max(f64::MIN_POSITIVE));
    let own: Vec<f64> = matrix.iter().map(|it| it / largest).collect();
    dot(&own, &own).is_finite().then_some(())?;
    let balanced = Some(symmetrised(&own)).filter(|it| dot(it, it) < dot(&own, &own)).unwrap_or(own);
    let form =
        if order == 0 { return Some(Vec::new()) } else { Triangular::new(&DMatrix::from_vec(order, order, balanced))? };
    Some((0..order).map(|k| form.value(k) * largest).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tridiagonal_matrix_far_from_normal_has_its_real_eigenvalues() {
        let (n, [below, above]) = (80usize, [19.0f64, 1.0]);
        let entry = |at: usize| [below, -20.0, above].get((at % n + 1).wrapping_sub(at / n)).copied().unwrap_or(0.0);
        let mut found = of_matrix(&(0..n * n).map(entry).collect::<Vec<_>>()).unwrap();
        found.sort_by(|a, b| b.re.total_cmp(&a.re));
        for (k, value) in found.into_iter().enumerate() {
            let exact = -20.0 + 2.0 * below.sqrt() * ((k + 1) as f64 * std::f64::consts::PI / (n + 1) as f64).cos();
            assert!(modulus(value - exact) < 1e-10, "{value} for {exact}");
        }
    }

    #[test]
    fn a_pencil_has_only_its_finite_eigenvalues() {
        let (i, of) = (Complex::i(), |all: [f64; 9]| all.map(Complex::from));
        // z u + i v + w = 0, z v + i u = 0, w = u.
        let mut a = of([0.0, 0.0, 1.0, 0.0, 0.0, 0.0, -1.0, 0.0, 1.0]);
        (a[1], a[3]) = (i, i);
        let found = of_pencil(&a, &of([1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0])).unwrap();
        assert!(found.len() == 2 && found.iter().all(|z| modulus(z * z + z + 1.0) < 1e-13), "{found:?}");
    }
}
