;;; Multiple values. kernel/lisp/src/evaluate/values.rs says how they travel.

(defconstant multiple-values-limit 65536)

(defun values-list (list)
  "Gives the elements of a list as multiple values."
  (if (values-wanted) (bundle (copy-list list)) (car list)))

(defun values (&rest list)
  "Gives its arguments as multiple values. A caller that does not ask for all gets the first."
  (if (values-wanted) (bundle list) (car list)))

(defun values/1 (a) a)

(defun values/2 (a b) (if (values-wanted) (new-bundle a b) a))

(defun values/3 (a b c) (if (values-wanted) (new-bundle a b c) a))

(defmacro multiple-value-list (form)
  "A list of all the values of a form."
  `(unbundle (all-values ,form)))

(defmacro multiple-value-bind (names form &body body)
  "Runs the body with the names bound to the values of the form."
  (let ((result (temporary)) (index -1))
    `(let* ((,result (all-values ,form))
            ,@(|mapcar| names (lambda (name) `(,name (value-at ,result ,(setq index (1+ index)))))))
       ,@body)))

(defmacro multiple-value-setq (names form)
  "Sets the variables to the values of the form, and gives the first."
  `(values ,(if names `(setf (values ,@(|mapcar| names #'check-parameter)) ,form) form)))

(defmacro multiple-value-call (function &rest forms)
  "Calls a function on all the values of all the forms."
  `(apply ,function (append ,@(|mapcar| forms (lambda (form) `(multiple-value-list ,form))))))

(defmacro multiple-value-prog1 (form &body body)
  "Like prog1, but keeps all the values of the first form."
  (let ((result (temporary)))
    `(primary (let ((,result (carried ,form))) (progn ,@body ,result)))))

(defmacro nth-value (index form)
  "One of the values of a form, counting from 0."
  (if (and (fixnump index) (>= index 0))
      `(value-at (all-values ,form) ,index)
      `(nth ,index (multiple-value-list ,form))))
