//! What the readers of grids and of tables share: the lines and cells of a text that a spreadsheet, a program or a
//! person wrote, and the numbers in them.

mod cells;
mod heading;
mod number;
mod words;

pub(super) use cells::{Cell, Separator};
pub(super) use heading::{caption, is_heading, is_missing, is_rule, is_unit, tally};
pub(super) use number::{Number, Precision};
pub(super) use words::{without_comment, words};

use super::excerpt::excerpt;
use crate::text::Text;

/// This bounds the memory that a sheet takes.
const MOST_CELLS: usize = 12_000_000;

/// A text cut at one separator. An empty cell keeps its place, and a line with nothing in it is left out.
pub(super) struct Sheet<'a> {
    pub separator: Separator,
    pub lines: Vec<Line<'a>>,
}

#[derive(Clone, Default)]
pub(super) struct Line<'a> {
    pub number: usize,
    /// Programs often write their headings in a comment, so comments are kept, without their marks.
    pub is_comment: bool,
    pub text: &'a str,
    /// Up to the last that holds something.
    pub cells: Vec<Cell<'a>>,
}

impl<'a> Sheet<'a> {
    /// There is none if the text has too many cells.
    pub fn read(text: &'a str) -> Option<Self> {
        let records = || cells::records(text).filter(|(_, text)| !text.starts_with("```"));
        let sample = records().filter(|(_, text)| comment(text).is_none() && text.contains(char::is_numeric));
        let separator = Separator::of(&sample.take(200).map(|(_, text)| text).collect::<Vec<_>>());
        let (mut lines, mut room) = (Vec::new(), MOST_CELLS);
        for (number, whole) in records() {
            let (text, is_comment) = comment(whole).map_or((whole, false), |rest| (rest, true));
            let cells = separator.cut(text, number, room);
            room = room.checked_sub(cells.len() + 1)?;
            if !cells.is_empty() {
                lines.push(Line { number, is_comment, text, cells });
            }
        }
        Some(Self { separator, lines })
    }
}

impl Line<'_> {
    /// The text in a column, which is empty past the end of the line.
    pub fn at(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub fn has_number(&self) -> bool {
        self.cells.iter().any(Cell::is_number)
    }

    pub fn is_rule(&self) -> bool {
        self.cells.iter().all(|cell| cell.text.is_empty() || is_rule(&cell.text))
    }

    /// The line as the headings of `width` columns, which are not always parted as the rows are.
    pub fn recut(&self, width: usize) -> Self {
        use Separator::{Gap, Mark, Space};
        // Too many titles have two words for them to be taken as two headings.
        let others = [Gap, Mark('\t'), Mark(';'), Mark(','), Space].into_iter().take(if width > 2 { 5 } else { 4 });
        let mut cuts = others.map(|other| other.cut(self.text, self.number, width + 1));
        let cells = if self.cells.len() == width { None } else { cuts.find(|cells| cells.len() == width && width > 1) };
        Self { cells: cells.unwrap_or_else(|| self.cells.clone()), ..*self }
    }
}

/// The text of a line that is all a comment.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    (!line.is_empty() && without_comment(line).is_empty()).then(|| line.trim_start_matches(['#', '%', '!', '/']))
}

/// Whether the values number their rows, from 0 or from 1.
pub(super) fn counts_rows(values: &[f64]) -> bool {
    matches!(values.first(), Some(0.0 | 1.0)) && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

pub(super) fn not_a_number(name: &str, line: usize, word: &str, may_be_title: bool) -> Text {
    let word = excerpt(word);
    if word.is_empty() {
        text!("{name}, line {line}: a number is missing. Fill in the empty cell, or remove its row.", name, line)
    } else if may_be_title {
        text!(
            "{name}, line {line}: \"{word}\" is not a number. Write a plain one such as 1234.5, or remove it. If \
             this line is a title, begin it with #.",
            name,
            line,
            word
        )
    } else {
        text!(
            "{name}, line {line}: \"{word}\" is not a number. Write a plain one such as 1234.5, with no unit and no \
             thousands separator, or remove it.",
            name,
            line,
            word
        )
    }
}

pub(super) fn two_decimal_marks(name: &str, comma: usize, point: usize) -> Text {
    text!(
        "{name}: line {comma} has a decimal comma and line {point} a decimal point, so one of them may separate \
         thousands or columns. Use one of the two throughout.",
        name,
        comma,
        point
    )
}

pub(super) fn out_of_step(name: &str, line: usize) -> Text {
    text!(
        "{name}, line {line}: the cells do not match the columns, so a comma or a space may lie inside a number. Put \
         semicolons or tabs between the cells, and give each column a heading.",
        name,
        line
    )
}
