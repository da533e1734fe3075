//! The matrices of a method whose degrees of freedom are nodal values, term by term and before any condition is imposed.

use super::dofs::DofMap;
use super::{Piece, State};
use crate::error::Result;

/// Some entries, by rows, with the degrees of freedom of their rows and their columns.
pub struct Block<'a> {
    /// The cell that they come from, if the method assembles by cells.
    pub cell: Option<usize>,
    pub rows: &'a [usize],
    pub columns: &'a [usize],
    pub entries: &'a [f64],
}

pub trait Assembles {
    fn dofs(&self) -> &DofMap<'_>;

    /// Visits the blocks whose sum is a piece of the Jacobian. Any piece but the whole is that of a steady state.
    fn blocks(&self, state: &State, piece: Piece, visit: &mut dyn FnMut(Block)) -> Result<()>;

    /// The residual of every degree of freedom, or the part of it that comes from one cell.
    fn loads(&self, state: &State, cell: Option<usize>) -> Result<Vec<f64>>;

    /// If each equation is one per unit volume, the factors of their rows that make the matrix of diffusion symmetric.
    fn volumes(&self) -> Vec<f64> {
        Vec::new()
    }
}
