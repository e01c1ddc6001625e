;;; Defining functions, macros and variables, and declaring things of them.
;;;
;;; The function called (setf name) is kept under a symbol, which function-symbol gives.

(defun define-function (name type function)
  (|putd| (function-symbol name) type function)
  name)

(defmacro defun (name parameters &body body &environment environment)
  "Defines a function. Its parameters may include &optional, &rest, &key and &aux."
  (function-definition (list* 'defun name parameters body) '|expr| environment))

(defmacro defmacro (name parameters &body body &environment environment)
  "Defines a macro. Its parameters are as for defun, and may also be nested or follow &body."
  (function-definition (list* 'defmacro name parameters body) '|macro| environment))

;; A function at top level keeps its source. A closure does not, so its documentation is noted.
(defun function-definition (source type environment)
  (let* ((name (cadr source))
         (form `(define-function ',name ',type (definition ',(function-symbol name) ',source)))
         (documentation (and environment (caddr (split-body (cdddr source) t)))))
    (if documentation `(prog1 ,form ,@(documenting name 'function documentation)) form)))

(defmacro defparameter (&whole form name value &optional documentation)
  "Makes a variable special, so that it is bound dynamically, and sets it."
  (variable-definition 'defparameter form `(set ',name ,value)))

(defmacro defvar (&whole form name &optional (value nil has-value) documentation)
  "Like defparameter, but leaves alone a variable that already has a value."
  (variable-definition 'defvar form
                       (and has-value `(unless (|boundp| ',name) (set ',name ,value)))))

(defmacro defconstant (&whole form name value &optional documentation)
  "Like defparameter, for a value that is not meant to change."
  (variable-definition 'defconstant form `(define-constant-value ',name ,value)))

(defun define-constant-value (name value)
  (set name value)
  (|put| name '|constant| t))

(defun variable-definition (definer form setting)
  (noted (list :variable (cadr form))
         (cons definer (cdr form))
         `((make-special ',(cadr form))
           ,setting
           ,@(documenting (cadr form) 'variable (cadddr form)))))

;; The forms that keep a documentation string, if there is one.
(defun documenting (name kind string)
  (and string `((note-documentation ',name ',kind ,string))))

(defmacro define-symbol-macro (&whole form name expansion)
  "Makes a name stand for a form, wherever it is not bound as a variable."
  (noted (list :place name :symbol-macro)
         (cons 'define-symbol-macro (cdr form))
         `((set-symbol-macro ',name ',expansion))))

(defun set-symbol-macro (name expansion)
  (when (is-proclaimed-special (check-parameter name))
    (refuse-form "a special variable cannot be a symbol macro:" name))
  (|put| name '|symbol-macro| (list expansion)))

(defun proclaim (declaration)
  "Makes a declaration hold everywhere. Only special, inline and notinline have any effect."
  (let ((kind (car declaration)))
    (|dolist| (name (cdr (check-list declaration)))
      (cond ((eq kind 'special) (make-special name))
            ((eq kind 'notinline) (|put| (function-symbol name) '|notinline| t))
            ((eq kind 'inline) (|remprop| (function-symbol name) '|notinline|))))))

(defmacro declaim (&rest declarations)
  "Like proclaim, with the declarations not evaluated."
  `(progn ,@(|mapcar| declarations (lambda (declaration) `(proclaim ',declaration)))))
