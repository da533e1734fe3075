//! Finds the rows of a file that holds only its numbers, and checks that they can be read in only one way.

use crate::problem::sheet::{Number, is_heading, not_a_number, tally, two_decimal_marks, without_comment, words};
use crate::text::Text;

pub(super) struct Row {
    pub line: usize,
    count: usize,
    numbers: [Number; 3],
}

impl Row {
    pub(super) fn new(line: usize, numbers: &[Number]) -> Self {
        let mut row = Self { line, count: numbers.len().min(3), numbers: Default::default() };
        row.numbers[..row.count].copy_from_slice(&numbers[..row.count]);
        row
    }

    /// One number or three.
    pub(super) fn numbers(&self) -> &[Number] {
        &self.numbers[..self.count]
    }
}

/// The rows of a file. Only comments, blank lines and the headings above the first row are passed over.
pub(super) fn read<'a>(name: &'a str, text: &'a str) -> impl Iterator<Item = Result<Row, Text>> + 'a {
    let lines = text.lines().map(|line| words(without_comment(line))).zip(1..);
    let mut lines = lines.filter(|(words, _)| !words.is_empty() && !words[0].starts_with("```")).peekable();
    let heading = std::iter::from_fn(|| lines.next_if(|(words, _)| is_heading(words))).last();
    // Right above a list of vertices, "about 0" may be the first of them.
    let width = lines.peek().map(|(words, _)| words.len());
    let doubtful = heading.filter(|(words, _)| width.is_some_and(|width| tally(words) == (width, width)));
    doubtful.into_iter().chain(lines).enumerate().map(move |(index, (words, line))| {
        let mut row = Row { line, count: words.len(), numbers: Default::default() };
        for (column, word) in words.iter().enumerate() {
            let number = Number::read(word).ok_or_else(|| not_a_number(name, line, word, index == 0))?;
            row.numbers[column.min(2)] = number;
        }
        match row.count {
            1 | 3 => Ok(row),
            count => Err(text!(
                "{name}, line {line}: this row has {count} numbers. Give three (left, mid, right) or one (a vertex), \
                 or head the columns left, mid and right, or x. If the numbers have decimal commas, put semicolons between them.",
                name,
                line,
                count
            )),
        }
    })
}

/// Checks that the rows agree with one another, and so can be read in only one way.
pub(super) fn check_alike(name: &str, rows: &[Row]) -> Result<(), Text> {
    let Some(top) = rows.first() else { return Ok(()) };
    if let Some(row) = rows.iter().find(|row| row.count != top.count) {
        return Err(text!(
            "{name}, line {line}: the count of numbers is {count} here, but {wanted} in line {first}. Give three (left, \
             mid, right) in every row, or one (a vertex) in every row.",
            name,
            line = row.line,
            count = row.count,
            wanted = top.count,
            first = top.line
        ));
    }
    let line_with = |mark| rows.iter().find(|row| row.numbers().iter().any(|number| number.mark == Some(mark)));
    if let (Some(comma), Some(point)) = (line_with(','), line_with('.')) {
        return Err(two_decimal_marks(name, comma.line, point.line));
    }
    // "0,1", "1,2", "2,3" are cells without their mid-nodes as much as they are vertices.
    let runs_on = |pair: &[Row]| {
        pair[0].numbers[0]
            .halves()
            .is_some_and(|(_, end)| pair[1].numbers[0].halves().is_some_and(|(start, _)| start == end))
    };
    if top.count == 1 && rows.len() > 1 && rows.windows(2).all(runs_on) {
        return Err(text!(
            "{name}, line {line}: the comma may be a decimal comma or may separate two columns. Write vertices with a \
             decimal point, or give three numbers (left, mid, right) in each row.",
            name,
            line = top.line
        ));
    }
    Ok(())
}
