;;; Reading characters and bytes. A stream that is left out, or nil, is *standard-input*, and t is
;;; *terminal-io*. At the end of a stream, each gives eof-value if eof-error-p is nil.

(defun read-char (&optional stream (eof-error-p t) eof-value recursive-p)
  "Reads a character."
  (read-char/3 stream eof-error-p eof-value))

(defun read-char/1 (stream) (or (take-fetched stream) (read-char/3 stream t nil)))

(defun read-char/2 (stream eof-error-p)
  (or (take-fetched stream) (read-char/3 stream eof-error-p nil)))

(defun read-char/3 (stream eof-error-p eof-value)
  (or (take-fetched stream) (take-character stream) (at-end stream eof-error-p eof-value)))

(defun unread-char (character &optional stream)
  "Puts back the character that was just read."
  (give-back character stream)
  nil)

(defun read-line (&optional stream (eof-error-p t) eof-value recursive-p)
  "Reads a line, as a string. The second value says whether it had no end."
  (let ((taken (take-line stream)))
    (if taken (values (car taken) (cdr taken)) (values (at-end stream eof-error-p eof-value) t))))

(defun peeked-character (stream)
  (cond ((peek-fetched stream))
        ((kernel-input stream)
         (let ((character (take-character stream)))
           (and character (give-back character stream))))
        (t (serve-open (input-stream stream) :peek nil))))

(defun peek-char (&optional wanted stream (eof-error-p t) eof-value recursive-p)
  "The next character, which is left to be read. It skips to a wanted one, or with t past spaces."
  (peek-char/4 wanted stream eof-error-p eof-value))

(defun peek-char/2 (wanted stream) (peek-char/4 wanted stream t nil))

(defun peek-char/3 (wanted stream eof-error-p) (peek-char/4 wanted stream eof-error-p nil))

(defun peek-char/4 (wanted stream eof-error-p eof-value)
  (unless (or (null wanted) (eq wanted t) (characterp wanted))
    (wrong-type wanted '(or boolean character)))
  (do ((character (peeked-character stream) (peeked-character stream)))
      ((or (null character)
           (null wanted)
           (if (eq wanted t)
               (not (is-white-space (syntax-entry character *readtable*)))
               (eql character wanted)))
       (or character (at-end stream eof-error-p eof-value)))
    (or (take-fetched stream) (take-character stream))))

(defun listen (&optional stream)
  "Whether something can be read without waiting."
  (and (serve-open (input-stream stream) :listen nil) t))

(defun read-char-no-hang (&optional stream (eof-error-p t) eof-value recursive-p)
  "Like read-char, but gives nil if it would have to wait."
  (let ((source (input-stream stream)))
    (cond ((is-gray-stream source) (gray-character-if-ready source eof-error-p eof-value))
          ((or (not (interactive-stream-p source)) (listen source))
           (read-char source eof-error-p eof-value)))))

(defun clear-input (&optional stream)
  "Forgets what has been typed and not yet read."
  (serve (input-stream stream) :clear-input nil)
  nil)

(defun is-octet-file (stream) (eq (car (stream-notes stream)) :octets))

(defun take-byte (stream)
  (if (is-octet-file stream)
      (let ((byte (|readbyte| stream))) (and (integerp byte) byte))
      (serve-open stream :read-byte nil)))

(defun read-byte (stream &optional (eof-error-p t) eof-value)
  "The next integer of a binary stream."
  (read-byte/3 stream eof-error-p eof-value))

(defun read-byte/1 (stream) (read-byte/3 stream t nil))

(defun read-byte/2 (stream eof-error-p) (read-byte/3 stream eof-error-p nil))

(defun read-byte/3 (stream eof-error-p eof-value)
  (or (take-byte stream) (at-end stream eof-error-p eof-value)))

;; A stream that has both gives whichever the sequence can hold.
(defun reads-bytes-into (sequence stream)
  (cond ((stringp sequence) nil)
        ((and (vectorp sequence) (not (eq (array-element-type sequence) t))))
        (t (not (subtypep (stream-element-type stream) 'character)))))

(defun check-indexes (start end)
  (check-index start)
  (when end (check-index end)))

(defun read-sequence (sequence stream &key (start 0) end)
  "Fills a sequence from a stream, and gives the index of the first element that is left as it was."
  (check-indexes start end)
  (cond ((is-gray-stream stream)
         (gray:stream-read-sequence stream sequence start (checked-end sequence start end)))
        ((and (|bytesp| sequence) (moves-bytes stream))
         (+ start (|readbytes| sequence stream start end)))
        (t (read-each sequence (input-stream stream) start end))))

(defun read-each (sequence stream start end)
  (let ((end (checked-end sequence start end))
        (is-bytes (reads-bytes-into sequence stream))
        (rest (and (listp sequence) (nthcdr start sequence))))
    (do ((index start (1+ index)))
        ((= index end) end)
      (let ((item (if is-bytes
                      (take-byte stream)
                      (or (take-fetched stream) (take-character stream)))))
        (cond ((null item) (return index))
              (rest (setq rest (cdr (rplaca rest item))))
              (t (set-element sequence index item)))))))

(defun ask-until-answered (control arguments yes no)
  (loop (format *query-io* "~&~@[~? ~]" control arguments)
        (format *query-io* "(~A or ~A) " yes no)
        (let ((answer (string-trim " " (read-line *query-io*))))
          (cond ((string-equal answer yes) (return t))
                ((string-equal answer no) (return nil))))))

(defun y-or-n-p (&optional control &rest arguments)
  "Asks a question, made as by format, until the answer is y or n."
  (ask-until-answered control arguments "y" "n"))

(defun yes-or-no-p (&optional control &rest arguments)
  "Asks a question, made as by format, until the answer is yes or no."
  (ask-until-answered control arguments "yes" "no"))
