;;; Multiple values. kernel/lisp/src/dialect/values.rs says how they travel.

(defun values-list (list)
  "Gives the elements of a list as multiple values."
  (if (values-wanted) (bundle list) (car list)))

(defun values (&rest list)
  "Gives its arguments as multiple values. A caller that does not ask for all gets the first."
  (values-list list))

(defun values/1 (a) a)

(defun values/2 (a b) (if (values-wanted) (bundle (list a b)) a))

(defmacro multiple-value-list (form)
  "A list of all the values of a form."
  `(unbundle (all-values ,form)))

(defmacro multiple-value-bind (names form &body body)
  "Runs the body with the names bound to the values of the form."
  (let ((rest (temporary)))
    `(let ((,rest (multiple-value-list ,form)))
       (let ,(|mapcar| names
                       (lambda (name) `(,name (prog1 (car ,rest) (setq ,rest (cdr ,rest))))))
         ,@body))))

(defmacro multiple-value-setq (names form)
  "Sets the variables to the values of the form."
  `(values (setf ,(cons 'values names) ,form)))

(defmacro multiple-value-call (function &rest forms)
  "Calls a function on all the values of all the forms."
  `(apply ,function (append ,@(|mapcar| forms (lambda (form) `(multiple-value-list ,form))))))

(defmacro multiple-value-prog1 (form &body body)
  "Like prog1, but keeps all the values of the first form."
  (let ((result (temporary)))
    `(primary (let ((,result (carried ,form))) ,@body ,result))))

(defmacro nth-value (index form)
  "One of the values of a form, counting from 0."
  `(nth ,index (multiple-value-list ,form)))
