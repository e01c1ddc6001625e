//! The native compiler, in the real kernel. The Lisp suite is also run compiled, by `lisp.rs`.

mod collector;
mod extremes;
mod figures;
mod meaning;
mod random;
mod tools;
