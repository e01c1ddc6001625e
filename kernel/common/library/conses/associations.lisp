;;; Association lists, of (key . value), and property lists, of keys and values in turn.

(defun entry-where (predicate half alist)
  (dolist (entry alist)
    (when (and entry (funcall predicate (funcall half entry))) (return entry))))

(defun assoc (item alist &key key test test-not)
  "The first cons of a list whose car is the item, or nil."
  (values (entry-where (matcher item test test-not key) #'car alist)))

(defun assoc/2 (item alist)
  (dolist (entry alist)
    (when (and entry (eql item (|car| entry))) (return entry))))

(defun assoc/4 (item alist keyword value)
  (if (and (eq keyword :test) value)
      (values (assoc-by item alist value))
      (apply #'assoc item alist (list keyword value))))

(defun assoc-by (item alist test)
  (if (is-like-eq test item)
      (dolist (entry alist)
        (when (and entry (eq item (|car| entry))) (return entry)))
      (dolist (entry alist)
        (when (and entry (funcall test item (|car| entry))) (return entry)))))

(defun assoc-if (predicate alist &key key)
  "The first cons of a list whose car satisfies the predicate, or nil."
  (values (entry-where (satisfier predicate key) #'car alist)))

(defun assoc-if-not (predicate alist &key key)
  "The first cons of a list whose car does not satisfy the predicate, or nil."
  (values (entry-where (dissatisfier predicate key) #'car alist)))

(defun rassoc (item alist &key key test test-not)
  "The first cons of a list whose cdr is the item, or nil."
  (values (entry-where (matcher item test test-not key) #'cdr alist)))

(defun rassoc-if (predicate alist &key key)
  "The first cons of a list whose cdr satisfies the predicate, or nil."
  (values (entry-where (satisfier predicate key) #'cdr alist)))

(defun rassoc-if-not (predicate alist &key key)
  "The first cons of a list whose cdr does not satisfy the predicate, or nil."
  (values (entry-where (dissatisfier predicate key) #'cdr alist)))

(defun acons (key value alist)
  "Puts (key . value) on the front of a list."
  (cons (cons key value) alist))

(defun pairlis (keys values &optional alist)
  "Puts a cons of each key and its value on the front of a list."
  (unless (eql (length (check-list keys)) (length (check-list values)))
    (expected "lists of the same length" (list keys values)))
  (nreconc (|pair| keys values) alist))

(defun getf (list key &optional default)
  "What follows a key in a list of keys and values."
  (do ((rest list (|cdr| (|cdr| rest))))
      ((null rest) default)
    (when (eq (|car| rest) key) (return (|car| (|cdr| rest))))))

(defun get-properties (list keys)
  "The first of the keys that a list of keys and values has, its value, and the list from there."
  (do ((rest list (|cdr| (|cdr| rest))))
      ((null rest) (values nil nil nil))
    (when (member (|car| rest) keys) (return (values (|car| rest) (|car| (|cdr| rest)) rest)))))

(defun with-property (list key value)
  (let ((tail (key-tail list key)))
    (cond (tail (rplaca tail value) list)
          (t (list* key value list)))))

(defun without-property (list key)
  (cond ((null list) nil)
        ((eq (car list) key) (cddr list))
        (t (list* (car list) (cadr list) (without-property (cddr list) key)))))
