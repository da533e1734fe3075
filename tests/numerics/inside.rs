//! What the methods show of themselves, against closed forms.

use crate::support::{document, report};
use malla::{Files, Function, Inside, Role, Spot};

const LINE: &str = "domain.x = [0, 1]\nboundary.all.value = 0\nmethod.cells = 4";
const SQUARE: &str = "domain = { x = [0, 1], y = [0, 1] }\nboundary.all.value = 0\nmethod.cells = 4";

fn inside(text: &str, changes: &[&str], at: [f64; 2]) -> Inside {
    malla::inside(&document(text, changes), &Files::new(), Some(at)).unwrap()
}

fn functions(inside: &Inside, role: Role) -> Vec<&Function> {
    inside.functions.iter().filter(|function| function.role == role).collect()
}

#[track_caller]
fn assert_near(found: &[f64], known: &[f64], slack: f64) {
    assert!(found.len() == known.len() && found.iter().zip(known).all(|(a, b)| (a - b).abs() < slack), "{found:?}");
}

#[test]
fn finite_elements_show_the_textbook_matrices() {
    let quadratic = inside(LINE, &["method.name = fem"], [0.36, 0.0]);
    assert_near(
        &quadratic.matrix.entries,
        &[7.0, 1.0, -8.0, 1.0, 7.0, -8.0, -8.0, -8.0, 16.0].map(|k| k * 4.0 / 3.0),
        1e-11,
    );
    assert_eq!((quadratic.nodes[quadratic.node][0], quadratic.prescribed), (0.375, false));

    // A row for each test function, and Robin's term in the last cell.
    let changes = ["method.name = fem", "method.degree = 1", "equation.b = 2", "boundary.right.flux = -5u"];
    let last = inside(LINE, &changes, [0.99, 0.0]);
    assert_near(&last.matrix.entries, &[5.0, -3.0, -5.0, 3.0 + 2.0 + 5.0], 1e-11);
    assert!(inside(LINE, &changes, [-7.0, 0.0]).prescribed);

    let linear = inside(SQUARE, &["method.name = fem", "method.degree = 1"], [0.51, 0.52]);
    assert_near(&linear.matrix.entries, &[1.0, -0.5, -0.5, -0.5, 0.5, 0.0, -0.5, 0.0, 0.5], 1e-12);
    let tent = |point| linear.functions[0].field.at(point).unwrap()[0];
    assert_near(&[[0.5, 0.5], [0.375, 0.5], [0.625, 0.375], [0.75, 0.75]].map(tent), &[1.0, 0.5, 0.5, 0.0], 1e-12);
}

#[test]
fn the_global_matrix_has_its_band_its_fill_and_its_condition() {
    let changes = ["method.name = fem", "method.degree = 1", "method.shape = quad", "method.cells = 11"];
    let system = inside(SQUARE, &changes, [0.5, 0.5]).system;
    // Nine points on a grid of 10 by 10. A row's profile reaches back 11 places, or 10 at the start of a line.
    assert_eq!((system.size, system.entries, system.bandwidths), (100, 28 * 28, [11, 11]));
    assert_eq!(system.fill, 100 + 2 * (9 + 9 * (10 + 9 * 11)) - 28 * 28);
    let count = |spot: Spot| system.picture.iter().filter(|&&own| own == spot).count();
    assert_eq!([Spot::Chosen, Spot::Entry, Spot::Fill].map(count), [16, 28 * 28 - 16, system.fill as usize]);

    // In the 1-norm, the second difference on n cells has the condition n² / 2.
    let system = inside(LINE, &["method.name = fem", "method.degree = 1", "method.cells = 1000"], [0.5, 0.0]).system;
    assert_near(&[system.condition / 5e5], &[1.0], 1e-6);
    assert_eq!((system.fill, system.picture.len()), (0, 240 * 240));
}

#[test]
fn base_functions_lean_downwind_and_weights_upwind() {
    let found = inside(LINE, &["method.name = trefftz-herrera", "method.degree = 10", "equation.b = 8"], [0.51, 0.0]);
    for (role, b) in [(Role::Base, 8.0), (Role::Weight, -8.0)] {
        let rise = |x: f64| f64::exp_m1(b * x) / f64::exp_m1(b / 4.0);
        let values = [0.1, 0.35, 0.5, 0.7].map(|x| functions(&found, role)[0].field.at([x, 0.0]).unwrap()[0]);
        assert_near(&values, &[0.0, rise(0.1), 1.0, 1.0 - rise(0.2)], 1e-8);
    }
}

#[test]
fn the_solutions_of_a_patch_add_up_to_u() {
    let changes = ["method.name = overlapping", "method.degree = 8", "equation = { c = 9, f = 'exp(x)' }"];
    for jump in ["0", "2"] {
        let interface = format!("interfaces = [{{ x = 0.5, jump = {jump} }}]");
        let found = inside(LINE, &[&changes[..], &[&interface]].concat(), [0.49, 0.0]);
        let u = |x: f64| found.solution.at([x, 0.0]).unwrap()[0];
        for x in [0.3, 0.45, 0.6] {
            let local: Vec<f64> =
                functions(&found, Role::Local).iter().map(|it| it.field.at([x, 0.0]).unwrap()[0]).collect();
            assert_near(&local[..2], &[0.75 - x, x - 0.25].map(|gap| (3.0 * gap).sinh() / 1.5f64.sinh()), 1e-9);
            assert_near(&[u(0.25) * local[0] + u(0.75) * local[1] + local[2]], &[u(x)], 1e-11);
        }
    }
}

#[test]
fn collocation_shows_the_equation_at_the_gauss_points() {
    let found = inside(LINE, &["method.name = collocation"], [0.3, 0.0]);
    let gauss = [-1.0, 1.0].map(|side| 0.375 + side * 0.125 / 3f64.sqrt());
    assert_near(&found.points.iter().map(|point| point[0]).collect::<Vec<_>>(), &gauss, 1e-14);
    // -u'' of x³, from its values and slopes at the ends.
    let apply = |row: &[f64], unknowns: &[f64]| row.iter().zip(unknowns).map(|(entry, u)| entry * u).sum::<f64>();
    let rows: Vec<f64> =
        found.matrix.entries.chunks(4).map(|row| apply(row, &[1.0 / 64.0, 3.0 / 16.0, 0.125, 0.75])).collect();
    assert_near(&rows, &gauss.map(|x| -6.0 * x), 1e-11);

    let found = inside(SQUARE, &["method.name = collocation"], [0.3, 0.3]);
    let jets: Vec<f64> = found.functions.iter().flat_map(|it| it.field.at([0.25, 0.25]).unwrap()).collect();
    assert_near(&jets, &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0], 1e-11);
    // -Δu of x².
    let square = [0.0625, 0.5, 0.25, 1.0]
        .repeat(4)
        .iter()
        .enumerate()
        .map(|(n, u)| u * f64::from(n / 4 % 2 == 0))
        .collect::<Vec<_>>();
    assert_near(&found.matrix.entries.chunks(16).map(|row| apply(row, &square)).collect::<Vec<_>>(), &[-2.0; 4], 1e-10);
}

#[test]
fn optimal_weights_are_the_base_functions_of_the_adjoint() {
    for recipe in
        ["variant = 'hermite-4'", "variant = 'hermite-1', local = 'collocation'", "variant = 'c0', degree = 4"]
    {
        let method = format!("method = {{ name = 'optimal', cells = 4, streamline = false, {recipe} }}");
        let [with, against] =
            ["equation.b = [9, 4]", "equation.b = [-9, -4]"].map(|b| inside(SQUARE, &[&method, b], [0.49, 0.48]));
        let values =
            |found: &Inside, role| functions(found, role).iter().flat_map(|it| it.field.values()).collect::<Vec<_>>();
        assert_near(&values(&with, Role::Weight), &values(&against, Role::Base), 1e-10);
        // They differ from the polynomials inside cells alone.
        let gap = |point| {
            let [base, basis] =
                [Role::Base, Role::Basis].map(|role| functions(&with, role)[0].field.at(point).unwrap()[0]);
            (base - basis).abs()
        };
        assert!(gap([0.5, 0.6]) < 1e-12 && gap([0.625, 0.625]) > 0.01, "{recipe}");
    }
}

#[test]
fn every_example_opens_on_the_system_that_it_solved() {
    for id in [
        "plasma",
        "bratu",
        "fisher",
        "l-shape",
        "ochoa-3",
        "schwarz-sweeps",
        "schwarz-square",
        "dipole-sheet",
        "insulated-wire",
    ] {
        let text = malla::gallery::example(id).unwrap().text;
        let found = malla::inside(&document(text, &[]), &Files::new(), None).unwrap();
        assert_eq!(found.system.size, report(text, &[]).unknowns, "{id}");
        assert_eq!(found.matrix.entries.len(), found.matrix.rows.len() * found.matrix.columns.len(), "{id}");
        assert!(found.matrix.entries.iter().all(|entry| entry.is_finite()) && found.system.condition >= 1.0, "{id}");
        assert_eq!(found.shift > 0.0, id == "fisher", "{id}");
    }
    let floating = inside("domain.x = [0, 1]\nequation.f = 'cos(pi x)'", &["method.name = fem"], [0.5, 0.0]);
    assert!(floating.shift > 0.0);
}
