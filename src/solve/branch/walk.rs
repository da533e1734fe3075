//! A walk along a branch: predict along the tangent, correct across it, and look for folds.

use super::corrector::Corrector;
use super::family::{Family, Found, Place};
use crate::error::{Error, ErrorCode, Result};
use crate::linalg::{dot, max_norm};
use crate::solve::Solution;

/// How far past the range a branch is followed, in case it folds back into it.
const MARGIN: f64 = 0.1;
/// The cosine of the largest turn in one step: 14 degrees, at which a plot still looks smooth.
const STRAIGHT: f64 = 0.97;
/// The most by which a prediction may miss, as a part of its step, without a risk of changing branch.
const MISS: f64 = 0.3;
/// The length of branch over which a vertical asymptote is recognised: several steps, so that no fold is taken for one.
const WINDOW: f64 = 0.15;
/// A change of p by this part of all that it has covered would show in no plot.
const STILL: f64 = 1e-3;

fn rms(values: &[f64]) -> f64 {
    (dot(values, values) / values.len() as f64).sqrt()
}

/// A solution on the branch.
pub struct Station {
    pub p: f64,
    pub fold: bool,
    pub solution: Solution,
}

/// Why a walk along a branch ended.
pub enum End {
    /// It left the range.
    Range,
    /// It came back to its start.
    Loop,
    /// It has had its share of points, at this p.
    Length(f64),
    /// u grows while p all but stands still at this value, next to an end of the range.
    Steep(f64),
    /// It could go no further than this p.
    Lost(f64, Error),
}

/// The places that a walk has passed: the length walked to each, its p, and the size of its u.
#[derive(Default)]
struct Trail(Vec<[f64; 3]>);

impl Trail {
    fn add(&mut self, length: f64, place: &Place) {
        self.0.push([self.0.last().map_or(0.0, |last| last[0]) + length, place.p, rms(&place.u)]);
    }

    /// Whether it climbs along an end of the range. Elsewhere a steep stretch may be a broad fold, which must be passed.
    fn is_steep(&self) -> bool {
        let spread = |part: &[[f64; 3]]| {
            let values = || part.iter().map(|place| place[1]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        let Some(&[length, p, size]) = self.0.last() else { return false };
        let Some(from) = self.0.iter().rposition(|place| place[0] <= length - WINDOW) else { return false };
        size > self.0[from][2] && spread(&self.0[from..]).max(p.min(1.0 - p)) < STILL * spread(&self.0)
    }
}

/// A walk from one solution, in one direction.
pub struct Walk<'a> {
    family: &'a Family<'a>,
    origin: Place,
    here: Place,
    tangent: Place,
    /// The change of u that counts as much as the whole range of p.
    scale: f64,
    /// The longest step.
    stride: f64,
}

fn astray() -> Error {
    Error::new(ErrorCode::NoConvergence, text!("Newton's method found no solution near the last one."))
}

impl<'a> Walk<'a> {
    /// Starts towards larger p if `sign` is 1, and towards smaller if it is -1.
    pub fn new(family: &'a Family<'a>, start: &Solution, p: f64, sign: f64, stride: f64) -> Result<Self> {
        let here = Place { u: start.fields().into_iter().flat_map(|it| it.coefficients).collect(), p };
        let slope = family.linearise(&here)?.slope;
        // Near a fold the slope says nothing of how far u will go.
        let sizes = [rms(&slope).min(20.0 * rms(&here.u)), rms(&slope), rms(&here.u)];
        let scale = sizes.into_iter().find(|&size| size > 1e-6 * rms(&here.u)).unwrap_or(1.0);
        let tangent = Place { u: vec![0.0; slope.len()], p: sign };
        let mut walk = Self { family, origin: here.clone(), here, tangent, scale, stride };
        walk.tangent = walk.tangent_of(&slope);
        Ok(walk)
    }

    fn product(&self, one: &[f64], other: &[f64]) -> f64 {
        dot(one, other) / (one.len() as f64 * self.scale * self.scale)
    }

    fn inner(&self, one: &Place, other: &Place) -> f64 {
        self.product(&one.u, &other.u) + one.p * other.p
    }

    /// The unit tangent at a place with this slope, pointing the way that the walk is going.
    fn tangent_of(&self, slope: &[f64]) -> Place {
        let onward = self.product(slope, &self.tangent.u) + self.tangent.p;
        let p = onward.signum() / (1.0 + self.product(slope, slope)).sqrt();
        Place { u: slope.iter().map(|slope| p * slope).collect(), p }
    }

    /// The solution on the plane through `guess` across the tangent or, if p is `fixed`, at the guess's own p.
    fn correct(&self, guess: &Place, fixed: bool) -> Result<Found> {
        let weight = if fixed { 0.0 } else { 1.0 / (guess.u.len() as f64 * self.scale * self.scale) };
        let u = self.tangent.u.iter().map(|part| weight * part).collect();
        let normal = Place { u, p: if fixed { 1.0 } else { self.tangent.p } };
        let corrector = Corrector { family: self.family, guess, normal, scale: self.scale, last: Default::default() };
        let found = corrector.solve().map_err(|error| {
            if error.code == ErrorCode::NoConvergence && error.field.is_none() { astray() } else { error }
        })?;
        Ok(self.zero_at(&found.place).unwrap_or(found))
    }

    /// The solution u = 0, if this place is only its rounding error, whose signs would be taken for an undershoot.
    fn zero_at(&self, place: &Place) -> Option<Found> {
        let zero = Place { u: vec![0.0; place.u.len()], p: place.p };
        let is_faint = (f64::MIN_POSITIVE..1e-9 * self.scale).contains(&max_norm(&place.u));
        is_faint.then(|| self.family.linearise(&zero).ok())?.filter(|found| max_norm(&found.place.u) == 0.0)
    }

    /// One step of at most this length, with the tangent at its end. It stops on an end of the range.
    fn step(&self, length: f64) -> Result<(Found, Place)> {
        let crossed = |to: f64| [0.0, 1.0].into_iter().find(|end| (end - self.here.p) * (end - to) < 0.0);
        // A step that would stop just short of an end goes all the way.
        let end = crossed(self.here.p + 1.3 * length * self.tangent.p);
        let reach = end.map_or(length, |end| (end - self.here.p) / self.tangent.p);
        let mut guess = self.here.moved(reach, &self.tangent);
        guess.p = end.unwrap_or(guess.p);
        let found = self.correct(&guess, end.is_some())?;
        let (tangent, miss) = (self.tangent_of(&found.slope), found.place.moved(-1.0, &guess));
        // A long miss may have landed on another branch. Only at a kink does a very short step still turn.
        let near =
            rms(&miss.u) <= MISS * reach * rms(&self.tangent.u) + 1e-4 * self.scale && miss.p.abs() <= MISS * reach;
        let smooth = near && self.inner(&tangent, &self.tangent) >= STRAIGHT;
        let kink = length < self.stride / 200.0 && self.inner(&miss, &miss).sqrt() < self.stride / 20.0;
        if (smooth || kink) && crossed(found.place.p).is_none() { Ok((found, tangent)) } else { Err(astray()) }
    }

    /// The place at which p turns back, between here and `beyond`, by regula falsi on the tangent's part in p.
    fn fold(&self, beyond: &Place, tangent: &Place) -> Option<Found> {
        let length = self.inner(&beyond.moved(-1.0, &self.here), &self.tangent);
        let (mut ends, mut best) = ([(0.0, self.tangent.p), (length, tangent.p)], None);
        for _ in 0..12 {
            let [(s0, p0), (s1, p1)] = ends;
            let s = s0 + (s1 - s0) * p0 / (p0 - p1);
            // At the very fold the matrix is singular, and the last place is near enough.
            let Ok(found) = self.correct(&self.here.moved(s, &self.tangent), false) else { break };
            let p = self.tangent_of(&found.slope).p;
            (ends[usize::from(p * p0 <= 0.0)], best) = ((s, p), Some(found));
            if p.abs() < 1e-6 {
                break;
            }
        }
        best
    }

    /// Hands `visit` each solution in turn, and at most about `most` of them.
    pub fn follow(mut self, most: usize, visit: &mut dyn FnMut(Station)) -> End {
        // Solutions outside the range count only if the branch comes back.
        let (mut length, mut outside, mut count) = (self.stride, Vec::new(), 0);
        let mut trail = Trail::default();
        trail.add(0.0, &self.here);
        loop {
            let (p, inside) = (self.here.p, (0.0..=1.0).contains(&self.here.p));
            let leaving = !inside || (p == 0.0 && self.tangent.p < 0.0) || (p == 1.0 && self.tangent.p > 0.0);
            if !(-MARGIN..=1.0 + MARGIN).contains(&p) || outside.len() > 30 + most / 4 {
                return End::Range;
            }
            if count >= most {
                return if leaving { End::Range } else { End::Length(p) };
            }
            if !leaving && trail.is_steep() {
                return End::Steep(p);
            }
            let (found, tangent) = match self.step(length) {
                Ok(taken) => taken,
                Err(_) if length > self.stride / if leaving { 64.0 } else { 2000.0 } => {
                    length /= 2.0;
                    continue;
                }
                Err(error) => return if leaving { End::Range } else { End::Lost(p, error) },
            };
            let place = found.place.clone();
            if tangent.p * self.tangent.p < 0.0 {
                outside.extend(self.fold(&place, &tangent).map(|fold| (fold, true)));
            }
            outside.push((found, false));
            for (found, fold) in if (0.0..=1.0).contains(&place.p) { std::mem::take(&mut outside) } else { Vec::new() }
            {
                let p = found.place.p;
                match self.family.solution(found, fold) {
                    Ok(solution) => visit(Station { p, fold, solution }),
                    Err(error) => return End::Lost(p, error),
                }
                count += 1;
            }
            let [before, after] = [&self.here, &place].map(|place| place.moved(-1.0, &self.origin));
            let passed = self.inner(&before, &tangent) < 0.0 && self.inner(&after, &tangent) >= 0.0;
            if passed && count > 3 && self.inner(&after, &after).sqrt() < length {
                return End::Loop;
            }
            let stride = place.moved(-1.0, &self.here);
            trail.add(self.inner(&stride, &stride).sqrt(), &place);
            self.scale = self.scale.max(rms(&after.u));
            let size = self.inner(&tangent, &tangent).sqrt();
            (self.here, self.tangent) = (place, tangent.moved(1.0 / size - 1.0, &tangent));
            length = (1.5 * length).min(self.stride);
        }
    }
}
