//! The `scute` command. It carries its own kernel and examples, so it runs from any folder.

#![forbid(unsafe_code)]

mod contents;
mod firmware;
mod serial;

use anyhow::Result;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Scute, the Lisp that is the whole operating system of a Raspberry Pi.
#[derive(Parser)]
#[command(name = "scute", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {}

fn main() -> ExitCode {
    obey(CommandLine::parse().command).unwrap_or_else(|error| {
        eprintln!("scute: {error:#}");
        ExitCode::FAILURE
    })
}

fn obey(command: Command) -> Result<ExitCode> {
    match command {}
}
