//! Lisp's side of the console: the lines that it reads, and why a wait may end early.

use alloc::string::String;

use scute_console::{
    console::{self, Console},
    line_editor::{CONTINUATION, LineEditor, Purpose},
    text::Syntax,
};
use scute_lisp::host::{Interruption, Names};

use crate::files::Files;

#[derive(Default)]
pub struct Prompt {
    line_editor: LineEditor,
}

impl Prompt {
    /// See [`scute_lisp::host::Host::read_line`]. Any prompt but Lisp's own two is a program's.
    pub fn read_line(
        &mut self,
        console: &Console,
        files: &Files,
        prompt: &str,
        names: Names,
    ) -> Result<Option<String>, Interruption> {
        let purpose = match prompt {
            "> " => Purpose::Form(names),
            CONTINUATION => Purpose::RestOfForm(names),
            _ => Purpose::Answer,
        };
        self.line_editor.read(console, files, prompt, purpose).map_err(for_lisp)
    }

    pub fn expect_common_lisp(&mut self, is_common: bool) {
        self.line_editor.syntax = Syntax::new(is_common);
    }
}

pub fn for_lisp(interruption: console::Interruption) -> Interruption {
    match interruption {
        console::Interruption::ControlC => Interruption::ControlC,
        console::Interruption::InputOverflow => Interruption::InputOverflow,
        console::Interruption::LowMemory => Interruption::LowMemory,
    }
}
