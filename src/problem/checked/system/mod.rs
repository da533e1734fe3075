//! Systems, and every other problem that the keys a to f could not state.
//!
//! The equations are read whole, reduced to the second order, paired with their unknowns, and split into balances.

mod balance;
mod clauses;
mod conditions;
mod defaults;
mod equations;
mod pairing;
mod radial;
mod reduction;
mod sampling;
mod tables;
mod transport;
mod weak;

pub use conditions::Said;
pub use equations::with_solutions;
pub(super) use sampling::typical;
pub use transport::{Inflow, Transport};

use super::context::Context;
use super::domain::Domain;
use super::equation::COEFFICIENTS;
use super::output::Output;
use super::point_sources::{self, Delta};
use super::reader::Table;
use super::unknown::{Condition, Kind, Structure, Unknown};
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Typed, Var};
use equations::Equations;
use reduction::Reduction;

/// What a system has beside its unknowns.
pub struct System {
    /// The equations as they were typed.
    pub typed: Vec<Typed>,
    /// On a line, what is 0 at each end.
    pub ends: [Vec<Formula>; 2],
    /// Why finite elements cannot take it, if they cannot.
    pub obstacle: Option<Error>,
    /// The components of each vector in the plane.
    pub vectors: Vec<[usize; 2]>,
    /// Those of them that a pressure acts on.
    pub velocities: Vec<[usize; 2]>,
    pub said: Vec<Said>,
    pub transport: Option<Transport>,
    /// The highest degree, if any was given.
    pub(super) degree: Option<usize>,
    reduction: Reduction,
}

impl System {
    /// Puts the auxiliary unknowns into the values and the fields. On a line they give the second derivatives too.
    pub(super) fn rewrite(&self, output: &mut Output, domain: &Domain, is_wave: bool) -> Result<()> {
        let dimension = domain.ranges.len();
        let measures = output.questions.measures.iter_mut().map(|it| (&mut it.measure.formula, &it.measure.field));
        let fields =
            output.fields.iter_mut().flat_map(|it| it.components.iter_mut().map(|part| (part, &it.formula.field)));
        for (formula, field) in measures.chain(fields) {
            let is_plain = formula.as_var().is_some_and(|var| var.counts() == [0; 3]);
            *formula = if is_plain { formula.clone() } else { self.reduction.rewritten(formula, 1 + dimension) };
            *formula = self.clear_of_axis(formula, domain);
            let is_known = |var: &Var| is_wave || var.counts()[2] == 0 || var.counts() == [0, 0, 1];
            if formula.jets().iter().any(|var| var.order() > 2 || !is_known(var)) {
                return Err(conditions::too_high(field));
            }
        }
        Ok(())
    }

    /// On the axis the hoop strain u/r is 0/0. So a formula that may hold it is taken just beside the axis.
    fn clear_of_axis(&self, formula: &Expr, domain: &Domain) -> Expr {
        let (graph, [from, to]) = (formula.graph(), domain.ranges[0]);
        let radial = self.vectors.iter().map(|pair| pair[0]).filter(|&u| formula.depends_on(&[Var::value(u)]));
        if domain.symmetry.power() == 0.0
            || from != 0.0
            || !formula.depends_on(&[Var::X])
            || radial.clone().count() == 0
        {
            return formula.clone();
        }
        let radius = graph.var(Var::X);
        let beside = (radius.powf(2.0) + (1e-9 * to).powi(2)).sqrt();
        let moved =
            |u: usize| (Var::value(u), graph.var(Var::value(u)) + (&beside - &radius) * graph.var(Var::partial(u, 0)));
        formula.substitute(&radial.map(moved).chain([(Var::X, beside.clone())]).collect::<Vec<_>>())
    }

    /// The vectors, and the velocities of those of second order in time.
    pub fn vectors_and_rates(&self) -> Vec<[usize; 2]> {
        let rates =
            |&[u, v]: &[usize; 2]| Some([self.reduction.auxiliary(u, true)?, self.reduction.auxiliary(v, true)?]);
        self.vectors.iter().copied().chain(self.vectors.iter().filter_map(rates)).collect()
    }

    /// The user's unknown that one is, or is derived from.
    pub fn origin(&self, unknown: usize) -> usize {
        self.reduction.origin(unknown)
    }

    /// Whether an unknown has been split in two to lower its order in space, or is the second part of one.
    pub fn is_split(&self, unknown: usize) -> bool {
        self.reduction.is_split(unknown)
    }
}

/// The parts of a balance that may break or fail, with the data apart from the unknowns.
fn formulas(row: &equations::Row) -> Vec<Formula> {
    let balance = &row.balance;
    let terms = balance.source.terms(&[&Var::POSITION[..], &[Var::T, Var::Region], &balance.source.jets()].concat());
    let (data, others): (Vec<Expr>, Vec<Expr>) = terms.into_iter().partition(|term| !term.depends_on_unknowns());
    let sums = [data, others].map(|terms| terms.into_iter().reduce(|sum, term| sum + term));
    let all = sums
        .into_iter()
        .flatten()
        .chain(balance.flux.total())
        .chain(balance.capacity.iter().chain(&balance.inertia).cloned());
    all.filter(|expr| !expr.is_zero()).map(|expr| row.formula.with(expr)).collect()
}

/// Takes the deltas out of the sources.
fn deltas(equations: &mut Equations, partners: &[usize], domain: &Domain, context: &Context) -> Result<Vec<Delta>> {
    let (mut all, is_transport) = (Vec::new(), equations.is_transport);
    for (row, &unknown) in equations.rows.iter_mut().zip(partners) {
        let found = point_sources::of_balance(&mut row.balance, &row.formula, domain, context)?;
        if is_transport && !found.is_empty() {
            let message = text!("An equation of first order cannot take a delta here. Use a narrow Gaussian.");
            return Err(Error::unsupported(&row.formula.field, message));
        } else if row.lead.order == 0 && !found.is_empty() {
            let message = text!(
                "A delta needs a derivative in space to spread it, and this equation has none. Use a narrow Gaussian."
            );
            return Err(Error::unsupported(&row.formula.field, message));
        }
        all.extend(found.into_iter().map(|delta| Delta { unknown, ..delta }));
    }
    Ok(all)
}

/// The system, its unknowns and its deltas. `start` is the time at which it starts, if it has one.
pub(super) fn read(
    root: &Table,
    table: &Table,
    span: Option<(&Table, f64)>,
    domain: &mut Domain,
    context: &Context,
) -> Result<(System, Vec<Unknown>, Vec<Delta>)> {
    if let Some((key, other)) = COEFFICIENTS.into_iter().find_map(|key| Some((key, table.get(key)?))) {
        return Err(super::written::beside_text(key, other));
    }
    let exact = tables::by_unknown(table.get("exact"), context)?;
    let whole =
        |exact: &[Option<Formula>]| exact.iter().map(|it| Some(it.as_ref()?.expr.clone())).collect::<Option<Vec<_>>>();
    let mut equations =
        equations::read(table.require("text", "\"u'' = v\"")?, whole(&exact).as_deref(), domain, context)?;
    let (exact, guess) =
        (equations.completed(exact), equations.completed(tables::by_unknown(table.get("guess"), context)?));
    if let Some(node) = table.get("guess").filter(|_| context.transient) {
        context.ignore(node, text!("A time-dependent problem starts from time.initial, so the guess has no effect."));
    }
    super::periodic::read(root, domain, context)?;
    if let Some(node) = root.get("boundary").filter(|_| context.scope.variables().are_ordinary()) {
        return Err(node.error(text!(
            "With no domain there are no sides. Give the values at the start as time.initial, or add a domain."
        )));
    }
    let reader = clauses::Reader { equations: &equations, domain, context, exact: whole(&exact) };
    let conditions::Conditions { partners, weak, ends, said, transport } = reader.conditions(root)?;
    defaults::doubt(&equations, &said, domain, context);
    let sources = deltas(&mut equations, &partners, domain, context)?;
    let spring = sources.iter().find(|delta| delta.strength.expr.depends_on_unknowns()).map(|delta| {
        let message = text!("In a system, only collocation on a line takes a delta whose factor holds an unknown. Use a narrow Gaussian.");
        Error::unsupported(&delta.strength.field, message)
    });
    let (mut weak, obstacle) = match (weak, spring) {
        (Err(error), _) | (_, Some(error)) if context.dimension == 2 && transport.is_none() => return Err(error),
        (Err(error), _) => (Vec::new().into_iter(), Some(error)),
        (Ok(weak), spring) => (weak.into_iter(), spring),
    };
    let initial =
        |(span, start): (&Table, f64)| equations.initial(span.require("initial", "{ u = 0 }")?, start, &exact, context);
    let initial = span.map(initial).transpose()?;
    let (degree, below) = equations.degrees(root.table("method", &super::settings::KEYS)?.get("degree"), context)?;
    let unknown = |(own, &leader): (usize, &usize)| {
        let (row, none) =
            (&equations.rows[leader], || vec![Condition::on(None, Kind::Neumann, context.default("boundary", "0"))]);
        let (multiplier, stored) = (row.lead.multiplier, equations.has_rate(own));
        Unknown {
            balance: row.balance.clone(),
            structure: Structure { leader, order: row.lead.order, size: row.size, multiplier, stored },
            formulas: formulas(row),
            conditions: weak.next().unwrap_or_else(none),
            degree_below: below[own],
            initial: initial.as_ref().map(|all| all[own].clone()),
            velocity: initial
                .as_ref()
                .filter(|_| equations.has_inertia(own))
                .map(|all| all[partners.len() + own].clone()),
            guess: guess[own].clone(),
            exact: exact[own].clone(),
        }
    };
    let (unknowns, vectors) = (partners.iter().enumerate().map(unknown).collect(), equations.vectors(context));
    let velocities = vectors.iter().copied().filter(|pair| equations.pressure_on(pair[0]).is_some()).collect();
    let Equations { typed, reduction, .. } = equations;
    Ok((System { typed, ends, obstacle, vectors, velocities, said, transport, degree, reduction }, unknowns, sources))
}
