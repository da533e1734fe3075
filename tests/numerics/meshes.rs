//! Polygons, circles and curves: valid meshes of the right area, or clear errors.

use crate::meshes_support::*;
use malla::ErrorCode;
use std::f64::consts::PI;

const SQUARE: &str = "x = [-1, 1]\ny = [-1, 1]";

fn curve(x: &str, y: &str, s: &str) -> String {
    format!("{{ x = '{x}', y = '{y}', s = [{s}] }}")
}

fn curves(links: &[[&str; 3]]) -> String {
    format!("curves = [{}]", links.iter().map(|[x, y, s]| curve(x, y, s)).collect::<Vec<_>>().join(", "))
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("{{ circle = {{ center = [{x:?}, {y:?}], radius = {radius:?} }} }}")
}

/// Each domain has its area, how closely that is known, and the least angle that it must have.
fn shapes() -> Vec<(String, f64, f64, f64)> {
    let holed = |holes: &[String]| format!("{DISK}\nholes = [{}]", holes.join(", "));
    let naca = "0.6 (0.2969 sqrt(s) - 0.126 s - 0.3516 s^2 + 0.2843 s^3 - 0.1036 s^4)";
    let wing = 1.2 * (0.2969 / 1.5 - 0.063 - 0.1172 + 0.071075 - 0.02072);
    let foil = curves(&[["s", naca, "0, 1"], ["s", &format!("-{naca}"), "1, 0"]]);
    let stadium = ["cos(s) + if(cos(s) > 0, cos(s)^3, 0)", "sin(s)", "0.3, '0.3 + 2pi'"];
    vec![
        (L_SHAPE.into(), 3.0, 1e-14, 26.0),
        ("polygon = [[0, 0], [0, 1], [0.5, 1], [1, 1], [1, 1], [1, 0], [0, 0]]".into(), 1.0, 1e-14, 26.0),
        ("polygon = [[0, 0], [1, 0], [0.7, 0.01]]".into(), 0.005, 1e-13, 0.4),
        (
            "polygon = [[0, 0], [1, 1e-6], [1, 1], [-1, 1], [-1, -1], [1, -1], [1, -1e-6]]".into(),
            4.0 - 1e-6,
            1e-13,
            26.0,
        ),
        ("polygon = [[0, 0], [1, 0], [1, 0.002], [0, 0.002]]".into(), 0.002, 1e-13, 26.0),
        ("circle = { radius = 1e-6 }".into(), PI * 1e-12, 1e-12, 26.0),
        ("circle = { center = [3e6, 0], radius = 1e6 }".into(), PI * 1e12, 1e-12, 26.0),
        ("circle = { center = [5e5, 4e6], radius = 1 }".into(), PI, 1e-8, 26.0),
        (holed(&[circle(0.0, 0.0, 0.999)]), PI * (1.0 - 0.998001), 1e-10, 26.0),
        (holed(&[circle(0.3, 0.4, 0.4999)]), PI * (1.0 - 0.4999f64.powi(2)), 1e-12, 26.0),
        (holed(&[circle(0.97, 0.24, 1e-4), circle(0.0, 0.0, 1e-6)]), PI * (1.0 - 1e-8 - 1e-12), 1e-12, 26.0),
        (
            format!("{SQUARE}\nholes = [{}, {{ x = [0.5, 0.9], y = [0, 0.5] }}]", circle(0.0, 0.0, 0.4)),
            3.8 - 0.16 * PI,
            1e-12,
            26.0,
        ),
        (format!("x = [-1, 2]\ny = [-1, 1]\nholes = [{{ {foil} }}]"), 6.0 - wing, 1e-11, 26.0),
        (curves(&[["cos(s)", "sin(s)", "6.2832, 0"]]), PI, 1e-5, 26.0),
        (
            curves(&[["s", "0", "0, 1"], ["cos(s)", "sin(s)", "0, 0.7854"], ["s", "s", "0.7071, 0"]]),
            PI / 8.0,
            1e-4,
            26.0,
        ),
        (
            curves(&[["s", "sqrt(0.09 - s^2)", "-0.3, '0.1 + 0.2'"], ["s^3", "0", "'0.3^(1/3)', '-0.3^(1/3)'"]]),
            0.045 * PI,
            1e-7,
            26.0,
        ),
        (curves(&[["s", "1 - abs(s - 0.1)", "-0.9, 1.1"], ["s", "0", "1.1, -0.9"]]), 1.0, 1e-10, 26.0),
        (curves(&[stadium]), PI * 11.0 / 8.0, 1e-10, 26.0),
        (curves(&[["(1 + 0.3 cos(7s)) cos(s)", "(1 + 0.3 cos(7s)) sin(s)", "0, '2pi'"]]), 1.045 * PI, 1e-10, 26.0),
        (curves(&[["(1 - cos(s)) cos(s)", "(1 - cos(s)) sin(s)", "1, '1 + 2pi'"]]), 1.5 * PI, 1e-10, 26.0),
        (curves(&[["cos(s)^3", "sin(s)^3", "0, '2pi'"]]), 0.375 * PI, 1e-10, 0.0),
        (curves(&[["s", "0", "0, 1"], ["1", "s", "0, 1"], ["s", "s^2", "1, 0"]]), 1.0 / 3.0, 1e-11, 0.0),
        (curves(&[["s", "0.05 s (1 - s)", "0, 1"], ["s", "0", "1, 0"]]), 0.05 / 6.0, 1e-11, 1.0),
    ]
}

#[test]
fn shapes_have_their_areas_and_good_angles() {
    for (keys, known, within, least) in shapes() {
        let tiling = tiling(&keys, None);
        let mesh = checked(&tiling, 7);
        assert!((area(&mesh, None) / known - 1.0).abs() < within, "{keys}: area {}", area(&mesh, None));
        assert!(least_angle(&mesh) > least, "{keys}: angle {}", least_angle(&mesh));
        assert!((100..15_000).contains(&mesh.cells.len()), "{keys}: {} cells", mesh.cells.len());
        assert_near(area(&checked(&tiling.halved(), 2), None), known, 1e-4);
    }
}

#[test]
fn regions_nest_touch_overlap_and_share_the_outline() {
    let sector = curves(&[
        ["s cos(0.2)", "s sin(0.2)", "0, 1"],
        ["cos(s)", "sin(s)", "0.2, 2"],
        ["s cos(2)", "s sin(2)", "1, 0"],
    ]);
    let lens = 0.25 * (2.0 * PI / 3.0 - 0.75f64.sqrt());
    let cases = [
        (DISK, vec![circle(0.0, 0.0, 0.6), circle(0.1, 0.0, 0.3)], vec![0.64 * PI, 0.27 * PI, 0.09 * PI]),
        (DISK, vec![circle(0.1, 0.0, 0.3), circle(0.0, 0.0, 1.0)], vec![0.0, 0.0, PI]),
        (DISK, vec![format!("{{ {sector} }}")], vec![PI - 0.9, 0.9]),
        (DISK, vec!["{ x = [0, 1000], y = [-1000, 1000] }".into()], vec![PI / 2.0; 2]),
        (DISK, vec![circle(0.3, 0.4, 0.5), circle(-0.15, -0.2, 0.25)], vec![0.6875 * PI, PI / 4.0, PI / 16.0]),
        (SQUARE, vec![circle(0.0, 0.0, 1.0)], vec![4.0 - PI, PI]),
        (
            SQUARE,
            vec![circle(-0.25, 0.0, 0.5), circle(0.25, 0.0, 0.5)],
            vec![4.0 - PI / 2.0 + lens, PI / 4.0 - lens, PI / 4.0],
        ),
        (
            SQUARE,
            vec!["{ x = [-1, 0.1], y = [-1, 0] }".into(), "{ x = [0.1, 1], y = [-0.5, 1] }".into()],
            vec![1.55, 1.1, 1.35],
        ),
    ];
    for (outer, regions, areas) in cases {
        let mesh = checked(&tiling(&format!("{outer}\nregions = [{}]", regions.join(", ")), None).halved(), 5);
        (0..).zip(areas).for_each(|(region, known)| assert_near(area(&mesh, Some(region)), known, 1e-9));
    }
}

#[test]
fn sides_have_their_names_and_lengths() {
    let lid = "{ name = 'Lid', x = 's', y = 0, s = [-0.5, 0.5] }";
    let wall =
        |from: &str, to: &str| format!("{{ name = 'wall', x = 'cos(s)/2', y = 'sin(s)/2', s = ['{from}', '{to}'] }}");
    let half = format!("curves = [{}, {}, {lid}]", wall("0", "1"), wall("1", "pi"));
    let cases: [(String, &[(&str, f64)]); 3] = [
        ("polygon = [[0, 0], [0, 3], [4, 0], [0, 0]]".into(), &[("side1", 3.0), ("side2", 5.0), ("side3", 4.0)]),
        (half.clone(), &[("wall", PI / 2.0), ("Lid", 1.0)]),
        (
            format!("x = [-1, 2]\ny = [-1, 1]\nholes = [{{ {half} }}]"),
            &[
                ("left", 2.0),
                ("right", 2.0),
                ("bottom", 3.0),
                ("top", 3.0),
                ("wall", PI / 2.0),
                ("hole1", 1.0 + PI / 2.0),
                ("Lid", 1.0),
            ],
        ),
    ];
    for (keys, sides) in cases {
        assert_eq!(domain(&keys).unwrap().sides(), sides.iter().map(|side| side.0).collect::<Vec<_>>());
        let mesh = checked(&tiling(&keys, None), 6);
        sides.iter().enumerate().for_each(|(side, known)| assert_near(length(&mesh, side), known.1, 1e-11));
    }
}

#[test]
fn meshes_follow_lines_and_changes_of_condition() {
    let lines = [vec![0.0, 0.25, 1.0 / 3.0], vec![-0.1]];
    for keys in [L_SHAPE.to_owned(), format!("{DISK}\nholes = [{}]", circle(0.0, 0.0, 0.25))] {
        let geometry = domain(&keys).unwrap().geometry.unwrap();
        let tiling = geometry.tiling(None, &lines, &|_, point| usize::from(point[1] < 0.7), 10_000).unwrap();
        assert_eq!(checked(&tiling, 2).vertices.iter().filter(|vertex| vertex[1] == 0.7).count(), 2);
        let mesh = checked(&tiling.refined(&vec![1; tiling.cells()]).0, 3);
        for (axis, &at) in (0..2).flat_map(|axis| lines[axis].iter().map(move |at| (axis, at))) {
            let reaches = |cell, sign: f64| mesh.geometry_nodes(cell).any(|node| sign * (node[axis] - at) > 0.0);
            assert!((0..mesh.cells.len()).all(|cell| !reaches(cell, 1.0) || !reaches(cell, -1.0)), "{keys}: {at}");
        }
    }
}

#[test]
fn size_sets_the_edges_and_too_many_cells_are_refused() {
    for size in [0.1, 0.02] {
        let cells = tiling(DISK, Some(size)).cells() as f64;
        assert_near(cells * size * size * 0.75f64.sqrt() / 2.0, PI, 0.1);
    }
    assert_eq!(tiling("polygon = [[0, 0], [1, 0], [1, 1], [0, 1]]", Some(1e300)).cells(), 2);
    let strip = first_tiling(&domain("polygon = [[0, 0], [1, 0], [1, 1e-7], [0, 1e-7]]").unwrap(), None).unwrap_err();
    assert!(strip.code == ErrorCode::Limit && strip.to_string().contains("too narrow"), "{strip}");
    for size in [1e-3, 1e-300] {
        let error = first_tiling(&domain(DISK).unwrap(), Some(size)).unwrap_err();
        assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Limit, Some("method.size")));
    }
}

#[test]
fn mistakes_are_blamed_on_their_fields() {
    let holes = |holes: &[String]| format!("{SQUARE}\nholes = [{}]", holes.join(", "));
    let cases = [
        ("polygon = [[0, 0], [1, 1], [1, 0], [0, 1]]".into(), "polygon", "itself at (0.5, 0.5)"),
        ("polygon = [[0, 0], [2, 0], [1, 0], [1, 1]]".into(), "polygon", "itself"),
        ("polygon = [[0, 0], [1, 1], [2, 2]]".into(), "polygon", "no area"),
        ("polygon = [[1, 1], [1, 1], [1, 1]]".into(), "polygon", "no area"),
        ("polygon = [0, 0, 1, 0, 0, 1]".into(), "polygon", "three or more points"),
        ("polygon = [[0, 0], [1, 0], [0, 1, 2]]".into(), "polygon.2", "list of two"),
        ("polygon = [[0, 0], [1e308, 0], [-1e308, 1e308]]".into(), "polygon", "change the units"),
        ("circle = { center = [1e12, 0], radius = 1 }".into(), "circle", "Shift it"),
        ("circle = { radius = 0 }".into(), "circle.radius", "above 0"),
        (format!("{DISK}\n{L_SHAPE}"), "circle", "cannot both"),
        (format!("{DISK}\ny = [0, 1]"), "circle", "cannot both"),
        (format!("{DISK}\nsymmetry = 'cylinder'"), "symmetry", "radius"),
        (format!("{DISK}\nregions = [{}]", circle(3.0, 0.0, 1.0)), "regions.0.circle", "outside"),
        (format!("x = [0, 1]\nholes = [{}]", circle(0.5, 0.5, 0.1)), "y", "missing"),
        (holes(&["{}".into()]), "holes.0", "Give a shape"),
        (holes(&[circle(3.0, 0.0, 0.5)]), "holes.0.circle", "outside"),
        (holes(&[circle(0.0, 0.0, 3.0)]), "holes.0.circle", "outside"),
        (holes(&[circle(0.5, 0.0, 0.5)]), "holes.0.circle", "touches the outer outline at (1, 0)"),
        (holes(&[circle(0.0, 0.0, 0.2), circle(0.3, 0.4, 0.3)]), "holes.1.circle", "touches hole 1"),
        (holes(&[circle(0.0, 0.0, 0.2), circle(0.0, 0.0, 0.5)]), "holes.0.circle", "inside another"),
        ("curves = []".into(), "curves", "one or more"),
        (curves(&[["cos(s)", "sin(s)", "0, 6"]]), "curves.0", "0.282 away"),
        (curves(&[["cos(s)", "sin(s)", "0, '4pi'"]]), "curves", "itself"),
        (curves(&[["cos(s)", "sin(2s)", "0.1, '0.1 + 2pi'"]]), "curves", "itself"),
        (curves(&[["s", "sqrt(s)", "-1, 1"]]), "curves.0", "not finite at s = -1"),
        (curves(&[["s", "floor(s)", "0.3, 1.6"]]), "curves.0", "jumps"),
        (curves(&[["s", "sin(1e6 s)", "0, 1"]]), "curves.0", "too many bends"),
        (curves(&[["1", "2", "0, 1"]]), "curves", "no area"),
        (curves(&[["s", "x", "0, 1"]]), "curves.0.y", "x"),
        (curves(&[["s", "s", "1, 1"]]), "curves.0.s", "differ"),
    ];
    for (keys, field, says) in cases {
        let error = domain(&keys).err().unwrap_or_else(|| panic!("{keys} was read"));
        assert!(error.field == Some(format!("domain.{field}")) && error.to_string().contains(says), "{keys}: {error}");
    }
}

#[test]
fn random_polygons_get_a_valid_mesh_or_a_clear_error() {
    let (mut random, mut meshed) = (Random(2024), 0);
    for trial in 0..300 {
        // Stars are simple, scattered points mostly cross, and those of a lattice are often in line.
        let (count, scale) = (3 + random.below(if trial % 3 == 0 { 30 } else { 4 }), 10f64.powi(trial % 13 - 6));
        let mut point = |index: usize| match (trial % 3, random.next(), random.next()) {
            (0, a, b) => {
                <[f64; 2]>::from((2.0 * PI * (index as f64 + a) / count as f64).sin_cos()).map(|it| it * (0.05 + b))
            }
            (1, a, b) => [a, b],
            (_, a, b) => [a, b].map(|at| (4.0 * at).floor()),
        };
        let points: Vec<_> = (0..count).map(|index| point(index).map(|at| scale * at)).collect();
        let keys = format!("polygon = {points:?}");
        if let Err(error) = domain(&keys) {
            assert_eq!((error.code, error.field.as_deref()), (ErrorCode::Input, Some("domain.polygon")), "{error}");
            assert!(trial % 3 != 0 || count < 5, "{keys}: {error}");
            continue;
        }
        let (mesh, mut ring) = (checked(&tiling(&keys, None), 1), points.repeat(3));
        let twice: f64 = ring[..=count].windows(2).map(|it| it[0][0] * it[1][1] - it[0][1] * it[1][0]).sum();
        assert_near(area(&mesh, None), twice.abs() / 2.0, 1e-10);
        ring.dedup();
        let sharpest = ring.windows(3).map(|it| angle(it[0], it[1], it[2])).fold(180.0, f64::min);
        assert!(least_angle(&mesh) > (0.99 * sharpest).min(26.9), "{} by {sharpest}: {keys}", least_angle(&mesh));
        meshed += 1;
    }
    assert!((150..280).contains(&meshed), "{meshed}");
}
