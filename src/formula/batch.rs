//! The points that go into a program, and the values that come out.
//!
//! Each call serves a whole column, so inlining it would only add to the download.

use super::var::Var;

/// A column of values for each variable. A column that was never set reads as 0.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    columns: Vec<Option<Vec<f64>>>,
    zeros: Vec<f64>,
}

impl Batch {
    /// Sets the number of points. Those that stay keep their values, and new ones are 0.
    #[inline(never)]
    pub fn resize(&mut self, len: usize) {
        for column in self.columns.iter_mut().flatten().chain([&mut self.zeros]) {
            column.resize(len, 0.0);
        }
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.zeros.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.zeros.is_empty()
    }

    /// A variable's value at each point.
    pub fn column(&self, var: Var) -> &[f64] {
        self.columns.get(var.column()).and_then(Option::as_ref).unwrap_or(&self.zeros)
    }

    /// A variable's value at each point, to be set.
    #[inline(never)]
    pub fn column_mut(&mut self, var: Var) -> &mut [f64] {
        if var.column() >= self.columns.len() {
            self.columns.resize(1 + var.column().max(Var::Rate.column()), None);
        }
        self.columns[var.column()].get_or_insert_with(|| self.zeros.clone())
    }

    /// Gives a variable one value at every point.
    #[inline(never)]
    pub fn fill(&mut self, var: Var, value: f64) {
        self.column_mut(var).fill(value);
    }
}

/// The outputs of a program's last run, and its scratch space.
#[derive(Clone, Debug, Default)]
pub struct Values {
    pub(super) len: usize,
    pub(super) rows: Vec<f64>,
    pub(super) registers: Vec<f64>,
}

impl Values {
    /// Whether nothing has been run.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// An output's value at each point.
    pub fn row(&self, output: usize) -> &[f64] {
        &self.rows[output * self.len..][..self.len]
    }

    /// Three neighbouring outputs at some of the points.
    #[inline]
    pub fn rows_at(&self, first: usize, points: std::ops::Range<usize>) -> [&[f64]; 3] {
        let row = |output: usize| &self.rows[output * self.len..][points.clone()];
        [row(first), row(first + 1), row(first + 2)]
    }
}
