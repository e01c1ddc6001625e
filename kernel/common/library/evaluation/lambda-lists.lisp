;;; Lambda lists, turned into Standard Lisp's parameters and a let*.
;;;
;;; Every macro of Common Lisp's needs this file and the next, patterns.lisp. So they use only
;;; special forms and Standard Lisp's macros, and their functions have only required parameters.

(defconstant lambda-list-keywords
  '(&whole &environment &optional &rest &body &key &allow-other-keys &aux))

(defconstant lambda-parameters-limit 65536)

(defun is-lambda-keyword (x)
  (|memq| x '(&optional &rest &body &key &allow-other-keys &aux &whole &environment)))

(defun check-parameter (name)
  (when (or (not (symbolp name)) (null name) (eq name t) (keywordp name))
    (refuse-form "expected a variable, but got" name))
  name)

;; Gives a list of the forms, the declare forms and the documentation.
(defun split-body (body allows-documentation)
  (let ((declarations nil) (documentation nil))
    (|while| (cond ((atom body) nil)
                   ((|eqcar| (car body) 'declare)
                    (setq declarations (cons (car body) declarations)))
                   ((and allows-documentation (not documentation) (cdr body) (stringp (car body)))
                    (setq documentation (car body))))
      (setq body (cdr body)))
    (list body (|reverse| declarations) documentation)))

(defun parse-body (body &optional allows-documentation)
  (values-list (split-body body allows-documentation)))

(defun special-names (declarations)
  (|mapcan| declarations
            (lambda (declaration)
              (|mapcan| (cdr declaration)
                        (lambda (specifier)
                          (and (|eqcar| specifier 'special) (|append| (cdr specifier) nil)))))))

;; The body of a named function: its declarations, and then its forms in a block.
(defun body-in-block (name body)
  (let ((parts (split-body body t)))
    `(,@(cadr parts) (block ,(if (consp name) (cadr name) name) ,@(car parts)))))

;; The analyser calls this with a lambda, a defun or a defmacro form.
(defun lower-definition (form)
  (if (eq (plain-name (car form)) 'lambda)
      (let ((parts (split-body (cddr (check-shape form '(2) '(lambda parameters &body body))) t)))
        (lower-function 'lambda (cadr form) (|append| (cadr parts) (car parts))))
      (let ((name (cadr (check-shape form '(3) '(defun name parameters &body body)))))
        (if (eq (plain-name (car form)) 'defmacro)
            (lower-macro name (caddr form) (body-in-block name (cdddr form)))
            (lower-function name (caddr form) (body-in-block name (cdddr form)))))))

;; Standard Lisp itself can bind optional parameters that default to nil, and a rest.
;; Gives its way of writing what follows &optional, or t if it cannot.
(defun plain-optionals (parameters)
  (let ((first (car parameters)))
    (cond ((null parameters) nil)
          ((eq first '&rest) (if (cddr parameters) t (check-parameter (cadr parameters))))
          ((or (is-lambda-keyword first) (and (consp first) (or (cadr first) (cddr first)))) t)
          (t (let ((others (plain-optionals (cdr parameters))))
               (or (eq others t)
                   (cons (check-parameter (if (consp first) (car first) first)) others)))))))

(defun lower-function (name parameters body)
  (let ((required nil) (others parameters) (more (temporary)) (owner (cons name parameters)))
    (check-pattern parameters owner nil)
    (|while| (and others (not (is-lambda-keyword (car others))))
      (setq required (cons (check-parameter (car others)) required)
            others (cdr others)))
    (setq required (|reverse| required))
    (let ((plain (plain-optionals (if (|eqcar| others '&optional) (cdr others) others))))
      (cond ((eq plain t)
             (let ((specials (|filter| (special-names (cadr (split-body body nil)))
                                       (lambda (name) (|memq| name required)))))
               (list '|lambda|
                     (|append| required (if (eq (car others) '&aux) nil more))
                     `(declare (special ,@specials))
                     `(let* ,(if (eq (car others) '&aux)
                                 (cdr others)
                                 (destructure others more owner))
                        ,@body))))
            ((consp plain) (list* '|lambda| (|append| required (cons '|&optional| plain)) body))
            (t (list* '|lambda| (|append| required plain) body))))))

;; An expander takes only the form, as in Standard Lisp. Its environment is in a variable.
(defun lower-macro (name parameters body)
  (let ((form (temporary)))
    (list '|lambda|
          (list form)
          `(let* ,(macro-bindings name parameters form `(|cdr| ,form) '*%environment*) ,@body))))

;; The last three are the forms that give the whole call, its arguments and its environment.
(defun macro-bindings (name parameters form arguments environment)
  (let ((bindings nil) (kept nil))
    (|while| (consp parameters)
      (if (eq (car parameters) '&environment)
          (setq bindings (list (list (check-parameter (cadr parameters)) environment))
                parameters (cddr parameters))
          (setq kept (cons (car parameters) kept) parameters (cdr parameters))))
    (setq parameters (|append| (|reverse| kept) parameters))
    (when (|eqcar| parameters '&whole)
      (setq bindings (|append| bindings (destructure (cadr parameters) form name))
            parameters (cddr parameters)))
    (|append| bindings (destructure-list parameters arguments (cons name parameters)))))

;; A function of a form and an environment. `arguments-of` names the function that finds the
;; arguments in the form.
(defun expander-form (name parameters body arguments-of)
  (let ((form (temporary)) (environment (temporary)))
    `(lambda (,form ,environment)
       (let* ,(macro-bindings name parameters form (list arguments-of form) environment)
         ,@(body-in-block name body)))))
