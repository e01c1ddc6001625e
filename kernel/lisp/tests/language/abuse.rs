//! Every built-in, given every wrong type, count and extreme value. None may panic, ignore
//! Ctrl-C, or leave the world broken.

use std::{sync::mpsc, thread};

use scute_lisp::{Declaration, FunctionKind, Items};

use crate::session::{Session, with_session};
use crate::watchdog::{PATIENCE, watch};

/// Made afresh for each built-in, since some will change them.
const VALUES: &str = r#"
    (let ((ring (list 'x 1)) (knot (list nil)) (infinity (times 1.0e308 10)))
      (rplacd (cdr ring) ring)
      (rplaca knot knot)
      (list 'x 1 "é%w" (list 'x 'y)
            nil t (gensym) (intern "") 0 -1 (sub1 (expt 2 60)) (minus (expt 2 60)) (expt 7 400)
            (minus (expt 2 64)) -0.5 1.0e308 infinity (difference infinity infinity) "" (cons 1 2)
            (copy '((x 1) (y . 2))) (copy '(lambda (x) x)) (lambda all ring) (cdr (getd 'car))
            (cdr (getd 'cond)) (vector) (vector 1 ring) (mkhash 1 'equal) (openstring)
            (stringstream "(") !$eof!$ ring knot
            (thistask) (let ((task (spawn 'list))) (await task) task) (mkqueue) (mklock)
            (mkbytes 2)))"#;
/// With three arguments, two of them take turns at only the first few of those.
const ORDINARY: usize = 4;

fn combinations(values: usize) -> Vec<Vec<usize>> {
    let mut all = vec![vec![]];
    for a in 0..values {
        all.extend([vec![a], vec![a; 4], vec![a; 20]]);
        all.extend((0..values).map(|b| vec![a, b]));
        for (b, c) in (0..ORDINARY).flat_map(|b| (0..ORDINARY).map(move |c| (b, c))) {
            all.extend([vec![a, b, c], vec![b, a, c], vec![b, c, a]]);
        }
    }
    all
}

fn abuse(session: &mut Session, declaration: Declaration) {
    let values = Items::of(session.eval(VALUES)).unwrap();
    let (function, name) = (declaration.function, declaration.name().replace('!', ""));
    let takes = format!("{} takes ", session.lisp.brief(function.name()));
    let mut refused_counts = Vec::new();
    for indexes in combinations(values.len()) {
        if refused_counts.contains(&indexes.len()) {
            continue;
        }
        let arguments = indexes.iter().map(|&index| { values }.nth(index).unwrap());
        let error = session.impatiently(PATIENCE, |lisp| match function.kind() {
            FunctionKind::Special | FunctionKind::Macro => {
                let (operator, operands) = (lisp.intern(&name)?, lisp.list(arguments)?);
                lisp.cons(operator, operands).and_then(|form| lisp.eval(form))
            }
            _ => lisp.call(function.into(), arguments),
        });
        if error.is_some_and(|message| message.starts_with(&takes)) {
            refused_counts.push(indexes.len());
        }
    }
    let afterwards =
        "(gcstress 0) (switchstress 0) (stoptasks) (restart!-csl nil) (sort (mapcar '(2 1) 'add1))";
    assert_eq!(session.value(afterwards), "(2 3)", "after {name}");
}

#[test]
fn no_arguments_do_any_harm() {
    with_session(|session| {
        let (tripwire, (progress, names)) = (session.lisp.tripwire(), mpsc::channel());
        thread::spawn(move || watch(tripwire, names));
        for declaration in session.lisp.declarations().to_vec() {
            progress.send(declaration.name()).unwrap();
            abuse(session, declaration);
        }
    });
}
