//! Finite elements on linear steady problems.

use crate::problems::{assert_accurate, assert_near, errors, problem, quiet, refused, solved};
use crate::support::{assert_order, assert_table, report};
use malla::Files;

/// Makes any exact solution the solution.
const MADE: &str = "equation.f = auto; boundary.all.value = exact";

const SQUARE: &str = r#"
    domain = { x = [0, 1], y = [0, 1] }
    equation = { a = "1 + x y", c = 1, f = "auto", exact = "exp(x) sin(3y)" }
    boundary.all.value = "exact"
    method.name = "fem"
"#;

#[test]
fn each_family_has_order_one_above_its_degree() {
    // Each run is a degree, the frequency of the solution, the coarser count of cells, and a cap on the finer error.
    let line =
        [(1, 2, 64, 3e-3), (2, 2, 32, 2e-4), (3, 2, 16, 5e-5), (8, 2, 8, 1e-10), (12, 2, 4, 2e-13), (16, 12, 8, 1e-11)];
    let plane =
        [(1, 1, 32, 6e-3), (2, 1, 16, 6e-4), (3, 1, 8, 2e-4), (4, 1, 8, 5e-6), (8, 1, 4, 1e-9), (16, 3, 2, 3e-11)];
    for (shape, runs) in [("", line), ("triangle", plane), ("quad", plane)] {
        for (degree, k, cells, cap) in runs {
            let own = if shape.is_empty() {
                format!("equation.exact = exp(10x) sin({k} * 8x)/5000")
            } else {
                format!("domain.y = [0, 1]; equation.exact = exp(7x) sin({k} (8x + 5y))/100; method.shape = {shape}")
            };
            let [coarse, fine] = [cells, 2 * cells].map(|cells| {
                errors(&format!("{MADE}; {own}; equation.a = 1 + x; method.degree = {degree}; method.cells = {cells}"))
            });
            // High degrees reach rounding before their order has quite settled.
            let (degree, slack) = (f64::from(degree), 0.15 + 0.1 * f64::from(degree));
            let [l2, h1] = [coarse.l2 / fine.l2, coarse.h1 / fine.h1].map(f64::log2);
            assert!((l2 - degree - 1.0).abs() < slack && (h1 - degree).abs() < slack, "{shape} {degree}: {l2}, {h1}");
            assert!(fine.l2 < cap, "{shape} {degree}: {:e}", fine.l2);
        }
    }
}

#[test]
fn both_diagonals_and_a_full_tensor_keep_the_order() {
    for diagonal in ["falling", "rising"] {
        let changes = [
            "equation.a = [['2 + x^2', 'x + y'], ['-x y/2', '1 + y^2']]",
            "equation.b = [3, 'x']",
            "boundary = { left.value = 'exact', top.total_flux = 'auto', all.flux = 'auto' }",
            &format!("method.diagonal = {diagonal}"),
        ];
        assert_order(SQUARE, &changes, 8, |errors| errors.l2, 3.0, 1e-4);
    }
}

#[test]
fn published_values_are_met() {
    // The third step of deal.II's tutorial, and scikit-fem's first example.
    let square = "domain.x = [-1, 1]; domain.y = [-1, 1]; equation.f = 1; output.points = [['1/3', '1/3']]";
    let report = quiet(&format!("{square}; method.degree = 1; method.shape = quad; method.cells = 32"));
    assert_eq!(report.unknowns, 961);
    assert_near(report.figures.points[0], 0.24114, 2e-5);
    for solver in ["band-cholesky", "band-ldlt", "band-lu"] {
        let method = format!("method.degree = 1; method.cells = 64; method.solver = {solver}");
        assert_near(
            quiet(&format!("domain.y = [0, 1]; equation.f = 1; {method}")).figures.max,
            0.073657185490792,
            1e-10,
        );
    }
    // NAFEMS T4.
    let plate = "domain = { x = [0, 0.6], y = [0, 1] }; equation.a = 52; output.points = [[0.6, 0.2]]; \
                 boundary = { bottom.value = 100, right.flux = '-750 u', top.flux = '-750 u' }";
    assert_near(
        quiet(&format!("{plate}; method.degree = 3; method.cells = [12, 20]")).figures.points[0],
        18.2538,
        5e-4,
    );
}

#[test]
fn every_kind_of_side_means_what_it_says() {
    for sides in [
        "equation.exact = (1 + x)/2; boundary = { left.flux = '-u', right.value = 1 }",
        "equation.a = 2; equation.exact = 3x; boundary = { left.value = 0, right.flux = 6 }",
        "equation.b = 1; equation.exact = 1 - exp(x - 1); boundary.left.slope = u - 1",
        "equation.b = 1; equation.exact = 1 - exp(x - 1); boundary.left.total_flux = 1",
        "equation = { a = -1, f = 2, exact = 'x^2' }; boundary.right.flux = -2",
        "domain.symmetry = sphere; equation = { f = 6, exact = '1 - x^2' }; boundary = { right.value = 0 }",
        "domain.symmetry = cylinder; domain.y = [0, 1]; equation.exact = besselj0(x) exp(y); boundary.all.value = exact",
        "domain.y = [0, 1]; equation.exact = x + y; boundary.all.value = exact; \
         boundary.top = [{ where = 'x < 0.3', flux = 1 }, { value = '1 + x' }]",
    ] {
        assert_accurate(&format!("{sides}; method.degree = 7; method.cells = 2"), 1e-10);
    }
}

#[test]
fn a_value_that_is_not_a_number_at_a_point_takes_its_limit() {
    let square = "domain = { x = [2, 3], y = [0, 1] }; output.points = [[2, 0]]; method.cells = 4";
    let corner = |value: &str| solved(&format!("{square}; boundary.all.value = {value}")).figures.points[0];
    assert_near(corner("(1 - cos(x - 2))/(x - 2)^2"), 0.5, 1e-4);
    assert!(corner("sqrt(sin(pi x))").abs() < 1e-8);
    assert_eq!(refused(&format!("{square}; boundary.all.value = 1/(x - 2)")).field.unwrap(), "boundary.all.value");
}

#[test]
fn jumps_are_held_on_one_line_and_where_two_cross() {
    for jumps in [
        "equation.exact = sin(x) + if(x > 0.3, 1, 0); equation.b = if(x < 0.3, 1, 3); \
         interfaces = [{ x = 0.3, jump = 1, total_flux_jump = 'auto' }]",
        "equation.exact = sin(x) + if(x > 0.3, x, 0); equation.a = if(x < 0.3, 1, 3); equation.b = 1; \
         interfaces = [{ x = 0.3, jump = 0.3, slope_jump = 1 }]",
        "equation.exact = if(x > 0.3, 2x, x); equation.a = 3; interfaces = [{ x = 0.3, jump = 0.3, flux_jump = 3 }]",
        "equation.exact = if(x < 1/3, 10x, 3 + x); equation.a = if(x < 1/3, 1, 10)",
        "domain.y = [0, 1]; equation.exact = sin(x + y) + if(x > 0.5 and y > 0.3, 1 + x y, 0); interfaces = \
         [{ x = 0.5, jump = 'auto', flux_jump = 'auto' }, { y = 0.3, jump = 'auto', flux_jump = 'auto' }]",
    ] {
        assert_accurate(&format!("{MADE}; {jumps}; method.degree = 6; method.cells = 3"), 1e-9);
    }
}

#[test]
fn one_cell_is_enough() {
    assert_eq!(quiet("equation.f = 1; method.degree = 1; method.cells = 1").unknowns, 0);
    let figures = quiet("equation.f = 2; method.cells = 1").figures;
    [(figures.max, 0.25), (figures.integral, 1.0 / 6.0), (figures.energy, 1.0 / 3.0)]
        .into_iter()
        .for_each(|(found, known)| assert_near(found, known, 1e-13));
}

#[test]
fn the_extremes_are_found_between_the_nodes() {
    let wave = "domain.y = [0, 1]; equation.exact = cos(3(x - 0.37)) cos(2(y - 0.59)); method.degree = 10";
    assert_near(quiet(&format!("{MADE}; {wave}; method.cells = 2")).figures.max, 1.0, 1e-8);
}

#[test]
fn a_cell_that_resonates_by_itself_is_not_condensed() {
    let wave = "domain.y = [0, 1]; equation.c = -8 pi^2; equation.exact = sin(x + y); boundary.top.flux = auto";
    let report = solved(&format!("{MADE}; {wave}; method.degree = 8; method.cells = 2; method.shape = quad"));
    assert_eq!(report.unknowns, 15 * 16);
    assert!(report.figures.errors.unwrap().relative < 1e-9);
}

#[test]
fn units_and_position_do_not_matter() {
    let error = |size: f64, length: f64, from: f64| {
        let units = format!("parameters = {{ S = {size:e}, L = {length:e}, X = {from:e} }}; domain.x = ['X', 'X + L']");
        errors(&format!("{MADE}; {units}; equation.a = S; equation.c = S/L^2; equation.exact = S sin(3(x - X)/L)"))
            .relative
    };
    for (size, length, from) in [(1e-12, 1e-6, 0.0), (1e12, 1e6, 0.0), (1e12, 1e-6, 1.0), (1.0, 1.0, 1e6)] {
        assert_near(error(size, length, from), error(1.0, 1.0, 0.0), 1e-3);
    }
}

#[test]
fn a_grid_comes_from_a_formula_or_a_file() {
    let vertices = |settings: &str| {
        let files = Files::from([("cells.csv".to_owned(), b"\xef\xbb\xbfx\r\n0\r\n0,25\r\n1\r\n".to_vec())]);
        let solution = malla::solve(&problem(settings), &files).unwrap();
        solution.field.mesh().vertices.iter().map(|vertex| vertex[0]).collect::<Vec<_>>()
    };
    assert_eq!(vertices("method.grid.x = s^2; method.cells = 2"), [0.0, 0.25, 1.0]);
    assert_eq!(vertices("method.grid.x = cells.csv"), [0.0, 0.25, 1.0]);
    assert_eq!(vertices("method.grid.x = cells.csv; method.refine = 1"), [0.0, 0.125, 0.25, 0.625, 1.0]);
    // Mid-nodes that follow s^2 hold a square root exactly.
    let root = "equation = { a = 'u', exact = 'sqrt(x)' }; boundary.all.value = exact; method.grid.x = root.txt";
    assert_accurate(&format!("{root}; files.root.txt = 0 0.0625 0.25\n0.25 0.5625 1"), 1e-10);
}

#[test]
fn the_documented_errors_and_sizes_hold() {
    let mut rows = vec!["Degree | Triangles: unknowns | L2 error | Quadrilaterals: unknowns | L2 error".to_owned()];
    for degree in [1, 2, 3, 4, 6, 8] {
        let [triangles, quads] = ["triangle", "quad"].map(|shape| {
            let method = format!("method = {{ name = 'fem', cells = 4, degree = {degree}, shape = '{shape}' }}");
            let report = report(SQUARE, &[&method]);
            format!("{} | {:.1e}", report.unknowns, report.figures.errors.unwrap().l2)
        });
        rows.push(format!("{degree} | {triangles} | {quads}"));
    }
    assert_table("finite-elements.md", &rows);
}
