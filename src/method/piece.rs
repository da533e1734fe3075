//! The terms into which a course splits a matrix.

/// A term of the operator.
#[derive(Clone, Copy, PartialEq)]
pub enum Piece {
    Whole,
    /// The derivatives of the trial functions against those of the test functions.
    Stiffness,
    /// The terms with one derivative.
    Convection,
    /// Those with none.
    Reaction,
    /// What flux conditions add.
    Sides,
    Streamline,
}
