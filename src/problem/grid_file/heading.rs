//! Tells a title or a header from a first row that was damaged.

use super::number::Number;
use super::words::is_spreadsheet_error;

/// Whether a line above the first row is a title, a header or a rule.
pub(super) fn is_heading(words: &[&str]) -> bool {
    let is_rule = |word: &&str| word.len() >= 3 && word.chars().all(|c| "-=_*~+:".contains(c));
    let (names, values) = tally(words);
    if stands_for_number(words[0]) {
        names >= 3 && names > values
    } else {
        names >= values.max(1) || words.iter().all(is_rule)
    }
}

/// How many of the words are names, and how many are values. A date or a time is neither.
pub(super) fn tally(words: &[&str]) -> (usize, usize) {
    let is_date =
        |word: &str| word.contains(':') || ['-', '/', '.'].iter().any(|&mark| word.matches(mark).count() == 2);
    let names = words.iter().filter(|word| !stands_for_number(word) && word.contains(char::is_alphabetic));
    let values =
        words.iter().filter(|word| stands_for_number(word) && (!is_date(word) || Number::read(word).is_some()));
    (names.count(), values.count())
}

/// Whether a word is a number, a mistyped one, or what programs write for a missing one.
fn stands_for_number(word: &str) -> bool {
    const MISSING: [&str; 9] = ["nan", "na", "n/a", "n/d", "null", "none", "inf", "infinity", "o"];
    let letters = word.chars().filter(|&c| c.is_alphabetic() && !"OoIl".contains(c)).count();
    let digits = word.chars().filter(char::is_ascii_digit).count();
    let leads = !word.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(char::is_alphabetic);
    let dimension = matches!(word, "1D" | "2D" | "1-D" | "2-D");
    (digits > 0 && !dimension && (leads || letters == 0 || digits > letters + 1))
        || MISSING.iter().any(|missing| word.trim_start_matches(['+', '-']).eq_ignore_ascii_case(missing))
        || is_spreadsheet_error(word)
}
