//! The names of a problem's variables: its coordinates, and the unknown that its equation differentiates.

use super::exact_names::EXACT;
use super::layout::Layout;
use super::reader::{Node, Table};
use super::texts::equations as equation_texts;
use crate::error::{Error, Result};
use crate::formula::{
    MOST_UNKNOWNS, Named, Search, Variables, find_time, find_unknowns, has_space_derivative, is_name, plain_name,
    too_many_unknowns,
};

/// The reader of one equation gives this up to that of systems.
fn no_systems(field: &str) -> Error {
    Error::unsupported(field, text!("This takes only one equation in one unknown. Remove it to solve a system."))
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

/// The table `unknowns`, or bare names, each with whether it is a vector.
fn declared(node: &Node) -> Result<Vec<(String, bool)>> {
    let kind = |(name, kind): (&str, Node)| Ok((name.to_owned(), kind.choice(&["scalar", "vector"])? == 1));
    let all: Vec<(String, bool)> = match node.is_table() {
        true => node.entries()?.into_iter().map(kind).collect::<Result<_>>()?,
        false => node.list().iter().map(|name| Ok((name.text()?, false))).collect::<Result<_>>()?,
    };
    if let Some(name) = all.iter().map(|it| it.0.as_str()).chain(all.is_empty().then_some("")).find(|it| !is_name(it)) {
        let message =
            text!("\"{name}\" cannot be a name. Start with a letter, and go on with letters, digits and _.", name);
        return Err(node.error(message));
    }
    Ok(all.into_iter().map(|(name, is_vector)| (plain_name(&name), is_vector)).collect())
}

fn only_unknown(node: &Node) -> Result<String> {
    match &declared(node)?[..] {
        [(name, false)] => Ok(name.clone()),
        _ => Err(no_systems(&node.path)),
    }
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

/// The coordinates and the time, with no unknowns yet.
fn independent(root: &Table, layout: &Layout, equation: &str, given: &[Named]) -> Result<Variables> {
    let (axes, polar, transient) = (layout.axes.clone(), layout.polar, root.get("time").is_some());
    let mut variables = Variables { axes, unknowns: Vec::new(), polar, transient, ..Variables::usual(1) };
    if let Some(key) = layout.keys.iter().find(|key| transient && plain_name(key) == "t") {
        let message =
            text!("With a time section t is the time, and no coordinate. Give its span as time.start and time.end.");
        return Err(Error::input(&layout.table.field(key), message));
    }
    if transient {
        variables.time = find_time(&variables, given, equation);
    }
    Ok(variables)
}

fn check_names(root: &Table, variables: Variables) -> Result<Variables> {
    let is_taken =
        |name: &&String| variables.coordinates().contains(&name.as_str()) || variables.transient && *name == "t";
    if let Some(name) = variables.unknowns.iter().chain(&variables.vectors).find(is_taken) {
        let message = text!("{name} cannot be both a coordinate and the unknown. Rename one of the two.", name);
        return Err(Error::input(if root.get("unknowns").is_some() { "unknowns" } else { "domain" }, message));
    }
    Ok(variables)
}

/// Those of one equation of second order.
pub fn read(root: &Table, layout: &Layout, equation: Option<&Node>, given: &[Named]) -> Result<Variables> {
    let text = equation.and_then(|node| only_equation(node).ok()?.text().ok());
    let mut variables = independent(root, layout, &text.unwrap_or_default(), given)?;
    let found = match (root.read("unknowns", only_unknown)?, equation) {
        (None, Some(node)) => {
            let conditions = condition_texts(root);
            let conditions: Vec<&str> = conditions.iter().map(String::as_str).collect();
            let candidates = find_unknowns(&variables, given, &[&only_equation(node)?.text()?], &conditions);
            candidates.into_iter().find(|name| !variables.coordinates().contains(&name.as_str()))
        }
        (declared, _) => declared,
    };
    variables.unknowns.push(found.unwrap_or_else(|| "u".to_owned()));
    check_names(root, variables)
}

/// Whether a document has a time, no domain, and equations that ask for none.
pub fn are_ordinary(root: &Table, layout: &Layout, equation: &Node, given: &[Named]) -> bool {
    let texts = equation_texts(equation).unwrap_or_default();
    let defined = given.iter().filter(|it| !it.constant).map(|it| it.text.as_str());
    let texts: Vec<&str> = texts.iter().map(|it| it.1.as_str()).chain(defined).collect();
    root.get("time").is_some() && layout.table.keys().next().is_none() && !has_space_derivative(given, &texts)
}

/// Those of a system.
pub fn of_system(root: &Table, layout: &Layout, equation: &Node, given: &[Named]) -> Result<Variables> {
    let texts = equation_texts(equation)?;
    let equations: Vec<&str> = texts.iter().map(|it| it.1.as_str()).collect();
    let variables = &independent(root, layout, &equations.join(";"), given)?;
    let Some(node) = root.get("unknowns") else {
        let initial = root.get("time").and_then(|time| time.entries().ok()?.into_iter().find(|it| it.0 == "initial"));
        let keys = initial.and_then(|it| it.1.entries().ok()).unwrap_or_default().into_iter().map(|it| it.0.to_owned());
        let hints: Vec<String> = condition_texts(root).into_iter().chain(keys).collect();
        let given: Vec<Named> = given.iter().filter(|it| !it.text.is_empty() || it.name != EXACT).cloned().collect();
        let (hints, given) = (hints.iter().map(String::as_str).collect::<Vec<_>>(), with_values(given));
        let search = Search { variables, frame: layout.frame(), given: &given, equations: &equations, hints: &hints };
        return check_names(root, search.run()?);
    };
    let declared = declared(node)?;
    let variables = variables.of_system(declared.iter().map(|(name, is_vector)| (name.as_str(), *is_vector)));
    let twice = variables.unknowns.iter().enumerate().find(|(place, name)| variables.unknowns[..*place].contains(name));
    match twice {
        Some((_, key)) => Err(node.error(text!("{key} is given twice. Remove one of them.", key))),
        None if variables.unknowns.len() > MOST_UNKNOWNS => Err(too_many_unknowns(&node.path)),
        None if variables.axes.len() == 1 && !variables.vectors.is_empty() => {
            Err(node.error(text!("In one dimension there are no vectors. Make each unknown a scalar.")))
        }
        None => check_names(root, variables),
    }
}

/// The search needs no values, and a slider has no text.
fn with_values(mut given: Vec<Named>) -> Vec<Named> {
    given.iter_mut().filter(|it| it.constant && it.text.is_empty()).for_each(|it| it.text = "1".to_owned());
    given
}
