//! The equations of transport as formulas:
//!
//! ```text
//! C ∂u/∂t + div F(u) + B(u)·grad u + S(u) = 0
//! ```
//!
//! Between two states they have the flux of Harten, Lax and van Leer (1983), with the product B·grad u integrated along
//! the straight path from one to the other (Parés 2006). So u u_x is the same as (u²/2)_x.

use crate::basis::gauss;
use crate::formula::{Expr, Var};
use crate::problem::{Problem, Transport};

/// What a facet knows of each of its sides, beside the unknowns.
pub const PLACE: [Var; 7] = [Var::X, Var::Y, Var::InsideX, Var::InsideY, Var::Region, Var::Nx, Var::Ny];

/// An unknown beyond a facet. No second derivative is taken here, so their columns are free to hold these.
pub fn outside(unknown: usize) -> Var {
    Var::second(unknown, 0, 0)
}

/// One of [`PLACE`] beyond a facet.
pub fn outside_place(place: usize) -> Var {
    Var::second(place, 0, 1)
}

pub struct Law<'a> {
    pub problem: &'a Problem,
    pub transport: &'a Transport,
    pub count: usize,
}

impl<'a> Law<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let transport = problem.transport().expect("the plan has checked that");
        Self { problem, transport, count: problem.unknowns.len() }
    }

    pub fn var(&self, var: Var) -> Expr {
        self.problem.graph.var(var)
    }

    fn jump(&self, unknown: usize) -> Expr {
        self.var(outside(unknown)) - self.var(Var::value(unknown))
    }

    /// A formula at the state a fraction of the way to the outer one.
    fn along(&self, expr: &Expr, fraction: f64) -> Expr {
        let state = |own: usize| match fraction {
            1.0 => self.var(outside(own)),
            _ => self.var(Var::value(own)) + fraction * self.jump(own),
        };
        expr.substitute(&(0..self.count).map(|own| (Var::value(own), state(own))).collect::<Vec<_>>())
    }

    /// A one-sided formula with the coefficients of the outer cell.
    fn beyond(&self, expr: &Expr) -> Expr {
        let places = PLACE.into_iter().enumerate().map(|(place, var)| (var, self.var(outside_place(place))));
        expr.substitute(&places.collect::<Vec<_>>())
    }

    /// The integral of some factors against the change of each unknown, from the inner state to the outer.
    fn path(&self, factors: &[Expr]) -> Expr {
        let of = |(own, factor): (usize, &Expr)| {
            let rule = gauss(if factor.is_nonlinear() { 4 } else { 1 });
            Expr::sum(rule.into_iter().map(|(at, weight)| weight * self.along(factor, at))) * self.jump(own)
        };
        Expr::sum(factors.iter().enumerate().map(of))
    }

    /// The least and the greatest speed along the normal in a row, on either side and between them, and 0.
    pub fn speeds(&self, row: usize) -> [Expr; 2] {
        let (own, zero) = (self.transport.speed(row).one_sided(), self.problem.graph.constant(0.0));
        let mut all = vec![own.clone(), self.beyond(&self.along(&own, 1.0))];
        if self.transport.is_coupled {
            let most = all[0].max(&all[1]) + zero;
            return [-&most, most];
        }
        // Where the flux is not convex, the fastest wave may lie between the two states.
        if own.derivative(Var::value(row)).depends_on_unknowns() {
            all.extend((1..8).map(|eighth| self.along(&own, f64::from(eighth) / 8.0)));
        }
        [Expr::min, Expr::max].map(|pick| all.iter().fold(zero.clone(), |found, speed| pick(&found, speed)))
    }

    /// The jump of what a row stores. The harmonic mean of two capacities keeps the lighter side stable.
    fn stored_jump(&self, row: usize) -> Expr {
        let capacity: Vec<Expr> = self.transport.capacity[row].iter().map(Expr::one_sided).collect();
        if capacity.iter().any(Expr::depends_on_unknowns) {
            return self.path(&capacity);
        }
        let mean = |own: usize| match (&capacity[own], self.beyond(&capacity[own])) {
            (inner, outer) if *inner == outer => outer,
            (inner, outer) if own == row && self.problem.time.is_some() => 2.0 * inner * &outer / (inner + &outer),
            (inner, outer) => (inner + outer) / 2.0,
        };
        Expr::sum((0..self.count).map(|own| mean(own) * self.jump(own)))
    }

    /// The flux of a row out of the inner cell and into the outer one, and the jump of its terms as each sees it.
    fn jumps(&self, row: usize) -> [Expr; 4] {
        let inner = self.transport.flux[row].one_sided();
        let outer = self.beyond(&self.along(&inner, 1.0));
        let product = self.path(&self.transport.products[row].iter().map(Expr::one_sided).collect::<Vec<_>>());
        [&outer - &inner + &product, &outer - &inner + self.beyond(&product), inner, outer]
    }

    /// What a row gains on a facet in the inner cell and in the outer one, and its fastest speed.
    pub fn between(&self, row: usize) -> [Expr; 3] {
        let ([slow, fast], [seen, seen_beyond, inner, outer]) = (self.speeds(row), self.jumps(row));
        let (width, damping) = (&fast - &slow + f64::MIN_POSITIVE, &slow * &fast * self.stored_jump(row));
        [inner + (&damping - &slow * seen) / &width, (&fast * seen_beyond - damping) / width - outer, fast.max(&-slow)]
    }

    /// The same for the inner cell, where the outer state is the one on the facet itself.
    pub fn on_side(&self, row: usize) -> Expr {
        let [seen, _, inner, _] = self.jumps(row);
        inner + seen
    }
}
