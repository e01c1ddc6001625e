;;; The pretty printer's standard layouts for lists that look like code.
;;;
;;; Most are control strings of format. Each ~^ lets a form that lacks parts end early.

(defun print-form (stream list)
  (let* ((operator (car list)) (layout (and (symbolp operator) (form-layout operator))))
    (cond ((abbreviation-mark list) (print-list stream list))
          ((stringp layout) (format stream layout list))
          (layout (funcall layout stream list))
          ((not (and (symbolp operator) (fboundp operator))) (print-list stream list))
          ((body-position operator) (print-macro-call stream list (body-position operator)))
          (t (print-call stream list)))))

(defun form-layout (operator)
  ;; The library's macros write aliases, which only their names can be compared by.
  (case (find-symbol (symbol-name operator) "COMMON-LISP")
    ((block catch dolist dotimes eval-when multiple-value-call multiple-value-prog1 prog1 throw
      unless unwind-protect when with-input-from-string with-open-file with-open-stream
      with-output-to-string print-unreadable-object pprint-logical-block defstruct defpackage)
     "~:<~W~^~3I ~:_~W~1I~@{ ~_~W~}~:>")
    ((progn locally ignore-errors with-standard-io-syntax) "~:<~W~^~1I~@{ ~_~W~}~:>")
    ((if and or) "~:<~W~^ ~:I~@_~@{~W~^ ~_~}~:>")
    (cond "~:<~W~^ ~:I~@_~@{~:/pprint-linear/~^ ~_~}~:>")
    ((case ccase ecase typecase ctypecase etypecase handler-case restart-case)
     "~:<~W~^~3I ~:_~W~1I~@{ ~_~:<~^~W~^~@{ ~_~W~}~:>~}~:>")
    ((let let* symbol-macrolet handler-bind restart-bind)
     "~:<~W~^ ~@_~:<~@{~:<~^~W~@{ ~_~W~}~:>~^ ~_~}~:>~1I~@{ ~:@_~W~}~:>")
    ((do do*)
     "~:<~W~^ ~:I~@_~:<~@{~:<~^~W~@{ ~:_~W~}~:>~^ ~_~}~:>~^ ~_~:/pprint-linear/~1I~@{ ~_~W~}~:>")
    ((flet labels macrolet)
     "~:<~W~^ ~@_~:<~@{~:<~^~W~^~3I ~:_~:/pprint-fill/~1I~@{ ~:@_~W~}~:>~^ ~_~}~:>~1I~
      ~@{ ~:@_~W~}~:>")
    (lambda "~:<~W~^~3I ~:_~:/pprint-fill/~1I~@{ ~_~W~}~:>")
    ((destructuring-bind multiple-value-bind with-slots with-accessors)
     "~:<~W~^~3I ~:_~:/pprint-fill/~^ ~_~W~1I~@{ ~_~W~}~:>")
    ((defun defmacro deftype defgeneric define-compiler-macro define-setf-expander defclass
      define-condition)
     "~:<~W~^ ~@_~:I~W~^ ~:_~:/pprint-fill/~1I~@{ ~_~W~}~:>")
    (defmethod #'print-method-form)
    ((setq setf psetq psetf) "~:<~W~^ ~:I~@_~@{~W~^ ~:_~W~^ ~_~}~:>")
    ((tagbody prog prog*) #'print-tagged-form)
    (loop #'print-loop-form)))

(defun print-call (stream list)
  (format stream "~:<~W~^ ~:_~:I~@{~W~^ ~:_~}~:>" list))

;; How many forms come before the &body of a macro that has one.
(defun body-position (operator)
  (let ((source (and (macro-function operator) (source-of operator))))
    (loop with count = 0
          for (parameter) on (and (consp source) (listp (third source)) (third source))
          when (eq parameter '&body) return count
          do (case parameter
               ((&whole &environment) (decf count))
               (&optional)
               (t (incf count))))))

;; Between two parts it calls a function of a stream, the part before, and the cursor.
(defun print-parts (stream list separate)
  (print-logical-block stream list "(" nil ")"
                       (lambda (stream cursor)
                         (loop while (may-take-item cursor)
                               do (let ((part (take-item cursor)))
                                    (output-object part stream)
                                    (unless (cursor-left cursor) (return))
                                    (put-text #\Space stream)
                                    (funcall separate stream part cursor))))))

(defun print-macro-call (stream list head-length)
  (print-parts stream list
               (lambda (stream part cursor)
                 (let ((is-in-head (<= (cursor-position cursor) head-length)))
                   (pprint-indent :block (if is-in-head 3 1) stream)
                   (pprint-newline (if is-in-head :fill :linear) stream)))))

(defun print-method-form (stream list)
  (format stream
          (if (and (consp (cdr list)) (consp (cddr list)) (not (listp (third list))))
              "~:<~W~^ ~@_~:I~W~^ ~W~^ ~:_~:/pprint-fill/~1I~@{ ~_~W~}~:>"
              (form-layout 'defun))
          list))

;; Tags stand out to the left of the statements.
(defun print-tagged-form (stream list)
  (let ((head-length (if (string= (car list) "TAGBODY") 0 1)))
    (print-parts stream list
                 (lambda (stream part cursor)
                   (let ((left (cursor-left cursor)))
                     (pprint-indent :block (if (and (consp left) (atom (car left))) 0 1) stream)
                     (pprint-newline (if (<= (cursor-position cursor) head-length) :miser :linear)
                                     stream))))))

(defun print-loop-form (stream list)
  (print-parts stream list
               (lambda (stream part cursor)
                 (let ((left (cursor-left cursor)))
                   (cond ((= (cursor-position cursor) 1) (pprint-indent :current 0 stream))
                         ((and (consp left) (not (continues-clause part (car left))))
                          (pprint-newline :linear stream)))))))
