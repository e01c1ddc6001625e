;;; Gray streams: a class that inherits from one of these is a stream, once it has methods for the
;;; generic functions in gray-generics.lisp. Here the library's requests become calls of those.

(defun gray-superclasses (name)
  (case name
    (gray:fundamental-stream '(standard-object stream))
    ((gray:fundamental-input-stream gray:fundamental-output-stream
      gray:fundamental-character-stream gray:fundamental-binary-stream)
     '(gray:fundamental-stream))
    (gray:fundamental-character-input-stream
     '(gray:fundamental-input-stream gray:fundamental-character-stream))
    (gray:fundamental-character-output-stream
     '(gray:fundamental-output-stream gray:fundamental-character-stream))
    (gray:fundamental-binary-input-stream
     '(gray:fundamental-input-stream gray:fundamental-binary-stream))
    (gray:fundamental-binary-output-stream
     '(gray:fundamental-output-stream gray:fundamental-binary-stream))))

(defun is-gray-stream (x) (is-a x 'gray:fundamental-stream))

(defun unless-eof (item) (if (eq item :eof) nil item))

(defun serve-gray-stream (stream request argument)
  (case request
    (:read-char (unless-eof (gray:stream-read-char stream)))
    (:read-byte (unless-eof (gray:stream-read-byte stream)))
    (:peek (unless-eof (gray:stream-peek-char stream)))
    (:unread (gray:stream-unread-char stream argument))
    (:listen (gray:stream-listen stream))
    (:clear-input (gray:stream-clear-input stream))
    (:write-text (if (characterp argument)
                     (gray:stream-write-char stream argument)
                     (gray:stream-write-string stream argument 0 (length argument))))
    (:write-byte (gray:stream-write-byte stream argument))
    (:column (gray:stream-line-column stream))
    (:finish-output (gray:stream-finish-output stream))
    (:force-output (gray:stream-force-output stream))
    (:clear-output (gray:stream-clear-output stream))
    (:position (gray:stream-file-position stream))
    (:set-position (setf (gray:stream-file-position stream) argument))
    (:is-input (is-a stream 'gray:fundamental-input-stream))
    (:is-output (is-a stream 'gray:fundamental-output-stream))
    (:is-open (not (slot-boundp stream '%is-closed)))
    (:close (setf (slot-value stream '%is-closed) t))
    (:element-type (if (is-a stream 'gray:fundamental-character-stream)
                       'character
                       '(unsigned-byte 8)))
    (t (serve-by-default stream request argument))))

(defun gray-line (stream)
  (multiple-value-bind (line is-unended) (gray:stream-read-line stream)
    (and (stringp line) (not (and is-unended (string= line ""))) (cons line is-unended))))

(defun gray-character-if-ready (stream eof-error-p eof-value)
  (let ((character (gray:stream-read-char-no-hang stream)))
    (if (eq character :eof) (at-end stream eof-error-p eof-value) character)))
