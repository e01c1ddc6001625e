;;; format: parsing a control string, and the simple directives.
;;;
;;; A control string becomes a list of strings and directives. A directive is (letter colon at-sign
;;; parameters), followed in a bracketing one by its clauses, each (items . the directive after it).
;;; The arguments are a cons of those that are left and of all of them.

(defun format (destination control &rest arguments)
  "Prints as a control string says: ~A and ~S print an argument, ~D an integer, ~% ends the line.
   The destination is t, a stream, or nil to get a string."
  (let ((stream (cond ((null destination) (|openstring|))
                      ((eq destination t) *standard-output*)
                      (t destination))))
    (run-format (parse-format control) stream (cons arguments arguments))
    (and (null destination) (|streamstring| stream))))

(defun format-error (&rest parts)
  (fail (apply #'|concat| "format: " parts)))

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

(defun next-argument (arguments)
  (if (car arguments) (pop (car arguments)) (format-error "there are too few arguments")))

(defun move-in-arguments (arguments position)
  (unless (<= 0 position (length (cdr arguments))) (format-error "there is no such argument"))
  (setf (car arguments) (nthcdr position (cdr arguments))))

(defun argument-position (arguments) (- (length (cdr arguments)) (length (car arguments))))

(defun parameter-values (directive arguments)
  (mapcar (lambda (parameter)
            (case parameter
              (:next (next-argument arguments))
              (:count (length (car arguments)))
              (t parameter)))
          (fourth directive)))

;; Gives the ~^ directive that stopped it, if one did.
(defun run-format (items stream arguments)
  (dolist (item items)
    (if (consp item)
        (let ((escape (run-directive item (parameter-values item arguments) stream arguments)))
          (when escape (return escape)))
        (put-text item stream))))

(defun run-directive (directive parameters stream arguments)
  (destructuring-bind (letter colon at-sign unused . clauses) directive
    (case letter
      (#\^ (and (should-escape parameters colon arguments) directive))
      (#\( (format-case (caar clauses) colon at-sign stream arguments))
      (#\[ (run-format (chosen-clause clauses colon at-sign (car parameters) arguments)
                       stream arguments))
      (#\{ (format-iteration (car clauses) colon at-sign (car parameters) stream arguments))
      (#\< (format-justified clauses colon at-sign parameters stream arguments))
      (#\? (let* ((items (parse-format (next-argument arguments)))
                  (list (and (not at-sign) (next-argument arguments))))
             (run-format items stream (if at-sign arguments (cons list list)))
             nil))
      (#\* (let ((count (or (car parameters) (if at-sign 0 1))))
             (move-in-arguments arguments
                                (if at-sign
                                    count
                                    (+ (argument-position arguments) (if colon (- count) count))))
             nil))
      (t (put-text (directive-text letter colon at-sign parameters stream arguments) stream)
         nil))))

(defun padded (text is-on-left &optional width step least padding)
  (let ((count (or least 0)))
    (|while| (< (+ (length text) count) (or width 0)) (incf count (max 1 (or step 1))))
    (cond ((eq count 0) text)
          (is-on-left (|concat| (repeated (or padding #\Space) count) text))
          (t (|concat| text (repeated (or padding #\Space) count))))))

(defun directive-text (letter colon at-sign parameters stream arguments)
  (let ((count (or (car parameters) 1)))
    (case letter
      ((#\A #\S #\W) (let ((x (next-argument arguments)))
                       (apply #'padded (if (and colon (null x))
                                           "()"
                                           (object-text x (not (eq letter #\A))))
                              at-sign parameters)))
      (#\C (let ((character (next-argument arguments)))
             (or (char-name-for character colon at-sign) character)))
      (#\P (when colon (move-in-arguments arguments (1- (argument-position arguments))))
       (if (eql (next-argument arguments) 1) (if at-sign "y" "") (if at-sign "ies" "s")))
      (#\% (repeated #\Newline count))
      (#\& (repeated #\Newline (if (zerop (column stream)) (1- count) count)))
      (#\| (repeated #\Page count))
      (#\~ (repeated #\~ count))
      (#\T (repeated #\Space (tabulation (column stream) at-sign count (or (cadr parameters) 1))))
      ((#\_ #\I) "")
      ((#\D #\B #\O #\X #\R #\F #\E #\$)
       (number-text letter colon at-sign parameters (next-argument arguments)))
      (t (format-error "there is no directive ~" letter)))))

(defun char-name-for (character colon at-sign)
  (let ((name (char-name character)))
    (cond (colon name) (at-sign (prin1-to-string character)))))

(defun tabulation (column is-relative goal step)
  (cond ((and is-relative (> step 0)) (+ goal (mod (- (+ column goal)) step)))
        (is-relative goal)
        ((< column goal) (- goal column))
        ((> step 0) (- step (mod (- column goal) step)))
        (t 0)))
