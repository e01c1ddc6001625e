;;; Making floats, and taking them apart.

(defun check-float (x)
  (if (floatp x) x (wrong-type x 'float)))

(defun check-finite (x)
  (if (<= (abs (check-float x)) most-positive-double-float) x (expected "a finite number" x)))

(defun float (number &optional (prototype 0.0))
  "The nearest float."
  (check-float prototype)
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

(defun float-radix (float)
  "The base of a float's digits, which is 2."
  (check-float float)
  2)

(defun float-digits (float)
  "How many binary digits a float has room for, which is 53."
  (check-float float)
  53)

(defun float-precision (float)
  "How many of a float's binary digits are significant. The very smallest have fewer than 53."
  (if (= (check-finite float) 0) 0 (min 53 (+ (float-exponent float) 1074))))

(defun float-sign (float &optional (size 1.0))
  "A float with the sign of the first and the size of the second."
  (copy-sign (check-float size) (check-float float)))

(defun scale-float (float power)
  "Multiplies a float by a power of two."
  (times-power-of-two (check-float float) (check-integer power)))

(defun decode-float (float)
  "A float's digits as a fraction from 1/2 up to 1, its power of two, and its sign."
  (let ((exponent (float-exponent (check-finite float))))
    (values (scale-float (abs float) (- exponent)) exponent (float-sign float))))

(defun integer-decode-float (float)
  "Like decode-float, with the digits and the sign as integers."
  (let ((exponent (- (float-exponent (check-finite float)) (float-precision float))))
    (values (|fix| (scale-float (abs float) (- exponent))) exponent (|fix| (float-sign float)))))
