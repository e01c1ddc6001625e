;;; Looking for elements of sequences.

;; The first index from start up to end that satisfies the predicate, or else the last.
(defun index-where (predicate start end from-end)
  (do ((left (- end start) (1- left))
       (index (if from-end (1- end) start) (if from-end (1- index) (1+ index))))
      ((<= left 0) nil)
    (when (funcall predicate index) (return index))))

(defun vector-position-where (predicate vector start end from-end)
  (let ((end (checked-end vector start end)) (step (if from-end -1 1)))
    (do ((index (if from-end (1- end) start) (+ index step)) (stop (if from-end (1- start) end)))
        ((eq index stop) nil)
      (when (funcall predicate (row-major-aref vector index)) (return index)))))

(defun list-part (list start end)
  (if (and (eq start 0) (null end)) list (bounded list start end)))

(defun find-where (predicate sequence start end from-end)
  (if (listp sequence)
      (let ((items (list-part sequence start end)))
        (dolist (item (if from-end (revappend items nil) items))
          (when (funcall predicate item) (return item))))
      (let ((index (vector-position-where predicate sequence start end from-end)))
        (and index (vector-item sequence index)))))

(defun find (item sequence &key key test test-not (start 0) end from-end)
  "The first element that is the item, or nil."
  (values (find-where (matcher item test test-not key) sequence start end from-end)))

(defun find/2 (item sequence)
  (values (find-where (lambda (element) (eql item element)) sequence 0 nil nil)))

(defun find-if (predicate sequence &key key (start 0) end from-end)
  "The first element that satisfies the predicate, or nil."
  (values (find-where (satisfier predicate key) sequence start end from-end)))

(defun find-if/2 (predicate sequence) (values (find-where predicate sequence 0 nil nil)))

(defun find-if-not (predicate sequence &key key (start 0) end from-end)
  "The first element that does not satisfy the predicate, or nil."
  (values (find-where (dissatisfier predicate key) sequence start end from-end)))

(defun position-where (predicate sequence start end from-end)
  (if (listp sequence)
      (let ((found nil) (index start))
        (dolist (item (list-part sequence start end) found)
          (when (funcall predicate item)
            (if from-end (setq found index) (return index)))
          (setq index (1+ index))))
      (vector-position-where predicate sequence start end from-end)))

(defun position (item sequence &key key test test-not (start 0) end from-end)
  "The index of the first element that is the item, or nil."
  (values (position-where (matcher item test test-not key) sequence start end from-end)))

(defun position/2 (item sequence)
  (values (position-where (lambda (element) (eql item element)) sequence 0 nil nil)))

(defun position-if (predicate sequence &key key (start 0) end from-end)
  "The index of the first element that satisfies the predicate, or nil."
  (values (position-where (satisfier predicate key) sequence start end from-end)))

(defun position-if/2 (predicate sequence) (values (position-where predicate sequence 0 nil nil)))

(defun position-if-not (predicate sequence &key key (start 0) end from-end)
  "The index of the first element that does not satisfy the predicate, or nil."
  (values (position-where (dissatisfier predicate key) sequence start end from-end)))

(defun count-where (predicate sequence start end from-end)
  (let ((count 0))
    (if (or (listp sequence) from-end)
        (let ((items (bounded sequence start end)))
          (dolist (item (if from-end (revappend items nil) items))
            (when (funcall predicate item) (setq count (1+ count)))))
        (do ((end (checked-end sequence start end)) (index start (1+ index)))
            ((eq index end))
          (when (funcall predicate (vector-item sequence index)) (setq count (1+ count)))))
    count))

(defun count (item sequence &key key test test-not (start 0) end from-end)
  "How many elements are the item."
  (values (count-where (matcher item test test-not key) sequence start end from-end)))

(defun count/2 (item sequence)
  (values (count-where (lambda (element) (eql item element)) sequence 0 nil nil)))

(defun count-if (predicate sequence &key key (start 0) end from-end)
  "How many elements satisfy the predicate."
  (values (count-where (satisfier predicate key) sequence start end from-end)))

(defun count-if/2 (predicate sequence) (values (count-where predicate sequence 0 nil nil)))

(defun count-if-not (predicate sequence &key key (start 0) end from-end)
  "How many elements do not satisfy the predicate."
  (values (count-where (dissatisfier predicate key) sequence start end from-end)))
