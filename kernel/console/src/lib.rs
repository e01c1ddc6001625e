//! The console: the serial line, the text on the screen, and the two editors.
//!
//! 1. It knows nothing of Lisp but how its source looks, and nothing of the card. What it needs
//!    of either comes through [`Storage`], [`console::Service`] and [`text::Names`].
//! 2. The serial line may lead to a script or a log. It is sent no escape sequence until it has
//!    sent one, except by the full-screen editor, and no answer from it is ever waited for.
//! 3. It waits only through a [`console::Waiter`], with nothing borrowed, so that other work can
//!    run, print and draw while an editor waits for a key.
//!
//! A module imports only from those above it in this table.
//!
//! | Module | Job |
//! |---|---|
//! | [`terminal`] | Keys from bytes, rows of characters, and the escape sequences that draw them |
//! | [`screen`] | The monitor: a terminal that shares its pixels with the picture |
//! | [`console`] | Keys in, and text out to every terminal |
//! | [`text`] | Source while it is being typed: brackets, colours, indentation and undo |
//! | `storage` | Files, as the editors see them |
//! | `completion` | What Tab does |
//! | [`line_editor`], [`editor`] | Editing at a prompt, and on the full screen |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod completion;
pub mod console;
pub mod editor;
pub mod line_editor;
pub mod screen;
mod storage;
pub mod terminal;
pub mod text;

pub use storage::{LineEnd, Storage};
