;;; Converting to a type.

(defun coerce (x type)
  "Converts to a list, a vector, a string, a character, a float, a complex number or a function."
  (coerce/plain x type))

;; Arithmetic that converts to a constant type of float is then as quick as any other.
(defmacro coerce/2 (form type)
  (if (and (is-quoted-type type) (eq (type-predicate (cadr type)) `floatp))
      `(float ,form)
      `(coerce/plain ,form ,type)))

(defun coerce/plain (x type)
  (cond ((eq type 'list) (if (listp x) x (elements x)))
        ((has-type x type) x)
        (t (values (convert-to-type x type)))))

(defun convert-to-type (x type)
  (let ((result (cond ((eq type 'function) (as-function x))
                      ((eq type 'character) (character x))
                      ((numberp x) (convert-number x type))
                      ((and (is-sequence x) (sequence-element-type type))
                       (sequence-of-type type (elements x)))
                      ((null type) x)
                      ((subtypep type 'character) (character x))
                      ((subtypep type 'function) (as-function x))
                      (t x))))
    (if (or (has-type result type)
            ;; A rational number stays as it is when it is made complex.
            (and (rationalp result) type (subtypep type 'complex)))
        result
        (wrong-type x type))))

(defun as-function (x)
  (cond ((|eqcar| x 'lambda) (values (eval x)))
        ((not (or (symbolp x) (|eqcar| x 'setf))) x)
        ((and (symbolp x) (or (macro-function x) (special-operator-p x))) (wrong-type x 'function))
        (t (fdefinition x))))

(defun convert-number (x type)
  (cond ((and (realp x) (or (eq (type-predicate type) `floatp) (subtypep type 'float))) (float x))
        ((not (subtypep type 'complex)) x)
        ((or (floatp x) (subtypep type '(complex float)))
         (complex (float (realpart x)) (float (imagpart x))))
        (t x)))
