//! Coupled problems made up round random smooth solutions, with their equations in any order, sign and scale.

use crate::meshes_support::Random;
use crate::systems_support::{errors_of, halved};
use serde_json::json;

const NAMES: [&str; 3] = ["A", "B", "C"];

struct Inventor(Random);

impl Inventor {
    fn new(seed: u64) -> Self {
        Self(Random(seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15)))
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.below(choices.len())].clone()
    }

    fn between(&mut self, from: f64, to: f64) -> f64 {
        (100.0 * (from + (to - from) * self.0.next())).round() / 100.0
    }

    /// The terms of one unknown's equation, and its flux through a side. `own` and `other` are of size 1.
    fn balance(&mut self, own: &str, other: &str, is_linear: bool) -> (String, String) {
        let diffusion = self
            .pick(&["1", "(1 + x^2)", &if is_linear { "2".into() } else { format!("(1 + {other}^2/8)") }])
            .to_owned();
        let cross = self.pick(&[0.0, 0.0, 0.25, -0.25]);
        let (drift, exchange) = (self.between(-0.5, 0.5), self.between(-1.0, 1.0));
        // It grows with the unknown faster than with the other, so there is no second solution.
        let reaction = if is_linear { "0".to_owned() } else { format!("{own}^3/16 + sin({other})/2") };
        let flux = format!("{diffusion} grad({own}) + ({cross}) grad({other})");
        let rest = format!("({drift}) ({other})_x + 3 {own} + ({exchange}) {other} + {reaction}");
        (format!("-div({flux}) + {rest}"), format!("dot({flux}, n)"))
    }
}

/// The problem, its unknowns, and the order in L2 that its method promises.
fn invent(seed: u64, is_line: bool) -> (String, &'static [&'static str], f64) {
    let mut it = Inventor::new(seed);
    let (names, is_linear, is_timed) = (&NAMES[..it.pick(&[2, 2, 3])], it.pick(&[true, false]), it.0.below(4) == 0);
    let mut problem = json!({ "domain": { "x": [0, 1] } });
    let (mut equations, mut sides) = (Vec::new(), [const { Vec::new() }; 3]);
    for (place, name) in names.iter().enumerate() {
        let [own, other] = [place, (place + 1) % names.len()].map(|it| names[it].to_lowercase());
        let [p, q, phase] = [(2.0, 4.0), (-3.0, 3.0), (0.0, 6.0)].map(|(from, to)| it.between(from, to));
        let units = it.pick(&[1.0, 1.0, 1e-6, 1e6]);
        // Steps add no error to a solution that is linear in time.
        let (growth, across) = (if is_timed { "(1 + t)" } else { "" }, if is_line { "0" } else { "y" });
        problem["definitions"][&own] = json!(format!("{name}/{units:e}"));
        problem["equation"]["exact"][name] =
            json!(format!("{units:e} {growth} (2 + sin({p} x + ({q}) {across} + {phase}))"));
        let (terms, flux) = it.balance(&own, &other, is_linear);
        let rate = if is_timed { format!("{name}_t/{units:e} ") } else { String::new() };
        let scale = it.pick(&[1.0, -1.0]) * it.pick(&[1.0, 1.0, 7.0, 1e-9, 1e9]);
        equations.insert(it.0.below(place + 1), format!("{scale:e} ({rate}{terms}) = auto"));
        for side in &mut sides {
            side.push(it.pick(&[name.to_string(), flux.clone(), format!("{flux} + {own} + {other}/4")]) + " = auto");
        }
    }
    problem["equation"]["text"] = json!(equations);
    for (key, side) in ["left", "right", "all"].into_iter().zip(sides).take(if is_line { 2 } else { 3 }) {
        problem["boundary"][key] = json!(side.join(", "));
    }
    if is_timed {
        problem["time"] = json!({ "end": 0.2, "step": 0.1, "initial": "exact" });
    }
    let name = if is_line { it.pick(&["fem", "collocation", "overlapping"]) } else { "fem" };
    let degree = it.pick(if name == "fem" { &[1, 2, 3] } else { &[3, 4, 5] });
    problem["method"] = json!({ "name": name, "degree": degree });
    if !is_line {
        problem["domain"]["y"] = json!([0, 1]);
        problem["method"]["shape"] = json!(it.pick(&["triangle", "quad"]));
    }
    (problem.to_string(), names, f64::from(degree + 1))
}

fn assert_invented(seeds: std::ops::Range<u64>, is_line: bool, cells: usize) {
    let holds = |seed: u64| {
        let (problem, names, order) = invent(seed, is_line);
        let reports = halved(&problem, &[], cells);
        for name in names {
            let [coarse, fine] = reports.each_ref().map(|report| errors_of(report, name).relative);
            let observed = (coarse / fine).log2();
            assert!((observed - order).abs() < 0.3, "{name} has order {observed:.2}, not {order}: {problem}");
            assert!(fine < (1.0 / cells as f64).powf(order), "{name} has error {fine:e}: {problem}");
        }
    };
    let failed: Vec<u64> = seeds.filter(|&seed| std::panic::catch_unwind(|| holds(seed)).is_err()).collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

#[test]
fn every_unknown_on_a_line_converges_at_the_order_of_the_method() {
    assert_invented(0..90, true, 8);
}

#[test]
fn every_unknown_in_the_plane_converges_at_the_order_of_the_method() {
    assert_invented(100..124, false, 6);
}
