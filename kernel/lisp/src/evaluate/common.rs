//! Evaluating Common Lisp, which is to analyse a form by that dialect's rules.

use alloc::format;

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{FunctionKind, Trait};
use crate::code::primitive::Code::One;
use crate::code::primitive::{Primitive, Topic};

pub const EVALUATION: Topic = Topic {
    title: "Internal",
    primitives: &[
        Primitive::private("(GLOBAL-FUNCTION name)", One(global_function)),
        Primitive::private(
            "(EVAL-ONE form)",
            One(|lisp, form| lisp.eval_common(form, Value::NIL, false)),
        )
        .open(),
        Primitive::private(
            "(EVAL-ALL form)",
            One(|lisp, form| lisp.eval_common(form, Value::NIL, true)),
        )
        .open(),
    ],
};

/// What `#'name` gives.
fn global_function(lisp: &mut Lisp, name: Value) -> Outcome {
    match lisp.definition_of(name)?.kind() {
        FunctionKind::Macro | FunctionKind::Special => {
            let name = lisp.brief(name);
            Err(lisp.error(format!("{name} is a macro, not a function")))
        }
        _ => lisp.resolve(name).map(|target| target.object),
    }
}

impl Lisp {
    /// Multiple values come as a bundle. `lines` is the form's record, or nil.
    pub(crate) fn eval_spoken(&mut self, form: Value, lines: Value, wants_values: bool) -> Outcome {
        self.review_care();
        if self.task.speaks_common {
            self.eval_common(form, lines, wants_values)
        } else {
            self.eval_with(form, lines, &[])
        }
    }

    fn eval_common(&mut self, form: Value, lines: Value, wants_values: bool) -> Outcome {
        if wants_values {
            self.eval_with(form, lines, &[Trait::Lexical, Trait::Common, Trait::Values])
        } else {
            self.eval_with(form, lines, &[Trait::Lexical, Trait::Common])
        }
    }

    /// What the analyser is to make of a function's source.
    pub(crate) fn lowered(&mut self, source: Value) -> Outcome {
        if self.is_lambda_list(source) { Ok(source) } else { (self.dialect()?.lower)(self, source) }
    }
}
