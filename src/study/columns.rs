//! The columns of a study's table, and its footnotes.

use super::record::{Remark, Row, Series, Study};
use super::words::{Choice, Kind, Norm, Output, Spoilt, Vary};
use crate::text::{Text, rounded};

pub enum Cell {
    Empty,
    Words(String),
    /// A row's remarks in words, and by their codes.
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
    pub read: Reader<'a>,
}

fn column<'a>(key: &str, heading: impl ToString, read: impl Fn(&Series, &Row) -> Option<Cell> + 'a) -> Column<'a> {
    let read = Box::new(move |series: &Series, row: &Row| read(series, row).unwrap_or(Cell::Empty));
    Column { key: key.to_owned(), heading: heading.to_string(), read }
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
    ];
    names.iter().find(|name| name.0 == code).map_or(code.to_owned(), |name| name.1.to_string())
}

impl Study {
    /// What a sweep's output is called.
    pub(crate) fn output_name(&self) -> String {
        let name: Text = match self.output {
            Some(Output::Point) => {
                return format!("u({})", self.at.iter().map(|&x| rounded(x, 6)).collect::<Vec<_>>().join(", "));
            }
            Some(Output::Min) => text!("least u"),
            Some(Output::Max) => text!("greatest u"),
            Some(Output::Integral) => text!("integral of u"),
            Some(Output::Energy) => text!("energy"),
            _ => text!("{norm} error", norm = self.shown.norms.first().map(|norm| norm.name()).unwrap_or_default()),
        };
        name.to_string()
    }

    pub(super) fn columns(&self) -> Vec<Column<'_>> {
        let mut columns = Vec::new();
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
            Some(Vary::Step) => columns.push(column("step", text!("step"), |_, row| Some(Cell::Number(row.step?, 4)))),
            None => {
                let (name, output) =
                    (self.parameter.as_deref().unwrap_or_default(), self.output.map_or("", Output::word));
                columns.extend([
                    column(name, name, |_, row| Some(Cell::Number(row.parameter?, if row.fold { 8 } else { 6 }))),
                    column(output, self.output_name(), |_, row| Some(Cell::Number(row.value?, 6))),
                    column("branch", text!("branch"), |_, row| count(row.branch)),
                ]);
            }
        }
        if self.vary.is_some() {
            columns.push(column("unknowns", text!("unknowns"), |_, row| count(row.unknowns)));
            for &norm in self.shown.norms.iter().filter(|norm| self.rows().any(|row| row.errors.contains_key(norm))) {
                columns.extend([
                    column(norm.word(), norm.name(), move |_, row| Some(Cell::Error(row.errors.get(&norm)?.error))),
                    column(&format!("{}_order", norm.word()), text!("order"), move |_, row| {
                        row.errors.get(&norm).map(|measured| Cell::Order(measured.order, measured.spoilt))
                    }),
                ]);
            }
            columns.push(column("seconds", text!("seconds"), |_, row| Some(Cell::Number(row.seconds?, 2))));
        }
        if self.rows().any(|row| row.fold || remarks(row).next().is_some()) {
            columns.push(column("remarks", text!("remarks"), |_, row| {
                let mut codes: Vec<&str> = remarks(row).map(|remark| remark.code.as_str()).collect();
                codes.dedup();
                codes.extend(row.fold.then_some("fold"));
                let names: Vec<String> = codes.iter().copied().map(remark_name).collect();
                Some(Cell::Remarks(names.join(", "), codes.join(", ")))
            }));
        }
        columns
    }

    /// The signs that the table uses.
    pub(crate) fn signs(&self) -> Vec<Spoilt> {
        let shown = self.rows().flat_map(|row| self.shown.norms.iter().filter_map(|norm| row.errors.get(norm)?.spoilt));
        Spoilt::CASES.iter().copied().filter(|&why| shown.clone().any(|other| other == why)).collect()
    }

    /// The notes, then each kind of remark as the first row of each method to have it puts it.
    pub(super) fn footnotes(&self) -> Vec<String> {
        let partial =
            text!("This table is partial: the study had not finished. Rows may be missing, and these may change.");
        let (mut notes, mut said) = (Vec::from_iter(self.partial.then(|| partial.to_string())), Vec::new());
        notes.extend_from_slice(&self.notes);
        let lacks_h1 = self.rows().any(|row| !row.errors.is_empty() && !row.errors.contains_key(&Norm::H1));
        let steep = text!("There is no H¹ error, since the gradient of the solution is too steep at a wall.");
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
