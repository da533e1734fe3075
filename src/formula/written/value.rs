//! The values of an equation's parts. A divergence is kept whole for as long as it only adds up and is scaled, since
//! what stands inside it is the flux.

use crate::formula::graph::Expr;
use crate::formula::read::{Beyond, Notation, Operator};
use crate::formula::var::{SOLUTION, Var};

pub(super) const GRADIENT: [Var; 2] = [Var::Ux, Var::Uy];
/// All through which a coefficient can vary in space.
pub(super) const PLACE: [Var; 6] = [Var::X, Var::Y, Var::Region, Var::U, Var::Ux, Var::Uy];

pub(super) enum Fault {
    Beyond(Beyond),
    /// A number stands for a vector, or the reverse.
    Rank,
    /// A derivative would have to be taken across a jump.
    Jump,
    /// A prime in two dimensions, or a derivative in y in one.
    Axis,
}

pub(super) type Outcome<T> = Result<T, Fault>;
pub(super) type Vector = [Expr; 2];

/// `plain` + the sum of factor × div(flux).
#[derive(Clone)]
pub(super) struct Scalar {
    pub plain: Expr,
    pub divergences: Vec<(Expr, Vector)>,
}

/// In one dimension all values are scalars.
#[derive(Clone)]
pub(super) enum Value {
    Scalar(Scalar),
    Vector(Vector),
    /// By rows.
    Matrix([Vector; 2]),
}

impl From<Expr> for Value {
    fn from(plain: Expr) -> Self {
        Self::Scalar(Scalar { plain, divergences: Vec::new() })
    }
}

pub(super) fn dot([a, b]: &Vector, [c, d]: &Vector) -> Expr {
    a * c + b * d
}

fn pairs<T>(left: &[T; 2], right: &[T; 2], join: impl Fn(&T, &T) -> T) -> [T; 2] {
    [0, 1].map(|i| join(&left[i], &right[i]))
}

impl Value {
    /// Applies a linear function to every number in it.
    pub fn map(&self, scale: &dyn Fn(&Expr) -> Expr) -> Self {
        match self {
            Self::Scalar(Scalar { plain, divergences }) => Self::Scalar(Scalar {
                plain: scale(plain),
                divergences: divergences.iter().map(|(factor, flux)| (scale(factor), flux.clone())).collect(),
            }),
            Self::Vector(vector) => Self::Vector(vector.each_ref().map(scale)),
            Self::Matrix(rows) => Self::Matrix(rows.each_ref().map(|row| row.each_ref().map(scale))),
        }
    }

    pub fn plus(self, other: Self) -> Outcome<Self> {
        let add = |left: &Vector, right: &Vector| pairs(left, right, |a, b| a + b);
        Ok(match (self, other) {
            (Self::Scalar(mut sum), Self::Scalar(term)) => {
                sum.divergences.extend(term.divergences);
                Self::Scalar(Scalar { plain: sum.plain + term.plain, ..sum })
            }
            (Self::Vector(left), Self::Vector(right)) => Self::Vector(add(&left, &right)),
            (Self::Matrix(left), Self::Matrix(right)) => Self::Matrix(pairs(&left, &right, add)),
            _ => return Err(Fault::Rank),
        })
    }
}

/// The coordinates in which derivatives are taken.
#[derive(Clone, Copy)]
pub struct Coordinates {
    /// 1 or 2.
    pub dimension: usize,
    /// The power of x in the element of volume.
    pub power: f64,
}

impl Coordinates {
    /// The derivative along an axis, of something that is no divergence.
    pub(super) fn slope(self, expr: &Expr, axis: usize) -> Outcome<Expr> {
        match () {
            () if axis >= self.dimension => Ok(expr.graph().constant(0.0)),
            () if expr.depends_on(&[Var::Rate]) => Err(Fault::Beyond(Beyond::Mixed)),
            () if expr.depends_on(&GRADIENT) => Err(Fault::Beyond(Beyond::FullyNonlinear)),
            () if expr.may_jump(&[[Var::X, Var::Y][axis], Var::Region, Var::U]) => Err(Fault::Jump),
            () => Ok(expr.total_derivative(axis)),
        }
    }

    pub(super) fn gradient(self, expr: &Expr) -> Outcome<Vector> {
        Ok([self.slope(expr, 0)?, self.slope(expr, 1)?])
    }

    /// What the divergence has beyond the derivatives of the components.
    fn radial_term(self, along: &Expr) -> Expr {
        self.power * along / along.graph().var(Var::X)
    }

    /// The terms of the divergence of a flux: along each axis, and the radial one. `slope` differentiates along an axis.
    pub fn divergence_terms(self, flux: &[Expr], slope: fn(&Expr, usize) -> Expr) -> [Expr; 3] {
        [slope(&flux[0], 0), slope(&flux[1], 1), self.radial_term(&flux[0])]
    }

    /// The divergence, worked out.
    pub(super) fn divergence(self, [along, across]: &Vector) -> Outcome<Expr> {
        Ok(self.slope(along, 0)? + self.radial_term(along) + self.slope(across, 1)?)
    }

    /// A scalar with its divergences worked out, which second derivatives of u forbid.
    pub(super) fn number(self, value: &Value) -> Outcome<Expr> {
        let Value::Scalar(Scalar { plain, divergences }) = value else { return Err(Fault::Rank) };
        divergences.iter().try_fold(plain.clone(), |sum, (factor, flux)| Ok(sum + factor * self.divergence(flux)?))
    }

    pub(super) fn times(self, left: &Value, right: &Value) -> Outcome<Value> {
        Ok(match (left, right) {
            (Value::Vector(left), Value::Vector(right)) => dot(left, right).into(),
            (Value::Matrix(rows), Value::Vector(vector)) => Value::Vector(rows.each_ref().map(|row| dot(row, vector))),
            (Value::Vector(vector), Value::Matrix([top, bottom])) => {
                Value::Vector(pairs(top, bottom, |a, b| &vector[0] * a + &vector[1] * b))
            }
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
        if flux.iter().any(|part| part.depends_on(&[Var::Rate])) {
            return Err(Fault::Beyond(Beyond::Mixed));
        }
        if !flux.iter().any(|part| part.depends_on(&SOLUTION)) {
            return Ok(self.divergence(&flux)?.into());
        }
        Ok(Value::Scalar(Scalar { plain: graph.constant(0.0), divergences: vec![(graph.constant(1.0), flux)] }))
    }

    /// The sum of the derivatives of the components, which is the divergence unless x is a radius.
    fn partials(self, flux: Vector) -> Outcome<Value> {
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
        if expr == expr.graph().var(Var::U) || !expr.depends_on(&SOLUTION) {
            return Ok(self.slope(&expr, axis)?.into());
        }
        self.partials([0, 1].map(|own| if own == axis { expr.clone() } else { expr.graph().constant(0.0) }))
    }

    fn rate(self, value: &Value) -> Outcome<Value> {
        let expr = self.operand(value, Beyond::Mixed)?;
        match () {
            () if expr.depends_on(&[Var::Rate]) => Err(Fault::Beyond(Beyond::Wave)),
            () if expr.depends_on(&GRADIENT) => Err(Fault::Beyond(Beyond::Mixed)),
            () if expr.may_jump(&[Var::T, Var::U]) => Err(Fault::Jump),
            () => Ok((expr.derivative(Var::T) + expr.derivative(Var::U) * expr.graph().var(Var::Rate)).into()),
        }
    }

    pub(super) fn apply(self, operator: Operator, value: &Value) -> Outcome<Value> {
        let line = self.dimension == 1;
        match (operator, value) {
            (Operator::Partial(_, Notation::Prime), _) if !line => Err(Fault::Axis),
            (Operator::Partial([_, y, _], _), _) if line && y > 0 => Err(Fault::Axis),
            // Half goes into each entry off the diagonal, so that a is symmetric.
            (Operator::Partial([1, 1, 0], _), _) => {
                let [along, across] = self.gradient(&self.operand(value, Beyond::Order)?).map_err(too_high)?;
                self.partials([0.5 * across, 0.5 * along])
            }
            (Operator::Partial([x, y, t], _), _) => {
                let axes = [(2, t), (0, x), (1, y)].map(|(axis, order)| std::iter::repeat_n(axis, order.into()));
                if u32::from(x) + u32::from(y) + u32::from(t) > 4 {
                    return Err(Fault::Beyond(Beyond::Order));
                }
                axes.into_iter().flatten().try_fold(value.clone(), |value, axis| match axis {
                    2 => self.rate(&value),
                    _ => self.along(&value, axis),
                })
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

/// Two derivatives of something that holds the gradient make three.
fn too_high(fault: Fault) -> Fault {
    if let Fault::Beyond(Beyond::FullyNonlinear) = fault { Fault::Beyond(Beyond::Order) } else { fault }
}
