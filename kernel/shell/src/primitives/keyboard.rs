//! USB keyboards.

use scute_hal::Layout;
use scute_heap::Window;
use scute_lisp::{
    Lisp, Outcome, Value,
    primitives::{
        Code::{Many, Zero},
        Primitive, Topic,
    },
};

use super::machine;

pub const KEYBOARD: Topic = Topic {
    title: "The machine",
    primitives: &[
        Primitive::new(
            "(keyboard [layout])",
            Many(keyboard),
            "Chooses the layout of the USB keyboard, which is us, uk or de, and gives the one in \
             use. Put it in init.lsp to keep it.",
            "(keyboard 'us) => us",
        ),
        Primitive::new(
            "(keyboards)",
            Zero(|lisp| Ok(Value::count(machine(lisp).keyboards.count()))),
            "How many USB keyboards are plugged in and working.",
            "(fixp (keyboards)) => t",
        ),
    ],
};

fn name_of(layout: Layout) -> &'static str {
    match layout {
        Layout::Us => "us",
        Layout::Uk => "uk",
        Layout::German => "de",
    }
}

fn keyboard(lisp: &mut Lisp, arguments: Window) -> Outcome {
    if let Some(choice) = arguments.optional(0) {
        let name = lisp.string(choice).ok().map(str::to_lowercase);
        let layout =
            Layout::ALL.into_iter().find(|&layout| name.as_deref() == Some(name_of(layout)));
        let layout = layout.ok_or_else(|| lisp.expected("us, uk or de", choice))?;
        machine(lisp).keyboards.set_layout(layout);
    }
    let layout = machine(lisp).keyboards.layout();
    lisp.intern(name_of(layout))
}
