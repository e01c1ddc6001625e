;;; Combining the methods that apply into one function, in the standard way.

(defun effective-method (generic methods)
  (cond ((fact generic :combination) (custom-effective-method generic methods))
        ((dolist (method methods) (when (fact method :qualifiers) (return t)))
         (qualified-effective-method generic methods))
        (t (method-chain methods nil))))

;; A function that runs the first method, with the others and then `last` to follow it.
(defun method-chain (methods last)
  (if methods (method-closure (car methods) (method-chain (cdr methods) last)) last))

(defun method-closure (method next)
  (or (fact method :function) (funcall (fact method :maker) next method)))

(defun qualified-effective-method (generic methods)
  (let ((arounds nil) (befores nil) (primaries nil) (afters nil))
    (dolist (method (|reverse| methods))
      (let ((qualifiers (fact method :qualifiers)))
        (cond ((null qualifiers) (setq primaries (cons method primaries)))
              ((|equal| qualifiers '(:around)) (setq arounds (cons method arounds)))
              ((|equal| qualifiers '(:before))
               (setq befores (cons (method-closure method nil) befores)))
              ((|equal| qualifiers '(:after))
               (setq afters (append afters (list (method-closure method nil)))))
              (t (invalid-method-error method "its qualifier is not :BEFORE, :AFTER or :AROUND")))))
    (let ((primary (method-chain primaries nil)) (lambda-list (fact generic :lambda-list)))
      (cond ((null primary)
             (lambda (&rest arguments)
               (error "~S has no primary method for ~:S" (fact generic :name) arguments)))
            ((not (or befores afters)) (method-chain arounds primary))
            (t (method-chain arounds
                             (funcall (cond ((> (length lambda-list) (required-count generic))
                                             #'surround-any)
                                            ((eq (length lambda-list) 1) #'surround-one)
                                            ((eq (length lambda-list) 2) #'surround-two)
                                            (t #'surround-any))
                                      befores primary afters)))))))

;; The commonest numbers of arguments are passed on without a list.
(defun surround-one (befores primary afters)
  (lambda (a)
    (dolist (function befores) (funcall function a))
    (multiple-value-prog1 (funcall primary a)
      (dolist (function afters) (funcall function a)))))

(defun surround-two (befores primary afters)
  (lambda (a b)
    (dolist (function befores) (funcall function a b))
    (multiple-value-prog1 (funcall primary a b)
      (dolist (function afters) (funcall function a b)))))

(defun surround-any (befores primary afters)
  (lambda (&rest arguments)
    (dolist (function befores) (apply function arguments))
    (multiple-value-prog1 (apply primary arguments)
      (dolist (function afters) (apply function arguments)))))

(defun invalid-method-error (method control &rest arguments)
  "For a method combination to say that a method cannot be used, with a format string."
  (error "~S cannot be used: ~?" method control arguments))

(defun method-combination-error (control &rest arguments)
  "For a method combination to say that it cannot be carried out, with a format string."
  (error "the methods cannot be combined: ~?" control arguments))
