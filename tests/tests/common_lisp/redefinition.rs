//! What compiled code assumes of accessors and built-ins does not change what a program means.

use scute_tests::Pi;

fn common() -> Pi {
    let mut pi = Pi::boot();
    pi.value("(common!-lisp) (defstruct point x y)");
    pi
}

#[test]
fn a_running_function_sees_its_accessors_redefined() {
    let mut pi = common();
    pi.value(
        "(defun watch (point change)
           (loop for round below 3
                 collect (list (setf (point-y point) round) (point-x point))
                 do (eval change)))",
    );
    for (change, seen) in [
        ("nil", "((0 1) (1 1) (2 1))"),
        ("(defun point-x (p) (- (point-y p)))", "((0 1) (1 -1) (2 -2))"),
        ("(defun (setf point-y) (new p) (list new))", "((0 0) ((1) 0) ((2) 0))"),
    ] {
        assert_eq!(pi.value(&format!("(watch (make-point :x 1) '{change})")), seen);
    }
}

#[test]
fn a_loop_at_the_prompt_sees_an_accessor_traced_and_its_structure_changed() {
    let mut pi = common();
    let output = pi.reply("(dotimes (i 2) (point-x (make-point :x i)) (trace point-x))");
    assert!(output.contains("#S(POINT :X 1") && !output.contains(":X 0"), "{output}");
    let changing = "(loop repeat 2 collect (point-y (funcall 'make-point :x 1 :y 2))
                      do (eval '(defstruct point y x)))";
    assert_eq!(pi.value(&format!("(untrace point-x) {changing}")), "(2 2)");
}

#[test]
fn a_built_in_that_is_often_called_as_a_value_keeps_its_meaning() {
    let mut pi = common();
    pi.value("(defun often (f &rest all) (dotimes (i 2000) (apply f all)) (apply f all))");
    let calls =
        "(list (often #'+ 1 2) (often #'+ 1 2 3) (often '< 1 2) (often #'< 1 3 2) (often #'- 2))";
    assert_eq!(pi.value(calls), "(3 6 T NIL -2)");
    assert_eq!(pi.error("(often #'+ 1 'a)"), "+: expected a number, but got A");
    pi.value("(defun taken () #'abs) (often (taken) -1) (defun abs (x) (list x))");
    assert_eq!(pi.value("(often (taken) -1)"), "(-1)");
}
