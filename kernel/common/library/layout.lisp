;;; Laying out code over several lines, for pprint and for the editor.

(defun pprint (x &optional stream)
  "Like prin1, on a new line, and indented over several if it is long."
  (terpri stream)
  (let ((*print-pretty* t)) (lay-out x stream))
  (values))

;; For a form that has a body, how many of its parts come before that.
(defun head-length (operator)
  (case operator
    ((defun defmacro defmethod do do* destructuring-bind multiple-value-bind) 3)
    ((lambda let let* flet labels macrolet when unless dolist dotimes case ecase typecase block
      catch handler-case unwind-protect with-open-file with-output-to-string)
     2)
    (progn 1)))

(defun lay-out (x stream)
  (let ((text (prin1-to-string x)) (margin (column stream)))
    (cond ((or (atom x) (cdr (last x)) (not (eq (char text 0) #\())) (put-text text stream))
          ((and (<= (+ margin (length text)) 72) (not (member (car x) '(defun defmacro))))
           (put-text text stream))
          ((head-length (car x)) (lay-out-parts x (head-length (car x)) (+ margin 2) stream))
          ((symbolp (car x))
           (lay-out-parts x 2 (+ margin 2 (length (prin1-to-string (car x)))) stream))
          (t (lay-out-parts x 1 (1+ margin) stream)))))

(defun lay-out-parts (list head-length margin stream)
  (loop for part in list
        for index from 0
        do (cond ((zerop index) (put-text "(" stream))
                 ((< index head-length) (put-text " " stream))
                 (t (terpri stream) (put-text (repeated #\Space margin) stream)))
           (if (and (null part) (= index 2) (= head-length 3))
               (put-text "()" stream)
               (lay-out part stream)))
  (put-text ")" stream))

(defun definition-text (name)
  (let* ((*print-case* :downcase) (*print-pretty* t) (*print-base* 10)
         (*print-length* nil) (*print-level* nil)
         (source (source-of name))
         (text (with-output-to-string (stream) (lay-out source stream))))
    (unless (and source (equalp source (ignore-errors (read-from-string text))))
      (fail (format nil "~S was not defined by a defun of its own, so edit its file" name)))
    text))

(defun define-from-text (text)
  (eval-one (read-from-string (format nil "(progn ~A~%)" text))))
