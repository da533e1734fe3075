//! Paints a sheet into an image, with a depth buffer.

use super::View;
use super::colour::{Pixel, SHADES, gradient, mix, pixel};
use super::contour;
use super::drawing::{Area, Drawing};
use super::scale::Span;
use super::sheet::{Sheet, Vertex};

/// A place on the page, and how near it is to the eye, in the same units.
pub type Spot = [f64; 3];

pub const BLACK: Pixel = pixel(0, 0, 0);
pub const WHITE: Pixel = pixel(255, 255, 255);

/// Pixels by which a triangle is widened, to close the hairline between cells that are sampled apart.
const SLACK: f64 = 0.01;

/// The binary places of a fixed-point number.
const FRACTION: u32 = 20;

/// An image in the making.
pub struct Raster<'a> {
    pixels: &'a mut [Pixel],
    depths: Vec<f32>,
    /// How much of each pixel the lines being drawn cover. Where they overlap, they are no darker.
    coverage: Vec<u8>,
    size: [usize; 2],
    corner: [f64; 2],
    density: [f64; 2],
    diverging: bool,
}

impl<'a> Raster<'a> {
    pub fn new(drawing: &'a mut Drawing, area: Area) -> Self {
        let size = [area[2], area[3]].map(|length| ((length * drawing.density).round() as usize).max(1));
        let (depths, coverage) = (vec![f32::NEG_INFINITY; size[0] * size[1]], vec![0; size[0] * size[1]]);
        let (corner, density) = ([area[0], area[1]], [0, 1].map(|axis| size[axis] as f64 / area[axis + 2]));
        let diverging = drawing.diverging;
        Self { pixels: drawing.image(area, size[0], size[1]), depths, coverage, size, corner, density, diverging }
    }

    /// In the image's pixels, whose middles are at whole numbers.
    fn local(&self, [x, y, depth]: Spot) -> Spot {
        [(x - self.corner[0]) * self.density[0] - 0.5, (y - self.corner[1]) * self.density[1] - 0.5, depth]
    }

    /// Paints a sheet and the lines that the view asks for. `project` gives a vertex's place and its brightness,
    /// which is 1 for the colour of the colour bar.
    pub fn sheet(
        &mut self,
        sheet: &Sheet,
        view: &View,
        scale: Span,
        error: bool,
        project: &dyn Fn(&Vertex) -> (Spot, f64),
    ) {
        let corners: Vec<[f64; 5]> = (sheet.vertices.iter())
            .map(|vertex| {
                let (spot, light) = project(vertex);
                let [x, y, depth] = self.local(spot);
                [x, y, depth, scale.fraction(vertex.point[2]) * SHADES as f64, 128.0 * light + 0.5]
            })
            .collect();
        let colours = gradient(error || self.diverging);
        for &[a, b, c] in &sheet.triangles {
            self.triangle(&corners[a as usize], &corners[b as usize], &corners[c as usize], colours);
        }
        let spot = |vertex: usize| [corners[vertex][0], corners[vertex][1], corners[vertex][2]];
        if view.mesh {
            sheet.edges.iter().for_each(|&[from, to]| self.stroke(spot(from as usize), spot(to as usize), 0.75));
            // Lines that crowd together fade, so that the colours still show.
            let spacing = self.size[0] as f64 / self.density[0] / sheet.across;
            self.ink(BLACK, (spacing / 40.0).clamp(0.1, 0.4));
        }
        if view.contours && !error {
            // Ahead of a wave, the contour of 0 would follow the noise.
            let levels: Vec<f64> = scale.levels().into_iter().filter(|&it| it != 0.0 || !self.diverging).collect();
            contour::trace(sheet, &levels, |ends| {
                let [from, to] = ends.map(|(from, to, part)| along(spot(from), spot(to), part));
                self.stroke(from, to, 1.0);
            });
            let (ink, opacity) = if self.diverging { (BLACK, 0.22) } else { (WHITE, 0.5) };
            self.ink(ink, opacity);
        }
    }

    /// Paints a triangle in the colour that lies a fraction of the way along the scale.
    pub fn flat(&mut self, corners: [[f64; 2]; 3], fraction: f64) {
        let [a, b, c] =
            corners.map(|[x, y]| self.local([x, y, 0.0])).map(|[x, y, _]| [x, y, 0.0, fraction * SHADES as f64, 128.5]);
        self.triangle(&a, &b, &c, gradient(false));
    }

    /// Each corner is x, y, depth, shade and brightness.
    fn triangle<'c>(
        &mut self,
        mut a: &'c [f64; 5],
        mut b: &'c [f64; 5],
        mut c: &'c [f64; 5],
        colours: &[Pixel; SHADES],
    ) {
        if a[1] > b[1] {
            (a, b) = (b, a);
        }
        if b[1] > c[1] {
            (b, c) = (c, b);
        }
        if a[1] > b[1] {
            (a, b) = (b, a);
        }
        let rows = within(a[1], c[1], self.size[1]);
        let ([bx, by], [cx, cy]) = ([b[0] - a[0], b[1] - a[1]], [c[0] - a[0], c[1] - a[1]]);
        let inverse = 1.0 / (bx * cy - cx * by);
        if rows.is_empty() || !(inverse + a[3] + b[3] + c[3]).is_finite() {
            return;
        }
        let across = |k: usize| ((b[k] - a[k]) * cy - (c[k] - a[k]) * by) * inverse;
        let slopes = [across(2), across(3), across(4)];
        let (sink, steps) = (slopes[0] as f32, [fixed(slopes[1]), fixed(slopes[2])]);
        let (per_row, lean) = (1.0 / cy, |from: &[f64; 5], to: &[f64; 5]| (to[0] - from[0]) / (to[1] - from[1]));
        let (upper, lower) = (lean(a, b), lean(b, c));
        for row in rows {
            let y = (row as f64).clamp(a[1], c[1]);
            let long = (y - a[1]) * per_row;
            let end = if y < b[1] || b[1] == c[1] { a[0] + (y - a[1]) * upper } else { b[0] + (y - b[1]) * lower };
            let start = a[0] + long * cx;
            let (left, right) = if start < end { (start, end) } else { (end, start) };
            let columns = within(left, right, self.size[0]);
            if columns.is_empty() {
                continue;
            }
            let offset = (columns.start as f64).clamp(left, right) - start;
            let first = |k: usize| a[k] + long * (c[k] - a[k]) + offset * slopes[k - 2];
            let (mut depth, mut shade, mut light) = (first(2) as f32, fixed(first(3)), fixed(first(4)));
            let span = row * self.size[0] + columns.start..row * self.size[0] + columns.end;
            for (pixel, nearest) in self.pixels[span.clone()].iter_mut().zip(&mut self.depths[span]) {
                if depth > *nearest {
                    let colour = colours[(shade >> FRACTION).clamp(0, SHADES as i64 - 1) as usize];
                    *pixel = match (light >> FRACTION) as u8 {
                        128 => colour,
                        light @ ..128 => mix(BLACK, colour, 2 * u32::from(light)),
                        light => mix(colour, WHITE, 2 * u32::from(light - 128)),
                    };
                    *nearest = depth;
                }
                (depth, shade, light) = (depth + sink, shade.wrapping_add(steps[0]), light.wrapping_add(steps[1]));
            }
        }
    }

    /// Traces a line, where no triangle hides it. It shows once [`ink`](Self::ink) is called.
    pub fn line(&mut self, from: Spot, to: Spot, width: f64) {
        self.stroke(self.local(from), self.local(to), width);
    }

    fn stroke(&mut self, from: Spot, to: Spot, width: f64) {
        let major = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
        let (minor, strides) = (1 - major, [1, self.size[0]]);
        let (from, to) = if from[major] < to[major] { (from, to) } else { (to, from) };
        let [slope, climb] = [minor, 2].map(|axis| (to[axis] - from[axis]) / (to[major] - from[major]));
        if !slope.is_finite() {
            return;
        }
        let reach = 0.5 + 0.5 * width * self.density[0] * (1.0 + slope * slope).sqrt();
        for step in within(from[major], to[major], self.size[major]) {
            let gone = step as f64 - from[major];
            let (middle, depth) = (from[minor] + gone * slope, (from[2] + gone * climb) as f32);
            let at = |other: usize| step * strides[major] + other * strides[minor];
            // The line lies between two pixels of its own surface, so it is hidden only if both are nearer.
            if within(middle - 1.0, middle + 1.0, self.size[minor]).all(|other| self.depths[at(other)] > depth + 1.5) {
                continue;
            }
            for other in within(middle - reach, middle + reach, self.size[minor]) {
                let covered = &mut self.coverage[at(other)];
                *covered = (*covered).max((255.0 * (reach - (other as f64 - middle).abs())) as u8);
            }
        }
    }

    /// Lays a colour on the lines traced since the last call.
    pub fn ink(&mut self, colour: Pixel, opacity: f64) {
        let opacity = (256.0 * opacity) as u32;
        for (pixels, coverage) in self.pixels.chunks_mut(16).zip(self.coverage.chunks_mut(16)) {
            if coverage.iter().fold(0, |any, covered| any | covered) == 0 {
                continue;
            }
            for (pixel, covered) in pixels.iter_mut().zip(coverage).filter(|(_, covered)| **covered > 0) {
                let weight = (u32::from(std::mem::take(covered)) * opacity) >> 8;
                *pixel = if *pixel >> 24 < 255 {
                    (colour & 0xff_ffff) | (weight << 24).max(*pixel & 0xff00_0000)
                } else {
                    mix(*pixel, colour, weight)
                };
            }
        }
    }
}

/// In wasm, turning a float into an index costs more than all else that a pixel needs, so rows run in fixed point.
fn fixed(value: f64) -> i64 {
    (value * f64::from(1 << FRACTION)) as i64
}

/// The whole numbers from `low` to `high`, below `size`.
fn within(low: f64, high: f64, size: usize) -> std::ops::Range<usize> {
    ((low - SLACK).ceil() as i32).max(0) as usize..((high + SLACK + 1.0) as i32).clamp(0, size as i32) as usize
}

fn along(from: Spot, to: Spot, part: f64) -> Spot {
    [from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1]), from[2] + part * (to[2] - from[2])]
}
