//! faer's symbolic analysis of a symmetric pattern, in the order of nested dissection on a grid, and elsewhere in the
//! approximate minimum degree order of Amestoy, Davis and Duff (1996).

use crate::Result;
use crate::linalg::memory::{filled, out_of_memory, reserve};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
    supernodal::SymbolicSupernodalCholesky,
};
use faer::{Side, perm::PermRef};

pub(super) type Analysis = SymbolicCholesky<u32>;

/// Reads what is our lower triangle. `ranks` are those of the pattern.
pub(super) fn analyse(structure: SymbolicSparseColMatRef<u32>, ranks: &[u64]) -> Result<Analysis> {
    let supernodal_flop_ratio_threshold = SupernodalThreshold(f64::NEG_INFINITY);
    let settings = CholeskySymbolicParams { supernodal_flop_ratio_threshold, ..Default::default() };
    let (forward, inverse) = sorting(ranks)?;
    let order = match ranks.len() {
        0 => SymmetricOrdering::Amd,
        size => SymmetricOrdering::Custom(PermRef::new_checked(&forward, &inverse, size)),
    };
    factorize_symbolic_cholesky(structure, Side::Upper, order, settings).map_err(out_of_memory)
}

/// The unknowns in the order of their elimination, and the supernodes in that order.
pub(super) fn layout(analysis: &Analysis) -> (&[u32], &SymbolicSupernodalCholesky<u32>) {
    let SymbolicCholeskyRaw::Supernodal(supernodes) = analysis.raw() else {
        unreachable!("the threshold leaves no other kind");
    };
    (analysis.perm().expect("the unknowns were ordered").arrays().0, supernodes)
}

/// The order in which some ranks ascend, and its inverse.
fn sorting(ranks: &[u64]) -> Result<(Vec<u32>, Vec<u32>)> {
    const INDEX: u32 = 25;
    let (mut keys, mut forward, mut inverse) =
        (reserve(ranks.len())?, filled(0, ranks.len())?, filled(0, ranks.len())?);
    keys.extend(ranks.iter().zip(0..).map(|(rank, index)| rank << INDEX | index));
    keys.sort_unstable();
    for (place, key) in keys.into_iter().enumerate() {
        forward[place] = (key % (1 << INDEX)) as u32;
        inverse[forward[place] as usize] = place as u32;
    }
    Ok((forward, inverse))
}
