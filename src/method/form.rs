//! The equation of a [`State`](super::State) at a point, and its exact linearisation:
//!
//! ```text
//! -div(flux) + source = 0        flux = a grad u - b u        source = d u_t + c u - f
//! ```

use super::collocation::Equations;
use crate::error::{Error, Result};
use crate::field::Kirchhoff;
use crate::formula::{Expr, Formula, SOLUTION, Var};
use crate::problem::{Diffusion, Kind, Nonlinear, Problem};
use std::{cell::OnceCell, rc::Rc};

/// A linear operator, as the derivatives of (source, flux x, flux y), by rows, in (v, v_x, v_y), by columns.
#[derive(Clone, PartialEq)]
pub struct Operator(pub [[Expr; 3]; 3]);

impl Operator {
    /// Whether its weak form is symmetric, as far as its formulas show.
    pub fn is_symmetric(&self) -> bool {
        (0..3).all(|i| (0..i).all(|j| self.0[i][j] == self.0[j][i]))
    }
}

/// A problem's equation, as methods see it.
#[derive(Clone)]
pub struct Form<'a> {
    pub problem: &'a Problem,
    pub kirchhoff: Kirchhoff,
    /// -1 if a is negative throughout, else 1.
    pub orientation: f64,
    /// a, after the sign rule.
    pub diffusion: [[Expr; 2]; 2],
    /// d. A steady problem gets one of a's sign, so that a shift steadies it.
    pub capacity: Expr,
    /// The source without its term in u_t, then the two components of the flux.
    pub spatial: [Expr; 3],
    /// Whether one linear solve gives the solution.
    pub linear: bool,
    /// Whether the operator is the same at all times.
    pub autonomous: bool,
    /// Whether the operator is Picard's, with its coefficients frozen, and not Newton's.
    pub frozen: bool,
    /// Those of collocation on an interval, kept so that an adaptive solve compiles them once.
    pub(super) collocated: OnceCell<Result<Rc<Equations>>>,
}

impl<'a> Form<'a> {
    pub fn new(problem: &'a Problem, kirchhoff: Kirchhoff, orientation: f64) -> Result<Self> {
        let (graph, equation) = (&problem.graph, &problem.equation);
        let [u, ux, uy] = [Var::U, Var::Ux, Var::Uy].map(|var| graph.var(var));
        let mut diffusion = equation.tensor();
        if let Diffusion::Scalar(a) = &equation.a {
            let a = if kirchhoff.0 == 0.0 {
                sign_rule(problem, &a.expr, orientation)
            } else {
                a.expr.substitute(&[(Var::U, graph.constant(1.0))])
            };
            (0..problem.dimension()).for_each(|axis| diffusion[axis][axis] = a.clone());
        }
        let capacity = match &problem.time {
            None => graph.constant(orientation),
            Some(time) if time.theta.is_none() => equation.d.expr.clone(),
            Some(_) => {
                let lag = graph.var(Var::Lag);
                equation
                    .d
                    .expr
                    .substitute(&[(Var::T, graph.var(Var::T) - &lag), (Var::U, &u - lag * graph.var(Var::Rate))])
            }
        };
        let b = equation.velocity();
        let [qx, qy] = [0, 1].map(|i| &diffusion[i][0] * &ux + &diffusion[i][1] * &uy - &b[i] * &u);
        let spatial = [held_at_zero(problem, &equation.c.expr) * &u - held_at_zero(problem, &equation.f.expr), qx, qy];
        if let Some(formula) = problem.data().find(|it| kirchhoff.0 != 0.0 && it.expr.depends_on(&[Var::Ux, Var::Uy])) {
            let message =
                text!("The kirchhoff treatment cannot take a formula in the gradient of u. Use the treatment mapped.");
            return Err(Error::unsupported(&formula.field, message));
        }
        let frozen = problem.method.nonlinear == Nonlinear::Picard;
        let mut form = Self {
            problem,
            kirchhoff,
            orientation,
            diffusion,
            capacity,
            spatial,
            linear: true,
            autonomous: true,
            frozen,
            collocated: OnceCell::new(),
        };
        let mut terms = form.spatial.to_vec();
        terms.extend(
            problem.conditions.iter().filter_map(|condition| form.inflow(condition.kind, &condition.data.expr)),
        );
        terms.extend(problem.time.iter().map(|_| &form.capacity * graph.var(Var::Rate)));
        let slopes: Vec<_> = terms.iter().flat_map(|term| SOLUTION.map(|var| form.derivative(term, var))).collect();
        // A step in u has no derivative, and is not linear either.
        let switches = terms.iter().flat_map(Expr::switches);
        form.linear = !slopes.iter().cloned().chain(switches).any(|it| it.depends_on(&SOLUTION));
        form.autonomous = !slopes.iter().any(|slope| slope.depends_on(&[Var::T]));
        Ok(form)
    }

    /// Whether d is not 0 in any part of the domain, as far as its formula shows, so that it can weight a projection.
    pub fn has_mass(&self) -> bool {
        let d = &self.problem.equation.d.expr;
        !d.is_zero() && !d.depends_on(&SOLUTION) && d.switches().is_empty()
    }

    /// Those of c and f that have no value below u = 0, and keep there the one that they have at 0.
    pub fn held_terms(&self) -> impl Iterator<Item = &Formula> {
        let (problem, equation) = (self.problem, &self.problem.equation);
        [&equation.c, &equation.f].into_iter().filter(|term| held_at_zero(problem, &term.expr) != term.expr)
    }

    fn var(&self, var: Var) -> Expr {
        self.problem.graph.var(var)
    }

    /// The derivative of u in the unknown, which is 1 unless that is Kirchhoff's w.
    pub fn stretch(&self) -> Expr {
        let floor = self.problem.graph.constant(Kirchhoff::LEAST_U);
        if self.kirchhoff.0 == 0.0 {
            self.problem.graph.constant(1.0)
        } else {
            self.var(Var::U).abs().max(&floor).powf(-self.kirchhoff.0)
        }
    }

    /// The derivative in the unknown, or in one of its own derivatives.
    fn derivative(&self, expr: &Expr, var: Var) -> Expr {
        if var == Var::U || var == Var::Rate { expr.derivative(var) * self.stretch() } else { expr.derivative(var) }
    }

    /// The derivatives of an expression in (v, v_x, v_y), through the rate too.
    pub fn linearise(&self, expr: &Expr) -> [Expr; 3] {
        let [value, along, across, rate] = SOLUTION.map(|var| self.derivative(expr, var));
        [value + self.var(Var::Shift) * rate, along, across]
    }

    pub(super) fn artificial(&self) -> Expr {
        if self.linear {
            self.problem.graph.constant(0.0)
        } else {
            self.orientation * self.var(Var::ArtificialDiffusion)
        }
    }

    /// A term times the state's weight. At a weight of 0 the iterate need not be one at which the term has a value.
    pub fn weighted(&self, term: &Expr) -> Expr {
        let weight = self.var(Var::Weight);
        if self.linear || term.is_zero() {
            weight * term
        } else {
            weight.select(&(&weight * term), &self.problem.graph.constant(0.0))
        }
    }

    /// The source and the flux of a state, with or without the term in u_t.
    pub fn residual(&self, with_rate: bool) -> [Expr; 3] {
        let [source, qx, qy] = self.spatial.each_ref().map(|term| self.weighted(term));
        let across = if self.problem.dimension() == 2 { qy + self.artificial() * self.var(Var::Uy) } else { qy };
        let source = if with_rate { source + &self.capacity * self.var(Var::Rate) } else { source };
        [source, qx + self.artificial() * self.var(Var::Ux), across]
    }

    /// The operator that corrects [`residual`](Self::residual): Newton's, or Picard's with frozen coefficients.
    pub fn operator(&self, with_rate: bool) -> Operator {
        if self.linear || !self.frozen {
            return Operator(self.residual(with_rate).map(|term| self.linearise(&term)));
        }
        let (b, zero) = (self.problem.equation.velocity(), self.problem.graph.constant(0.0));
        let mass = if with_rate { self.var(Var::Shift) * &self.capacity } else { zero.clone() };
        let flux = |i: usize| {
            let artificial = |j: usize| if i == j { self.artificial() } else { zero.clone() };
            let [along, across] = [0, 1].map(|j| self.weighted(&self.diffusion[i][j]) + artificial(j));
            [-(self.weighted(&b[i]) * self.stretch()), along, across]
        };
        Operator([
            [(self.weighted(&self.problem.equation.c.expr) + mass) * self.stretch(), zero.clone(), zero.clone()],
            flux(0),
            flux(1),
        ])
    }

    /// The total flux (a grad u - b u).n that a condition lets in, unless it prescribes the value.
    pub fn inflow(&self, kind: Kind, data: &Expr) -> Option<Expr> {
        kind.inflow(&self.problem.equation, &(&self.diffusion[0][0] / self.stretch()), data)
    }
}

/// A formula's values just below u = 0, at 0 and just above, at some point of the domain.
fn about_zero(problem: &Problem, expr: &Expr) -> [f64; 3] {
    let place = |axis: usize| problem.domain.ranges.get(axis).map_or(0.0, |[from, to]| from + 0.618 * (to - from));
    let time = problem.time.as_ref().map_or(0.0, |time| time.end);
    [-1e-40, 0.0, 1e-40]
        .map(|u| expr.at(&[(Var::U, u), (Var::X, place(0)), (Var::Y, place(1)), (Var::T, time), (Var::Ux, 1.0)]))
}

/// Whether a diffusivity has a value only on the positive side of u = 0, as u^1.5 has.
pub fn is_power_law(problem: &Problem, a: &Expr) -> bool {
    let [below, _, above] = about_zero(problem, a);
    below.is_nan() && !above.is_nan()
}

/// Whether a reaction has a value at u = 0 and none below, as sqrt(u) has.
pub fn is_undefined_below_zero(problem: &Problem, term: &Expr) -> bool {
    let about = term.depends_on(&[Var::U]).then(|| about_zero(problem, term));
    about.is_some_and(|[below, at, _]| below.is_nan() && at.is_finite())
}

/// Polynomials undershoot 0 where u does not, so a diffusivity that depends on u keeps its sign by force.
fn sign_rule(problem: &Problem, a: &Expr, orientation: f64) -> Expr {
    if !a.depends_on(&SOLUTION) {
        return a.clone();
    }
    let a = if is_power_law(problem, a) { a.substitute(&[(Var::U, a.graph().var(Var::U).abs())]) } else { a.clone() };
    orientation * a.abs()
}

/// For the same reason, a reaction keeps below 0 the value that it has at 0.
fn held_at_zero(problem: &Problem, term: &Expr) -> Expr {
    if !is_undefined_below_zero(problem, term) {
        return term.clone();
    }
    let (u, zero) = (problem.graph.var(Var::U), problem.graph.constant(0.0));
    u.max(&zero).select(term, &term.substitute(&[(Var::U, zero)]))
}
