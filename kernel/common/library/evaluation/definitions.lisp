;;; Defining functions, macros and variables, and declaring things of them.

;; A function called (setf name) is kept under the symbol |(SETF NAME)|.
(defun function-symbol (name)
  (cond ((symbolp name) name)
        ((and (|eqcar| name 'setf) (consp (cdr name)) (symbolp (cadr name)) (null (cddr name)))
         (setf-symbol (cadr name)))
        (t (expected "the name of a function" name))))

;; The library's own setf functions are private.
(defun callable-symbol (name)
  (let ((symbol (function-symbol name)))
    (if (or (symbolp name) (operator-kind symbol)) symbol (|private_name| symbol))))

(defun define-function (name type function)
  (|putd| (function-symbol name) type function)
  name)

(defmacro defun (name parameters &body body)
  "Defines a function. Its parameters may include &optional, &rest, &key and &aux."
  `(define-function ',name '|expr|
     (definition ,(function-symbol name) ,(list* 'defun name parameters body))))

(defmacro defmacro (name parameters &body body)
  "Defines a macro. Its parameters are as for defun, and may also be nested or follow &body."
  `(define-function ',name '|macro|
     (definition ,name ,(list* 'defmacro name parameters body))))

(defmacro lambda (parameters &body body)
  "Makes a function, which keeps the variables round it."
  (lower-function 'lambda parameters body))

(defmacro function (name)
  "The function that a name or a lambda form stands for. #'name is short for it."
  (if (and (consp name) (symbolp (car name)) (|equal| (symbol-name (car name)) "LAMBDA"))
      name
      `(function-named ,(callable-symbol name))))

(defun local-definitions (definer definitions)
  (|mapcar| definitions
            (lambda (definition)
              (list (function-symbol (car definition)) (cons definer definition)))))

(defmacro flet (definitions &body body)
  "Runs the body with local functions, each given as (name parameters form...)."
  `(local-functions nil ,(local-definitions 'defun definitions) ,@body))

(defmacro labels (definitions &body body)
  "Like flet, but the functions can call themselves and one another."
  `(local-functions t ,(local-definitions 'defun definitions) ,@body))

(defmacro macrolet (definitions &body body)
  "Like flet, for macros."
  `(local-functions :macros ,(local-definitions 'defmacro definitions) ,@body))

(defmacro defparameter (&whole form name value &optional documentation)
  "Makes a variable special, so that it is bound dynamically, and sets it."
  (variable-definition 'defparameter form `(set ',name ,value)))

(defmacro defvar (&whole form name &optional (value nil has-value) documentation)
  "Like defparameter, but leaves alone a variable that already has a value."
  (variable-definition 'defvar form
                       (and has-value `(unless (|boundp| ',name) (set ',name ,value)))))

(defmacro defconstant (&whole form name value &optional documentation)
  "Like defparameter, for a value that is not meant to change."
  (variable-definition 'defconstant form `(set ',name ,value)))

(defun variable-definition (definer form setting)
  (noted (list :variable (cadr form))
         (cons definer (cdr form))
         (list `(make-special ',(cadr form)) setting)))

(defmacro declare (&rest declarations)
  "Only (special name...) has any effect."
  `(progn ,@(|mapcar| (special-names declarations) (lambda (name) `(dynamic ,name)))))

(defun special-names (declarations)
  (|mapcan| declarations
            (lambda (declaration)
              (and (|eqcar| declaration 'special) (|append| (cdr declaration) nil)))))

(defun proclaim (declaration)
  "Makes a declaration hold everywhere. Only (special name...) has any effect."
  (|mapc| (special-names (list declaration)) #'make-special))

(defmacro declaim (&rest declarations)
  "Like proclaim, with the declarations not evaluated."
  `(|mapc| ',declarations #'proclaim))

(defmacro locally (&body body)
  "Like progn, with declarations."
  `(progn ,@body))

(defmacro the (type form)
  "Gives the value of the form. The type is not checked."
  form)

(defmacro eval-when (situations &body body)
  "Runs the body if :execute is among the situations."
  (and (or (|memq| :execute situations) (|memq| 'eval situations)) `(progn ,@body)))
