//! The five semantics of LAM.
