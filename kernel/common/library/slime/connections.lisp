;;; A server for SLIME, the Common Lisp mode of Emacs. Start reading here.
;;;
;;; The scute command listens for Emacs, and gives each connection a channel of the live link.
;;; A connection has one task that reads requests, and one that sends on what is printed. Requests
;;; are answered by further tasks, the *workers* of workers.lisp, so that Emacs can complete a name
;;; or interrupt while the REPL is busy.
;;;
;;; The request (swank:NAME argument...) is answered by the function slime-answer-NAME. Its value
;;; must be something that slime-write can write.

;; A connection and a worker are each a table of keywords.
(defun slime-record (&rest properties)
  (let ((record (make-hash-table :test 'eq)))
    (do ((rest properties (cddr rest))) ((null rest) record)
      (slime-set record (car rest) (cadr rest)))))

(defun slime-get (record key) (values (gethash key record)))

(defun slime-set (record key value) (setf (gethash key record) value))

;; The kernel calls this in a new task. The settings are lines: SLIME's version, and then the name
;; on the card and the path on the other computer of each file that scute run has lent.
(defun slime-serve (channel settings)
  (let* ((lines (slime-split settings #\Newline))
         (connection (slime-record :channel channel :terminal (new-terminal) :task (|thistask|)
                                   :version (car lines) :lent (cdr lines) :workers-started 0))
         (sender (|spawn| #'slime-send-output connection)))
    (unwind-protect
         (do ((text (slime-next-packet channel) (slime-next-packet channel))) ((null text))
           (handler-case (slime-dispatch connection (slime-parse text))
             (error (condition)
               (slime-send connection (list :reader-error text (princ-to-string condition))))))
      (|kill| sender)
      (dolist (worker (slime-get connection :workers))
        (unless (|kill| (slime-get worker :task)) (|kill| (slime-get worker :task)))))))

(defun slime-split (text separator)
  (let ((end (position separator text)))
    (cons (subseq text 0 end) (and end (slime-split (subseq text (1+ end)) separator)))))

;; Nil once the channel has closed.
(defun slime-next-packet (channel)
  (let ((header (|channel_read| channel 6)))
    (and header (|channel_read| channel (parse-integer header :radix 16)))))

(defun slime-dispatch (connection message)
  (destructuring-bind (kind &rest parts) message
    (case kind
      (:emacs-rex (destructuring-bind (form package thread id) parts
                    (check-type id integer)
                    (slime-assign connection thread (list form package id))))
      (:emacs-interrupt (slime-interrupt connection (car parts)))
      (:emacs-return-string
       (let ((worker (slime-numbered-worker connection (car parts))))
         (when worker (|send| (slime-get worker :replies) (cdr parts)))))
      ;; This is from the scute command, just before a request that names the file.
      (:file-text (slime-keep-text connection (car parts) (cadr parts))))))

;; What has been printed goes first. With no message, only that goes.
(defun slime-post (connection message ends-line)
  (let ((channel (slime-get connection :channel))
        (packet (and message (slime-packet message))))
    (call-atomically
     (lambda ()
       (let ((printed (take-terminal-text (slime-get connection :terminal) ends-line)))
         (when (plusp (length printed))
           (|channel_write| channel (slime-packet (list :write-string printed)))))
       (when packet (|channel_write| channel packet))))
    (|channel_drain| channel)))

(defun slime-send (connection message) (slime-post connection message nil))

;; The pause gathers a line that is printed in pieces into one message.
(defun slime-send-output (connection)
  (loop (await-terminal-text (slime-get connection :terminal))
        (|sleep| 20)
        (slime-send connection nil)))

(defun slime-answer-connection-info ()
  (list :pid 0
        :style :spawn
        :encoding '(:coding-systems ("utf-8-unix"))
        :lisp-implementation (list :type (lisp-implementation-type) :name "scute"
                                   :version (lisp-implementation-version))
        :machine (list :instance (or (machine-instance) "scute") :type (machine-type)
                       :version (machine-version))
        :features (remove-if-not (lambda (feature)
                                   (and (keywordp feature)
                                        (every (lambda (it) (or (alphanumericp it) (eql it #\-)))
                                               (symbol-name feature))))
                                 *features*)
        :modules nil
        :package (list :name (package-name *package*) :prompt (slime-prompt))
        :version (slime-get (slime-connection) :version)))

;; Emacs asks for the parts of the server that its extensions need. Here there is only one part.
(defun slime-answer-swank-require (modules &rest ignored)
  (mapcar #'symbol-name (if (listp modules) modules (list modules))))

;; The Pi stays on.
(defun slime-answer-quit-lisp ()
  (|kill| (slime-get (slime-connection) :task)))

;; These are notices, or settings for what this server does not keep.
(defun slime-answer-buffer-first-change (file) nil)

(defun slime-answer-init-presentations () nil)

(defun slime-answer-clear-repl-results () t)

(defun slime-answer-update-indentation-information () nil)
