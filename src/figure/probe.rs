//! The values under the pointer.

use super::drawing::Area;
use super::names::lettered;
use super::{Figure, Layout, Reading};
use crate::basis::{Point, distance};

impl Figure {
    /// A position of the mesh, by the domain's own coordinates.
    fn place(&self, point: Point) -> Vec<(String, f64)> {
        let names = self.formulas.variables.coordinates().into_iter().take(self.frames[0].1[0].mesh().dimension());
        names.map(lettered).zip(self.formulas.coordinates(point)).collect()
    }

    /// The gradient along those coordinates.
    fn slopes(&self, name: &str, point: Point, [dx, dy]: Point) -> Vec<(String, f64)> {
        let polar = self.formulas.variables.polar;
        let (sin, cos) = if polar { libm::sincos(libm::atan2(point[1], point[0])) } else { (0.0, 1.0) };
        let parts = if polar { [cos * dx + sin * dy, cos * dy - sin * dx] } else { [dx, dy] };
        let slope = |(axis, (along, _)): (usize, (String, f64))| {
            // What is left of a component that is 0 would be read as a number.
            let is_rounding = parts[axis].abs() < 1e-10 * parts[1 - axis].abs();
            let factor = if polar && axis == 1 { "(1/r) " } else { "" };
            (format!("{factor}∂{name}/∂{along}"), if is_rounding { 0.0 } else { parts[axis] })
        };
        self.place(point).into_iter().enumerate().map(slope).collect()
    }

    /// The values under a point of the last drawing. They come from the solution itself, not from its samples.
    pub fn probe(&self, at: Point) -> Option<Reading> {
        let (layout, time, error) = self.last.as_ref()?;
        self.read(layout, *time, *error, at)
    }

    fn read(&self, layout: &Layout, time: f64, error: bool, mut at: Point) -> Option<Reading> {
        match layout {
            Layout::Points(readings) => {
                let gaps = readings.iter().map(|reading| (distance(reading.at, at), reading));
                return gaps.filter(|gap| gap.0 < 24.0).min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1.clone());
            }
            Layout::Chart(plot, chart, line) => {
                let (trace, point) = chart.nearest(plot, at)?;
                let on_line = line.map(|line| self.place(line.at(line.abscissa(&self.formulas).1.fraction(point[0]))));
                let mut values = on_line.unwrap_or_else(|| vec![(chart.names[0].clone(), point[0])]);
                values.extend(trace.time.map(|time| (lettered(&self.formulas.variables.time), time)));
                values.push((trace.name.clone(), point[1]));
                return Some(Reading { at: trace.place(plot, point), values });
            }
            Layout::Beside(map, [left, top, ..], other) if map.point_at(at).is_none() => {
                let Reading { at: [x, y], values } = self.read(other, time, error, [at[0] - left, at[1] - top])?;
                return Some(Reading { at: [x + left, y + top], values });
            }
            Layout::Panels(panels) => {
                let of_points = |([left, top, ..], own): &(Area, Layout)| {
                    let points = matches!(own, Layout::Points(_)).then_some(own)?;
                    let Reading { at: [x, y], values } = self.read(points, time, error, [at[0] - left, at[1] - top])?;
                    Some(Reading { at: [x + left, y + top], values })
                };
                return panels
                    .iter()
                    .find_map(of_points)
                    .or_else(|| Some(Reading { at, values: self.place(layout.point_at(at)?) }));
            }
            _ => {}
        }
        let ([x, y], line) = (self.in_body(layout.point_at(at)?)?, self.frames[0].1[0].mesh().dimension() == 1);
        let over_time = line && !matches!(layout, Layout::Curve(_));
        let times = self.frames.iter().map(|frame| frame.0);
        let nearest = times.min_by(|a, b| (a - y).abs().total_cmp(&(b - y).abs()))?;
        let (snapshot, point) = (self.at(if over_time { nearest } else { time }), [x, if line { 0.0 } else { y }]);
        let (sample, name, mut values) = (snapshot.at(point)?, self.label(), self.place(point));
        values.extend(over_time.then(|| (lettered(&self.formulas.variables.time), nearest)));
        values.push((name.clone(), sample.u));
        let indicator = self.indicators.as_ref().and_then(|it| Some(it.values[it.solution.mesh().locate(point)?.cell]));
        values.extend(indicator.map(|value| ("η".to_owned(), value)));
        values.extend(snapshot.exact.map(|_| (text!("error").to_string(), sample.value(true))));
        if !self.formulas.has_several() || self.shown.as_ref().is_none_or(|shown| !shown.is_size) {
            values.extend(self.slopes(&name, point, sample.gradient));
        }
        let mut others = Vec::new();
        if self.formulas.has_several() {
            let fields = self.fields_at(snapshot.time).1;
            let unknowns = self.formulas.variables.unknowns.iter().zip(fields.iter());
            others.extend(unknowns.filter_map(|(name, field)| Some((lettered(name), field.at(point)?[0]))));
        }
        if let Some(flow) = &self.flow {
            let parts = flow.vector.parts().into_iter().zip(&flow.fields);
            others.extend(parts.filter_map(|(part, field)| Some((part.label, field.at(point)?[0]))));
        }
        for other in others {
            if values.iter().all(|known| known.0 != other.0) {
                values.push(other);
            }
        }
        if let Layout::Curve(plot) = layout
            && plot.shows_values
        {
            at = plot.place([x, sample.value(error)]);
        }
        Some(Reading { at, values })
    }

    /// The position in the mesh of what is drawn at a point of the plane.
    fn in_body(&self, point: Point) -> Option<Point> {
        self.shape.as_ref().map_or(Some(point), |shape| shape.origin(point))
    }

    /// The position in the mesh under a point of the last drawing.
    pub fn position(&self, at: Point) -> Option<Point> {
        self.in_body(self.last.as_ref()?.0.point_at(at)?)
    }
}
