//! A solid in its deformed shape, with its displacement magnified until it can be seen.

use super::axes::{Key, Plot};
use super::drawing::{Drawing, LIFT, Pen};
use super::outline;
use super::scale::{Span, written};
use super::sheet::Sheet;
use super::walker::Walker;
use crate::basis::Point;
use crate::field::Field;
use std::rc::Rc;

/// The largest displacement is drawn as at most this share of the body's length.
const SHARE: f64 = 0.14;

/// The round factor that makes a displacement of this share of the body plain. One that is plain already keeps its size.
fn magnification(share: f64) -> f64 {
    if !share.is_normal() || (0.4 * SHARE..2.0 * SHARE).contains(&share) {
        return 1.0;
    }
    let unit = libm::exp10(libm::log10(SHARE / share).floor());
    [5.0, 2.0].map(|digit| digit * unit).into_iter().find(|factor| factor * share <= SHARE).unwrap_or(unit)
}

/// Where some points go. The chord of a curved side may lie just outside the mesh.
fn moved(fields: &[Field; 2], factor: f64, points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut walker = Walker::new(fields);
    let outside = |point: Point| {
        let location = fields[0].mesh().nearest(point);
        fields.each_ref().map(|field| field.in_cell(location)[0])
    };
    let shifted = |point: Point| {
        let by = walker.at(point).map_or_else(|| outside(point), |found| found.1);
        [0, 1].map(|axis| point[axis] + factor * by[axis])
    };
    points.map(shifted).collect()
}

/// The shape at one time.
pub struct Deformed {
    pub time: f64,
    pub factor: f64,
    fields: [Field; 2],
    /// How far the body has moved along each axis, as drawn.
    reach: [Span; 2],
    /// The boundary at rest, and as it is drawn.
    outlines: [Vec<Point>; 2],
    /// The last sheet, and where its vertices go.
    sheet: Option<(Rc<Sheet>, Vec<Point>)>,
}

impl Deformed {
    /// The factor for a displacement. `covers` are the spans of its components through a march.
    pub fn factor(fields: &[Field; 2], covers: Option<[Span; 2]>) -> f64 {
        let ([low, high], spans) = (fields[0].mesh().bounds(), fields.each_ref().map(|it| Span::of(it.values())));
        let most = covers.unwrap_or(spans).iter().fold(0.0, |most: f64, span| most.max(-span.0).max(span.1));
        magnification(most / (high[0] - low[0]).max(high[1] - low[1]))
    }

    pub fn new(fields: [Field; 2], time: f64, factor: f64) -> Self {
        let mut outlines = [Vec::new(), Vec::new()];
        let edges: Vec<_> = outline::facets(fields[0].mesh()).map(|facet| facet.1).collect();
        for edge in &edges {
            // A straight edge bends.
            let parts = if edge.len() == 2 { (800 / edges.len()).clamp(2, 24) } else { 1 };
            let cuts = |ends: &[Point]| {
                let (from, to) = (ends[0], ends[1]);
                (0..parts).map(move |k| crate::basis::between(from, to, k as f64 / parts as f64))
            };
            let points = edge.windows(2).flat_map(cuts).chain(edge.last().copied());
            outlines[0].extend(edge.iter().chain([&LIFT]));
            outlines[1].extend(moved(&fields, factor, points).into_iter().chain([LIFT]));
        }
        let reach = fields.each_ref().map(|field| Span::of(field.values().iter().map(|it| factor * it).chain([0.0])));
        Self { time, factor, fields, reach, outlines, sheet: None }
    }

    /// The boundary as it is drawn.
    pub fn outline(self) -> Vec<Point> {
        let [_, moved] = self.outlines;
        moved
    }

    /// The box round both shapes, with a margin. Through a march it holds every frame, so that the axes stand still.
    pub fn extent(&self, covers: Option<[Span; 2]>) -> [Span; 2] {
        let spans = [0, 1].map(|axis| {
            let [rest, now] = self.outlines.each_ref().map(|line| Span::of(line.iter().map(|point| point[axis])));
            let swept = |by: Span| Span(rest.0 + self.factor * by.0, rest.1 + self.factor * by.1);
            rest.union(covers.map_or(now, |covers| swept(covers[axis])))
        });
        let margin = 0.03 * spans[0].length().max(spans[1].length());
        spans.map(|span| Span(span.0 - margin, span.1 + margin))
    }

    /// The part of the body at rest that may have moved into a window.
    pub fn source(&self, window: [Span; 2]) -> [Span; 2] {
        [0, 1].map(|axis| Span(window[axis].0 - self.reach[axis].1, window[axis].1 - self.reach[axis].0))
    }

    /// A sheet with its vertices moved.
    pub fn carry(&mut self, sheet: &Rc<Sheet>) -> Sheet {
        self.sheet.take_if(|(old, _)| !Rc::ptr_eq(old, sheet));
        let points = sheet.vertices.iter().map(|vertex| [vertex.point[0], vertex.point[1]]);
        let (_, places) = self.sheet.get_or_insert_with(|| (sheet.clone(), moved(&self.fields, self.factor, points)));
        let mut carried = Sheet::clone(sheet);
        carried.vertices.iter_mut().zip(places).for_each(|(vertex, place)| vertex.point[..2].copy_from_slice(place));
        carried
    }

    /// The point of the body that is drawn at a point of the plane.
    pub fn origin(&self, at: Point) -> Option<Point> {
        let (sheet, places) = self.sheet.as_ref()?;
        sheet.triangles.iter().find_map(|triangle| {
            let corners = triangle.map(|vertex| [0, 1].map(|axis| places[vertex as usize][axis] - at[axis]));
            let areas = [[1, 2], [2, 0], [0, 1]].map(|[a, b]| {
                let (a, b): (Point, Point) = (corners[a], corners[b]);
                a[0] * b[1] - a[1] * b[0]
            });
            let weights = areas.map(|area| area / areas.iter().sum::<f64>());
            let rest =
                |axis: usize| (0..3).map(|k| weights[k] * sheet.vertices[triangle[k] as usize].point[axis]).sum();
            weights.iter().all(|weight| (-1e-4..=1.0001).contains(weight)).then(|| [0, 1].map(rest))
        })
    }

    /// Draws both outlines, and states the factor. `is_thin` tells that the colours are of plane stress.
    pub fn draw(&self, drawing: &mut Drawing, plot: &Plot, is_thin: bool) {
        let [rest, now] =
            self.outlines.each_ref().map(|line| line.iter().map(|&at| plot.place(at)).collect::<Vec<_>>());
        let (palette, factor) = (drawing.palette, written(self.factor, 3));
        let faint = Pen::solid(palette.axis, 1.25);
        drawing.clip = Some(plot.area);
        drawing.lines(&rest, Pen::solid(palette.paper, 2.25));
        drawing.lines(&rest, faint);
        drawing.lines(&now, Pen::solid(palette.text, 1.0));
        drawing.clip = None;
        let mut keys = vec![
            (text!("at rest"), Key::Line(faint)),
            (text!("displacement × {factor}", factor = &factor), Key::Remark),
        ];
        keys.extend(is_thin.then(|| (text!("plane stress"), Key::Remark)));
        // Over a narrow plot the keys keep clear of the colour bar's name.
        for (row, keys) in super::legend::rows(&keys, plot.area[2] + 40.0).iter().rev().enumerate() {
            let [left, top, width, height] = plot.area;
            let area = [left, top - super::legend::LEGEND_ROW * row as f64, width, height];
            Plot { area, ..*plot }.legend(drawing, keys);
        }
        drawing.tell(Some(text!("The shape is deformed by {factor} times the displacement.", factor)));
    }
}
