;;; Restarts: the ways of carrying on that a program offers to handlers and to the debugger.

;; Those that are in force, innermost first.
(defvar *%restarts* nil)

;; A (restart . condition) for each that is meant for a particular condition.
(defvar *%restart-conditions* nil)

(defun new-restart (name function report interactive test)
  (new-instance '((restart) name function report interactive test)
                name function report interactive test))

(defun restart-part (restart name)
  (if (is-a restart 'restart) (local-slot restart name nil) (wrong-type restart 'restart)))

(defun restart-name (restart)
  "The name of a restart, or nil."
  (restart-part restart 'name))

(defun report-restart (restart stream)
  (let ((report (restart-part restart 'report)))
    (cond ((stringp report) (write-string report stream))
          (report (funcall report stream))
          (t (prin1 (restart-name restart) stream)))))

(defmacro restart-bind (bindings &body body)
  "Runs the body with a restart for each (name function option...). The options are
   :report-function, :interactive-function and :test-function."
  `(let ((*%restarts* (list* ,@(|mapcar| bindings #'restart-form) *%restarts*)))
     (progn ,@body)))

(defun restart-form (binding)
  (check-shape binding '(2) '(name function &rest options))
  (check-keys (cddr binding) '(:report-function :interactive-function :test-function) 'restart-bind)
  `(restart-with-options ',(car binding) ,@(cdr binding)))

(defun restart-with-options (name function &rest options)
  (new-restart name
               function
               (car (key-tail options :report-function))
               (car (key-tail options :interactive-function))
               (car (key-tail options :test-function))))

(defmacro restart-case (form &rest clauses &environment environment)
  "Gives the value of the form, unless the restart of a (name parameters option... form...) is
   invoked. The options are :report, :interactive and :test."
  (let ((tag (temporary)) (result (temporary)) (number 0) (bindings nil) (branches nil))
    (dolist (clause clauses)
      (check-shape clause '(2) '(name parameters &body body))
      (let ((body (cddr clause)) (options nil))
        (|while| (and (cdr body) (|memq| (car body) '(:report :interactive :test)))
          (setq options (append options (restart-option (car body) (cadr body)))
                body (cddr body)))
        (setq number (1+ number)
              bindings (cons `(,(car clause) (clause-chooser ,tag ,number) ,@options) bindings)
              branches (cons `((eq (|car| ,tag) ,number)
                               (apply (lambda ,(cadr clause) ,@body) (|cdr| ,tag)))
                             branches))))
    (branching-catch tag result
                     `(restart-bind ,(|reverse| bindings)
                        ,(restartable-form form number environment))
                     branches
                     result)))

(defun clause-chooser (tag number)
  (lambda (&rest arguments) (|throw| (rplacd (rplaca tag number) arguments))))

(defun restart-option (key value)
  (list (cond ((eq key :report) :report-function)
              ((eq key :test) :test-function)
              (t :interactive-function))
        (if (stringp value) value `(function ,value))))

;; If the form signals a condition, the `count` innermost restarts are meant for that one.
;; Its head may be a plain name, or the alias that a macro of the library writes.
(defun restartable-form (form count environment)
  (let* ((expansion (macroexpand form environment))
         (head (and (consp expansion) (car expansion))))
    (if (and (|memq| head `(signal error cerror warn ,@'(signal error cerror warn)))
             (cdr expansion))
        `(signal-with-restarts ,count ',head (function ,head) ,@(cdr expansion))
        form)))

(defun signal-with-restarts (count name function &rest arguments)
  (let* ((name (symbol-name name))
         (continuation (and (|equal| name "CERROR") (list (car arguments))))
         (datum (if continuation (cadr arguments) (car arguments)))
         (others (if continuation (cddr arguments) (cdr arguments)))
         (condition (cond ((is-a datum 'condition) datum)
                          ((|equal| name "SIGNAL") (as-condition datum others 'simple-condition))
                          ((|equal| name "WARN") (as-condition datum others 'simple-warning))
                          (t (as-condition datum others 'simple-error))))
         (*%restart-conditions* (associate-restarts (subseq *%restarts* 0 count) condition)))
    (apply function (append continuation (cons condition (and continuation others))))))

(defun associate-restarts (restarts condition)
  (append (|mapcar| restarts (lambda (restart) (cons restart condition))) *%restart-conditions*))

(defmacro with-condition-restarts (condition restarts &body body)
  "Runs the body with a list of restarts hidden from those who ask about another condition."
  (let ((held (temporary)))
    `(let* ((,held ,condition) (*%restart-conditions* (associate-restarts ,restarts ,held)))
       (progn ,@body))))

(defmacro with-simple-restart ((name control &rest arguments) &body body)
  "Runs the body with a restart that leaves it, giving nil and t. The rest is its report."
  (let ((stream (temporary)))
    `(restart-case (progn ,@body)
       (,name ()
         :report (lambda (,stream) (format ,stream ,control ,@arguments))
         (values nil t)))))

(defun is-restart-for (restart condition)
  (let ((test (restart-part restart 'test)) (is-ours nil) (is-anothers nil))
    (dolist (entry (and condition *%restart-conditions*))
      (when (eq (car entry) restart)
        (if (eq (cdr entry) condition) (setq is-ours t) (setq is-anothers t))))
    (and (or is-ours (not is-anothers)) (or (null test) (funcall test condition)))))

(defun compute-restarts (&optional condition)
  "A list of the restarts in force, innermost first, but for any meant for another condition."
  (|filter| *%restarts* (lambda (restart) (is-restart-for restart condition))))

(defun find-restart (name &optional condition)
  "The innermost restart of that name, or nil."
  (dolist (restart *%restarts*)
    (when (and (or (eq restart name) (eq (restart-name restart) name))
               (is-restart-for restart condition))
      (return restart))))

(defun required-restart (name condition)
  (or (if (is-a name 'restart) (car (|memq| name *%restarts*)) (find-restart name condition))
      (error 'simple-control-error :format-control "the restart ~S is not in force"
                                   :format-arguments (list name))))

(defun invoke-restart (restart &rest arguments)
  "Calls a restart, given as itself or by its name. In the debugger, its number will do."
  (if (and (integerp restart) (null arguments))
      (invoke-restart-interactively restart)
      (apply (restart-part (chosen-restart restart) 'function) arguments)))

(defun invoke-restart-interactively (restart)
  "Calls a restart, with any arguments that it asks the user for."
  (let* ((restart (chosen-restart restart)) (ask (restart-part restart 'interactive)))
    (apply (restart-part restart 'function) (and ask (funcall ask)))))

(defun try-restart (name condition arguments)
  (let ((restart (find-restart name condition)))
    (and restart (apply (restart-part restart 'function) arguments))))

(defun leave-by-restart (name condition)
  (invoke-restart (required-restart name condition))
  (error 'simple-control-error :format-control "the restart ~S came back"
                               :format-arguments (list name)))

(defun abort (&optional condition)
  "Invokes the abort restart. In the debugger, that gives up what was stopped."
  (leave-by-restart 'abort condition))

(defun muffle-warning (&optional condition)
  "In a handler of a warning, carries on without printing it."
  (leave-by-restart 'muffle-warning condition))

(defun continue (&optional condition)
  "Invokes the continue restart, or gives nil if there is none. In the debugger, it carries on."
  (try-restart 'continue condition nil))

(defun use-value (value &optional condition)
  "Invokes the use-value restart, or gives nil if there is none."
  (try-restart 'use-value condition (list value)))

(defun store-value (value &optional condition)
  "Invokes the store-value restart, or gives nil if there is none."
  (try-restart 'store-value condition (list value)))
