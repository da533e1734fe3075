//! How much memory a banded system takes, and the refusal of too much.

use crate::{Error, Result, text::rounded};

const GIB: f64 = (1u32 << 30) as f64;

/// The most bytes that a system may take.
pub const MEMORY_LIMIT: f64 = 3.0 * GIB;

/// A value and its column's index.
pub(super) const ENTRY_BYTES: f64 = 12.0;

/// The bytes that the factors and the matrix would take, so that callers can refuse before meshing.
pub fn band_bytes(size: f64, half_bandwidth: f64, symmetric: bool) -> f64 {
    let row = 2.0 * half_bandwidth + 1.0;
    let width = if symmetric { half_bandwidth } else { 3.0 * half_bandwidth };
    // Rows hold a few dozen entries at low degrees and 324 at the highest, where the factors fill far less of the band.
    let low_degree = factor_bytes(size, width) + size * row.min(32.0) * ENTRY_BYTES;
    let assembly_at_high_degree = size * row.min(324.0) * (ENTRY_BYTES + 4.0);
    low_degree.max(assembly_at_high_degree)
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

/// An empty vector with room for `count` items. A failed allocation is an error, where `Vec` would abort.
pub(super) fn reserve<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| {
        let message = text!("There is not enough memory for the linear system. Use fewer cells or a lower degree.");
        Error::limit("method.cells", message)
    })?;
    Ok(items)
}

/// `count` copies of a value, from [`reserve`].
pub(super) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut items = reserve(count)?;
    items.resize(count, value);
    Ok(items)
}
