;;; The #1= and #1# of *print-circle*.
;;;
;;; Only print-object methods know which parts they will print. So an object is printed twice, and
;;; the first time, to a stream that keeps nothing, only notes what it meets.
;;;
;;; *%sharing* is (table . last label), with nil for the label in that rehearsal. The table says of
;;; each part that it was met :once, or :again, or which label it has been printed with.

;; Whether reading the same text twice would give two objects that can be told apart.
(defun has-identity (x)
  (cond ((symbolp x) (and (is-escaping) (null (symbol-package x))))
        ((stringp x) (is-escaping))
        (t (not (or (numberp x) (characterp x))))))

(defun is-rehearsing () (and *%sharing* (null (cdr *%sharing*))))

;; Calls a function of a stream to print x, unless a label can stand for it.
(defun print-with-label (x stream function)
  (cond ((null *%sharing*)
         (let ((*%sharing* (list (|mkhash|))))
           (print-with-label x (make-broadcast-stream) function)
           (rplacd *%sharing* 0)
           (print-with-label x stream function)))
        ((is-rehearsing) (unless (note-meeting x) (funcall function stream)))
        (t (let ((state (|gethash| x (car *%sharing*))))
             (when (eq state :again)
               (rplacd *%sharing* (1+ (cdr *%sharing*)))
               (print-label (|puthash| x (car *%sharing*) (cdr *%sharing*)) #\= stream))
             (if (integerp state) (print-label state #\# stream) (funcall function stream))))))

(defun print-label (number mark stream)
  (put-text #\# stream)
  (put-text (integer-digits number 10) stream)
  (put-text mark stream))

;; Says whether x had been met before.
(defun note-meeting (x)
  (let ((table (car *%sharing*)))
    (eq (|puthash| x table (if (|gethash| x table) :again :once)) :again)))

;; The rehearsal takes everything to be shared, so that it passes over nothing.
(defun is-known-shared (x)
  (and *%sharing*
       (or (is-rehearsing) (not (member (|gethash| x (car *%sharing*)) '(nil :once))))))

;; Whether the rest of a list must be written after a dot.
(defun is-shared-tail (tail)
  (if (is-rehearsing) (note-meeting tail) (is-known-shared tail)))
