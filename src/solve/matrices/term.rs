//! The matrices that a course tells apart.

use crate::method::Piece;
use serde::{Deserialize, Serialize};

/// A matrix of `mass · u_t + sum · u = load`. For a wave the first term is `mass · u_tt + damping · u_t`, and an
/// eigenproblem is `sum · u = λ mass · u`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MatrixTerm {
    /// That of diffusion.
    Stiffness,
    /// That of the terms with one derivative.
    Convection,
    /// That of the terms with none.
    Reaction,
    /// What flux conditions add.
    Boundary,
    /// What the streamline term adds.
    Streamline,
    /// The sum of those.
    #[default]
    Sum,
    /// That of the highest derivative in time or of the eigenvalue. In a steady problem it is that of u itself.
    Mass,
    /// That of a wave's u_t.
    Damping,
}

impl MatrixTerm {
    pub(crate) const WORDS: [&str; 8] =
        ["stiffness", "convection", "reaction", "boundary", "streamline", "sum", "mass", "damping"];
    pub(super) const PIECES: [(Self, Piece); 6] = [
        (Self::Stiffness, Piece::Stiffness),
        (Self::Convection, Piece::Convection),
        (Self::Reaction, Piece::Reaction),
        (Self::Boundary, Piece::Sides),
        (Self::Streamline, Piece::Streamline),
        (Self::Sum, Piece::Whole),
    ];

    /// Its name in a view, and that of its file.
    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize]
    }

    /// Its letter in a formula.
    pub(super) fn symbol(self) -> char {
        ['K', 'C', 'R', 'B', 'S', 'A', 'M', 'D'][self as usize]
    }
}
