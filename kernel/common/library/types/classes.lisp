;;; Classes as types. The rest of this chapter reaches structures, conditions and CLOS only
;;; through this file, and not at all for a built-in type.

;; The class that a specifier stands for, or nil.
(defun class-for-type (type)
  (if (symbolp type) (class-named type) (and (classp type) type)))

;; The name by which this chapter knows a class that is built in, or nil.
(defun built-in-type-name (class)
  (and (is-a class 'built-in-class) (fact class :name)))

(defun is-subclass-type (a b) (subclassp a b))

;; Whether a class that is yet to be defined could inherit from both.
(defun could-share-subclass (a b)
  (or (and (is-a a 'mop:condition-class) (is-a b 'mop:condition-class))
      (and (is-standard-class a) (is-standard-class b))))

(defun has-class-type (x type)
  (cond ((is-a x type) t)
        ((is-instance-type type) nil)
        ((is-stream-type type) (eq (stream-type x) type))
        ((and (symbolp type) (not (get type '|class|))
              (or (get type '|structure|) (condition-class type)))
         nil)
        ((class-for-type type) (inherits (dispatch-class x) (class-for-type type)))
        (t (expected "a type" type))))

;; A name that is not yet that of a type may be one by the time that the test is run.
(defun class-test-form (x name)
  (cond ((or (is-instance-type name) (get name '|structure|)) `(is-a ,x ',name))
        ((get name '|class|) `(or (is-a ,x ',name) (has-standard-class ,x ',name)))
        (t `(or (is-a ,x ',name) (has-type ,x ',name)))))

;; Quicker than has-type, while the name is still that of a class.
(defun has-standard-class (x name)
  (let ((class (get name '|class|)))
    (if (is-a class 'standard-class) (inherits (class-of x) class) (has-type x name))))

(defun type-of-instance (x)
  (let ((instance (if (functionp x) (dispatcher-state (as-generic x)) x)))
    (and (consp (instance-kind instance)) (caar (instance-kind instance)))))

;; A structure or a condition must be defined after those that it inherits from.
(defun count-named-ancestors (name)
  (cond ((get name '|structure|) (length (structure-lineage (get name '|structure|))))
        ((get name '|typed structure|) (length (get name '|typed structure|)))
        ((condition-class name) (length (condition-lineage name)))
        (t 0)))
