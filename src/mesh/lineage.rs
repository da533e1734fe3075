//! The name of a cell that bisection has made.

/// A cell of a first mesh, and the halves that lead from it to one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lineage {
    pub root: u32,
    /// The number of bisections.
    pub depth: u8,
    /// A bit for each, the last one lowest.
    path: u128,
}

impl Lineage {
    pub fn root(root: u32) -> Self {
        Self { root, depth: 0, path: 0 }
    }

    pub fn halves(self) -> [Self; 2] {
        [0, 1].map(|half| Self { depth: self.depth.saturating_add(1), path: self.path << 1 | half, ..self })
    }

    /// Itself, then each cell that holds it.
    pub fn ancestry(self) -> impl Iterator<Item = Self> {
        (0..=self.depth).map(move |up| Self { depth: self.depth - up, path: self.path >> up, ..self })
    }
}
