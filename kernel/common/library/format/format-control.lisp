;;; The directives of format that bracket others. Each gives the ~^ that is to stop its caller.

;; With a colon, it is the sublists of the ~:{ round it that must have run out.
(defun should-escape (parameters colon arguments)
  (destructuring-bind (&optional a b c) parameters
    (cond (c (<= a b c))
          (b (eql a b))
          (a (eql a 0))
          (colon (null (car %sublists)))
          (t (null (car arguments))))))

(defun format-case (items colon at-sign stream arguments)
  (let* ((inner (|openstring|))
         (escape (run-format items inner arguments))
         (text (string-downcase (take-output inner)))
         (start (position-if #'alphanumericp text)))
    (put-text (cond ((and colon at-sign) (string-upcase text))
                    (colon (string-capitalize text))
                    ((and at-sign start) (string-upcase text :start start :end (1+ start)))
                    (t text))
              stream)
    escape))

(defun chosen-clause (clauses colon at-sign index arguments)
  (cond (colon (car (nth (if (next-argument arguments) 1 0) clauses)))
        (at-sign (if (caar arguments) (caar clauses) (progn (next-argument arguments) nil)))
        (t (let ((index (or index (next-argument arguments)))
                 ;; The clause after a ~:; is the default.
                 (default (cadr (member-if #'caddr clauses))))
             (car (or (and (>= index 0) (nth index clauses)) default))))))

;; A clause that ends in ~:} is run at least once.
(defun format-iteration (clause colon at-sign limit stream arguments)
  (let* ((items (or (car clause) (parse-format (next-argument arguments))))
         (list (and (not at-sign) (next-argument arguments)))
         (source (if at-sign arguments (arguments-of list)))
         (%sublists (if colon source %sublists)))
    (loop for round from 0
          while (and (or (car source) (and (caddr clause) (zerop round)))
                     (not (eql round limit)))
          do (let* ((sublist (and colon (next-argument source)))
                    (escape (run-format items stream (if colon (arguments-of sublist) source))))
               (when (and escape (or (not colon) (cadr escape))) (return))))))

(defun format-justified (clauses colon at-sign parameters stream arguments)
  (when (caddr (car (last clauses))) (format-error "logical blocks, ~<...~:>, are left out"))
  (let* ((texts (loop for (items) in clauses
                      for inner = (|openstring|)
                      until (run-format items inner arguments)
                      collect (take-output inner)))
         ;; A first clause that ends in ~:; is printed only if the rest would not fit on the line.
         (overflow (and (caddr (car clauses)) (pop texts)))
         (text (apply #'justified (or texts '("")) colon at-sign parameters)))
    (when overflow
      (destructuring-bind (&optional spare width) (parameter-values (cdar clauses) arguments)
        (when (> (+ (column stream) (length text) (or spare 0)) (or width 72))
          (put-text overflow stream))))
    (put-text text stream)
    nil))

(defun justified (texts has-gap-before has-gap-after &optional width step least padding)
  (when (or has-gap-before (not (or has-gap-after (cdr texts)))) (push "" texts))
  (when has-gap-after (setq texts (append texts '(""))))
  (let* ((gaps (1- (length texts)))
         (length (reduce #'+ texts :key #'length))
         (total (or width 0))
         (result (pop texts)))
    (incf total (padding-count total (+ length (* gaps (or least 0))) step 0))
    (dolist (text texts result)
      (let ((gap (floor (- total length) gaps)))
        (setq result (|concat| result (repeated (or padding #\Space) gap) text))
        (incf length gap)
        (decf gaps)))))
