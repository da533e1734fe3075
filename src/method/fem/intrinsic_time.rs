//! The parameter τ of the streamline term at a point. At degree k, with h the length of the cell along the flow,
//!
//! ```text
//! τ = h/(2k|b|) (coth Pe - 1/Pe),    Pe = |b| h/(2k²a)
//! ```
//!
//! At degree 1 this is the value of Brooks and Hughes (1982). The powers of k keep τ below what the inverse
//! inequality allows, and lengths come from the cell's metric, so that they suit stretched and curved cells.

use crate::basis::{Point, Shape};

/// The velocity's two components, then the diffusion's xx, xy + yx and yy.
pub type Flow = [f64; 5];

/// coth z - 1/z over z, and the logarithmic derivative of that.
fn upwinding(z: f64) -> [f64; 2] {
    if z < 1e-2 {
        return [1.0 / 3.0 - z * z / 45.0 + 2.0 * z.powi(4) / 945.0, -2.0 * z * z / 15.0];
    }
    let coth = 1.0 / libm::tanh(z);
    let (value, slope) = (coth - 1.0 / z, 1.0 - coth * coth + 1.0 / (z * z));
    [value / z, z * slope / value - 1.0]
}

pub struct IntrinsicTime {
    pub tau: f64,
    /// Its derivatives in the parts of the flow.
    pub slopes: Flow,
}

impl IntrinsicTime {
    /// `inverse` has the gradients of the reference coordinates.
    pub fn new(shape: Shape, degree: usize, [s, t]: [Point; 2], [bx, by, xx, xy, yy]: Flow) -> Self {
        // A triangle's metric is that of its three barycentric coordinates, so that no corner is favoured.
        let metric = |i: usize, j: usize| match shape {
            Shape::Interval => s[i] * s[j],
            Shape::Quad => s[i] * s[j] + t[i] * t[j],
            Shape::Triangle => (s[i] * s[j] + t[i] * t[j] + (s[i] + t[i]) * (s[j] + t[j])) / 2.0,
        };
        let (k, [gxx, gxy, gyy]) = (degree as f64, [metric(0, 0), metric(0, 1), metric(1, 1)]);
        let lowered = [gxx * bx + gxy * by, gxy * bx + gyy * by];
        // These are |b|/h and a/h².
        let crossing = (bx * lowered[0] + by * lowered[1]).sqrt();
        let spreading = (xx * gxx + xy * gxy + yy * gyy).max(1e-14 * crossing);
        if !(crossing * crossing).is_normal() {
            return Self { tau: 0.0, slopes: [0.0; 5] };
        }
        let [ratio, growth] = upwinding(crossing / (2.0 * k * k * spreading));
        let tau = ratio / (4.0 * k.powi(3) * spreading);
        let (by_speed, by_diffusion) = (tau * growth / (crossing * crossing), -tau * (1.0 + growth) / spreading);
        let [along, across] = lowered.map(|part| by_speed * part);
        Self { tau, slopes: [along, across, by_diffusion * gxx, by_diffusion * gxy, by_diffusion * gyy] }
    }
}
