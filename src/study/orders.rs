//! Observed orders, and the reasons to distrust them.

use super::record::{Measured, Row};
use super::words::{Choice, Norm, Spoilt, Vary};
use crate::field::Errors;
use crate::linalg::max_norm;
use crate::problem::{Name, Nonlinear};
use crate::solve::trial::Outcome;

/// Another error of this share can change an order by 0.15.
const SHARE: f64 = 0.1;
/// Rounding leaves this relative error in the best of solves.
const NOISE: f64 = 100.0 * f64::EPSILON;
/// A change of order that is a sign of trouble.
const WOBBLE: f64 = 0.3;

/// All that is known of the errors of one row.
pub struct Evidence<'a> {
    pub outcome: &'a Outcome,
    pub errors: Errors,
    /// The errors that do not come from what is refined.
    pub others: Vec<(Spoilt, Errors)>,
}

impl Evidence<'_> {
    /// The size that the error would have if every digit were wrong.
    fn size(&self, norm: Norm) -> f64 {
        let (field, l2) = (&self.outcome.solution.field, self.errors.l2 / self.errors.relative.max(f64::MIN_POSITIVE));
        let across = (field.mesh().cells.len() as f64).powf(1.0 / field.mesh().dimension() as f64);
        match norm {
            Norm::L2 => l2,
            Norm::H1 => l2 * across * field.space.degree() as f64 / field.mesh().diameter(),
            _ => max_norm(&field.values()),
        }
    }

    /// The most that rounding, or an iteration that stops short of it, may have left, relative to the size.
    fn most_noise(&self) -> f64 {
        let report = &self.outcome.solution.report;
        let iterated = report.method.nonlinear == Some(Nonlinear::Picard) || report.method.name == Name::Schwarz;
        let last = report.history.last().map_or(1e-11, |iteration| iteration.update.max(1e-11));
        f64::EPSILON * (self.outcome.condition + 10.0 * report.steps as f64) + if iterated { 10.0 * last } else { 0.0 }
    }

    /// Fills in the errors of a row. A condition number overstates rounding by far, so an error within its bound is
    /// marked only once the order has broken off too.
    pub fn measure(&self, row: &mut Row, before: Option<&Row>, vary: Vary) {
        let size = |row: &Row| match vary {
            Vary::Mesh => row.h,
            Vary::Degree => row.degree.map(|degree| 1.0 / degree as f64),
            Vary::Step => row.step,
        };
        let refinement = before.and_then(|before| Some(libm::log(size(before)? / size(row)?)));
        let measured = |norm: Norm| {
            let (error, last) = (norm.of(&self.errors)?, before.and_then(|before| before.errors.get(&norm)));
            let order = last.zip(refinement).map(|(last, refinement)| libm::log(last.error / error) / refinement);
            let order = order.filter(|order| order.is_finite());
            let broken = order.is_some_and(|order| match last.and_then(|last| last.order) {
                Some(earlier) => order < earlier - WOBBLE || (vary != Vary::Degree && order > earlier + 1.0),
                None => order < 0.0,
            });
            let inherited = last.and_then(|last| last.spoilt);
            let noise = if broken || inherited == Some(Spoilt::Rounding) { NOISE + self.most_noise() } else { NOISE };
            // A row's corners lie anywhere in the reference's cells.
            let other = |&&(why, ref other): &&(Spoilt, Errors)| {
                let like = if why == Spoilt::Reference && norm == Norm::Nodal { Norm::Max } else { norm };
                like.of(other).is_none_or(|other| other > SHARE * error)
            };
            let rounding = (error <= noise * self.size(norm)).then_some(Spoilt::Rounding);
            let spoilt = rounding
                .or(self.others.iter().find(other).map(|other| other.0))
                .or(inherited.filter(|_| order.is_some()));
            Some((norm, Measured { error, order, spoilt }))
        };
        row.errors = Norm::CASES.iter().copied().filter_map(measured).collect();
    }
}
