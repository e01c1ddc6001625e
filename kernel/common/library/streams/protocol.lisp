;;; What every stream can be asked, and who answers.
;;;
;;; There are three families: the kernel's streams of strings and files, which are Standard Lisp's
;;; too; the library's; and Gray streams, which users define. Each kind has a handler, a function of
;;; the stream, a request and an argument. The requests are:
;;;
;;;   of input     :read-char :read-byte :peek (each nil at the end), :unread, :listen, :clear-input
;;;   of output    :write-text (a character or a string), :write-byte, :column, :finish-output,
;;;                :force-output, :clear-output
;;;   of files     :position, :set-position, :length, :pathname, :external-format
;;;   of all       :is-input, :is-output, :is-interactive, :element-type, :close
;;;
;;; A stream of the library's has the slots %source, %sink, handler and is-closed, and then its own.
;;; The first two let Rust send text straight on to another stream: see src/primitives/routes.rs.

(defun new-stream (type handler source sink &rest state)
  (apply #'new-instance
         (list (if (eq type 'stream) '(stream) (list type 'stream))
               '%source '%sink 'handler 'is-closed)
         source sink handler nil state))

(defun stream-handler (stream) (slot stream nil 3))

(defun is-closed-stream (stream) (slot stream nil 4))

;; Its own slots count from 0.
(defun stream-state (stream index) (slot stream nil (+ index 5)))

(defun set-stream-state (stream index value) (set-slot stream nil (+ index 5) value))

(defun mark-closed (stream)
  (set-slot stream nil 1 nil)
  (set-slot stream nil 2 nil)
  (set-slot stream nil 4 t))

(defun is-kernel-stream (x) (or (is-input x) (is-output x)))

;; Programs of the first release may give t for the terminal anywhere.
(defun serve (stream request argument)
  (cond ((is-kernel-stream stream) (serve-kernel-stream stream request argument))
        ((is-library-stream stream)
         (funcall (or (stream-handler stream) #'serve-terminal) stream request argument))
        ((eq stream t) (serve-terminal stream request argument))
        ((is-gray-stream stream) (serve-gray-stream stream request argument))
        (t (wrong-type stream 'stream))))

(defun serve-open (stream request argument)
  (unless (or (is-gray-stream stream) (is-open stream))
    (stream-failure stream "~S has been closed" stream))
  (serve stream request argument))

(defun stream-failure (stream control &rest arguments)
  (error 'simple-stream-error :stream stream :format-control control :format-arguments arguments))

;; What a handler does with a request that means nothing special to it.
(defun serve-by-default (stream request argument)
  (case request
    (:peek (let ((character (take-character stream)))
             (and character (give-back character stream))))
    ((:read-char :unread :listen) (unsuitable-stream stream "read characters from"))
    (:read-byte (unsuitable-stream stream "read bytes from"))
    (:write-text (unsuitable-stream stream "write characters to"))
    (:write-byte (unsuitable-stream stream "write bytes to"))
    (:length (wrong-type stream 'file-stream))
    (:element-type 'character)
    (:external-format :default)
    (t nil)))

(defun unsuitable-stream (stream action)
  (error 'simple-type-error :datum stream :expected-type (list 'not (list 'eql stream))
                            :format-control "cannot ~A ~S" :format-arguments (list action stream)))

;;; Rust calls these for the streams that it cannot serve itself.

(defun relay-text (text stream) (serve-open stream :write-text text))

(defun relay-column (stream) (or (serve stream :column nil) 0))

(defun relay-character (stream) (serve-open stream :read-char nil))

(defun relay-unread (character stream) (serve-open stream :unread character))

;; A cons of the line and whether its end was missing, or nil if there is none.
(defun relay-line (stream)
  (if (is-gray-stream stream)
      (gray-line stream)
      (collected-line stream)))

(defun collected-line (stream)
  (let ((line (|openstring|)) (is-empty t))
    (do ((character (take-character stream) (take-character stream)))
        ((or (null character) (eql character #\Newline))
         (and (or character (not is-empty)) (cons (take-output line) (null character))))
      (put-text character line)
      (setq is-empty nil))))

;;; For the rest of the library.

(defun input-stream (designator) (designated-stream designator *standard-input*))

(defun output-stream (designator) (designated-stream designator *standard-output*))

(defun designated-stream (designator usual)
  (cond ((null designator) usual)
        ((eq designator t) *terminal-io*)
        ((streamp designator) designator)
        (t (wrong-type designator '(or stream boolean)))))

(defun stream-column (designator) (column designator))

(defun at-end (stream is-error value)
  (if is-error (error 'end-of-file :stream (input-stream stream)) value))

;; A stream that hands each string to one function, and asks another for its column.
(defun make-filter-stream (write-string-function column-function)
  (new-stream 'stream #'serve-filter nil nil write-string-function column-function))

(defun serve-filter (stream request argument)
  (case request
    (:write-text (funcall (stream-state stream 0) (string argument)))
    (:column (funcall (stream-state stream 1)))
    (:is-output t)
    (t (serve-by-default stream request argument))))

;; The column after writing a character or a string.
(defun column-after (text column)
  (if (characterp text)
      (if (eql text #\Newline) 0 (1+ column))
      (let ((last-end (position #\Newline text :from-end t)))
        (if last-end (- (length text) last-end 1) (+ column (length text))))))
