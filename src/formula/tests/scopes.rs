use super::*;

fn refused(dimension: usize, names: &[(&str, &str)]) -> String {
    let error = scope_in(dimension, names).err().unwrap();
    assert_eq!(error.code, ErrorCode::Input);
    error.to_string()
}

#[test]
fn names_use_each_other_in_any_order() {
    let scope = scope(&[("g", "k h"), ("h", "exact + 1"), ("exact", "x^2"), ("k", "2 c"), ("c", "3"), ("idle", "1")]);
    assert_eq!(scope.get("k").unwrap().expr.as_constant(), Some(6.0));
    let formula = read(&scope, "0 g + 1");
    assert_eq!(["x", "exact", "c", "idle", "r"].map(|name| formula.mentions(name)), [true, true, true, false, false]);
    assert_eq!(at(&read(&scope, "g").expr, 2.0, 0.0), 30.0);
}

#[test]
fn users_take_over_built_in_names_and_keep_their_case() {
    let scope = scope(&[("e", "2"), ("r", "3"), ("sin", "5"), ("T", "7"), ("ux", "11"), ("xy", "13"), ("or", "17")]);
    assert_eq!(read(&scope, "e r sin T ux xy or").expr.as_constant(), Some(510510.0));
    assert_eq!(read(&scope, "np.e + Sin(0)").expr.as_constant(), Some(std::f64::consts::E));
}

#[test]
fn bad_names_are_refused_at_their_field() {
    assert!(refused(2, &[("t", "1")]).starts_with("definitions.t: t is a variable"));
    for name in ["2a", "a b", "", "a-b", "a²", "<b>"] {
        assert!(refused(2, &[(name, "1")]).contains("cannot be a name"), "{name}");
    }
    assert!(refused(2, &[("alpha", "1"), ("α", "2")]).starts_with("definitions.α: The name α is already given"));
    assert!(
        refused(2, &[("k", "g"), ("g", "2x")])
            .starts_with("definitions.k: This must be a constant, but g depends on x")
    );
    let cycle = refused(2, &[("f", "g"), ("g", "h + 1"), ("h", "2g")]);
    assert!(cycle.starts_with("definitions.g:") && cycle.contains("g → h → g"), "{cycle}");
    assert!(refused(2, &[("g", "g")]).contains("g → g"));
}

#[test]
fn one_dimension_has_no_y() {
    for text in ["x y", "u_y", "theta"] {
        assert!(refused(1, &[("g", text)]).contains("needs two dimensions"), "{text}");
    }
    assert_eq!(at(&read(&scope_in(1, &[]).unwrap(), "r").expr, -2.0, 5.0), 2.0);
}

#[test]
fn a_field_depends_only_on_what_it_may() {
    // That k is 0 for now must not hide the u.
    let scope = scope(&[("g", "k u"), ("k", "0")]);
    let error = scope.read("boundary.top.value", "1 + g", &[X, Y]).unwrap_err();
    assert_eq!(blamed("1 + g", &error), "g");
    assert!(error.to_string().contains("only on x, y, but g depends on u"), "{error}");
    assert!(scope.read("domain.x", "x", &[]).unwrap_err().to_string().contains("must be a constant"));
    assert!(scope.read("equation.f", "u_xx", ANY).unwrap_err().to_string().contains("Remove u_xx"));
}

#[test]
fn s_runs_along_a_curve() {
    let named = scope(&[("s", "10"), ("g", "2s")]);
    assert_eq!(named.read("grid.x", "s + g", &[S]).unwrap().expr.at(&[(S, 0.5)]), 20.5);
    assert_eq!(read(&named, "s").expr.as_constant(), Some(10.0));

    let unnamed = scope(&[("g", "2s")]);
    assert_eq!(unnamed.read("grid.x", "g", &[S]).unwrap().expr.at(&[(S, 0.5)]), 1.0);
    assert_eq!(unnamed.read("equation.f", "g", ANY).unwrap_err().unknown_name.as_deref(), Some("s"));
}
