;;; What a form comes to, on one line: anything it prints, then its values, or else "error".
;;; SBCL and Scute both run this file.

(defun answer (text)
  (let* ((output (make-string-output-stream))
         (values (handler-case
                     (let ((*standard-output* output))
                       (mapcar #'prin1-to-string (multiple-value-list (eval (read-from-string text)))))
                   (error () '("error"))))
         (printed (get-output-stream-string output)))
    (map 'string (lambda (character) (if (char= character #\Newline) (code-char #x21b5) character))
         (format nil "~@[prints ~S, then ~]~:[nothing~;~:*~{~A~^ ; ~}~]"
                 (and (plusp (length printed)) printed)
                 values))))
