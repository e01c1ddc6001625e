;;; Documentation strings. A function's is in its source, and a metaobject's is one of its facts.
;;;
;;; The others, and any that a program stores, are kept as an association list by kind: on a
;;; symbol's |documentation| property, or for other objects in a table.

(defvar *%documentation* nil)

(defun stored-documentation (x)
  (if (symbolp x) (get x '|documentation|) (and *%documentation* (gethash x *%documentation*))))

(defun store-documentation (x kind string)
  (let ((entries (acons kind string (without (assoc kind (stored-documentation x))
                                            (stored-documentation x)))))
    (if (symbolp x)
        (|put| x '|documentation| entries)
        (setf (gethash x (or *%documentation* (setq *%documentation* (make-hash-table :test 'eq))))
              entries))))

;; For a defining form, which leaves an earlier string alone unless it has one.
(defun note-documentation (x kind string)
  (when string (set-documentation-by-default string x kind)))

;; The object and the kind that a string is kept under, since it can be asked for in several ways.
(defun documentation-owner (x kind)
  (let* ((name (if (consp x) (function-symbol x) x))
         (class (and (symbolp name) (member kind '(type structure)) (get name '|class|))))
    (cond ((and (symbolp name) (eq kind 'function) (eq (operator-kind name) :function))
           (cons (or (generic-named x) (global-function name)) t))
          ((and class (is-standard-class class)) (cons class t))
          ((symbolp name) (cons name (if (eq kind 'structure) 'type kind)))
          ((and (classp x) (not (is-standard-class x))) (cons (fact x :name) 'type))
          ((and (is-a x 'method-combination) (member kind '(t method-combination)))
           (cons (fact x :name) 'method-combination))
          (t (cons (or (as-generic x) x) (if (member kind '(function type)) t kind))))))

(defun has-facts (x) (or (is-a x 'mop:metaobject) (dispatcher-state x)))

(defun documentation (x kind)
  "The documentation string of x as a function, variable, type, structure, setf, compiler-macro or
   method-combination, or nil. With t for the kind, x is the object itself."
  (funcall (standard-generic documentation documentation-by-default (t t)) x kind))

(defun documentation-by-default (x kind)
  (destructuring-bind (owner . kind) (documentation-owner x kind)
    (let ((entry (assoc kind (stored-documentation owner))))
      (cond (entry (cdr entry))
            ((and (eq kind t) (has-facts owner)) (fact owner :documentation))
            ((and (eq kind t) (packagep owner)) (package-documentation owner))
            ((and (eq kind t) (functionp owner)) (source-documentation (function-source owner)))
            ((and (eq kind 'function) (symbolp owner))
             (source-documentation (cdr (|getd| owner))))))))

(defun function-source (function)
  (if (built-in-name function)
      (cdr (|getd| (|private_name| (built-in-name function))))
      (source-behind function)))

(defun source-documentation (source)
  (and (consp source)
       (body-documentation (nthcdr (if (member (car source) '(defun defmacro)) 3 2) source))))

(defun (setf documentation) (string x kind)
  "Stores a documentation string."
  (funcall (standard-generic (setf documentation) set-documentation-by-default (t t t))
           string x kind))

(defun set-documentation-by-default (string x kind)
  (destructuring-bind (owner . kind) (documentation-owner x kind)
    (cond ((and (eq kind t) (has-facts owner)) (set-facts owner :documentation string))
          ((and (eq kind t) (packagep owner)) (set-package-documentation owner string))
          (t (store-documentation owner kind string))))
  string)
