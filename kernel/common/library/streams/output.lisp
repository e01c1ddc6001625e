;;; Writing characters and bytes. A stream that is left out, or nil, is *standard-output*, and t is
;;; *terminal-io*.

(defun write-char (character &optional stream)
  "Prints a character."
  (write-char/2 character stream))

(defun write-char/1 (character) (write-char/2 character nil))

(defun write-char/2 (character stream)
  (cond ((collect-character character stream) character)
        ((characterp character) (put-text character stream))
        (t (wrong-type character 'character))))

(defun write-string (string &optional stream &key (start 0) end)
  "Prints the characters of a string."
  (cond ((or (not (stringp string)) (and (eql start 0) (null end))) (write-string/2 string stream))
        ((is-gray-stream stream)
         (gray:stream-write-string stream string start (checked-end string start end)))
        (t (write-string/2 (subseq string start end) stream)))
  string)

(defun write-string/1 (string) (write-string/2 string nil))

(defun write-string/2 (string stream)
  (cond ((collect-string string stream) string)
        ((stringp string) (put-text string stream))
        (t (wrong-type string 'string))))

(defun write-line (string &optional stream &key (start 0) end)
  "Like write-string, then ends the line."
  (write-string string stream :start start :end end)
  (terpri stream)
  string)

(defun terpri (&optional stream)
  "Ends the line."
  (if (is-gray-stream stream) (gray:stream-terpri stream) (put-text #\Newline stream))
  nil)

(defun fresh-line (&optional stream)
  "Ends the line unless it is empty, and says whether it did."
  (cond ((and (not (kernel-output stream)) (is-gray-stream (output-stream stream)))
         (gray:stream-fresh-line (output-stream stream)))
        ((> (column stream) 0) (put-text #\Newline stream) t)))

(defun write-byte (byte stream)
  "Writes an integer to a binary stream."
  (if (is-octet-file stream) (|writebyte| byte stream) (serve-open stream :write-byte byte))
  byte)

(defun write-sequence (sequence stream &key (start 0) end)
  "Writes the characters or the integers of a sequence."
  (check-indexes start end)
  (cond ((is-gray-stream stream)
         (gray:stream-write-sequence stream sequence start (checked-end sequence start end)))
        ((and (|bytesp| sequence) (moves-bytes stream)) (|writebytes| sequence stream start end))
        ((stringp sequence) (write-string sequence stream :start start :end end))
        (t (write-each sequence stream start end)))
  sequence)

(defun write-each (sequence stream start end)
  (dolist (item (bounded sequence start end))
    (if (integerp item) (write-byte item stream) (write-char item stream))))

(defun finish-output (&optional stream)
  "Puts all that has been written to a file on the card, as safely as closing it would."
  (serve (output-stream stream) :finish-output nil)
  nil)

(defun force-output (&optional stream)
  "For a file, the same as finish-output."
  (serve (output-stream stream) :force-output nil)
  nil)

(defun clear-output (&optional stream)
  "Tells a Gray stream to forget what it has not yet sent. Others ignore it."
  (serve (output-stream stream) :clear-output nil)
  nil)
