//! The editors on the real kernel. `kernel/shell/tests` has the details of each key.

mod extremes;
mod keyboard;
mod terminals;
