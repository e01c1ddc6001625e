;;; Lambda lists, turned into Standard Lisp's parameters and a let*.
;;;
;;; Every macro of Common Lisp's needs this file, so it uses only those of Standard Lisp.

(defun lower-definition (form)
  (check-shape form '(3) '(defun name parameters &body body))
  (let* ((name (cadr form))
         (body `((block ,(if (consp name) (cadr name) name) ,@(cdddr form)))))
    (if (eq (car form) 'defmacro)
        (lower-macro name (caddr form) body)
        (lower-function name (caddr form) body))))

(defun is-lambda-keyword (x)
  (|memq| x '(&optional &rest &body &key &allow-other-keys &aux &whole &environment)))

(defun check-parameter (name)
  (when (or (not (symbolp name)) (null name) (eq name t) (keywordp name))
    (expected "a variable" name))
  name)

;; Standard Lisp itself can bind these, with no list in between.
(defun is-plain-tail (parameters)
  (or (null parameters)
      (if (eq (car parameters) '&optional)
          (is-plain-tail (cdr parameters))
          (and (symbolp (car parameters))
               (not (is-lambda-keyword (car parameters)))
               (is-plain-tail (cdr parameters))))))

(defun lower-function (name parameters body)
  (let ((required nil) (others parameters) (more (temporary)))
    (|while| (and others (not (is-lambda-keyword (car others))))
      (setq required (cons (check-parameter (car others)) required)
            others (cdr others)))
    (setq required (|reverse| required))
    (cond ((null others) (list* '|lambda| required body))
          ((is-plain-tail others)
           (list* '|lambda| (|append| required (cons '|&optional| (cdr others))) body))
          ((and (eq (car others) '&rest) (cdr others) (null (cddr others)))
           (list* '|lambda| (|append| required (cadr others)) body))
          (t (list '|lambda|
                   (|append| required more)
                   `(let* ,(destructure others more (cons name parameters)) ,@body))))))

(defun lower-macro (name parameters body)
  (let ((form (temporary)) (bindings nil) (environment parameters))
    (|while| (and (consp environment) (not (eq (car environment) '&environment)))
      (setq environment (cdr environment)))
    (when (consp environment)
      (setq bindings (list (cadr environment))
            parameters (|delete| '&environment (|delete| (cadr environment) parameters))))
    (when (|eqcar| parameters '&whole)
      (setq bindings (cons (list (cadr parameters) form) bindings)
            parameters (cddr parameters)))
    (list '|lambda|
          (list form)
          `(let* (,@bindings ,@(destructure parameters `(|cdr| ,form) (cons name parameters)))
             ,@body))))

;; The bindings that take the value of `form` apart. `owner` is shown if it does not fit.
(defun destructure (pattern form owner)
  (cond ((and pattern (atom pattern)) (list (list (check-parameter pattern) form)))
        ((|eqcar| pattern '&whole)
         (cons (list (cadr pattern) form) (destructure (cddr pattern) (cadr pattern) owner)))
        (t (let ((rest (temporary)))
             (cons `(,rest (check-shape ,form ',(pattern-bounds pattern) ',owner))
                   (parameter-bindings pattern nil rest owner))))))

;; The least and the most items that fit, as a cons. Nil is no limit.
(defun pattern-bounds (pattern)
  (let ((least 0) (most 0) (is-optional nil))
    (|while| (and (consp pattern) (not (|memq| (car pattern) '(&rest &body &key &aux))))
      (cond ((eq (car pattern) '&optional) (setq is-optional t))
            (is-optional (setq most (1+ most)))
            (t (setq least (1+ least) most (1+ most))))
      (setq pattern (cdr pattern)))
    (cons least (and (or (null pattern) (|eqcar| pattern '&aux)) most))))

;; `section` is the last lambda keyword, and `rest` is the variable that holds what is left.
(defun parameter-bindings (pattern section rest owner)
  (cond ((null pattern) nil)
        ((atom pattern) (destructure pattern rest owner))
        ((is-lambda-keyword (car pattern))
         (|append| (and (eq (car pattern) '&key)
                        `((,rest (check-keys ,rest ',(allowed-keys (cdr pattern)) ',owner))))
                   (parameter-bindings (cdr pattern) (car pattern) rest owner)))
        (t (|append| (bindings-in-section (car pattern) section rest owner)
                     (parameter-bindings (cdr pattern) section rest owner)))))

(defun bindings-in-section (parameter section rest owner)
  (let ((parts (if (consp parameter) parameter (list parameter))) (tail (temporary)))
    (cond ((null section)
           `(,@(destructure parameter `(|car| ,rest) owner) (,rest (|cdr| ,rest))))
          ((eq section '&optional)
           `(,@(defaulted (car parts) (cdr parts) rest owner) (,rest (cdr ,rest))))
          ((|memq| section '(&rest &body)) (destructure parameter rest owner))
          ((eq section '&key)
           `((,tail (key-tail ,rest ',(key-of parameter)))
             ,@(defaulted (if (consp (car parts)) (cadar parts) (car parts))
                          (cdr parts) tail owner)))
          ((eq section '&aux) (list parameter))
          (t (malformed owner)))))

;; `options` are the default form and the variable that says whether `tail` had a value.
(defun defaulted (pattern options tail owner)
  `(,@(destructure pattern `(if ,tail (|car| ,tail) ,(car options)) owner)
    ,@(and (cdr options) `((,(cadr options) (consp ,tail))))))

(defun key-of (parameter)
  (let ((name (if (consp parameter) (car parameter) parameter)))
    (if (consp name) (car name) (keyword-named name))))

;; T if any key will do.
(defun allowed-keys (parameters)
  (cond ((|memq| '&allow-other-keys parameters) t)
        ((or (null parameters) (is-lambda-keyword (car parameters))) nil)
        (t (cons (key-of (car parameters)) (allowed-keys (cdr parameters))))))

(defmacro destructuring-bind (pattern form &body body)
  "Binds the variables of a pattern, which is like a macro's lambda list, to parts of a list."
  `(let* ,(destructure pattern form pattern) ,@body))
