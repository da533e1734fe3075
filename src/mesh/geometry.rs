//! A plane domain that is not a plain rectangle.

use super::{Drawing, Tiling, partition::Part};
use crate::basis::Point;
use crate::error::{Error, Result};
use crate::text::rounded;

/// Shapes to be meshed, or the cells of a file.
pub enum Geometry {
    /// An outline with its holes and regions.
    Shapes(Drawing),
    /// The cells that a file lists.
    File(Tiling),
}

impl Geometry {
    /// The first mesh. `size` is the edge length for shapes, which by default get a few hundred cells. The mesh
    /// follows the `lines` of constant x and of constant y, and has a vertex wherever `part` changes along a side.
    pub fn tiling(&self, size: Option<f64>, lines: &[Vec<f64>; 2], part: Part, most_cells: usize) -> Result<Tiling> {
        match self {
            Self::Shapes(drawing) => drawing.tiling(size, lines, part, most_cells),
            Self::File(tiling) if tiling.cells() > most_cells => {
                let message = text!(
                    "This mesh has {cells} cells, and there is room for {most}. Use a coarser mesh or a lower degree.",
                    cells = tiling.cells(),
                    most = rounded(most_cells as f64, 3)
                );
                Err(Error::limit("domain.mesh", message))
            }
            Self::File(tiling) => Ok(tiling.following(lines)?.parted(part)),
        }
    }

    /// Whether its cells come from a file.
    pub fn is_file(&self) -> bool {
        matches!(self, Self::File(_))
    }

    /// The lower left and upper right corners of the box round it.
    pub fn bounds(&self) -> [Point; 2] {
        match self {
            Self::Shapes(drawing) => drawing.bounds,
            Self::File(tiling) => tiling.bounds(),
        }
    }
}
