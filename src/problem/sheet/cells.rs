//! Finds what parts the cells of a text, and cuts its lines there.

use super::number::Number;
use super::words::without_comment;
use std::borrow::Cow;

/// A quoted cell may hold this many line breaks. With no bound, a stray quote could swallow a table.
const MOST_BREAKS: usize = 4;

#[derive(Clone, Default)]
pub(in crate::problem) struct Cell<'a> {
    /// Without its quotes, and the spaces round it.
    pub text: Cow<'a, str>,
    pub line: usize,
}

impl Cell<'_> {
    /// Whether it is a number, with either decimal mark.
    pub fn is_number(&self) -> bool {
        ['.', ','].into_iter().any(|mark| Number::grouped(&self.text, mark).is_some())
    }

    /// Whether it is a number or was meant for one, as `300 K`, `<5` and `1..5` were. A date or a time was not.
    pub fn is_quantity(&self) -> bool {
        let text = self.text.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '#');
        let is_date = text.contains(':')
            || ['-', '/', '.'].into_iter().any(|mark| {
                let is_part = |part: &str| (1..=4).contains(&part.len()) && !part.ends_with(['e', 'E']);
                text.split(mark).count() == 3 && text.split(mark).all(is_part)
            });
        let is_phrase = text.split(' ').filter(|word| word.starts_with(char::is_alphabetic)).count() > 1;
        self.is_number() || (text.starts_with(char::is_numeric) && !is_date && !is_phrase)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::problem) enum Separator {
    Mark(char),
    /// Any run of spaces.
    Space,
    /// Two spaces or more.
    Gap,
}

use Separator::{Gap, Mark, Space};

impl Separator {
    /// The one that cuts these lines into numbers best.
    pub(super) fn of(lines: &[&str]) -> Self {
        let score = |separator: Self| -> usize {
            let line = |line: &&str| {
                let cells = separator.cut(line, 0, 64);
                // Cut at its commas, "0,5 100,2" holds "5 100", which passes for a number.
                let is_whole = |cell: &Cell| cell.is_number() && !(separator == Mark(',') && cell.text.contains(' '));
                let is_torn = |cell: &Cell| cell.text.starts_with(char::is_numeric) && !is_whole(cell);
                match cells.len() > 1 && cells.iter().any(is_whole) {
                    true if matches!(separator, Mark(',') | Space) && cells.iter().any(is_torn) => 1,
                    true => 3,
                    false => 0,
                }
            };
            lines.iter().map(line).sum()
        };
        // Commas and spaces occur inside cells and titles too, so the other marks need only come near them.
        let (comma, space) = (score(Mark(',')), score(Space));
        let marks = ['|', ';', '\t'].map(|mark| (score(Mark(mark)), Mark(mark)));
        match marks.into_iter().max_by_key(|(score, _)| *score) {
            Some((score, mark)) if score > 0 && 2 * score >= comma.max(space) => mark,
            _ if comma > 0 && comma >= space => Mark(','),
            _ => Space,
        }
    }

    /// The cells of a line, up to the last that holds something, and no more than `most`.
    pub(super) fn cut(self, text: &str, line: usize, most: usize) -> Vec<Cell<'_>> {
        let is_padding = |c: char| (c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')) && self != Mark(c);
        let bare = without_comment(text);
        let is_remark = self == Space && bare.trim_end().ends_with(char::is_numeric);
        let (mut cells, mut rest) = (Vec::new(), if is_remark { bare } else { text });
        let mut empty = 0;
        while !rest.is_empty() && cells.len() < most {
            rest = rest.trim_start_matches(is_padding);
            let (text, after) = self.quoted(rest).unwrap_or_else(|| {
                let (text, after) = self.split(rest);
                let bare = without_comment(text).trim_end();
                match bare.len() < text.trim_end().len() && Number::read(bare).is_some() {
                    true => (bare.into(), ""),
                    false => (text.trim_end_matches(is_padding).into(), after),
                }
            });
            rest = after;
            if text.is_empty() {
                empty += 1;
            } else {
                cells.resize((cells.len() + std::mem::take(&mut empty)).min(most), Cell { line, ..Cell::default() });
                cells.push(Cell { text, line });
            }
        }
        cells
    }

    /// The first cell, and what follows its separator.
    fn split(self, text: &str) -> (&str, &str) {
        match self {
            // A unit such as [W/m,K] stays whole.
            Mark(',') => {
                let (cell, after) = text.split_once(',').unwrap_or((text, ""));
                let is_open = cell.rfind(['(', '[']) > cell.rfind([')', ']']) && cell.starts_with(char::is_alphabetic);
                let close = after.find([')', ']', ',']).filter(|&at| is_open && !after[at..].starts_with(','));
                let end = close.map_or(cell.len(), |at| cell.len() + at + 2);
                match text[end..].trim_start() {
                    rest if rest.is_empty() || rest.starts_with(',') => (&text[..end], rest.get(1..).unwrap_or("")),
                    _ => (cell, after),
                }
            }
            Mark(mark) => text.split_once(mark).unwrap_or((text, "")),
            Gap => text.split_once("  ").unwrap_or((text, "")),
            Space => {
                // A no-break space before three digits parts thousands.
                let groups = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count() == 3;
                let parts = |&(at, space): &(usize, &str)| space.is_ascii() || !groups(&text[at + space.len()..]);
                let end = text.match_indices(char::is_whitespace).find(parts).map_or(text.len(), |(at, _)| at);
                // A unit in brackets belongs to the name before it.
                let after = text[end..].trim_start();
                let is_named = text.starts_with(char::is_alphabetic) && after.starts_with(['(', '[']);
                let close = after.char_indices().take(40).find(|&(_, c)| is_named && matches!(c, ')' | ']'));
                let whole = |(at, _)| after[at..].find(char::is_whitespace).map_or(0, |more| after.len() - at - more);
                text.split_at(close.map_or(end, |close| text.len() - whole(close)))
            }
        }
    }

    /// The first cell and what follows its separator, if it is in quotes.
    fn quoted(self, text: &str) -> Option<(Cow<'_, str>, &str)> {
        let pairs = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];
        let (inside, close) = pairs.into_iter().find_map(|(open, close)| Some((text.strip_prefix(open)?, close)))?;
        let mut count = 0;
        // The bound on the search keeps a line of open quotes from taking quadratic time.
        inside.char_indices().take(2000).filter(|&(_, c)| c == close).find_map(|(at, _)| {
            count += 1;
            let after = &inside[at + close.len_utf8()..];
            let rest = match self {
                // A doubled quote stands for one.
                _ if count % 2 == 0 => return None,
                _ if after.trim_start().is_empty() => "",
                Mark(mark) => after.trim_start_matches(' ').strip_prefix(mark)?,
                Space | Gap => after.strip_prefix(char::is_whitespace)?,
            };
            let cell = inside[..at].trim();
            Some((if count > 1 { cell.replace("\"\"", "\"").into() } else { cell.into() }, rest))
        })
    }
}

/// The lines with their numbers. One that breaks inside a quoted cell runs on to where the cell ends.
pub(super) fn records(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_odd = |line: &str| line.matches('"').count() % 2 == 1;
    let opens = |line: &str| {
        line.rsplit_once('"').is_some_and(|(before, after)| {
            (before.is_empty() || before.ends_with([',', ';', '\t'])) && after.starts_with(char::is_alphabetic)
        })
    };
    let (mut rest, mut number) = (text, 1);
    std::iter::from_fn(move || {
        let mut lines = rest.split_inclusive('\n');
        let first = lines.next()?;
        let closing = if is_odd(first) && opens(first) { lines.take(MOST_BREAKS).position(is_odd) } else { None };
        let closes = |&at: &usize| rest.lines().nth(at + 1).is_some_and(|line| !opens(line));
        let count = closing.filter(closes).map_or(1, |at| at + 2);
        let record;
        (record, rest) = rest.split_at(rest.split_inclusive('\n').take(count).map(str::len).sum());
        number += count;
        Some((number - count, record.trim_end_matches('\n')))
    })
}
