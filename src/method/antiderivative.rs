//! The integral of a formula of one variable, from a table of polynomials that grows as it is asked for more.

use crate::basis::gauss;
use crate::field::Span;
use crate::formula::{Expr, Interval, Program, Var};
use std::cell::RefCell;

/// The coefficients of a piece.
const ORDER: usize = 8;
/// How closely a piece must match the formula at its ends, beside the formula's size there.
const ACCURACY: f64 = 1e-10;
/// The formula varies by no more than this factor on a piece, so that small integrals keep their digits.
const MOST_RATIO: f64 = 8.0;
/// Past these the table ends, and a piece is not divided.
const MOST_PIECES: usize = 20_000;
const MOST_HALVINGS: usize = 100;

struct Piece {
    range: Interval,
    /// Of the antiderivative of the interpolant, in powers 1, 2, ... of the coordinate that runs from -1 to 1.
    coefficients: [f64; ORDER],
    /// The integral from the table's first point to its lower end, as the sum of a large and a small part.
    before: [f64; 2],
}

impl Piece {
    /// It comes with the largest misfit at the ends, and the range of the samples.
    fn fit(program: &Program, var: Var, nodes: &[f64], range: Interval) -> (Self, f64, Span) {
        let places = nodes.iter().map(|s| range.middle() + s * range.width() / 2.0);
        let mut values = program.along(var, &places.chain([range.low, range.high]).collect::<Vec<_>>());
        let span = Span::EMPTY.with(&values);
        // Newton's divided differences, then his form multiplied out (Björck and Pereyra 1970).
        for level in 1..ORDER {
            (level..ORDER).rev().for_each(|i| values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - level]));
        }
        for level in (0..ORDER - 1).rev() {
            (level..ORDER - 1).for_each(|i| values[i] -= nodes[level] * values[i + 1]);
        }
        let at = |s: f64| values[..ORDER].iter().rfold(0.0, |sum, coefficient| sum * s + coefficient);
        let misfit = (at(-1.0) - values[ORDER]).abs() + (at(1.0) - values[ORDER + 1]).abs();
        let coefficients = std::array::from_fn(|power| values[power] / (power + 1) as f64);
        (Self { range, coefficients, before: [0.0; 2] }, misfit, span)
    }

    /// By a divided difference, which does not cancel however near the limits are.
    fn integral(&self, from: f64, to: f64) -> f64 {
        let [a, b] = [from, to].map(|at| 2.0 * (at - self.range.middle()) / self.range.width());
        let horner = |[value, mean]: [f64; 2], coefficient: &f64| {
            let value = value * a + coefficient;
            [value, mean * b + value]
        };
        (to - from) * self.coefficients.iter().rfold([0.0; 2], horner)[1]
    }

    fn whole(&self) -> f64 {
        self.integral(self.range.low, self.range.high)
    }
}

/// A sum with its rounding error (Knuth's two-sum).
fn added([large, small]: [f64; 2], term: f64) -> [f64; 2] {
    let sum = large + term;
    let taken = sum - large;
    [sum, small + (large - (sum - taken)) + (term - taken)]
}

#[derive(Default)]
struct Table {
    /// Ascending, and without gaps.
    pieces: Vec<Piece>,
    /// Whether the formula has no value just past the lower end, and the upper.
    closed: [bool; 2],
}

impl Table {
    fn end(&self, side: usize) -> Option<f64> {
        if side == 0 { Some(self.pieces.first()?.range.low) } else { Some(self.pieces.last()?.range.high) }
    }

    fn find(&self, at: f64) -> Option<usize> {
        let index = self.pieces.partition_point(|piece| piece.range.high < at);
        self.pieces.get(index).filter(|piece| piece.range.holds(at)).map(|_| index)
    }

    fn integral(&self, from: f64, to: f64) -> Option<f64> {
        let (low, high) = if from < to { (from, to) } else { (to, from) };
        let first = self.find(low)?;
        let lower = &self.pieces[first];
        if high <= lower.range.high {
            return Some(lower.integral(from, to));
        }
        let (next, upper) = (self.pieces.get(first + 1)?, &self.pieces[self.find(high)?]);
        let between = (upper.before[0] - next.before[0]) + (upper.before[1] - next.before[1]);
        let sum = lower.integral(low, lower.range.high) + between + upper.integral(upper.range.low, high);
        Some(if from < to { sum } else { -sum })
    }
}

pub struct Antiderivative {
    program: Program,
    var: Var,
    nodes: Vec<f64>,
    table: RefCell<Table>,
}

impl Antiderivative {
    pub fn new(expr: &Expr, var: Var) -> Self {
        let nodes = gauss(ORDER).iter().map(|point| 2.0 * point.0 - 1.0).collect();
        Self { program: Program::new(std::slice::from_ref(expr)), var, nodes, table: RefCell::default() }
    }

    /// Not a number, if the formula has no value somewhere between the limits.
    pub fn integral(&self, from: f64, to: f64) -> f64 {
        if from == to || !(to - from).is_finite() {
            return to - from;
        }
        let table = &mut *self.table.borrow_mut();
        let known = table.integral(from, to).or_else(|| {
            [from, to].into_iter().for_each(|at| self.extend(table, from, at));
            table.integral(from, to)
        });
        known.unwrap_or(f64::NAN)
    }

    /// Adds pieces up to `goal` and some way past it, from `start` if they are the first.
    fn extend(&self, table: &mut Table, start: f64, goal: f64) {
        let side = usize::from(goal > table.end(1).unwrap_or(start));
        let from = table.end(side).unwrap_or(start);
        if table.closed[side] || table.find(goal).is_some() || goal == from {
            return;
        }
        let reach = (goal - from).abs().max((from - table.end(1 - side).unwrap_or(from)).abs()).max(1e-3 * from.abs());
        let far = if side == 0 { from - 1.25 * reach } else { from + 1.25 * reach };
        let (mut waiting, mut added_pieces) = (vec![(Interval::new(from, far), 0)], Vec::new());
        while let Some((range, depth)) = waiting.pop() {
            let (piece, misfit, seen) = Piece::fit(&self.program, self.var, &self.nodes, range);
            // The bounds show a peak that lies between the samples.
            let (bound, spread) = (self.program.bound(&[(self.var, range)]), seen.most - seen.least);
            let hides = bound.breaks || bound.width() > 8.0 * spread + 1e-3 * seen.size();
            let even = seen.least.abs().min(seen.most.abs()) * MOST_RATIO >= seen.size();
            let rounding = 100.0 * f64::EPSILON * range.size() * spread / range.width();
            let fits = (even && !hides && misfit <= ACCURACY * seen.size() + rounding) || bound.size() < 1e-200;
            let least = depth == MOST_HALVINGS || range.width() <= 64.0 * f64::EPSILON * range.size();
            let hopeless = least && !piece.whole().is_finite();
            if hopeless || table.pieces.len() + added_pieces.len() >= MOST_PIECES {
                table.closed[side] = true;
                break;
            } else if (fits && piece.whole().is_finite()) || least {
                added_pieces.push(piece);
            } else {
                waiting.extend([side, 1 - side].map(|half| (range.halves()[half], depth + 1)));
            }
        }
        for mut piece in added_pieces {
            if side == 0 {
                piece.before = added(table.pieces.first().map_or([0.0; 2], |next| next.before), -piece.whole());
                table.pieces.insert(0, piece);
            } else {
                piece.before = table.pieces.last().map_or([0.0; 2], |last| added(last.before, last.whole()));
                table.pieces.push(piece);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Scope;

    fn of(text: &str) -> Antiderivative {
        Antiderivative::new(&Scope::new(1, Vec::new()).unwrap().read("d", text, &[Var::U]).unwrap().expr, Var::U)
    }

    #[test]
    fn integrals_match_closed_forms_to_their_own_size() {
        for (text, limits) in [
            ("1 + 5/(1e-7 sqrt(pi)) exp(-((u - 0.3)/1e-7)^2)", vec![[-1.0, 9.0, 15.0], [9.0, 0.3, -11.2]]),
            ("if(0 < u < 1e-6, 1e6 + 1, 1)", vec![[-1.0, 4.0, 6.0], [5e-7, -2.0, -2.5000005]]),
            ("exp(u)", vec![[0.0, -50.0, -1.0], [-41.0, -40.0, (-40f64).exp() - (-41f64).exp()]]),
            ("u^2", vec![[1.0, 0.0, -1.0 / 3.0], [-1e-7, 2e-7, 3e-21]]),
            ("1 + u", vec![[1.0, -0.5, -1.875], [1e-20, 3e-20, 2e-20]]),
            ("1/sqrt(u)", vec![[0.0, 4.0, 4.0]]),
        ] {
            let table = of(text);
            for [from, to, expected] in limits {
                let found = table.integral(from, to);
                assert!((found / expected - 1.0).abs() < 1e-8, "{text} from {from} to {to}: {found}");
            }
        }
    }

    #[test]
    fn there_is_none_where_the_formula_has_no_value() {
        let table = of("sqrt(u)");
        assert!(table.integral(1.0, -1.0).is_nan());
        assert!((table.integral(1e-6, 9.0) - 18.0).abs() < 1e-8);
    }
}
