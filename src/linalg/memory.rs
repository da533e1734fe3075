//! How much memory a system takes, and the refusal of too much.

use super::Solver;
use crate::{Error, Result, text::rounded};

const GIB: f64 = (1u32 << 30) as f64;

/// The most bytes that a system may take.
pub const MEMORY_LIMIT: f64 = 3.0 * GIB;

/// A value and its column's index.
pub(super) const ENTRY_BYTES: f64 = 12.0;

/// The least that the system of a mesh will take, so that callers can refuse before meshing. The half bandwidth is that
/// of a good order: about the number of unknowns across the mesh.
pub fn system_bytes(size: f64, half_bandwidth: f64, solver: Option<Solver>) -> f64 {
    // Linear triangles have the shortest rows in 2D.
    let entries = (2.0 * half_bandwidth + 1.0).min(7.0);
    // No order gives a mesh much less fill than nested dissection does (George, 1973).
    let sparse = half_bandwidth.min(5.0 * half_bandwidth.max(2.0).log2());
    let width = match solver {
        Some(Solver::BandCholesky | Solver::BandLdlt) => half_bandwidth,
        Some(Solver::BandLu) => 3.0 * half_bandwidth,
        Some(Solver::Cg) => entries / 2.0,
        Some(Solver::Sparse) | None => sparse,
    };
    size * entries * ENTRY_BYTES + factor_bytes(size, width)
}

/// The least that LU will claim for a mesh of the plane whose rows have so many `entries`.
pub fn lu_bytes(size: f64, half_bandwidth: f64, entries: f64) -> f64 {
    // On grids of degree 1 to 8, with one unknown or with those of a flow, sparse LU takes 1 to 1.7 times this.
    let sparse = 3.5 * entries.sqrt() * half_bandwidth.max(2.0).log2();
    // The assembly tree has a row and a place for each entry.
    size * entries * (ENTRY_BYTES + 8.0) + factor_bytes(size, sparse.min(half_bandwidth))
}

/// The bytes of factors with `width` entries a row off the diagonal, with their padding, indices, scales and vectors.
pub(super) fn factor_bytes(size: f64, width: f64) -> f64 {
    8.0 * size * (width + 24.0)
}

/// Refuses an estimate over the limit.
pub(super) fn afford(bytes: f64) -> Result<()> {
    if bytes <= MEMORY_LIMIT {
        return Ok(());
    }
    let message = text!(
        "The linear system would take {needed} GiB of memory, and the limit is {limit} GiB. Use fewer cells or a lower degree.",
        needed = rounded(bytes / GIB, 3),
        limit = MEMORY_LIMIT / GIB,
    );
    Err(Error::limit("method.cells", message))
}

/// Refuses an array that is longer than a 32-bit target allows. Other targets do so too, to give the same answers.
pub(super) fn afford_at_once(bytes: f64) -> Result<()> {
    if bytes < 2.0 * GIB {
        return Ok(());
    }
    let message = text!(
        "The factors of the linear system would take {needed} GiB in one piece, and the limit is 2 GiB. Use fewer cells or a lower degree.",
        needed = rounded(bytes / GIB, 3),
    );
    Err(Error::limit("method.cells", message))
}

/// The error for a failed allocation, whoever reports it.
pub(super) fn out_of_memory<Cause>(_: Cause) -> Error {
    let message = text!("There is not enough memory for the linear system. Use fewer cells or a lower degree.");
    Error::limit("method.cells", message)
}

/// Makes room for `count` more items.
pub(super) fn grow<T>(items: &mut Vec<T>, count: usize) -> Result<()> {
    items.try_reserve(count).map_err(out_of_memory)
}

/// An empty vector with room for `count` items. A failed allocation is an error, where `Vec` would abort.
pub(super) fn reserve<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(out_of_memory)?;
    Ok(items)
}

/// `count` copies of a value, from [`reserve`].
pub(super) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut items = reserve(count)?;
    items.resize(count, value);
    Ok(items)
}
