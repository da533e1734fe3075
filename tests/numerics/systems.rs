//! Two coupled equations of different degrees, by the Newton iteration, the stepper and the adaptive loop of one.
//!
//! ```text
//! u_t - div((1 + v²) grad u) + u v = f        v_t - div(grad v + grad u / 2) + v - u² + u_x = g
//! ```

use crate::support::document;
use malla::formula::{Expr, Var};
use malla::system::{Equation, System};
use malla::{ErrorCode, Field, Files, Result, Solution};

const LINE: &str = "domain.x = [0, 1]";
const SQUARE: &str = "domain = { x = [0, 1], y = [0, 1] }";

struct Case<'a> {
    text: &'a str,
    changes: &'a [&'a str],
    exact: [&'a str; 2],
    /// The units of v: the unknown that is solved for is this many times as large.
    units: f64,
    /// How far below the method's the degree of each lies.
    below: [usize; 2],
}

impl<'a> Case<'a> {
    fn new(text: &'a str, changes: &'a [&'a str]) -> Self {
        let exact = if text == LINE { ["sin(3x) + x", "cos(2x)"] } else { ["sin(2x + y) + x", "cos(x - 2y)"] };
        Self { text, changes, exact, units: 1.0, below: [0, 1] }
    }

    /// The solution, and the relative L2 error of each unknown. u is given on the left, and v on the right. All other
    /// sides have a Robin condition in both unknowns.
    fn solve(&self) -> Result<(Solution, [f64; 2])> {
        let system = System::new(&document(self.text, self.changes), &Files::new())?;
        let [u, ux, uy] = Var::jet(0).map(|var| system.var(var));
        let [v, vx, vy] = Var::jet(1).map(|var| system.var(var) / self.units);
        let exact = [system.formula(self.exact[0])?, self.units * system.formula(self.exact[1])?];
        let jet = |unknown: usize| {
            let own = &exact[unknown];
            Var::jet(unknown).into_iter().zip([own.clone(), own.derivative(Var::X), own.derivative(Var::Y)])
        };
        let truth: Vec<_> = jet(0).chain(jet(1)).collect();
        let a = 1.0 + &v * &v;
        let parts = [
            (&u * &v, [&a * &ux, &a * &uy], 1.0, "left"),
            (&v - &u * &u + &ux, [vx + &ux / 2.0, vy + &uy / 2.0], 1.0 / self.units, "right"),
        ];
        let equation = |(unknown, (source, flux, capacity, side)): (usize, (Expr, [Expr; 2], f64, _))| {
            let [qx, qy] = flux.each_ref().map(|part| part.substitute(&truth));
            let rate = capacity * exact[unknown].derivative(Var::T);
            let load = rate - qx.derivative(Var::X) - qy.derivative(Var::Y) + source.substitute(&truth);
            let robin = if unknown == 0 { &u + &v / 4.0 } else { &v - &u / 4.0 };
            Equation {
                degree_below: self.below[unknown],
                capacity: u.graph().constant(capacity),
                source: source - load,
                flux,
                dirichlet: vec![(side, exact[unknown].clone())],
                neumann: qx * system.var(Var::Nx) + qy * system.var(Var::Ny) + robin.substitute(&truth) - robin,
                initial: exact[unknown].clone(),
            }
        };
        let equations = parts.into_iter().enumerate().map(equation).collect();
        let solution = system.solve(equations)?;
        let errors =
            [error(&solution.field, &exact[0], solution.time), error(&solution.others[0], &exact[1], solution.time)];
        Ok((solution, errors))
    }

    #[track_caller]
    fn solved(&self) -> (Solution, [f64; 2]) {
        let (solution, errors) = self.solve().unwrap_or_else(|error| panic!("{:?}: {error}", self.changes));
        assert!(solution.report.warnings.is_empty(), "{:?}: {:?}", self.changes, solution.report.warnings);
        (solution, errors)
    }
}

/// At points that fill the unit square evenly, and share no pattern with a mesh.
fn error(field: &Field, exact: &Expr, time: f64) -> f64 {
    let (mut gap, mut size) = (0.0, 0.0);
    for k in 1..=1500 {
        let [x, y] = [0.754_877_666, 0.569_840_291].map(|step: f64| (step * f64::from(k)).fract());
        let y = if field.mesh().dimension() == 1 { 0.0 } else { y };
        let known = exact.at(&[(Var::X, x), (Var::Y, y), (Var::T, time)]);
        if let Some([found, ..]) = field.at([x, y]) {
            (gap, size) = (gap + (found - known).powi(2), size + known * known);
        }
    }
    (gap / size).sqrt()
}

#[track_caller]
fn assert_orders([coarse, fine]: [[f64; 2]; 2], orders: [f64; 2], cap: f64) {
    for unknown in 0..2 {
        let observed = (coarse[unknown] / fine[unknown]).log2();
        assert!((observed - orders[unknown]).abs() < 0.25, "unknown {unknown}: order {observed:.2}, not {orders:?}");
        assert!(fine[unknown] < cap, "unknown {unknown}: error {:.2e}, over {cap:e}", fine[unknown]);
    }
}

#[test]
fn each_unknown_converges_at_the_order_of_its_own_degree() {
    // The error of the lower degree reaches the other unknown only in a weaker norm, at twice that degree.
    for (text, shape, degree, cells, cap) in
        [(LINE, "", 3, 8, 1e-4), (LINE, "", 5, 4, 1e-7), (SQUARE, "triangle", 3, 6, 2e-4), (SQUARE, "quad", 5, 2, 1e-6)]
    {
        let errors = [cells, 2 * cells].map(|cells| {
            let shape = if shape.is_empty() { String::new() } else { format!(", shape = '{shape}'") };
            let method = format!("method = {{ name = 'fem', degree = {degree}, cells = {cells}{shape} }}");
            let (solution, errors) = Case::new(text, &[&method]).solved();
            assert_eq!([&solution.field, &solution.others[0]].map(|it| it.space().degree()), [degree, degree - 1]);
            assert!(solution.report.iterations <= 7, "Newton's method took {}", solution.report.iterations);
            errors
        });
        assert_orders(errors, [degree as f64 + 1.0, degree as f64], cap);
    }
}

#[test]
fn the_steps_keep_their_order_in_both_unknowns() {
    for (scheme, order, cap) in [("scheme = 'sdirk2'", 2.0, 2e-4), ("theta = 0.5", 2.0, 2e-4), ("theta = 1", 1.0, 2e-2)]
    {
        let errors = [0.025, 0.0125].map(|step| {
            let time = format!("time = {{ end = 0.5, initial = 0, step = {step}, {scheme} }}");
            let changes = [&time, "method = { name = 'fem', degree = 6, cells = 4 }"];
            Case { exact: ["sin(3x) + x cos(3t)", "cos(2x) + (1 - x) sin(2t)"], ..Case::new(LINE, &changes) }.solved().1
        });
        assert_orders(errors, [order; 2], cap);
    }
}

#[test]
fn a_tolerance_holds_for_both_unknowns() {
    let timed = ["method.tolerance = 1e-4", "time = { end = 0.3, initial = 0 }"];
    let cases = [
        (Case::new(LINE, &["method = { degree = 3, tolerance = 1e-6 }"]), 1e-6),
        (Case { exact: ["sin(3x) exp(-t)", "cos(2x + 4t)"], ..Case::new(LINE, &timed) }, 1e-4),
        // The peak is in the second unknown alone, so its indicators must be the ones that mark.
        (
            Case {
                exact: ["x + y", "exp(-200((x - 0.3)^2 + (y - 0.6)^2))"],
                ..Case::new(SQUARE, &["method.tolerance = 1e-3"])
            },
            1e-3,
        ),
    ];
    for (case, tolerance) in cases {
        let (solution, errors) = case.solved();
        let (estimate, worst) = (solution.report.estimate.unwrap(), errors[0].max(errors[1]));
        assert!(worst <= estimate && estimate <= tolerance && estimate < 100.0 * worst, "{errors:?} for {estimate:e}");
    }
}

#[test]
fn the_least_degree_leaves_room_for_both_unknowns() {
    let (solution, errors) =
        Case { exact: ["1 + x", "cos(5x)"], ..Case::new(LINE, &["method = { degree = 1, cells = 16 }"]) }.solved();
    assert!(solution.report.method.degree == 2 && solution.report.estimate >= Some(errors[1]), "{errors:?}");
}

#[test]
fn the_units_of_an_unknown_change_nothing() {
    let changes = ["method = { name = 'fem', degree = 4, cells = 8 }", "time = { end = 0.5, initial = 0 }"];
    // u is at rest, so only the small unknown can set the steps and end the iterations.
    let [usual, small, large] = [1.0, 1e-9, 1e9].map(|units| {
        let (solution, errors) = Case { units, exact: ["1 + x", "cos(2x + 9t)"], ..Case::new(LINE, &changes) }.solved();
        (solution.report.steps, solution.report.iterations, errors[1])
    });
    assert!(usual.0 > 20 && usual.2 < 1e-3, "{usual:?}");
    for other in [small, large] {
        assert!(
            (other.0, other.1) == (usual.0, usual.1) && (other.2 / usual.2 - 1.0).abs() < 1e-3,
            "{other:?}, {usual:?}"
        );
    }
}

#[test]
fn the_unknowns_of_a_node_lie_together() {
    // Numbered one unknown after the other, this band would need 7 GiB.
    let changes = ["method = { name = 'fem', degree = 2, cells = 8000, solver = 'band-lu' }"];
    let (solution, errors) = Case { below: [1, 0], ..Case::new(LINE, &changes) }.solved();
    assert!(solution.report.unknowns == 24_000 && errors[0].max(errors[1]) < 1e-7, "{errors:?}");
}

#[test]
fn what_is_for_one_equation_refuses_a_system() {
    for (key, value) in [
        ("method.name", "collocation"),
        ("method.treatment", "mapped"),
        ("method.nonlinear", "picard"),
        ("interfaces", "[{ x = 0.5, slope_jump = 1 }]"),
    ] {
        let error = Case::new(LINE, &[&format!("{key} = {value}")]).solve().err().unwrap();
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some(key)));
    }
}
