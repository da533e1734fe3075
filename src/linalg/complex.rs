//! Complex numbers, with the same digits on every machine.

/// A complex number.
pub type Complex = nalgebra::Complex<f64>;

/// Its distance from 0.
pub fn modulus(number: Complex) -> f64 {
    libm::hypot(number.re, number.im)
}

/// The root whose real part is not negative. Neither part is found by cancellation.
pub fn square_root(number: Complex) -> Complex {
    let larger = ((modulus(number) + number.re.abs()) / 2.0).sqrt();
    let smaller = if larger > 0.0 { number.im.abs() / (2.0 * larger) } else { 0.0 };
    let [re, im] = if number.re < 0.0 { [smaller, larger] } else { [larger, smaller] };
    Complex::new(re, im.copysign(number.im))
}

/// e to its power.
pub fn exp(number: Complex) -> Complex {
    Complex::new(libm::cos(number.im), libm::sin(number.im)) * libm::exp(number.re)
}
