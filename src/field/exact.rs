//! A solution that is known as a formula.

use crate::basis::Point;
use crate::formula::{Batch, Expr, Program, Values, Var};

/// The exact solution, compiled with its gradient.
#[derive(Clone)]
pub struct Exact {
    /// u, u_x and u_y inside cells.
    pub(crate) inside: Program,
    /// The same on the boundary of cells.
    pub(crate) one_sided: Program,
}

impl Exact {
    pub(crate) fn new(u: &Expr) -> Self {
        let jet = [u.clone(), u.derivative(Var::X), u.derivative(Var::Y)];
        Self { inside: Program::new(&jet), one_sided: Program::new(&jet.each_ref().map(Expr::one_sided)) }
    }

    /// Its values at some points and a time.
    pub fn at(&self, points: &[Point], time: f64) -> Vec<f64> {
        self.seen_from(points, points, time)
    }

    /// Its values at some points, each taken from the side of a jump on which its partner `inside` lies.
    pub fn seen_from(&self, points: &[Point], inside: &[Point], time: f64) -> Vec<f64> {
        let (mut batch, mut values) = (Batch::default(), Values::default());
        batch.resize(points.len());
        batch.fill(Var::T, time);
        for (var, points, axis) in
            [(Var::X, points, 0), (Var::Y, points, 1), (Var::InsideX, inside, 0), (Var::InsideY, inside, 1)]
        {
            batch.column_mut(var).iter_mut().zip(points).for_each(|(out, point)| *out = point[axis]);
        }
        self.one_sided.run(&batch, &mut values);
        values.row(0).to_vec()
    }
}
