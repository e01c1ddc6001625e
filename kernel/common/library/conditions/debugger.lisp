;;; What becomes of a condition that nobody handles, and the restarts at the debugger's prompt.

(defvar *debugger-hook* nil)

;; The condition for which the debugger is about to open, if the program made it.
(defvar *%unhandled* nil)

(defun run-debugger-hook (condition)
  (let ((hook *debugger-hook*) (*debugger-hook* nil))
    (when hook (funcall hook condition hook))))

(defun invoke-debugger (condition)
  "Calls the function in *debugger-hook*, and then opens the debugger, even if |*break| is off."
  (unless (is-a condition 'condition) (wrong-type condition 'condition))
  (run-debugger-hook condition)
  (let ((*%unhandled* condition)) (raise-in-debugger (condition-text condition))))

;; Each level of the debugger has a continue and an abort of its own, which do as its commands do.
;; They come after the restarts of what it stopped, but continuing from a break just carries on.
(defun restarts-with-debuggers (is-error)
  (let ((carry-on (new-restart 'continue #'|continue|
                               (if is-error "Call the innermost function again." "Carry on.")
                               nil nil))
        (give-up (new-restart 'abort #'|abort| "Give up." nil nil))
        (newer nil)
        (older *%restarts*))
    (|while| (and older (not (is-debuggers (car older))))
      (setq newer (cons (car older) newer) older (cdr older)))
    (if is-error
        (append (|reverse| newer) (list* carry-on give-up older))
        (cons carry-on (append (|reverse| newer) (cons give-up older))))))

(defun is-debuggers (restart)
  (|memq| (restart-part restart 'function) (list #'|continue| #'|abort|)))

;; Those of the innermost level, which end with its abort.
(defun numbered-restarts ()
  (let ((restarts nil))
    (dolist (restart *%restarts*)
      (when (is-restart-for restart *%unhandled*) (setq restarts (cons restart restarts)))
      (when (eq (restart-part restart 'function) #'|abort|) (return (|reverse| restarts))))))

(defun chosen-restart (designator)
  (or (and (typep designator '(integer 0)) (nth designator (numbered-restarts)))
      (and *%unhandled* (symbolp designator) (find-restart designator *%unhandled*))
      (required-restart designator nil)))

;; Nil if the program offers none.
(defun restart-menu ()
  (let ((restarts (numbered-restarts)))
    (and (cddr restarts) (restart-menu-text restarts))))

(defun restart-menu-text (restarts)
  (format nil "Restarts, which (invoke-restart 0) and so on choose:~%~:{ ~D: ~@[[~S] ~]~A~%~}"
          (let ((number -1))
            (mapcar (lambda (restart)
                      (list (incf number)
                            (restart-name restart)
                            (or (ignore-errors (princ-to-string restart)) "")))
                    restarts))))
