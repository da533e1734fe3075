//! Builds coupled equations from expressions, on the domain, time and method of a document.
//!
//! No document can state a system yet, so this is not a part of the released interface.

use crate::basis::MAX_DEGREE;
use crate::error::{Error, Result};
use crate::formula::{AXES, Expr, Formula, MOST_UNKNOWNS, Var};
use crate::problem::{Balance, Condition, Document, Files, Flux, Kind, Problem, SOLVED, Unknown};
use crate::solve::{Options, Solution, solve_problem};

/// One unknown and its equation, `capacity ∂u/∂t - div(flux) + source = 0`.
pub struct Equation {
    /// How far its degree lies below the method's. It is 0 for one of them at least, and under 8 for all.
    pub degree_below: usize,
    /// The factor of its own rate.
    pub capacity: Expr,
    /// A formula of all the unknowns and their gradients.
    pub source: Expr,
    /// Likewise.
    pub flux: [Expr; AXES],
    /// Sides, by name, with its values there.
    pub dirichlet: Vec<(&'static str, Expr)>,
    /// Its flux along the outward normal, on all other sides.
    pub neumann: Expr,
    /// Its values at the start, if the document has a time.
    pub initial: Expr,
}

/// A problem whose equations are still to be given. Those of its document are passed over.
pub struct System(Problem);

impl System {
    /// Reads the document.
    pub fn new(document: &Document, files: &Files) -> Result<Self> {
        Problem::read(document, files).map(Self)
    }

    /// A variable, such as [`Var::value`] or [`Var::partial`] of an unknown.
    pub fn var(&self, var: Var) -> Expr {
        self.0.graph.var(var)
    }

    /// A formula of position, time and the document's names.
    pub fn formula(&self, text: &str) -> Result<Expr> {
        Ok(self.0.scope.read("equation", text, &SOLVED[..4])?.expr)
    }

    fn unknown(&self, index: usize, count: usize, equation: Equation) -> Result<Unknown> {
        let (problem, blank) = (&self.0, self.0.scope.read("equation", "0", &[])?);
        let named = |expr: &Expr| -> Formula { blank.with(expr.clone()) };
        let mut conditions = Vec::new();
        for (name, value) in &equation.dirichlet {
            let side = problem.domain.sides().iter().position(|side| side == name);
            let missing = || text!("There is no side {name}. Use one of the domain's.", name = *name);
            let side = side.ok_or_else(|| Error::input("boundary", missing()))?;
            conditions.push(Condition::on(Some(side), Kind::Dirichlet, named(value)));
        }
        conditions.push(Condition::on(None, Kind::Neumann, named(&equation.neumann)));
        let zero = || problem.graph.constant(0.0);
        let capacity =
            (0..count).map(|other| if other == index { equation.capacity.clone() } else { zero() }).collect();
        let formulas = equation.flux.iter().chain([&equation.capacity, &equation.source]).map(named).collect();
        let flux = Flux { diffusive: equation.flux, convective: std::array::from_fn(|_| zero()) };
        Ok(Unknown {
            balance: Balance { capacity, source: equation.source, flux },
            formulas,
            conditions,
            degree_below: equation.degree_below,
            initial: problem.time.map(|_| named(&equation.initial)),
            guess: None,
            exact: None,
        })
    }

    /// Solves the equations, whose places are the numbers of their unknowns. The report describes the first.
    ///
    /// # Panics
    /// If their degrees are not as [`Equation::degree_below`] asks.
    pub fn solve(self, equations: Vec<Equation>) -> Result<Solution> {
        let count = equations.len();
        if !(1..=MOST_UNKNOWNS).contains(&count) {
            return Err(Error::limit("equation", text!("Give from 1 to {most} equations.", most = MOST_UNKNOWNS)));
        }
        let below = || equations.iter().map(|equation| equation.degree_below);
        assert!(below().min() == Some(0) && below().max() < Some(MAX_DEGREE / 2), "the degrees are out of range");
        let unknowns = equations.into_iter().enumerate().map(|(index, equation)| self.unknown(index, count, equation));
        let unknowns = unknowns.collect::<Result<_>>()?;
        solve_problem(&self.0.with_unknowns(unknowns), Options::default())
    }
}
