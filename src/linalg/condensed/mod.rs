//! Static condensation: the last unknowns of a small dense system, i, are eliminated in favour of the first, o.

mod general;

use super::{
    kernels,
    lanes::{Fast, NEGLIGIBLE, Quad},
    ldlt::finish_panel,
    max_norm,
    panels::{Panels, scale},
    scaling::reciprocal,
};
use general::General;

/// A local solution this much larger than its data marks a system that is near resonance.
const MOST_GROWTH: f64 = 1e4;

/// What is left of the inner unknowns.
pub struct Condensed(Kind);

enum Kind {
    /// The first columns of L D Lᵀ for `unit` K, with the inner unknowns first. Both groups are padded to fours.
    Definite {
        lower: Panels,
        reciprocals: Vec<f64>,
        unit: f64,
    },
    General(General),
}

impl Condensed {
    /// Takes a matrix by rows, and gives its Schur complement likewise, unless K[i, i] is nearly singular.
    pub fn new(matrix: &[f64], outer: usize, symmetric: bool) -> Option<(Self, Vec<f64>)> {
        match symmetric.then(|| definite(matrix, outer)).flatten() {
            Some((kind, schur)) => Some((Self(kind), schur)),
            None => Self::general(matrix, outer, symmetric, &vec![0; matrix.len().isqrt()]),
        }
    }

    /// The same for a system, given the unknown that each row and column belongs to. The units of the equations and of
    /// the unknowns affect neither the pivots nor the refusal.
    pub fn of_blocks(matrix: &[f64], outer: usize, symmetric: bool, unknowns: &[u8]) -> Option<(Self, Vec<f64>)> {
        assert_eq!(matrix.len(), unknowns.len() * unknowns.len());
        if unknowns.iter().all(|&unknown| unknown == unknowns[0]) {
            return Self::new(matrix, outer, symmetric);
        }
        Self::general(matrix, outer, symmetric, unknowns)
    }

    fn general(matrix: &[f64], outer: usize, symmetric: bool, unknowns: &[u8]) -> Option<(Self, Vec<f64>)> {
        General::new(matrix, outer, symmetric, unknowns).map(|(general, schur)| (Self(Kind::General(general)), schur))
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
            Kind::General(general) => general.reduce(inner, outer),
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
            Kind::General(general) => general.recover(inner, outer),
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
