//! What the page needs: a solve that it can watch, and drawings.

use super::files::{HELD, read};
use super::solution::{packed, unpacked};
use super::{extended, plain};
use crate::field::{Exact, Field};
use crate::figure::{Drawing, Figure, Snapshot, View};
use crate::solve::{Event, Options};
use crate::{Document, Result};
use js_sys::{Array, Float32Array, Object, Uint8ClampedArray, WebAssembly};
use std::{borrow::Cow, cell::RefCell};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

thread_local! {
    /// The figure that was last drawn, and its drawing, whose arrays JavaScript reads in place.
    pub static FIGURE: RefCell<(Figure, Option<Drawing>)> = RefCell::default();
}

#[wasm_bindgen]
extern "C" {
    /// Hears how a solve is going.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Watcher;

    #[wasm_bindgen(method)]
    fn iterated(this: &Watcher);

    /// Returns whether the frame is wanted.
    #[wasm_bindgen(method)]
    fn stepped(this: &Watcher, time: f64, progress: f64) -> bool;

    /// Returns whether the approximation is wanted.
    #[wasm_bindgen(method)]
    fn approximated(this: &Watcher, series: JsValue, number: usize) -> bool;

    /// Takes the field that was last wanted, or else the solution.
    #[wasm_bindgen(method)]
    fn keep(this: &Watcher, frame: JsValue);
}

fn exact_of(text: &str) -> Result<Option<Exact>> {
    Ok(read(text)?.u().exact.as_ref().map(|exact| Exact::new(&exact.expr)))
}

/// Solves, from the field `start` if there is one. Gives `{ result, marks }`; the fields go to the watcher.
#[wasm_bindgen]
pub fn watch(text: &str, start: Option<Vec<u8>>, watcher: &Watcher) -> Result<JsValue> {
    let (document, start) = (Document::parse(text)?, start.as_deref().map(unpacked));
    let mut exact = None;
    let mut keep = |field: &Field, time: Option<f64>| {
        // Only a scale that must hold from frame to frame needs the span of the error beforehand.
        let exact = time.and_then(|_| exact.get_or_insert_with(|| exact_of(text).ok().flatten()).as_ref());
        let (values, errors) = Snapshot { field: Cow::Borrowed(field), time: time.unwrap_or(0.0), exact }.spans();
        let facts = [
            ("bytes", packed(field)),
            ("dimension", field.mesh().dimension().into()),
            ("cells", field.mesh().cells.len().into()),
            ("degree", field.space().degree().into()),
            ("time", time.into()),
            ("range", plain(&values)),
            ("errorRange", plain(&errors)),
        ];
        watcher.keep(extended(Object::new().into(), &facts));
    };
    let mut observer = |event: Event| match event {
        Event::Frame { time, progress, field } if watcher.stepped(time, progress) => keep(field, Some(time)),
        Event::Approximation { series, number, field } if watcher.approximated(plain(&series), number) => {
            keep(field, None)
        }
        Event::Iteration(_) => watcher.iterated(),
        _ => {}
    };
    let options = Options { start: start.as_ref(), observer: Some(&mut observer) };
    let solution = HELD.with_borrow(|files| crate::solve_with(&document, files, options))?;
    keep(&solution.field, (solution.report.steps > 0).then_some(solution.time));
    let marks = solution.marks.as_flattened().to_vec();
    Ok(extended(Object::new().into(), &[("result", plain(&solution.report)), ("marks", plain(&marks))]))
}

/// Checks a problem's `view`, given as JSON, and fills in its defaults.
#[wasm_bindgen]
pub fn read_view(json: &str) -> Result<JsValue> {
    Ok(plain(&View::read(Document::parse(json)?.value())?))
}

/// Replaces the figure by one of this problem, with no frames yet.
#[wasm_bindgen]
pub fn begin_figure(text: &str, marks: &[f64]) -> Result<()> {
    let marks = marks.chunks(2).map(|pair| [pair[0], pair[1]]).collect();
    FIGURE.set((Figure::new(exact_of(text)?, marks), None));
    Ok(())
}

/// Adds a frame, later than those before it.
#[wasm_bindgen]
pub fn add_frame(bytes: &[u8], time: Option<f64>) {
    FIGURE.with_borrow_mut(|(figure, _)| figure.frames.push((time.unwrap_or(0.0), unpacked(bytes))));
}

/// Draws a request, given as JSON. The drawing's arrays last until the next call to the module.
#[wasm_bindgen]
pub fn draw(request: &str) -> JsValue {
    let request = serde_json::from_str(request).expect("the page writes the request");
    FIGURE.with_borrow_mut(|(figure, last)| {
        *last = None;
        let drawing = last.insert(figure.draw(&request));
        let primitives = plain(drawing);
        // Nothing may be allocated from here on, since memory that grows leaves these views empty.
        let memory = wasm_bindgen::memory().unchecked_into::<WebAssembly::Memory>().buffer();
        let (points, images) = (&drawing.points, Array::new());
        let points =
            Float32Array::new_with_byte_offset_and_length(&memory, points.as_ptr() as u32, points.len() as u32);
        for (pixels, columns) in drawing.images() {
            let (start, length) = (pixels.as_ptr() as u32, 4 * pixels.len() as u32);
            let bytes = Uint8ClampedArray::new_with_byte_offset_and_length(&memory, start, length);
            images.push(
                &ImageData::new_with_js_u8_clamped_array(&bytes, columns as u32).map_or(JsValue::NULL, Into::into),
            );
        }
        extended(primitives, &[("points", points.into()), ("images", images.into())])
    })
}

/// The boundary of the figure's last frame. Each straight piece is five numbers: its side, and its two ends.
#[wasm_bindgen]
pub fn figure_sides() -> Vec<f64> {
    FIGURE.with_borrow(|(figure, _)| figure.sides())
}

/// The values under a point of the last drawing.
#[wasm_bindgen]
pub fn probe(x: f64, y: f64) -> JsValue {
    FIGURE.with_borrow(|(figure, _)| plain(&figure.probe([x, y])))
}
