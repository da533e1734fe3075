//! Supernodal Cholesky and LU by faer, in orders that keep the fill small.
//!
//! faer stores matrices by columns, so it sees each of ours as its transpose.

mod cholesky;
mod lu;

pub(super) use cholesky::SparseCholesky;
pub(super) use lu::SparseLu;

use super::{
    Pattern,
    analyses::Permutation,
    memory::{filled, out_of_memory, reserve},
};
use crate::Result;
use faer::dyn_stack::{MemBuffer, StackReq};
use faer::perm::PermRef;
use faer::sparse::SymbolicSparseColMatRef;
use std::sync::OnceLock;

impl Permutation {
    fn blank(size: usize) -> Result<Self> {
        Ok(Self { forward: filled(0, size)?, inverse: filled(0, size)? })
    }

    /// The order in which some ranks ascend, if there are any.
    fn sorting(ranks: &[u64]) -> Result<Option<Self>> {
        const INDEX: u32 = 25;
        let (mut keys, mut order) = (reserve(ranks.len())?, Self::blank(ranks.len())?);
        keys.extend(ranks.iter().zip(0..).map(|(rank, index)| rank << INDEX | index));
        keys.sort_unstable();
        for (place, key) in keys.into_iter().enumerate() {
            order.forward[place] = (key % (1 << INDEX)) as u32;
            order.inverse[order.forward[place] as usize] = place as u32;
        }
        Ok((!ranks.is_empty()).then_some(order))
    }

    fn view(&self) -> PermRef<'_, u32> {
        PermRef::new_checked(&self.forward, &self.inverse, self.forward.len())
    }
}

/// A failure is not kept, since memory may be free later.
fn once<T>(slot: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match slot.get() {
        Some(kept) => Ok(kept),
        None => make().map(|made| slot.get_or_init(|| made)),
    }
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

fn scratch(need: StackReq) -> Result<MemBuffer> {
    MemBuffer::try_new(need).map_err(out_of_memory)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{Matrix, analyses::Analyses};
    use std::sync::Arc;

    #[test]
    fn all_factors_on_a_pattern_share_its_analysis() {
        let pattern = Pattern::band(5, 1, 1);
        let mut matrix = Matrix::zeros(pattern.clone());
        (0..5).for_each(|i| matrix.add(i, i, 1.0));
        let _factors = [(); 3].map(|()| (SparseCholesky::new(&matrix), SparseLu::new(&matrix)));
        let Analyses { cholesky, lu, .. } = &pattern.analyses;
        assert_eq!([Arc::strong_count(cholesky.get().unwrap()), Arc::strong_count(lu.get().unwrap())], [4, 4]);
    }
}
