;;; SLDB, Emacs's debugger. It is the kernel's own, with requests in the place of typed commands.

(defvar *%slime-level* 0)

;; For the innermost level: the condition or nil, and what the console would have said.
(defvar *%slime-condition* nil)

(defvar *%slime-announcement* nil)

;; It never returns: a restart or a command of the debugger throws.
(defun slime-debug (announcement)
  (let ((worker *%slime-worker*)
        (*%slime-level* (1+ *%slime-level*))
        (*%slime-condition* (slime-get *%slime-worker* :condition))
        (*%slime-announcement* (slime-without-heading announcement))
        (*debugger-hook* #'slime-note-condition))
    (slime-set worker :condition nil)
    (slime-set worker :is-answering nil)
    (unwind-protect
         (loop (unless (eql (slime-get worker :level-shown) *%slime-level*)
                 (slime-set worker :level-shown *%slime-level*)
                 (apply #'slime-tell :debug (slime-thread) *%slime-level*
                        (slime-answer-debugger-info-for-emacs 0 20))
                 (slime-tell :debug-activate (slime-thread) *%slime-level* nil))
               (call-sheltered #'slime-take-request))
      (slime-set worker :level-shown nil)
      (slime-set worker :reason (if *%slime-condition*
                                    (slime-brief *%slime-condition*)
                                    (car (slime-split *%slime-announcement* #\Newline))))
      (slime-tell :debug-return (slime-thread) *%slime-level* nil)
      (slime-set worker :is-answering t))))

;; The hook declines, so the debugger opens next.
(defun slime-note-condition (condition hook) (slime-set *%slime-worker* :condition condition))

(defun slime-without-heading (announcement)
  (string-right-trim '(#\Newline)
                     (if (slime-is-prefix "+++ Error: " announcement)
                         (subseq announcement (length "+++ Error: "))
                         announcement)))

(defun slime-answer-debugger-info-for-emacs (start end)
  (list (list *%slime-announcement*
              (format nil "~@[   [Condition of type ~S]~]"
                      (and *%slime-condition* (type-of *%slime-condition*)))
              nil)
        (mapcar (lambda (restart)
                  (list (princ-to-string (restart-name restart))
                        (or (ignore-errors (princ-to-string restart)) "")))
                (numbered-restarts))
        (slime-answer-backtrace start end)
        *%slime-pending*))

(defun slime-answer-backtrace (start end)
  (let ((number (1- start)))
    (mapcar (lambda (frame) (list (incf number) (car frame) '(:restartable t)))
            (list-frames start (or end most-positive-fixnum)))))

(defun slime-answer-sdlb-print-condition () *%slime-announcement*)

;;; Leaving.

(defun slime-answer-invoke-nth-restart-for-emacs (level number)
  (and (eql level *%slime-level*) (slime-brief (invoke-restart-interactively number))))

(defun slime-answer-sldb-continue () (continue))

(defun slime-answer-sldb-abort () (|abort|))

(defun slime-answer-throw-to-toplevel () (throw *%slime-worker* nil))

(defun slime-answer-restart-frame (number) (call-in-frame number #'|retry|))

(defun slime-answer-sldb-return-from-frame (number text)
  (call-in-frame number (lambda () (|giveback| (car (slime-evaluate-here number text))))))

(defun slime-answer-sldb-step (number) (|step_once|))

(defun slime-answer-sldb-next (number) (|stepover|))

;;; Frames.

;; (text name . place)
(defun slime-frame (number)
  (or (car (list-frames number (1+ number))) (slime-decline "There is no frame ~D" number)))

(defun slime-answer-frame-locals-and-catch-tags (number)
  (list (mapcar (lambda (variable)
                  (list :name (princ-to-string (car variable))
                        :id 0
                        :value (if (cdr variable) (slime-brief (cadr variable)) "#<not kept>")))
                (list-frame-variables number))
        nil))

(defun slime-frame-value (number index)
  (cadr (nth index (list-frame-variables number))))

(defun slime-answer-frame-source-location (number)
  (destructuring-bind (text name . place) (slime-frame number)
    (or (and place (slime-location (car place) (list :line (cdr place))))
        (and (symbolp name) (slime-function-location name))
        '(:error "This frame has no source"))))

(defun slime-answer-frame-package-name (number)
  (let ((name (cadr (slime-frame number))))
    (package-name (or (and name (symbolp name) (symbol-package name)) *package*))))

;; A frame of Standard Lisp's has variables that only its own reader would find.
(defun slime-is-standard-frame (number)
  (let ((name (cadr (slime-frame number))))
    (and name (symbolp name) (|getd| name) (not (|is_common| name)))))

;; Inside call-in-frame.
(defun slime-evaluate-here (number text)
  (load-text text nil (not (slime-is-standard-frame number))))

(defun slime-evaluate-in-frame (text number package)
  (let ((*package* (or (slime-find-package package) *package*)))
    (call-in-frame number (lambda () (slime-evaluate-here number text)))))

(defun slime-answer-eval-string-in-frame (text number package)
  (slime-for-echo-area
   (mapcar (lambda (value) (slime-value-text value (slime-is-standard-frame number)))
           (slime-evaluate-in-frame text number package))))

(defun slime-answer-pprint-eval-string-in-frame (text number package)
  (slime-answer-swank-pprint (slime-evaluate-in-frame text number package)))

(defun slime-answer-inspect-in-frame (text number)
  (slime-inspect-afresh (car (slime-evaluate-in-frame text number nil))))

(defun slime-answer-inspect-frame-var (number index)
  (slime-inspect-afresh (slime-frame-value number index)))

(defun slime-answer-inspect-current-condition ()
  (slime-inspect-afresh (or *%slime-condition* *%slime-announcement*)))

(defun slime-answer-sldb-disassemble (number)
  (with-output-to-string (*standard-output*) (disassemble (cadr (slime-frame number)))))
