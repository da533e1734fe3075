use super::*;

#[test]
fn blocks_pass_over_none_and_add_repeats() {
    let blocks: [(&[u32], &[u32]); 3] = [(&[3, NONE, 0], &[1, 0]), (&[1, 1], &[NONE, 3, 3]), (&[0], &[])];
    let pattern = Pattern::from_blocks(4, blocks.into_iter());
    assert_eq!((pattern.size(), pattern.bandwidths()), (4, (3, 2)));
    let mut matrix = Matrix::zeros(pattern);
    for (rows, columns) in blocks {
        matrix.add_block(rows, columns, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0][..rows.len() * columns.len()]);
    }
    let mut y = [f64::NAN; 4];
    matrix.multiply(&[1.0, 10.0, 100.0, 1000.0], &mut y);
    assert_eq!(y, [56.0, 16000.0, 0.0, 12.0]);
}

#[test]
#[should_panic(expected = "in the pattern")]
fn a_block_outside_the_pattern_is_a_bug() {
    Matrix::zeros(Pattern::band(4, 1, 1)).add_block(&[0], &[3], &[1.0]);
}

#[test]
fn a_band_stops_at_the_edges() {
    assert_eq!(Pattern::band(3, 1, usize::MAX).bandwidths(), (1, 2));
}

#[test]
fn products_match_nalgebra() {
    let mut next = noise(1);
    let small = (0..10).flat_map(|m| (0..10).flat_map(move |n| [0, 1, 7].map(|k| (m, n, k))));
    for (m, n, k) in small.chain([(17, 30, 96), (30, 2, 97), (1, 33, 200), (3, 3, 200)]) {
        // Column-major storage of the transposes is row-major storage of the matrices.
        let [a, b, mut c] =
            [(m, k), (n, k), (n, m)].map(|(rows, columns)| DMatrix::from_fn(rows, columns, |_, _| next()));
        let expected = &c + &b * a.transpose();
        add_product(c.as_mut_slice(), a.as_slice(), b.as_slice(), m, n, k);
        assert!(distance(c.as_slice(), expected.as_slice()) < 1e-13, "{m} by {n}, k = {k}");
    }
}

#[test]
fn vector_operations_match_closed_forms() {
    for n in 0..20 {
        let x: Vec<f64> = (1..=n).map(f64::from).collect();
        assert_eq!(dot(&x, &x), f64::from(n * (n + 1) * (2 * n + 1) / 6));
        let mut y = x.clone();
        axpy(&mut y, -3.0, &x);
        assert_eq!(max_norm(&y), f64::from(2 * n));
    }
    for place in 0..11 {
        let mut x = [f64::INFINITY, f64::NEG_INFINITY].repeat(6)[..11].to_vec();
        assert_eq!(max_norm(&x), f64::INFINITY);
        x[place] = -f64::NAN;
        assert!(max_norm(&x).is_nan());
    }
}
