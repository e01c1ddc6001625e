;;; Signalling conditions and handling them.

(defvar *break-on-signals* nil)

(defun signal (datum &rest arguments)
  "Offers a condition to the handlers, innermost first, and gives nil if all decline."
  (offer-condition (as-condition datum arguments 'simple-condition) nil))

;; `floor` is the handlers that are outside an errorset.
(defun offer-condition (condition floor)
  (when *break-on-signals* (break-on-signal condition))
  (let ((%handlers %handlers))
    (|while| (and %handlers (not (eq %handlers floor)))
      (let ((entries (car %handlers)))
        (setq %handlers (cdr %handlers))
        (dolist (entry entries)
          (when (is-handled-type condition (car entry)) (run-handler (cdr entry) condition)))))))

;; Most handlers name a type of condition, which typep need not be woken for.
(defun is-handled-type (condition type)
  (or (is-a condition type)
      (and (not (|atsoc| type (standard-condition-types))) (typep condition type))))

(defun break-on-signal (condition)
  (let ((type *break-on-signals*) (*break-on-signals* nil))
    (when (typep condition type)
      (break "~A (because of *BREAK-ON-SIGNALS*)" condition))))

;; That of a handler-case is (tag . clause number). It leaves both in the tag, and throws to it.
(defun run-handler (handler condition)
  (if (consp handler)
      (|throw| (rplacd (rplaca (car handler) (cdr handler)) condition))
      (funcall handler condition)))

(defun error (datum &rest arguments)
  "Stops with an error: a format string and its arguments, a condition, or a type and its slots."
  (let ((condition (as-condition datum arguments 'simple-error)))
    (when (is-shielded) (raise-condition (condition-text condition) condition))
    (offer-condition condition nil)
    (run-debugger-hook condition)
    (let ((*%unhandled* condition)) (raise (condition-text condition)))))

(defun cerror (continuation datum &rest arguments)
  "Like error, but the continue restart makes it give nil. The first argument, a format string for
   the same arguments, says what continuing will do."
  (let ((condition (if (is-a datum 'condition) datum (as-condition datum arguments 'simple-error))))
    (restart-case (error condition)
      (continue ()
        :report (lambda (stream) (apply #'format stream continuation arguments))
        nil))))

(defun warn (datum &rest arguments)
  "Signals a warning. Unless a handler muffles it or leaves, it prints the message and carries on."
  (let ((condition (as-condition datum arguments 'simple-warning)))
    (unless (is-a condition 'warning) (wrong-type condition 'warning))
    (unless (restart-case (signal condition) (muffle-warning () :report "Ignore the warning." t))
      (format *error-output* "~&WARNING: ~A~%" condition))
    nil))

(defmacro handler-bind (bindings &body body)
  "Runs the body. For each (type function), a condition of the type is passed to the function."
  `(let ((%handlers (cons (list ,@(|mapcar| bindings #'handler-entry-form)) %handlers)))
     (progn ,@body)))

(defun handler-entry-form (binding)
  (check-shape binding '(2 . 2) '(type function))
  `(cons ',(car binding) ,(cadr binding)))

(defmacro handler-case (form &rest clauses)
  "Gives the value of the form, unless it signals a condition that a (type ([name]) form...) fits."
  (let ((no-error (|atsoc| :no-error clauses))
        (tag (temporary)) (result (temporary)) (number 0) (bindings nil) (branches nil))
    (dolist (clause clauses)
      (check-shape clause '(2) '(type (&optional name) &body body))
      (unless (eq clause no-error)
        (let ((names (check-shape (cadr clause) '(0 . 1) '(&optional name))))
          (setq number (1+ number)
                bindings (cons `(,(car clause) (cons ,tag ,number)) bindings)
                branches (cons `((eq (|car| ,tag) ,number)
                                 (let ,(and names `((,(car names) (|cdr| ,tag)))) ,@(cddr clause)))
                               branches)))))
    (branching-catch tag result
                     `(handler-bind ,(|reverse| bindings)
                        ,(if no-error `(multiple-value-list ,form) form))
                     branches
                     (if no-error `(apply (lambda ,@(cdr no-error)) ,result) result))))

;; The form may throw to the tag, a cons that then says which of the branches is to be taken.
(defun branching-catch (tag result form branches otherwise)
  `(primary
    (let* ((,tag (list nil)) (,result (carried (catch ,tag ,form))))
      (cond ,@branches (t ,otherwise)))))

(defmacro ignore-errors (&body body)
  "Runs the body. If it has an error, the values are nil and the condition."
  (let ((condition (temporary)))
    `(handler-case (progn ,@body) (,'error (,condition) (values nil ,condition)))))
