;;; Calls of make-array whose keywords and element type can be seen in the source.
;;;
;;; These go straight to the work. That also keeps the caller closed, and so fast, where make-array
;;; itself may ask subtypep, which can run anything.

(defun make-array/1 (dimensions) (make-array/plain dimensions 0 nil nil nil nil))

(defmacro make-array/3 (&rest operands) (make-array-form operands))

(defmacro make-array/5 (&rest operands) (make-array-form operands))

(defmacro make-array/7 (&rest operands) (make-array-form operands))

(defmacro make-array/9 (&rest operands) (make-array-form operands))

(defun make-array-form (operands)
  (let* ((dimensions (temporary))
         (bindings (list (list dimensions (car operands))))
         (options nil)
         (type-number 0)
         (rest (cdr operands)))
    (tagbody
     next
       (when (and rest (not (|atsoc| (car rest) options)))
         (let ((keyword (car rest)) (form (cadr rest)) (variable (temporary)))
           (when (if (eq keyword :element-type)
                     (setq type-number (and (is-quoted-type form) (known-type-number (cadr form))))
                     (|memq| keyword
                             '(:initial-element :initial-contents :fill-pointer :adjustable)))
             (setq bindings (cons (list variable form) bindings))
             (setq options (cons (cons keyword variable) options))
             (setq rest (cddr rest))
             (go next)))))
    (if rest
        `(apply #'make-array (list ,@operands))
        `(let ,(|reversip| bindings)
           (make-array/plain ,dimensions ,type-number
                             ,(listed-option :initial-element options)
                             ,(listed-option :initial-contents options)
                             ,(cdr (|atsoc| :fill-pointer options))
                             ,(cdr (|atsoc| :adjustable options)))))))

(defun listed-option (keyword options)
  (let ((option (|atsoc| keyword options)))
    (and option `(list ,(cdr option)))))

(defun make-array/plain (dimensions type-number element contents fill-pointer is-adjustable)
  (if (and (fixnump dimensions) (>= dimensions 0) (not (or contents fill-pointer is-adjustable)))
      (let ((vector (new-storage type-number dimensions)))
        (if element (fill-elements vector (car element) 0 nil) vector))
      (let* ((shape (checked-dimensions dimensions))
             (data (new-array-data type-number shape element contents nil nil)))
        (values (array-of-data data shape (checked-fill-pointer fill-pointer shape)
                               is-adjustable)))))
