//! The coefficients of the scalar equation m u_tt + d u_t - div(a grad u) + div(b u) + c u = f.

use super::domain::Domain;
use super::unknown::{Balance, Flux, Scaled};
use crate::formula::{Coefficients, Expr, Formula, Sought, Symbolic, Var};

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
    /// It has no key, and is 0 unless a text has u_tt.
    pub m: Formula,
    pub f: Formula,
    /// Whether f was derived from the exact solution.
    pub derived: bool,
    /// The text from which the coefficients were found, if they were.
    pub written: Option<Written>,
    /// Its terms whose factors have been moved into a.
    pub scaled: Vec<Scaled>,
}

impl Equation {
    /// Every formula of a, b, c, d and f, and a wave's m.
    pub fn coefficients(&self) -> impl Iterator<Item = &Formula> {
        let a = match &self.a {
            Diffusion::Scalar(a) => std::slice::from_ref(a),
            Diffusion::Tensor(rows) => rows.as_flattened(),
        };
        a.iter().chain(&self.b).chain([&self.c, &self.d, &self.f]).chain(self.is_wave().then_some(&self.m))
    }

    pub fn is_wave(&self) -> bool {
        !self.m.expr.is_zero()
    }

    /// Whether it has a term of first order, which makes its matrix unsymmetric.
    pub fn convects(&self) -> bool {
        self.b.iter().any(|b| !b.expr.is_zero())
            || [&self.c, &self.f].iter().any(|term| term.expr.depends_on(&[Var::Ux, Var::Uy]))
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
        if let Some(written) = &self.written {
            return written.symbolic(symbolic, self);
        }
        let [c, d, m, f] = [&self.c, &self.d, &self.m, &self.f].map(again);
        let a = match &self.a {
            Diffusion::Scalar(a) => Diffusion::Scalar(again(a)),
            Diffusion::Tensor(rows) => {
                Diffusion::Tensor(Box::new(rows.each_ref().map(|row| row.each_ref().map(again))))
            }
        };
        let f = if self.derived { f.with(0.0 * &f.expr) } else { f };
        Some(Self { a, b: self.b.iter().map(again).collect(), c, d, m, f, ..self.clone() })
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

    /// a grad u and b u.
    pub fn flux(&self) -> Flux {
        let [u, ux, uy] = Var::jet(0).map(|var| self.c.expr.graph().var(var));
        Flux {
            diffusive: self.tensor().map(|[along, across]| along * &ux + across * &uy),
            convective: self.velocity().map(|b| b * &u),
        }
    }

    /// Lowers the coefficients to the form that every equation takes.
    pub fn balance(&self) -> Balance {
        let source = &self.c.expr * self.c.expr.graph().var(Var::U) - &self.f.expr;
        Balance {
            capacity: vec![self.d.expr.clone()],
            inertia: vec![self.m.expr.clone()],
            source,
            flux: self.flux(),
            scaled: self.scaled.clone(),
        }
    }

    /// The terms of the left side when u is `exact`, which sum to f if it is a solution.
    pub fn terms_at(&self, exact: &Expr, domain: &Domain) -> [Expr; 5] {
        let flux = self.flux().total().map(|component| with_solution(&component, exact));
        let [c, d, m] = [&self.c, &self.d, &self.m].map(|formula| with_solution(&formula.expr, exact));
        let [along, across, radial] = domain.coordinates().divergence_terms(&flux, Expr::along);
        let rate = exact.derivative(Var::T);
        [d * &rate + m * rate.derivative(Var::T), -along, -radial, -across, c * exact]
    }
}

/// An expression with a function of position and time put in place of u.
pub fn with_solution(expr: &Expr, u: &Expr) -> Expr {
    expr.with_jets(&|var| Some(u.derived(var.counts())))
}

/// The keys that `equation.text` stands for.
pub const COEFFICIENTS: [&str; 5] = ["a", "b", "c", "d", "f"];

/// The text from which the coefficients were found.
#[derive(Clone)]
pub struct Written {
    /// Both sides. A right side of `auto` is 0 here.
    pub formula: Formula,
    /// What a right side of `auto` stands for.
    pub auto: Option<Expr>,
    pub(super) sought: Sought,
    /// Whether the terms were moved to the right.
    pub(super) negated: bool,
}

impl Written {
    /// The equation that has these coefficients. `like` tells whether f was derived.
    pub(super) fn equation(&self, found: Coefficients, like: &Equation) -> Equation {
        let found = if self.negated { found.negated() } else { found };
        let dimension = self.sought.coordinates.dimension;
        let named = |key: &str, expr: &Expr| {
            let mut formula = self.formula.with(expr.clone());
            formula.field = format!("equation.{key}");
            formula
        };
        Equation {
            a: match found.scalar(dimension) {
                Some(a) => Diffusion::Scalar(named("a", a)),
                None => {
                    Diffusion::Tensor(Box::new(found.a.each_ref().map(|row| row.each_ref().map(|a| named("a", a)))))
                }
            },
            b: found.b[..dimension].iter().map(|b| named("b", b)).collect(),
            c: named("c", &found.c),
            d: named("d", &found.d),
            m: self.formula.with(found.m.clone()),
            f: named("f", &found.f),
            written: Some(self.clone()),
            scaled: found.scaled.iter().cloned().map(|(factor, flux)| Scaled { factor, flux }).collect(),
            ..like.clone()
        }
    }

    /// The same with its constants kept by name.
    pub fn symbolic(&self, symbolic: &Symbolic, like: &Equation) -> Option<Equation> {
        Some(self.equation(symbolic.coefficients(&self.formula, self.sought)?, like))
    }
}

impl Equation {
    /// The right side that makes `exact` the solution, if the equation was read with 0 there.
    pub fn right_side(&self, exact: &Expr, domain: &Domain) -> Expr {
        let terms = self.terms_at(exact, domain);
        let sum = terms.iter().fold(0.0 * exact, |sum, term| sum + term) - with_solution(&self.f.expr, exact);
        if self.written.as_ref().is_some_and(|written| written.negated) { -sum } else { sum }
    }

    /// Adds to f what makes `exact` the solution.
    pub fn manufacture(&mut self, exact: &Expr, domain: &Domain) {
        let sum = self.terms_at(exact, domain).iter().fold(0.0 * exact, |sum, term| sum + term);
        self.f.expr = sum + (&self.f.expr - with_solution(&self.f.expr, exact));
        self.derived = true;
    }
}
