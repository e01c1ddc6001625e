;;; Compiling a function, and the warnings of a compilation.
;;;
;;; A function may be defined later in the same *unit*, so calls are judged when that ends.

;; Nil outside a unit. Inside, a table from a function's symbol to what is known of it.
(defvar *%unit* nil)

;; The name of the definition that is being compiled, or nil.
(defvar *%compiling* nil)

;; The variables that have been reported for that definition.
(defvar *%reported-variables* nil)

;; What is known is (bounds . calls). The bounds are as for check-shape, and each call is
;; (count . caller), where the count is nil for #'name.
(defun unit-entry (name)
  (or (gethash name *%unit*) (setf (gethash name *%unit*) (list nil))))

(defun note-definition (name parameters)
  (when *%unit* (rplaca (unit-entry name) (pattern-bounds parameters))))

(defun note-call (name count environment)
  (when (and *%unit* (symbolp name) (eq (plain-name name) name)
             (not (local-operator-meaning name environment)))
    (let ((entry (unit-entry name)))
      (unless (|assoc| count (cdr entry)) (push (cons count *%compiling*) (cdr entry))))))

(defun note-variable (name environment)
  (unless (or (constantp name) (is-proclaimed-special name) (boundp name)
              (local-variable-meaning name environment) (|memq| name *%reported-variables*))
    (push name *%reported-variables*)
    (warn "~@[In ~S: ~]undefined variable ~S" *%compiling* name)))

(defun warn-of-style (control &rest arguments)
  (warn 'simple-style-warning :format-control control :format-arguments arguments))

(defun definition-bounds (definition)
  (let ((arity (definition-arity definition)))
    (cond ((|eqcar| arity 'defun) (pattern-bounds (caddr arity)))
          ((integerp (car arity)) arity))))

;; Standard Lisp's function of the same name counts, since a call would find it.
(defun judge-calls (name bounds calls)
  (let ((definition (or (operator-within name nil) (built-in-companion name ""))))
    (unless (or bounds definition (has-counterpart name))
      (warn-of-style "~@[In ~S: ~]undefined function ~S" (cdar calls) (function-name-of name)))
    (destructuring-bind (&optional least . most) (or bounds (definition-bounds definition))
      (dolist (call (and least calls))
        (when (and (car call) (not (<= least (car call) (or most (car call)))))
          (warn "~@[In ~S: ~]~S takes ~A, but is called with ~D"
                (cdr call) (function-name-of name) (count-in-words least most) (car call)))))))

(defun has-counterpart (name)
  (let ((other (|intern| (string-downcase name))))
    (and (|getd| other) t)))

(defun count-in-words (least most)
  (cond ((null most) (format nil "at least ~D argument~:P" least))
        ((= least most) (format nil "~D argument~:P" least))
        (t (format nil "~D to ~D arguments" least most))))

(defun call-in-unit (function is-separate)
  (if (and *%unit* (not is-separate))
      (funcall function)
      (let ((*%unit* (make-hash-table :test 'eq)))
        (multiple-value-prog1 (funcall function)
          (maphash (lambda (name entry)
                     (when (cdr entry) (judge-calls name (car entry) (cdr entry))))
                   *%unit*)))))

(defmacro with-compilation-unit ((&key override &allow-other-keys) &body body)
  "Runs the body, and only then warns of the undefined functions that its compilations have met."
  `(call-in-unit (lambda () (progn ,@body)) ,override))

;; Gives the function's value, whether there were warnings, and whether any was not one of style.
(defun call-noting-warnings (function)
  (let ((has-warned nil) (has-failed nil) (*%compiling* nil) (*%reported-variables* nil))
    (values (handler-bind ((warning (lambda (condition)
                                      (setq has-warned t)
                                      (unless (typep condition 'style-warning)
                                        (setq has-failed t)))))
              (call-in-unit function nil))
            has-warned
            has-failed)))

(defun compiled-lambda (name form)
  (let ((*%compiling* name) (*%load-time-hook* nil))
    (when name (note-definition (function-symbol name) (cadr form)))
    (let ((function (expand-all (list 'function form) nil)))
      (eval (if (|eqcar| function 'function) function `(lambda (&rest ,(temporary)) ,function))))))

(defun compile (name &optional (definition nil has-definition))
  "Compiles a function now. With a lambda form, it defines the name as that, or gives it for nil.
   It also says whether there were warnings, and whether any of them was serious."
  (call-noting-warnings
   (lambda ()
     (let ((function (cond ((not has-definition) (fdefinition name))
                           ((functionp definition) definition)
                           ((|eqcar| definition 'lambda) (compiled-lambda name definition))
                           (t (wrong-type definition '(or function (cons (eql lambda) list)))))))
       (|compile| (list function))
       (cond ((not (and name has-definition)))
             ((and (symbolp name) (macro-function name)) (setf (macro-function name) function))
             (t (setf (fdefinition name) function)))
       (or name function)))))
