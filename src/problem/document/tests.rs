use super::Document;
use crate::ErrorCode;
use crate::problem::fuzz::Random;
use serde_json::{Value, json};

const PLASMA: &str = r#"title = "Plasma between two walls"
interfaces = [{ x = 0.5, jump = -1e-9 }]

[parameters]
heating = { value = 1, min = 0.1, max = 10, scale = "log" }

[domain]
x = [0, 1]

[equation]
a = '\sqrt{u}'
f = "heating * (1 + cos(pi x)/2)"

[time]
lumped = true
"#;

fn parsed(text: &str) -> Value {
    Document::parse(text).unwrap_or_else(|error| panic!("{text:?}: {error}")).0
}

#[test]
fn toml_is_written_as_a_person_writes_it() {
    let document = Document::parse(PLASMA).unwrap();
    assert_eq!(document.to_toml(), PLASMA);
    assert_eq!(Document::parse(&document.to_json()).unwrap().to_toml(), PLASMA);
    let long = Document::from_value(json!({ "output": { "points": vec![[0.125, 1e12]; 40] } })).unwrap().to_toml();
    assert!(long.lines().count() == 10 && long.lines().all(|line| line.len() <= 100), "{long}");
}

#[test]
fn a_word_processor_changes_nothing() {
    let wanted = json!({ "title": "Fisher’s “wave”", "x": [-1, 1], "top": { "value": "u\u{a0}+ 1", "k": "" } });
    for text in [
        "\u{feff}title = “Fisher’s “wave”” # it’s\r\nx\u{a0}=\u{202f}[–1, 1]\rtop = { value = ‘u\u{a0}+ 1’, k = “” }",
        "title = \"Fisher’s “wave”\"\nx = [−1.0, 1]\n[top]\nvalue = \"u\u{a0}+ 1”\nk = ''",
        "title = “””Fisher’s “wave”\\\n”””\nx = [-1, 1]\ntop.value = «u\u{a0}+ 1»\ntop.k = \"\"",
        "\u{feff} {“title”: “Fisher’s “wave””,\r“x”:\u{a0}[-1, 1], \"top\": {“value”: “u\u{a0}+ 1”, “k”: “”}}",
    ] {
        assert_eq!(parsed(text), wanted, "{text}");
    }
    assert_eq!(parsed("```json\n{\"f\": 1}\n```"), json!({ "f": 1 }));
    assert_eq!(parsed("notes = \"\"\"\r\na\r\nb\"\"\""), json!({ "notes": "a\nb" }));
}

#[test]
fn slips_are_explained_and_marked() {
    let mut failures = Vec::new();
    for (text, says, marked) in [
        ("[equation]\nf = sin(pi x) # load", "Line 2, column 5: a formula or a word needs quotes", "sin(pi x)"),
        ("\u{feff}title = '😀'\r\nf = max(x, 1)", "Line 2, column 5", "max(x, 1)"),
        ("top = { value = 1 + atan2(y, x), flux = 0 }", "needs quotes", "1 + atan2(y, x)"),
        ("x = [\n0,\n2/3]", "Line 3, column 1", "2/3"),
        ("f = -x", "Write \"-x\"", "-x"),
        ("text = -u'' = 1", "needs quotes", "-u'' = 1"),
        ("name = fem", "Write \"fem\"", "fem"),
        ("f = .5", "write .5 as 0.5", ".5"),
        ("f = 0,5", "decimal comma", "0,5"),
        ("lumped = True", "lower case", "True"),
        ("f = \"\\sin(x)\"", "single quotes", "s"),
        ("f = \"\\xi\"", "single quotes", "i"),
        ("f = \"x\ng = 1", "closing quote", "\"x"),
        ("x = [0 1]", "comma", "0 1"),
        ("x = [0,, 1]", "comma too many", ","),
        ("x = [0, 1", "closing ]", "["),
        ("x = [0, 1\n[time]\nend = 1", "Line 1, column 5: a closing ]", "["),
        ("x = (0, 1)", "square brackets", "(0, 1)"),
        ("% load\nf = 1", "begins with #", "l"),
        ("[domain\nx = 1", "closing ]", "["),
        ("top = { value = 0\n[method]", "closing }", "{"),
        ("top = { value = 0 flux = 1 }", "comma", "0 flux = 1"),
        ("f =\ng = 1", "value is missing", "\n"),
        ("f: 1", "write = between", "1"),
        ("año = 1", "as in \"año\"", "año"),
        ("f = 1\nf = 2", "Line 2, column 1: f is given twice", "f"),
        ("[a]\n[b]\n[a]", "a is given twice", "a"),
        ("f = -inf", "not a finite number", "-inf"),
        ("f = [nan]", "not a finite number", "nan"),
        ("f = 1e999", "not a finite number", "1e999"),
        ("title = 2024-05-01", "date", "2024-05-01"),
        ("{\"é\": 1,\n \"é\": 2}", "Line 2, column 3: é is given twice", "é"),
        ("{\"f\": 1e999}", "not a finite number", "1e999"),
        ("{\"f\": 1,\n}", "comma too many", ","),
        ("{f: 1}", "double quotes", "f"),
        ("{\"f\": \"\\pi\"}", "backslash", "p"),
        ("{\"f\": 1 \"g\": 2}", "comma", "\""),
        ("{\"f\": 1 // load\n}", "only TOML", "/"),
        ("{\"f\": NaN}", "not a finite number", "NaN"),
        ("{\"f\": [0, .5]}", "as 0.5", ".5"),
        ("{\"f\": 2x}", "needs quotes", "2x"),
        ("{\"f\": [1", "closing ]", "1"),
    ] {
        let error = Document::parse(text).expect_err(text);
        let units: Vec<u16> = text.encode_utf16().collect();
        let found = String::from_utf16(&units[error.span.clone().unwrap()]).unwrap();
        if !(error.to_string().contains(says) && found == marked) {
            failures.push(format!("{text:?} marks {found:?}: {error}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn values_that_would_mislead_are_refused_by_key() {
    for (text, field, says) in [
        ("[equation]\na = \"\\nu\"", "equation.a", "\\nu"),
        ("[equation]\nb = [0, \"\\frac{1}{2}\"]", "equation.b.1", "\\frac"),
        (r#"{"equation": {"f": "2\tan(x)"}}"#, "equation.f", "\\tan"),
        (r#"{"equation": {"f": null}}"#, "equation.f", "null"),
    ] {
        let error = Document::parse(text).unwrap_err();
        assert!(error.field.as_deref() == Some(field) && error.to_string().contains(says), "{error}");
    }
    assert_eq!(parsed("notes = \"Here\\nu is heat\"")["notes"], "Here\nu is heat");
    assert_eq!(Document::from_value(json!([1])).unwrap_err().code, ErrorCode::Input);
}

#[test]
fn size_and_depth_are_limited() {
    let notes = |length: usize| format!("notes = '{}'", "a".repeat(length));
    assert_eq!(parsed(&notes(999_000))["notes"].as_str().unwrap().len(), 999_000);
    let dotted = "a.".repeat(70) + "a";
    for text in [
        notes(1_000_000),
        format!("a = {}", "[".repeat(100_000)),
        "{\"a\":".repeat(100_000),
        format!("{}a = 1", "a.".repeat(100_000)),
        format!("{}a = 1{}", format!("{dotted} = {{").repeat(16), "}".repeat(16)),
    ] {
        assert_eq!(Document::parse(&text).unwrap_err().code, ErrorCode::Limit, "{}", &text[..20]);
    }
}

#[test]
fn set_reads_the_kind_of_its_value() {
    let mut document = Document::parse("[parameters]\nk = 1\nq = { value = 1, max = 9 }").unwrap();
    for (key, text) in [
        ("title", "2024"),
        ("parameters.q", ".5"),
        ("parameters.k.max", "2pi"),
        ("domain.x", "[0, 1]"),
        ("domain.x.1", "pi"),
        ("boundary.\"no. 1\"", "{value = 0}"),
        ("boundary.0", r#"{"flux": "inf"}"#),
        ("interfaces.0.x", "-1e-3"),
        ("time.lumped", "true"),
        ("files.cells.csv", "0"),
    ] {
        document.set(key, text).unwrap();
    }
    let wanted = json!({
        "parameters": { "k": { "value": 1, "max": "2pi" }, "q": { "value": 0.5, "max": 9 } },
        "title": "2024",
        "domain": { "x": [0, "pi"] },
        "boundary": { "no. 1": { "value": 0 }, "0": { "flux": "inf" } },
        "interfaces": [{ "x": -0.001 }],
        "time": { "lumped": true },
        "files": { "cells.csv": "0" },
    });
    for key in ["", "new..key", "title.size", "domain.x.7", "domain.x.low", &"a.".repeat(20)] {
        assert!(document.set(key, "1").is_err(), "{key}");
    }
    assert_eq!(document.0, wanted);
}

fn any_value(random: &mut Random, depth: usize) -> Value {
    let count = random.below(5);
    match random.below(if depth < 3 { 6 } else { 4 }) {
        0 => random.pick(&[0.0, -0.0, 16.0, 0.1, 1e-7, 5e-324, 1e15, 1.2345678901234567e18, f64::MAX]).into(),
        1 => ((random.below(1 << 50) as f64 - 5e14) * 10_f64.powi(random.below(60) as i32 - 40)).into(),
        2 => (count == 0).into(),
        3 => random.damage("x's \"y\"\n").into(),
        4 => (0..count).map(|_| any_value(random, depth + 1)).collect(),
        _ => (0..count).map(|_| (random.damage("k"), any_value(random, depth + 1))).collect(),
    }
}

#[test]
fn every_document_survives_toml_and_json() {
    let mut random = Random(1);
    for _ in 0..5000 {
        let value = json!({ "notes": any_value(&mut random, 0), "files": any_value(&mut random, 0) });
        let document = Document::from_value(value).unwrap();
        assert_eq!(parsed(&document.to_toml()), document.0, "{}", document.to_toml());
        assert_eq!(parsed(&document.to_json()), document.0);
    }
}

#[test]
fn damage_gives_a_document_or_an_error_inside_the_text() {
    let json = Document::parse(PLASMA).unwrap().to_json();
    let mut random = Random(2);
    for _ in 0..20_000 {
        let text = random.pick(&[PLASMA, &json]);
        let text = random.damage(text);
        match Document::parse(&text) {
            Ok(document) => assert_eq!(parsed(&document.to_toml()), document.0),
            Err(error) => {
                let inside = error.span.map(|span| span.start <= span.end && span.end <= text.encode_utf16().count());
                assert!(inside.unwrap_or(error.field.is_some()), "{text:?}");
            }
        }
    }
}
