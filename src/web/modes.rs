//! The modes of an eigenproblem. They have the spaces of the solution, so only their coefficients cross.

use super::figure::FIGURE;
use super::plain;
use crate::field::Field;
use crate::figure::Spectrum;
use wasm_bindgen::prelude::*;

fn spectrum_of(json: &str) -> Spectrum {
    serde_json::from_str(json).expect("the page writes the spectrum")
}

/// The symbol of each eigenvalue, and its digits that can be trusted.
#[wasm_bindgen]
pub fn list_eigenvalues(spectrum: &str) -> JsValue {
    plain(&spectrum_of(spectrum).listed())
}

/// Gives the figure, whose frame is the solution, the coefficients of one mode after another.
#[wasm_bindgen]
pub fn add_modes(spectrum: &str, mut coefficients: &[f64]) {
    FIGURE.with_borrow_mut(|(figure, _)| {
        let (spectrum, solution) = (spectrum_of(spectrum), figure.frames[0].1.clone());
        let mut next = |like: &Field| {
            let own = coefficients.split_off(..like.coefficients.len()).expect("a mode has the solution's spaces");
            Field { coefficients: own.to_vec(), space: like.space.clone(), ..*like }
        };
        let named = &solution[..figure.formulas.variables.unknowns.len()];
        let mut modes: Vec<Vec<_>> =
            spectrum.eigenvalues.iter().map(|_| named.iter().map(&mut next).collect()).collect();
        modes[spectrum.mode] = solution;
        figure.set_modes(spectrum, modes);
    });
}

/// Makes the mode of this number the figure's frame.
#[wasm_bindgen]
pub fn show_mode(number: Option<usize>) {
    FIGURE.with_borrow_mut(|(figure, _)| figure.show_mode(number, None));
}

/// The number of the mode that a point of the last drawing picks.
#[wasm_bindgen]
pub fn mode_at(x: f64, y: f64) -> Option<usize> {
    FIGURE.with_borrow(|(figure, _)| figure.mode_at([x, y]))
}
