;;; A world with one of everything that Common Lisp adds. world.img was saved from it, and must
;;; open under every later kernel. The expansions in it call private names of the library.

(defvar *depth* 1)
(defparameter *data* (list 2/3 #\λ :key '/ (copy-seq "text") #2A((1 2)) (make-hash-table :test 'equalp)))
(setf (gethash "Key" (seventh *data*)) 'found)

(defun depth (&key (extra 0)) (values (+ *depth* extra) :more))
(defmacro twice (&body body) `(progn ,@body ,@body))

(defstruct point x (y 0))
(defmethod size ((p point)) (+ (point-x p) (point-y p)))
(define-condition late (error) ((by :initarg :by :reader by)))

(let ((count 0))
  (labels ((next () (incf count)))
    (defun counter (&optional (times 1))
      (handler-case (loop repeat times collect (next) into all finally (return (car (last all))))
        (error () :failed)))))
(counter 2)
