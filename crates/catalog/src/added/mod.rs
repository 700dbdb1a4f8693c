//! Your own semantics. Each is a file in this folder with a function `engine`, and a line below.
//! `cargo xtask new NAME` writes both.

macro_rules! added {
    ($($module:ident,)*) => {
        $(mod $module;)*
        pub(crate) const ADDED: &[fn() -> headform_semantics::Engine] = &[$($module::engine),*];
    };
}

added! {}
