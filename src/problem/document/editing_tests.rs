use super::Document;
use crate::problem::{Problem, fuzz::Random, gallery};
use crate::{Error, Files};
use serde_json::{Value, json};

fn read(text: &str) -> Document {
    Document::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Sets the value at a JSON pointer, or with null removes it.
fn changed(document: &Document, pointer: &str, new: Value) -> Document {
    let mut value = document.value().clone();
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    match (value.pointer_mut(parent).unwrap(), new) {
        (Value::Object(table), Value::Null) => drop(table.shift_remove(key)),
        (Value::Object(table), new) => drop(table.insert(key.to_owned(), new)),
        (Value::Array(list), Value::Null) => drop(list.remove(key.parse().unwrap())),
        (Value::Array(list), new) => list.insert(key.parse().unwrap(), new),
        _ => unreachable!(),
    }
    Document::from_value(value).unwrap()
}

fn revised(text: &str, pointer: &str, new: Value) -> String {
    changed(&read(text), pointer, new).written_into(text, &read(text))
}

#[test]
fn a_change_touches_only_its_own_place() {
    let slider = "# Load\n[parameters]\nk  = {value=1,min=0,  max=2} # N/m\n";
    let corners = "p = [\n  [0, 0], # origin\n  [1, 0],\n  [0, 1], # top\n]\n";
    let cases = [
        (slider, "/parameters/k/value", json!(1.5), "# Load\n[parameters]\nk  = {value=1.5,min=0,  max=2} # N/m\n"),
        (slider, "/parameters/k/min", json!(null), "# Load\n[parameters]\nk  = {value=1,max=2} # N/m\n"),
        (slider, "/parameters/k/max", json!(null), "# Load\n[parameters]\nk  = {value=1,min=0} # N/m\n"),
        (slider, "/parameters/k", json!(null), "# Load\n[parameters]\n# N/m\n"),
        (slider, "/parameters/m", json!(2), &format!("{slider}m = 2\n")),
        (slider, "/view", json!({ "name": "map" }), &format!("{slider}\n[view]\nname = \"map\"\n")),
        (slider, "/title", json!("A"), &format!("title = \"A\"\n{slider}")),
        ("a = { b = 1 }", "/a/c", json!(2), "a = { b = 1, c = 2 }"),
        ("a.b = 1 # one\nc = 2", "/a/d", json!("x"), "a.b = 1 # one\na.d = \"x\"\nc = 2"),
        ("[a.b]\nc = 1\n", "/a/d", json!(2), "[a.b]\nc = 1\n\n[a]\nd = 2\n"),
        ("[a]\nb = 1\n\n[c]\nd = 1\n", "/c", json!(null), "[a]\nb = 1\n"),
        ("[[a]]\nb = 1 # one\n", "/a/1", json!({ "b": 2 }), "[[a]]\nb = 1 # one\n\n[[a]]\nb = 2\n"),
        (corners, "/p/2", json!([1, 1]), "p = [\n  [0, 0], # origin\n  [1, 0], [1, 1],\n  [0, 1], # top\n]\n"),
        (corners, "/p/1", json!(null), "p = [\n  [0, 0], # origin\n  [0, 1], # top\n]\n"),
        ("t = “año 😀” # é\nk = −1", "/k", json!(2), "t = “año 😀” # é\nk = 2"),
    ];
    for (text, pointer, new, wanted) in cases {
        assert_eq!(revised(text, pointer, new), wanted, "{pointer}");
    }
}

#[test]
fn a_renamed_key_keeps_its_line() {
    let text = "[parameters]\nk = 1 # stiffness\nm = 2\n";
    let renamed = read(text).renamed("parameters", "k", "κ").unwrap();
    assert_eq!(renamed.written_into(text, &read(text)), "[parameters]\n\"κ\" = 1 # stiffness\nm = 2\n");
}

#[test]
fn lines_that_cannot_be_read_stay_while_the_others_change() {
    let meant = read("[parameters]\nk = 1\n[equation]\nf = 'k'\n");
    let wanted = changed(&changed(&meant, "/parameters/k", json!(2)), "/equation/f", json!("x"));
    let typed = "[parameters]\nk = 1\n[equation]\nf = k x\n[definitions]\ng = sin(x)\nh = \"x^2\"\n";
    assert_eq!(wanted.written_into(typed, &meant), typed.replace("k = 1", "k = 2"));
    let emptied = changed(&meant, "/parameters", Value::Null);
    assert_eq!(emptied.written_into("[parameters]\nk = 1\nm = two\n", &meant), "[parameters]\nm = two\n");
}

const LAYOUTS: &str = "# 1\ntitle = 'T' # 2\nmethod.name = 'fem'\nmethod.grid.x = 's^2' # 3\n\n# 4\n[domain] # 5\n\
    polygon = [\n [0, 0], # 6\n [1, 0],\n [0, 1] # 7\n]\n[[domain.holes]] # 8\ncircle.radius = 0.1\n[[domain.holes]]\n\
    circle = { radius = 0.2, center = [0, 0] }\n[boundary.left]\nvalue = 0 # 9\n[boundary.right]\nflux = '''\n1'''\n\
    [time]\n[view]\nat = { a.b = 1 } # 10";

fn pointers(value: &Value, here: &str, all: &mut Vec<String>) {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(table) => table.iter().map(|(key, inner)| (key.clone(), inner)).collect(),
        Value::Array(list) => list.iter().enumerate().map(|(i, inner)| (i.to_string(), inner)).collect(),
        _ => return,
    };
    all.extend(value.is_object().then(|| format!("{here}/fresh")));
    for (key, inner) in children {
        all.push(format!("{here}/{key}"));
        pointers(inner, &format!("{here}/{key}"), all);
    }
}

#[test]
fn any_changes_read_back_and_keep_every_comment() {
    let (mut random, meant, mut in_place) = (Random(7), read(LAYOUTS), 0);
    let values = [json!(null), json!(null), json!(3), json!("x # y"), json!([1, 2]), json!({ "q": 1 }), json!({})];
    for _ in 0..2000 {
        let mut wanted = meant.clone();
        for _ in 0..=random.below(4) {
            let mut all = Vec::new();
            pointers(wanted.value(), "", &mut all);
            wanted = changed(&wanted, &all[random.below(all.len())], values[random.below(values.len())].clone());
        }
        let text = wanted.written_into(LAYOUTS, &meant);
        assert_eq!(read(&text), wanted, "{text}");
        assert!((1..=10).all(|comment| text.contains(&format!("# {comment}"))), "{text}");
        in_place += usize::from(!text.ends_with(&format!("# 10\n{}", wanted.to_toml())));

        let damaged = random.damage(LAYOUTS);
        let text = wanted.written_into(&damaged, &meant);
        assert!(Document::parse(&damaged).is_err() || read(&text) == wanted, "{damaged}");
        let found = Document::locate(&damaged, "boundary.right.flux", Some(0..random.below(4)));
        assert!(found.is_none_or(|found| found.start <= found.end && found.end <= damaged.encode_utf16().count()));
    }
    assert!(in_place > 1900, "{in_place}");
}

/// The text that is marked for a problem's mistake.
fn marked(text: &str) -> String {
    let Err(Error { field, span, .. }) = Problem::read(&read(text), &Files::new()) else { panic!("{text}") };
    let found = Document::locate(text, &field.unwrap(), span).unwrap();
    String::from_utf16(&text.encode_utf16().collect::<Vec<_>>()[found]).unwrap()
}

#[test]
fn a_mistake_is_found_in_the_text() {
    let cases = [
        ("[equation]\nexatc = \"x\"", "exatc = \"x\""),
        ("[domian]\nx = 1", "[domian]"),
        ("[Equation]\r\nF = \"1 + wq\"", "wq"),
        ("equation.f = \"\\\\sin(\\u03c0 x) + wq\"", "wq"),
        ("equation.f = \"\"\"\n1 + \\\n   wq\"\"\"", "wq"),
        ("equation = { f = “𝑥 + wq” }", "wq"),
        ("[time] # no end\ninitial = 0", "[time]"),
        ("output.points = [[0.5], ['wq']]", "wq"),
        ("[files]\n'a.b' = [\n1]", "'a.b'"),
    ];
    for (text, wanted) in cases {
        assert_eq!(marked(&format!("title = '😀'\ndomain.x = [0, 1]\n{text}")), wanted);
    }
    assert_eq!(marked("{\n \"title\": \"a: \\\"b\",\n \"domain\": {\"x\": [0, \"1 + wq\"]}\n}"), "wq");
}

fn renamed(formula: &str, old: &str, new: &str) -> Result<String, Error> {
    let value = json!({ "parameters": { old: 1, "a": 2 }, "equation": { "f": formula } });
    let document = Document::from_value(value)?.renamed("parameters", old, new)?;
    assert_eq!(document.value()["parameters"].to_string(), json!({ new: 1, "a": 2 }).to_string());
    Ok(document.value()["equation"]["f"].as_str().unwrap().to_owned())
}

#[test]
fn a_name_changes_wherever_it_is_meant() {
    let cases = [
        ("k sin(kx) + 2k + k²", "k", "wave", "wave sin(wave x) + 2wave + wave²"),
        ("n sin(x) + tan(n)", "n", "m", "m sin(x) + tan(m)"),
        (r"α + \alpha x + alpha", "alpha", "b", "b + b x + b"),
        ("2k", "k", "e1", "2(e1)"),
        ("k₁ + k_{1}", "k_1", "q", "q + q"),
        ("k + sin(k x + unknown", "k", "m", "m + sin(m x + unknown"),
        ("x + 1", "x", "m", "x + 1"),
    ];
    for (formula, old, new, wanted) in cases {
        assert_eq!(renamed(formula, old, new).unwrap(), wanted);
    }
}

#[test]
fn a_name_that_is_taken_or_would_change_a_meaning_is_refused() {
    for (new, reason) in [("pi", "meaning of equation.f"), ("ax", "meaning"), ("a", "already"), ("x", "variable")] {
        let message = renamed("k pi + ax", "k", new).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn words_of_the_format_are_not_renamed() {
    let text = "title = 'theta'\nparameters.theta = 1\ndefinitions.name = 'theta'\nequation.text = \"u_t = theta u''\"\n\
        time = { scheme = 'theta', theta = 'theta' }\nstudy.parameter = 'theta'";
    let wanted = "title = 'theta'\nparameters.w = 1\ndefinitions.name = 'w'\nequation.text = \"u_t = w u''\"\n\
        time = { scheme = 'theta', theta = 'w' }\nstudy.parameter = 'w'";
    assert_eq!(read(text).renamed("parameters", "theta", "w").unwrap(), read(wanted));
}

#[test]
fn every_example_reads_after_any_of_its_names_has_changed() {
    for example in gallery::examples() {
        let document = read(example.text);
        for table in ["parameters", "definitions"] {
            for name in document.value()[table].as_object().into_iter().flat_map(|names| names.keys()) {
                let renamed = document.renamed(table, name, "fresh").unwrap();
                assert!(Problem::read(&renamed, &Files::new()).is_ok(), "{}: {name}", example.id);
            }
        }
    }
}
