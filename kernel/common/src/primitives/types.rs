//! What `deftype` needs of the kernel.

use scute_lisp::primitives::Code::Zero;
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{Lisp, Outcome, Part, Value};

pub const TYPES: Topic = Topic {
    title: "Common Lisp types",
    primitives: &[Primitive::private("(FORGET-TYPE-TESTS)", Zero(forget_type_tests)).open()],
};

/// Sends back to be analysed again each function in which a `typep` was written out.
fn forget_type_tests(lisp: &mut Lisp) -> Outcome {
    let variant = lisp.intern("TYPEP/2")?;
    lisp.changed(variant, Part::Tree);
    Ok(Value::NIL)
}
