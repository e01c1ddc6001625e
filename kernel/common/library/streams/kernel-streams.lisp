;;; The kernel's streams: strings, ordinary files and the terminal.
;;;
;;; One that Common Lisp has made keeps notes, (content property...). The content is :characters,
;;; :octets, or :either, which is also what one of Standard Lisp's holds.

(defun stream-content (stream) (or (car (stream-notes stream)) :either))

(defun stream-note (stream key) (car (key-tail (cdr (stream-notes stream)) key)))

(defun add-stream-note (stream key value)
  (set-stream-notes stream (list* (stream-content stream) key value (cdr (stream-notes stream)))))

(defun serve-kernel-stream (stream request argument)
  (case request
    (:is-input (is-input stream))
    (:is-output (is-output stream))
    (:column (and (is-output stream) (column stream)))
    (:listen (if (is-channel stream)
                 (serve-channel stream request argument)
                 (and (serve-by-default stream :peek nil) t)))
    ((:finish-output :force-output) (and (is-output stream) (flush-output stream)))
    (:close (if (and argument (is-output stream)) (abandon-output stream) (|close| stream))
            (add-stream-note stream :is-closed t))
    (t (cond ((stream-path stream) (serve-kernel-file stream request argument))
             ((is-channel stream) (serve-channel stream request argument))
             (t (serve-string-stream stream request argument))))))

(defun serve-kernel-file (stream request argument)
  (let ((has-bytes (not (eq (stream-content stream) :characters))))
    (case (if (or has-bytes (not (member request '(:read-byte :write-byte)))) request :refused)
      (:read-byte (let ((byte (|readbyte| stream))) (and (integerp byte) byte)))
      (:write-byte (|writebyte| argument stream))
      (:position (|fileposition| stream))
      (:set-position (let ((position (if (eq argument :end) (|filelength| stream) argument)))
                       (or (= position (|fileposition| stream))
                           (and (not (stream-note stream :appends))
                                (|fileposition| stream position)))))
      (:length (|filelength| stream))
      (:pathname (or (stream-note stream :pathname)
                     (parsed-card-pathname (|concat| "/" (stream-path stream)))))
      (:element-type (if (eq (stream-content stream) :octets) '(unsigned-byte 8) 'character))
      (:external-format (or (stream-note stream :external-format) :utf-8))
      (t (serve-by-default stream request argument)))))

;; It is whichever streams Standard Lisp has selected. The console gives input a line at a time.
(defun serve-terminal (stream request argument)
  (case request
    ((:is-input :is-output) t)
    (:is-interactive (is-console-selected))
    (:column (column stream))
    (:listen (if (is-console-selected)
                 (> (characters-left t) 0)
                 (and (serve-by-default stream :peek nil) t)))
    (:clear-input (and (is-console-selected) (drop-buffered t)))
    ((:finish-output :force-output) (flush-output t))
    (:external-format :utf-8)
    (t (serve-by-default stream request argument))))
