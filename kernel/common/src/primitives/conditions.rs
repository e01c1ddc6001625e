//! Where the kernel's errors and its debugger meet the conditions of `library/conditions`.

use scute_lisp::dialect::stored_name;
use scute_lisp::primitives::Code::{One, Zero};
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{Cause, Failure, Lisp, Outcome, Value};

use crate::library::call;
use crate::variables::value_of;

pub const CONDITIONS: Topic = Topic {
    title: "Common Lisp conditions",
    primitives: &[
        // An error that the handlers have already seen.
        Primitive::private(
            "(RAISE message)",
            One(|lisp, message| {
                lisp.string(message).and_then(|text| Err(lisp.signalled_error(text)))
            }),
        ),
        // The same, but it opens the debugger even while `!*break` is off.
        Primitive::private(
            "(RAISE-IN-DEBUGGER message)",
            One(|lisp, message| {
                lisp.string(message).and_then(|text| Err(lisp.debugged_error(text)))
            }),
        ),
        // One that they have not.
        Primitive::private(
            "(FAIL message)",
            One(|lisp, message| lisp.string(message).and_then(|text| Err(lisp.error(text)))),
        ),
        // Images hold old expansions of handler-bind, which look for a late error with this.
        Primitive::private("(UNSIGNALLED-MESSAGE)", Zero(|_| Ok(Value::NIL))),
    ],
};

/// See [`scute_lisp::dialect::Dialect::watches_errors`].
pub fn watches_errors(lisp: &Lisp) -> bool {
    ["*DEBUGGER-HOOK*", "*BREAK-ON-SIGNALS*"].iter().any(|name| value_of(lisp, name).is_true())
}

/// See [`scute_lisp::dialect::Dialect::signal`].
pub fn signal(lisp: &mut Lisp, datum: Value, floor: Value) -> Outcome<()> {
    let Failure { cause, message, expected, culprit, .. } = lisp.failure().clone();
    let condition_type = lisp.intern(match cause {
        Cause::Other | Cause::Interruption(_) => "SIMPLE-ERROR",
        Cause::Type | Cause::TypeSpecifier => "TYPE-ERROR",
        Cause::Condition => "CONDITION",
        Cause::Form => "PROGRAM-ERROR",
        Cause::Jump => "CONTROL-ERROR",
        Cause::DivisionByZero => "DIVISION-BY-ZERO",
        Cause::UndefinedFunction => "UNDEFINED-FUNCTION",
        Cause::UnsetVariable => "UNBOUND-VARIABLE",
        Cause::File => "FILE-ERROR",
        Cause::Stream => "STREAM-ERROR",
        Cause::Syntax => "READER-ERROR",
        Cause::EndOfText => "END-OF-FILE",
    })?;
    let message = lisp.heap.string(&message)?;
    // The detail is what was expected, as words or as a list of one type, or else the operation.
    let (datum, detail) = match (cause, datum.as_pair()) {
        (Cause::TypeSpecifier, Some(both)) => (both.car(), lisp.list([both.cdr()])?),
        (Cause::DivisionByZero, _) => {
            (datum, culprit.map_or(Ok(Value::NIL), |name| lisp.intern(&stored_name(&name)))?)
        }
        _ => (datum, expected.map_or(Ok(Value::NIL), |words| lisp.heap.string(&words))?),
    };
    call(lisp, "SIGNAL-KERNEL-ERROR", [condition_type, message, datum, detail, floor]).map(drop)
}

/// See [`scute_lisp::dialect::Dialect::offer_restarts`].
pub fn offer_restarts(lisp: &mut Lisp, is_error: bool) -> Outcome {
    let restarts = call(lisp, "RESTARTS-WITH-DEBUGGERS", [is_error.into()])?;
    let variable = lisp.heap.intern("*%RESTARTS*")?;
    lisp.bind(variable, restarts)?;
    call(lisp, "RESTART-MENU", [])
}
