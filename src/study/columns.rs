//! The columns of a study's table, and its footnotes.

use super::record::{Measured, Remark, Row, Series, Study};
use super::values::PREFIX;
use super::words::{Choice, Kind, Norm, Output, Spoilt, Vary};
use crate::text::{Text, rounded};

/// The keys of the columns that are neither norms nor values.
const TAKEN: [&str; 11] =
    ["method", "cells", "h", "degree", "step", "branch", "unknowns", "seconds", "remarks", "reference", "status"];

const STABLE: &str = "stable";

pub enum Cell {
    Empty,
    Words(String),
    /// A row's remarks or its stability: in words, and as a CSV file has them in every language.
    Remarks(String, String),
    /// The cells along each axis, or a plain count.
    Counts(Vec<usize>),
    /// A number, and the digits to show of it.
    Number(f64, usize),
    Error(f64),
    Order(Option<f64>, Option<Spoilt>),
}

type Reader<'a> = Box<dyn Fn(&Series, &Row) -> Cell + 'a>;

pub struct Column<'a> {
    /// Its name in a CSV file, which is the same in every language.
    pub key: String,
    pub heading: String,
    /// Whether it holds the orders of the column before it.
    pub is_order: bool,
    pub read: Reader<'a>,
}

fn column<'a>(key: &str, heading: impl ToString, read: impl Fn(&Series, &Row) -> Option<Cell> + 'a) -> Column<'a> {
    let read = Box::new(move |series: &Series, row: &Row| read(series, row).unwrap_or(Cell::Empty));
    Column { key: key.to_owned(), heading: heading.to_string(), is_order: false, read }
}

/// The errors of one kind, and their orders. `keys` are the first column's, and the stem of the second's.
fn errors<'a>(keys: [&str; 2], heading: String, of: impl Fn(&Row) -> Option<Measured> + Clone + 'a) -> [Column<'a>; 2] {
    let own = of.clone();
    let orders = column(&format!("{}_order", keys[1]), text!("order"), move |_, row| {
        own(row).map(|it| Cell::Order(it.order, it.spoilt))
    });
    [column(keys[0], heading, move |_, row| Some(Cell::Error(of(row)?.error))), Column { is_order: true, ..orders }]
}

/// The digits of a number that an error leaves, up to `most`.
pub(super) fn digits(value: f64, error: f64, most: usize) -> usize {
    let sound = libm::log10(value.abs() / error).floor() + 1.0;
    if sound.is_nan() { most } else { (sound as usize).clamp(1, most) }
}

fn count(count: Option<usize>) -> Option<Cell> {
    count.map(|count| Cell::Counts(vec![count]))
}

fn remarks(row: &Row) -> impl Iterator<Item = &Remark> {
    row.failure.iter().chain(&row.warnings)
}

/// The word for a remark's code, which in English is the code.
fn remark_name(code: &str) -> String {
    let names = [
        ("input", text!("input")),
        ("unsupported", text!("unsupported")),
        ("limit", text!("limit")),
        ("no-solution", text!("no-solution")),
        ("no-convergence", text!("no-convergence")),
        ("peclet", text!("peclet")),
        ("floating", text!("floating")),
        ("ill-conditioned", text!("ill-conditioned")),
        ("undershoot", text!("undershoot")),
        ("fallback", text!("fallback")),
        ("tolerance", text!("tolerance")),
        ("exact-mismatch", text!("exact-mismatch")),
        ("ambiguous", text!("ambiguous")),
        ("ignored", text!("ignored")),
        ("unresolved", text!("unresolved")),
        ("fold", text!("fold")),
        ("maximum", text!("maximum")),
        ("minimum", text!("minimum")),
    ];
    names.iter().find(|name| name.0 == code).map_or(code.to_owned(), |name| name.1.to_string())
}

impl Study {
    /// What a sweep's output is called.
    pub(crate) fn output_name(&self) -> String {
        let u = &self.variables.unknowns[0];
        // These are the words of the page's menu, which end in u in each language.
        let of_unknown = |words: Text| format!("{}{u}", words.to_string().trim_end_matches('u'));
        let name: Text = match self.output {
            Some(Output::Value) => return self.value.clone().unwrap_or_default(),
            Some(Output::Point) => {
                return format!("{u}({})", self.at.iter().map(|&x| rounded(x, 6)).collect::<Vec<_>>().join(", "));
            }
            Some(Output::Min) => return of_unknown(text!("least u")),
            Some(Output::Max) => return of_unknown(text!("greatest u")),
            Some(Output::Integral) => return of_unknown(text!("integral of u")),
            Some(Output::Energy) => text!("energy"),
            _ => text!("{norm} error", norm = self.shown.norms.first().map(|norm| norm.name()).unwrap_or_default()),
        };
        name.to_string()
    }

    /// A value's name in a CSV file: its own, unless another column may have that.
    fn key_of(&self, name: &str) -> String {
        let is_taken = name == STABLE && self.has_stability()
            || TAKEN.iter().chain(Norm::WORDS).any(|key| *key == name)
            || self.parameter.as_deref() == Some(name);
        if is_taken { format!("{PREFIX}{name}") } else { name.to_owned() }
    }

    /// Whether it tells which of its solutions are stable.
    pub(crate) fn has_stability(&self) -> bool {
        self.rows().any(|row| row.stable.is_some())
    }

    /// The errors of a row that are shown.
    fn shown_errors<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a Measured> + Clone {
        let of_values = self.shown.values.iter().filter_map(|name| row.value_errors.get(name));
        self.by_unknown(&self.shown.norms).into_iter().filter_map(|(name, norm)| row.error(name, norm)).chain(of_values)
    }

    pub(super) fn columns(&self) -> Vec<Column<'_>> {
        let (mut columns, steps) =
            (Vec::new(), || column("step", text!("step"), |_, row| Some(Cell::Number(row.step?, 4))));
        if self.kind == Kind::Compare {
            columns.push(column("method", text!("method"), |series, _| Some(Cell::Words(series.label.clone()))));
        }
        match self.vary {
            Some(Vary::Mesh) => columns.extend([
                column("cells", text!("cells"), |_, row| {
                    (!row.cells.is_empty()).then(|| Cell::Counts(row.cells.clone()))
                }),
                column("h", "h", |_, row| Some(Cell::Number(row.h?, 4))),
            ]),
            Some(Vary::Degree) => columns.push(column("degree", text!("degree"), |_, row| count(row.degree))),
            Some(Vary::Step) => columns.push(steps()),
            None => {
                let name = self.parameter.as_deref().unwrap_or_default();
                let output =
                    self.value.as_ref().map_or(self.output.map_or("", Output::word).to_owned(), |it| self.key_of(it));
                columns.extend([
                    column(name, name, |_, row| Some(Cell::Number(row.parameter?, if row.fold { 8 } else { 6 }))),
                    column(&output, self.output_name(), |_, row| {
                        Some(Cell::Number(row.value?, digits(row.value?, row.estimate.unwrap_or(0.0), 6)))
                    }),
                    column("branch", text!("branch"), |_, row| count(row.branch)),
                ]);
            }
        }
        if self.vary == Some(Vary::Mesh) && self.rows().any(|row| row.step.is_some()) {
            columns.push(steps());
        }
        if self.is_of_matrix() {
            columns.extend([
                column("unknowns", text!("unknowns"), |_, row| count(row.unknowns)),
                column("condition", text!("condition number"), |_, row| Some(Cell::Number(row.condition?, 3))),
                column("cg", text!("cg iterations"), |_, row| count(row.cg)),
                column("preconditioned_cg", text!("with the preconditioner"), |_, row| count(row.preconditioned_cg)),
            ]);
        } else if self.vary.is_some() {
            columns.push(column("unknowns", text!("unknowns"), |_, row| count(row.unknowns)));
            for (name, norm) in self.by_unknown(&self.shown.norms) {
                if self.rows().any(|row| row.error(name, norm).is_some()) {
                    let key = name.map_or(norm.word().to_owned(), |name| format!("{name}.{}", norm.word()));
                    let heading = name.map_or(norm.name(), |name| format!("{name}, {}", norm.name()));
                    columns.extend(errors([&key; 2].map(String::as_str), heading, move |row| {
                        row.error(name, norm).copied()
                    }));
                }
            }
            // An infinite domain may have fewer eigenvalues than were asked for.
            let exists = |name: &&String| {
                !self.eigenvalues.contains(name) || self.rows().any(|row| row.values.contains_key(*name))
            };
            for name in self.shown.values.iter().filter(exists) {
                let (key, heading) = (self.key_of(name), text!("error of {name}", name).to_string());
                columns.push(column(&key, name, move |_, row| Some(Cell::Number(*row.values.get(name)?, 8))));
                columns.extend(errors([&format!("{key}_error"), &key], heading, move |row| {
                    row.value_errors.get(name).copied()
                }));
            }
            columns.push(column("seconds", text!("seconds"), |_, row| Some(Cell::Number(row.seconds?, 2))));
        }
        if self.rows().any(|row| row.fold || row.extremum.is_some() || remarks(row).next().is_some()) {
            columns.push(column("remarks", text!("remarks"), |_, row| {
                let mut codes: Vec<&str> = remarks(row).map(|remark| remark.code.as_str()).collect();
                codes.dedup();
                codes.extend(row.fold.then_some("fold"));
                codes.extend(row.extremum.map(|it| it.word()));
                let names: Vec<String> = codes.iter().copied().map(remark_name).collect();
                Some(Cell::Remarks(names.join(", "), codes.join(", ")))
            }));
        }
        if self.has_stability() {
            columns.push(column(STABLE, text!("stability"), |_, row| {
                let word = if row.stable? { text!("stable") } else { text!("unstable") };
                Some(Cell::Remarks(word.to_string(), row.stable?.to_string()))
            }));
        }
        columns
    }

    /// The signs that the table uses.
    pub(crate) fn signs(&self) -> Vec<Spoilt> {
        let shown = self.rows().flat_map(|row| self.shown_errors(row).filter_map(|it| it.spoilt));
        Spoilt::CASES.iter().copied().filter(|&why| shown.clone().any(|other| other == why)).collect()
    }

    /// The notes, then each kind of remark as the first row of each method to have it puts it.
    pub(super) fn footnotes(&self) -> Vec<String> {
        let partial =
            text!("This table is partial: the study had not finished. Rows may be missing, and these may change.");
        let (mut notes, mut said) = (Vec::from_iter(self.partial.then(|| partial.to_string())), Vec::new());
        notes.extend_from_slice(&self.notes);
        let lacks_h1 = self.rows().any(|row| !row.errors.is_empty() && !row.errors.contains_key(&Norm::H1));
        let steep = text!(
            "There is no H¹ error, since the gradient of the solution is too steep at a wall or at a point source."
        );
        notes.extend((lacks_h1 && self.shown.norms.contains(&Norm::H1)).then(|| steep.to_string()));
        for series in &self.series {
            let mut kinds = Vec::new();
            for remark in series.rows.iter().flat_map(remarks) {
                let kind = (&remark.code, &remark.field);
                if !kinds.contains(&kind) && !said.contains(&&remark.message) {
                    let whose = if self.series.len() > 1 { format!(" ({})", series.label) } else { String::new() };
                    notes.push(format!("{}{whose}: {}", remark_name(&remark.code), remark.message));
                    said.push(&remark.message);
                }
                kinds.push(kind);
            }
        }
        notes
    }
}
