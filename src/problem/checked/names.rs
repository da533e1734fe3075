//! The user's own names: parameters, definitions and the exact solution.

use super::exact_names::{EXACT, exact_names};
use super::layout::Layout;
use super::reader::{Node, Table};
use super::variables::of_unknown;
use crate::error::Result;
use crate::formula::{Named, Scope, Variables, is_free_name};
use serde::Serialize;

pub const MOST_FIELDS: usize = 20;

words! {
    /// How a slider's travel is spread over its range.
    Scale { Linear = "linear", Log = "log" }
}

/// A parameter, with its formulas evaluated. One with `min` and `max` is a slider.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: f64,
    /// The low end of its slider.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// The high end of its slider.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// The step of its slider.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    /// The scale of its slider.
    pub scale: Scale,
}

/// The eigenvalue, which is read as a parameter is.
pub fn eigenvalue(name: &str) -> Named {
    Named { name: name.to_owned(), field: "eigen.name".to_owned(), text: "1".to_owned(), constant: true }
}

/// The names that a document gives, without those whose entries are malformed. The exact solution has no text yet.
pub fn typed(root: &Table, equation: &Table) -> Vec<Named> {
    let mut names = Vec::new();
    for (key, constant) in [("parameters", true), ("definitions", false)] {
        for (name, node) in root.get(key).and_then(|node| node.entries().ok()).unwrap_or_default() {
            names.push(Named {
                name: name.to_owned(),
                text: node.text().unwrap_or_default(),
                field: node.path,
                constant,
            });
        }
    }
    let exact = equation.get(EXACT).filter(|_| names.iter().all(|named| named.name != EXACT));
    names.extend(exact.map(|node| Named {
        name: EXACT.to_owned(),
        field: node.path.clone(),
        text: String::new(),
        constant: true,
    }));
    names
}

/// Derived fields are named too, so that values and other fields can use them.
pub fn read(
    root: &Table,
    layout: &Layout,
    variables: &dyn Fn() -> Result<Variables>,
    equation: &Table,
    output: &Table,
) -> Result<(Scope, Vec<Parameter>)> {
    let entries = |key: &str| root.read(key, Node::entries).map(Option::unwrap_or_default);
    let named = |name: &str, node: &Node, constant: bool| {
        node.text().map(|text| Named { name: name.to_owned(), field: node.path.clone(), text, constant })
    };
    let (mut names, mut parameters) = (Vec::new(), Vec::new());
    for (name, node) in entries("parameters")? {
        let slider = node.is_table().then(|| node.table(&["value", "min", "max", "step", "scale"])).transpose()?;
        let value = slider.as_ref().map_or(Ok(&node), |slider| slider.require("value", "1"))?.clone();
        names.push(named(name, &value, true)?);
        parameters.push((name, value, slider.unwrap_or_default()));
    }
    for (name, node) in entries("definitions")? {
        names.push(named(name, &node, false)?);
    }
    let variables = variables()?;
    names.extend(variables.eigenvalue.as_deref().map(eigenvalue));
    if variables.system {
        names.extend(exact_names(equation.get(EXACT), &variables, &names)?);
    } else if let Some(node) = equation.get(EXACT).filter(|_| names.iter().all(|named| named.name != EXACT)) {
        names.push(named(EXACT, &of_unknown(node, &variables)?, false)?);
    }
    for (name, node) in output.read("fields", Node::entries)?.unwrap_or_default().iter().take(MOST_FIELDS) {
        names.extend(is_free_name(name, &variables, &names).then(|| named(name, node, false)).transpose()?);
    }
    let scope = Scope::with(variables, layout.frame(), names)?;
    let parameters = parameters.iter().map(|(name, value, slider)| parameter(name, value, slider, &scope));
    let parameters = parameters.collect::<Result<_>>()?;
    Ok((scope, parameters))
}

fn parameter(name: &str, value: &Node, slider: &Table, scope: &Scope) -> Result<Parameter> {
    let scale = slider.read("scale", Node::word)?.unwrap_or(Scale::Linear);
    let number = |key: &str| slider.read(key, |node| node.number(scope));
    let (min, max) = (number("min")?, number("max")?);
    if slider.keys().any(|key| key != "value") {
        let (low, high) = (slider.require("min", "0.1")?, slider.require("max", "10")?);
        if min >= max {
            return Err(high.error(text!("A slider's max must be above its min.")));
        }
        if scale == Scale::Log && min <= Some(0.0) {
            return Err(
                low.error(text!("A logarithmic slider needs a min above 0. Raise it, or use scale = \"linear\"."))
            );
        }
    }
    let step = slider.read("step", |node| node.positive(scope))?;
    Ok(Parameter { name: name.to_owned(), value: value.number(scope)?, min, max, step, scale })
}
