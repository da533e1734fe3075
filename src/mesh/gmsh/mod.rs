//! Reads the mesh files of Gmsh (Geuzaine and Remacle, 2009): versions 2.2 and 4.1, as text or binary.
//!
//! A curved cell keeps the nodes of its edges, which are all that shape the domain. Its inside is blended from them.

mod cells;
mod cursor;
mod joints;
mod kinds;
mod listing;
mod periodic;

use super::{Tiling, Twins};
use crate::basis::Point;
use crate::error::{Error, Result};
use crate::text::Text;
use cursor::Cursor;
use listing::Listing;

const FIELD: &str = "domain.mesh";

/// The edges of a physical curve, or the outer edges that are in none.
pub struct Group {
    pub number: Option<u64>,
    pub name: Option<String>,
    /// Whether it has edges on the boundary.
    pub outer: bool,
    /// Whether it has edges inside the domain.
    pub inner: bool,
}

fn error(message: Text) -> Error {
    Error::input(FIELD, message)
}

/// Whether a file says that it is binary. Any other is to be decoded as text before it is read.
pub fn is_binary(bytes: &[u8]) -> bool {
    let mut cursor = Cursor::new(bytes);
    cursor.pass("$MeshFormat").and_then(|()| cursor.word()).is_ok() && cursor.word().is_ok_and(|word| word == b"1")
}

/// The twin edges of each periodic curve, or what is wrong with the section that lists those.
pub type Links = Result<Vec<Vec<Twins>>>;

/// The cells of some triangles, which are checked as those of a file are.
pub(super) fn of_triangles(nodes: &[Point], triangles: &[[usize; 3]]) -> Result<Tiling> {
    let listing = Listing::of_triangles(nodes, triangles);
    let mut cells = cells::Cells::new(&listing)?;
    let groups = joints::label(&mut cells, &listing)?;
    joints::check_outline(&cells, &groups).map(|()| cells.tiling)
}

/// The cells of a file, its groups in the order of their indices as sides, and its periodic curves.
pub fn read(bytes: &[u8]) -> Result<(Tiling, Vec<Group>, Links)> {
    let mut listing = Listing::read(bytes)?;
    let mut cells = cells::Cells::new(&listing)?;
    let groups = joints::label(&mut cells, &listing)?;
    joints::check_outline(&cells, &groups)?;
    let links = listing.periodic.take().map_or(Ok(Vec::new()), |links| {
        periodic::twins(&links?, (&mut cells.tiling, &cells.vertices), &|tag| listing.tagged(tag))
    });
    Ok((cells.tiling, groups, links))
}
