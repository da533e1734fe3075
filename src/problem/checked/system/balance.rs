//! From an equation of second order to its capacities, its source and its flux.
//!
//! A factor in front of a derivative is moved inside, by w div(F) = div(w F) - grad(w).F, as for one equation.

use super::pairing::Lead;
use super::reduction::{across_jump, may_jump, worked_out};
use crate::error::{Error, Result};
use crate::formula::{AXES, Expr, Var};
use crate::problem::checked::domain::Domain;
use crate::problem::checked::unknown::{Balance, Flux, Scaled};

/// One equation, with what is known of all.
pub struct Splitter<'a> {
    pub leads: &'a [Lead],
    /// The unknown that leads it.
    pub own: usize,
    /// Whether that is a component of a vector.
    pub is_component: bool,
    pub domain: &'a Domain,
    /// Whether the first coordinate is a radius.
    pub is_radial: bool,
    pub field: &'a str,
}

impl Splitter<'_> {
    fn has_multiplier(&self, expr: &Expr) -> bool {
        expr.jets().iter().filter_map(|var| var.unknown()).any(|unknown| self.leads[unknown].multiplier)
    }

    /// The vector of which a derivative is the divergence in the plane. Half of a mixed one goes each way.
    fn under(&self, equation: &Expr, var: Var) -> Result<[Expr; AXES]> {
        let plain = || equation.graph().var(Var::value(var.unknown().unwrap_or_default()));
        let (inner, [along, across, _]) = (equation.bracketed(var).unwrap_or_else(plain), var.counts());
        let part = |count: u8, counts: [u8; AXES]| match count {
            0 => Ok(equation.graph().constant(0.0)),
            _ => Ok(f64::from(count) / f64::from(along + across) * worked_out(&inner.bracket(counts), self.field)?),
        };
        Ok([part(along, [along.saturating_sub(1), across])?, part(across, [along, across.saturating_sub(1)])?])
    }

    /// The part of a flux of second order that carries the unknown along. A hoop stress is none of it.
    fn carried(&self, flux: &Expr) -> Expr {
        let slopes = flux.jets().into_iter().filter(|var| var.order() > 0);
        let rest = slopes.fold(flux.clone(), |rest, var| rest.factor_out(var)[1].clone());
        let [velocity, _] = rest.factor_out(Var::value(self.own));
        let is_metric = self.is_component || self.is_radial && !velocity.at(&[]).is_finite();
        let carries = velocity.depends_on_unknowns() || !is_metric;
        f64::from(carries) * velocity * flux.graph().var(Var::value(self.own))
    }

    /// The source keeps the second derivatives that no divergence can hold.
    pub fn balance(&self, equation: &Expr) -> Result<Balance> {
        let (graph, lead) = (equation.graph(), self.leads[self.own]);
        let zero = || graph.constant(0.0);
        let (mut flux, mut moved, mut others) =
            (Flux { diffusive: [zero(), zero()], convective: [zero(), zero()] }, Vec::new(), zero());
        let mut scaled = Vec::new();
        let is_plain = |factor: &Expr| factor.order() == 0 && factor.jets().iter().all(|var| var.counts()[AXES] == 0);
        for var in equation.jets().into_iter().filter(|var| var.order() > 0) {
            let (factor, inner) = (equation.derivative(var), equation.bracketed(var));
            let is_second = equation.order_of(var) == 2;
            let is_pressure = lead.order == 2 && self.has_multiplier(&inner.clone().unwrap_or_else(|| graph.var(var)));
            let is_uniform = !factor.depends_on_unknowns() && !factor.depends_on(&[Var::X, Var::Y, Var::Region]);
            let is_carried = inner.is_some() && is_uniform && lead.order > 0;
            let bends = equation.switches().iter().any(|switch| switch.jets().contains(&var));
            if !is_plain(&factor) || bends || !(is_second || is_pressure || is_carried) {
                continue;
            } else if may_jump(&factor) {
                return Err(across_jump(self.field));
            }
            let under = self.under(equation, var)?;
            scaled.extend((is_second && !is_uniform).then(|| Scaled { factor: factor.clone(), flux: under.clone() }));
            for (axis, part) in under.into_iter().enumerate() {
                let carried = if is_second || is_pressure { self.carried(&part) } else { part.clone() };
                flux.convective[axis] = &flux.convective[axis] + &factor * &carried;
                flux.diffusive[axis] =
                    &flux.diffusive[axis] - &factor * if carried == part { zero() } else { &part - carried };
                let radial = f64::from(axis == 0) * self.domain.symmetry.power() * &factor / graph.var(Var::X);
                others = others - (factor.jet_derivative(axis) + radial) * part;
            }
            moved.push(var);
        }
        let rest = equation.without(&moved);
        let rates: Vec<Var> = (0..self.leads.len()).map(Var::rate).collect();
        let accelerations: Vec<Var> = (0..self.leads.len()).map(Var::acceleration).collect();
        let factors =
            |of: &Expr, vars: &[Var]| vars.iter().map(|&var| of.derivative(var).expanded()).collect::<Vec<_>>();
        let (inertia, switches) = (factors(&rest, &accelerations), rest.switches());
        let (rest, is_wave) = (rest.without(&accelerations), !inertia.iter().all(Expr::is_zero));
        // A wave keeps in its source any damping that is not linear.
        let mut capacity = factors(&rest, &rates);
        let is_linear = !capacity.iter().chain(&switches).any(|factor| factor.depends_on(&rates));
        capacity.iter_mut().filter(|_| !is_linear).for_each(|factor| *factor = zero());
        let steps = switches.iter().flat_map(Expr::jets).any(|var| accelerations.contains(&var));
        if !is_linear && !is_wave || steps || inertia.iter().any(|factor| factor.depends_on(&rates)) {
            let message =
                text!("This is not linear in u_t. Malla takes it as d u_t, where d may depend on u and its gradient.");
            return Err(Error::unsupported(self.field, message));
        }
        let source = (worked_out(&rest.without(if is_linear { &rates } else { &[] }), self.field)? + others).pruned();
        let tidy =
            |part: Expr| if self.is_radial && self.domain.unweighted { part.pruned().reduced() } else { part.pruned() };
        Ok(Balance { capacity, inertia, source, flux: Flux { diffusive: flux.diffusive.map(tidy), ..flux }, scaled })
    }
}

impl Balance {
    pub(super) fn times(&self, factor: f64) -> Self {
        let Flux { diffusive, convective } = &self.flux;
        let [diffusive, convective] = [diffusive, convective].map(|flux| flux.each_ref().map(|part| factor * part));
        let [capacity, inertia] = [&self.capacity, &self.inertia].map(|all| all.iter().map(|it| factor * it).collect());
        let scaled = self.scaled.iter().map(|it| Scaled { factor: factor * &it.factor, ..it.clone() }).collect();
        Self { capacity, inertia, source: factor * &self.source, flux: Flux { diffusive, convective }, scaled }
    }
}
