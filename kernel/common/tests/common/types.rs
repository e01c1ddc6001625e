//! What SBCL cannot answer about types.

use crate::with_common;

#[test]
fn a_test_that_was_written_out_follows_a_new_deftype() {
    with_common(|session| {
        session.value("(defun is-small (x) (typep x '(or null small)))");
        for (limit, answer) in [(3, "NIL"), (9, "T")] {
            session.value(&format!("(deftype small () '(integer 0 {limit}))"));
            assert_eq!(session.value("(is-small 5)"), answer);
        }
    });
}

#[test]
fn type_of_keeps_the_names_of_the_first_release() {
    with_common(|session| {
        let types = session.value(r#"(mapcar #'type-of (list 1 (expt 9 30) #\a "a" #(1)))"#);
        assert_eq!(types, "(FIXNUM BIGNUM CHARACTER STRING SIMPLE-VECTOR)");
    });
}
