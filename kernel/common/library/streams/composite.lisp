;;; Streams that are made of other streams. Closing one leaves its parts open.

(defun checked-input (stream)
  (if (input-stream-p stream) stream (wrong-type stream '(satisfies input-stream-p))))

(defun checked-output (stream)
  (if (output-stream-p stream) stream (wrong-type stream '(satisfies output-stream-p))))

(defun composite-part (stream type index)
  (if (and (is-library-stream stream) (is-a stream type))
      (stream-state stream index)
      (wrong-type stream type)))

(defun pass-request (stream request argument)
  (case request
    (:read-char (take-character stream))
    (:unread (give-back argument stream))
    (:write-text (put-text argument stream))
    (:is-input (input-stream-p stream))
    (:is-output (output-stream-p stream))
    (:element-type (stream-element-type stream))
    (:close nil)
    (t (serve stream request argument))))

(defun make-synonym-stream (symbol)
  "A stream that stands for whichever one a variable holds when it is used."
  (unless (symbolp symbol) (wrong-type symbol 'symbol))
  (new-stream 'synonym-stream #'serve-synonym symbol symbol symbol))

(defun synonym-stream-symbol (stream)
  "The variable of a synonym stream."
  (composite-part stream 'synonym-stream 0))

(defun serve-synonym (stream request argument)
  (pass-request (symbol-value (synonym-stream-symbol stream)) request argument))

(defun make-two-way-stream (input output)
  "A stream that reads from one stream and writes to another."
  (new-stream 'two-way-stream #'serve-two-ways (checked-input input) (checked-output output)
              input output))

(defun two-way-stream-input-stream (stream)
  "The stream that a two-way stream reads."
  (composite-part stream 'two-way-stream 0))

(defun two-way-stream-output-stream (stream)
  "The stream that a two-way stream writes."
  (composite-part stream 'two-way-stream 1))

(defun serve-two-ways (stream request argument)
  (let ((input (stream-state stream 0))
        (output (stream-state stream 1)))
    (case request
      ((:read-char :read-byte :peek :unread :listen :clear-input :is-interactive :external-format)
       (pass-request input request argument))
      ((:write-text :write-byte :column :finish-output :force-output :clear-output)
       (pass-request output request argument))
      ((:is-input :is-output) t)
      (:element-type (let ((read (stream-element-type input))
                           (written (stream-element-type output)))
                       (if (equal read written) read (list 'and read written))))
      (t (serve-by-default stream request argument)))))

(defun make-echo-stream (input output)
  "Like a two-way stream, but what is read is also written."
  (new-stream 'echo-stream #'serve-echo nil (checked-output output)
              (checked-input input) output nil))

(defun echo-stream-input-stream (stream)
  "The stream that an echo stream reads."
  (composite-part stream 'echo-stream 0))

(defun echo-stream-output-stream (stream)
  "The stream that an echo stream writes."
  (composite-part stream 'echo-stream 1))

;; The third slot says that the next character was put back, and so has been echoed already.
(defun serve-echo (stream request argument)
  (let ((answer (serve-two-ways stream request argument)))
    (case request
      (:unread (set-stream-state stream 2 t))
      (:read-char (when (and answer (not (stream-state stream 2)))
                    (put-text answer (echo-stream-output-stream stream)))
                  (set-stream-state stream 2 nil))
      (:read-byte (when answer (write-byte answer (echo-stream-output-stream stream)))))
    answer))

(defun make-broadcast-stream (&rest streams)
  "A stream that writes to all of these. With none, it throws everything away."
  (new-stream 'broadcast-stream #'serve-broadcast nil nil (mapcar #'checked-output streams)))

(defun broadcast-stream-streams (stream)
  "The streams that a broadcast stream writes."
  (composite-part stream 'broadcast-stream 0))

;; The last stream gives the answer.
(defun serve-broadcast (stream request argument)
  (let ((parts (broadcast-stream-streams stream)))
    (case request
      ((:write-text :write-byte :finish-output :force-output :clear-output :set-position)
       (let ((answer nil))
         (dolist (part parts answer) (setq answer (pass-request part request argument)))))
      ((:column :position :length :element-type :external-format)
       (cond (parts (serve (car (last parts)) request argument))
             ((eq request :element-type) t)
             ((eq request :external-format) :default)
             (t 0)))
      (:is-output t)
      (t (serve-by-default stream request argument)))))

(defun make-concatenated-stream (&rest streams)
  "A stream that reads each of these to its end in turn."
  (new-stream 'concatenated-stream #'serve-concatenation nil nil (mapcar #'checked-input streams)))

(defun concatenated-stream-streams (stream)
  "The streams that a concatenated stream has yet to finish."
  (composite-part stream 'concatenated-stream 0))

(defun serve-concatenation (stream request argument)
  (let ((parts (concatenated-stream-streams stream)))
    (case request
      ((:read-char :read-byte :peek)
       (cond ((null parts) nil)
             ((pass-request (car parts) request argument))
             (t (set-stream-state stream 0 (cdr parts))
                (serve-concatenation stream request argument))))
      (:listen (dolist (part parts nil)
                 (cond ((listen part) (return t))
                       ((interactive-stream-p part) (return nil)))))
      ((:unread :clear-input :is-interactive :element-type :external-format)
       (if parts
           (pass-request (car parts) request argument)
           (serve-by-default stream request argument)))
      (:is-input t)
      (t (serve-by-default stream request argument)))))
