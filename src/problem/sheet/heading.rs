//! Tells a title or a header from a first row that was damaged, and a heading's name from its unit.

use super::number::Number;
use super::words::is_spreadsheet_error;

/// Whether a line above the first row is a title, a header or a rule.
pub(in crate::problem) fn is_heading(words: &[&str]) -> bool {
    let (names, values) = tally(words);
    if stands_for_number(words[0]) {
        names >= 3 && names > values
    } else {
        names >= values.max(1) || words.iter().all(|word| is_rule(word))
    }
}

/// How many of the words are names, and how many are values. A date or a time is neither.
pub(in crate::problem) fn tally(words: &[&str]) -> (usize, usize) {
    let is_date =
        |word: &str| word.contains(':') || ['-', '/', '.'].iter().any(|&mark| word.matches(mark).count() == 2);
    let names = words.iter().filter(|word| !stands_for_number(word) && word.contains(char::is_alphabetic));
    let values =
        words.iter().filter(|word| stands_for_number(word) && (!is_date(word) || Number::read(word).is_some()));
    (names.count(), values.count())
}

/// Whether a word is a number, a mistyped one, or what programs write for a missing one.
fn stands_for_number(word: &str) -> bool {
    let letters = word.chars().filter(|&c| c.is_alphabetic() && !"OoIl".contains(c)).count();
    let digits = word.chars().filter(char::is_ascii_digit).count();
    let leads = !word.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(char::is_alphabetic);
    let dimension = matches!(word, "1D" | "2D" | "1-D" | "2-D");
    (digits > 0 && !dimension && (leads || letters == 0 || digits > letters + 1))
        || word.trim_start_matches(['+', '-']).eq_ignore_ascii_case("o")
        || is_missing(word)
}

/// Whether a word is what programs write for a missing number.
pub(in crate::problem) fn is_missing(word: &str) -> bool {
    const MISSING: [&str; 8] = ["nan", "na", "n/a", "n/d", "null", "none", "inf", "infinity"];
    MISSING.iter().any(|missing| word.trim_start_matches(['+', '-']).eq_ignore_ascii_case(missing))
        || is_spreadsheet_error(word)
}

pub(in crate::problem) fn is_rule(word: &str) -> bool {
    word.len() >= 3 && word.chars().all(|c| "-=_*~+:".contains(c))
}

/// A heading without its unit: `T` for `T (K)`, `T / K` and `T, °C`.
pub(in crate::problem) fn caption(heading: &str) -> &str {
    heading.split(['(', '[', '{', '/', ',', '°', 'º']).next().unwrap_or_default().trim()
}

/// Whether a cell could stand in a row of units.
pub(in crate::problem) fn is_unit(cell: &str) -> bool {
    const UNITS: &str = "- % m cm mm um µm μm nm km in ft s ms min h d K C F degC Pa kPa MPa GPa bar atm psi N kN J kJ W kW \
                         V mV A mA Hz g kg mol M L rad deg eV ppm meters metres metros";
    let is_compound = cell.contains(['/', '·', '^', '²', '³', '°', 'º']) && !cell.contains(" (") && !cell.contains('[');
    cell.is_empty() || cell.starts_with(['(', '[']) || is_compound || UNITS.split(' ').any(|unit| unit == cell)
}
