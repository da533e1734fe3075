//! Studies of systems: the errors and the orders of each unknown, and sweeps.

use malla::study::{Norm, Spoilt, Study};
use malla::{Document, Files};
use serde_json::{Value, json};

fn study(problem: Value) -> Study {
    let study = malla::study(&Document::parse(&problem.to_string()).unwrap(), &Files::new()).unwrap();
    assert!(study.rows().all(|row| row.failure.is_none()), "{}", study.table());
    study
}

fn assert_order(study: &Study, series: usize, name: &str, norm: Norm, wanted: f64) {
    let last = study.series[series].rows.last().unwrap().fields[name][&norm];
    assert!((last.order.unwrap() - wanted).abs() < 0.15 && last.spoilt.is_none(), "{name}\n{}", study.table());
}

fn stokes(u: &str, p: &str) -> Value {
    json!({
        "domain": { "x": [0, 1], "y": [0, 1] },
        "equation": { "text": ["-Δu + ∇p = auto", "∇·u = 0"], "exact": { "u": u, "p": p } },
        "boundary": { "all": "u = exact" },
        "method": { "name": "fem", "degree": 2 },
        "study": { "cells": [4, 8, 16] },
    })
}

#[test]
fn taylor_hood_has_an_order_for_each_unknown() {
    let found = study(stokes("[sin(x) cos(y), -cos(x) sin(y)]", "exp(x + y)"));
    for (name, order) in [("u_1", 3.0), ("u_2", 3.0), ("p", 2.0)] {
        assert_order(&found, 0, name, Norm::L2, order);
        assert_order(&found, 0, name, Norm::H1, order - 1.0);
    }
    assert!(found.rows().all(|row| row.errors[&Norm::L2].error == row.fields["u_1"][&Norm::L2].error));
    assert!(found.table().head.contains(&"p, L²".to_owned()));
    assert!(found.to_csv().contains("u_2.h1,u_2.h1_order,u_2.h1_spoilt,p.l2,"));
}

#[test]
fn a_component_that_vanishes_has_only_rounding() {
    let found = study(stokes("[y (1 - y), 0]", "1 - 2x"));
    assert!(found.rows().all(|row| row.fields["u_2"][&Norm::L2].spoilt == Some(Spoilt::Rounding)), "{}", found.table());
}

#[test]
fn methods_are_compared_against_a_finer_solution_of_every_unknown() {
    let found = study(json!({
        "domain": { "x": [0, 1] },
        "equation": { "text": ["u'' = 9v + u^2", "v'' = -1000 u"] },
        "boundary": { "left": "u = 0, v = 1", "right": "u = 1, v = 0" },
        "study": { "cells": [32, 64, 128], "methods": [{ "name": "fem", "degree": 1 }, { "name": "collocation" }] },
    }));
    assert!(found.reference.is_some());
    for name in ["u", "v"] {
        assert_order(&found, 0, name, Norm::L2, 2.0);
        assert_order(&found, 1, name, Norm::L2, 4.0);
    }
}

#[test]
fn ordinary_equations_refine_their_step() {
    let found = study(json!({
        "equation": { "text": ["a_t = b", "b_t = -a"], "exact": { "a": "sin(t)", "b": "cos(t)" } },
        "time": { "end": 1, "initial": "exact", "scheme": "sdirk2" },
    }));
    ["a", "b"].into_iter().for_each(|name| assert_order(&found, 0, name, Norm::L2, 2.0));
}

#[test]
fn a_system_is_followed_round_its_fold() {
    // With v = 2u this is Bratu's problem.
    let found = study(json!({
        "parameters": { "k": 1 },
        "domain": { "x": [0, 1] },
        "equation": { "text": ["-u'' = k exp(v/2)", "-v'' = 2k exp(u)"] },
        "boundary": { "all": "u = 0, v = 0" },
        "output": { "values": { "middle": "v(0.5)" } },
        "study": { "parameter": "k", "from": 1, "to": 4, "points": 9 },
    }));
    let fold = found.rows().find(|row| row.fold).unwrap();
    assert!((fold.parameter.unwrap() - 3.513830719).abs() < 1e-6, "{}", found.table());
    assert!((fold.value.unwrap() - 2.0 * 1.186842169).abs() < 1e-3, "{}", found.table());
}

#[test]
fn a_nonlinear_beam_is_swept_with_its_auxiliary_unknown() {
    // The source makes w = k (2 - k) sin(pi x), which is greatest at k = 1.
    let found = study(json!({
        "parameters": { "k": 0.4 },
        "definitions": { "W": "k (2 - k) sin(pi x)" },
        "domain": { "x": [0, 1] },
        "equation": { "text": "w'''' + 50 w^3 = pi^4 W + 50 W^3" },
        "boundary": { "all": "w = 0, w'' = 0" },
        "output": { "values": { "sag": "w(0.5)" } },
        "study": { "parameter": "k", "from": 0.2, "to": 1.7, "points": 7 },
    }));
    for (k, sag) in found.rows().map(|row| (row.parameter.unwrap(), row.value.unwrap())) {
        assert!((sag - k * (2.0 - k)).abs() < 1e-6, "{}", found.table());
    }
    assert!((found.rows().find(|row| row.extremum.is_some()).unwrap().parameter.unwrap() - 1.0).abs() < 1e-3);
}
