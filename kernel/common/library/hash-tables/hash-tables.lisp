;;; Hash tables, which are Standard Lisp's and so keep their keys in the order of insertion.

(defun make-hash-table (&key (test 'eql) size rehash-size rehash-threshold)
  "A hash table, whose test is eq, eql, equal or equalp. It grows as needed."
  (new-table (cond ((or (eq test 'eq) (eq test #'eq)) 0)
                   ((or (eq test 'eql) (eq test #'eql)) 1)
                   ((or (eq test 'equal) (eq test #'equal)) 2)
                   ((or (eq test 'equalp) (eq test #'equalp)) 3)
                   (t (expected "eq, eql, equal or equalp" test)))
             (or size 0)))

(defun make-hash-table/0 () (new-table 1 0))

(defun hash-table-p (x)
  "Whether x is a hash table."
  (|hashp| x))

(defun hash-table-test (table)
  "The name of the test that a table compares keys with."
  (svref #(eq eql equal equalp) (table-test-number table)))

(defun hash-table-rehash-size (table)
  "How many times bigger a table gets when it grows, which is always 2.0."
  (table-test-number table)
  2.0)

(defun hash-table-rehash-threshold (table)
  "How full a table gets before it grows, which is always 1.0."
  (table-test-number table)
  1.0)

(defun gethash (key table &optional default)
  "The value under a key, or the default. The second value says whether the key is there."
  (gethash/3 key table default))

(defun gethash/2 (key table)
  (if (values-wanted) (gethash/3 key table nil) (table-value key table nil)))

(defun gethash/3 (key table default)
  (let ((value (table-value key table default)))
    (if (values-wanted)
        (values value (or (not (eq value default)) (|hashkeyp| key table)))
        value)))

(defun (setf gethash) (value key table &optional default) (store-entry key table value))

(defun |(SETF GETHASH)/3| (value key table) (store-entry key table value))

(defun |(SETF GETHASH)/4| (value key table default) (store-entry key table value))

(defun maphash (function table)
  "Calls a function on each key and its value. It may change or remove that entry."
  (let ((view (table-view table)) (position -1))
    (tagbody
     next
       (when (setq position (entry-after view position))
         (funcall function (entry-key view position) (entry-value view position))
         (go next)))))

(defmacro with-hash-table-iterator ((name table) &body body)
  "Runs the body, in which each (name) gives t with the next key and value, or else nil."
  (let ((cursor (temporary)))
    `(let ((,cursor (cons (table-view ,table) -1)))
       (macrolet ((,name () '(next-table-entry ,cursor)))
         ,@body))))

;; The cursor is (view . position).
(defun next-table-entry (cursor)
  (let* ((view (car cursor)) (position (entry-after view (cdr cursor))))
    (when position
      (rplacd cursor position)
      (values t (entry-key view position) (entry-value view position)))))
