//! The native compiler, in the real kernel. The Lisp suite is also run compiled, by `lisp.rs`.

mod generator;
mod random;
