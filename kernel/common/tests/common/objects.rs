//! What SBCL cannot answer of classes and restarts: images, saving, the debugger and the MOP.

use crate::with_common;

const PROGRAM: &str = r#"
(defclass calf (cow) ((age :initarg :age :accessor age)))
(defclass cow () ((legs :initform 4 :reader legs) (herd :allocation :class :initform 1)))
(define-method-combination largest :operator max)
(defgeneric noise (x) (:method-combination largest) (:documentation "How loud it is.")
  (:method largest ((x cow)) 3) (:method largest ((x calf)) (age x)))
(defmethod initialize-instance :after ((new calf) &key (born 0)) (incf (age new) born))
(defmethod print-object ((x calf) stream) (format stream "<calf ~D>" (age x)))"#;

const USE: &str = "(let ((x (make-instance 'calf :age 2 :born 3))) (list x (legs x) (noise x)))";

#[test]
fn classes_and_methods_survive_an_image() {
    with_common(|session| {
        session.value(&format!("{PROGRAM} (defvar *old* (car {USE})) (preserve) (restart-csl t)"));
        assert_eq!(session.value(USE), "(<calf 5> 4 5)");
        session.value("(defclass cow () ((horns :initform 2) (legs :reader legs)))");
        assert_eq!(session.value("(list (legs *old*) (slot-value *old* 'horns))"), "(4 2)");
    });
}

#[test]
fn they_are_saved_as_source() {
    with_common(|session| {
        session.value(PROGRAM);
        let output = session.output(r#"(save "farm.lisp")"#);
        assert!(output.starts_with("Value: "), "{output}");
        session.value(r#"(restart-csl nil) (load "farm.lisp") (common!-lisp)"#);
        assert_eq!(session.value(USE), "(<calf 5> 4 5)");
        assert!(session.output("(help 'noise)").starts_with("(NOISE X)\n  How loud it is.\n"));
    });
}

#[test]
fn the_metaobject_protocol_describes_them() {
    with_common(|session| {
        session.value(PROGRAM);
        session.value("(defvar *calf* (find-class 'calf))");
        for (form, value) in [
            (
                "(mapcar #'class-name (mop:class-precedence-list *calf*))",
                "(CALF COW STANDARD-OBJECT T)",
            ),
            ("(mapcar #'mop:slot-definition-name (mop:class-slots *calf*))", "(LEGS HERD AGE)"),
            (
                "(mapcar #'mop:slot-definition-location (mop:class-slots *calf*))",
                "(0 (HERD . 1) 1)",
            ),
            ("(mop:slot-definition-writers (car (mop:class-direct-slots *calf*)))", "((SETF AGE))"),
            ("(mop:class-direct-subclasses (find-class 'cow))", "(#<STANDARD-CLASS CALF>)"),
            (
                "(mapcar #'mop:method-specializers (mop:generic-function-methods #'noise))",
                "((#<STANDARD-CLASS CALF>) (#<STANDARD-CLASS COW>))",
            ),
            (
                "(progn (defclass table-class (standard-class) ((table :initarg :table)))
                        (defclass row (cow) ((id :column t)) (:metaclass table-class) (:table rows))
                        (list (slot-value (find-class 'row) 'table) (legs (make-instance 'row))))",
                "((ROWS) 4)",
            ),
            (
                "(legs (make-instance (make-instance 'standard-class :direct-superclasses (list (find-class 'cow)))))",
                "4",
            ),
        ] {
            assert_eq!(session.value(form), value, "{form}");
        }
    });
}

#[test]
fn a_program_may_take_the_name_of_a_built_in_class() {
    with_common(|session| {
        session.value("(defmethod kind ((x character)) :letter) (defstruct class pupils room)");
        session.value("(defclass character () ()) (defmethod kind ((x character)) :hero)");
        let kinds = r"(list (kind #\a) (kind (make-instance 'character)) (make-class :room 1))";
        assert_eq!(session.value(kinds), "(:LETTER :HERO #S(CLASS :PUPILS NIL :ROOM 1))");
    });
}

#[test]
fn an_ordinary_function_gives_way_to_a_method_with_a_warning() {
    with_common(|session| {
        let output = session.output("(defun area (x) 0) (defmethod area ((x cons)) 1) (area '(a))");
        assert!(output.contains("WARNING: AREA was an ordinary function"), "{output}");
        assert!(output.ends_with("Value: 1\n"), "{output}");
    });
}

#[test]
fn the_debugger_lists_restarts_and_invokes_them() {
    with_common(|session| {
        session.value(
            r#"(setq |*break| t)
               (defun risky (x)
                 (restart-case (list (car x))
                   (use-value (value) :report "Use a value." value)
                   (skip () :report "Skip it." :skipped)))"#,
        );
        let output = session.output("(risky 1)\n(invoke-restart 1)");
        let menu = " 0: [USE-VALUE] Use a value.\n 1: [SKIP] Skip it.\n 2: [CONTINUE]";
        assert!(output.contains(menu) && output.ends_with("Value: :SKIPPED\n"), "{output}");
        for (lines, ending) in [
            ("(risky 1)\n(use-value 5)", "Value: 5\n"),
            ("(list (cerror \"Go on.\" \"Oh\") 2)\n(continue)", "Value: (NIL 2)\n"),
            ("(let ((x 1)) (check-type x cons) x)\n(invoke-restart 0)\n'(a)", "Value: (A)\n"),
            // A break carries on, whatever the program means by continuing.
            ("(with-simple-restart (continue \"Out.\") (break) 3)\n(continue)", "Value: 3\n"),
            ("(unwind-protect (risky 1) (princ 'tidy))\n(abort)", "TIDY\n"),
        ] {
            let output = session.output(lines);
            assert!(output.ends_with(ending), "{lines}\n{output}");
        }
    });
}

#[test]
fn a_program_can_ask_for_the_debugger_or_stand_in_for_it() {
    with_common(|session| {
        for (lines, ending) in [
            (
                "(restart-case (invoke-debugger (make-condition 'error)) (out () 1))\n\
                 (invoke-restart 'out)",
                "Value: 1\n",
            ),
            ("(let ((*break-on-signals* 'warning)) (signal 'warning) 2)\n(continue)", "Value: 2\n"),
            (
                "(block b (let ((*debugger-hook* (lambda (c hook) (return-from b (type-of c)))))
                            (car 1)))",
                "Value: TYPE-ERROR\n",
            ),
        ] {
            let output = session.output(lines);
            assert!(output.ends_with(ending), "{lines}\n{output}");
        }
    });
}

#[test]
fn the_form_of_a_make_method_sees_the_arguments() {
    with_common(|session| {
        session.value(
            "(define-method-combination noting () ((all ())) (:arguments x)
               `(call-method ,(first all) ((make-method (list ,x)))))
             (defgeneric seen (x) (:method-combination noting) (:method (x) (call-next-method)))",
        );
        assert_eq!(session.value("(seen 7)"), "(7)");
    });
}
