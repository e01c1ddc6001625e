;;; The generic functions of Gray streams. Their default methods are in gray-defaults.lisp.

(defun gray:stream-read-char (stream)
  "The next character, or :eof. A character input stream needs a method."
  (funcall (standard-generic gray:stream-read-char nil) stream))

(defun gray:stream-unread-char (stream character)
  "Puts a character back. A character input stream needs a method."
  (funcall (standard-generic gray:stream-unread-char nil) stream character))

(defun gray:stream-read-char-no-hang (stream)
  "The next character, :eof, or nil if it would have to wait."
  (funcall (standard-generic gray:stream-read-char-no-hang gray:stream-read-char (t)) stream))

(defun gray:stream-peek-char (stream)
  "The next character or :eof, which is left to be read."
  (funcall (standard-generic gray:stream-peek-char gray-peek (t)) stream))

(defun gray:stream-listen (stream)
  "Whether something can be read without waiting."
  (funcall (standard-generic gray:stream-listen gray-listen (t)) stream))

(defun gray:stream-read-line (stream)
  "The rest of the line, and whether it had no end."
  (funcall (standard-generic gray:stream-read-line gray-read-line (t)) stream))

(defun gray:stream-clear-input (stream)
  "Forgets input that is waiting."
  (funcall (standard-generic gray:stream-clear-input gray-nothing (t)) stream))

(defun gray:stream-read-byte (stream)
  "The next integer, or :eof. A binary input stream needs a method."
  (funcall (standard-generic gray:stream-read-byte nil) stream))

(defun gray:stream-read-sequence (stream sequence start end &rest options &key &allow-other-keys)
  "Fills part of a sequence, and gives the index of the first element that is left."
  (apply (standard-generic gray:stream-read-sequence gray-read-each (t t t t))
         stream sequence start end options))

(defun gray:stream-write-char (stream character)
  "Writes a character. A character output stream needs a method."
  (funcall (standard-generic gray:stream-write-char nil) stream character))

(defun gray:stream-write-string (stream string &optional (start 0) end)
  "Writes part of a string."
  (funcall (standard-generic gray:stream-write-string gray-write-string (t t))
           stream string start end))

(defun gray:stream-line-column (stream)
  "The column of the next character, counting from 0, or nil if that is not known."
  (funcall (standard-generic gray:stream-line-column gray-nothing (t)) stream))

(defun gray:stream-start-line-p (stream)
  "Whether the next character will start a line."
  (funcall (standard-generic gray:stream-start-line-p gray-is-at-start (t)) stream))

(defun gray:stream-terpri (stream)
  "Ends the line."
  (funcall (standard-generic gray:stream-terpri gray-terpri (t)) stream))

(defun gray:stream-fresh-line (stream)
  "Ends the line unless it is known to be empty, and says whether it did."
  (funcall (standard-generic gray:stream-fresh-line gray-fresh-line (t)) stream))

(defun gray:stream-advance-to-column (stream column)
  "Writes spaces up to a column, and says whether it could."
  (funcall (standard-generic gray:stream-advance-to-column gray-advance (t t)) stream column))

(defun gray:stream-finish-output (stream)
  "Sends what has been written, and waits until it has arrived."
  (funcall (standard-generic gray:stream-finish-output gray-nothing (t)) stream))

(defun gray:stream-force-output (stream)
  "Starts sending what has been written."
  (funcall (standard-generic gray:stream-force-output gray-nothing (t)) stream))

(defun gray:stream-clear-output (stream)
  "Forgets what has not been sent."
  (funcall (standard-generic gray:stream-clear-output gray-nothing (t)) stream))

(defun gray:stream-write-byte (stream integer)
  "Writes an integer. A binary output stream needs a method."
  (funcall (standard-generic gray:stream-write-byte nil) stream integer))

(defun gray:stream-write-sequence (stream sequence start end &rest options &key &allow-other-keys)
  "Writes part of a sequence."
  (apply (standard-generic gray:stream-write-sequence gray-write-each (t t t t))
         stream sequence start end options))

(defun gray:stream-file-position (stream)
  "How far the stream has got, or nil. Setting it moves the stream, and says whether it could."
  (funcall (standard-generic gray:stream-file-position gray-nothing (t)) stream))

(defun (setf gray:stream-file-position) (position stream)
  (funcall (standard-generic (setf gray:stream-file-position) gray-nothing (t t)) position stream))
