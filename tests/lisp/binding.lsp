% Dynamic binding, closures and the !*lexical switch.

(setq x 'top)
(de peek () x)
(de poke (value) (setq x value))

% A callee sees, and can change, its caller's variables, however they were bound.
(de with_parameter (x) (list (peek)))
(is (with_parameter 1) (1))
(is (list (let ((x 2)) (peek)) (prog (x) (return (peek))) x) (2 nil top))
(is (list (let ((x 1)) (poke 2) x) x) (2 top))
(is (let ((x 1)) (setq x 3) (peek)) 3)
(prints (dolist (x '(1 2)) (princ (peek))) "12")
(prints (dotimes (x 2) (princ (peek))) "01")
(is (let ((x 1)) (list (eval 'x) (progn (set 'x 2) x) (apply 'peek nil))) (1 2 2))
(is (list (let ((fresh 1)) (boundp 'fresh)) (boundp 'fresh)) (t nil))
(is (let ((x 1)) (mapcar '(a) '(lambda (y) (cons x y)))) ((1 . a)))
(is (let ((f 1) (list 2)) (list f list)) (1 2))

% Only some paths look.
(de sometimes (x is_asked) (if is_asked (list (peek)) (list x)))
(is (list (sometimes 1 nil) (sometimes 2 t) x) ((1) (2) top))
(de count_up (x) (if (lessp x 3) (cons x (count_up (add1 x))) (list (peek))))
(is (count_up 0) (0 1 2 3))

% So do primitives.
(is (let ((!*lower nil)) (readstring "Ab")) !Ab)
(de keeping_case (!*lower) (compress '(!A)))
(is (list (keeping_case nil) (keeping_case t)) (!A a))

% The library's own variables are never in the way.
(is (let ((items 1) (fn 2) (item 3) (head 4)) (mapcar '(a) '(lambda (y) (list items fn item head))))
    ((1 2 3 4)))

% What an unquoted lambda captures is lexical.
(de adder (x) (lambda (y) (plus x y)))
(de old_adder (x) (function (lambda (y) (plus x y))))
(is (let ((one (adder 1)) (two (old_adder 2)) (x 100)) (list (funcall one 5) (apply two '(5))))
    (6 7))
(is (let ((x 1)) (list (funcall (lambda () x)) (peek) (eval 'x))) (1 top top))
(is ((adder 1) 2) 3)
(is (funcall (funcall (let ((a 1)) (lambda (b) (lambda (c) (list a b c)))) 2) 3) (1 2 3))

(de counter (n) (cons (lambda () (setq n (add1 n))) (lambda () n)))
(is (let ((a (counter 0)) (b (counter 10)))
      (funcall (car a))
      (funcall (car a))
      (list (funcall (cdr a)) (funcall (cdr b))))
    (2 10))
(is (let!* ((n 1) (look (lambda () n))) (setq n 2) (funcall look)) 2)
(is (let ((all nil)) (dotimes (n 3) (setq all (cons (lambda () n) all))) (mapcar all 'funcall))
    (2 1 0))
(is (let ((self nil))
      (setq self (lambda (n) (if (zerop n) 1 (times n (funcall self (sub1 n))))))
      (funcall self 5))
    120)

% Only the same definition's variables are captured, and a let captures nothing.
(de watcher () (lambda () x))
(is (let ((look (let ((x 1)) (watcher)))) (let ((x 2)) (funcall look))) 2)
(is (let ((x 1)) ((lambda (y) (list x y (peek))) 2)) (1 2 1))

% A fluid is never captured.
(fluid '(depth))
(de depth_watcher (depth) (lambda () depth))
(is (let ((look (depth_watcher 1)) (depth 2)) (funcall look)) 2)
(unfluid '(depth))
(is (let ((look (depth_watcher 1))) (let ((depth 2)) (funcall look))) 1)

(setq kept 5)
(global '(score kept))
(fluid '(depth))
(is (list score kept (globalp 'score) (fluidp 'score) (fluidp 'depth) (globalp 5))
    (nil 5 t nil t nil))

(setq !*lexical t)
(de hiding (x) (list x (peek) (eval 'x)))
(de showing (depth score) (list (eval 'depth) (eval 'score)))
(let ((total 0)) (de accumulate (n) (setq total (plus total n))))
(setq !*lexical nil)
(is (hiding 1) (1 top top))
(is (showing 1 2) (1 2))
(is (list (accumulate 1) (accumulate 2) (boundp 'total)) (1 3 nil))
(is (with_parameter 1) (1))
