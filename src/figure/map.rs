//! Values as colours over the plane, or over x and t.

use super::axes::{Plot, bar_room, colour_bar};
use super::drawing::{Drawing, Pen};
use super::raster::Raster;
use super::sample::Snapshot;
use super::scale::Span;
use super::sheet::{Plan, Sheet};
use super::{Request, outline};

/// `bar` tells whether there is room for a colour bar.
pub fn draw(drawing: &mut Drawing, request: &Request, sheet: &Sheet, plan: &Plan, now: &Snapshot, bar: bool) -> Plot {
    let scale = request.scale(Span::of(sheet.values()), plan.error);
    let room = if bar { bar_room(scale) } else { 0.0 };
    let plot = match plan.time {
        Some(_) => Plot::of_plane(drawing, plan.window, room),
        None => Plot::fit(drawing, plan.window, None, room),
    };
    Raster::new(drawing, plot.area).sheet(sheet, &request.view, scale, plan.error, &|vertex| {
        let [x, y] = plot.place([vertex.point[0], vertex.point[1]]);
        ([x, y, 0.0], 1.0)
    });
    if plan.time.is_none() {
        let ends = [plan.window[0].0, plan.window[0].1].map(|x| plot.place([x, now.time]));
        drawing.lines(&ends, Pen::solid(drawing.palette.second, 2.0));
    } else if now.field.mesh().grid.is_none() {
        outline::draw(drawing, &plot, now.field.mesh(), 1.0);
    }
    let up = plan.time.is_none().then(|| drawing.names.time.clone());
    plot.over_domain(drawing, &plot.ticks(), up.as_deref(), false);
    let [left, top, width, height] = plot.area;
    if bar {
        colour_bar(drawing, [left + width + 18.0, top], height, scale, plan.error);
    }
    plot
}
