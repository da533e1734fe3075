//! Condensation by LU with scaled partial pivoting, for any matrix.

use super::MOST_GROWTH;
use crate::linalg::{add_product, axpy, dot, kernels::larger};

/// All is by rows, with one row for each inner unknown.
pub(super) struct General {
    /// L and U of K[i, i].
    factors: Vec<f64>,
    /// The row that was swapped with each row.
    pivots: Vec<usize>,
    /// K[i, i]⁻¹ K[i, o].
    extension: Vec<f64>,
    /// -K[o, i]ᵀ.
    coupling: Vec<f64>,
}

impl General {
    /// Gives the Schur complement too. `unknowns` has the unknown of each row and column.
    pub fn new(matrix: &[f64], outer: usize, symmetric: bool, unknowns: &[u8]) -> Option<(Self, Vec<f64>)> {
        let (all, count) = (unknowns.len(), usize::from(*unknowns.iter().max()?) + 1);
        let (inner, (of_outer, of_inner)) = (all - outer, unknowns.split_at(outer));
        let part = |rows: &[f64], first: usize, width: usize| {
            let mut part = Vec::with_capacity(rows.len() / all * width);
            rows.chunks_exact(all).for_each(|row| part.extend_from_slice(&row[first..first + width]));
            part
        };
        let (top, bottom) = matrix.split_at(outer * all);
        let (factors, extension, mut schur) = (part(bottom, outer, inner), part(bottom, 0, outer), part(top, 0, outer));
        let mut coupling = Vec::with_capacity(inner * outer);
        (outer..all).for_each(|column| coupling.extend(top.chunks_exact(all).map(|row| -row[column])));

        let weights = weights(&block_norms(&factors, of_inner, of_inner, count), count);
        let mut general = Self { factors, pivots: Vec::with_capacity(inner), extension, coupling };
        general.eliminate(of_inner.iter().map(|&unknown| weights[usize::from(unknown)]).collect(), outer)?;
        // The response of one unknown to another has units, which the response the other way cancels.
        let growth = block_norms(&general.extension, of_inner, of_outer, count);
        let modest = |a: usize, b: usize| growth[a * count + b] * growth[b * count + a] <= MOST_GROWTH * MOST_GROWTH;
        (0..count).all(|a| (0..=a).all(|b| modest(a, b))).then_some(())?;

        add_product(&mut schur, &general.coupling, &general.extension, outer, outer, inner);
        if symmetric {
            // The mean keeps rounding from hiding a symmetry.
            for i in 0..outer {
                for j in 0..i {
                    let mean = (schur[i * outer + j] + schur[j * outer + i]) / 2.0;
                    (schur[i * outer + j], schur[j * outer + i]) = (mean, mean);
                }
            }
        }
        Some((general, schur))
    }

    /// Factors K[i, i] and solves with it for K[i, o], both in place. Pivots are compared by the weights of their rows.
    fn eliminate(&mut self, mut weights: Vec<f64>, outer: usize) -> Option<()> {
        let (inner, Self { factors, pivots, extension, .. }) = (weights.len(), self);
        for k in 0..inner {
            let size = |row: usize| weights[row] * factors[row * inner + k].abs();
            let best = (k..inner).fold(k, |best, row| if size(row) > size(best) { row } else { best });
            (size(best) > 0.0).then_some(())?;
            pivots.push(best);
            if best != k {
                weights.swap(k, best);
                (0..inner).for_each(|j| factors.swap(k * inner + j, best * inner + j));
                (0..outer).for_each(|j| extension.swap(k * outer + j, best * outer + j));
            }
            let (pivot_row, below) = factors[k * inner..].split_at_mut(inner);
            for row in below.chunks_exact_mut(inner) {
                let multiplier = row[k] / pivot_row[k];
                row[k] = multiplier;
                axpy(&mut row[k + 1..], -multiplier, &pivot_row[k + 1..]);
            }
        }
        for (k, row) in factors.chunks_exact(inner.max(1)).enumerate() {
            let (solved, rest) = extension.split_at_mut(k * outer);
            subtract_rows(&mut rest[..outer], &row[..k], solved);
        }
        for (k, row) in factors.chunks_exact(inner.max(1)).enumerate().rev() {
            let (own, solved) = extension[k * outer..].split_at_mut(outer);
            subtract_rows(own, &row[k + 1..], solved);
            own.iter_mut().for_each(|value| *value /= row[k]);
        }
        Some(())
    }

    pub fn reduce(&self, inner: &mut [f64], outer: &mut [f64]) {
        let size = inner.len();
        let row = |k: usize| &self.factors[k * size..][..size];
        self.pivots.iter().enumerate().for_each(|(k, &pivot)| inner.swap(k, pivot));
        (0..size).for_each(|k| inner[k] -= dot(&row(k)[..k], &inner[..k]));
        (0..size).rev().for_each(|k| inner[k] = (inner[k] - dot(&row(k)[k + 1..], &inner[k + 1..])) / row(k)[k]);
        outer.fill(0.0);
        add_product(outer, inner, &self.coupling, 1, outer.len(), size);
    }

    pub fn recover(&self, inner: &mut [f64], outer: &[f64]) {
        let rows = self.extension.chunks_exact(outer.len().max(1));
        inner.iter_mut().zip(rows).for_each(|(value, row)| *value -= dot(row, outer));
    }
}

/// Subtracts a combination of rows, four at a time so that the target is written less often.
fn subtract_rows(target: &mut [f64], weights: &[f64], rows: &[f64]) {
    let (length, (fours, rest)) = (target.len(), weights.as_chunks::<4>());
    let row = |index: usize| &rows[index * length..][..length];
    for (k, [p, q, r, s]) in (0..).step_by(4).zip(fours) {
        let (a, b, c, d) = (row(k), row(k + 1), row(k + 2), row(k + 3));
        (0..length).for_each(|j| target[j] -= (p * a[j] + q * b[j]) + (r * c[j] + s * d[j]));
    }
    (4 * fours.len()..).zip(rest).for_each(|(k, weight)| axpy(target, -weight, row(k)));
}

/// The largest magnitude in the block of each equation and each unknown, or NaN if there is one.
fn block_norms(matrix: &[f64], rows: &[u8], columns: &[u8], count: usize) -> Vec<f64> {
    let (mut norms, mut start) = (vec![0.0; count * count], 0);
    for run in columns.chunk_by(|a, b| a == b) {
        for (row, &equation) in matrix.chunks_exact(columns.len()).zip(rows) {
            let norm = &mut norms[usize::from(equation) * count + usize::from(run[0])];
            *norm = row[start..][..run.len()].iter().copied().fold(*norm, larger);
        }
        start += run.len();
    }
    norms
}

/// A scale for each equation that takes the units out of the pivots. With those of the unknowns, it would make the
/// diagonal blocks 1, and the strongest couplings as large as their mirror images.
fn weights(norms: &[f64], count: usize) -> Vec<f64> {
    let norm = |a: usize, b: usize| norms[a * count + b];
    // A Schur complement stands in for a diagonal block of zeros.
    let size = |a: usize| {
        let through = (0..count).filter(|&b| norm(b, b) > 0.0).map(|b| norm(a, b) / norm(b, b) * norm(b, a));
        [norm(a, a), through.fold(0.0, f64::max)].into_iter().find(|&size| size > 0.0).unwrap_or(1.0)
    };
    let (sizes, mut weights): (Vec<f64>, _) = ((0..count).map(size).collect(), vec![0.0; count]);
    // A spanning tree of the strongest couplings (Prim, 1957). Those that go only one way come last, and become 1.
    while let Some(root) = weights.iter().position(|&weight| weight == 0.0) {
        let (mut strongest, mut next) = (-1.0, (root, 1.0 / sizes[root]));
        for a in (0..count).filter(|&a| weights[a] != 0.0) {
            for b in (0..count).filter(|&b| weights[b] == 0.0) {
                let (forth, back) = (norm(a, b) / sizes[b], norm(b, a) / sizes[a]);
                let ratio = match (forth > 0.0, back > 0.0) {
                    (true, true) => forth.sqrt() / back.sqrt(),
                    (true, false) => forth,
                    (false, true) => 1.0 / back,
                    (false, false) => continue,
                };
                if forth * back > strongest {
                    (strongest, next) = (forth * back, (b, weights[a] * ratio));
                }
            }
        }
        weights[next.0] = next.1.max(f64::MIN_POSITIVE);
    }
    weights
}
