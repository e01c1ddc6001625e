//! What kind of thing a value is, and whether two are the same.

use scute_heap::{Kind, Value};

use super::Code::{One, Two};
use super::{Operation, Primitive, Topic};
use crate::Lisp;
use crate::code::function::Function;
use crate::data::equal::{eq, eqn};
use crate::data::number::{is_integer, is_number};

pub const PREDICATES: Topic = Topic {
    title: "Tests",
    primitives: &[
        Primitive::new(
            "(null x)",
            One(|_, x| Ok(x.is_nil().into())),
            "Whether x is nil, which is both false and the empty list.",
            "(null '()) => t",
        )
        .doing(Operation::IsNil)
        .also("not"),
        Primitive::new(
            "(atom x)",
            One(|_, x| Ok((!x.is_pair()).into())),
            "Whether x is anything but a pair.",
            "(atom 'a) => t",
        )
        .doing(Operation::IsAtom),
        Primitive::new(
            "(pairp x)",
            One(|_, x| Ok(x.is_pair().into())),
            "Whether x is a pair.",
            "(pairp '(a)) => t",
        )
        .doing(Operation::IsPair)
        .also("consp"),
        Primitive::new(
            "(symbolp x)",
            One(|_, x| Ok(x.is_symbol().into())),
            "Whether x is a symbol.",
            "(symbolp nil) => t",
        )
        .doing(Operation::IsSymbol)
        .also("idp"),
        Primitive::new(
            "(numberp x)",
            One(|_, x| Ok(is_number(x).into())),
            "Whether x is a number.",
            "(numberp 2.5) => t",
        )
        .doing(Operation::IsNumber)
        .also("inumberp"),
        Primitive::new(
            "(fixp x)",
            One(|_, x| Ok(is_integer(x).into())),
            "Whether x is an integer.",
            "(fixp 2.0) => nil",
        )
        .doing(Operation::IsInteger)
        .also("ifixp"),
        Primitive::new(
            "(floatp x)",
            One(|_, x| Ok(x.is_float().into())),
            "Whether x is a float.",
            "(floatp 2.0) => t",
        )
        .doing(Operation::IsFloat),
        Primitive::new(
            "(bignump x)",
            One(|_, x| Ok(x.is(Kind::Bignum).into())),
            "Whether x is an integer of more than 61 bits.",
            "(bignump (expt 2 60)) => t",
        )
        .doing(Operation::IsBignum),
        Primitive::new(
            "(stringp x)",
            One(|_, x| Ok(x.as_text().is_some().into())),
            "Whether x is a string.",
            r#"(stringp "a") => t"#,
        )
        .doing(Operation::IsString),
        Primitive::new(
            "(vectorp x)",
            One(|_, x| Ok(x.is(Kind::Vector).into())),
            "Whether x is a vector.",
            "(vectorp [1 2]) => t",
        )
        .doing(Operation::IsVector),
        Primitive::new(
            "(hashp x)",
            One(|_, x| Ok(x.is(Kind::HashTable).into())),
            "Whether x is a hash table.",
            "(hashp (mkhash)) => t",
        ),
        Primitive::new(
            "(codep x)",
            One(|_, x| Ok(is_code(x).into())),
            "Whether x is a function object: a closure, or what getd gives for a primitive.",
            "(codep (cdr (getd 'car))) => t",
        ),
        Primitive::new(
            "(constantp x)",
            One(|_, x| Ok((!x.is_pair() && !x.is_symbol()).into())),
            "Whether x is neither a pair nor a symbol.",
            "(constantp 3) => t",
        ),
        Primitive::new(
            "(eq a b)",
            Two(|_, a, b| Ok(eq(a, b).into())),
            "Whether a and b are the very same thing. It suits symbols and small integers.",
            "(eq (list 1) (list 1)) => nil",
        )
        .doing(Operation::Eq),
        Primitive::new(
            "(eqn a b)",
            Two(|_, a, b| Ok(eqn(a, b).into())),
            "Like eq, but also true of numbers of one type and value.",
            "(eqn (expt 9 30) (expt 9 30)) => t",
        )
        .doing(Operation::Equal)
        .also("eql"),
        Primitive::new(
            "(equal a b)",
            Two(|lisp, a, b| lisp.equal_at_leisure(a, b).map(Value::from)),
            "Whether a and b have the same structure and contents.",
            "(equal (list 1) (list 1)) => t",
        )
        .doing(Operation::Alike),
        Primitive::new(
            "(neq a b)",
            Two(|lisp, a, b| Lisp::equal(lisp, a, b).map(|same| (!same).into())),
            "The opposite of equal.",
            "(neq 1 2) => t",
        )
        .doing(Operation::NotEqual),
        Primitive::private("(fixnump x)", One(|_, x| Ok(x.as_fixnum().is_some().into())))
            .doing(Operation::IsFixnum),
    ],
};

fn is_code(value: Value) -> bool {
    Function::of(value).is_some() || value.is(Kind::Closure)
}
