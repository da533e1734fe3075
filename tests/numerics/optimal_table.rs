//! The tables of docs/optimal-functions.md.

use crate::optimal::SQUARE;
use crate::support::{assert_table, report};
use malla::text::rounded;

const PAGE: &str = "optimal-functions.md";
const COLLOCATED: &str = "method.local = collocation";

#[test]
fn error_against_unknowns() {
    let tensor =
        [r#"equation.a = [["2 + x^2", "(x + y^2)/4"], ["(x + y^2)/4", "1 + x y + y^2"]]"#, "equation.c = 1 + x"];
    let methods: [(&str, &[&str]); 10] = [
        ("`linear`", &["method.variant = linear"]),
        ("`hermite-1`, local collocation", &["method.variant = hermite-1", COLLOCATED]),
        ("`hermite-1`", &["method.variant = hermite-1"]),
        ("P2 elements", &["method.name = fem", "method.diagonal = rising"]),
        ("Q2 elements", &["method.name = fem", "method.shape = quad"]),
        ("Bicubic collocation", &["method.name = collocation"]),
        ("`hermite-4`, local collocation", &[COLLOCATED]),
        ("`hermite-4`", &[]),
        ("`c0`, degree 3", &["method.variant = c0"]),
        ("`c1`, degree 4", &["method.degree = 4"]),
    ];
    let row = |(name, method): (&str, &[&str])| {
        let [coarse, fine] = ["method.cells = 8", "method.cells = 16"].map(|cells| {
            let found = report(SQUARE, &[&tensor, method, &[cells]].concat());
            (found.unknowns, found.figures.errors.unwrap().l2)
        });
        let order = (coarse.1 / fine.1).log2();
        format!("{name} | {} | {:.1e} | {} | {:.1e} | {order:.1}", coarse.0, coarse.1, fine.0, fine.1)
    };
    let head = "Method | Unknowns, 8 × 8 | L2 error | Unknowns, 16 × 16 | L2 error | Order".to_owned();
    assert_table(PAGE, &[head].into_iter().chain(methods.map(row)).collect::<Vec<_>>());
}

#[test]
fn overshoot_against_peclet_number() {
    let layer =
        ["equation.a = eps", "equation.b = [1, 1]", "equation.exact = (1 - exp((x - 1)/eps)) (1 - exp((y - 1)/eps))"];
    let methods: [(&str, &[&str]); 5] = [
        ("`hermite-4`, local collocation", &[COLLOCATED]),
        ("`hermite-4`", &["method.name = optimal"]),
        ("`linear`", &["method.variant = linear"]),
        ("`c0` with `streamline`", &["method.streamline = true"]),
        ("No method named", &[]),
    ];
    let text = SQUARE.replace(r#"name = "optimal", cells = 4"#, "cells = 16");
    let row = |(name, method): (&str, &[&str])| {
        let largest = ["parameters.eps = 1/160", "parameters.eps = 1/1000", "parameters.eps = 1/10000"]
            .map(|eps| rounded(report(&text, &[&layer, method, &[eps, "equation.f = 0"]].concat()).figures.max, 3));
        format!("{name} | {}", largest.join(" | "))
    };
    let head = "Largest u | Pe = 5 | Pe = 31 | Pe = 312".to_owned();
    assert_table(PAGE, &[head].into_iter().chain(methods.map(row)).collect::<Vec<_>>());
}
