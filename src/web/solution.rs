//! Solving, and reading a solution back from its bytes.

use super::files::HELD;
use super::{extended, plain};
use crate::basis::Shape;
use crate::field::{Field, OutputMap, Space};
use crate::{Document, Result, Solution};
use js_sys::{Array, Float64Array, Uint8Array};
use serde::Serialize;
use std::{cell::RefCell, sync::Arc};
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

/// An unknown after the first: its space, or else the place of an earlier one that has the same, and its numbers.
type Follower = (std::result::Result<Arc<Space>, usize>, Vec<f64>, OutputMap);

/// The unknowns of a frame. The bytes begin as those of the first alone, which [`unpacked`] can therefore read.
pub fn packed_all(fields: &[Field]) -> JsValue {
    let is_shared = |one: &Space, other: &Space| {
        let cells = 0..one.mesh.cells.len();
        Arc::ptr_eq(&one.mesh, &other.mesh) && cells.into_iter().all(|cell| one.nodes(cell) == other.nodes(cell))
    };
    let follower = |(place, field): (usize, &Field)| -> Follower {
        let earlier = fields[..place].iter().position(|it| is_shared(&it.space, &field.space));
        (earlier.map_or(Ok(field.space.clone()), Err), field.coefficients.clone(), field.output)
    };
    let followers: Vec<_> = fields.iter().enumerate().skip(1).map(follower).collect();
    Uint8Array::from(postcard::to_allocvec(&(&fields[0], followers)).expect("fields are plain data").as_slice()).into()
}

pub fn unpacked_all(bytes: &[u8]) -> Vec<Field> {
    let (first, followers): (Field, Vec<Follower>) = postcard::from_bytes(bytes).expect("`packed_all` gave these");
    let mut fields = vec![first];
    for (space, coefficients, output) in followers {
        fields.push(Field { space: space.unwrap_or_else(|place| fields[place].space.clone()), coefficients, output });
    }
    fields
}

/// What the library keeps of a solution besides its first unknown: `{ variables, derived, modes }`, with the bytes of
/// each other unknown and each derived field, and the coefficients of each unknown in each mode.
pub fn companions(solution: &Solution) -> JsValue {
    let pair = |(name, field)| JsValue::from(Array::of2(&JsValue::from_str(name), &packed(field)));
    let others = solution.variables.unknowns[1..].iter().map(String::as_str).zip(&solution.others);
    let derived: Array = others.chain(solution.derived.iter()).map(pair).collect();
    let coefficients = |field: &Field| Float64Array::from(field.coefficients.as_slice());
    let modes: Array = solution.modes.iter().map(|mode| mode.iter().map(coefficients).collect::<Array>()).collect();
    let all = [("variables", plain(&solution.variables)), ("derived", derived.into()), ("modes", modes.into())];
    extended(js_sys::Object::new().into(), &all)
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

/// Replaces that field by a mode in the same space.
#[wasm_bindgen]
pub fn load_mode(coefficients: Vec<f64>) {
    FIELD.with_borrow_mut(|field| field.as_mut().expect("`load_field` comes first").coefficients = coefficients);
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
