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
  (let ((is-for-people (not (or *print-escape* *print-readably*))))
    (cond ((and is-for-people (is-a x 'condition)) (report-condition x stream))
          ((and is-for-people (is-a x 'restart)) (report-restart x stream))
          ((object-summary x)
           (print-unreadable-object (x stream)
             (format stream "~{~S~^ ~}" (object-summary x))))
          (t (print-by-default x stream)))
    x))

;; What is shown between #< and >, for an object that has a name or a message.
(defun object-summary (x)
  (cond ((is-a x 'condition)
         (list (type-of x) (let ((*print-escape* nil) (*print-readably* nil))
                             (with-output-to-string (stream) (report-condition x stream)))))
        ((is-a x 'restart) (list 'restart (restart-name x)))
        ((functionp x)
         (and (as-generic x) (list (class-name (class-of x)) (fact (as-generic x) :name))))
        ((not (is-a x 'mop:metaobject)) nil)
        (t (cons (class-name (class-of x)) (metaobject-summary x)))))

(defun metaobject-summary (x)
  (cond ((is-a x 'method)
         `(,(and (fact x :generic) (fact (fact x :generic) :name))
           ,@(fact x :qualifiers)
           ,(mapcar #'specializer-name (fact x :specializers))))
        ((is-a x 'mop:eql-specializer) (list (fact x :object)))
        (t (list (fact x :name)))))

(defun specializer-name (specializer)
  (if (classp specializer) (class-designator specializer) (list 'eql (fact specializer :object))))
