;;; Lists as sets.

(defun member (item list &key key test test-not)
  "The tail of a list that starts with the item, or nil."
  (member-if (matcher item test test-not key) list))

(defun member/2 (item list)
  (do ((rest list (|cdr| rest)))
      ((or (null rest) (eql item (|car| rest))) rest)))

(defun member-if (predicate list &key key)
  "The tail of a list whose first element satisfies the predicate, or nil."
  (member-if/2 (satisfier predicate key) list))

(defun member-if/2 (predicate list)
  (do ((rest list (|cdr| rest)))
      ((or (null rest) (funcall predicate (|car| rest))) rest)))

(defun member-if-not (predicate list &key key)
  "The tail of a list whose first element does not satisfy the predicate, or nil."
  (member-if (complement predicate) list :key key))

(defun adjoin (item list &key key test test-not)
  "The list with the item on its front, unless that is a member already."
  (if (is-among item list test test-not key) list (cons item list)))

;; Whether an item has the key of an element of the list.
(defun is-among (item list test test-not key)
  (member-if (matcher (keyed key item) test test-not key) list))

;; So that so many items need not each be compared with every other, they are sorted into bins by
;; this function. It gives a cons, whose cdr is for the caller to list the bin's items in. There is
;; only one bin unless a hash table can follow the test.
(defun sorter (count test test-not key)
  (let* ((is-by-name (member test (list 'string= #'string=)))
         (bins (cond ((or test-not (< count 16)) nil)
                     ((member test (list nil 'eq 'eql #'eq #'eql)) (make-hash-table))
                     ((or is-by-name (member test (list 'equal #'equal)))
                      (make-hash-table :test 'equal)))))
    (if bins
        (lambda (item)
          (let ((label (if is-by-name (string (keyed key item)) (keyed key item))))
            (or (gethash label bins) (setf (gethash label bins) (list nil)))))
        (let ((bin (list nil))) (lambda (item) bin)))))

;; A function that does what is-among does, for many items in turn.
(defun membership (list test test-not key)
  (let ((bin-for (sorter (length list) test test-not key)))
    (dolist (item list) (push item (cdr (funcall bin-for item))))
    (lambda (item) (is-among item (cdr (funcall bin-for item)) test test-not key))))

(defun intersection (a b &key key test test-not)
  "The elements that are in both lists."
  (|reversip| (|filter| a (membership b test test-not key))))

(defun set-difference (a b &key key test test-not)
  "The elements of the first list that are not in the second."
  (|reversip| (|filter| a (complement (membership b test test-not key)))))

(defun union (a b &key key test test-not)
  "The elements that are in either list."
  (when (< (length a) (length b)) (rotatef a b))
  (append (set-difference a b :key key :test test :test-not test-not) b))

(defun set-exclusive-or (a b &key key test test-not)
  "The elements that are in just one of the lists."
  (append (set-difference b a :key key :test test :test-not test-not)
          (set-difference a b :key key :test test :test-not test-not)))

(defun nunion (a b &rest options)
  "The same as union."
  (apply #'union a b options))

(defun nintersection (a b &rest options)
  "The same as intersection."
  (apply #'intersection a b options))

(defun nset-difference (a b &rest options)
  "The same as set-difference."
  (apply #'set-difference a b options))

(defun subsetp (a b &key key test test-not)
  "Whether every element of the first list is in the second."
  (every (membership b test test-not key) a))
