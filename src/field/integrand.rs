//! Compiled formulas whose values are checked, so that one that is not a number is blamed on its key.

use super::CellValues;
use crate::error::{Error, ErrorCode, Result};
use crate::formula::{Expr, Formula, Program, Values, Var, Variables};
use crate::text::rounded;

/// Expressions that are evaluated together.
pub struct Integrand {
    program: Program,
    outputs: usize,
    /// The user's formulas that they are made of.
    suspects: Vec<(Expr, String)>,
    /// u in terms of the computed variable, if they differ.
    output: Option<Expr>,
    /// They name the place.
    variables: Variables,
}

impl Integrand {
    /// For points inside cells.
    pub fn new<'a>(outputs: &[Expr], suspects: impl IntoIterator<Item = &'a Formula>) -> Self {
        let mut suspects = suspects.into_iter().peekable();
        let variables = suspects.peek().map_or_else(|| Variables::usual(2), |formula| formula.variables().clone());
        let suspects = suspects.map(|formula| (formula.expr.clone(), formula.field.clone())).collect();
        Self { program: Program::new(outputs), outputs: outputs.len(), suspects, output: None, variables }
    }

    /// For points on the boundary of cells.
    pub fn one_sided<'a>(outputs: &[Expr], suspects: impl IntoIterator<Item = &'a Formula>) -> Self {
        let mut integrand = Self::new(&outputs.iter().map(Expr::one_sided).collect::<Vec<_>>(), suspects);
        integrand.suspects.iter_mut().for_each(|(expr, _)| *expr = expr.one_sided());
        integrand
    }

    /// For points at which the first unknown is another variable, of which u is this function.
    pub fn with_output(mut self, u: Option<&Expr>) -> Self {
        if let Some(u) = u {
            self.suspects.iter_mut().for_each(|(expr, _)| *expr = expr.substitute(&[(Var::U, u.clone())]));
        }
        Self { output: u.cloned(), ..self }
    }

    /// Evaluates at the present points. A value that is not finite is an `input` error, or `no-convergence` if the
    /// iterate may be the cause.
    pub fn run(&self, cell_values: &mut CellValues) -> Result<()> {
        let values = cell_values.run(&self.program);
        let mut rows = (0..self.outputs).map(|output| values.row(output));
        // Zero times a finite number is zero, and this loop has no branch.
        let faulty = rows.find(|row| row.iter().fold(false, |bad, value| bad | (value * 0.0 != 0.0)));
        match faulty.and_then(|row| row.iter().position(|value| !value.is_finite())) {
            Some(point) => Err(self.blame(cell_values, point)),
            None => Ok(()),
        }
    }

    fn blame(&self, cell_values: &CellValues, point: usize) -> Error {
        let fails = |expr: Expr| {
            let mut values = Values::default();
            Program::new(&[expr]).run(&cell_values.variables, &mut values);
            !values.row(0)[point].is_finite()
        };
        let slope_fails =
            |expr: &Expr| [Var::U, Var::Ux, Var::Uy, Var::X, Var::Y].iter().any(|&var| fails(expr.derivative(var)));
        let suspect = self.suspects.iter().find(|(expr, _)| fails(expr.clone()));
        let at = |var: Var| cell_values.variables.column(var)[point];
        let place = self.variables.describe([at(Var::X), at(Var::Y)]);
        let time = format!("t = {}", rounded(at(Var::T), 5));
        let place = if place.is_empty() { time.clone() } else { place };
        match suspect.or_else(|| self.suspects.iter().find(|(expr, _)| slope_fails(expr))) {
            Some((expr, field)) if !expr.depends_on_unknowns() => {
                let place =
                    if expr.depends_on(&[Var::T]) && place != time { format!("{place}, {time}") } else { place };
                let message = text!(
                    "This is not a finite number at {place}. Look for a division by zero, or a root or logarithm of a \
                     negative number, and guard it with if, abs or max.",
                    place
                );
                Error::input(field, message)
            }
            Some((_, field)) => {
                let message = text!(
                    "This or its derivative is not a finite number at {place}, where the iteration reached u = {u}. Guard \
                     the formula with if, abs or max.",
                    place,
                    u = rounded(self.output.as_ref().map_or(at(Var::U), |u| u.at(&[(Var::U, at(Var::U))])), 5)
                );
                Error::new(ErrorCode::NoConvergence, message).at(field)
            }
            None => Error::new(
                ErrorCode::NoConvergence,
                text!("The numbers overflowed at {place}. Check the size of the data, or change the units.", place),
            ),
        }
    }
}
