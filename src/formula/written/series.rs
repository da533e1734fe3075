//! Series and tables, written out term by term.

use super::Lowering;
use super::refusal::{Fault, MOST_ROWS, MOST_TERMS, Outcome};
use crate::formula::graph::Expr;
use crate::formula::read::{Form, Part, Symbol};
use crate::formula::var::Var;

impl Lowering<'_> {
    /// `sum(term, n, from, to)`. A bound that is not whole, as a slider's may be, takes the terms within it.
    pub(super) fn series(&self, arguments: &[Part]) -> Outcome<Expr> {
        let Form::Name(Symbol::Index(local), _) = self.syntax.parts[arguments[1]] else { return Err(Fault::Bounds) };
        let bound = |part| self.number(part)?.as_constant().filter(|it| it.abs() < 1e15).ok_or(Fault::Bounds);
        let (first, last) = ((bound(arguments[2])? - 1e-9).ceil(), (bound(arguments[3])? + 1e-9).floor());
        let (graph, term, count) = (self.setting.graph, self.number(arguments[0])?, (last - first + 1.0).max(0.0));
        if count > MOST_TERMS as f64 {
            return Err(Fault::Terms);
        }
        // Each term takes a walk over the whole of it, even where little of that depends on the index.
        if count * term.size() as f64 > 20.0 * self.setting.most_nodes as f64 {
            return Err(Fault::Size);
        }
        (0..count as u32).try_fold(graph.constant(0.0), |sum, k| {
            let index = (Var::Index(local as u16), graph.constant(first + f64::from(k)));
            let sum = sum + self.setting.placeholders.borrow_mut().substituted(&term, &index)?;
            if graph.size() > self.setting.most_nodes { Err(Fault::Size) } else { Ok(sum) }
        })
    }

    /// `interp(z, [z1, ...], [v1, ...])`, as a sum of ramps. It has kinks and no jumps, so it can be differentiated.
    pub(super) fn table(&self, arguments: &[Part]) -> Outcome<Expr> {
        let column = |part: Part| match &self.syntax.parts[part] {
            Form::List(entries, _) if entries.len() > MOST_ROWS => Err(Fault::Rows),
            Form::List(entries, _) => entries.iter().map(|&entry| self.number(entry)).collect::<Outcome<Vec<_>>>(),
            _ => Err(Fault::Columns),
        };
        let (z, mut knots, mut values) = (self.number(arguments[0])?, column(arguments[1])?, column(arguments[2])?);
        if knots.len() != values.len() {
            return Err(Fault::Lengths(knots.len(), values.len()));
        }
        let mut numbers: Vec<f64> = knots.iter().map(Expr::as_constant).collect::<Option<_>>().ok_or(Fault::Knots)?;
        if numbers[0] > numbers[1] {
            numbers.reverse();
            knots.reverse();
            values.reverse();
        }
        if !numbers.is_sorted_by(|a, b| a < b && (b - a).is_finite()) {
            return Err(Fault::Knots);
        }
        let ramp = |k: usize| {
            let slope = (&values[k + 1] - &values[k]) / (numbers[k + 1] - numbers[k]);
            slope * (z.max(&knots[k]).min(&knots[k + 1]) - &knots[k])
        };
        Ok((0..knots.len() - 1).fold(values[0].clone(), |sum, k| sum + ramp(k)))
    }
}
