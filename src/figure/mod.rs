//! The geometry of the pictures. A [`Figure`] lays out a view as a [`Drawing`]: lines, dots, labels and images that
//! any back end can put on a page. Surfaces are rasterised here, so no view needs a graphics card.

mod axes;
mod bodies;
mod camera;
mod characteristics;
mod chart;
mod colour;
mod contour;
mod curve;
mod deformed;
mod drawing;
mod flow;
mod formulas;
mod frames;
mod history;
mod indicators;
mod inside;
mod iterations;
mod layers;
mod legend;
mod map;
mod mesh;
mod modes;
mod names;
mod nodal;
mod outline;
mod parts;
mod plots;
mod probe;
mod profile;
mod raster;
mod sample;
mod scale;
mod sheet;
mod spectrum;
mod speeds;
mod streamlines;
mod study;
mod surface;
mod svg;
mod table;
#[cfg(test)]
mod tests;
mod tile;
mod together;
mod travel;
mod view;
mod walker;

pub use drawing::Drawing;
pub use formulas::Formulas;
pub use frames::{Frame, Gatherer, last_frame};
pub use history::{History, Recorder};
pub use inside::Part;
#[cfg(target_arch = "wasm32")]
pub(crate) use inside::equations;
pub use names::lettered;
pub use sample::{Snapshot, lattice};
pub use spectrum::Spectrum;
pub use table::Columns;
pub use travel::Travel;
pub use view::View;

use crate::basis::Point;
use crate::field::{Exact, Field};
use crate::solve::{indicators::Indicators, inside::Inside};
use crate::study::{Shown, Study};
use crate::text::rounded;
use axes::Plot;
use camera::Camera;
use chart::Chart;
use deformed::Deformed;
use drawing::{Align, Area};
use flow::Flow;
use formulas::Drawable;
use modes::Modes;
use names::{Names, is_same};
use profile::Line;
use scale::Span;
use serde::{Deserialize, Serialize};
use sheet::{Plan, Sheet};
use std::{borrow::Cow, cell::OnceCell, rc::Rc};

/// On paper, images get four pixels to each CSS pixel, which is 384 to the inch.
const PRINT_DENSITY: f64 = 4.0;

/// What to draw, and on how large a page.
#[derive(Clone, Debug, Default, Deserialize)]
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
    /// The same for each unknown of a system, by name.
    pub covers: Vec<(String, Span)>,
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
    /// That of a mode that vibrates, in radians from its full amplitude.
    pub phase: Option<f64>,
    /// Whether a fitted scale is symmetric about 0. The figure decides it.
    #[serde(skip)]
    pub centred: bool,
}

impl Request {
    fn cover_of(&self, name: &str) -> Option<Span> {
        self.covers.iter().find(|cover| cover.0 == name).map(|cover| cover.1)
    }

    /// The span of the scale for values that span `own`.
    fn scale(&self, own: Span, error: bool) -> Span {
        match self.view.range {
            Some(range) if !error => range,
            _ => {
                let cover = self.cover.or(self.view.cover.filter(|_| !error && self.view.field.is_none()));
                cover.map_or(own, |cover| cover.stretched_to(own)).for_values(error || self.centred)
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
    /// Curves, which may be profiles along a line.
    Chart(Plot, Chart, Option<Line>),
    /// A map, and what lies in an area beside it.
    Beside(Plot, Area, Box<Layout>),
}

impl Layout {
    /// The point of the domain, or of x and t, under a point of the page.
    fn point_at(&self, at: Point) -> Option<Point> {
        match self {
            Self::Curve(plot) | Self::Map(plot) | Self::Beside(plot, ..) => plot.point_at(at),
            Self::Surface(camera, sheet) => camera.pick(sheet, at),
            Self::Points(_) | Self::Chart(..) => None,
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
    pub frames: Vec<Frame>,
    /// What the view `inside` shows. Until it is there, that view is the mesh.
    pub inside: Option<Inside>,
    /// What colours the view `mesh`, if that asks for it.
    pub indicators: Option<Indicators>,
    /// What the view `study` shows.
    pub study: Option<Study>,
    /// What the views `history` and `times` show.
    pub history: History,
    pub(crate) formulas: Rc<Formulas>,
    modes: Modes,
    /// The characteristics of the last map, and its window.
    traced: Option<([Span; 2], Vec<Vec<Point>>)>,
    /// The field that is drawn in place of the first unknown, and its frames as far as they have been needed.
    shown: Option<Drawable>,
    projections: Vec<OnceCell<Field>>,
    /// The vector field of the last drawing.
    flow: Option<Flow>,
    /// The shape of the solid in the last drawing.
    shape: Option<Deformed>,
    /// That of the unknown that is drawn.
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

    /// The same, with the names and the derived fields of a problem.
    pub fn of(formulas: Rc<Formulas>, quadrature: Vec<Point>) -> Self {
        Self { exact: formulas.exact.clone(), formulas, quadrature, ..Self::default() }
    }

    /// Makes the field of this name the one that is drawn. Any other name stands for u.
    fn show(&mut self, name: Option<&str>) {
        let last = self.frames.last().map(|(time, fields)| (&fields[0], *time));
        let is_shown = self.shown.as_ref().zip(name).is_some_and(|(shown, name)| is_same(&shown.name, name));
        if !is_shown {
            let found =
                name.and_then(|name| self.formulas.scalars(last).into_iter().find(|it| is_same(&it.name, name)));
            if found.is_some() || self.shown.is_some() {
                (self.shown, self.projections, self.sheets) = (found, Vec::new(), [None, None]);
            }
        }
        self.projections.resize(self.frames.len(), OnceCell::new());
    }

    /// The name of the field that is drawn.
    fn label(&self) -> String {
        self.shown.as_ref().map_or_else(|| lettered(self.formulas.unknown()), |shown| shown.label.clone())
    }

    /// Whether the field that is drawn cannot be negative.
    fn shows_size(&self) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.is_size)
    }

    /// Whether the colours of a wave or a mode are centred on 0. Those of a ripple on a far higher level are not.
    fn is_centred(&self, request: &Request, time: f64) -> bool {
        (self.formulas.is_wave || !self.modes.is_empty()) && !self.shows_size() && {
            let own = Span::of(self.at(time).field.values());
            let all = self.frames.iter().filter(|_| self.shown.is_none()).flat_map(|frame| frame.1[0].values());
            let span = request.cover.unwrap_or_else(|| Span::of(all.chain([own.0]))).union(own);
            let is_near = !self.modes.is_empty() || span.0.max(-span.1) <= span.length();
            request.view.range.map_or(is_near, |range| range.0 == -range.1)
        }
    }

    /// Each component of `output.fields`.
    pub fn derived(&self, fields: &[Field], time: f64) -> Vec<(String, Field)> {
        self.formulas.derived(fields, time, self.modes.eigenvalue())
    }

    fn names(&self) -> Names {
        let bounds = self.frames.last().map(|last| last.1[0].mesh().bounds());
        let cut = |axis: usize, end: usize| Some(bounds?[end][axis]).filter(|_| self.formulas.cut[axis][end]);
        Names::new(&self.formulas.variables, self.label(), [0, 1].map(|axis| [0, 1].map(|end| cut(axis, end))))
    }

    /// Of a system, takes up the exact solution of the unknown that is drawn.
    fn compare(&mut self, time: f64) {
        if self.formulas.has_several() && !self.frames.is_empty() {
            let (time, fields) = self.fields_at(time);
            self.exact = self.shown_unknown().and_then(|unknown| self.formulas.exact_of(unknown, &fields, time));
        }
    }

    /// The place of the unknown that is drawn, unless a derived field is.
    fn shown_unknown(&self) -> Option<usize> {
        self.shown.as_ref().map_or(Some(0), |shown| shown.unknown().filter(|_| self.formulas.has_several()))
    }

    /// The first frame from a time on, and the weight of the one before it if the time lies between them.
    fn bracket(&self, time: f64) -> (usize, Option<f64>) {
        let after = self.frames.partition_point(|frame| frame.0 < time).min(self.frames.len() - 1);
        let (start, end) = (self.frames[after.saturating_sub(1)].0, self.frames[after].0);
        (after, (start < time && time < end).then(|| (end - time) / (end - start)))
    }

    /// The field that is drawn at a time, interpolated between frames.
    fn at(&self, time: f64) -> Snapshot<'_> {
        let frame = |index: usize| {
            let (time, fields) = &self.frames[index];
            let derived = |it: &Drawable| {
                self.projections[index].get_or_init(|| it.with_eigenvalue(self.modes.eigenvalue()).field(fields, *time))
            };
            self.shown.as_ref().map_or(&fields[0], derived)
        };
        let exact = self.exact.as_ref().filter(|_| self.shown_unknown().is_some());
        match self.bracket(time) {
            (after, None) => Snapshot { field: Cow::Borrowed(frame(after)), time: self.frames[after].0, exact },
            (after, Some(weight)) => {
                let field = frames::combined(&[(weight, frame(after - 1)), (1.0 - weight, frame(after))]);
                Snapshot { field: Cow::Owned(field), time, exact }
            }
        }
    }

    /// The same of all the unknowns, with the time that they are of.
    pub fn fields_at(&self, time: f64) -> (f64, Cow<'_, [Field]>) {
        match self.bracket(time) {
            (after, None) => (self.frames[after].0, Cow::Borrowed(&self.frames[after].1)),
            (after, Some(_)) => (time, Cow::Owned(frames::blended(&self.frames[after - 1..=after], time))),
        }
    }

    /// The frames of a sheet over x and t. Rough initial data give a gradient that dwarfs all later ones, and then the
    /// first moments of a derived field are left out.
    fn rows(&self) -> Vec<Snapshot<'_>> {
        let mut rows: Vec<_> = self.frames.iter().map(|frame| self.at(frame.0)).collect();
        if self.shown_unknown().is_none() {
            let soon = Span::of(rows.iter().map(|row| row.time)).at(0.02);
            let first = rows.partition_point(|row| row.time < soon).min(rows.len().saturating_sub(2));
            let range = |rows: &[Snapshot]| Span::of(rows.iter().flat_map(|row| row.field.values())).length();
            rows.drain(..if range(&rows) > 8.0 * range(&rows[first..]) { first } else { 0 });
        }
        rows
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
                Sheet::over_time(&self.rows(), common, &plan)
            }
        });
        self.sheets[slot] = Some((plan, sheet.clone()));
        sheet
    }

    /// The straight pieces of the last frame's boundary, each as the index of its side and its two ends.
    pub fn sides(&self) -> Vec<f64> {
        let mut pieces = Vec::new();
        for (side, points) in self.frames.last().into_iter().flat_map(|frame| outline::facets(frame.1[0].mesh())) {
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
        self.show_mode(view.mode, request.phase);
        let shows_field =
            !matches!(view.name.as_deref(), Some("error" | "mesh" | "iterations" | "study" | "inside" | "history"));
        let compared = if view.name.as_deref() == Some("error") { self.formulas.compared() } else { Vec::new() };
        let asked = compared.iter().find(|it| view.field.as_ref().is_some_and(|name| is_same(it, name)));
        self.show(view.field.as_ref().filter(|_| shows_field).or(asked).or(compared.first()).map(String::as_str));
        self.compare(view.time.unwrap_or(f64::INFINITY));
        drawing.names = self.names();
        if view.name.as_deref() == Some("study") {
            self.shape = None;
            let exact = (self.exact.as_ref(), self.frames.last().map_or(0.0, |last| last.0));
            let layout = self.study.as_ref().and_then(|it| study::draw(&mut drawing, request, it, exact));
            self.last = layout.map(|layout| (layout, exact.1, false));
            return drawing;
        }
        let Some((end, mesh)) = self.frames.last().map(|last| (last.0, last.1[0].space.mesh.clone())) else {
            let extent = request.extent.unwrap_or([Span(0.0, 1.0); 2]);
            let plot = Plot::of_plane(&drawing, extent, 0.0);
            plot.over_domain(&mut drawing, &plot.ticks(), None, true);
            drawing.zoomable(plot.area, &plot.spans, &extent);
            return drawing;
        };
        let (time, line) = (view.time.unwrap_or(end), mesh.dimension() == 1);
        let [low, high] = mesh.bounds();
        let whole = [Span(low[0], high[0]), if line { Span(self.frames[0].0, end) } else { Span(low[1], high[1]) }];
        let plane = if view.arrows || view.streamlines { "map" } else { "surface" };
        let name = view.name.as_deref().unwrap_or(if line { "curve" } else { plane });
        let name = if self.formulas.variables.are_ordinary() && name != "iterations" { "history" } else { name };
        let time = if name == "times" { end } else { time };
        let mut request = request.clone();
        self.fit_to_mode(&mut request);
        let has_colours = matches!(name, "surface" | "map" if !line || self.frames.len() > 1)
            || matches!(name, "profile" | "times" if !line);
        request.centred = has_colours && self.is_centred(&request, time);
        drawing.diverging = request.centred;
        let request = &request;
        self.find_flow(view, time, !line && matches!(name, "map" | "profile" | "times"));
        let (whole, shape) = (request.extent.unwrap_or(whole), self.find_shape(request, time, name == "map"));
        let whole = shape.map_or(whole, |shape| [0, 1].map(|axis| shape[axis].union(whole[axis])));
        let window = [whole[0].narrowed(view.x), whole[1].narrowed(view.y.filter(|_| !line))];
        let is_together = name == "curve" && line && self.formulas.has_several() && self.shown.is_none();
        let error = name == "error" && self.exact.is_some();
        // The few rows of a quick sheet over x and t would alias a wave.
        let quick = request.quick && !error && !(line && self.formulas.speeds.is_some());
        let plan = Plan { window, time: (!line).then_some(time), error, quick };
        let points = mesh::Points { quadrature: &self.quadrature, stored: request.stored };
        let layout = match name {
            "iterations" => {
                iterations::draw(&mut drawing, &request.iterations);
                None
            }
            "spectrum" if !self.modes.is_empty() => {
                self.draw_spectrum(&mut drawing, request);
                None
            }
            "modes" if !self.modes.is_empty() => {
                self.draw_modes(&mut drawing, request);
                None
            }
            "inside" if self.inside.is_some() => self
                .inside
                .as_ref()
                .map(|it| inside::draw(&mut drawing, request, it, (self.exact.as_ref(), end), window)),
            "mesh" if view.indicators && self.indicators.is_some() => {
                self.indicators.as_ref().map(|it| indicators::draw(&mut drawing, it, window))
            }
            "mesh" | "inside" if line => Some(mesh::draw_line(&mut drawing, &self.at(time), &points, window[0])),
            "mesh" | "inside" => Some(mesh::draw_plane(&mut drawing, &self.at(time), &points, window)),
            "history" => Some(self.draw_history(&mut drawing, request, time)),
            "times" if line => Some(self.draw_times(&mut drawing, request, window[0])),
            "profile" | "times" if !line => {
                let along = Line::of(view, &self.formulas, whole);
                drawing.line = Some(along.0);
                Some(self.draw_profile(&mut drawing, request, plan, along, name == "times"))
            }
            _ if is_together => Some(self.draw_together(&mut drawing, request, time, window[0])),
            _ if line && (self.frames.len() == 1 || !matches!(name, "surface" | "map")) => {
                let start = (self.frames[0].0 < time && !error).then(|| self.at(self.frames[0].0));
                Some(curve::draw(&mut drawing, request, &self.at(time), start.as_ref(), window[0], error))
            }
            "map" | "error" => Some(Layout::Map(self.draw_map(&mut drawing, request, plan, time, true))),
            _ => {
                let sheet = self.sheet(Plan { window: whole, ..plan });
                let now = line.then(|| Sheet::over_time(&[self.at(time)], None, &Plan { window: whole, ..plan }));
                Some(surface::draw(&mut drawing, request, sheet, whole, &self.label(), now.as_ref()))
            }
        };
        if shows_field {
            self.name_mode(&mut drawing, request.dated && layout.is_some());
        }
        let is_mode = shows_field && !self.modes.is_empty() && !is_together;
        if (self.shown.is_some() || is_mode) && !matches!(name, "times" | "profile") {
            drawing.tell_span(&self.label(), Span::of(self.at(time).field.values()));
        }
        if let Some(Layout::Curve(plot) | Layout::Map(plot) | Layout::Beside(plot, ..) | Layout::Chart(plot, ..)) =
            &layout
            && name != "history"
        {
            drawing.zoomable(plot.area, &plot.spans, &whole[..if line { 1 } else { 2 }]);
        }
        let one_time = matches!(layout, Some(Layout::Curve(_))) || is_together || (!line && layout.is_some());
        let is_dated = request.dated && self.frames.len() > 1 && !matches!(name, "mesh" | "inside" | "history");
        if one_time && (is_dated || name == "times") {
            let (corner, align) = match &layout {
                Some(Layout::Beside(map, ..)) => (
                    [map.area[0] + map.area[2] / 2.0, map.area[1] - if self.flow.is_some() { 30.0 } else { 14.0 }],
                    Align::Center,
                ),
                _ => ([drawing.size[0] - 8.0, drawing.size[1] - 10.0], Align::Right),
            };
            drawing.label(&format!("t = {}", rounded(time, 4)), corner, align);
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
}
