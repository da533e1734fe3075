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

#[derive(Clone, Copy)]
pub struct Time {
    pub start: f64,
    pub end: f64,
    /// The weight of the new time in the theta method. Without it the scheme is SDIRK2.
    pub theta: Option<f64>,
    /// Without it the step adapts to `tolerance`.
    pub step: Option<f64>,
    pub tolerance: f64,
    pub project: Option<bool>,
    pub lumped: bool,
}

impl Time {
    /// The same with steps about `factor` times as long.
    pub fn with_step_factor(&self, factor: f64) -> Self {
        Self { step: self.step.map(|step| factor * step), tolerance: factor * factor * self.tolerance, ..*self }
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
    let theta = match (table.read("scheme", |node| node.choice(&["sdirk2", "theta"]))?, table.get("theta")) {
        (Some(0), Some(node)) => {
            context
                .ignore(node, text!("theta has no effect on the scheme sdirk2. Set scheme = \"theta\", or remove it."));
            None
        }
        (Some(1), None) => Some(THETA),
        _ => theta,
    };
    let tolerance = table.read("tolerance", |node| node.within(scope, 1e-13..=0.5))?;
    let initial = context.formula(table.require("initial", "\"sin(pi x)\"")?, Reach::Place)?;
    let time = Time {
        start,
        end,
        theta,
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
