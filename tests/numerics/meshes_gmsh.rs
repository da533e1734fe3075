//! Gmsh files in every form, and damaged ones.

use crate::meshes_support::*;
use malla::{Document, Domain, ErrorCode, Files, Result};
use std::f64::consts::PI;

const PLATES: [&str; 6] = ["2.2", "4.1", "2.2-binary", "4.1-binary", "2.2-parametric", "4.1-parametric"];
const CORNERS: [&str; 4] = ["0 0 0", "1 0 0", "1 1 0", "0 1 0"];

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/meshes/{name}.msh", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn read_with(bytes: &[u8], keys: &str) -> Result<Domain> {
    let document = Document::parse(&format!("domain.mesh = 'a.msh'\n{keys}")).unwrap();
    Domain::of(&document, &Files::from([("a.msh".to_owned(), bytes.to_vec())]))
}

fn read(bytes: &[u8]) -> Result<Domain> {
    read_with(bytes, "")
}

/// A file of version 2.2. Each element is its type, its group and its nodes.
fn written(nodes: &[&str], elements: &[&str]) -> Vec<u8> {
    let section = |name: &str, rows: Vec<String>| {
        let numbered: String = (1..).zip(&rows).map(|(tag, row)| format!("{tag} {row}\n")).collect();
        format!("${name}\n{}\n{numbered}$End{name}\n", rows.len())
    };
    let nodes = section("Nodes", nodes.iter().map(|row| row.to_string()).collect());
    let elements = section("Elements", elements.iter().map(|row| row.replacen(' ', " 1 ", 1)).collect());
    format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{nodes}{elements}").into_bytes()
}

#[track_caller]
fn assert_plate(bytes: &[u8]) {
    let domain = read(bytes).unwrap();
    assert_eq!(domain.sides(), ["Cold wall", "12", "seam", "ends", "unnamed"]);
    assert_eq!(domain.ranges, [[0.0, 2.0], [0.0, 1.0]]);
    let tiling = first_tiling(&domain, None).unwrap();
    let triangles = tiling.triangles();
    for mesh in [&tiling, &tiling.halved(), &triangles.refined(&vec![1; triangles.cells()]).0].map(|it| checked(it, 2))
    {
        [1, 7].into_iter().for_each(|region| assert_near(area(&mesh, Some(region)), 1.0, 1e-13));
        (0..).zip([1.0, 1.0, 1.0, 2.0, 4.0]).for_each(|(side, known)| assert_near(length(&mesh, side), known, 1e-13));
        assert!(mesh.inner.iter().all(|entry| entry.1 == 2) && mesh.boundary.iter().all(|entry| entry.1 != 2));
    }
}

#[test]
fn every_version_and_encoding_gives_the_same_mesh() {
    PLATES.iter().for_each(|form| assert_plate(&sample(&format!("plate-{form}"))));
    let text = String::from_utf8(sample("plate-4.1")).unwrap();
    for variant in
        [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.replace('\n', " \t\n\n"), text.trim().into()]
    {
        assert_plate(format!("\u{feff}{variant}").as_bytes());
        assert_plate(&variant.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    }
    assert_plate(format!("$Comments\n$Nodes\n$EndComments\n{text}$NodeData\n1\n$EndNodeData\n").as_bytes());
}

#[test]
fn big_endian_files_with_unordered_tags_are_read() {
    let ints = |values: &[i32]| values.iter().flat_map(|it| it.to_be_bytes()).collect::<Vec<_>>();
    let [a, b, c] = [[0.0, 0.0, 0.0], [0.0, 3.0, 0.0], [2.0, 0.0, 0.0]].map(|it| it.map(f64::to_be_bytes).concat());
    let old = [b"3\n".into(), ints(&[90]), a.clone(), ints(&[4]), b.clone(), ints(&[17]), c.clone()].concat();
    let new = [ints(&[1, 3, 4, 90, 2, 1, 0, 3, 90, 4, 17]), a, b, c].concat();
    for (format, nodes, elements) in [
        ("2.2 1 8", old, [b"1\n".into(), ints(&[2, 1, 0, 5, 90, 4, 17])].concat()),
        ("4.1 1 4", new, ints(&[1, 1, 5, 5, 2, 1, 2, 1, 5, 90, 4, 17])),
    ] {
        let head = format!("$MeshFormat\n{format}\n\0\0\0\x01\n$EndMeshFormat\n$Nodes\n");
        let bytes = [head.as_bytes(), &nodes, b"\n$EndNodes\n$Elements\n", &elements, b"\n$EndElements\n"].concat();
        assert_near(area(&checked(&first_tiling(&read(&bytes).unwrap(), None).unwrap(), 1), None), 3.0, 1e-14);
    }
}

#[test]
fn curved_cells_keep_their_edges_under_refinement() {
    for (name, within) in [("triangle6", 6e-4), ("triangle10", 1e-4), ("quad8", 6e-4), ("quad16", 1e-4)] {
        let tiling = first_tiling(&read(&sample(&format!("disk-{name}"))).unwrap(), None).unwrap();
        let (mesh, triangles) = (checked(&tiling, 3), tiling.triangles());
        assert_near(area(&mesh, None), PI, within);
        for finer in [tiling.halved(), triangles.refined(&vec![1; triangles.cells()]).0] {
            assert_near(area(&checked(&finer, 4), None), area(&mesh, None), 1e-13);
        }
        for (sin, cos) in (0..50).map(|step| f64::from(step).sin_cos()) {
            assert!(mesh.locate([cos, sin]).is_some() && mesh.locate([1.01 * cos, 1.01 * sin]).is_none(), "{name}");
        }
    }
}

#[test]
fn a_file_follows_its_own_lines_and_gets_a_vertex_where_a_condition_changes() {
    let geometry = read(&sample("plate-4.1")).unwrap().geometry.unwrap();
    let part = |_, [x, y]: [f64; 2]| usize::from(y < 0.3) + usize::from(x < 1.7);
    let mesh = checked(&geometry.tiling(None, &[vec![1.0 + 1e-12], vec![]], &part, 100).unwrap(), 1);
    let count =
        |axis: usize, at: f64, within| mesh.vertices.iter().filter(|it| (it[axis] - at).abs() <= within).count();
    assert_eq!([count(1, 0.3, 1e-14), count(0, 1.7, 1e-14), count(0, 1.0 + 1e-12, 0.0)], [3, 2, 4]);
    assert_near(area(&mesh, None), 2.0, 1e-13);
    assert_near(length(&mesh, 2), 1.0, 1e-13);
    let error = geometry.tiling(None, &[vec![0.4], vec![]], &part, 100).unwrap_err();
    assert!(error.to_string().starts_with("domain.mesh: The line x = 0.4 cuts"), "{error}");
    assert_eq!(geometry.tiling(None, &Default::default(), &part, 5).unwrap_err().code, ErrorCode::Limit);
}

#[test]
fn a_large_file_gets_a_degree_that_fits() {
    // A strip, since its narrow band makes it quick to solve.
    let columns = 15_000;
    let nodes: Vec<_> = (0..3 * (columns + 1)).map(|node| format!("{} {} 0", node / 3, node % 3)).collect();
    let halves = |at: usize| [[at, at + 3, at + 4], [at, at + 4, at + 1]].map(|[a, b, c]| format!("2 1 {a} {b} {c}"));
    let cells: Vec<_> = (0..2 * columns).flat_map(|square| halves(1 + square + square / 2)).collect();
    let [nodes, cells] = [&nodes, &cells].map(|rows| rows.iter().map(String::as_str).collect::<Vec<_>>());
    let files = Files::from([("a.msh".to_owned(), written(&nodes, &cells))]);
    // Convection takes LU, which has room for that degree too.
    for equation in ["f = 2", "f = 2, b = [1, 0]"] {
        let text = format!(
            "domain.mesh = 'a.msh'\nequation = {{ {equation} }}\nboundary.all.value = 'y (2 - y)'\noutput.points = [[70, 1]]"
        );
        let report = malla::solve(&Document::parse(&text).unwrap(), &files).unwrap().report;
        assert_eq!(report.method.degree, 2);
        assert_near(report.figures.points[0], 1.0, 1e-9);
    }
}

#[test]
fn sides_go_by_name_or_number() {
    let plate = sample("plate-2.2");
    assert!(read_with(&plate, "boundary = { 11 = { value = 0 }, 12 = { value = 1 }, seam = { flux = 1 } }").is_ok());
    for (keys, says) in [
        ("boundary.lid.value = 0", "Cold wall, 12, seam, ends"),
        ("boundary = { 13 = { value = 0 }, seam = { value = 1 } }", "cannot both"),
        ("equation.exact = 'x'\nboundary.seam.flux = 'auto'", "line source"),
        ("domain.holes = [{ circle = { radius = 1 } }]", "its own holes"),
        ("domain.x = [0, 1]", "cannot both"),
    ] {
        let error = read_with(&plate, keys).err().unwrap();
        assert!(error.to_string().contains(says), "{keys}: {error}");
    }
}

#[test]
fn a_slit_needs_named_lips() {
    let (nodes, cells) = ([&CORNERS[..], &["1 1 0"]].concat(), ["2 0 1 2 3", "2 0 1 5 4"]);
    assert!(read(&written(&nodes, &cells)).err().unwrap().to_string().contains("not conforming"));
    assert!(read(&written(&nodes, &[&cells[..], &["1 8 1 3", "1 9 1 5"]].concat())).is_ok());
}

#[test]
fn faulty_files_get_their_causes() {
    let with = |more: &[&str], elements: &[&str]| written(&[&CORNERS, more].concat(), elements);
    let edited =
        |from: &str, to: &str| String::from_utf8(with(&[], &["3 0 1 2 3 4"])).unwrap().replace(from, to).into();
    let cases = [
        (with(&["0 0 1"], &["2 0 1 2 4", "4 0 1 2 4 5"]), "3D mesh"),
        (with(&["0 0 1"], &["2 0 1 2 5"]), "surface in 3D"),
        (with(&[], &["1 3 1 2", "15 0 1"]), "no surface cells"),
        (with(&["2 0 0"], &["2 0 1 2 5"]), "degenerate"),
        (with(&[], &["3 0 1 2 3 3"]), "degenerate"),
        (with(&["0.2 0.2 0"], &["3 0 1 2 5 4"]), "folded"),
        (with(&["0.5 0.6 0", "0.5 0.5 0", "0 0.5 0"], &["9 0 1 2 4 5 6 7"]), "folded"),
        (with(&[], &["2 0 1 2 3", "2 0 1 2 4"]), "overlap"),
        (with(&[], &["2 0 1 2 3", "2 0 3 1 2"]), "same cell"),
        (with(&["0.5 0.5 0"], &["2 0 1 2 3", "2 0 1 5 4", "2 0 5 3 4"]), "not conforming"),
        (with(&["0.2 0.2 0", "0.4 0.2 0", "0.2 0.4 0"], &["3 0 1 2 3 4", "2 0 5 6 7"]), "not conforming"),
        (with(&[], &["2 0 1 2 9"]), "node 9"),
        (with(&["nan 0 0"], &["2 0 1 3 5"]), "finite"),
        (with(&[], &["34 0 1 2 3"]), "type 34"),
        (edited("2.2 0", "4 0"), "version 4."),
        (edited("2 1 0 0", "2 1,5 0 0"), "“1,5” on line 7"),
        (edited("2 1 0 0", "1 1 0 0"), "listed twice"),
        (edited("$Nodes\n4", "$Nodes\n18446744073709551615"), "counts are wrong"),
        (edited("$Nodes\n4", "$Nodes\n1000000000"), "counts are wrong"),
        (b"Point(1) = {0, 0, 0};".to_vec(), "not a Gmsh mesh"),
        (Vec::new(), "not a Gmsh mesh"),
    ];
    for (bytes, says) in cases {
        let error = read(&bytes).err().unwrap_or_else(|| panic!("{says}: it was read"));
        assert!(error.field.as_deref() == Some("domain.mesh") && error.to_string().contains(says), "{says}: {error}");
    }
}

#[test]
fn a_file_cut_anywhere_says_so() {
    for bytes in PLATES.map(|form| sample(&format!("plate-{form}"))) {
        for end in (12..bytes.len() - 1).step_by(3) {
            let error = read(&bytes[..end]).err().unwrap();
            assert!(error.to_string().contains("cut off"), "after {end} bytes: {error}");
        }
    }
}

#[test]
fn damaged_files_give_a_valid_mesh_or_an_error() {
    let (mut random, mut valid) = (Random(11), 0);
    let files = ["plate-2.2", "plate-4.1", "plate-2.2-binary", "plate-4.1-binary", "disk-quad8"].map(sample);
    for trial in 0..4000 {
        let mut bytes = files[trial % files.len()].clone();
        for _ in 0..=random.below(2) {
            let (at, any) = (random.below(bytes.len() - 8), [random.below(256) as u8]);
            let pieces: [&[u8]; 9] = [b"", b"0", b"3", b"-", b" ", b"e300", b"99999999999", &[0xff; 4], &any];
            let piece = pieces[random.below(pieces.len())];
            bytes.splice(at..at + [piece.len().min(8), 1][random.below(2)], piece.iter().copied());
        }
        match read(&bytes) {
            Ok(domain) => valid += usize::from(area(&checked(&first_tiling(&domain, None).unwrap(), 2), None) > 0.0),
            Err(error) => assert_eq!(error.field.as_deref(), Some("domain.mesh"), "{error}"),
        }
    }
    assert!((200..3000).contains(&valid), "{valid}");
}
