//! Expressions compiled to a list of operations on registers, each of which holds a chunk of points.

use super::batch::{Batch, Values};
use super::graph::{Expr, Id, Node};
use super::interval::Interval;
use super::operation::{Binary, select};
use super::var::{Var, Vars};

/// The points in a chunk: enough to hide the cost of choosing an operation, and few enough to stay in the cache.
const CHUNK: usize = 128;
/// A program with very many registers takes shorter chunks, to keep to about this many numbers.
const SCRATCH: usize = 1 << 16;

/// Evaluates several expressions at many points, computing once whatever they share.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The values of the first registers, which are never written again.
    constants: Vec<f64>,
    /// A register to write, and an operation on other registers.
    code: Vec<(Id, Node)>,
    outputs: Vec<Id>,
    registers: usize,
    vars: Vars,
}

impl Program {
    /// Compiles expressions of one graph.
    pub fn new(outputs: &[Expr]) -> Self {
        let mut program = Self::default();
        let Some(first) = outputs.first() else { return program };
        let (steps, outputs) = first.graph().steps(outputs);

        // The step after which each value's register is free. Constants and outputs keep theirs.
        let mut last_use = vec![None; steps.len()];
        let mut register = vec![0; steps.len()];
        for (at, step) in steps.iter().enumerate() {
            if let Node::Constant(bits) = *step {
                register[at] = program.constants.len() as Id;
                program.constants.push(f64::from_bits(bits));
            }
            for operand in step.operands().filter(|&operand| !matches!(steps[operand as usize], Node::Constant(_))) {
                last_use[operand as usize] = Some(at);
            }
        }
        for &output in &outputs {
            last_use[output as usize] = None;
        }

        program.registers = program.constants.len();
        let mut free = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            match step {
                Node::Constant(_) => continue,
                Node::Var(var) => program.vars |= var.bit(),
                _ => {}
            }
            // Taken before the operands' are freed, so that no operation writes where it reads.
            register[at] = free.pop().unwrap_or_else(|| {
                program.registers += 1;
                program.registers as Id - 1
            });
            program.code.push((register[at], step.map(|operand| register[operand as usize])));
            for operand in step.operands().map(|operand| operand as usize) {
                if last_use[operand].take_if(|last| *last == at).is_some() {
                    free.push(register[operand]);
                }
            }
        }
        program.outputs = outputs.iter().map(|&output| register[output as usize]).collect();
        program
    }

    /// Whether it reads this variable's column.
    #[cfg(test)]
    pub fn uses(&self, var: Var) -> bool {
        self.vars & var.bit() != 0
    }

    /// Whether it reads any unknown, or a derivative of one.
    pub fn uses_unknowns(&self) -> bool {
        self.vars & Var::OF_UNKNOWNS != 0
    }

    /// Evaluates every output at every point of the batch.
    pub fn run(&self, batch: &Batch, values: &mut Values) {
        let len = batch.len();
        let chunk = (SCRATCH / self.registers.max(1)).clamp(4, CHUNK).min(len).max(1);
        values.len = len;
        values.rows.resize(self.outputs.len() * len, 0.0);
        values.registers.resize(values.registers.len().max(self.registers * chunk), 0.0);
        for (register, &constant) in values.registers.chunks_exact_mut(chunk).zip(&self.constants) {
            register.fill(constant);
        }
        for start in (0..len).step_by(chunk) {
            let count = chunk.min(len - start);
            for &(target, operation) in &self.code {
                let (below, rest) = values.registers.split_at_mut(target as usize * chunk);
                let (out, above) = rest.split_at_mut(chunk);
                let out = &mut out[..count];
                let read = |register: Id| match register.checked_sub(target + 1) {
                    Some(past) => &above[past as usize * chunk..][..count],
                    None => &below[register as usize * chunk..][..count],
                };
                match operation {
                    Node::Var(var) => out.copy_from_slice(&batch.column(var)[start..][..count]),
                    Node::Unary(op, a) => op.run(out, read(a)),
                    Node::Binary(op, a, b) => op.run(out, read(a), read(b)),
                    Node::Select(condition, a, b) => select(out, read(condition), read(a), read(b)),
                    Node::Constant(_) | Node::Symbol(_) => unreachable!("constants are not operations"),
                }
            }
            for (row, &register) in values.rows.chunks_exact_mut(len).zip(&self.outputs) {
                row[start..][..count].copy_from_slice(&values.registers[register as usize * chunk..][..count]);
            }
        }
    }

    /// Bounds on the first output over a box, in which the variables not named are 0.
    pub fn bound(&self, region: &[(Var, Interval)]) -> Interval {
        let mut registers = vec![Interval::point(0.0); self.registers];
        registers.iter_mut().zip(&self.constants).for_each(|(register, &value)| *register = Interval::point(value));
        for &(target, operation) in &self.code {
            let read = |register: Id| registers[register as usize];
            registers[target as usize] = match operation {
                Node::Var(var) => region.iter().find(|side| side.0 == var).map_or(Interval::point(0.0), |side| side.1),
                Node::Unary(op, a) => read(a).unary(op),
                Node::Binary(Binary::Mul, a, b) if a == b => read(a).squared(),
                Node::Binary(op, a, b) => read(a).binary(op, read(b)),
                Node::Select(condition, a, b) => read(condition).select(read(a), read(b)),
                Node::Constant(_) | Node::Symbol(_) => unreachable!("constants are not operations"),
            };
        }
        registers[self.outputs[0] as usize]
    }

    /// The first output where `var` takes each of some values, and the others are 0.
    pub fn along(&self, var: Var, points: &[f64]) -> Vec<f64> {
        let (mut batch, mut values) = (Batch::default(), Values::default());
        batch.resize(points.len());
        batch.column_mut(var).copy_from_slice(points);
        self.run(&batch, &mut values);
        values.rows
    }
}

impl Expr {
    /// Its value at one point, where the variables not named are 0. This compiles a [`Program`] each time.
    pub fn at(&self, point: &[(Var, f64)]) -> f64 {
        let (mut batch, mut values) = (Batch::default(), Values::default());
        batch.resize(1);
        for &(var, value) in point {
            batch.fill(var, value);
        }
        Program::new(std::slice::from_ref(self)).run(&batch, &mut values);
        values.row(0)[0]
    }
}
