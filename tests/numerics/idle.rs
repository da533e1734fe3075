//! No key is passed over in silence: with any method on any domain it changes the solve, or is refused, or is warned of.

use crate::problems::problem;
use malla::Files;

const EQUATION: &str = "equation = { a = '1 + u^2', b = 0, f = '2 + 3 x^2' }; method.cells = 3";
const SQUARE: &str = "domain.y = [0, 1]; equation.b = [1, 2]";
const MARCH: &str = "time = { end = 0.1, initial = 'x^4 (1 - x)', step = 0.05 }";

const KEYS: &str = "method.degree = 5; method.cells = 5; method.size = 0.15; method.refine = 1; method.grid.x = s^2; \
    method.grid.y = s^2; method.tolerance = 0.1; method.shape = quad; method.diagonal = rising; \
    method.treatment = quarter; method.grading = 2; method.root = 2; method.singular = ['left']; method.variant = c0; \
    method.local = collocation; method.streamline = true; method.overlap = 0.9; method.nonlinear = picard; \
    method.damping = 0.5; method.max_iterations = 1; method.nonlinear_tolerance = 0.1; method.solver = sparse; \
    equation.d = 2; equation.guess = 3 x; domain.symmetry = sphere; output.samples = 4; output.times = [0.05]; \
    boundary.top.value = 1; boundary.right.slope = 1; interfaces = [{ y = 0.4, jump = 1 }]; \
    domain.holes = [{ circle = { center = [0.5, 0.5], radius = 0.1 } }]; files.spare = 1";
const TIME_KEYS: &str = "time.start = 0.02; time.theta = 1; time.scheme = theta; time.tolerance = 0.1; \
    time.lumped = true";

/// All that a user gets, unless it is a refusal.
fn outcome(settings: &str) -> Option<String> {
    let mut report = malla::solve(&problem(settings), &Files::new()).ok()?.report;
    report.parameters.clear();
    Some(format!("{report:?}"))
}

#[test]
fn every_key_has_an_effect_or_a_message() {
    let lines =
        ["fem", "collocation", "overlapping", "trefftz-herrera", "schwarz"].map(|name| (name, "domain.x = [0, 1]"));
    let squares = ["fem", "collocation", "schwarz", "optimal"].map(|name| (name, SQUARE));
    let disk = ("fem", "domain = { circle = { center = [0.5, 0.5], radius = 0.5 } }; equation.b = [1, 2]");
    let mut silent = Vec::new();
    for (name, domain) in lines.into_iter().chain(squares).chain([disk]) {
        for (more, keys) in
            [("title = steady", KEYS), ("equation.a = 1", KEYS), (MARCH, &format!("{KEYS}; {TIME_KEYS}"))]
        {
            let base = format!("{EQUATION}; {domain}; method.name = {name}; {more}");
            let plain = outcome(&base);
            assert!(plain.is_some(), "{base}");
            if more == MARCH {
                let [on, off] = [true, false].map(|project| outcome(&format!("{base}; time.project = {project}")));
                assert!(on != off, "{base}");
            }
            let idle = keys.split(';').filter(|key| outcome(&format!("{base}; {key}")) == plain);
            silent.extend(idle.map(|key| format!("{key} with {name}, {domain:.20}, {more:.20}")));
        }
    }
    assert!(silent.is_empty(), "{}", silent.join("\n"));
}
