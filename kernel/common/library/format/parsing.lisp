;;; Parsing a control string of format.
;;;
;;; It becomes a list of items, each a string or a directive. One that brackets others has clauses,
;;; each (items . the directive that ends it).

;; The items of the control strings that were used lately.
(defvar *%parsed-controls* nil)

(defun make-directive (letter colon at-sign parameters clauses)
  (vector letter colon at-sign parameters clauses (handler-for letter)))

(defun directive-letter (directive) (svref directive 0))

(defun directive-colon (directive) (svref directive 1))

(defun directive-at-sign (directive) (svref directive 2))

;; Each is an integer, a character, nil, :next for V, or :count for #.
(defun directive-parameters (directive) (svref directive 3))

;; For ~/name/, this is the name instead.
(defun directive-clauses (directive) (svref directive 4))

(defun directive-handler (directive) (svref directive 5))

(defun clause-items (clause) (car clause))

(defun clause-end (clause) (cdr clause))

(defun parse-format (control)
  (unless (stringp control) (wrong-type control '(or string function)))
  (or (and *%parsed-controls* (|stringp| control) (|gethash| control *%parsed-controls*))
      (let* ((letters (elements control)) (clause (parse-clause (list letters))))
        (when (clause-end clause)
          (format-error "nothing opens ~" (directive-letter (clause-end clause))))
        (when (|memq| #\< letters) (call-when-needed #'check-justifications (clause-items clause)))
        (when (or (null *%parsed-controls*) (> (|hashcount| *%parsed-controls*) 500))
          (setq *%parsed-controls* (|mkhash| 0 '|equal|)))
        ;; The key is a copy, since the program may change its string.
        (|puthash| (list-string letters) *%parsed-controls* (clause-items clause)))))

;; The car of `source` is a list of the characters that are left.
(defun take-letter (source)
  (let ((left (or (car source) (format-error "the last directive is not finished"))))
    (rplaca source (cdr left))
    (car left)))

(defun take-text-before (end source)
  (let ((letters nil))
    (|while| (and (car source) (not (eq (caar source) end)))
      (setq letters (cons (take-letter source) letters)))
    (list-string (|reversip| letters))))

(defun parse-clause (source)
  (let ((items nil) (end nil))
    (|while| (and (car source) (not end))
      (let ((item (if (eq (caar source) #\~)
                      (parse-directive source)
                      (take-text-before #\~ source))))
        (if (and (simple-vector-p item) (|memq| (directive-letter item) '(#\; #\) #\] #\} #\>)))
            (setq end item)
            (setq items (cons item items)))))
    (cons (|reversip| items) end)))

(defun parse-clauses (source closer)
  (let* ((clause (parse-clause source))
         (letter (and (clause-end clause) (directive-letter (clause-end clause)))))
    (cond ((eq letter closer) (list clause))
          ((not (eq letter #\;)) (format-error "a ~" closer " is missing"))
          ((|memq| closer '(#\] #\>)) (cons clause (parse-clauses source closer)))
          (t (format-error "~; belongs inside ~[ or ~<")))))

(defun parse-directive (source)
  (take-letter source)
  (let ((parameters (list (parse-parameter source))) (colon nil) (at-sign nil) (letter nil))
    (|while| (|memq| (setq letter (char-upcase (take-letter source))) '(#\, #\: #\@))
      (cond ((eq letter #\,) (setq parameters (cons (parse-parameter source) parameters)))
            ((eq letter #\:) (setq colon t))
            (t (setq at-sign t))))
    (setq parameters (and (or (car parameters) (cdr parameters)) (|reversip| parameters)))
    (check-directive letter parameters)
    (cond ((eq letter #\Newline)
           (|while| (and (not colon) (|memq| (caar source) '(#\Space #\Tab #\Page #\Return)))
             (take-letter source))
           (if at-sign (make-directive #\% nil nil nil nil) ""))
          (t (make-directive letter colon at-sign parameters (parse-contents letter source))))))

(defun parse-contents (letter source)
  (cond ((eq letter #\() (parse-clauses source #\)))
        ((eq letter #\[) (parse-clauses source #\]))
        ((eq letter #\{) (parse-clauses source #\}))
        ((eq letter #\<) (call-when-needed #'with-fill-newlines (parse-clauses source #\>)))
        ((eq letter #\/) (prog1 (take-text-before #\/ source) (take-letter source)))))

(defun parse-parameter (source)
  (let ((letter (caar source)))
    (cond ((eq letter #\') (take-letter source) (take-letter source))
          ((|memq| letter '(#\v #\V)) (take-letter source) :next)
          ((eq letter #\#) (take-letter source) :count)
          ((|memq| letter '(#\+ #\-))
           (take-letter source)
           (* (if (eq letter #\-) -1 1)
              (or (parse-digits source) (format-error "a sign needs digits after it"))))
          (t (parse-digits source)))))

(defun parse-digits (source)
  (let ((number nil))
    (|while| (and (car source) (<= 48 (char-code (caar source))) (<= (char-code (caar source)) 57))
      (setq number (+ (* (or number 0) 10) (- (char-code (take-letter source)) 48))))
    number))

(defun check-directive (letter parameters)
  (let ((most (cdr (|atsoc| letter
                            '((#\A . 4) (#\S . 4) (#\D . 4) (#\% . 1) (#\& . 1) (#\{ . 1) (#\} . 0)
                              (#\^ . 3) (#\[ . 1) (#\] . 0) (#\; . 2) (#\( . 0) (#\) . 0) (#\< . 4)
                              (#\> . 0) (#\B . 4) (#\O . 4) (#\X . 4) (#\R . 5) (#\F . 5) (#\E . 7)
                              (#\G . 7) (#\$ . 4) (#\C . 0) (#\P . 0) (#\| . 1) (#\~ . 1) (#\T . 2)
                              (#\* . 1) (#\? . 0) (#\W . 0) (#\_ . 0) (#\I . 1) (#\/ . t)
                              (#\Newline . 0))))))
    (cond ((null most) (format-error "there is no directive ~" letter))
          ((and (integerp most) (> (|length| parameters) most))
           (format-error "there are too many parameters for ~" letter)))))
