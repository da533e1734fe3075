use super::*;

#[test]
fn a_program_gives_every_output_at_every_point() {
    fn shareable<T: Send + Sync + Clone>(program: T) -> T {
        program
    }
    let scope = scope(&[("g", "x^2 + y")]);
    let outputs = ["g", "g^2 - g/x", "3", "x", "if(x < 100, g, t)", "g"].map(|text| read(&scope, text).expr);
    let program = shareable(Program::new(&outputs));
    assert_eq!([X, Y, T, U].map(|var| program.uses(var)), [true, true, true, false]);

    let (mut batch, mut values) = (Batch::default(), Values::default());
    for len in [5, 300, 0, 128, 1] {
        batch.resize(len);
        batch.fill(Y, 2.0);
        batch.column_mut(X).iter_mut().zip(1..).for_each(|(x, n)| *x = f64::from(n));
        program.run(&batch, &mut values);
        assert_eq!((batch.column(T), values.row(5).len()), (&vec![0.0; len][..], len));
        for (point, &x) in batch.column(X).iter().enumerate() {
            let g = x * x + 2.0;
            let found = [0, 1, 2, 3, 4, 5].map(|output| values.row(output)[point]);
            assert_eq!(found, [g, g * g - g / x, 3.0, x, if x < 100.0 { g } else { 0.0 }, g]);
        }
        // The same values serve another program in between.
        Program::new(&[expr("7x + 8")]).run(&batch, &mut values);
        Program::new(&[]).run(&batch, &mut values);
    }
}

#[test]
fn powers_by_multiplication_agree_with_pow() {
    for n in (-70..=70).map(|twice| f64::from(twice) / 2.0) {
        let power = Graph::new().var(X).powf(n);
        assert_near("power", at(&power, 1.3, 0.0), 1.3f64.powf(n), 1e-14);
        assert_eq!(at(&power, 0.0, 0.0), 0f64.powf(n));
        assert_eq!(at(&power, -2.0, 0.0).to_string(), (-2f64).powf(n).to_string());
    }
}

#[test]
fn nan_shows_unless_its_branch_is_not_taken() {
    let value = |text| at(&expr(text), -1.0, 0.0);
    for text in ["if(x < 0, 5, log(x))", "if(x < 0, 5, 1/0)", "if(1 < 0, log(-1), 5)", "5 + (x > 0 and log(x) < 1)"] {
        assert_eq!(value(text), 5.0, "{text}");
    }
    let hidden = "if(log(x) < 0, 1, 2); if(log(x), 1, 1); if(log(-1), 1, 2); min(log(x), 1); min(x, log(x)); \
        max(log(x), 1); max(log(x), y); sign(log(x)); not log(x); log(x) != 1; x < 0 and log(x) < 1; log(x) or 1; \
        0/0; sqrt(x)^2";
    for text in hidden.split(';') {
        assert!(value(text).is_nan(), "{text}");
    }
}

#[test]
fn operators_build_the_nodes_that_text_does() {
    let scope = scope(&[]);
    let [x, y] = [X, Y].map(|var| scope.graph().var(var));
    let built = (2.0 * &x + y.clone()) / (1.0 - &y) - (-&x).max(&y).abs().sqrt() * 3.0;
    assert_eq!(built, read(&scope, "(y + x*2)/(1 - y) - 3 sqrt|max(-x, y)|").expr);
    assert!((&x * 0.0 + (&y - &y)).is_zero());
    assert_ne!(x, Graph::new().var(X));
}

#[test]
fn substitution_is_simultaneous_and_folds() {
    let f = expr("x - 2y + if(u < 0, t, 1)");
    let graph = f.graph();
    let swapped = f.substitute(&[(X, graph.var(Y)), (Y, graph.var(X)), (U, graph.constant(3.0))]);
    assert!(!swapped.depends_on(&[U, T]));
    assert_eq!(at(&swapped, 1.0, 10.0), 9.0);
}
