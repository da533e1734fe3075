//! Turns a parametric curve into flat polynomial pieces that match it to rounding.
//!
//! Each piece is a graph over its chord, so the speed of the parameter does not matter. Pieces that do not fit are
//! halved, and neighbours that fit together are joined again, which leaves a joint at each corner of the curve.

use crate::basis::{Point, distance};
use crate::error::{Error, Result};
use crate::mesh::plane::{cross, dot, minus, rounding, shown};
use crate::mesh::{Curve, bounds};
use crate::text::rounded;

/// The steps at which the whole curve is looked at, so that no piece passes over a narrow feature.
const SURVEY: usize = 1024;
/// The steepest that a piece may be to its chord. An arc of 30 degrees passes.
const SLOPE: f64 = 0.3;
const MOST_TRIALS: usize = 30_000;

/// The points of a curve at some values of its parameter.
type Points<'a> = &'a dyn Fn(&[f64]) -> Vec<Point>;
type Piece = ([f64; 2], Curve);

struct Tracer<'a> {
    field: &'a str,
    points: Points<'a>,
    survey: Vec<(f64, Point)>,
    extent: f64,
    noise: f64,
    trials: usize,
}

fn steps([from, to]: [f64; 2], count: usize) -> Vec<f64> {
    (0..count).map(|step| from + (to - from) * (step as f64 / count as f64)).chain([to]).collect()
}

/// The pieces of a curve as its parameter runs over `range`, up or down. There is at least one.
pub fn trace(field: &str, points: Points, mut range: [f64; 2]) -> Result<Vec<Curve>> {
    // Rounding may put an end just past the reach of a root, as in sqrt(0.09 - s^2).
    for (end, point) in points(&range).into_iter().enumerate() {
        if point.iter().any(|at| at.is_nan()) {
            range[end] += (range[1 - end] - range[end]).signum() * rounding([range[end], 0.0]);
        }
    }
    let mut tracer = Tracer { field, points, survey: Vec::new(), extent: 0.0, noise: 0.0, trials: 0 };
    let places = steps(range, SURVEY);
    let survey = tracer.at(&places)?;
    let [low, high] = bounds(survey.iter().copied());
    tracer.survey = places.into_iter().zip(survey).collect();
    tracer.extent = distance(low, high);
    tracer.noise = 1e-13 * tracer.extent + 4.0 * rounding(low).max(rounding(high));
    Ok(tracer.pieces(range, 0)?.into_iter().map(|piece| piece.1).collect())
}

impl Tracer<'_> {
    fn at(&self, places: &[f64]) -> Result<Vec<Point>> {
        let points = (self.points)(places);
        let Some((&s, _)) = places.iter().zip(&points).find(|(_, it)| !it.iter().all(|at| at.abs() < 1e100)) else {
            return Ok(points);
        };
        let message = text!(
            "This curve is not finite at s = {s}. Look for a division by zero or a root of a negative number.",
            s = rounded(s, 6)
        );
        Err(Error::input(self.field, message))
    }

    fn pieces(&mut self, range @ [from, to]: [f64; 2], depth: usize) -> Result<Vec<Piece>> {
        if let Some(piece) = self.fit(range, 1.0)? {
            return Ok(vec![piece]);
        }
        let half = (from + to) / 2.0;
        if depth == 100 || half == from || half == to {
            let ends = self.at(&range)?;
            if distance(ends[0], ends[1]) < 1e-7 * self.extent {
                return Ok(vec![(range, Curve::straight([ends[0], ends[1]]))]);
            }
            let (s, from, to) = (rounded(half, 6), shown(ends[0]), shown(ends[1]));
            let message = text!("This curve jumps from {from} to {to} at s = {s}. Make it continuous.", from, to, s);
            return Err(Error::input(self.field, message));
        }
        let mut pieces = self.pieces([from, half], depth + 1)?;
        let seam = pieces.len();
        pieces.extend(self.pieces([half, to], depth + 1)?);
        // Joining is more lenient than halving, or a corner that one piece only just hides would stay a piece.
        let ([start, _], [_, end]) = (pieces[seam - 1].0, pieces[seam].0);
        let (middle, lopsided) = ((start + end) / 2.0, !(0.25..0.75).contains(&((half - start) / (end - start))));
        if let Some(piece) = self.fit([start, end], 30.0)? {
            pieces[seam - 1] = piece;
            pieces.remove(seam);
        } else if lopsided
            && let (Some(a), Some(b)) = (self.fit([start, middle], 30.0)?, self.fit([middle, end], 30.0)?)
        {
            (pieces[seam - 1], pieces[seam]) = (a, b);
        }
        Ok(pieces)
    }

    /// One piece for a range, if it is flat and matches to so many times the noise.
    fn fit(&mut self, range: [f64; 2], lenience: f64) -> Result<Option<Piece>> {
        self.trials += 1;
        if self.trials > MOST_TRIALS {
            let message = text!("This curve has too many bends, or too rough a formula, to be meshed. Simplify it.");
            return Err(Error::limit(self.field, message));
        }
        let (samples, allowed) = (self.at(&steps(range, 37))?, lenience * self.noise);
        let ends = [samples[0], samples[samples.len() - 1]];
        let (chord, within) = (distance(ends[0], ends[1]), |s: f64| (s > range[0]) != (s > range[1]));
        let checks = || samples.iter().copied().chain(self.survey.iter().filter(|it| within(it.0)).map(|it| it.1));
        if chord <= allowed {
            return Ok(checks()
                .all(|it| distance(it, ends[0]) <= 2.0 * allowed)
                .then(|| (range, Curve::straight(ends))));
        }
        let unit = minus(ends[1], ends[0]).map(|part| part / chord);
        let steep = |step: Point| cross(unit, step).abs() > SLOPE * dot(unit, step) + allowed;
        let jumps = |step: Point| dot(unit, step) > 0.6 * chord + allowed;
        if samples.windows(2).map(|pair| minus(pair[1], pair[0])).any(|step| steep(step) || jumps(step)) {
            return Ok(None);
        }
        let fraction = |point: Point| dot(unit, minus(point, ends[0])) / chord;
        let height = |point: Point| cross(unit, minus(point, ends[0]));
        if checks().all(|point| height(point).abs() <= self.noise) {
            return Ok(Some((range, Curve::straight(ends))));
        }
        let (mut brackets, mut found) = (vec![range; Curve::nodes().len()], Vec::new());
        for _ in 0..52 {
            let middles: Vec<f64> = brackets.iter().map(|[from, to]| (from + to) / 2.0).collect();
            found = self.at(&middles)?;
            for (node, &t) in Curve::nodes().iter().enumerate() {
                brackets[node][usize::from(fraction(found[node]) > t)] = middles[node];
            }
        }
        let offset = |(&t, &point): (&f64, &Point)| (t, [-unit[1], unit[0]].map(|part| part * height(point)));
        let curve = Curve::bowed(ends, Curve::nodes().iter().zip(&found).map(offset).collect(), 0.0);
        let misses = |point: Point| (cross(unit, curve.offset(fraction(point))) - height(point)).abs() > allowed;
        let fits = curve.depth() < 2.0 * SLOPE * chord && !checks().any(misses);
        Ok(fits.then_some((range, curve)))
    }
}
