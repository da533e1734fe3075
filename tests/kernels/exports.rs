//! The kernels and the solvers as a bare wasm module, which module.mjs loads for the tests and the benchmark.
//! Every function reads and writes one shared array of numbers.
#![allow(unsafe_code, reason = "the lint counts an unmangled name as unsafe")]

use malla::linalg::{
    Factors, Ldlt, Lu, Matrix, Pattern, Solver, add_product_on, kernels,
    lanes::{Fast, Lanes, Plain, Quad},
};
use malla::{ErrorCode, Result};
use std::{any::TypeId, cell::RefCell};

type Solve = Box<dyn Fn(&mut [f64]) -> Result<()>>;

thread_local! {
    static NUMBERS: RefCell<Vec<f64>> = RefCell::default();
    static MATRIX: RefCell<Option<Matrix>> = RefCell::default();
    static SOLVE: RefCell<Option<Solve>> = RefCell::default();
}

/// Sets the length of the shared array, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn numbers(length: usize) -> *mut f64 {
    NUMBERS.with_borrow_mut(|numbers| {
        numbers.resize(length, 0.0);
        numbers.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn has_simd() -> bool {
    TypeId::of::<Fast>() != TypeId::of::<Plain>()
}

/// Runs a kernel, numbered as in module.mjs, with its output at the start of the array and its inputs after that.
#[unsafe(no_mangle)]
extern "C" fn kernel(index: usize, fast: bool, length: usize) {
    let run = if fast { run_kernel::<Fast> } else { run_kernel::<Plain> };
    NUMBERS.with_borrow_mut(|numbers| run(index, numbers, length));
}

fn run_kernel<L: Lanes>(index: usize, numbers: &mut [f64], n: usize) {
    let third = numbers.len() / 3;
    let (out, inputs) = numbers.split_at_mut(third);
    let (a, b) = inputs.split_at(third);
    let (left, right): (&[Quad], &[Quad]) = (a.as_chunks().0, b.as_chunks().0);
    let quads = out.as_chunks_mut().0;
    match index {
        0 => kernels::eliminate::<L>(&mut quads.as_chunks_mut().0[0], &left[..n], &right[..n], None),
        1 => kernels::eliminate::<L>(&mut quads.as_chunks_mut().0[0], &left[..n], &right[..n], left[n..].first_chunk()),
        2 => {
            let mut scaled = Vec::new();
            kernels::scale_rows::<L>(&mut scaled, &left[..n], &b[..n]);
            quads[..n].copy_from_slice(&scaled);
        }
        3 => quads[n] = kernels::clear_lane::<L>(&mut quads[..n], n % 4, &left[0]),
        4 => kernels::subtract_product::<L>(&mut quads[0], &left[..n], &b[..n]),
        5 => kernels::subtract_transposed::<L>(&mut out[..n], &left[..n], &right[0]),
        6 => out[0] = kernels::dot::<L>(&a[..n], &b[..n]),
        7 => kernels::transpose::<L>(&mut quads.as_chunks_mut().0[0], &left.as_chunks().0[0], &right[0]),
        8 => out[0] = kernels::max_norm::<L>(&a[..n]),
        _ => add_product_on::<L>(out, a, b, 1 + n % 9, 1 + n / 9 % 9, n),
    }
}

/// Makes the matrix from the array, which holds a row, a column and a value for each entry.
#[unsafe(no_mangle)]
extern "C" fn assemble(size: usize) {
    let entries = NUMBERS.take();
    let entries = entries.as_chunks().0;
    let places: Vec<_> = entries.iter().map(|&[row, column, _]| [row as u32, column as u32]).collect();
    let mut matrix = Matrix::zeros(Pattern::from_blocks(size, places.iter().map(|place| place.split_at(1))));
    entries.iter().for_each(|&[row, column, value]| matrix.add(row as usize, column as usize, value));
    MATRIX.set(Some(matrix));
}

/// Factors the matrix: as the library does if `checked`, or else as LAPACK does a band, with no scaling and no checks.
#[unsafe(no_mangle)]
extern "C" fn factor(solver: usize, checked: bool) -> u32 {
    SOLVE.set(None);
    let solver = [Solver::BandCholesky, Solver::BandLdlt, Solver::BandLu, Solver::Sparse, Solver::Cg][solver];
    let solve = MATRIX.with_borrow(|matrix| factored(matrix.as_ref().expect("there is a matrix"), solver, checked));
    status(solve.map(|solve| SOLVE.set(Some(solve))))
}

fn factored(matrix: &Matrix, solver: Solver, checked: bool) -> Result<Solve> {
    fn bare<T: 'static>(factors: Option<T>, solve: fn(&T, &mut [f64])) -> Solve {
        let factors = factors.expect("the matrix suits the solver");
        Box::new(move |x| {
            solve(&factors, x);
            Ok(())
        })
    }
    Ok(match solver {
        _ if checked => {
            let factors = Factors::new(matrix.clone(), Some(solver))?;
            Box::new(move |x| factors.solve(x).map(|solution| x.copy_from_slice(&solution)))
        }
        Solver::BandLu => bare(Lu::new(matrix)?, Lu::solve),
        _ => bare(Ldlt::new(matrix, solver == Solver::BandCholesky)?, Ldlt::solve),
    })
}

/// Replaces the load in the array by the solution. Unchecked factors need a size that is a multiple of four.
#[unsafe(no_mangle)]
extern "C" fn solve() -> u32 {
    status(SOLVE.with_borrow(|solve| NUMBERS.with_borrow_mut(|x| solve.as_ref().expect("there are factors")(x))))
}

fn status(outcome: Result<()>) -> u32 {
    match outcome.map_err(|error| error.code) {
        Ok(()) => 0,
        Err(ErrorCode::Limit) => 1,
        Err(ErrorCode::Unsupported) => 2,
        Err(_) => 3,
    }
}
