% Everything can be redefined, callers follow, and no built-in minds.

(de callee () 1)
(de caller () (list (callee)))
(is (caller) (1))
(de callee () 2)
(is (caller) (2))
(dm callee (form) 3)
(is (caller) (3))
(dm callee (form) 4)
(is (caller) (4))
(df callee (forms) 5)
(is (caller) (5))
(de callee (needed) 6)
(fails (caller) "callee takes 1 argument")
(remd 'callee)
(fails (caller) "undefined function: callee")
(de callee () 7)
(is (caller) (7))

% A new definition may look at a variable that the old one did not.
(de inner () 0)
(de middle () (list (inner)))
(de outer (secret) (list (middle) secret))
(is (outer 1) ((0) 1))
(de inner () (setq secret (add1 secret)))
(is (outer 1) ((2) 2))

% A running call sees new functions at once, and keeps its macros and primitives.
(dm version (form) 1)
(de running (secret)
  (putd 'callee 'expr '(lambda () secret))
  (putd 'version 'macro '(lambda (form) 2))
  (putd 'cbrt 'expr '(lambda (n) 'mine))
  (list (callee) (version) (cbrt 8)))
(is (running 'a) (a 1 2.0))
(is (running 'b) (b 2 mine))
(de replace_self () (de replace_self () 'new) (reclaim) (list 'old))
(is (list (replace_self) (replace_self)) ((old) new))
(de step_on (n) (when (eq n 2) (de step_on (n) 'changed)) n)
(is (let ((all nil)) (dotimes (n 4 all) (setq all (cons (step_on n) all)))) (changed 2 1 0))

% Evaluates a form while some names mean something else.
(de while_redefined (names form)
  (let ((old (mapcar names 'getd)))
    (dolist (name names) (putd name 'expr '(lambda arguments 'mine)))
    (unwind!-protect (eval form)
      (dolist (entry (pair names old)) (putd (car entry) (cadr entry) (cddr entry))))))

(de uses_built_ins (x) (list (add1 x) (reverse (list x)) (when x 1) (and x 2)))
(is (uses_built_ins 1) (2 (1) 1 2))
(is (while_redefined '(add1 reverse when and) '(uses_built_ins 1)) (mine mine mine mine))
(is (uses_built_ins 1) (2 (1) 1 2))

(is (while_redefined '(append cons list!* reverse orderp lessp add1 let while if rplacd funcall)
                     '(list `(,@'(1) ,2) (sort '(b a)) (dotimes (n 2 n)) (mapcar '(1) 'sub1)
                            (do ((n 0 (plus n 1))) ((onep n) n)) (catch 'a (throw 'a 1))
                            (subst 1 2 '(2))))
    ((1 2) (a b) 2 (0) 1 1 (1)))
(is (while_redefined '(cond setq lambda)
                     '(list (when t 1) (let!* ((a 1) (b a)) b) (dotimes (n 2 n))))
    (1 1 2))

% A name is independent of its synonyms.
(de princ (x) (prin2 "<") (prin2 x))
(de iplus (a b) (plus2 (plus2 a b) 100))
(prints (princ (iplus 1 2)) "<103")
(prints (prettyprint 'a) "a
")
