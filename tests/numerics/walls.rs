//! The treatments of walls on which a vanishes, and the tables of Rudomin (1984).

use crate::problems::{assert_converges, assert_near, errors, quiet, solved, split};
use crate::support::{assert_table, report};
use malla::{Errors, Treatment, gallery};

const CORNER: &str = "domain.y = [0, 1]; equation = { a = 'u', f = 'auto', exact = 'sqrt(sin(pi x) sin(pi y))' }";

fn thesis(id: &str, settings: &str) -> Errors {
    let example = gallery::example(&format!("rudomin-{id}")).unwrap();
    report(example.text, &split(settings)).figures.errors.unwrap()
}

/// The order in L2 from `cells` to twice as many, and the second errors.
fn order(cells: usize, errors: impl Fn(usize) -> Errors) -> (f64, Errors) {
    let [coarse, fine] = [cells, 2 * cells].map(errors);
    ((coarse.l2 / fine.l2).log2(), fine)
}

#[test]
fn the_documented_orders_of_the_treatments_hold() {
    let mut rows = vec!["Treatment | 1d-4 | Order | 2d-6 | Order | corner | Order".to_owned()];
    for treatment in
        ["regular", "quarter", "quarter-straight", "slow", "refined", "special", "graded", "kirchhoff", "mapped"]
    {
        let method = |cells: usize| format!("method.treatment = {treatment}; method.cells = {cells}");
        let found = [
            (treatment != "quarter-straight").then(|| order(64, |cells| thesis("1d-4", &method(cells)))),
            (treatment != "slow").then(|| order(8, |cells| thesis("2d-6", &method(cells)))),
            (treatment != "slow")
                .then(|| order(8, |cells| solved(&format!("{CORNER}; {}", method(cells))).figures.errors.unwrap())),
        ];
        let known = if ["graded", "kirchhoff", "mapped"].contains(&treatment) { 3.0 } else { 1.0 };
        assert!(found[0].is_none_or(|(order, _)| (order - known).abs() < 0.15), "{treatment}");
        let shown =
            found.map(|it| it.map_or("– | –".to_owned(), |(order, fine)| format!("{:.1e} | {order:.1}", fine.l2)));
        rows.push(format!("`{treatment}` | {}", shown.join(" | ")));
    }
    assert_table("walls.md", &rows);
}

#[test]
fn mapped_cells_have_order_three_along_walls_and_in_corners() {
    for (shape, caps) in [("triangle", [4.1e-5, 6.3e-5]), ("quad", [2.6e-5, 2.5e-5])] {
        let method = format!("method.treatment = mapped; method.shape = {shape}");
        let (observed, fine) = order(8, |cells| thesis("2d-6", &format!("{method}; method.cells = {cells}")));
        assert!((observed - 3.0).abs() < 0.15 && fine.l2 < caps[0], "{shape}: {observed}, {:e}", fine.l2);
        assert_converges(&format!("{CORNER}; {method}"), 8, 3.0, caps[1]);
    }
}

#[test]
fn the_documented_orders_for_higher_roots_hold() {
    let mut rows = vec!["a | Degree | `root` | L2 error | Order | Largest error | Order".to_owned()];
    for (a, power, degrees) in [("u", 2, &[2, 3, 4, 6][..]), ("u^2", 3, &[2, 3, 4, 6]), ("u^3", 4, &[2, 4, 6])] {
        for &degree in degrees {
            let [coarse, fine] = [16, 32].map(|cells| {
                let equation = format!("equation = {{ a = '{a}', f = 'auto', exact = 'sin(pi x)^(1/{power})' }}");
                quiet(&format!(
                    "{equation}; method.treatment = mapped; method.degree = {degree}; method.cells = {cells}"
                ))
            });
            let (root, [coarse, fine]) =
                (fine.method.root.unwrap(), [coarse, fine].map(|it| it.figures.errors.unwrap()));
            let [l2, max] = [coarse.l2 / fine.l2, coarse.max / fine.max].map(f64::log2);
            assert!(degree < power || (l2 - f64::from(degree + 1)).abs() < 0.15, "{a}, degree {degree}: {l2}");
            rows.push(format!("{a} | {degree} | {root} | {:.1e} | {l2:.1} | {:.1e} | {max:.1}", fine.l2, fine.max));
        }
    }
    assert_table("walls.md", &rows);
}

#[test]
fn cube_roots_keep_their_order_in_a_corner() {
    let equation = "domain.y = [0, 1]; equation = { a = 'u^2', f = 'auto', exact = '(sin(pi x) sin(pi y))^(1/3)' }";
    assert_converges(&format!("{equation}; method.treatment = mapped; method.degree = 3"), 8, 4.0, 1e-5);
}

#[test]
fn walls_are_found_in_any_units() {
    for size in [1e-12, 1.0, 1e12] {
        for (settings, root) in [
            ("equation.a = u/S", Some(2.0)),
            ("equation.a = u/S + (u/S)^2", Some(2.0)),
            ("equation.a = u/(S + u)", Some(2.0)),
            ("equation.a = (u/S)^3", Some(4.0)),
            ("equation.a = sqrt(u/S)", Some(3.0)),
            ("equation.a = sqrt(x)", Some(2.0)),
            ("equation.a = 1 + (u/S)^2", None),
            ("equation.a = u/S; boundary.all.value = S", None),
        ] {
            let method = "method = { degree = 4, cells = 8 }";
            let used = solved(&format!("parameters.S = {size:e}; equation.f = S; {method}; {settings}")).method;
            assert_eq!(
                (used.root, used.treatment == Some(Treatment::Mapped)),
                (root, root.is_some()),
                "{size}: {settings}"
            );
        }
    }
}

#[test]
fn kirchhoff_needs_no_iteration_and_the_seminorm_of_a_root_is_infinite() {
    let settings = "equation = { a = 'u^3', f = 1, exact = '(2x(1 - x))^(1/4)' }; method.treatment = kirchhoff";
    assert_eq!(quiet(settings).iterations, 0);
    assert!(errors(settings).relative < 1e-12);
    assert!(errors(&format!("{settings}; method.treatment = regular")).h1.is_infinite());
}

#[test]
fn the_documented_comparison_with_the_thesis_holds() {
    let mut rows = vec!["Table | Problem | Treatment | Cells | Measure | Printed | Malla".to_owned()];
    for (table, id, treatment, cells, measure, printed) in [
        (1, "1d-1", "regular", "5", "max", 1.842e-3),
        (3, "1d-1", "refined", "5", "max", 1.168e-3),
        (4, "1d-2", "quarter", "5", "rms", 5.288e-3),
        (5, "1d-4", "regular", "5", "rms", 2.428e-2),
        (7, "1d-5", "quarter", "10", "rms", 2.713e-3),
        (7, "1d-6", "special", "10", "rms", 3.119e-3),
        (7, "1d-7", "regular", "10", "rms", 8.163e-6),
        (7, "1d-8", "regular", "10", "rms", 1.128e-3),
        (7, "1d-8", "quarter", "10", "rms", 2.752e-4),
        (10, "2d-1", "refined", "[3, 5]", "max", 7.053e-4),
        (10, "2d-2", "quarter-straight", "[3, 5]", "max", 5.948e-3),
        (10, "2d-8", "regular", "[3, 5]", "max", 1.514e-2),
        (10, "2d-6", "regular", "[3, 5]", "max", 7.518e-2),
        (10, "2d-6", "quarter-straight", "[3, 5]", "max", 9.487e-2),
    ] {
        let (step, end, samples) = if table == 10 { (0.005, 0.005, 5) } else { (0.01, 0.04, 21) };
        let time = format!("time = {{ end = {end}, step = {step}, theta = 0.66, initial = 'exact' }}");
        let method = format!("method.treatment = {treatment}; method.cells = {cells}; output.samples = {samples}");
        let errors = thesis(id, &format!("{time}; {method}"));
        let found = if measure == "max" { errors.max21 } else { errors.rms21 }.unwrap();
        if id != "2d-6" {
            assert_near(found, printed, 0.015);
        }
        rows.push(format!("{table} | {id} | {treatment} | {cells} | {measure} | {printed:.3e} | {found:.3e}"));
    }
    assert_table("walls.md", &rows);
}
