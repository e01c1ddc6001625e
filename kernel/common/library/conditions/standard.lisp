;;; The types of condition that Scute comes with, their readers and their reports.

;; Each is (name parents slot...).
(defun standard-condition-types ()
  '((condition ())
    (serious-condition (condition))
    (error (serious-condition))
    (warning (condition))
    (style-warning (warning))
    (storage-condition (serious-condition))
    (simple-condition (condition) format-control format-arguments)
    (simple-error (simple-condition error))
    (simple-warning (simple-condition warning))
    (type-error (error) datum expected-type)
    (simple-type-error (simple-condition type-error))
    (program-error (error))
    (control-error (error))
    (cell-error (error) name)
    (unbound-variable (cell-error))
    (undefined-function (cell-error))
    (unbound-slot (cell-error) instance)
    (arithmetic-error (error) operation operands)
    (division-by-zero (arithmetic-error))
    (floating-point-inexact (arithmetic-error))
    (floating-point-invalid-operation (arithmetic-error))
    (floating-point-overflow (arithmetic-error))
    (floating-point-underflow (arithmetic-error))
    (file-error (error) pathname)
    (package-error (error) package)
    (stream-error (error) stream)
    (end-of-file (stream-error))
    (parse-error (error))
    (reader-error (parse-error stream-error))
    (print-not-readable (error) object)))

;; The standard does not have these, so a program may define the same names in its own way.
(defun extra-condition-types ()
  '((simple-program-error (simple-condition program-error))
    (simple-control-error (simple-condition control-error))
    (simple-parse-error (simple-condition parse-error))
    (simple-reader-error (simple-condition reader-error))
    (simple-file-error (simple-condition file-error))
    (simple-package-error (simple-condition package-error))
    (simple-stream-error (simple-condition stream-error))
    (simple-style-warning (simple-condition style-warning))))

(defun condition-part (condition type name)
  (if (is-a condition type) (local-slot condition name nil) (wrong-type condition type)))

(defun simple-condition-format-control (condition)
  "The format string of a condition that was made from one."
  (condition-part condition 'simple-condition 'format-control))

(defun simple-condition-format-arguments (condition)
  "The arguments for the format string of a condition."
  (condition-part condition 'simple-condition 'format-arguments))

(defun type-error-datum (condition)
  "What had the wrong type."
  (condition-part condition 'type-error 'datum))

(defun type-error-expected-type (condition)
  "The type that was wanted."
  (condition-part condition 'type-error 'expected-type))

(defun cell-error-name (condition)
  "The name that had no value, or no definition."
  (condition-part condition 'cell-error 'name))

(defun unbound-slot-instance (condition)
  "The object whose slot had no value."
  (condition-part condition 'unbound-slot 'instance))

(defun arithmetic-error-operation (condition)
  "The name of the function that could not do its sum, if that is known."
  (condition-part condition 'arithmetic-error 'operation))

(defun arithmetic-error-operands (condition)
  "A list of the numbers in the sum that could not be done."
  (condition-part condition 'arithmetic-error 'operands))

(defun file-error-pathname (condition)
  "The file that could not be used, if that is known."
  (condition-part condition 'file-error 'pathname))

(defun package-error-package (condition)
  "The package that an error is about, or its name."
  (condition-part condition 'package-error 'package))

(defun stream-error-stream (condition)
  "The stream that could not be used, if that is known."
  (condition-part condition 'stream-error 'stream))

(defun print-not-readable-object (condition)
  "What could not be printed so as to be read back."
  (condition-part condition 'print-not-readable 'object))

;; A format string and its arguments, for a condition that says nothing for itself.
(defun standard-report (condition)
  (flet ((report (control &rest names)
           (cons control (mapcar (lambda (name) (local-slot condition name nil)) names))))
    (cond ((is-a condition 'type-error)
           (report "expected a value of type ~S, but got ~S" 'expected-type 'datum))
          ((is-a condition 'unbound-variable) (report "unset variable: ~S" 'name))
          ((is-a condition 'undefined-function) (report "undefined function: ~S" 'name))
          ((is-a condition 'unbound-slot)
           (list "the slot ~S of an instance of ~S has no value"
                 (cell-error-name condition) (type-of (unbound-slot-instance condition))))
          ((is-a condition 'division-by-zero) (report "~@[~S: ~]division by zero" 'operation))
          ((is-a condition 'floating-point-overflow)
           (report "~@[~S: ~]the result is too big for a float" 'operation))
          ((is-a condition 'end-of-file) (report "there is no more to read~@[ from ~S~]" 'stream))
          ((is-a condition 'print-not-readable)
           (report "~S cannot be printed so as to be read back" 'object))
          (t (list "a condition of type ~S was signalled" (type-of condition))))))
