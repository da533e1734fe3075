//! Undoes what a word processor does to the syntax of TOML and JSON. What stands inside quotes is left alone.

use crate::problem::encoding::characters;

const DOUBLE: &[char] = &['"', '“', '”', '„', '«', '»'];
const SINGLE: &[char] = &['\'', '‘', '’', '‚'];

/// The text with straight quotes, spaces and minus signs. It has one character for each of [`characters`].
pub(super) fn plain(text: &str) -> String {
    let mut text: Vec<char> = characters(text).map(|(_, character)| character).collect();
    let mut at = 0;
    while let Some(&character) = text.get(at) {
        match character {
            '#' => at += line_length(&text[at..]) - 1,
            // The fence of a Markdown block is often copied with it.
            '`' if text[at..].starts_with(&['`'; 3]) && (at == 0 || text[at - 1] == '\n') => {
                let length = line_length(&text[at..]);
                text[at..at + length].fill(' ');
            }
            '−' | '–' | '‑' => text[at] = '-',
            '\n' | '\t' => {}
            _ if character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}') => text[at] = ' ',
            _ => {
                if let Some(quotes) = [DOUBLE, SINGLE].into_iter().find(|quotes| quotes.contains(&character)) {
                    at += straighten(&mut text[at..], quotes) - 1;
                }
            }
        }
        at += 1;
    }
    text.into_iter().collect()
}

fn line_length(text: &[char]) -> usize {
    text.iter().position(|&character| character == '\n').unwrap_or(text.len())
}

/// Straightens the quotes around the string with which `text` begins, and gives its length.
fn straighten(text: &mut [char], quotes: &[char]) -> usize {
    let straight = quotes[0];
    let all_in = |at: usize, width: usize, set: &[char]| {
        text.get(at..at + width).is_some_and(|run| run.iter().all(|character| set.contains(character)))
    };
    // An empty string followed by a curly quote is no syntax, so three of any kind open a long string.
    let long = all_in(0, 3, quotes) && !(text[0] == straight && text[1] != straight);
    let width = if long { 3 } else { 1 };
    let find = |closes: &dyn Fn(usize) -> bool| {
        let mut at = width;
        while at < text.len() && (long || text[at] != '\n') {
            if closes(at) {
                return Some(at);
            }
            at += if text[at] == '\\' && straight == '"' { 2 } else { 1 };
        }
        None
    };
    // A curly quote may also be an apostrophe or part of a title, so it closes only where syntax follows.
    let ends_value = |at: usize| {
        let next = text[at..].iter().find(|&&character| character == '\n' || !character.is_whitespace());
        next.is_none_or(|&character| "\n,]}#=:".contains(character))
    };
    let exact = || find(&|at| all_in(at, width, &[straight]) && !(long && all_in(at + width, 1, &[straight])));
    let loose = || find(&|at| all_in(at, width, quotes) && ends_value(at + width));
    let close = if all_in(0, width, &[straight]) { exact().or_else(loose) } else { loose() };
    text[..width].fill(straight);
    let Some(close) = close else { return if long { text.len() } else { line_length(text) } };
    text[close..close + width].fill(straight);
    close + width
}
