;;; Expanding every macro in a form, which is what compile and compile-file do to it.
;;;
;;; What is left has only special forms and calls, so it no longer depends on any macro. Machine
;;; code is made later, as for any function. warnings.lisp hears of each name on the way.

;; What compile-file has made of a load-time-value form, or nil to evaluate it at once.
(defvar *%load-time-hook* nil)

;; A faulty form is reported now, and is an error only if it is reached.
(defun attempt-on-form (function form environment)
  (handler-case (funcall function form environment)
    (error (condition)
      (warn "This form cannot be compiled: ~A" condition)
      `(bad-program "~A" ,(princ-to-string condition)))))

(defun expand-all (form environment) (attempt-on-form #'walk form environment))

(defun walk-forms (forms environment)
  (|mapcar| forms (lambda (form) (walk form environment))))

(defun walk (form environment)
  (cond ((consp form) (walk-operation form environment))
        ((not (symbolp form)) form)
        ((symbol-expansion form environment) (walk (macroexpand-1 form environment) environment))
        (t (note-variable form environment) form)))

(defun walk-operation (form environment)
  (let* ((name (car form))
         (definition (operator-within name environment))
         (compiler-macro (compiler-macro-within name environment))
         (rewritten (if compiler-macro (rewrite-call compiler-macro form environment) form)))
    (cond ((not (eq rewritten form)) (walk rewritten environment))
          ((consp name) (cons (walk-lambda name environment) (walk-forms (cdr form) environment)))
          ((eq (definition-kind definition) :special)
           (attempt-on-form #'walk-special-form form environment))
          ((macro-within name environment)
           (walk (attempt-on-form #'macroexpand-1 form environment) environment))
          (t (note-call name (length (cdr form)) environment)
             (cons name (walk-forms (cdr form) environment))))))

(defun walk-special-form (form environment)
  (let ((name (plain-name (car form))) (operands (cdr form)))
    (unless (or (eq name 'setq)
                (>= (length operands)
                    (car (definition-arity (operator-within (car form) environment)))))
      (malformed form))
    (flet ((keeping (count)
             `(,(car form) ,@(subseq operands 0 count)
               ,@(walk-forms (nthcdr count operands) environment))))
      (case name
        ((quote |quote| go |go| declare dynamic |de| |df| |dm|) form)
        ((block return-from the) (keeping 1))
        ((setq |setq|) (walk-assignments operands environment))
        ((cond |cond|)
         (cons (car form) (|mapcar| operands (lambda (clause) (walk-forms clause environment)))))
        (tagbody (cons (car form) (walk-statements operands environment)))
        (|prog| (let ((inside (with-variables (car operands) environment)))
                  (list* (car form) (car operands) (walk-statements (cdr operands) inside))))
        ((let let*) (walk-let (car form) (car operands) (cdr operands) environment))
        ((flet labels) (walk-local-functions (car form) (car operands) (cdr operands) environment))
        ((lambda |lambda|) (walk-lambda form environment))
        ((function |function|) (walk-function form environment))
        (definition
         `(,(car form) ,(car operands) ',(walk-definition (cadadr operands) environment)))
        ((macrolet symbol-macrolet locally eval-when)
         (let ((inside (enter-scope form environment)))
           `(locally ,@(scope-declarations form) ,@(walk-forms (cdr inside) (car inside)))))
        (load-time-value
         (let ((inner (walk (car operands) nil)))
           (list 'quote (funcall (or *%load-time-hook* #'eval) inner))))
        (t (keeping 0))))))

(defun scope-declarations (form)
  (cadr (split-body (if (eq (car form) 'locally) (cdr form) (cddr form)) nil)))

(defun walk-assignments (pairs environment)
  (when (oddp (length pairs)) (malformed (cons 'setq pairs)))
  (let ((assignments nil))
    (|while| pairs
      (let ((name (pop pairs)) (value (pop pairs)))
        (when (constantp (check-parameter name))
          (warn "~@[In ~S: ~]~S is a constant, but is set" *%compiling* name))
        (push (if (symbol-expansion name environment)
                  (walk `(setf ,name ,value) environment)
                  `(setq ,(walk name environment) ,(walk value environment)))
              assignments)))
    (if (cdr assignments) `(progn ,@(|reverse| assignments)) (car assignments))))

;; A statement that expands to an atom must not become a label.
(defun walk-statements (statements environment)
  (|mapcar| statements
            (lambda (statement)
              (let ((walked (if (consp statement) (walk statement environment) statement)))
                (if (and (consp statement) (atom walked)) `(progn ,walked) walked)))))

(defun with-variables (names environment)
  (dolist (name names environment)
    (setq environment (with-variable-meaning name nil environment))))

;; Likewise, a form that expands to a string must not become documentation.
(defun walk-body (body allows-documentation environment)
  (destructuring-bind (forms declarations documentation) (split-body body allows-documentation)
    (let* ((inside (car (enter-scope `(locally ,@declarations) environment)))
           (walked (walk-forms forms inside)))
      `(,@(and documentation (list documentation))
        ,@declarations
        ,@(if (and (cdr walked) (stringp (car walked))) `((progn ,@walked)) walked)))))

(defun walk-let (binder bindings body environment)
  (let* ((inside environment)
         (walked (|mapcar| bindings
                           (lambda (binding)
                             (let* ((parts (if (consp binding) binding (list binding)))
                                    (forms (walk-forms (cdr parts)
                                                       (if (eq binder 'let) environment inside))))
                               (when (cdr forms) (malformed binding))
                               (setq inside (with-variable-meaning (check-parameter (car parts))
                                                                   nil inside))
                               (cons (car parts) forms))))))
    `(,binder ,walked ,@(walk-body body nil inside))))

(defun walk-local-functions (binder definitions body environment)
  (let ((inside environment))
    (dolist (definition definitions)
      (setq inside (with-local-function (function-symbol (car definition)) inside)))
    `(,binder ,(|mapcar| definitions
                         (lambda (definition)
                           (walk-lambda definition (if (eq binder 'labels) inside environment))))
              ,@(walk-body body nil inside))))

(defun walk-function (form environment)
  (let ((name (cadr form)))
    (cond ((and (consp name) (not (eq (plain-name (car name)) 'setf)))
           (when (eq (car name) 'lambda) (check-pattern (cadr name) (cons 'lambda (cadr name)) nil))
           (list (car form) (walk-lambda name environment)))
          (t (note-call (function-symbol name) nil environment)
             form))))

(defun walk-definition (source environment)
  (when (eq (car source) 'defun) (note-definition (function-symbol (cadr source)) (caddr source)))
  (cons (car source) (walk-lambda (cdr source) environment)))

;; Takes (head parameters form...).
(defun walk-lambda (form environment)
  (check-shape form '(2) '(lambda parameters &body body))
  (let ((walked (walk-pattern (cadr form) nil environment)))
    (list* (car form) (car walked) (walk-body (cddr form) t (cdr walked)))))

;; Gives (pattern . environment): its default forms are expanded, and its variables are bound.
;; `section` is the last lambda keyword.
(defun walk-pattern (pattern section environment)
  (cond ((null pattern) (cons nil environment))
        ((atom pattern) (cons pattern (with-variable-meaning pattern nil environment)))
        (t (let* ((item (car pattern))
                  (first (if (and (consp item) (|memq| section '(&optional &key &aux)))
                             (walk-defaulted item section environment)
                             (walk-pattern item nil environment)))
                  (rest (walk-pattern (cdr pattern)
                                      (if (|memq| item '(&optional &rest &body &key &aux))
                                          item
                                          section)
                                      (cdr first))))
             (cons (cons (car first) (car rest)) (cdr rest))))))

;; Takes (variable default supplied), where the variable may be (keyword variable).
(defun walk-defaulted (parameter section environment)
  (let* ((has-key (and (eq section '&key) (consp (car parameter))))
         (default (and (cdr parameter) (list (walk (cadr parameter) environment))))
         (inner (walk-pattern (if has-key (cadar parameter) (car parameter)) nil environment)))
    (cons `(,(if has-key (list (caar parameter) (car inner)) (car inner))
            ,@default ,@(cddr parameter))
          (with-variables (cddr parameter) (cdr inner)))))
