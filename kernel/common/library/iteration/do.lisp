;;; The simple loops. Nearly all of the library needs these, so they use only Standard Lisp's.

;; The declarations at the start of a body, and what follows them.
(defun leading-declarations (body)
  (and (|eqcar| (car body) 'declare) (cons (car body) (leading-declarations (cdr body)))))

(defun after-declarations (body)
  (if (|eqcar| (car body) 'declare) (after-declarations (cdr body)) body))

;; A body is a tagbody, but most have no labels.
(defun statements (body)
  (let ((forms (after-declarations body)))
    (if (|filter| forms #'atom) `((tagbody ,@forms)) forms)))

(defmacro dolist ((name list &optional (result nil has-result)) &body body)
  "Runs the body with the name bound to each element of a list."
  (let ((rest (temporary)) (again (temporary)) (declarations (leading-declarations body)))
    `(block nil
       (let ((,rest ,list))
         (tagbody
            ,again
            (when ,rest
              (let ((,name (|car| ,rest))) ,@declarations ,@(statements body))
              (setq ,rest (|cdr| ,rest))
              (go ,again))))
       ,(and has-result `(let ((,name nil)) ,@declarations ,result)))))

(defmacro dotimes ((name count &optional result) &body body)
  "Runs the body with the name bound to 0, 1 and so on, up to but not the count."
  (let ((limit (temporary)))
    `(do ((,limit ,count) (,name 0 (1+ ,name))) ((|geq| ,name ,limit) ,result) ,@body)))

(defun expand-do (binder setter variables ending body)
  (let ((again (temporary)) (bindings nil) (steps nil))
    (|dolist| (variable (|reverse| variables))
      (when (consp variable) (check-shape variable '(1 . 3) '(name &optional first next)))
      (setq bindings (cons (if (atom variable) variable (list (car variable) (cadr variable)))
                           bindings))
      (when (and (consp variable) (cddr variable))
        (setq steps (list* (car variable) (caddr variable) steps))))
    `(block nil
       (,binder ,bindings
         ,@(leading-declarations body)
         (tagbody
            ,again
            (unless ,(car ending)
              ,@(statements body)
              (,(if (cddr steps) setter `setq) ,@steps)
              (go ,again)))
         ,@(cdr ending)))))

(defmacro do (variables (test &rest results) &body body)
  "Runs the body and then steps all the variables, each (name first [next]), until the test holds."
  (expand-do `let `psetq variables (cons test results) body))

(defmacro do* (variables (test &rest results) &body body)
  "Like do, but binds and steps the variables one after another."
  (expand-do `let* `setq variables (cons test results) body))
