;;; Removing elements. Remove always makes a new sequence. Delete unlinks the conses of a list, and
;;; closes the gaps in a vector that has a fill pointer.

;; How many elements a :count lets be changed.
(defun count-limit (count)
  (cond ((null count) most-positive-fixnum)
        ((integerp count) (max 0 (min count most-positive-fixnum)))
        (t (wrong-type count '(or integer null)))))

(defun unlink-where (predicate list start end limit)
  (let* ((head (cons nil list)) (before (nthcdr start head)))
    (do ((index start (1+ index)))
        ((or (eq index end) (eq limit 0)) (|cdr| head))
      (if (funcall predicate (|car| (|cdr| before)))
          (progn (rplacd before (|cdr| (|cdr| before))) (setq limit (1- limit)))
          (setq before (|cdr| before))))))

(defun delete-from-list (predicate list start end count from-end)
  (let ((end (checked-end list start end)) (limit (count-limit count)))
    (if (and from-end count)
        (let ((length (length list)))
          (|reversip|
           (unlink-where predicate (|reversip| list) (- length end) (- length start) limit)))
        (unlink-where predicate list start end limit))))

(defun fresh-elements (sequence)
  (if (listp sequence) (append sequence nil) (elements sequence)))

(defun remove-where (predicate sequence start end count from-end)
  (if (and (eq start 0) (not (or end count)))
      (remove-if-not/2 (lambda (element) (not (funcall predicate element))) sequence)
      (like sequence
            (delete-from-list predicate (fresh-elements sequence) start end count from-end))))

(defun delete-where (predicate sequence start end count from-end)
  (let ((kept (delete-from-list predicate (elements sequence) start end count from-end)))
    (if (listp sequence) kept (shortened sequence kept))))

(defun shortened (vector list)
  (cond ((array-has-fill-pointer-p vector)
         (setf (fill-pointer vector) (length list))
         (store-elements vector 0 list))
        (t (like vector list))))

(defun remove (item sequence &key key test test-not (start 0) end count from-end)
  "A copy of a sequence without the elements that are the item."
  (values (remove-where (matcher item test test-not key) sequence start end count from-end)))

(defun remove/2 (item sequence)
  (values (remove-if-not/2 (lambda (element) (not (eql item element))) sequence)))

(defun remove-if (predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence without the elements that satisfy the predicate."
  (values (remove-where (satisfier predicate key) sequence start end count from-end)))

(defun remove-if/2 (predicate sequence)
  (values (remove-if-not/2 (lambda (element) (not (funcall predicate element))) sequence)))

(defun remove-if-not (predicate sequence &key key (start 0) end count from-end)
  "A copy of a sequence with only the elements that satisfy the predicate."
  (values (remove-where (dissatisfier predicate key) sequence start end count from-end)))

(defun remove-if-not/2 (predicate sequence)
  (let ((kept nil))
    (dolist (item (if (listp sequence) sequence (elements sequence)))
      (when (funcall predicate item) (setq kept (cons item kept))))
    (like sequence (|reversip| kept))))

(defun delete (item sequence &key key test test-not (start 0) end count from-end)
  "Like remove, but may change the sequence. Use the result, since the first element may go."
  (values (delete-where (matcher item test test-not key) sequence start end count from-end)))

(defun delete/2 (item sequence)
  (values (delete-where (lambda (element) (eql item element)) sequence 0 nil nil nil)))

(defun delete-if (predicate sequence &key key (start 0) end count from-end)
  "Like remove-if, but may change the sequence."
  (values (delete-where (satisfier predicate key) sequence start end count from-end)))

(defun delete-if/2 (predicate sequence) (values (delete-where predicate sequence 0 nil nil nil)))

(defun delete-if-not (predicate sequence &key key (start 0) end count from-end)
  "Like remove-if-not, but may change the sequence."
  (values (delete-where (dissatisfier predicate key) sequence start end count from-end)))

(defun remove-duplicates (sequence &key key test test-not (start 0) end from-end)
  "A copy of a sequence with only the last of each set of elements that are the same."
  (like sequence (delete-repeats (fresh-elements sequence) key test test-not start end from-end)))

(defun delete-duplicates (sequence &key key test test-not (start 0) end from-end)
  "Like remove-duplicates, but may change the sequence."
  (let ((kept (delete-repeats (elements sequence) key test test-not start end from-end)))
    (if (listp sequence) kept (shortened sequence kept))))

;; It starts at the end whose elements are kept.
(defun delete-repeats (list key test test-not start end from-end)
  (let ((is-same (sameness test test-not)) (table (table-for-test test test-not list list)))
    (delete-from-list (if table
                          (lambda (item) (not (note-in-table (keyed key item) table test)))
                          (repeat-finder is-same key from-end))
                      list start end most-positive-fixnum (not from-end))))

;; A predicate for whether an element is the same as one that the predicate has had before.
(defun repeat-finder (is-same key is-forwards)
  (let ((seen nil))
    (lambda (item)
      (let ((label (keyed key item)) (others seen))
        (setq seen (cons label seen))
        (dolist (other others nil)
          (when (if is-forwards (funcall is-same other label) (funcall is-same label other))
            (return t)))))))
