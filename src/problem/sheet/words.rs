//! Splits a line of numbers into words, whatever separates them.

const QUOTES: [char; 6] = ['"', '“', '”', '\'', '‘', '’'];

/// No row or title has more words. The bound keeps one endless line from taking memory.
const MAX_WORDS: usize = 1000;

/// A comment begins with `#`, `%`, `!` or `//`, and not inside a word: `25%` is a mistake, not 25.
pub(in crate::problem) fn without_comment(line: &str) -> &str {
    let begins = |&(at, _): &(usize, &str)| {
        let (before, rest) = line.split_at(at);
        let inside_word = before.ends_with(|c: char| c.is_alphanumeric() || c == '.') && !rest.starts_with('#');
        let follows_number = before.trim_end().ends_with(char::is_numeric);
        let percent = rest.starts_with('%') && follows_number && !rest.contains(char::is_alphabetic);
        (!rest.starts_with('/') || rest.starts_with("//")) && !inside_word && !percent && !is_spreadsheet_error(rest)
    };
    // Each mark costs a pass over the line, so only the first few are tried.
    line.match_indices(['#', '%', '!', '/']).take(32).find(begins).map_or(line, |(at, _)| &line[..at])
}

/// Whether a text begins with what a spreadsheet writes for a cell that it cannot compute: `#N/A`, `#¡REF!`.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    let word = text.split(|c: char| is_separator(c) || c == ',').next().unwrap_or_default();
    let shouts = word.starts_with('#') && !word.contains(char::is_lowercase) && word.contains(char::is_uppercase);
    shouts && (word.ends_with(['!', '?']) || word.starts_with("#N/") || word == "#NV")
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ';' | '|' | '\u{feff}' | '\u{200b}') || QUOTES.contains(&character)
}

/// The words of a line. A comma is a decimal comma where it is the only mark in a word, and has a digit after it.
pub(in crate::problem) fn words(line: &str) -> Vec<&str> {
    let columns_are_marked = line.contains([';', '\t', '|']);
    let mut words = Vec::new();
    for word in line.split(is_separator) {
        let word = if columns_are_marked { word.trim_end_matches(',') } else { word.trim_matches(',') };
        let decimal = word.split_once(',').is_some_and(|(whole, part)| {
            let digits = whole.trim_start_matches(['+', '-', '−', '–']);
            digits.bytes().all(|byte| byte.is_ascii_digit())
                && part.starts_with(|c: char| c.is_ascii_digit())
                && !part.contains([',', '.', '/'])
        });
        let parts = word.splitn(if decimal || columns_are_marked { 1 } else { usize::MAX }, ',');
        words.extend(parts.filter(|part| !part.is_empty()).take(MAX_WORDS - words.len()));
    }
    words
}
