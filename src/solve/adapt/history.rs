//! Follows each cell's error indicator from mesh to mesh. The rate at which it falls tells how much error even
//! the higher degree leaves there, and how deep to refine.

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
/// The first meshes show little of the rate of convergence, so their estimates are raised by these factors.
const EARLY_MARGINS: [f64; 2] = [5.0, 2.0];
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
    /// How many degrees it has above those of the first mesh.
    raised: usize,
    /// The cell's number on the mesh that it was entered for.
    cell: usize,
    /// The last two rates of the sum over all the parts of a cell. Along a singular line two parts share the error, so
    /// each alone seems to fall faster.
    joint: [f64; 2],
}

impl Entry {
    /// The entry of a cell that came from this one. One level says little, since error also moves between cells, so
    /// what was seen is weighed against the old rate by the number of levels.
    fn child(self, cell: usize, indicator: f64, size: f64, sum: f64) -> Self {
        let levels = libm::log2(self.size / size);
        if levels < 0.75 || self.indicator == 0.0 {
            return Self { cell, indicator, size, ..self };
        }
        let rate_to = |left: f64| (libm::log2(self.indicator / left) / levels).clamp(LEAST_RATE, SMOOTH_RATE);
        let (latest, joint) = (rate_to(indicator), rate_to(if indicator > sum / 8.0 { sum } else { indicator }));
        let slow = if latest < POINT_RATE { self.slow + 1 } else { 0 };
        Self {
            cell,
            joint: [self.joint[1], joint],
            indicator,
            size,
            rate: (self.rate + levels * latest) / (1.0 + levels),
            latest,
            slow,
            levels: self.levels + levels,
            ..self
        }
    }
}

pub struct History {
    /// An entry for each cell: its own once it has been entered, and until then that of the cell that it came from.
    entries: Vec<Entry>,
    /// Of the first solution, and of the richer one that its indicators come from.
    degrees: [usize; 2],
    meshes: usize,
}

impl History {
    pub fn new(degrees: [usize; 2]) -> Self {
        Self { entries: Vec::new(), degrees, meshes: 0 }
    }

    /// Records the sizes and the indicators of a mesh's cells, and returns the estimate of its relative L2 error.
    pub fn enter(&mut self, sizes: &[f64], indicators: &[f64]) -> f64 {
        let mut sums = vec![0.0; self.entries.iter().map(|parent| parent.cell + 1).max().unwrap_or(0)];
        self.entries.iter().zip(indicators).for_each(|(parent, indicator)| sums[parent.cell] += indicator);
        let entry = |(cell, &indicator): (usize, &f64)| {
            let size = sizes[cell];
            let ([rate, latest], joint) = ([UNSEEN_RATE; 2], [SMOOTH_RATE; 2]);
            let first = Entry { indicator, size, rate, latest, slow: 0, levels: 0.0, raised: 0, cell, joint };
            self.entries.get(cell).map_or(first, |parent| parent.child(cell, indicator, size, sums[parent.cell]))
        };
        self.entries = indicators.iter().enumerate().map(entry).collect();
        // An error that falls like h^rate at a singular point falls like the -2 rate power of the degree
        // (Babuška and Suri 1987). Counting from degree + 1 allows for the slow start.
        let (notable, due) = (indicators.iter().sum::<f64>() / 30.0, self.due());
        let gained = |entry: &Entry| {
            // A large indicator takes the slower of its two rates, and a third of that until five levels confirm it.
            let rate = match entry.rate.min(entry.latest) {
                _ if entry.indicator <= notable => entry.rate,
                rate if rate < STRONG_RATE && entry.levels < 5.0 => (rate / 3.0).max(LEAST_RATE),
                rate => rate,
            };
            let joint = entry.joint[0].max(entry.joint[1]);
            let rate = if joint < STRONG_RATE && entry.indicator > due { rate.min(joint) } else { rate };
            let [own, richer] = self.degrees.map(|degree| (degree + entry.raised + 1) as f64);
            1.0 - libm::pow(own / richer, 2.0 * rate)
        };
        let total: f64 = self.entries.iter().map(|entry| entry.indicator / gained(entry)).sum();
        let margin = EARLY_MARGINS.get(self.meshes).unwrap_or(&1.0);
        self.meshes += 1;
        (margin * (SAFETY * total).max(f64::EPSILON)).min(1.0)
    }

    /// The least indicator that must be refined for the error to fall to `fraction` of itself.
    fn needed(&self, fraction: f64) -> f64 {
        let mut indicators: Vec<f64> = self.indicators().collect();
        indicators.sort_unstable_by(|a, b| b.total_cmp(a));
        let total: f64 = indicators.iter().sum();
        let mut left = total;
        let enough = indicators.iter().find(|&indicator| {
            left -= GAIN * indicator;
            left <= fraction * total / SAFETY
        });
        enough.copied().unwrap_or(0.0)
    }

    /// Half of the mean indicator.
    fn due(&self) -> f64 {
        0.5 * self.indicators().sum::<f64>() / self.entries.len() as f64
    }

    pub fn indicators(&self) -> impl Iterator<Item = f64> {
        self.entries.iter().map(|entry| entry.indicator)
    }

    /// Marks the cells with over half of the mean indicator, or as many as should leave `fraction` of the error.
    pub fn flags(&self, fraction: f64) -> Vec<u8> {
        let least = self.due().max(self.needed(fraction));
        self.indicators().map(|indicator| u8::from(indicator >= least)).collect()
    }

    /// Raises the degree of a cell in which one more degree leaves no more than `decay` of the error.
    pub fn raise(&mut self, cell: usize, by: usize, decay: f64) {
        let entry = &mut self.entries[cell];
        let count = (self.degrees[0] + entry.raised + 1) as f64;
        let rate = entry.rate.max(libm::log(decay) / libm::log(count / (count + 1.0)) / 2.0);
        let indicator = entry.indicator * libm::pow(decay, by as f64);
        let (raised, joint) = (entry.raised + by, [SMOOTH_RATE; 2]);
        *entry = Entry { indicator, rate, latest: rate, slow: 0, raised, joint, ..*entry };
    }

    /// Hands the entries down to the cells of a finer mesh. Returns whether the worst cell has been divided.
    pub fn follow(&mut self, parents: &[u32]) -> bool {
        let worst = self.indicators().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(cell, _)| cell as u32);
        self.entries = parents.iter().map(|&parent| self.entries[parent as usize]).collect();
        parents.iter().filter(|&&parent| Some(parent) == worst).count() > 1
    }

    /// The cells whose indicators fall as slowly as at a singular point, each with the further levels that it needs.
    pub fn singular_cells(&self) -> Vec<(usize, usize)> {
        // One slow fall may be chance, as when a cell's first indicator happened to be small.
        let (due, worst) = (self.due(), self.indicators().fold(0.0, f64::max));
        let slow = self.entries.iter().enumerate().filter(|(_, entry)| match entry.slow {
            0 => false,
            1 => entry.indicator > (8.0 * due).max(worst / 2.0),
            _ => entry.indicator > 4.0 * due,
        });
        let levels = |entry: &Entry| libm::log2(entry.indicator / due) / entry.rate.max(0.5) - 1.0;
        slow.map(|(cell, entry)| (cell, levels(entry).clamp(1.0, MOST_LEVELS) as usize)).collect()
    }
}
