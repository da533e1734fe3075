use super::read;
use crate::ErrorCode;
use crate::problem::fuzz::Random;

const CELLS: [[f64; 3]; 2] = [[0.0, 0.0625, 0.25], [0.25, 0.5625, 1.0]];

fn cells(text: &str) -> Vec<[f64; 3]> {
    read("cells.csv", text.as_bytes(), "method.grid.x").unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

#[test]
fn cells_read_alike_however_they_were_saved() {
    for text in [
        "0,0.0625,0.25\n0.25,0.5625,1",
        "```csv\nMesh 2\n0,0.0625,0.25\n0.25,0.5625,1\n```",
        "left;mid;right\r\n0;0,0625;0,25\r\n\r\n0,25;0,5625;1\r\n",
        "\u{feff}Mesh 2 of the wall\rx0\tx1\tx2\r0\t0,0625\t0,25\t\r0,25\t0,5625\t1\t\r",
        "2D plasma\n-----\n  0  0,0625  0,25\n  0,25\u{a0}0,5625 1 % last\n",
        "sep=,\n\"left\",\"mid\",\"right\"\n\"0\",\"0,0625\",\"0,25\"\n\"0,25\",\"0,5625\",\"1\"\n,,\n",
        "Exported 2024-05-01 10:30,,,\n,0, .0625, +.25,\n# 1,2,3\n,2.5E-1, 5.625D-01, 1.,\n",
        "16 cells were too many\n0 1/16 1/4 // wall\n1/4 9/16 1#end",
        "| a | m | b |\n|---|---|---|\n| 0 | 0.0625 | 0.25 |\n| 0.25 | 0.5625 | 1 |",
    ] {
        assert_eq!(cells(text), CELLS, "{text:?}");
    }
    let utf16: Vec<u8> = "0;0,0625;0,25\r\n0,25;0,5625;1".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read("cells.csv", &utf16, "").unwrap(), CELLS);
}

#[test]
fn vertices_give_cells_with_their_midpoints() {
    for text in ["-1\n0.5\n2", "x\n−1\n0,5\n2\n", "Grid 7,\nx,\n-1,\n\"0,5\",\n2,\n", "x (m);\n-1,0;\n0,5;\n2,0;"] {
        assert_eq!(cells(text), [[-1.0, -0.25, 0.5], [0.5, 1.25, 2.0]], "{text:?}");
    }
}

#[test]
fn rounded_quarter_points_are_snapped_and_others_stay() {
    let node = |k: usize| (std::f64::consts::PI * k as f64 / 32.0).sin().powi(2);
    let mut nodes: Vec<f64> = (0..=16).map(node).collect();
    (nodes[1], nodes[15]) = (nodes[2] / 4.0, 1.0 - nodes[2] / 4.0);
    let formats: [fn(f64) -> String; 3] = [|x| format!("{x:.4}"), |x| format!("{x:.3e}"), |x| format!("{x}")];
    for format in formats {
        let rows: Vec<_> = nodes.windows(3).step_by(2).map(|row| [0, 1, 2].map(|i| format(row[i])).join(" ")).collect();
        let cells = cells(&rows.join("\n"));
        let fraction = |[left, mid, right]: [f64; 3]| (mid - left) / (right - left);
        assert!((fraction(cells[0]) - 0.25).abs() < 1e-14 && (fraction(cells[7]) - 0.75).abs() < 1e-14, "{rows:?}");
    }
    assert_eq!(cells("0,0.251,1"), [[0.0, 0.251, 1.0]]);
    assert_eq!(cells("0 0.2 0.333333\n0.3333 0.7 1")[1][0], 0.333333);
}

#[test]
fn what_is_wrong_is_named_with_its_line() {
    for (text, wanted) in [
        ("left,mid,right\n", "no cell"),
        ("0.5", "no cell"),
        ("0,0.24,1", "line 1: the mid-node 0.24 lies at 0.24"),
        ("0,0.2,1", "line 1: the mid-node"),
        ("0,1,0.5", "line 1: the mid-node"),
        ("1,0.5,0", "line 1: the cell from 1 to 0"),
        ("0,0.2,0.4\n\n0.5,0.7,1", "line 3: this cell begins at 0.5, but the one before it ends at 0.4"),
        ("0,0.2,0.4\n0.3,0.7,1", "line 2: this cell begins"),
        ("0\n0.5\n0.5\n1", "line 3: the vertex 0.5"),
        ("0,0.5\n0.5,1", "line 1: this row has 2 numbers"),
        ("0,0,25,0,5", "semicolons"),
        ("0,1\n1,2\n2,10", "line 1: the comma may be"),
        ("0.5\n1,000", "line 2 has a decimal comma and line 1 a decimal point"),
        ("0,1,2\n2,3\n3,4,5", "line 2: the count of numbers is 1 here, but 3 in line 1"),
        ("0;1.000,5;2.001", "\"1.000,5\" is not a number"),
        ("0\n50%\n100%", "line 2: \"50%\""),
        ("0\n50 %\n100", "line 2: \"%\""),
        ("0\n#REF!\n1", "line 2: \"#REF!\""),
        ("0\n1\ntotal", "line 3: \"total\""),
        ("0\ninf", "line 2: \"inf\""),
    ] {
        let error = read("cells.csv", text.as_bytes(), "method.grid.x").expect_err(text).to_string();
        assert!(error.starts_with("method.grid.x: cells.csv") && error.contains(wanted), "{text:?}: {error}");
    }
}

#[test]
fn a_damaged_first_row_is_no_header() {
    let cells =
        ["O,0.25,0.5", "zero,0.25,0.5", "0,abc,def", "0;0,25x;0,5", "NaN NaN NaN", "0.0.0 0.25 0.5", ",0.25,0.5"];
    let vertices = ["O", "O.0", "0..0", "0 m", "about 0", "0x", "x0.00", "n/a", "#N/A", "-", "?", "01/02/2024"];
    let files = cells.map(|row| (row, "0.5,0.75,1")).into_iter().chain(vertices.map(|row| (row, "0.5\n1")));
    for (row, rest) in files {
        let error = read("g", format!("header\n{row}\n{rest}").as_bytes(), "").expect_err(row).to_string();
        assert!(error.contains("line 2"), "{row}: {error}");
    }
}

#[test]
fn headings_are_heeded_in_any_order_and_other_columns_passed_over() {
    for text in [
        "right,left,mid\n0.25,0,0.0625\n1,0.25,0.5625",
        "Malla 2\nNº;Nodo medio [m];Nota;Derecha [m];Izquierda [m]\n1;0,0625;en la pared;0,25;0\n2;0,5625;;1;0,25",
        ",note,x_left,x_mid,x_right,h\n0,\"wall; 1, \"\"hot\"\"\",0,0.0625,0.25,0.25\n1,bulk,0.25,0.5625,1,0.75",
        "# cell mid (m) left (m) right (m)\n1 0.0625 0 0.25\n2 0.5625 0.25 1",
        "mid\tleft\tright\nmm\tmm\tmm\n0.0625\t0\t0.25\n0.5625\t0.25\t1",
        "| end | centre | start |\n|---|---|---|\n| 0.25 | 0.0625 | 0 |\n| 1 | 0.5625 | 0.25 |",
        "right mid left\n0.25,0.0625,0\n1,0.5625,0.25",
        "left,mid,right\n0,0.0625,0.25,at the wall\n0.25,0.5625,1",
    ] {
        assert_eq!(cells(text), CELLS, "{text:?}");
    }
    for text in [
        "i,x\n1,0\n2,4\n3,10",
        "node,x (m),u\n1,0,7\n2,4,7\n3,10,8",
        "Vértice;nota\n0;pared\n4;\n10;fin",
        "x,note\n0,at the left wall\n4\n10",
        "left,right\n0,4\n4,10",
        "name x\nwall 0\nkink 4\nend 10",
    ] {
        assert_eq!(cells(text), [[0.0, 2.0, 4.0], [4.0, 7.0, 10.0]], "{text:?}");
    }
}

#[test]
fn each_axis_takes_its_own_column() {
    let of = |field| read("g", b"y,x\n0,0\n3,1\n,2", field).unwrap();
    assert_eq!(of("method.grid.x"), [[0.0, 0.5, 1.0], [1.0, 1.5, 2.0]]);
    assert_eq!(of("method.grid.y"), [[0.0, 1.5, 3.0]]);
}

#[test]
fn headings_that_agree_with_the_plain_order_change_nothing() {
    for heading in ["x,xm,xr", "left,xm,right", "# from left to right", "left to right", "x x x", "Right wall mesh"] {
        assert_eq!(cells(&format!("{heading}\n0,0.0625,0.25\n0.25,0.5625,1")), CELLS, "{heading}");
    }
    for heading in ["x, mm", "y", "# x grid", "Mesh x"] {
        assert_eq!(cells(&format!("{heading}\n0,5\n1,5")), [[0.5, 1.0, 1.5]], "{heading}");
    }
}

#[test]
fn rows_that_do_not_fit_their_headings_are_refused() {
    for (text, wanted) in [
        ("right,mid,left\n0,0.5,1", "line 2: the cell from 1 to 0"),
        ("n,x\n1,0\n2,0,5\n3,1", "line 3: the cells do not match"),
        ("n x h\n1 0 0.5\n2 0.5\n3 1 0.5", "line 3: the cells do not match"),
        ("n;x\n1;0\n2;\n3;1", "line 3: a number is missing"),
        ("name;x\na;zero\nb;0,5\nc;1", "line 2: \"zero\""),
        ("x\n0\n50 %\n100", "line 3: \"%\""),
        ("x (m),x (mm)\n0,0\n0.5,500", "line 1: the headings do not tell columns 1 and 2"),
        ("node;depth\n1;0\n2;0,5", "columns 1 and 2"),
        ("n,left,xm,right\n1,0,0.3,1", "columns 2 and 3"),
    ] {
        let error = read("g", text.as_bytes(), "").expect_err(text).to_string();
        assert!(error.contains(wanted), "{text:?}: {error}");
    }
}

#[test]
fn a_huge_file_is_refused_unread() {
    assert_eq!(read("g", &vec![0; 100_000_001], "").unwrap_err().code, ErrorCode::Limit);
}

#[test]
fn damage_gives_an_error_or_sound_cells() {
    let mut random = Random(7);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let text = random.pick(&[
            "a;m;b\n0;0,0625;0,25\n0,25;0,5625;1\n",
            "-1e-3,0,1/8\n0.125,0.5,1",
            "x\n0\n0.5\n1\n",
            "n,right (m),note,left,mid\n1,0.25,\"a, b\",0,0.0625\n2,1,,0.25,0.5625",
            "# i x y\n1 0 0\n2 0.5 2\n3 1 4",
        ]);
        let text = random.damage(text);
        let Ok(cells) = read("g", text.as_bytes(), "") else { continue };
        accepted += 1;
        assert!(!cells.is_empty() && cells.windows(2).all(|pair| pair[0][2] == pair[1][0]), "{text:?}");
        for [left, mid, right] in cells {
            assert!(left < mid && mid < right && ((mid - left) / (right - left) - 0.5).abs() < 0.2501, "{text:?}");
        }
    }
    assert!(accepted > 1000);
}
