% Tail calls keep their caller's bindings, and take constant space.

(setq x 'top)
(de peek () x)
(de pass_on (x) (peek))
(de pass_twice (x) (relay 1))
(de relay (y) (peek))
(is (list (pass_on 1) (pass_twice 2) x) (1 2 top))

(de swap (a b n) (if (zerop n) (list a b) (swap b a (sub1 n))))
(is (swap 1 2 3) (2 1))

(de narrow (n) (if (zerop n) 'done (wide n 1 2 3 4 5 6 7 8 9 10 11)))
(de wide (n a b c d e f g h i j k) (narrow (difference n (difference k j))))
(de by_if (n) (if (zerop n) 'done (by_if (sub1 n))))
(de ping (n) (cond ((zerop n) 'done) (t (pong (sub1 n)))))
(de pong (m) (let ((x m)) (and t (or nil (progn (ping x))))))
(de by_return (n) (prog () (when (zerop n) (return 'done)) (return (by_return (sub1 n)))))
(de by_funcall (n) (if (zerop n) 'done (funcall 'by_apply (sub1 n))))
(de by_apply (n) (apply 'by_funcall (list n)))
(de by_closure (n) (if (zerop n) 'done (funcall (lambda () (by_closure (sub1 n))))))
(de watched (x) (if (zerop (eval 'x)) 'done (watched (sub1 x))))

(setq loops '(narrow by_if ping by_return by_funcall by_closure watched) rounds 100)

% A leak would use the stack of calls or that of bindings, so the loops run at the end of each.
(setq !*lexical t)
(de dive (n)
  (setq deepest n)
  (if (eq n bottom)
      (mapcar loops (lambda (name) (funcall name rounds)))
      (car (list (funcall diver (add1 n))))))
(setq !*lexical nil)
(fluid '(b c d e f g h i))
(de dive_binding (a) (prog (b c d e f g h i) (return (dive a))))

(setq bottom 0)
(is (dive 0) (done done done done done done done))
(heavy
  (dolist (diver '(dive dive_binding))
    (setq bottom nil)
    (fails (dive 0) "stack overflow")
    (setq bottom (difference deepest 1000) rounds 30000)
    (is (dive 0) (done done done done done done done))))
(is (list x (boundp 'm)) (top nil))
