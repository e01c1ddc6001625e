;;; Examples of the defining macros. What they define first comes from the stored expansion.

(example defun (progn (defun new-function (a &key (b n)) (list a b)) (new-function 1)))
(example defmacro (progn (defmacro new-macro ((a) &body b) `(list ,a ,@b)) (eval '(new-macro (1) 2))))
(example lambda
         (list (funcall (lambda (a &optional b) (held (list a b))) 1)
               (funcall (lambda (a &rest b) (held b)) 1 2)
               (funcall (lambda (&optional (a n) &key (b a has-b)) (held (list a b has-b))) 1 :b 2)
               (fails (funcall (lambda (&key a) a) :b 1) error)))
(example function
         (list (funcall #'1+ n) (funcall #'(lambda () (held n))) (funcall #'(setf car) 1 (list 0))))
(example flet (flet ((add (a &optional (b n)) (+ a b)) ((setf add) (a b) (list a b)))
                (held (list (add 1) (funcall #'add 1 1) (setf (add 1) 2)))))
(example labels (labels ((sum (a) (if (zerop a) 0 (+ a (sum (1- a)))))) (held (sum n))))
(example macrolet (macrolet ((square (a) `(* ,a ,a))) (held (square n))))
(example defvar
         (progn (defvar *new-variable* n "A note.") (defvar *new-variable* 0) (defvar *new-unset*)
                (list (eval '*new-variable*) (boundp '*new-unset*))))
(example defparameter
         (progn (defparameter *new-parameter* n)
                (eval '(let ((*new-parameter* (1+ *new-parameter*))) (symbol-value '*new-parameter*)))))
(example defconstant (progn (defconstant +new-constant+ 4) (eval '+new-constant+)))
(example declare (let ((a n)) (declare (special a) (type integer a)) (symbol-value 'a)))
(example declaim
         (progn (declaim (special *new-special*) (optimize speed))
                (eval '(let ((*new-special* 1)) (symbol-value '*new-special*)))))
(example locally (locally (declare (optimize speed)) (held n)))
(example the (the integer (held n)))
(example eval-when (list (eval-when (:execute) (held n)) (eval-when (:compile-toplevel) 1)))
(example defstruct
         (progn (defstruct (new-point (:include point) (:constructor new-point (z)) (:constructor make-new-point))
                  (z 5))
                (let ((a (copy-new-point (make-new-point :x n))))
                  (setf (new-point-z a) 6)
                  (list (new-point-p a) (point-x a) (new-point-z (new-point 1)) (prin1-to-string a)))))
(example defgeneric
         (progn (defgeneric new-generic (a) (:method ((a integer)) :integer) (:method (a) a))
                (list (new-generic n) (new-generic 'other))))
(example defmethod
         (progn (defmethod new-method ((a number) &optional b) (list a b (next-method-p)))
                (defmethod new-method ((a (eql 3)) &optional b) (cons b (call-next-method)))
                (defmethod new-method :around ((a integer) &optional b) (call-next-method a (list b)))
                (list (new-method n) (new-method 1.5))))
(example define-condition
         (progn (define-condition new-condition (late) ((size :initarg :size :initform 2 :accessor new-size))
                  (:report (lambda (c out) (format out "size ~D" (new-size c)))))
                (handler-case (error 'new-condition :by n)
                  (late (c) (incf (new-size c)) (list (late-by c) (princ-to-string c))))))
(example deftype (progn (deftype new-type (&optional (a 5)) `(integer 0 ,a)) (list (typep n 'new-type) (typep n '(new-type 2)))))
(example defsetf
         (progn (defsetf new-short set-front)
                (defsetf new-long (a) (value) `(setf (cdr ,a) ,value))
                (eval '(let ((a (list 1))) (setf (new-short a) 2 (new-long a) 3) a))))
(example define-modify-macro
         (progn (define-modify-macro new-appendf (&rest lists) append)
                (eval '(let ((a (list (list 1)))) (new-appendf (car a) '(2) '(3)) a))))
