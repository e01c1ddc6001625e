;;; The standard places that are not just calls: most store into another place inside them.

(defun the-place (place environment)
  (destructuring-bind (type inner) (cdr place)
    (let ((expansion (expand-place inner environment)))
      (expansion-values (list (place-bindings expansion) (place-stores expansion)
                              (place-writer expansion) `(the ,type ,(place-reader expansion)))))))

(defun expand-places (places environment)
  (|mapcar| places (lambda (place) (expand-place place environment))))

(defun all-bindings (expansions)
  (and expansions (|append| (place-bindings (car expansions)) (all-bindings (cdr expansions)))))

;; Each place inside gets one value, and nil for any other stores that it has.
(defun values-place (place environment)
  (let* ((expansions (expand-places (cdr place) environment))
         (others (|mapcan| expansions
                           (lambda (expansion) (|mapcar| (cdr (place-stores expansion)) #'list)))))
    (expansion-values
     (list (all-bindings expansions)
           (|mapcar| expansions
                     (lambda (expansion) (or (car (place-stores expansion)) (temporary))))
           (with-bindings others `(values ,@(|mapcar| expansions #'place-writer)))
           `(values ,@(|mapcar| expansions #'place-reader))))))

(defun apply-place (place environment)
  (let ((function (cadr place)))
    (unless (and (|eqcar| function 'function) (symbolp (cadr function)))
      (refuse-form "expected #'name after apply in the place" place))
    (let ((bound (bound-arguments (cddr place))) (store (temporary)))
      (expansion-values
       (list (car bound)
             (list store)
             `(apply (function (setf ,(cadr function))) ,store ,@(cdr bound))
             `(apply ,function ,@(cdr bound)))))))

;; For a place that is a part of the value in `inner`. `read` makes a form for that part from one
;; for the whole, and `replace` a form for the new whole from those for the whole and the part.
(defun part-expansion (before inner after read replace)
  (let ((store (temporary)) (whole (place-reader inner)))
    (expansion-values (list `(,@before ,@(place-bindings inner) ,@after)
                            (list store)
                            `(progn ,(store-into inner (funcall replace whole store)) ,store)
                            (funcall read whole)))))

(defun getf-place (place environment)
  (destructuring-bind (list key &optional default) (cdr place)
    (let ((bound (bound-arguments (cddr place))))
      (part-expansion nil (expand-place list environment) (car bound)
                      (lambda (whole) `(getf ,whole ,@(cdr bound)))
                      (lambda (whole part) `(with-property ,whole ,(cadr bound) ,part))))))

(defun field-expansion (place environment reader writer)
  (destructuring-bind (byte integer) (cdr place)
    (let ((field (temporary)))
      (part-expansion `((,field ,byte)) (expand-place integer environment) nil
                      (lambda (whole) (list reader field whole))
                      (lambda (whole part) (list writer part field whole))))))

(defun ldb-place (place environment) (field-expansion place environment `ldb `dpb))

(defun mask-field-place (place environment)
  (field-expansion place environment `mask-field `deposit-field))
