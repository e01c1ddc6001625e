//! Making, taking apart and changing pairs. The rest of lists is in the library.

use scute_heap::{Value, Window};

use super::Code::{Many, One, Two};
use super::{Operation, Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;

pub const PAIRS: Topic = Topic {
    title: "Pairs and lists",
    primitives: &[
        Primitive::new(
            "(cons first rest)",
            Two(Lisp::cons),
            "Makes a pair, which puts an item on the front of a list.",
            "(cons 1 '(2 3)) => (1 2 3)",
        )
        .doing(Operation::ListOnto),
        Primitive::new(
            "(car pair)",
            One(|lisp, pair| Ok(lisp.pair(pair)?.car())),
            "The first half of a pair: the first item of a list.",
            "(car '(a b)) => a",
        )
        .doing(Operation::Car),
        Primitive::new(
            "(cdr pair)",
            One(|lisp, pair| Ok(lisp.pair(pair)?.cdr())),
            "The second half of a pair: the rest of a list.",
            "(cdr '(a b)) => (b)",
        )
        .doing(Operation::Cdr),
        Primitive::new(
            "(rplaca pair value)",
            Two(|lisp, pair, value| lisp.pair(pair).map(|half| half.set_car(value)).and(Ok(pair))),
            "Changes the car of a pair, and gives the pair.",
            "(rplaca (list 1 2) 'a) => (a 2)",
        )
        .doing(Operation::SetCar),
        Primitive::new(
            "(rplacd pair value)",
            Two(|lisp, pair, value| lisp.pair(pair).map(|half| half.set_cdr(value)).and(Ok(pair))),
            "Changes the cdr of a pair, and gives the pair.",
            "(rplacd (list 1 2) 'a) => (1 . a)",
        )
        .doing(Operation::SetCdr),
        Primitive::new(
            "(list item...)",
            Many(|lisp, items| lisp.list(items.iter())),
            "Makes a list.",
            "(list 1 (add1 1)) => (1 2)",
        )
        .doing(Operation::List),
        Primitive::new(
            "(list* first item...)",
            Many(list_onto_last),
            "Like list, but the last argument is the rest of the list.",
            "(list!* 1 2 '(3)) => (1 2 3)",
        )
        .doing(Operation::ListOnto),
    ],
};

fn list_onto_last(lisp: &mut Lisp, items: Window) -> Outcome {
    let mut items = items.iter();
    let last = items.next_back().unwrap_or(Value::NIL);
    lisp.list_onto(items, last)
}
