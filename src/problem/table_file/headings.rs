//! A table's headings, and the names that they give.

use crate::problem::sheet::{Line, Separator, caption, is_unit};

/// The heading of each column, from the lines `above` the rows. There are none if those are only titles.
pub(super) fn find(above: &[&Line], rows: &[Line], numeric: &[usize], separator: Separator) -> Vec<String> {
    let (Some(first), Some(&last)) = (rows.first(), numeric.last()) else { return Vec::new() };
    let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    // The first column of numbers may have no heading, as an index often has none.
    let covers = |line: &&Line| {
        let named = numeric.iter().filter(|&&at| !line.at(at).is_empty()).count();
        let is_enough = named == numeric.len() || (named > 1 && !line.at(last).is_empty());
        is_enough && (separator != Separator::Space || line.cells.len() <= widest)
    };
    let are_units = |line: &Line| numeric.iter().all(|&at| is_unit(line.at(at)));
    let among = |is_comment: bool| {
        let lines = above.iter().rev().filter(|line| line.is_comment == is_comment);
        let lines: Vec<Line> = lines.take(2).map(|line| line.recut(first.cells.len())).collect();
        let with_unit = |names: &Line, unit: &str, at: usize| match unit {
            "" | "-" => names.at(at).to_owned(),
            _ if unit.starts_with(['(', '[']) => format!("{} {unit}", names.at(at)),
            _ => format!("{} ({unit})", names.at(at)),
        };
        let headings: Vec<String> = match &lines[..] {
            [units, names] if are_units(units) && covers(&names) => {
                (0..=last).map(|at| with_unit(names, units.at(at), at)).collect()
            }
            _ => lines.first().filter(covers).map(|names| (0..=last).map(|at| names.at(at).to_owned()).collect())?,
        };
        Some(headings.iter().map(|heading| heading.split_whitespace().collect::<Vec<_>>().join(" ")).collect())
    };
    among(false).or_else(|| among(true)).unwrap_or_default()
}

/// The words before the unit, joined by underscores.
pub(super) fn name(heading: &str) -> Option<String> {
    let lowered = |c: char| char::from_digit(u32::from(c).wrapping_sub(u32::from('₀')), 10).unwrap_or(c);
    let plain: String = caption(heading).chars().map(lowered).collect();
    // Formulas read π and raised letters as more than letters.
    let is_letter =
        |c: char| c.is_alphabetic() && !matches!(c, 'π' | 'ⁿ' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}');
    let words = plain.split(|c: char| !is_letter(c) && !c.is_ascii_digit()).filter(|word| !word.is_empty());
    Some(words.collect::<Vec<_>>().join("_")).filter(|name| name.starts_with(is_letter))
}

pub(super) fn names_row_numbers(heading: &str) -> bool {
    ["#", "no", "no.", "nº", "n°", "n.º", "id", "index", "índice", "row", "fila"].contains(&&*heading.to_lowercase())
}
