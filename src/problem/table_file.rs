//! The columns of a table for `interp`, from a CSV file or from cells that were pasted.

mod headings;
mod layout;
mod values;

#[cfg(test)]
mod tests;

use super::sheet::{Sheet, counts_rows};
use super::{encoding, excerpt::excerpt};
use crate::text::{Text, rounded};
use crate::{Error, Result};
use layout::Layout;
use serde::Serialize;

/// The most that `interp` takes.
const MAX_ROWS: usize = 1000;

const MAX_BYTES: usize = 10_000_000;

/// A table's columns of numbers, in the order of the file. There are at least two, and the first increases strictly.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Columns {
    /// All have the same length, from 2 to 1000.
    pub columns: Vec<Column>,
}

/// One quantity of a table.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Column {
    /// As it was written, with its unit if that has a row of its own.
    pub heading: Option<String>,
    /// The heading as a name for formulas: `T` for `T (K)`. It may be taken already.
    pub name: Option<String>,
    /// One for each row.
    pub values: Vec<f64>,
}

/// Reads the file `name`. Columns of text and of row numbers are passed over.
pub fn read(name: &str, bytes: &[u8]) -> Result<Columns> {
    let name = &excerpt(name);
    let too_large =
        || Error::limit("", text!("{name} is over 10 MB. Keep at most 1000 rows of the columns that you need.", name));
    if bytes.len() > MAX_BYTES {
        return Err(too_large());
    }
    let text = encoding::decode(bytes, "")?;
    let wrong = |message| Error::input("", message);
    let table = Layout::of(name, Sheet::read(&text).ok_or_else(too_large)?).map_err(wrong)?;
    if let Some(row) = table.rows.get(MAX_ROWS) {
        let message = text!(
            "{name}, line {line}: the table has {count} rows, and the limit is 1000. Keep fewer, such as one in every {step}.",
            name,
            line = row.number,
            count = table.rows.len(),
            step = table.rows.len().div_ceil(MAX_ROWS)
        );
        return Err(Error::limit("", message));
    }
    columns(name, &table).map_err(wrong)
}

fn columns(name: &str, table: &Layout) -> std::result::Result<Columns, Text> {
    let column = |(values, &at): (Vec<f64>, &usize)| {
        let heading = table.headings.get(at).filter(|heading| !heading.is_empty()).cloned();
        Column { name: heading.as_deref().and_then(headings::name), heading, values }
    };
    let mut columns: Vec<Column> = values::read(name, table)?.into_iter().zip(&table.numeric).map(column).collect();
    if let [first, second, _, ..] = &columns[..]
        && second.heading.is_some()
        && first.heading.as_deref().is_none_or(headings::names_row_numbers)
        && counts_rows(&first.values)
    {
        columns.remove(0);
    }
    if columns.len() < 2 || table.rows.len() < 2 {
        return Err(text!(
            "{name}, line {line}: a table needs two columns of numbers and two rows, and this has {columns} and {rows}. \
             Give a position and its value in each row, with a tab or a semicolon between them.",
            name,
            line = table.rows.first().map_or(1, |row| row.number),
            columns = columns.len(),
            rows = table.rows.len()
        ));
    }
    let first = columns[0].values.clone();
    let mut order: Vec<usize> = (0..first.len()).collect();
    order.sort_by(|&a, &b| first[a].total_cmp(&first[b]));
    if let Some(pair) = order.windows(2).find(|pair| first[pair[0]] == first[pair[1]]) {
        return Err(text!(
            "{name}, line {line}: the position {value} is given twice, first in line {first}. Keep one of the two, or for \
             a jump move one a little. The positions are the first column of numbers.",
            name,
            line = table.rows[pair[1]].number,
            value = rounded(first[pair[0]], 17),
            first = table.rows[pair[0]].number
        ));
    }
    for column in &mut columns {
        column.values = order.iter().map(|&row| column.values[row]).collect();
    }
    Ok(Columns { columns })
}
