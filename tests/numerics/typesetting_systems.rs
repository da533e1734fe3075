//! A system is typeset with each of its equations, and with what each side is left with.

use malla::{Document, Files, Typeset};
use serde_json::{Value, json};

fn typeset(problem: Value) -> Typeset {
    malla::typeset(&Document::parse(&problem.to_string()).unwrap(), &Files::new()).unwrap()
}

/// The letters of some MathML, with a semicolon after each row of a table.
fn letters(mathml: &str) -> String {
    let marked = mathml.replace("</mtr><mtr>", ";");
    let text: String = marked.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect();
    text.chars().filter(|letter| !('\u{2061}'..='\u{2064}').contains(letter)).collect()
}

fn lines(typeset: &Typeset) -> Vec<String> {
    typeset.conditions.iter().map(|line| format!("{}: {}", line.label, letters(&line.mathml))).collect()
}

#[test]
fn an_open_side_of_a_flow_shows_its_pressure() {
    let found = typeset(json!({
        "domain": { "x": [0, 2], "y": [0, 1] },
        "equation": { "text": ["-0.5 Δu + ∇p = 0", "∇·u = 0"] },
        "boundary": { "left": "u_1 = 1, u_2 = 0", "top": "u = 0", "bottom": "u = 0" },
    }));
    assert_eq!(letters(&found.equation).matches('=').count(), 2);
    assert_eq!(lines(&found), ["left: u1=1,u2=0", "right: 0.5∂u∂n−pn=0", "bottom, top: u=0"]);
    assert_eq!(letters(&found.formulas["boundary.top"]), "u=0");
    assert!(found.coefficients.is_none());
}

#[test]
fn a_free_side_of_a_solid_goes_by_the_users_stress() {
    let found = typeset(json!({
        "parameters": { "mu": 1, "lambda": 2, "idle": 3 },
        "definitions": { "eps": "sym(grad(u))", "sigma": "2 mu eps + lambda trace(eps) identity" },
        "domain": { "polygon": [[0, 0], [1, 0], [0, 1]] },
        "equation": { "text": "div(sigma) = 0" },
        "boundary": { "side1": "u = 0" },
    }));
    assert_eq!(lines(&found), ["side1: u=0", "side2, side3: σ⋅n=0"]);
    assert_eq!(found.unused, ["idle"]);
}

#[test]
fn the_other_sides_give_only_what_a_side_leaves_out() {
    let found = typeset(json!({
        "domain": { "x": [0, 1] },
        "equation": { "text": ["u_t = u_xx - v", "v_t = v_xx + u", "w_t = w_xx"] },
        "boundary": { "left": "u = 1", "all": "u = 0, v = 2" },
        "time": { "end": 1, "initial": { "u": "x", "v": 2, "w": 0 } },
    }));
    assert_eq!(lines(&found), ["left: u=1;v=2;w′=0", "right: u=0,v=2;w′=0", "t = 0: u=x;v=2;w=0"]);
}

#[test]
fn exact_is_that_of_its_own_unknown() {
    let found = typeset(json!({
        "domain": { "x": [0, 1] },
        "equation": { "text": ["a'' = b", "b'' = 0"], "exact": { "a": "x^3", "b": "6x" } },
        "boundary": { "all": "a = exact, b = exact" },
    }));
    assert_eq!(lines(&found), ["left, right: a=aexact,b=bexact"]);
}

#[test]
fn a_flux_that_is_no_plain_gradient_is_written_out() {
    let found = typeset(json!({
        "domain": { "x": [0, 1] },
        "equation": { "text": ["(a' + 2b')' = a", "b'' = b"] },
        "boundary": { "left": "a = 1, b = 1", "right": "b = 0" },
    }));
    assert_eq!(lines(&found)[1], "right: b=0;ax+2bx=0");
}

#[test]
fn periodic_sides_and_ordinary_equations_have_no_defaults() {
    let ring = typeset(json!({
        "domain": { "x": [0, 1] },
        "equation": { "text": "u_t + u_xxxx = 0" },
        "boundary": { "all": "periodic" },
        "time": { "end": 1, "initial": "x" },
    }));
    assert_eq!(lines(&ring), ["left, right: periodic", "t = 0: u=x"]);
    let spring = typeset(json!({ "equation": { "text": "q_tt = -q" }, "time": { "end": 1, "initial": 1 } }));
    assert_eq!(lines(&spring), ["t = 0: q=1;qt=0"]);
    assert_eq!(json!(spring)["offers"]["initial"], json!(["q", "q_t"]));
}

#[test]
fn exactly_the_methods_that_solve_a_system_are_offered() {
    let on_line = |text: Value, left: &str, right: &str| json!({ "domain": { "x": [0, 1] }, "equation": { "text": text }, "boundary": { "left": left, "right": right } });
    for mut problem in [
        on_line(json!(["u'' = v", "v'' = u"]), "u = 0, v = 1", "u = 0, v = 1"),
        on_line(json!(["u' = v", "v' = u"]), "u = 0", "v = 1"),
        on_line(json!("w'''' = 1"), "w = 0, w' = 0", "w = 0, w' = 0"),
        on_line(json!("f''' = 1"), "f = 0, f' = 0", "f' = 0"),
    ] {
        let offered = json!(typeset(problem.clone()))["offers"]["methods"].clone();
        let solves = |name: &&str| {
            problem["method"] = json!({ "name": name });
            malla::solve(&Document::parse(&problem.to_string()).unwrap(), &Files::new()).is_ok()
        };
        let all = ["fem", "collocation", "overlapping", "trefftz-herrera", "schwarz", "differences"];
        assert_eq!(offered, json!(all.into_iter().filter(solves).collect::<Vec<_>>()));
    }
}
