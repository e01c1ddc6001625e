;;; Classes as types. The rest of this chapter reaches structures, conditions and CLOS only
;;; through this file, and not at all for a built-in type.

;; The class that a specifier stands for, or nil.
(defun class-for-type (type)
  (and (symbolp type) (lineage type) type))

;; The name by which this chapter knows a class that is built in, or nil.
(defun built-in-type-name (class) nil)

(defun is-subclass-type (a b) (consp (member b (lineage a))))

;; Whether a class that is yet to be defined could inherit from both.
(defun could-share-subclass (a b)
  (and (is-subclass-type a 'condition) (is-subclass-type b 'condition)))

(defun has-class-type (x type)
  (cond ((is-a x type) t)
        ((is-instance-type type) nil)
        ((is-stream-type type) (eq (stream-type x) type))
        ((class-for-type type) nil)
        (t (expected "a type" type))))

;; A name that is not yet that of a type may be one by the time that the test is run.
(defun class-test-form (x name)
  (if (or (is-instance-type name) (get name '|structure|))
      `(is-a ,x ',name)
      `(or (is-a ,x ',name) (has-type ,x ',name))))

(defun type-of-instance (x)
  (and (consp (instance-kind x)) (caar (instance-kind x))))

;; A type and its ancestors but for t, nearest first. Nil for a name that is not such a type.
(defun lineage (type)
  (cond ((get type '|structure|) (caar (get type '|structure|)))
        ((condition-class type) (condition-lineage type))
        (t (some (lambda (line) (member type line))
                 '((null symbol) (keyword symbol) (cons list sequence)
                   (string vector array sequence) (simple-vector vector array sequence)
                   (fixnum integer rational real number) (bignum integer rational real number)
                   (ratio rational real number) (double-float float real number)
                   (single-float float real number)
                   (character) (hash-table) (function) (stream) (structure-object))))))
