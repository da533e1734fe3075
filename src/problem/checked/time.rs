//! The span of time, the initial data and the scheme.

use super::context::{Context, Reach};
use super::reader::{Node, Table};
use super::stated::{equations_in, solved_for_unknown};
use super::variables::of_unknown;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Stated, Var};

pub const MOST_STEPS: usize = 1_000_000;
pub const KEYS: [&str; 10] =
    ["start", "end", "until", "initial", "scheme", "theta", "step", "tolerance", "project", "lumped"];
const TOLERANCE: f64 = 1e-4;
/// With no domain steps are cheap, and nothing damps their errors. This is their tolerance, and their share of the whole's.
const ORDINARY: (f64, f64) = (1e-7, 0.01);
/// Rudomin's choice, which is Galerkin's method in time.
const THETA: f64 = 2.0 / 3.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    Sdirk4,
    Sdirk2,
    /// With the weight of the new time.
    Theta(f64),
}

#[derive(Clone, Copy)]
pub struct Time {
    pub start: f64,
    /// With an event, the march may stop before this.
    pub end: f64,
    pub has_event: bool,
    /// The event is not looked for in the steps that end before this.
    pub watched: f64,
    /// Whether no end is given, so that `end` is only as far as the event is looked for.
    pub is_open: bool,
    pub scheme: Scheme,
    /// Without it the step adapts to `tolerance`.
    pub step: Option<f64>,
    pub tolerance: f64,
    pub project: Option<bool>,
    pub lumped: bool,
}

impl Scheme {
    /// The power of the step with which the estimate of its error falls.
    pub fn error_order(self) -> i32 {
        if self == Self::Sdirk4 { 4 } else { 2 }
    }
}

impl Time {
    /// A quick march, to see when an event comes.
    pub fn rough(&self, end: f64) -> Self {
        let (scheme, tolerance) = (Scheme::Sdirk4, 10.0 * TOLERANCE);
        Self { end, is_open: false, scheme, step: None, tolerance, project: None, lumped: false, ..*self }
    }

    /// The same with steps about `factor` times as long.
    pub fn with_step_factor(&self, factor: f64) -> Self {
        let tolerance = factor.powi(self.scheme.error_order()) * self.tolerance;
        // A step that is longer than the span must still get shorter.
        let longest = if factor < 1.0 { self.end - self.start } else { f64::INFINITY };
        Self { step: self.step.map(|step| factor * step.min(longest)), tolerance, ..*self }
    }

    /// Whether the mesh may change from step to step. The schemes of low order and fixed steps keep to one.
    pub fn lets_mesh_adapt(&self) -> bool {
        self.scheme == Scheme::Sdirk4 && self.step.is_none() && !self.lumped
    }

    pub fn theta(&self) -> Option<f64> {
        if let Scheme::Theta(theta) = self.scheme { Some(theta) } else { None }
    }

    /// The number of steps of a fixed size that reach the end.
    pub fn count(&self, step: f64) -> f64 {
        ((self.end - self.start) / step - 1e-9).ceil().max(1.0)
    }
}

/// A formula, or an equation such as `u(x, 0) = sin(x)`.
pub fn initial(table: &Table, start: f64, context: &Context) -> Result<Formula> {
    let node = &of_unknown(table.require("initial", "\"sin(pi x)\"")?, context.scope.variables())?;
    match context.formula(node, Reach::Initial) {
        Err(_)
            if node
                .text()?
                .split_once('=')
                .is_some_and(|(left, _)| left.matches('(').count() == left.matches(')').count()) => {}
        outcome => return outcome,
    }
    let (formula, mut stated) = equations_in(node, context).or_else(|error| {
        // The condition of a side holds no delta, but this may.
        context.scope.conditions(&node.path, &node.text()?, &Reach::Source.vars()).map_err(|_| error)
    })?;
    let Stated { gap, places, .. } = stated.remove(0);
    let is_start = |time: &Expr| time.as_constant() == Some(start);
    let elsewhere =
        places.iter().find(|it| it.coordinates.iter().any(Option::is_some) || !it.time.iter().all(is_start));
    if elsewhere.is_some() || !stated.is_empty() || gap.depends_on(&[Var::Ux, Var::Uy, Var::Nx, Var::Ny]) {
        let message = text!(
            "The initial data give the unknown everywhere at the start. Write only their formula, such as sin(pi x)."
        );
        return Err(Error {
            span: elsewhere.map(|place| place.span.clone()).filter(|span| !span.is_empty()),
            ..node.error(message)
        });
    }
    if gap.placeholders().is_empty() {
        return Ok(formula.with(solved_for_unknown(&gap, node, context)?));
    }
    let slope = gap
        .derivative(Var::U)
        .as_constant()
        .filter(|slope| slope.is_normal() && gap.switches().iter().all(|it| !it.depends_on_unknowns()));
    let message = || text!("With a delta, write only the formula of the initial data, such as delta(x - 0.5).");
    let rest = gap.substitute(&[(Var::U, gap.graph().constant(0.0))]);
    Ok(formula.with(-rest / slope.ok_or_else(|| node.error(message()))?))
}

/// The time at which a problem starts.
pub fn start(table: &Table, context: &Context) -> Result<f64> {
    Ok(table.read("start", |node| node.number(&context.scope))?.unwrap_or(0.0))
}

/// `overall` is the tolerance asked of the whole solution, which the steps must not spoil.
pub fn read(table: &Table, overall: Option<f64>, context: &Context) -> Result<Time> {
    let (scope, has_event) = (&context.scope, table.get("until").is_some());
    let start = start(table, context)?;
    let is_open = has_event && table.get("end").is_none();
    let end = if is_open { start + start.abs().max(1.0) } else { table.require("end", "1")?.number(scope)? };
    if end - start <= 1e-12 * start.abs().max(1e-200) || !(end - start).is_finite() {
        return Err(Error::input(&table.field("end"), text!("The end must come after the start.")));
    }
    let theta = table.read("theta", |node| node.within(scope, 0.0..=1.0))?;
    let scheme = match (table.read("scheme", |node| node.choice(&["sdirk2", "theta", "sdirk4"]))?, theta) {
        (Some(1), theta) | (None, theta @ Some(_)) => Scheme::Theta(theta.unwrap_or(THETA)),
        (Some(0), _) => Scheme::Sdirk2,
        (None, _) if table.get("step").is_some() => Scheme::Sdirk2,
        _ => Scheme::Sdirk4,
    };
    if let (Some(node), Scheme::Sdirk2 | Scheme::Sdirk4) = (table.get("theta"), scheme) {
        context.ignore(node, text!("theta has no effect on this scheme. Set scheme = \"theta\", or remove it."));
    }
    let tolerance = table.read("tolerance", |node| node.within(scope, 1e-13..=0.5))?;
    let (usual, share) = if scope.variables().are_ordinary() { ORDINARY } else { (TOLERANCE, 0.25) };
    let time = Time {
        start,
        end,
        has_event,
        watched: start,
        is_open,
        scheme,
        step: table.read("step", |node| node.positive(scope))?,
        tolerance: tolerance.unwrap_or(overall.map_or(usual, |overall| (share * overall).clamp(1e-13, usual))),
        project: table.read("project", Node::flag)?,
        lumped: table.read("lumped", Node::flag)?.unwrap_or(false),
    };
    if let (Some(node), Some(_)) = (table.get("tolerance"), time.step) {
        context.ignore(node, text!("With a fixed step the tolerance has no effect. Remove step to let it adapt."));
    }
    if !is_open && time.step.is_some_and(|step| time.count(step) > MOST_STEPS as f64) {
        let message =
            text!("This would take more than 1,000,000 steps. Use a larger step, or remove it to let it adapt.");
        return Err(Error::limit(&table.field("step"), message));
    }
    Ok(time)
}
