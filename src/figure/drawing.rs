//! A picture as a list of primitives, in CSS pixels from the top left.

use super::Request;
use super::colour::{DARK, LIGHT, Palette, Pixel};
use super::names::Names;
use super::scale::{Span, written};
use crate::basis::Point;
use crate::text::Text;
use serde::Serialize;
use std::ops::Range;

/// Left, top, width and height.
pub type Area = [f64; 4];

/// In a line, this lifts the pen.
pub const LIFT: Point = [f64::NAN; 2];

/// The size of a tick's label.
pub const SMALL: f64 = 12.0;

/// About how wide a label is. Back ends have fonts of their own, so this errs on the wide side.
pub fn width_of(label: &str) -> f64 {
    label.chars().map(|sign| if matches!(sign, '.' | ' ' | 'i' | 'l' | 't' | 'r') { 0.36 } else { 0.64 }).sum::<f64>()
        * SMALL
}

/// Whether a name has one letter, whatever its subscript or its bars.
fn is_symbol(name: &str) -> bool {
    name.chars().filter(|sign| sign.is_alphabetic() || sign.is_ascii_digit()).count() == 1
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Align {
    Left,
    Center,
    Right,
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub ink: &'static str,
    pub width: f64,
    /// The length of a dash, or 0.
    pub dash: f64,
}

impl Pen {
    pub fn solid(ink: &'static str, width: f64) -> Self {
        Self { ink, width, dash: 0.0 }
    }
}

/// How a dot is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Dot {
    pub ink: &'static str,
    pub fill: &'static str,
    pub radius: f64,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Primitive {
    Image { area: Area, columns: usize, pixels: Range<usize> },
    Lines { points: Range<usize>, ink: &'static str, width: f64, dash: f64, filled: bool, clip: Option<Area> },
    Dots { points: Range<usize>, ink: &'static str, fill: &'static str, radius: f64, clip: Option<Area> },
    Label { text: String, at: Point, align: Align, ink: &'static str, size: f64, math: bool },
}

/// The part of the domain that a plot shows.
#[derive(Debug, Serialize)]
struct Window {
    area: Area,
    shown: Vec<Span>,
    whole: Vec<Span>,
}

/// Primitives, from the back to the front. Their points and pixels lie in two arrays, which need not be copied.
#[derive(Serialize)]
pub struct Drawing {
    pub(super) primitives: Vec<Primitive>,
    window: Option<Window>,
    /// The ends of a profile's line, as positions in the mesh.
    pub(super) line: Option<[Point; 2]>,
    /// Sentences for those who do not see it.
    pub(super) about: Vec<String>,
    #[serde(skip)]
    pub(super) names: Names,
    /// The coordinates of lines and dots.
    #[serde(skip)]
    pub points: Vec<f32>,
    /// The pixels of images, row by row.
    #[serde(skip)]
    pub pixels: Vec<Pixel>,
    #[serde(skip)]
    pub(super) size: Point,
    /// The pixels of an image to each CSS pixel.
    #[serde(skip)]
    pub(super) density: f64,
    #[serde(skip)]
    pub(super) palette: &'static Palette,
    /// Whether values have the colours that diverge from 0, as errors do.
    #[serde(skip)]
    pub(super) diverging: bool,
    /// Where lines and dots are cut off.
    #[serde(skip)]
    pub(super) clip: Option<Area>,
}

impl Drawing {
    /// The pixels of each image in turn, and how many make a row.
    pub fn images(&self) -> impl Iterator<Item = (&[Pixel], usize)> {
        self.primitives.iter().filter_map(|primitive| match primitive {
            Primitive::Image { columns, pixels, .. } => {
                Some((&self.pixels[pixels.start / 4..pixels.end / 4], *columns))
            }
            _ => None,
        })
    }

    pub(super) fn new(request: &Request) -> Self {
        let size = [request.width, request.height].map(|length| length.clamp(1.0, 16384.0));
        // At rest, images have two pixels to the screen's one at least, which smooths their edges.
        let (wanted, most_pixels) = if request.quick { (1.0, 1e6) } else { (request.density.max(2.0), 6e6) };
        Self {
            primitives: Vec::new(),
            window: None,
            line: None,
            about: Vec::new(),
            names: Names::default(),
            points: Vec::new(),
            pixels: Vec::new(),
            size,
            density: wanted.min((most_pixels / (size[0] * size[1])).sqrt()),
            palette: if request.dark { &DARK } else { &LIGHT },
            diverging: false,
            clip: None,
        }
    }

    pub(super) fn zoomable(&mut self, area: Area, shown: &[Span], whole: &[Span]) {
        self.window = Some(Window { area, shown: shown[..whole.len()].to_vec(), whole: whole.to_vec() });
    }

    /// How much further than one letter a name of the user's reaches to each side. Other names have room already.
    pub(super) fn overhang(&self, name: &str) -> f64 {
        let is_own = self.names.shown == name || self.names.axes.iter().any(|axis| axis == name);
        let width = width_of(name) * if is_symbol(name) { 1.5 } else { 1.0 };
        if is_own { (width / 2.0 - 6.0).max(0.0) } else { 0.0 }
    }

    pub(super) fn tell(&mut self, sentence: Option<Text>) {
        self.about.extend(sentence.map(|sentence| sentence.to_string()));
    }

    pub(super) fn tell_span(&mut self, name: &str, span: Span) {
        let tidy = |end: f64| written(if end.abs() < 1e-10 * span.length() { 0.0 } else { end }, 4);
        self.tell(Some(text!("{name} runs from {low} to {high}.", name, low = tidy(span.0), high = tidy(span.1))));
    }

    /// Lets `draw` take an area for the whole page.
    pub(super) fn panel<T>(&mut self, [left, top, width, height]: Area, draw: impl FnOnce(&mut Self) -> T) -> T {
        let (page, primitives, points) =
            (std::mem::replace(&mut self.size, [width, height]), self.primitives.len(), self.points.len());
        let drawn = draw(self);
        self.size = page;
        for pair in self.points[points..].as_chunks_mut::<2>().0 {
            *pair = [pair[0] + left as f32, pair[1] + top as f32];
        }
        for primitive in &mut self.primitives[primitives..] {
            let corner: &mut [f64] = match primitive {
                Primitive::Image { area, .. }
                | Primitive::Lines { clip: Some(area), .. }
                | Primitive::Dots { clip: Some(area), .. } => area,
                Primitive::Label { at, .. } => at,
                _ => continue,
            };
            (corner[0], corner[1]) = (corner[0] + left, corner[1] + top);
        }
        drawn
    }

    fn store(&mut self, points: &[Point]) -> Range<usize> {
        let start = self.points.len();
        self.points.extend(points.as_flattened().iter().map(|&coordinate| coordinate as f32));
        start..self.points.len()
    }

    pub(super) fn lines(&mut self, points: &[Point], Pen { ink, width, dash }: Pen) {
        let points = self.store(points);
        self.primitives.push(Primitive::Lines { points, ink, width, dash, filled: false, clip: self.clip });
    }

    pub(super) fn fill(&mut self, points: &[Point], ink: &'static str) {
        let points = self.store(points);
        self.primitives.push(Primitive::Lines { points, ink, width: 0.0, dash: 0.0, filled: true, clip: self.clip });
    }

    pub(super) fn dots(&mut self, points: &[Point], Dot { ink, fill, radius }: Dot) {
        let points = self.store(points);
        self.primitives.push(Primitive::Dots { points, ink, fill, radius, clip: self.clip });
    }

    pub(super) fn label(&mut self, text: &str, at: Point, align: Align) {
        self.primitives.push(Primitive::Label {
            text: text.to_owned(),
            at,
            align,
            ink: self.palette.text,
            size: SMALL,
            math: false,
        });
    }

    /// The name of an axis. One letter is a symbol, and is set in italics.
    pub(super) fn name(&mut self, text: &str, at: Point, align: Align) {
        let math = is_symbol(text);
        let size = if math { 18.0 } else { 13.0 };
        self.primitives.push(Primitive::Label { text: text.to_owned(), at, align, ink: self.palette.text, size, math });
    }

    /// Adds a blank image, and returns its pixels. The primitive counts them in bytes.
    pub(super) fn image(&mut self, area: Area, columns: usize, rows: usize) -> &mut [Pixel] {
        let start = self.pixels.len();
        self.pixels.resize(start + columns * rows, 0);
        self.primitives.push(Primitive::Image { area, columns, pixels: 4 * start..4 * self.pixels.len() });
        &mut self.pixels[start..]
    }
}

/// The outline of an area.
pub fn outline([left, top, width, height]: Area) -> [Point; 6] {
    let (right, bottom) = (left + width, top + height);
    [[left, top], [right, top], [right, bottom], [left, bottom], [left, top], LIFT]
}
