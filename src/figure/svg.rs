//! A drawing as SVG 1.1, in the plain subset that editors and LaTeX's converters agree on. Lines and labels are
//! vectors. Coloured areas are images, since thousands of facets print with seams.

use super::colour::Pixel;
use super::drawing::{Align, Area, Drawing, Primitive};
use base64::{Engine, engine::general_purpose::STANDARD};
use std::ops::Range;

const PLAIN: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const MATH: &str = "'STIX Two Text', 'Times New Roman', 'Liberation Serif', serif";

/// Text that XML can hold, and that stays text.
fn escaped(text: &str) -> String {
    let allowed = |sign: char| if sign.is_control() || matches!(sign, '\u{fffe}' | '\u{ffff}') { ' ' } else { sign };
    text.chars().map(allowed).collect::<String>().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A hundredth of a pixel is finer than any printer.
fn short(length: f64) -> f64 {
    (100.0 * length).round() / 100.0
}

/// SVG 1.1 has no colours of eight digits.
fn paint(role: &str, ink: &str) -> String {
    match ink.get(7..).and_then(|opacity| u8::from_str_radix(opacity, 16).ok()) {
        Some(opacity) => format!(r#"{role}="{}" {role}-opacity="{}""#, &ink[..7], short(f64::from(opacity) / 255.0)),
        None => format!(r#"{role}="{ink}""#),
    }
}

fn placed(area: Area) -> String {
    let [x, y, width, height] = area.map(short);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

/// Each pixel is stored as its difference from the one before, which shrinks smooth colours most.
fn png(pixels: &[Pixel], columns: usize) -> Vec<u8> {
    let mut rows = Vec::new();
    for row in pixels.chunks(columns) {
        let bytes = || row.iter().flat_map(|pixel| pixel.to_le_bytes());
        rows.push(1);
        rows.extend(bytes().zip([0; 4].into_iter().chain(bytes())).map(|(byte, before)| byte.wrapping_sub(before)));
    }
    let size = [columns, pixels.len() / columns].map(|count| (count as u32).to_be_bytes());
    let header = [size.as_flattened(), &[8, 6, 0, 0, 0]].concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in
        [(b"IHDR", header), (b"IDAT", miniz_oxide::deflate::compress_to_vec_zlib(&rows, 6)), (b"IEND", Vec::new())]
    {
        let chunk = [kind, data.as_slice()].concat();
        file.extend(
            [&(data.len() as u32).to_be_bytes(), chunk.as_slice(), &crc32fast::hash(&chunk).to_be_bytes()].concat(),
        );
    }
    file
}

impl Drawing {
    /// The points of a primitive, with nothing where the pen is lifted.
    fn places(&self, points: &Range<usize>) -> impl Iterator<Item = Option<[f64; 2]>> {
        let pairs = self.points[points.clone()].as_chunks::<2>().0.iter();
        pairs.map(|pair| pair.iter().all(|at| at.is_finite()).then(|| pair.map(|at| short(at.into()))))
    }

    fn element(&self, primitive: &Primitive) -> String {
        match primitive {
            Primitive::Image { pixels, .. } if pixels.is_empty() => String::new(),
            Primitive::Image { area, columns, pixels } => format!(
                r#"<image {} preserveAspectRatio="none" xlink:href="data:image/png;base64,{}"/>"#,
                placed(*area),
                STANDARD.encode(png(&self.pixels[pixels.start / 4..pixels.end / 4], *columns))
            ),
            Primitive::Lines { points, ink, width, dash, filled, .. } => {
                let (mut path, mut down) = (String::new(), false);
                for place in self.places(points) {
                    path.extend(place.map(|[x, y]| format!("{}{x} {y}", if down { 'L' } else { 'M' })));
                    down = place.is_some();
                }
                let style = match (filled, *dash > 0.0) {
                    (true, _) => paint("fill", ink),
                    (_, true) => format!(r#"{} stroke-dasharray="{dash} {}""#, paint("stroke", ink), short(0.8 * dash)),
                    _ => paint("stroke", ink),
                };
                format!(r#"<path {style} stroke-width="{}" d="{path}"/>"#, short(*width))
            }
            Primitive::Dots { points, ink, fill, radius, .. } => {
                let (r, width) = (short(*radius), short((radius / 2.0).min(1.25)));
                let circle = |[x, y]: [f64; 2]| format!(r#"<circle cx="{x}" cy="{y}" r="{r}"/>"#);
                let circles: String = self.places(points).flatten().map(circle).collect();
                format!(r#"<g {} {} stroke-width="{width}">{circles}</g>"#, paint("fill", fill), paint("stroke", ink))
            }
            Primitive::Label { text, at, align, ink, size, math } => {
                let anchor = match align {
                    Align::Left => "start",
                    Align::Center => "middle",
                    Align::Right => "end",
                };
                let font = if *math { format!(r#" font-family="{MATH}" font-style="italic""#) } else { String::new() };
                // Many readers ignore `dominant-baseline`, so the baseline is placed here.
                let (x, y, ink, text) = (short(at[0]), short(at[1] + 0.32 * size), paint("fill", ink), escaped(text));
                format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="{size}" {ink}{font}>{text}</text>"#)
            }
        }
    }

    /// The drawing as a file. The title names it, and is not drawn.
    pub fn to_svg(&self, title: &str) -> String {
        let [width, height] = self.size.map(short);
        let mut lines = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" version="1.1" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="{PLAIN}" fill="none" stroke-linejoin="bevel">"#
            ),
            format!("<title>{}</title>", escaped(title)),
            format!(r#"<rect width="{width}" height="{height}" fill="{}"/>"#, self.palette.paper),
        ];
        for primitive in &self.primitives {
            let element = self.element(primitive);
            lines.push(match primitive {
                Primitive::Lines { clip: Some(area), .. } | Primitive::Dots { clip: Some(area), .. } => {
                    // An inner viewport clips without an id, which could clash with another figure's on one page.
                    let [x, y, width, height] = area.map(short);
                    format!(r#"<svg {} viewBox="{x} {y} {width} {height}">{element}</svg>"#, placed(*area))
                }
                _ => element,
            });
        }
        lines.join("\n") + "\n</svg>\n"
    }
}
