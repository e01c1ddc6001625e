;;; Signalling conditions and handling them. There are no restarts.
;;;
;;; An error of the kernel's own becomes a condition where it happens, if there are handlers.

(defun signal (datum &rest arguments)
  "Offers a condition to the handlers, innermost first, and gives nil if all decline."
  (offer-condition (as-condition datum arguments 'simple-condition) nil))

;; `floor` is the handlers that are outside an errorset.
(defun offer-condition (condition floor)
  (let ((%handlers %handlers))
    (|while| (and %handlers (not (eq %handlers floor)))
      (dolist (entry (pop %handlers))
        (when (typep condition (car entry)) (run-handler (cdr entry) condition))))))

;; That of a handler-case is (tag . clause number). It leaves both in the tag, and throws to it.
(defun run-handler (handler condition)
  (if (consp handler)
      (|throw| (rplacd (rplaca (car handler) (cdr handler)) condition))
      (funcall handler condition)))

(defun error (datum &rest arguments)
  "Stops with an error: a format string and its arguments, a condition, or a type and its slots."
  (let ((condition (as-condition datum arguments 'simple-error)))
    (signal condition)
    (raise (condition-text condition))))

(defun warn (datum &rest arguments)
  "Like error, but if no handler leaves, it prints the message and carries on."
  (let ((condition (as-condition datum arguments 'simple-warning)))
    (signal condition)
    (format *error-output* "~&WARNING: ~A~%" condition)))

;; `words` say what was expected of the datum, if anything was.
(defun signal-kernel-error (type message datum words floor)
  (let ((condition (condition-saying type message)))
    (case type
      (type-error (setf (slot-value condition 'datum) datum
                        (slot-value condition 'expected-type) (type-for-words words datum message)))
      ((unbound-variable undefined-function) (setf (slot-value condition 'name) datum)))
    (offer-condition condition floor)))

;; Only the old expansions of handler-bind that images hold call this.
(defun signal-failure (failure suspended)
  (|resume| suspended))

(defmacro handler-bind (bindings &body body)
  "Runs the body. For each (type function), a condition of the type is passed to the function."
  `(let ((%handlers (cons (list ,@(mapcar (lambda (entry) `(cons ',(car entry) ,(cadr entry)))
                                          bindings))
                          %handlers)))
     (progn ,@body)))

(defmacro handler-case (form &rest clauses)
  "Gives the value of the form, unless it signals a condition that a (type ([name]) form...) fits."
  (let ((no-error (assoc :no-error clauses)) (done (temporary)))
    (if no-error
        `(block ,done
           (multiple-value-call (lambda ,@(cdr no-error))
             (handler-case ,form
               ,@(loop for (type names . body) in (remove no-error clauses)
                       collect `(,type ,names (return-from ,done (progn ,@body)))))))
        (expand-handler-case form clauses))))

(defun expand-handler-case (form clauses)
  (let ((tag (temporary)) (result (temporary)))
    `(primary
      (let* ((,tag (list nil))
             (,result (carried (|catch| ,tag
                                 (handler-bind ,(loop for (type) in clauses
                                                      for number from 0
                                                      collect `(,type (cons ,tag ,number)))
                                   ,form)))))
        (case (|car| ,tag)
          ,@(loop for (nil names . body) in clauses
                  for number from 0
                  collect `(,number (let ,(and names `((,(car names) (|cdr| ,tag)))) ,@body)))
          (t ,result))))))

(defmacro ignore-errors (&body body)
  "Runs the body. If it has an error, the values are nil and the condition."
  (let ((condition (temporary)))
    `(handler-case (progn ,@body) (,'error (,condition) (values nil ,condition)))))

(defmacro assert (test &optional places datum &rest arguments)
  "Stops with an error unless the test holds."
  `(unless ,test ,(if datum `(error ,datum ,@arguments) `(error "the assertion ~S failed" ',test))))

(defmacro check-type (place type &optional description)
  "Stops with an error unless the value of a place is of the type."
  `(check-value ',place ,place ',type ,description))

(defun check-value (place value type description)
  (unless (typep value type)
    (error 'simple-type-error :datum value :expected-type type
                              :format-control "~S is ~S, which is not ~:[of type ~S~;~:*~A~]"
                              :format-arguments (list place value description type))))
