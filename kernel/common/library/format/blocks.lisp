;;; The directives of format that lay text out: justification, and those for the pretty printer.

(defun is-logical-block (directive)
  (directive-colon (clause-end (car (last (directive-clauses directive))))))

(defun format-angle-brackets (directive parameters stream cursor)
  (funcall (if (is-logical-block directive) #'format-logical-block #'format-justified)
           directive parameters stream cursor))

(defun format-justified (directive parameters stream cursor)
  (let* ((clauses (directive-clauses directive))
         (separator (clause-end (first clauses)))
         (limits nil)
         (texts (loop for clause in clauses
                      for inner = (|openstring|)
                      until (run-format (clause-items clause) inner cursor)
                      collect (take-output inner)
                      when (eq (clause-end clause) separator)
                        do (setq limits
                                 (parameter-values (directive-parameters separator) cursor))))
         ;; A first clause that ends in ~:; is printed only if the rest would not fit on the line.
         (overflow (and (directive-colon separator) (pop texts)))
         (text (apply #'justified (or texts '(""))
                      (directive-colon directive) (directive-at-sign directive) parameters)))
    (when (and overflow
               (> (+ (or (stream-column stream) 0) (length text) (or (first limits) 0))
                  (or (second limits) 72)))
      (put-text overflow stream))
    (put-text text stream)))

(defun justified (texts has-gap-before has-gap-after &optional width step least padding)
  (unless (or has-gap-before has-gap-after (cdr texts)) (setq has-gap-before t least 0))
  (when has-gap-before (push "" texts))
  (when has-gap-after (setq texts (append texts '(""))))
  (let* ((gaps (1- (length texts)))
         (length (loop for text in texts sum (length text)))
         (total (or width 0))
         (result (pop texts)))
    (incf total (padding-count total (+ length (* gaps (or least 0))) step 0))
    (dolist (text texts result)
      (let ((gap (floor (- total length) gaps)))
        (setq result (|concat| result (repeated (or padding #\Space) gap) text))
        (incf length gap)
        (decf gaps)))))

;; The clauses are a body, a prefix and a body, or a prefix, a body and a suffix.
(defun format-logical-block (directive parameters stream cursor)
  (let* ((clauses (directive-clauses directive))
         (prefix (and (cdr clauses) (pop clauses)))
         (has-brackets (directive-colon directive))
         (list (if (directive-at-sign directive)
                   (take-all-arguments cursor)
                   (next-argument cursor))))
    (flet ((text-of (clause bracket)
             (cond (clause (|stringjoin| (clause-items clause) "")) (has-brackets bracket) (t ""))))
      (print-logical-block stream list (text-of prefix "(")
                           (and prefix (directive-at-sign (clause-end prefix)))
                           (text-of (second clauses) ")")
                           (lambda (stream cursor)
                             (catch cursor
                               (run-format (clause-items (first clauses)) stream cursor)))))))

(defun take-all-arguments (cursor)
  (prog1 (cursor-left cursor) (skip-arguments cursor (count-arguments-left cursor))))

(defun leave-block-at-end (cursor) (unless (may-take-item cursor) (throw cursor nil)))

(defun format-written (directive parameters stream cursor)
  (let* ((x (next-argument cursor))
         (is-whole (directive-at-sign directive))
         (*print-pretty* (or (directive-colon directive) *print-pretty*))
         (*print-level* (and (not is-whole) *print-level*))
         (*print-length* (and (not is-whole) *print-length*)))
    (output-object x stream)))

(defun format-line-break (directive parameters stream cursor)
  (pprint-newline (if (directive-colon directive)
                      (if (directive-at-sign directive) :mandatory :fill)
                      (if (directive-at-sign directive) :miser :linear))
                  stream))

(defun format-indentation (directive parameters stream cursor)
  (pprint-indent (if (directive-colon directive) :current :block) (or (car parameters) 0) stream))

;; A plain ~T tabs even when *print-pretty* is nil.
(defun tab-in-block (is-in-section is-relative goal step stream)
  (if is-in-section
      (pprint-tab (if is-relative :section-relative :section) goal step stream)
      (queue-step (line-breaker-of stream)
                  (list :tab (if is-relative :line-relative :line) goal step))))

(defun format-by-function (directive parameters stream cursor)
  (apply (directive-function (directive-clauses directive)) stream (next-argument cursor)
         (directive-colon directive) (directive-at-sign directive) parameters))

;; The function of a ~/package:name/.
(defun directive-function (text)
  (let* ((name (string-upcase text)) (colon (position #\: name)))
    (or (if colon
            (find-symbol (string-left-trim ":" (subseq name colon)) (subseq name 0 colon))
            (find-symbol name "COMMON-LISP-USER"))
        (format-error "there is no function " name))))

;; In the body of a block that ends in ~:@>, a line may break after each run of spaces.
(defun with-fill-newlines (clauses)
  (let ((end (clause-end (car (last clauses))))
        (body (if (cdr clauses) (second clauses) (car clauses))))
    (when (and (directive-colon end) (directive-at-sign end)) (add-fill-newlines body))
    clauses))

(defun add-fill-newlines (clause)
  (rplaca clause (loop for item in (clause-items clause)
                       append (if (stringp item) (split-after-spaces item) (list item))
                       when (and (not (stringp item)) (find (directive-letter item) "([{"))
                         do (mapc #'add-fill-newlines (directive-clauses item)))))

(defun split-after-spaces (text)
  (let* ((space (position #\Space text))
         (end (and space (or (position #\Space text :start space :test #'char/=) (length text)))))
    (cond (end (list* (subseq text 0 end)
                      (make-directive #\_ t nil nil nil)
                      (split-after-spaces (subseq text end))))
          ((plusp (length text)) (list text)))))

;; All the directives among some items, however deep.
(defun directives-within (items)
  (loop for item in items
        unless (stringp item)
          collect item
          and when (listp (directive-clauses item))
                append (directives-inside item)))

(defun directives-inside (directive)
  (loop for clause in (directive-clauses directive)
        append (directives-within (clause-items clause))))

(defun is-for-pretty-printer (directive)
  (case (directive-letter directive)
    ((#\W #\_ #\I) t)
    (#\T (directive-colon directive))
    (#\< (is-logical-block directive))))

;; Justification needs the widths and columns that the pretty printer has not yet decided.
(defun check-justifications (items)
  (let ((all (directives-within items)))
    (dolist (directive all)
      (when (eql (directive-letter directive) #\<)
        (let ((clauses (directive-clauses directive)))
          (cond ((is-logical-block directive) (check-block-clauses clauses))
                ((some #'is-for-pretty-printer
                       (if (directive-colon (clause-end (first clauses)))
                           all
                           (directives-inside directive)))
                 (format-error "~<...~> cannot be mixed with ~W, ~_, ~I or ~<...~:>"))))))))

(defun check-block-clauses (clauses)
  (when (cdddr clauses) (format-error "~<...~:> has at most a prefix, a body and a suffix"))
  (unless (and (or (null (cdr clauses)) (every #'stringp (clause-items (first clauses))))
               (every #'stringp (clause-items (third clauses))))
    (format-error "the prefix and the suffix of ~<...~:> can hold no directives")))
