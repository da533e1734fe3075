//! Brings equations down to the second order in space, with auxiliary unknowns.
//!
//! An unknown u of third or fourth order gets M = -Δu (Ciarlet and Raviart 1974), or the bending moment -a Δu where the
//! equation differentiates that. One whose rate is differentiated in space gets its velocity. Beside that, or
//! with no domain, so does each one of second order in time.

use crate::error::{Error, Result};
use crate::formula::{AXES, Coordinates, Expr, Graph, MOST_UNKNOWNS, Var, too_many_unknowns};

/// An unknown that the user has not named.
pub struct Auxiliary {
    /// The unknown that it is derived from.
    pub of: usize,
    /// Whether it is a rate, and no Laplacian.
    pub is_rate: bool,
    /// It, as a formula of that.
    pub definition: Expr,
    /// The rate or the Laplacian, as a formula of it.
    inverse: Expr,
}

pub struct Reduction {
    graph: Graph,
    coordinates: Coordinates,
    /// How many unknowns the user has. The auxiliary ones follow.
    pub named: usize,
    pub auxiliaries: Vec<Auxiliary>,
    /// The unknowns that an equation gives outright, as q = -k ∇T does, and that the others are rid of.
    pub explicit: Vec<(usize, Expr)>,
}

pub fn across_jump(field: &str) -> Error {
    let message = text!(
        "This needs the derivative of something that may jump. Keep a coefficient that jumps inside the \
         divergence, as in div(k grad(u)), and write one that only bends with abs, min or max."
    );
    Error::unsupported(field, message)
}

pub fn may_jump(expr: &Expr) -> bool {
    expr.may_jump(&[&[Var::X, Var::Y, Var::Region], &expr.jets()[..]].concat())
}

/// An expression with its brackets worked out, unless that would miss a jump.
pub fn worked_out(expr: &Expr, field: &str) -> Result<Expr> {
    for inner in expr.jets().into_iter().filter_map(|var| expr.bracketed(var)) {
        if may_jump(&worked_out(&inner, field)?) {
            return Err(across_jump(field));
        }
    }
    Ok(expr.expanded())
}

/// The derivatives of an unknown in an expression.
pub fn jets_of(expr: &Expr, unknown: usize) -> impl Iterator<Item = Var> {
    expr.jets().into_iter().filter(move |var| var.unknown() == Some(unknown))
}

/// The highest of those in space, if it holds the unknown.
pub fn order_in(expr: &Expr, unknown: usize) -> Option<usize> {
    jets_of(expr, unknown).map(Var::order).max()
}

fn in_time(var: Var) -> u8 {
    var.counts()[AXES]
}

impl Reduction {
    pub fn new(graph: &Graph, coordinates: Coordinates, named: usize) -> Self {
        Self { graph: graph.clone(), coordinates, named, auxiliaries: Vec::new(), explicit: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.named + self.auxiliaries.len()
    }

    /// The number of an unknown's rate or Laplacian, if it has one.
    pub fn auxiliary(&self, of: usize, is_rate: bool) -> Option<usize> {
        self.auxiliaries.iter().position(|it| it.of == of && it.is_rate == is_rate).map(|place| self.named + place)
    }

    /// The user's unknown that one stands for.
    pub fn origin(&self, unknown: usize) -> usize {
        unknown.checked_sub(self.named).map_or(unknown, |place| self.origin(self.auxiliaries[place].of))
    }

    /// Whether an unknown has a Laplacian of its own, or is one.
    pub fn is_split(&self, unknown: usize) -> bool {
        let own = unknown.checked_sub(self.named).is_some_and(|place| !self.auxiliaries[place].is_rate);
        own || self.auxiliary(unknown, false).is_some()
    }

    /// The next auxiliary unknown.
    fn next(&self, field: &str) -> Result<Expr> {
        let is_free = self.count() < MOST_UNKNOWNS;
        is_free.then(|| self.graph.var(Var::value(self.count()))).ok_or_else(|| too_many_unknowns(field))
    }

    fn laplacian(&self, unknown: usize) -> Expr {
        let gradient = [0, 1]
            .map(|axis| f64::from(axis < self.coordinates.dimension) * self.graph.var(Var::partial(unknown, axis)));
        let terms = self.coordinates.divergence_terms(&gradient, Expr::jet_derivative);
        terms.iter().fold(self.graph.constant(0.0), |sum, term| sum + term)
    }

    /// Gives an unknown the auxiliary one -(factor Δu + rest), unless it has one.
    fn split(&mut self, of: usize, [factor, rest]: [Expr; 2], field: &str) -> Result<()> {
        if self.auxiliary(of, false).is_none() {
            let (definition, inverse) = (-(&factor * self.laplacian(of) + &rest), -(self.next(field)? + rest) / factor);
            self.auxiliaries.push(Auxiliary { of, is_rate: false, definition, inverse });
        }
        Ok(())
    }

    fn split_all(&mut self, expr: &Expr, least: usize, field: &str) -> Result<()> {
        let high = expr.jets().into_iter().filter(|var| var.order() >= least).filter_map(Var::unknown);
        let plain = [1.0, 0.0].map(|value| self.graph.constant(value));
        high.into_iter().try_for_each(|unknown| self.split(unknown, plain.clone(), field))
    }

    /// With the Laplacians in place of u_xx, in the derivatives from some order up.
    pub fn with_laplacians(&self, expr: &Expr, least: usize) -> Expr {
        let replace = |var: Var| {
            let ([along, across, time], unknown) = (var.counts(), var.unknown()?);
            let own = self.auxiliary(unknown, false).filter(|_| along >= 2 && var.order() >= least)?;
            let others = (self.laplacian(unknown) - self.graph.var(Var::second(unknown, 0, 0))).pruned();
            let second = &self.auxiliaries[own - self.named].inverse - others;
            Some(self.with_laplacians(&second.derived([along - 2, across, time]), least))
        };
        let changed = expr.with_jets(&replace);
        if changed == *expr { changed } else { changed.pruned() }
    }

    /// What stands in a bracket of second order, as a formula of lower order if it has one.
    fn lowered_bracket(&mut self, inner: &Expr, field: &str) -> Result<Expr> {
        let inner = worked_out(inner, field)?;
        let mut high = inner.jets().into_iter().filter(|var| var.order() == 2).filter_map(Var::unknown);
        if let Some(unknown) = high.next().filter(|&first| high.all(|other| other == first)) {
            let factor = inner.derivative(Var::second(unknown, 0, 0));
            let rest = (&inner - &factor * self.laplacian(unknown)).pruned();
            let is_moment = !factor.depends_on_unknowns() && !rest.depends_on_unknowns() && !factor.is_zero();
            if is_moment && (may_jump(&inner) || factor.uniform_value().is_none()) {
                self.split(unknown, [factor, rest], field)?;
            }
            let is_it = |it: &Auxiliary| (&it.definition + &inner).vanishes();
            if let Some(place) = self.auxiliaries.iter().position(is_it) {
                return Ok(-self.graph.var(Var::value(self.named + place)));
            }
        }
        self.split_all(&inner, 2, field)?;
        Ok(self.with_laplacians(&inner, 2))
    }

    fn lowered_in_space(&mut self, expr: &Expr, field: &str) -> Result<Expr> {
        let mut values = Vec::new();
        for (var, inner) in expr.jets().into_iter().filter_map(|var| Some((var, expr.bracketed(var)?))) {
            let ([along, across, _], mut inner) = (var.counts(), self.lowered_in_space(&inner, field)?);
            if inner.order() == 2 {
                inner = self.lowered_bracket(&inner, field)?;
            }
            let kept = inner.bracket([along, across]);
            values.push((var, if kept.order() > 2 { worked_out(&kept, field)? } else { kept }));
        }
        let expr = expr.substitute(&values);
        self.split_all(&expr, 3, field)?;
        let is_rough = |var: Var| {
            let own = var.unknown().filter(|_| var.order() > 2).and_then(|unknown| self.auxiliary(unknown, false));
            own.is_some_and(|own| may_jump(&self.auxiliaries[own - self.named].inverse))
        };
        if expr.jets().into_iter().any(is_rough) {
            return Err(across_jump(field));
        }
        // The lower terms of a Laplacian that is spelt out in r cancel only with those of second order.
        let [high, all] = [3, 2].map(|least| self.with_laplacians(&expr, least));
        let is_slope =
            |var: &Var| var.order() == 1 && var.unknown().is_some_and(|it| self.auxiliary(it, false).is_some());
        Ok(if high != expr && high.jets().iter().any(is_slope) && !all.jets().iter().any(is_slope) {
            all
        } else {
            high
        })
    }

    /// With the velocities in place of the rates.
    fn with_velocities(&self, expr: &Expr) -> Expr {
        expr.with_jets(&|var| {
            let ([along, across, time], own) = (var.counts(), self.auxiliary(var.unknown()?, true)?);
            Some(self.graph.var(Var::derived(own, [along, across, time.checked_sub(1)?])))
        })
    }

    /// The equations at no more than the second order, and after them those of the auxiliary unknowns.
    pub fn reduce(
        &mut self,
        equations: Vec<(Expr, usize)>,
        fields: &[&str],
        is_ordinary: bool,
    ) -> Result<Vec<(Expr, usize)>> {
        let mut sources = Vec::new();
        let is_mixed = |var: Var| in_time(var) > 0 && var.order() > 0;
        let is_lowered = is_ordinary || equations.iter().flat_map(|it| it.0.expanded().jets()).any(is_mixed);
        for (equation, source) in &equations {
            let is_high = |var: &Var| in_time(*var) > 1 && is_lowered || is_mixed(*var);
            for of in equation.expanded().jets().into_iter().filter(is_high).filter_map(Var::unknown) {
                if self.auxiliary(of, true).is_none() {
                    let (definition, inverse) = (self.graph.var(Var::rate(of)), self.next(fields[*source])?);
                    self.auxiliaries.push(Auxiliary { of, is_rate: true, definition, inverse });
                    sources.push(*source);
                }
            }
        }
        let mut rows = Vec::new();
        for (equation, source) in equations {
            let row = self.lowered_in_space(&self.with_velocities(&equation), fields[source])?;
            if row.order() > 2 {
                let message = text!(
                    "In the plane, derivatives above the second must be those of a Laplacian, as in Δ²w or Δ(D Δw). \
                     Write this so, or as a system of second order."
                );
                return Err(Error::unsupported(fields[source], message));
            }
            rows.push((row, source));
            sources.resize(self.auxiliaries.len(), source);
        }
        let own = |it: &Auxiliary| {
            if it.is_rate { &it.definition - &it.inverse } else { &it.inverse - self.laplacian(it.of) }
        };
        rows.extend(self.auxiliaries.iter().map(own).zip(sources));
        Ok(rows)
    }

    /// Puts each unknown that an equation gives outright into the others, where they differentiate it. A pressure is
    /// left, since its own degree is what keeps a solid from locking.
    pub fn eliminate(&mut self, rows: &mut [(Expr, usize)]) {
        for (own, unknown) in (0..rows.len()).flat_map(|own| (0..self.named).map(move |unknown| (own, unknown))) {
            let (value, all): (_, Vec<Expr>) = (Var::value(unknown), rows.iter().map(|row| row.0.expanded()).collect());
            let (factor, order) = (all[own].derivative(value), all[own].order());
            let users =
                || all.iter().filter_map(|row| Some((order_in(row, unknown).filter(|&it| it > 0)?, row.order())));
            let is_explicit = order_in(&all[own], unknown) == Some(0)
                && !factor.depends_on(&[value])
                && factor.order() == 0
                && !all[own].switches().iter().any(|switch| switch.depends_on(&[value]))
                && !all[own].jets().into_iter().any(|var| in_time(var) > 0)
                && !all.iter().any(|row| row.depends_on(&[Var::rate(unknown)]));
            let fits = |(taken, whole): (usize, usize)| taken + order <= 2 && (order == 0 || whole < 2);
            if is_explicit && users().next().is_some() && users().all(fits) {
                let formula = -rows[own].0.without(&[value]) / factor;
                let replace = |var: Var| {
                    (var.unknown() == Some(unknown)).then(|| formula.bracket([0, 1].map(|axis| var.counts()[axis])))
                };
                let others = rows.iter_mut().enumerate().filter(|(place, _)| *place != own);
                others.for_each(|(_, row)| row.0 = row.0.with_jets(&replace));
                self.explicit.push((unknown, formula.expanded()));
            }
        }
    }

    /// A formula of the user's unknowns in terms of those that are solved for, in its derivatives from some order up.
    pub fn rewritten(&self, expr: &Expr, least: usize) -> Expr {
        let outright = |expr: Expr, (unknown, formula): &(usize, Expr)| {
            expr.with_jets(&|var| (var.unknown() == Some(*unknown)).then(|| formula.derived(var.counts())))
        };
        self.with_laplacians(&self.with_velocities(&self.explicit.iter().fold(expr.clone(), outright)), least)
    }
}
