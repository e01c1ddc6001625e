//! Tests of the language that need to reach behind the prompt. Those that do not are written in
//! Lisp, in tests/lisp at the root.

mod abuse;
mod arithmetic;
mod debugging;
mod declarations;
mod images;
mod interrupting;
mod round_trips;
mod saving;
mod session;
mod sharing;
mod sources;
mod topics;
mod watchdog;
