;;; The half that is in Common Lisp. It calls the other half, and changes the library.

(defun average (&rest numbers) (/ (reduce #'+ numbers) (length numbers)))
(defstruct (box (:constructor new_box (item))) item)
(defun loud (x) (either nil (shout (string x))))
(defun add-two (x) (apply_twice |add_one| x))
(defun next-of (numbers) (|mapcar| numbers #'1+))
(defun walk () (home) (loop repeat 2 do (forward 10) (left 90)) (list (round (xcor)) (round (ycor))))
(defun look-up (key) (gethash key |table|))
(setf (gethash (copy-seq "key") |table|) 2/3)

(defun tenth (list) (declare (ignore list)) :mine)
(fmakunbound 'ninth)
(setq *print-case* :downcase *print-pretty* nil)
(push :mine *features*)

;; Names that this release leaves out or lacks, and so a program may have taken.
(defun flush (x) (list :flushed x))
(defun make-instance (x) (list :instance x))
(defmacro with-slots (x) `(list :slots ,x))
(defun spawn (x) (list :spawned x))
