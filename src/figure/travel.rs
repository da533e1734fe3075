//! How much a wave moves, which tells how many frames it needs and how fast they can be played.

use crate::field::Field;

/// The length of the path of the first unknown, over its greatest size so far. A standing wave adds 4 in each period.
#[derive(Default)]
pub struct Travel {
    /// Since the start.
    pub length: f64,
    size: f64,
    last: Vec<f64>,
}

/// The root mean square.
fn size_of(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(|value| value * value).sum::<f64>() / count).sqrt()
}

impl Travel {
    /// Takes a step of a march. One with no progress begins it anew.
    pub fn observe(&mut self, progress: f64, field: &Field) {
        if progress <= 0.0 {
            *self = Self::default();
        }
        let values = &field.coefficients;
        self.size = self.size.max(size_of(values.iter().copied()));
        if values.len() == self.last.len() && self.size > 0.0 {
            self.length += size_of(values.iter().zip(&self.last).map(|(now, last)| now - last)) / self.size;
        }
        self.last.clone_from(values);
    }
}
