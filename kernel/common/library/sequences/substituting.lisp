;;; Replacing the elements of a sequence that pass a test.

(defun substitute-where (new predicate sequence start end count from-end)
  (let ((end (checked-end sequence start end)) (limit (count-limit count)))
    (cond ((not (listp sequence))
           (substitute-in-vector new predicate sequence start end limit from-end))
          (from-end
           ;; Reversing twice leaves each cons where it was.
           (let ((length (length sequence)) (backwards (|reversip| sequence)))
             (substitute-in-list new predicate backwards (- length end) (- length start) limit)
             (|reversip| backwards)))
          (t (substitute-in-list new predicate sequence start end limit)))
    sequence))

(defun substitute-in-list (new predicate list start end limit)
  (do ((rest (nthcdr start list) (|cdr| rest)) (index start (1+ index)))
      ((or (eq index end) (eq limit 0)))
    (when (funcall predicate (|car| rest))
      (rplaca rest new)
      (setq limit (1- limit)))))

(defun substitute-in-vector (new predicate vector start end limit from-end)
  (do ((index (if from-end (1- end) start) (if from-end (1- index) (1+ index)))
       (stop (if from-end (1- start) end)))
      ((or (eq index stop) (eq limit 0)))
    (when (funcall predicate (vector-item vector index))
      (set-vector-item vector index new)
      (setq limit (1- limit)))))

(defun substitute (new old sequence &key key test test-not (start 0) end count from-end)
  "A copy of a sequence, with new in place of each element that is old."
  (values (substitute-where new (matcher old test test-not key) (copy-seq sequence)
                            start end count from-end)))

(defun substitute-if (new predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence, with new in place of each element that satisfies the predicate."
  (values
   (substitute-where new (satisfier predicate key) (copy-seq sequence) start end count from-end)))

(defun substitute-if-not (new predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence, with new in place of each element that does not satisfy the predicate."
  (values (substitute-where new (dissatisfier predicate key) (copy-seq sequence)
                            start end count from-end)))

(defun nsubstitute (new old sequence &key key test test-not (start 0) end count from-end)
  "Like substitute, but changes the sequence."
  (values (substitute-where new (matcher old test test-not key) sequence start end count from-end)))

(defun nsubstitute-if (new predicate sequence &key key (start 0) end count from-end)
  "Like substitute-if, but changes the sequence."
  (values (substitute-where new (satisfier predicate key) sequence start end count from-end)))

(defun nsubstitute-if-not (new predicate sequence &key key (start 0) end count from-end)
  "Like substitute-if-not, but changes the sequence."
  (values (substitute-where new (dissatisfier predicate key) sequence start end count from-end)))
