(defpackage :shapes (:use :cl) (:export :area))
(in-package :shapes)

(defvar *unit* nil)
(defstruct square side)
(defgeneric area (shape))
(defmethod area ((shape square)) (expt (square-side shape) 2))
(defmacro twice (&body body) `(progn ,@body ,@body))

(defun scale (n &key (by 1))
  "Makes N bigger."
  (* by (* 2 n)))

(defun total (marks)
  (if (null marks)
      0
      (+ (car marks) (total (cdr marks)))))

(defun mean (marks)
  (/ (total marks) (length marks)))

;; It has yet to be written.
(defun unfinished () (twice (later)))
