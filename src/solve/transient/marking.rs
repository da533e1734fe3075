//! From error indicators to the bisections that would share the error equally among the cells.

use crate::mesh::Mesh;

/// How many times a cell's size may be halved, or doubled, at once.
const MOST_LEVELS: f64 = 2.0;
/// A cell may be larger than its neighbour should be by this many levels, so that a front finds small cells ahead.
const GRADING: f64 = 1.3;
/// A cell is joined to others only with this many levels to spare, or it would soon be split again.
const SPARE: f64 = 0.4;

pub struct Marking<'a> {
    pub mesh: &'a Mesh,
    pub sizes: &'a [f64],
    pub indicators: &'a [f64],
    /// The power of a cell's size with which its indicator falls.
    pub order: f64,
}

impl Marking<'_> {
    /// The bisections that each cell needs for an indicator of `each`, or can do without.
    fn changes(&self, each: f64) -> Vec<i8> {
        let (cells, per_level) = (&self.mesh.cells, self.mesh.dimension() as f64);
        let levels =
            |indicator: &f64| (libm::log2(indicator / each) / self.order).clamp(-2.0 * MOST_LEVELS, MOST_LEVELS);
        let own: Vec<f64> = self.sizes.iter().map(|&size| libm::log2(size)).collect();
        let wanted: Vec<f64> = own.iter().zip(self.indicators).map(|(own, it)| own - levels(it)).collect();
        let mut at_vertex = vec![f64::INFINITY; self.mesh.vertices.len()];
        // A cell that is small but has no error, as one between two breaks may be, asks nothing of its neighbours.
        for cell in (0..cells.len()).filter(|&cell| wanted[cell] < own[cell] + 1.0) {
            cells[cell]
                .vertices()
                .iter()
                .for_each(|&at| at_vertex[at as usize] = at_vertex[at as usize].min(wanted[cell]));
        }
        let change = |cell: usize| {
            let near = cells[cell].vertices().iter().map(|&vertex| at_vertex[vertex as usize] + GRADING);
            let levels = own[cell] - near.fold(wanted[cell], f64::min);
            let levels = if levels > 0.0 { levels } else { (levels + SPARE).min(0.0) };
            (per_level * levels.clamp(-MOST_LEVELS, MOST_LEVELS)).ceil() as i8
        };
        (0..cells.len()).map(change).collect()
    }

    /// The changes for an error of `target` in all, or as near to it as `most` cells allow. They come with about the
    /// number of cells that they would leave.
    pub fn towards(&self, target: f64, most: f64) -> (Vec<i8>, f64) {
        let mut each = target / (self.sizes.len() as f64).sqrt();
        let largest = self.indicators.iter().copied().fold(0.0, f64::max);
        loop {
            let changes = self.changes(each);
            let count = changes.iter().map(|&change| libm::exp2(change.into())).sum();
            if count <= most || each > largest {
                return (changes, count);
            }
            each *= 2.0;
        }
    }
}
