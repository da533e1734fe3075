//! Where two curves meet.

use crate::mesh::Curve;
use crate::mesh::plane::{bisect, dip};

/// The fractions along each curve at which they cross, touch, or begin or cease to run together.
pub fn contacts(a: &Curve, b: &Curve, epsilon: f64) -> Vec<[f64; 2]> {
    if a.chord() < b.chord() {
        return contacts(b, a, epsilon).into_iter().map(|[on_b, on_a]| [on_a, on_b]).collect();
    }
    let mut found = Vec::new();
    for end in [0.0, 1.0] {
        found.extend(a.passes(b.at(end), epsilon).map(|on_a| [on_a, end]));
        found.extend(b.passes(a.at(end), epsilon).map(|on_b| [end, on_b]));
    }
    // The rest are the zeros of the shorter curve's height above the longer one.
    let height = |t: f64| a.nearest(b.at(t)).1;
    let steps: usize = if a.is_straight() && b.is_straight() { 1 } else { 16 };
    let sample = |t: f64| (t, height(t));
    let lattice: Vec<_> = (0..=steps).map(|step| sample(step as f64 / steps as f64)).collect();
    let (mut samples, ends) = (lattice.clone(), found.len());
    let mut add = |t: f64, [from, to]: [f64; 2]| {
        if !found[..ends].iter().any(|known| (from..=to).contains(&known[1])) {
            found.extend(a.passes(b.at(t), epsilon).map(|on_a| [on_a, t]));
        }
    };
    for own in (0..=steps).filter(|_| steps > 1) {
        let [before, after] = [own.saturating_sub(1), (own + 1).min(steps)];
        let higher = |other: usize| other == own || lattice[other].1.abs() >= lattice[own].1.abs().max(epsilon);
        if higher(before) && higher(after) {
            let (range, sign) =
                ([lattice[before].0, lattice[after].0], (lattice[before].1 + lattice[after].1).signum());
            let lowest = sample(dip(range, &|t| sign * height(t)));
            if lowest.1.abs() <= epsilon {
                add(lowest.0, range);
            }
            samples.insert(samples.partition_point(|it| it.0 < lowest.0), lowest);
        }
    }
    samples.retain(|it| it.1.abs() > epsilon);
    for pair in samples.windows(2).filter(|pair| (pair[0].1 > 0.0) != (pair[1].1 > 0.0)) {
        let range = [pair[0].0, pair[1].0];
        add(bisect(range, &|t| (height(t) > 0.0) == (pair[0].1 > 0.0)), range);
    }
    found
}
