//! What happens between runs of the inner loop: limits, collection, and the search for a loop.

use crate::collect::collect;
use crate::machine::{self, Registers};
use crate::memory::{CELL, Memory, WORD, frame};
use crate::normal::{Normal, Output};
use crate::program::{Program, START};
use headform_semantics::{Limit, Limits, Outcome, Run};
use headform_syntax::meter::{self, Spent};
use std::mem;

/// The machine behind `fast`. It keeps its memory from one run to the next.
///
/// ```
/// use headform_normalizer::{Normalizer, Program};
///
/// let program = Program::new(&r"(\x. x x) (\y. y)".parse()?).expect("the term is pure");
/// let mut normalizer = Normalizer::new();
/// let normal = normalizer.run(&program, &Default::default()).expect("it has a normal form");
/// assert_eq!((normal.size(), normal.beta()), (2, 2));
/// # Ok::<(), headform_syntax::Diagnostic>(())
/// ```
#[derive(Debug, Default)]
pub struct Normalizer {
    space: Vec<u32>,
    spare: Vec<u32>,
    output: Output,
    tiny: bool,
}

/// The bytes in a space: at first; once the run has gone on for a while, if little is live; and at most.
const FIRST: usize = 4 << 10;
const CACHED: usize = 256 << 10;
const LARGEST: usize = u32::MAX as usize - 63;
/// A space has room for this many times what is live.
const HEADROOM: usize = 4;
/// What counts as one unit of [`Limits::work`]: β-steps, or words that the collector has moved.
const STEPS_A_UNIT: usize = 32;

impl Normalizer {
    /// A normalizer that holds no memory yet.
    pub fn new() -> Normalizer {
        Normalizer::default()
    }

    pub(crate) fn with_tiny_heap() -> Normalizer {
        Normalizer { tiny: true, ..Normalizer::default() }
    }

    /// The normal form of `program`, or else the run that says why there is none.
    pub fn run<'a>(&'a mut self, program: &'a Program, limits: &Limits) -> Result<Normal<'a>, Run> {
        let mut beta = 0;
        let budget = limits.budget(program.code.len() as u64);
        let outcome =
            meter::within(budget, || self.drive(program, limits, &mut beta)).unwrap_or_else(Outcome::from);
        match limits.fuel {
            Some(fuel) if beta > fuel => Err(Run::new(Outcome::OutOfFuel(Limit::Fuel), fuel, fuel)),
            _ if outcome == Outcome::Done => Ok(Normal { output: &self.output, program, beta }),
            _ => Err(Run::new(outcome, beta, beta)),
        }
    }

    fn drive(&mut self, program: &Program, limits: &Limits, beta: &mut u64) -> Outcome {
        let kept = size_of_val(&*self.space).clamp(FIRST, CACHED);
        let mut bytes = (2 * program.margin).max(if self.tiny { 0 } else { kept });
        let mut registers = Registers { pc: START, env: 0, hp: CELL, sp: bytes - WORD, depth: 0 };
        room(&mut self.space, bytes).set(registers.sp, frame::DEPTH);
        self.output.nodes.clear();
        self.output.words.clear();
        let (mut held, mut cycle) = (meter::Held::default(), Cycle::default());
        loop {
            let before = *beta;
            self.output.pause_at = self.output.nodes.len() + CACHED;
            let done = machine::run(
                &program.code,
                program.margin,
                room(&mut self.space, bytes),
                &mut registers,
                beta,
                &mut self.output,
            );
            // A level must fit in a word beside its tag.
            meter::admit(if registers.depth < 1 << 28 { self.output.nodes.len() as u64 } else { u64::MAX });
            if done || limits.fuel.is_some_and(|fuel| *beta > fuel) {
                return Outcome::Done;
            }
            let mut steps = (*beta - before) as usize;
            if registers.hp + program.margin > registers.sp {
                let (from, to) = (room(&mut self.space, bytes), room(&mut self.spare, bytes));
                collect(from, to, &mut registers);
                mem::swap(&mut self.space, &mut self.spare);
                let live = registers.hp + bytes - registers.sp;
                steps += live / WORD;
                if live < FIRST
                    && cycle.closes(room(&mut self.space, bytes), registers, self.output.nodes.len())
                {
                    return Outcome::Loops;
                }
                bytes = self.grow(bytes, live + program.margin, limits, &mut registers, &mut held);
            }
            held.set(2 * bytes + self.output.bytes());
            meter::tick((1 + steps / STEPS_A_UNIT) as u64);
        }
    }

    /// Gives the space a size that suits what is live, and returns it.
    fn grow(
        &mut self,
        bytes: usize,
        live: usize,
        limits: &Limits,
        registers: &mut Registers,
        held: &mut meter::Held,
    ) -> usize {
        let least = live + live / 8 + 4 * CELL;
        // Leave a little of the limit for the output to grow into.
        let allowed =
            (usize::try_from(limits.memory).unwrap_or(usize::MAX).saturating_sub(self.output.bytes()) / 32
                * 15)
                .min(LARGEST);
        let wanted =
            if self.tiny { least } else { (HEADROOM * live).max((4 * bytes).min(CACHED)).min(allowed) };
        if wanted < least {
            meter::stop(Spent::Memory);
        }
        if bytes >= least && (wanted * 3 / 4..=wanted * 4).contains(&bytes) {
            return bytes;
        }
        let wanted = wanted.next_multiple_of(CELL);
        held.set(2 * wanted + self.output.bytes());
        let (stack, sp) = (registers.sp / WORD..bytes / WORD, registers.sp + wanted - bytes);
        room(&mut self.space, wanted.max(bytes)).0.copy_within(stack, sp / WORD);
        registers.sp = sp;
        if wanted < bytes {
            for space in [&mut self.space, &mut self.spare] {
                space.truncate(wanted / WORD);
                space.shrink_to_fit();
            }
        }
        wanted
    }
}

/// The first `bytes` of `space`, which grows if it must.
fn room(space: &mut Vec<u32>, bytes: usize) -> Memory<'_> {
    let words = bytes / WORD;
    if space.len() < words {
        space.reserve_exact(words - space.len());
        space.resize(words, 0);
    }
    Memory(&mut space[..words])
}

/// Brent's cycle detection, on the small states that the collector leaves.
#[derive(Default)]
struct Cycle {
    saved: (Vec<u32>, usize),
    sampled: u64,
}

impl Cycle {
    fn closes(&mut self, memory: Memory, registers: Registers, written: usize) -> bool {
        let Registers { pc, env, hp, sp, depth } = registers;
        let (cells, stack) = (&memory.0[..hp / WORD], &memory.0[sp / WORD..]);
        let state = ([&[pc, env, hp, depth].map(|word| word as u32), cells, stack].concat(), written);
        self.sampled += 1;
        let closes = state == self.saved;
        if self.sampled.is_power_of_two() {
            self.saved = state;
        }
        closes
    }
}
