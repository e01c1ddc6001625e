;;; Where the printer meets print-object methods and conditions.

(defun print-object (x stream)
  "Prints x. Add a method to say how a structure of yours should be printed."
  (print-by-default x (output-stream stream))
  x)

(defun has-print-method (x) (applicable-methods 'print-object nil (list x t)))

(defun print-instance (x stream)
  (cond ((has-print-method x) (call-generic 'print-object (list x stream)))
        ((not (is-a x 'condition)) (print-by-default x stream))
        ((is-escaping) (format stream "#<~A ~S>" (type-of x) (condition-text x)))
        (t (put-text (condition-text x) stream))))

(defun structure-slot-values (x) (mapcar #'cons (cdr (instance-kind x)) (cdr (instance-fields x))))
