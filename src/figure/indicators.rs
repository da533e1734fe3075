//! The mesh, with each cell in the colour of its error indicator.

use super::axes::{Plot, bar_room, colour_bar};
use super::drawing::Drawing;
use super::inside::outline;
use super::raster::Raster;
use super::scale::Span;
use super::{Layout, Snapshot, mesh};
use crate::basis::Point;
use crate::solve::indicators::Indicators;

/// The powers of ten that the scale covers, at least and at most.
const DECADES: [f64; 2] = [1.0, 5.0];

pub fn draw(drawing: &mut Drawing, Indicators { solution, values }: &Indicators, window: [Span; 2]) -> Layout {
    let (mesh, snapshot, logs) =
        (solution.mesh(), Snapshot::of(solution), values.iter().map(|&it| libm::log10(it.max(1e-300))));
    let (logs, line): (Vec<f64>, _) = (logs.collect(), mesh.dimension() == 1);
    let Span(least, most) = Span::of(logs.iter().copied());
    let most = if most < -299.0 { 0.0 } else { most };
    let scale = Span(least.clamp(most - DECADES[1], most - DECADES[0]), most);
    let (cells, name) = (snapshot.cells_in(&window[..mesh.dimension()]), "log₁₀ η");
    let floor = scale.at(-0.1);
    let plot = match line {
        true => Plot::fit(drawing, [window[0], Span(floor, scale.at(1.05))], None, bar_room(scale)),
        false => Plot::of_plane(drawing, window, bar_room(scale)),
    };
    let mut raster = Raster::new(drawing, plot.area);
    for &cell in &cells {
        let rim: Vec<Point> = match mesh.corners(cell).collect::<Vec<_>>() {
            ends if line => [(0, floor), (1, floor), (1, logs[cell].max(scale.0)), (0, logs[cell].max(scale.0))]
                .map(|(end, y)| [ends[end][0], y])
                .to_vec(),
            corners if mesh.geometry(cell).degree == 1 => corners,
            _ => outline(mesh, cell),
        };
        let hub = if line { rim[0] } else { mesh.centre(cell) };
        for (&from, &to) in rim.iter().zip(rim.iter().cycle().skip(1)) {
            raster.flat([hub, from, to].map(|at| plot.place(at)), scale.fraction(logs[cell]).clamp(0.0, 1.0));
        }
    }
    match line {
        true => plot.over_domain(drawing, &plot.ticks(), Some(name), false),
        false => mesh::draw_edges(drawing, &plot, &snapshot, &cells),
    }
    let shown = std::mem::replace(&mut drawing.names.shown, name.to_owned());
    colour_bar(drawing, [plot.area[0] + plot.area[2] + 18.0, plot.area[1]], plot.area[3], scale, false);
    drawing.names.shown = shown;
    if line { Layout::Curve(plot) } else { Layout::Map(plot) }
}
