;;; Reading. A stream that is left out, or nil, is *standard-input*.

(defun read (&optional stream (eof-error-p t) eof-value recursive-p)
  "Reads a form. At the end of the stream it gives eof-value if eof-error-p is nil."
  (let ((taken (take-form stream)))
    (if taken (car taken) (at-end stream eof-error-p eof-value))))

(defun read-from-string (string &optional (eof-error-p t) eof-value &key (start 0) end)
  "Reads a form from a string. The second value is the index where it stopped."
  (let* ((stream (make-string-input-stream string start end))
         (form (read stream eof-error-p eof-value)))
    (if (values-wanted)
        (values form (- (or end (length string)) (loop while (take-character stream) count t)))
        form)))

;; For #+ and #-.
(defun has-feature (feature)
  (cond ((atom feature) (member (keyword-named feature) *features*))
        ((string= (car feature) "NOT") (not (has-feature (cadr feature))))
        ((string= (car feature) "AND") (every #'has-feature (cdr feature)))
        (t (some #'has-feature (cdr feature)))))
