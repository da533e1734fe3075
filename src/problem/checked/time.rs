//! The span of time and the scheme.

use super::context::Context;
use super::reader::{Node, Table};
use super::scheme::Scheme;
use crate::error::{Error, Result};

pub const MOST_STEPS: usize = 1_000_000;
pub const KEYS: [&str; 10] =
    ["start", "end", "until", "initial", "scheme", "theta", "step", "tolerance", "project", "lumped"];
const TOLERANCE: f64 = 1e-4;
/// With no domain steps are cheap, and nothing damps their errors. This is their tolerance, and their share of the whole's.
const ORDINARY: (f64, f64) = (1e-7, 0.01);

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
    /// Whether Malla has chosen that for a scheme that needs one, so that it may be shortened to stay stable.
    pub is_chosen: bool,
    pub tolerance: f64,
    pub project: Option<bool>,
    pub lumped: bool,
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
        self.scheme.theta()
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
    let (named, is_theta) =
        (table.read("scheme", Scheme::read)?, table.get("scheme").is_none_or(|it| it.says("theta")));
    let usual = if table.get("step").is_some() { Scheme::Sdirk2 } else { Scheme::Sdirk4 };
    let scheme = theta.filter(|_| is_theta).map(Scheme::Theta).or(named).unwrap_or(usual);
    if let Some(node) = table.get("theta").filter(|_| !is_theta) {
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
        is_chosen: false,
        tolerance: tolerance.unwrap_or(overall.map_or(usual, |overall| (share * overall).clamp(1e-13, usual))),
        project: table.read("project", Node::flag)?,
        lumped: table.read("lumped", Node::flag)?.unwrap_or(false),
    };
    if let Some(node) = table.get("tolerance").filter(|_| time.step.is_none() && scheme.is_fixed()) {
        context.ignore(node, text!("This scheme takes steps of one size, so the tolerance has no effect. Set step."));
    } else if let (Some(node), Some(_)) = (table.get("tolerance"), time.step) {
        context.ignore(node, text!("With a fixed step the tolerance has no effect. Remove step to let it adapt."));
    }
    if !is_open && time.step.is_some_and(|step| time.count(step) > MOST_STEPS as f64) {
        let message =
            text!("This would take more than 1,000,000 steps. Use a larger step, or remove it to let it adapt.");
        return Err(Error::limit(&table.field("step"), message));
    }
    Ok(time)
}
