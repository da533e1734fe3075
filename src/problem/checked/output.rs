//! What is to be reported.

use super::context::{Context, SOLVED};
use super::names::MOST_FIELDS;
use super::reader::{Node, Table};
use super::time::Time;
use super::values::Questions;
use crate::basis::Point;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Var, plain_name};

pub const KEYS: [&str; 6] = ["points", "times", "samples", "values", "fields", "estimate"];
const MOST_SAMPLES: f64 = 2e6;

/// One of `output.fields`.
pub struct Derived {
    pub name: String,
    pub formula: Formula,
    /// One for a number, and two for a vector.
    pub components: Vec<Expr>,
}

pub struct Output {
    /// As positions in the mesh.
    pub points: Vec<Point>,
    /// In the order given.
    pub times: Vec<f64>,
    /// The points along each axis of the sampled error measures.
    pub samples: usize,
    pub questions: Questions,
    pub fields: Vec<Derived>,
    /// Whether a named method on a fixed mesh is to get an estimate.
    pub estimate: bool,
}

fn derived(index: usize, name: &str, node: &Node, rates: bool, context: &Context) -> Result<Derived> {
    if index >= MOST_FIELDS {
        return Err(Error::limit(
            &node.path,
            text!("There can be {most} fields at most. Ask for fewer.", most = MOST_FIELDS),
        ));
    }
    if context.scope.variables().places(&plain_name(name)).is_some() {
        return Err(
            node.error(text!("{name} is the unknown, so it cannot name another field. Choose another name.", name))
        );
    }
    let allowed = [&SOLVED[..], &[Var::Uxx, Var::Uxy, Var::Uyy], if rates { &[Var::Rate] } else { &[] }].concat();
    let (formula, components) = context.scope.read_components(&node.path, &node.text()?, &allowed)?;
    components.iter().try_for_each(|component| context.check_steady(node, component))?;
    Ok(Derived { name: name.to_owned(), formula, components })
}

/// `sampled` tells whether there are sampled errors, and `rates` whether fields may hold a wave's velocity.
pub fn read(
    table: &Table,
    time: Option<&Time>,
    [sampled, rates]: [bool; 2],
    questions: Questions,
    context: &Context,
) -> Result<Output> {
    let scope = &context.scope;
    let list = |key: &str| table.get(key).map(Node::list).unwrap_or_default();
    let points = list("points").iter().map(|node| point(node, context)).collect::<Result<_>>()?;
    let moment = |node: &Node| match time {
        Some(time) if time.is_open => node.within(scope, time.start..=f64::MAX),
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
    let fields = table.read("fields", Node::entries)?.unwrap_or_default();
    let fields = fields.iter().enumerate().map(|(index, (name, node))| derived(index, name, node, rates, context));
    let (fields, estimate) = (fields.collect::<Result<_>>()?, table.read("estimate", Node::flag)?.unwrap_or(false));
    Ok(Output { points, times, samples, questions, fields, estimate })
}

fn point(node: &Node, context: &Context) -> Result<Point> {
    match (node.list().as_slice(), context.dimension) {
        ([x], 1) => Ok([x.number(&context.scope)?, 0.0]),
        ([x, y], 2) => Ok(context.scope.variables().position([x.number(&context.scope)?, y.number(&context.scope)?])),
        (_, 1) => Err(node.error(text!("Each point has one coordinate here, as in points = [[0.25], [0.5]]."))),
        _ => Err(node.error(text!("Each point has two coordinates here, as in points = [[0.5, 0.5]]."))),
    }
}
