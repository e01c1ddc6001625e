;;; Choosing, repeating and leaving early.

(defun case-test (value keys)
  (cond ((or (eq keys t) (eq keys 'otherwise)) t)
        ((listp keys) `(or ,@(|mapcar| keys (lambda (key) (case-test-for value key)))))
        (t (case-test-for value keys))))

(defun case-test-for (value key)
  (if (or (symbolp key) (fixnump key) (characterp key)) `(eq ,value ',key) `(eql ,value ',key)))

(defun type-test (value type)
  (or (eq type 'otherwise) `(typep ,value ',type)))

;; `test` makes a form from a variable and the head of a clause.
(defun dispatch (form clauses test is-exhaustive)
  (let ((value (temporary)))
    `(let ((,value ,form))
       (cond ,@(|mapcar| clauses
                         (lambda (clause)
                           `(,(funcall test value (car clause)) ,@(or (cdr clause) '(nil)))))
             ,@(and is-exhaustive `((t (fell-through ,value ',(|mapcar| clauses #'car)))))))))

(defun fell-through (value choices)
  (error 'simple-type-error :datum value :expected-type (cons 'member choices)
                            :format-control "~S is none of ~{~S~^, ~}"
                            :format-arguments (list value choices)))

(defmacro case (form &rest clauses)
  "Runs the first clause, (keys form...), that has the value among its keys or has otherwise."
  (dispatch form clauses #'case-test nil))

(defmacro ecase (form &rest clauses)
  "Like case, but it is an error if no clause fits."
  (dispatch form clauses #'case-test t))

(defmacro typecase (form &rest clauses)
  "Runs the first clause, (type form...), whose type the value has."
  (dispatch form clauses #'type-test nil))

(defmacro etypecase (form &rest clauses)
  "Like typecase, but it is an error if no clause fits."
  (dispatch form clauses #'type-test t))

(defmacro prog (variables &body body)
  "A let, a tagbody and a block named nil, all in one."
  `(block nil (let ,variables (tagbody ,@body))))

(defmacro prog* (variables &body body)
  "Like prog, with let*."
  `(block nil (let* ,variables (tagbody ,@body))))

(defmacro progv (names values &body body)
  "Runs the body with a list of special variables bound to a list of values."
  `(call-binding ,names ,values (lambda () ,@body)))

(defmacro catch (tag &body body)
  "Runs the body, unless a throw to the tag supplies a value first."
  `(primary (|catch| ,tag ,@body)))

(defmacro throw (tag form)
  "Makes the latest catch of that tag give the value of the form."
  `(|throw| ,tag (all-values ,form)))

(defmacro unwind-protect (form &body cleanup)
  "Gives the value of the form, and runs the cleanup however the form is left."
  (let ((suspended (temporary)))
    `(let ((,suspended nil))
       (multiple-value-prog1 (|guard| ,form (setq ,suspended (|suspend|)))
         ,@cleanup
         (when ,suspended (|resume| ,suspended))))))

(defmacro withlock (lock &body body)
  "Runs the body while no other task is inside a withlock of the same lock, and gives its values."
  (let ((held (temporary)))
    `(let ((,held (|locks_held|)))
       (unwind-protect (progn (|acquire_lock| ,lock) nil ,@body)
         (|release_locks| ,held)))))
