;;; Watching a program run. The work is done by Scute's debugger and compiler.

(defvar *%traced* nil)

(defmacro trace (&rest names)
  "Makes functions print their arguments and their results. With no names, it lists those that do."
  `(start-tracing ',names))

(defun start-tracing (names)
  (dolist (name names)
    (|trace| (list (function-symbol name)))
    (pushnew name *%traced* :test #'equal))
  (or names (reverse *%traced*)))

(defmacro untrace (&rest names)
  "Undoes trace: for every function, if none is named."
  `(stop-tracing ',names))

;; Standard Lisp may have traced some that are not listed here.
(defun stop-tracing (names)
  (|untrace| (mapcar #'function-symbol
                     (or names (append *%traced* (|filter| (|oblist|) #'|getd|)))))
  (setq *%traced* (and names (set-difference *%traced* names :test #'equal)))
  t)

(defun disassemble (function)
  "Prints the machine code of a function, given as itself, its name or a lambda form."
  (let ((code (cond ((functionp function) function)
                    ((|eqcar| function 'lambda) (coerce function 'function))
                    ((typep function '(or symbol (cons (eql setf) (cons symbol null))))
                     (fdefinition function))
                    (t (wrong-type function '(or function symbol (cons (member setf lambda))))))))
    ;; A kernel need not have the compiler, and the compiler has no code for a primitive.
    (put-text (or (and (|getd| '|disassemble|) (ignore-errors (printed-by '|disassemble| code)))
                  (format nil "~S has no machine code of its own to show.~%" code))
              nil))
  nil)

;; What a function of Standard Lisp prints.
(defun printed-by (name argument)
  (let* ((text (|openstring|))
         (outside (|wrs| text)))
    (unwind-protect (funcall name argument) (|wrs| outside))
    (take-output text)))

(defun inspect (x &rest numbers)
  "Shows what x is, and numbers its parts. Given numbers, it goes into those parts first."
  (unless (every #'integerp numbers)
    (bad-program "inspect takes one object, and then only the numbers of parts: ~S" numbers))
  (apply #'|inspect| x numbers))

(defmacro step (&rest form)
  "Runs a form a step at a time, in the debugger. There, (step) goes on by one."
  `(|step| ,@form))
