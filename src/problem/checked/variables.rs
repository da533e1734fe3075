//! The names of a problem's variables: its coordinates, and the unknown that its equation differentiates.

use super::layout::Layout;
use super::reader::{Node, Table};
use crate::error::{Error, Result};
use crate::formula::{Named, Variables, find_time, find_unknowns, is_name, plain_name};

fn no_systems(field: &str) -> Error {
    let message = text!(
        "Malla solves one equation for one unknown, and this is a system. Eliminate the other unknowns, or move what \
         is only an abbreviation to definitions."
    );
    Error::unsupported(field, message)
}

/// The one equation of `equation.text`, which may run over several lines or stand alone in a list.
pub fn only_equation<'a>(node: &Node<'a>) -> Result<Node<'a>> {
    let has_sides = |line: &&str| line.matches('=').count() == 1 && line.split('=').all(|side| !side.trim().is_empty());
    match &node.list()[..] {
        [only] if only.text()?.lines().filter(has_sides).count() < 2 || only.text()?.contains(['<', '>']) => {
            Ok(only.clone())
        }
        [] => node.text().map(|_| node.clone()),
        _ => Err(no_systems(&node.path)),
    }
}

/// What a key gives for the unknown, by itself or in a table under the unknown's name.
pub fn of_unknown<'a>(node: &Node<'a>, variables: &Variables) -> Result<Node<'a>> {
    let (name, entries) = (&variables.unknowns[0], if node.is_table() { node.entries()? } else { Vec::new() });
    match entries.iter().find(|entry| plain_name(entry.0) != *name) {
        Some((key, other)) => {
            Err(other.error(text!("{key} is not the unknown, which is {name}. Rename it, or remove it.", key, name)))
        }
        None => Ok(entries.first().map_or(node, |entry| &entry.1).clone()),
    }
}

/// The table `unknowns`, or a bare name.
fn declared(node: &Node) -> Result<String> {
    let name = match &if node.is_table() { node.entries()? } else { Vec::new() }[..] {
        [] if node.list().len() == 1 => node.list()[0].text()?,
        [(name, kind)] if kind.choice(&["scalar", "vector"])? == 0 => (*name).to_owned(),
        _ => return Err(no_systems(&node.path)),
    };
    if !is_name(&name) {
        let message =
            text!("\"{name}\" cannot be a name. Start with a letter, and go on with letters, digits and _.", name);
        return Err(node.error(message));
    }
    Ok(plain_name(&name))
}

/// The conditions that are given as text. Mistakes in them are reported when they are read.
fn condition_texts<'a>(root: &Table<'a>) -> Vec<String> {
    let entries = |node: &Node<'a>| node.entries().unwrap_or_else(|_| vec![("", node.clone())]);
    let sides = root.get("boundary").map(entries).unwrap_or_default();
    let text = |node: Node| match node.entries() {
        Ok(entries) => entries.iter().find(|entry| entry.0 == "text")?.1.text().ok(),
        Err(_) => node.text().ok(),
    };
    sides.iter().flat_map(|side| side.1.list()).filter_map(text).collect()
}

pub fn read(root: &Table, layout: &Layout, equation: Option<&Node>, given: &[Named]) -> Result<Variables> {
    let (axes, polar, transient) = (layout.axes.clone(), layout.polar, root.get("time").is_some());
    let mut variables = Variables { axes, unknowns: Vec::new(), polar, transient, time: "t".to_owned() };
    if let Some(key) = layout.keys.iter().find(|key| transient && plain_name(key) == "t") {
        let message =
            text!("With a time section t is the time, and no coordinate. Give its span as time.start and time.end.");
        return Err(Error::input(&layout.table.field(key), message));
    }
    if let Some(text) = equation.filter(|_| transient).and_then(|node| only_equation(node).ok()?.text().ok()) {
        variables.time = find_time(&variables, given, &text);
    }
    let found = match (root.read("unknowns", declared)?, equation) {
        (None, Some(node)) => {
            let conditions = condition_texts(root);
            let conditions: Vec<&str> = conditions.iter().map(String::as_str).collect();
            let candidates = find_unknowns(&variables, given, &[&only_equation(node)?.text()?], &conditions);
            candidates.into_iter().find(|name| !variables.coordinates().contains(&name.as_str()))
        }
        (declared, _) => declared,
    };
    let name = found.unwrap_or_else(|| "u".to_owned());
    if variables.coordinates().contains(&&*name) || transient && name == "t" {
        let message = text!("{name} cannot be both a coordinate and the unknown. Rename one of the two.", name);
        return Err(Error::input(if root.get("unknowns").is_some() { "unknowns" } else { "domain" }, message));
    }
    variables.unknowns.push(name);
    Ok(variables)
}
