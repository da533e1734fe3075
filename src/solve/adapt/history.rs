//! Follows each cell's error indicator from mesh to mesh. The rate at which it falls tells how much error even
//! the higher degree leaves there, and how deep to refine.

use crate::basis::Point;
use crate::error::Result;
use crate::mesh::{Cell, Mesh, Tiling};

/// The power of the cell size that an indicator is taken to fall with until it has been seen to: that of a slit.
const UNSEEN_RATE: f64 = 1.0;
/// About that of Kellogg's (1974) chequerboard, the strongest singularity that the estimate is tested on.
const LEAST_RATE: f64 = 0.12;
/// From this rate on, the higher degree removes most of the error, so a faster one changes little.
const SMOOTH_RATE: f64 = 6.0;
/// An indicator that falls more slowly than this comes from a point, towards which several levels are refined at once.
const POINT_RATE: f64 = 1.5;
/// One that falls more slowly than this is worse than at a slit, and takes many levels to show its true rate.
const STRONG_RATE: f64 = 0.85;
/// The most levels added at a point in one pass, since a rate that was misjudged would waste them.
const MOST_LEVELS: f64 = 8.0;
/// Covers the constants that the rates leave out, and lets the last refinement land under the tolerance.
const SAFETY: f64 = 1.5;
/// The part of its indicator that a cell is expected to lose when it is refined: nearly all, at second order or more.
const GAIN: f64 = 0.85;

#[derive(Clone, Copy)]
struct Entry {
    indicator: f64,
    size: f64,
    rate: f64,
    /// The rate over the last refinement alone.
    latest: f64,
    /// How many refinements in a row have been as slow as those at a singular point.
    slow: usize,
    /// Over how many levels its rate has been seen.
    levels: f64,
}

impl Entry {
    /// The entry of a cell that came from this one. One level says little, since error also moves between cells, so
    /// what was seen is weighed against the old rate by the number of levels.
    fn child(self, indicator: f64, size: f64) -> Self {
        let levels = libm::log2(self.size / size);
        if levels < 0.75 || self.indicator == 0.0 {
            return Self { indicator, size, ..self };
        }
        let latest = (libm::log2(self.indicator / indicator) / levels).clamp(LEAST_RATE, SMOOTH_RATE);
        let slow = if latest < POINT_RATE { self.slow + 1 } else { 0 };
        Self {
            indicator,
            size,
            rate: (self.rate + levels * latest) / (1.0 + levels),
            latest,
            slow,
            levels: self.levels + levels,
        }
    }
}

/// An entry for each cell: its own once it has been entered, and until then that of the cell that it came from.
#[derive(Default)]
pub struct History(Vec<Entry>);

/// The square root of the area of a straight triangle, doubled.
fn size(mesh: &Mesh, cell: usize) -> f64 {
    let corners: Vec<Point> = mesh.corners(cell).collect();
    let [s, t] = [1, 2].map(|corner| [0, 1].map(|axis| corners[corner][axis] - corners[0][axis]));
    (s[0] * t[1] - s[1] * t[0]).abs().sqrt()
}

impl History {
    /// Records a mesh's indicators, and returns the estimate of its relative L2 error.
    pub fn enter(&mut self, mesh: &Mesh, indicators: &[f64], degree: usize) -> f64 {
        let entry = |(cell, &indicator): (usize, &f64)| {
            let size = size(mesh, cell);
            let first = Entry { indicator, size, rate: UNSEEN_RATE, latest: UNSEEN_RATE, slow: 0, levels: 0.0 };
            self.0.get(cell).map_or(first, |parent| parent.child(indicator, size))
        };
        self.0 = indicators.iter().enumerate().map(entry).collect();
        // An error that falls like h^rate at a singular point falls like the -2 rate power of the degree
        // (Babuška and Suri 1987). Counting from degree + 1 allows for the slow start.
        let (base, notable) = ((degree as f64 + 1.0) / (degree as f64 + 2.0), indicators.iter().sum::<f64>() / 30.0);
        let gained = |entry: &Entry| {
            // A large indicator takes the slower of its two rates, and a third of that until five levels confirm it.
            let rate = match entry.rate.min(entry.latest) {
                _ if entry.indicator <= notable => entry.rate,
                rate if rate < STRONG_RATE && entry.levels < 5.0 => (rate / 3.0).max(LEAST_RATE),
                rate => rate,
            };
            1.0 - libm::pow(base, 2.0 * rate)
        };
        let total: f64 = self.0.iter().map(|entry| entry.indicator / gained(entry)).sum();
        (SAFETY * total).clamp(f64::EPSILON, 1.0)
    }

    /// The least indicator that must be refined for the error to fall to `fraction` of itself.
    fn needed(&self, fraction: f64) -> f64 {
        let mut indicators: Vec<f64> = self.0.iter().map(|entry| entry.indicator).collect();
        indicators.sort_unstable_by(|a, b| b.total_cmp(a));
        let total: f64 = indicators.iter().sum();
        let mut left = total;
        let enough = indicators.iter().find(|&indicator| {
            left -= GAIN * indicator;
            left <= fraction * total / SAFETY
        });
        enough.copied().unwrap_or(0.0)
    }

    /// Refines the cells with over half of the mean indicator, or gives nothing if they are too small already.
    pub fn refine(&mut self, tiling: &Tiling, mesh: &Mesh, fraction: f64) -> Result<Option<Tiling>> {
        let due = 0.5 * self.0.iter().map(|entry| entry.indicator).sum::<f64>() / self.0.len() as f64;
        let least = due.max(self.needed(fraction));
        let flags: Vec<u8> = self.0.iter().map(|entry| u8::from(entry.indicator >= least)).collect();
        let mut points = self.singular_points(mesh, due);
        let (mut finer, parents) = tiling.refined(&flags);
        let worst = (0..self.0.len()).max_by(|&a, &b| self.0[a].indicator.total_cmp(&self.0[b].indicator));
        if parents.iter().filter(|&&parent| Some(parent as usize) == worst).count() == 1 {
            return Ok(None);
        }
        self.inherit(&parents);
        while !points.is_empty() {
            let straight = finer.mesh(1, mesh.symmetry)?;
            let touches =
                |cell: usize| straight.corners(cell).any(|corner| points.iter().any(|point| point.0 == corner));
            let (deeper, parents) =
                finer.refined(&(0..finer.cells()).map(|cell| u8::from(touches(cell))).collect::<Vec<_>>());
            finer = deeper;
            self.inherit(&parents);
            points.iter_mut().for_each(|point| point.1 -= 1);
            points.retain(|point| point.1 > 0);
        }
        Ok(Some(finer))
    }

    fn inherit(&mut self, parents: &[u32]) {
        self.0 = parents.iter().map(|&parent| self.0[parent as usize]).collect();
    }

    /// The vertices at which slowly falling indicators gather, each with the further levels that it needs.
    fn singular_points(&self, mesh: &Mesh, due: f64) -> Vec<(Point, usize)> {
        let mut gathered = vec![0.0; mesh.vertices.len()];
        for (cell, entry) in mesh.cells.iter().zip(&self.0) {
            cell.vertices().iter().for_each(|&vertex| gathered[vertex as usize] += entry.indicator);
        }
        // One slow fall may be chance, as when a cell's first indicator happened to be small.
        let worst = self.0.iter().map(|entry| entry.indicator).fold(0.0, f64::max);
        let slow = mesh.cells.iter().zip(&self.0).filter(|(_, entry)| match entry.slow {
            0 => false,
            1 => entry.indicator > (8.0 * due).max(worst / 2.0),
            _ => entry.indicator > 4.0 * due,
        });
        let point = |(cell, entry): (&Cell, &Entry)| {
            let vertex = cell
                .vertices()
                .iter()
                .map(|&vertex| vertex as usize)
                .max_by(|&a, &b| gathered[a].total_cmp(&gathered[b]))?;
            Some((
                mesh.vertices[vertex],
                (libm::log2(entry.indicator / due) / entry.rate.max(0.5) - 1.0).clamp(1.0, MOST_LEVELS) as usize,
            ))
        };
        slow.filter_map(point).collect()
    }
}
