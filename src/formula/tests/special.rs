use super::*;
use crate::formula::graph::{Dialect, Speller};
use crate::formula::operation::Cylinder::{self, I, J, K};
use std::f64::consts::{FRAC_2_PI, PI};
use std::slice::from_ref;

const KINDS: [Cylinder; 4] = [J, Cylinder::Y, I, K];
const INF: f64 = f64::INFINITY;

fn bessel(kind: Cylinder, order: f64) -> Expr {
    let graph = Graph::new();
    graph.var(X).bessel(kind, &graph.constant(order))
}

fn noise(seed: f64, dimension: usize) -> Expr {
    let graph = Graph::new();
    let y = if dimension == 2 { graph.var(Y) } else { graph.constant(0.0) };
    Expr::noise(&graph.constant(seed), [&graph.var(X), &y])
}

/// Its values along lines across the unit square.
fn samples(field: &Expr) -> Vec<f64> {
    let points: Vec<f64> = (0..200).map(|i| f64::from(i) / 200.0).collect();
    let line = |&y: &f64| Program::new(&[field.substitute(&[(Y, field.graph().constant(y))])]).along(X, &points);
    points.iter().step_by(5).flat_map(line).collect()
}

fn mean_product(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() / a.len() as f64
}

#[test]
fn bessel_functions_agree_with_mpmath() {
    // The order, the argument, and J, Y, I and K, worked to 40 digits.
    for (order, x, values) in [
        (0.0, 1.0, [0.7651976865579666, 0.08825696421567696, 1.2660658777520084, 0.42102443824070834]),
        (1.0, 2.0, [0.5767248077568734, -0.10703243154093754, 1.590636854637329, 0.13986588181652243]),
        (2.0, 5.0, [0.046565116277752214, 0.36766288260552454, 17.505614966624236, 0.00530894371222346]),
        (1e-09, 0.5, [0.9384698065425645, -0.4445187349808515, 1.0634833698169044, 0.9244190712276659]),
        (0.3, 1e-08, [0.003603053610770211, -294.4789716152622, 0.0036030536107702115, 462.5636031890663]),
        (0.25, 2.001, [0.3973145456829823, 0.39304816561247247, 2.2049707829419263, 0.11523604570347142]),
        (-0.75, 0.4, [0.7770330120208258, 1.2267860568416464, 1.0721794745523507, 1.6422670154113903]),
        (-2.5, 7.0, [-0.12852374780895653, -0.2834366512016992, 104.61377726337199, 0.0006435411544813076]),
        (-3.0, 12.0, [-0.19513693953109268, -0.12900614368007832, 12832.893041964442, 3.151630234135862e-06]),
        (10.0, 0.1, [2.690532895434217e-20, -1.1831335132045192e+18, 2.691756142922143e-20, 1.8574295846304e+18]),
        (40.2, 38.0, [0.061585386443140475, -0.39402416401927276, 4588516.584614549, 1.969792208679439e-09]),
        (100.0, 50.0, [1.1159273690838094e-21, -3.2938001882026665e+18, 2.7278879470966917e-16, 16394035276269.252]),
        (300.0, 299.5, [0.06226189934283871, -0.1237358884132079, 2.528782929687628e+67, 4.664272182958664e-71]),
        (250.5, 20.0, [4.149302294765075e-244, -3.072245904930255e+240, 9.19049810856777e-244, 2.164927692067073e+240]),
        (900.0, 800.0, [8.028339326566915e-17, -9616730031973.48, 1.0729603272036061e+143, 3.8699228705033144e-147]),
        (7.3, 10000.0, [-0.006459351533200536, -0.004683884273811731, INF, 0.0]),
    ] {
        for (kind, expected) in KINDS.into_iter().zip(values) {
            let found = at(&bessel(kind, order), x, 0.0);
            if expected.is_finite() {
                assert_near(&format!("{kind:?}({order}, {x})"), found, expected, 5e-14);
            } else {
                assert_eq!(found, expected);
            }
        }
    }
}

#[test]
fn wronskians_hold() {
    for order in [-2.3, -1.0, -0.5, 0.0, 1e-12, 0.49, 0.5, 1.0, 3.7, 20.0, 45.5] {
        for x in [0.3, 1.0, 2.0, 2.000_001, 3.7, 19.9, 20.1, 46.0, 300.0] {
            let [[j, y, i, k], [j1, y1, i1, k1]] = [order, order + 1.0].map(|n| KINDS.map(|kind| kind.of(n, x)));
            let tolerance = if order < -1.0 { 1e-11 } else { 2e-14 };
            assert_near(&format!("J and Y of {order} at {x}"), j1 * y - j * y1, FRAC_2_PI / x, tolerance);
            assert_near(&format!("I and K of {order} at {x}"), i1 * k + i * k1, 1.0 / x, tolerance);
        }
    }
}

#[test]
fn bessel_functions_have_their_limits_and_are_nan_where_not_real() {
    let all = |order, x| KINDS.map(|kind| kind.of(order, x));
    assert_eq!(all(0.0, 0.0), [1.0, -INF, 1.0, INF]);
    assert_eq!(all(-3.0, 0.0), [0.0, INF, 0.0, INF]);
    assert_eq!(all(-0.5, 0.0), [INF, 0.0, INF, INF]);
    assert_eq!(all(2.5, INF), [0.0, 0.0, INF, 0.0]);
    assert_eq!(all(9000.0, 3.0), [0.0, -INF, 0.0, INF]);
    assert_eq!([J.of(3.0, -4.0), I.of(-2.0, -4.0)], [-J.of(3.0, 4.0), I.of(2.0, 4.0)]);
    assert!(all(2.0, -1.0)[1].is_nan() && K.of(2.0, -1.0).is_nan());
    for (order, x) in [(0.5, -1.0), (f64::NAN, 1.0), (2.0, f64::NAN), (1e300, 1.0), (-INF, 1.0)] {
        assert!(all(order, x).iter().all(|value| value.is_nan()), "{order}, {x}");
    }
    for order in [0.0, 1e-300, 0.5, 1.4, 170.0, 1e4] {
        for x in [5e-324, 1e-300, 1e-100, 2.0, 1e4, 2e4, 1e200, f64::MAX] {
            assert!(all(order, x).iter().all(|value| !value.is_nan()), "{order}, {x}");
        }
    }
}

#[test]
fn the_first_two_orders_of_j_are_the_nodes_of_their_own_names() {
    for (order, text) in [(0.0, "besselj0(x)"), (1.0, "besselj1(x)")] {
        let named = expr(text);
        let graph = named.graph();
        let open = graph.var(X).bessel(J, &graph.var(T));
        assert_eq!(open.substitute(&[(T, graph.constant(order))]), named);
        assert_eq!(open.at(&[(X, 7.3), (T, order)]), at(&named, 7.3, 0.0));
    }
}

#[test]
fn derivatives_agree_with_differences() {
    let orders = [-1.5, 0.0, 0.3, 2.0, 7.0];
    let functions = KINDS.into_iter().flat_map(|kind| orders.map(|order| (bessel(kind, order), 1e-3)));
    for (mut f, h) in functions.chain([(noise(1.0, 2), 1e-5)]) {
        for _ in 0..4 {
            let step = |n: f64| at(&f, 2.6 + n * h, 0.2) - at(&f, 2.6 - n * h, 0.2);
            let difference = (8.0 * step(1.0) - step(2.0)) / (12.0 * h);
            f = f.derivative(X);
            assert_near("the slope", at(&f, 2.6, 0.2), difference, 1e-8);
        }
    }
}

#[test]
fn derivatives_are_finite_at_the_origin_and_nan_in_the_order() {
    for (kind, order, times, expected) in [(J, 2.0, 2, 0.25), (J, 2.0, 4, -0.25), (I, 0.0, 4, 0.375), (J, 2.5, 2, 0.0)]
    {
        let derivative = (0..times).fold(bessel(kind, order), |f, _| f.derivative(X));
        assert_eq!(at(&derivative, 0.0, 0.0), expected);
    }
    let graph = Graph::new();
    let open = graph.var(X).bessel(I, &graph.var(Y));
    assert!(at(&open.derivative(Y), 1.0, 2.0).is_nan());
    assert_eq!(at(&open.derivative(X), 0.0, 1.0), 0.5);
}

#[test]
fn bounds_hold_every_value() {
    let ends = [-9.0, -1.0, 0.0, 0.01, 0.3, 1.0, 1.7, 2.4, 3.1, 4.0, 5.5, 12.0, 13.0, 14.5, 40.0];
    let orders = [-3.0, -1.5, -0.3, 0.0, 0.01, 0.5, 1.0, 2.0, 3.0, 11.4].map(|order| [order; 2]);
    let graph = Graph::new();
    for kind in KINDS {
        let program = Program::new(&[graph.var(X).bessel(kind, &graph.var(Y))]);
        for [least, most] in orders.into_iter().chain([[0.0, 2.0], [-2.0, 1.0]]) {
            for (from, to) in ends.iter().flat_map(|&from| ends.map(|to| (from, to))).filter(|(from, to)| from < to) {
                let found = program.bound(&[(X, Interval::new(from, to)), (Y, Interval::new(least, most))]);
                for i in 0..=40 {
                    let order = least + (most - least) * f64::from(i % 5) / 4.0;
                    let value = kind.of(order, (from + (to - from) * f64::from(i) / 40.0).min(to));
                    let slack = 1e-14 * (1.0 + value.abs());
                    let holds = found.low - slack <= value && value <= found.high + slack;
                    assert!(holds || !value.is_finite(), "{kind:?} of {order} on [{from}, {to}]: {value}");
                }
            }
        }
    }
}

#[test]
fn bounds_are_tight_and_poles_are_peaks() {
    let bound = |kind, order, from, to| Program::new(&[bessel(kind, order)]).bound(&[(X, Interval::new(from, to))]);
    for kind in KINDS {
        let (found, change) = (bound(kind, 2.5, 5.0, 5.1), (kind.of(2.5, 5.1) - kind.of(2.5, 5.0)).abs());
        assert!(found.width() < 1.2 * change && !found.breaks, "{kind:?}");
        assert_eq!(bessel(kind, 2.0).peaks().len(), usize::from(kind != J));
    }
    assert!(bound(J, 3.0, 100.0, 1e4).size() < 1.01 * (2.0 / (PI * 100.0)).sqrt());
    assert!(bound(K, 0.0, 0.0, 1.0).breaks && bound(Cylinder::Y, 1.0, 0.0, 9.0).breaks);
    assert_eq!(bessel(J, -0.5).peaks().len(), 1);
}

#[test]
fn special_functions_are_spelled() {
    let spell = |expr: &Expr, dialect| Speller { dialect, named: &[] }.write(from_ref(expr)).unwrap().results.remove(0);
    for (kind, letter) in KINDS.into_iter().zip("jyik".chars()) {
        assert_eq!(spell(&bessel(kind, -2.5), Dialect::Formula), format!("bessel{letter}(-2.5, x)"));
        assert_eq!(spell(&bessel(kind, -2.5), Dialect::Python), format!("{letter}v(-2.5, x)"));
    }
    let field = noise(3.0, 2);
    assert_near("noise", at(&expr(&spell(&field, Dialect::Formula)), 0.3, 0.8), at(&field, 0.3, 0.8), 1e-11);
}

#[test]
fn noise_is_centred_and_uses_its_range_at_the_stated_scales() {
    for dimension in [1, 2] {
        for seed in [0.0, 1.0, 2.0, -1.0, 0.5, 1e300, 5e-324] {
            let field = noise(seed, dimension);
            let (values, slopes) = (samples(&field), samples(&field.derivative(X)));
            let [low, high] = [f64::min, f64::max].map(|pick| values.iter().copied().fold(0.0, pick));
            assert!(-1.0 < low && low < -0.7 && 0.7 < high && high < 1.0, "{seed}: {low} to {high}");
            assert!((values.iter().sum::<f64>() / values.len() as f64).abs() < 0.12, "{seed}");
            let wavelength = 2.0 * PI * (mean_product(&values, &values) / mean_product(&slopes, &slopes)).sqrt();
            assert!((0.07..0.2).contains(&wavelength), "{seed}: {wavelength}");
        }
    }
}

#[test]
fn noise_depends_on_its_seed_alone() {
    let fields = [0.0, 1.0, 2.0, -1.0, 1.0 + f64::EPSILON].map(|seed| samples(&noise(seed, 2)));
    for (i, field) in fields.iter().enumerate() {
        assert!(fields[..i].iter().all(|other| mean_product(field, other).abs() < 0.25 * mean_product(field, field)));
    }
    // Links hold seeds, so the field of a seed must never change.
    assert_eq!(at(&noise(1.0, 2), 0.3, 0.8), -0.7279875594369427);
    let graph = Graph::new();
    for seed in [graph.var(T), graph.constant(INF)] {
        assert!(Expr::noise(&seed, [&graph.var(X), &graph.var(Y)]).as_constant().unwrap().is_nan());
    }
}
