//! Refinement and comparison: the orders that they report, and the doubts that they own up to.

use crate::problems::{assert_near, errors, problem, split};
use crate::support::document;
use malla::study::{Measured, Norm, Series, Spoilt};
use malla::{ErrorCode, Files, Study, gallery};

const SINE: &str = "equation = { c = 1, f = 'auto', exact = 'sin(pi x)' }";

pub fn studied(settings: &str) -> Study {
    malla::study(&problem(settings), &Files::new()).unwrap_or_else(|error| panic!("{settings}: {error}"))
}

fn last(series: &Series, norm: Norm) -> Measured {
    series.rows.last().unwrap().errors[&norm]
}

#[track_caller]
fn assert_order(series: &Series, norm: Norm, order: f64) {
    let found = last(series, norm);
    assert!((found.order.unwrap() - order).abs() < 0.12 && found.spoilt.is_none(), "{}: {found:?}", series.label);
}

#[test]
fn each_norm_has_its_order_and_each_row_is_a_plain_solve() {
    let study = studied(&format!("{SINE}; study.cells = [4, 8, 24]"));
    for (norm, order) in [(Norm::L2, 3.0), (Norm::H1, 2.0), (Norm::Max, 3.0), (Norm::Nodal, 4.0)] {
        assert_order(&study.series[0], norm, order);
    }
    assert_near(last(&study.series[0], Norm::L2).error, errors(&format!("{SINE}; method.cells = 24")).l2, 1e-9);
    assert!(study.reference.is_none());
}

#[test]
fn orders_spoilt_by_rounding_are_marked() {
    let study = studied(&format!("{SINE}; method.degree = 8; study.cells = [2, 4, 16, 64]"));
    let marks: Vec<_> = study.rows().map(|row| row.errors[&Norm::L2].spoilt).collect();
    assert_eq!(marks, [None, None, Some(Spoilt::Rounding), Some(Spoilt::Rounding)]);
    assert!(study.table().notes.iter().any(|note| note.contains("rounding")));
}

#[test]
fn without_an_exact_solution_a_finer_one_gives_the_same_errors() {
    for plane in ["", "; domain.y = [0, 1]; boundary = { left.value = 0, right.value = 0 }"] {
        let study = studied(&format!("equation.f = pi^2 sin(pi x); study.cells = [2, 4, 8]{plane}"));
        let known = errors(&format!("equation = {{ f = 'auto', exact = 'sin(pi x)' }}; method.cells = 8{plane}"));
        assert_near(last(&study.series[0], Norm::L2).error, known.l2, 0.02);
        assert!(study.reference.is_some() && study.table().notes.iter().any(|note| note.contains("no exact solution")));
    }
}

#[test]
fn raising_the_degree_converges_faster_than_any_power() {
    let study = studied(&format!("{SINE}; method.cells = 2; study.degrees = [2, 4, 6, 8]"));
    let orders: Vec<f64> = study.rows().filter_map(|row| row.errors[&Norm::L2].order).collect();
    assert!(orders.len() == 3 && orders.is_sorted() && last(&study.series[0], Norm::L2).error < 1e-8, "{orders:?}");
}

#[test]
fn time_schemes_show_their_orders_until_the_mesh_spoils_them() {
    let heat = "equation.exact = exp(-pi^2 t) sin(pi x); time = { end = 0.1, initial = 'exact' }; study.vary = step";
    let study = studied(&format!("{heat}; method.degree = 6; study.kind = compare"));
    assert_eq!(study.series.len(), 3);
    for (series, order) in study.series.iter().zip([1.0, 2.0, 2.0]) {
        assert_order(series, Norm::L2, order);
    }
    let coarse = studied(&format!("{heat}; method.degree = 1"));
    assert_eq!(last(&coarse.series[0], Norm::L2).spoilt, Some(Spoilt::Space));
}

#[test]
fn a_comparison_tells_the_treatments_of_a_wall_apart() {
    let settings = "study = { cells = [8, 16], methods = [{ treatment = 'regular' }, { treatment = 'mapped' }] }";
    let walls = document(gallery::example("rudomin-2d-6").unwrap().text, &split(settings));
    let study = malla::study(&walls, &Files::new()).unwrap();
    assert_order(&study.series[0], Norm::L2, 1.0);
    assert_order(&study.series[1], Norm::L2, 3.0);
}

#[test]
fn rows_are_announced_as_they_are_computed() {
    let mut counts = Vec::new();
    let document = problem(&format!("{SINE}; study.levels = 3"));
    malla::study_with(&document, &Files::new(), &mut |study| counts.push(study.rows().count())).unwrap();
    counts.dedup();
    assert!(counts.ends_with(&[1, 2, 3]), "{counts:?}");
}

#[test]
fn a_label_stays_text_in_csv_and_latex() {
    let study = studied(&format!("{SINE}; study = {{ levels = 2, methods = [{{ label = '=1+1, 50% $x_1$' }}] }}"));
    assert!(study.to_csv().contains("\n\"'=1+1, 50% $x_1$\","), "{}", study.to_csv());
    assert!(study.to_latex().contains(r"=1+1, 50\% \$x\_1\$} \\"), "{}", study.to_latex());
}

#[test]
fn a_mistake_names_its_key() {
    for (settings, code, field) in [
        ("study.level_s = 3", ErrorCode::Input, "study.level_s"),
        ("study.vary = step", ErrorCode::Input, "study.vary"),
        ("study.cells = []", ErrorCode::Input, "study.cells"),
        ("study.cells = [4, 5000000]", ErrorCode::Limit, "study.cells"),
        ("study.levels = 1000", ErrorCode::Limit, "study.levels"),
        ("study.methods = [{ degree = 2 }, { degree = 99 }]", ErrorCode::Input, "study.methods.1.degree"),
        ("study.kind = sweep", ErrorCode::Input, "study.parameter"),
    ] {
        let error = malla::study(&problem(&format!("{SINE}; {settings}")), &Files::new()).unwrap_err();
        assert_eq!((error.code, error.field.as_deref()), (code, Some(field)), "{settings}: {error}");
    }
}

#[test]
fn a_flux_has_twice_the_degree_for_its_order() {
    let fin = "equation.text = -T'' + T = exp(2x); output.values = { heat = 'flux(left)', h = 'T(0.5)' }; \
               study = { cells = [4, 8, 16], norms = ['heat', 'values.h'], methods = [{ degree = 1 }, { degree = 2 }] }";
    let exact = "; equation.exact = (cosh(x) - exp(2x) + (exp(2) - cosh(1)) sinh(x)/sinh(1))/3";
    let heat = (2.0 - (2f64.exp() - 1f64.cosh()) / 1f64.sinh()) / 3.0;
    for more in [exact, ""] {
        let study = studied(&format!("{fin}{more}"));
        assert_eq!(study.reference.is_some(), more.is_empty());
        for (series, order) in study.series.iter().zip([2.0, 4.0]) {
            let (row, found) = (&series.rows[2], series.rows[2].value_errors["heat"]);
            assert!((found.order.unwrap() - order).abs() < 0.05 && found.spoilt.is_none(), "{found:?}");
            assert_near(found.error, (row.values["heat"] - heat).abs(), 1e-4);
        }
        let keys = "method,cells,h,unknowns,heat,heat_error,heat_order,heat_spoilt,values.h,values.h_error,";
        assert!(study.to_csv().starts_with(keys) && study.to_latex().contains("error of heat"), "{}", study.to_csv());
    }
}

#[test]
fn the_time_of_an_event_is_measured_against_that_of_the_exact_solution() {
    let study = studied(
        "equation.exact = exp(-pi^2 t) sin(pi x); method.degree = 1; study = { cells = [8, 16], norms = ['time'] }; \
         time = { initial = 'exact', until = 'u(0.5) = 0.5', tolerance = 1e-8 }",
    );
    let row = &study.series[0].rows[1];
    let found = row.value_errors["time"];
    assert_near(found.error, (row.values["time"] - 2f64.ln() / std::f64::consts::PI.powi(2)).abs(), 1e-8);
    assert!((found.order.unwrap() - 2.0).abs() < 0.05 && found.spoilt.is_none(), "{found:?}");
}
