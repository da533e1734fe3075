//! P Aᵀ Q = L U with partial pivoting, in the column order of Davis, Gilbert, Larimore and Ng (2004).

use super::{Permutation, once, scratch, structure};
use crate::Result;
use crate::linalg::{
    Matrix, NONE,
    analyses::LuAnalysis,
    memory::{afford, factor_bytes, filled, make_room, out_of_memory},
};
use faer::dyn_stack::{MemStack, StackReq};
use faer::sparse::linalg::lu::supernodal::{self, SupernodalLu};
use faer::sparse::linalg::{LuError, colamd, qr};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef, utils};
use faer::{Conj, MatMut, Par};
use std::sync::Arc;

impl LuAnalysis {
    /// These are the steps of faer's own analysis, which does not tell the counts that the memory follows from.
    fn new(structure: SymbolicSparseColMatRef<u32>, transpose: SymbolicSparseColMatRef<u32>) -> Result<Self> {
        let size = structure.nrows();
        let mut buffer = scratch(StackReq::any_of(&[
            colamd::order_scratch::<u32>(size, size, structure.compute_nnz()),
            qr::col_etree_scratch::<u32>(size, size),
            qr::postorder_scratch::<u32>(size),
            qr::column_counts_aat_scratch::<u32>(size, size),
            supernodal::factorize_supernodal_symbolic_lu_scratch::<u32>(size, size),
        ]))?;
        let (stack, mut columns) = (MemStack::new(&mut buffer), Permutation::blank(size)?);
        colamd::order(&mut columns.forward, &mut columns.inverse, structure, Default::default(), stack)
            .map_err(out_of_memory)?;
        let order = Some(columns.view());
        let [mut parents, mut postorder, mut widths, mut firsts] =
            [filled(0, size)?, filled(0, size)?, filled(0, size)?, filled(0, size)?];
        let tree = qr::col_etree(structure, order, &mut parents, stack);
        qr::postorder(&mut postorder, tree, stack);
        qr::column_counts_ata(&mut widths, &mut firsts, transpose, order, tree, &postorder, stack);
        let settings = Default::default();
        let supernodes =
            supernodal::factorize_supernodal_symbolic_lu(structure, order, &firsts, tree, &widths, stack, settings)
                .map_err(out_of_memory)?;
        Ok(Self { bytes: most_bytes(&parents, &firsts, &widths)?, columns, supernodes })
    }
}

/// Whatever the pivots, L and U fit in the factors of a QR factorisation (George and Ng, 1987). Given are each column's
/// parent in the elimination tree, each row's first column, and the length of each row of R.
fn most_bytes(parents: &[u32], firsts: &[u32], widths: &[u32]) -> Result<f64> {
    let mut heights = filled(0.0, parents.len())?;
    firsts.iter().for_each(|&first| heights[first as usize] += 1.0);
    let (mut factors, mut updates) = (0.0, 0.0);
    for (column, (&parent, &width)) in parents.iter().zip(widths).enumerate() {
        let height = heights[column];
        factors += height + f64::from(width);
        if parent != NONE {
            heights[parent as usize] += height - 1.0;
            // A supernode ends here, and faer holds on to its update of the later ones until it has finished.
            if parent as usize != column + 1 || widths[parent as usize] + 1 != width {
                updates += (height - 1.0) * f64::from(width - 1);
            }
        }
    }
    Ok(8.0 * (factors + updates))
}

/// The factors of any matrix. Those of a singular one may hold any numbers, finite or not.
pub struct SparseLu {
    analysis: Arc<LuAnalysis>,
    rows: Permutation,
    factors: Box<SupernodalLu<u32, f64>>,
}

impl SparseLu {
    /// There are no factors if a column has no row left to pivot on.
    pub fn new(matrix: &Matrix) -> Result<Option<Self>> {
        let (size, count) = (matrix.size(), matrix.values.len());
        let seen = SparseColMatRef::new(structure(&matrix.pattern)?, &matrix.values);
        let (mut values, mut starts, mut indices) = (filled(0.0, count)?, filled(0, size + 1)?, filled(0, count)?);
        let mut buffer = scratch(utils::transpose_scratch::<u32>(size, size))?;
        let transpose = utils::transpose(&mut values, &mut starts, &mut indices, seen, MemStack::new(&mut buffer));
        let transpose = faer::reborrow::IntoConst::into_const(transpose);
        let analysis =
            once(&matrix.pattern.analyses.lu, || LuAnalysis::new(seen.symbolic(), transpose.symbolic()).map(Arc::new))?;
        afford(2.0 * matrix.bytes() + factor_bytes(size as f64, 0.0) + analysis.bytes)?;

        let need =
            supernodal::factorize_supernodal_numeric_lu_scratch::<_, f64>(&analysis.supernodes, Default::default());
        let (mut buffer, mut rows, mut factors) = (scratch(need)?, Permutation::blank(size)?, Box::default());
        // faer allocates as it goes, and some of its smaller allocations abort when they fail.
        make_room(analysis.bytes)?;
        let outcome = supernodal::factorize_supernodal_numeric_lu(
            &mut rows.forward,
            &mut rows.inverse,
            &mut factors,
            seen,
            transpose,
            analysis.columns.view(),
            &analysis.supernodes,
            Par::Seq,
            MemStack::new(&mut buffer),
            Default::default(),
        );
        match outcome {
            Ok(()) => Ok(Some(Self { analysis: analysis.clone(), rows, factors })),
            Err(LuError::SymbolicSingular { .. }) => Ok(None),
            Err(LuError::Generic(cause)) => Err(out_of_memory(cause)),
        }
    }

    /// Replaces x by A⁻¹ x, or by A⁻ᵀ x.
    pub fn solve(&self, x: &mut [f64], transposed: bool) -> Result<()> {
        let (size, rows, columns) = (x.len(), self.rows.view(), self.analysis.columns.view());
        let mut buffer = scratch(supernodal::solve_in_place_scratch::<u32, f64>(size, 1, Par::Seq))?;
        let (x, stack) = (MatMut::from_column_major_slice_mut(x, size, 1), MemStack::new(&mut buffer));
        if transposed {
            self.factors.solve_in_place_with_conj(rows, columns, Conj::No, x, Par::Seq, stack);
        } else {
            self.factors.solve_transpose_in_place_with_conj(rows, columns, Conj::No, x, Par::Seq, stack);
        }
        Ok(())
    }
}
