;;; Compiling a definition or a file that is on the other computer.
;;;
;;; Text is first checked as compile-file would check it, which gives the notes that Emacs shows.
;;; Then it is loaded with its file's name and lines, for the debugger and for going to definitions.
;;; Nothing is written to the card.

(defun slime-keep-text (connection file text)
  (call-atomically
   (lambda () (slime-set connection :texts (acons file text (slime-get connection :texts))))))

;; What the scute command has sent for the file, or nil. It is given only once.
(defun slime-take-text (file)
  (call-atomically
   (lambda ()
     (let* ((texts (slime-get (slime-connection) :texts))
            (entry (assoc file texts :test #'equal)))
       (slime-set (slime-connection) :texts (remove file texts :key #'car :test #'equal))
       (cdr entry)))))

;; Nil unless the card has the file.
(defun slime-card-text (file)
  (let ((entry (ignore-errors (card-entry file))))
    (and entry
         (not (is-folder-entry entry))
         (let ((in (|open| file '|input|))
               (out (|openstring|)))
           (unwind-protect (do ((line (read-line in nil) (read-line in nil)))
                               ((null line) (take-output out))
                             (write-line line out))
             (close in))))))

(defun slime-file-text (file)
  (or (slime-take-text file)
      (slime-card-text file)
      (slime-decline "Cannot read ~A, on this computer or on the card" file)))

(defun slime-is-standard-file (file text)
  (let ((type (and file (string-downcase (car (last (slime-split file #\.)))))))
    (and (not (member type '("lisp" "cl" "asd") :test #'equal))
         (slime-is-standard text (if file (equal type "lsp") (slime-speaks-standard))))))

;; `policy` is such as ((speed . 3)), which Emacs sends if the command had a negative argument.
(defun slime-load (text file line is-compiled policy)
  (let ((*package* *package*)
        (*readtable* *readtable*)
        (*%is-as-if-compiled* is-compiled))
    (prefer-speed (assoc "SPEED" policy :test #'string=))
    (unwind-protect
         (load-text text (and file (cons file line)) (not (slime-is-standard-file file text)))
      (prefer-speed nil))))

;; `position` is ((:position offset) (:line line column)).
(defun slime-answer-compile-string-for-emacs (text buffer position file policy)
  (let* ((started (get-internal-real-time))
         (start (cadr (assoc :position position)))
         (notes (slime-check text file
                             (lambda (offset)
                               `(:location (:buffer ,buffer) (:offset ,start ,offset) nil)))))
    (unless (slime-has-note notes '(:read-error :error))
      (slime-load text file (or (cadr (assoc :line position)) 1) t policy))
    (slime-compilation-result notes started nil nil)))

;; Emacs goes on to ask for the compiled file to be loaded, by the name that this gives it.
(defun slime-answer-compile-file-for-emacs (file is-loaded &key policy &allow-other-keys)
  (let* ((text (slime-file-text file))
         (started (get-internal-real-time))
         (notes (slime-check text file
                             (lambda (offset)
                               `(:location (:file ,file) (:position ,(1+ offset)) nil))))
         (compiled (and (not (slime-has-note notes '(:read-error))) (|concat| "compiled " file))))
    (slime-set (slime-connection) :compiled (list compiled file text policy))
    (slime-compilation-result notes started is-loaded compiled)))

(defun slime-answer-compile-file-if-needed (file is-loaded)
  (slime-answer-compile-file-for-emacs file is-loaded))

(defun slime-answer-load-file (name)
  (destructuring-bind (&optional compiled file text policy)
      (slime-get (slime-connection) :compiled)
    (if (equal name compiled)
        (slime-load text file 1 t policy)
        (slime-load (slime-file-text name) name 1 nil nil))
    "T"))

(defun slime-has-note (notes severities)
  (and (find-if (lambda (note) (member (getf note :severity) severities)) notes) t))

(defun slime-compilation-result (notes started is-loaded compiled)
  (list :compilation-result
        notes
        (not (slime-has-note notes '(:read-error :error :warning)))
        (/ (float (- (get-internal-real-time) started)) internal-time-units-per-second)
        is-loaded
        compiled))

;; Gives the notes. `locate` makes a location of an offset in the text. Standard Lisp has no check.
(defun slime-check (text file locate)
  (let ((in (make-string-input-stream text))
        (offset 0)
        (definitions nil)
        (notes nil)
        (*package* *package*)
        (*readtable* *readtable*))
    (labels ((note (condition severity)
               (push (list :message (princ-to-string condition) :severity severity :references nil
                           :location (funcall locate (or offset (caller-offset condition) 0)))
                     notes))
             ;; A call is judged at the end, by a warning that starts with the name of the caller.
             (caller-offset (warning)
               (and (typep warning 'simple-condition)
                    (cdr (assoc (car (simple-condition-format-arguments warning)) definitions
                                :test #'equal))))
             (next-form ()
               (peek-char t in nil)
               (setq offset (file-position in))
               (handler-case (read in nil in)
                 (error (condition) (note condition :read-error) in)))
             (check-forms ()
               (do ((form (next-form) (next-form))) ((eq form in) (setq offset nil))
                 (when (and (consp form) (consp (cdr form)))
                   (push (cons (cadr form) offset) definitions))
                 (handler-case (slime-check-form form)
                   (error (condition) (note condition :error))))))
      (unless (slime-is-standard-file file text)
        (handler-bind ((warning (lambda (warning)
                                  (note warning
                                        (if (typep warning 'style-warning) :style-warning :warning))
                                  (muffle-warning warning))))
          (call-in-unit #'check-forms t))))
    (nreverse notes)))

(defun slime-check-form (form)
  (let ((*%dump* (new-dump (make-broadcast-stream)))
        (*%load-time-hook* #'load-time-object)
        (*%compiling* nil))
    (process-top-level form nil nil nil))
  (when (|eqcar| form 'defmacro) (slime-tell-indentation (cadr form) (caddr form))))

;; Emacs indents what comes after so many arguments as a body.
(defun slime-tell-indentation (name parameters)
  (let ((count (and (listp parameters)
                    (null (cdr (last parameters)))
                    (position '&body (remove '&optional parameters)))))
    (when count
      (slime-tell :indentation-update
                  (list (list (string-downcase name) count (list (package-name *package*))))))))

(defun slime-answer-operate-on-system-for-emacs (system operation &rest options)
  (let ((started (get-internal-real-time)))
    (if (string= operation "TEST-OP") (asdf:test-system system) (asdf:load-system system))
    (slime-compilation-result nil started nil nil)))
