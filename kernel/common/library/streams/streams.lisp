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
  "Opens a file for :input or :output, of characters or of the :element-type (unsigned-byte 8).
   :if-exists may be :supersede, :append, :error or nil. A file changes when it is closed, or at
   finish-output."
  (unless (or (is-text-type element-type) (is-byte-type element-type))
    (fail "open: files of anything but characters and (unsigned-byte 8) are left out"))
  (ecase direction
    (:input (let ((stream (and (or if-does-not-exist (probe-file name)) (|open| name '|input|))))
              (if (is-text-type element-type) stream (make-binary stream))))
    (:output (cond ((eq if-exists :append) (|open| name '|append|))
                   ((not (and (member if-exists '(:error nil)) (probe-file name)))
                    (|open| name '|output|))
                   (if-exists
                    (error (condition-saying
                            'file-error
                            (|concat| "cannot write " name
                                      ": it exists, and there is no :if-exists :supersede"))))))))

(defun is-text-type (type) (member type '(character base-char :default)))

(defun is-byte-type (type)
  (or (eq type 'unsigned-byte)
      (and (typep 0 type) (typep 255 type) (not (typep 256 type)) (not (typep -1 type)))))

(defun close (stream &key abort)
  "Closes a stream. With :abort, what has not yet reached the file is forgotten."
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
  "Runs the body with the name bound to a stream from open. An error closes it with :abort."
  `(with-open-stream (,name (open ,file ,@options)) ,@body))

(defun read-byte (stream &optional (eof-error-p t) eof-value)
  "The next byte of a file."
  (let ((byte (|readbyte| stream)))
    (if (integerp byte) byte (at-end eof-error-p eof-value))))

(defun write-byte (byte stream)
  "Writes an integer from 0 to 255 to a file."
  (|writebyte| byte stream))

(defun file-length (stream)
  "The number of bytes in an open file."
  (|filelength| stream))

(defun file-position (stream &optional position)
  "How many bytes of a file come before the next, or nil for any other stream. Given a position,
   :start or :end, it moves there, and says whether it could."
  (cond ((not (or (input-stream-p stream) (output-stream-p stream))) (expected "a stream" stream))
        ((not (is-open-file stream)) nil)
        ((null position) (|fileposition| stream))
        (t (|fileposition| stream (case position
                                    (:start 0)
                                    (:end (|filelength| stream))
                                    (t position)))
           t)))

(defun read-sequence (sequence stream &key (start 0) end)
  "Fills a sequence or a byte vector from a stream, and gives the index of the first element that
   is left as it was."
  (if (|bytesp| sequence)
      (+ start (|readbytes| sequence stream start end))
      (let ((end (checked-end sequence start end))
            (is-bytes (is-binary stream))
            (rest (and (listp sequence) (nthcdr start sequence))))
        (do ((index start (1+ index)))
            ((= index end) end)
          (let ((item (if is-bytes (read-byte stream nil) (take-character stream))))
            (cond ((null item) (return index))
                  (rest (setq rest (cdr (rplaca rest item))))
                  (t (set-element sequence index item))))))))

(defun write-sequence (sequence stream &key (start 0) end)
  "Writes the characters or the bytes of a sequence, or a byte vector."
  (if (|bytesp| sequence)
      (|writebytes| sequence stream start end)
      (let ((items (bounded sequence start end)))
        (if (integerp (car items))
            (|writebytes| (|list2bytes| items) stream)
            (put-text (list-string items) stream))))
  sequence)

(defun load (name &key verbose print (if-does-not-exist t))
  "Runs the forms of a file. The .lisp at the end of its name may be left out."
  (let* ((full (|concat| (string name) ".lisp"))
         (name (if (and (not (probe-file name)) (probe-file full)) full name)))
    (and (or if-does-not-exist (probe-file name)) (|load| name))))
