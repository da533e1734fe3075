//! Named curves on one pair of axes, under a legend of as many rows as it needs.

use super::axes::{Key, Plot};
use super::drawing::{Drawing, LIFT, Pen};
use super::legend::{self, LEGEND_ROW};
use super::names::Names;
use super::scale::{Span, written};
use crate::basis::Point;

pub struct Trace {
    /// What the legend calls it. With none, it is left out of that.
    pub key: Option<String>,
    /// What a read-out calls its value.
    pub name: String,
    /// The time that it is of, among several.
    pub time: Option<f64>,
    pub pen: Pen,
    /// A value that is no number is a gap. Two points at one place are a jump.
    pub points: Vec<Point>,
    /// By which its values are drawn larger than they are.
    pub factor: f64,
}

pub struct Chart {
    pub names: [String; 2],
    pub spans: [Span; 2],
    pub traces: Vec<Trace>,
}

/// One of several pens. Once the inks run out, they come again in dashes.
pub fn pen(drawing: &Drawing, index: usize) -> Pen {
    let inks = &drawing.palette.series;
    Pen { dash: 5.0 * (index / inks.len()) as f64, ..Pen::solid(inks[index % inks.len()], 2.0) }
}

/// The span of the values of some traces.
pub fn span_of(traces: &[Trace]) -> Span {
    Span::of(traces.iter().flat_map(|trace| &trace.points).map(|point| point[1]))
}

impl Trace {
    pub fn place(&self, plot: &Plot, [x, y]: Point) -> Point {
        plot.place([x, self.factor * y])
    }

    fn draw(&self, drawing: &mut Drawing, plot: &Plot) {
        let (mut line, mut jumps) = (vec![LIFT], Vec::new());
        for point in self.points.iter().map(|&point| if point[1].is_finite() { self.place(plot, point) } else { LIFT })
        {
            let last = line[line.len() - 1];
            let [across, up] = [0, 1].map(|axis| (point[axis] - last[axis]).abs());
            if across < 1e-3 && up > 1.5 {
                jumps.extend([last, point, LIFT]);
                line.push(LIFT);
            }
            // Steps that the eye cannot see only swell a file.
            line.extend(Some(point).filter(|_| !(across < 0.25 && up < 0.25)));
        }
        drawing.lines(&jumps, Pen { dash: 2.0, width: 1.0, ..self.pen });
        drawing.lines(&line, self.pen);
    }
}

impl Chart {
    /// `in_domain` tells whether its first axis is the domain's, whose ends may go on.
    pub fn draw(&self, drawing: &mut Drawing, in_domain: bool) -> Plot {
        let room = (drawing.size[0] - 90.0).min(1.6 * drawing.size[1]);
        let key = |it: &Trace| Some((text!("{name}", name = it.key.as_ref()?), Key::Line(it.pen)));
        let rows = legend::rows(&self.traces.iter().filter_map(key).collect::<Vec<_>>(), room);
        let taken = LEGEND_ROW * rows.len().saturating_sub(1) as f64;
        let (spans, area) = (self.spans, [0.0, 0.0, drawing.size[0], drawing.size[1] - taken]);
        let mut plot = drawing.panel(area, |drawing| Plot::fit(drawing, spans, None, 0.0));
        for (index, row) in rows.iter().enumerate() {
            plot.area[1] += if index > 0 { LEGEND_ROW } else { 0.0 };
            plot.legend(drawing, row);
        }
        if !in_domain {
            let [across, shown] = self.names.clone();
            drawing.names = Names { axes: [across, String::new()], shown, ..Names::default() };
        }
        plot.over_domain(drawing, &plot.ticks(), Some(&self.names[1]), true);
        drawing.clip = Some(plot.area);
        self.traces.iter().for_each(|trace| trace.draw(drawing, &plot));
        drawing.clip = None;
        for trace in self.traces.iter().filter(|trace| trace.points.iter().any(|point| point[1].is_finite())) {
            let Span(low, high) = span_of(std::slice::from_ref(trace));
            let name =
                trace.time.map_or(trace.name.clone(), |time| format!("{} (t = {})", trace.name, written(time, 4)));
            drawing.tell_span(&name, Span(low, high));
        }
        plot
    }

    /// The point that is nearest to the pointer across the plot, on the trace that is then nearest to it.
    pub fn nearest(&self, plot: &Plot, at: Point) -> Option<(&Trace, Point)> {
        plot.point_at(at)?;
        let gap = |trace: &Trace, point: &Point, axis: usize| (trace.place(plot, *point)[axis] - at[axis]).abs();
        let found = self.traces.iter().filter_map(|trace| {
            let point = trace.points.iter().min_by(|a, b| gap(trace, a, 0).total_cmp(&gap(trace, b, 0)))?;
            point[1].is_finite().then_some((trace, *point))
        });
        // Of two that lie on each other, the one drawn last is seen.
        found.rev().min_by_key(|(trace, point)| gap(trace, point, 1) as u64)
    }
}
