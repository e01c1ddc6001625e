;;; Evaluating forms, and the prompt's memory of them.

(defun eval (form)
  "The value of a form. It sees special variables, but not lexical ones."
  (if (values-wanted) (eval-all form) (eval-one form)))

(defun constantp (form &optional environment)
  "Whether a form is a literal, is quoted, or names a constant."
  (cond ((consp form)
         (and (|memq| (car form) '(quote |quote|)) (consp (cdr form)) (null (cddr form))))
        ((symbolp form)
         (and (or (keywordp form) (eq form t) (null form) (|get| form '|constant|)) t))
        (t t)))

;; The prompt sets these: the form that is running, the last three forms, their first values, and
;; lists of all their values.
(defvar - nil)
(defvar + nil)
(defvar ++ nil)
(defvar +++ nil)
(defvar * nil)
(defvar ** nil)
(defvar *** nil)
(defvar / nil)
(defvar // nil)
(defvar /// nil)
