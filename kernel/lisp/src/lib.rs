//! The language: reader, printer, analyser, evaluator, primitives and images.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod host;
