//! The modes of an eigenproblem: the one that is shown, and the views `spectrum` and `modes`, in which it is picked.

use super::drawing::{Align, Area, Drawing, Pen, outline, width_of};
use super::frames::{combined, last_frame};
use super::scale::Span;
use super::spectrum::{MOST_DIGITS, Spectrum};
use super::tile::Tile;
use super::{Figure, Request, View};
use crate::basis::{Point, distance};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::solve::Solution;
use std::rc::Rc;

/// The least width and height of a tile with its caption. Modes that do not fit go on to another page.
const LEAST: Point = [112.0, 72.0];
const CAPTION: f64 = 20.0;
const MARGIN: f64 = 8.0;
const MOST_TILES: usize = 48;

/// A mode, the name of the field that colours it, and whether it is sampled quickly and deformed.
type Key = (usize, String, [bool; 2]);

/// It is empty unless the problem is an eigenproblem.
#[derive(Default)]
pub struct Modes {
    spectrum: Spectrum,
    fields: Vec<Vec<Field>>,
    /// The place of the mode that is the figure's frame, and its amplitude there.
    shown: Option<(usize, f64)>,
    tiles: Vec<(Key, Rc<Tile>)>,
    /// The area of the last drawing that picks each mode.
    targets: Vec<(usize, Area)>,
}

impl Modes {
    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    /// That of the mode shown, or 0.
    pub fn eigenvalue(&self) -> f64 {
        self.shown.map_or(0.0, |(place, _)| self.spectrum.eigenvalues[place])
    }

    /// As in "λ₂ = 49.348", with as many of its digits as there is room for.
    fn caption(&self, place: usize, room: f64) -> String {
        let with = |most: usize| format!("{} = {}", self.spectrum.symbol(place), self.spectrum.written(place, most));
        (3..=MOST_DIGITS).rev().map(with).find(|text| width_of(text) <= room).unwrap_or_else(|| with(2))
    }
}

impl Figure {
    /// Gives it the fields of the unknowns in each mode.
    pub fn set_modes(&mut self, spectrum: Spectrum, fields: Vec<Vec<Field>>) {
        self.modes = Modes { spectrum, fields, ..Modes::default() };
    }

    /// The same with those of a solution, if it has any. It refuses a view of a mode that is not there.
    pub fn take_spectrum(&mut self, solution: &Solution, view: &View) -> Result<()> {
        let (report, mut fields) = (&solution.report, solution.modes.clone());
        let Some(mode) = report.mode else {
            let is_named = matches!(view.name.as_deref(), Some("spectrum" | "modes"));
            let message = text!("Only an eigenproblem has modes to draw. Remove this.");
            let field = if is_named { Some("view.name") } else { view.mode.map(|_| "view.mode") };
            return field.map_or(Ok(()), |field| Err(Error::input(field, message)));
        };
        if view.mode.is_some_and(|number| number > fields.len()) {
            let message =
                text!("The last mode is number {count}. Choose another, or raise eigen.count.", count = fields.len());
            return Err(Error::input("view.mode", message));
        }
        fields[mode] = last_frame(solution).1;
        let name = solution.variables.eigenvalue.clone().unwrap_or_default();
        let (eigenvalues, imaginary) = (report.eigenvalues.clone(), report.imaginary.clone());
        self.set_modes(Spectrum { name, eigenvalues, imaginary, estimate: report.estimate, mode }, fields);
        Ok(())
    }

    /// Makes its frame the mode of this number, or else the principal one, at a phase of its vibration.
    pub fn show_mode(&mut self, number: Option<usize>, phase: Option<f64>) {
        let modes = &mut self.modes;
        let place = number.and_then(|it| it.checked_sub(1)).filter(|&it| it < modes.fields.len());
        let (place, amplitude) = (place.unwrap_or(modes.spectrum.mode), libm::cos(phase.unwrap_or(0.0)));
        let Some(fields) = modes.fields.get(place).filter(|_| modes.shown != Some((place, amplitude))) else { return };
        self.frames = vec![(0.0, fields.iter().map(|field| combined(&[(amplitude, field)])).collect())];
        (modes.shown, self.projections, self.sheets) = (Some((place, amplitude)), Vec::new(), [None, None]);
        (self.flow, self.shape) = (None, None);
    }

    /// The number of the mode that a point of the last drawing picks.
    pub fn mode_at(&self, at: Point) -> Option<usize> {
        let holds = |area: &Area| (0..2).all(|axis| (0.0..=area[axis + 2]).contains(&(at[axis] - area[axis])));
        let gap = |area: &Area| distance([0, 1].map(|axis| area[axis] + area[axis + 2] / 2.0), at);
        let near = self.modes.targets.iter().filter(|target| holds(&target.1));
        near.min_by(|a, b| gap(&a.1).total_cmp(&gap(&b.1))).map(|target| target.0 + 1)
    }

    /// The field that is drawn, of a mode at its full amplitude.
    fn of_mode(&self, place: usize) -> Field {
        let (fields, eigenvalue) = (&self.modes.fields[place], self.modes.spectrum.eigenvalues[place]);
        self.shown.as_ref().map_or_else(|| fields[0].clone(), |it| it.with_eigenvalue(eigenvalue).field(fields, 0.0))
    }

    /// Each mode has a scale of its own, which holds still while it vibrates.
    pub(super) fn fit_to_mode(&self, request: &mut Request) {
        let Some((place, _)) = self.modes.shown else { return };
        (request.cover, request.view.cover, request.covers) = (None, None, Vec::new());
        if request.phase.is_some() {
            let swept = |field: &Field| Span::of(field.values()).symmetric();
            let own = swept(&self.of_mode(place));
            request.cover = Some(if self.shows_size() { Span(0.0, own.1) } else { own });
            let names = self.formulas.variables.unknowns.iter().cloned();
            request.covers = names.zip(self.modes.fields[place].iter().map(swept)).collect();
        }
    }

    /// Says which mode is shown, and on paper writes it at the foot of a view that has no captions.
    pub(super) fn name_mode(&self, drawing: &mut Drawing, is_written: bool) {
        let Some((place, _)) = self.modes.shown else { return };
        let (caption, count) = (self.modes.caption(place, f64::INFINITY), self.modes.fields.len());
        if is_written {
            drawing.label(&caption, [drawing.size[0] - 8.0, drawing.size[1] - 10.0], Align::Right);
        }
        drawing.tell(Some(text!("Mode {number} of {count}, with {caption}.", number = place + 1, count, caption)));
    }

    fn tile(&mut self, place: usize, view: &View, quick: bool) -> Rc<Tile> {
        let key = (place, self.label(), [quick, view.deformed]);
        if let Some((_, tile)) = self.modes.tiles.iter().find(|known| known.0 == key) {
            return tile.clone();
        }
        let (field, solid) = (self.of_mode(place), self.formulas.system.solid.as_ref().filter(|_| view.deformed));
        let displacement = solid.map(|solid| solid.pair.map(|unknown| self.modes.fields[place][unknown].clone()));
        let tile = Rc::new(match field.mesh().dimension() {
            1 => Tile::of_line(&field),
            _ => Tile::of_plane(&field, self.shows_size(), displacement, quick),
        });
        // Those of one page are kept, and one fine one.
        let tiles = &mut self.modes.tiles;
        tiles.retain(|(known, _)| quick || known.2[0]);
        tiles.drain(..tiles.len().saturating_sub(MOST_TILES));
        tiles.push((key, tile.clone()));
        tile
    }

    /// Draws a mode over its caption, and gives the area of both.
    fn draw_tile(&self, drawing: &mut Drawing, tile: &Tile, place: usize, [left, top, width, height]: Area) -> Area {
        let amplitude = self.modes.shown.filter(|shown| shown.0 == place).map_or(1.0, |shown| shown.1);
        let room = [left + MARGIN, top + MARGIN, width - 2.0 * MARGIN, height - 2.0 * MARGIN - CAPTION];
        let [_, top, _, high] = tile.draw(drawing, room, amplitude);
        let caption = self.modes.caption(place, width - MARGIN);
        drawing.label(&caption, [left + width / 2.0, top + high + 0.75 * CAPTION], Align::Center);
        [left + 2.0, top - MARGIN + 2.0, width - 4.0, high + CAPTION + 2.0 * MARGIN - 4.0]
    }

    /// The eigenvalues, beside the mode of the one that is picked.
    pub(super) fn draw_spectrum(&mut self, drawing: &mut Drawing, request: &Request) {
        let (Some((place, _)), [width, height]) = (self.modes.shown, drawing.size) else { return };
        let (left, top) = ((0.6 * width).round(), (0.62 * height).round());
        let [plot, beside] = match width > height {
            true => [[0.0, 0.0, left, height], [left, 0.0, width - left - MARGIN, height]],
            false => [[0.0, 0.0, width, top], [0.0, top, width, height - top]],
        };
        self.modes.targets = drawing.panel(plot, |drawing| self.modes.spectrum.draw(drawing, place));
        let tile = self.tile(place, &request.view, request.quick);
        self.draw_tile(drawing, &tile, place, beside);
    }

    /// All the modes, or the page of them that has the one picked.
    pub(super) fn draw_modes(&mut self, drawing: &mut Drawing, request: &Request) {
        let (Some((chosen, _)), total) = (self.modes.shown, self.modes.fields.len()) else { return };
        let size = drawing.size.map(|length| (length - 2.0 * MARGIN).max(1.0));
        let [most_columns, most_rows] = [0, 1].map(|axis| ((size[axis] / LEAST[axis]) as usize).max(1));
        let count = total.min(MOST_TILES).min(most_columns * most_rows);
        let page = chosen / count * count..(chosen / count * count + count).min(total);
        let footer = if count < total { 14.0 } else { 0.0 };
        let aspect = self.tile(chosen, &request.view, true).aspect();
        let cell = |columns: usize| [size[0] / columns as f64, (size[1] - footer) / count.div_ceil(columns) as f64];
        let drawn = |&columns: &usize| {
            let [wide, high] = cell(columns);
            (wide - 2.0 * MARGIN).min((high - 2.0 * MARGIN - CAPTION) * aspect)
        };
        let fitting = (count.div_ceil(most_rows)..=most_columns.min(count)).rev();
        let columns = fitting.max_by(|a, b| drawn(a).total_cmp(&drawn(b))).unwrap_or(1);
        let [wide, high] = cell(columns);
        self.modes.targets.clear();
        for (index, place) in page.clone().enumerate() {
            let (column, row) = ((index % columns) as f64, (index / columns) as f64);
            let tile = self.tile(place, &request.view, true);
            let area = self.draw_tile(drawing, &tile, place, [MARGIN + column * wide, MARGIN + row * high, wide, high]);
            if place == chosen && !request.dated {
                drawing.lines(&outline(area.map(f64::round)), Pen::solid(drawing.palette.second, 2.0));
            }
            self.modes.targets.push((place, area));
        }
        if count < total {
            let remark = text!("Modes {first} to {last} of {total}", first = page.start + 1, last = page.end, total);
            drawing.label(&remark.to_string(), [drawing.size[0] / 2.0, drawing.size[1] - 10.0], Align::Center);
        }
    }
}
