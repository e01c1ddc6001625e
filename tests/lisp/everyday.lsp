% case, push and pop, the counting loops, chained comparisons and filled vectors.

(de kind_of (x)
  (case x
    (up 'vertical)
    ((left right) 'level)
    ((1 2.5 "three" (a b)) 'listed)
    (nil 'nothing)
    (quiet)
    (otherwise 'other)))
(is (mapcar '(up right 1 2.5 "three" (a b) nil quiet t 1.0) 'kind_of)
    (vertical level listed listed listed listed nothing nil other other))
(is (case 5 (1 'one)) nil)
(is (case t ((t) 'true) (t 'other)) true)
(is (let ((n 0)) (case (setq n (add1 n)) (5 'five) (6 'six)) n) 1)
(fails (case 1 oops) "malformed")

(is (let ((l nil)) (list (push 1 l) (push 2 l) (pop l) (pop l) (pop l) l)) ((1) (2 1) 2 1 nil nil))
(is (let ((p (list nil))) (push 'a (car p)) (push 'b (cdr p)) p) ((a) b))
(is (let ((p (list (list 1 2) 3))) (list (pop (car p)) (pop (cdr p)) p)) (1 3 ((2))))
(is (progn (push 'tail (get 'cat 'parts)) (pop (get 'cat 'parts))) tail)
% The item comes first, and each part of the place is evaluated once.
(is (let ((v (mkvect 2)) (i -1)) (push (setq i (add1 i)) (getv v (setq i (add1 i)))) (list v i))
    ([nil (0) nil] 1))
(fails (let ((l 5)) (pop l)) "expected a list, but got 5")
(fails (push 1 (cadr l)) "expected a variable, or a call of car")
(fails (push 1) "malformed")

(de counted (first last by)
  (let ((seen nil))
    (if by (for (n first last by) (push n seen)) (for (n first last) (push n seen)))
    (reverse seen)))
(is (counted 1 3 nil) (1 2 3))
(is (counted 1 0 nil) nil)
(is (counted 10 1 -4) (10 6 2))
(is (counted 1 10 -1) nil)
(is (length (counted 0 100 0.1)) 1001)
(is (equal (last (counted 0 100 0.1)) 100.0) t)
(fails (counted 1 2 0) "a step that is not zero")
(is (for (n 1 100) (when (> (* n n) 50) (return n))) 8)
(is (let ((calls nil)) (for (n 1 3) (push (lambda () n) calls)) (mapcar calls 'funcall)) (3 2 1))
(fails (for (n 1) n) "malformed")

(de round_of_caller () (repcount))
(is (let ((seen nil)) (repeat 2 (repeat 2 (push (round_of_caller) seen)) (push (repcount) seen)) seen)
    (2 2 1 1 2 1))
(is (list (repeat 0 (error "ran")) (repeat -1 (error "ran")) (repcount)) (nil nil nil))
(is (forever (when (= (repcount) 4) (return (repcount)))) 4)
(fails (repeat 4 [fd 50 rt 90]) "round brackets of its own")

(de is_between (a b c) (< a b c))
(is (list (is_between 1 2 3) (is_between 1 3 2) (is_between 2 1 3) (is_between 0.5 1 (expt 2 70)))
    (t nil nil t))
(is (list (<= 1 1 2 2) (> 3 2 2) (>= 3 2 2) (= 2 2.0 2) (= 'a 'a 'b) (apply '< '(1 2 3 4)))
    (t nil t t nil t))
(is (let ((n 0)) (< 2 1 (setq n 5)) n) 5)
(fails (is_between 1 2 'x) "expected a number")
(fails (< 1) "at least 2 arguments")

(is (list (mkvect 1) (mkvect 2 0) (mkvect -1 'a)) ([nil nil] [0 0 0] []))

% These names are newer than some programs, which may define them at any time.
% Some expand every macro that getd tells them of, as soon as they read its call.
(is (mapcar '(push case when) (lambda (name) (car (getd name)))) (fsubr fsubr macro))
(is (progn (putd 'add_to 'fsubr (cdr (getd 'push))) (eval '(let ((l nil)) (add_to 1 l)))) (1))
(de stack_up (x) (if x (push x 'pile) 'idle))
(is (stack_up nil) idle)
(de push (item where) (list item 'onto where))
(is (stack_up 1) (1 onto pile))

(de define_them ()
  (de pop (n) (add1 n))
  (de repcount (n) (minus n))
  (df case (forms) forms))
(de define_and_use (n) (define_them) (list (pop n) (repcount n) (case a b)))
(is (define_and_use 5) (6 -5 (a b)))

% No built-in is affected.
(is (let ((v (list nil))) (repeat 2 (rplaca v (cons 'x (car v)))) v) ((x x)))
