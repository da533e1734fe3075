//! ±A = P L Lᵀ Pᵀ.

use super::{
    once,
    supernodes::{Analysis, analyse, layout},
};
use crate::Result;
use crate::linalg::{
    Matrix, Pattern, axpy, dot,
    memory::{afford, afford_at_once, factor_bytes, filled, out_of_memory, reserve},
};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Par, Side};
use std::{ops::Range, sync::Arc};

/// The factors of a symmetric definite matrix.
pub struct SparseCholesky {
    analysis: Arc<Analysis>,
    values: Vec<f64>,
    /// That of the matrix's eigenvalues.
    sign: f64,
}

/// Neighbouring columns of L that have the same rows below their diagonal block.
struct Supernode<'a> {
    columns: Range<usize>,
    below: &'a [u32],
    /// By columns, each from the top of the diagonal block.
    values: &'a [f64],
}

fn structure(pattern: &Pattern) -> Result<SymbolicSparseColMatRef<'_, u32>> {
    let starts = once(&pattern.analyses.starts, || {
        i32::try_from(pattern.columns.len()).map_err(out_of_memory)?;
        let mut starts = reserve(pattern.starts.len())?;
        starts.extend(pattern.starts.iter().map(|&start| start as u32));
        Ok(starts)
    })?;
    Ok(SymbolicSparseColMatRef::new_checked(pattern.size(), pattern.size(), starts, None, &pattern.columns))
}

/// The D of L D Lᵀ for a symmetric matrix that need not be definite, unless a pivot vanishes.
pub fn pivots(matrix: &Matrix) -> Result<Option<Vec<f64>>> {
    let structure = structure(&matrix.pattern)?;
    let analysis = once(&matrix.pattern.analyses.cholesky, || analyse(structure, &matrix.pattern.ranks).map(Arc::new))?;
    let need = analysis.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
    afford(matrix.bytes() + need.size_bytes() as f64 + 8.0 * analysis.len_val() as f64)?;
    let (mut values, mut buffer) = (filled(0.0, analysis.len_val())?, MemBuffer::try_new(need).map_err(out_of_memory)?);
    let (whole, stack) = (SparseColMatRef::new(structure, &matrix.values), MemStack::new(&mut buffer));
    if analysis
        .factorize_numeric_ldlt(
            &mut values,
            whole,
            Side::Upper,
            Default::default(),
            Par::Seq,
            stack,
            Default::default(),
        )
        .is_err()
    {
        return Ok(None);
    }
    let (factors, mut pivots) = (SparseCholesky { analysis: analysis.clone(), values, sign: 1.0 }, Vec::new());
    for Supernode { columns, below, values } in factors.supernodes() {
        pivots.extend(values.iter().step_by(columns.len() + below.len() + 1).take(columns.len()));
    }
    Ok(Some(pivots))
}

impl SparseCholesky {
    /// Reads the lower triangle. There are no factors if the matrix is not definite.
    pub fn new(matrix: &Matrix) -> Result<Option<Self>> {
        let structure = structure(&matrix.pattern)?;
        let analysis =
            once(&matrix.pattern.analyses.cholesky, || analyse(structure, &matrix.pattern.ranks).map(Arc::new))?;
        let need = analysis.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let bytes = 8.0 * analysis.len_val() as f64;
        afford(matrix.bytes() + need.size_bytes() as f64 + factor_bytes(matrix.size() as f64, 0.0) + bytes)?;
        afford_at_once(bytes)?;

        let (sign, mut negated) = (matrix.diagonal(0).signum(), Vec::new());
        if sign < 0.0 {
            negated = reserve(matrix.values.len())?;
            negated.extend(matrix.values.iter().map(|value| -value));
        }
        let positive = SparseColMatRef::new(structure, if sign < 0.0 { &negated } else { &matrix.values });
        let (mut values, mut buffer) =
            (filled(0.0, analysis.len_val())?, MemBuffer::try_new(need).map_err(out_of_memory)?);
        let (stack, unregularised, settings) = (MemStack::new(&mut buffer), Default::default(), Default::default());
        let definite = analysis
            .factorize_numeric_llt(&mut values, positive, Side::Upper, unregularised, Par::Seq, stack, settings)
            .is_ok();
        Ok(definite.then(|| Self { analysis: analysis.clone(), values, sign }))
    }

    /// Replaces x by A⁻¹ x. faer's own substitution is made for many loads at once, and is slow for one.
    pub fn solve(&self, x: &mut [f64]) -> Result<()> {
        let order = layout(&self.analysis).0;
        let (mut y, mut work) = (reserve(x.len())?, reserve(x.len())?);
        y.extend(order.iter().map(|&i| self.sign * x[i as usize]));
        self.supernodes().for_each(|supernode| supernode.forward(&mut y, &mut work));
        self.supernodes().rev().for_each(|supernode| supernode.backward(&mut y, &mut work));
        order.iter().zip(y).for_each(|(&i, y)| x[i as usize] = y);
        Ok(())
    }

    fn supernodes(&self) -> impl DoubleEndedIterator<Item = Supernode<'_>> {
        let layout = layout(&self.analysis).1;
        (0..layout.n_supernodes()).map(move |s| Supernode {
            columns: layout.supernode_begin()[s] as usize..layout.supernode_end()[s] as usize,
            below: layout.supernode(s).pattern(),
            values: &self.values[layout.col_ptr_for_val()[s] as usize..layout.col_ptr_for_val()[s + 1] as usize],
        })
    }
}

impl Supernode<'_> {
    fn gather(&self, y: &[f64], work: &mut Vec<f64>) {
        work.clear();
        work.extend_from_slice(&y[self.columns.clone()]);
        work.extend(self.below.iter().map(|&row| y[row as usize]));
    }

    #[inline(never)]
    fn forward(&self, y: &mut [f64], work: &mut Vec<f64>) {
        self.gather(y, work);
        for (j, column) in self.values.chunks_exact(work.len()).enumerate() {
            let value = work[j] / column[j];
            y[self.columns.start + j] = value;
            axpy(&mut work[j + 1..], -value, &column[j + 1..]);
        }
        self.below.iter().zip(&work[self.columns.len()..]).for_each(|(&row, &value)| y[row as usize] = value);
    }

    #[inline(never)]
    fn backward(&self, y: &mut [f64], work: &mut Vec<f64>) {
        self.gather(y, work);
        for (j, column) in self.values.chunks_exact(work.len()).enumerate().rev() {
            work[j] = (work[j] - dot(&work[j + 1..], &column[j + 1..])) / column[j];
            y[self.columns.start + j] = work[j];
        }
    }
}
