;;; Comparing strings. These take symbols and characters too.
;;;
;;; An order is a sum: 1 if the first may come before the second, 2 if they may be the same, 4 if it
;;; may come after, and 8 if case is ignored.

(defun string= (a b &key (start1 0) end1 (start2 0) end2)
  "Whether two strings are the same."
  (and (strings-in-order 2 a start1 end1 b start2 end2) t))

(defun string=/2 (a b) (same-name a b))

(defun string/= (a b &key (start1 0) end1 (start2 0) end2)
  "The index where two strings differ, or nil."
  (strings-in-order 5 a start1 end1 b start2 end2))

(defun string/=/2 (a b) (whole-strings-in-order 5 a b))

(defun string< (a b &key (start1 0) end1 (start2 0) end2)
  "Like string/=, but nil unless the first comes before the second."
  (strings-in-order 1 a start1 end1 b start2 end2))

(defun string</2 (a b) (whole-strings-in-order 1 a b))

(defun string> (a b &key (start1 0) end1 (start2 0) end2)
  "Like string/=, but nil unless the first comes after the second."
  (strings-in-order 4 a start1 end1 b start2 end2))

(defun string>/2 (a b) (whole-strings-in-order 4 a b))

(defun string<= (a b &key (start1 0) end1 (start2 0) end2)
  "The index where two strings differ or end, unless the first comes after the second."
  (strings-in-order 3 a start1 end1 b start2 end2))

(defun string>= (a b &key (start1 0) end1 (start2 0) end2)
  "The index where two strings differ or end, unless the first comes before the second."
  (strings-in-order 6 a start1 end1 b start2 end2))

(defun string-equal (a b &key (start1 0) end1 (start2 0) end2)
  "Like string=, but ignores case."
  (and (strings-in-order 10 a start1 end1 b start2 end2) t))

(defun string-equal/2 (a b) (equalp (string a) (string b)))

(defun string-not-equal (a b &key (start1 0) end1 (start2 0) end2)
  "Like string/=, but ignores case."
  (strings-in-order 13 a start1 end1 b start2 end2))

(defun string-lessp (a b &key (start1 0) end1 (start2 0) end2)
  "Like string<, but ignores case."
  (strings-in-order 9 a start1 end1 b start2 end2))

(defun string-lessp/2 (a b) (whole-strings-in-order 9 a b))

(defun string-greaterp (a b &key (start1 0) end1 (start2 0) end2)
  "Like string>, but ignores case."
  (strings-in-order 12 a start1 end1 b start2 end2))

(defun string-not-greaterp (a b &key (start1 0) end1 (start2 0) end2)
  "Like string<=, but ignores case."
  (strings-in-order 11 a start1 end1 b start2 end2))

(defun string-not-lessp (a b &key (start1 0) end1 (start2 0) end2)
  "Like string>=, but ignores case."
  (strings-in-order 14 a start1 end1 b start2 end2))
