;;; Control, and multiple values.

(list (if nil 1) (if 0 1 2) (when t 1 2) (unless t 1) (and) (or) (cond (nil 1) (2)))
;=> (NIL 1 2 NIL T NIL 2)
(list (prog1 1 2) (prog2 1 2 3) (progn))
;=> (1 2 NIL)
(mapcar (lambda (x) (case x (1 'one) ((2 3) 'few) ((nil) 'none) (#\a 'letter) (otherwise 'many))) '(1 3 nil #\a 9))
;=> (ONE FEW NONE LETTER MANY)
(list (case 'z (a 1)) (case 1.5 (1.5 'float)) (case nil (nil 1) (t 2)) (case 1 (1)))
;=> (NIL FLOAT 2 NIL)
(ecase 4 (1 'one))
;=> error
(mapcar (lambda (x) (typecase x (integer 'i) ((or string symbol) 's) (t 'other))) '(1 "a" b 2.0))
;=> (I S S OTHER)
(etypecase 1 (string 's))
;=> error
(block outer (block inner (return-from outer 1)) 2)
;=> 1
(block nil (return 1) 2)
;=> 1
(block found (mapc (lambda (x) (when (> x 1) (return-from found x))) '(1 2 3)))
;=> 2
(block nil (tagbody (return 1)) 2)
;=> 1
(dolist (x '(1 2) 'end) (block named (return x)))
;=> 1
(let ((n 0)) (tagbody again (incf n) (when (< n 5) (go again)) (go 9) (setq n 0) 9) n)
;=> 5
(let ((n 0)) (tagbody again (incf n) (funcall (lambda () (when (< n 3) (go again))))) n)
;=> 3
(funcall (block gone (lambda () (return-from gone 1))))
;=> error
(prog ((i 0) acc) next (push i acc) (when (< (incf i) 3) (go next)) (return acc))
;=> (2 1 0)
(let (acc) (dotimes (i 3 (cons i acc)) (push i acc)))
;=> (3 2 1 0)
(let (acc) (dolist (x '(1 2 3) acc) (when (= x 2) (go skip)) (push x acc) skip))
;=> (3 1)
(do ((a 0 b) (b 1 (+ a b))) ((> a 50) a))
;=> 55
(do* ((a 1 (1+ a)) (b a a)) ((= a 3) b))
;=> 3
(do ((i 0 (1+ i))) ((= i 2)) (princ i))
;=> prints "01", then NIL
(catch 'a (catch 'b (throw 'a 1)) 2)
;=> 1
(throw 'nowhere 1)
;=> error
(let (log) (catch 'out (unwind-protect (throw 'out 1) (push 'tidy log))) log)
;=> (TIDY)
(let (log) (block b (unwind-protect (return-from b 1) (push 1 log) (push 2 log))) log)
;=> (2 1)
(let ((a 1) (b 2)) (psetq a b b a) (list a b))
;=> (2 1)
(values 1 2 3)
;=> 1 ; 2 ; 3
(values)
;=> nothing
(list (values 1 2) (values))
;=> (1 NIL)
(defun two () (values 1 2))
;=> TWO
(defun passes (n) (if (zerop n) (two) (passes (1- n))))
;=> PASSES
(passes 100000)
;=> 1 ; 2
(defun drops () (let ((x (two))) x))
;=> DROPS
(drops)
;=> 1
(progn (two) 1)
;=> 1
(values (two))
;=> 1
(prog1 (two))
;=> 1
(or (two) 5)
;=> 1
(or nil (two))
;=> 1 ; 2
(multiple-value-bind (a b c) (two) (list a b c))
;=> (1 2 NIL)
(multiple-value-list (funcall #'two))
;=> (1 2)
(multiple-value-list (apply #'floor '(7 2)))
;=> (3 1)
(multiple-value-list (eval '(two)))
;=> (1 2)
(multiple-value-call #'list (two) 3 (values) (floor 9 2))
;=> (1 2 3 4 1)
(multiple-value-prog1 (two) (values 3 4 5))
;=> 1 ; 2
(let (a b) (list (multiple-value-setq (a b) (two)) a b))
;=> (1 1 2)
(list (nth-value 1 (two)) (nth-value 2 (two)))
;=> (2 NIL)
(values-list '(a b))
;=> A ; B
(block b (dolist (x '(1)) (return-from b (two))))
;=> 1 ; 2
(block b (mapc (lambda (x) (return-from b (values x 2))) '(1)))
;=> 1 ; 2
(list (block b (mapc (lambda (x) (return-from b (values x 2))) '(1))))
;=> (1)
(catch 'tag (throw 'tag (two)))
;=> 1 ; 2
(list (catch 'tag (throw 'tag (two))))
;=> (1)
(unwind-protect (two) (values 3 4))
;=> 1 ; 2
(list (unwind-protect (two)))
;=> (1)
(let ((n 5)) (flet ((both () (values n (incf n)))) (multiple-value-list (both))))
;=> (5 6)
(progn (defvar *bound* 0) (let ((*bound* 1)) (values *bound* 2)))
;=> 1 ; 2
(let ((n 0)) (defun counted () (values (incf n) n)))
;=> COUNTED
(list (counted) (multiple-value-list (counted)) (counted))
;=> (1 (2 2) 3)
(defun two () (values :new :values))
;=> TWO
(passes 3)
;=> :NEW ; :VALUES
(mapcar #'floor '(7 9) '(2 4))
;=> (3 2)
(let ((top 3)) (labels ((up (n) (if (= n top) (values n :top) (up (1+ n))))) (up 0)))
;=> 3 ; :TOP
(labels ((f (n) (if (> n 0) (flet ((f (n) (f (1- n)))) (f n)) (values :a :b)))) (f 2))
;=> :A ; :B
