;;; Functions, macros, places and closures of each kind.

(defun greet () (setq greeted (list +limit+ :hello)))
(defun depth () "Gives the depth." *depth*)
(defun parameters (a &optional (b (1+ a) has-b) &rest more &key (c 3) ((:other d) 4 has-d) &aux (e 5))
  (list a b has-b more c d has-d e))
(defun several () (values 1 2 3))
(defun tail-of-several () (several))
(defun count-down (n) (if (zerop n) 'done (count-down (1- n))))
(defun peek-declared () *declared*)
(defmacro twice (&body body) `(progn ,@body ,@body))
(defmacro shaped (&whole form (a (b &optional (c 3))) &key d &environment environment)
  (declare (ignore environment))
  `(list ',(car form) ,a ,b ,c ,d))
(count-down 10)
(multiple-value-list (tail-of-several))

(defun middle (list) (second list))
(defun (setf middle) (value list) (setf (second list) value))
(defun set-front (list value) (setf (car list) value))
(defun front (list) (car list))
(defsetf front set-front)
(defun item (list index) (nth index list))
(defsetf item (list index) (value) `(setf (nth ,index ,list) ,value))
(define-modify-macro multiplyf (&optional (factor 2) &rest more) *)

(let ((count 0))
  (defun next-count () (incf count))
  (defun this-count () count)
  (defmacro count-now () count))

(defparameter *closures*
  (list (labels ((even (n) (or (zerop n) (odd (1- n))))
                 (odd (n) (and (plusp n) (even (1- n)))))
          #'even)
        (labels ((factorial (n) (if (zerop n) 1 (* n (factorial (1- n)))))) #'factorial)
        (flet ((double (n) (* 2 n))) (lambda (n) (double (double n))))
        (macrolet ((square (x) `(* ,x ,x))) (lambda (n) (square n)))
        (let ((step 10)) (lambda (n &key (by step)) (values (+ n by) by)))
        (complement #'evenp)
        (constantly :always)
        #'1+
        #'list
        #'isqrt))

;; Each would leave a form that has ended.
(defparameter *leavers*
  (list (block out (lambda (leave) (if leave (return-from out 0) :stayed)))
        (let (closure)
          (tagbody (setq closure (lambda (leave) (if leave (go end) :stayed))) end)
          closure)))

(defparameter *expander* (macro-function 'twice))
(defparameter *setter* #'(setf car))
(setf (symbol-function 'head) #'first
      (fdefinition 'add-ten) (let ((ten 10)) (lambda (n) (+ n ten))))

(defun watched (x) (1+ x))
(trace watched)
