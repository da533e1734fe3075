//! Observed orders, and the reasons to distrust them.

use super::record::{Measured, Row};
use super::words::{Choice, Norm, Spoilt, Vary};
use crate::field::{Errors, Field};
use crate::linalg::max_norm;
use crate::problem::{Name, Nonlinear};
use crate::solve::ByName;
use crate::solve::trial::Outcome;
use std::collections::BTreeMap;

/// Another error of this share can change an order by 0.15.
const SHARE: f64 = 0.1;
/// Rounding leaves this relative error in the best of solves.
const NOISE: f64 = 100.0 * f64::EPSILON;
/// A change of order that is a sign of trouble.
const WOBBLE: f64 = 0.3;

/// All that is known of the errors of one row.
pub struct Evidence<'a> {
    /// The names of the values that are eigenvalues.
    pub eigenvalues: &'a [String],
    pub outcome: &'a Outcome,
    /// Those of each unknown that has something to be measured against.
    pub errors: Vec<Option<Errors>>,
    /// The errors of each unknown that do not come from what is refined.
    pub others: Vec<(Spoilt, Vec<Errors>)>,
    /// The values that stand for the true ones, then worse ones whose distance bounds their error.
    pub truth: &'a [ByName<f64>; 2],
    /// What the outcome's second solve shows, and the factor from its distance to that error.
    pub second: Option<(Spoilt, f64)>,
}

/// About how many cells lie along one axis.
fn across(field: &Field) -> f64 {
    (field.mesh().cells.len() as f64).powf(1.0 / field.mesh().dimension() as f64)
}

impl Evidence<'_> {
    /// The size that the error would have if every digit were wrong. A vector is measured as a whole.
    fn size(&self, unknown: usize, norm: Norm) -> f64 {
        let (solution, variables) = (&self.outcome.solution, &self.outcome.solution.variables);
        let all = solution.unknowns().zip(&self.errors).enumerate();
        let parts = all.filter(|it| variables.whole(it.0) == variables.whole(unknown));
        parts.filter_map(|(_, (field, errors))| Some(Self::size_of(field, errors.as_ref()?, norm))).fold(0.0, f64::max)
    }

    fn size_of(field: &Field, errors: &Errors, norm: Norm) -> f64 {
        let l2 = errors.l2 / errors.relative.max(f64::MIN_POSITIVE);
        match norm {
            Norm::L2 => l2,
            Norm::H1 => l2 * across(field) * field.space.degree() as f64 / field.mesh().diameter(),
            _ => max_norm(&field.values()),
        }
    }

    /// The most that rounding, or an iteration that stops short of it, may have left, relative to the size.
    fn most_noise(&self) -> f64 {
        let report = &self.outcome.solution.report;
        let iterated = report.method.nonlinear == Some(Nonlinear::Picard) || report.method.name == Name::Schwarz;
        let last = report.history.last().map_or(1e-11, |iteration| iteration.update.max(1e-11));
        // The condition of an eigenproblem is the ratio of the largest eigenvalue that the mesh has to the least.
        let field = &self.outcome.solution.field;
        let spread = (across(field) * field.space.degree().pow(2) as f64).powi(2);
        let condition = if self.eigenvalues.is_empty() { self.outcome.condition } else { spread };
        f64::EPSILON * (condition + 10.0 * report.steps as f64) + if iterated { 10.0 * last } else { 0.0 }
    }

    /// Fills in the errors of a row.
    pub fn measure(&self, row: &mut Row, before: Option<&Row>, vary: Vary) {
        let size = |row: &Row| match vary {
            Vary::Mesh => row.h,
            Vary::Degree => row.degree.map(|degree| 1.0 / degree as f64),
            Vary::Step => row.step,
        };
        let refinement = before.and_then(|before| Some(libm::log(size(before)? / size(row)?)));
        let names = &self.outcome.solution.variables.unknowns;
        let of_norm = |unknown: usize, norm: Norm| {
            // A row's corners lie anywhere in the reference's cells.
            let other = |&(why, ref other): &(Spoilt, Vec<Errors>)| {
                (
                    why,
                    if why == Spoilt::Reference && norm == Norm::Nodal { Norm::Max } else { norm }.of(&other[unknown]),
                )
            };
            let last = before.and_then(|it| it.error((names.len() > 1).then_some(&names[unknown]), norm));
            let error = [norm.of(self.errors[unknown].as_ref()?)?, self.size(unknown, norm)];
            Some((norm, self.judge(error, self.others.iter().map(other).collect(), last, refinement, vary)))
        };
        let of_unknown = |unknown: usize| -> BTreeMap<Norm, Measured> {
            Norm::CASES.iter().filter_map(|&norm| of_norm(unknown, norm)).collect()
        };
        row.errors = of_unknown(0);
        let named = names.iter().enumerate().filter(|it| names.len() > 1 && self.errors[it.0].is_some());
        row.fields = named.map(|(unknown, name)| (name.clone(), of_unknown(unknown))).collect();
        let sizes = self.outcome.solution.eigenvalue_sizes();
        let of_value = |(name, &value): (&String, &f64)| {
            let gap = |[one, other]: &[ByName<f64>; 2]| {
                Some((one.get(name)? - other.get(name)?).abs()).filter(|it| it.is_finite())
            };
            let error = Some((value - self.truth[0].get(name)?).abs()).filter(|error| error.is_finite())?;
            let mut others = vec![(Spoilt::Reference, gap(self.truth))];
            others.extend(self.second.map(|(why, factor)| (why, gap(&self.outcome.values).map(|gap| factor * gap))));
            let last = before.and_then(|before| before.value_errors.get(name));
            let size = self.eigenvalues.iter().zip(&sizes).find(|it| it.0 == name).map_or(value.abs(), |it| *it.1);
            Some((name.clone(), self.judge([error, size], others, last, refinement, vary)))
        };
        row.value_errors = row.values.iter().filter_map(of_value).collect();
    }

    /// The order of an error, and the doubts about it. A condition number overstates rounding by far, so an error within
    /// its bound is marked only once the order has broken off too.
    fn judge(
        &self,
        [error, size]: [f64; 2],
        others: Vec<(Spoilt, Option<f64>)>,
        last: Option<&Measured>,
        refinement: Option<f64>,
        vary: Vary,
    ) -> Measured {
        let order = last.zip(refinement).map(|(last, refinement)| libm::log(last.error / error) / refinement);
        let order = order.filter(|order| order.is_finite());
        let broken = order.is_some_and(|order| match last.and_then(|last| last.order) {
            Some(earlier) => order < earlier - WOBBLE || (vary != Vary::Degree && order > earlier + 1.0),
            None => order < 0.0,
        });
        let inherited = last.and_then(|last| last.spoilt);
        let noise = if broken || inherited == Some(Spoilt::Rounding) { NOISE + self.most_noise() } else { NOISE };
        let other = others.into_iter().find(|(_, other)| other.is_none_or(|other| other > SHARE * error));
        let rounding = (error <= noise * size).then_some(Spoilt::Rounding);
        let spoilt = rounding.or(other.map(|other| other.0)).or(inherited.filter(|_| order.is_some()));
        Measured { error, order, spoilt }
    }
}
