//! The coefficients of d u_t - div(a grad u) + div(b u) + c u = f.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::reader::{Node, Table};
use super::written::{self, COEFFICIENTS, Written};
use crate::error::Result;
use crate::formula::{Expr, Formula, Symbolic, Var};
use crate::mesh::Symmetry;

pub const KEYS: [&str; 8] = ["a", "b", "c", "d", "f", "exact", "guess", "text"];

/// The coefficient a.
#[derive(Clone)]
pub enum Diffusion {
    Scalar(Formula),
    /// By rows.
    Tensor(Box<[[Formula; 2]; 2]>),
}

#[derive(Clone)]
pub struct Equation {
    pub a: Diffusion,
    /// One component for each dimension.
    pub b: Vec<Formula>,
    pub c: Formula,
    pub d: Formula,
    pub f: Formula,
    /// Whether f was derived from the exact solution.
    pub derived: bool,
    pub exact: Option<Formula>,
    pub guess: Option<Formula>,
    /// The text from which the coefficients were found, if they were.
    pub written: Option<Written>,
}

impl Equation {
    /// Every formula of a, b, c, d and f.
    pub fn coefficients(&self) -> impl Iterator<Item = &Formula> {
        let a = match &self.a {
            Diffusion::Scalar(a) => std::slice::from_ref(a),
            Diffusion::Tensor(rows) => rows.as_flattened(),
        };
        a.iter().chain(&self.b).chain([&self.c, &self.d, &self.f])
    }

    /// Blames the text for a coefficient that was found from it.
    pub fn blame(&self, field: &mut Option<String>) {
        let key = field.as_deref().and_then(|field| field.strip_prefix("equation."));
        if let Some(written) = self.written.as_ref().filter(|_| key.is_some_and(|key| COEFFICIENTS.contains(&key))) {
            *field = Some(written.formula.field.clone());
        }
    }

    /// The same equation with its constants kept by name. An f that was derived is left to [`Self::manufacture`].
    pub fn symbolic(&self, symbolic: &Symbolic) -> Option<Self> {
        let again = |formula: &Formula| formula.with(symbolic.expr(formula));
        let named =
            Self { exact: self.exact.as_ref().map(again), guess: self.guess.as_ref().map(again), ..self.clone() };
        if let Some(written) = &self.written {
            return written.symbolic(symbolic, &named);
        }
        let [c, d, f] = [&self.c, &self.d, &self.f].map(again);
        let a = match &self.a {
            Diffusion::Scalar(a) => Diffusion::Scalar(again(a)),
            Diffusion::Tensor(rows) => {
                Diffusion::Tensor(Box::new(rows.each_ref().map(|row| row.each_ref().map(again))))
            }
        };
        let f = if self.derived { f.with(0.0 * &f.expr) } else { f };
        Some(Self { a, b: self.b.iter().map(again).collect(), c, d, f, ..named })
    }

    /// a as a matrix. In 1D only its first entry is not 0.
    pub fn tensor(&self) -> [[Expr; 2]; 2] {
        let entry = |i: usize, j: usize| match &self.a {
            Diffusion::Scalar(a) if i == j && i < self.b.len() => a.expr.clone(),
            Diffusion::Scalar(a) => a.expr.graph().constant(0.0),
            Diffusion::Tensor(rows) => rows[i][j].expr.clone(),
        };
        [0, 1].map(|i| [0, 1].map(|j| entry(i, j)))
    }

    /// b, with a second component of 0 in 1D.
    pub fn velocity(&self) -> [Expr; 2] {
        [0, 1].map(|axis| self.b.get(axis).map_or_else(|| self.c.expr.graph().constant(0.0), |b| b.expr.clone()))
    }

    /// The velocity at which a small change of u is carried. Terms in the gradient of u count as b.
    pub fn speed(&self) -> [Expr; 2] {
        let (b, u) = (self.velocity(), self.c.expr.graph().var(Var::U));
        let source = &self.c.expr * &u - &self.f.expr;
        [0, 1].map(|axis| (&b[axis] * &u).derivative(Var::U) + source.derivative([Var::Ux, Var::Uy][axis]))
    }

    /// a grad u.
    pub fn flux(&self) -> [Expr; 2] {
        let [ux, uy] = [Var::Ux, Var::Uy].map(|var| self.c.expr.graph().var(var));
        self.tensor().map(|[along, across]| along * &ux + across * &uy)
    }

    /// a grad u - b u.
    pub fn total_flux(&self) -> [Expr; 2] {
        let (flux, b, u) = (self.flux(), self.velocity(), self.c.expr.graph().var(Var::U));
        [0, 1].map(|axis| &flux[axis] - &b[axis] * &u)
    }

    /// The terms of the left side when u is `exact`, which sum to f if it is a solution.
    pub fn terms_at(&self, exact: &Expr, symmetry: Symmetry) -> [Expr; 5] {
        let [along, across] = self.total_flux().map(|component| with_solution(&component, exact));
        let [c, d] = [&self.c, &self.d].map(|formula| with_solution(&formula.expr, exact));
        let radial_term = symmetry.power() * &along / exact.graph().var(Var::X);
        [d * exact.derivative(Var::T), -along.derivative(Var::X), -radial_term, -across.derivative(Var::Y), c * exact]
    }
}

/// An expression with a function of position and time put in place of u.
pub fn with_solution(expr: &Expr, u: &Expr) -> Expr {
    expr.substitute(&[(Var::U, u.clone()), (Var::Ux, u.derivative(Var::X)), (Var::Uy, u.derivative(Var::Y))])
}

pub fn read(table: &Table, domain: &Domain, context: &Context) -> Result<Equation> {
    let default = |key: &str, text: &str| context.default(&table.field(key), text);
    let formula = |key: &str, reach: Reach| table.read(key, |node| context.formula(node, reach));
    let mut equation = Equation {
        a: table.read("a", |node| diffusion(node, context))?.unwrap_or_else(|| Diffusion::Scalar(default("a", "1"))),
        b: table
            .read("b", |node| velocity(node, context))?
            .unwrap_or_else(|| vec![default("b", "0"); context.dimension]),
        c: formula("c", Reach::Solution)?.unwrap_or_else(|| default("c", "0")),
        d: formula("d", Reach::Solution)?.unwrap_or_else(|| default("d", "1")),
        f: default("f", "0"),
        derived: false,
        exact: formula("exact", Reach::Place)?,
        guess: formula("guess", Reach::Place)?,
        written: None,
    };
    if let Some(node) = table.get("guess").filter(|_| context.transient) {
        context.ignore(node, text!("A time-dependent problem starts from time.initial, so the guess has no effect."));
    }
    if let Some(node) = table.get("text") {
        return written::read(node, table, equation, domain, context);
    }
    if let Some(node) = table.get("d").filter(|_| !context.transient && equation.d.expr.as_constant() != Some(1.0)) {
        context.ignore(
            node,
            text!("d multiplies u_t, so it has no effect on a steady problem. Add a time section, or remove d."),
        );
        equation.d = default("d", "1");
    }
    if let Some(node) = table.get("f") {
        let sum =
            |exact: &Expr| equation.terms_at(exact, domain.symmetry).iter().fold(0.0 * exact, |sum, term| sum + term);
        (equation.f, equation.derived) = context.derivable(node, Reach::Solution, sum)?;
    }
    Ok(equation)
}

fn diffusion(node: &Node, context: &Context) -> Result<Diffusion> {
    if !node.is_list() {
        return context.formula(node, Reach::Solution).map(Diffusion::Scalar);
    }
    if context.dimension == 1 {
        return Err(node.error(text!("In one dimension a is a single formula, not a list.")));
    }
    let example = "[[2, 0], [0, 1]]";
    let [top, bottom] = node.pair(example)?.map(|row| -> Result<_> {
        let [left, right] = row.pair(example)?.map(|entry| context.formula(&entry, Reach::Solution));
        Ok([left?, right?])
    });
    Ok(Diffusion::Tensor(Box::new([top?, bottom?])))
}

fn velocity(node: &Node, context: &Context) -> Result<Vec<Formula>> {
    let components = node.list().into_iter().map(|entry| context.formula(&entry, Reach::Solution));
    let components = components.collect::<Result<Vec<_>>>()?;
    match (components.as_slice(), context.dimension) {
        (given, dimension) if given.len() == dimension => Ok(components),
        ([zero], _) if zero.expr.is_zero() => Ok(vec![zero.clone(); 2]),
        (_, 1) => Err(node.error(text!("In one dimension b is a single formula, not a list."))),
        _ => Err(node.error(text!("In two dimensions b is a pair of formulas, such as [1, \"x\"]."))),
    }
}
