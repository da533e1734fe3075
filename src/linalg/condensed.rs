//! Static condensation: the last unknowns of a small dense system, i, are eliminated in favour of the first, o.

use super::{
    kernels,
    lanes::{Fast, NEGLIGIBLE, Quad},
    ldlt::finish_panel,
    max_norm,
    panels::{Panels, scale},
    scaling::reciprocal,
};
use nalgebra::{DMatrix, DVector, Dyn, LU};

/// A local solution this much larger than its data marks a system that is near resonance.
const MOST_GROWTH: f64 = 1e4;

/// What is left of the inner unknowns.
pub struct Condensed(Kind);

enum Kind {
    /// The first columns of L D Lᵀ for `unit` K, with the inner unknowns first. Both groups are padded to fours.
    Definite { lower: Panels, reciprocals: Vec<f64>, unit: f64 },
    /// The factors of K[i, i], then K[i, i]⁻¹ K[i, o], then K[o, i].
    General(LU<f64, Dyn, Dyn>, DMatrix<f64>, DMatrix<f64>),
}

impl Condensed {
    /// Takes a matrix by rows, and gives its Schur complement likewise, unless K[i, i] is nearly singular.
    pub fn new(matrix: &[f64], outer: usize, symmetric: bool) -> Option<(Self, Vec<f64>)> {
        let definite = symmetric.then(|| definite(matrix, outer)).flatten();
        definite.or_else(|| general(matrix, outer, symmetric)).map(|(kind, schur)| (Self(kind), schur))
    }

    /// Takes the load of the inner unknowns to what [`recover`](Self::recover) needs, and sets what it adds to the
    /// load of the outer ones.
    pub fn reduce(&self, inner: &mut [f64], outer: &mut [f64]) {
        match &self.0 {
            Kind::Definite { lower, reciprocals, unit } => {
                let (mut x, size) = stacked(inner, &[], lower.len(), reciprocals.len());
                lower.forward(0..lower.len(), &mut x);
                scale(&mut x, reciprocals);
                inner.iter_mut().zip(&x).for_each(|(out, x)| *out = x * size * unit);
                outer.iter_mut().zip(&x[reciprocals.len()..]).for_each(|(out, x)| *out = x * size);
            }
            Kind::General(factors, _, coupling) => {
                let mut own = DVector::from_column_slice(inner);
                factors.solve_mut(&mut own);
                inner.copy_from_slice(own.as_slice());
                outer.iter_mut().zip(&(coupling * &own)).for_each(|(out, part)| *out = -part);
            }
        }
    }

    /// Finishes the inner unknowns, given the outer ones.
    pub fn recover(&self, inner: &mut [f64], outer: &[f64]) {
        match &self.0 {
            Kind::Definite { lower, reciprocals, .. } => {
                let (mut x, size) = stacked(inner, outer, lower.len(), reciprocals.len());
                lower.backward(0..lower.len(), &mut x);
                inner.iter_mut().zip(&x).for_each(|(out, x)| *out = x * size);
            }
            Kind::General(_, extension, _) => {
                let carried = extension * &DVector::from_column_slice(outer);
                inner.iter_mut().zip(&carried).for_each(|(out, part)| *out -= part);
            }
        }
    }
}

/// Both groups in one padded vector, and the size that it was divided by: substitution flushes negligible numbers.
fn stacked(inner: &[f64], outer: &[f64], panels: usize, start: usize) -> (Vec<f64>, f64) {
    let mut x = vec![0.0; 4 * panels];
    x[..inner.len()].copy_from_slice(inner);
    x[start..][..outer.len()].copy_from_slice(outer);
    let unit = reciprocal(max_norm(&x));
    x.iter_mut().for_each(|x| *x *= unit);
    (x, 1.0 / unit)
}

fn definite(matrix: &[f64], outer: usize) -> Option<(Kind, Vec<f64>)> {
    let (all, unit) = (matrix.len().isqrt(), reciprocal(*matrix.last()?));
    let (inner, padded) = (all - outer, (all - outer).next_multiple_of(4));
    let panels = padded / 4 + outer.div_ceil(4);
    let mut lower = Panels::new(panels, (padded * (padded + 4) / 8 + padded * outer.div_ceil(4)) as f64).ok()?;
    let (mut reciprocals, mut work) = (vec![0.0; padded], vec![[0.0; 4]; padded]);
    // Four rows from `first`, as far as they lie before `end`, in the columns from `column`.
    let read = |out: &mut [Quad], first: usize, end: usize, column: usize| {
        out.fill([0.0; 4]);
        for (lane, row) in matrix.chunks_exact(all).take(end).skip(first).take(4).enumerate() {
            out.iter_mut().zip(&row[column..]).for_each(|(out, entry)| out[lane] = unit * entry);
        }
    };
    for row in (0..padded).step_by(4) {
        let (work, lanes) = (&mut work[..row + 4], (inner - row).min(4));
        read(work, outer + row, all, outer);
        (lanes..4).for_each(|lane| work[row + lane][lane] = 1.0);
        lower.eliminate(0..row / 4, work, 0, 0);
        finish_panel(&mut lower, &mut reciprocals, row, 0, work).ok()?;
        let sound = |value: &f64| value.abs() < 1.0 / NEGLIGIBLE && value * reciprocals[0] > 0.0;
        reciprocals[row..row + lanes].iter().all(sound).then_some(())?;
    }
    let mut schur = vec![0.0; outer * outer];
    for row in (0..outer).step_by(4) {
        read(&mut work, row, outer, outer);
        lower.eliminate(0..padded / 4, &mut work, 0, 0);
        let columns = lower.push(padded + row, 0, &work, &reciprocals).ok()?;
        (max_norm(columns.as_flattened()) <= MOST_GROWTH).then_some(())?;
        for column in (0..=row).step_by(4) {
            let mut tile = [[0.0; 4]; 4];
            kernels::eliminate::<Fast>(&mut tile, lower.columns((padded + column) / 4), &work, None);
            for i in row..outer.min(row + 4) {
                for j in column..(i + 1).min(column + 4) {
                    schur[i * outer + j] = matrix[i * all + j] + tile[j - column][i - row] / unit;
                    schur[j * outer + i] = schur[i * outer + j];
                }
            }
        }
    }
    Some((Kind::Definite { lower, reciprocals, unit }, schur))
}

fn general(matrix: &[f64], outer: usize, symmetric: bool) -> Option<(Kind, Vec<f64>)> {
    let all = matrix.len().isqrt();
    let part =
        |(top, rows), (left, columns)| DMatrix::from_fn(rows, columns, |i, j| matrix[(top + i) * all + left + j]);
    let (o, i) = ((0, outer), (outer, all - outer));
    let (factors, mut extension, coupling) = (part(i, i).lu(), part(i, o), part(o, i));
    (factors.solve_mut(&mut extension) && max_norm(extension.as_slice()) <= MOST_GROWTH).then_some(())?;
    let schur = part(o, o) - &coupling * &extension;
    // The transpose lies by rows. The mean keeps rounding from hiding a symmetry.
    let by_rows = if symmetric { (schur.transpose() + schur) / 2.0 } else { schur.transpose() };
    Some((Kind::General(factors, extension, coupling), by_rows.data.into()))
}
