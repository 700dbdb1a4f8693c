//! A fast normalizer for the λ-calculus.
