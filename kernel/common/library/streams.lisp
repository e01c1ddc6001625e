;;; Streams of strings and of files. They are Standard Lisp's, and a file's name is a string.

(defun input-stream-p (x)
  "Whether x is a stream that can be read."
  (or (eq x t) (is-input x)))

(defun output-stream-p (x)
  "Whether x is a stream that can be written."
  (or (eq x t) (is-output x)))

(defun streamp (x)
  "Whether x is a stream of a string or a file."
  (or (is-input x) (is-output x)))

(defun make-string-input-stream (string &optional (start 0) end)
  "A stream that reads a string."
  (|stringstream| (subseq string start end)))

(defun make-string-output-stream (&key element-type)
  "A stream that collects a string."
  (|openstring|))

(defun get-output-stream-string (stream)
  "What has been written to a string stream since this was last called."
  (take-output stream))

(defmacro with-input-from-string ((name string &key (start 0) end) &body body)
  "Runs the body with the name bound to a stream that reads the string."
  `(let ((,name (make-string-input-stream ,string ,start ,end))) ,@body))

(defmacro with-output-to-string ((name) &body body)
  "Runs the body with the name bound to a stream, and gives what was written to that."
  `(let ((,name (|openstring|))) ,@body (|streamstring| ,name)))

(defun probe-file (name)
  "The name, if there is such a file that can be read, and otherwise nil."
  (handler-case (progn (|close| (|open| name '|input|)) name)
    (file-error () nil)))

(defun delete-file (name)
  "Removes a file."
  (funcall '|deletefile| name)
  t)

(defun rename-file (name new-name)
  "Gives a file another name."
  (funcall '|renamefile| name new-name)
  new-name)

(defun open (name &key (direction :input) (if-exists :error) (if-does-not-exist :error)
                    (element-type 'character) external-format)
  "Opens a file of text for :input or :output. :if-exists may be :supersede, :append, :error or
   nil. A file changes only when it is closed."
  (unless (member element-type '(character base-char :default))
    (fail "open: files of anything but characters are left out"))
  (ecase direction
    (:input (and (or if-does-not-exist (probe-file name)) (|open| name '|input|)))
    (:output (cond ((eq if-exists :append) (|open| name '|append|))
                   ((not (and (member if-exists '(:error nil)) (probe-file name)))
                    (|open| name '|output|))
                   (if-exists
                    (error (condition-saying
                            'file-error
                            (|concat| "cannot write " name
                                      ": it exists, and there is no :if-exists :supersede"))))))))

(defun close (stream &key abort)
  "Closes a stream. With :abort, a file that was being written is left as it was."
  (cond ((eq stream t))
        ((and abort (is-output stream)) (abandon-output stream))
        (t (|close| stream)))
  t)

(defmacro with-open-stream ((name form) &body body)
  "Runs the body with the name bound to a stream, which is closed however the body is left."
  (let ((has-failed (temporary)))
    `(let ((,name ,form) (,has-failed t))
       (unwind-protect (multiple-value-prog1 (progn ,@body) (setq ,has-failed nil))
         (when ,name (close ,name :abort ,has-failed))))))

(defmacro with-open-file ((name file &rest options) &body body)
  "Runs the body with the name bound to a stream from open. An error leaves the file as it was."
  `(with-open-stream (,name (open ,file ,@options)) ,@body))

(defun load (name &key verbose print (if-does-not-exist t))
  "Runs the forms of a file. The .lisp at the end of its name may be left out."
  (let* ((full (|concat| (string name) ".lisp"))
         (name (if (and (not (probe-file name)) (probe-file full)) full name)))
    (and (or if-does-not-exist (probe-file name)) (|load| name))))
