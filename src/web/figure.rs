//! What the page needs: a solve that it can watch, and drawings.

use super::files::{HELD, read};
use super::solution::{companions, packed_all, unpacked, unpacked_all};
use super::{extended, plain};
use crate::field::Field;
use crate::figure::{Drawing, Figure, Formulas, Gatherer, Recorder, Snapshot, Travel, View, last_frame};
use crate::solve::{Event, Options};
use crate::{Document, Result};
use js_sys::{Array, Float32Array, Object, Uint8Array, Uint8ClampedArray, WebAssembly};
use std::{
    borrow::Cow,
    cell::{LazyCell, RefCell},
    rc::Rc,
};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

thread_local! {
    /// The figure that was last drawn, and its drawing, whose arrays JavaScript reads in place.
    pub static FIGURE: RefCell<(Figure, Option<Drawing>)> = RefCell::default();
    /// The problem that a figure was last made of, since the player makes one of each frame.
    static FORMULAS: RefCell<(String, Rc<Formulas>)> = RefCell::default();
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

fn formulas_of(text: &str) -> Result<Rc<Formulas>> {
    if FORMULAS.with_borrow(|last| last.0 != text) {
        FORMULAS.set((text.to_owned(), Rc::new(Formulas::of(&read(text)?))));
    }
    Ok(FORMULAS.with_borrow(|last| last.1.clone()))
}

/// Solves, from the field `start` if there is one. Gives `{ result, marks, companions, inflows, history }`; the fields
/// go to the watcher.
#[wasm_bindgen]
pub fn watch(text: &str, start: Option<Vec<u8>>, watcher: &Watcher) -> Result<JsValue> {
    let (document, start) = (Document::parse(text)?, start.as_deref().map(unpacked));
    // Only a march needs them here: for its history, and for the scales that must hold from frame to frame.
    let (formulas, mut recorder) =
        (LazyCell::new(|| read(text).map(|it| Formulas::of(&it)).unwrap_or_default()), Recorder::default());
    let mut travel = Travel::default();
    let keep = |fields: &[Field], time: Option<f64>, travel: f64| {
        let (field, exact) = (&fields[0], time.and_then(|_| formulas.exact.as_ref()));
        let (values, errors) = Snapshot { field: Cow::Borrowed(field), time: time.unwrap_or(0.0), exact }.spans();
        let facts = [
            ("bytes", packed_all(fields)),
            ("dimension", field.mesh().dimension().into()),
            ("cells", field.mesh().cells.len().into()),
            ("degree", field.space().degree().into()),
            ("bounds", plain(&field.mesh().bounds())),
            ("time", time.into()),
            ("fieldRanges", plain(&time.map(|time| formulas.spans(fields, time)))),
            ("travel", travel.into()),
            ("range", plain(&values)),
            ("errorRange", plain(&errors)),
        ];
        watcher.keep(extended(Object::new().into(), &facts));
    };
    let mut gatherer = Gatherer::default();
    let mut observer = |event: Event| match (gatherer.take(&event), event) {
        (Some(fields), Event::Frame { time, progress, .. }) => {
            recorder.observe(&formulas, time, progress, &fields);
            if formulas.travels {
                travel.observe(progress, &fields[0]);
            }
            if watcher.stepped(time, progress) {
                keep(&fields, Some(time), travel.length);
            }
        }
        (Some(fields), Event::Approximation { series, number, .. }) if watcher.approximated(plain(&series), number) => {
            keep(&fields, None, 0.0)
        }
        (_, Event::Iteration(_)) => watcher.iterated(),
        _ => {}
    };
    let options = Options { start: start.as_ref(), observer: Some(&mut observer) };
    let solution = HELD.with_borrow(|files| crate::solve_with(&document, files, options))?;
    keep(&last_frame(&solution).1, solution.report.time, travel.length);
    let marks = solution.marks.as_flattened().to_vec();
    let history = solution.report.time.map(|_| {
        let history = recorder.history(&formulas, &solution);
        let bytes = Uint8Array::from(postcard::to_allocvec(&history).expect("it is plain data").as_slice());
        let facts = [("bytes", bytes.into()), ("names", plain(&history.names)), ("usual", plain(&history.chosen(&[])))];
        extended(Object::new().into(), &facts)
    });
    let answer = [
        ("result", plain(&solution.report)),
        ("marks", plain(&marks)),
        ("companions", companions(&solution)),
        ("inflows", plain(&solution.inflows)),
        ("history", history.into()),
    ];
    Ok(extended(Object::new().into(), &answer))
}

/// Checks a `view`, given as JSON, and fills in its defaults. With the `text` of its problem they are those that suit it.
#[wasm_bindgen]
pub fn read_view(json: &str, text: Option<String>) -> Result<JsValue> {
    let usual = text.and_then(|text| formulas_of(&text).ok()).map(|formulas| formulas.usual_view());
    Ok(plain(&View::read_over(Document::parse(json)?.value(), usual.unwrap_or_default())?))
}

/// Checks the names in a `view` against those of a problem and of its history.
#[wasm_bindgen]
pub fn check_view(json: &str, text: &str, values: &str) -> Result<()> {
    let ([fields, vectors], values) = (formulas_of(text)?.choices(), values.lines().map(str::to_owned));
    View::read(Document::parse(json)?.value())?.check([&fields, &vectors, &values.collect::<Vec<_>>()])
}

/// What a problem calls its variables, and the names that `view.field` and `view.vector` take.
#[wasm_bindgen]
pub fn figure_names(text: &str) -> Result<JsValue> {
    let formulas = formulas_of(text)?;
    let [fields, vectors] = formulas.choices().map(|names| plain(&names));
    let facts = [
        ("fields", fields),
        ("vectors", vectors),
        ("cut", plain(&formulas.cut)),
        ("compared", plain(&formulas.compared())),
        ("solid", formulas.has_solid().into()),
        ("characteristics", formulas.has_characteristics().into()),
        ("usual", plain(&formulas.usual_view())),
    ];
    Ok(extended(plain(&formulas.variables), &facts))
}

/// A position of a problem's mesh, in the domain's own coordinates.
#[wasm_bindgen]
pub fn coordinates_of(text: &str, x: f64, y: f64) -> Result<Vec<f64>> {
    Ok(formulas_of(text)?.coordinates([x, y]).to_vec())
}

/// A name as a figure writes it.
#[wasm_bindgen]
pub fn lettered(name: &str) -> String {
    crate::figure::lettered(name)
}

/// Replaces the figure by one of this problem, with no frames yet.
#[wasm_bindgen]
pub fn begin_figure(text: &str, marks: &[f64]) -> Result<()> {
    let marks = marks.chunks(2).map(|pair| [pair[0], pair[1]]).collect();
    FIGURE.set((Figure::of(formulas_of(text)?, marks), None));
    Ok(())
}

/// Adds a frame, later than those before it.
#[wasm_bindgen]
pub fn add_frame(bytes: &[u8], time: Option<f64>) {
    FIGURE.with_borrow_mut(|(figure, _)| figure.frames.push((time.unwrap_or(0.0), unpacked_all(bytes))));
}

/// Gives the figure what its views `history` and `times` show.
#[wasm_bindgen]
pub fn add_history(bytes: &[u8]) {
    FIGURE.with_borrow_mut(|(figure, _)| figure.history = postcard::from_bytes(bytes).expect("`watch` gave these"));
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

/// What flows in through each side at a time, from the gradient of the figure's frames.
#[wasm_bindgen]
pub fn figure_inflows(time: f64) -> Vec<f64> {
    FIGURE.with_borrow(|(figure, _)| {
        let (time, fields) = figure.fields_at(time);
        figure.formulas.inflows(&fields[0], time)
    })
}

/// The values under a point of the last drawing, and its `position` in the mesh.
#[wasm_bindgen]
pub fn probe(x: f64, y: f64) -> JsValue {
    FIGURE.with_borrow(|(figure, _)| {
        let position = [("position", plain(&figure.position([x, y])))];
        figure.probe([x, y]).map(|reading| extended(plain(&reading), &position)).into()
    })
}
