//! Solving, and reading a solution back from its bytes.

use super::files::HELD;
use super::{extended, plain};
use crate::basis::Shape;
use crate::field::Field;
use crate::{Document, Result, Solution};
use js_sys::{Array, Uint8Array};
use serde::Serialize;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    /// The field that was last asked about.
    static FIELD: RefCell<Option<Field>> = const { RefCell::new(None) };
}

pub fn packed(field: &Field) -> JsValue {
    Uint8Array::from(postcard::to_allocvec(field).expect("a field is plain data").as_slice()).into()
}

pub fn unpacked(bytes: &[u8]) -> Field {
    postcard::from_bytes(bytes).expect("these bytes came from `packed`")
}

/// What the library keeps of a solution besides u: `{ variables, derived }`, with the bytes of each derived field.
pub fn companions(solution: &Solution) -> JsValue {
    let pair = |(name, field)| JsValue::from(Array::of2(&JsValue::from_str(name), &packed(field)));
    let derived: Array = solution.derived.iter().map(pair).collect();
    extended(js_sys::Object::new().into(), &[("variables", plain(&solution.variables)), ("derived", derived.into())])
}

/// Gives `{ result, bytes, companions }`.
#[wasm_bindgen]
pub fn solve(text: &str) -> Result<JsValue> {
    let solution = HELD.with_borrow(|files| crate::solve(&Document::parse(text)?, files))?;
    Ok(extended(
        js_sys::Object::new().into(),
        &[
            ("result", plain(&solution.report)),
            ("bytes", packed(&solution.field)),
            ("companions", companions(&solution)),
        ],
    ))
}

/// Makes a field the one that the functions below read, and gives its dimension.
#[wasm_bindgen]
pub fn load_field(bytes: &[u8]) -> usize {
    FIELD.take();
    FIELD.with_borrow_mut(|slot| slot.insert(unpacked(bytes)).mesh().dimension())
}

fn loaded<T>(read: impl FnOnce(&Field) -> T) -> T {
    FIELD.with_borrow(|field| read(field.as_ref().expect("`load_field` comes first")))
}

#[derive(Serialize)]
struct Cell<'a> {
    shape: Shape,
    vertices: &'a [u32],
    nodes: &'a [u32],
}

#[derive(Serialize)]
struct Mesh<'a> {
    degree: usize,
    vertices: Vec<&'a [f64]>,
    nodes: Vec<&'a [f64]>,
    cells: Vec<Cell<'a>>,
}

/// The cells, with their vertices and nodes.
#[wasm_bindgen]
pub fn field_mesh() -> JsValue {
    loaded(|field| {
        let (mesh, space, positions) = (field.mesh(), field.space(), field.space().positions());
        let cells = mesh.cells.iter().enumerate();
        let [vertices, nodes] =
            [&mesh.vertices, &positions].map(|points| points.iter().map(|point| &point[..mesh.dimension()]).collect());
        let cells = cells.map(|(i, cell)| Cell { shape: cell.shape, vertices: cell.vertices(), nodes: space.nodes(i) });
        plain(&Mesh { degree: space.degree(), vertices, nodes, cells: cells.collect() })
    })
}

/// u at each node.
#[wasm_bindgen]
pub fn field_values() -> Vec<f64> {
    loaded(Field::values)
}

/// For each pair of coordinates, u and its two derivatives. Outside the mesh they are not numbers.
#[wasm_bindgen]
pub fn field_at(coordinates: &[f64]) -> Vec<f64> {
    loaded(|field| coordinates.chunks(2).flat_map(|xy| field.at([xy[0], xy[1]]).unwrap_or([f64::NAN; 3])).collect())
}
