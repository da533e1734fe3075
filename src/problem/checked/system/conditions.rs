//! The conditions of a system: as values and fluxes for finite elements, and on a line also as they were stated.

use super::clauses::{Clause, Entry, Reader, merged};
use super::transport::Transport;
use super::weak::{Obstacle, Translation, free_edge};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, Var};
use crate::problem::checked::boundary::Keys;
use crate::problem::checked::periodic;
use crate::problem::checked::reader::Table;
use crate::problem::checked::unknown::{Condition, Kind};

/// What is said on a side, or on all that have no entry of their own, for typesetting.
pub struct Said {
    pub side: Option<usize>,
    pub part: Option<Formula>,
    /// Each text, with the unknown of a key that is no text.
    pub formulas: Vec<Formula>,
    /// The unknowns that have zero flux there by default.
    pub defaults: Vec<usize>,
}

pub struct Conditions {
    /// For each unknown, the one that leads the equation which its functions test.
    pub partners: Vec<usize>,
    /// Those of each unknown, unless the sides have no weak form.
    pub weak: Result<Vec<Vec<Condition>>>,
    /// On a line, what is 0 at each end.
    pub ends: [Vec<Formula>; 2],
    pub said: Vec<Said>,
    pub transport: Option<Transport>,
}

/// The entries of a side, or of all the sides that are not listed.
type Listed = (Option<usize>, Vec<Entry>);
type AtEnds<T> = [Vec<T>; 2];

impl Reader<'_> {
    fn is_axis(&self, side: Option<usize>) -> bool {
        let is_radial = self.domain.symmetry.power() > 0.0 || self.context.scope.variables().axes[0] == "r";
        is_radial && side.is_some_and(|side| self.domain.line_of(side) == Some((0, 0.0)))
    }

    /// Whether a side needs no condition at any order.
    fn is_bounded(&self, side: Option<usize>) -> bool {
        self.is_axis(side) || side.is_some_and(|side| self.domain.is_cut(side))
    }

    /// Whether some unknown of first order takes its values where it flows in, and so not by their count.
    fn takes_inflows(&self) -> bool {
        let (rows, reduction) = (&self.equations.rows, &self.equations.reduction);
        let first: Vec<usize> = (0..rows.len()).filter(|&own| rows[own].lead.order == 1).collect();
        (self.context.transient || self.equations.is_transport)
            && !first.is_empty()
            && !first.iter().any(|&own| reduction.is_split(own))
    }

    /// An unknown with no derivative in space takes no condition.
    fn without_idle(&self, mut entry: Entry) -> Entry {
        let (equations, may_be_algebraic) = (self.equations, self.context.dimension == 1 && !self.context.transient);
        let is_local = |var: &Var| {
            let lead = var.unknown().map(|it| equations.rows[it].lead);
            lead.is_some_and(|lead| lead.order == 0 && !lead.multiplier) && !may_be_algebraic
        };
        entry.clauses.retain(|clause| {
            let is_idle = clause.gap.as_ref().is_some_and(|gap| gap.jets().iter().all(is_local));
            if is_idle {
                let u = self.context.scope.variables().whole(equations.reduction.origin(clause.subject));
                let message =
                    text!("{u} has no derivative in space, so it takes no condition. This one was passed over.", u);
                self.context.warn(Warning::new(WarningCode::Ignored, message).at(&clause.formula.field));
            }
            !is_idle
        });
        entry
    }

    fn listed(&self, root: &Table) -> Result<Vec<Listed>> {
        let (keys, domain, mut entries) = (Keys::read(root, self.domain)?, self.domain, Vec::new());
        for side in (0..domain.named.len()).filter(|&side| !domain.is_periodic(side)) {
            entries.extend(
                keys.of_side(&domain.named[side])?
                    .map(|node| self.entries(node, Some(side)))
                    .transpose()?
                    .into_iter()
                    .flatten(),
            );
        }
        entries.extend(keys.rest().map(|node| self.entries(node, None)).transpose()?.into_iter().flatten());
        let entries: Vec<_> = entries.into_iter().map(|(side, entry)| (side, self.without_idle(entry))).collect();
        let of = |side: Option<usize>| entries.iter().filter(|it| it.0 == side).map(|it| &it.1).collect::<Vec<_>>();
        let is_apart =
            |&side: &usize| !domain.is_periodic(side) && (domain.line_of(side).is_some() || !of(Some(side)).is_empty());
        let own = |side: usize| {
            let shared = if self.is_axis(Some(side)) || !domain.named[side].outer { Vec::new() } else { of(None) };
            (Some(side), merged(&of(Some(side)), &shared))
        };
        let mut listed: Vec<Listed> = (0..domain.named.len()).filter(is_apart).map(own).collect();
        let has_rest = (0..domain.named.len())
            .any(|side| domain.named[side].outer && !domain.is_periodic(side) && !is_apart(&side));
        listed.extend(has_rest.then(|| (None, merged(&[], &of(None)))));
        Ok(listed)
    }

    fn translation<'a>(
        &'a self,
        side: Option<usize>,
        partners: &'a [usize],
        vectors: &'a [[usize; 2]],
    ) -> Translation<'a> {
        let (&Self { equations, context, domain, .. }, graph) = (self, self.context.scope.graph());
        let normal = side
            .and_then(|side| domain.normal_of(side, graph))
            .unwrap_or_else(|| Var::NORMAL.map(|var| graph.var(var)));
        let length = domain.ranges.iter().map(|[from, to]| to - from).fold(0.0, f64::max);
        Translation { equations, context, partners, vectors, normal, length }
    }

    /// On the axis a radial component is 0, and nothing flows.
    fn axis_conditions(&self, vectors: &[[usize; 2]], unknown: usize) -> Result<Option<Condition>> {
        let (domain, zero) = (self.domain, self.context.default("boundary", "0"));
        let is_radial = vectors.iter().any(|pair| pair[0] == unknown);
        let on_line = domain.line_of(0).is_some();
        if domain.symmetry.power() == 0.0 || domain.ranges[0][0] != 0.0 || on_line && !is_radial {
            return Ok(None);
        }
        let near = format!("{} < {:e}", self.context.scope.variables().axes[0], domain.resolution(0));
        let part = (!on_line).then(|| self.context.scope.read("boundary", &near, &[Var::X])).transpose()?;
        let kind = if is_radial { Kind::Dirichlet } else { Kind::Neumann };
        Ok(Some(Condition { part, ..Condition::on(on_line.then_some(0), kind, zero) }))
    }

    /// Above the second order there are no defaults.
    fn check_split(&self, side: Option<usize>, entry: &Entry) -> Result<()> {
        let (reduction, rows) = (&self.equations.reduction, &self.equations.rows);
        let is_settled = |&it: &usize| reduction.is_split(it) && entry.settles >> it & 1 == 1 && !self.is_bounded(side);
        for unknown in (0..reduction.named).filter(is_settled) {
            let own: Vec<&Clause> =
                entry.clauses.iter().filter(|it| it.gap.is_some() && reduction.origin(it.subject) == unknown).collect();
            let is_even = reduction.auxiliary(unknown, false).is_some_and(|it| rows[it].lead.order == 2);
            if own.len() != 2 || !is_even {
                return Err(free_edge(own.first().map_or("boundary", |it| &it.formula.field)));
            }
        }
        Ok(())
    }

    fn weak(&self, listed: &[Listed], partners: &[usize]) -> std::result::Result<Vec<Vec<Condition>>, Obstacle> {
        let (vectors, count) = (self.equations.vectors(self.context), partners.len());
        let mut sides: Vec<Vec<Vec<Condition>>> = (0..count).map(|_| Vec::new()).collect();
        for (side, entries) in listed {
            let (translation, named) =
                (self.translation(*side, partners, &vectors), side.map(|side| &self.domain.named[side]));
            sides.iter_mut().for_each(|own| own.push(Vec::new()));
            let kinds =
                [named.is_none_or(|it| it.outer).then_some(false), named.is_some_and(|it| it.inner).then_some(true)];
            for (entry, inner) in
                entries.iter().flat_map(|entry| kinds.iter().flatten().map(move |inner| (entry, *inner)))
            {
                (!inner).then(|| self.check_split(*side, entry)).transpose()?;
                for (own, condition) in sides.iter_mut().zip(translation.conditions(entry, *side)?) {
                    let is_idle = |it: &Condition| inner && it.data.field == "boundary";
                    let Some(condition) = condition.filter(|it| !is_idle(it)) else { continue };
                    if inner && condition.kind != Kind::Dirichlet {
                        let message =
                            text!("A curve inside the domain has no outward normal. In a system it takes only values.");
                        return Err(Error::input(&condition.data.field, message).into());
                    }
                    own.last_mut().expect("the side has a list").push(Condition { inner, ..condition });
                }
            }
        }
        let translation = self.translation(None, partners, &vectors);
        let all = |(unknown, mut lists): (usize, Vec<Vec<Condition>>)| {
            // Where an edge is on two sides, a value holds before a flux.
            lists.sort_by_key(|own| own.iter().map(|it| (it.side.is_none(), it.kind != Kind::Dirichlet)).min());
            let last = Condition::on(None, Kind::Neumann, translation.default(partners[unknown]));
            let first = periodic::conditions(self.domain, self.context)
                .into_iter()
                .chain(self.axis_conditions(&vectors, unknown)?);
            Ok(first.chain(lists.into_iter().flatten()).chain([last]).collect())
        };
        sides.into_iter().enumerate().map(all).collect()
    }

    /// An unknown with a value and a derivative on one side tests the equation of another that its own holds, as a stream
    /// function does that of the vorticity.
    fn paired(&self, listed: &[Listed]) -> (Vec<usize>, Result<Vec<Vec<Condition>>>) {
        let (rows, reduction) = (&self.equations.rows, &self.equations.reduction);
        let mut partners: Vec<usize> = (0..rows.len()).collect();
        (0..rows.len())
            .filter_map(|it| Some((it, reduction.auxiliary(it, false)?)))
            .for_each(|(own, other)| partners.swap(own, other));
        loop {
            let (own, error) = match self.weak(listed, &partners) {
                Ok(conditions) => return (partners, Ok(conditions)),
                Err(Obstacle::Other(error)) => return (partners, Err(error)),
                Err(Obstacle::Both(own, error)) => (own, error),
            };
            let is_free = |it: usize| partners[it] == it && rows[it].lead.order == 2;
            let holds = |&it: &usize| {
                it != own && is_free(own) && is_free(it) && rows[own].balance.source.depends_on(&[Var::value(it)])
            };
            let Some(other) = (0..rows.len()).find(holds) else {
                let is_plate = reduction.is_split(own) && self.context.dimension == 2;
                return (
                    partners,
                    Err(if is_plate { free_edge(error.field.as_deref().unwrap_or_default()) } else { error }),
                );
            };
            partners.swap(own, other);
        }
    }

    /// The conditions at the ends of a line, with zero flux where an unknown of second order lacks one.
    fn ends(&self, listed: &[Listed]) -> Result<(AtEnds<Formula>, AtEnds<usize>)> {
        let (rows, reduction, graph) = (&self.equations.rows, &self.equations.reduction, self.context.scope.graph());
        let (mut ends, mut defaults): (AtEnds<Formula>, AtEnds<usize>) = Default::default();
        let mut subjects: AtEnds<usize> = Default::default();
        for (end, entries) in listed.iter().filter_map(|(side, entries)| Some(((*side)?, entries))) {
            let holds = |part: &Formula| part.expr.at(&[(Var::X, self.domain.ranges[0][end])]).abs() > 0.0;
            let entry =
                entries.iter().find(|it| it.part.as_ref().is_none_or(holds)).expect("the last holds everywhere");
            for (clause, gap) in entry.clauses.iter().filter_map(|it| Some((it, it.gap.as_ref()?))) {
                let is_known = |var: &Var| {
                    var.order() == 0
                        && (var.counts()[2] == 1 || var.unknown().is_some_and(|it| self.equations.has_inertia(it)))
                };
                if gap.jets().iter().any(|var| var.order() > 2 || var.counts()[2] > 0 && !is_known(var)) {
                    return Err(too_high(&clause.formula.field));
                }
                ends[end].push(clause.formula.with(gap.substitute(&[(Var::Nx, graph.constant([-1.0, 1.0][end]))])));
                subjects[end].push(reduction.origin(clause.subject));
            }
        }
        let (order, given) = (rows.iter().map(|row| row.lead.order).sum::<usize>(), ends[0].len() + ends[1].len());
        let own_order = |of: usize| {
            (0..rows.len()).filter(|&it| reduction.origin(it) == of).map(|it| rows[it].lead.order).sum::<usize>()
        };
        for (end, own) in (0..2)
            .flat_map(|end| (0..rows.len()).map(move |own| (end, own)))
            .filter(|_| given < order && !listed.is_empty())
        {
            let (origin, row) = (reduction.origin(own), &rows[own]);
            let count = |end: usize| subjects[end].iter().filter(|&&it| it == origin).count();
            let lacks = count(0) + count(1) < own_order(origin) && 2 * count(end) < own_order(origin);
            if row.lead.order == 2 && lacks && (!reduction.is_split(own) || self.is_bounded(Some(end))) {
                let flux = &row.balance.flux.diffusive[0];
                let is_slope = self.is_axis(Some(end)) || !flux.depends_on(&[Var::partial(own, 0)]);
                let gap: Expr = if is_slope { graph.var(Var::partial(own, 0)) } else { flux.clone() };
                ends[end].push(self.context.default("boundary", "0").with(gap));
                subjects[end].push(origin);
                defaults[end].push(own);
            }
        }
        if ends[0].len() + ends[1].len() != order && !listed.is_empty() && !self.takes_inflows() {
            let message = text!(
                "The orders of the equations add up to {order}, which must be the number of conditions, but the ends have \
                 {given}. Add or remove some. Only an unknown of second order has zero flux by default.",
                order,
                given
            );
            return Err(Error::input("boundary", message));
        }
        Ok((ends, defaults))
    }

    pub fn conditions(&self, root: &Table) -> Result<Conditions> {
        let (listed, rows) = (self.listed(root)?, &self.equations.rows);
        let (ends, lacking) = if self.context.dimension == 1 { self.ends(&listed)? } else { Default::default() };
        // Transport takes a side with no slope as one with no value.
        let mut imposed = listed.clone();
        let entries = imposed.iter_mut().flat_map(|it| &mut it.1).filter(|_| self.equations.is_transport);
        entries.for_each(|entry| entry.clauses.retain(|clause| !clause.is_level()));
        let (partners, mut weak) = self.paired(&imposed);
        let is_second = |row: &&super::equations::Row| {
            row.balance.source.order() > 1 || row.balance.capacity.iter().any(|it| it.order() > 1)
        };
        if let Some(row) = rows.iter().find(is_second) {
            let message = text!(
                "This is not linear in the second derivatives of u, or multiplies them by its gradient. Malla takes \
                 them as div(a grad(u)), where a may depend on u and its gradient."
            );
            weak = Err(Error::unsupported(&row.formula.field, message));
        } else if let Some(row) =
            rows.iter().find(|row| row.lead.order == 1 && !listed.is_empty() && !self.takes_inflows())
        {
            let message = text!(
                "Finite elements do not take an equation of odd order with conditions at its ends. Use the method collocation."
            );
            weak = Err(Error::unsupported(&row.formula.field, message));
        }
        let said = |(side, entries): &Listed| {
            let of_entry = |entry: &Entry| {
                let mut formulas: Vec<Formula> =
                    entry.clauses.iter().filter(|it| it.gap.is_some()).map(|it| it.formula.clone()).collect();
                formulas.dedup_by(|a, b| a.field == b.field);
                let is_default = |&unknown: &usize| {
                    let is_here = |it: &&Condition| {
                        it.side == *side
                            && it.part.as_ref().map(|it| &it.field) == entry.part.as_ref().map(|it| &it.field)
                    };
                    let own = weak.as_ref().ok().and_then(|all| all[partners[unknown]].iter().find(is_here));
                    rows[unknown].lead.order == 2
                        && own.is_some_and(|it| it.data.field == "boundary" && it.kind == Kind::Neumann)
                };
                let on_line = side.filter(|_| self.context.dimension == 1).map(|end| lacking[end].clone());
                let defaults = on_line.unwrap_or_else(|| (0..rows.len()).filter(is_default).collect());
                Said { side: *side, part: entry.part.clone(), formulas, defaults }
            };
            entries.iter().map(of_entry).collect::<Vec<_>>()
        };
        let said = listed.iter().flat_map(said).collect();
        let new = || Transport::new(self.equations, &listed, self.domain, self.context);
        Ok(Conditions { partners, weak, ends, said, transport: self.equations.is_transport.then(new).transpose()? })
    }
}

pub fn too_high(field: &str) -> Error {
    let message = text!(
        "This derivative is higher than the equations give. Keep to the second in space and the first in time, or for an \
         unknown of higher order to its own."
    );
    Error::unsupported(field, message)
}
