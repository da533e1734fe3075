//! The methods. Each turns a [`Form`] into equations for nodal values, and solves their
//! linearisation. Newton's method, time stepping and refinement are written once, above them.

mod antiderivative;
mod assembled;
pub mod bicubic;
pub mod collocation;
pub mod deltas;
pub mod dg;
pub mod differences;
mod dofs;
pub mod fem;
mod form;
mod gauge;
mod guards;
mod inspection;
mod iterate;
pub mod kirchhoff;
pub mod mixed_order;
mod natural;
pub mod optimal;
mod piece;
mod pointwise;
mod resistance;
mod scalar;
mod sides;
mod state;
mod stencil;
mod stored;
mod tensor;
mod term;

pub use assembled::Assembles;
pub use dofs::{DofMap, Freed, freed};
pub use form::{Form, Mode, Row};
pub use gauge::{DECAYED, Gauge};
pub use guards::{clamped_terms, is_power_law, is_undefined_below_zero};
pub use inspection::at_node;
pub use inspection::{CellMatrix, Role};
pub use piece::Piece;
pub use resistance::check_resistance;
pub use scalar::ScalarForm;
pub use sides::{Sides, along};
pub use state::State;
pub use stencil::Stencil;
pub use stored::has_stored_quantity;

use crate::basis::Point;
use crate::error::{Result, Warning};
use crate::field::Space;
use crate::linalg::{Factors, Solver, SparsityPattern};
use crate::mesh::Location;
use inspection::Inspection;
use std::sync::Arc;

/// A discretisation on one mesh. Its iterates are the nodal values of one unknown after another.
pub trait Method {
    /// The space of each unknown.
    fn spaces(&self) -> &[Arc<Space>];

    /// That of the first.
    fn space(&self) -> &Arc<Space> {
        &self.spaces()[0]
    }

    /// The quadrature or collocation points: those of the first cell's reference cell at which it looks at the equation.
    fn points(&self) -> Vec<Point>;

    /// Whether initial data must always be projected, since an interpolant is not one of the method's own functions.
    fn projects(&self) -> bool {
        false
    }

    /// Makes `u` meet the Dirichlet conditions and the jumps, so far as corrections leave those alone.
    fn impose(&self, u: &mut [f64], time: f64) -> Result<()>;

    /// What a state leaves of the equations, in a layout that is the method's own. Residuals may be added.
    fn residual(&self, state: &State) -> Result<Vec<f64>>;

    /// What an unknown's equation leaves of a residual when it is tested with the function of degree 1 of each vertex.
    /// Empty, unless the method tests with those.
    fn at_vertices(&self, _unknown: usize, _residual: &[f64]) -> Vec<f64> {
        Vec::new()
    }

    /// Minus the load of d times the deltas of the initial data, as a residual. Nothing, if there are none or the method
    /// takes none.
    fn initial_load(&self, _time: f64) -> Result<Option<Vec<f64>>> {
        Ok(None)
    }

    /// Factors the Jacobian at a state.
    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>>;

    /// The functions of the node nearest to a place, and the matrix of its cell.
    fn inspect(&self, state: &State, place: Location) -> Result<Inspection>;

    /// How many eigenvalues of the Jacobian at a state are negative, and how many positive, if it is symmetric.
    fn inertia(&self, _state: &State) -> Result<Option<[usize; 2]>> {
        Ok(None)
    }

    /// Itself, if it can take explicit steps.
    fn as_explicit(&self) -> Option<&dyn Explicit> {
        None
    }

    /// Itself, if its degrees of freedom are nodal values.
    fn as_assembling(&self) -> Option<&dyn Assembles> {
        None
    }

    /// The Jacobian's rows at some vertices of a grid, if they reach only their neighbours. If they are `frozen`, those
    /// have the vertex's own coefficients, so far as the method can tell.
    fn stencils(&self, _state: &State, _vertices: &[usize], _frozen: bool) -> Result<Option<Vec<Stencil>>> {
        Ok(None)
    }

    /// The nodal values that flow out through a side, by a one-sided difference.
    fn one_sided(&self) -> Vec<usize> {
        Vec::new()
    }

    /// The Jacobian at a state, by equation and unknown, if the method takes systems.
    fn blocks(&self, _state: &State) -> Result<Option<crate::linalg::Blocks>> {
        Ok(None)
    }
}

/// A method whose mass matrix can be inverted cell by cell, and which has a limiter.
pub trait Explicit {
    /// The variables that a step advances. They are the unknowns, or what the equations store.
    fn evolved(&self, u: &[f64], time: f64) -> Result<Vec<f64>>;

    /// Their rate, and about the spectral radius of its Jacobian.
    fn rate(&self, u: &[f64], time: f64) -> Result<(Vec<f64>, f64)>;

    /// A small change of them, as one of the unknowns.
    fn in_unknowns(&self, u: &[f64], change: Vec<f64>, time: f64) -> Result<Vec<f64>>;

    /// Limits them, and sets the unknowns to match. Returns whether that changed any.
    fn limit(&self, evolved: &mut [f64], u: &mut [f64], time: f64) -> Result<bool>;

    /// What all its work so far has shown.
    fn summary(&self) -> Summary;
}

/// The factors of a linearised problem.
pub trait FactoredJacobian {
    /// What must be added to `u` to solve the linear problem that has this residual at `u`. It is linear in the
    /// two together, and most methods need only the residual.
    fn correction(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>>;

    /// An estimate of the global system's condition number.
    fn condition(&self) -> f64;

    /// If the last correction was found by sweeps: some of the iterates of u + correction, each with its number.
    fn sweeps(&self) -> Vec<(usize, Vec<f64>)> {
        Vec::new()
    }

    /// What was done.
    fn summary(&self) -> Summary;

    /// The global matrix, with a cell's entries picked out. For sweeps, that of the equations that they solve.
    fn sparsity(&self, cell: usize) -> Result<SparsityPattern>;
}

/// The facts of a linear solve that go into the result.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The size of the global system.
    pub unknowns: usize,
    pub solver: Option<Solver>,
    pub warnings: Vec<Warning>,
    /// Whether a limiter has met a jump.
    pub limited: bool,
    /// Those of conjugate gradients, in all solves with the system.
    pub iterations: usize,
}

impl Summary {
    /// That of a system of so many unknowns, which has these factors.
    fn of(unknowns: usize, factors: &Factors) -> Self {
        Self { unknowns, solver: Some(factors.solver()), iterations: factors.iterations(), ..Self::default() }
    }
}
