//! The native compiler, in the real kernel. The Lisp suite is also run compiled, by `lisp.rs`.

mod big_programs;
mod collector;
mod extremes;
mod figures;
mod meaning;
mod random;
mod tools;
