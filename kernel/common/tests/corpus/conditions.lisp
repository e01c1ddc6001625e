;;; Conditions and their handlers.

(handler-case (error "Bad ~A: ~S" 'thing "x") (error (e) (princ-to-string e)))
;=> "Bad THING: \"x\""
(handler-case (values 1 2) (error () :failed))
;=> 1 ; 2
(list (handler-case (values 1 2) (error () :failed)))
;=> (1)
(handler-case (/ 1 0) (type-error () :type) (division-by-zero () :zero))
;=> :ZERO
(handler-case (/ 1 0) (arithmetic-error (e) (type-of e)))
;=> DIVISION-BY-ZERO
(handler-case (car 1) (type-error () :type))
;=> :TYPE
(handler-case (no-such-function) (undefined-function () :function))
;=> :FUNCTION
(handler-case no-such-variable (unbound-variable () :variable))
;=> :VARIABLE
(handler-case (funcall (lambda (x) x)) (program-error () :count))
;=> :COUNT
(handler-case (open "no-such-file") (file-error () :file))
;=> :FILE
(handler-case (handler-case (car 1) (division-by-zero () :inner)) (error () :outer))
;=> :OUTER
(handler-case (handler-case (error "one") (error () (error "two"))) (error (e) (princ-to-string e)))
;=> "two"
(handler-case (+ 1 1) (error () :failed) (:no-error (n) (* n 10)))
;=> 20
(handler-case (error "x") (error () :failed) (:no-error (n) n))
;=> :FAILED
(let (log) (handler-case (unwind-protect (error "x") (push 'tidy log)) (error () (push 'caught log))) log)
;=> (CAUGHT TIDY)
(block b (handler-case (return-from b 1) (error () 2)))
;=> 1
(catch 'out (handler-case (throw 'out 1) (error () 2)))
;=> 1
(list (ignore-errors (error "x")) (ignore-errors 1 2) (typep (nth-value 1 (ignore-errors (car 1))) 'error))
;=> (NIL 2 T)
(define-condition too-big (error) ((size :initarg :size :reader size :initform 0))
  (:report (lambda (condition stream) (format stream "~D is too big" (size condition)))))
;=> TOO-BIG
(handler-case (error 'too-big :size 9) (too-big (e) (list (size e) (princ-to-string e))))
;=> (9 "9 is too big")
(define-condition huge (too-big) ())
;=> HUGE
(handler-case (error (make-condition 'huge)) (too-big (e) (list (type-of e) (format nil "~A" e))))
;=> (HUGE "0 is too big")
(define-condition note () () (:report "Take note."))
;=> NOTE
(list (signal 'note) (handler-case (signal 'note) (error () :error) (note (c) (princ-to-string c))))
;=> (NIL "Take note.")
(let (log) (handler-bind ((note (lambda (c) (push 1 log)))) (handler-bind ((condition (lambda (c) (push 2 log)))) (signal 'note))) log)
;=> (1 2)
(let ((seen 0)) (handler-case (handler-bind ((error (lambda (c) (incf seen)))) (handler-bind ((error (lambda (c) (incf seen)))) (car 1))) (error () seen)))
;=> 2
(block b (handler-bind ((error (lambda (c) (return-from b :left)))) (error "x")))
;=> :LEFT
(handler-case (warn "Mind ~A" 'this) (warning (w) (princ-to-string w)))
;=> "Mind THIS"
(handler-case (error "a ~A" 1) (simple-error (e) (list (simple-condition-format-control e) (simple-condition-format-arguments e))))
;=> ("a ~A" (1))
(list (assert (= 1 1)) (handler-case (assert (= 1 2) () "No ~A" 'good) (error (e) (princ-to-string e))))
;=> (NIL "No GOOD")
(let ((x 1)) (handler-case (check-type x string) (type-error (e) (list (type-error-datum e) (type-error-expected-type e)))))
;=> (1 STRING)
(handler-case (ecase 3 (1 1)) (type-error (e) (type-error-datum e)))
;=> 3
