//! The algebra and the calculus of vectors and tensors. Under a symmetry a tensor has a hoop entry too.

use super::calculus::Coordinates;
use super::refusal::{Fault, Outcome};
use super::value::{Value, Vector, dot, transposed};
use crate::formula::graph::{Expr, Graph};
use crate::formula::read::{Algebra, Direction, Index};
use crate::formula::var::Var;

impl Coordinates {
    /// The hoop entry of a tensor, which in the plane is `otherwise`.
    fn hoop(self, entry: &Option<Expr>, otherwise: Expr) -> Outcome<Expr> {
        if self.power == 0.0 { Ok(otherwise) } else { entry.clone().ok_or(Fault::Hoop) }
    }

    pub(super) fn identity(self, graph: &Graph) -> Outcome<Value> {
        let [zero, one] = [0.0, 1.0].map(|value| graph.constant(value));
        match self.dimension {
            1 => self.hoop(&None, one).map(Value::from),
            _ => Ok(Value::Matrix([[one.clone(), zero.clone()], [zero, one.clone()]], Some(one))),
        }
    }

    pub(super) fn algebra(self, algebra: Algebra, operands: &[&Value]) -> Outcome<Value> {
        if self.dimension == 1 {
            let numbers = operands.iter().map(|it| self.number(it)).collect::<Outcome<Vec<_>>>()?;
            let plain = match algebra {
                Algebra::Norm => return Ok(numbers[0].abs().into()),
                Algebra::Inverse => 1.0 / &numbers[0],
                Algebra::Inner | Algebra::Outer => &numbers[0] * &numbers[1],
                _ => numbers[0].clone(),
            };
            return self.hoop(&None, plain).map(Value::from);
        }
        Ok(match (algebra, operands) {
            (Algebra::Norm, &[only]) => self.number(&self.algebra(Algebra::Inner, &[only, only])?)?.sqrt().into(),
            (Algebra::Inner, [Value::Matrix(left, one), Value::Matrix(right, other)]) => {
                let hoop = |entry| self.hoop(entry, left[0][0].graph().constant(0.0));
                (dot(&left[0], &right[0]) + dot(&left[1], &right[1]) + hoop(one)? * hoop(other)?).into()
            }
            (Algebra::Inner, [Value::Vector(left), Value::Vector(right)]) => dot(left, right).into(),
            (Algebra::Inner, [left, right]) => (self.number(left)? * self.number(right)?).into(),
            (Algebra::Outer, [Value::Vector(left), Value::Vector(right)]) => {
                let rows = left.each_ref().map(|factor| right.each_ref().map(|it| factor * it));
                Value::Matrix(rows, Some(left[0].graph().constant(0.0)))
            }
            (_, &[whole @ Value::Matrix(rows @ [[a, b], [c, d]], hoop)]) => match algebra {
                Algebra::Transpose => Value::Matrix(transposed(rows), hoop.clone()),
                Algebra::Symmetric => {
                    let mean = 0.5 * (b + c);
                    Value::Matrix([[a.clone(), mean.clone()], [mean, d.clone()]], hoop.clone())
                }
                Algebra::Trace => (a + d + self.hoop(hoop, a.graph().constant(0.0))?).into(),
                Algebra::Determinant => ((a * d - b * c) * self.hoop(hoop, a.graph().constant(1.0))?).into(),
                Algebra::Inverse => {
                    let rows = [[d.clone(), -b], [-c, a.clone()]].map(|row| row.map(|it| it / (a * d - b * c)));
                    Value::Matrix(rows, hoop.as_ref().map(|hoop| 1.0 / hoop))
                }
                _ => whole.clone(),
            },
            _ => return Err(Fault::Rank),
        })
    }

    /// The unit vector that an index picks, unless it is that of the hoop.
    fn unit(self, index: Index, graph: &Graph) -> Option<Vector> {
        let [x, y] = Var::POSITION.map(|var| graph.var(var));
        let radius = (x.powf(2.0) + y.powf(2.0)).sqrt();
        let axis = match index {
            Index::Along(Direction::Radius) => return Some([x / &radius, y / &radius]),
            Index::Along(Direction::Angle) => return (self.power == 0.0).then(|| [-y / &radius, x / &radius]),
            Index::Along(direction) => u8::from(direction == Direction::Y),
            Index::Number(number) => number,
        };
        (axis < 2).then(|| [0, 1].map(|own| graph.constant(f64::from(own == axis))))
    }

    pub(super) fn entry(self, value: &Value, first: Index, second: Option<Index>) -> Outcome<Value> {
        let graph = value.components().first().ok_or(Fault::Entry)?.graph().clone();
        Ok(match (value, self.unit(first, &graph), second.map(|index| self.unit(index, &graph))) {
            (Value::Vector(vector), Some(unit), None) => dot(&unit, vector),
            (Value::Matrix(rows, _), Some(row), Some(Some(column))) => {
                dot(&row, &rows.each_ref().map(|it| dot(it, &column)))
            }
            (Value::Matrix(_, hoop), None, Some(None)) if self.power > 0.0 => hoop.clone().ok_or(Fault::Hoop)?,
            _ => return Err(Fault::Entry),
        }
        .into())
    }

    /// It has a row for each component.
    pub(super) fn gradient_of_vector(self, [along, across]: &Vector) -> Outcome<Value> {
        Ok(Value::Matrix([self.gradient(along)?, self.gradient(across)?], Some(self.radial_term(along))))
    }

    /// By rows.
    pub(super) fn divergence_of_tensor(self, [top, bottom]: &[Vector; 2], hoop: &Option<Expr>) -> Outcome<Value> {
        let hoop = self.radial_term(&self.hoop(hoop, top[0].graph().constant(0.0))?);
        Ok(Value::Vector([self.divergence(top)? - hoop, self.divergence(bottom)?]))
    }
}
