;;; Environments, declarations, expanding once, and the ways of defining places.

(defmacro expansion-of (form &environment environment) `',(macroexpand form environment))
;=> EXPANSION-OF
(macrolet ((inner (x) `(outer ,x))) (expansion-of (inner 1)))
;=> (OUTER 1)
(macrolet ((inner () 1)) (flet ((inner () 2)) (list (inner) (expansion-of (inner)))))
;=> (2 (INNER))
(symbol-macrolet ((here (car there))) (list (expansion-of here) (let (here) (expansion-of here))))
;=> ((CAR THERE) HERE)
(let ((cell (list 1 2))) (symbol-macrolet ((head (car cell))) (setq head 5) (incf head) cell))
;=> (6 2)
(let ((cell (list 1 2))) (macrolet ((tail (x) `(cdr ,x))) (push 9 (tail cell)) cell))
;=> (1 9 2)
(macrolet ((two () 2)) (macrolet ((four () (* (two) (two)))) (four)))
;=> 4
(macrolet ((nil () :named-nil)) (nil))
;=> :NAMED-NIL
(defvar *hidden-cell* (list 0))
;=> *HIDDEN-CELL*
(define-symbol-macro hidden-head (car *hidden-cell*))
;=> HIDDEN-HEAD
(progn (multiple-value-setq (hidden-head) (floor 7 2)) (list hidden-head (let ((hidden-head 1)) hidden-head)))
;=> (3 1)
(macrolet ((made () :by-macrolet)) (defmacro made-outside () (made)) (made-outside))
;=> :BY-MACROLET
(mapcar #'special-operator-p '(if catch let* when cond lambda))
;=> (T T T NIL NIL NIL)
(mapcar (lambda (name) (and (macro-function name) t)) '(if catch when cond lambda setf))
;=> (NIL NIL T T T T)
(eval (funcall (macro-function 'unless) '(unless nil 1 2) nil))
;=> 2
(progn (setf (macro-function 'by-function) (lambda (form environment) environment (length form))) (eval '(by-function a b)))
;=> 3
(let* ((count 0) (*macroexpand-hook* (lambda (f form e) (incf count) (funcall f form e)))) (macroexpand-1 '(by-function)) count)
;=> 1

(let ((depth 1)) (declare (special depth)) (let ((depth 2)) (list depth (locally (declare (special depth)) depth))))
;=> (2 1)
(let ((depth 1)) (declare (special depth)) (let ((depth 2)) (let ((seen depth)) (declare (special depth)) (list seen depth))))
;=> (2 1)
(flet ((peek () (symbol-value 'width))) (funcall (lambda (width &key (other (peek))) (declare (special width)) other) 4))
;=> 4
(multiple-value-bind (low high) (values 1 2) (declare (special high)) (list low (symbol-value 'high)))
;=> (1 2)
(defun make-reader-of (later-special) (lambda () later-special))
;=> MAKE-READER-OF
(defvar later-special 10)
;=> LATER-SPECIAL
(funcall (make-reader-of 4))
;=> 4

(defmacro fresh-name () `',(gensym))
;=> FRESH-NAME
(defun own-name () (fresh-name))
;=> OWN-NAME
(eq (own-name) (multiple-value-bind (name) (own-name) name))
;=> T
(defun own-cell () (load-time-value (list 0)))
;=> OWN-CELL
(eq (own-cell) (car (multiple-value-list (own-cell))))
;=> T
(defmacro name-in-package () `',(intern "MADE-BY-A-MACRO"))
;=> NAME-IN-PACKAGE
(defun made-name () (name-in-package))
;=> MADE-NAME
(let ((*package* (find-package :keyword))) (keywordp (made-name)))
;=> NIL
(defmacro careful (x) (handler-case (car x) (type-error () :not-a-list)))
;=> CAREFUL
(let () (careful 5))
;=> :NOT-A-LIST

(block out (tagbody (catch 'k (go on)) on (return-from out (values :left 2))))
;=> :LEFT ; 2
(block out (tagbody (funcall (lambda () (go on))) on (return-from out :left)) :stayed)
;=> :LEFT
(let ((n 0)) (tagbody again (block in (mapc (lambda (x) (when x (return-from in))) '(nil)) (when (< (incf n) 3) (go again)))) n)
;=> 3
(let ((path nil)) (tagbody (go nil) 100000000000000000000 (push 2 path) (go end) nil (push 1 path) (go 100000000000000000000) end) path)
;=> (2 1)
(progv '(loose) '(1) (values (symbol-value 'loose) 8 9))
;=> 1 ; 8 ; 9
(prog ((pace 1)) (declare (special pace)) (return (symbol-value 'pace)))
;=> 1
(handler-case (values-list (read-from-string "(1 . 2)")) (type-error () :dotted))
;=> :DOTTED
(let ((key 5)) (handler-bind ((type-error (lambda (c) (store-value :b c)))) (list (ccase key (:a 1) (:b 2)) key)))
;=> (2 :B)
(handler-case (etypecase (eval 5) (symbol 1) (string 2)) (type-error (c) (type-error-expected-type c)))
;=> (OR SYMBOL STRING)

(destructuring-bind (&whole all a (b &optional (c 3 has-c)) &key ((:k (d e)) '(4 5))) '(1 (2)) (list all a b c has-c d e))
;=> ((1 (2)) 1 2 3 NIL 4 5)
(funcall (lambda (a &optional b &rest c &aux (d (list a b))) (list c d)) 1 2 3)
;=> ((3) (1 2))
(handler-case (funcall (eval '(lambda (&key a) a)) :b 1) (program-error () :unknown-key))
;=> :UNKNOWN-KEY
(let ((f (let ((n (list 1))) (lambda () n)))) (setf (fdefinition 'given-closure) f) (eq f (fdefinition 'given-closure)))
;=> T
(handler-case (fdefinition '(setf never-defined)) (undefined-function (c) (cell-error-name c)))
;=> (SETF NEVER-DEFINED)

(define-setf-expander last-of (place &environment environment) (multiple-value-bind (names forms stores writer reader) (get-setf-expansion place environment) (declare (ignore stores writer)) (let ((new (gensym))) (values names forms (list new) `(setf (car (last ,reader)) ,new) `(car (last ,reader))))))
;=> LAST-OF
(let ((rows (list (list 1 2) (list 3 4))) (index -1)) (incf (last-of (nth (incf index) rows)) 10) (list rows index))
;=> (((1 12) (3 4)) 0)
(defsetf both-ends (pair &key (scale 1)) (left right) `(setf (values (car ,pair) (cdr ,pair)) (values (* ,scale ,left) ,right)))
;=> BOTH-ENDS
(let ((pair (cons 0 0))) (setf (both-ends pair :scale 3) (floor 7 2)) pair)
;=> (9 . 1)
(let ((a 1) (b 2) (c 3) (d 4)) (rotatef (values a b) (values c d)) (list a b c d))
;=> (3 4 1 2)
(let ((grid (make-array '(2 2) :initial-element 0))) (setf (apply #'aref grid '(1 0)) 7) grid)
;=> #2A((0 0) (7 0))
(let ((cell (list 0))) (setf (ldb (byte 4 4) (car cell)) 15) (incf (mask-field (byte 2 0) (the integer (car cell)))) cell)
;=> (241)
(let ((cell (list 1))) (flet (((setf front) (new x) (setf (car x) (- new)))) (setf (front cell) 4)) cell)
;=> (-4)

(defun scaled (x factor) (* x factor))
;=> SCALED
(define-compiler-macro scaled (&whole form x factor) (if (eql factor 1) x form))
;=> SCALED
(mapcar (lambda (form) (funcall (compiler-macro-function 'scaled) form nil)) '((scaled y 1) (scaled y 2) (funcall #'scaled z 1)))
;=> (Y (SCALED Y 2) Z)
(funcall (compile nil '(lambda (x) (macrolet ((m (y) `(list ,y))) (symbol-macrolet ((s (m x))) s)))) 3)
;=> (3)
(let ((*error-output* (make-broadcast-stream))) (with-compilation-unit (:override t) (cdr (multiple-value-list (compile nil '(lambda (x) (cons x x)))))))
;=> (NIL NIL)
(let ((seen nil)) (handler-bind ((warning (lambda (c) (push (typep c 'style-warning) seen) (muffle-warning c)))) (with-compilation-unit (:override t) (compile nil '(lambda () (no-such-function))))) seen)
;=> (T)
(let ((seen nil)) (handler-bind ((warning (lambda (c) (push (typep c 'style-warning) seen) (muffle-warning c)))) (with-compilation-unit (:override t) (compile nil '(lambda () no-such-variable)))) seen)
;=> (NIL)
(with-input-from-string (stream "(in-package :keyword) (cl:setf (cl:car cl-user::*hidden-cell*) 'loaded)") (load stream) (list *hidden-cell* (package-name *package*)))
;=> ((:LOADED) "COMMON-LISP-USER")
(when (list 1) (defvar *bound-in-time* 1) (defun rebinds (*bound-in-time*) (symbol-value '*bound-in-time*)))
;=> REBINDS
(rebinds 2)
;=> 2
(defun at-definition () (load-time-value *bound-in-time*))
;=> AT-DEFINITION
(let ((*bound-in-time* 3)) (at-definition))
;=> 1
(let ((n 1)) (defun described-closure () "Gives one." n) (documentation 'described-closure 'function))
;=> "Gives one."
(let ((*error-output* (make-broadcast-stream))) (cdr (multiple-value-list (compile nil '(lambda () (setq) (let ((1 2)) 3))))))
;=> (T T)
(defun counting-hook (expander form environment) (incf (car *hidden-cell*)) (funcall expander form environment))
;=> COUNTING-HOOK
(let ((*hidden-cell* (list 0)) (*macroexpand-hook* 'counting-hook)) (macroexpand-1 '(by-function)) *hidden-cell*)
;=> (1)
(define-compiler-macro folded (&whole form x) (if (numberp x) (folded x) form))
;=> FOLDED
(defun folded (x) (* x x))
;=> FOLDED
(funcall (lambda (y) (list (folded 3) (folded y))) 4)
;=> (9 16)
