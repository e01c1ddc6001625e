% Macros and backquote.

(dm whole (form) (list 'quote form))
(is (whole a (b)) (whole a (b)))
(is (getd 'whole) (macro lambda (form) (list 'quote form)))
(is (apply 'whole '((whole 1))) '(whole 1))
(dm increment (form) `(setq ,(cadr form) (add1 ,(cadr form))))
(dm bump (form) `(increment ,@(cdr form)))
(is (let ((n 1)) (bump n) n) 2)
(is (list (macroexpand1 '(bump n)) (macroexpand '(bump n)) (macroexpand '(car x)) (macroexpand 5))
    ((increment n) (setq n (add1 n)) (car x) 5))

% What the manual calls a macro is one, and expands to ordinary lists that can be run.
(is (filter '(if when let let!* do do!* dolist dotimes while psetq)
            (lambda (name) (not (eqcar (getd name) 'macro))))
    nil)
(is (eval (copy (macroexpand '(dolist (x '(1 2) 'done) (add1 x))))) done)
(is (eval (apply (cdr (getd 'if)) '((if nil 1 2)))) 2)

% A macro may be defined after its user, since expansion waits for the first call.
(de early () (late 1))
(dm late (form) (list 'quote (cdr form)))
(is (early) (1))
(is (eval '(progn (dm just_made (form) 7) (just_made))) 7)

(setq expansions 0)
(dm counted (form) (setq expansions (add1 expansions)) 1)
(de uses_counted () (counted))
(is (progn (uses_counted) (uses_counted) expansions) 1)

% A macro may displace its call.
(putd 'choose '(mlambda form
                 (rplaca form 'cond)
                 (rplacd form (list (list (cadr form) (caddr form)) (list t (cadddr form))))))
(de factorial (n) (choose (zerop n) 1 (times n (factorial (sub1 n)))))
(is (factorial 3) 6)
(is (getd 'factorial) (expr lambda (n) (cond ((zerop n) 1) (t (times n (factorial (sub1 n)))))))
(is ((mlambda form (cadr form)) (add1 1)) 2)

(setq b 2 c '(3 4))
(is (list `a `1 `() `(a b) `,b) (a 1 nil (a b) 2))
(is `(a ,b ,@c 5 ,@c) (a 2 3 4 5 3 4))
(is `((,b) . ,b) ((2) . 2))
(is `(,@nil ,@c . d) (3 4 . d))
(is `[a ,b ,@c] [a 2 3 4])
(is `',b '2)
(is (progn `(,@c 5) c) (3 4))
(is '`(a ,b ,@c) (!` (a (!, b) (!,!@ c))))
(fails `,@c "splice")
(fails ,b "comma")

% Nested: the innermost backquote owns the leftmost comma.
(is `(a `(b ,(c ,b))) (a `(b ,(c 2))))
(setq name 'b names '(b c))
(is (eval ``(x ,,name ,',name)) (x 2 b))
(is (eval ``(x ,@,(cadr names))) (x 3 4))
(is (eval ``(x ,,@names)) (x 2 (3 4)))
(dm define_constant (form) `(dm ,(cadr form) (call) `(list ,',(caddr form) ,@(cdr call))))
(define_constant seven 7)
(is (seven 8) (7 8))
