//! Where an unknown does not diffuse across a side, it takes a value only if it flows in (Fichera 1956).

use super::{Kind, Problem, outward};
use crate::error::{Error, Warning, WarningCode};
use crate::formula::{Expr, Formula, Var};

/// Less than this share of a speed or of a diffusion does not cross a side.
const ALONG: f64 = 1e-4;

/// The error for a side on which something flows in with no value. In a coupled system it is no one unknown.
pub fn missing_inflow(problem: &Problem, side: usize, unknown: Option<usize>) -> Error {
    let (side, u) = (&problem.domain.named[side].name, problem.variables().whole(unknown.unwrap_or(0)));
    let message = match unknown {
        Some(_) => {
            text!("{u} flows in through the side {side}, so it needs a value there. Add one, as in {u} = 0.", u, side)
        }
        None => text!(
            "More waves come in through the side {side} than it has conditions for. Add a value for each, as in {u} = 0.",
            side,
            u
        ),
    };
    Error::input(&format!("boundary.{side}"), message)
}

pub fn passed_over(problem: &Problem, side: usize, condition: &Formula) -> Warning {
    let message = text!(
        "On the side {side} this gives a value to something that does not flow in, so it was passed over. Remove it there.",
        side = &problem.domain.named[side].name
    );
    Warning::new(WarningCode::Ignored, message).at(&condition.field)
}

/// How an unknown that lacks diffusion in some direction meets a side.
pub struct Crossing {
    /// Each is positive where it holds.
    pub diffuses: Expr,
    pub enters: Expr,
    pub leaves: Expr,
}

impl Problem {
    /// Whether an unknown of second order in the plane diffuses along one direction only.
    pub fn is_degenerate(&self, own: usize) -> bool {
        let balance = &self.unknowns[own].balance;
        let a = |row: usize, column: usize| balance.flux.diffusive[row].derivative(Var::partial(own, column));
        let is_alone = balance
            .flux
            .diffusive
            .iter()
            .flat_map(Expr::jets)
            .all(|var| var.order() == 0 || var.unknown() == Some(own));
        self.dimension() == 2
            && self.diffuses(own)
            && is_alone
            && (4.0 * a(0, 0) * a(1, 1) - (a(0, 1) + a(1, 0)).powf(2.0)).vanishes()
    }

    /// Nothing, if it diffuses every way, or if the way that it flows is not known before it is solved for.
    pub fn crossing(&self, own: usize) -> Option<Crossing> {
        self.crossing_with(own, &[])
    }

    /// The same where the unknowns are their initial data.
    pub fn crossing_at_start(&self, own: usize) -> Option<Crossing> {
        let of = |(own, it): (usize, &super::Unknown)| Some((Var::value(own), it.initial.as_ref()?.expr.clone()));
        self.crossing_with(own, &self.unknowns.iter().enumerate().filter_map(of).collect::<Vec<_>>())
    }

    /// Whether a side of transport says that some unknown has no slope there.
    pub fn is_level(&self, side: usize) -> bool {
        let mut all = self.transport().into_iter().flat_map(|it| it.parts.iter().zip(&it.inflows));
        all.find(|it| it.0.concerns(&self.domain, side)).is_some_and(|it| !it.1.level.is_empty())
    }

    fn crossing_with(&self, own: usize, known: &[(Var, Expr)]) -> Option<Crossing> {
        let (balance, is_alone) = (&self.unknowns[own].balance, self.transport().is_none_or(|it| !it.is_coupled));
        (self.is_carried(own) && is_alone || self.is_degenerate(own)).then_some(())?;
        let slope = |term: &Expr, axis: usize| term.derivative(Var::partial(own, axis));
        let speed = balance.drift(own).map(|part| part.substitute(known));
        let a = outward(&[0, 1].map(|axis| slope(&outward(&balance.flux.diffusive), axis)));
        let trace = slope(&balance.flux.diffusive[0], 0) + slope(&balance.flux.diffusive[1], 1);
        (!speed.iter().any(Expr::depends_on_unknowns)).then_some(())?;
        let (ones, least) = (
            a.jets().into_iter().map(|var| (var, self.graph.constant(1.0))).collect::<Vec<_>>(),
            ALONG * (speed[0].abs() + speed[1].abs()),
        );
        let diffuses = (a.abs() - ALONG * trace.abs()).substitute(&ones);
        Some(Crossing { diffuses, enters: -outward(&speed) - &least, leaves: outward(&speed) - least })
    }
}

/// Confines each value to where it can hold.
pub fn confine(problem: &mut Problem) {
    for own in 0..problem.unknowns.len() {
        let Some(Crossing { diffuses, enters, .. }) = problem.crossing(own) else { continue };
        let holds = diffuses.max(&enters).substitute(&[(Var::T, problem.graph.constant(problem.start()))]);
        let values = problem.unknowns[own].conditions.iter_mut().filter(|it| it.kind == Kind::Dirichlet && !it.inner);
        values.for_each(|value| value.confined = Some(holds.clone()));
    }
}
