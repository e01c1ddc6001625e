//! Ctrl-C. The session's clock stands still, so each comes straight after the last.

use std::time::Duration;

use crate::session::with_session;

#[test]
fn errorset_catches_the_first_but_not_a_second_soon_after() {
    with_session(|session| {
        let source = "(unwind!-protect (while t (errorset '(sleep 1)) (setq caught (add1 caught)))
                        (setq tidied t))";
        session.value("(setq caught 0)");
        let form = session.lisp.read_standard(source).unwrap();
        let error = session.impatiently(Duration::ZERO, |lisp| lisp.eval(form));
        assert_eq!(error, Some("interrupted by Ctrl-C"));
        assert_eq!(session.value("(list caught tidied)"), "(1 t)");
    });
}
