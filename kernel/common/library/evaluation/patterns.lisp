;;; Taking a list apart by a pattern, which is a lambda list that may have others inside it.
;;;
;;; The result is the bindings for a let*. `owner` is what an error shows if the list does not fit.

(defun destructure (pattern form owner)
  (if (listp pattern)
      (destructure-list pattern form owner)
      (list (list (check-parameter pattern) form))))

(defun destructure-list (pattern form owner)
  (let ((rest (temporary)))
    (cond ((|eqcar| pattern '&whole)
           `((,rest ,form)
             ,@(destructure (cadr pattern) rest owner)
             ,@(destructure-list (cddr pattern) rest owner)))
          (t (check-pattern pattern owner t)
             (let ((bounds (pattern-bounds pattern)))
               (cons (list rest (if (|equal| bounds '(0))
                                    form
                                    `(check-shape ,form ',bounds ',owner)))
                     (parameter-bindings pattern nil rest owner)))))))

;; Checks the order of the lambda keywords, and what follows each.
(defun check-pattern (pattern owner may-be-dotted)
  (let ((allowed '(&optional &rest &key &allow-other-keys &aux)) (section nil) (count 0))
    (|while| (consp pattern)
      (let ((item (if (eq (car pattern) '&body) '&rest (car pattern))))
        (unless (if (is-lambda-keyword item)
                    (and (|memq| item allowed)
                         (or (eq section '&key) (not (eq item '&allow-other-keys)))
                         (or (eq count 1) (not (eq section '&rest))))
                    (has-room-for item section count))
          (refuse-form "a malformed lambda list:" owner))
        (if (is-lambda-keyword item)
            (setq allowed (cdr (|memq| item allowed)) section item count 0)
            (setq count (1+ count))))
      (setq pattern (cdr pattern)))
    (when (or (and (eq section '&rest) (eq count 0))
              (and pattern (not (and may-be-dotted (|memq| section '(nil &optional))))))
      (refuse-form "a malformed lambda list:" owner))))

;; Whether a parameter may come after `count` others in a section.
(defun has-room-for (parameter section count)
  (cond ((null section) t)
        ((eq section '&rest) (eq count 0))
        ((eq section '&allow-other-keys) nil)
        ((atom parameter) t)
        (t (null (if (eq section '&aux) (cddr parameter) (cdddr parameter))))))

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
                        `((,rest (and ,rest
                                      (check-keys ,rest ',(allowed-keys (cdr pattern)) ',owner)))))
                   (parameter-bindings (cdr pattern) (car pattern) rest owner)))
        (t (|append| (bindings-in-section (car pattern) section rest owner)
                     (parameter-bindings (cdr pattern) section rest owner)))))

(defun bindings-in-section (parameter section rest owner)
  (let ((parts (if (consp parameter) parameter (list parameter))) (tail (temporary)))
    (cond ((null section)
           `(,@(destructure parameter `(|car| ,rest) owner) (,rest (|cdr| ,rest))))
          ((eq section '&optional)
           `(,@(defaulted (car parts) (cdr parts) rest owner) (,rest (cdr ,rest))))
          ((eq section '&key)
           `((,tail (and ,rest (key-tail ,rest ',(key-of parameter))))
             ,@(defaulted (if (consp (car parts)) (cadar parts) (car parts))
                          (cdr parts) tail owner)))
          ((eq section '&aux) (list parameter))
          (t (destructure parameter rest owner)))))

;; `options` are the default form and the variable that says whether `tail` had a value.
(defun defaulted (pattern options tail owner)
  `(,@(destructure pattern `(if ,tail (|car| ,tail) ,(car options)) owner)
    ,@(and (cdr options) `((,(cadr options) (consp ,tail))))))

(defun key-of (parameter)
  (let ((name (if (consp parameter) (car parameter) parameter)))
    (if (consp name) (car name) (keyword-named (check-parameter name)))))

;; T if any key will do.
(defun allowed-keys (parameters)
  (cond ((|memq| '&allow-other-keys parameters) t)
        ((or (null parameters) (is-lambda-keyword (car parameters))) nil)
        (t (cons (key-of (car parameters)) (allowed-keys (cdr parameters))))))

(defmacro destructuring-bind (pattern form &body body)
  "Binds the variables of a pattern, which is like a macro's lambda list, to parts of a list."
  `(let* ,(destructure-list pattern form pattern) ,@body))
