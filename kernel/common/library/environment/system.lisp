;;; Time, tracing and the machine.

(defun get-internal-real-time ()
  "The microseconds since switching on."
  (|microseconds|))

(defun get-internal-run-time ()
  "The same as get-internal-real-time."
  (|microseconds|))

(defun sleep (seconds)
  "Waits."
  (|sleep| (* 1000 seconds)))

(defmacro time (form)
  "Gives the value of a form, and prints how long it took."
  (let ((start (temporary)))
    `(let ((,start (|microseconds|)))
       (multiple-value-prog1 ,form (report-time (- (|microseconds|) ,start))))))

(defun report-time (microseconds)
  (format *trace-output* "~&That took ~,6F seconds.~%" (/ microseconds 1000000)))

(defmacro trace (&rest names)
  "Makes functions print their arguments and their results."
  `(|trace| ',names))

(defmacro untrace (&rest names)
  "Undoes trace: for every function, if none is named."
  `(progn (|untrace| ,(if names `',names `(|filter| (|oblist|) #'|getd|))) t))

(defun describe (x &optional stream)
  "Says what x is."
  (format (or stream t) "~&~S is of type ~S.~%" x (type-of x))
  (values))

(defun lisp-implementation-type ()
  "The name of this Lisp."
  "Scute")
