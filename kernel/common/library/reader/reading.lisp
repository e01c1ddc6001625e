;;; Reading. A stream that is left out, or nil, is *standard-input*.

(defun at-end (is-error value)
  (if is-error (error (condition-saying 'end-of-file "there is nothing more to read")) value))

(defun read (&optional stream (eof-error-p t) eof-value recursive-p)
  "Reads a form. At the end of the stream it gives eof-value if eof-error-p is nil."
  (let ((taken (take-form stream)))
    (if taken (car taken) (at-end eof-error-p eof-value))))

(defun read-line (&optional stream (eof-error-p t) eof-value recursive-p)
  "Reads a line, as a string. The second value says whether it had no end."
  (let ((taken (take-line stream)))
    (if taken (values (car taken) (cdr taken)) (values (at-end eof-error-p eof-value) t))))

(defun read-char (&optional stream (eof-error-p t) eof-value recursive-p)
  "Reads a character."
  (or (take-character stream) (at-end eof-error-p eof-value)))

(defun unread-char (character &optional stream)
  "Puts back the character that was just read."
  (give-back character stream)
  nil)

(defun peek-char (&optional wanted stream (eof-error-p t) eof-value recursive-p)
  "The next character, which is left to be read. It skips to a wanted one, or with t past spaces."
  (loop for character = (take-character stream)
        unless character
          return (at-end eof-error-p eof-value)
        when (case wanted ((nil) t) ((t) (not (is-white-space character)))
               (t (eq character wanted)))
          return (give-back character stream)))

(defun read-from-string (string &optional (eof-error-p t) eof-value &key (start 0) end)
  "Reads a form from a string. The second value is the index where it stopped."
  (let* ((stream (make-string-input-stream string start end))
         (form (read stream eof-error-p eof-value)))
    (if (values-wanted)
        (values form (- (or end (length string)) (loop while (take-character stream) count t)))
        form)))

(defun ask (control arguments yes no)
  (loop (format *query-io* "~&~@[~? ~]" control arguments)
        (format *query-io* "(~A or ~A) " yes no)
        (let ((answer (string-trim " " (read-line *query-io*))))
          (cond ((string-equal answer yes) (return t))
                ((string-equal answer no) (return nil))))))

(defun y-or-n-p (&optional control &rest arguments)
  "Asks a question, made as by format, until the answer is y or n."
  (ask control arguments "y" "n"))

(defun yes-or-no-p (&optional control &rest arguments)
  "Asks a question, made as by format, until the answer is yes or no."
  (ask control arguments "yes" "no"))

;; For #+ and #-.
(defun has-feature (feature)
  (cond ((atom feature) (member (keyword-named feature) *features*))
        ((string= (car feature) "NOT") (not (has-feature (cadr feature))))
        ((string= (car feature) "AND") (every #'has-feature (cdr feature)))
        (t (some #'has-feature (cdr feature)))))
