;;; Kinds of number, division and powers. The rest of arithmetic is Standard Lisp's own.

(defun numberp (x)
  "Whether x is a number, real or complex."
  (or (realp x) (complexp x)))

(defun rationalp (x)
  "Whether x is an integer or a ratio."
  (and (realp x) (not (floatp x))))

(defun / (number &rest more)
  "Divides the first number by the others, exactly, or gives the reciprocal of a lone number."
  (if more
      (dolist (divisor more number) (setq number (/ number divisor)))
      (/ 1 number)))

(defun //2 (a b)
  (if (or (floatp a) (floatp b)) (|quotient| a b) (exact-quotient a b)))

(defun signum (number)
  "-1, 0 or 1, as the number is below, at or above zero. A complex number is scaled to size 1."
  (if (zerop number) number (/ number (abs number))))

(defun gcd (&rest integers)
  "The greatest common divisor."
  (let ((divisor 0))
    (dolist (integer integers divisor) (setq divisor (gcd divisor integer)))))

(defun gcd/2 (a b) (|gcdn| a b))

(defun lcm (&rest integers)
  "The least common multiple."
  (let ((multiple 1))
    (dolist (integer integers multiple)
      (let ((divisor (gcd multiple integer)))
        (setq multiple (if (= divisor 0) 0 (abs (* multiple (/ integer divisor)))))))))

(defun expt (base power)
  "Raises to a power. The result is exact if the base is and the power is an integer."
  (cond ((not (integerp power)) (inexact-power base power))
        ((floatp base) (|expt| base power))
        ((< power 0) (/ (expt base (- power))))
        ((integerp base) (|expt| base power))
        ((complexp base) (complex-power base power))
        (t (/ (|expt| (numerator (check-number base)) power) (|expt| (denominator base) power)))))

(defun inexact-power (base power)
  (cond ((/= base 0) (float-power base power))
        ((= power 0) (1+ (* base power)))
        ((> (realpart power) 0) (* base power))
        (t (/ 1 base))))

(defun complex-power (base power)
  (cond ((= power 0) (if (floatp (realpart base)) (complex 1.0 0.0) 1))
        ((= power 1) base)
        (t (let ((root (complex-power base (ash power -1))))
             (if (oddp power) (* root root base) (* root root))))))

(defun log (number &optional base)
  "The logarithm, natural unless a base is given."
  (cond ((null base) (log number))
        ((and (|memq| base '(2 10)) (or (floatp number) (integerp number)) (> number 0))
         (if (= base 2) (|log2| number) (|log10| number)))
        ((= base 0) (* 0.0 (log number)))
        (t (/ (log number) (log base)))))

(defun atan (y &optional x)
  "The angle whose tangent is y, or the angle of the point (x, y)."
  (if x (atan y x) (atan y)))
