//! Calculi and machines with first-class call stacks.
