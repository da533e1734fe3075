//! The values of a formula's parts. In an equation a divergence is kept whole for as long as it only adds up and is
//! scaled, since what stands inside it is the flux.

use super::refusal::{Fault, Outcome};
use crate::formula::graph::Expr;

pub(super) type Vector = [Expr; 2];

/// `plain` + the sum of factor × div(flux).
#[derive(Clone)]
pub(in crate::formula) struct Scalar {
    pub plain: Expr,
    pub divergences: Vec<(Expr, Vector)>,
}

/// In one dimension all values are scalars.
#[derive(Clone)]
pub(in crate::formula) enum Value {
    Scalar(Scalar),
    Vector(Vector),
    /// By rows, and then its hoop entry, if it has one.
    Matrix([Vector; 2], Option<Expr>),
    /// The ∇ of (u·∇).
    Nabla,
    /// The operator (u·∇).
    Advection(Vector),
}

impl From<Expr> for Value {
    fn from(plain: Expr) -> Self {
        Self::Scalar(Scalar { plain, divergences: Vec::new() })
    }
}

pub(super) fn dot([a, b]: &Vector, [c, d]: &Vector) -> Expr {
    a * c + b * d
}

pub(super) fn pairs<T>(left: &[T; 2], right: &[T; 2], join: impl Fn(&T, &T) -> T) -> [T; 2] {
    [0, 1].map(|i| join(&left[i], &right[i]))
}

impl Value {
    /// Its numbers, by rows. It must have no divergences.
    pub fn components(&self) -> Vec<Expr> {
        match self {
            Self::Scalar(scalar) => vec![scalar.plain.clone()],
            Self::Vector(vector) => vector.to_vec(),
            Self::Matrix(rows, _) => rows.concat(),
            Self::Advection(vector) => vector.to_vec(),
            Self::Nabla => Vec::new(),
        }
    }

    /// Applies a linear function to every number in it.
    pub fn map(&self, scale: &dyn Fn(&Expr) -> Expr) -> Self {
        match self {
            Self::Scalar(Scalar { plain, divergences }) => Self::Scalar(Scalar {
                plain: scale(plain),
                divergences: divergences.iter().map(|(factor, flux)| (scale(factor), flux.clone())).collect(),
            }),
            Self::Vector(vector) => Self::Vector(vector.each_ref().map(scale)),
            Self::Matrix(rows, hoop) => {
                Self::Matrix(rows.each_ref().map(|row| row.each_ref().map(scale)), hoop.as_ref().map(scale))
            }
            Self::Advection(vector) => Self::Advection(vector.each_ref().map(scale)),
            Self::Nabla => Self::Nabla,
        }
    }

    /// The same for a function that may fail.
    pub(super) fn try_map(&self, of: &dyn Fn(&Expr) -> Outcome<Expr>) -> Outcome<Self> {
        let both = |[along, across]: &Vector| Ok([of(along)?, of(across)?]);
        match self {
            Self::Vector(vector) => both(vector).map(Self::Vector),
            Self::Matrix([top, bottom], hoop) => {
                Ok(Self::Matrix([both(top)?, both(bottom)?], hoop.as_ref().map(of).transpose()?))
            }
            _ => Err(Fault::Rank),
        }
    }

    fn is_zero(&self) -> bool {
        matches!(self, Self::Scalar(it) if it.plain.is_zero() && it.divergences.is_empty())
    }

    pub(in crate::formula) fn plus(self, other: Self) -> Outcome<Self> {
        let add = |left: &Vector, right: &Vector| pairs(left, right, |a, b| a + b);
        Ok(match (self, other) {
            (Self::Scalar(mut sum), Self::Scalar(term)) => {
                sum.divergences.extend(term.divergences);
                Self::Scalar(Scalar { plain: sum.plain + term.plain, ..sum })
            }
            (Self::Vector(left), Self::Vector(right)) => Self::Vector(add(&left, &right)),
            (Self::Matrix(left, one), Self::Matrix(right, other)) => {
                Self::Matrix(pairs(&left, &right, add), one.zip(other).map(|(one, other)| one + other))
            }
            (zero, other @ (Self::Vector(_) | Self::Matrix(..))) | (other, zero) if zero.is_zero() => other,
            _ => return Err(Fault::Rank),
        })
    }
}

pub(super) fn transposed([top, bottom]: &[Vector; 2]) -> [Vector; 2] {
    [0, 1].map(|column| [top[column].clone(), bottom[column].clone()])
}

/// That of two vectors or tensors.
pub(super) fn product(left: &Value, right: &Value) -> Option<Value> {
    Some(match (left, right) {
        (Value::Vector(left), Value::Vector(right)) => dot(left, right).into(),
        (Value::Matrix(rows, _), Value::Vector(vector)) => Value::Vector(rows.each_ref().map(|row| dot(row, vector))),
        (Value::Vector(vector), Value::Matrix(rows, _)) => Value::Vector(transposed(rows).map(|it| dot(vector, &it))),
        (Value::Matrix(left, one), Value::Matrix(right, other)) => {
            let rows = left.each_ref().map(|row| transposed(right).map(|column| dot(row, &column)));
            Value::Matrix(rows, one.as_ref().zip(other.as_ref()).map(|(one, other)| one * other))
        }
        (Value::Vector(vector), Value::Nabla) => Value::Advection(vector.clone()),
        _ => return None,
    })
}
