//! The keys that hold something for each unknown: the exact solution, the guess, the initial data and the degree.

use super::equations::{Equations, with_solutions};
use crate::basis::MAX_DEGREE;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Var, Variables};
use crate::problem::checked::context::{Context, Reach};
use crate::problem::checked::exact_names::{entries, places, text_of};
use crate::problem::checked::initial;
use crate::problem::checked::reader::Node;
use std::ops::Range;

type Formulas = Vec<Option<Formula>>;

/// Puts the formula of a scalar or a vector in its places. A plain 0 serves for both components.
fn fill(formulas: &mut Formulas, places: Range<usize>, node: &Node, context: &Context) -> Result<()> {
    let (formula, mut parts) = context.scope.read_components(&node.path, &text_of(node)?, &Reach::Initial.vars())?;
    if parts.len() == 1 && parts[0].is_zero() {
        parts.resize(places.len(), parts[0].clone());
    } else if parts.len() != places.len() {
        return Err(node.error(text!(
            "A scalar takes one formula, and a vector two, as in [y, 0]. Give as many as this unknown has."
        )));
    }
    for (place, part) in places.zip(parts) {
        context.check_steady(node, &part)?;
        if !part.placeholders().is_empty() {
            let message = text!("A system cannot start from a delta. Use a narrow Gaussian.");
            return Err(Error::unsupported(&node.path, message));
        }
        formulas[place] = Some(formula.with(part));
    }
    Ok(())
}

/// The formula of each of the user's unknowns that has one.
pub fn by_unknown(node: Option<&Node>, context: &Context) -> Result<Formulas> {
    let variables = context.scope.variables();
    let mut formulas = vec![None; variables.unknowns.len()];
    for (key, entry) in node.map(|node| entries(node, variables)).transpose()?.unwrap_or_default() {
        fill(&mut formulas, places(&key, &entry, variables)?, &entry, context)?;
    }
    Ok(formulas)
}

impl Equations {
    /// Adds the formulas of the auxiliary unknowns that follow from the others.
    pub fn completed(&self, mut formulas: Formulas) -> Formulas {
        formulas.resize(self.rows.len(), None);
        for (place, auxiliary) in (self.reduction.named..).zip(&self.reduction.auxiliaries) {
            let derived = formulas[auxiliary.of]
                .as_ref()
                .map(|own| own.with(with_solutions(&auxiliary.definition, &vec![own.expr.clone(); self.rows.len()])));
            formulas[place] = formulas[place].take().or(derived);
        }
        formulas
    }

    /// Where an unknown's initial rate lies among the initial data.
    fn place_of_rate(&self, unknown: usize, node: &Node, variables: &Variables) -> Result<usize> {
        let own = self.reduction.auxiliary(unknown, true);
        own.or(self.has_inertia(unknown).then_some(self.rows.len() + unknown)).ok_or_else(|| {
            node.error(text!(
                "{name} is not of second order in time, so its rate follows from its equation. Remove this.",
                name = variables.whole(self.reduction.origin(unknown))
            ))
        })
    }

    /// The places that a key of the initial data stands for.
    fn initial_places(&self, key: &str, node: &Node, variables: &Variables) -> Result<Range<usize>> {
        let Some(name) = initial::rate_of(key, variables) else { return places(key, node, variables) };
        let own = places(name, node, variables)?;
        self.place_of_rate(own.start, node, variables).map(|first| first..first + own.len())
    }

    /// The initial data of every unknown, and then its rate. Those of one with no rate are only where its first solve
    /// starts.
    pub fn initial(&self, node: &Node, start: f64, exact: &Formulas, context: &Context) -> Result<Vec<Formula>> {
        let (variables, count, all) = (context.scope.variables(), self.reduction.named, self.rows.len());
        let (mut formulas, zero) = (vec![None; 2 * all], context.default(&node.path, "0"));
        let rates = exact.iter().map(|it| it.as_ref().map(|it| it.with(it.expr.derivative(Var::T))));
        let exact: Formulas = exact.iter().cloned().chain(rates).collect();
        let stored: Vec<usize> = (0..count).filter(|&unknown| self.has_rate(unknown)).collect();
        let only = variables.whole(stored.first().copied().unwrap_or(0));
        if node.says("exact") && exact.iter().any(Option::is_some) {
            formulas.clone_from(&exact);
        } else if node.is_table() {
            for (key, entry) in node.entries()? {
                let own = self.initial_places(key, &entry, variables)?;
                match exact[own.clone()].iter().all(Option::is_some) && entry.says("exact") {
                    true => formulas[own.clone()].clone_from_slice(&exact[own]),
                    false => fill(&mut formulas, own, &entry, context)?,
                }
            }
        } else if initial::are_stated(node) {
            let rewrite = |gap: &Expr| self.reduction.rewritten(gap, usize::MAX);
            for (var, formula) in initial::stated(node, start, &rewrite, context)? {
                let own = var.unknown().unwrap_or_default();
                formulas[if var == Var::rate(own) { self.place_of_rate(own, node, variables)? } else { own }] =
                    Some(formula);
            }
        } else if stored.iter().all(|&unknown| variables.whole(unknown) == only) {
            fill(&mut formulas, variables.places(only).unwrap_or_default(), node, context)?;
        } else if text_of(node)?.trim() == "0" {
            formulas[..count].fill(Some(zero.clone()));
        } else {
            return Err(initial::by_name(node, variables));
        }
        if let Some(&missing) = stored.iter().find(|&&unknown| formulas[unknown].is_none()) {
            return Err(initial::missing(node, variables.whole(missing)));
        }
        for (own, place) in (0..count).filter_map(|own| Some((own, self.place_of_rate(own, node, variables).ok()?))) {
            let is_exact = formulas[own]
                .as_ref()
                .zip(exact[own].as_ref())
                .is_some_and(|(a, b)| a.expr == b.expr && a.field == b.field);
            formulas[place].get_or_insert_with(|| exact[place].clone().filter(|_| is_exact).unwrap_or(zero.clone()));
        }
        let rates = formulas.split_off(all);
        Ok(self.completed(formulas).into_iter().chain(rates).map(|formula| formula.unwrap_or(zero.clone())).collect())
    }

    /// The highest degree, if any is given, and how far that of each unknown lies below it.
    pub fn degrees(&self, node: Option<&Node>, context: &Context) -> Result<(Option<usize>, Vec<usize>)> {
        let (variables, mut given) = (context.scope.variables(), vec![None; self.reduction.named]);
        let usual: Vec<usize> = self.rows.iter().map(|row| usize::from(row.lead.multiplier)).collect();
        let Some(node) = node else { return Ok((None, usual)) };
        let degree = |node: &Node| {
            node.within(&context.scope, 1.0..=MAX_DEGREE as f64).and_then(|_| node.count(&context.scope, 1))
        };
        for (key, entry) in if node.is_table() { node.entries()? } else { Vec::new() } {
            given[places(key, &entry, variables)?].fill(Some(degree(&entry)?));
        }
        let listed = |multiplier: bool| {
            given.iter().zip(&usual).filter(|it| (*it.1 == 1) == multiplier).filter_map(|it| *it.0).max()
        };
        let highest = if node.is_table() {
            listed(false).or(listed(true).map(|it| MAX_DEGREE.min(it + 1)))
        } else {
            Some(degree(node)?)
        };
        let Some(highest) = highest else { return Ok((None, usual)) };
        let own = |unknown: usize| given[self.reduction.origin(unknown)].unwrap_or(highest - usual[unknown]);
        for (u, p) in (0..self.rows.len())
            .filter_map(|u| Some((u, self.pressure_on(u)?)))
            .filter(|&(u, p)| own(p) >= own(u) || own(p) == 0)
        {
            let message = text!(
                "Continuous elements of degree {high} for {u} and {low} for {p} are no stable pair: they fail the inf-sup \
                 condition, so some patterns of {p} act on nothing, and the matrix is singular or nearly so. Give {u} \
                 degree 2 or more and {p} one less, which is the pair of Taylor and Hood.",
                high = own(u),
                low = own(p).max(1),
                u = variables.whole(self.reduction.origin(u)),
                p = variables.whole(p)
            );
            if own(u) > 0 {
                return Err(Error::unsupported(&node.path, message));
            }
        }
        if let Some(vector) = self.vectors(context).into_iter().find(|[u, v]| own(*u) != own(*v)) {
            let message = text!(
                "The components of a vector take one degree. Give {u} and {v} the same.",
                u = &variables.unknowns[vector[0]],
                v = &variables.unknowns[vector[1]]
            );
            return Err(Error::unsupported(&node.path, message));
        }
        Ok((Some(highest), (0..self.rows.len()).map(|unknown| highest - own(unknown)).collect()))
    }
}
