//! Matrices against those assembled by hand, typed meshes, conditioning and error indicators.

use crate::support::{document, report};
use malla::{ErrorCode, Files, Matrices, MatrixTerm, WarningCode};
use std::f64::consts::PI;

const BAR: &str = r#"
    domain.x = [0, 1]
    equation.text = "-u'' + 2u' + 3u = x"
    boundary = { left = "u = 1", right = "u' + 5u = 2" }
    method = { name = "fem", degree = 1, cells = 2 }"#;
const TYPED: &str = "
    domain.nodes = [[0.5, 0.5], [1, 0], [1, 1], [0, 1], [0, 0]]
    domain.triangles = [[5, 2, 1], [2, 1, 3], [3, 4, 1], [4, 5, 1]]
    equation.text = '-Δu = 1'
    boundary.all = 'u = 0'
    method.degree = 1";
const SQUARE: &str = "domain = { x = [0, 1], y = [0, 1] }\nequation.text = '-Δu = exp(x + 2y)'\nboundary.all = 'u = 0'";

fn matrices(text: &str, changes: &[&str], imposed: bool) -> Matrices {
    malla::matrices(&document(text, changes), &Files::new(), imposed).unwrap()
}

fn table(matrices: &Matrices, name: &str) -> String {
    let (_, rows) = matrices.to_tables().unwrap().into_iter().find(|it| it.0 == name).unwrap();
    rows.iter().map(|row| row.join(" ")).collect::<Vec<_>>().join("; ")
}

#[test]
fn each_term_of_a_bar_is_the_one_assembled_by_hand() {
    let (before, after) = (matrices(BAR, &[], false), matrices(BAR, &[], true));
    assert_eq!(table(&before, "stiffness"), "2 -2 0; -2 4 -2; 0 -2 2");
    assert_eq!(table(&before, "convection"), "-1 1 0; -1 0 1; 0 -1 1");
    assert_eq!(table(&before, "reaction"), "1/2 1/4 0; 1/4 1 1/4; 0 1/4 1/2");
    assert_eq!(table(&before, "boundary"), "0 0 0; 0 0 0; 0 0 5");
    assert_eq!(table(&before, "mass"), "1/6 1/12 0; 1/12 1/3 1/12; 0 1/12 1/6");
    assert_eq!(table(&before, "load"), "1/24; 1/4; 53/24");
    assert_eq!([table(&after, "sum"), table(&after, "load")], ["5 -3/4; -11/4 17/2", "3; 53/24"]);
    assert!(after.to_latex().unwrap().contains(r"-\frac{11}{4} & \frac{17}{2}"));
    let quadratic = matrices(BAR, &["method.degree = 2", "method.cells = 1"], false);
    assert_eq!(table(&quadratic, "stiffness"), "7/3 -8/3 1/3; -8/3 16/3 -8/3; 1/3 -8/3 7/3");
    let uneven = matrices(BAR, &["method.grid.x = [0, 0.25, 1]"], false);
    assert_eq!(table(&uneven, "stiffness"), "4 -4 0; -4 16/3 -4/3; 0 -4/3 4/3");
    assert_eq!(table(&matrices(BAR, &["method.grid.x = 1/4, 1"], false), "sum"), table(&uneven, "sum"));
    assert_eq!(table(&matrices(BAR, &["method.name = differences"], true), "sum"), "11 -2; -8 21");
}

#[test]
fn time_and_eigenvalues_bring_their_masses() {
    let ring = [
        "equation.text = 2u_tt + 3u_t = u_xx",
        "boundary = { all = 'periodic' }",
        "method.cells = 3",
        "time = { end = 0.1, initial = 'cos(2 pi x)' }",
    ];
    let wave = matrices(BAR, &ring, true);
    assert_eq!(table(&wave, "mass"), "4/9 1/9 1/9; 1/9 4/9 1/9; 1/9 1/9 4/9");
    assert_eq!(table(&wave, "damping"), "2/3 1/6 1/6; 1/6 2/3 1/6; 1/6 1/6 2/3");
    assert!((wave.initial.unwrap()[1] + 0.5).abs() < 1e-12);
    let heat = [ring[2], "equation.text = u_t = u_xx", "time = { end = 1, initial = 0, lumped = true }"];
    assert_eq!(table(&matrices(BAR, &heat, true), "mass"), "1/3 0 0; 0 1/3 0; 0 0 1/6");
    let modes = matrices(
        BAR,
        &["equation.text = -u'' = 6 lambda u", "boundary = { all = 'u = 0' }", ring[2], "eigen.count = 1"],
        true,
    );
    assert_eq!((table(&modes, "mass").as_str(), modes.load), ("4/3 1/3; 1/3 4/3", None));
}

#[test]
fn the_solution_solves_the_system_whatever_the_problem() {
    let all: [&[&str]; 8] = [
        &["method = { name = 'fem', degree = 3, cells = 3, shape = 'quad' }", "boundary.top = u = x"],
        &["method = { name = 'differences', cells = 5 }", "boundary.top = u_y + u = x"],
        &["method = { name = 'fem', cells = 4 }", "boundary.left = periodic", "boundary.right = periodic"],
        &["method = { name = 'fem', cells = 4 }", "equation.text = -div((1 + u^2) grad(u)) = 20"],
        &["method = { name = 'fem', cells = 4, streamline = true }", "equation.text = -0.01 Δu + u_x = 1"],
        &["method = { name = 'fem', cells = 4 }", "interfaces = [{ x = 0.5, jump = 'y (1 - y)' }]"],
        &[
            "method = { name = 'fem', cells = 3 }",
            "equation.text = ['-Δu + grad(p) = [y, 0]', 'div(u) = 0']",
            "boundary = { left = 'u = 0', bottom = 'u = 0' }",
        ],
        &["domain = { polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]] }"],
    ];
    for changes in all {
        let found = matrices(SQUARE, changes, true);
        let (sum, load) = (found.term(MatrixTerm::Sum).unwrap(), found.load.as_ref().unwrap());
        let size = load.iter().fold(0.0, |most, it| it.abs().max(most));
        let gap = sum.times(&found.solution).iter().zip(load).fold(0.0, |most, (a, b)| (a - b).abs().max(most));
        assert!(size > 0.0 && gap < 1e-9 * size, "{changes:?}: {gap:e} of {size:e}");
        let parts = found.terms.iter().take_while(|it| it.0 != MatrixTerm::Sum);
        for &([row, column], entry) in &sum.entries {
            let added: f64 = parts.clone().map(|it| it.1.at(row as usize, column as usize)).sum();
            assert!((added - entry).abs() < 1e-11 * (1.0 + entry.abs()), "{changes:?}");
        }
        // The values of the first unknown belong to the places that the rows give.
        let solution = malla::solve(&document(SQUARE, changes), &Files::new()).unwrap();
        for (row, value) in
            found.rows.iter().zip(&found.solution).filter(|it| it.0.unknown == 0 && it.0.position[0] < 0.5)
        {
            assert!((solution.field.at(row.position).unwrap()[0] - value).abs() < 1e-9, "{changes:?}: {row:?}");
        }
    }
    let error = malla::matrices(&document(SQUARE, &["method.name = collocation"]), &Files::new(), true).unwrap_err();
    assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Unsupported, Some("method.name")));
}

#[test]
fn a_typed_mesh_keeps_its_numbers() {
    let found = matrices(TYPED, &[], false);
    assert_eq!(table(&found, "sum"), "4 -1 -1 -1 -1; -1 1 0 0 0; -1 0 1 0 0; -1 0 0 1 0; -1 0 0 0 1");
    assert_eq!(table(&found, "solution"), "1/12; 0; 0; 0; 0");
    assert_eq!(report(TYPED, &["boundary.all = [{ where = 'x < 0.01', value = 0 }]"]).method.elements, 4);
    // With no method it is only the first mesh.
    assert!((report(TYPED, &["method = {}"]).figures.max - 0.0736713).abs() < 1e-5);
    let single = report(TYPED, &["domain.triangles = [2, 3, 4]"]);
    assert!(single.estimate > Some(0.5) && single.warnings[0].code == WarningCode::Ignored);
    assert!(
        (report("domain.nodes = [0, 2]\nequation.f = 2\nboundary.all.value = 0", &[]).figures.max - 1.0).abs() < 1e-9
    );
}

#[test]
fn a_mistake_in_a_typed_mesh_is_named() {
    let all = [
        ("domain.triangles = [[0, 1, 2]]", "domain.triangles.0.0", "from 1 to 5"),
        ("domain.triangles = [[1, 2, 3], [5, 1, 3]]", "domain.triangles.1", "no area"),
        ("domain.triangles = [[1, 2, 3], [3, 2, 1]]", "domain.triangles.1", "the same"),
        ("domain.triangles = [[5, 2, 3], [5, 1, 4], [1, 3, 4]]", "domain.triangles.0", "Node 1 lies in triangle 1"),
        ("domain.triangles = [[5, 2, 3], [5, 2, 4]]", "domain.triangles", "overlap"),
        ("domain.triangles = [[1, 2, 3, 4]]", "domain.triangles.0", "three nodes"),
        ("domain.nodes = []", "domain.nodes", "empty"),
        ("domain = { nodes = [0, 0.5, 1] }", "domain.nodes.0", "method.grid.x"),
        ("domain = { nodes = [[0, 0], [1, 0], [0, 1]] }", "domain.triangles", "missing"),
    ];
    for (change, field, words) in all {
        let error = malla::solve(&document(TYPED, &[change]), &Files::new()).err().unwrap();
        assert!(
            error.field.as_deref() == Some(field) && error.message.to_string().contains(words),
            "{change}: {error}"
        );
    }
}

#[test]
fn the_condition_number_of_the_laplacian_is_the_known_one() {
    for name in ["fem", "differences"] {
        let changes = [
            &format!("method = {{ name = '{name}', degree = 1 }}"),
            "study = { show = 'condition', cells = [8, 16, 32] }",
        ];
        let study = malla::study(&document(SQUARE, &changes), &Files::new()).unwrap();
        let rows = &study.series[0].rows;
        for row in rows {
            let known = (PI * row.h.unwrap() / 2.0).tan().powi(-2);
            assert!((row.condition.unwrap() / known - 1.0).abs() < 2e-3, "{row:?}");
            assert!(2 * row.preconditioned_cg.unwrap() <= row.cg.unwrap());
        }
        assert!((rows[2].cg.unwrap() as f64 / rows[1].cg.unwrap() as f64 - 2.0).abs() < 0.2);
        assert!(study.to_csv().starts_with("cells,h,unknowns,condition,cg,preconditioned_cg\n"));
    }
    let convected = ["equation.text = -Δu + u_x = 1", "study = { show = 'iterations', cells = [8] }"];
    let study = malla::study(&document(SQUARE, &convected), &Files::new()).unwrap();
    assert!(study.rows().all(|row| row.cg.is_none() && row.condition.is_some()));
    let counted = report(SQUARE, &["method = { name = 'fem', degree = 1, cells = 32, solver = 'cg' }"]);
    assert!((30..90).contains(&counted.linear_iterations.unwrap()) && report(SQUARE, &[]).linear_iterations.is_none());
}

#[test]
fn indicators_add_up_to_the_error_and_peak_at_a_corner() {
    let smooth = ["equation = { exact = 'sin(2x + y)', f = 'auto' }", "boundary.all = u = exact", "method.cells = 8"];
    for (method, slack) in [
        (["method.name = fem", "method.degree = 1"], 0.03),
        (["method.name = fem", "method.degree = 2"], 0.03),
        (["method.name = differences"; 2], 0.2),
    ] {
        let changes = [&smooth[..], &method].concat();
        let found = malla::indicators(&document(SQUARE, &changes), &Files::new()).unwrap();
        let ratio = found.values.iter().map(|it| it * it).sum::<f64>().sqrt()
            / report(SQUARE, &changes).figures.errors.unwrap().h1;
        assert!((ratio - 1.0).abs() < slack, "{method:?}: {ratio}");
    }
    let corner = [
        "domain = { polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]] }",
        "equation.text = -Δu = 1",
        "method.name = fem",
    ];
    let found = malla::indicators(&document(SQUARE, &corner), &Files::new()).unwrap();
    let worst = (0..found.values.len()).max_by(|&a, &b| found.values[a].total_cmp(&found.values[b])).unwrap();
    assert!(found.solution.mesh().corners(worst).any(|corner| corner == [0.0; 2]));
}
