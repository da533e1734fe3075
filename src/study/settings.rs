//! The `study` table, as it was given. Keys of another kind of study are checked too, and have no effect.

use super::values::{self, Picked};
use super::words::{Against, Choice, Kind, Norm, Output, Show, Vary};
use crate::basis::MAX_DEGREE;
use crate::error::{Error, Result};
use crate::formula::{Named, Scope};
use crate::problem::{Document, Files, METHOD_KEYS, Node, Problem, Scale, Table, variables_of};
use crate::solve::trial::eigenvalue_names;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

const KEYS: [&str; 18] = [
    "kind",
    "vary",
    "levels",
    "cells",
    "degrees",
    "steps",
    "methods",
    "norms",
    "against",
    "show",
    "level",
    "parameter",
    "from",
    "to",
    "scale",
    "points",
    "output",
    "at",
];
/// The keys of `time` that an entry of a comparison may set.
pub const TIME_KEYS: [&str; 3] = ["scheme", "theta", "lumped"];
const MOST_LEVELS: usize = 16;
const MOST_METHODS: usize = 9;
const MOST_POINTS: usize = 500;
/// How many eigenvalues a refinement shows unasked.
const USUAL_EIGENVALUES: usize = 4;

/// The keys of `study` that change only what is shown of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shown {
    /// The errors in the table and the plot.
    pub norms: Vec<Norm>,
    /// The values whose errors are there too, by name.
    #[serde(default)]
    pub values: Vec<String>,
    /// What they are plotted against.
    pub against: Against,
    /// Whether it plots errors, the solutions of a comparison, or the conditioning of the matrix. The last needs its own run.
    pub show: Show,
    /// The row, from 1, whose solutions it plots.
    pub level: usize,
}

/// One method of a comparison.
#[derive(Clone, Default)]
pub struct Entry {
    /// Where the document has it, if it does.
    pub path: Option<String>,
    pub label: Option<String>,
    pub keys: Map<String, Value>,
}

pub struct Settings {
    pub kind: Kind,
    pub vary: Vary,
    pub shown: Shown,
    pub levels: Option<usize>,
    pub cells: Option<Vec<Vec<usize>>>,
    pub degrees: Option<Vec<usize>>,
    pub steps: Option<Vec<f64>>,
    pub methods: Option<Vec<Entry>>,
    /// Its place among the problem's parameters.
    pub parameter: Option<usize>,
    pub range: [Option<f64>; 2],
    pub scale: Option<Scale>,
    pub points: Option<usize>,
    pub output: Option<Output>,
    /// The name of the value, if the output is one.
    pub value: Option<String>,
    pub at: Option<Vec<f64>>,
}

fn choice<C: Choice>(node: &Node) -> Result<C> {
    Ok(C::CASES[node.choice(C::WORDS)?])
}

/// A word or a value. A value that has since been removed troubles only a study in which the key `is_used`.
fn pick(node: &Node, words: &[&str], names: &[String], is_used: bool) -> Result<Option<Picked>> {
    let is_idle = !is_used && node.text().is_ok_and(|text| text.starts_with(values::PREFIX));
    values::pick(node, words, names).map(Some).or_else(|error| if is_idle { Ok(None) } else { Err(error) })
}

fn at_most(node: &Node, count: usize, most: usize) -> Result<usize> {
    if count > most {
        return Err(Error::limit(&node.path, text!("A study can have at most {most} of these. Ask for fewer.", most)));
    }
    Ok(count)
}

fn list<T>(table: &Table, key: &str, most: usize, read: impl Fn(&Node) -> Result<T>) -> Result<Option<Vec<T>>> {
    table.read(key, |node| match at_most(node, node.list().len(), most)? {
        0 => Err(node.error(text!("This list is empty. Add to it, or remove it."))),
        _ => node.list().iter().map(read).collect(),
    })
}

fn table(document: &Document) -> Result<Table<'_>> {
    let sections = Node::root(document.value()).entries()?;
    let study = sections.iter().find(|(key, _)| key.trim().eq_ignore_ascii_case("study"));
    study.map_or(Ok(Table::default()), |(_, node)| node.table(&KEYS))
}

fn kind(table: &Table) -> Result<Kind> {
    let has = |keys: &[&str]| keys.iter().any(|key| table.get(key).is_some());
    Ok(table.read("kind", choice)?.unwrap_or(match (has(&["methods"]), has(&["parameter", "output", "from", "to"])) {
        (true, _) => Kind::Compare,
        (_, true) => Kind::Sweep,
        _ => Kind::Refine,
    }))
}

fn entry(document: &Document, node: &Node) -> Result<Entry> {
    let table = node.table(&[&["label"][..], &METHOD_KEYS, &TIME_KEYS].concat())?;
    let value = |key: &str| document.value().pointer(&format!("/{}", table.get(key)?.path.replace('.', "/"))).cloned();
    let keys = table.keys().filter(|&key| key != "label").filter_map(|key| Some((key.to_owned(), value(key)?)));
    Ok(Entry { path: Some(node.path.clone()), label: table.read("label", Node::text)?, keys: keys.collect() })
}

impl Shown {
    /// Reads these keys of a document, with the defaults of its kind of study.
    pub fn read(document: &Document) -> Result<Self> {
        let eigenvalues = Problem::read(document, &Files::new()).map(|it| eigenvalue_names(&it)).unwrap_or_default();
        Self::of_unknowns(document, variables_of(document).map_or(1, |found| found.unknowns.len()), &eigenvalues)
    }

    /// The same for so many unknowns and these eigenvalues, which the document need not tell.
    pub(crate) fn of_unknowns(document: &Document, unknowns: usize, eigenvalues: &[String]) -> Result<Self> {
        let table = table(document)?;
        // Each unknown of a system has columns of its own.
        let count = if unknowns > 1 { 2 } else { 4 };
        let usual = if kind(&table)? == Kind::Refine { &Norm::CASES[..count] } else { &[Norm::L2] };
        let (names, mut norms, mut values) = (values::names(document, eigenvalues), Vec::new(), Vec::new());
        let is_used = kind(&table)? != Kind::Sweep;
        let picked = list(&table, "norms", MOST_LEVELS, |node| pick(node, Norm::WORDS, &names, is_used))?;
        for one in picked.into_iter().flatten().flatten() {
            match one {
                Picked::Word(place) => norms.extend(Some(Norm::CASES[place]).filter(|it| !norms.contains(it))),
                Picked::Value(name) => values.extend(Some(name).filter(|it| !values.contains(it))),
            }
        }
        if norms.is_empty() && values.is_empty() && is_used {
            let count = if kind(&table)? == Kind::Refine { USUAL_EIGENVALUES } else { 1 };
            values.extend(eigenvalues.iter().take(count).cloned());
        }
        if norms.is_empty() && (values.is_empty() || !is_used) {
            norms = usual.to_vec();
        }
        Ok(Self {
            norms,
            values,
            against: table.read("against", choice)?.unwrap_or(Against::Size),
            show: table.read("show", choice)?.unwrap_or(Show::Errors),
            level: table
                .read("level", |node| node.count(&Scope::new(1, Vec::new())?, 1))?
                .unwrap_or(1)
                .min(MOST_LEVELS),
        })
    }
}

impl Settings {
    pub fn read(document: &Document, problem: &Problem) -> Result<Self> {
        let (table, names) = (table(document)?, problem.parameters.iter().map(|parameter| parameter.name.as_str()));
        let constants = problem.parameters.iter().map(|parameter| Named {
            name: parameter.name.clone(),
            field: String::new(),
            text: format!("{:e}", parameter.value),
            constant: true,
        });
        let (scope, names) = (&Scope::new(1, constants.collect())?, names.collect::<Vec<_>>());
        let count = |key: &str, least, most| table.read(key, |node| at_most(node, node.count(scope, least)?, most));
        let cells = |node: &Node| match node.list().as_slice() {
            counts if (1..=problem.dimension()).contains(&counts.len()) => {
                counts.iter().map(|count| count.count(scope, 1)).collect()
            }
            _ => Err(node.error(text!("This is one count, such as 16, or one for each axis, such as [16, 8]."))),
        };
        let degree = |node: &Node| node.within(scope, 1.0..=MAX_DEGREE as f64).and_then(|_| node.count(scope, 1));
        let at = |node: &Node| match node.list().as_slice() {
            place if place.len() == problem.dimension() => place.iter().map(|part| part.number(scope)).collect(),
            _ => Err(node.error(text!("This is a point: [x] on an interval, and [x, y] in two dimensions."))),
        };
        let implied = [("cells", Vary::Mesh), ("degrees", Vary::Degree), ("steps", Vary::Step)];
        let usual = if problem.variables().are_ordinary() { Vary::Step } else { Vary::Mesh };
        let implied = implied.into_iter().find(|(key, _)| table.get(key).is_some()).map_or(usual, |found| found.1);
        let number = |key: &str| table.read(key, |node| node.number(scope));
        let kind = kind(&table)?;
        let words = &Output::WORDS[..Output::Value as usize];
        let eigenvalues = eigenvalue_names(problem);
        let followed = values::names(document, &eigenvalues);
        let picked = table.read("output", |node| pick(node, words, &followed, kind == Kind::Sweep))?;
        let (output, value) = match picked.flatten() {
            Some(Picked::Value(name)) => (Some(Output::Value), Some(name)),
            Some(Picked::Word(place)) => (Some(Output::CASES[place]), None),
            None => (None, None),
        };
        Ok(Self {
            kind,
            vary: table.read("vary", choice)?.unwrap_or(implied),
            shown: Shown::of_unknowns(document, problem.variables().unknowns.len(), &eigenvalues)?,
            levels: count("levels", 1, MOST_LEVELS)?,
            cells: list(&table, "cells", MOST_LEVELS, cells)?,
            degrees: list(&table, "degrees", MOST_LEVELS, degree)?,
            steps: list(&table, "steps", MOST_LEVELS, |node| node.positive(scope))?,
            methods: list(&table, "methods", MOST_METHODS, |node| entry(document, node))?,
            // A parameter that has since been removed troubles only a sweep.
            parameter: match kind {
                Kind::Sweep if !names.is_empty() => table.read("parameter", |node| node.choice(&names))?,
                _ => None,
            },
            range: [number("from")?, number("to")?],
            scale: table.read("scale", Node::word)?,
            points: count("points", 2, MOST_POINTS)?,
            output,
            value,
            at: table.read("at", at)?,
        })
    }
}
