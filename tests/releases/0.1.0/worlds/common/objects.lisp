;;; Every kind of data that Common Lisp adds, and its variables.

(defvar *depth* 1 "How deep it is.")
(defvar *unset*)
(defconstant +limit+ 12)
(declaim (special *declared*))
(setq undeclared 'set-at-top-level)
(setq *print-length* 200)

(defparameter *numbers* (list 2/3 -1/7 (/ (expt 2 70) 3) (/ (expt 3 50)) (expt 2 70) 1.5))
(defparameter *characters* (list #\a #\A #\Space #\Newline #\λ #\😀 (code-char 0)))
(defparameter *symbols*
  (list 'plain :key '|lower| '|Two Words| '/ '< '> '<= '>= '= '+ '- '* 'car nil t '&rest :|odd key|))
(defparameter *uninterned* (let ((name (make-symbol "HIDDEN"))) (list name name (gensym))))
(setf (get 'plain 'colour) 'red
      (get 'plain :size) 3
      (get :key 'owner) "me")
(defparameter *ring* (let ((ring (list 1 2))) (setf (cddr ring) ring) (list ring)))

;;; Strings and arrays.

(defparameter *literal* "naïve")
(defparameter *changeable* (copy-seq "text"))
(defparameter *blank* (make-string 3 :initial-element #\x))
(defparameter *growing-text*
  (make-array 2 :element-type 'character :fill-pointer 2 :adjustable t :initial-contents "ab"))
(defparameter *simple* (vector 1 'b "c"))
(defparameter *adjustable* (make-array 2 :adjustable t :initial-element 7))
(defparameter *stack* (make-array 4 :fill-pointer 2 :initial-contents '(a b c d)))
(defparameter *scalar* (make-array '() :initial-element 'only))
(defparameter *grid* (make-array '(2 3) :initial-contents '((1 2 3) (4 5 6))))
(defparameter *cube* (make-array '(2 2 2) :initial-element 0))
(defparameter *no-rows* (make-array '(0 3)))
(defparameter *letters* (make-array '(2 2) :element-type 'character :initial-element #\z))
(defparameter *floats* (make-array 2 :element-type 'double-float :initial-element 0.5))
(defparameter *bytes* (make-array 2 :element-type '(unsigned-byte 8) :initial-element 255))
(defparameter *same-arrays* (list *grid* *changeable*))

;;; A table of each test. types.lisp adds structures to them.

(defun table-of (test &rest keys)
  (let ((table (make-hash-table :test test)))
    (setf (gethash 'gone table) t)
    (loop for key in keys for number from 1 do (setf (gethash key table) number))
    (remhash 'gone table)
    table))

(defun look-up (table &rest keys)
  (mapcar (lambda (key) (gethash key table)) keys))

(defparameter *eq* (table-of 'eq 'a :b '/ *simple* *changeable*))
(defparameter *eql* (table-of 'eql 1 1.5 2/3 (expt 2 70) #\a :b *grid*))
(defparameter *equal*
  (table-of 'equal "one" (copy-seq "two") (list (copy-seq "three") :b 2/3) #\a '(1 . /) *grid*))
(defparameter *equalp*
  (table-of 'equalp "One" #\A 2.0 0.5 (list "Two" :b) (vector 1 "X") *grid* "" *stack*))

(defparameter *streams* (list (make-string-input-stream "unread") (make-string-output-stream)))
