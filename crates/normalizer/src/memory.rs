//! The machine's memory: cells grow up from the bottom, and the stack down from the top.
//!
//! An address counts bytes, so a cell's has three low bits to spare for a tag. A cell is two words.
//! The first has a tag, and the second is always an address. Address 0 is the empty environment.
//!
//! # Safety
//!
//! This is the workspace's only `unsafe` code: reads and writes are not checked against the bounds.
//! Every address is one that the machine or the collector made. The machine checks for enough
//! free bytes for the longest run of instructions before it starts one, the collector's two spaces are of one size, and the compiler
//! gives no index beyond its environment and no place beyond the code. Debug builds, and so the tests, do check.
#![allow(unsafe_code)]

use crate::program::Instruction;

/// What the first word of a cell is.
pub(crate) mod tag {
    /// An entry of an environment: a value's address. The second word is the rest.
    pub(crate) const LINK: usize = 0;
    /// The place of an application in the code. The second word is its environment.
    pub(crate) const THUNK: usize = 1;
    /// The place of a λ in the code. The second word is its environment.
    pub(crate) const LAMBDA: usize = 2;
    /// The level of a λ of the result.
    pub(crate) const BOUND: usize = 7;
    /// The address of a neutral operator. The second word is its argument.
    pub(crate) const APPLIED: usize = 5;
    /// The place of a free variable in the code.
    pub(crate) const FREE: usize = 6;
    /// A bit that those three have, and a closure has not.
    pub(crate) const NEUTRAL: usize = 4;
    /// The address to which the collector has moved the cell.
    pub(crate) const MOVED: usize = 3;
}

/// What a word on the stack is.
pub(crate) mod frame {
    /// An argument of the term in hand.
    pub(crate) const ARGUMENT: usize = 0;
    /// A thunk that waits for its value.
    pub(crate) const UPDATE: usize = 1;
    /// An argument in the result, which is yet to be normalised.
    pub(crate) const LATER: usize = 2;
    /// No address: the number of the result's λs around what lies below.
    pub(crate) const DEPTH: usize = 3;
}

pub(crate) const TAG: usize = 7;
pub(crate) const FRAME: usize = 3;
/// Set in the only reference to a thunk, in a link or on the stack. Such a thunk needs no update.
pub(crate) const ONLY: usize = 4;
pub(crate) const WORD: usize = 4;
pub(crate) const CELL: usize = 8;

pub(crate) struct Memory<'a>(pub(crate) &'a mut [u32]);

impl Memory<'_> {
    #[inline(always)]
    pub(crate) fn get(&self, address: usize) -> usize {
        debug_assert!(address.is_multiple_of(WORD) && address < size_of_val(self.0));
        // SAFETY: see the top of this file.
        unsafe { self.0.as_ptr().byte_add(address).read() as usize }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, address: usize, word: usize) {
        debug_assert!(address.is_multiple_of(WORD) && address < size_of_val(self.0));
        // SAFETY: see the top of this file.
        unsafe { self.0.as_mut_ptr().byte_add(address).write(word as u32) }
    }

    #[inline(always)]
    pub(crate) fn second(&self, cell: usize) -> usize {
        self.get(cell + WORD)
    }

    #[inline(always)]
    pub(crate) fn fill(&mut self, cell: usize, first: usize, second: usize) {
        self.set(cell, first);
        self.set(cell + WORD, second);
    }

    /// The environment `env` without its newest `n` entries.
    #[inline(always)]
    pub(crate) fn skip(&self, env: usize, n: u32) -> usize {
        let mut env = env;
        for taken in 0..4 {
            if n <= taken {
                return env;
            }
            env = self.second(env);
        }
        (4..n).fold(env, |env, _| self.second(env))
    }
}

/// The instruction at a place in the code, which counts bytes as an address does.
#[inline(always)]
pub(crate) fn fetch(code: &[Instruction], place: usize) -> &Instruction {
    debug_assert!(place.is_multiple_of(size_of::<Instruction>()) && place < size_of_val(code));
    // SAFETY: see the top of this file.
    unsafe { &*code.as_ptr().byte_add(place) }
}
