//! The page's figure as files, and problems from files.

use super::figure::FIGURE;
use super::files::HELD;
use crate::export::{Subject, table};
use crate::figure::Request;
use crate::problem::encoding::decode;
use crate::{Document, Result};
use wasm_bindgen::prelude::*;

/// The figure as SVG, for a request such as `draw` takes.
#[wasm_bindgen]
pub fn draw_svg(request: &str, title: &str) -> String {
    let request: Request = serde_json::from_str(request).expect("the page writes the request");
    FIGURE.with_borrow_mut(|(figure, _)| figure.print(request).to_svg(title))
}

/// Writes the figure's frame of a time, or its last.
fn written(time: Option<f64>, write: impl FnOnce(Subject) -> String) -> String {
    FIGURE.with_borrow(|(figure, _)| {
        let ((now, fields), formulas) = (figure.fields_at(time.unwrap_or(f64::INFINITY)), &figure.formulas);
        let named = formulas.variables.unknowns.len().min(fields.len());
        let exacts: Vec<_> = (0..named).map(|unknown| formulas.exact_of(unknown, &fields, now)).collect();
        write(Subject {
            field: &fields[0],
            others: &fields[1..named],
            time: time.map(|_| now),
            exact: exacts[0].as_ref(),
            exact_others: &exacts[1..],
            variables: &formulas.variables,
            angle: formulas.angle.as_ref(),
            derived: &figure.derived(&fields, now),
        })
    })
}

/// As CSV, the numbers of a request's view if it has its own, and otherwise the nodal values.
#[wasm_bindgen]
pub fn export_csv(request: &str, time: Option<f64>) -> String {
    let request: Request = serde_json::from_str(request).expect("the page writes the request");
    let own = FIGURE.with_borrow_mut(|(figure, _)| figure.table(request));
    own.map_or_else(|| written(time, |subject| subject.csv()), table)
}

/// The mesh and the solution as VTU.
#[wasm_bindgen]
pub fn export_vtu(time: Option<f64>) -> String {
    written(time, |subject| subject.vtu())
}

/// Solves, and gives a script that does the same with scikit-fem.
#[wasm_bindgen]
pub fn export_script(text: &str) -> Result<String> {
    HELD.with_borrow(|files| crate::to_scikit_fem(&Document::parse(text)?, files))
}

/// Solves, and gives the text of each Matrix Market file by its name: of all, or of the one that is wanted.
#[wasm_bindgen]
pub fn export_matrices(text: &str, imposed: bool, wanted: Option<String>) -> Result<JsValue> {
    let matrices = HELD.with_borrow(|files| crate::matrices(&Document::parse(text)?, files, imposed))?;
    let names = matrices.names().into_iter().filter(|name| wanted.as_ref().is_none_or(|it| it == name));
    let files: Vec<_> = names.map(|name| (name, matrices.to_matrix_market(name).into())).collect();
    Ok(super::extended(js_sys::Object::new().into(), &files))
}

/// The text of a file, however it was saved.
#[wasm_bindgen]
pub fn read_problem_file(bytes: &[u8]) -> Result<String> {
    decode(bytes, "")
}
