;;; The tables that choose a function to pretty-print an object, by its type.
;;;
;;; A table holds only the entries that a program has set, each (type function priority), with the
;;; highest priority first. The standard layouts come after them in every table.

(defun new-dispatch-table (entries)
  (new-instance '((scute:pprint-dispatch-table) entries) entries))

(defun dispatch-entries (table)
  (and *%has-dispatch-entries* table (slot table 'scute:pprint-dispatch-table 1)))

(defun check-dispatch-table (table)
  (if (or (null table) (is-a table 'scute:pprint-dispatch-table))
      table
      (wrong-type table '(or null scute:pprint-dispatch-table))))

(defun copy-pprint-dispatch (&optional (table *print-pprint-dispatch*))
  "A copy of a table of pretty-printing functions. Nil stands for the standard table."
  (new-dispatch-table (dispatch-entries (check-dispatch-table table))))

(defun set-pprint-dispatch (type function &optional (priority 0) (table *print-pprint-dispatch*))
  "Makes the pretty printer call a function of a stream and an object for objects of a type. Of the
   entries that fit, that with the highest priority wins. Nil for the function removes the entry."
  (unless (realp priority) (wrong-type priority 'real))
  (unless (or (symbolp function) (functionp function)) (wrong-type function '(or symbol function)))
  ;; A mistake in the type shows now, rather than whenever anything is printed.
  (when function (typep nil type))
  (setq *%has-dispatch-entries* t)
  ;; Copies of a table share its list, so that is never changed in place.
  (let* ((others (remove type (dispatch-entries (check-dispatch-table table))
                         :key #'first :test #'equal))
         (lower (member-if (lambda (entry) (<= (third entry) priority)) others)))
    (set-slot table 'scute:pprint-dispatch-table 1
              (if function
                  (append (ldiff others lower) (list (list type function priority)) lower)
                  others)))
  nil)

(defun pprint-dispatch (x &optional (table *print-pprint-dispatch*))
  "The function that pretty-prints x, and whether the table has an entry for it."
  (let ((function (dispatch-function x (check-dispatch-table table))))
    (values (or function #'output-undispatched) (and function t))))

(defun dispatch-function (x table)
  (dolist (entry (dispatch-entries table) (and (consp x) #'print-form))
    (when (typep x (first entry)) (return (second entry)))))
