;;; The directives of format that print objects, characters and white space, and their padding.

(defun write-repeated (character count stream)
  (cond ((eq count 1) (put-text character stream))
        ((> count 0) (put-text (repeated character count) stream))))

;; How much padding brings a length up to a width, if there is to be `least` and then whole steps.
(defun padding-count (length width step least)
  (let ((lack (- (or width 0) length least)))
    (if (> lack 0) (+ lack least (mod (- lack) (max 1 (or step 1)))) least)))

(defun left-padded (text width padding)
  (if (and width (< (length text) width))
      (|concat| (repeated (or padding #\Space) (- width (length text))) text)
      text))

(defun format-object (directive parameters stream cursor)
  (let* ((x (next-argument cursor))
         (escapes (eq (directive-letter directive) #\S))
         (is-empty-list (and (null x) (directive-colon directive))))
    (cond (parameters (write-padded (if is-empty-list "()" (printed-text x escapes))
                                    (directive-at-sign directive) parameters stream))
          (is-empty-list (put-text "()" stream))
          (t (print-escaping x stream escapes)))))

;; The parameters are the width, the step, the least padding, and the character to pad with.
(defun write-padded (text is-on-left parameters stream)
  (let ((count (padding-count (length text) (first parameters) (second parameters)
                              (max 0 (or (third parameters) 0)))))
    (unless is-on-left (put-text text stream))
    (write-repeated (or (fourth parameters) #\Space) count stream)
    (when is-on-left (put-text text stream))))

(defun format-character (directive parameters stream cursor)
  (let ((character (next-argument cursor)) (colon (directive-colon directive)))
    (cond ((not (characterp character)) (wrong-type character 'character))
          ((and colon (or (eql character #\Space) (not (graphic-char-p character))))
           (put-text (or (char-name character) character) stream))
          (t (put-object character stream (and (directive-at-sign directive) (not colon)))))))

(defun format-plural (directive parameters stream cursor)
  (when (directive-colon directive) (skip-arguments cursor -1))
  (put-text (if (eql (next-argument cursor) 1)
                (if (directive-at-sign directive) "y" "")
                (if (directive-at-sign directive) "ies" "s"))
            stream))

(defun format-repeated (directive parameters stream cursor)
  (let ((letter (directive-letter directive)))
    (write-repeated (cond ((eq letter #\%) #\Newline) ((eq letter #\|) #\Page) (t letter))
                    (or (car parameters) 1)
                    stream)))

(defun format-fresh-line (directive parameters stream cursor)
  (let ((count (or (car parameters) 1)))
    (when (> count 0)
      (fresh-line stream)
      (write-repeated #\Newline (1- count) stream))))

(defun format-tab (directive parameters stream cursor)
  (let ((is-relative (directive-at-sign directive))
        (goal (or (first parameters) 1))
        (step (or (second parameters) 1)))
    (if (or (directive-colon directive) (line-breaker-of stream))
        (call-when-needed #'tab-in-block (directive-colon directive) is-relative goal step stream)
        (let ((column (stream-column stream)))
          (write-repeated #\Space
                          (cond (column (tabulation column is-relative goal step))
                                (is-relative goal)
                                (t 2))
                          stream)))))

(defun tabulation (column is-relative goal step)
  (cond ((and is-relative (> step 0)) (+ goal (mod (- (+ column goal)) step)))
        (is-relative goal)
        ((< column goal) (- goal column))
        ((> step 0) (- step (mod (- column goal) step)))
        (t 0)))

;; The text is converted as it passes, so that columns and logical blocks work inside.
(defun format-case (directive parameters stream cursor)
  (let* ((convert (case-converter (directive-colon directive) (directive-at-sign directive)))
         (inner (make-filter-stream
                 (lambda (text) (put-text (list-string (mapcar convert (elements text))) stream))
                 (lambda () (stream-column stream))))
         (breaker (line-breaker-of stream))
         (*%pretty-streams* (if breaker (acons inner breaker *%pretty-streams*) *%pretty-streams*)))
    (run-format (clause-items (car (directive-clauses directive))) inner cursor)))

;; A function that is given each character in turn.
(defun case-converter (colon at-sign)
  (let ((wants-capital (or colon at-sign)))
    (lambda (character)
      (prog1 (if wants-capital (char-upcase character) (char-downcase character))
        (cond ((and colon at-sign))
              ((alphanumericp character) (setq wants-capital nil))
              (colon (setq wants-capital t)))))))
