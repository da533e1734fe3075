use super::{Column, read};
use crate::ErrorCode;
use crate::problem::fuzz::Random;

const VALUES: [[f64; 3]; 2] = [[300.0, 450.5, 1200.0], [-0.25, 14.0, 2500.75]];

fn columns(text: &str) -> Vec<Column> {
    read("k.csv", text.as_bytes()).unwrap_or_else(|error| panic!("{text:?}: {error}")).columns
}

fn values(text: &str) -> Vec<Vec<f64>> {
    columns(text).into_iter().map(|column| column.values).collect()
}

fn names(text: &str) -> String {
    columns(text).iter().map(|column| column.name.as_deref().unwrap_or("?")).collect::<Vec<_>>().join(" ")
}

/// One table, with the headings T and k.
const HEADED: [&str; 16] = [
    "T\tk\n300\t-0.25\n450.5\t14\n1200\t2500.75\n",
    "\u{feff}sep=;\r\nT (K);k [W/m·K]\r\n300;-0,25\r\n\r\n450,5;14\r\n;\r\n1.200;2.500,75\r\n",
    "\"T, K\",\"k\n(W/m K)\"\n\"300\",\"-0.25\"\n450.5,14\n\"1,200\",\"2,500.75\"",
    "Steel 304, annealed\nSample,3\nT,k\nK,W/(m K)\n300,-0.25\n450.5,14\n1200,2500.75\nSource: handbook",
    "# made by a script\n# T k\n3e2 −0.25 # cold\n4.505D2   14\n# gap\n1200 2500.75",
    "Table 2\nT (K)  k (W/m K)\n------\n1\u{a0}200 2\u{202f}500,75\n450,5 14\n300 -0,25",
    "phase;T;note;k\nsolid;450,5;see 2;14\n\"a;b\";300;;-0,25\nliquid;1 200;hot;2 500,75",
    ",T,k\n0,300,-0.25\n1,450.5,14\n2,1200,2500.75",
    "#\tT\tk\n1\t300\t-0.25\n2\t450.5\t14\n3\t1'200\t2'500.75",
    "date,T,k [W/m,K]\n2024-05-01,300,-0.25\n2024-05-02,450.5,14\n2024-05-03,1200,2500.75",
    "| T | k |\n|---|---|\n| 300 | -0.25 |\n| 450.5 | 14 |\n| 1200 | 2500.75 |",
    "T, k, note\n300, -0.25, 5\" bar\n450.5, 14, \"\n1200, 2500.75, \"",
    "T (K)\t300\t450.5\t1200\nk\t-0.25\t14\t2500.75",
    "Steel\nT;K;1200;450,5;300\nk;W/m K;2500,75;14;-0,25",
    "T (K) 300 450.5 1200\nk -0.25 14 2500.75",
    "\t\t\n\tT\tk\t\n\t300\t-0.25\t\n\t450.5\t14\t\n\t1200\t2500.75\t",
];

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    for text in HEADED {
        assert_eq!(values(text), VALUES, "{text:?}");
        assert_eq!(names(text), "T k", "{text:?}");
    }
    for text in ["300,-0.25\n450.5,14\n1200,2500.75", "Conductivity of steel\n300 -0,25\n450,5 14\n1200 2500,75"] {
        assert_eq!(values(text), VALUES, "{text:?}");
        assert_eq!(names(text), "? ?", "{text:?}");
    }
    let utf16: Vec<u8> = HEADED[1].encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read("k", &utf16).unwrap().columns, columns(HEADED[1]));
    assert_eq!(read("k", b"T \xB0C;a\xF1o\n0;1\n1;2").unwrap().columns, columns("T °C;año\n0;1\n1;2"));
}

#[test]
fn the_shape_tells_which_way_a_table_runs() {
    assert_eq!(values("0 1 2 3\n5 6 7 9"), [[0.0, 1.0, 2.0, 3.0], [5.0, 6.0, 7.0, 9.0]]);
    assert_eq!(values("0 1\n5 6"), [[0.0, 5.0], [1.0, 6.0]]);
    assert_eq!(values("a b c\n0 1 2\n5 6 7"), [[0.0, 5.0], [1.0, 6.0], [2.0, 7.0]]);
    assert_eq!(names("z 0 1 2 3\nheat flux 5 6 7 9\nk 1 1 1 1"), "z heat_flux k");
}

#[test]
fn three_decimals_are_decimals_where_nothing_says_otherwise() {
    for text in ["1.125\t2.375\n2.250\t4", "1,125;2,375\n2,250;4", "1,125 2,375\n2,25 4"] {
        assert_eq!(values(text), [[1.125, 2.25], [2.375, 4.0]], "{text:?}");
    }
}

#[test]
fn headings_give_names() {
    assert_eq!(
        names("Temperatura / °C;c_p (J/kg);ρ₀;Heat flux, W;1/T;(m)\n0;1;1;1;1;1\n1;2;2;2;2;2"),
        "Temperatura c_p ρ0 Heat_flux ? ?"
    );
    assert_eq!(
        serde_json::to_string(&read("k", b"T,2\xCE\xB8\nK,deg\n1,5\n0,6").unwrap()).unwrap(),
        r#"{"columns":[{"heading":"T (K)","name":"T","values":[0.0,1.0]},{"heading":"2θ (deg)","name":null,"values":[6.0,5.0]}]}"#
    );
}

#[test]
fn what_is_wrong_or_unclear_is_named_with_its_line() {
    for (text, wanted) in [
        ("", "line 1: a table needs two columns of numbers and two rows, and this has 0 and 0"),
        ("T\n1\n2\n3", "line 2: a table needs two columns of numbers and two rows, and this has 1 and 3"),
        ("T,k\n1,2", "this has 2 and 1"),
        ("0;1\n1;2\n\n-0;3", "line 4: the position 0 is given twice, first in line 1"),
        ("T;k\n0;1\n1;\n2;3", "line 3: a number is missing"),
        ("T;k\n;1\n1;2\n2;3", "line 2: a number is missing"),
        ("T k\n0 1\n1 2\n2", "line 4: a number is missing"),
        ("T;0;1;2\nk;5;;7", "line 2: a number is missing"),
        ("T;k\nO;1\n1;2\n2;3", "line 2: \"O\""),
        ("T;k\nNaN;NaN\n1;2\n2;3", "line 2: \"NaN\""),
        ("T;k\n0;1\n#N/A;2\n2;3", "line 3: \"#N/A\""),
        ("T;k\n0;1\n1;2\nT;k\n2;3", "line 4: \"T\""),
        ("T;k\n0;1\n1;2\nTotal;3", "line 4: \"Total\""),
        ("T;k;c\n300 K;1;2\n400 K;2;3", "line 2: \"300 K\""),
        ("T;k;c\n10%;1;2\n20%;2;3", "line 2: \"10%\""),
        ("0;1,5\n1;2.5", "line 1 has a decimal comma and line 2 a decimal point"),
        ("1\t1,200\n2\t1,300", "line 1: the mark in \"1,200\""),
        ("900\t1\n1.200\t2", "line 2: the mark in \"1.200\""),
        ("1;1.200\n2;1.300", "line 1: the mark in \"1.200\""),
        ("T,k\n0,5,1,5\n1,5,2,5\n2,5,3,5", "line 2: the cells do not match"),
        ("1,000,5\n2,000,6\n3,000,7", "line 1: the cells do not match"),
        ("T k\n1 200 5\n2 400 6\n3 600 7", "line 2: the cells do not match"),
        ("0, 1,5\n1, 2,5\n2, 3,5", "line 1: the cells do not match"),
        ("T k\nabout 0 1\n1 2\n2 3\n3 4", "line 2: "),
        ("T,k\n0,\nsolid\n1,2\n2,3", "line 2: a number is missing"),
        ("T;k;c\n0;-;1\n1;2;1\n2;-;1", "line 2: \"-\""),
        ("0 1 2\n5 6 7", "line 1: this table could run down or across"),
        ("T,0,1\nk,5,6", "line 1: this table could run down or across"),
    ] {
        let error = read("k.csv", text.as_bytes()).expect_err(text).to_string();
        assert!(error.starts_with("k.csv") && error.contains(wanted), "{text:?}: {error}");
    }
    assert!(read("k.xlsx", b"PK\x03\x04").unwrap_err().to_string().contains("spreadsheet"));
}

#[test]
fn a_thousand_rows_are_the_most() {
    let down = |count: usize| (0..count).map(|row| format!("{row},1\n")).collect::<String>();
    let across = |count: usize| down(count).replace(",1\n", "\t") + "\n" + &"1\t".repeat(count);
    for (fits, too_long) in [(down(1000), down(1001)), (across(1000), across(1001))] {
        assert_eq!(values(&fits)[1].len(), 1000);
        let error = read("k", too_long.as_bytes()).unwrap_err();
        assert!(error.code == ErrorCode::Limit && error.to_string().contains("has 1001 rows"), "{error}");
    }
    assert_eq!(read("k", &vec![b'1'; 10_000_001]).unwrap_err().code, ErrorCode::Limit);
}

#[test]
fn damage_gives_an_error_or_a_sound_table() {
    let mut random = Random(11);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let text = random.pick(&HEADED);
        let text = random.damage(text);
        let Ok(table) = read("k", text.as_bytes()) else { continue };
        accepted += 1;
        let first = &table.columns[0].values;
        assert!(table.columns.len() > 1 && first.len() > 1 && first.is_sorted_by(|a, b| a < b), "{text:?}");
        for Column { values, .. } in &table.columns {
            assert!(values.len() == first.len() && values.iter().all(|value| value.is_finite()), "{text:?}");
        }
    }
    assert!(accepted > 1000);
}
