//! A term as code: one instruction for each node, in prefix order.

use crate::compile::compile;
use crate::memory::{CELL, WORD};
use headform_syntax::{Name, Op, Term, meter};

/// A pure term, ready for a [`Normalizer`](crate::Normalizer).
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) code: Vec<Instruction>,
    /// The most memory that the machine can take between two checks, in bytes.
    pub(crate) margin: usize,
    /// The node of each instruction from [`START`] on, for its name.
    ops: Vec<Op>,
    _held: meter::Held,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(8))]
pub(crate) struct Instruction {
    pub(crate) kind: u8,
    /// For a closure, how many entries of the environment it does without.
    pub(crate) skip: u8,
    /// For a λ, a bit for each entry that the λs just before it made, the newest lowest, if it may be `ONLY`.
    pub(crate) earlier: u16,
    /// An index in the environment; the first word of a cell; a place; or, for a λ, a mask for its argument.
    pub(crate) operand: u32,
}

/// The bits of an instruction's kind. An application to a new thunk has `ONLY` too.
pub(crate) mod kind {
    /// A variable in the environment.
    pub(crate) const BOUND: u8 = 0;
    /// A variable that can only be one closed λ.
    pub(crate) const KNOWN: u8 = 1;
    pub(crate) const FREE: u8 = 8;
    pub(crate) const LAMBDA: u8 = 16;
    pub(crate) const APPLICATION: u8 = 32;
    /// An application whose argument is not in the environment.
    pub(crate) const CLOSURE: u8 = 64;
    /// A λ that makes an entry in the environment, or a closure that keeps some of it.
    pub(crate) const USED: u8 = 128;
}

/// The place of the instruction that goes on from a neutral value, and that of a term's first.
pub(crate) const RESUME: usize = 0;
pub(crate) const START: usize = NEXT;
pub(crate) const NEXT: usize = size_of::<Instruction>();

impl Program {
    /// Compiles `term`, if it has only variables, λs and applications, and fewer than 2²⁶ of them.
    pub fn new(term: &Term) -> Option<Program> {
        let size = usize::try_from(term.size()).ok().filter(|size| *size < 1 << 26)?;
        let mut held = meter::Held::default();
        held.set(size * (size_of::<Op>() + size_of::<Instruction>()));
        let ops = term.to_ops()?;
        let longest = ops
            .chunk_by(|a, b| std::mem::discriminant(a) == std::mem::discriminant(b))
            .map(<[Op]>::len)
            .max()?;
        Some(Program { code: compile(&ops), margin: 2 * (CELL + WORD) * (longest + 2), ops, _held: held })
    }

    /// The name of the λ or free variable at `place`.
    pub(crate) fn name(&self, place: u32) -> Name {
        match self.ops[(place as usize - START) / NEXT] {
            Op::Lam(x) | Op::Free(x) => x,
            _ => unreachable!("only a λ or a free variable is asked for its name"),
        }
    }
}
