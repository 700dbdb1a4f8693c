//! The inner loop: call by need, which goes on under a λ, and into arguments, once nothing waits for a value.
//!
//! A term is λs and applications down to a variable, and the loop has that shape. Its few
//! conditional branches are predicted far better than one jump through a table.

use crate::memory::{CELL, FRAME, Memory, ONLY, TAG, WORD, fetch, frame, tag};
use crate::normal::Output;
use crate::program::{Instruction, NEXT, RESUME, kind};
use std::hint::cold_path;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Registers {
    /// The place in the code.
    pub(crate) pc: usize,
    /// The environment; or, at [`RESUME`], the neutral value in hand.
    pub(crate) env: usize,
    /// The end of the cells.
    pub(crate) hp: usize,
    /// The top of the stack.
    pub(crate) sp: usize,
    /// The number of the result's λs that are open.
    pub(crate) depth: usize,
}

/// Runs until the normal form is written, and says so; or else until the output is full, or fewer
/// than `margin` bytes of memory are free.
#[inline(never)]
pub(crate) fn run(
    code: &[Instruction],
    margin: usize,
    mut memory: Memory,
    registers: &mut Registers,
    contractions: &mut u64,
    output: &mut Output,
) -> bool {
    let Registers { mut pc, mut env, mut hp, mut sp, .. } = *registers;
    let mut beta = *contractions;
    macro_rules! allocate {
        ($first:expr, $second:expr) => {{
            memory.fill(hp, $first, $second);
            hp += CELL;
            hp - CELL
        }};
    }
    macro_rules! push {
        ($word:expr) => {{
            let word = $word;
            sp -= WORD;
            memory.set(sp, word);
        }};
    }
    let done = 'term: loop {
        if hp + margin > sp {
            cold_path();
            break false;
        }
        let mut this = fetch(code, pc);
        while this.kind & kind::LAMBDA != 0 {
            let top = memory.get(sp);
            if top & FRAME == frame::ARGUMENT {
                if this.kind & kind::USED != 0 {
                    env = allocate!(top & this.operand as usize, env);
                }
                (pc, sp, beta) = (pc + NEXT, sp + WORD, beta + 1);
            } else if top & frame::LATER == 0 {
                // A partial application is about to be shared, and so are the arguments that it has had.
                let (mut link, mut earlier) = (env, this.earlier);
                while earlier != 0 {
                    memory.set(link, memory.get(link) & !(usize::from(earlier & 1) * ONLY));
                    (link, earlier) = (memory.second(link), earlier >> 1);
                }
                memory.fill(top - frame::UPDATE, pc + tag::LAMBDA, env);
                sp += WORD;
            } else {
                cold_path();
                if top & FRAME != frame::DEPTH {
                    push!(registers.depth << 3 | frame::DEPTH);
                }
                if this.kind & kind::USED != 0 {
                    let variable = allocate!(registers.depth << 3 | tag::BOUND, 0);
                    env = allocate!(variable, env);
                }
                output.lambda(pc);
                (pc, registers.depth) = (pc + NEXT, registers.depth + 1);
                continue 'term;
            }
            this = fetch(code, pc);
        }
        while this.kind & kind::APPLICATION != 0 {
            if this.kind & kind::CLOSURE == 0 {
                push!(memory.get(memory.skip(env, this.operand)));
            } else {
                let kept = if this.kind & kind::USED == 0 { 0 } else { memory.skip(env, this.skip.into()) };
                push!(allocate!(this.operand as usize, kept) + usize::from(this.kind) % CELL);
            }
            pc += NEXT;
            this = fetch(code, pc);
        }
        let mut value = if this.kind == kind::BOUND {
            memory.get(memory.skip(env, this.operand))
        } else if this.kind & kind::LAMBDA != 0 {
            continue;
        } else if this.kind == kind::KNOWN {
            (pc, env) = (this.operand as usize, 0);
            continue;
        } else {
            cold_path();
            if pc == RESUME { env } else { allocate!(this.operand as usize, 0) }
        };
        loop {
            if value & ONLY != 0 {
                (pc, env) = (memory.get(value - ONLY) - tag::THUNK, memory.second(value - ONLY));
                memory.set(value - ONLY + WORD, 0);
                continue 'term;
            }
            let mut first = memory.get(value);
            if first & tag::NEUTRAL == 0 {
                (pc, env) = (first & !TAG, memory.second(value));
                if first & tag::THUNK != 0 {
                    // Nothing can ask for the thunk again before its update, so let go of its environment.
                    memory.set(value + WORD, 0);
                    push!(value + frame::UPDATE);
                }
                continue 'term;
            }
            macro_rules! pause_if {
                ($full:expr) => {
                    if hp + margin > sp || $full {
                        cold_path();
                        (pc, env) = (RESUME, value);
                        break 'term false;
                    }
                };
            }
            // The commonest neutral term in a result is a variable with one argument. Its path touches little.
            let top = memory.get(sp);
            if first & TAG == tag::BOUND
                && top & FRAME == frame::ARGUMENT
                && memory.get(sp + WORD) & frame::LATER != 0
                && output.applied(registers.depth - 1 - (first >> 3))
            {
                (value, sp) = (top, sp + WORD);
                continue;
            }
            // The head is neutral. Each thunk that waits gets it, applied to the arguments above.
            let mut end = sp;
            loop {
                let top = memory.get(end);
                if top & FRAME == frame::ARGUMENT {
                    end += WORD;
                    continue;
                } else if top & frame::LATER != 0 {
                    break;
                }
                while sp < end {
                    pause_if!(false);
                    (value, sp) = (allocate!(value + tag::APPLIED, memory.get(sp) & !ONLY), sp + WORD);
                }
                first = memory.get(value);
                memory.fill(top - frame::UPDATE, first, memory.second(value));
                (sp, end) = (end + WORD, end + WORD);
            }
            // Nothing else waits, so this is a part of the result.
            while end > sp {
                end -= WORD;
                memory.set(end, memory.get(end) + frame::LATER);
                output.application();
            }
            while first & TAG == tag::APPLIED {
                pause_if!(false);
                output.application();
                push!(memory.second(value) + frame::LATER);
                value = first - tag::APPLIED;
                first = memory.get(value);
            }
            pause_if!(output.is_full());
            if first & TAG == tag::BOUND {
                output.index(registers.depth - 1 - (first >> 3));
            } else {
                cold_path();
                output.free(first - tag::FREE);
            }
            let mut top = memory.get(sp);
            if top & frame::UPDATE != 0 {
                if sp + WORD == size_of_val(memory.0) {
                    break 'term true;
                }
                (registers.depth, sp) = (top >> 3, sp + WORD);
                top = memory.get(sp);
            }
            (value, sp) = (top - frame::LATER, sp + WORD);
        }
    };
    (*registers, *contractions) = (Registers { pc, env, hp, sp, depth: registers.depth }, beta);
    done
}
