//! What is to be reported.

use super::context::Context;
use super::reader::{Node, Table};
use super::time::Time;
use crate::basis::Point;
use crate::error::{Error, Result};

const MOST_SAMPLES: f64 = 2e6;

pub struct Output {
    pub points: Vec<Point>,
    /// In the order given.
    pub times: Vec<f64>,
    /// The points along each axis of the sampled error measures.
    pub samples: usize,
}

/// `sampled` tells whether there are sampled errors.
pub fn read(root: &Table, time: Option<&Time>, sampled: bool, context: &Context) -> Result<Output> {
    let (table, scope) = (root.table("output", &["points", "times", "samples"])?, &context.scope);
    let list = |key: &str| table.get(key).map(Node::list).unwrap_or_default();
    let points = list("points").iter().map(|node| point(node, context)).collect::<Result<_>>()?;
    let moment = |node: &Node| match time {
        Some(time) => {
            let slack = 1e-12 * (time.end - time.start);
            let near = node.number(scope).ok().filter(|t| (time.start - slack..=time.end + slack).contains(t));
            near.map_or_else(|| node.within(scope, time.start..=time.end), |t| Ok(t.clamp(time.start, time.end)))
        }
        None => Err(node.error(text!("A steady problem has no times. Remove output.times, or add a time section."))),
    };
    let times = list("times").iter().map(moment).collect::<Result<_>>()?;
    let samples = table.read("samples", |node| node.count(scope, 2))?.unwrap_or(21);
    if (samples as f64).powi(context.dimension as i32) > MOST_SAMPLES {
        return Err(Error::limit(
            &table.field("samples"),
            text!("That is over 2,000,000 samples in all. Ask for fewer."),
        ));
    }
    if let Some(node) = table.get("samples").filter(|_| !sampled) {
        context.ignore(
            node,
            text!("samples is for max21 and rms21, which need equation.exact and an interval or a rectangle."),
        );
    }
    Ok(Output { points, times, samples })
}

fn point(node: &Node, context: &Context) -> Result<Point> {
    match (node.list().as_slice(), context.dimension) {
        ([x], 1) => Ok([x.number(&context.scope)?, 0.0]),
        ([x, y], 2) => Ok([x.number(&context.scope)?, y.number(&context.scope)?]),
        (_, 1) => Err(node.error(text!("Each point has one coordinate here, as in points = [[0.25], [0.5]]."))),
        _ => Err(node.error(text!("Each point has two coordinates here, as in points = [[0.5, 0.5]]."))),
    }
}
