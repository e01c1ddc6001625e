;;; Types. A structure or a condition knows its ancestors; the rest are listed here.

(defun typep (x type &optional environment)
  "Whether x is of a type, such as integer, (or null cons) or the name of a structure."
  (if (consp type) (has-compound-type x (car type) (cdr type)) (has-named-type x type)))

(defun has-named-type (x type)
  (case type
    ((t) t)
    ((nil) nil)
    (null (null x))
    (atom (atom x))
    (cons (consp x))
    (list (listp x))
    (symbol (symbolp x))
    (keyword (keywordp x))
    (boolean (or (null x) (eq x t)))
    ((number real) (numberp x))
    (rational (rationalp x))
    ((integer signed-byte) (integerp x))
    (unsigned-byte (and (integerp x) (>= x 0)))
    (fixnum (fixnump x))
    (bignum (|bignump| x))
    (bit (or (eq x 0) (eq x 1)))
    (ratio (and (rationalp x) (not (integerp x))))
    ((float short-float single-float double-float long-float) (floatp x))
    ((character base-char standard-char) (characterp x))
    ((string simple-string base-string simple-base-string) (stringp x))
    (simple-vector (simple-vector-p x))
    (vector (vectorp x))
    ((array simple-array) (arrayp x))
    (sequence (or (listp x) (vectorp x)))
    (hash-table (hash-table-p x))
    ((function compiled-function) (functionp x))
    (stream (streamp x))
    ((complex package pathname bit-vector) nil)
    (t (cond ((is-a x type) t)
             ((get type '|deftype|) (has-compound-type x type nil))
             ((not (lineage type)) (expected "a type" type))))))

(defun has-compound-type (x name arguments)
  (flet ((fits (part type) (or (member type '(* nil)) (typep part type))))
    (case name
      (or (some (lambda (type) (typep x type)) arguments))
      (and (every (lambda (type) (typep x type)) arguments))
      (not (not (typep x (car arguments))))
      ((member eql) (consp (member x arguments)))
      (satisfies (and (funcall (car arguments) x) t))
      (mod (and (integerp x) (< -1 x (car arguments))))
      (unsigned-byte (typep x (list 'mod (ash 1 (car arguments)))))
      (signed-byte (and (integerp x) (< (integer-length x) (car arguments))))
      (cons (and (consp x) (fits (car x) (car arguments)) (fits (cdr x) (cadr arguments)) t))
      (t (cond ((get name '|deftype|) (typep x (apply (get name '|deftype|) arguments)))
               ((not (has-named-type x name)) nil)
               ((numberp x) (and (is-above x (car arguments) 1) (is-above x (cadr arguments) -1)))
               (t t))))))

;; A bound in a list is exclusive.
(defun is-above (number bound sign)
  (cond ((member bound '(* nil)) t)
        ((consp bound) (> (* sign number) (* sign (car bound))))
        (t (>= (* sign number) (* sign bound)))))

(defmacro deftype (name parameters &body body)
  "Defines a name for the type that the body gives."
  `(progn (|put| ',name '|deftype| (lambda ,parameters ,@body)) ',name))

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

(defun simple-string-p (x)
  "Whether x is a string without a fill pointer."
  (and (stringp x) (not (array-fill-pointer x))))

(defun subtypep (a b &optional environment)
  "Whether one named type is within another. The second value says whether that is certain."
  (cond ((or (eq b t) (null a) (equal a b) (and (eq a 'null) (member b '(list sequence))))
         (values t t))
        ((and (symbolp a) (symbolp b) (lineage a) (lineage b))
         (values (consp (member b (lineage a))) t))
        (t (values nil nil))))

(defun type-of (x)
  "The name of a narrow type that x is of."
  (if (consp (instance-kind x))
      (caar (instance-kind x))
      (or (find-if (lambda (type) (typep x type))
                   '(null boolean keyword symbol cons fixnum bignum ratio double-float character
                     string simple-vector vector array hash-table function stream))
          t)))

(defun coerce (x type)
  "Converts to a list, a vector, a string, a character, a float or a function."
  (cond ((typep x type) x)
        ((eq type 'character) (character x))
        ((eq type 'function) (if (symbolp x) (fdefinition x) (eval-one x)))
        ((typep 0.0 type) (float x))
        (t (sequence-of-type type (elements x)))))
