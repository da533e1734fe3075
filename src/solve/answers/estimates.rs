//! The error of each value, from the same value of another solution.
//!
//! Two solutions can agree in one number by chance. So a value at a point is compared over its whole cell, and any value
//! is taken to share a part of the solutions' distance in L2.

use super::reading::Reading;
use super::{ByName, Found};
use crate::basis::Rule;
use crate::error::{Warning, WarningCode};
use crate::field::Quantity;
use crate::formula::{Expr, Measured};
use crate::problem::{Needed, Problem};
use crate::text::rounded;

/// That part.
pub const SHARED: f64 = 0.1;
/// Rounding, which two solutions may have in common.
const ROUNDING: f64 = 1e-13;
/// A value that is small beside its terms is asked for no more than this many times their accuracy.
const MOST_CANCELLATION: f64 = 100.0;

/// The estimated errors in a [`Reading`].
#[derive(Clone, Default)]
pub struct Doubts {
    /// One for each measure.
    measures: Vec<f64>,
    /// That of the time of an event.
    pub time: f64,
    eigenvalue: f64,
}

/// The largest difference between two readings of a measure's formula in the cell where it was taken.
fn gap_nearby(problem: &Problem, needed: &Needed, own: &Reading, other: &Reading, found: &Found) -> Option<f64> {
    let (cell, mesh) = (found.location?.cell, own.snapshot.field.mesh());
    let [mine, theirs] = [own, other].map(|reading| Quantity::new(&[reading.filled(problem, &needed.measure.formula)]));
    let (shape, degree) = (mesh.cells[cell].shape, own.snapshot.field.space.degree());
    // On a side the formula may hold the normal, which the inside has not.
    needed.sides.is_none().then_some(())?;
    let here =
        own.snapshot.in_cell(&mine, cell, &Rule::gauss(shape, if mesh.dimension() == 1 { degree + 2 } else { 4 }));
    let gaps = here
        .iter()
        .map(|&(value, point)| (value - other.snapshot.at(&theirs, other.snapshot.field.mesh().nearest(point))).abs());
    let gap = gaps.fold(0.0, f64::max);
    if needed.measure.kind != Measured::Root {
        return Some(gap);
    }
    let [s, _] = found.location?.reference;
    let ends =
        own.snapshot.in_cell(&mine, cell, &Rule::at([(s - 1e-3).max(0.0), (s + 1e-3).min(1.0)].map(|s| [s, 0.0])));
    let width = (here[here.len() - 1].1[0] - here[0].1[0]).abs();
    Some((gap * (ends[1].1[0] - ends[0].1[0]) / (ends[1].0 - ends[0].0).abs()).min(width))
}

impl Doubts {
    /// Adds the difference from an `other` reading times a factor. `distance` is that of the two solutions in L2.
    pub fn add(&mut self, problem: &Problem, own: &Reading, other: &Reading, distance: f64, factor: f64) {
        self.measures.resize(own.found.len(), 0.0);
        for (place, needed) in problem.output.questions.measures.iter().enumerate() {
            let (found, nearby) = (&own.found[place], gap_nearby(problem, needed, own, other, &own.found[place]));
            let gap =
                Some((found.value - other.found[place].value).abs()).filter(|gap| !gap.is_nan()).unwrap_or(found.size);
            self.measures[place] += factor * gap.max(nearby.unwrap_or(0.0)).max(SHARED * distance * found.size);
        }
        self.eigenvalue += factor * (own.snapshot.eigenvalue - other.snapshot.eigenvalue).abs();
        let (gap, span) = ((own.snapshot.time - other.snapshot.time).abs(), own.snapshot.time - problem.start());
        self.time += if gap > 0.0 { factor * gap.max(SHARED * distance * span) } else { 0.0 };
    }

    /// Raises them to a share of each measure's size, for an error that no comparison shows.
    pub fn raise(&mut self, reading: &Reading, share: f64) {
        self.measures.iter_mut().zip(&reading.found).for_each(|(doubt, found)| *doubt = doubt.max(share * found.size));
    }

    /// How far a value moves as each measure in turn does by its `step`, and the time and the eigenvalue by `wait`.
    fn spread(
        problem: &Problem,
        reading: &Reading,
        expr: &Expr,
        step: &dyn Fn(usize, &Found) -> f64,
        wait: [f64; 2],
    ) -> f64 {
        let (value, own, mut moved) = (reading.number(problem, expr), expr.placeholders(), reading.clone());
        let mut sum = 0.0;
        for (place, _) in problem.output.questions.measures.iter().enumerate().filter(|it| own.contains(&it.1.var)) {
            let shifted = |sign: f64| {
                moved.found[place].value = reading.found[place].value + sign * step(place, &reading.found[place]);
                (moved.number(problem, expr) - value).abs()
            };
            sum += [-1.0, 1.0, 0.0].map(shifted).into_iter().fold(0.0, f64::max);
        }
        moved.snapshot.time += wait[0];
        moved.snapshot.eigenvalue += wait[1];
        sum + (moved.number(problem, expr) - value).abs()
    }

    fn of_value(&self, problem: &Problem, reading: &Reading, expr: &Expr) -> f64 {
        let step = |place: usize, found: &Found| self.measures[place] + found.noise + ROUNDING * found.size;
        Self::spread(
            problem,
            reading,
            expr,
            &step,
            [self.time, self.eigenvalue + ROUNDING * reading.snapshot.eigenvalue.abs()],
        )
    }

    /// The estimated absolute error of each value, and of the time of an event.
    pub fn of_values(&self, problem: &Problem, reading: &Reading) -> ByName<f64> {
        let values = problem.output.questions.values.iter();
        let mut all =
            ByName(values.map(|(name, it)| (name.clone(), self.of_value(problem, reading, &it.expr))).collect());
        if self.time > 0.0 && all.get("time").is_none() {
            all.0.push(("time".to_owned(), self.time));
        }
        all
    }

    /// The relative error of each value. One that cannot be told from 0 is measured against its terms.
    fn relative(&self, problem: &Problem, reading: &Reading) -> Vec<f64> {
        let of = |expr: &Expr| {
            let (value, doubt) = (reading.number(problem, expr).abs(), self.of_value(problem, reading, expr));
            let terms = 1e6 * Self::spread(problem, reading, expr, &|_, found| 1e-6 * found.size, [0.0; 2]);
            let error = doubt / value.max(if value > 3.0 * doubt { terms / MOST_CANCELLATION } else { terms });
            if error.is_nan() { 0.0 } else { error }
        };
        problem.output.questions.values.iter().map(|(_, formula)| of(&formula.expr)).collect()
    }

    /// The cells that hold the points of the values whose relative error is over what is `allowed`.
    pub fn cells_at_fault(&self, problem: &Problem, reading: &Reading, allowed: f64) -> Vec<usize> {
        let (questions, errors) = (&problem.output.questions, self.relative(problem, reading));
        let poor = questions.values.iter().zip(errors).filter(|it| it.1 > allowed).map(|((_, it), _)| &it.expr);
        let needed = reading.found.iter().zip(questions.needed_for(poor)).filter(|it| it.1);
        needed.filter_map(|(found, _)| Some(found.location?.cell)).collect()
    }

    /// The largest of those, and of the time's. At the start there is nothing that a better solve would mend.
    pub fn worst(&self, problem: &Problem, reading: &Reading) -> f64 {
        let span = reading.snapshot.time - problem.start();
        if problem.time.is_some() && span == 0.0 {
            return 0.0;
        }
        self.relative(problem, reading).into_iter().fold(self.time / span.max(f64::MIN_POSITIVE), f64::max)
    }
}

/// A warning for each value that there is none of, or whose relative error is over what is `allowed`.
pub fn shortfalls(problem: &Problem, reading: &Reading, doubts: Option<&Doubts>, allowed: f64) -> Vec<Warning> {
    let (questions, errors) = (&problem.output.questions, doubts.map(|doubts| doubts.relative(problem, reading)));
    let of_value = |(place, (name, formula)): (usize, &(String, crate::formula::Formula))| {
        let error = errors.as_ref().map_or(0.0, |errors| errors[place]);
        let (code, message) = if !reading.number(problem, &formula.expr).is_finite() {
            let message = text!(
                "{name} has no value. Look for a root that does not exist, a division by zero, or a point at which the \
                 formula is not a number.",
                name
            );
            (WarningCode::Ignored, message)
        } else if error > allowed && problem.variables().are_ordinary() {
            let message = text!(
                "{name} still changes as the steps are refined, by about {shown} of its size. The equations may magnify \
                 small errors, as chaotic ones do. End sooner, or set a smaller time.tolerance.",
                name,
                shown = rounded(error, 2)
            );
            (WarningCode::Tolerance, message)
        } else if error > allowed {
            let message = text!(
                "{name} still changes as the solution is refined, by about {shown} of its size. It may be infinite, as \
                 a flux is beside a jump in the prescribed values, and a gradient at an inner corner. If not, set a \
                 smaller method.tolerance, or use more cells.",
                name,
                shown = rounded(error, 2)
            );
            (WarningCode::Tolerance, message)
        } else {
            return None;
        };
        Some(Warning::new(code, message).at(&formula.field))
    };
    let mut warnings: Vec<Warning> = questions.values.iter().enumerate().filter_map(of_value).collect();
    let late =
        doubts.map(|doubts| doubts.time).filter(|&doubt| doubt > allowed * (reading.snapshot.time - problem.start()));
    warnings.extend(late.map(|doubt| {
        let message = text!(
            "The time at which this first holds is uncertain by about {doubt}. Set a smaller method.tolerance, or ask \
             for a level that the solution passes more quickly.",
            doubt = rounded(doubt, 2)
        );
        Warning::new(WarningCode::Tolerance, message).at("time.until")
    }));
    warnings
}
