//! The parameter of a sweep, and its values.

use crate::error::{Error, Result};
use crate::problem::{Problem, Scale};
use crate::study::draft::Draft;
use crate::study::settings::Settings;

/// A relative change of the parameter that leaves no count whole.
const NUDGE: f64 = 1.37e-5;

/// Rounding to 15 digits keeps a round value round. One that is all but lost in a sum of this `size` is 0.
pub fn tidy(value: f64, size: f64) -> f64 {
    if value.abs() < 1e-14 * size { 0.0 } else { format!("{value:.14e}").parse().unwrap_or(value) }
}

pub struct Range {
    pub name: String,
    ends: [f64; 2],
    pub logarithmic: bool,
    /// The fraction of the way at which the problem's own value lies, or the nearest end.
    pub own: f64,
    /// Whether the problem takes only whole values of it, as a number of cells does.
    pub is_count: bool,
    /// A value that it can take, and the step to the next, unless it can take any.
    lattice: Option<(f64, f64)>,
}

impl Range {
    /// By default it is that of the first slider or, with no slider, from half the first parameter to twice it.
    pub fn new(base: &Draft, problem: &Problem, settings: &Settings) -> Result<Self> {
        let usual = problem.parameters.iter().position(|parameter| parameter.min.is_some()).unwrap_or(0);
        let Some(parameter) = problem.parameters.get(settings.parameter.unwrap_or(usual)) else {
            let message = text!("A sweep needs a parameter. Add one, such as k = 1, and use it in a formula.");
            return Err(Error::input("study.parameter", message));
        };
        let value = parameter.value;
        let around =
            if value == 0.0 { [0.0, 1.0] } else { [(value / 2.0).min(2.0 * value), (value / 2.0).max(2.0 * value)] };
        let from = settings.range[0].or(parameter.min).unwrap_or(around[0]);
        let to = settings.range[1].or(parameter.max).unwrap_or(around[1]);
        if to - from <= 1e-9 * from.abs().max(to.abs()).max(1e-200) || !(to - from).is_finite() {
            let field = if settings.range[1].is_some() { "study.to" } else { "study.from" };
            return Err(Error::input(field, text!("A sweep's to must be above its from.")));
        }
        let logarithmic =
            settings.scale.unwrap_or(if from > 0.0 { parameter.scale } else { Scale::Linear }) == Scale::Log;
        if logarithmic && from <= 0.0 {
            let message = text!("A logarithmic sweep needs a from above 0. Raise it, or use scale = \"linear\".");
            return Err(Error::input("study.from", message));
        }
        let [low, high, own] = [from, to, value.clamp(from, to)].map(|it| if logarithmic { libm::log(it) } else { it });
        let is_refused = |by: f64| base.clone().with("parameters", &parameter.name, value + by).read().is_err();
        let nudge = NUDGE * if value == 0.0 { 1.0 } else { value };
        let is_count = is_refused(nudge) && is_refused(-nudge);
        let lattice = parameter.min.zip(parameter.step).or(is_count.then_some((value, 1.0)));
        let (name, own) = (parameter.name.clone(), (own - low) / (high - low));
        Ok(Self { name, ends: [from, to], logarithmic, own, is_count, lattice })
    }

    /// The value at a fraction of the way.
    pub fn at(&self, p: f64) -> f64 {
        let [from, to] = self.ends;
        let value =
            if self.logarithmic { libm::pow(from, 1.0 - p) * libm::pow(to, p) } else { (1.0 - p) * from + p * to };
        tidy(value, 0.0)
    }

    /// The fraction of the way at which a value lies.
    pub fn fraction(&self, value: f64) -> f64 {
        let [from, to, own] =
            [self.ends[0], self.ends[1], value].map(|it| if self.logarithmic { libm::log(it) } else { it });
        (own - from) / (to - from)
    }

    /// At most `points` values, evenly spread, and each moved to the nearest step. A range that holds no two steps
    /// asks for what lies between them.
    pub fn values(&self, points: usize) -> Vec<f64> {
        let mut values: Vec<f64> = (0..points).map(|index| self.at(index as f64 / (points - 1) as f64)).collect();
        if let Some((origin, step)) = self.lattice {
            let steps = |value: f64| (value - origin) / step;
            let (first, last) = ((steps(self.ends[0]) - 1e-9).ceil(), (steps(self.ends[1]) + 1e-9).floor());
            if first < last && (last - first).is_finite() {
                for value in &mut values {
                    *value = tidy(origin + step * steps(*value).round().clamp(first, last), origin.abs());
                }
                values.dedup();
            }
        }
        values
    }

    pub fn draft<'a>(&self, base: &Draft<'a>, p: f64) -> Draft<'a> {
        base.clone().with("parameters", &self.name, self.at(p))
    }
}
