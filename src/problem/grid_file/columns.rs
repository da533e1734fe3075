//! Reads a grid file by its headings, and passes over the columns that they do not name.

use super::role::{Role, role};
use super::rows::Row;
use crate::problem::sheet::{self, Cell, Line, Number, Separator, Sheet, not_a_number, out_of_step};
use crate::text::Text;

/// A file whose headings name the cells' ends, or the vertices.
pub(super) struct Headed<'a> {
    heading: Line<'a>,
    /// The columns to read, in the order of their roles.
    columns: Vec<(Role, usize)>,
    /// Whether it has a column for each axis. One may then end before the other.
    has_both_axes: bool,
    separator: Separator,
    rows: Vec<Line<'a>>,
}

impl<'a> Headed<'a> {
    /// `axis` picks between the columns of x and those of y.
    pub fn find(text: &'a str, axis: char) -> Option<Self> {
        let Sheet { separator, mut lines } = Sheet::read(text)?;
        let mut found = None;
        for (at, line) in lines.iter().enumerate().take(1000) {
            if !line.has_number()
                && found.as_ref().is_none_or(|(_, last): &(_, Line)| last.is_comment || !line.is_comment)
            {
                // Only a row of units and a rule may lie between the headings and the rows.
                let is_filler =
                    |line: &Line| line.is_rule() || line.cells.iter().all(|cell| sheet::is_unit(&cell.text));
                let mut below = lines.iter().enumerate().skip(at + 1);
                let (start, first) =
                    below.find(|(_, line)| !line.is_comment && (line.has_number() || !is_filler(line)))?;
                let heading = line.recut(first.cells.len());
                if !chosen(&heading, axis).is_empty() && (first.has_number() || !line.is_comment) {
                    found = Some((start, heading));
                }
            }
            let words = sheet::words(sheet::without_comment(line.text));
            let is_row = found.is_some() && line.has_number();
            if !line.is_comment && (is_row || !words.is_empty() && !sheet::is_heading(&words)) {
                break;
            }
        }
        let (start, heading) = found?;
        lines.drain(..start);
        lines.retain(|line| !line.is_comment);
        let (columns, has_both_axes) = (chosen(&heading, axis), chosen(&heading, 'x') != chosen(&heading, 'y'));
        Some(Self { heading, columns, has_both_axes, separator, rows: lines })
    }

    /// Whether the headings rule out `plain`, the rows as they are read without them.
    pub fn contradicts(&self, name: &str, plain: &[Row]) -> bool {
        let filled = |line: &Line| (0..line.cells.len()).filter(|&at| !line.at(at).is_empty()).collect::<Vec<_>>();
        let headings = filled(&self.heading);
        let is_misplaced = |&(role, column): &(Role, usize)| role <= Role::Right && headings[role as usize] != column;
        let misread = match plain.first().map(|row| row.numbers().len()) {
            Some(3) => headings.len() == 3 && self.repeated().is_none() && self.columns.iter().any(is_misplaced),
            // Under "i,x" the row "1,5" is two numbers. Under "x, mm" it is one.
            _ => {
                matches!(headings[..], [_, second] if !sheet::is_unit(self.heading.at(second)))
                    && self.rows.iter().all(|row| filled(row).len() == 2)
            }
        };
        // A first row with a long note passes for a title.
        misread || (self.rows.len() > plain.len() && self.read(name).is_ok_and(|rows| rows.len() > plain.len()))
    }

    /// Whether the headings say no more than a file without any is taken to mean.
    pub fn is_plain(&self) -> bool {
        self.heading.cells.len() == 1
            || (self.heading.cells.len() == 3 && self.columns == [(Role::Left, 0), (Role::Mid, 1), (Role::Right, 2)])
    }

    fn repeated(&self) -> Option<[usize; 2]> {
        self.columns.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1])
    }

    pub fn read(&self, name: &str) -> Result<Vec<Row>, Text> {
        if let Some(columns) = self.repeated() {
            return Err(self.unclear(name, columns));
        }
        let is_filled = |row: &Line| self.columns.iter().any(|&(_, column)| !row.at(column).is_empty());
        let end = self.rows.iter().rposition(|row| !self.has_both_axes || is_filled(row)).map_or(0, |last| last + 1);
        let rows = self.rows[..end].iter().map(|row| self.row(name, row)).collect::<Result<Vec<_>, _>>()?;
        match self.rival(&rows) {
            Some(other) => Err(self.unclear(name, [self.columns[0].1, other])),
            None => Ok(rows),
        }
    }

    fn row(&self, name: &str, row: &Line) -> Result<Row, Text> {
        let width = self.heading.cells.len();
        // Where spaces part the cells, one too few or too many shifts the rest.
        let is_shifted = self.separator == Separator::Space
            && (self.rows[0].cells.iter().take(width).skip(row.cells.len()).any(Cell::is_number)
                || row.cells.len() > width && self.columns.iter().any(|&(_, column)| column + 1 == width));
        if is_shifted || row.cells.get(width).is_some_and(Cell::is_quantity) {
            return Err(out_of_step(name, row.number));
        }
        let number = |&(_, column): &(Role, usize)| {
            Number::read(row.at(column)).ok_or_else(|| not_a_number(name, row.number, row.at(column), false))
        };
        let numbers = self.columns.iter().map(number).collect::<Result<Vec<_>, _>>()?;
        Ok(match numbers[..] {
            [left, right] => Row::new(row.number, &[left, left.halfway_to(&right), right]),
            _ => Row::new(row.number, &numbers),
        })
    }

    /// A column with an unknown heading that may be the one that was meant: it holds what look like mid-nodes, or it
    /// stands beside "nodes" that only number the rows.
    fn rival(&self, rows: &[Row]) -> Option<usize> {
        let firsts: Vec<f64> = rows.iter().map(|row| row.numbers()[0].value).collect();
        let are_labels = self.columns[0].0 == Role::Vertex && sheet::counts_rows(&firsts);
        let fits = |value: f64, row: &Row| match row.numbers() {
            [left, _, right] => self.columns.len() == 2 && left.value < value && value < right.value,
            _ => are_labels,
        };
        let mut others = (0..self.heading.cells.len()).filter(|&at| self.columns.iter().all(|column| column.1 != at));
        others.find(|&at| {
            let holds = |(row, line): (&Row, &Line)| Number::read(line.at(at)).is_some_and(|it| fits(it.value, row));
            role(self.heading.at(at)).is_none() && rows.iter().zip(&self.rows).all(holds)
        })
    }

    fn unclear(&self, name: &str, [one, other]: [usize; 2]) -> Text {
        text!(
            "{name}, line {line}: the headings do not tell columns {one} and {other} apart. Name the grid's columns \
             left, mid and right, or x, and remove the others.",
            name,
            line = self.heading.number,
            one = one.min(other) + 1,
            other = one.max(other) + 1
        )
    }
}

/// The columns that hold the grid: those of cells if both ends are named, or else the best named for vertices.
fn chosen(heading: &Line, axis: char) -> Vec<(Role, usize)> {
    let named = heading.cells.iter().enumerate().filter_map(|(at, cell)| Some((role(&cell.text)?, at)));
    let named: Vec<_> = named.collect();
    let has_own = named.iter().any(|((_, of), _)| *of == Some(axis));
    let mut columns: Vec<(Role, usize)> = Vec::new();
    for role in [Role::Left, Role::Mid, Role::Right, Role::Axis, Role::Position, Role::Vertex] {
        let fits = |(own, of): (Role, Option<char>)| own == role && (!has_own || of.is_none_or(|of| of == axis));
        columns.extend(named.iter().filter(|column| fits(column.0)).map(|&(_, at)| (role, at)));
    }
    let has_ends = [Role::Left, Role::Right].iter().all(|end| columns.iter().any(|column| column.0 == *end));
    let best = columns.iter().map(|column| column.0).find(|&role| role > Role::Right);
    columns.retain(|&(role, _)| if has_ends { role <= Role::Right } else { Some(role) == best });
    columns
}
