//! The values that most of a sheet has, by a histogram of its area.

use super::{Sheet, Span};

const BINS: usize = 8192;

impl Sheet {
    /// The span of the values without the peaks of singular corners. Each rule is a share of the area, and how far
    /// beyond the rest its values must reach to be left out, as a share of their span.
    pub fn bulk(&self, rules: &[(f64, f64)]) -> Span {
        let (own, mut areas) = (Span::of(self.values()), [0.0; BINS]);
        if !own.is_resolved() {
            return own;
        }
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|vertex| self.vertices[vertex as usize].point);
            let bin = (own.fraction((a[2] + b[2] + c[2]) / 3.0) * BINS as f64) as usize;
            areas[bin.min(BINS - 1)] += ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])).abs();
        }
        let total: f64 = areas.iter().sum();
        let trimmed = |&(tail, excess): &(f64, f64)| {
            let skipped = |bins: &mut dyn Iterator<Item = &f64>| {
                let sums = bins.scan(0.0, |sum, area| Some(std::mem::replace(sum, *sum + area) + area));
                sums.take_while(|&sum| sum < tail * total).count() as f64 / BINS as f64
            };
            let (low, high) = (skipped(&mut areas.iter()), 1.0 - skipped(&mut areas.iter().rev()));
            // A field that is flat but for a small spot has nothing else to show.
            let is_cut = |beyond: f64| beyond > excess * (high - low) && high - low > 2.5 / BINS as f64;
            Span(if is_cut(low) { own.at(low) } else { own.0 }, if is_cut(1.0 - high) { own.at(high) } else { own.1 })
        };
        rules.iter().map(trimmed).fold(own, |span, other| span.narrowed(Some(other)))
    }
}
