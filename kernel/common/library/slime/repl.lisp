;;; Evaluating text, from the REPL or from a buffer.
;;;
;;; A connection speaks Common Lisp until (standard-lisp) is evaluated through it. The console's
;;; prompt keeps its own dialect.

(defun slime-speaks-standard () (slime-get (slime-connection) :speaks-standard))

;; A telling line, such as one that starts with (de, decides. Without one it is `otherwise`.
(defun slime-is-standard (text otherwise)
  (let ((kind (with-input-from-string (in text)
                (loop repeat 500
                      for line = (read-line in nil nil)
                      while line
                      thereis (line-kind line)))))
    (if kind (eq kind :standard) otherwise)))

;; Gives a list of the last form's values.
(defun slime-evaluate (text is-standard)
  (progv '(|*common|) (list (not (slime-speaks-standard)))
    (prog1 (load-text text nil (not is-standard))
      (slime-set (slime-connection) :speaks-standard (not (symbol-value '|*common|))))))

;; The same, but each is printed.
(defun slime-evaluate-to-text (text)
  (let ((is-standard (slime-is-standard text (slime-speaks-standard))))
    (mapcar (lambda (value) (slime-value-text value is-standard))
            (slime-evaluate text is-standard))))

;; The limits end a list that is circular, and spare the cable one that is huge.
(defun slime-value-text (value is-standard)
  (let ((*print-length* (or *print-length* 10000))
        (*print-level* (or *print-level* 1000)))
    (if (and is-standard (not (slime-is-circular value)))
        (|bldmsg| "%p" value)
        (prin1-to-string value))))

(defun slime-is-circular (x) (and (consp x) (ignore-errors (null (list-length x)))))

;; One short line, whatever x is.
(defun slime-brief (x)
  (let* ((*print-readably* nil) (*print-pretty* nil) (*print-length* 20) (*print-level* 4)
         (text (or (ignore-errors (prin1-to-string x)) "#<cannot be printed>")))
    (if (> (length text) 200) (|concat| (subseq text 0 200) "...") text)))

(defun slime-for-echo-area (texts)
  (if texts (format nil "=> ~{~A~^, ~}" texts) "; No value"))

(defun slime-prompt ()
  (if (slime-speaks-standard)
      "standard"
      (car (sort (cons (package-name *package*) (copy-list (package-nicknames *package*)))
                 #'< :key #'length))))

(defun slime-answer-create-repl (target &rest options)
  (list (package-name *package*) (slime-prompt)))

(defun slime-answer-set-package (name)
  (setq *package* (or (slime-find-package name) (slime-decline "There is no package ~A" name)))
  (slime-answer-create-repl nil))

(defun slime-answer-listener-eval (text &rest options)
  (let ((before (slime-answer-create-repl nil))
        (is-standard (slime-speaks-standard)))
    (unwind-protect
         (slime-show-results (if is-standard (slime-evaluate text t) (slime-evaluate-as-typed text))
                             is-standard)
      (let ((after (slime-answer-create-repl nil)))
        (unless (equal after before) (apply #'slime-tell :new-package after))))))

;; It keeps the variables such as * and +, as the console's prompt does.
(defun slime-evaluate-as-typed (text)
  (let ((in (make-string-input-stream text))
        (results nil))
    (progv '(|*common|) '(t)
      (do ((form (read in nil in) (read in nil in))) ((eq form in))
        (setq - form
              results (multiple-value-list (eval form)))
        (shiftf +++ ++ + form)
        (slime-remember results))
      (slime-set (slime-connection) :speaks-standard (not (symbol-value '|*common|))))
    results))

(defun slime-remember (results)
  (setq /// // // / / results
        *** ** ** * * (car results)))

(defun slime-show-results (values is-standard)
  (let ((texts (mapcar (lambda (value) (slime-value-text value is-standard)) values)))
    (dolist (text (or texts '("; No value")))
      (slime-post (slime-connection)
                  (list :write-string (|concat| (slime-line-break) text (string #\Newline))
                        :repl-result)
                  t))))

(defun slime-line-break () (if (zerop (|posn|)) "" (string #\Newline)))

(defun slime-answer-clear-repl-variables ()
  (dotimes (count 3) (slime-remember nil) (shiftf +++ ++ + nil)))

;; With these two, Emacs copies a part of what is being inspected to the REPL.
(defun slime-answer-listener-save-value (request &rest arguments)
  (slime-set (slime-connection) :saved-value
             (slime-answer (cons request (mapcar (lambda (it) (list 'quote it)) arguments))))
  t)

(defun slime-answer-listener-get-value ()
  (slime-remember (list (slime-get (slime-connection) :saved-value)))
  (slime-show-results / nil))

(defun slime-answer-interactive-eval (text) (slime-for-echo-area (slime-evaluate-to-text text)))

(defun slime-answer-interactive-eval-region (text) (slime-answer-interactive-eval text))

(defun slime-answer-eval-and-grab-output (text)
  (let* ((texts nil)
         (output (slime-printed-by (lambda () (setq texts (slime-evaluate-to-text text))))))
    (list output (format nil "~{~A~^~%~}" texts))))

;; In either dialect.
(defun slime-printed-by (function)
  (printed-by (lambda (ignored) (funcall function)) nil))

(defun slime-answer-pprint-eval (text) (slime-answer-swank-pprint (slime-evaluate text nil)))

(defun slime-answer-swank-pprint (values)
  (let ((*print-pretty* t) (*print-right-margin* (right-margin)))
    (format nil "~:[; No value~;~:*~{~S~%~}~]" values)))

(defun slime-answer-re-evaluate-defvar (text)
  (let ((form (read-from-string text)))
    (unless (|eqcar| form 'defvar) (slime-decline "That is not a defvar"))
    (makunbound (cadr form))
    (prin1-to-string (eval form))))

(defun slime-answer-value-for-editing (text)
  (let ((*print-length* nil) (*print-level* nil))
    (prin1-to-string (car (slime-evaluate text nil)))))

(defun slime-answer-commit-edited-value (place value)
  (eval (list 'setf (read-from-string place) (list 'quote (read-from-string value))))
  t)

(defun slime-answer-default-directory () (namestring *default-pathname-defaults*))
