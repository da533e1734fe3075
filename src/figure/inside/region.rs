//! The eigenvalues of the operator in space, times the step, over the scheme's region of stability.

use crate::basis::Point;
use crate::figure::axes::{Key, Plot};
use crate::figure::drawing::{Dot, Drawing, LIFT, Pen, outline};
use crate::figure::legend::under_legend;
use crate::figure::scale::Span;
use crate::figure::{Layout, Reading};
use crate::solve::stability::Spectrum;

/// Pale on either paper.
const REGION: &str = "#5b8fe840";
/// The points at which each line of the picture is tried, and the height of those lines in pixels.
const SAMPLES: u32 = 96;
const PITCH: f64 = 1.0;

/// The stretches of a line, from 0 to 1, along which something holds.
fn stretches(holds: &dyn Fn(f64) -> bool) -> Vec<[f64; 2]> {
    let (mut ends, mut last) = (Vec::new(), false);
    for k in 0..=SAMPLES {
        let [mut from, mut to] = [k.max(1) - 1, k].map(|k| f64::from(k) / f64::from(SAMPLES));
        if holds(to) != last {
            for _ in 0..6 {
                let middle = from.midpoint(to);
                *if holds(middle) == last { &mut from } else { &mut to } = middle;
            }
            last = !last;
            ends.push(to);
        }
    }
    ends.push(1.0);
    ends.as_chunks::<2>().0.to_vec()
}

/// The box that holds the eigenvalues and the region, if that is bounded.
fn window(spectrum: &Spectrum) -> [Span; 2] {
    let lattice = (-16..=0).flat_map(|i| (-16..=16).map(move |j| [i, j].map(|it| f64::from(it) / 4.0)));
    let mut own: Vec<Point> = lattice.filter(|&z| spectrum.holds(z)).collect();
    if own.iter().any(|z| z[0] == -4.0 || z[1] == 4.0) {
        own = vec![[-2.0, 1.0], [2.0, -1.0]];
    }
    let all = || own.iter().chain(&spectrum.values).chain(&spectrum.modes).chain(&[[-0.5, -0.5], [0.25, 0.5]]);
    [0, 1].map(|axis| Span::of(all().map(|z| z[axis].clamp(-1e100, 1e100)))).map(|it| Span(it.at(-0.08), it.at(1.08)))
}

fn region(drawing: &mut Drawing, plot: &Plot, spectrum: &Spectrum) {
    let ([left, top, width, height], [across, up], mut bars) = (plot.area, plot.spans, Vec::new());
    for y in (0..(height / PITCH) as u32).map(|row| f64::from(row) * PITCH) {
        let im = up.at(1.0 - (y + PITCH / 2.0) / height);
        let own = stretches(&|share| spectrum.holds([across.at(share), im]));
        bars.extend(
            own.into_iter().flat_map(|[from, to]| outline([left + width * from, top + y, width * (to - from), PITCH])),
        );
    }
    drawing.fill(&bars, REGION);
    // That of a leapfrog is a stretch of the imaginary axis.
    if !spectrum.holds([-0.01, 0.0]) {
        let own = stretches(&|share| spectrum.holds([0.0, up.at(share)])).into_iter();
        let ends = own.flat_map(|ends| ends.map(|share| plot.place([0.0, up.at(share)])).into_iter().chain([LIFT]));
        drawing.lines(&ends.collect::<Vec<_>>(), Pen::solid(REGION, 12.0));
    }
}

pub fn draw(drawing: &mut Drawing, spectrum: &Spectrum) -> Layout {
    let (palette, (stable, unstable)): (_, (Vec<Point>, Vec<Point>)) =
        (drawing.palette, spectrum.values.iter().partition(|&&z| spectrum.holds(z)));
    let dot = |ink: &'static str, radius: f64| Dot { ink, fill: ink, radius };
    let kinds = [
        (text!("Fourier modes"), &spectrum.modes, dot(palette.axis, 0.8)),
        (text!("eigenvalues × step"), &stable, dot(palette.first, 2.75)),
        (text!("outside"), &unstable, dot(palette.series[7], 2.75)),
    ];
    let keys = kinds.iter().filter(|kind| !kind.1.is_empty()).map(|kind| (kind.0.clone(), Key::Dot(kind.2)));
    let keys: Vec<_> = [(text!("stable"), Key::Dot(dot(REGION, 5.0)))].into_iter().chain(keys).collect();
    let (top, mut readings) = under_legend(drawing, &keys, |drawing| {
        let mut plot = Plot::fit(drawing, window(spectrum), None, 0.0);
        // A circle must look like one.
        let unit = (plot.spans[0].length() / plot.area[2]).max(plot.spans[1].length() / plot.area[3]);
        plot.spans = [0, 1]
            .map(|axis| [plot.spans[axis].at(0.5), unit * plot.area[axis + 2] / 2.0])
            .map(|[at, by]| Span(at - by, at + by));
        plot.frame(drawing, &plot.ticks(), ["Re z", "Im z"], true);
        drawing.clip = Some(plot.area);
        region(drawing, &plot, spectrum);
        let [across, up] = plot.spans;
        let axes = [[across.0, 0.0], [across.1, 0.0], LIFT, [0.0, up.0], [0.0, up.1]];
        drawing.lines(&axes.map(|z| plot.place(z)), Pen::solid(palette.axis, 1.0));
        kinds
            .iter()
            .for_each(|(_, all, dot)| drawing.dots(&all.iter().map(|&z| plot.place(z)).collect::<Vec<_>>(), *dot));
        drawing.clip = None;
        let reading = |&z: &Point| Reading {
            at: plot.place(z),
            values: ["Re z", "Im z"].map(str::to_owned).into_iter().zip(z).collect(),
        };
        let readings: Vec<_> = spectrum.values.iter().map(reading).collect();
        (plot, readings)
    });
    readings.iter_mut().for_each(|reading| reading.at[1] += top);
    Layout::Points(readings)
}
