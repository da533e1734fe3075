//! The cells of one axis, from a text file with a cell (left, mid, right) or a vertex in each row.

mod columns;
mod role;
mod rows;

#[cfg(test)]
mod tests;

use super::{encoding, excerpt::excerpt, sheet::Precision};
use crate::text::{Text, rounded};
use crate::{Error, Result};
use columns::Headed;
use rows::Row;

const MAX_BYTES: usize = 100_000_000;

/// Each cell adds an unknown at least, so no more could be solved.
const MAX_CELLS: usize = 2_000_000;

/// However few digits are written, a fraction this far outside [1/4, 3/4] is a mistake and not rounding.
const MOST_OUTSIDE: f64 = 0.02;

/// A fraction this far inside is allowed as it stands, and so is taken as meant.
const MOST_INSIDE: f64 = 0.002;

/// Reads the file `name`, which the key `field` asks for. The cells join exactly, and run from left to right.
///
/// Of a file with columns for both axes, a key that ends in `.y` gets those of y.
pub(crate) fn read(name: &str, bytes: &[u8], field: &str) -> Result<Vec<[f64; 3]>> {
    let name = &excerpt(name);
    let too_large = || {
        let message = text!("{name} is past the limit of 100 MB or 2,000,000 cells. Use a coarser grid.", name);
        Error::limit(field, message)
    };
    if bytes.len() > MAX_BYTES {
        return Err(too_large());
    }
    let text = encoding::decode(bytes, field)?;
    let plain: Rows = rows::read(name, &text).take(MAX_CELLS + 2).collect();
    let cells = |rows: &Rows| match rows {
        Ok(rows) if rows.len() > MAX_CELLS + 1 => Err(too_large()),
        Ok(rows) => from_rows(name, rows).map_err(|message| Error::input(field, message)),
        Err(message) => Err(Error::input(field, message.clone())),
    };
    let unheaded = cells(&plain);
    let Some(headed) = Headed::find(&text, if field.ends_with(".y") { 'y' } else { 'x' }) else { return unheaded };
    // Sound rows of one number or three need no headings, which may then be worded in any way.
    match (unheaded, plain) {
        (Ok(cells), Ok(rows)) if !headed.contradicts(name, &rows) => Ok(cells),
        (Err(error), _) if headed.is_plain() => cells(&headed.read(name)).or(Err(error)),
        _ => cells(&headed.read(name)),
    }
}

type Rows = std::result::Result<Vec<Row>, Text>;
type Cells = std::result::Result<Vec<[f64; 3]>, Text>;

fn from_rows(name: &str, rows: &[Row]) -> Cells {
    rows::check_alike(name, rows)?;
    match rows.first().map(|row| row.numbers().len()) {
        Some(3) => from_cells(name, rows),
        _ => from_vertices(name, rows),
    }
}

fn from_vertices(name: &str, rows: &[Row]) -> Cells {
    if rows.len() < 2 {
        return Err(text!("{name} holds no cell. Give left, mid and right in each row, or one vertex in each.", name));
    }
    let cell = |pair: &[Row]| {
        let (left, right) = (pair[0].numbers()[0].value, pair[1].numbers()[0].value);
        let mid = left + (right - left) / 2.0;
        (left < mid && mid < right).then_some([left, mid, right]).ok_or_else(|| {
            text!(
                "{name}, line {line}: the vertex {right} does not lie beyond {left}, the one before it. List each \
                 vertex once, from left to right.",
                name,
                line = pair[1].line,
                right = exact(right),
                left = exact(left)
            )
        })
    };
    rows.windows(2).map(cell).collect()
}

fn from_cells(name: &str, rows: &[Row]) -> Cells {
    let precision = Precision::of(rows.iter().flat_map(Row::numbers));
    let mut cells: Vec<[f64; 3]> = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let line = row.line;
        let [mut left, mid, right] = [0, 1, 2].map(|column| row.numbers()[column].value);
        let noise = 4.0 * f64::EPSILON * left.abs().max(right.abs());
        if let Some(&[start, _, end]) = cells.last() {
            let rounding = row.numbers()[0].rounding().max(rows[index - 1].numbers()[2].rounding());
            let shorter = (end - start).min((right - left).abs());
            if (left - end).abs() > (rounding.max(1e-12 * shorter)).min(1e-3 * shorter) + noise {
                return Err(text!(
                    "{name}, line {line}: this cell begins at {left}, but the one before it ends at {end}. Make them \
                     join, and list them from left to right.",
                    name,
                    line,
                    left = exact(left),
                    end = exact(end)
                ));
            }
            left = end;
        }
        let length = right - left;
        if length <= noise {
            return Err(text!(
                "{name}, line {line}: the cell from {left} to {right} has no positive length. Give left, mid and \
                 right in that order.",
                name,
                line,
                left = exact(left),
                right = exact(right)
            ));
        }
        let fraction = (mid - left) / length;
        let limit = if fraction < 0.5 { 0.25 } else { 0.75 };
        let [at_left, at_mid, at_right] = [left, mid, right].map(|value| precision.rounding(value));
        let rounding = ((1.0 - limit) * at_left + at_mid + limit * at_right + noise) / length;
        let inside = (0.25..=0.75).contains(&fraction);
        if (fraction - limit).abs() <= rounding.min(if inside { MOST_INSIDE } else { MOST_OUTSIDE }) {
            cells.push([left, left + limit * length, right]);
        } else if inside {
            cells.push([left, mid, right]);
        } else {
            return Err(text!(
                "{name}, line {line}: the mid-node {mid} lies at {fraction} of its cell, and must lie between 1/4 and \
                 3/4. Move it, or write more digits. The order is left, mid, right.",
                name,
                line,
                mid = exact(mid),
                fraction = rounded(fraction, 9)
            ));
        }
    }
    Ok(cells)
}

/// With all its digits, because two numbers in a message may differ only in their last.
fn exact(value: f64) -> String {
    rounded(value, 17)
}
