//! The numbers of a table. One decimal mark holds throughout, and the other may then part thousands.

use super::layout::Layout;
use crate::problem::sheet::{Cell, Number, Separator, not_a_number, two_decimal_marks};
use crate::text::Text;

/// A cell, and its values with a decimal point and with a decimal comma.
type Reading<'a> = (&'a Cell<'a>, [Option<f64>; 2]);

/// The values of each column of numbers, in the order of the file.
pub(super) fn read(name: &str, table: &Layout) -> Result<Vec<Vec<f64>>, Text> {
    let mut columns: Vec<Vec<Reading>> = vec![Vec::new(); table.numeric.len()];
    for (index, row) in table.rows.iter().enumerate() {
        for (column, &at) in columns.iter_mut().zip(&table.numeric) {
            let Some(cell) = row.cells.get(at).filter(|cell| cell.is_number()) else {
                let line = row.cells.get(at).map_or(row.number, |cell| cell.line);
                return Err(not_a_number(name, line, row.at(at), index == 0 || index + 1 == table.rows.len()));
            };
            column.push((cell, ['.', ','].map(|mark| Number::grouped(&cell.text, mark).map(|it| it.value + 0.0))));
        }
    }
    let mark = usize::from(has_decimal_commas(name, &columns, table.separator)?);
    Ok(columns.iter().map(|column| column.iter().filter_map(|(_, values)| values[mark]).collect()).collect())
}

fn has_decimal_commas(name: &str, columns: &[Vec<Reading>], separator: Separator) -> Result<bool, Text> {
    let cells = || columns.iter().flatten();
    let [comma, point] = [0, 1].map(|other| cells().find(|(_, values)| values[other].is_none()));
    match (comma, point) {
        (Some(comma), Some(point)) => return Err(two_decimal_marks(name, comma.0.line, point.0.line)),
        (None, None) => {}
        _ => return Ok(comma.is_some()),
    }
    // Every mark has three digits after it. It is decimal only if it is the usual one beside this separator, and its
    // column has no whole numbers in the hundreds, as in 900, 1.200.
    let usual = if separator == Separator::Mark(';') { ',' } else { '.' };
    for column in columns {
        let has_hundreds = column.iter().any(|(_, [a, b])| a == b && a.is_some_and(|value| value.abs() >= 100.0));
        let is_doubtful =
            |cell: &Cell| !cell.text.contains(usual) || (has_hundreds && separator != Separator::Mark(','));
        if let Some((cell, _)) = column.iter().find(|(cell, [a, b])| a != b && is_doubtful(cell)) {
            return Err(text!(
                "{name}, line {line}: the mark in \"{word}\" may be decimal or may separate thousands. Remove the \
                 thousands separators, or write one more decimal.",
                name,
                line = cell.line,
                word = cell.text
            ));
        }
    }
    Ok(usual == ',')
}
