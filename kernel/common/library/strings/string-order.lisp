;;; Comparing strings. These take symbols and characters too.

;; The index where two strings differ, if `test` holds of their codes there. The end of a string
;; comes before any character.
(defun compare-strings (test code a b &key (start1 0) end1 (start2 0) end2)
  (let* ((a (bounded (string a) start1 end1))
         (b (bounded (string b) start2 end2))
         (same (common-length a b #'eq code)))
    (flet ((code-after (list)
             (if (nthcdr same list) (funcall code (nth same list)) -1)))
      (and (funcall test (code-after a) (code-after b)) (+ start1 same)))))

(defun string= (a b &rest bounds)
  "Whether two strings are the same. It takes :start1, :end1, :start2 and :end2."
  (integerp (apply #'compare-strings #'= #'char-code a b bounds)))

(defun string=/2 (a b) (|equal| (string a) (string b)))

(defun string/= (a b &rest bounds)
  "The index where two strings differ, or nil."
  (apply #'compare-strings #'/= #'char-code a b bounds))

(defun string< (a b &rest bounds)
  "Like string/=, but nil unless the first comes before the second."
  (apply #'compare-strings #'< #'char-code a b bounds))

(defun string> (a b &rest bounds)
  "Like string/=, but nil unless the first comes after the second."
  (apply #'compare-strings #'> #'char-code a b bounds))

(defun string<= (a b &rest bounds)
  "The index where two strings differ or end, unless the first comes after the second."
  (apply #'compare-strings #'<= #'char-code a b bounds))

(defun string>= (a b &rest bounds)
  "The index where two strings differ or end, unless the first comes before the second."
  (apply #'compare-strings #'>= #'char-code a b bounds))

(defun string-equal (a b &rest bounds)
  "Like string=, but ignores case."
  (integerp (apply #'compare-strings #'= #'folded-code a b bounds)))

(defun string-not-equal (a b &rest bounds)
  "Like string/=, but ignores case."
  (apply #'compare-strings #'/= #'folded-code a b bounds))

(defun string-lessp (a b &rest bounds)
  "Like string<, but ignores case."
  (apply #'compare-strings #'< #'folded-code a b bounds))

(defun string-greaterp (a b &rest bounds)
  "Like string>, but ignores case."
  (apply #'compare-strings #'> #'folded-code a b bounds))

(defun string-not-greaterp (a b &rest bounds)
  "Like string<=, but ignores case."
  (apply #'compare-strings #'<= #'folded-code a b bounds))

(defun string-not-lessp (a b &rest bounds)
  "Like string>=, but ignores case."
  (apply #'compare-strings #'>= #'folded-code a b bounds))
