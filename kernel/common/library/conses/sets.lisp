;;; Lists as sets.

(defun member (item list &key key test test-not)
  "The tail of a list that starts with the item, or nil."
  (values (member-if (matcher item test test-not key) list)))

(defun member/2 (item list)
  (do ((rest list (|cdr| rest)))
      ((or (null rest) (eql item (|car| rest))) rest)))

(defun member/4 (item list keyword value)
  (if (and (eq keyword :test) value)
      (values (member-by item list value))
      (apply #'member item list (list keyword value))))

(defun member-by (item list test)
  (if (is-like-eq test item)
      (do ((rest list (|cdr| rest)))
          ((or (null rest) (eq item (|car| rest))) rest))
      (do ((rest list (|cdr| rest)))
          ((or (null rest) (funcall test item (|car| rest))) rest))))

;; Whether a test finds the item to be the same as nothing but itself.
(defun is-like-eq (test item)
  (or (eq test #'eq)
      (and (or (symbolp item) (fixnump item)) (or (eq test #'equal) (eq test #'eql)))))

(defun member-if (predicate list &key key)
  "The tail of a list whose first element satisfies the predicate, or nil."
  (values (member-if/2 (satisfier predicate key) list)))

(defun member-if/2 (predicate list)
  (do ((rest list (|cdr| rest)))
      ((or (null rest) (funcall predicate (|car| rest))) rest)))

(defun member-if-not (predicate list &key key)
  "The tail of a list whose first element does not satisfy the predicate, or nil."
  (values (member-if/2 (dissatisfier predicate key) list)))

(defun adjoin (item list &key key test test-not)
  "The list with the item on its front, unless that is a member already."
  (if (member-if (matcher (keyed key item) test test-not key) list) list (cons item list)))

(defun adjoin/2 (item list)
  (if (member item list) list (cons item list)))

;; An empty hash table that follows the test, if one can and both lists are long enough to repay it.
(defun table-for-test (test test-not a b)
  (cond ((or test-not (not (nthcdr 16 a)) (not (nthcdr 16 b))) nil)
        ((member test (list nil 'eql #'eql)) (make-hash-table :size (length b)))
        ((member test (list 'eq #'eq)) (make-hash-table :test 'eq :size (length b)))
        ((member test (list 'equal #'equal 'string= #'string=))
         (make-hash-table :test 'equal :size (length b)))
        ((member test (list 'equalp #'equalp)) (make-hash-table :test 'equalp :size (length b)))))

(defun table-label (label test)
  (if (or (eq test 'string=) (eq test #'string=)) (string label) label))

;; Says whether it is new.
(defun note-in-table (label table test)
  (let ((label (table-label label test)))
    (unless (gethash label table) (setf (gethash label table) t))))

;; A predicate for whether an element of `asked` has a match in `list`. The test is always given an
;; element of the user's first list first, and `is-swapped` says that `list` is that one.
(defun membership (asked list key test test-not is-swapped)
  (let ((is-same (sameness test test-not))
        (table (table-for-test test test-not (check-list asked) (check-list list))))
    (cond (table (dolist (item list) (note-in-table (keyed key item) table test))
                 (lambda (item) (gethash (table-label (keyed key item) test) table)))
          ((not (or key test test-not)) (lambda (item) (member item list)))
          (t (lambda (item)
               (let ((label (keyed key item)))
                 (dolist (other list nil)
                   (when (if is-swapped
                             (funcall is-same (keyed key other) label)
                             (funcall is-same label (keyed key other)))
                     (return t)))))))))

;; Puts on the front of `result` each element of `asked` that has no match in `list`.
(defun add-unmatched (asked list key test test-not is-swapped result)
  (let ((has-match (membership asked list key test test-not is-swapped)))
    (dolist (item asked result)
      (unless (funcall has-match item) (setq result (cons item result))))))

(defun intersection (a b &key key test test-not)
  "The elements that are in both lists."
  (|reversip| (remove-if-not (membership a b key test test-not nil) a)))

(defun set-difference (a b &key key test test-not)
  "The elements of the first list that are not in the second."
  (values (add-unmatched a b key test test-not nil nil)))

(defun union (a b &key key test test-not)
  "The elements that are in either list."
  (if (< (length (check-list a)) (length (check-list b)))
      (add-unmatched b a key test test-not t a)
      (add-unmatched a b key test test-not nil b)))

(defun set-exclusive-or (a b &key key test test-not)
  "The elements that are in just one of the lists."
  (values (add-unmatched b a key test test-not t (add-unmatched a b key test test-not nil nil))))

(defun subsetp (a b &key key test test-not)
  "Whether every element of the first list is in the second."
  (every (membership a b key test test-not nil) a))

(defun nunion (a b &key key test test-not)
  "The same as union."
  (union a b :key key :test test :test-not test-not))

(defun nintersection (a b &key key test test-not)
  "The same as intersection."
  (intersection a b :key key :test test :test-not test-not))

(defun nset-difference (a b &key key test test-not)
  "The same as set-difference."
  (values (add-unmatched a b key test test-not nil nil)))

(defun nset-exclusive-or (a b &key key test test-not)
  "The same as set-exclusive-or."
  (set-exclusive-or a b :key key :test test :test-not test-not))
