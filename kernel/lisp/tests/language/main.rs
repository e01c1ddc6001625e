//! Tests of the language that need to reach behind the prompt. Those that do not are written in
//! Lisp, in tests/lisp at the root.

mod declarations;
mod images;
mod saving;
mod session;
mod sources;
mod topics;
