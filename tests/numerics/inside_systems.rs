//! The inside of the methods that take a system.

use malla::{Blocks, Document, ErrorCode, Files, Inside};
use serde_json::{Value, json};

fn inside(problem: &Value) -> malla::Result<Inside> {
    malla::inside(&Document::parse(&problem.to_string()).unwrap(), &Files::new(), None)
}

fn names(groups: &[(String, usize)]) -> Vec<&str> {
    groups.iter().map(|group| group.0.as_str()).collect()
}

/// Each row of blocks, with a 0 for one that is empty.
fn shape(blocks: &Blocks) -> Vec<String> {
    let row = |row: &[usize]| row.iter().map(|&count| if count == 0 { '0' } else { '#' }).collect();
    blocks.entries.chunks(blocks.columns.len()).map(row).collect()
}

#[test]
fn stokes_flow_is_a_saddle_point_at_every_degree() {
    for degree in [2, 3] {
        let found = inside(&json!({
            "domain": { "x": [0, 1], "y": [0, 1] },
            "equation": { "text": ["∇·u = 0", "-Δu + ∇p = 0"] },
            "boundary": { "top": "u = [1, 0]", "all": "u = 0" },
            "method": { "name": "fem", "degree": degree, "cells": 3, "shape": "triangle" },
        }))
        .unwrap();
        let (blocks, [velocity, pressure]) = (found.blocks.unwrap(), [3 * degree - 1, 3 * degree - 2]);
        assert_eq!(names(&blocks.rows), ["eq. 2, u_1", "eq. 2, u_2", "eq. 1, p"]);
        let sizes: Vec<usize> = blocks.columns.iter().map(|it| it.1).collect();
        assert_eq!(sizes, [velocity, velocity, pressure].map(|across: usize| across * across));
        assert_eq!(shape(&blocks), ["#0#", "0##", "##0"]);

        let functions: Vec<_> = found.functions.iter().map(|it| (&*it.name, it.field.space().degree())).collect();
        assert_eq!(functions, [("u_1, u_2", degree), ("p", degree - 1)]);
        for function in &found.functions {
            assert!((function.field.at(found.nodes[found.node]).unwrap()[0] - 1.0).abs() < 1e-12);
        }
        let (columns, entries) = (&found.matrix.columns, &found.matrix.entries);
        for (place, entry) in entries.iter().enumerate() {
            let (row, column) = (place / columns.len(), place % columns.len());
            assert!((entry - entries[column * columns.len() + row]).abs() < 1e-12);
            assert!(*entry == 0.0 || !(columns[row].starts_with('p') && columns[column].starts_with('p')));
        }
    }
}

#[test]
fn collocation_names_its_equations_apart_from_its_joints() {
    let mut problem = json!({
        "domain": { "x": [0, 1] },
        "equation": { "text": ["a'' = b", "b'' = 1"] },
        "boundary": { "all": "a = 0, b = 0" },
        "method": { "name": "collocation", "degree": 3, "cells": 4 },
    });
    let blocks = inside(&problem).unwrap().blocks.unwrap();
    assert_eq!(blocks.rows, [("eq. 1, a".into(), 8), ("eq. 2, b".into(), 8), ("joints and ends".into(), 16)]);
    assert_eq!(shape(&blocks), ["##", "0#", "##"]);

    problem["method"]["name"] = json!("overlapping");
    let found = inside(&problem).unwrap();
    assert_eq!(found.blocks.unwrap().rows, [("eq. 1, a".into(), 3), ("eq. 2, b".into(), 3), ("ends".into(), 4)]);
    assert_eq!(found.system.size, 10);
}

#[test]
fn a_beam_shows_its_auxiliary_unknown_and_ordinary_equations_have_no_inside() {
    for name in ["fem", "collocation"] {
        let beam = json!({
            "domain": { "x": [0, 1] },
            "equation": { "text": "w'''' + w^3 = 1" },
            "boundary": { "all": "w = 0, w' = 0" },
            "method": { "name": name },
        });
        let found = inside(&beam).unwrap();
        assert_eq!(names(&found.blocks.unwrap().columns), ["w", "−Δw"]);
        assert_eq!(found.matrix.entries.len(), found.matrix.rows.len() * found.matrix.columns.len());
    }
    let decay = json!({ "equation": { "text": "q_t = -q" }, "time": { "end": 1, "initial": 1 } });
    assert_eq!(inside(&decay).unwrap_err().code, ErrorCode::Unsupported);
}
