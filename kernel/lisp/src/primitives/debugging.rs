//! The debugger and its commands. `library/debugging.lsp` has `step`.

use alloc::format;

use scute_heap::{Value, Window};

use super::inspect::inspect;
use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::dependant::Part;
use crate::code::function::Trait;
use crate::code::operation::Operation;
use crate::code::primitive::Code::{Many, One, Two, Zero};
use crate::code::primitive::{Primitive, Topic};
use crate::data::task_objects::TaskObject;
use crate::prompt::debugger::Command;
use crate::text::print::Style;

pub const DEBUGGING: Topic = Topic {
    title: "Debugging",
    primitives: &[
        Primitive::new(
            "(break [message] argument...)",
            Many(break_here),
            "Opens the debugger, a prompt at which the program's variables can be read and set. \
             Given a task, it stops that one instead.",
            r#"(break "about to divide")"#,
        )
        .doing(Operation::Break)
        .open(),
        Primitive::new(
            "(continue)",
            Zero(|lisp| lisp.command(Command::Continue, Value::NIL)),
            "Leaves the debugger and carries on. After an error it looks again for a missing name, \
             or else calls the innermost function again.",
            "(continue)",
        ),
        Primitive::new(
            "(abort)",
            Zero(|lisp| lisp.command(Command::Abort, Value::NIL)),
            "Leaves the debugger and gives up what it stopped. Cleanups are run.",
            "(abort)",
        ),
        Primitive::new(
            "(frames [count])",
            Many(|lisp, arguments| {
                let count = arguments.optional(0).map(|count| lisp.count(count)).transpose()?;
                lisp.show_frames(count).and(Ok(Value::NIL))
            }),
            "In the debugger, lists the calls that are under way, innermost first.",
            "(frames)",
        ),
        Primitive::new(
            "(frame number)",
            One(|lisp, number| {
                lisp.count(number).and_then(|it| lisp.select_frame(it)).and(Ok(number))
            }),
            "In the debugger, selects the call whose variables are used.",
            "(frame 1)",
        ),
        Primitive::new(
            "(locals)",
            Zero(|lisp| lisp.show_locals().and(Ok(Value::NIL))),
            "In the debugger, shows the selected call's variables.",
            "(locals)",
        ),
        Primitive::new(
            "(giveback value)",
            One(|lisp, value| lisp.command(Command::GiveBack, value)),
            "Leaves the debugger, and makes the selected call return the value.",
            "(giveback 0)",
        ),
        Primitive::new(
            "(retry)",
            Zero(|lisp| lisp.command(Command::Retry, Value::NIL)),
            "Leaves the debugger, and starts the selected call again, with its function and its \
             parameters as they are now.",
            "(retry)",
        ),
        Primitive::new(
            "(stepover)",
            Zero(|lisp| lisp.step_command(Command::StepOver)),
            "While stepping, runs the form that is shown without stopping inside it.",
            "(stepover)",
        ),
        Primitive::new(
            "(keepvariables name)",
            One(keep_variables),
            "Compiles a function, until it is redefined, so that a backtrace has all its arguments \
             and the debugger can set its variables.",
            "(progn (de double (n) (times 2 n)) (keepvariables 'double)) => double",
        )
        .open(),
        Primitive::new(
            "(inspect x number...)",
            Many(inspect),
            "Shows what x is, and numbers its parts. Given numbers, it goes into those parts first. \
             Gives what it showed.",
            "(inspect '(a [b c]) 1) => [b c]",
        ),
        Primitive::private("(step_once)", Zero(|lisp| lisp.step_command(Command::Step))),
        Primitive::private("(step_through form)", One(Lisp::step_through)).open(),
        Primitive::private("(step_into form)", One(Lisp::step_into)).open(),
        Primitive::private("(step_out depth value)", Two(Lisp::step_out))
            .doing(Operation::PassValues)
            .open(),
        Primitive::private("(stepping_copy name)", One(Lisp::stepping_copy)),
    ],
};

fn break_here(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let first = arguments.optional(0);
    match first.and_then(TaskObject::of) {
        Some(task) if task != lisp.task.object => lisp.break_into(task)?,
        None if first.is_some() => {
            let message = message(lisp, arguments)?;
            let message = lisp.text(message, Style::PLAIN)?;
            lisp.take_a_break(&format!("Break: {message}"))?
        }
        _ => lisp.take_a_break("Break")?,
    }
    Ok(Value::NIL)
}

/// Common Lisp's `break` takes what its `format` does.
fn message(lisp: &mut Lisp, arguments: Window) -> Outcome {
    if lisp.speaks_common() {
        let format = lisp.heap.intern("FORMAT")?.built_in();
        lisp.call(format, [Value::NIL].into_iter().chain(arguments.iter()))
    } else if arguments.len() == 1 {
        Ok(arguments.get(0))
    } else {
        lisp.list(arguments.iter())
    }
}

fn keep_variables(lisp: &mut Lisp, name: Value) -> Outcome {
    let function = lisp.lambda_behind(name)?.filter(|function| !function.is_library());
    let function = function.ok_or_else(|| lisp.expected("a function of your own", name))?;
    for function in [Some(function), function.twin()].into_iter().flatten() {
        function.set(Trait::Keeping, true);
        lisp.changed(function.into(), Part::Code);
    }
    Ok(name)
}
