;;; Division, powers and bits. The rest of arithmetic is Standard Lisp's own.

(defun / (number &rest more)
  "Divides the first number by the others, exactly, or gives the reciprocal of a lone number."
  (if more
      (dolist (divisor more number) (setq number (/ number divisor)))
      (/ 1 number)))

(defun //2 (a b)
  (if (or (floatp a) (floatp b)) (|quotient| a b) (exact-quotient a b)))

(defun rationalp (x)
  "Whether x is an integer or a ratio."
  (and (numberp x) (not (floatp x))))

(defun float (number &optional prototype)
  "The nearest float."
  (|float| number))

(defun rationalize (number)
  "The simplest integer or ratio that would be read as the same float."
  (if (floatp number)
      ;; Works through the continued fraction until it is near enough.
      (do ((rest (rational number)) (above 1) (below 0) (last-above 0) (last-below 1))
          ((and (> below 0) (= (float (/ above below)) number)) (/ above below))
        (let ((whole (floor rest)))
          (psetq above (+ (* whole above) last-above) last-above above
                 below (+ (* whole below) last-below) last-below below)
          (unless (= rest whole) (setq rest (/ (- rest whole))))))
      (rational number)))

(defun signum (number)
  "-1, 0 or 1, as the number is below, at or above zero."
  (if (zerop number) number (/ number (abs number))))

(defun gcd (&rest integers)
  "The greatest common divisor."
  (reduce #'|gcdn| integers :initial-value 0))

(defun lcm (&rest integers)
  "The least common multiple."
  (reduce (lambda (a b) (if (zerop (* a b)) 0 (/ (abs (* a b)) (|gcdn| a b))))
          integers
          :initial-value 1))

(defun check-real-result (number)
  (when (minusp number)
    (fail (format nil "the result for ~S would be complex, and complex numbers are left out"
                  number)))
  number)

(defun sqrt (number)
  "The square root, as a float."
  (|sqrt| (if (< number 0) (check-real-result number) number)))

(defun expt (base power)
  "Raises to a power. The result is exact if the base is and the power is an integer."
  (cond ((not (integerp power))
         (|expt| (float (if (= power (floor power)) base (check-real-result base))) power))
        ((floatp base) (|expt| base power))
        ((< power 0) (/ (expt base (- power))))
        ((integerp base) (|expt| base power))
        (t (/ (|expt| (numerator base) power) (|expt| (denominator base) power)))))

(defun log (number &optional base)
  "The logarithm, natural unless a base is given."
  (check-real-result number)
  (cond ((null base) (|log| number))
        ((= base 2) (|log2| number))
        ((= base 10) (|log10| number))
        (t (/ (|log| number) (|log| base)))))

(defun atan (y &optional x)
  "The angle whose tangent is y, or the angle of the point (x, y)."
  (if x (|atan2| y x) (|atan| y)))

(defun random (limit &optional state)
  "A number from zero up to but not the limit, and of its type. There is only one state."
  (|random| limit))

(defun make-random-state (&optional state)
  "Gives nil. There is only one state, which differs at each boot."
  nil)

(defun logbitp (index integer)
  "Whether a bit of an integer is one, counting from the lowest."
  (oddp (ash integer (- (check-index index)))))

(defun logtest (a b)
  "Whether two integers have a one in the same place."
  (/= (logand a b) 0))

(defun byte (size position)
  "Describes some bits of an integer, for ldb and dpb."
  (cons size position))

(defun ldb (byte integer)
  "The bits of an integer that a byte describes."
  (logand (ash integer (- (cdr byte))) (1- (ash 1 (car byte)))))

(defun dpb (new byte integer)
  "An integer with new bits in place of those that a byte describes."
  (+ integer (ash (- (ldb (byte (car byte) 0) new) (ldb byte integer)) (cdr byte))))
