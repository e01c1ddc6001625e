;;; Going through the symbols of packages. They are listed first, so the body may change them.

(defun inherited-symbols (package)
  (|mapcan| (packages-used package)
            (lambda (used)
              (|filter| (present-symbols used t)
                        (lambda (symbol) (eq (status-in-package symbol package) :inherited))))))

(defun symbols-with-status (package status)
  (if (eq status :inherited)
      (inherited-symbols package)
      (present-symbols package (eq status :external))))

(defun package-symbols (packages statuses)
  (|mapcan| packages
            (lambda (package)
              (let ((package (live-package package)))
                (|mapcan| statuses (lambda (status) (symbols-with-status package status)))))))

(defmacro do-symbols ((variable &optional (package '*package*) result) &body body)
  "Like dolist, over the symbols that are accessible in a package."
  `(dolist (,variable (package-symbols (list ,package) '(:internal :external :inherited)) ,result)
     ,@body))

(defmacro do-external-symbols ((variable &optional (package '*package*) result) &body body)
  "Like dolist, over the symbols that a package exports."
  `(dolist (,variable (package-symbols (list ,package) '(:external)) ,result) ,@body))

(defmacro do-all-symbols ((variable &optional result) &body body)
  "Like dolist, over the symbols of every package. It may meet one more than once."
  `(dolist (,variable (package-symbols (list-all-packages) '(:internal :external)) ,result)
     ,@body))

(defun package-iterator (packages statuses)
  (let ((waiting nil))
    (dolist (package (|mapcar| (listed-designators packages) #'live-package))
      (dolist (status statuses)
        (dolist (symbol (symbols-with-status package status))
          (push (list t symbol status package) waiting))))
    (lambda () (if waiting (values-list (pop waiting)) nil))))

(defmacro with-package-iterator ((name packages &rest statuses) &body body)
  "Runs the body with (name) giving t, the next symbol, its status and its package, and at last
   nil. The statuses wanted are among :internal, :external and :inherited."
  (unless (and statuses (subsetp statuses '(:internal :external :inherited)))
    (bad-program "with-package-iterator needs some of :internal, :external and :inherited"))
  (let ((iterator (gensym "ITERATOR")))
    `(let ((,iterator (package-iterator ,packages ',(remove-duplicates statuses))))
       (macrolet ((,name () '(funcall ,iterator))) ,@body))))
