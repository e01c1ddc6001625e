;;; Expanding macros, symbol macros and compiler macros.
;;;
;;; An environment is a list, which kernel/lisp/src/analyse/environment.rs describes.

(defvar *macroexpand-hook* 'funcall)

;; That of the macro call that is being expanded.
(defvar *%environment* nil)

(defun with-variable-meaning (name meaning environment)
  (cons (list* 0 name meaning) environment))

(defun with-local-function (name environment)
  (cons (list 1 name) environment))

;; This and the next give a list of the meaning, or nil if the name is not a local one.
(defun local-variable-meaning (name environment) (meaning-within 0 name environment))

(defun local-operator-meaning (name environment) (meaning-within 1 name environment))

(defun is-library-environment (environment) (meaning-within 3 nil environment))

(defun special-operator-p (name)
  "Whether a name is one of the 25 operators that are neither functions nor macros."
  (unless (symbolp name) (expected "a symbol" name))
  (and (|memq| name '(block catch eval-when flet function go if labels let let* load-time-value
                      locally macrolet multiple-value-call multiple-value-prog1 progn progv quote
                      return-from setq symbol-macrolet tagbody the throw unwind-protect))
       t))

;; The macro that a name means, as the standard sees it. The analyser treats a few standard macros
;; as special forms, and a few special operators as macros.
(defun macro-within (name environment)
  (let* ((definition (operator-within name environment)) (kind (definition-kind definition)))
    (cond ((eq kind :special) (built-in-companion name "-EXPANSION"))
          ((eq kind :macro)
           (and (not (and (special-operator-p name) (eq definition (built-in-companion name ""))))
                definition)))))

(defun as-macro-function (macro)
  (lambda (form environment) (call-expander macro form environment)))

;; The hook's own macros may not have been expanded yet, so it is off except inside the expander.
(defun call-hook (expander form environment)
  (let* ((hook *macroexpand-hook*) (*macroexpand-hook* 'funcall))
    (values (funcall hook
                     (lambda (form environment)
                       (let ((*macroexpand-hook* hook)) (funcall expander form environment)))
                     form
                     environment))))

(defun expand-by-hook (macro form environment)
  (call-hook (as-macro-function macro) form environment))

(defun is-hooked (environment)
  (not (or (eq *macroexpand-hook* 'funcall) (is-library-environment environment))))

;; A list of the expansion, or nil if the form has none.
(defun expand-once (form environment)
  (if (consp form)
      (let ((macro (macro-within (car form) environment)))
        (and macro
             (list (if (is-hooked environment)
                       (expand-by-hook macro form environment)
                       (call-expander macro form environment)))))
      (let ((expansion (symbol-expansion form environment)))
        (if (and expansion (is-hooked environment))
            (list (call-hook (constantly (car expansion)) form environment))
            expansion))))

(defun macroexpand-1 (form &optional environment)
  "Expands a call of a macro, or a symbol macro, once. The second value says whether it was one."
  (let ((expansion (expand-once form environment)))
    (if expansion (values (car expansion) t) (values form nil))))

(defun macroexpand (form &optional environment)
  "Expands a form until it is neither a call of a macro nor a symbol macro."
  (let ((expansion (expand-once form environment)))
    (if expansion (values (macroexpand (car expansion) environment) t) (values form nil))))

;; A name's |macro-function| is (macro . function), so that asking twice gives the same function.
(defun macro-function (name &optional environment)
  "The function of a form and an environment that expands a macro, or nil if the name is not one."
  (unless (symbolp name) (expected "a symbol" name))
  (let ((macro (macro-within name environment)) (known (|get| name '|macro-function|)))
    (cond ((null macro) nil)
          ((eq macro (car known)) (cdr known))
          ((local-operator-meaning name environment) (as-macro-function macro))
          (t (cdr (|put| name '|macro-function| (cons macro (as-macro-function macro))))))))

(defun (setf macro-function) (function name &optional environment)
  (unless (functionp function) (wrong-type function 'function))
  (|putd| name '|macro| (lambda (form) (values (funcall function form *%environment*))))
  (|put| name '|macro-function| (cons (operator-within name nil) function))
  function)

(defun compiler-macro-function (name &optional environment)
  "The function that may rewrite calls of a function, or nil."
  (let ((symbol (function-symbol name)))
    (and (not (local-operator-meaning symbol environment)) (|get| symbol '|compiler-macro|))))

(defun (setf compiler-macro-function) (function name &optional environment)
  (unless (or (null function) (functionp function)) (wrong-type function '(or function null)))
  (|put| (function-symbol name) '|compiler-macro| function))

(defmacro define-compiler-macro (name parameters &body body)
  "Like defmacro, for a quicker way to write some calls of a function. Giving the whole form back
   leaves a call as it is."
  (noted (list :place name :compiler-macro)
         (list* 'define-compiler-macro name parameters body)
         `((setf (compiler-macro-function ',name)
                 ,(expander-form name parameters body `call-arguments))
           ,@(documenting name 'compiler-macro (caddr (split-body body t))))))

(defun call-arguments (form)
  (if (eq (car form) 'funcall) (cddr form) (cdr form)))

(defvar *%is-rewriting* nil)

;; A compiler macro is only advice, so a call that it fails on stays as it is. So do those in the
;; functions that are first called while it runs, one of which may be the compiler macro itself.
(defun rewrite-call (function form environment)
  (if *%is-rewriting*
      form
      (let ((*%is-rewriting* t))
        (handler-case (call-hook function form environment)
          (error () form)))))
