;;; A typep of a constant type is written out as the tests that it comes to.
;;;
;;; Any function may need this file in order to be analysed, so it must not use typep or typecase.

(defmacro typep/2 (form type)
  (cond ((not (is-quoted-type type)) `(has-type ,form ,type))
        ((and (symbolp (cadr type)) (type-predicate (cadr type)))
         (list (type-predicate (cadr type)) form))
        (t (let ((x (temporary)))
             `(let ((,x ,form)) ,(type-test-form x (cadr type) 0))))))

(defun is-quoted-type (form)
  (and (or (|eqcar| form 'quote) (|eqcar| form `quote)) (consp (cdr form))))

;; `depth` stops a deftype that mentions itself from being written out for ever.
(defun type-test-form (x specifier depth)
  (let ((type (core-type specifier)))
    (cond ((> depth 8) `(has-type ,x ',type))
          ((consp type) (compound-test-form x type (1+ depth)))
          ((eq type t) t)
          ((not (symbolp type)) `(has-class-type ,x ',type))
          ((type-predicate type) (list (type-predicate type) x))
          (t (class-test-form x type)))))

(defun compound-test-form (x type depth)
  (case (car type)
    (and `(and ,@(type-test-forms x (cdr type) depth)))
    (or `(or ,@(type-test-forms x (cdr type) depth)))
    (not `(not ,(type-test-form x (cadr type) depth)))
    (member `(or ,@(|mapcar| (cdr type)
                             (lambda (item)
                               (if (or (symbolp item) (fixnump item))
                                   `(eq ,x ',item)
                                   `(eql ,x ',item))))))
    (satisfies `(and (funcall ',(cadr type) ,x) t))
    (cons (let ((part (temporary)))
            `(and (consp ,x)
                  (let ((,part (|car| ,x))) ,(type-test-form part (part-type type 1) depth))
                  (let ((,part (|cdr| ,x))) ,(type-test-form part (part-type type 2) depth)))))
    ((integer rational float real) (range-test-form x type))
    ((array simple-array) (array-test-form x type))
    (t `(has-type ,x ',type))))

(defun type-test-forms (x types depth)
  (and types (cons (type-test-form x (car types) depth) (type-test-forms x (cdr types) depth))))

(defun range-test-form (x type)
  (let ((low (type-argument type 1)) (high (type-argument type 2)))
    `(and (,(if (and (eq (car type) 'integer) (fixnump low) (fixnump high))
                `fixnump
                (type-predicate (car type)))
           ,x)
          ,@(cond ((consp low) `((> ,x ',(car low)))) ((not (eq low '*)) `((>= ,x ',low))))
          ,@(cond ((consp high) `((< ,x ',(car high)))) ((not (eq high '*)) `((<= ,x ',high)))))))

(defun array-test-form (x type)
  (let ((element-type (upgraded-or-star (type-argument type 1)))
        (dimensions (type-argument type 2)))
    (or (and (eq (car type) 'simple-array)
             (|equal| dimensions '(*))
             (case element-type ((t) `(simple-vector-p ,x)) (character `(|stringp| ,x))))
        `(and (,(type-predicate (car type)) ,x) (is-array-like ,x ',element-type ',dimensions)))))
