//! The time that work takes. The standard library has no clock in wasm.

/// Seconds since some fixed moment.
#[cfg(not(target_arch = "wasm32"))]
fn now() -> f64 {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    START.get_or_init(std::time::Instant::now).elapsed().as_secs_f64()
}

#[cfg(target_arch = "wasm32")]
fn now() -> f64 {
    use wasm_bindgen::JsCast;
    thread_local! {
        // A page, a worker and Node each have another kind of global object, and all have this property.
        static CLOCK: web_sys::Performance = js_sys::Reflect::get(&js_sys::global(), &"performance".into())
            .expect("the global object is an object")
            .unchecked_into();
    }
    CLOCK.with(web_sys::Performance::now) / 1000.0
}

/// A browser's clock may tick only once in a millisecond, so work that is briefer than this is repeated.
const BRIEF: f64 = 3e-3;
/// Ends the repeats where a browser has frozen its clock.
const MOST_REPEATS: u32 = 200;

/// The outcome of some work, and the seconds that it takes.
pub fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let start = now();
    let (mut outcome, mut count) = (work(), 1);
    while now() - start < BRIEF && count < MOST_REPEATS {
        (outcome, count) = (work(), count + 1);
    }
    (outcome, (now() - start) / f64::from(count))
}
