;;; Choosing a clause by a value or by its type.

(defun is-otherwise (head) (or (eq head t) (eq head 'otherwise)))

(defun case-keys (head) (if (listp head) head (list head)))

(defun case-test (value head)
  `(or ,@(|mapcar| (case-keys head)
                   (lambda (key)
                     (if (or (symbolp key) (fixnump key) (characterp key))
                         `(eq ,value ',key)
                         `(eql ,value ',key))))))

(defun type-test (value type) `(typep ,value ',type))

;; `test` makes a form from a variable and the head of a clause. `failure`, unless it is nil, makes
;; the form for when none fits from that variable.
(defun dispatch (form clauses test failure)
  (let ((value (temporary)))
    `(let ((,value ,form))
       (cond ,@(|mapcar| clauses
                         (lambda (clause)
                           (when (atom clause) (refuse-form "expected a clause, but got" clause))
                           `(,(or (and (not failure) (is-otherwise (car clause)))
                                  (funcall test value (car clause)))
                             ,@(or (cdr clause) '(nil)))))
             ,@(and failure `((t ,(funcall failure value))))))))

(defun keys-type (clauses)
  (cons 'member (|mapcan| clauses (lambda (clause) (|append| (case-keys (car clause)) nil)))))

(defun clauses-type (clauses) (cons 'or (|mapcar| clauses #'car)))

(defun no-clause-fits (value type)
  (error 'simple-type-error :datum value :expected-type type
                            :format-control "~S is none of ~{~S~^, ~}"
                            :format-arguments (list value (cdr type))))

(defmacro case (form &rest clauses)
  "Runs the first clause, (keys form...), that has the value among its keys or has otherwise."
  (dispatch form clauses #'case-test nil))

(defmacro ecase (form &rest clauses)
  "Like case, but it is an error if no clause fits."
  (dispatch form clauses #'case-test
            (lambda (value) `(no-clause-fits ,value ',(keys-type clauses)))))

(defmacro typecase (form &rest clauses)
  "Runs the first clause, (type form...), whose type the value has."
  (dispatch form clauses #'type-test nil))

(defmacro etypecase (form &rest clauses)
  "Like typecase, but it is an error if no clause fits."
  (dispatch form clauses #'type-test
            (lambda (value) `(no-clause-fits ,value ',(clauses-type clauses)))))

(defun correctable-dispatch (place environment clauses test type)
  (let ((expansion (expand-place place environment)) (done (temporary)) (again (temporary)))
    `(let* ,(place-bindings expansion)
       (block ,done
         (tagbody
            ,again
            (return-from ,done
              ,(dispatch (place-reader expansion) clauses test
                         (lambda (value)
                           `(progn ,(store-into expansion
                                                `(replacement-value ',place ,value ',type nil))
                                   (go ,again))))))))))

(defmacro ccase (place &rest clauses &environment environment)
  "Like ecase, but the store-value restart puts another value in the place and tries again."
  (correctable-dispatch place environment clauses #'case-test (keys-type clauses)))

(defmacro ctypecase (place &rest clauses &environment environment)
  "Like etypecase, but the store-value restart puts another value in the place and tries again."
  (correctable-dispatch place environment clauses #'type-test (clauses-type clauses)))
