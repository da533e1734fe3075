//! The span of time and the scheme.

use super::context::Context;
use super::reader::{Node, Table};
use crate::error::{Error, Result};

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
    /// The trapezoidal rule for a wave and its velocity.
    Newmark,
    /// Five of its steps in one, of order 4.
    Newmark4,
    /// The explicit scheme of transport. It has no name of its own, since its steps must adapt.
    Ssprk4,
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
    /// Whether the scheme was asked for.
    pub is_named: bool,
    /// Without it the step adapts to `tolerance`.
    pub step: Option<f64>,
    pub tolerance: f64,
    pub project: Option<bool>,
    pub lumped: bool,
}

impl Scheme {
    /// The power of the step with which the estimate of its error falls.
    pub fn error_order(self) -> i32 {
        if self.is_high() { 4 } else { 2 }
    }

    /// Whether it is of order 4.
    pub fn is_high(self) -> bool {
        matches!(self, Self::Sdirk4 | Self::Newmark4 | Self::Ssprk4)
    }
}

impl Time {
    /// A quick march, to see when an event comes.
    pub fn rough(&self, end: f64) -> Self {
        let (scheme, tolerance) = (if self.scheme.is_high() { self.scheme } else { Scheme::Sdirk4 }, 10.0 * TOLERANCE);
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
    let scheme =
        match (table.read("scheme", |node| node.choice(&["sdirk2", "theta", "sdirk4", "newmark", "newmark4"]))?, theta)
        {
            (Some(1), theta) | (None, theta @ Some(_)) => Scheme::Theta(theta.unwrap_or(THETA)),
            (Some(0), _) => Scheme::Sdirk2,
            (Some(3), _) => Scheme::Newmark,
            (Some(4), _) => Scheme::Newmark4,
            (None, _) if table.get("step").is_some() => Scheme::Sdirk2,
            _ => Scheme::Sdirk4,
        };
    if let Some(node) = table.get("theta").filter(|_| !matches!(scheme, Scheme::Theta(_))) {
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
        is_named: table.get("scheme").is_some() || theta.is_some(),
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
