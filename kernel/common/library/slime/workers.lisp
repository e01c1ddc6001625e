;;; The tasks that answer requests. Emacs calls them threads, and knows each by a number.
;;;
;;; The REPL has one that lasts. Any other request gets a new one, unless it is for a worker that is
;;; in the debugger. A worker's console is the REPL's buffer, in both dialects.

;; The worker that is running.
(defvar *%slime-worker* nil)

;; The ids of the requests that it has yet to answer, innermost first.
(defvar *%slime-pending* nil)

(defun slime-connection () (slime-get *%slime-worker* :connection))

(defun slime-thread () (slime-get *%slime-worker* :number))

(defun slime-tell (&rest message) (slime-send (slime-connection) message))

(defun slime-numbered-worker (connection number)
  (find number (slime-get connection :workers) :key (lambda (worker) (slime-get worker :number))))

(defun slime-repl-worker (connection)
  (find-if (lambda (worker) (slime-get worker :is-repl)) (slime-get connection :workers)))

;; No worker can end between being chosen and being given the request.
(defun slime-assign (connection thread request)
  (call-atomically
   (lambda ()
     (let* ((is-repl (eq thread :repl-thread))
            (worker (or (if is-repl
                            (slime-repl-worker connection)
                            (slime-numbered-worker connection thread))
                        (slime-new-worker connection is-repl))))
       (|send| (slime-get worker :requests) request)))))

(defun slime-new-worker (connection is-repl)
  (let* ((number (slime-set connection :workers-started
                            (1+ (slime-get connection :workers-started))))
         (worker (slime-record :connection connection :number number :is-repl is-repl
                               :requests (|mkqueue|) :replies (|mkqueue|) :reads 0)))
    (slime-set worker :task (|spawn| #'slime-work worker))
    (slime-set connection :workers (cons worker (slime-get connection :workers)))
    worker))

(defun slime-work (worker)
  (let ((*%slime-worker* worker)
        (*debugger-hook* #'slime-note-condition)
        (*package* *package*)
        (- nil) (+ nil) (++ nil) (+++ nil) (* nil) (** nil) (*** nil) (/ nil) (// nil) (/// nil))
    (call-with-terminal (slime-get (slime-connection) :terminal)
                        #'slime-serve-terminal
                        (lambda () (unwind-protect (slime-take-requests worker)
                                     (slime-retire worker))))))

(defun slime-take-requests (worker)
  (loop (catch worker (call-sheltered #'slime-take-request))
        (when (and (not (slime-get worker :is-repl))
                   (zerop (|queuelength| (slime-get worker :requests))))
          (return))))

(defun slime-retire (worker)
  (let ((connection (slime-get worker :connection))
        (requests (slime-get worker :requests)))
    (call-atomically
     (lambda () (slime-set connection :workers (remove worker (slime-get connection :workers)))))
    (|while| (plusp (|queuelength| requests))
      (slime-tell :return '(:abort "the end of its task") (third (|receive| requests))))))

;; However it is left, Emacs gets exactly one reply.
(defun slime-take-request ()
  (destructuring-bind (form package id) (|receive| (slime-get *%slime-worker* :requests))
    (let ((*%slime-pending* (cons id *%slime-pending*))
          (reply nil))
      (unwind-protect
           (let ((*package* (or (slime-find-package package) *package*)))
             (setq reply (catch *%slime-pending*
                           (call-sheltered (lambda () (slime-interruptible-answer form))))))
        (slime-tell :return (if reply (cons :ok reply) (list :abort (slime-abort-reason))) id)))))

;; An interrupt anywhere else could cost Emacs its reply.
(defun slime-interruptible-answer (form)
  (let ((worker *%slime-worker*))
    (unwind-protect (progn (slime-set worker :is-answering t)
                           (when (slime-get worker :must-break)
                             (slime-set worker :must-break nil)
                             (|break|))
                           (slime-answer form))
      (slime-set worker :is-answering nil))))

(defun slime-abort-reason ()
  (prog1 (or (slime-get *%slime-worker* :reason) "an error or a restart")
    (slime-set *%slime-worker* :reason nil)))

;; A request is a call. Its arguments are constants, quoted, or calls themselves.
(defun slime-answer (form)
  (cond ((atom form) form)
        ((string= (car form) "QUOTE") (cadr form))
        (t (let ((function (built-in-companion 'slime-answer (|concat| "-" (string (car form))))))
             (unless function (slime-decline "Scute does not answer SLIME's ~(~A~)" (car form)))
             (apply function (mapcar #'slime-answer (cdr form)))))))

(defun slime-answer-list (&rest items) items)

;; Gives up a request with a message, and no debugger.
(defun slime-decline (control &rest arguments)
  (let ((message (apply #'format nil control arguments)))
    (slime-tell :background-message message)
    (slime-set *%slime-worker* :reason message)
    (throw *%slime-pending* nil)))

;; See kernel/lisp/src/task/terminal.rs.
(defun slime-serve-terminal (request argument)
  (if (eq request :read) (slime-read-line) (slime-debug argument)))

(defun slime-read-line ()
  (let ((tag (slime-set *%slime-worker* :reads (1+ (slime-get *%slime-worker* :reads))))
        (reply nil))
    (slime-post (slime-connection) (list :read-string (slime-thread) tag) t)
    (unwind-protect (|while| (not (eql (car reply) tag))
                      (setq reply (|receive| (slime-get *%slime-worker* :replies))))
      (unless (eql (car reply) tag) (slime-tell :read-aborted (slime-thread) tag)))
    (cadr reply)))

;; From a buffer of source, the thread is t. That means the newest worker that is busy.
(defun slime-interrupt (connection thread)
  (call-atomically
   (lambda ()
     (let ((worker (case thread
                     (:repl-thread (slime-repl-worker connection))
                     ((t) (or (find-if (lambda (worker) (slime-get worker :is-answering))
                                       (slime-get connection :workers))
                              (slime-repl-worker connection)))
                     (t (slime-numbered-worker connection thread)))))
       (cond ((null worker))
             ((slime-get worker :is-answering) (|break| (slime-get worker :task)))
             ((plusp (|queuelength| (slime-get worker :requests)))
              (slime-set worker :must-break t)))))))

;;; Emacs's list of threads shows every task.

(defun slime-answer-list-threads ()
  (let ((tasks (slime-set (slime-connection) :listed-tasks (remove (|thistask|) (|tasks|))))
        (number 0))
    (cons '(:id :name :status)
          (mapcar (lambda (task)
                    (list (incf number) (slime-brief task) (string (|taskstatus| task))))
                  tasks))))

(defun slime-answer-kill-nth-thread (index)
  (|kill| (nth index (slime-get (slime-connection) :listed-tasks))))

(defun slime-answer-quit-thread-browser ()
  (slime-set (slime-connection) :listed-tasks nil))
