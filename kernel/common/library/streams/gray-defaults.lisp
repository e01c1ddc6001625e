;;; What a Gray stream does where its class has no method: each is made of simpler operations.

(defun gray-nothing (&rest arguments) nil)

(defun gray-peek (stream)
  (let ((character (gray:stream-read-char stream)))
    (unless (eq character :eof) (gray:stream-unread-char stream character))
    character))

(defun gray-listen (stream)
  (let ((character (gray:stream-read-char-no-hang stream)))
    (when (characterp character)
      (gray:stream-unread-char stream character)
      t)))

(defun gray-read-line (stream)
  (let ((taken (collected-line stream)))
    (if taken (values (car taken) (cdr taken)) (values "" t))))

(defun gray-read-each (stream sequence start end &key &allow-other-keys)
  (read-each sequence stream start end))

(defun gray-write-string (stream string &optional start end)
  (dolist (character (bounded string (or start 0) end) string)
    (gray:stream-write-char stream character)))

(defun gray-write-each (stream sequence start end &key &allow-other-keys)
  (write-each sequence stream start end)
  sequence)

(defun gray-is-at-start (stream) (eql (gray:stream-line-column stream) 0))

(defun gray-terpri (stream)
  (gray:stream-write-char stream #\Newline)
  nil)

(defun gray-fresh-line (stream)
  (unless (gray:stream-start-line-p stream)
    (gray:stream-terpri stream)
    t))

(defun gray-advance (stream column)
  (let ((present (gray:stream-line-column stream)))
    (when present
      (dotimes (count (- column present) t) (gray:stream-write-char stream #\Space)))))
