//! The views that are curves: a profile along a line, several times, and values against time.

use super::chart::{Chart, Trace, pen, span_of};
use super::curve::Curve;
use super::drawing::{Align, Drawing, Pen};
use super::names::lettered;
use super::profile::{Line, split};
use super::sample::Snapshot;
use super::scale::{Span, written};
use super::sheet::Plan;
use super::together::{balance, smoothed};
use super::{Figure, Layout, Request};
use crate::basis::Point;
use crate::field::Field;
use std::borrow::Cow;

/// The scale for some traces, with room above and below unless the view has set it.
fn roomy(request: &Request, traces: &[Trace]) -> Span {
    let scale = request.scale(span_of(traces), false);
    request.view.range.unwrap_or(Span(scale.at(-0.04), scale.at(1.04)))
}

impl Figure {
    /// The field that is shown, at each of the several times.
    pub(super) fn moments<'a>(&'a self) -> Vec<(f64, Cow<'a, Field>)> {
        let shown = |time: f64, u: &'a [Field]| match &self.shown {
            Some(shown) => Cow::Owned(shown.field(u, time)),
            None => Cow::Borrowed(&u[0]),
        };
        self.history.moments.iter().map(|(time, u)| (*time, shown(*time, u))).collect()
    }

    fn through_times(&self, drawing: &Drawing, points: &dyn Fn(&Field) -> Vec<Point>) -> Vec<Trace> {
        let moments = self.moments();
        // As many digits as tell the times apart.
        let differ =
            |&digits: &usize| moments.windows(2).all(|it| written(it[0].0, digits) != written(it[1].0, digits));
        let digits = (4..12).find(differ).unwrap_or(12);
        let trace = |(index, (time, field)): (usize, &(f64, Cow<Field>))| Trace {
            key: Some(format!("t = {}", written(*time, digits))),
            name: drawing.names.shown.clone(),
            time: Some(*time),
            pen: pen(drawing, index),
            points: points(field),
            factor: 1.0,
        };
        moments.iter().enumerate().map(trace).collect()
    }

    /// Several times of a solution in 1D.
    pub(super) fn draw_times(&self, drawing: &mut Drawing, request: &Request, window: Span) -> Layout {
        let traces = self.through_times(drawing, &|field| {
            let samples = Curve::new(&Snapshot::of(field), window, false).samples;
            let seen = samples.iter().filter(|sample| (window.0..=window.1).contains(&sample.position[0]));
            seen.map(|sample| [sample.position[0], sample.u]).collect()
        });
        let names = [lettered(&self.formulas.variables.axes[0]), drawing.names.shown.clone()];
        let chart = Chart { names, spans: [window, roomy(request, &traces)], traces };
        Layout::Chart(chart.draw(drawing, true), chart, None)
    }

    /// The map with its line, beside the profile at the time of `plan`, or at `several`.
    pub(super) fn draw_profile(
        &mut self,
        drawing: &mut Drawing,
        request: &Request,
        plan: Plan,
        line: Line,
        several: bool,
    ) -> Layout {
        let [small, large] = split(drawing.size, plan.window[0].length() / plan.window[1].length());
        let time = plan.time.unwrap_or_default();
        let map = drawing.panel(small, |drawing| self.draw_map(drawing, request, plan, time, small[2] >= 280.0));
        line.mark(drawing, &map);
        let ((across, span), now) = (line.abscissa(&self.formulas), self.at(time));
        let along = |field: &Field| line.stations(field).iter().map(|it| [span.at(it.fraction), it.value]).collect();
        let mut traces = if several { self.through_times(drawing, &along) } else { Vec::new() };
        if !several {
            let points: Vec<Point> = along(&now.field);
            let (name, compared) = (drawing.names.shown.clone(), now.exact.is_some());
            traces.extend(now.exact.map(|exact| {
                let places: Vec<_> = points.iter().map(|point| line.at(span.fraction(point[0]))).collect();
                let inside =
                    |(point, exact): (&Point, f64)| [point[0], if point[1].is_nan() { point[1] } else { exact }];
                let points = points.iter().zip(exact.at(&places, now.time)).map(inside).collect();
                let (name, pen) = (text!("exact").to_string(), Pen::solid(drawing.palette.band, 6.0));
                Trace { key: Some(name.clone()), name, time: None, pen, points, factor: 1.0 }
            }));
            let (key, pen) = (compared.then(|| text!("computed").to_string()), Pen::solid(drawing.palette.first, 2.25));
            traces.push(Trace { key, name, time: None, pen, points, factor: 1.0 });
        }
        let [from, to] = line.0.map(|end| self.formulas.coordinates(end).map(|at| written(at, 4)).join(", "));
        drawing.tell(Some(text!("The line goes from A = ({from}) to B = ({to}).", from, to)));
        // Only a profile that moves in time needs the scale of the whole solution.
        let cover = request.cover.filter(|_| request.view.time.or(request.phase).is_some() && !several);
        let scale = roomy(&Request { view: request.view.clone(), cover, ..Request::default() }, &traces);
        let is_missed = traces.iter().flat_map(|trace| &trace.points).all(|point| point[1].is_nan());
        let names = [across, drawing.names.shown.clone()];
        let chart = Chart { names, spans: [Span::of([span.0, span.1]), scale], traces };
        let plot = drawing.panel(large, |drawing| {
            let plot = chart.draw(drawing, false);
            let [left, top, width, height] = plot.area;
            for (end, letter) in [(span.0, "A"), (span.1, "B")] {
                drawing.label(letter, [plot.place([end, 0.0])[0], top + height + 33.0], Align::Center);
            }
            if is_missed && !chart.traces.is_empty() {
                let remark = text!("The line misses the domain.");
                drawing.label(&remark.to_string(), [left + width / 2.0, top + height / 2.0], Align::Center);
                drawing.tell(Some(remark));
            }
            plot
        });
        Layout::Beside(map, large, Box::new(Layout::Chart(plot, chart, Some(line))))
    }

    /// Values and points against time. A line marks the time shown, unless that is the end.
    pub(super) fn draw_history(&self, drawing: &mut Drawing, request: &Request, time: f64) -> Layout {
        let (history, chosen) = (&self.history, self.history.chosen(&request.view.values));
        let is_ordinary = self.formulas.variables.are_ordinary();
        let trace = |&index: &usize| {
            let name = lettered(&history.names[index]);
            let points: Vec<_> = history.rows.iter().map(|row| [row.0, row.1[index]]).collect();
            let points = if is_ordinary { smoothed(&points) } else { points };
            Trace {
                key: (chosen.len() > 1).then(|| name.clone()),
                name,
                time: None,
                pen: pen(drawing, index),
                points,
                factor: 1.0,
            }
        };
        let mut traces: Vec<_> = chosen.iter().map(trace).collect();
        let spans: Vec<_> = traces.chunks(1).map(span_of).collect();
        let scale = if is_ordinary { balance(&mut traces, &spans) } else { span_of(&traces) }.for_values(false);
        let are_points = traces.iter().all(|trace| trace.name.contains('('));
        let name = match &traces[..] {
            [only] => only.name.clone(),
            _ if are_points && !self.formulas.has_several() => lettered(self.formulas.unknown()),
            _ => String::new(),
        };
        let span = Span::of(history.rows.iter().map(|row| row.0));
        let span = if span.is_resolved() { span } else { span.for_values(false) };
        let chart = Chart {
            names: [drawing.names.time.clone(), name],
            spans: [span, Span(scale.at(-0.04), scale.at(1.04))],
            traces,
        };
        let plot = chart.draw(drawing, false);
        if time < span.1 && !request.dated {
            let ends = [plot.spans[1].0, plot.spans[1].1].map(|value| plot.place([time, value]));
            drawing.lines(&ends, Pen { dash: 4.0, ..Pen::solid(drawing.palette.axis, 1.25) });
        }
        Layout::Chart(plot, chart, None)
    }
}
