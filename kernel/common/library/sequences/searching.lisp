;;; Looking for things in sequences, and what :key, :test and :test-not come to.

(defun keyed (key item)
  (if key (funcall key item) item))

(defun sameness (test test-not)
  (cond (test) (test-not (complement test-not)) (t #'eql)))

;; These three give a predicate on elements.
(defun matcher (item test test-not key)
  (if (or test test-not key)
      (let ((test (sameness test test-not)))
        (lambda (element) (funcall test item (keyed key element))))
      (lambda (element) (eql item element))))

(defun satisfier (predicate key)
  (if key (lambda (element) (funcall predicate (funcall key element))) predicate))

(defun dissatisfier (predicate key)
  (lambda (element) (not (funcall predicate (keyed key element)))))

;; The first index from start up to end that satisfies the predicate, or else the last.
(defun index-where (predicate start end from-end)
  (do ((left (- end start) (1- left))
       (index (if from-end (1- end) start) (if from-end (1- index) (1+ index))))
      ((<= left 0) nil)
    (when (funcall predicate index) (return index))))

(defun find-where (predicate sequence start end from-end)
  (let ((index (position-where predicate sequence start end from-end)))
    (and index (elt sequence index))))

(defun find (item sequence &key key test test-not (start 0) end from-end)
  "The first element that is the item, or nil."
  (find-where (matcher item test test-not key) sequence start end from-end))

(defun find-if (predicate sequence &key key (start 0) end from-end)
  "The first element that satisfies the predicate, or nil."
  (find-where (satisfier predicate key) sequence start end from-end))

(defun find-if-not (predicate sequence &key key (start 0) end from-end)
  "The first element that does not satisfy the predicate, or nil."
  (find-where (dissatisfier predicate key) sequence start end from-end))

(defun position-where (predicate sequence start end from-end)
  (if (listp sequence)
      (let ((found nil) (index start))
        (dolist (item (bounded sequence start end) found)
          (when (funcall predicate item)
            (if from-end (setq found index) (return index)))
          (incf index)))
      (index-where (lambda (index) (funcall predicate (row-major-aref sequence index)))
                   start (checked-end sequence start end) from-end)))

(defun position (item sequence &key key test test-not (start 0) end from-end)
  "The index of the first element that is the item, or nil."
  (position-where (matcher item test test-not key) sequence start end from-end))

(defun position-if (predicate sequence &key key (start 0) end from-end)
  "The index of the first element that satisfies the predicate, or nil."
  (position-where (satisfier predicate key) sequence start end from-end))

(defun position-if-not (predicate sequence &key key (start 0) end from-end)
  "The index of the first element that does not satisfy the predicate, or nil."
  (position-where (dissatisfier predicate key) sequence start end from-end))

(defun count-where (predicate sequence start end)
  (let ((count 0))
    (dolist (item (bounded sequence start end) count)
      (when (funcall predicate item) (incf count)))))

(defun count (item sequence &key key test test-not (start 0) end from-end)
  "How many elements are the item."
  (count-where (matcher item test test-not key) sequence start end))

(defun count-if (predicate sequence &key key (start 0) end from-end)
  "How many elements satisfy the predicate."
  (count-where (satisfier predicate key) sequence start end))

(defun count-if-not (predicate sequence &key key (start 0) end from-end)
  "How many elements do not satisfy the predicate."
  (count-where (dissatisfier predicate key) sequence start end))

;; How many elements at the start of two lists are the same.
(defun common-length (a b test key)
  (do ((count 0 (1+ count)) (a a (cdr a)) (b b (cdr b)))
      ((not (and a b (funcall test (keyed key (car a)) (keyed key (car b))))) count)))

(defun mismatch (a b &key key test test-not (start1 0) end1 (start2 0) end2 from-end)
  "The index in the first sequence where the two differ, or nil."
  (let* ((order (if from-end #'reverse #'identity))
         (a (funcall order (bounded a start1 end1)))
         (b (funcall order (bounded b start2 end2)))
         (same (common-length a b (sameness test test-not) key)))
    (and (< same (max (length a) (length b)))
         (+ start1 (if from-end (- (length a) same) same)))))

(defun search (part whole &key key test test-not (start1 0) end1 (start2 0) end2 from-end)
  "The index where one sequence first occurs in another, or nil."
  (let ((part (bounded part start1 end1))
        (whole (if (listp whole) (|list2vector| whole) whole))
        (test (sameness test test-not)))
    (index-where (lambda (index)
                   (dolist (item part t)
                     (unless (funcall test (keyed key item) (keyed key (aref whole index)))
                       (return nil))
                     (incf index)))
                 start2 (- (checked-end whole start2 end2) (1- (length part))) from-end)))
