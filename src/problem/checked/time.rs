//! The span of time, the initial data and the scheme.

use super::context::{Context, Reach};
use super::reader::Node;
use crate::error::{Error, Result};
use crate::formula::Formula;

pub const MOST_STEPS: usize = 1_000_000;
const KEYS: [&str; 9] = ["start", "end", "initial", "scheme", "theta", "step", "tolerance", "project", "lumped"];
const TOLERANCE: f64 = 1e-4;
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
    pub end: f64,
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
    /// The same with steps about `factor` times as long.
    pub fn with_step_factor(&self, factor: f64) -> Self {
        let tolerance = factor.powi(self.scheme.error_order()) * self.tolerance;
        Self { step: self.step.map(|step| factor * step), tolerance, ..*self }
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

/// The initial data come with it. `overall` is the tolerance asked of the whole solution, which the steps must not spoil.
pub fn read(node: &Node, overall: Option<f64>, context: &Context) -> Result<(Time, Formula)> {
    let (table, scope) = (node.table(&KEYS)?, &context.scope);
    let start = table.read("start", |node| node.number(scope))?.unwrap_or(0.0);
    let last = table.require("end", "1")?;
    let end = last.number(scope)?;
    if end - start <= 1e-12 * start.abs().max(1e-200) || !(end - start).is_finite() {
        return Err(last.error(text!("The end must come after the start.")));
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
    let initial = context.formula(table.require("initial", "\"sin(pi x)\"")?, Reach::Place)?;
    let time = Time {
        start,
        end,
        scheme,
        step: table.read("step", |node| node.positive(scope))?,
        tolerance: tolerance.unwrap_or(overall.map_or(TOLERANCE, |overall| (overall / 4.0).clamp(1e-13, TOLERANCE))),
        project: table.read("project", Node::flag)?,
        lumped: table.read("lumped", Node::flag)?.unwrap_or(false),
    };
    if let (Some(node), Some(_)) = (table.get("tolerance"), time.step) {
        context.ignore(node, text!("With a fixed step the tolerance has no effect. Remove step to let it adapt."));
    }
    if time.step.is_some_and(|step| time.count(step) > MOST_STEPS as f64) {
        let message =
            text!("This would take more than 1,000,000 steps. Use a larger step, or remove it to let it adapt.");
        return Err(Error::limit(&table.field("step"), message));
    }
    Ok((time, initial))
}
