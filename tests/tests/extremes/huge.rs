//! Forms, lists and integers of the greatest sizes give a value or an error, and can be stopped.

use scute_tests::{Board, Setup};

const FULL: &str = "out of memory: the kernel's working space is full";

#[test]
fn a_wide_form_gives_a_value_or_an_error() {
    let mut pi = Setup::new().with_little_ram().boot();
    pi.value(
        "(de many (n item) (let (items) (dotimes (i n items) (setq items (cons item items)))))",
    );
    let forms = [
        "`(plus ,@(many n 1))",
        "`(progn (list ,@(many n 'tab)))",
        "`(let ,(many n 'x) 1)",
        "`((lambda ,(many n 'x) 1))",
        "`((lambda (&optional ,@(many n 'x)) 1))",
        "`(funcall (lambda (&optional ,@(many n 'x)) 1))",
        "`((lambda all 1) ,@(many n 1))",
        "`(prog ,(many n 'x))",
        "`(prog () ,@(many n 'label) (funcall (lambda () (return 1))))",
        "`(prog () ,@(many n '(prog ())))",
        "`(setq ,@(many (times 2 n) 'tab))",
        "`(when t ,@(many n 1))",
        "`(list ,@(many n '(lambda ())))",
        "`(list ,@(many n '(quote)))",
        "`(and ,@(many n 1))",
        "`(cond ,@(many n '(nil)))",
        "(list '!` (many n '(!, tab)))",
        "`(!T!A!G!B!O!D!Y ,@(many n 1))",
        "`(!E!V!A!L '(!F!L!E!T ,(many n '(f ())) 1))",
        "`(!E!V!A!L '(!L!A!B!E!L!S ,(many n '(f ())) 1))",
    ];
    pi.value("(common!-lisp) (standard-lisp)");
    for form in forms {
        for width in [30_000, 110_000, 330_000] {
            let attempt = format!("(outputstring (errorset {form} nil nil))");
            pi.run(&format!("(let ((n {width})) (null {attempt}))"));
            assert_eq!(pi.value("(de f (x) (add1 x)) (f 1)"), "2", "after {form} of {width}");
        }
    }
    assert_eq!(pi.value("(eval `(plus ,@(many 30000 1)))"), "30000");
    assert_eq!(pi.error("(eval `(plus ,@(many 600000 1)))"), FULL);
}

#[test]
fn the_widest_forms_leave_the_smallest_board_working() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    pi.value("(setq l nil) (dotimes (i 1100000) (setq l (cons 1 l)))");
    assert_eq!(pi.error("(eval (cons 'plus l))"), FULL);
    assert_eq!(pi.value("(dotimes (i 900000) (setq l (cdr l))) (eval (cons 'plus l))"), "200000");
    pi.value("(setq l nil) (dotimes (i 2000000) (setq l (cons 'x l)))");
    pi.error("(eval `(let ,l 1))");
    assert_eq!(pi.value("(length l)"), "2000000");
}

#[test]
fn long_names_fill_no_backtrace() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    pi.value(
        r#"(setq name "x")
           (dotimes (i 22) (setq name (concat name name)))
           (null (setq name (intern name)))
           (null (eval `(de ,name (n) (add1 (if (zerop n) (car n) (,name (sub1 n)))))))"#,
    );
    assert_eq!(pi.error("(funcall name 30)"), "car: expected a pair, but got 0");
}

/// Each of these takes a billion instructions or more, so the key arrives long before it ends.
#[test]
fn control_c_stops_one_operation_on_huge_integers() {
    let mut pi = Setup::new().boot();
    pi.value(
        "(null (setq a (random (leftshift 1 4000000)) b (random (leftshift 1 2000000))
                     digits (stringjoin (mapcar (explode (expt 7 12000)) (lambda (d) (tostring (expt 3 200)))) \"\")))
         (common!-lisp) (standard-lisp)",
    );
    for operation in [
        "(gcdn a b)",
        "(times b (add1 b))",
        "(quotient a b)",
        "(expt 3 2600000)",
        "(isqrt a)",
        "(tostring a)",
        "(printf \"%d\" a)",
        "(compress (explodec digits))",
        "(cl!:!/ a b)",
        "(!P!R!I!N!C!-!T!O!-!S!T!R!I!N!G a)",
    ] {
        pi.send(format!("(progn (setq done nil) (print 'begun) {operation} (setq done t))\n"));
        pi.wait_for("\nbegun\n");
        pi.send("\x03");
        assert!(pi.wait_for_prompt().contains("interrupted by Ctrl-C"), "{operation}");
        assert_eq!(pi.value("done"), "nil", "{operation}");
    }
}
