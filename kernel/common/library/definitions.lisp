;;; Defining functions, macros and variables, and calling and expanding them.

;; A function called (setf name) is kept under the symbol |(SETF NAME)|.
(defun function-symbol (name)
  (cond ((symbolp name) name)
        ((and (|eqcar| name 'setf) (consp (cdr name)) (symbolp (cadr name)) (null (cddr name)))
         (symbol-spelt (|concat| "(SETF " (symbol-name (cadr name)) ")")))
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

(defmacro defparameter (name value &optional documentation)
  "Makes a variable special, so that it is bound dynamically, and sets it."
  `(progn (make-special ',name) (set ',name ,value) ',name))

(defmacro defvar (name &optional (value nil has-value) documentation)
  "Like defparameter, but leaves alone a variable that already has a value."
  `(progn (make-special ',name)
          ,(and has-value `(unless (|boundp| ',name) (set ',name ,value)))
          ',name))

(defmacro defconstant (name value &optional documentation)
  "Like defparameter, for a value that is not meant to change."
  `(defparameter ,name ,value))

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

(defun eval (form)
  "The value of a form. It sees special variables, but not lexical ones."
  (if (values-wanted) (eval-all form) (eval-one form)))

(defun apply (function argument &rest more)
  "Calls a function. The last argument is a list of further ones."
  (|apply| function (|apply| #'list* (cons argument more))))

(defun macroexpand-1 (form &optional environment)
  "Expands a call of a macro once. The second value says whether it was one."
  (if (is-macro-call form) (values (|macroexpand1| form) t) (values form nil)))

(defun macroexpand (form &optional environment)
  "Expands a form until it is not a call of a macro."
  (if (is-macro-call form) (values (|macroexpand| form) t) (values form nil)))

(defun is-macro-call (form)
  (and (consp form) (symbolp (car form)) (eq (operator-kind (car form)) :macro)))

(defun macro-function (name &optional environment)
  "A function that expands calls of a macro, or nil if the name is not one."
  (and (eq (operator-kind name) :macro)
       (lambda (form &optional environment) (funcall name form))))

(defun special-operator-p (name)
  "Whether a name is dealt with by the analyser itself."
  (eq (operator-kind name) :special))

(defun fboundp (name)
  "Whether a name is that of a function or a macro."
  (and (operator-kind (callable-symbol name)) t))

(defun fmakunbound (name)
  "Removes the definition of a name."
  (|remd| (function-symbol name))
  name)

(defun fdefinition (name)
  "The function that has a name."
  (global-function (callable-symbol name)))

(defun (setf fdefinition) (function name)
  (define-function name '|expr| function)
  function)

(defun symbol-function (symbol)
  "The function that has a name."
  (global-function symbol))

(defun (setf symbol-function) (function symbol)
  (setf (fdefinition symbol) function))

(defun documentation (name kind)
  "The string that starts the body of one of your functions or macros, or nil."
  (let ((body (cdddr (source-of name))))
    (and (eq kind 'function) (stringp (car body)) (cdr body) (car body))))

(defun identity (x)
  "Gives x."
  x)

(defun complement (function)
  "A function that says the opposite."
  (lambda (&rest arguments) (not (apply function arguments))))

(defun constantly (value)
  "A function that always gives the value."
  (lambda (&rest arguments) value))
