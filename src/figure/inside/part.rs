//! The parts of a method that can be shown.

use crate::method::Role;
use crate::solve::{inside::Inside, stability::Curve};
use serde::{Deserialize, Serialize};

/// What is shown beside the mesh.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// The cell, with its nodes and its points.
    Cell,
    /// The global matrix.
    Matrix,
    /// That of a system, by equation and unknown.
    Blocks,
    /// The terms of the matrix in numbers, and the load.
    Numbers,
    /// The weights of the node's neighbours.
    Stencil,
    /// What a step multiplies each Fourier mode by.
    Amplification,
    /// How fast the scheme moves it.
    Phase,
    /// The eigenvalues in the region of stability.
    Spectrum,
    /// The node's functions of one kind.
    #[serde(untagged)]
    Functions(Role),
}

impl Part {
    pub(in crate::figure) const WORDS: [&str; 12] = [
        "basis",
        "base",
        "weight",
        "local",
        "cell",
        "matrix",
        "blocks",
        "numbers",
        "stencil",
        "amplification",
        "phase",
        "spectrum",
    ];

    /// The parts that there are, beginning with what is most the method's own.
    pub fn all_of(inside: &Inside) -> Vec<Self> {
        let roles = [Role::Base, Role::Weight, Role::Local, Role::Basis].into_iter();
        let present = roles.filter(|&role| inside.functions.iter().any(|function| function.role == role));
        let (analysis, has_cells) = (&inside.analysis, !inside.matrix.entries.is_empty());
        let others = [
            (Self::Stencil, analysis.has_stencils && !has_cells),
            (Self::Cell, has_cells),
            (Self::Numbers, inside.has_numbers),
            (Self::Matrix, true),
            (Self::Blocks, inside.blocks.is_some()),
            (Self::Stencil, analysis.has_stencils && has_cells),
            (Self::Amplification, !analysis.curves.is_empty()),
            (Self::Phase, analysis.curves.iter().any(Curve::travels)),
            (Self::Spectrum, analysis.step.is_some()),
        ];
        present.map(Self::Functions).chain(others.into_iter().filter(|it| it.1).map(|it| it.0)).collect()
    }
}
