;;; Checks that can be carried on from, once what they found has been put right.

(defmacro assert (test &optional places datum &rest arguments)
  "Stops with an error unless the test holds. Continuing tries it again."
  (let ((again (temporary)))
    `(tagbody
        ,again
        (unless ,test
          (when ,(if datum
                     `(assertion-failed ,datum ,@arguments)
                     `(assertion-failed "the assertion ~S failed" ',test))
            ,@(|mapcar| places (lambda (place) `(setf ,place (revised-value ',place ,place)))))
          (go ,again)))))

;; Says whether it was a person who chose to continue, and who can be asked for new values.
(defun assertion-failed (datum &rest arguments)
  (restart-case (error (as-condition datum arguments 'simple-error))
    (continue (&optional is-person)
      :report "Try the assertion again."
      :interactive (lambda () (list t))
      is-person)))

(defun revised-value (place value)
  (if (y-or-n-p "~S is ~S. Change it?" place value) (car (ask-for-value)) value))

(defmacro check-type (place type &optional description)
  "Stops with an error unless the value of a place is of the type. store-value gives it another."
  (let ((again (temporary)) (value (temporary)))
    `(tagbody
        ,again
        (let ((,value ,place))
          (unless (typep ,value ',type)
            (setf ,place (replacement-value ',place ,value ',type ,description))
            (go ,again))))))

;; Gives the value that store-value supplies.
(defun replacement-value (place value type description)
  (restart-case (error 'simple-type-error
                       :datum value :expected-type type
                       :format-control "~S is ~S, which is not ~:[of type ~S~;~:*~A~]"
                       :format-arguments (list place value description type))
    (store-value (new)
      :report (lambda (stream) (format stream "Give ~S another value." place))
      :interactive (lambda () (ask-for-value))
      new)))

;; The arguments for a restart that takes one value.
(defun ask-for-value ()
  (format *query-io* "~&Type a form for the value: ")
  (finish-output *query-io*)
  (list (eval (read *query-io*))))
