;;; Hash tables, which are Standard Lisp's and so keep their keys in the order of insertion.
;;;
;;; An equalp table is an instance that holds another, from each folded key to (key . value).

(defun is-folding (table) (eq (instance-kind table) 2))

(defun inner-table (table) (if (is-folding table) (slot table nil 1) table))

(defun inner-key (key table) (if (is-folding table) (folded-key key) (table-key key table)))

(defun make-hash-table (&key (test 'eql) size rehash-size rehash-threshold)
  "A hash table, whose test is eq, eql, equal or equalp."
  (cond ((member test (list 'eq 'eql #'eq #'eql)) (|mkhash|))
        ((member test (list 'equal #'equal)) (|mkhash| 0 '|equal|))
        ((member test (list 'equalp #'equalp)) (new-instance 2 (|mkhash| 0 '|equal|)))
        (t (expected "eq, eql, equal or equalp" test))))

(defun hash-table-p (x)
  "Whether x is a hash table."
  (|hashp| (inner-table x)))

(defun hash-table-test (table)
  "The name of the test that a table compares keys with."
  (cond ((is-folding table) 'equalp) ((uses-equal table) 'equal) (t 'eql)))

(defun hash-table-count (table)
  "How many keys a table has."
  (|hashcount| (inner-table table)))

(defun has-key (key table) (|hashkeyp| (inner-key key table) (inner-table table)))

(defun gethash (key table &optional default)
  "The value under a key, or the default. The second value says whether the key is there."
  (let ((value (stored-value key table)))
    (cond (value (values value t))
          ((and (or default (values-wanted)) (has-key key table)) (values nil t))
          (t (values default nil)))))

(defun gethash/2 (key table)
  (if (values-wanted) (gethash key table nil) (stored-value key table)))

(defun (setf gethash) (value key table &optional default)
  (if (|hashp| table)
      (|puthash| (table-key key table) table value)
      (cdr (|puthash| (folded-key key) (inner-table table) (cons key value)))))

(defun remhash (key table)
  "Removes a key, and says whether it was there."
  (prog1 (has-key key table) (|remhash| (inner-key key table) (inner-table table))))

(defun clrhash (table)
  "Empties a table."
  (|clrhash| (inner-table table))
  table)

(defun table-entries (table)
  (let ((entries (|hashcontents| (inner-table table))))
    (if (is-folding table) (mapcar #'cdr entries) entries)))

(defun maphash (function table)
  "Calls a function on each key and its value."
  (dolist (entry (table-entries table))
    (funcall function (car entry) (cdr entry))))
