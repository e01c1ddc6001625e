;;; print-object, through which the printer prints every instance.

(defun print-object (x stream)
  "Prints x. Add a method to say how an object of yours should be printed."
  (funcall (standard-generic print-object print-plainly (t t)) x stream))

(defun print-instance (x stream)
  (when (get 'print-object '|methods|) (released-generic 'print-object))
  (print-object x stream))

;; Whether x is printed in some other way than as #S(...).
(defun has-print-method (x)
  (when (get 'print-object '|methods|) (released-generic 'print-object))
  (or (not (is-a x 'structure-object)) (consp (own-methods 'print-object x))))

(defun print-plainly (x stream)
  (cond ((or *print-escape* *print-readably*) (print-summary x stream))
        ((is-a x 'condition) (report-condition x stream))
        ((is-a x 'restart) (report-restart x stream))
        (t (print-summary x stream)))
  x)

(defun print-summary (x stream)
  (let ((summary (and (not *print-readably*) (object-summary x))))
    (if summary
        (put-text (summary-text summary) stream)
        (print-by-default x (output-stream stream)))))

(defun summary-text (summary)
  (let ((text "#<") (gap ""))
    (dolist (item summary (|concat| text ">"))
      (setq text (|concat| text gap (object-text item t)) gap " "))))

;; The prompt shows each class, method and instance, and need not start the library's printer for
;; that unless there are methods of print-object. Nil if it must.
(defun plain-object-text (x)
  (and (is-a x 'standard-object)
       (not (or (get 'print-object '|generic|) (get 'print-object '|methods|) *print-readably*
                *%has-dispatch-entries*))
       (if (is-a x 'mop:metaobject)
           (summary-text (cons (caar (instance-kind x)) (metaobject-summary x)))
           (|concat| "#<" (object-text (caar (instance-kind x)) t)
                     " {" (integer-digits (address-of x) 16) "}>"))))

;; What is shown between #< and >, for an object that has a name or a message.
(defun object-summary (x)
  (cond ((is-a x 'condition)
         (let ((stream (make-string-output-stream)) (*print-escape* nil) (*print-readably* nil))
           (report-condition x stream)
           (list (caar (instance-kind x)) (get-output-stream-string stream))))
        ((is-a x 'restart) (list 'restart (restart-name x)))
        ((functionp x)
         (and (as-generic x) (list (type-of x) (fact (as-generic x) :name))))
        ((not (is-a x 'mop:metaobject)) nil)
        (t (cons (caar (instance-kind x)) (metaobject-summary x)))))

(defun metaobject-summary (x)
  (cond ((is-a x 'method)
         `(,(and (fact x :generic) (fact (fact x :generic) :name))
           ,@(fact x :qualifiers)
           ,(|mapcar| (fact x :specializers) #'specializer-name)))
        ((is-a x 'mop:eql-specializer) (list (fact x :object)))
        (t (list (fact x :name)))))

(defun specializer-name (specializer)
  (if (classp specializer) (class-designator specializer) (list 'eql (fact specializer :object))))
