//! Finds a table's rows among its titles and notes, which way it runs, and which columns hold numbers.

use super::headings;
use crate::problem::sheet::{Cell, Line, Separator, Sheet, is_missing, out_of_step};
use crate::text::Text;

/// The most cells that are transposed.
const MOST_TURNED: usize = 4_000_000;

pub(super) struct Layout<'a> {
    pub separator: Separator,
    /// For every column, or for none.
    pub headings: Vec<String>,
    pub rows: Vec<Line<'a>>,
    /// The columns of numbers. Their cells are yet to be checked.
    pub numeric: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub fn of(name: &str, Sheet { separator, lines }: Sheet<'a>) -> Result<Self, Text> {
        let (table, above) = Self::upright(separator, lines);
        if table.headings.is_empty() && table.runs_across(name)? {
            return Ok(Self::upright(separator, table.transposed()).0);
        }
        table.check_in_step(name, above.as_ref())?;
        Ok(table)
    }

    /// The table with a quantity in each column, and the line above its rows.
    fn upright(separator: Separator, lines: Vec<Line<'a>>) -> (Self, Option<Line<'a>>) {
        let body: Vec<&Line> = lines.iter().filter(|line| !line.is_comment && !line.is_rule()).collect();
        let [start, end] = extent(&body, separator);
        let rows: Vec<Line> = body[start..end].iter().copied().cloned().collect();
        let numeric = numeric_columns(&rows);
        let is_top = |line: &&Line| rows.first().is_some_and(|first| !is_same(line, first));
        let above: Vec<&Line> = lines.iter().take_while(is_top).filter(|line| !line.is_rule()).collect();
        let headings = headings::find(&above, &rows, &numeric, separator);
        (Self { separator, headings, rows, numeric }, body[..start].last().copied().cloned())
    }

    /// Whether a table with no headings above it has a quantity in each row.
    fn runs_across(&self, name: &str) -> Result<bool, Text> {
        let numbers = |row: &Line| row.cells.iter().filter(|cell| cell.is_number()).count();
        let (height, width) = (self.rows.len(), self.rows.iter().map(numbers).max().unwrap_or(0));
        let labels = || self.rows.iter().map(label);
        let is_labelled = labels().all(|it| !it.is_empty()) && labels().skip(1).all(|it| it != label(&self.rows[0]));
        match (height, width) {
            (..2 | 1001.., _) => Ok(false),
            _ if is_labelled && width > height => Ok(true),
            (2, 4..) => Ok(true),
            _ if (height, width) == (2, 3) || (is_labelled && width == height) => Err(text!(
                "{name}, line {line}: this table could run down or across. Put each quantity in a column, under a heading.",
                name,
                line = self.rows[0].number
            )),
            _ => Ok(false),
        }
    }

    fn transposed(mut self) -> Vec<Line<'a>> {
        if self.separator == Separator::Space {
            // A label may have any number of words.
            for row in &mut self.rows {
                let cell = Cell { text: label(row).into(), line: row.number };
                row.cells.splice(..label_length(row), [cell]);
            }
        }
        // This bounds the memory. Whatever is cut off lies far past the limit on rows.
        let width = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).min(MOST_TURNED / self.rows.len());
        let line = |at: usize| {
            let cell =
                |row: &Line<'a>| row.cells.get(at).cloned().unwrap_or(Cell { line: row.number, ..Cell::default() });
            Line { number: self.rows[0].number, cells: self.rows.iter().map(cell).collect(), ..Line::default() }
        };
        (0..width).map(line).filter(|line| line.cells.iter().any(|cell| !cell.text.is_empty())).collect()
    }

    /// Refuses rows whose numbers seem to have been cut at a decimal comma or a thousands mark.
    fn check_in_step(&self, name: &str, above: Option<&Line>) -> Result<(), Text> {
        if !matches!(self.separator, Separator::Mark(',') | Separator::Space) {
            return Ok(());
        }
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        // The headings, if they are too few for the numbers.
        let named = above.map(|line| line.cells.len()).filter(|&count| count > 1 && self.headings.is_empty());
        let is_torn = |row: &&Line| {
            row.cells.windows(2).any(|pair| {
                let (whole, part) = (pair[0].text.trim_start_matches(['-', '−']), &*pair[1].text);
                let joins = !whole.is_empty() && digits(whole) == whole.len() && pair[1].is_number();
                let may_group = whole.len() <= 3 && digits(part) == 3;
                let may_be_decimal = self.separator != Separator::Space && digits(part) == part.len();
                let overflows = named.is_some_and(|count| row.cells.iter().skip(count).any(Cell::is_number));
                joins && (may_group || may_be_decimal) && (overflows || digits(part) > 1 && part.starts_with('0'))
            })
        };
        // In "0, 1,5" the commas with a space part the cells, and the other is decimal.
        let has_two_commas = |row: &&Line| {
            let is_between_digits = |run: &[u8]| matches!(run, [b'0'..=b'9', b',', b'0'..=b'9']);
            self.separator != Separator::Space
                && !row.text.contains('"')
                && row.text.as_bytes().windows(3).any(is_between_digits)
                && row.text.split(", ").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
        };
        self.rows
            .iter()
            .find(|row| is_torn(row) || has_two_commas(row))
            .map_or(Ok(()), |row| Err(out_of_step(name, row.number)))
    }
}

fn is_same(one: &Line, other: &Line) -> bool {
    one.number == other.number && one.cells.iter().map(|it| &it.text).eq(other.cells.iter().map(|it| &it.text))
}

fn label_length(row: &Line) -> usize {
    row.cells.iter().take_while(|cell| !cell.is_quantity() && !is_missing(&cell.text)).count()
}

/// The words before a row's first number.
fn label(row: &Line) -> String {
    row.cells[..label_length(row)].iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" ").trim().to_owned()
}

/// Where the rows start and end. A line that may be a damaged row counts as a row, so that it is refused and not lost.
fn extent(lines: &[&Line], separator: Separator) -> [usize; 2] {
    let numbers = |line: &Line| (0..line.cells.len()).filter(|&at| line.cells[at].is_number()).collect::<Vec<_>>();
    let filled: Vec<&Line> = lines.iter().copied().filter(|line| line.has_number()).collect();
    // Titles may hold numbers too, so the model of a row comes from the lower half.
    let Some(model) = filled[filled.len() / 2..].iter().max_by_key(|line| numbers(line).len()) else { return [0, 0] };
    let columns = numbers(model);
    let count = |line: &Line, test: fn(&Cell) -> bool| {
        columns.iter().map_while(|&at| line.cells.get(at)).filter(|cell| test(cell)).count()
    };
    let is_row = |line: &&Line| count(line, |cell| cell.is_number()) >= columns.len().min(2);
    let may_be_row = |line: &&&Line| {
        let is_caption = ["table", "tabla"].iter().any(|word| line.at(0).eq_ignore_ascii_case(word));
        let is_sentence = separator == Separator::Space
            && line.at(0).chars().all(char::is_alphabetic)
            && !is_missing(line.at(0))
            && numbers(line).len() < 2
            && (is_caption || columns[0] == 0 && line.cells.len() > model.cells.len());
        (count(line, |cell| cell.is_number() || is_missing(&cell.text)) > 0 && !is_sentence)
            || count(line, |cell| cell.is_quantity()) >= columns.len().min(2)
    };
    let first = lines.iter().position(is_row).unwrap_or(0);
    let mut start = first - lines[..first].iter().rev().take_while(may_be_row).count();
    // A lone word is no heading, so numbers above it belong to the table.
    if start > 1 && lines[start - 1].cells.len() == 1 && lines[start - 2].cells.iter().all(Cell::is_number) {
        start -= 2;
    }
    [start, lines.iter().rposition(|line| is_row(line) || may_be_row(&line)).map_or(start, |last| last + 1)]
}

/// The columns that hold numbers, or were meant to: one of `300 K` is to be refused, and not taken for text.
fn numeric_columns(rows: &[Line]) -> Vec<usize> {
    // For each column: its numbers, quantities, marks of a missing value, and other texts.
    let mut counts = vec![[0_usize; 4]; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for (at, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()).filter(|(_, it)| !it.text.is_empty()) {
        let is_dash = !cell.text.contains(char::is_alphanumeric);
        let kinds = [cell.is_number(), cell.is_quantity(), is_missing(&cell.text) || is_dash];
        counts[at][kinds.iter().position(|&is| is).unwrap_or(3)] += 1;
    }
    let is_numeric = |[numbers, quantities, missing, texts]: [usize; 4]| {
        (numbers > 0 && numbers + quantities + missing >= texts) || 2 * quantities > rows.len()
    };
    (0..counts.len()).filter(|&at| is_numeric(counts[at])).collect()
}
