;;; Parsing a control string of format.
;;;
;;; It becomes a list of strings and directives. A directive is (letter colon at-sign parameters),
;;; followed in a bracketing one by its clauses, each (items . the directive after it).

(defun parse-format (control)
  (unless (stringp control) (expected "a control string" control))
  (let ((clause (parse-clause (list (elements control)))))
    (when (cdr clause) (format-error "nothing opens ~" (cadr clause)))
    (car clause)))

;; The car of `source` is a list of the characters that are left.
(defun parse-clause (source)
  (let ((items nil))
    (loop (let ((tilde (member #\~ (car source))))
            (unless (eq tilde (car source)) (push (list-string (ldiff (car source) tilde)) items))
            (unless tilde (return (list (|reversip| items))))
            (setf (car source) (cdr tilde)))
          (let ((directive (parse-directive source)))
            (case (car directive)
              ((#\; #\) #\] #\} #\>) (return (cons (|reversip| items) directive)))
              (#\( (push (append directive (parse-clauses source #\))) items))
              (#\[ (push (append directive (parse-clauses source #\])) items))
              (#\{ (push (append directive (parse-clauses source #\})) items))
              (#\< (push (append directive (parse-clauses source #\>)) items))
              (#\Newline (when (caddr directive) (push (string #\Newline) items))
               (unless (cadr directive)
                 (setf (car source) (member-if-not #'is-white-space (car source)))))
              (t (push directive items)))))))

(defun parse-clauses (source closer)
  (let ((clause (parse-clause source)))
    (cond ((eq (cadr clause) closer) (list clause))
          ((eq (cadr clause) #\;) (cons clause (parse-clauses source closer)))
          (t (format-error "a ~" closer " is missing")))))

(defun parse-directive (source)
  (let ((parameters (list (parse-parameter source))) (colon nil) (at-sign nil))
    (loop (let ((letter (or (pop (car source))
                            (format-error "the last directive is not finished"))))
            (case letter
              (#\, (push (parse-parameter source) parameters))
              (#\: (setq colon t))
              (#\@ (setq at-sign t))
              (t (return (list (char-upcase letter) colon at-sign (|reversip| parameters)))))))))

(defun parse-parameter (source)
  (case (caar source)
    (#\' (pop (car source)) (pop (car source)))
    ((#\v #\V) (pop (car source)) :next)
    (#\# (pop (car source)) :count)
    (t (let* ((start (car source))
              (end (member-if-not (lambda (letter)
                                    (or (digit-char-p letter) (member letter '(#\- #\+))))
                                  start)))
         (setf (car source) end)
         (and (not (eq start end)) (values (parse-integer (list-string (ldiff start end)))))))))
