//! Arithmetic on four numbers at once. The kernels are written on it, and give the same bits with and without SIMD.

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd;

/// Four neighbouring numbers in memory.
pub type Quad = [f64; 4];

/// The lanes that this build computes with.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub type Fast = simd::Simd;
/// The lanes that this build computes with.
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub type Fast = Plain;

/// Fill decays geometrically in a diagonally dominant matrix, and subnormal numbers are up to a hundred times slower.
/// Beside an equilibrated matrix this size is nothing, and the product of two larger numbers is still normal.
pub const NEGLIGIBLE: f64 = 1e-120;

/// Zero in place of a [`NEGLIGIBLE`] number.
#[inline(always)]
pub fn flush(value: f64) -> f64 {
    if value.abs() < NEGLIGIBLE { 0.0 } else { value }
}

/// Four numbers in registers. Arithmetic works lane by lane.
pub trait Lanes: Copy {
    /// Reads four numbers.
    fn load(from: &Quad) -> Self;
    /// Four copies of a number.
    fn splat(value: f64) -> Self;
    /// The four numbers.
    fn quad(self) -> Quad;
    /// The sum.
    fn plus(self, other: Self) -> Self;
    /// The difference.
    fn minus(self, other: Self) -> Self;
    /// The product.
    fn times(self, other: Self) -> Self;
    /// The larger of this and the other's magnitude.
    fn at_least_abs(self, other: Self) -> Self;
    /// Applies [`flush`].
    fn flushed(self) -> Self;
    /// (a, b, c, d) gives (b, a, d, c).
    fn swap_pairs(self) -> Self;
    /// (a, b, c, d) gives (a, b, a, b) and (c, d, c, d).
    fn repeat_pairs(self) -> (Self, Self);
    /// (a, b, c, d) and (p, q, r, s) give (a, q, c, s) and (p, b, r, d).
    fn exchange_odd(self, other: Self) -> (Self, Self);
}

/// Ordinary arithmetic, which the compiler may vectorise.
#[derive(Clone, Copy)]
pub struct Plain(f64, f64, f64, f64);

impl Lanes for Plain {
    #[inline(always)]
    fn load(from: &Quad) -> Self {
        Self(from[0], from[1], from[2], from[3])
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(value, value, value, value)
    }

    #[inline(always)]
    fn quad(self) -> Quad {
        [self.0, self.1, self.2, self.3]
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1, self.2 + other.2, self.3 + other.3)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1, self.2 - other.2, self.3 - other.3)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0, self.1 * other.1, self.2 * other.2, self.3 * other.3)
    }

    #[inline(always)]
    fn at_least_abs(self, other: Self) -> Self {
        let larger = |own: f64, other: f64| if own < other.abs() { other.abs() } else { own };
        Self(larger(self.0, other.0), larger(self.1, other.1), larger(self.2, other.2), larger(self.3, other.3))
    }

    #[inline(always)]
    fn flushed(self) -> Self {
        Self(flush(self.0), flush(self.1), flush(self.2), flush(self.3))
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        Self(self.1, self.0, self.3, self.2)
    }

    #[inline(always)]
    fn repeat_pairs(self) -> (Self, Self) {
        (Self(self.0, self.1, self.0, self.1), Self(self.2, self.3, self.2, self.3))
    }

    #[inline(always)]
    fn exchange_odd(self, other: Self) -> (Self, Self) {
        (Self(self.0, other.1, self.2, other.3), Self(other.0, self.1, other.2, self.3))
    }
}
