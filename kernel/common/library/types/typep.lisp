;;; Whether an object is of a type that is not known until the program runs.

(defun typep (x type &optional environment)
  "Whether x is of a type, such as integer, (or null cons), (integer 0 9) or a class."
  (values (has-type x type)))

(defun has-type (x type)
  (if (symbolp type)
      (let ((predicate (type-predicate type)))
        (cond (predicate (funcall predicate x))
              ((is-defined-type type) (has-type x (expand-type type)))
              (t (has-class-type x type))))
      (let ((core (core-type type)))
        (cond ((consp core) (has-compound-type x core))
              ((symbolp core) (has-type x core))
              (t (has-class-type x core))))))

(defun has-compound-type (x type)
  (case (car type)
    (and (dolist (part (cdr type) t) (unless (has-type x part) (return nil))))
    (or (dolist (part (cdr type) nil) (when (has-type x part) (return t))))
    (not (not (has-type x (cadr type))))
    (member (consp (member x (cdr type))))
    (satisfies (and (funcall (cadr type) x) t))
    (cons (and (consp x)
               (has-type (car x) (part-type type 1))
               (has-type (cdr x) (part-type type 2))))
    ((integer rational float real) (and (has-type x (car type)) (is-within-bounds x type)))
    (complex (and (is-complex x)
                  (has-type (realpart x) (part-type type 1))
                  (has-type (imagpart x) (part-type type 1))))
    ((array simple-array)
     (and (has-type x (car type))
          (is-array-like x (upgraded-or-star (type-argument type 1)) (type-argument type 2))))
    (t (expected "a type that objects can be tested for" type))))

;; A bound in a list is exclusive.
(defun is-within-bounds (number type)
  (let ((low (type-argument type 1)) (high (type-argument type 2)))
    (and (cond ((eq low '*)) ((consp low) (> number (car low))) (t (>= number low)))
         (cond ((eq high '*)) ((consp high) (< number (car high))) (t (<= number high))))))

;; It calls by name, so that the compiler does not look into subtypep whenever it compiles this.
(defun upgraded-or-star (element-type)
  (if (|memq| element-type '(* t character bit))
      element-type
      (funcall `upgraded-array-element-type element-type)))

(defun is-array-like (array element-type dimensions)
  (and (or (eq element-type '*) (|equal| element-type (array-element-type array)))
       (cond ((eq dimensions '*))
             ((|equal| dimensions '(*)) (vectorp array))
             (t (do-dimensions-fit (array-dimensions array) dimensions)))))

;; The pattern is a rank, or a list in which * fits anything.
(defun do-dimensions-fit (dimensions pattern)
  (cond ((integerp pattern) (= pattern (length dimensions)))
        ((or (null pattern) (null dimensions)) (eq pattern dimensions))
        (t (and (or (eq (car pattern) '*) (eql (car pattern) (car dimensions)))
                (do-dimensions-fit (cdr dimensions) (cdr pattern))))))

(defun type-of (x)
  "A narrow type that x is of. For a structure or an instance, that is the name of its class."
  (cond ((null x) 'null)
        ((eq x t) 'boolean)
        ((symbolp x) (if (keywordp x) 'keyword 'symbol))
        ((consp x) 'cons)
        ((numberp x) (type-of-number x))
        ((characterp x) 'character)
        ((arrayp x) (type-of-array x))
        ((hash-table-p x) 'hash-table)
        ((type-of-instance x))
        ((functionp x) 'function)
        ((stream-type x))
        (t t)))

(defun type-of-number (x)
  (cond ((fixnump x) 'fixnum)
        ((integerp x) 'bignum)
        ((floatp x) 'double-float)
        ((rationalp x) 'ratio)
        ((floatp (realpart x)) '(complex double-float))
        (t '(complex rational))))

(defun type-of-array (array)
  (let ((element-type (array-element-type array)))
    (cond ((simple-vector-p array) 'simple-vector)
          ((and element-type (stringp array)) 'string)
          ((eq element-type t) (if (vectorp array) 'vector 'array))
          (t (list (if (simple-array-p array) 'simple-array 'array)
                   element-type
                   (array-dimensions array))))))
