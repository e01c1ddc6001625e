;;; Comparing numbers. Calls with two arguments go straight to Standard Lisp's primitives.

(defun check-number (x)
  (if (numberp x) x (expected "a number" x)))

;; Whether `test` holds of each item and the next.
(defun is-chain (test first others)
  (let ((holds t))
    (dolist (next others holds)
      (unless (funcall test first next) (setq holds nil))
      (setq first next))))

(defun check-real (x)
  (if (realp x) x (wrong-type x 'real)))

(defun are-distinct (same items)
  (or (null items)
      (and (not (member (car items) (cdr items) :test same)) (are-distinct same (cdr items)))))

(defun = (number &rest more)
  "Whether the numbers all have the same value."
  (is-chain #'=/2 (check-number number) more))

(defun /= (number &rest more)
  "Whether no two of the numbers have the same value."
  (are-distinct #'=/2 (cons (check-number number) more)))

(defun /=/2 (a b) (not (= a b)))

(defun < (number &rest more)
  "Whether each number is less than the next."
  (is-chain #'|lessp| (check-real number) more))

(defun > (number &rest more)
  "Whether each number is greater than the next."
  (is-chain #'|greaterp| (check-real number) more))

(defun <= (number &rest more)
  "Whether no number is greater than the next."
  (is-chain #'|leq| (check-real number) more))

(defun <=/3 (a b c) (and (<= a b) (<= b c)))

(defun </3 (a b c) (and (< a b) (< b c)))

(defun >= (number &rest more)
  "Whether no number is less than the next."
  (is-chain #'|geq| (check-real number) more))

(defun zerop (number)
  "Whether a number is zero."
  (= number 0))

(defun plusp (number)
  "Whether a number is above zero."
  (> number 0))

(defun minusp (number)
  "Whether a number is below zero."
  (< number 0))
