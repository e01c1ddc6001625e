;;; Comparing one sequence with another.

(defun as-indexable (sequence)
  (if (listp sequence) (|list2vector| sequence) sequence))

;; How many elements of two vectors are the same, up to a limit, going by `step` from two indexes.
(defun run-length (is-same a index1 b index2 step limit)
  (do ((count 0 (1+ count)) (index1 index1 (+ index1 step)) (index2 index2 (+ index2 step)))
      ((or (eq count limit) (not (funcall is-same (vector-item a index1) (vector-item b index2))))
       count)))

(defun mismatch (a b &key key test test-not (start1 0) end1 (start2 0) end2 from-end)
  "The index in the first sequence where the two differ, or nil."
  (let ((is-same (comparer test test-not key)))
    (if (and (listp a) (listp b) (not from-end))
        (list-mismatch is-same (list-part a start1 end1) (list-part b start2 end2) start1)
        (vector-mismatch is-same (as-indexable a) start1 end1 (as-indexable b) start2 end2
                         from-end))))

(defun list-mismatch (is-same a b start)
  (do ((a a (|cdr| a)) (b b (|cdr| b)) (index start (1+ index)))
      ((not (and a b (funcall is-same (|car| a) (|car| b)))) (and (or a b) index))))

(defun vector-mismatch (is-same a start1 end1 b start2 end2 from-end)
  (let* ((end1 (checked-end a start1 end1))
         (end2 (checked-end b start2 end2))
         (limit (min (- end1 start1) (- end2 start2)))
         (count (if from-end
                    (run-length is-same a (1- end1) b (1- end2) -1 limit)
                    (run-length is-same a start1 b start2 1 limit))))
    (and (< count (max (- end1 start1) (- end2 start2)))
         (if from-end (- end1 count) (+ start1 count)))))

(defun search (part whole &key key test test-not (start1 0) end1 (start2 0) end2 from-end)
  "The index where one sequence first occurs in another, or nil."
  (values (search-where (comparer test test-not key) (bounded part start1 end1)
                        whole start2 end2 from-end)))

(defun search/2 (part whole)
  (values (search-where (lambda (a b) (eql a b)) (elements part) whole 0 nil nil)))

(defun search-where (is-same items whole start end from-end)
  (if (listp whole)
      (search-list is-same items (list-part whole start end) start from-end)
      (index-where (lambda (index)
                     (dolist (item items t)
                       (unless (funcall is-same item (vector-item whole index)) (return nil))
                       (setq index (1+ index))))
                   start (- (checked-end whole start end) (1- (length items))) from-end)))

(defun search-list (is-same items list start from-end)
  (do ((found nil) (rest list (|cdr| rest)) (index start (1+ index)))
      (nil)
    (when (is-list-prefix is-same items rest)
      (if from-end (setq found index) (return index)))
    (when (null rest) (return found))))

(defun is-list-prefix (is-same items list)
  (dolist (item items t)
    (unless (and list (funcall is-same item (|car| list))) (return nil))
    (setq list (|cdr| list))))
