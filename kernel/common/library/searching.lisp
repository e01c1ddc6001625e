;;; Looking for things in sequences, and what :key, :test and :test-not come to.

(defun keyed (key item)
  (if key (funcall key item) item))

(defun sameness (test test-not)
  (cond (test) (test-not (complement test-not)) (t #'eql)))

;; These two give a predicate on elements.
(defun matcher (item test test-not key)
  (if (or test test-not key)
      (let ((test (sameness test test-not)))
        (lambda (element) (funcall test item (keyed key element))))
      (lambda (element) (eql item element))))

(defun satisfier (predicate key)
  (if key (lambda (element) (funcall predicate (funcall key element))) predicate))

(defun dissatisfier (predicate key)
  (lambda (element) (not (funcall predicate (keyed key element)))))

(defun find-where (predicate sequence start end from-end)
  (let ((items (bounded sequence start end)))
    (car (member-if predicate (if from-end (reverse items) items)))))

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
  (let ((found nil) (index start))
    (dolist (item (bounded sequence start end) found)
      (when (funcall predicate item)
        (if from-end (setq found index) (return index)))
      (incf index))))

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
  (let* ((part (bounded part start1 end1)) (length (length part)) (test (sameness test test-not)))
    (do ((rest (bounded whole start2 end2) (cdr rest)) (index start2 (1+ index)) (found nil))
        (nil)
      (when (= (common-length part rest test key) length) (setq found index))
      (when (or (null rest) (and found (not from-end))) (return found)))))
