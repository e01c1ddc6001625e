;;; Scope, lambda lists and macros.

(defun square (n) "Multiplies." (declare (ignorable n)) (* n n))
;=> SQUARE
(list (square 7) (funcall #'square 2) (funcall 'square 3) (documentation 'square 'function))
;=> (49 4 9 "Multiplies.")
(square)
;=> error
(square 1 2)
;=> error
(apply #'+ 1 2 '(3 4))
;=> 10
(apply #'list '())
;=> NIL
((lambda (a &optional (b 2)) (list a b)) 1)
;=> (1 2)
(defun options (a &optional b (c (list a) has-c)) (list a b c has-c))
;=> OPTIONS
(list (options 1) (options 1 2) (options 1 2 nil))
;=> ((1 NIL (1) NIL) (1 2 (1) NIL) (1 2 NIL T))
(options 1 2 3 4)
;=> error
(defun keys (&key a (b 2 has-b) ((:other c) (+ b 1))) (list a b has-b c))
;=> KEYS
(list (keys) (keys :b 5) (keys :other 1 :a 2 :a 3))
;=> ((NIL 2 NIL 3) (NIL 5 T 6) (2 2 NIL 1))
(keys :wrong 1)
;=> error
(keys :a)
;=> error
(keys :wrong 1 :allow-other-keys t)
;=> (NIL 2 NIL 3)
(funcall (lambda (&rest all &key a &allow-other-keys) (list a all)) :z 1 :a 2)
;=> (2 (:Z 1 :A 2))
(funcall (lambda (a &aux (b (* a 2)) c) (list a b c)) 4)
;=> (4 8 NIL)
(funcall (lambda (a &optional b &rest c) (list a b c)) 1 2 3 4)
;=> (1 2 (3 4))
(funcall (lambda (&optional a b) (list a b)) 1)
;=> (1 NIL)
(let ((x 1)) (let ((x 2) (y x)) (list x y)))
;=> (2 1)
(let* ((x 1) (y (+ x 1))) (declare (type integer x)) (list x y))
;=> (1 2)
(let (a (b)) (list a b))
;=> (NIL NIL)
(defun peek-lexical () hidden)
;=> PEEK-LEXICAL
(let ((hidden 1)) (peek-lexical))
;=> error
(defvar *depth* 1)
;=> *DEPTH*
(defvar *depth* 2)
;=> *DEPTH*
(defun depth () *depth*)
;=> DEPTH
(list (depth) (let ((*depth* 5)) (depth)) (depth))
;=> (1 5 1)
(funcall (let ((*depth* 9)) (lambda () *depth*)))
;=> 1
(defun with-depth (*depth*) (depth))
;=> WITH-DEPTH
(with-depth 7)
;=> 7
(progn (defparameter *depth* 3) (depth))
;=> 3
(progn (defvar *unset*) (boundp '*unset*))
;=> NIL
(progn (defconstant +size+ 4) +size+)
;=> 4
(let ((local 4)) (declare (special local)) (symbol-value 'local))
;=> 4
(progv '(made-up) '(8) (symbol-value 'made-up))
;=> 8
(let ((count 0)) (defun tick () (incf count)) (defun rewind () (setf count 0)))
;=> REWIND
(list (tick) (tick) (rewind) (tick))
;=> (1 2 0 1)
(let ((adders (mapcar (lambda (n) (lambda (x) (+ x n))) '(1 2)))) (mapcar (lambda (f) (funcall f 10)) adders))
;=> (11 12)
(flet ((square (n) (+ 1 (square n)))) (square 3))
;=> 10
(flet ((f () 1)) (let ((f 2)) (list f (f) (funcall #'f))))
;=> (2 1 1)
(labels ((even (n) (if (= n 0) t (odd (- n 1)))) (odd (n) (if (= n 0) nil (even (- n 1))))) (even 101))
;=> NIL
(flet ((early (n) (when (> n 0) (return-from early :yes)) :no)) (mapcar #'early '(0 1)))
;=> (:NO :YES)
(macrolet ((twice (form) `(progn ,form ,form))) (let ((n 0)) (funcall (lambda () (twice (incf n))))))
;=> 2
(defmacro swap (a b) (let ((old (gensym))) `(let ((,old ,a)) (setf ,a ,b ,b ,old))))
;=> SWAP
(let ((old 1) (b 2)) (swap old b) (list old b))
;=> (2 1)
(defmacro nested ((a (b &optional (c 3))) &body body) `(list ,a ,b ,c ,@body))
;=> NESTED
(nested (1 (2)) 4 5)
;=> (1 2 3 4 5)
(nested (1 2))
;=> error
(macroexpand-1 '(nested (1 (2))))
;=> (LIST 1 2 3) ; T
(macroexpand '(square 2))
;=> (SQUARE 2) ; NIL
(defmacro whole (&whole form a . rest) `'(,(length form) ,a ,rest))
;=> WHOLE
(whole 1 2 3)
;=> (4 1 (2 3))
(defmacro sized (name &key (size 1) &environment environment) `'(,name ,size))
;=> SIZED
(list (sized a) (sized b :size 2))
;=> ((A 1) (B 2))
(destructuring-bind (a (b . c) &key d (e 5)) '(1 (2 3) :d 4) (list a b c d e))
;=> (1 2 (3) 4 5)
(destructuring-bind (a b) '(1) (list a b))
;=> error
(destructuring-bind (a) '(1 2) a)
;=> error
(destructuring-bind (&optional ((a b) '(1 2)) &rest r) nil (list a b r))
;=> (1 2 NIL)
(list (functionp #'car) (functionp 'car) (and (fboundp 'car) t) (fboundp 'no-such))
;=> (T NIL T NIL)
(progn (setf (symbol-function 'thrice) (lambda (n) (* 3 n))) (thrice 2))
;=> 6
(progn (fmakunbound 'thrice) (fboundp 'thrice))
;=> NIL
(progn (defparameter *old* #'square) (defun square (n) n) (list (funcall *old* 3) (square 3)))
;=> (9 3)
(list (funcall (complement #'evenp) 1) (funcall (constantly 4) 1 2) (identity 5))
;=> (T 4 5)
(eval '(let ((x 2)) (* x x)))
;=> 4
(funcall (coerce '(lambda (x) (+ x 1)) 'function) 1)
;=> 2
(funcall (compile nil '(lambda () 3)))
;=> 3
(list (the integer 1) (locally (declare) 2) (eval-when (:execute) 3))
;=> (1 2 3)
(progn (setf (get 'cat 'legs) 4) (list (get 'cat 'legs) (get 'cat 'wings 0) (symbol-plist 'cat)))
;=> (4 0 (LEGS 4))
(progn (remprop 'cat 'legs) (get 'cat 'legs))
;=> NIL
(list (symbol-value :k) (boundp :k) (make-symbol "NEW") (eq (gensym) (gensym)))
;=> (:K T #:NEW NIL)
(values (intern "SIZE" :keyword))
;=> :SIZE
