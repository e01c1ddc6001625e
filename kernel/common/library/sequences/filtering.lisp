;;; Removing and replacing elements. Those that are allowed to change a sequence do not, except
;;; for nsubstitute.

;; A copy, with the elements of the list `new` in place of each that satisfies the predicate.
(defun splice-where (predicate new sequence start end count from-end)
  (let ((items (bounded sequence start end)) (result nil))
    (dolist (item (if from-end (reverse items) items))
      (cond ((and (or (null count) (> count 0)) (funcall predicate item))
             (when count (decf count))
             (when new (push (car new) result)))
            (t (push item result))))
    (with-part sequence start end (if from-end result (|reversip| result)))))

(defun remove (item sequence &key key test test-not (start 0) end count from-end)
  "A copy of a sequence without the elements that are the item."
  (splice-where (matcher item test test-not key) nil sequence start end count from-end))

(defun remove-if (predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence without the elements that satisfy the predicate."
  (splice-where (satisfier predicate key) nil sequence start end count from-end))

(defun remove-if-not (predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence with only the elements that satisfy the predicate."
  (splice-where (dissatisfier predicate key) nil sequence start end count from-end))

(defun delete (item sequence &rest options)
  "The same as remove."
  (apply #'remove item sequence options))

(defun delete-if (predicate sequence &rest options)
  "The same as remove-if."
  (apply #'remove-if predicate sequence options))

(defun delete-if-not (predicate sequence &rest options)
  "The same as remove-if-not."
  (apply #'remove-if-not predicate sequence options))

(defun substitute (new old sequence &key key test test-not (start 0) end count from-end)
  "A copy of a sequence, with new in place of each element that is old."
  (splice-where (matcher old test test-not key) (list new) sequence start end count from-end))

(defun substitute-if (new predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence, with new in place of each element that satisfies the predicate."
  (splice-where (satisfier predicate key) (list new) sequence start end count from-end))

(defun substitute-if-not (new predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence, with new in place of each element that does not satisfy the predicate."
  (splice-where (dissatisfier predicate key) (list new) sequence start end count from-end))

(defun nsubstitute (new old sequence &rest options)
  "Like substitute, but changes the sequence."
  (reusing sequence (elements (apply #'substitute new old sequence options))))

(defun nsubstitute-if (new predicate sequence &rest options)
  "Like substitute-if, but changes the sequence."
  (reusing sequence (elements (apply #'substitute-if new predicate sequence options))))

(defun remove-duplicates (sequence &key key test test-not (start 0) end from-end)
  "A copy of a sequence with only the last of each set of elements that are the same."
  (let* ((items (bounded sequence start end))
         (bin-for (sorter (length items) test test-not key))
         (kept nil))
    (dolist (item (if from-end items (reverse items)))
      (let ((bin (funcall bin-for item)))
        (unless (is-among item (cdr bin) test test-not key)
          (push item (cdr bin))
          (push item kept))))
    (with-part sequence start end (if from-end (|reversip| kept) kept))))

(defun delete-duplicates (sequence &rest options)
  "The same as remove-duplicates."
  (apply #'remove-duplicates sequence options))
