;;; format: its arguments, and the simple directives. format-parsing.lisp says what a directive is.

(defun format (destination control &rest arguments)
  "Prints as a control string says: ~A and ~S print an argument, ~D an integer, ~% ends the line.
   The destination is t, a stream, or nil to get a string."
  (let ((stream (cond ((null destination) (|openstring|))
                      ((eq destination t) *standard-output*)
                      (t destination))))
    (run-format (parse-format control) stream (arguments-of arguments))
    (and (null destination) (take-output stream))))

(defun format-error (&rest parts)
  (fail (apply #'|concat| "format: " parts)))

;; The arguments are (those that are left, how many have been used . all of them).
(defun arguments-of (list) (list* (check-list list) 0 list))

(defun argument-position (arguments) (cadr arguments))

(defun next-argument (arguments)
  (unless (car arguments) (format-error "there are too few arguments"))
  (incf (cadr arguments))
  (pop (car arguments)))

;; Few directives count the arguments or move among them. For those that do, a vector of its tails
;; takes the place of the list of all.
(defun argument-tails (arguments)
  (when (listp (cddr arguments))
    (setf (cddr arguments) (|list2vector| (nconc (|maplist| (cddr arguments) #'identity) '(nil)))))
  (cddr arguments))

(defun count-arguments-left (arguments)
  (- (length (argument-tails arguments)) 1 (argument-position arguments)))

(defun move-in-arguments (arguments position)
  (let ((tails (argument-tails arguments)))
    (unless (< -1 position (length tails)) (format-error "there is no such argument"))
    (setf (car arguments) (svref tails position) (cadr arguments) position)))

(defun parameter-values (directive arguments)
  (mapcar (lambda (parameter)
            (case parameter
              (:next (next-argument arguments))
              (:count (count-arguments-left arguments))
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
             (run-format items stream (if at-sign arguments (arguments-of list)))
             nil))
      (#\* (let ((count (or (car parameters) (if at-sign 0 1))))
             (move-in-arguments arguments
                                (if at-sign
                                    count
                                    (+ (argument-position arguments) (if colon (- count) count))))
             nil))
      (t (put-text (directive-text letter colon at-sign parameters stream arguments) stream)
         nil))))

;; How much padding brings a length up to a width, if there is to be `least` and then whole steps.
(defun padding-count (length width step least)
  (let ((lack (- (or width 0) length least)) (step (max 1 (or step 1))))
    (if (> lack 0) (+ lack least (mod (- lack) step)) least)))

(defun padded (text is-on-left &optional width step least padding)
  (let ((count (padding-count (length text) width step (or least 0))))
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
