//! Periodic sides, against closed forms.

use crate::problems::{assert_covered, assert_near, split};
use crate::support::{assert_order, document};
use malla::{ErrorCode, Files, Report, Result, Solution, WarningCode};
use std::f64::consts::{PI, TAU};

const RING: &str = "domain.x = [0, 1]\nboundary.all = 'periodic'";
const WAVE: &str = "equation = { c = 1, f = 'auto', exact = 'exp(sin(2 pi x + 1))' }";
const TORUS: &str =
    "domain.y = [0, 1]; equation = { c = 1, f = 'auto', exact = 'exp(sin(2 pi x + 1)) cos(2 pi y + 2)' }";
/// The hole and the region lie near one side of each pair, so the mesher divides opposite sides differently.
const PIERCED: &str = "domain.holes = [{ circle = { center = [0.17, 0.2], radius = 0.15 } }]; \
    domain.regions = [{ x = [0.7, 1], y = [0.37, 0.61] }]; boundary.hole1.flux = auto";
const SECTOR: &str = "domain = { r = [0, 1], theta = [0.3, '0.3 + 2 pi/3'] }; boundary.outer.value = exact; \
    equation = { f = 'auto', exact = 'r^3 sin(3 theta + 1) + cos(2 r^2)' }";

fn solve_with(settings: &str, files: &Files) -> Result<Solution> {
    malla::solve(&document(RING, &split(settings)), files)
}

#[track_caller]
fn warned_with(settings: &str, files: &Files, codes: &[WarningCode]) -> Report {
    let report = solve_with(settings, files).unwrap_or_else(|error| panic!("{settings}: {error}")).report;
    assert!(report.warnings.iter().map(|it| &it.code).eq(codes), "{settings}: {:?}", report.warnings);
    report
}

#[track_caller]
fn warned(settings: &str, codes: &[WarningCode]) -> Report {
    warned_with(settings, &Files::new(), codes)
}

#[track_caller]
fn assert_accurate(settings: &str, cap: f64) -> Report {
    let report = warned(settings, &[]);
    let error = report.figures.errors.unwrap().relative;
    assert!(error < cap, "{settings}: error {error:.2e}, over {cap:e}");
    report
}

#[test]
fn heat_goes_round_a_ring_however_that_is_said() {
    let heat = "domain.x = [-1, 1]; equation.text = u_t = u_xx; output.values.end = u(1); \
        time = { end = 0.1, initial = '1 + sin(pi x) + cos(2 pi x)' }";
    for boundary in [
        "periodic",
        "{ all = 'Periódica' }",
        "{ left = 'periodic' }",
        "{ left = 'periodic', right = { text = 'periodic' } }",
        "\"u(-1, t) = u(1, t), u_x(-1, t) = u_x(1, t)\"",
    ] {
        let report = warned(&format!("{heat}; boundary = {boundary}"), &[]);
        assert_covered(&report, "end", 1.0 + (-0.4 * PI * PI).exp(), 1e-3);
    }
}

#[test]
fn fixed_meshes_keep_their_order() {
    let order = |settings: &str, cells, degree: usize, cap| {
        let settings = format!("{settings}; method.name = fem; method.degree = {degree}");
        assert_order(RING, &split(&settings), cells, |errors| errors.l2, degree as f64 + 1.0, cap);
    };
    order(WAVE, 16, 1, 1e-2);
    order(&format!("{WAVE}; equation.b = 3 + cos(2 pi x)"), 16, 4, 1e-7);
    order(TORUS, 8, 2, 3e-3);
    order(&format!("{TORUS}; equation.b = [2, -1]; method.shape = quad"), 8, 3, 1e-4);
    order(&format!("{TORUS}; boundary.top.value = exact; boundary.bottom.flux = auto"), 8, 3, 2e-4);
    let coarse = |settings: &str| {
        let error = |refine| {
            assert_accurate(&format!("{settings}; method = {{ size = 0.15, degree = 3, refine = {refine} }}"), 1e-2)
        };
        let [coarse, fine] = [0, 1].map(|refine| error(refine).figures.errors.unwrap().l2);
        assert!(((coarse / fine).log2() - 4.0).abs() < 0.35, "{settings}: {coarse:e}, {fine:e}");
    };
    coarse(&format!("{TORUS}; {PIERCED}"));
    coarse(SECTOR);
}

#[test]
fn a_period_may_be_one_cell_long() {
    for method in ["cells = 1, degree = 1", "cells = 1, degree = 3", "cells = 2, degree = 2"] {
        assert_accurate(&format!("equation = {{ c = 1, f = 2, exact = 2 }}; method = {{ {method} }}"), 1e-13);
    }
    let channel = "domain.y = [0, 1]; boundary.top.value = 0; boundary.bottom.value = 0";
    assert_accurate(&format!("{channel}; equation = {{ f = 2, exact = 'y (1 - y)' }}; method.cells = [1, 3]"), 1e-13);
}

#[test]
fn a_tolerance_is_met() {
    // A peak that straddles a corner, and a singular point on a side.
    let peak = "domain.y = [0, 1]; \
        equation = { c = 1, f = 'auto', exact = 'exp(-40 (sin(pi x - 0.2)^2 + sin(pi y - 0.1)^2))' }";
    let tip = SECTOR.replace("r^3 sin(3 theta + 1)", "r^1.5 sin(3 theta + 1)");
    for settings in [WAVE, peak, &format!("{TORUS}; {PIERCED}"), &tip] {
        let report = assert_accurate(&format!("{settings}; method.tolerance = 1e-6"), 1e-6);
        assert!(report.figures.errors.unwrap().relative < 3.0 * report.estimate.unwrap(), "{settings}");
    }
}

#[test]
fn a_checkerboard_has_the_geometric_mean_of_its_conductivities() {
    // Keller (1964). Half of the singular points lie on the periodic sides.
    let board = "domain = { x = [0, 1], y = [0, 1] }; boundary = { left = 'periodic', top.value = 1, bottom.value = 0 }; \
        equation.a = if((x < 0.5) == (abs(y - 0.5) < 0.25), 4, 1); output.values.q = flux(top); method.tolerance = 1e-5";
    assert_covered(&warned(board, &[]), "q", 2.0, 1e-3);
}

#[test]
fn a_mesh_follows_a_pulse_across_the_sides_and_keeps_its_mass() {
    let ring = "equation = { a = 0.002, b = 1, f = 'auto', exact = 'exp(-60 sin(pi (x - t - 0.7))^2)' }";
    let report = assert_accurate(&format!("{ring}; time = {{ end = 0.6, initial = 'exact' }}"), 1e-3);
    assert!(report.steps > 1);
    let torus = "domain.y = [0, 1]; equation = { a = 0.1, b = [1, 0.5], f = 'auto', \
        exact = 'exp(-6 (sin(pi (x - t - 0.85))^2 + sin(pi (y - t/2 - 0.9))^2))' }";
    assert_accurate(&format!("{torus}; time = {{ end = 0.2, initial = 'exact' }}"), 3e-3);

    // These data jump where the ends meet.
    let saw = warned("time = { end = 0.01, initial = 'x^2' }; output.values.mass = integral(u)", &[]);
    assert_near(saw.figures.values["mass"], 1.0 / 3.0, 1e-9);
}

#[test]
fn a_steady_level_floats_unless_the_source_is_out_of_balance() {
    let floating = [WarningCode::Floating];
    for more in ["equation.a = 1", "equation.b = 3", "domain.y = [0, 1]; equation.b = ['cos(2 pi y)', 1]"] {
        let report = warned(&format!("equation = {{ f = 'auto', exact = 'sin(2 pi x + 1)' }}; {more}"), &floating);
        assert!(report.figures.errors.unwrap().relative < 1e-4, "{more}");
        let error = solve_with(&format!("equation.f = x; {more}"), &Files::new()).err().unwrap();
        assert_eq!(error.code, ErrorCode::NoSolution);
    }
}

#[test]
fn what_leaves_by_one_side_enters_by_the_other() {
    let asked = "output.values = { left = 'flux(left)', right = 'flux(right)', top = 'flux(top)' }";
    let channel = "domain.y = [0, 1]; boundary.top.value = exact; boundary.bottom.value = exact; \
        equation = { b = [2, 0], f = 'auto', exact = 'exp(y) (1 + sin(2 pi x + 1))' }";
    let report = warned(&format!("{channel}; {asked}; method.tolerance = 1e-7"), &[]);
    let through = (1f64.exp() - 1.0) * (TAU * 1f64.cos() - 2.0 * (1.0 + 1f64.sin()));
    assert_covered(&report, "right", through, 1e-5);
    assert_covered(&report, "top", 1f64.exp(), 1e-5);
    assert_near(report.figures.values["left"], -report.figures.values["right"], 1e-14);
    let ring = warned(&format!("{WAVE}; output.values.left = flux(left)"), &[]);
    assert_covered(&ring, "left", -TAU * 1f64.cos() * 1f64.sin().exp(), 1e-6);
}

#[test]
fn interfaces_may_cross_periodic_sides() {
    let layers = "domain.y = [0, 1]; boundary.top.value = exact; boundary.bottom.value = exact; \
        equation = { f = 'auto', exact = '(y + if(y > 0.4, 2, 0)) (2 + sin(2 pi x + 1))' }; \
        method = { cells = 12, degree = 4 }";
    for line in ["jump = 'auto'", "resistance = 2"] {
        assert_accurate(&format!("{layers}; interfaces = [{{ y = 0.4, {line} }}]"), 1e-6);
    }
}

#[test]
fn the_band_stays_narrow() {
    let band = |settings: &str| {
        let settings = format!("equation.c = 1; equation.f = 1; method.name = fem; {settings}");
        malla::inside(&document(RING, &split(&settings)), &Files::new(), Some([1.0, 1.0])).unwrap().system.bandwidths[0]
    };
    assert_eq!(band("method.cells = 200; method.degree = 1"), 2);
    assert!(band("method.cells = 200; method.degree = 4") <= 11);
    let holed = "domain.holes = [{ circle = { center = [0.5, 0.5], radius = 0.2 } }]; method.size = 0.04";
    for mesh in ["method.cells = [40, 20]", "method.cells = 24; method.shape = quad", holed] {
        let [open, joined] =
            ["{ flux = 0 }", "periodic"].map(|all| band(&format!("domain.y = [0, 1]; {mesh}; boundary.all = {all}")));
        assert!(joined < 3 * open, "{mesh}: {joined}, for {open}");
    }
}

#[test]
fn mistakes_are_named() {
    for (settings, field, words) in [
        ("boundary = { left = 'periodic', right = 'u = 0' }", "boundary.left", "another condition"),
        ("boundary.right = u = 0", "boundary.all", "another condition"),
        ("boundary.left = u = 0; boundary.right = u = 0", "boundary.all", "No pair"),
        ("domain.x = [0, 'inf']", "boundary.all", "infinite"),
        ("domain.symmetry = cylinder", "boundary.all", "radius"),
        ("domain = { circle = { radius = 1 } }", "boundary.all", "opposite"),
        (&format!("{TORUS}; {PIERCED}; boundary.hole1 = periodic"), "boundary.hole1", "opposite"),
        ("boundary.left = { text = 'periodic', where = 'x < 1' }", "boundary.left", "as a whole"),
        ("boundary.left = ['periodic', 'u = 0']", "boundary.left", "as a whole"),
        ("boundary = \"u(0) = u(0.5), u'(0) = u'(0.5)\"", "boundary", "two ends"),
        ("boundary = \"u(0) = u(1), u'(0) = u'(1)\"; equation.a = 1 + x", "boundary", "equal slopes"),
        ("method.name = collocation", "method.name", "Use fem"),
        ("domain.y = [0, 1]; method.name = optimal", "method.name", "Use fem"),
    ] {
        let error = solve_with(settings, &Files::new()).err().unwrap_or_else(|| panic!("{settings} was solved"));
        assert!(error.field.as_deref() == Some(field) && error.to_string().contains(words), "{settings}: {error}");
    }
    for exact in ["x", "x (1 - x)"] {
        warned(&format!("equation = {{ c = 1, f = 'auto', exact = '{exact}' }}"), &[WarningCode::ExactMismatch]);
    }
    warned("equation.text = (1 + x) u_xx - u = x", &[WarningCode::Ambiguous]);
    warned("domain.y = [0, 1]; boundary.top = u = 0", &[WarningCode::Ambiguous]);
}

/// A Gmsh file of the unit square, sheared into a wave. Its left and right are periodic.
#[derive(Clone, Copy)]
struct Sample {
    is_old: bool,
    binary: bool,
    affine: bool,
    /// The physical curves of the left and the right, or 0 for none.
    groups: [u64; 2],
}

impl Sample {
    const CELLS: u64 = 6;

    /// Each letter of `kinds` is for one number, and the last for the rest: `i` is an int, `s` a size and `r` a real.
    fn row(&self, binary: bool, kinds: &str, numbers: &[f64]) -> Vec<u8> {
        if !binary {
            return (numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(" ") + "\n").into_bytes();
        }
        let bytes = |(place, &number): (usize, &f64)| match kinds.as_bytes()[place.min(kinds.len() - 1)] {
            b'r' => number.to_le_bytes().to_vec(),
            b's' if !self.is_old => (number as u64).to_le_bytes().to_vec(),
            _ => (number as i32).to_le_bytes().to_vec(),
        };
        numbers.iter().enumerate().flat_map(bytes).collect()
    }

    fn bytes(&self) -> Vec<u8> {
        let (n, row) = (Self::CELLS, |kinds: &str, numbers: &[f64]| self.row(self.binary, kinds, numbers));
        let (tag, count) = (|i: u64, j: u64| (1 + i + (n + 1) * j) as f64, ((n + 1) * (n + 1)) as f64);
        let node = |k: u64| {
            let [x, y] = [k % (n + 1), k / (n + 1)].map(|step| step as f64 / n as f64);
            [k as f64 + 1.0, x + 0.1 * (3.0 * y).sin() + 1e-12 * (k as f64).sin(), y, 0.0]
        };
        let nodes: Vec<_> = (0..count as u64).map(node).collect();
        let quad = |(i, j)| vec![tag(i, j), tag(i + 1, j), tag(i + 1, j + 1), tag(i, j + 1)];
        // Each block is a dimension, an entity, a type, a group and its elements.
        let mut blocks = vec![(2.0, 1.0, 3.0, 9.0, (0..n * n).map(|k| quad((k % n, k / n))).collect::<Vec<_>>())];
        for (end, group) in (0..2).zip(self.groups).filter(|it| it.1 > 0) {
            let lines = (0..n).map(|j| vec![tag(end * n, j), tag(end * n, j + 1)]).collect();
            blocks.push((1.0, end as f64 + 1.0, 1.0, group as f64, lines));
        }
        let total = blocks.iter().map(|block| block.4.len() as f64).sum::<f64>();
        let [mut entities, mut points, mut elements] = match self.is_old {
            true => [Vec::new(), self.row(false, "", &[count]), self.row(false, "", &[total])],
            false => [
                [0.0, blocks.len() as f64 - 1.0, 0.0, 0.0],
                [1.0, count, 1.0, count],
                [blocks.len() as f64, total, 1.0, total],
            ]
            .map(|it| row("s", &it)),
        };
        if self.is_old {
            points.extend(nodes.iter().flat_map(|node| row("ir", node)));
        } else {
            points.extend(row("iiis", &[2.0, 1.0, 0.0, count]));
            points.extend(nodes.iter().flat_map(|node| row("s", &node[..1])));
            points.extend(nodes.iter().flat_map(|node| row("r", &node[1..])));
        }
        let mut number = 0.0;
        for (dimension, entity, kind, group, members) in blocks {
            if !self.is_old {
                let curve = [entity, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, group, 0.0];
                entities.extend(row("irrrrrrsis", &curve).into_iter().filter(|_| dimension == 1.0));
                elements.extend(row("iiis", &[dimension, entity, kind, members.len() as f64]));
            }
            for member in members {
                number += 1.0;
                let head = match (self.is_old, self.binary) {
                    (true, true) => vec![kind, 1.0, 1.0, number, group],
                    (true, false) => vec![number, kind, 1.0, group],
                    _ => vec![number],
                };
                elements.extend(row("s", &[head, member].concat()));
            }
        }
        let link = |kinds: &str, numbers: &[f64]| self.row(self.binary && !self.is_old, kinds, numbers);
        let matrix = [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1].map(f64::from);
        let affine = match (self.is_old, self.affine) {
            (true, true) => [b"Affine ".to_vec(), link("r", &matrix)].concat(),
            (true, false) => Vec::new(),
            (false, true) => [link("s", &[16.0]), link("r", &matrix)].concat(),
            (false, false) => link("s", &[0.0]),
        };
        let pairs = (0..=n).flat_map(|j| link("s", &[tag(n, j), tag(0, j)])).collect();
        let periodic = [link("s", &[1.0]), link("i", &[1.0, 2.0, 1.0]), affine, link("s", &[n as f64 + 1.0]), pairs];
        let version = format!("{} {} 8\n", if self.is_old { "2.2" } else { "4.1" }, u8::from(self.binary));
        let format = [version.into_bytes(), if self.binary { row("i", &[1.0]) } else { Vec::new() }].concat();
        let sections = [
            ("MeshFormat", format),
            ("Entities", entities),
            ("Nodes", points),
            ("Elements", elements),
            ("Periodic", periodic.concat()),
        ];
        let section = |(name, body): (&str, Vec<u8>)| {
            [format!("${name}\n").into_bytes(), body, format!("\n$End{name}\n").into_bytes()].concat()
        };
        sections.into_iter().filter(|it| !it.1.is_empty()).flat_map(section).collect()
    }
}

/// It has no flux through the top and the bottom.
const ON_FILE: &str =
    "domain = { mesh = 'a.msh' }; equation = { c = 1, f = 'auto', exact = 'sin(2 pi x + 1) cos(pi y)' }";

fn shelf(bytes: Vec<u8>) -> Files {
    Files::from([("a.msh".to_owned(), bytes)])
}

#[test]
fn a_gmsh_file_says_what_is_opposite() {
    let error = |sample: Sample, more: &str| {
        warned_with(&format!("{ON_FILE}; {more}"), &shelf(sample.bytes()), &[]).figures.errors.unwrap().relative
    };
    let sample =
        |form: usize, groups| Sample { is_old: form & 1 > 0, binary: form & 2 > 0, affine: form & 4 > 0, groups };
    for (form, groups) in (0..8).zip([[1, 2], [0, 0], [1, 1]].into_iter().cycle()) {
        assert!(error(sample(form, groups), "method = { name = 'fem', degree = 5 }") < 1e-5, "{form}");
    }
    for (groups, boundary) in [
        ([1, 2], "{ 2 = 'periodic', unnamed.value = 'exact' }"),
        ([1, 0], "{ 1 = 'periodic' }"),
        ([0, 0], "{ unnamed = 'periodic' }"),
        ([0, 0], "{ all = 'periodic', unnamed.value = 'exact' }"),
        ([0, 0], "{ all = [{ where = 'y < 0.01', value = 'exact' }, 'periodic'] }"),
    ] {
        assert!(
            error(sample(0, groups), &format!("boundary = {boundary}; method.tolerance = 1e-6")) < 1e-6,
            "{boundary}"
        );
    }
}

#[test]
fn a_periodic_section_matters_only_where_it_is_used() {
    let whole =
        String::from_utf8(Sample { is_old: true, binary: false, affine: false, groups: [1, 2] }.bytes()).unwrap();
    let (mesh, section) = whole.split_at(whole.find("$Periodic").unwrap());
    let unused = format!("{ON_FILE}; boundary.all = {{ value = 'exact' }}; method.name = fem");
    warned_with(&unused, &shelf(whole.clone().into()), &[WarningCode::Ignored]);
    for (sound, damaged) in [("\n7\n", "\n99999999999\n"), ("14 8", "14 800"), ("14 8", "13 8"), ("1 2 1", "1 two 1")] {
        let files = shelf((mesh.to_owned() + &section.replace(sound, damaged)).into());
        warned_with(&unused, &files, &[WarningCode::Ignored]);
        assert_eq!(solve_with(ON_FILE, &files).err().unwrap().field.as_deref(), Some("domain.mesh"), "{damaged}");
    }
    assert_eq!(solve_with(ON_FILE, &shelf(mesh.into())).err().unwrap().field.as_deref(), Some("boundary.all"));
}
