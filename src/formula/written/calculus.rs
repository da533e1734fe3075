//! Derivatives and products of values.

use super::refusal::{Fault, Outcome};
use super::value::{Scalar, Value, Vector, dot, product};
use crate::formula::graph::Expr;
use crate::formula::read::{Algebra, Beyond, Direction, Index, Notation, Operator};
use crate::formula::var::{AXES, SOLUTION, Var};

pub(super) const GRADIENT: [Var; 2] = [Var::Ux, Var::Uy];
const CURVATURE: [Var; 3] = [Var::Uxx, Var::Uxy, Var::Uyy];
/// All through which a coefficient can vary in space.
pub(super) const PLACE: [Var; 6] = [Var::X, Var::Y, Var::Region, Var::U, Var::Ux, Var::Uy];

/// The coordinates in which derivatives are taken.
#[derive(Clone, Copy, PartialEq)]
pub struct Coordinates {
    /// 1 or 2.
    pub dimension: usize,
    /// The power of x in the element of volume.
    pub power: f64,
    /// Whether second derivatives of the unknown are worked out, as they are everywhere but in an equation.
    pub(in crate::formula) expands: bool,
    /// Whether there may be any derivative of any unknown. An equation then keeps them as brackets.
    pub(in crate::formula) system: bool,
}

impl Coordinates {
    /// Those of an equation.
    pub fn new(dimension: usize, power: f64) -> Self {
        Self { dimension, power, expands: false, system: false }
    }

    /// The derivative along an axis, of something that is no divergence.
    pub(super) fn slope(self, expr: &Expr, axis: usize) -> Outcome<Expr> {
        // A formula of the solution is taken cell by cell.
        let by_cells = self.expands && expr.depends_on_unknowns();
        let has_delta = expr.placeholders().iter().any(|var| matches!(var, Var::Delta(_)));
        match () {
            () if axis >= self.dimension => Ok(expr.graph().constant(0.0)),
            () if self.system && expr.depends_on_unknowns() => match expr.as_var() {
                _ if has_delta || expr.depends_on(&Var::NORMAL) => Err(Fault::Jump),
                None if !self.expands => self.kept(expr, axis),
                _ => limited(expr.jet_derivative(axis)),
            },
            () if expr.depends_on(&[Var::Rate]) => Err(Fault::Beyond(Beyond::Mixed)),
            () if expr.depends_on(&CURVATURE) => Err(Fault::Beyond(Beyond::Order)),
            () if expr.depends_on(&GRADIENT) && !self.expands => Err(Fault::Beyond(Beyond::FullyNonlinear)),
            () if has_delta || expr.depends_on(&Var::NORMAL) => Err(Fault::Jump),
            () if !by_cells && expr.may_jump(&[[Var::X, Var::Y][axis], Var::Region, Var::U]) => Err(Fault::Jump),
            () => Ok(expr.total_derivative(axis)),
        }
    }

    /// A derivative as a bracket, which hides what it holds from any substitution.
    fn kept(self, expr: &Expr, axis: usize) -> Outcome<Expr> {
        if !expr.placeholders().is_empty() {
            return Err(Fault::Jump);
        }
        limited(expr.bracket([0, 1].map(|own| u8::from(own == axis))))
    }

    pub(super) fn gradient(self, expr: &Expr) -> Outcome<Vector> {
        Ok([self.slope(expr, 0)?, self.slope(expr, 1)?])
    }

    /// What the divergence has beyond the derivatives of the components.
    pub(super) fn radial_term(self, along: &Expr) -> Expr {
        self.power * along / along.graph().var(Var::X)
    }

    /// The terms of the divergence of a flux: along each axis, and the radial one. `slope` differentiates along an axis.
    pub fn divergence_terms(self, flux: &[Expr], slope: fn(&Expr, usize) -> Expr) -> [Expr; 3] {
        [slope(&flux[0], 0), slope(&flux[1], 1), self.radial_term(&flux[0])]
    }

    /// The divergence, worked out.
    pub(super) fn divergence(self, [along, across]: &Vector) -> Outcome<Expr> {
        let slope = |part: &Expr, axis: usize| match self.system && !self.expands && part.depends_on_unknowns() {
            true if axis < self.dimension => self.kept(part, axis),
            _ => self.slope(part, axis),
        };
        Ok(slope(along, 0)? + self.radial_term(along) + slope(across, 1)?)
    }

    /// A scalar with its divergences worked out, which second derivatives of u forbid.
    pub(in crate::formula) fn number(self, value: &Value) -> Outcome<Expr> {
        let Value::Scalar(Scalar { plain, divergences }) = value else { return Err(Fault::Rank) };
        divergences.iter().try_fold(plain.clone(), |sum, (factor, flux)| Ok(sum + factor * self.divergence(flux)?))
    }

    pub(super) fn times(self, left: &Value, right: &Value) -> Outcome<Value> {
        if let Some(product) = product(left, right) {
            return Ok(product);
        }
        Ok(match (left, right) {
            (Value::Scalar(_), Value::Nabla) if self.dimension == 1 => {
                let speed = self.number(left)?;
                Value::Advection([speed.clone(), 0.0 * speed])
            }
            (Value::Advection(speed), Value::Scalar(_)) => dot(speed, &self.gradient(&self.number(right)?)?).into(),
            (Value::Advection(speed), _) => right.try_map(&|part| Ok(dot(speed, &self.gradient(part)?)))?,
            (Value::Nabla, _) | (_, Value::Nabla) => return Err(Fault::Rank),
            _ => {
                let is_plain = |value: &Value| matches!(value, Value::Scalar(it) if it.divergences.is_empty());
                let [first, second] = if is_plain(right) { [right, left] } else { [left, right] };
                let (factor, other) = match (self.number(first), self.number(second)) {
                    (Ok(factor), _) => (factor, second),
                    (_, Ok(factor)) => (factor, first),
                    (Err(Fault::Rank), Err(fault)) | (Err(fault), _) => return Err(fault),
                };
                other.map(&|entry| &factor * entry)
            }
        })
    }

    fn div(self, flux: Vector) -> Outcome<Value> {
        let graph = flux[0].graph().clone();
        if self.system {
            return Ok(self.divergence(&flux)?.into());
        }
        if flux.iter().any(|part| part.depends_on(&[Var::Rate])) {
            return Err(Fault::Beyond(Beyond::Mixed));
        }
        if self.expands || !flux.iter().any(|part| part.depends_on(&SOLUTION)) {
            return Ok(self.divergence(&flux)?.into());
        }
        Ok(Value::Scalar(Scalar { plain: graph.constant(0.0), divergences: vec![(graph.constant(1.0), flux)] }))
    }

    /// The sum of the derivatives of the components, which is the divergence unless x is a radius.
    fn partials(self, flux: Vector) -> Outcome<Value> {
        if self.expands {
            return Ok((self.slope(&flux[0], 0)? + self.slope(&flux[1], 1)?).into());
        }
        let radial_term = self.radial_term(&flux[0]);
        self.div(flux)?.plus((-radial_term).into())
    }

    /// What is to be differentiated once more.
    fn operand(self, value: &Value, beyond: Beyond) -> Outcome<Expr> {
        self.number(value).map_err(|fault| match fault {
            Fault::Beyond(Beyond::FullyNonlinear) => Fault::Beyond(beyond),
            other => other,
        })
    }

    fn along(self, value: &Value, axis: usize) -> Outcome<Value> {
        let expr = self.operand(value, Beyond::Order)?;
        if self.system || expr == expr.graph().var(Var::U) || !expr.depends_on(&SOLUTION) {
            return Ok(self.slope(&expr, axis)?.into());
        }
        self.partials([0, 1].map(|own| if own == axis { expr.clone() } else { expr.graph().constant(0.0) }))
    }

    /// The derivative along a field of directions, which has this divergence in the plane.
    fn directed(self, value: &Value, direction: Vector, divergence: Expr) -> Outcome<Value> {
        let expr = self.operand(value, Beyond::Order)?;
        if self.system && self.expands && direction[0].as_var() == Some(Var::Nx) {
            // The normal does not change along itself.
            let slopes = [0, 1].map(|axis| if axis < self.dimension { expr.jet_derivative(axis) } else { 0.0 * &expr });
            return limited(dot(&direction, &slopes)).map(Value::from);
        }
        if self.expands || self.system || expr == expr.graph().var(Var::U) || !expr.depends_on(&SOLUTION) {
            return Ok(dot(&direction, &self.gradient(&expr)?).into());
        }
        self.partials(direction.map(|part| part * &expr))?.plus((-(divergence * expr)).into())
    }

    fn step(self, value: &Value, direction: Direction) -> Outcome<Value> {
        let Value::Scalar(Scalar { plain, .. }) = value else { return Err(Fault::Rank) };
        let (line, zero) = (self.dimension == 1, plain.graph().constant(0.0));
        let [x, y, nx, ny] = [Var::X, Var::Y, Var::Nx, Var::Ny].map(|var| plain.graph().var(var));
        let radius = || (x.powf(2.0) + y.powf(2.0)).sqrt();
        match direction {
            Direction::Time => self.rate(value),
            Direction::Radius if line && self.power == 0.0 => Err(Fault::Axis("r")),
            Direction::Angle if line => Err(Fault::Axis("theta")),
            Direction::Y if line => Err(Fault::Axis("y")),
            Direction::Radius if !line => self.directed(value, [&x / radius(), &y / radius()], 1.0 / radius()),
            Direction::Angle => self.directed(value, [-&y, x], zero),
            Direction::Normal => self.directed(value, [nx, ny], zero),
            _ => self.along(value, usize::from(direction == Direction::Y)),
        }
    }

    fn rate(self, value: &Value) -> Outcome<Value> {
        let expr = self.operand(value, Beyond::Mixed)?;
        let values: Vec<Var> = expr.jets().into_iter().chain([Var::T]).collect();
        match () {
            () if self.system && expr.may_jump(&values) => Err(Fault::Jump),
            () if self.system => limited(expr.jet_derivative(AXES)).map(Value::from),
            () if expr.jets().contains(&Var::Acceleration) => Err(Fault::Beyond(Beyond::Order)),
            () if expr.depends_on(&[Var::Rate]) && expr.order() == 0 && !expr.may_jump(&values) => {
                limited(expr.jet_derivative(AXES)).map(Value::from)
            }
            () if expr.depends_on(&[Var::Rate]) => Err(Fault::Beyond(Beyond::Mixed)),
            () if expr.depends_on(&GRADIENT) || expr.depends_on(&CURVATURE) => Err(Fault::Beyond(Beyond::Mixed)),
            () if expr.may_jump(&[Var::T, Var::U]) => Err(Fault::Jump),
            () => Ok((expr.derivative(Var::T) + expr.derivative(Var::U) * expr.graph().var(Var::Rate)).into()),
        }
    }

    pub(super) fn apply(self, operator: Operator, value: &Value) -> Outcome<Value> {
        let line = self.dimension == 1;
        match (operator, value) {
            (Operator::Partial(_, Notation::Prime), _) if !line => Err(Fault::Prime),
            // A number has no entries, so its subscripts are derivatives.
            (Operator::Entry(first, second), Value::Scalar(_)) if self.system => {
                let step = |value: Value, index| match index {
                    Index::Along(direction) => self.step(&value, direction),
                    Index::Number(_) => Err(Fault::Entry),
                };
                [first].into_iter().chain(second).try_fold(value.clone(), step)
            }
            (Operator::Entry(first, second), _) => self.entry(value, first, second),
            (Operator::Transpose, Value::Matrix(..)) => self.algebra(Algebra::Transpose, &[value]),
            (Operator::Transpose, Value::Vector(_)) => Ok(value.clone()),
            (Operator::Transpose, _) => Err(Fault::Entry),
            (Operator::Biharmonic, _) => self.apply(Operator::Laplacian, &self.apply(Operator::Laplacian, value)?),
            (Operator::Partial(..), Value::Vector(_) | Value::Matrix(..)) => {
                value.try_map(&|part| self.number(&self.apply(operator, &part.clone().into())?))
            }
            (Operator::Grad, Value::Vector(vector)) => self.gradient_of_vector(vector),
            (Operator::Div, Value::Matrix(rows, hoop)) => self.divergence_of_tensor(rows, hoop),
            (Operator::Laplacian, Value::Vector(vector)) => {
                self.apply(Operator::Div, &self.gradient_of_vector(vector)?)
            }
            // Half goes into each entry off the diagonal, so that a is symmetric.
            (Operator::Partial(orders, _), _) if orders.0 == [1, 1, 0, 0, 0, 0] && !line && !self.system => {
                let [along, across] = self.gradient(&self.operand(value, Beyond::Order)?).map_err(too_high)?;
                self.partials([0.5 * across, 0.5 * along])
            }
            (Operator::Partial(orders, _), _) if orders.total() > 6 => Err(Fault::Beyond(Beyond::Order)),
            (Operator::Partial(orders, _), _) => {
                let (in_time, in_space): (Vec<_>, Vec<_>) = orders.steps().partition(|&it| it == Direction::Time);
                in_time.into_iter().chain(in_space).try_fold(value.clone(), |value, it| self.step(&value, it))
            }
            (Operator::Curl, _) if line => Err(Fault::Rank),
            (Operator::Curl, Value::Vector([x, y])) => Ok((self.slope(y, 0)? - self.slope(x, 1)?).into()),
            (Operator::Curl, _) => {
                let potential = self.operand(value, Beyond::Order)?;
                let [along, across] = self.gradient(&potential)?;
                let hoop = if self.system { self.radial_term(&potential) } else { 0.0 * &potential };
                Ok(Value::Vector([across, -along - hoop]))
            }
            (Operator::Grad, _) if line => self.along(value, 0),
            (Operator::Grad, _) => Ok(Value::Vector(self.gradient(&self.operand(value, Beyond::Order)?)?)),
            (Operator::Laplacian, _) => {
                self.div(self.gradient(&self.operand(value, Beyond::Order)?).map_err(too_high)?)
            }
            (Operator::Div, Value::Vector(flux)) => self.div(flux.clone()),
            (Operator::Div, _) if line => {
                let flux = self.operand(value, Beyond::Order)?;
                self.div([flux.clone(), 0.0 * flux])
            }
            (Operator::Div, _) => Err(Fault::Rank),
        }
    }
}

/// Refuses more than four derivatives in space, or two in time.
fn limited(expr: Expr) -> Outcome<Expr> {
    let is_within = expr.order() <= 4 && expr.jets().iter().all(|var| var.counts()[AXES] <= 2);
    if is_within { Ok(expr) } else { Err(Fault::TooHigh) }
}

/// Two derivatives of something that holds the gradient make three.
fn too_high(fault: Fault) -> Fault {
    if let Fault::Beyond(Beyond::FullyNonlinear) = fault { Fault::Beyond(Beyond::Order) } else { fault }
}
