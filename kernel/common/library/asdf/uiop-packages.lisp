;;; What UIOP adds to packages.

(defun uiop:find-symbol* (name package &optional (is-required t))
  "The symbol of that name in a package, which need not have existed when the caller was read."
  (let ((home (find-package package)))
    (multiple-value-bind (symbol status) (and home (find-symbol (string name) home))
      (when (and is-required (not status))
        (error "there is no ~:[package ~A~;symbol ~*~A in ~2:*~A~]" home package name))
      (values symbol status))))

(defun uiop:symbol-call (package name &rest arguments)
  "Calls the function that find-symbol* finds."
  (apply (uiop:find-symbol* name package) arguments))

(defmacro uiop:define-package (name &rest options)
  "Like defpackage. :reexport exports all that some packages do, and :use-reexport uses them too.
   :mix uses packages, letting the first win where their names clash."
  (flet ((named-by (&rest keys)
           (loop for option in options when (member (car option) keys) append (cdr option))))
    `(eval-when (:compile-toplevel :load-toplevel :execute)
       (defpackage ,name
         (:use ,@(if (assoc :use options)
                     (named-by :use :use-reexport)
                     (or (named-by :use-reexport)
                         (and (not (named-by :mix :mix-reexport)) '("CL")))))
         ,@(remove-if (lambda (option)
                        (member (car option) '(:use :reexport :use-reexport :mix :mix-reexport
                                               :recycle :unintern)))
                      options))
       (mix-packages ',name ',(named-by :mix :mix-reexport)
                     ',(named-by :reexport :use-reexport :mix-reexport)))))

(defun mix-packages (name mixed reexported)
  (dolist (package mixed)
    (do-external-symbols (symbol package)
      (multiple-value-bind (present status) (find-symbol (string symbol) name)
        (when (and status (not (eq present symbol))) (shadowing-import (list present) name))))
    (use-package package name))
  (dolist (package reexported (find-package name))
    (do-external-symbols (symbol package)
      (unless (nth-value 1 (find-symbol (string symbol) name)) (import (list symbol) name))
      (export (list (find-symbol (string symbol) name)) name))))
