//! An equation as it is written, in divergence form or not.

mod coefficients;
mod value;

pub use coefficients::Coefficients;
pub use value::Coordinates;

use super::graph::{Expr, Graph};
use super::lower::lower_next;
use super::operation::Unary;
use super::read::{Action, Form, Notation, Operator, Span, Symbol, Syntax};
use super::var::Var;
use crate::error::Error;
use value::{Fault, Outcome, Value, dot};

/// Why an equation has no coefficients, and the text to blame.
pub(super) struct Refusal(Option<Fault>, pub Option<Span>);

impl Refusal {
    pub fn error(self, field: &str, dimension: usize) -> Error {
        let message = match self.0 {
            None => {
                return Error::limit(
                    field,
                    text!("The derivatives in this equation take too many operations. Use fewer."),
                );
            }
            Some(Fault::Beyond(beyond)) => return Error::unsupported(field, beyond.message()),
            Some(Fault::Jump) => {
                let message = text!(
                    "This needs the derivative of something that may jump. Keep a coefficient that jumps inside the \
                     divergence, as in div(k grad(u)), and write one that only bends with abs, min or max."
                );
                return Error::unsupported(field, message);
            }
            Some(Fault::Rank) if dimension == 1 => {
                text!("In one dimension there are no vectors. Remove the comma, or write a decimal point.")
            }
            Some(Fault::Rank) => text!(
                "Vectors and numbers are mixed up here. div takes a vector, as in div([1, x] u), and a vector times \
                 another is a number, as in [1, x] * grad(u)."
            ),
            Some(Fault::Axis) if dimension == 1 => {
                text!(
                    "{name} needs two dimensions, and this problem has only x. Remove {name}, or give domain.y.",
                    name = "y"
                )
            }
            Some(Fault::Axis) => text!("In two dimensions a prime does not say which derivative. Write u_x or u_y."),
        };
        Error::input(field, message)
    }
}

struct Lowering<'a> {
    parts: &'a [Form],
    graph: &'a Graph,
    meaning: &'a dyn Fn(Symbol) -> Expr,
    coordinates: Coordinates,
    values: Vec<Value>,
    /// The parts as plain expressions, which are filled in when a function needs them.
    numbers: Vec<Expr>,
}

impl Lowering<'_> {
    fn list(&self, entries: &[usize]) -> Outcome<Value> {
        match (entries, self.coordinates.dimension) {
            (&[first, second], 2) => match [first, second].map(|entry| &self.values[entry]) {
                [Value::Vector(top), Value::Vector(bottom)] => Ok(Value::Matrix([top.clone(), bottom.clone()])),
                [x, y] => Ok(Value::Vector([self.coordinates.number(x)?, self.coordinates.number(y)?])),
            },
            _ => Err(Fault::Rank),
        }
    }

    /// |v| and v², where v is a vector.
    fn length(&self, form: &Form) -> Option<Expr> {
        let (vector, power) = match form {
            Form::Call(function, inner) if function.action == Action::Apply(Unary::Abs) => (inner[0], 1.0),
            Form::Power(base, exponent) if matches!(self.parts[*exponent], Form::Number(2.0)) => (*base, 2.0),
            _ => return None,
        };
        let Value::Vector(vector) = &self.values[vector] else { return None };
        Some(dot(vector, vector).powf(power / 2.0))
    }

    fn next(&mut self) -> Outcome<Value> {
        let (form, coordinates) = (&self.parts[self.values.len()], self.coordinates);
        let signed = |&(minus, part): &(bool, usize)| self.values[part].map(&|it| if minus { -it } else { it.clone() });
        let of_u =
            |orders| coordinates.apply(Operator::Partial(orders, Notation::Subscript), &self.graph.var(Var::U).into());
        match form {
            Form::Name(Symbol::Var(Var::Uxx), _) => of_u([2, 0, 0]),
            Form::Name(Symbol::Var(Var::Uxy), _) => of_u([1, 1, 0]),
            Form::Name(Symbol::Var(Var::Uyy), _) => of_u([0, 2, 0]),
            Form::Derivative(operator, operand, _) => coordinates.apply(*operator, &self.values[*operand]),
            Form::List(entries, _) => self.list(entries),
            Form::Sum(terms) => terms[1..].iter().try_fold(signed(&terms[0]), |sum, term| sum.plus(signed(term))),
            Form::Comparison(left, right) if self.values.len() + 1 == self.parts.len() => {
                signed(&(false, *left)).plus(signed(&(true, right[0].1)))
            }
            Form::Product(factors) => {
                factors[1..].iter().try_fold(self.values[factors[0].1].clone(), |product, &(divides, part)| {
                    if !divides {
                        return coordinates.times(&product, &self.values[part]);
                    }
                    let divisor = coordinates.number(&self.values[part])?;
                    Ok(product.map(&|entry| entry / &divisor))
                })
            }
            _ => {
                if let Some(length) = self.length(form) {
                    return Ok(length.into());
                }
                for part in form.operands() {
                    self.numbers[part] = coordinates.number(&self.values[part])?;
                }
                Ok(match form {
                    // That of a formula looks at the factors of its argument, which here may be vectors.
                    Form::Call(log, inner) if log.action == Action::Apply(Unary::Log) => {
                        self.numbers[inner[0]].unary(Unary::Log).into()
                    }
                    _ => lower_next(self.parts, &self.numbers, self.graph, self.meaning).into(),
                })
            }
        }
    }
}

/// The coefficients of an equation, with its terms on the left. It may add `room` nodes to the graph.
pub(super) fn coefficients(
    syntax: &Syntax,
    graph: &Graph,
    meaning: &dyn Fn(Symbol) -> Expr,
    coordinates: Coordinates,
    room: usize,
) -> Result<Coefficients, Refusal> {
    let (parts, most) = (&syntax.parts[..], graph.size() + room);
    let mut lowering = Lowering { parts, graph, meaning, coordinates, values: Vec::new(), numbers: Vec::new() };
    for form in parts {
        let span = if let Form::Derivative(.., span) | Form::List(_, span) = form { Some(*span) } else { None };
        let value = lowering.next().map_err(|fault| Refusal(Some(fault), span))?;
        if graph.size() > most {
            return Err(Refusal(None, span));
        }
        lowering.numbers.push(graph.constant(0.0));
        lowering.values.push(value);
    }
    let Some(Value::Scalar(terms)) = lowering.values.pop() else { return Err(Refusal(Some(Fault::Rank), None)) };
    Coefficients::of(terms, coordinates).map_err(|fault| Refusal(Some(fault), None))
}
