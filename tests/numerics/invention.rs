//! Well-posed problems made up round random smooth solutions, in any units and far from the origin.

use crate::meshes_support::Random;
use serde_json::{Value, json};

pub struct Invention {
    pub problem: Value,
    /// The order in L2 that its method promises, if its mesh is fixed.
    pub order: Option<f64>,
    /// Its method and its kind of domain, by which excuses are counted.
    pub variant: String,
    /// If that is the order in time: the halvings of its cells that keep up with each halving of its step.
    pub cells_per_step: Option<f64>,
    /// The relative error that rounding may leave.
    pub rounding: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Interval,
    Rectangle,
    Shape,
}

struct Inventor {
    random: Random,
    problem: Value,
    kind: Kind,
}

impl Inventor {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[(self.random.next() * choices.len() as f64) as usize].clone()
    }

    fn chance(&mut self, share: f64) -> bool {
        self.random.next() < share
    }

    fn between(&mut self, from: f64, to: f64) -> f64 {
        (100.0 * (from + (to - from) * self.random.next())).round() / 100.0
    }

    /// A part of the square in which X and Y run from 0 to 1.
    fn domain(&mut self) -> Value {
        let point = |x: f64, y: f64| json!([format!("O + {x} L"), format!("O + {y} L")]);
        let (side, bend) = (point(0.0, 1.0), self.between(0.05, 0.25));
        let circle = |radius: f64| json!({ "center": point(0.5, 0.5), "radius": format!("{radius} L") });
        let polygon = json!([point(0.0, 0.0), point(1.0, bend), point(0.9, 1.0), point(0.4, 0.8), point(0.0, 0.9)]);
        let [x, y] = ["cos", "sin"].map(|wave| format!("O + L (0.5 + 0.4 (1 + {bend} cos(2s)) {wave}(s))"));
        let mut domain = match self.kind {
            Kind::Interval => json!({ "x": side }),
            Kind::Rectangle => json!({ "x": side, "y": side }),
            Kind::Shape => self.pick(&[
                json!({ "polygon": polygon }),
                json!({ "circle": circle(0.5) }),
                json!({ "circle": circle(0.5), "holes": [{ "circle": circle(0.2) }] }),
                json!({ "polygon": polygon, "regions": [{ "circle": circle(0.15) }] }),
                json!({ "curves": [{ "name": "rim", "x": x, "y": y, "s": [0, "2pi"] }] }),
                json!({ "mesh": "square.msh" }),
            ]),
        };
        if self.kind != Kind::Shape && self.problem["parameters"]["O"] != 0.0 && self.chance(0.4) {
            domain["symmetry"] =
                json!(if self.kind == Kind::Interval && self.chance(0.5) { "sphere" } else { "cylinder" });
        }
        domain
    }

    /// Two triangles and a quadrilateral.
    fn mesh_file(&self) -> String {
        let [origin, length] = ["O", "L"].map(|name| self.problem["parameters"][name].as_f64().unwrap());
        let corners = [[0.0, 0.0], [0.5, 0.0], [1.0, 0.0], [0.0, 1.0], [0.5, 0.9], [1.0, 1.0]];
        let node = |(i, [x, y]): (usize, [f64; 2])| {
            format!("{} {:e} {:e} 0\n", i + 1, origin + x * length, origin + y * length)
        };
        let nodes: String = corners.into_iter().enumerate().map(node).collect();
        let cells = "1 2 2 0 1 1 2 5\n2 2 2 0 1 1 5 4\n3 3 2 0 1 2 3 6 5";
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n{nodes}$EndNodes\n$Elements\n3\n{cells}\n$EndElements\n"
        )
    }

    /// Returns the contrast in a. `growth` is the factor by which the solution changes with time.
    fn equation(&mut self, growth: &str) -> f64 {
        let (line, timed) = (self.kind == Kind::Interval, self.problem.get("time").is_some());
        let [p, q, phase, bx, by] =
            [(1.0, 4.0), (-3.0, 3.0), (0.0, 6.0), (-3.0, 3.0), (-3.0, 3.0)].map(|(from, to)| self.between(from, to));
        let contrast: f64 = self.pick(&[1.0, 1.0, 1.0, 1.0, 1e6, 1e-6]);
        let y = if line { "0" } else { "(y - O)/L" };
        let varying = self.pick(&["1", "1 + X^2 + Y/2", "1 + X^2", "1 + (u/S)^2/8"]);
        let layers = if contrast == 1.0 { "1".to_owned() } else { format!("if(x < O + L/2, 1, {contrast:e})") };
        self.problem["definitions"] = json!({
            "X": "(x - O)/L", "Y": y, "W": format!("{p} X + {q} Y + {phase}"), "G": format!("S {growth}"),
            "k": format!("K {layers}"), "A": format!("k ({varying})"),
            "Dx": format!("{p} G cos(W)/L"), "Dy": format!("{q} G cos(W)/L"),
        });
        let mut equation = json!({ "exact": "G (2 + sin(W))", "f": "auto", "a": "A" });
        if !line && self.chance(0.3) {
            equation["a"] = json!([["A", "0.3 A"], [self.pick(&["0.3 A", "-0.1 A"]), "2 A"]]);
        }
        if self.chance(0.4) {
            let [bx, by] = [bx, by].map(|speed| format!("{speed} * {} K/L", contrast.min(1.0)));
            equation["b"] = if line { json!(bx) } else { json!([bx, by]) };
        }
        equation["c"] = json!(self.pick(&["0", "3 k/L^2", "k (1 + X)/L^2", "k (u/S)^2/(4 L^2)"]));
        if timed {
            equation["d"] = json!(self.pick(&["K T/L^2", "k T (1 + X)/L^2"]));
        }
        if contrast != 1.0 {
            self.problem["interfaces"] = json!([{ "x": "O + L/2", "flux_jump": "auto" }]);
        }
        self.problem["equation"] = equation;
        contrast
    }

    /// The sides at both ends of x are not both left free, so the solution is unique.
    fn boundary(&mut self) -> Value {
        let mut sides = json!({ "all": { "value": "exact" } });
        let (domain, scalar) = (self.problem["domain"].clone(), self.problem["equation"]["a"] == "A");
        let end = self.pick(&[("left", "-Dx"), ("right", "Dx")]);
        let free = match self.kind {
            Kind::Interval => vec![end],
            Kind::Rectangle => vec![end, ("bottom", "-Dy"), ("top", "Dy")],
            _ if domain.get("holes").is_some() => vec![("hole1", "")],
            _ if domain.get("polygon").is_some() => vec![("side1", ""), ("side3", "")],
            _ => Vec::new(),
        };
        for (side, slope) in free {
            let mut kinds =
                vec![json!({ "value": "exact" }), json!({ "flux": "auto" }), json!({ "total_flux": "auto" })];
            kinds.extend(
                (scalar && !slope.is_empty()).then(|| json!({ "flux": format!("A ({slope}) + k (exact - u)/L") })),
            );
            kinds.extend((self.kind == Kind::Interval).then(|| json!({ "slope": "auto" })));
            kinds.extend(
                (side == "top").then(|| json!([{ "where": "X < 0.25", "value": "exact" }, { "flux": "auto" }])),
            );
            sides[side] = self.pick(&kinds);
        }
        sides
    }

    /// A method on a fixed mesh, and its order.
    fn method(&mut self) -> (Value, usize) {
        let (low, high) = (self.pick(&[1, 2, 2, 3, 4]), self.pick(&[3, 3, 4, 5]));
        let mut methods = vec![(json!({ "name": "fem", "degree": low }), low + 1)];
        let local = self.pick(&["fem", "fem", "collocation"]);
        let optimal = |variant: &str| json!({ "name": "optimal", "variant": variant, "local": local });
        match self.kind {
            Kind::Interval => methods.extend(
                ["collocation", "overlapping", "trefftz-herrera", "schwarz"]
                    .map(|name| (json!({ "name": name, "degree": high }), high + 1)),
            ),
            Kind::Rectangle => methods.extend([
                (json!({ "name": "fem", "degree": low, "shape": "quad" }), low + 1),
                (json!({ "name": "fem", "degree": low, "diagonal": "rising" }), low + 1),
                (json!({ "name": "collocation" }), 4),
                (json!({ "name": "schwarz" }), 4),
                (optimal("hermite-4"), 4),
                (optimal("hermite-1"), 2),
                (optimal("linear"), 2),
                (optimal("c0"), 4),
                (json!({ "name": "optimal", "variant": "c1", "degree": 4 }), 5),
            ]),
            Kind::Shape => {}
        }
        methods.extend((self.kind != Kind::Shape).then(|| (json!({ "name": "differences" }), 2)));
        let (mut method, order) = self.pick(&methods);
        match self.kind {
            Kind::Shape if self.problem.get("files").is_some() => {}
            Kind::Shape => method["size"] = json!("L/2"),
            _ => method["cells"] = json!(self.pick(&[1, 1, 2, 3])),
        }
        (method, order)
    }
}

pub fn invent(seed: u64) -> Invention {
    let random = Random(seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let mut it = Inventor { random, problem: json!({}), kind: Kind::Interval };
    it.kind = it.pick(&[Kind::Interval, Kind::Interval, Kind::Rectangle, Kind::Rectangle, Kind::Shape]);
    let (length, distance) = (it.pick(&[1.0, 1.0, 1e-6, 1e6]), it.pick(&[0.0, 0.0, 1.0, 1e3, 1e6]));
    let [k, s, t] = [1e12, 1e9, 1e6].map(|wide: f64| it.pick(&[1.0, 1.0, wide, 1.0 / wide]));
    it.problem["parameters"] = json!({ "L": length, "O": distance * length, "K": k, "S": s, "T": t });
    it.problem["domain"] = it.domain();
    if it.problem["domain"].get("mesh").is_some() {
        it.problem["files"] = json!({ "square.msh": it.mesh_file() });
    }
    let fixed = it.chance(0.7);
    if it.chance(0.3) {
        it.problem["time"] = json!({ "end": "T/2", "initial": "exact" });
        if fixed {
            it.problem["time"]["step"] = json!("T/4");
            it.problem["time"]["scheme"] = json!(it.pick(&["sdirk2", "theta"]));
        }
    }
    // Steps add no error to a solution that is linear in time, which lets the full order in space show.
    let timed = it.problem.get("time").is_some();
    let curved = timed && (!fixed || seed.is_multiple_of(2));
    let contrast = it.equation(if curved {
        "(2 + sin(3t/T))"
    } else if timed {
        "(1 + t/T)"
    } else {
        "1"
    });
    it.problem["boundary"] = it.boundary();
    let (method, order) = it.method();
    let in_time = if it.problem.pointer("/time/scheme") == Some(&json!("theta")) { 1 } else { 2 };
    let cells_per_step = (fixed && curved).then_some(in_time as f64 / order as f64);
    let order = if curved { in_time } else { order };
    it.problem["method"] = match () {
        _ if fixed => method,
        _ if it.chance(0.5) => json!({}),
        _ if it.chance(0.5) => json!({ "tolerance": 1e-4 }),
        _ => json!({ "tolerance": 1e-3, "name": method["name"] }),
    };
    let rounding = 1e-11 * (1.0 + distance / 1e3) * contrast.max(1.0 / contrast).sqrt();
    let [name, variant] =
        ["name", "variant"].map(|key| it.problem["method"].get(key).and_then(Value::as_str).unwrap_or_default());
    let variant = format!("{:?} {name} {variant}", it.kind);
    Invention { problem: it.problem, order: fixed.then_some(order as f64), variant, cells_per_step, rounding }
}
