//! The subcommands that make cards and move files to and from them.

pub mod copy;
mod disks;
mod draft;
pub mod flash;
pub mod image;
pub mod list;
pub mod medium;
mod plan;
pub mod store;
pub mod upgrade;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Shows only on a terminal, and vanishes when dropped.
fn progress_bar(label: &str, bytes: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes} {eta}");
    ProgressBar::new(bytes)
        .with_style(style.expect("the template is well formed"))
        .with_message(crate::terminal::harmless(label))
        .with_finish(ProgressFinish::AndClear)
}

/// FAT keeps local time.
fn now() -> chrono::NaiveDateTime {
    chrono::Local::now().naive_local()
}
