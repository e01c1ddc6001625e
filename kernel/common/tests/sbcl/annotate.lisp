;;; Copies a file of the corpus from standard input, with SBCL's answer after each form.
;;; A form starts at the left margin, and its other lines are indented.

(load (merge-pathnames "answer.lisp" *load-truename*))

;; Scute has one float, and never lays out code.
(setf *read-default-float-format* 'double-float
      *print-pretty* t
      *print-right-margin* most-positive-fixnum
      *error-output* (make-broadcast-stream))

(let ((form-lines nil))
  (flet ((finish-form ()
           (when form-lines
             (format t ";=> ~A~%" (answer (format nil "~{~A~%~}" (reverse (shiftf form-lines nil))))))))
    (loop for line = (read-line *standard-input* nil)
          while line
          unless (eql 0 (position #\Space line))
            do (finish-form)
          unless (eql 0 (search ";=>" line))
            do (write-line line)
          unless (or (string= line "") (char= (char line 0) #\;))
            do (push line form-lines))
    (finish-form)))
