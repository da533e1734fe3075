//! One mode with no axes: a curve with its nodes, colours with nodal lines, or a solid's deformed shape.

use super::axes::Plot;
use super::curve::Curve;
use super::deformed::Deformed;
use super::drawing::{Area, Dot, Drawing, LIFT, Pen};
use super::raster::Raster;
use super::sample::Snapshot;
use super::scale::Span;
use super::sheet::{Plan, Sheet};
use super::{View, nodal, outline};
use crate::basis::{Point, between};
use crate::field::Field;
use std::rc::Rc;

/// A solid's largest displacement is drawn as this share of its length.
const SWING: f64 = 0.08;

/// What is sampled of a mode, to be drawn at any amplitude.
pub struct Tile {
    /// At rest, and at the full amplitude. On an interval it is the curve, and in the plane the boundary.
    lines: [Vec<Point>; 2],
    /// The same of the colours, in the plane.
    sheets: Option<[Rc<Sheet>; 2]>,
    nodal: Vec<Point>,
    extent: [Span; 2],
    scale: Span,
    is_size: bool,
}

impl Tile {
    pub fn of_line(field: &Field) -> Self {
        let whole = Span::of(field.mesh().bounds().map(|corner| corner[0]));
        let samples = Curve::new(&Snapshot::of(field), whole, false).samples;
        let thinned = samples.iter().step_by(samples.len().div_ceil(600)).chain(samples.last());
        let curve: Vec<Point> = thinned.map(|sample| [sample.position[0], sample.u]).collect();
        let scale = Span::of(curve.iter().map(|point| point[1])).symmetric();
        let (rest, nodal) = (curve.iter().map(|point| [point[0], 0.0]).collect(), nodal::points(&curve));
        Self { lines: [rest, curve], sheets: None, nodal, extent: [whole, scale], scale, is_size: false }
    }

    /// `field` gives the colours, and a solid has a `displacement`.
    pub fn of_plane(field: &Field, is_size: bool, displacement: Option<[Field; 2]>, quick: bool) -> Self {
        let [low, high] = field.mesh().bounds();
        let window = [0, 1].map(|axis| Span(low[axis], high[axis]));
        let plan = Plan { window, time: Some(0.0), error: false, quick };
        let sheet = Rc::new(Sheet::over_plane(&Snapshot::of(field), &plan));
        let own = if is_size { sheet.bulk(&[(3e-3, 2.0)]) } else { Span::of(sheet.values()) };
        let scale = if is_size { Span(0.0, own.symmetric().1) } else { own.symmetric() };
        let Some(parts) = displacement else {
            let edges: Vec<Point> =
                outline::facets(field.mesh()).flat_map(|it| it.1.into_iter().chain([LIFT])).collect();
            let (lines, nodal) = ([edges.clone(), edges], if is_size { Vec::new() } else { nodal::lines(&sheet) });
            return Self { lines, sheets: Some([sheet.clone(), sheet]), nodal, extent: window, scale, is_size };
        };
        let swing = SWING * window[0].length().max(window[1].length());
        let factor = swing / Span::of(parts.iter().flat_map(Field::values)).symmetric().1;
        let [rest, mut moved] = [0.0, factor].map(|factor| Deformed::new(parts.clone(), 0.0, factor));
        let sheets = Some([sheet.clone(), Rc::new(moved.carry(&sheet))]);
        let (lines, extent) = ([rest, moved].map(Deformed::outline), window.map(|it| Span(it.0 - swing, it.1 + swing)));
        Self { lines, sheets, nodal: Vec::new(), extent, scale, is_size }
    }

    /// The width over the height that it is drawn with.
    pub fn aspect(&self) -> f64 {
        let own = self.extent[0].length() / self.extent[1].length();
        if self.sheets.is_some() { own.clamp(1.0 / 6.0, 6.0) } else { 2.0 }
    }

    /// Draws it in the middle of an area, and gives the part that it takes.
    pub fn draw(&self, drawing: &mut Drawing, [left, top, wide, high]: Area, amplitude: f64) -> Area {
        let [width, height] = [wide.min(high * self.aspect()), high.min(wide / self.aspect())].map(|it| it.max(1.0));
        let area = [left + (wide - width) / 2.0, top + (high - height) / 2.0, width, height].map(f64::round);
        let (plot, palette) = (Plot { area, spans: self.extent, shows_values: false }, drawing.palette);
        let placed = |points: &[Point]| points.iter().map(|&point| plot.place(point)).collect::<Vec<_>>();
        let [rest, full] = &self.lines;
        let now: Vec<Point> =
            rest.iter().zip(full).map(|(&from, &to)| plot.place(between(from, to, amplitude))).collect();
        let Some([still, moved]) = &self.sheets else {
            drawing.lines(&placed(&[rest[0], rest[rest.len() - 1]]), Pen::solid(palette.axis, 1.0));
            drawing.lines(&now, Pen::solid(palette.first, 2.0));
            let radius = (width / (4 * self.nodal.len() + 1) as f64).min(3.0);
            drawing.dots(&placed(&self.nodal), Dot { ink: palette.text, fill: palette.paper, radius });
            return area;
        };
        let (mut sheet, factor) = (Sheet::clone(still), if self.is_size { amplitude.abs() } else { amplitude });
        for (vertex, full) in sheet.vertices.iter_mut().zip(&moved.vertices) {
            let [x, y] = between([vertex.point[0], vertex.point[1]], [full.point[0], full.point[1]], amplitude);
            vertex.point = [x, y, factor * vertex.point[2]];
        }
        if !Rc::ptr_eq(still, moved) {
            drawing.lines(&placed(rest), Pen::solid(palette.axis, 1.0));
        }
        drawing.diverging = !self.is_size;
        let bare = View { contours: false, ..View::default() };
        Raster::new(drawing, area).sheet(&sheet, &bare, self.scale, false, &|vertex| {
            let [x, y] = plot.place([vertex.point[0], vertex.point[1]]);
            ([x, y, 0.0], 1.0)
        });
        drawing.lines(&placed(&self.nodal), nodal::PEN);
        drawing.lines(&now, Pen::solid(palette.text, 1.25));
        area
    }
}
