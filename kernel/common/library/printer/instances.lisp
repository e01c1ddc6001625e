;;; How instances print when no method says otherwise, and the #<...> of what cannot be read back.

(defun print-instance-by-default (x stream)
  (cond ((is-a x 'structure-object) (print-structure x stream))
        ((is-a x 'pathname) (print-pathname x stream))
        ((is-a x 'random-state) (print-random-state x stream))
        ((is-a x 'package)
         (print-unreadably x stream t nil (lambda () (put-object (package-name x) stream t))))
        ((stream-type x) (print-stream x stream))
        (t (print-unreadably x stream t t nil))))

;; The standard asks that a random state can be read back.
(defun print-random-state (state stream)
  (cond (*read-eval*
         (put-text "#." stream)
         (put-object (list 'scute:seeded-random-state (car (seed-cell (make-random-state state))))
                     stream t))
        (t (print-unreadably state stream t t nil))))

(defun scute:seeded-random-state (seed)
  "A random state that starts from an integer, and so always gives the same numbers."
  (let ((state (make-random-state t)))
    (rplaca (seed-cell state) (mod seed (ash 1 64)))
    state))

(defmacro print-unreadable-object ((x stream &key type identity) &body body)
  "Prints #<, the type of x if that is wanted, what the body prints, its address if that is wanted,
   and >."
  `(print-unreadably ,x ,stream ,type ,identity ,(and body `(lambda () ,@body))))

(defun print-unreadably (x stream has-type has-identity function)
  (when *print-readably* (refuse-to-print x))
  (put-text "#<" stream)
  (when has-type
    (let ((*print-circle* nil) (*print-length* nil) (*print-level* nil))
      (prin1 (type-of x) stream))
    (put-text #\Space stream))
  (when function (funcall function))
  (when has-identity
    (when (or function (not has-type)) (put-text #\Space stream))
    (put-text (|concat| "{" (integer-digits (address-of x) 16) "}") stream))
  (put-text #\> stream)
  nil)

(defun refuse-to-print (x)
  (let ((*print-readably* nil)) (error 'print-not-readable :object x)))
