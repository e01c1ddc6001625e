;;; Printing. A stream that is left out, or nil, is *standard-output*.

(defun prin1 (x &optional stream)
  "Prints x so that it can be read back."
  (put-object x stream t))

(defun princ (x &optional stream)
  "Prints x for people to read, without quotes or escapes."
  (if (or (|stringp| x) (characterp x)) (put-text x stream) (put-object x stream nil)))

(defun print (x &optional stream)
  "Like prin1, on a new line and with a space after it."
  (terpri stream)
  (prin1 x stream)
  (put-text " " stream)
  x)

(defun write (x &key stream (escape *print-escape*) readably
                  ((:base *print-base*) *print-base*) ((:case *print-case*) *print-case*)
                  ((:circle *print-circle*) *print-circle*)
                  ((:pretty *print-pretty*) *print-pretty*)
                  ((:length *print-length*) *print-length*) ((:level *print-level*) *print-level*))
  "Prints x, with the *print-...* variables given by keyword."
  (put-object x stream (or escape readably)))

(defun prin1-to-string (x)
  "What prin1 would print."
  (object-text x t))

(defun princ-to-string (x)
  "What princ would print."
  (object-text x nil))

(defun write-to-string (x &rest options)
  "What write would print."
  (with-output-to-string (stream) (apply #'write x :stream stream options)))

(defun print-object (x stream)
  "Prints x. Add a method to say how a structure of yours should be printed."
  (prin1 x stream))

;; The printer asks this of each structure. Nil leaves it to print #S(...).
(defun custom-text (instance escapes)
  (cond ((applicable-methods 'print-object nil (list instance t))
         (with-output-to-string (stream)
           (let ((*print-escape* escapes)) (call-generic 'print-object (list instance stream)))))
        ((not (is-a instance 'condition)) nil)
        (escapes (format nil "#<~A ~S>" (type-of instance) (condition-text instance)))
        (t (condition-text instance))))

(defmacro print-unreadable-object ((x stream &key type identity) &body body)
  "Prints #<, the type of x if that is wanted, what the body prints, and >."
  `(progn (format ,stream "#<~@[~S ~]" (and ,type (type-of ,x)))
          ,@body
          (format ,stream ">")))
