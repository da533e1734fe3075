//! A solution in 1D, or its error, as a curve.

use super::axes::{Key, Plot, quantity};
use super::drawing::{Dot, Drawing, LIFT, Pen};
use super::mesh::Nodes;
use super::sample::{Sample, Snapshot};
use super::scale::Span;
use super::{Layout, Request};
use crate::basis::Point;

/// About how many samples a curve has.
const BUDGET: usize = 3000;

/// The samples of the cells in a window, and how many each cell has.
pub struct Curve {
    pub samples: Vec<Sample>,
    count: usize,
}

impl Curve {
    pub fn new(snapshot: &Snapshot, window: Span, error: bool) -> Self {
        let cells = snapshot.cells_in(&[window]);
        // An error is least at the nodes, so it is always sampled between them.
        let least = if error { snapshot.field.space().degree() + 2 } else { 1 };
        let parts = (BUDGET / cells.len().max(1)).max(least);
        Self { samples: snapshot.along(&cells, parts, true), count: parts + 1 }
    }

    /// The line on the page, and both ends of each jump. Points that crowd into a column are cut down to the highest
    /// and the lowest, so no spike is lost.
    pub fn trace(&self, plot: &Plot, value: &dyn Fn(&Sample) -> f64) -> (Vec<Point>, Vec<Point>) {
        let (mut line, mut jumps, mut piece) = (Vec::new(), Vec::new(), Vec::<Point>::new());
        let mut finish = |piece: &mut Vec<Point>| {
            for column in piece.chunk_by(|one, next| (2.0 * one[0]).floor() == (2.0 * next[0]).floor()) {
                let (first, last) = (column[0], column[column.len() - 1]);
                let Span(top, bottom) = Span::of(column.iter().map(|point| point[1]));
                let turns = top < first[1].min(last[1]) || bottom > first[1].max(last[1]);
                line.push(first);
                line.extend([[first[0], top], [last[0], bottom]].into_iter().filter(|_| turns));
                line.extend(Some(last).filter(|_| column.len() > 1));
            }
            line.push(LIFT);
            piece.clear();
        };
        for (index, sample) in self.samples.iter().enumerate() {
            let point = plot.place([sample.position[0], value(sample)]);
            let gap = piece.last().filter(|last| index % self.count == 0 && (last[1] - point[1]).abs() > 1.5);
            jumps.extend(gap.into_iter().flat_map(|&last| [last, point, LIFT]));
            if gap.is_some() || !point[1].is_finite() {
                finish(&mut piece);
            }
            piece.extend(Some(point).filter(|point| point[1].is_finite()));
        }
        finish(&mut piece);
        (line, jumps)
    }
}

/// `start` is the initial state of a solution that evolves.
pub fn draw(
    drawing: &mut Drawing,
    request: &Request,
    now: &Snapshot,
    start: Option<&Snapshot>,
    window: Span,
    error: bool,
) -> Layout {
    let curve = Curve::new(now, window, error);
    let seen = || curve.samples.iter().filter(|sample| (window.0..=window.1).contains(&sample.position[0]));
    let compared = now.exact.is_some() && !error;
    let values = seen().flat_map(|sample| [sample.value(error), if compared { sample.exact } else { f64::NAN }]);
    let scale = request.scale(Span::of(values), error);
    let roomy = if request.view.range.is_some() && !error { scale } else { Span(scale.at(-0.04), scale.at(1.04)) };
    let plot = Plot { shows_values: true, ..Plot::fit(drawing, [window, roomy], None, 0.0) };
    plot.over_domain(drawing, &plot.ticks(), Some(&quantity(drawing, error)), true);

    let palette = drawing.palette;
    let pen = Pen::solid(palette.first, if error { 1.5 } else { 2.25 });
    let mut keys = vec![(if error { text!("computed − exact") } else { text!("computed") }, Key::Line(pen))];
    drawing.clip = Some(plot.area);
    if compared {
        let band = Pen::solid(palette.band, 6.0);
        drawing.lines(&curve.trace(&plot, &|sample| sample.exact).0, band);
        keys.push((text!("exact"), Key::Line(band)));
    }
    if let Some(start) = start {
        let faint = Pen { dash: 2.0, ..Pen::solid(palette.axis, 1.0) };
        drawing.lines(&Curve::new(start, window, false).trace(&plot, &|sample| sample.u).0, faint);
        keys.push((text!("initial"), Key::Line(faint)));
    }
    let (line, jumps) = curve.trace(&plot, &|sample| sample.value(error));
    drawing.lines(&jumps, Pen { dash: 2.0, width: 1.0, ..pen });
    drawing.lines(&line, pen);
    drawing.clip = plot.surroundings();
    let cells = now.cells_in(&[window]);
    let degree = if request.stored { 1 } else { now.field.space().degree() };
    let spacing = plot.area[2] / (cells.len() * degree) as f64;
    if spacing >= 5.0 {
        let nodes = Nodes::new(now, &cells, &|sample| plot.place([sample.position[0], sample.value(error)]));
        let radius = (spacing / 4.0).clamp(2.0, 3.5);
        if degree > 1 {
            drawing.dots(&nodes.others, Dot { ink: palette.first, fill: palette.paper, radius: radius - 0.5 });
        }
        let corner = Dot { ink: palette.first, fill: palette.first, radius };
        drawing.dots(&nodes.corners, corner);
        keys.push((if request.stored { text!("vertices") } else { text!("nodes") }, Key::Dot(corner)));
    }
    drawing.clip = None;
    plot.legend(drawing, &keys);
    Layout::Curve(plot)
}
