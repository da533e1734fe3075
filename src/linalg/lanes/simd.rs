//! Four lanes as two registers of WebAssembly's SIMD128.
#![allow(unsafe_code)]

use super::{Lanes, NEGLIGIBLE, Quad};
use std::{arch::wasm32::*, mem::transmute};

/// Lanes 0 and 1, and lanes 2 and 3.
#[derive(Clone, Copy)]
pub struct Simd(v128, v128);

impl Lanes for Simd {
    #[inline(always)]
    fn load(from: &Quad) -> Self {
        let halves = from.as_ptr().cast::<v128>();
        // SAFETY: a quad is as long as two vectors, and these loads need no alignment.
        unsafe { Self(v128_load(halves), v128_load(halves.add(1))) }
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        let both = f64x2_splat(value);
        Self(both, both)
    }

    #[inline(always)]
    fn quad(self) -> Quad {
        // SAFETY: the sizes agree, and any bits make a number.
        unsafe { transmute([self.0, self.1]) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(f64x2_add(self.0, other.0), f64x2_add(self.1, other.1))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(f64x2_sub(self.0, other.0), f64x2_sub(self.1, other.1))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(f64x2_mul(self.0, other.0), f64x2_mul(self.1, other.1))
    }

    #[inline(always)]
    fn at_least_abs(self, other: Self) -> Self {
        Self(f64x2_pmax(self.0, f64x2_abs(other.0)), f64x2_pmax(self.1, f64x2_abs(other.1)))
    }

    #[inline(always)]
    fn flushed(self) -> Self {
        let flush = |pair| v128_andnot(pair, f64x2_lt(f64x2_abs(pair), f64x2_splat(NEGLIGIBLE)));
        Self(flush(self.0), flush(self.1))
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        Self(i64x2_shuffle::<1, 0>(self.0, self.0), i64x2_shuffle::<1, 0>(self.1, self.1))
    }

    #[inline(always)]
    fn repeat_pairs(self) -> (Self, Self) {
        (Self(self.0, self.0), Self(self.1, self.1))
    }

    #[inline(always)]
    fn exchange_odd(self, other: Self) -> (Self, Self) {
        let mix =
            |even: Self, odd: Self| Self(i64x2_shuffle::<0, 3>(even.0, odd.0), i64x2_shuffle::<0, 3>(even.1, odd.1));
        (mix(self, other), mix(other, self))
    }
}
