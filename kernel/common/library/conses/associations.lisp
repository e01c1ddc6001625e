;;; Association lists, of (key . value), and property lists, of keys and values in turn.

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
  (let ((tail (key-tail (check-list list) key)))
    (if tail (car tail) default)))

(defun with-property (list key value)
  (let ((tail (key-tail list key)))
    (cond (tail (rplaca tail value) list)
          (t (list* key value list)))))

(defun without-property (list key)
  (cond ((null list) nil)
        ((eq (car list) key) (cddr list))
        (t (list* (car list) (cadr list) (without-property (cddr list) key)))))
