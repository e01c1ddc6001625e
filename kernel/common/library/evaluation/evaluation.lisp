;;; Evaluating and expanding forms, and functions as values.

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
