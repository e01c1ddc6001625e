;;; Dividing to an integer. The second value of each is what is left over.

(defmacro with-remainder (number divisor form)
  (let ((quotient (temporary)))
    `(let ((,quotient ,form))
       (if (values-wanted) (values ,quotient (- ,number (* ,quotient ,divisor))) ,quotient))))

(defun floor (number &optional (divisor 1))
  "Divides, and rounds down."
  (floor/2 number divisor))

(defun floor/2 (number divisor)
  (with-remainder number divisor
    (if (and (fixnump number) (fixnump divisor) (>= number 0) (> divisor 0))
        (|quotient| number divisor)
        (rounded-quotient number divisor :down))))

(defun floor/1 (number)
  (with-remainder number 1
    (if (floatp number) (|floor| number) (rounded-quotient number 1 :down))))

(defun truncate (number &optional (divisor 1))
  "Divides, and rounds towards zero."
  (truncate/2 number divisor))

(defun truncate/2 (number divisor)
  (with-remainder number divisor
    (if (and (fixnump number) (fixnump divisor))
        (|quotient| number divisor)
        (rounded-quotient number divisor :inward))))

(defun truncate/1 (number)
  (with-remainder number 1
    (if (floatp number) (|fix| number) (rounded-quotient number 1 :inward))))

(defun ceiling (number &optional (divisor 1))
  "Divides, and rounds up."
  (with-remainder number divisor (rounded-quotient number divisor :up)))

(defun round (number &optional (divisor 1))
  "Divides, and rounds to the nearest integer. A half goes to the even one."
  (with-remainder number divisor (rounded-quotient number divisor :nearest)))

(defun float-with-remainder (number divisor quotient)
  (values (float quotient) (- number (* quotient divisor))))

(defun ffloor (number &optional (divisor 1))
  "Like floor, but gives a float."
  (float-with-remainder number divisor (floor number divisor)))

(defun ftruncate (number &optional (divisor 1))
  "Like truncate, but gives a float."
  (float-with-remainder number divisor (truncate number divisor)))

(defun fceiling (number &optional (divisor 1))
  "Like ceiling, but gives a float."
  (float-with-remainder number divisor (ceiling number divisor)))

(defun fround (number &optional (divisor 1))
  "Like round, but gives a float."
  (float-with-remainder number divisor (round number divisor)))
