//! Renames one of the user's names, in every formula that uses it too.

use super::{Document, is_free_text};
use crate::formula::{Reading, Renaming, Variables, plain_name};
use crate::problem::{USUAL_NAME, variables_of};
use crate::{Error, Result};
use serde_json::{Map, Value};

/// The tables whose keys are the user's names.
const NAMING: [&str; 3] = ["parameters", "definitions", "output.fields"];
const VALUES: &str = "output.values";

/// Keys whose values are words of the format, names of sides or files, or labels. All other text is a formula.
const WORDS: &str = "against convection diagonal kind label local mesh name nonlinear norms output scale scheme shape show \
    singular solver symmetry treatment variant vary version";

impl Document {
    /// The same problem, with the key `old` of `table` called `new`. The table is `parameters`, `definitions`,
    /// `output.values`, `output.fields`, `domain` for a coordinate, or `eigen` for the eigenvalue.
    pub fn renamed(&self, table: &str, old: &str, new: &str) -> Result<Self> {
        if table == "domain" {
            return self.with_coordinate(old, new);
        } else if table == "eigen" {
            return self.with_eigenvalue(old, new);
        }
        let pointer = |table: &str| format!("/{}", table.replace('.', "/"));
        let keys = |table: &'static str| {
            let names = self.0.pointer(&pointer(table)).and_then(Value::as_object).into_iter().flat_map(Map::keys);
            names.map(move |name| (name.as_str(), format!("{table}.{name}")))
        };
        let (field, exact) = (format!("{table}.{old}"), self.0["equation"].get("exact"));
        let is_value = table == VALUES;
        let names = NAMING.into_iter().flat_map(keys).chain(exact.map(|_| ("exact", "equation.exact".to_owned())));
        let names = names.chain(self.declared_eigenvalue().map(|name| (name, "eigen.name".to_owned())));
        let names = names.chain(keys(VALUES).filter(|name| name.1 == field));
        let (own, others): (Vec<_>, Vec<_>) = names.partition(|name| name.1 == field);
        if own.is_empty() {
            return Err(Error::input(&field, text!("There is no parameter or definition of this name.")));
        }
        let variables = variables_of(self).unwrap_or_else(|_| Variables::usual(2));
        let values = keys(VALUES).filter(|name| name.1 != field).map(|name| plain_name(name.0)).collect();
        let renaming = Renaming::new(&variables, values, &others, old, new)?;
        let mut value = self.0.clone();
        // Formulas read an undefined r or theta as a polar coordinate, so a name that none uses yet may come to define it.
        let defines = !is_value && ["r", "theta"].contains(&&*plain_name(new)) && !self.uses(old);
        rewrite(&mut value, &mut |path, text, reading| {
            // Only values can use a value. One that is called flux leaves flux(left) as it is.
            let is_apart =
                is_value && (reading != Reading::Value || !text.contains(old) && text.contains(&format!("{new}(")));
            let is_word = text.trim() == "auto" && old != "auto";
            if defines || is_apart || is_word {
                Ok(text.to_owned())
            } else {
                renaming.apply(&path.join("."), text, reading)
            }
        })?;
        rekey(value.pointer_mut(&pointer(table)), |key| key == old, new);
        if let Some(output) =
            value.pointer_mut("/study/output").filter(|it| is_value && **it == format!("values.{old}"))
        {
            *output = format!("values.{new}").into();
        }
        Self::from_value(value)
    }

    /// The name that the table `eigen` gives, if that is there.
    pub(super) fn declared_eigenvalue(&self) -> Option<&str> {
        self.0.get("eigen").map(|table| table["name"].as_str().unwrap_or(USUAL_NAME))
    }

    /// The eigenvalue is renamed as a parameter would be.
    fn with_eigenvalue(&self, old: &str, new: &str) -> Result<Self> {
        let table = |key: &str| self.0[key].as_object().cloned().unwrap_or_default();
        let (mut value, mut eigen, mut parameters) = (self.0.clone(), table("eigen"), table("parameters"));
        // A name that is the eigenvalue's and a parameter's is a mistake, which this mends in the parameter's favour.
        if parameters.insert(old.to_owned(), 1.into()).is_none() {
            value["parameters"] = parameters.into();
            value.as_object_mut().and_then(|root| root.shift_remove("eigen"));
            value = Self::from_value(value)?.renamed("parameters", old, new)?.0;
            value["parameters"].as_object_mut().and_then(|all| all.shift_remove(new));
            value
                .as_object_mut()
                .filter(|_| self.0.get("parameters").is_none())
                .and_then(|it| it.shift_remove("parameters"));
        }
        eigen.insert("name".to_owned(), new.into());
        value["eigen"] = eigen.into();
        Self::from_value(value)
    }
}

/// Renames a key of a table, which keeps its place.
pub(super) fn rekey(table: Option<&mut Value>, is_old: impl Fn(&str) -> bool, new: &str) {
    if let Some(Value::Object(entries)) = table {
        let rekeyed = |(name, value): (String, Value)| (if is_old(&name) { new.to_owned() } else { name }, value);
        *entries = std::mem::take(entries).into_iter().map(rekeyed).collect();
    }
}

/// Makes a formula anew. It is given the keys that lead to it, without the indices of lists.
type Change<'a> = dyn FnMut(&[String], &str, Reading) -> Result<String> + 'a;

/// Changes every formula of a document.
pub(super) fn rewrite(document: &mut Value, change: &mut Change) -> Result<()> {
    let files: Vec<String> = document["files"].as_object().into_iter().flat_map(Map::keys).cloned().collect();
    visit(document, &mut Vec::new(), &files, change)
}

fn visit(value: &mut Value, path: &mut Vec<String>, files: &[String], change: &mut Change) -> Result<()> {
    match value {
        Value::Object(table) => table.iter_mut().try_for_each(|(key, inner)| {
            path.push(key.clone());
            visit(inner, path, files, change).map(|()| drop(path.pop()))
        }),
        Value::Array(list) => list.iter_mut().try_for_each(|inner| visit(inner, path, files, change)),
        Value::String(text) => {
            if let Some(reading) = reading(path).filter(|_| !files.contains(text)) {
                *text = change(path, text, reading)?;
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

/// How the text at a path is read, unless it is no formula.
fn reading(path: &[String]) -> Option<Reading> {
    let keys: Vec<String> = path.iter().map(|key| key.to_ascii_lowercase()).collect();
    match keys.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [top, ..] if is_free_text(top) || top == "view" => None,
        ["unknowns", ..] => None,
        ["parameters" | "definitions", _] | ["output", "fields", _] => Some(Reading::Formula),
        ["equation", "exact" | "guess", _] | ["time", "initial", _] => Some(Reading::Formula),
        ["boundary", _] | ["boundary", _, "text"] => Some(Reading::Conditions),
        ["output", "values", _] | ["time", "until"] => Some(Reading::Value),
        ["domain", axis] if !["mesh", "symmetry"].contains(&axis) => Some(Reading::Formula),
        [.., last] if WORDS.split(' ').any(|word| word == last) => None,
        ["equation", "text"] => Some(Reading::Equation),
        [.., "curves", "x" | "y"] | [.., "grid", _] => Some(Reading::Curve),
        _ => Some(Reading::Formula),
    }
}
