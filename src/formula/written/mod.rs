//! Formulas as they are written on the board: with derivatives, vectors, series, tables and measures.

mod calculus;
mod coefficients;
mod measures;
mod placeholders;
mod refusal;
mod series;
mod tensors;
mod value;

pub use calculus::Coordinates;
pub use coefficients::Coefficients;
pub(super) use placeholders::Placeholders;
pub use placeholders::{Line, Measure, Place};
pub(super) use refusal::{Fault, Refusal};
pub(super) use value::Value;

use super::graph::{Expr, Graph};
use super::lower::lower_next;
use super::operation::Unary;
use super::read::{Action, Algebra, Form, Measured, Names, Notation, Operator, Orders, Part, Span, Symbol, Syntax};
use super::var::{Derivative, Var};
use refusal::Outcome;
use std::cell::RefCell;

/// What formulas need to know of the domain.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    /// Those in which derivatives are taken.
    pub coordinates: Coordinates,
    /// Whether the one coordinate is r, and nothing says of what it is the radius.
    pub lacks_symmetry: bool,
    /// The middle of the turn that theta runs through.
    pub middle_angle: f64,
    /// The ends of each axis.
    pub ranges: [[f64; 2]; 2],
}

impl Frame {
    /// The unit interval or square.
    pub fn plain(dimension: usize) -> Self {
        let (coordinates, ranges) = (Coordinates::new(dimension, 0.0), [[0.0, 1.0]; 2]);
        Self { coordinates, lacks_symmetry: false, middle_angle: std::f64::consts::PI, ranges }
    }
}

/// All that a syntax tree is lowered with.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub graph: &'a Graph,
    /// What each of the user's names and values stands for.
    pub meaning: &'a dyn Fn(Symbol) -> Value,
    pub names: &'a Names,
    pub frame: Frame,
    pub placeholders: &'a RefCell<Placeholders>,
    /// The size to which the graph may grow.
    pub most_nodes: usize,
    /// The key and the text of a value, whose places become measures. Those of other formulas are only noted.
    pub measured: Option<(&'a str, &'a str)>,
}

struct Lowering<'a> {
    syntax: &'a Syntax,
    setting: Setting<'a>,
    coordinates: Coordinates,
    values: Vec<Value>,
    /// The parts as plain expressions, which are filled in when a function needs them.
    numbers: Vec<Expr>,
}

impl Lowering<'_> {
    fn number(&self, part: Part) -> Outcome<Expr> {
        self.coordinates.number(&self.values[part])
    }

    fn list(&self, entries: &[Part]) -> Outcome<Value> {
        match (entries, self.coordinates.dimension) {
            (&[first, second], 2) => match [first, second].map(|entry| &self.values[entry]) {
                [Value::Vector(top), Value::Vector(bottom)] => Ok(Value::Matrix([top.clone(), bottom.clone()], None)),
                _ => Ok(Value::Vector([self.number(first)?, self.number(second)?])),
            },
            _ => Err(Fault::Rank),
        }
    }

    /// Whether a list is one of a table's two, and so no vector.
    fn is_column(&self, list: Part) -> bool {
        let takes_it = |form: &Form| matches!(form, Form::Call(it, parts, _) if it.action == Action::Interp && parts[1..].contains(&list));
        self.syntax.extended && self.syntax.parts[list..].iter().any(takes_it)
    }

    /// |v| and v², where v is a vector.
    fn length(&self, form: &Form) -> Option<Expr> {
        let (vector, power) = match form {
            Form::Call(function, inner, _) if function.action == Action::Apply(Unary::Abs) => (inner[0], 1.0),
            Form::Power(base, exponent) if matches!(self.syntax.parts[*exponent], Form::Number(2.0)) => (*base, 2.0),
            _ => return None,
        };
        let value = &self.values[vector];
        (matches!(value, Value::Vector(_)) || matches!(value, Value::Matrix(..)) && power == 1.0).then_some(())?;
        let square = self.coordinates.algebra(Algebra::Inner, &[value, value]);
        Some(square.ok()?.components().remove(0).powf(power / 2.0))
    }

    /// |v|² and |v|ⁿ as powers of v·v, whose derivatives have a value where v is 0.
    fn power_of_length(&self, form: &Form) -> Option<Expr> {
        let Form::Power(base, exponent) = form else { return None };
        let Form::Call(function, inner, _) = &self.syntax.parts[*base] else { return None };
        let value = &self.values[inner[0]];
        (function.action == Action::Apply(Unary::Abs) && self.coordinates.system).then_some(())?;
        let square = self
            .coordinates
            .algebra(Algebra::Inner, &[value, value])
            .ok()
            .filter(|_| !matches!(value, Value::Scalar(_)));
        Some(square?.components().remove(0).pow(&(self.number(*exponent).ok()? / 2.0)))
    }

    /// Whether a part is the name T, as the exponent of a transpose is when the problem has a T of its own.
    fn is_t(&self, part: Part) -> bool {
        matches!(self.syntax.parts[part], Form::Name(symbol, _) if self.setting.names.of(symbol) == "T")
    }

    fn name(&self, symbol: Symbol) -> Outcome<Value> {
        let var = |var| self.setting.graph.var(var);
        let partial = |unknown: u8, orders: Orders| {
            self.coordinates
                .apply(Operator::Partial(orders, Notation::Subscript), &var(Var::value(unknown.into())).into())
        };
        match symbol {
            Symbol::Var(Var::Unknown(unknown, second @ Derivative::Second(..))) => partial(unknown, second.into()),
            Symbol::Partial(unknown, orders) => partial(unknown, orders),
            Symbol::Vector(first) => Ok(Value::Vector([0, 1].map(|axis| var(Var::value(usize::from(first) + axis))))),
            Symbol::Nabla => Ok(Value::Nabla),
            Symbol::Identity => self.coordinates.identity(self.setting.graph),
            Symbol::Normal if self.coordinates.dimension == 1 => Ok(var(Var::Nx).into()),
            Symbol::Normal => Ok(Value::Vector(Var::NORMAL.map(var))),
            Symbol::Index(local) => Ok(var(Var::Index(local as u16)).into()),
            Symbol::Side(_) => Ok(self.setting.graph.constant(0.0).into()),
            _ => Ok((self.setting.meaning)(symbol)),
        }
    }

    fn derivative(&self, operator: Operator, operand: Part) -> Outcome<Value> {
        let is_constant = self.number(operand).is_ok_and(|it| it.vars() == 0);
        match operator {
            Operator::Div | Operator::Laplacian | Operator::Biharmonic if self.setting.frame.lacks_symmetry => {
                Err(Fault::Symmetry)
            }
            Operator::Partial(_, Notation::Prime) if is_constant && self.syntax.clauses.equations.is_empty() => {
                Err(Fault::Constant)
            }
            _ => self.coordinates.apply(operator, &self.values[operand]),
        }
    }

    /// A definition with other arguments than those that it was declared with.
    fn applied(&self, definition: Part, arguments: &[(Symbol, Part)]) -> Outcome<Value> {
        let (value, mut values) = (&self.values[definition], Vec::new());
        let holds_unknown = value.components().iter().any(Expr::depends_on_unknowns);
        for &(symbol, part) in arguments {
            match (symbol, &self.syntax.parts[part]) {
                (_, Form::Name(given, _)) if *given == symbol => {}
                (Symbol::Var(var), _) if var.unknown().is_some() || !holds_unknown => {
                    values.push((var, self.number(part)?))
                }
                _ => return Err(Fault::Argument),
            }
        }
        Ok(if values.is_empty() { value.clone() } else { self.number(definition)?.substitute(&values).into() })
    }

    /// The functions that are more than an operation on numbers.
    fn call(&self, action: Action, arguments: &[Part], span: Span) -> Outcome<Value> {
        let (graph, first) = (self.setting.graph, arguments[0]);
        let delta = |&part: &Part| self.setting.placeholders.borrow_mut().delta(self.number(part)?);
        match action {
            Action::Measure(Measured::Flux) if arguments.len() == 1 => {
                return self.measure(Measured::Flux, &graph.var(Var::U).into(), arguments, span);
            }
            Action::Measure(kind) => return self.measure(kind, &self.operand(kind, first)?, &arguments[1..], span),
            Action::Tensor(algebra) => {
                return self
                    .coordinates
                    .algebra(algebra, &arguments.iter().map(|&it| &self.values[it]).collect::<Vec<_>>());
            }
            Action::Sum => self.series(arguments),
            Action::Interp => self.table(arguments),
            Action::Noise => self.noise(&self.number(first)?),
            _ => arguments.iter().try_fold(graph.constant(1.0), |product, part| Ok(product * delta(part)?)),
        }
        .map(Value::from)
    }

    fn noise(&self, seed: &Expr) -> Outcome<Expr> {
        seed.as_constant().ok_or(Fault::Seed)?;
        let (ranges, dimension) = (self.setting.frame.ranges, self.coordinates.dimension);
        let length = ranges[..dimension].iter().map(|[from, to]| to - from).fold(0.0, f64::max);
        let scaled = |axis: usize| (self.setting.graph.var(Var::POSITION[axis]) - ranges[axis][0]) / length;
        Ok(Expr::noise(seed, [&scaled(0), &(f64::from(dimension == 2) * scaled(1))]))
    }

    fn next(&mut self) -> Outcome<Value> {
        let (place, coordinates) = (self.values.len(), self.coordinates);
        let form = &self.syntax.parts[place];
        let signed = |&(minus, part): &(bool, usize)| self.values[part].map(&|it| if minus { -it } else { it.clone() });
        match form {
            Form::Name(symbol, _) => self.name(*symbol),
            Form::Derivative(operator, operand, _) => self.derivative(*operator, *operand),
            Form::List(..) if self.is_column(place) => Ok(self.setting.graph.constant(0.0).into()),
            Form::List(entries, _) => self.list(entries),
            Form::At(part, arguments, span) => self.measure(Measured::At, &self.values[*part], arguments, *span),
            Form::Call(function, arguments, span) if function.action.is_special() => {
                self.call(function.action, arguments, *span)
            }
            Form::Sum(terms) => terms[1..].iter().try_fold(signed(&terms[0]), |sum, term| sum.plus(signed(term))),
            Form::Applied(part, arguments, _) => self.applied(*part, arguments),
            Form::Integral(integrand, ranges, span) => self.integral(*integrand, ranges, *span),
            Form::Comparison(left, right) if self.syntax.clauses.equations.contains(&place) => {
                signed(&(false, *left)).plus(signed(&(true, right[right.len() - 1].1)))
            }
            Form::Product(factors) => {
                factors[1..].iter().try_fold(self.values[factors[0].1].clone(), |product, &(divides, part)| {
                    // By custom u·∇w is (u·∇)w, though the gradient has a row for each component.
                    let is_gradient = matches!(self.syntax.parts[part], Form::Derivative(Operator::Grad, ..));
                    match (&product, &self.values[part]) {
                        _ if divides => {}
                        (Value::Vector(_), right @ Value::Matrix(..)) if is_gradient => {
                            return coordinates.times(right, &product);
                        }
                        (left, right) => return coordinates.times(left, right),
                    }
                    let divisor = self.number(part)?;
                    Ok(product.map(&|entry| entry / &divisor))
                })
            }
            Form::Power(base, exponent) if matches!(self.values[*base], Value::Matrix(..)) && self.is_t(*exponent) => {
                coordinates.algebra(Algebra::Transpose, &[&self.values[*base]])
            }
            _ => {
                if let Some(length) = self.power_of_length(form).or_else(|| self.length(form)) {
                    return Ok(length.into());
                }
                for part in form.operands() {
                    self.numbers[part] = self.number(part)?;
                }
                Ok(match form {
                    // That of a formula looks at the factors of its argument, which here may be vectors.
                    Form::Call(log, inner, _) if log.action == Action::Apply(Unary::Log) => {
                        self.numbers[inner[0]].unary(Unary::Log).into()
                    }
                    _ => lower_next(&self.syntax.parts, &self.numbers, self.setting.graph, &|_| unreachable!()).into(),
                })
            }
        }
    }
}

/// The value of each part. That of an equation is its left side less its right.
pub(super) fn values(syntax: &Syntax, setting: Setting) -> Result<Vec<Value>, Refusal> {
    let (graph, coordinates) = (setting.graph, setting.frame.coordinates);
    let mut lowering = Lowering { syntax, setting, coordinates, values: Vec::new(), numbers: Vec::new() };
    for form in &syntax.parts {
        let value = lowering.next().map_err(|fault| match fault {
            Fault::Beyond(_) if syntax.clauses.equations.is_empty() => Refusal(Fault::TooHigh, form.span()),
            _ => Refusal(fault, form.span()),
        })?;
        if graph.size() > setting.most_nodes {
            return Err(Refusal(Fault::Size, form.span()));
        }
        lowering.numbers.push(graph.constant(0.0));
        lowering.values.push(value);
    }
    let noted = || {
        let any =
            |parts: &Vec<Part>| parts.iter().try_fold(graph.constant(0.0), |sum, &it| Ok(sum + lowering.number(it)?));
        let ranges: Vec<Expr> = syntax.clauses.ranges.iter().map(any).collect::<Outcome<_>>()?;
        let whole = Span { start: 0, end: 0 };
        let places = syntax.clauses.places.iter().map(|&part| Ok(Place { part, ..lowering.place(&[part], whole)? }));
        let (places, mut placeholders) = (places.collect::<Outcome<Vec<_>>>()?, setting.placeholders.borrow_mut());
        placeholders.places.extend(places);
        placeholders.ranges.extend(ranges);
        Ok(())
    };
    noted().map_err(|fault| Refusal(fault, None))?;
    Ok(lowering.values)
}

/// The value of the whole.
pub(super) fn whole(syntax: &Syntax, setting: Setting) -> Result<Value, Refusal> {
    match values(syntax, setting)?.swap_remove(syntax.root()) {
        Value::Nabla | Value::Advection(_) => Err(Refusal(Fault::Rank, None)),
        value => Ok(value),
    }
}
