//! The parts of a method that can be shown.

use crate::method::Role;
use crate::solve::inside::Inside;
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
    /// The node's functions of one kind.
    #[serde(untagged)]
    Functions(Role),
}

impl Part {
    pub(in crate::figure) const WORDS: [&str; 7] = ["basis", "base", "weight", "local", "cell", "matrix", "blocks"];

    /// The parts that there are, beginning with what is most the method's own.
    pub fn all_of(inside: &Inside) -> Vec<Self> {
        let roles = [Role::Base, Role::Weight, Role::Local, Role::Basis].into_iter();
        let present = roles.filter(|&role| inside.functions.iter().any(|function| function.role == role));
        present
            .map(Self::Functions)
            .chain([Self::Cell, Self::Matrix])
            .chain(inside.blocks.as_ref().map(|_| Self::Blocks))
            .collect()
    }
}
