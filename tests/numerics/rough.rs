//! Made-up problems with rough data: steps, spikes, pulses and latent heat, at random places and scales. Each has a
//! known series or balance. `MALLA_SEEDS=0..5000` tries more of them.

use crate::meshes_support::Random;
use crate::property::seeds;
use malla::{Document, Files, Solution};
use serde_json::{Value, json};
use std::f64::consts::PI;

/// A unit mass on [0, 1], as a formula and by its cosine transform.
#[derive(Clone, Copy)]
struct Bump {
    centre: f64,
    width: f64,
    kind: usize,
}

impl Bump {
    /// It is up to this many decades narrower than a twentieth.
    fn new(random: &mut Random, decades: f64) -> Self {
        let (centre, width) = (0.3 + 0.4 * random.next(), 0.05 * 10f64.powf(-decades * random.next()));
        Self { centre, width, kind: (3.0 * random.next()) as usize }
    }

    fn formula(self, of: &str) -> String {
        let (s, width) = (format!("(({of} - {})/{})", self.centre, self.width), self.width);
        match self.kind {
            0 => format!("(exp(-{s}^2)/({width} sqrt(pi)))"),
            1 => format!("(if(-1 < {s} < 1, 0.5, 0)/{width})"),
            _ => format!("(max(0, 1 - abs({s}))/{width})"),
        }
    }

    /// Its integral against cos(k (s - centre)).
    fn transform(self, k: f64) -> f64 {
        let sinc = |z: f64| if z == 0.0 { 1.0 } else { z.sin() / z };
        [(-(k * self.width / 2.0).powi(2)).exp(), sinc(k * self.width), sinc(k * self.width / 2.0).powi(2)][self.kind]
    }

    /// Its integral against exp(-rate (1 - s)).
    fn decayed(self, rate: f64) -> f64 {
        let sinhc = |z: f64| if z == 0.0 { 1.0 } else { z.sinh() / z };
        let z = rate * self.width;
        (-rate * (1.0 - self.centre)).exp() * [(z * z / 4.0).exp(), sinhc(z), sinhc(z / 2.0).powi(2)][self.kind]
    }

    /// Its cosine series at `x`, with each mode multiplied by a function of its wavenumber.
    fn series(self, x: f64, modes: usize, factor: &dyn Fn(f64) -> f64) -> f64 {
        let term = |k: f64| self.transform(k) * (k * self.centre).cos() * (k * x).cos() * factor(k);
        term(0.0) + 2.0 * (1..modes).map(|mode| term(mode as f64 * PI)).sum::<f64>()
    }
}

/// A problem in X, Y and S, which run from 0 to 1 over space and time, and its solution at the end.
struct Rough {
    kind: &'static str,
    problem: Value,
    truth: Box<dyn Fn([f64; 2]) -> f64>,
}

const KINDS: usize = 9;

/// All sides are insulated, unless a flux is given. The diffusivity `D` is 1 in these units.
fn invent(kind: usize, random: &mut Random) -> Rough {
    let (spot, pulse, a) = (Bump::new(random, 3.0), Bump::new(random, 4.0), 0.01 * 10f64.powf(1.3 * random.next()));
    let level = [0.0, 1.0][usize::from(random.next() < 0.5)];
    let heat = |f: String, initial: String| json!({ "equation": { "a": format!("{a} D"), "f": f }, "time": { "initial": initial } });
    let decay = move |k: f64| (-a * k * k).exp();
    let (kind, problem, truth): (_, _, Box<dyn Fn([f64; 2]) -> f64>) = match kind {
        0 => (
            "a narrow start",
            heat("0".into(), format!("{level} + {}", spot.formula("X"))),
            Box::new(move |[x, _]| level + spot.series(x, 60, &decay)),
        ),
        1 => {
            let step = move |x: f64, k: f64| 2.0 * (k * spot.centre).sin() / k * (k * x).cos() * decay(k);
            let truth = move |[x, _]: [f64; 2]| spot.centre + (1..60).map(|n| step(x, f64::from(n) * PI)).sum::<f64>();
            ("a step", heat("0".into(), format!("if(X < {}, 1, 0)", spot.centre)), Box::new(truth))
        }
        2 => {
            // A Gaussian pulse's tail would outlast the run in the fastest modes, so those are left out.
            let pulse = Bump { width: pulse.width.min(0.01), ..pulse };
            let factor = move |k: f64| if a * k * k < 300.0 { pulse.decayed(a * k * k) } else { 0.0 };
            let f = format!("{} {}/T", spot.formula("X"), pulse.formula("S"));
            ("a flash", heat(f, level.to_string()), Box::new(move |[x, _]| level + spot.series(x, 60, &factor)))
        }
        3 => {
            let (count, duty) = ((3.0 * 50f64.powf(random.next())).floor(), 0.2 * 10f64.powf(-3.0 * random.next()));
            let f = format!("if({count} S - floor({count} S) < {duty}, 1/({duty} T), 0)");
            ("many pulses", heat(f, level.to_string()), Box::new(move |_| level + 1.0))
        }
        4 => {
            // The beam lies wholly inside the domain while it is on, and diffusion evens out what it leaves.
            let (beam, time) = (Bump { centre: 0.0, width: spot.width.max(0.005), ..spot }, pulse.width.max(1e-4));
            let on = format!("if(abs(S - {}) < {time}, 0.5/({time} T), 0)", pulse.centre);
            let f = format!("{on} {}", beam.formula(&format!("X - 0.5 - 0.2 (S - {})/{time}", pulse.centre)));
            let mut problem = heat(f, level.to_string());
            problem["equation"]["a"] = "10 D".into();
            ("a moving beam", problem, Box::new(move |_| level + 1.0))
        }
        5 => {
            let (latent, mut problem) = (10f64.powf(2.0 * random.next() - 1.0), heat(String::new(), "0".into()));
            problem["equation"]["d"] = format!("1 + {latent} {}", pulse.formula("u")).into();
            problem["equation"]["f"] = format!("(2 + {latent}) 2 S/T").into();
            if random.next() < 0.5 {
                problem["time"]["step"] = "T/7".into();
            }
            ("latent heat", problem, Box::new(|_| 2.0))
        }
        6 => {
            let (pulse, mut problem) =
                (Bump { width: pulse.width.min(0.01), ..pulse }, heat("0".into(), level.to_string()));
            problem["boundary"] = json!({ "left": { "flux": format!("{} L/T", pulse.formula("S")) } });
            let factor = move |k: f64| if a * k * k < 300.0 { pulse.decayed(a * k * k) } else { 0.0 };
            let end = Bump { centre: 0.0, width: 0.0, kind: 0 };
            ("a pulse on a side", problem, Box::new(move |[x, _]| level + end.series(x, 60, &factor)))
        }
        7 => {
            let (across, a) = (Bump::new(random, 1.0), a.max(0.05));
            let (along, decay) = (Bump { width: spot.width.max(0.005), ..spot }, move |k: f64| (-a * k * k).exp());
            let mut problem = heat("0".into(), format!("{level} + {} {}", along.formula("X"), across.formula("Y")));
            (problem["equation"]["a"], problem["plane"]) = (format!("{a} D").into(), true.into());
            let truth = move |[x, y]: [f64; 2]| level + along.series(x, 20, &decay) * across.series(y, 20, &decay);
            ("a narrow start in the plane", problem, Box::new(truth))
        }
        _ => {
            let sides = json!({ "bottom": { "flux": format!("{}/L", spot.formula("X")) }, "top": { "value": level } });
            let depth = |y: f64, k: f64| {
                let mirrored = (-k * y).exp() - (-k * (2.0 - y)).exp();
                if k == 0.0 { 1.0 - y } else { mirrored / (k * (1.0 + (-2.0 * k).exp())) }
            };
            let truth = move |[x, y]: [f64; 2]| level + spot.series(x, 400, &|k| depth(y, k));
            ("a narrow flux", json!({ "plane": true, "boundary": sides }), Box::new(truth))
        }
    };
    Rough { kind, problem, truth }
}

/// Solves in random units and at a random place. Also gives the way from X and Y to x and y.
fn solve(mut problem: Value, random: &mut Random) -> (malla::Result<Solution>, Value, impl Fn(f64) -> f64 + use<>) {
    let [length, span] = [(); 2].map(|()| 10f64.powf(8.0 * random.next() - 4.0));
    let from = if random.next() < 0.5 { 0.0 } else { length * (20.0 * random.next() - 10.0) };
    problem["parameters"] = json!({ "L": length, "T": span, "D": length * length / span });
    problem["definitions"] = json!({ "X": format!("(x - ({from}))/L") });
    problem["domain"] = json!({ "x": [from, from + length] });
    if problem.as_object_mut().unwrap().remove("plane").is_some() {
        problem["definitions"]["Y"] = format!("(y - ({from}))/L").into();
        problem["domain"]["y"] = json!([from, from + length]);
    }
    if problem.get("time").is_some() {
        (problem["definitions"]["S"], problem["time"]["end"]) = ("t/T".into(), "T".into());
    }
    let solution = Document::parse(&problem.to_string()).and_then(|document| malla::solve(&document, &Files::new()));
    (solution, problem, move |fraction| from + fraction * length)
}

#[test]
fn no_rough_data_get_a_quiet_wrong_answer() {
    let (mut kept, mut broken, seeds) = (0, 0, seeds(36));
    for seed in seeds.clone() {
        let mut random = Random(seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let Rough { kind, problem, truth } = invent(seed as usize % KINDS, &mut random);
        let (solution, problem, place) = solve(problem, &mut random);
        let Solution { report, field, .. } = solution.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{problem}"));
        let (plane, mut sums) = (field.mesh().dimension() == 2, [0.0; 2]);
        for index in 0..400 {
            let [x, y] = [(f64::from(index) + 0.5) / 400.0, 0.02 + 0.96 * (0.618034 * f64::from(index)).fract()];
            let (found, expected) =
                (field.at([place(x), if plane { place(y) } else { 0.0 }]).unwrap()[0], truth([x, y]));
            sums = [sums[0] + (found - expected).powi(2), sums[1] + expected.powi(2)];
        }
        let (error, estimate) = ((sums[0] / sums[1]).sqrt(), report.estimate.unwrap_or(0.0));
        let warnings: Vec<_> = report.warnings.iter().map(|warning| warning.code).collect();
        println!(
            "seed {seed}, {kind}: error {error:.1e}, estimate {estimate:.1e}, {} steps {warnings:?}",
            report.steps
        );
        if warnings.is_empty() && error <= estimate + 1e-7 {
            kept += 1;
        } else {
            println!("{problem}");
            broken += usize::from(warnings.is_empty());
        }
    }
    assert!(broken == 0 && 10 * kept >= 9 * seeds.count(), "{kept} were covered by their estimates, and {broken} not");
}
