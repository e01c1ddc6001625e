;;; Complex numbers. The arithmetic on them is in kernel/lisp/src/data/number/complex.rs.

(defun complex (real &optional (imaginary 0))
  "The number with these parts. It is real if both are rational and the second is zero."
  (complex real imaginary))

(defun conjugate (number)
  "A number with the sign of its imaginary part turned."
  (if (complexp number) (complex (realpart number) (- (imagpart number))) (check-number number)))

(defun phase (number)
  "The angle of a number in the complex plane, from -pi to pi."
  (atan (if (complexp number) (imagpart number) 0) (realpart number)))

(defun cis (radians)
  "The complex number of size 1 that has this angle."
  (complex (|cos| radians) (|sin| radians)))

(defun upgraded-complex-part-type (type &optional environment)
  "The type of the parts of complex numbers made for parts of this type, which is the same."
  (if (subtypep type 'real) type (expected "a type of real numbers" type)))
