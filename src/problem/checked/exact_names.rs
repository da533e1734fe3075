//! The entries of a table by unknown, and the names that a system's exact solution gets from its own.

use super::reader::Node;
use crate::error::{Error, Result};
use crate::formula::{AUTO, Named, Variables, exact_name, plain_name};
use std::ops::Range;

pub const EXACT: &str = "exact";

pub fn no_exact(field: &str) -> Error {
    let message = text!(
        "“auto” is derived from the exact solution. Give equation.exact for every unknown, or write a formula here."
    );
    Error::input(field, message)
}

pub fn places(key: &str, node: &Node, variables: &Variables) -> Result<Range<usize>> {
    let list = variables.unknowns.join(", ");
    let message = || text!("{key} is not one of the unknowns, which are {list}. Rename it, or remove it.", key, list);
    variables.places(&plain_name(key)).ok_or_else(|| node.error(message()))
}

/// The entries of a table by unknown. Anything else speaks of the first.
pub fn entries<'a>(node: &Node<'a>, variables: &Variables) -> Result<Vec<(String, Node<'a>)>> {
    let own = || Ok(node.entries()?.into_iter().map(|(key, node)| (key.to_owned(), node)).collect());
    if node.is_table() { own() } else { Ok(vec![(variables.whole(0).to_owned(), node.clone())]) }
}

/// A formula, or a list of two as a vector.
pub fn text_of(node: &Node) -> Result<String> {
    let parts = node.list().iter().map(Node::text).collect::<Result<Vec<_>>>()?;
    if node.is_list() { Ok(format!("[{}]", parts.join(", "))) } else { node.text() }
}

/// The names by which formulas can use the exact solution. One that is not given is not a number.
pub fn exact_names(node: Option<&Node>, variables: &Variables, given: &[Named]) -> Result<Vec<Named>> {
    let named =
        |name: String, field: &str, text: String| Named { name, field: field.to_owned(), text, constant: false };
    let (mut names, is_free) = (Vec::new(), |name: &str| given.iter().all(|it| it.name != name));
    names.extend(is_free(AUTO).then(|| Named { constant: true, ..named(AUTO.to_owned(), "", "0".to_owned()) }));
    let Some(node) = node else { return Ok(names) };
    for (key, entry) in entries(node, variables)? {
        let text = text_of(&entry)?;
        let is_vector = places(&key, &entry, variables)?.len() == 2;
        let text = if is_vector && text.trim() == "0" { "[0, 0]".to_owned() } else { text };
        names.push(named(exact_name(&plain_name(&key)), &entry.path, text));
    }
    let has = |names: &[Named], unknown: &str| names.iter().any(|it| it.name == exact_name(unknown));
    for (place, unknown) in variables.unknowns.iter().enumerate() {
        let (whole, first) =
            (variables.whole(place), variables.places(variables.whole(place)).unwrap_or_default().start);
        let of_whole = format!("dot({}, [{}])", exact_name(whole), ["1, 0", "0, 1"][place - first]);
        let (field, text) = if has(&names, whole) { (&*node.path, of_whole) } else { ("", "0/0".to_owned()) };
        names.extend((!has(&names, unknown)).then(|| named(exact_name(unknown), field, text)));
    }
    for vector in &variables.vectors {
        let own = exact_name(vector);
        names.extend((!has(&names, vector)).then(|| named(own.clone(), "", format!("[{own}_1, {own}_2]"))));
    }
    names.extend(is_free(EXACT).then(|| named(EXACT.to_owned(), "", exact_name(variables.whole(0)))));
    Ok(names)
}
