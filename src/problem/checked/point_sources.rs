//! Takes Dirac's deltas out of the source and the initial data, so that none is ever evaluated.
//!
//! A term s delta(g) is the density s/|grad g| on the line g = 0, and s delta(g) delta(h) is the amount
//! s/|det(grad g, grad h)| at the point where both are 0.

use super::Problem;
use super::context::Context;
use super::domain::Domain;
use super::equation::Equation;
use super::interfaces::{Interface, Jump};
use super::unknown::{Balance, Kind};
use crate::basis::Point;
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, Var};
use crate::text::{Text, rounded};

/// Where a delta is not 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Support {
    /// Where the coordinate of this axis has this value: a point of an interval, or a line of the plane.
    Line(usize, f64),
    /// A point of the plane.
    Point(Point),
}

/// A delta with its factor.
#[derive(Clone)]
pub struct Delta {
    pub support: Support,
    /// It is a density like f, so the weight of a symmetry multiplies it. Its syntax is that of the whole key.
    pub strength: Formula,
    /// The unknown in whose equation it stands.
    pub unknown: usize,
}

impl Support {
    /// Its coordinate along an axis, if it has just one.
    pub fn coordinate(self, axis: usize) -> Option<f64> {
        match self {
            Self::Line(own, at) => (own == axis).then_some(at),
            Self::Point(point) => Some(point[axis]),
        }
    }

    fn is_near(self, other: Self, domain: &Domain) -> bool {
        (0..domain.ranges.len()).all(|axis| match [self, other].map(|it| it.coordinate(axis)) {
            [Some(own), Some(other)] => (own - other).abs() <= domain.resolution(axis),
            [own, other] => own == other,
        })
    }

    /// As it reads in a message.
    pub fn describe(self, axes: &[String]) -> String {
        let part = |(axis, name)| Some(format!("{name} = {}", rounded(self.coordinate(axis)?, 6)));
        axes.iter().enumerate().filter_map(part).collect::<Vec<_>>().join(", ")
    }
}

impl Delta {
    pub fn point(&self) -> Option<Point> {
        if let Support::Point(point) = self.support { Some(point) } else { None }
    }

    /// It is only a warning, since a slider may take it there.
    pub fn outside(&self, axes: &[String]) -> Warning {
        let message = text!(
            "The delta at {place} lies outside the domain, so it has no effect. Move it inside, or remove it.",
            place = self.support.describe(axes)
        );
        Warning::new(WarningCode::Ignored, message).at(&self.strength.field)
    }

    pub fn on_boundary(&self, axes: &[String]) -> Error {
        let message = text!(
            "The delta at {place} lies on the boundary, where it is not clear how much of it is inside. Move it inside \
             the domain, or give that side a flux. For a source on an axis or at a centre, start the domain at a small \
             radius.",
            place = self.support.describe(axes)
        );
        Error::input(&self.strength.field, message)
    }
}

fn has_delta(expr: &Expr) -> bool {
    !expr.placeholders().is_empty()
}

/// Refuses a delta in any part of a written equation but its source. `reaction` is c and f.
pub fn check_terms<'a>(
    field: &str,
    mut others: impl Iterator<Item = &'a Expr>,
    reaction: [&Expr; 2],
    is_derived: bool,
) -> Result<()> {
    if others.any(has_delta) || reaction.into_iter().any(multiplies_gradient) {
        return Err(beside_derivative(field));
    }
    if is_derived && reaction.into_iter().any(has_delta) { Err(with_auto(field)) } else { Ok(()) }
}

fn multiplies_gradient(expr: &Expr) -> bool {
    has_delta(expr) && [Var::Ux, Var::Uy].into_iter().any(|var| has_delta(&expr.derivative(var)))
}

fn beside_derivative(field: &str) -> Error {
    let message = text!(
        "A delta cannot multiply a derivative of the unknown, or stand under one. Write it as a term of its own, such \
         as Q delta(x - 0.5)."
    );
    Error::unsupported(field, message)
}

pub fn with_auto(field: &str) -> Error {
    Error::unsupported(field, text!("“auto” cannot be derived beside a delta. Write the source out."))
}

/// An expression with 0 for each delta.
fn regular(expr: &Expr) -> Expr {
    expr.substitute(&expr.placeholders().into_iter().map(|var| (var, expr.graph().constant(0.0))).collect::<Vec<_>>())
}

/// Each delta, and each product of two, with its factor. Nothing, unless the expression is a sum of such terms.
fn terms(expr: &Expr) -> Option<Vec<(Vec<Var>, Expr)>> {
    (!expr.switches().iter().any(has_delta)).then_some(())?;
    let mut terms = Vec::new();
    for first in expr.placeholders() {
        let factor = expr.derivative(first);
        for second in factor.placeholders().into_iter().filter(|&second| second >= first) {
            let factor = factor.derivative(second);
            (second != first && !has_delta(&factor)).then_some(())?;
            terms.push((vec![first, second], factor));
        }
        terms.push((vec![first], regular(&factor)));
    }
    terms.retain(|(_, factor)| !factor.is_zero());
    Some(terms)
}

/// Whether the argument of a delta is smooth, and known before the solve.
fn is_plain(argument: &Expr) -> bool {
    !has_delta(argument) && argument.switches().is_empty() && !argument.depends_on_unknowns()
}

/// The argument of a delta as `[p, q, r]`, if it is p x + q y + r.
fn plane(var: Var, context: &Context) -> std::result::Result<[f64; 3], Text> {
    let Var::Delta(place) = var else { unreachable!("the other placeholders belong to values and to series") };
    let (argument, axes) = (context.scope.delta_argument(place), &context.scope.variables().axes);
    if argument.depends_on(&[Var::T]) {
        return Err(text!(
            "A delta cannot move, or act at one instant. Put what is released at the start in time.initial, and write \
             a moving or a brief source as a narrow Gaussian."
        ));
    }
    let origin = argument.substitute(&Var::POSITION.map(|var| (var, argument.graph().constant(0.0))));
    match [argument.along(0), argument.along(1), origin].map(|it| it.as_constant().filter(|it| it.is_finite())) {
        [Some(p), Some(q), Some(r)] if is_plain(&argument) && (p != 0.0 || q != 0.0) => Ok([p, q, r]),
        _ => Err(text!(
            "The argument of a delta must be linear in {axes}, as in delta({x} - 0.5). Write one delta for each place.",
            axes = axes.join(", "),
            x = &axes[0]
        )),
    }
}

/// The same, if it is p r + q theta + s. Samples tell, since the graph holds r and theta as functions of x and y.
fn polar_plane(var: Var, domain: &Domain, context: &Context) -> Option<[f64; 3]> {
    let Var::Delta(place) = var else { return None };
    let (argument, [from, to]) = (context.scope.delta_argument(place), domain.ends(1, true));
    let (size, middle) = (domain.ranges[0][1] - domain.ranges[0][0], from.midpoint(to));
    let at = |r: f64, turn: f64| {
        let (sine, cosine) = libm::sincos(middle + turn);
        argument.at(&[(Var::X, size * r * cosine), (Var::Y, size * r * sine)])
    };
    let [first, p, q] = [at(1.0, 0.0), at(2.0, 0.0) - at(1.0, 0.0), at(1.0, 1.0) - at(1.0, 0.0)];
    let is_linear = [(0.37, -1.9), (0.61, 2.3), (1.7, 0.4)].into_iter().all(|(r, turn)| {
        (at(r, turn) - first - p * (r - 1.0) - q * turn).abs() <= 1e-12 * (first.abs() + p.abs() + q.abs())
    });
    (is_plain(&argument) && is_linear && !argument.depends_on(&[Var::T])).then(|| [p / size, q, first - p - q * middle])
}

/// Where two lines meet, and the Jacobian of their two functions. Nothing, if they are parallel.
fn meeting([a, b, c]: [f64; 3], [p, q, r]: [f64; 3]) -> Option<(Point, f64)> {
    let determinant = a * q - b * p;
    (determinant.abs() > 1e-12 * (a * q).abs())
        .then(|| ([b * r - c * q, c * p - a * r].map(|it| it / determinant + 0.0), determinant.abs()))
}

/// Where a delta or a product of two acts, and the Jacobian that divides its factor.
fn support(vars: &[Var], domain: &Domain, context: &Context) -> std::result::Result<(Support, f64), Text> {
    let in_polar = || {
        let &[first, second] = vars else { return None };
        let [first, second] = [first, second].map(|var| polar_plane(var, domain, context));
        let ([radius, angle], jacobian) = meeting(first?, second?).filter(|it| it.0[0] > 0.0)?;
        Some((Support::Point([libm::cos(angle), libm::sin(angle)].map(|it| radius * it)), jacobian / radius))
    };
    let planes = match vars.iter().map(|&var| plane(var, context)).collect::<std::result::Result<Vec<_>, _>>() {
        Ok(planes) => planes,
        Err(message) => return in_polar().filter(|_| context.dimension == 2).ok_or(message),
    };
    match planes[..] {
        [[p, 0.0, r]] => Ok((Support::Line(0, 0.0 - r / p), p.abs())),
        [[0.0, q, r]] => Ok((Support::Line(1, 0.0 - r / q), q.abs())),
        [first, second] => {
            meeting(first, second).map(|(point, jacobian)| (Support::Point(point), jacobian)).ok_or_else(not_linear)
        }
        [_] => Err(text!(
            "A single delta must lie on a line along which one coordinate is constant. For a point, multiply two, as in \
             delta(x - 0.5) delta(y - 0.5). For an oblique line, use a narrow Gaussian."
        )),
        _ => Err(not_linear()),
    }
}

fn not_linear() -> Text {
    text!(
        "A delta has no square, and no function can be taken of it. Write it only as a factor of a term, with one delta \
         for each coordinate at most."
    )
}

/// The deltas of an expression that lie inside the domain's box, with one for each place. `formula` is its key.
fn deltas(expr: &Expr, formula: &Formula, domain: &Domain, context: &Context) -> Result<Vec<Delta>> {
    let (field, axes) = (&formula.field, &context.scope.variables().axes);
    let mut all: Vec<Delta> = Vec::new();
    for (vars, factor) in terms(expr).ok_or_else(|| Error::input(field, not_linear()))? {
        let (support, jacobian) =
            support(&vars, domain, context).map_err(|message| Error::unsupported(field, message))?;
        let place: Vec<_> = (0..axes.len()).filter_map(|axis| Some((axis, support.coordinate(axis)?))).collect();
        let there = place.iter().map(|&(axis, at)| (Var::POSITION[axis], expr.graph().constant(at)));
        let strength = formula.with(factor.substitute(&there.collect::<Vec<_>>()) / jacobian);
        let delta = Delta { support, strength, unknown: 0 };
        let is_within = |&(axis, at): &(usize, f64)| {
            let is_end = |end: usize| (at - domain.ranges[axis][end]).abs() <= domain.resolution(axis);
            at.is_finite() && (domain.holds(axis, at) || is_end(0) || is_end(1))
        };
        // Whether a point lies in a shape is told by its mesh.
        let is_open = domain.geometry.is_some() && delta.point().is_some();
        if !place.iter().all(is_within) {
            context.warn(delta.outside(axes));
        } else if !is_open && !place.iter().all(|&(axis, at)| domain.holds(axis, at)) {
            return Err(delta.on_boundary(axes));
        } else if delta.strength.expr.as_constant().is_some_and(|strength| !strength.is_finite()) {
            let message = text!(
                "The factor of the delta at {place} is not a finite number there. Look for a division by zero.",
                place = support.describe(axes)
            );
            return Err(Error::input(field, message));
        } else if let Some(same) = all.iter_mut().find(|other| other.support.is_near(support, domain)) {
            same.strength.expr = &same.strength.expr + delta.strength.expr;
        } else {
            all.push(delta);
        }
    }
    all.retain(|delta| !delta.strength.expr.is_zero());
    Ok(all)
}

/// Takes the deltas out of c and f. Their strengths are those of f - c u.
pub fn of_equation(equation: &mut Equation, domain: &Domain, context: &Context) -> Result<Vec<Delta>> {
    let Some(own) = [&equation.c, &equation.f].into_iter().find(|it| has_delta(&it.expr)) else {
        return Ok(Vec::new());
    };
    let key = equation.written.as_ref().map_or(own, |written| &written.formula).clone();
    check_terms(&key.field, [].into_iter(), [&equation.c.expr, &equation.f.expr], equation.derived)?;
    let source = &equation.f.expr - &equation.c.expr * key.expr.graph().var(Var::U);
    let found = deltas(&source, &key, domain, context)?;
    if found.iter().any(|delta| delta.strength.expr.depends_on(&[Var::Ux, Var::Uy])) {
        return Err(beside_derivative(&key.field));
    }
    if found.iter().any(|delta| delta.point().is_some() && delta.strength.expr.depends_on_unknowns()) {
        let message = text!(
            "In the plane {u} is infinite at a point source, so its strength cannot depend on {u}. Spread it over a \
             small disk, or cut a hole there and give its side a condition.",
            u = &context.scope.variables().unknowns[0]
        );
        return Err(Error::input(&key.field, message));
    }
    (equation.c.expr, equation.f.expr) = (regular(&equation.c.expr), regular(&equation.f.expr));
    Ok(found)
}

/// Takes the deltas out of the source of one equation of a system. `key` is its text.
pub fn of_balance(balance: &mut Balance, key: &Formula, domain: &Domain, context: &Context) -> Result<Vec<Delta>> {
    let found = deltas(&-&balance.source, key, domain, context)?;
    let has_derivative = |delta: &Delta| delta.strength.expr.order() > 0;
    if balance.flux.total().iter().chain(&balance.capacity).chain(&balance.inertia).any(has_delta)
        || found.iter().any(has_derivative)
    {
        return Err(beside_derivative(&key.field));
    }
    balance.source = regular(&balance.source);
    Ok(found)
}

/// Takes the deltas out of the initial data.
pub fn of_initial(
    initial: &mut Formula,
    equation: &Equation,
    domain: &Domain,
    context: &Context,
) -> Result<Vec<Delta>> {
    if !has_delta(&initial.expr) {
        return Ok(Vec::new());
    }
    let factor = if equation.is_wave() { &equation.m.expr } else { &equation.d.expr };
    if factor.depends_on_unknowns() {
        let message = text!(
            "A delta in the initial data needs a factor of {u}_t that does not depend on {u}. Start from a narrow \
             Gaussian instead.",
            u = &context.scope.variables().unknowns[0]
        );
        return Err(Error::unsupported(&initial.field, message));
    }
    let found = deltas(&initial.expr, initial, domain, context)?;
    initial.expr = regular(&initial.expr);
    Ok(if factor.is_zero() { Vec::new() } else { found })
}

/// Makes each source on a line a jump of the flux across an interface there.
pub fn add_jumps(
    sources: &mut [Delta],
    interfaces: &mut Vec<Interface>,
    domain: &Domain,
    context: &Context,
) -> Result<()> {
    for Delta { support, strength, .. } in sources {
        let Support::Line(axis, at) = *support else { continue };
        let listed = interfaces.iter().position(|it| support.is_near(Support::Line(it.axis, it.at), domain));
        let place = listed.unwrap_or(interfaces.len());
        interfaces.extend(listed.is_none().then(|| Interface::plain(axis, at)));
        let line = &mut interfaces[place];
        let is_broken = line.value.is_some() || line.resistance.is_some();
        let kind = line.flux.as_ref().map_or(Kind::TotalFlux, |jump| jump.kind);
        if kind == Kind::Slope || is_broken && strength.expr.depends_on_unknowns() {
            let message = text!(
                "The delta at {place} lies on an interface whose jump leaves it no single meaning. Move one of them, or \
                 give the whole source as that interface's flux_jump.",
                place = support.describe(&context.scope.variables().axes)
            );
            return Err(Error::unsupported(&strength.field, message));
        }
        let expr = line.flux.iter().fold(-&strength.expr, |sum, jump| sum + &jump.data.expr);
        // The jump is typeset as a number if it is one, and otherwise goes by a letter.
        let number = expr.as_constant().and_then(|it| context.scope.read(&strength.field, &rounded(it, 6), &[]).ok());
        line.flux =
            Some(Jump { kind, derived: number.is_none(), data: number.as_ref().unwrap_or(strength).with(expr) });
        *support = Support::Line(axis, line.at);
    }
    Ok(())
}

/// Refuses a load that could belong to either side of a line: one on a contact, or initial data where d jumps.
pub fn check_sides(problem: &Problem) -> Result<()> {
    let is_on = |delta: &Delta, line: &Interface| {
        delta
            .support
            .coordinate(line.axis)
            .is_some_and(|at| (at - line.at).abs() <= problem.domain.resolution(line.axis))
    };
    let is_on_contact =
        |delta: &&Delta| problem.interfaces.iter().any(|line| line.resistance.is_some() && is_on(delta, line));
    let is_on_step = |delta: &&Delta| {
        let middle = |axis: usize| problem.domain.ranges.get(axis).map_or(0.0, |[from, to]| from.midpoint(*to));
        let point = [0, 1].map(|axis| delta.support.coordinate(axis).unwrap_or(middle(axis)));
        (0..problem.dimension()).filter(|&axis| delta.support.coordinate(axis).is_some()).any(|axis| {
            let [below, above] = [-1.0, 1.0].map(|way| {
                let mut beside = point;
                beside[axis] += way * problem.domain.resolution(axis);
                problem.u().balance.capacity[0].at(&[
                    (Var::X, beside[0]),
                    (Var::Y, beside[1]),
                    (Var::T, problem.start()),
                ])
            });
            (below - above).abs() > 1e-6 * below.abs().max(above.abs())
        })
    };
    let on_contact = problem.point_sources().chain(&problem.initial_deltas).find(is_on_contact);
    let Some(delta) = on_contact.or_else(|| problem.initial_deltas.iter().find(is_on_step)) else { return Ok(()) };
    let message = text!(
        "The delta at {place} lies on a resistance or on a jump of d, and could belong to either side. Move it to one of them.",
        place = delta.support.describe(&problem.variables().axes)
    );
    Err(Error::input(&delta.strength.field, message))
}
