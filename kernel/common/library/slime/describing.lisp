;;; What Emacs can ask about a name or a form: its documentation, and its expansion.

;; `kind` is function, variable or type. Nil if it has none.
(defun slime-documentation (symbol kind)
  (or (and (eq kind 'function) (cadr (built-in-facts symbol)))
      (documentation symbol kind)))

(defun slime-answer-documentation-symbol (token)
  (let* ((symbol (slime-required-symbol token))
         (usage (slime-usage token))
         (text (with-output-to-string (out)
                 (when usage
                   (format out "~A~%~@[  ~A~%~]" (slime-usage-text usage)
                           (slime-documentation symbol 'function)))
                 (dolist (kind '(variable type))
                   (when (documentation symbol kind)
                     (format out "~S, as a ~(~A~)~%  ~A~%" symbol kind
                             (documentation symbol kind)))))))
    (if (string= text "") (format nil "~S has no documentation.~%" symbol) text)))

(defun slime-answer-describe-to-string (x)
  (with-output-to-string (out) (describe x out)))

(defun slime-answer-describe-symbol (token)
  (format nil "~A~%~A"
          (slime-answer-documentation-symbol token)
          (slime-answer-describe-to-string (slime-required-symbol token))))

(defun slime-answer-describe-function (token) (slime-answer-documentation-symbol token))

(defun slime-answer-describe-definition-for-emacs (token kind) (slime-answer-describe-symbol token))

(defun slime-answer-apropos-list-for-emacs (text &optional is-external is-exact package-name)
  (let* ((package (slime-find-package package-name))
         (standard (and (not package) (slime-standard-functions))))
    (loop for symbol in (union (apropos-list text package) standard)
          when (and (slime-has-meaning symbol)
                    (not (keywordp symbol))
                    (search text (symbol-name symbol) :test (if is-exact #'char= #'char-equal)))
            collect (slime-apropos-entry symbol) into entries
          finally (return (sort entries #'string-lessp :key #'cadr)))))

(defun slime-apropos-entry (symbol)
  (flet ((summary (role kind)
           (let ((text (slime-documentation symbol kind)))
             (list role (if text (car (slime-split text #\Newline)) :not-documented)))))
    (append (list :designator (prin1-to-string symbol))
            (and (|getd| symbol) (summary (if (macro-function symbol) :macro :function) 'function))
            (and (boundp symbol) (summary :variable 'variable))
            (and (find-class symbol nil) (summary :class 'type)))))

(defun slime-code-text (form)
  (let ((*print-case* :downcase) (*print-pretty* t) (*print-right-margin* nil)
        (*print-circle* nil) (*print-length* nil) (*print-level* nil))
    (with-output-to-string (out) (lay-out (slime-plain-names form) out))))

;; The library's macros write aliases of built-ins, which no one could type.
(defun slime-plain-names (form)
  (cond ((symbolp form) (plain-name form))
        ((consp form) (cons (slime-plain-names (car form)) (slime-plain-names (cdr form))))
        (t form)))

;; A form is taken for Standard Lisp if only that dialect has its operator.
(defun slime-expansion (text common-expander standard-expander)
  (let* ((token (car (slime-words (substitute #\Space #\Newline text))))
         (operator (and token (slime-find-symbol token))))
    (if (and operator (some #'lower-case-p (symbol-name operator)))
        (let ((expansion (funcall standard-expander (|readstring| text))))
          (slime-printed-by (lambda () (|prettyprint| expansion))))
        (slime-code-text (funcall common-expander (read-from-string text))))))

(defun slime-answer-swank-macroexpand-1 (text)
  (slime-expansion text #'macroexpand-1 #'|macroexpand1|))

(defun slime-answer-swank-macroexpand (text) (slime-expansion text #'macroexpand #'|macroexpand|))

(defun slime-answer-swank-macroexpand-all (text)
  (handler-bind ((warning #'muffle-warning))
    (slime-expansion text (lambda (form) (expand-all form nil)) #'|macroexpand|)))

(defun slime-compiler-expansion (form)
  (let ((expander (and (consp form) (symbolp (car form)) (compiler-macro-function (car form)))))
    (if expander (funcall expander form nil) form)))

(defun slime-answer-swank-compiler-macroexpand-1 (text)
  (slime-expansion text #'slime-compiler-expansion #'identity))

(defun slime-answer-swank-compiler-macroexpand (text)
  (slime-answer-swank-compiler-macroexpand-1 text))

;; These two try a macro, and then a compiler macro.
(defun slime-answer-swank-expand-1 (text)
  (slime-expansion text
                   (lambda (form)
                     (multiple-value-bind (expansion is-macro) (macroexpand-1 form)
                       (if is-macro expansion (slime-compiler-expansion form))))
                   #'|macroexpand1|))

(defun slime-answer-swank-expand (text)
  (slime-expansion text
                   (lambda (form) (slime-compiler-expansion (macroexpand form)))
                   #'|macroexpand|))

(defun slime-answer-disassemble-form (text)
  (with-output-to-string (*standard-output*) (disassemble (car (slime-evaluate text nil)))))

(defun slime-answer-swank-toggle-trace (token)
  (let ((names (list (slime-required-symbol token))))
    (cond ((member (car names) *%traced*)
           (stop-tracing names)
           (format nil "~S is now untraced." (car names)))
          (t (start-tracing names)
             (format nil "~S is now traced." (car names))))))

(defun slime-answer-untrace-all () (stop-tracing nil))

(defun slime-answer-undefine-function (token)
  (prin1-to-string (fmakunbound (slime-required-symbol token))))

(defun slime-answer-export-symbol-for-emacs (token package)
  (let ((*package* (or (slime-find-package package) *package*)))
    (export (slime-required-symbol token))))

(defun slime-answer-unexport-symbol-for-emacs (token package)
  (let ((*package* (or (slime-find-package package) *package*)))
    (unexport (slime-required-symbol token))))

;; Nothing records who calls what.
(defun slime-answer-xref (kind token) :not-implemented)

(defun slime-answer-xrefs (kinds token) nil)
