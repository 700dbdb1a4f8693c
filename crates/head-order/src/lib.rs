//! Kluge's fully normalising machines.
