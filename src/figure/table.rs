//! The numbers of a view that shows something else than the nodes.

use super::profile::Line;
use super::walker::Walker;
use super::{Figure, Layout, Request};
use crate::basis::Point;
use crate::field::Field;
use crate::text::rounded;
use std::slice::from_ref;

/// Columns under their names. What is no number is missing.
pub type Columns = Vec<(String, Vec<f64>)>;

fn values(field: &Field, points: &[Point]) -> Vec<f64> {
    let mut walker = Walker::new(from_ref(field));
    points.iter().map(|&point| walker.at(point).map_or(f64::NAN, |it| it.1[0])).collect()
}

impl Figure {
    /// The domain's coordinates, which on a polar domain are followed by x and y.
    fn places(&self, points: &[Point]) -> Columns {
        let (variables, own) = (&self.formulas.variables, points.iter().map(|&it| self.formulas.coordinates(it)));
        let own: Vec<Point> = own.collect();
        let column =
            |name: &str, axis: usize, points: &[Point]| (name.to_owned(), points.iter().map(|it| it[axis]).collect());
        let first = variables.coordinates().into_iter().enumerate().map(|(axis, name)| column(name, axis, &own));
        let axes = variables.axes.iter().enumerate().filter(|_| variables.polar);
        first.chain(axes.map(|(axis, name)| column(name, axis, points))).collect()
    }

    fn along(&self, line: Line, time: f64, several: bool, name: &str) -> Columns {
        let now = self.at(time);
        let stations: Vec<_> = line.stations(&now.field).into_iter().filter(|it| it.is_needed).collect();
        let points: Vec<_> = stations.iter().map(|it| line.at(it.fraction)).collect();
        let mut columns = self.places(&points);
        if now.field.mesh().dimension() == 2 {
            columns.insert(0, ("distance".to_owned(), stations.iter().map(|it| it.fraction * line.length()).collect()));
        }
        if several {
            let column =
                |time: f64, field: &Field| (format!("{name}(t={})", rounded(time, 12)), values(field, &points));
            columns.extend(self.moments().iter().map(|(time, field)| column(*time, field)));
            return columns;
        }
        columns.extend(
            self.formulas
                .variables
                .transient
                .then(|| (self.formulas.variables.time.clone(), vec![now.time; points.len()])),
        );
        columns.push((name.to_owned(), stations.iter().map(|it| it.value).collect()));
        if let Some(exact) = now.exact.map(|exact| exact.at(&points, now.time)) {
            let errors: Vec<f64> = stations.iter().zip(&exact).map(|(it, exact)| it.value - exact).collect();
            let inside = exact.iter().zip(&errors).map(|(&exact, &error)| if error.is_nan() { error } else { exact });
            columns.extend([("exact".to_owned(), inside.collect()), ("error".to_owned(), errors)]);
        }
        columns
    }

    /// What a view draws on paper, if it has numbers of its own.
    pub fn table(&mut self, request: Request) -> Option<Columns> {
        let (view, on_screen) = (request.view.clone(), self.last.take());
        self.draw(&Request { quick: true, ..request });
        let (layout, time, _) = std::mem::replace(&mut self.last, on_screen)?;
        let name = self.shown.as_ref().map_or(self.formulas.unknown().to_owned(), |shown| {
            if shown.label.starts_with('|') { format!("|{}|", shown.name) } else { shown.name.clone() }
        });
        let several = view.name.as_deref() == Some("times");
        match layout {
            Layout::Chart(plot, ..) if several => {
                Some(self.along(Line([plot.spans[0].0, plot.spans[0].1].map(|x| [x, 0.0])), time, true, &name))
            }
            Layout::Chart(..) if view.name.as_deref() == Some("history") || self.formulas.variables.are_ordinary() => {
                let rows = &self.history.rows;
                let column =
                    |(index, name): (usize, &String)| (name.clone(), rows.iter().map(|it| it.1[index]).collect());
                let times = (self.formulas.variables.time.clone(), rows.iter().map(|row| row.0).collect());
                Some([times].into_iter().chain(self.history.names.iter().enumerate().map(column)).collect())
            }
            Layout::Beside(_, _, other) => match *other {
                Layout::Chart(_, _, line) => Some(self.along(line?, time, several, &name)),
                _ => None,
            },
            // A flow has streamlines unasked, and its numbers are those of the nodes.
            Layout::Map(plot) if view.arrows || !self.formulas.has_flow() => {
                let flow = self.flow.as_ref()?;
                let marks = flow.marks(&plot, &view);
                let lines =
                    marks.lines.iter().zip(1..).flat_map(|(line, k)| line.iter().map(move |&at| (f64::from(k), at)));
                let all = marks.arrows.iter().map(|arrow| (f64::NAN, arrow.0)).chain(lines);
                let (numbers, points): (Vec<_>, Vec<_>) =
                    all.filter_map(|(k, at)| Some((k, plot.point_at(at)?))).unzip();
                let mut columns: Columns =
                    view.streamlines.then(|| ("streamline".to_owned(), numbers)).into_iter().collect();
                columns.extend(self.places(&points));
                columns.extend(
                    self.formulas
                        .variables
                        .transient
                        .then(|| (self.formulas.variables.time.clone(), vec![time; points.len()])),
                );
                columns.push((name.clone(), values(&self.at(time).field, &points)));
                let parts = flow.vector.parts().into_iter().zip(&flow.fields).filter(|it| it.0.name != name);
                columns.extend(parts.map(|(part, field)| (part.name, values(field, &points))));
                Some(columns)
            }
            _ => None,
        }
    }
}
