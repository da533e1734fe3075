//! Documents that are well formed and make no sense. Each gives a result or an error, and none panics.

use crate::meshes_support::Random;
use crate::problems::{problem, refused};
use malla::{Document, ErrorCode, Files, gallery};
use serde_json::{Value, json};

fn leaves<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
    match value {
        Value::Object(table) => table.values_mut().for_each(|value| leaves(value, found)),
        Value::Array(list) => list.iter_mut().for_each(|value| leaves(value, found)),
        leaf => found.push(leaf),
    }
}

#[test]
fn awkward_values_in_the_examples_give_a_finite_result_or_an_error() {
    let awkward = json!([
        0,
        -1,
        1,
        2,
        1e-300,
        1e300,
        -1e300,
        "1/0",
        "0/0",
        "sqrt(x - 9)",
        "u",
        "exact",
        "auto",
        "",
        true,
        [],
        {},
        [[]]
    ]);
    let (awkward, mut random, mut solved) = (awkward.as_array().unwrap(), Random(7), 0);
    let steady =
        gallery::examples().iter().map(|it| it.document().unwrap()).filter(|it| it.value().get("time").is_none());
    // Without a name the mesh is refined for as long as the data are rough.
    for example in steady.filter(|it| it.value()["method"].get("name").is_some()) {
        for _ in 0..12 {
            let (mut value, mut found) = (example.value().clone(), Vec::new());
            leaves(&mut value, &mut found);
            let place = random.below(found.len());
            *found[place] = awkward[random.below(awkward.len())].clone();
            if let Ok(solution) = Document::parse(&value.to_string()).and_then(|it| malla::solve(&it, &Files::new())) {
                assert!(solution.field.values().iter().all(|u| u.is_finite()), "{value}");
                solved += 1;
            }
        }
    }
    assert!(solved > 50, "{solved}");
}

#[test]
fn any_equation_is_typeset_or_refused() {
    let pieces = r"u u u x 2 ' '' _x _xx _t _y ( ) ( ) [ ] , = + - * / ^ ∇ · Δ ² div( grad( dot( laplacian( d ∂ /dx auto if( < \frac{ } { \partial";
    let (pieces, mut random, mut read): (Vec<_>, _, _) = (pieces.split(' ').chain([" "]).collect(), Random(3), 0);
    for turn in 0..6000 {
        let middle: String = (0..=random.below(6)).map(|_| pieces[random.below(pieces.len())]).collect();
        let mut document = problem(["domain.y = [0, 1]", "time = { end = 1, initial = 0 }"][turn % 2]);
        document.set("equation", &json!({ "text": format!("-u_xx + {middle} = 1") }).to_string()).unwrap();
        match malla::typeset(&document, &Files::new()) {
            Ok(_) => read += 1,
            // An equation of higher order is sound, and it is the sides that lack conditions.
            Err(error)
                if ["number of conditions", "two conditions"].iter().any(|it| error.to_string().contains(it)) =>
            {
                assert!(error.field.as_deref().is_some_and(|field| field.starts_with("boundary")), "{middle}: {error}");
            }
            Err(error) => assert_eq!(error.field.as_deref(), Some("equation.text"), "{middle}: {error}"),
        }
    }
    assert!(read > 100, "{read}");
}

#[test]
fn derivatives_of_the_deepest_formulas_fit_a_small_stack() {
    let nested = |open: &str, inner: &str| format!("{}{inner}{}", open.repeat(190), ")".repeat(190));
    let cases = [
        format!("equation = {{ f = 'auto', exact = '{}' }}; boundary.all.value = exact", nested("sin(x + ", "x")),
        format!("equation = {{ a = '2 + {}', f = 1 }}; method.name = collocation", nested("sin(", "u")),
        format!("equation.text = -({} u')' = 1", nested("(1 + x/", "2")),
        format!("equation.f = {}u", "x+".repeat(9990)),
    ];
    // wasm has one megabyte.
    let run = move || cases.map(|settings| malla::solve(&problem(&settings), &Files::new()).is_ok());
    assert_eq!(std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap(), [true; 4]);
}

#[test]
fn hopeless_searches_and_marches_end() {
    assert_eq!(refused("equation.a = u; boundary.left.value = 1e300").code, ErrorCode::NoConvergence);
    let rapid = refused("equation.f = 1e11 sin(1e11 t); method.cells = 2; time = { end = 1, initial = 'x(1-x)' }");
    assert!(rapid.code == ErrorCode::Limit && rapid.time.unwrap() < 0.01, "{rapid}");
}
