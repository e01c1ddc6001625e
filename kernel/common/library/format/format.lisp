;;; format: taking its arguments, and running its directives.
;;;
;;; parsing.lisp says what a directive is, and printer/cursors.lisp how the arguments are held.

(defun format (destination control &rest arguments)
  "Prints as a control string says: ~A and ~S print an argument, ~D an integer, ~% ends the line.
   The destination is t, a stream, a string with a fill pointer, or nil to get a string."
  (cond ((null destination)
         (let ((stream (|openstring|)))
           (run-control control stream (cursor-over arguments nil))
           (take-output stream)))
        ((stringp destination)
         (call-when-needed #'format-onto-string destination control arguments))
        (t (run-control control (if (eq destination t) *standard-output* destination)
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
  (when (cursor-stream cursor) (call-when-needed #'leave-block-at-end cursor))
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
                   ((eq (car parameters) :count) (call-when-needed #'count-arguments-left cursor))
                   (t (car parameters)))
             (parameter-values (cdr parameters) cursor))))

;; A control is a string, or a function such as formatter makes.
(defun run-control (control stream cursor)
  (if (functionp control)
      (call-when-needed #'run-control-function control stream cursor)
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

;; Only ~^, and the brackets that it can stop, give anything.
(defun run-directive (directive stream cursor)
  (let* ((letter (directive-letter directive))
         (parameters (and (directive-parameters directive)
                          (parameter-values (directive-parameters directive) cursor)))
         (result (funcall (directive-handler directive) directive parameters stream cursor)))
    (and result (or (eq letter #\^) (eq letter #\[) (eq letter #\()) result)))

;; Each takes a directive, the values of its parameters, a stream and a cursor.
(defun handler-for (letter)
  (cond ((or (eq letter #\A) (eq letter #\S)) #'format-object)
        ((|memq| letter '(#\D #\B #\O #\X)) #'format-integer)
        ((|memq| letter '(#\% #\~ #\|)) #'format-repeated)
        ((eq letter #\&) #'format-fresh-line)
        ((eq letter #\^) #'format-escape)
        ((eq letter #\{) #'format-iteration)
        ((eq letter #\[) #'format-choice)
        ((|memq| letter '(#\F #\E #\G #\$)) #'format-float)
        ((eq letter #\() #'format-case)
        ((eq letter #\C) #'format-character)
        ((eq letter #\T) #'format-tab)
        ((eq letter #\P) #'format-plural)
        ((eq letter #\R) #'format-radix)
        ((eq letter #\*) #'format-jump)
        ((eq letter #\?) #'format-recursively)
        ((eq letter #\<) #'format-angle-brackets)
        ((eq letter #\W) #'format-written)
        ((eq letter #\_) #'format-line-break)
        ((eq letter #\I) #'format-indentation)
        (t #'format-by-function)))
