//! The geometry of the pictures. A [`Figure`] lays out a view as a [`Drawing`]: lines, dots, labels and images that
//! any back end can put on a page. Surfaces are rasterised here, so no view needs a graphics card.

mod axes;
mod camera;
mod colour;
mod contour;
mod curve;
mod drawing;
mod frames;
mod inside;
mod iterations;
mod map;
mod mesh;
mod outline;
mod parts;
mod raster;
mod sample;
mod scale;
mod sheet;
mod study;
mod surface;
mod svg;
#[cfg(test)]
mod tests;
mod view;

pub use drawing::Drawing;
pub use inside::Part;
pub use sample::{Snapshot, lattice};
pub use view::View;

use crate::basis::{Point, distance};
use crate::field::{Exact, Field};
use crate::solve::inside::Inside;
use crate::study::{Shown, Study};
use crate::text::rounded;
use axes::Plot;
use camera::Camera;
use drawing::{Align, Area};
use scale::Span;
use serde::{Deserialize, Serialize};
use sheet::{Plan, Sheet};
use std::{borrow::Cow, rc::Rc};

/// On paper, images get four pixels to each CSS pixel, which is 384 to the inch.
const PRINT_DENSITY: f64 = 4.0;

/// What to draw, and on how large a page.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Request {
    /// The view.
    pub view: View,
    /// The width, in CSS pixels.
    pub width: f64,
    /// The height.
    pub height: f64,
    /// The screen's pixels to each of those.
    pub density: f64,
    /// Whether the page is dark.
    pub dark: bool,
    /// Whether speed matters more than detail, because something is moving.
    pub quick: bool,
    /// Values that the scale must cover, so that it stays the same from picture to picture.
    pub cover: Option<Span>,
    /// The part of the plane that a flat view shows unzoomed, in place of the box round the mesh.
    pub extent: Option<[Span; 2]>,
    /// Whether the nodes inside cells only store the solution, and are no unknowns of its method.
    pub stored: bool,
    /// What the view `iterations` shows.
    pub iterations: Vec<iterations::Iteration>,
    /// Whether a picture of one time says which, since no player will.
    pub dated: bool,
    /// What is shown of a study, if that has changed since it was run.
    pub shown: Option<Shown>,
    /// The value that a sweep's parameter has in the problem.
    pub marker: Option<f64>,
}

impl Request {
    /// The span of the scale for values that span `own`.
    fn scale(&self, own: Span, error: bool) -> Span {
        match self.view.range {
            Some(range) if !error => range,
            _ => {
                let cover = self.cover.or(self.view.cover.filter(|_| !error));
                cover.map_or(own, |cover| cover.stretched_to(own)).for_values(error)
            }
        }
    }
}

/// The values at one place of a drawing.
#[derive(Clone, Debug, Serialize)]
pub struct Reading {
    at: Point,
    values: Vec<(String, f64)>,
}

/// How the last drawing relates to the domain.
enum Layout {
    Curve(Plot),
    Map(Plot),
    Surface(Camera, Rc<Sheet>),
    Panels(Vec<(Area, Layout)>),
    /// The points of a chart.
    Points(Vec<Reading>),
}

impl Layout {
    /// The point of the domain, or of x and t, under a point of the page.
    fn point_at(&self, at: Point) -> Option<Point> {
        match self {
            Self::Curve(plot) | Self::Map(plot) => plot.point_at(at),
            Self::Surface(camera, sheet) => camera.pick(sheet, at),
            Self::Points(_) => None,
            Self::Panels(panels) => {
                panels.iter().find_map(|(area, layout)| layout.point_at([at[0] - area[0], at[1] - area[1]]))
            }
        }
    }
}

/// A solution, at one time or several, ready to be drawn again and again.
#[derive(Default)]
pub struct Figure {
    /// The fields and their times, in order.
    pub frames: Vec<(f64, Field)>,
    /// What the view `inside` shows. Until it is there, that view is the mesh.
    pub inside: Option<Inside>,
    /// What the view `study` shows.
    pub study: Option<Study>,
    exact: Option<Exact>,
    quadrature: Vec<Point>,
    /// The last quick sheet and the last fine one, so that turning a surface samples nothing.
    sheets: [Option<(Plan, Rc<Sheet>)>; 2],
    last: Option<(Layout, f64, bool)>,
}

impl Figure {
    /// A figure with no frames yet. `quadrature` are the method's own points on the reference cell.
    pub fn new(exact: Option<Exact>, quadrature: Vec<Point>) -> Self {
        Self { exact, quadrature, ..Self::default() }
    }

    /// The solution at a time, interpolated between frames.
    pub fn at(&self, time: f64) -> Snapshot<'_> {
        let after = self.frames.partition_point(|frame| frame.0 < time).min(self.frames.len() - 1);
        let ((start, from), (end, to)) = (&self.frames[after.saturating_sub(1)], &self.frames[after]);
        let exact = self.exact.as_ref();
        if !(*start < time && time < *end) {
            return Snapshot { field: Cow::Borrowed(to), time: *end, exact };
        }
        let (mut field, weight) = (to.clone(), (end - time) / (end - start));
        let moved = (!frames::share_nodes(from, to)).then(|| frames::carried(from, &to.space));
        let from = moved.as_ref().unwrap_or(from);
        field.coefficients.iter_mut().zip(&from.coefficients).for_each(|(to, from)| *to += weight * (from - *to));
        Snapshot { field: Cow::Owned(field), time, exact }
    }

    fn sheet(&mut self, plan: Plan) -> Rc<Sheet> {
        let slot = usize::from(plan.quick);
        if let Some((_, sheet)) = self.sheets[slot].as_ref().filter(|(old, _)| *old == plan) {
            return sheet.clone();
        }
        let sheet = Rc::new(match plan.time {
            Some(time) => Sheet::over_plane(&self.at(time), &plan),
            None => {
                let common = frames::common_space(&self.frames, plan.window[0], plan.rows_and_columns().1);
                Sheet::over_time(&self.frames.iter().map(|frame| self.at(frame.0)).collect::<Vec<_>>(), common, &plan)
            }
        });
        self.sheets[slot] = Some((plan, sheet.clone()));
        sheet
    }

    /// The straight pieces of the last frame's boundary, each as the index of its side and its two ends.
    pub fn sides(&self) -> Vec<f64> {
        let mut pieces = Vec::new();
        for (side, points) in self.frames.last().into_iter().flat_map(|frame| outline::facets(frame.1.mesh())) {
            for ends in points.windows(2) {
                pieces.push(side as f64);
                pieces.extend(ends.as_flattened());
            }
        }
        pieces
    }

    /// Lays out a view. With no frames it is bare axes, on which an outline can be mended.
    pub fn draw(&mut self, request: &Request) -> Drawing {
        let (view, mut drawing) = (&request.view, Drawing::new(request));
        if view.name.as_deref() == Some("study") {
            let exact = (self.exact.as_ref(), self.frames.last().map_or(0.0, |last| last.0));
            let layout = self.study.as_ref().and_then(|it| study::draw(&mut drawing, request, it, exact));
            self.last = layout.map(|layout| (layout, exact.1, false));
            return drawing;
        }
        let Some(last) = self.frames.last() else {
            let extent = request.extent.unwrap_or([Span(0.0, 1.0); 2]);
            let plot = Plot::of_plane(&drawing, extent, 0.0);
            plot.frame(&mut drawing, &plot.ticks(), ["x", "y"], true);
            drawing.zoomable(plot.area, &plot.spans, &extent);
            return drawing;
        };
        let (time, line) = (view.time.unwrap_or(last.0), last.1.mesh().dimension() == 1);
        let [low, high] = last.1.mesh().bounds();
        let whole = [Span(low[0], high[0]), if line { Span(self.frames[0].0, last.0) } else { Span(low[1], high[1]) }];
        let whole = request.extent.unwrap_or(whole);
        let window = [whole[0].narrowed(view.x), whole[1].narrowed(view.y.filter(|_| !line))];
        let name = view.name.as_deref().unwrap_or(if line { "curve" } else { "surface" });
        let error = name == "error" && self.exact.is_some();
        let plan = Plan { window, time: (!line).then_some(time), error, quick: request.quick && !error };
        let points = mesh::Points { quadrature: &self.quadrature, stored: request.stored };
        let layout = match name {
            "iterations" => {
                iterations::draw(&mut drawing, &request.iterations);
                None
            }
            "inside" if self.inside.is_some() => {
                self.inside.as_ref().map(|it| inside::draw(&mut drawing, request, it, window))
            }
            "mesh" | "inside" if line => Some(mesh::draw_line(&mut drawing, &self.at(time), &points, window[0])),
            "mesh" | "inside" => Some(mesh::draw_plane(&mut drawing, &self.at(time), &points, window)),
            _ if line && (self.frames.len() == 1 || !matches!(name, "surface" | "map")) => {
                let start = (self.frames[0].0 < time && !error).then(|| self.at(self.frames[0].0));
                Some(curve::draw(&mut drawing, request, &self.at(time), start.as_ref(), window[0], error))
            }
            "map" | "error" => {
                let sheet = self.sheet(plan);
                Some(map::draw(&mut drawing, request, &sheet, &plan, &self.at(time)))
            }
            _ => {
                let sheet = self.sheet(Plan { window: whole, ..plan });
                let now = line.then(|| Sheet::over_time(&[self.at(time)], None, &Plan { window: whole, ..plan }));
                Some(surface::draw(&mut drawing, request, sheet, whole, "u", now.as_ref()))
            }
        };
        if let Some(Layout::Curve(plot) | Layout::Map(plot)) = &layout {
            drawing.zoomable(plot.area, &plot.spans, &whole[..if line { 1 } else { 2 }]);
        }
        let one_time = matches!(layout, Some(Layout::Curve(_))) || (!line && layout.is_some());
        if request.dated && self.frames.len() > 1 && one_time && !matches!(name, "mesh" | "inside") {
            let corner = [drawing.size[0] - 8.0, drawing.size[1] - 10.0];
            drawing.label(&format!("t = {}", rounded(time, 4)), corner, Align::Right);
        }
        self.last = layout.map(|layout| (layout, time, error));
        drawing
    }

    /// Lays out a view for paper, and leaves the last drawing as the one that is probed.
    pub fn print(&mut self, request: Request) -> Drawing {
        let on_screen = self.last.take();
        let drawing = self.draw(&Request { density: PRINT_DENSITY, dark: false, quick: false, dated: true, ..request });
        self.last = on_screen;
        drawing
    }

    /// The values under a point of the last drawing. They come from the solution itself, not from its samples.
    pub fn probe(&self, mut at: Point) -> Option<Reading> {
        let (layout, time, error) = self.last.as_ref()?;
        if let Layout::Points(readings) = layout {
            let gaps = readings.iter().map(|reading| (distance(reading.at, at), reading));
            return gaps.filter(|gap| gap.0 < 24.0).min_by(|a, b| a.0.total_cmp(&b.0)).map(|nearest| nearest.1.clone());
        }
        let ([x, y], line) = (layout.point_at(at)?, self.frames[0].1.mesh().dimension() == 1);
        if let Layout::Panels(_) = layout {
            return Some(Reading {
                at,
                values: [("x".into(), x), ("y".into(), y)][..if line { 1 } else { 2 }].to_vec(),
            });
        }
        let over_time = line && !matches!(layout, Layout::Curve(_));
        let times = self.frames.iter().map(|frame| frame.0);
        let nearest = times.min_by(|a, b| (a - y).abs().total_cmp(&(b - y).abs()))?;
        let snapshot = self.at(if over_time { nearest } else { *time });
        let sample = snapshot.at([x, if line { 0.0 } else { y }])?;
        let mut values = vec![("x".to_owned(), x)];
        values.extend((!line).then(|| ("y".to_owned(), y)).or(over_time.then(|| ("t".to_owned(), nearest))));
        values.push(("u".to_owned(), sample.u));
        values.extend(self.exact.as_ref().map(|_| (text!("error").to_string(), sample.value(true))));
        if let Layout::Curve(plot) = layout
            && plot.shows_values
        {
            at = plot.place([x, sample.value(*error)]);
        }
        Some(Reading { at, values })
    }
}
