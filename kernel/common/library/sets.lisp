;;; Lists as sets, as association lists and as property lists.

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
  (if (funcall (membership list test test-not key) item) list (cons item list)))

;; A function that says whether something has the key of an element of the list.
(defun membership (list test test-not key)
  (lambda (item) (member-if (matcher (keyed key item) test test-not key) list)))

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

(defun entry-where (predicate half alist)
  (dolist (entry alist)
    (when (and entry (funcall predicate (funcall half entry))) (return entry))))

(defun assoc (item alist &key key test test-not)
  "The first cons of a list whose car is the item, or nil."
  (entry-where (matcher item test test-not key) #'car alist))

(defun assoc/2 (item alist)
  (dolist (entry alist)
    (when (and entry (eql item (|car| entry))) (return entry))))

(defun assoc-if (predicate alist &key key)
  "The first cons of a list whose car satisfies the predicate, or nil."
  (entry-where (satisfier predicate key) #'car alist))

(defun assoc-if-not (predicate alist &key key)
  "The first cons of a list whose car does not satisfy the predicate, or nil."
  (assoc-if (complement predicate) alist :key key))

(defun rassoc (item alist &key key test test-not)
  "The first cons of a list whose cdr is the item, or nil."
  (entry-where (matcher item test test-not key) #'cdr alist))

(defun rassoc-if (predicate alist &key key)
  "The first cons of a list whose cdr satisfies the predicate, or nil."
  (entry-where (satisfier predicate key) #'cdr alist))

(defun acons (key value alist)
  "Puts (key . value) on the front of a list."
  (cons (cons key value) alist))

(defun pairlis (keys values &optional alist)
  "Puts a cons of each key and its value on the front of a list."
  (revappend (|pair| keys values) alist))

(defun getf (list key &optional default)
  "What follows a key in a list of keys and values."
  (let ((tail (key-tail (if (listp list) list (expected "a list" list)) key)))
    (if tail (car tail) default)))

(defun with-property (list key value)
  (let ((tail (key-tail list key)))
    (cond (tail (rplaca tail value) list)
          (t (list* key value list)))))

(defun without-property (list key)
  (cond ((null list) nil)
        ((eq (car list) key) (cddr list))
        (t (list* (car list) (cadr list) (without-property (cddr list) key)))))
