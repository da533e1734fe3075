//! Equations of first order with no diffusion: the speeds of their waves, and what is given where those come in.
//!
//! ```text
//! C ∂u/∂t + div F(u) + B(u)·grad u + S(u) = 0
//! ```

use super::clauses::Entry;
use super::equations::Equations;
use super::sampling::typical;
use crate::basis::gauss;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Var};
use crate::problem::checked::context::Context;
use crate::problem::checked::{Condition, Domain, Kind, outward, periodic};

/// By rows.
type Matrix = Vec<Vec<Expr>>;

/// What holds on a part of the boundary.
#[derive(Default)]
pub struct Inflow {
    /// Each is 0 there, and holds no derivative.
    pub gaps: Vec<Formula>,
    /// The unknowns that have no slope there.
    pub level: Vec<usize>,
}

pub struct Transport {
    /// C, with 1 for an unknown that has no rate. A steady problem has one that makes its given sides inflows.
    pub capacity: Matrix,
    pub inverse: Matrix,
    /// F and B along the normal.
    pub flux: Vec<Expr>,
    pub products: Matrix,
    /// Its eigenvalues are the speeds along the normal.
    pub speeds: Matrix,
    /// Whether that is not diagonal.
    pub is_coupled: bool,
    /// The parts of the boundary in the order in which they are tried, and what holds on each.
    pub parts: Vec<Condition>,
    pub inflows: Vec<Inflow>,
}

fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let entry = |row: &[Expr], column: usize| Expr::sum(row.iter().zip(right).map(|(it, other)| it * &other[column]));
    left.iter().map(|row| (0..right.len()).map(|column| entry(row, column)).collect()).collect()
}

/// By Gauss and Jordan's elimination. Nothing, if it is singular.
fn inverted(matrix: &Matrix) -> Option<Matrix> {
    let (count, graph) = (matrix.len(), matrix[0][0].graph());
    let unit = |row: usize| (0..count).map(move |column| graph.constant(f64::from(row == column)));
    let mut rows: Matrix =
        matrix.iter().enumerate().map(|(row, own)| own.iter().cloned().chain(unit(row)).collect()).collect();
    for column in 0..count {
        let place = (column..count).find(|&row| !rows[row][column].vanishes())?;
        rows.swap(column, place);
        let pivot: Vec<Expr> = rows[column].iter().map(|it| it / &rows[column][column]).collect();
        for own in &mut rows {
            let factor = own[column].clone();
            own.iter_mut().zip(&pivot).for_each(|(entry, it)| *entry = &*entry - &factor * it);
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().map(|row| row[count..].to_vec()).collect())
}

/// Whether some factors are the derivatives of one function of the unknowns.
fn is_gradient(factors: &[Expr]) -> bool {
    let slope = |one: usize, other: usize| factors[one].derivative(Var::value(other));
    (0..factors.len()).all(|one| (0..one).all(|other| (slope(one, other) - slope(other, one)).vanishes()))
}

fn along(expr: &Expr, normal: &[Expr; 2]) -> Expr {
    expr.substitute(&[(Var::Nx, normal[0].clone()), (Var::Ny, normal[1].clone())])
}

/// The sides and their parts, each with what holds there.
fn inflows(
    listed: &[(Option<usize>, Vec<Entry>)],
    domain: &Domain,
    context: &Context,
) -> Result<(Vec<Condition>, Vec<Inflow>)> {
    let mut parts = periodic::conditions(domain, context);
    let mut inflows: Vec<Inflow> = parts.iter().map(|_| Inflow::default()).collect();
    for (side, entry) in listed.iter().flat_map(|(side, entries)| entries.iter().map(move |it| (*side, it))) {
        let mut inflow = Inflow::default();
        for (clause, gap) in entry.clauses.iter().filter_map(|it| Some((it, it.gap.as_ref()?))) {
            let (jets, is_inner) = (gap.jets(), side.is_some_and(|side| domain.named[side].inner));
            match () {
                () if !is_inner && jets.iter().all(|var| var.counts() == [0; 3]) => {
                    inflow.gaps.push(clause.formula.with(gap.clone()))
                }
                () if !is_inner && clause.is_level() => inflow.level.push(clause.subject),
                () => {
                    let message = text!(
                        "An equation of first order takes values, on the outer sides where it flows in. Write one, as in \
                         {u} = 0, or remove this.",
                        u = context.scope.variables().whole(clause.subject)
                    );
                    return Err(Error::unsupported(&clause.formula.field, message));
                }
            }
        }
        parts.push(Condition {
            part: entry.part.clone(),
            ..Condition::on(side, Kind::Neumann, context.default("boundary", "0"))
        });
        inflows.push(inflow);
    }
    Ok((parts, inflows))
}

/// The C of a steady problem, whose A along the normal is `speeds`. The sides that have values give the direction.
fn direction(speeds: &Matrix, parts: &[Condition], inflows: &[Inflow], domain: &Domain) -> Matrix {
    let (graph, count) = (speeds[0][0].graph(), speeds.len());
    let inward = |(part, inflow): (&Condition, &Inflow), own: Option<usize>| {
        let given =
            inflow.gaps.iter().filter(|gap| own.is_none_or(|own| gap.expr.depends_on(&[Var::value(own)]))).count();
        let (side, normal) = (part.side?, domain.normal_of(part.side?, graph)?);
        let line = domain.line_of(side).filter(|line| domain.sector.is_none() && line.1.is_finite());
        let place: Vec<_> = line.map(|(axis, at)| (Var::POSITION[axis], graph.constant(at))).into_iter().collect();
        Some((given, normal.map(|it| -it), place))
    };
    let sides = || parts.iter().zip(inflows);
    if (0..count).any(|row| (0..count).any(|own| own != row && !speeds[row][own].is_zero())) {
        let unit = [1.0, 0.0].map(|it| graph.constant(it));
        let normal = sides().rev().filter_map(|it| inward(it, None)).max_by_key(|it| it.0).map_or(unit, |it| it.1);
        return speeds.iter().map(|row| row.iter().map(|it| along(it, &normal)).collect()).collect();
    }
    let sign = |own: usize| {
        let given = sides().filter_map(|it| inward(it, Some(own))).filter(|it| it.0 > 0);
        let speeds =
            given.map(|(_, normal, place)| typical(&along(&speeds[own][own], &normal).substitute(&place), domain));
        if speeds.filter(|it| *it != 0.0).map(f64::signum).sum::<f64>() < 0.0 { -1.0 } else { 1.0 }
    };
    (0..count)
        .map(|row| (0..count).map(|own| graph.constant(if own == row { sign(row) } else { 0.0 })).collect())
        .collect()
}

impl Transport {
    pub(super) fn new(
        equations: &Equations,
        listed: &[(Option<usize>, Vec<Entry>)],
        domain: &Domain,
        context: &Context,
    ) -> Result<Self> {
        let (rows, graph, all) = (&equations.rows, context.scope.graph(), 0..equations.rows.len());
        let refusal = |row: usize, message| Err(Error::unsupported(&rows[row].formula.field, message));
        let across =
            |source: &Expr, own: usize| outward(&[0, 1].map(|axis| source.derivative(Var::partial(own, axis))));
        let products: Matrix =
            rows.iter().map(|row| all.clone().map(|own| across(&row.balance.source, own)).collect()).collect();
        let is_bent = |row: usize| {
            let terms = products[row].iter().chain(&rows[row].balance.capacity).cloned();
            terms.chain(rows[row].balance.source.switches()).any(|it| it.order() > 0)
        };
        if let Some(row) = all.clone().find(|&row| is_bent(row)) {
            return refusal(
                row,
                text!(
                    "This is of first order, and not linear in the gradient. Differentiate it, which gives a conservation law \
                 for the slope, or add a small diffusion."
                ),
            );
        }
        let flux: Vec<Expr> = rows.iter().map(|row| outward(&row.balance.flux.convective)).collect();
        let whole =
            |row: usize| all.clone().map(|own| flux[row].derivative(Var::value(own)) + &products[row][own]).collect();
        let (whole, (parts, inflows)): (Matrix, _) =
            (all.clone().map(whole).collect(), inflows(listed, domain, context)?);
        let entry = |row: usize, own: usize| match equations.has_rate(row) {
            true => rows[row].balance.capacity[own].clone(),
            false => graph.constant(f64::from(row == own)),
        };
        let capacity = match context.transient {
            true => all.clone().map(|row| all.clone().map(|own| entry(row, own)).collect()).collect(),
            false => direction(&whole, &parts, &inflows, domain),
        };
        let not_hyperbolic = text!(
            "These equations of first order are not hyperbolic: they have no real speeds along which the data could be \
             carried. Check their signs, or eliminate an unknown and solve the equation of second order."
        );
        let Some(inverse) = inverted(&capacity) else { return refusal(0, not_hyperbolic) };
        let speeds = product(&inverse, &whole);
        let is_coupled = all.clone().any(|row| all.clone().any(|own| own != row && !speeds[row][own].vanishes()));
        let squares = Expr::sum(product(&speeds, &speeds).into_iter().enumerate().map(|(own, row)| row[own].clone()));
        let is_complex = |normal: [f64; 2]| {
            let squares = along(&squares, &normal.map(|it| graph.constant(it)));
            !squares.depends_on_unknowns() && typical(&squares, domain) < 0.0
        };
        if [[1.0, 0.0], [0.0, 1.0]].into_iter().any(is_complex) {
            return refusal(0, not_hyperbolic);
        } else if is_coupled && domain.periods.iter().any(|period| period.motion.turns()) {
            return refusal(
                0,
                text!("A system of first order cannot join sides that meet at an angle. Solve on the whole turn."),
            );
        }
        Ok(Self { capacity, inverse, flux, products, speeds, is_coupled, parts, inflows })
    }

    /// A bound on the size of the speeds: the fourth root of the sum of their fourth powers, which no units affect.
    pub fn radius(&self) -> Expr {
        let square = product(&self.speeds, &self.speeds);
        Expr::sum(product(&square, &square).into_iter().enumerate().map(|(own, row)| row[own].clone()))
            .abs()
            .sqrt()
            .sqrt()
    }

    /// The speed of a row's unknown, or in a coupled system that bound.
    pub fn speed(&self, row: usize) -> Expr {
        if self.is_coupled { self.radius() } else { self.speeds[row][row].clone() }
    }

    /// What a row carries out through a side. A product such as u u_x counts as the derivative of a flux that is 0 at 0.
    pub fn outflow(&self, row: usize) -> Expr {
        let (graph, all) = (self.flux[row].graph(), 0..self.flux.len());
        let at = |(fraction, weight): (f64, f64)| {
            let state: Vec<_> =
                all.clone().map(|own| (Var::value(own), fraction * graph.var(Var::value(own)))).collect();
            weight
                * Expr::sum(
                    all.clone().map(|own| self.products[row][own].substitute(&state) * graph.var(Var::value(own))),
                )
        };
        &self.flux[row] + Expr::sum(gauss(4).into_iter().map(at))
    }

    /// Whether an unknown's gradient stands outside a divergence.
    pub fn has_gradient(&self, unknown: usize) -> bool {
        self.products.iter().any(|row| !row[unknown].is_zero())
    }

    /// Whether the speeds depend on the unknowns, so that shocks may form.
    pub fn steepens(&self) -> bool {
        self.speeds.iter().flatten().any(Expr::depends_on_unknowns)
    }

    /// Whether the speed of each unknown that travels by itself is linear in it.
    pub fn is_convex(&self) -> bool {
        let bends = |own: usize| self.speeds[own][own].derivative(Var::value(own)).depends_on(&[Var::value(own)]);
        self.is_coupled || !(0..self.speeds.len()).any(bends)
    }

    /// Whether C depends on the unknowns, and is the derivative of what the equations store.
    pub fn has_quantities(&self) -> bool {
        let entries = || self.capacity.iter().flatten();
        entries().any(Expr::depends_on_unknowns)
            && !entries().any(|it| it.depends_on(&[Var::T]))
            && self.capacity.iter().all(|row| is_gradient(row))
    }

    /// Whether each term that could set the speed of a shock is the derivative of something.
    pub fn is_conservative(&self) -> bool {
        let is_plain = !self.capacity.iter().flatten().any(Expr::depends_on_unknowns);
        !self.products.iter().flatten().any(Expr::depends_on_unknowns) && (is_plain || self.has_quantities())
    }
}
