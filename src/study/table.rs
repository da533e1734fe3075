//! A study's table as text and as CSV. In both, a user's label stays text.

use super::columns::{Cell, Column};
use super::record::Study;
use super::words::Spoilt;
use crate::text::rounded;
use serde::Serialize;
use std::fmt;

/// A study as people read it. Printing it gives aligned columns, with the notes below.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// The columns' names in a CSV file.
    pub keys: Vec<String>,
    /// Their headings.
    pub head: Vec<String>,
    /// The cells, rounded. An order that is spoilt ends in a sign.
    pub rows: Vec<Vec<String>>,
    /// What the signs mean, and all else that a reader should know.
    pub notes: Vec<String>,
}

pub(super) fn is_words(key: &str) -> bool {
    matches!(key, "method" | "remarks" | "stable")
}

pub(super) fn joined(counts: &[usize], by: &str) -> String {
    counts.iter().map(usize::to_string).collect::<Vec<_>>().join(by)
}

/// On one line, and with nothing that a terminal would obey.
pub(super) fn flat(words: &str) -> String {
    words.chars().map(|sign| if sign.is_control() { ' ' } else { sign }).collect()
}

/// A spreadsheet takes a cell that begins like a formula for one, unless an apostrophe comes first.
fn csv_text(words: &str) -> String {
    let words = flat(words);
    let words = if words.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{words}") } else { words };
    if words.contains([',', ';', '"']) { format!("\"{}\"", words.replace('"', "\"\"")) } else { words }
}

impl Cell {
    pub(super) fn plain(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Words(words) | Self::Remarks(words, _) => flat(words),
            Self::Counts(counts) => joined(counts, "×"),
            Self::Number(value, digits) => rounded(*value, *digits),
            Self::Error(error) => format!("{error:.3e}"),
            Self::Order(order, spoilt) => {
                order.map(|order| format!("{order:.2}")).unwrap_or_default() + spoilt.map_or("", |why| why.sign()[0])
            }
        }
    }

    /// With every digit. An order is followed by the reason why it is spoilt.
    fn csv(&self, is_order: bool) -> String {
        let full = |value: f64| rounded(value, 17);
        match self {
            Self::Empty => if is_order { "," } else { "" }.to_owned(),
            Self::Words(words) | Self::Remarks(_, words) => csv_text(words),
            Self::Counts(counts) => joined(counts, "x"),
            Self::Number(value, _) | Self::Error(value) => full(*value),
            Self::Order(order, spoilt) => {
                format!("{},{}", order.map(full).unwrap_or_default(), spoilt.map_or("", Spoilt::word))
            }
        }
    }
}

impl Study {
    fn written(&self, columns: &[Column], write: impl Fn(&Column, Cell) -> String) -> Vec<Vec<String>> {
        let rows = self.series.iter().flat_map(|series| series.rows.iter().map(move |row| (series, row)));
        rows.map(|(series, row)| columns.iter().map(|it| write(it, (it.read)(series, row))).collect()).collect()
    }

    /// The table, rounded for reading.
    pub fn table(&self) -> Table {
        let columns = self.columns();
        let signs = self.signs().into_iter().map(|why| format!("{} {}", why.sign()[0], why.explanation()));
        Table {
            keys: columns.iter().map(|column| column.key.clone()).collect(),
            head: columns.iter().map(|column| column.heading.clone()).collect(),
            rows: self.written(&columns, |_, cell| cell.plain()),
            notes: signs.chain(self.footnotes().iter().map(|note| flat(note))).collect(),
        }
    }

    /// The table as CSV, with every digit. Each order is followed by why it is spoilt, if it is, and each row of errors
    /// by what they were measured against: `exact` or `finer`. An unfinished study has a last column `status`, which says
    /// `partial`.
    pub fn to_csv(&self) -> String {
        let (columns, errors) = (self.columns(), self.vary.is_some() && !self.is_of_matrix());
        let norm = |column: &Column| column.key.strip_suffix("_order").filter(|_| column.is_order).map(str::to_owned);
        let head = columns.iter().map(|column| match norm(column) {
            Some(norm) => ["order", "spoilt"].map(|part| csv_text(&format!("{norm}_{part}"))).join(","),
            None => csv_text(&column.key),
        });
        let against = if self.reference.is_some() { ",finer" } else { ",exact" };
        let line = |cells: Vec<String>, [reference, status]: [&str; 2]| {
            format!(
                "{}{}{}\n",
                cells.join(","),
                if errors { reference } else { "" },
                if self.partial { status } else { "" }
            )
        };
        let rows = self.written(&columns, |column, cell| cell.csv(norm(column).is_some()));
        line(head.collect(), [",reference", ",status"])
            + &rows.into_iter().map(|cells| line(cells, [against, ",partial"])).collect::<String>()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines = || std::iter::once(&self.head).chain(&self.rows);
        let width = |column: usize| lines().map(|cells| cells[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.head.len()).map(width).collect();
        for cells in lines() {
            let padded = cells.iter().zip(&widths).zip(&self.keys).map(|((cell, &width), key)| {
                if is_words(key) { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
            });
            writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        if !self.notes.is_empty() {
            writeln!(out)?;
        }
        self.notes.iter().try_for_each(|note| writeln!(out, "{note}"))
    }
}
