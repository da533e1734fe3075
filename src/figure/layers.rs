//! A map with what lies over it: arrows, streamlines, characteristics, nodal lines, and the deformed shape of a solid.

use super::axes::Plot;
use super::deformed::Deformed;
use super::drawing::Drawing;
use super::flow::Flow;
use super::names::is_same;
use super::scale::Span;
use super::sheet::Plan;
use super::{Figure, Request, View, map, nodal};

impl Figure {
    /// A map, under the arrows and streamlines that the view asks for.
    pub(super) fn draw_map(
        &mut self,
        drawing: &mut Drawing,
        request: &Request,
        plan: Plan,
        time: f64,
        bar: bool,
    ) -> Plot {
        let window = self.shape.as_ref().map_or(plan.window, |shape| shape.source(plan.window));
        let (sheet, view) = (self.sheet(Plan { window, ..plan }), &request.view);
        let is_size = self.formulas.has_several() && self.shows_size();
        // A stress, a pressure or a vorticity is often infinite at a corner, and a speed overshoots where its data jump.
        // The stress at a hole, which is finite and matters, stands out less or covers more.
        let mut own = match (self.formulas.has_flow(), self.formulas.has_solid()) {
            (true, _) if !plan.error => sheet.bulk(&[(3e-3, if is_size { 0.12 } else { 1.0 })]),
            (_, true) if !plan.error => sheet.bulk(&[(3e-3, 2.0), (1e-4, 0.25)]),
            _ => Span::of(sheet.values()),
        };
        own.0 = if is_size { own.0.max(0.0).min(own.1) } else { own.0 };
        let style = map::Style { scale: request.scale(own, plan.error), bar, is_size, at_rest: self.shape.is_none() };
        let moved = self.shape.as_mut().map(|shape| shape.carry(&sheet));
        let plot = map::draw(drawing, request, moved.as_ref().unwrap_or(&sheet), &plan, &self.at(time), style);
        if plan.time.is_none() && view.characteristics {
            self.draw_characteristics(drawing, &plot, request.quick);
        }
        if !self.modes.is_empty() && !self.shows_size() && moved.is_none() {
            let lines: Vec<_> = nodal::lines(&sheet).into_iter().map(|point| plot.place(point)).collect();
            drawing.clip = Some(plot.area);
            drawing.lines(&lines, nodal::PEN);
            drawing.clip = None;
        }
        self.flow.iter().for_each(|flow| flow.draw(drawing, &plot, view));
        let is_thin = self.shown.as_ref().is_some_and(|shown| self.formulas.is_plane_stress(shown));
        self.shape.iter().for_each(|shape| shape.draw(drawing, &plot, is_thin));
        plot
    }

    /// Takes up the vector field of a view, if that has a map to draw it on.
    pub(super) fn find_flow(&mut self, view: &View, time: f64, has_map: bool) {
        let old = self.flow.take();
        if has_map && (view.arrows || view.streamlines) {
            let (time, fields) = self.fields_at(time);
            let vectors = self.formulas.vectors(Some((&fields[0], time)));
            let named = vectors.iter().find(|it| view.vector.as_ref().is_some_and(|name| is_same(&it.name, name)));
            self.flow = named.or(vectors.first()).map(|vector| {
                let kept = old.filter(|old| old.time == time && old.vector.name == vector.name);
                kept.unwrap_or_else(|| Flow::new(vector.clone(), &fields, time))
            });
        }
    }

    /// Takes up the deformed shape of a solid, if the view has one, and gives the box that holds it.
    pub(super) fn find_shape(&mut self, request: &Request, time: f64, is_map: bool) -> Option<[Span; 2]> {
        let (old, view) = (self.shape.take(), &request.view);
        let pair = self.formulas.system.solid.as_ref().filter(|_| is_map && view.deformed && self.flow.is_none())?.pair;
        let (time, fields) = self.fields_at(time);
        let parts = [fields.get(pair[0])?.clone(), fields.get(pair[1])?.clone()];
        let [across, up] = pair.map(|unknown| request.cover_of(&self.formulas.variables.unknowns[unknown]));
        let covers = across.zip(up).map(<[Span; 2]>::from);
        let factor = view.magnify.unwrap_or_else(|| Deformed::factor(&parts, covers));
        let kept = old.filter(|old| old.time == time && old.factor == factor);
        let shape = kept.unwrap_or_else(|| Deformed::new(parts, time, factor));
        Some(self.shape.insert(shape).extent(covers))
    }
}
