//! The programs in `examples/`, and those in the docs, on the real kernel.

mod illustrated_docs;
mod pictures;
mod text;
