;;; Arrays of bits.

(defun is-bit-array (x) (and (arrayp x) (eq (array-element-number x) 2)))

(defun check-bit-array (x) (if (is-bit-array x) x (wrong-type x '(array bit))))

(defun bit-vector-p (x)
  "Whether x is a vector that can hold only bits."
  (and (vectorp x) (is-bit-array x)))

(defun simple-bit-vector-p (x)
  "Whether x is a bit vector that is not adjustable or displaced, and has no fill pointer."
  (and (bit-vector-p x) (simple-array-p x)))

(defun bit (array &rest subscripts)
  "An element of an array of bits."
  (apply #'aref (check-bit-array array) subscripts))

(defun bit/2 (vector index) (bit-element vector index))

(defun (setf bit) (value array &rest subscripts)
  (set-element (check-bit-array array) (apply #'array-row-major-index array subscripts) value))

(defun |(SETF BIT)/3| (value vector index) (set-bit-element vector index value))

(defun sbit (array &rest subscripts)
  "The same as bit."
  (apply #'aref (check-bit-array array) subscripts))

(defun sbit/2 (vector index) (bit-element vector index))

(defun (setf sbit) (value array &rest subscripts)
  (set-element (check-bit-array array) (apply #'array-row-major-index array subscripts) value))

(defun |(SETF SBIT)/3| (value vector index) (set-bit-element vector index value))

;; From the left, the bits of a truth table are the results for 1 and 1, 1 and 0, 0 and 1, 0 and 0.
;; Callers avoid a tail call, so that an error has their name.
(defun combine-bit-arrays (truth-table a b result)
  (check-bit-array a)
  (combine-bits truth-table a (check-bit-array b)
                (cond ((eq result t) a)
                      (result (check-bit-array result))
                      (t (array-of-data (make-vector-like a (array-total-size a))
                                        (shape-of-array a) nil nil)))))

(defun bit-not (array &optional result)
  "The opposite of each bit, in a new array, in the result, or if that is t, in the array itself."
  (values (combine-bit-arrays #b0011 array array result)))

(defun bit-and (a b &optional result)
  "An array of bits with 1 where both have 1. The result is as for bit-not."
  (values (combine-bit-arrays #b1000 a b result)))

(defun bit-ior (a b &optional result)
  "An array of bits with 1 where either has 1. The result is as for bit-not."
  (values (combine-bit-arrays #b1110 a b result)))

(defun bit-xor (a b &optional result)
  "An array of bits with 1 where the two differ. The result is as for bit-not."
  (values (combine-bit-arrays #b0110 a b result)))

(defun bit-eqv (a b &optional result)
  "An array of bits with 1 where the two agree. The result is as for bit-not."
  (values (combine-bit-arrays #b1001 a b result)))

(defun bit-nand (a b &optional result)
  "An array of bits with 0 where both have 1. The result is as for bit-not."
  (values (combine-bit-arrays #b0111 a b result)))

(defun bit-nor (a b &optional result)
  "An array of bits with 0 where either has 1. The result is as for bit-not."
  (values (combine-bit-arrays #b0001 a b result)))

(defun bit-andc1 (a b &optional result)
  "An array of bits with 1 where only the second has 1. The result is as for bit-not."
  (values (combine-bit-arrays #b0010 a b result)))

(defun bit-andc2 (a b &optional result)
  "An array of bits with 1 where only the first has 1. The result is as for bit-not."
  (values (combine-bit-arrays #b0100 a b result)))

(defun bit-orc1 (a b &optional result)
  "An array of bits with 0 where only the first has 1. The result is as for bit-not."
  (values (combine-bit-arrays #b1011 a b result)))

(defun bit-orc2 (a b &optional result)
  "An array of bits with 0 where only the second has 1. The result is as for bit-not."
  (values (combine-bit-arrays #b1101 a b result)))
