;;; format: its arguments, and the simple directives.
;;;
;;; parsing.lisp says what a directive is, and printer/cursors.lisp how the arguments are held.

(defun format (destination control &rest arguments)
  "Prints as a control string says: ~A and ~S print an argument, ~D an integer, ~% ends the line.
   The destination is t, a stream, a string with a fill pointer, or nil to get a string."
  (cond ((null destination)
         (let ((stream (|openstring|)))
           (run-control control stream (cursor-over arguments nil))
           (take-output stream)))
        ((stringp destination) (format-onto-string destination control arguments))
        (t (run-control control
                        (output-stream (if (eq destination t) nil destination))
                        (cursor-over arguments nil))
           nil)))

(defun format-onto-string (string control arguments)
  (with-output-to-string (stream string) (run-control control stream (cursor-over arguments nil)))
  nil)

(defmacro formatter (control)
  "A function of a stream and arguments that prints as format would, and gives those left over."
  (parse-format control)
  `(lambda (stream &rest arguments) (run-formatter ,control stream arguments)))

(defun run-formatter (control stream arguments)
  (let ((cursor (cursor-over arguments nil)))
    (run-control control (output-stream stream) cursor)
    (cursor-left cursor)))

(defun format-error (&rest parts)
  (fail (apply #'|concat| "format: " parts)))

(defun cursor-over (list outer)
  (make-cursor (if (listp list) list (wrong-type list 'list)) nil outer))

;; In a logical block, taking an argument is like pprint-pop, and may leave the block.
(defun next-argument (cursor)
  (when (and (cursor-stream cursor) (not (may-take-item cursor))) (throw cursor nil))
  (unless (cursor-left cursor) (format-error "there are too few arguments"))
  (take-item cursor))

;; Few directives count the arguments or move among them, so this vector is made only for those.
(defun argument-tails (cursor)
  (when (listp (cursor-whole cursor))
    (let ((tails (|maplist| (check-list (cursor-whole cursor)) #'identity)))
      (set-cursor-whole cursor (|list2vector| (nconc tails (list nil))))))
  (cursor-whole cursor))

(defun count-arguments-left (cursor)
  (- (length (argument-tails cursor)) 1 (cursor-position cursor)))

(defun go-to-argument (cursor position)
  (let ((tails (argument-tails cursor)))
    (unless (< -1 position (length tails)) (format-error "there is no such argument"))
    (move-cursor cursor (svref tails position) position)))

(defun skip-arguments (cursor count)
  (if (< count 0)
      (go-to-argument cursor (+ (cursor-position cursor) count))
      (dotimes (index count) (next-argument cursor))))

(defun parameter-values (parameters cursor)
  (and parameters
       (cons (cond ((eq (car parameters) :next) (next-argument cursor))
                   ((eq (car parameters) :count) (count-arguments-left cursor))
                   (t (car parameters)))
             (parameter-values (cdr parameters) cursor))))

;; A control is a string, or a function such as formatter makes.
(defun run-control (control stream cursor)
  (if (functionp control)
      (run-control-function control stream cursor)
      (run-format (parse-format control) stream cursor)))

(defun run-control-function (function stream cursor)
  (let ((unused (apply function stream (cursor-left cursor))))
    (skip-arguments cursor (max 0 (- (length (cursor-left cursor))
                                     (if (listp unused) (length unused) 0))))
    nil))

;; Gives the ~^ directive that stopped it, if one did.
(defun run-format (items stream cursor)
  (let ((escape nil))
    (|while| (and items (not escape))
      (if (simple-vector-p (car items))
          (setq escape (run-directive (car items) stream cursor))
          (put-text (car items) stream))
      (setq items (cdr items)))
    escape))

(defun run-directive (directive stream cursor)
  (let ((letter (directive-letter directive))
        (parameters (parameter-values (directive-parameters directive) cursor)))
    (cond ((or (eq letter #\A) (eq letter #\S))
           (format-object (next-argument cursor) directive parameters stream)
           nil)
          ((eq letter #\D)
           (format-integer (next-argument cursor) 10 directive parameters stream)
           nil)
          ((eq letter #\%) (write-repeated #\Newline (or (car parameters) 1) stream) nil)
          ((eq letter #\&) (format-fresh-line (or (car parameters) 1) stream) nil)
          ((eq letter #\^) (and (should-escape directive parameters cursor) directive))
          ((eq letter #\{) (format-iteration directive (car parameters) stream cursor) nil)
          ((eq letter #\[)
           (run-format (chosen-items directive (car parameters) cursor) stream cursor))
          ((eq letter #\() (format-case directive stream cursor))
          (t (run-rarer-directive directive parameters stream cursor) nil))))

(defun run-rarer-directive (directive parameters stream cursor)
  (let ((colon (directive-colon directive))
        (at-sign (directive-at-sign directive))
        (count (car parameters)))
    (case (directive-letter directive)
      ((#\F #\E #\G #\$) (format-float (next-argument cursor) directive parameters stream))
      (#\B (format-integer (next-argument cursor) 2 directive parameters stream))
      (#\O (format-integer (next-argument cursor) 8 directive parameters stream))
      (#\X (format-integer (next-argument cursor) 16 directive parameters stream))
      (#\R (format-radix (next-argument cursor) directive parameters stream))
      (#\C (format-character (next-argument cursor) colon at-sign stream))
      (#\P (when colon (skip-arguments cursor -1))
       (put-text (plural-ending (next-argument cursor) at-sign) stream))
      (#\| (write-repeated #\Page (or count 1) stream))
      (#\~ (write-repeated #\~ (or count 1) stream))
      (#\T (format-tab colon at-sign (or count 1) (or (second parameters) 1) stream))
      (#\* (if at-sign
               (go-to-argument cursor (or count 0))
               (skip-arguments cursor (* (if colon -1 1) (or count 1)))))
      (#\? (let ((control (next-argument cursor)))
             (run-control control stream
                          (if at-sign cursor (cursor-over (next-argument cursor) nil)))))
      (#\< (if (is-logical-block directive)
               (format-logical-block directive stream cursor)
               (format-justified directive parameters stream cursor)))
      (#\W (format-written (next-argument cursor) colon at-sign stream))
      (#\_ (pprint-newline (if colon (if at-sign :mandatory :fill) (if at-sign :miser :linear))
                           stream))
      (#\I (pprint-indent (if colon :current :block) (or count 0) stream))
      (#\/ (apply (directive-function (directive-clauses directive))
                  stream (next-argument cursor) colon at-sign parameters)))))
