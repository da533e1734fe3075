//! Points joined by lines, on linear or logarithmic axes, under a legend of several rows.

use super::overlap::{interleaved, ring};
use crate::basis::{Point, distance};
use crate::figure::axes::{Key, Plot};
use crate::figure::drawing::{Align, Dot, Drawing, LIFT, Pen, width_of};
use crate::figure::legend::under_legend;
use crate::figure::scale::{Span, Ticks, power_of_ten};
use crate::figure::{Layout, Reading};
use crate::text::{Text, rounded};

#[derive(Clone, Copy, PartialEq)]
pub enum Spread {
    Linear,
    /// Linear, with ticks at whole numbers alone.
    Whole,
    Log,
}

pub struct Axis {
    pub name: String,
    pub spread: Spread,
}

impl Axis {
    fn of(&self, value: f64) -> f64 {
        if self.spread == Spread::Log { libm::log10(value) } else { value }
    }

    /// The span that holds some values, with room round them.
    fn span(&self, values: impl Iterator<Item = f64>, margin: f64) -> Span {
        let own = Span::of(values);
        let own = match self.spread {
            Spread::Linear if !own.is_resolved() => own.for_values(false),
            Spread::Linear => own,
            _ => own.union(Span(own.at(0.5) - 0.3, own.at(0.5) + 0.3)),
        };
        Span(own.at(-margin), own.at(1.0 + margin))
    }

    fn ticks(&self, span: Span, mut plain: Ticks, parts: f64) -> Ticks {
        if self.spread == Spread::Log {
            let stride = (span.length() / parts.max(2.0)).ceil().max(1.0) as i32;
            let digits = if span.length() < (parts / 3.0).min(2.6) { &[1.0, 2.0, 5.0][..] } else { &[1.0] };
            let mark = |power: i32, digit: f64| {
                let value = digit * libm::exp10(power.into());
                let label = match (digit == 1.0, (-3.0..5.0).contains(&span.0) && digits.len() > 1) {
                    (_, true) => rounded(value, 1),
                    (true, _) => power_of_ten(power),
                    _ => format!("{digit}×{}", power_of_ten(power)),
                };
                (libm::log10(value), label)
            };
            let powers = (span.0.floor() as i32..=span.1.ceil() as i32).filter(|power| power % stride == 0);
            let marks = powers.flat_map(|power| digits.iter().map(move |&digit| mark(power, digit)));
            return Ticks {
                marks: marks.filter(|mark| (span.0..=span.1).contains(&mark.0)).collect(),
                factor: String::new(),
            };
        }
        if self.spread == Spread::Whole {
            plain.marks.retain(|mark| mark.0.fract() == 0.0);
            plain.marks.iter_mut().for_each(|mark| mark.1 = mark.0.to_string());
        }
        plain
    }
}

pub struct Station {
    pub at: Point,
    /// Whether the line comes to it from the station before.
    pub joined: bool,
    /// Whether it is not to be trusted. Then it is hollow, and the line to it is faint.
    pub doubtful: bool,
    /// Whether it is an unstable solution. Then the lines to it and from it are dashed, and no dot hides their gaps.
    pub unstable: bool,
    /// What is written beside it.
    pub caption: Option<String>,
}

/// How the line between two stations is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Stretch {
    Doubtful,
    Unstable,
    Plain,
}

impl Stretch {
    /// The one that comes to a station from the one before, if they are joined.
    fn to(stations: &[Station], index: usize) -> Option<Self> {
        let (before, own) = (&stations[index - 1], stations.get(index).filter(|it| it.joined)?);
        Some(match (before.doubtful || own.doubtful, before.unstable || own.unstable) {
            (true, _) => Self::Doubtful,
            (_, true) => Self::Unstable,
            _ => Self::Plain,
        })
    }

    pub fn pen(self, plain: Pen) -> Pen {
        match self {
            Self::Doubtful => Pen { width: 1.0, dash: 2.0, ..plain },
            Self::Unstable => Pen { dash: 6.0, ..plain },
            Self::Plain => plain,
        }
    }
}

pub struct Trace {
    pub pen: Pen,
    pub stations: Vec<Station>,
    /// The slope of a triangle to draw at its last sound stretch, and how that is written.
    pub slope: Option<(f64, String)>,
}

pub struct Chart {
    pub axes: [Axis; 2],
    pub traces: Vec<Trace>,
    pub keys: Vec<(Text, Key)>,
    /// A place on the first axis to mark with a line.
    pub marker: Option<f64>,
}

/// The middle of a caption of this width: towards the middle of the plot from `at`, and clear of the dots if it can be.
fn beside(plot: &Plot, at: Point, width: f64, dots: &[Point]) -> Point {
    let inward = if at[0] > plot.area[0] + plot.area[2] / 2.0 { -1.0 } else { 1.0 };
    let place = |shift: usize| [at[0] + inward * (12.0 + width / 2.0 + shift as f64), at[1]];
    let is_clear = |[x, y]: &Point| dots.iter().all(|dot| (dot[0] - x).abs() > width / 2.0 || (dot[1] - y).abs() > 8.0);
    (0..(plot.area[2] / 4.0) as usize).step_by(4).map(place).find(is_clear).unwrap_or(place(0))
}

impl Chart {
    fn scaled(&self, at: Point) -> Point {
        [0, 1].map(|axis| self.axes[axis].of(at[axis]))
    }

    /// A triangle under the last sound stretch of a trace, unless it would lie on one that is there.
    fn triangle(&self, drawing: &mut Drawing, plot: &Plot, trace: &Trace, taken: &mut Vec<Point>) -> Option<()> {
        let (slope, label) = trace.slope.as_ref()?;
        let pair = trace.stations.windows(2).rfind(|pair| pair[1].joined && !pair[0].doubtful && !pair[1].doubtful)?;
        let [from, to] = [0, 1].map(|end| self.scaled(pair[end].at));
        let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
        let reach = (0.3 * (to[0] - from[0]).abs()).min(0.06 * plot.spans[0].length());
        let [left, right] = [-reach, reach].map(|by| plot.place([middle[0] + by, middle[1] + slope * by]));
        let [left, right] = [left, right].map(|[x, y]| [x, y + 9.0]);
        let rises = right[1] < left[1];
        let corner = if rises { [right[0], left[1]] } else { [left[0], right[1]] };
        taken.iter().all(|&other| distance(other, corner) > 26.0).then(|| taken.push(corner))?;
        drawing.lines(&[left, right, corner, left], Pen::solid(drawing.palette.axis, 1.0));
        let beside = [corner[0] + if rises { 5.0 } else { -5.0 }, left[1].midpoint(right[1]) + 2.0];
        drawing.label(label, beside, if rises { Align::Left } else { Align::Right });
        Some(())
    }

    fn plot(&self, drawing: &mut Drawing) -> (Plot, Vec<Reading>) {
        let points = || self.traces.iter().flat_map(|trace| &trace.stations).map(|station| self.scaled(station.at));
        // The marker may lie past a fold, where there are no stations.
        let reach = self.axes[0].span(points().map(|at| at[0]), 0.5);
        let marker = self.marker.map(|x| self.axes[0].of(x)).filter(|x| (reach.0..=reach.1).contains(x));
        let spans = [
            self.axes[0].span(points().map(|at| at[0]).chain(marker), 0.05),
            self.axes[1].span(points().map(|at| at[1]), 0.08),
        ];
        // The labels of a logarithmic axis are wider than its own numbers.
        let stand_in = if self.axes[1].spread == Spread::Log { Span(-10000.0, -1000.0) } else { spans[1] };
        let plot = Plot { spans, ..Plot::fit(drawing, [spans[0], stand_in], None, 0.0) };
        let [across, up] = plot.ticks();
        let ticks = [
            self.axes[0].ticks(spans[0], across, plot.area[2] / 60.0),
            self.axes[1].ticks(spans[1], up, plot.area[3] / 30.0),
        ];
        // A long name would run into the legend, which has it instead.
        let name = Some(self.axes[1].name.as_str()).filter(|name| name.chars().count() <= 6);
        plot.frame(drawing, &ticks, [&self.axes[0].name, name.unwrap_or_default()], true);

        let (mut readings, mut taken, palette) = (Vec::new(), Vec::new(), drawing.palette);
        if let Some(x) = marker {
            let ends = [spans[1].0, spans[1].1].map(|y| plot.place([x, y]));
            drawing.lines(&ends, Pen { dash: 4.0, ..Pen::solid(palette.second, 1.5) });
        }
        let placed = |trace: &Trace| trace.stations.iter().map(|station| plot.place(self.scaled(station.at))).collect();
        let (all, mut lines): (Vec<Vec<Point>>, _) = (self.traces.iter().map(placed).collect(), Vec::new());
        for kind in [Stretch::Doubtful, Stretch::Unstable, Stretch::Plain] {
            for (Trace { stations, pen, .. }, places) in self.traces.iter().zip(&all) {
                let (is_of_kind, mut line) = (|k: usize| Stretch::to(stations, k) == Some(kind), Vec::new());
                for k in (1..stations.len()).filter(|&k| is_of_kind(k)) {
                    line.extend([places[k - 1], places[k]]);
                    // Each lift of the pen would begin the dashes anew.
                    line.extend((kind != Stretch::Unstable || !is_of_kind(k + 1)).then_some(LIFT));
                }
                if kind != Stretch::Unstable || !line.is_empty() {
                    lines.push((line, kind.pen(*pen)));
                }
            }
        }
        interleaved(drawing, plot.area, &lines);
        for (index, (trace, places)) in self.traces.iter().zip(&all).enumerate() {
            let (stations, ink) = (&trace.stations, trace.pen.ink);
            for (&at, station) in places.iter().zip(stations).filter(|it| it.1.doubtful || !it.1.unstable) {
                let radius = if stations.len() > 20 { 2.0 } else { 3.0 } + ring(at, &all[index + 1..]);
                drawing.dots(&[at], Dot { ink, fill: if station.doubtful { palette.paper } else { ink }, radius });
            }
            for (&at, station) in places.iter().zip(stations) {
                if let Some(caption) = &station.caption {
                    drawing.dots(&[at], Dot { ink: palette.paper, fill: palette.second, radius: 5.0 });
                    drawing.label(caption, beside(&plot, at, width_of(caption), places), Align::Center);
                }
                let values = [0, 1].map(|axis| (self.axes[axis].name.clone(), station.at[axis]));
                readings.push(Reading { at, values: values.to_vec() });
            }
            self.triangle(drawing, &plot, trace, &mut taken);
        }
        (plot, readings)
    }

    /// Stations that an axis has no place for are left out.
    pub fn draw(mut self, drawing: &mut Drawing) -> Option<Layout> {
        let axes = &self.axes;
        for trace in &mut self.traces {
            trace.stations.retain(|station| (0..2).all(|axis| axes[axis].of(station.at[axis]).is_finite()));
        }
        self.traces.iter().any(|trace| !trace.stations.is_empty()).then_some(())?;
        let (top, mut readings) = under_legend(drawing, &self.keys, |drawing| self.plot(drawing));
        readings.iter_mut().for_each(|reading| reading.at[1] += top);
        Some(Layout::Points(readings))
    }
}
